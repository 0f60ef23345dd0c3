//! `--only-preprocess` and `--skeleton`.

use rmenhir_tests::{Scratch, assert_golden, menhir_grammars};

const RUST: &str = include_str!("../fixtures/reports/rich.mly");
const OCAML: &str = include_str!("../fixtures/reports/ocaml.mly");

/// The final automaton's lines, with the names of instances made plain.
fn automaton(scratch: &Scratch, args: &[&str]) -> Vec<String> {
    scratch.rmenhir(&[&["--check", "--dump-resolved", "--base", "out"], args].concat()).success();
    let dump = scratch.read("out.automaton.resolved").replace(['(', ',', ')', '_'], "");
    let (dump, _notice) = dump.rsplit_once("## @").unwrap();
    std::fs::remove_file(scratch.path("out.automaton.resolved")).unwrap();
    let sorted = |state: &str| {
        let mut lines: Vec<_> = state.lines().collect();
        lines.sort();
        lines.join("\n")
    };
    dump.split("\n\n").map(sorted).collect()
}

#[test]
fn a_preprocessed_rust_grammar_is_the_same_parser() {
    let scratch = Scratch::new();
    scratch.write("first.mly", RUST);
    scratch.rmenhir(&["first.mly", "--only-preprocess", "-o", "second.mly"]).success();
    assert_eq!(automaton(&scratch, &["first.mly"]), automaton(&scratch, &["second.mly"]));
    scratch.rmenhir(&["first.mly", "--strict"]).success();
    scratch.rmenhir(&["second.mly", "--strict"]).success();
    let main = r#"
        mod first;
        mod second;
        macro_rules! run { ($parser:ident) => {{
            use $parser::Token::*;
            let tokens = [
                INT(1), SEMI, A, D, B, INT(2), C, SEMI, B, INT(3), SEMI, D, INT(4), SEMI,
                COMMA, INT(1), COMMA, INT(2), COMMA, INT(3), SEMI, COMMA, SEMI,
                PLUS, COMMA, INT(1), INT(2), INT(3), A, SEMI, PLUS, COMMA, INT(1), INT(2), INT(3), B, SEMI,
                MINUS, MINUS, INT(1), MINUS, INT(2), PLUS, INT(9), SEMI, EOF,
            ];
            let spans = (1..).map(|at| rmenhir_runtime::Span::new(10 * at, 10 * at + 5));
            let mut tokens = rmenhir_runtime::Tokens::new(tokens.into_iter().zip(spans));
            let mut log = Vec::new();
            ($parser::main(rmenhir_runtime::Tokens::read, &mut tokens, &mut log).unwrap(), log)
        }} }
        fn main() {
            assert_eq!(run!(first), run!(second));
            println!("{}", run!(second).0[4..].join("|"));
        }"#;
    assert_eq!(
        scratch.write("main.rs", main).compile_and_run(""),
        "[3, 2, 1, 7] 254|[7] 254|(1, 3, \"nothing\")|(1, 3, \"b\")|6\n"
    );
}

#[test]
fn preprocessing_keeps_the_winner_of_a_conflict() {
    let scratch = Scratch::new();
    let spec = "%token A B\n%start <()> s\n%%\ns: x B {} | y B {}\n\
        %public x: B {}\n%public y: A {}\n%public x: A {}";
    scratch.write("first.mly", spec);
    scratch.rmenhir(&["first.mly", "--only-preprocess", "-o", "second.mly"]).success();
    assert_eq!(automaton(&scratch, &["first.mly"]), automaton(&scratch, &["second.mly"]));
}

#[test]
fn an_ocaml_grammar_is_preprocessed_to_ocaml() {
    let scratch = Scratch::new();
    let printed = scratch.write("g.mly", OCAML).rmenhir(&["g.mly", "--only-preprocess"]).success();
    assert_golden("reports/preprocessed.mly", &printed);
}

#[test]
#[ignore = "needs menhir and ocaml"]
fn menhir_makes_the_same_parser_of_a_preprocessed_grammar() {
    let scratch = Scratch::new();
    scratch.write("first.mly", OCAML);
    scratch.rmenhir(&["first.mly", "--only-preprocess", "-o", "second.mly"]).success();
    let driver = r#"
        let tokens = ref [NAME "a"; INT 1; COMMA; INT 2; SEMI; BANG; NAME "b"; SEMI;
                          COMMA; NAME "c"; COMMA; NAME "d"; SEMI; COMMA; COMMA; SEMI; EOF]
        let lexer (b : Lexing.lexbuf) =
          b.lex_start_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 5 };
          b.lex_curr_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 10 };
          let token = List.hd !tokens in tokens := List.tl !tokens; token
        let () = print_string (String.concat " " (main lexer (Lexing.from_string "")))"#;
    let run = |flags: &[&str]| {
        scratch.run("menhir", &[&["--infer", "--base", "parser"], flags].concat(), "").success();
        scratch.write("main.ml", scratch.read("parser.ml") + driver);
        scratch.run("ocaml", &["main.ml"], "").success()
    };
    // Menhir's own inlining moves the start of a production that begins with an empty rule.
    assert_eq!(run(&["second.mly"]), run(&["first.mly", "--no-inline"]));
    assert!(run(&["second.mly"]).starts_with("a 0 5 5 0 1 2 b 55 55 65 60 c 100 120 d"));
}

#[test]
fn a_skeleton_is_a_rust_grammar_that_compiles() {
    let scratch = Scratch::new();
    scratch.write("g.mly", OCAML).rmenhir(&["g.mly", "--skeleton", "-o", "port.mly"]).success();
    assert_golden("reports/skeleton.mly", &scratch.read("port.mly"));
    assert_eq!(automaton(&scratch, &["g.mly"]), automaton(&scratch, &["port.mly"]));
    scratch.rmenhir(&["port.mly", "--strict"]).success();
    scratch.write("main.rs", "pub mod port; fn main() {}");
    scratch.compile_with("rustc", &["--emit=metadata"]).success();
}

#[test]
fn a_skeleton_joins_files_and_keeps_private_rules_apart() {
    let scratch = Scratch::new();
    let first = "%parameter <Env : sig val x : int end>\n%token A B\n%start <unit> s\n%%\n\
        s: own t {()}\nown: A {()}\n";
    scratch.write("a.mly", first).write("b.mly", "%%\n%public t: own {()}\nown: B {()}\n");
    let joined = scratch.rmenhir(&["a.mly", "b.mly", "--skeleton"]).success();
    assert_golden("reports/joined.mly", &joined);
    scratch.write("port.mly", joined).rmenhir(&["port.mly", "--strict"]).success();
}

#[test]
#[ignore = "needs Menhir's test grammars"]
fn real_grammars_keep_their_automata() {
    const MAX_BYTES: u64 = 6_000;
    let Some(grammars) = menhir_grammars() else { return };
    let (scratch, mut checked) = (Scratch::new(), 0);
    for path in grammars.iter().filter(|path| path.metadata().unwrap().len() < MAX_BYTES).step_by(2)
    {
        let path = path.to_str().unwrap();
        // A file that is only a part of a grammar is refused.
        if scratch.rmenhir(&[path, "--check"]).status == Some(1) {
            continue;
        }
        let states = automaton(&scratch, &[path]).len();
        for (mode, language) in [("--only-preprocess", "ocaml"), ("--skeleton", "rust")] {
            scratch.rmenhir(&[mode, "-o", "new.mly", path]).success();
            let new = automaton(&scratch, &["new.mly", "--actions", language]);
            assert_eq!(new.len(), states, "{mode} {path}");
        }
        checked += 1;
    }
    assert!(checked >= 40, "{checked}");
}
