//! Generates the lexer and the parser, and compiles the runtime that native programs link with.

use std::path::Path;
use std::process::Command;

fn main() {
    rmenhir::Build::new()
        .lexer("src/lexer.mll")
        .grammar("src/parser.mly")
        .messages("src/parser.messages")
        .run();

    println!("cargo::rerun-if-changed=src/runtime.c");
    let object = Path::new(&std::env::var_os("OUT_DIR").expect("Cargo sets it")).join("runtime.o");
    let status = Command::new("cc").args(["-O2", "-c", "src/runtime.c", "-o"]).arg(object).status();
    assert!(status.is_ok_and(|status| status.success()), "`cc` could not compile src/runtime.c");
}
