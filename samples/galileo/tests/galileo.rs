//! The `galileo` command, as a user runs it.

use rmenhir_tests::{Outcome, Sample};

const GALILEO: Sample = Sample { name: "galileo", binary: env!("CARGO_BIN_EXE_galileo") };

fn run(source: &str, input: &str) -> Outcome {
    GALILEO.run(&["run", "program"], source, input)
}

#[test]
fn the_examples_print_what_they_should() {
    GALILEO.assert_examples("gal", |source, input| run(source, input).success());
}

#[test]
fn errors_show_their_place() {
    let programs = [
        "ecrire(9223372036854775808)",
        "ecrire(6 / 2)",
        "n = 1",
        "n := 1 n := 2",
        "n := 1 < 2 < 3",
        "si n alors n := ; fin",
        "tantque n faire n := 0",
        "si alors fin",
        "m := 1",
        "n[0] := 1",
        "n := t + 1",
        "t := 0",
        "retourne(1)",
        "q()",
        "procedure q(a : entier) var a : entier fin fin",
        "procedure q() fin fonction q() fin",
        "procedure q(a : tableau [0]) fin",
        "procedure q(a : tableau [16777216], b : entier) fin",
        "procedure q() fin n := q()",
        "procedure q() fin q(1)",
        "procedure q(a : tableau [4]) fin q(t)",
        "fonction f() retourne fin",
        "fonction f() fin n := f()",
        "t[3] := 0",
        "n := t[-1]",
        "n := 9223372036854775807 + 1",
        "n := lire()",
        "procedure q() q() fin q()",
        "procedure q() var a : tableau [9000000] fin q() fin q()",
    ]
    .map(|body| format!("programme p var n : entier, t : tableau [3] fin\n{body}\nfin"));
    GALILEO.assert_errors(&["run", "program"], &programs.each_ref().map(String::as_str));
}

#[test]
fn output_before_a_fault_is_kept() {
    let outcome = run("programme p tantque 1 faire ecrire(lire()) fin fin", " 1\r\n-2 trois");
    assert_eq!(outcome.stdout, "1\n-2\n");
    assert!(outcome.failure().contains("the input \"trois\" is not an integer"));
}

#[test]
fn nesting_has_no_limit() {
    let [ifs, sums, parentheses, ends] =
        ["si 1 alors ", "1 + (", ")", " fin"].map(|text| text.repeat(50_000));
    let source = format!("programme p {ifs} ecrire({sums} 0 {parentheses}) {ends} fin");
    assert_eq!(run(&source, "").success(), "50000\n");
}
