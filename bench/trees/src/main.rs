//! Races `--tree` against tree-sitter: `cargo run --release -p trees`, or with `-- memory` or
//! `-- edit` for those measurements.

#[path = "../../compare/src/json/input.rs"]
mod input;
mod lexer {
    rmenhir_runtime::include_generated!("json_lexer");
}
mod parser {
    rmenhir_runtime::include_generated!("json_parser");
}

use cpu_time::ThreadTime;
use harness::{Contestant, Race, Workload};
use parser::nodes::Kind;
use rmenhir_runtime::{Lexbuf, SyntaxTree};
use std::process::{Command, ExitCode};
use std::time::Duration;
use tree_sitter::{InputEdit, Point, Tree};

fn ours(text: &str) -> SyntaxTree {
    let mut in_string = false;
    let tree = parser::document(|it| lexer::token(it, &mut in_string), &mut Lexbuf::new(text));
    assert!(tree.errors().is_empty());
    tree
}

fn peer() -> tree_sitter::Parser {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_json::LANGUAGE.into()).unwrap();
    parser
}

fn theirs(parser: &mut tree_sitter::Parser, text: &str, old: Option<&Tree>) -> Tree {
    let tree = parser.parse(text, old).unwrap();
    assert!(!tree.root_node().has_error());
    tree
}

/// Each answers with its number of nodes, less those that tree-sitter does not have.
const CONTESTANTS: [Contestant; 2] = [
    ("rlex + rmenhir --tree", |input| {
        let tree = input.time(|| ours(input.text()));
        let kinds = tree.root().descendants().map(Kind::of);
        kinds.filter(|kind| !matches!(kind, Kind::Skipped | Kind::EOF)).count() as u64
    }),
    ("tree-sitter", |input| {
        let mut parser = peer();
        input.time(|| theirs(&mut parser, input.text(), None)).root_node().descendant_count() as u64
    }),
];

fn json(bytes: usize) -> String {
    input::generate(&mut fastrand::Rng::with_seed(1), bytes)
}

/// A figure of Linux's, in MB.
fn status(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
    line.split_whitespace().next().unwrap().parse::<f64>().unwrap() * 1024e-6
}

/// How far one parse raises the peak of resident memory, which takes a process for each.
fn memory(contestant: &str) {
    let text = json(20_000_000);
    let before = status("VmRSS:");
    match contestant {
        "rmenhir" => drop(ours(&text)),
        _ => drop(theirs(&mut peer(), &text, None)),
    }
    println!("| {contestant} | {:.0} MB |", status("VmHWM:") - before);
}

/// Types a letter into strings all over a file of 10,000 lines, and takes the median time.
fn edit() {
    let mut sizes = (100_000..).step_by(1_000).map(json);
    let mut text = sizes.find(|text| text.lines().count() >= 10_000).unwrap();
    println!("{} lines, {} bytes", text.lines().count(), text.len());
    let (mut parser, mut times) = (peer(), [const { Vec::<Duration>::new() }; 3]);
    let mut old = theirs(&mut parser, &text, None);
    for step in 0..101 {
        let (from, key) = (text.len() * step / 102, "\"name\": \"");
        let at = from + text[from..].find(key).unwrap() + key.len();
        let (row, column) =
            (text[..at].matches('\n').count(), at - text[..at].rfind('\n').unwrap() - 1);
        text.insert(at, 'x');
        let mut time = |index: usize, job: &mut dyn FnMut()| {
            let start = ThreadTime::now();
            job();
            times[index].push(start.elapsed());
        };
        time(0, &mut || drop(ours(&text)));
        time(1, &mut || {
            old.edit(&InputEdit {
                start_byte: at,
                old_end_byte: at,
                new_end_byte: at + 1,
                start_position: Point { row, column },
                old_end_position: Point { row, column },
                new_end_position: Point { row, column: column + 1 },
            });
            old = theirs(&mut parser, &text, Some(&old));
        });
        time(2, &mut || drop(theirs(&mut parser, &text, None)));
    }
    let names =
        ["rmenhir, the whole file", "tree-sitter, incremental", "tree-sitter, the whole file"];
    for (name, mut times) in names.into_iter().zip(times) {
        times.sort();
        println!("| {name} | {:.2?} |", times[times.len() / 2]);
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["edit"] => edit(),
        ["memory", contestant] => memory(contestant),
        ["memory"] => {
            for contestant in ["rmenhir", "tree-sitter"] {
                let mut own = Command::new(std::env::current_exe().unwrap());
                assert!(own.args(["memory", contestant]).status().unwrap().success());
            }
        }
        _ => {
            let races = vec![Race { name: "trees", contestants: CONTESTANTS.into() }];
            let json =
                Workload { name: "json", file: "data.json", generate: input::generate, races };
            return harness::main(&[json]);
        }
    }
    ExitCode::SUCCESS
}
