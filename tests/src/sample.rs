//! What the tests of the sample languages share.

use crate::{Outcome, Scratch, assert_golden, root};
use std::fs;
use std::path::PathBuf;

/// A package of `samples/`, and its command.
pub struct Sample {
    pub name: &'static str,
    pub binary: &'static str,
}

impl Sample {
    /// Runs the command in `scratch`, where `source` is the file `program`.
    pub fn run_in(&self, scratch: &Scratch, args: &[&str], source: &str, input: &str) -> Outcome {
        scratch.write("program", source).run(self.binary, args, input)
    }

    /// The same, in a folder of its own.
    pub fn run(&self, args: &[&str], source: &str, input: &str) -> Outcome {
        self.run_in(&Scratch::new(), args, source, input)
    }

    /// A folder that holds `source` compiled, as `executable`.
    #[track_caller]
    fn compile(&self, source: &str) -> Scratch {
        let scratch = Scratch::new();
        self.run_in(&scratch, &["program", "-o", "executable"], source, "").success();
        scratch
    }

    /// Compiles `source` with `-o`, and runs the executable.
    #[track_caller]
    pub fn compile_and_run(&self, source: &str, input: &str) -> Outcome {
        let scratch = self.compile(source);
        scratch.run(scratch.path("executable"), &[], input)
    }

    /// What the executable prints when it may map only 100 MB, beside the collector's fixed stack.
    #[track_caller]
    pub fn run_in_little_memory(&self, source: &str) -> String {
        let script = format!("ulimit -v {} && exec ./executable", 100_000 + (256 << 10));
        self.compile(source).run("sh", &["-c", &script], "").success()
    }

    /// Checks that `run`, given each example's text and the input in its `.in` file, if any, gives
    /// the output in its `.out` file.
    #[track_caller]
    pub fn assert_examples(&self, extension: &str, run: impl Fn(&str, &str) -> String) {
        self.assert_programs("examples", extension, run);
    }

    /// The same for another folder.
    #[track_caller]
    pub fn assert_programs(
        &self,
        folder: &str,
        extension: &str,
        run: impl Fn(&str, &str) -> String,
    ) {
        let folder = root().join("samples").join(self.name).join(folder);
        let mut paths: Vec<PathBuf> =
            fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
        paths.retain(|path| path.extension().is_some_and(|found| found == extension));
        assert!(!paths.is_empty());
        for path in paths {
            let read = |extension| fs::read_to_string(path.with_extension(extension));
            let output = run(&read(extension).unwrap(), &read("in").unwrap_or_default());
            assert_eq!(output, read("out").unwrap(), "{}", path.display());
        }
    }

    /// Checks that each program fails, with the messages in `tests/golden/samples/<name>.stderr`.
    #[track_caller]
    pub fn assert_errors(&self, args: &[&str], programs: &[&str]) {
        let messages: Vec<_> =
            programs.iter().map(|source| self.run(args, source, "").failure()).collect();
        assert_golden(&format!("samples/{}.stderr", self.name), &messages.join("\n"));
    }
}
