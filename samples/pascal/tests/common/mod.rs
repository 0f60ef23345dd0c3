//! What the tests share: running a program both ways, and golden files.

#![allow(dead_code, reason = "each test crate uses a part")]

use pascal::{Options, Source};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const CAN_RUN_NATIVE_CODE: bool = cfg!(all(target_arch = "x86_64", target_os = "linux"));

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub output: String,
    pub error: String,
    pub status: i32,
}

impl Outcome {
    pub fn success(output: impl Into<String>) -> Self {
        Outcome { output: output.into(), error: String::new(), status: 0 }
    }
}

pub fn interpret(source: &Source, options: Options, mut input: &[u8]) -> Outcome {
    let mut output = Vec::new();
    let (status, error) = match pascal::run(source, options, &mut input, &mut output) {
        Ok(status) => (status, String::new()),
        Err(failure) => (failure.status, failure.message + "\n"),
    };
    Outcome { output: String::from_utf8_lossy(&output).into(), error, status: status.into() }
}

pub fn compile_and_run(source: &Source, options: Options, input: &[u8]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("program");
    pascal::build(source, options, &path).unwrap_or_else(|failure| panic!("{}", failure.message));
    execute(&path, input)
}

pub fn execute(path: &Path, input: &[u8]) -> Outcome {
    outcome_of(&mut Command::new(path), input)
}

/// Runs the command in a folder of its own.
pub fn outcome_of(command: &mut Command, input: &[u8]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let input_path = folder.path().join("input");
    fs::write(&input_path, input).unwrap();
    let result =
        command.current_dir(&folder).stdin(File::open(input_path).unwrap()).output().unwrap();
    Outcome {
        output: String::from_utf8_lossy(&result.stdout).into(),
        error: String::from_utf8_lossy(&result.stderr).into(),
        status: result.status.code().expect("no signal ends it"),
    }
}

/// The Pascal programs in a folder of this crate.
pub fn programs(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pas"));
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

pub fn source(path: &Path) -> Source {
    Source::new(path.file_name().unwrap().to_string_lossy(), fs::read(path).unwrap())
}

/// Compares `actual` with the file, or rewrites the file if `BLESS` is set.
pub fn assert_golden(path: &Path, actual: &str) {
    if std::env::var_os("BLESS").is_some() {
        fs::write(path, actual).unwrap();
    }
    assert_eq!(actual, fs::read_to_string(path).unwrap(), "{}", path.display());
}
