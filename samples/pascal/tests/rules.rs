//! The rules of ISO 7185: clause 6, whose breach is refused, and annex D, which stops the program.

mod common;

use common::*;
use pascal::{Dialect, Options, Source, Stage};

const ISO: Options = Options { dialect: Dialect::Iso, no_checks: false };

#[test]
fn what_clause_6_forbids_is_refused() {
    let mut missed = Vec::new();
    for rule in include_str!("rules/refused.txt").lines().filter(|line| !line.starts_with('#')) {
        let [_, expected, text] = rule.splitn(3, " | ").collect::<Vec<_>>()[..] else {
            panic!("{rule}")
        };
        let text = match text.strip_prefix('!') {
            Some(whole) => whole.to_owned(),
            None if text.starts_with("program") => text.to_owned(),
            None => format!("program p(input, output); {text}"),
        };
        let message = pascal::emit(&Source::new("p.pas", text), ISO, Stage::Ast)
            .err()
            .map(|failure| failure.message);
        // The lines that quote the program do not count.
        let says = |line: &str| !line.starts_with("1 |") && line.contains(expected);
        if !message.as_ref().is_some_and(|message| message.lines().any(says)) {
            missed.push(format!("{rule}\n{}", message.unwrap_or_default()));
        }
    }
    assert!(missed.is_empty(), "{}", missed.join("\n\n"));
}

#[test]
fn the_errors_of_annex_d_stop_the_program() {
    let text = include_str!("rules/errors.pas");
    let (source, folder) = (Source::new("p.pas", text), tempfile::tempdir().unwrap());
    let executable = folder.path().join("program");
    if CAN_RUN_NATIVE_CODE {
        pascal::build(&source, ISO, &executable)
            .unwrap_or_else(|failure| panic!("{}", failure.message));
    }
    let case_line = 1 + text.lines().position(|line| line.contains("case choice")).unwrap();
    let mut missed = Vec::new();
    for (choice, arm) in (1..).zip(text.lines().filter(|line| line.contains("{ D."))) {
        let (_, expected) =
            arm.split_once("{ D.").unwrap().1.trim_end_matches(" }").split_once(' ').unwrap();
        let input = choice.to_string();
        let outcome = interpret(&source, ISO, input.as_bytes());
        let is_right = |line: usize| {
            outcome.error.starts_with(&format!("p.pas:{line}: runtime error: {expected}"))
        };
        if outcome.status < 100 || !(1..case_line).chain([case_line + choice]).any(is_right) {
            missed.push(format!("{arm}\n{outcome:?}"));
        } else if CAN_RUN_NATIVE_CODE {
            assert_eq!(execute(&executable, input.as_bytes()), outcome, "{arm}");
        }
    }
    assert!(missed.is_empty(), "{}", missed.join("\n\n"));
}
