//! Users check generated code in, so what a release wrote must run with every compatible runtime.
//! Each folder in `released/` has that release's output, which is never regenerated, and a
//! `main.rs` that asserts what it must do.

use rmenhir_tests::{Scratch, root};

#[test]
fn code_from_earlier_releases_still_runs() {
    for release in root().join("tests/released").read_dir().unwrap() {
        let scratch = Scratch::new();
        for file in release.unwrap().path().read_dir().unwrap().map(Result::unwrap) {
            scratch.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
        }
        scratch.compile_and_run("");
    }
}
