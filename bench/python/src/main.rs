//! Times parsers of Python on the standard library of `python3`:
//! `cargo run --release -p python-race -- --rounds 3`.

use cpu_time::ThreadTime;
use harness::{Input, Race, Workload};
use python::Bump;
use rustpython_parser::{Parse, ast::Suite};
use std::hint::black_box;
use std::process::{Command, ExitCode};
use std::time::Duration;

const LIST: &str = "import pathlib, sysconfig
root = pathlib.Path(sysconfig.get_path('stdlib'))
print(*sorted(it for it in root.rglob('*.py') if 'site-packages' not in it.relative_to(root).parts), sep='\\n')";

/// The valid files of the library, decoded, with a NUL between them.
fn library() -> String {
    let list = Command::new("python3").args(["-c", LIST]).output().expect("python3 runs").stdout;
    let read = |path| Some(python::decode(&std::fs::read(path).ok()?).ok()?.into_owned());
    let is_valid = |text: &String| python::parse(text, &Bump::new()).errors.is_empty();
    let texts: Vec<_> =
        String::from_utf8_lossy(&list).lines().filter_map(read).filter(is_valid).collect();
    texts.join("\0")
}

/// Times `parse` on each file, but not the freeing of what it gives, and counts the files.
fn each_file<T>(input: &Input, mut parse: impl FnMut(&str) -> T) -> u64 {
    let (mut time, mut files) = (Duration::ZERO, 0);
    for text in input.text().split('\0') {
        let start = ThreadTime::now();
        let _tree = black_box(parse(text));
        time += start.elapsed();
        files += 1;
    }
    input.count_only(time);
    files
}

fn ours(text: &str) -> Bump {
    let arena = Bump::new();
    black_box(python::parse(text, &arena));
    arena
}

fn tree_sitter(input: &Input) -> u64 {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_python::LANGUAGE.into()).expect("the versions fit");
    each_file(input, |text| parser.parse(text, None))
}

fn main() -> ExitCode {
    let abstract_trees = Race {
        name: "abstract",
        contestants: vec![
            ("rmenhir", |input| each_file(input, ours)),
            ("Ruff", |input| each_file(input, ruff_python_parser::parse_module)),
            ("rustpython-parser", |input| each_file(input, |text| Suite::parse(text, ""))),
        ],
    };
    let lossless_trees = Race {
        name: "lossless",
        contestants: vec![
            ("rmenhir --tree", |input| each_file(input, python::tree)),
            ("tree-sitter", tree_sitter),
        ],
    };
    let races = vec![abstract_trees, lossless_trees];
    harness::main(&[Workload {
        name: "python",
        file: "python.txt",
        generate: |_, _| library(),
        races,
    }])
}
