//! What rustc says about a mistake in an action, by itself and through `--remap`.

use rmenhir_tests::{Scratch, assert_golden, tool};

const MAIN: &str = "mod lexer;\nmod parser;\nfn main() { let _: u8 = \"not in a spec\"; }\n";

const LEXER: &str = r#"{
use crate::parser::Token;
fn width(text: &str) -> u8 { text.len() }
}
rule token = parse
  | ['0'-'9']+ as text { Token::INT(text) }
  | 'é' { "é".len(); skip(lexbuf, "é") } | eof { 0 }
and skip(depth: u8) = parse _ { token(lexbuf) }
"#;

const GRAMMAR: &str = r#"%token <i64> INT
%token <Nmae> NAME
%start <i64> value
%%
value:
  | n = INT NAME { n.size() }
  | NAME INT     { i64::abs($loc($2)) + $2 }
  | INT INT {
      let text = "two
        lines";
      println!("{}", vec![$1]); // A comment.
      text
    }
"#;

fn faulty_crate() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("main.rs", MAIN).write("specs/lexer.mll", LEXER);
    scratch.write("specs/parser.mly", GRAMMAR.replace('\n', "\r\n"));
    scratch.rlex(&["specs/lexer.mll", "-o", "lexer.rs"]).success();
    scratch.rmenhir(&["specs/parser.mly", "-o", "parser.rs"]).success();
    scratch
}

fn remap(scratch: &Scratch, flags: &[&str]) -> String {
    let json = scratch.compile_with("rustc", &["--emit=metadata", "--error-format=json"]).failure();
    let outcome = scratch.run(tool("rmenhir"), &[&["--remap"], flags].concat(), json);
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(1), ""));
    outcome.stdout
}

/// The file, the line and the underlined text of each error.
fn underlined(scratch: &Scratch) -> Vec<String> {
    let output = remap(scratch, &["--message-format", "json"]);
    let messages = output.lines().map(|line| line.parse::<serde_json::Value>().unwrap());
    let spans = messages.flat_map(|message| message["spans"].as_array().unwrap().clone());
    let describe = |span: serde_json::Value| {
        let number = |key: &str| span[key].as_u64().unwrap() as usize;
        let line = span["text"][0]["text"].as_str().unwrap().chars();
        let text: String =
            line.take(number("column_end") - 1).skip(number("column_start") - 1).collect();
        let file = span["file_name"].as_str().unwrap().rsplit(['/', '\\']).next().unwrap();
        format!("{file}:{} {text}", number("line_start"))
    };
    let mut places: Vec<_> =
        spans.filter(|span| span["is_primary"] == true).map(describe).collect();
    places.sort();
    places.dedup();
    places
}

#[test]
fn rustc_shows_each_action_with_its_place() {
    let errors = faulty_crate().compile_with("rustc", &["--emit=metadata"]).failure();
    for line in [
        "{ Token::INT(text) } // specs/lexer.mll:6",
        "NAME(Nmae), // specs/parser.mly:2",
        "{ n.size() }) // specs/parser.mly:6",
        "      text // specs/parser.mly:12",
    ] {
        assert!(errors.contains(line), "no `{line}` in\n{errors}");
    }
}

#[test]
fn remap_underlines_the_specs() {
    let expected = [
        "lexer.mll:3 text.len()",
        "lexer.mll:6 text",
        "lexer.mll:7 \"é\"",
        "lexer.mll:7 0",
        "main.rs:3 \"not in a spec\"",
        "parser.mly:11 println!(\"{}\", vec![$1])",
        "parser.mly:12 text",
        "parser.mly:2 Nmae",
        "parser.mly:6 size",
        "parser.mly:7 $loc($2)",
    ];
    assert_eq!(underlined(&faulty_crate()), expected);
}

#[test]
fn remap_works_on_formatted_code() {
    let scratch = faulty_crate();
    scratch.run("rustfmt", &["--edition=2024", "lexer.rs", "parser.rs"], "").success();
    assert_eq!(underlined(&scratch), underlined(&faulty_crate()));
}

#[test]
fn remap_tells_apart_actions_that_look_alike() {
    let padding = "0 + ".repeat(300);
    let grammar = format!(
        "%token <u8> A %token <char> B %start <u8> s %%\n\
        s: x = A {{ x + 1 }} | x = B {{ x + 1 }} | B x = B {{ {padding}0; x }}\n"
    );
    let scratch = Scratch::new();
    scratch.write("main.rs", "mod parser;\nfn main() {}\n").write("parser.mly", &grammar);
    scratch.rmenhir(&["parser.mly"]).success();
    let output = remap(&scratch, &[]);
    let line = grammar.lines().nth(1).unwrap();
    for offset in [line.rfind("+ 1").unwrap(), line.rfind('x').unwrap()] {
        assert!(output.contains(&format!("--> parser.mly:2:{}\n", offset + 1)), "{output}");
    }
}

#[test]
fn remap_survives_a_spec_that_has_changed() {
    let scratch = faulty_crate();
    scratch.write("specs/lexer.mll", "é".repeat(40)).write("specs/parser.mly", "");
    assert!(remap(&scratch, &[]).contains("{ Token::INT(text) } // specs/lexer.mll:6"));
}

#[test]
fn remap_fails_when_the_compiler_or_cargo_does() {
    let crash = r#"{"level":"error: internal compiler error","rendered":"a crash\n"}"#;
    for (input, said) in [
        (crash, "a crash"),
        (&format!(r#"{{"reason":"compiler-message","message":{crash}}}"#), "a crash"),
        ("error: failed to parse manifest", "failed to parse manifest"),
        (r#"{"reason":"build-finished","success":false}"#, "error: the build failed"),
    ] {
        let outcome = Scratch::new().run(tool("rmenhir"), &["--remap"], input);
        assert_eq!(outcome.status, Some(1), "{input}");
        assert!((outcome.stdout + &outcome.stderr).contains(said), "{input}");
    }
}

#[test]
fn remap_draws_messages_as_rustc_does() {
    let scratch = Scratch::new();
    scratch.write("main.rs", "mod parser;\nfn main() {}\n").write(
        "parser.mly",
        "%token <u8> BYTE\n%start <i64> wide\n%%\nwide: b = BYTE BYTE { i64::abs(b) }\n",
    );
    scratch.rmenhir(&["parser.mly"]).success();
    let text = remap(&scratch, &[]);
    // The rest depends on whether the standard library's source is installed.
    let lines = text.lines().filter(|line| !line.contains("defined here"));
    assert_golden("remap.stdout", &lines.map(|line| format!("{line}\n")).collect::<String>());
}

#[test]
fn a_type_that_cannot_be_inferred_names_its_declaration() {
    let rules = [
        "length: all = items {\n  all.len()\n}\nitems: A { Default::default() }",
        "length: items { 1 }\n\n\nitems: A { Vec::new() }",
        "length: items { 1 }\n\n\nitems: A { Some(Vec::new()).ok_or(rmenhir_runtime::Error::new($loc, 0))? }",
        "length: x = items { x.unwrap().len() }\n\n\nitems: A { None }",
    ];
    for (rules, backend) in rules.into_iter().zip(["--code", "--code", "--table", "--table"]) {
        let scratch = Scratch::new();
        scratch.write("main.rs", "mod parser;\nfn main() {}\n");
        scratch.write("parser.mly", format!("%token A\n%start <usize> length\n%%\n{rules}\n"));
        scratch.rmenhir(&["parser.mly", backend]).success();
        let errors = scratch.compile_with("rustc", &["--emit=metadata"]).failure();
        assert!(errors.contains("add `%type <…> items` (parser.mly:7)"), "{errors}");
        let remapped = remap(&scratch, &[]);
        assert!(remapped.contains("help: add `%type <…> items`"), "{remapped}");
        assert!(remapped.contains("--> parser.mly:7:1") && !remapped.contains("__"), "{remapped}");
    }
}

#[test]
fn remap_passes_on_what_it_does_not_know() {
    let scratch = Scratch::new();
    let input = "plain text\n[1]\n{\"reason\":\"build-finished\",\"success\":true}\n\
        {\"rendered\":\"odd\\n\",\"spans\":[3,{\"file_name\":\"/\",\"line_start\":0}],\"children\":[7]}\n";
    assert_eq!(
        scratch.run(tool("rmenhir"), &["--remap"], input).success(),
        "plain text\n[1]\nodd\n"
    );
    assert_eq!(scratch.rmenhir(&["--remap", "parser.mly"]).status, Some(2));
}
