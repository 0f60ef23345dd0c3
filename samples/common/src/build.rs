//! For build scripts.

use std::path::Path;
use std::process::Command;

/// Compiles `src/NAME.c` into `NAME.o` in Cargo's `OUT_DIR`.
///
/// # Panics
/// Outside a build script, or if `cc` fails.
pub fn compile_c(name: &str) {
    let source = format!("src/{name}.c");
    println!("cargo::rerun-if-changed={source}");
    let folder = std::env::var_os("OUT_DIR").expect("Cargo sets it");
    let object = Path::new(&folder).join(format!("{name}.o"));
    let status = Command::new("cc").args(["-O2", "-c", &source, "-o"]).arg(object).status();
    assert!(status.is_ok_and(|status| status.success()), "`cc` could not compile {source}");
}
