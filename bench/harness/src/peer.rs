//! Contestants in other languages, which are programs of their own.

use crate::Input;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

/// OCaml's integers are shorter than the others, so answers are compared in these bits.
pub const ANSWER_BITS: u64 = (1 << 62) - 1;

/// The commands that make a program of `bison.y` and `flex.l`.
pub const BISON_STEPS: &[&str] = &[
    "bison -d -o parser.c $SPECS/bison.y",
    "flex -Cf -8 -o lexer.c $SPECS/flex.l",
    // One translation unit, so that the lexer can be inlined.
    "cc -O3 -fwrapv -o program -include parser.c -include lexer.c $SHARED/main.c",
];

/// For a build script: whether `tool` is there, with a warning if not.
pub fn is_installed(tool: &str) -> bool {
    let found = Command::new(tool).arg("--version").output().is_ok();
    if !found {
        println!("cargo::warning={tool} is not installed, so it is left out");
    }
    found
}

/// For a build script: makes `OUT_DIR/<name>/program` from the files in `specs`.
pub fn build(name: &str, specs: &Path, steps: &[&str]) {
    let folder = Path::new(&std::env::var_os("OUT_DIR").unwrap()).join(name);
    let shared = concat!(env!("CARGO_MANIFEST_DIR"), "/drivers");
    std::fs::create_dir_all(&folder).unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", &steps.join(" && ")]).current_dir(folder);
    shell.env("SPECS", specs.canonicalize().unwrap()).env("SHARED", shared);
    assert!(shell.status().unwrap().success(), "{name} did not build");
    println!("cargo::rerun-if-changed={}\ncargo::rerun-if-changed={shared}", specs.display());
}

/// Runs what [`build`] made. It reads all its input, then prints its answer and the CPU time of the
/// parse alone.
pub fn run(out_dir: &str, name: &str, input: &Input) -> u64 {
    let mut command = Command::new(format!("{out_dir}/{name}/program"));
    command.arg(input.text().len().to_string()).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.text().as_bytes()).unwrap();
    let printed = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let (answer, seconds) = printed.trim().split_once(' ').unwrap();
    input.count_only(Duration::from_secs_f64(seconds.parse().unwrap()));
    answer.parse::<i64>().unwrap() as u64 & ANSWER_BITS
}
