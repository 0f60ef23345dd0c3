//! `--interpret`, `--dot` and `--stats`.

use rmenhir_tests::{Scratch, assert_golden, tool};

const OCAML: &str = r#"{ open Parser  let quote = '"' (* } *) }
let digit' = ['0'-'9']
refill { fun k lexbuf -> k lexbuf }
rule token depth = parse
  | ' '+ { token depth lexbuf }
  | ('-' as sign)? (digit'+ as n) { INT (int_of_string n) }
  | "\"&" | ['\128'-'\255'] { OTHER }
  | eof { EOF }
and line = shortest _* as text '\n' { text }
"#;

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.mll", OCAML);
    scratch
}

#[test]
fn an_ocaml_spec_is_interpreted_as_bytes() {
    let outcome = scratch().run(tool("rlex"), &["--interpret", "a.mll"], "-12 3?é");
    assert_eq!(outcome.status, Some(1));
    assert_golden("lexer/interpret.txt", &(outcome.stdout + &outcome.stderr));
}

#[test]
fn a_trailing_context_is_listed_and_read_again() {
    let scratch = Scratch::new();
    scratch.write("a.mll", "rule a = parse 'a'+ as x / 'a'* ('b' | eof) { A } | _ { B }");
    let expected = r#"0..2 clause 1 (a.mll:1) "aa" / "b" x="aa"
2..3 clause 2 (a.mll:1) "b"
3..4 clause 1 (a.mll:1) "a" / "" eof x="a"
"#;
    assert_eq!(scratch.run(tool("rlex"), &["--interpret", "a.mll"], "aaba").success(), expected);
}

#[test]
fn a_rule_is_chosen_by_name() {
    let listing = scratch().run(tool("rlex"), &["--interpret", "--rule", "line", "a.mll"], "a\n\n");
    let expected =
        "0..2 clause 1 (a.mll:9) \"a\\n\" text=\"a\"\n2..3 clause 1 (a.mll:9) \"\\n\" text=\"\"\n";
    assert_eq!(listing.success(), expected);
    assert!(
        scratch().rlex(&["--dot", "--rule", "lien", "a.mll"]).failure().contains("mean `line`")
    );
}

#[test]
fn automata_are_minimal() {
    let scratch = Scratch::new();
    // The example of Aho, Sethi and Ullman.
    scratch.write(
        "a.mll",
        "rule a = parse ('a' | 'b')* \"abb\" { A } and b = parse \"ab\"+ | \"ab\" \"abab\"* { B }",
    );
    let expected = "rule a: 4 states, 8 transitions, 1 clause, 0 tags\n\
        rule b: 3 states, 3 transitions, 1 clause, 0 tags\ntotal: 7 states in 2 rules\n";
    assert_eq!(scratch.rlex(&["--stats", "--check", "a.mll"]).success(), expected);
    assert!(!scratch.path("a.rs").exists());
}

#[test]
fn automata_are_drawn() {
    assert_golden("lexer/automata.dot", &scratch().rlex(&["--dot", "a.mll"]).success());
}

#[test]
#[ignore = "needs graphviz"]
fn graphviz_reads_the_drawing() {
    let scratch = scratch();
    scratch.rlex(&["--dot", "a.mll", "-o", "a.dot"]).success();
    assert!(scratch.run("dot", &["-Tsvg", "a.dot"], "").success().contains("clause 4"));
}
