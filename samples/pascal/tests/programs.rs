//! Each program in `programs/` reads its `.in` file, if it has one, and prints its `.out` file.

mod common;

use common::*;
use pascal::{Dialect, Options};
use std::fs;
use std::path::Path;
use std::process::Command;

fn input(program: &Path) -> Vec<u8> {
    fs::read(program.with_extension("in")).unwrap_or_default()
}

fn assert_all_print_their_output(run: impl Fn(&Path, Dialect, &[u8]) -> Outcome) {
    let folders = [
        ("", Dialect::Default),
        ("default", Dialect::Default),
        ("iso", Dialect::Iso),
        ("pseudo", Dialect::Pseudo),
    ];
    for (folder, dialect) in folders {
        for path in programs(&format!("programs/{folder}")) {
            let expected =
                Outcome::success(fs::read_to_string(path.with_extension("out")).unwrap());
            assert_eq!(run(&path, dialect, &input(&path)), expected, "{}", path.display());
        }
    }
}

#[test]
fn interpreted() {
    assert_all_print_their_output(|path, dialect, input| {
        let dialect = format!("--dialect={dialect:?}").to_lowercase();
        outcome_of(
            Command::new(env!("CARGO_BIN_EXE_pascalc")).args(["run", &dialect]).arg(path),
            input,
        )
    });
}

#[test]
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
fn native_with_and_without_checks() {
    for no_checks in [false, true] {
        assert_all_print_their_output(|path, dialect, input| {
            compile_and_run(&source(path), Options { dialect, no_checks }, input)
        });
    }
}

/// The programs of `programs/iso` that keep to where Free Pascal follows the standard.
const AGREED: [&str; 2] = ["agreed.pas", "subset.pas"];

#[test]
#[ignore = "needs fpc"]
fn built_by_free_pascal() {
    let folder = tempfile::tempdir().unwrap();
    let iso = programs("programs/iso")
        .into_iter()
        .filter(|path| AGREED.iter().any(|name| path.ends_with(name)));
    let all = programs("programs").into_iter().map(|path| (path, "-Mobjfpc"));
    for (path, mode) in all.chain(iso.map(|path| (path, "-Miso"))) {
        let destination = format!("-FE{}", folder.path().display());
        let fpc = Command::new("fpc").args([mode, &destination]).arg(&path).output().unwrap();
        assert!(fpc.status.success(), "{}", String::from_utf8_lossy(&fpc.stdout));
        let outcome = execute(&folder.path().join(path.file_stem().unwrap()), &input(&path));
        assert_eq!(outcome.status, 0);
        assert_golden(&path.with_extension("out"), &outcome.output);
    }
}
