//! Seeded random grammars through the interpreter and every form of generated parser.
//!
//! The compiled harness checks the generated forms against one another, their positions against
//! the tree, their expected tokens against brute force, and that every value is dropped once. It
//! prints what the interpreter should, which is compared here.

use fastrand::Rng;
use rmenhir_tests::{Scratch, tool};
use std::fmt::Write;

const TOKENS: [&str; 5] = ["A", "B", "C", "D", "Z"];
const RULES: usize = 5;

fn grammar(rng: &mut Rng) -> String {
    let mut text = "%{ use crate::{Node, Seen::*}; %}\n%token <Node> A B\n%token C D Z\n%start <Node> main\n%push(Clone)\n".to_owned();
    for token in TOKENS.iter().filter(|_| rng.bool()).collect::<Vec<_>>() {
        writeln!(text, "%{} {token}", rng.choice(["left", "right", "nonassoc"]).unwrap()).unwrap();
    }
    if rng.usize(..4) == 0 {
        writeln!(text, "%on_error_reduce r{}", rng.usize(..RULES)).unwrap();
    }
    text += "%%\nmain: x = r0 Z { Node::rule(\"main\", vec![x, Node::token(\"Z\")], vec![]) }\n";
    let recovers = rng.usize(..3) == 0;
    for rule in 0..RULES {
        let inline = rule > 2 && rng.bool();
        writeln!(text, "{}r{rule}:", if inline { "%inline " } else { "" }).unwrap();
        for _ in 0..rng.usize(2..=3) {
            let (mut children, mut seen) = (String::new(), String::new());
            text += "  |";
            for index in 0..rng.usize(..4) {
                let symbol = match rng.usize(..10) {
                    0 if recovers => "error".to_owned(),
                    0..6 => TOKENS[rng.usize(..4)].to_owned(),
                    _ => format!("r{}", rng.usize(..RULES)),
                };
                write!(text, " x{index} = {symbol}").unwrap();
                children += &match symbol.as_str() {
                    "error" => format!("Node::error(x{index}), "),
                    "C" | "D" => format!("Node::token({symbol:?}), "),
                    _ => format!("x{index}, "),
                };
                match rng.usize(..10) {
                    0 => write!(seen, "ChildStart({index}, $startpos(x{index})), ").unwrap(),
                    1 => write!(seen, "ChildEnd({index}, $endpos(x{index})), ").unwrap(),
                    _ => {}
                }
            }
            seen += rng
                .choice(["Whole($loc)", "Trimmed($sloc)", "Before($endpos($0))", "", "", ""])
                .unwrap();
            let name = if inline { String::new() } else { format!("r{rule}") };
            writeln!(text, " {{ Node::rule({name:?}, vec![{children}], vec![{seen}]) }}").unwrap();
        }
    }
    text
}

/// Sentences of the grammar, each also cut short and with tokens changed.
fn sentences(scratch: &Scratch, file: &str, rng: &mut Rng) -> String {
    let mut lines = String::new();
    for seed in 0..8 {
        let (seed, length) = (seed.to_string(), (seed * 2).to_string());
        let outcome = scratch.rmenhir(&[
            file,
            "--random-sentence",
            "main",
            "--random-seed",
            &seed,
            "--random-sentence-length",
            &length,
        ]);
        let sentence: Vec<&str> = outcome.stdout.split_whitespace().skip(1).collect();
        for slips in [0, 1, 1, 1, 2, 2, 3, 4] {
            let mut words = sentence.clone();
            for _ in 0..slips {
                let at = rng.usize(..=words.len());
                words.splice(
                    at..words.len().min(at + rng.usize(..2)),
                    rng.bool().then(|| TOKENS[rng.usize(..5)]),
                );
            }
            writeln!(lines, "{}", words.join(" ")).unwrap();
        }
    }
    lines
}

fn compare(seed: u64, grammars: usize) {
    let (scratch, mut rng) = (Scratch::new(), Rng::with_seed(seed));
    let (mut list, mut expected, mut count) = (String::new(), Vec::new(), 0);
    while count < grammars {
        let (file, text) = (format!("g{count}.mly"), grammar(&mut rng));
        let construction =
            rng.choice([&[][..], &[], &["--lalr"], &["--canonical"], &["--slr"]]).unwrap();
        let generate = |name: &str, flags: &[&str]| {
            let output = format!("g{count}/{name}.rs");
            scratch
                .write(&output, "")
                .rmenhir(&[&[file.as_str(), "-o", &output], construction, flags].concat())
                .status
                == Some(0)
        };
        scratch.write(&file, &text);
        if !generate("code", &["--code", "--external-tokens", "crate"]) {
            continue;
        }
        assert!(generate("table", &["--table", "--external-tokens", "crate"]));
        assert!(generate(
            "cst",
            &[
                "--cst",
                "--external-tokens",
                "crate::plain",
                if count % 2 == 0 { "--code" } else { "--table" }
            ]
        ));
        let input = sentences(&scratch, &file, &mut rng);
        scratch.write(&format!("g{count}/sentences.txt"), &input);
        let outcome = scratch.run(
            tool("rmenhir"),
            &[&[file.as_str(), "--interpret-show-cst", "--trace"], construction].concat(),
            &input,
        );
        let reads = outcome
            .stderr
            .split("State 0:\n")
            .skip(1)
            .map(|trace| trace.matches("Lookahead token").count());
        let verdicts = outcome.stdout.replace("ACCEPT\n", "");
        expected.extend(verdicts.lines().zip(reads).zip(input.lines()).map(
            |((verdict, reads), line)| (format!("{reads} {verdict}"), format!("{line}\n{text}")),
        ));
        write!(list, "g{count} ").unwrap();
        count += 1;
    }
    scratch.write(
        "main.rs",
        format!("{}\ngrammars!({list});\n", include_str!("../fixtures/random_parsers/harness.rs")),
    );
    let printed = scratch.compile_and_run("");
    assert_eq!(printed.lines().count(), grammars * 64);
    assert_eq!(expected.len(), grammars * 64);
    for (actual, (expected, context)) in printed.lines().zip(&expected) {
        assert_eq!(actual, expected, "{context}");
    }
    assert!(printed.contains("[main:") && printed.contains("REJECT") && printed.contains(" error"));
}

#[test]
fn all_forms_agree() {
    compare(1, 20);
}

#[test]
#[ignore = "slow"]
fn all_forms_agree_on_more_grammars() {
    compare(std::env::var("SEED").map_or(2, |seed| seed.parse().unwrap()), 40);
}
