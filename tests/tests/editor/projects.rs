//! How the server finds the files and the options of a grammar.

use crate::client::Client;
use serde_json::json;

const TOKENS: &str = "%token A SPARE\n%%\n";
const MAIN: &str = "%token B\n%start <()> s\n%%\ns: A B {}\n";
const LEXER: &str = "rule t = parse 'a' { A }";

/// The grammar has no diagnostic only if it has both its files and `--unused-token SPARE`.
#[track_caller]
fn check(more: &[(&str, &str)]) {
    let specs = [
        ("Cargo.toml", ""),
        ("src/tokens.mly", TOKENS),
        ("src/main.mly", MAIN),
        ("src/lexer.mll", LEXER),
    ];
    let mut client = Client::new(&[&specs, more].concat());
    assert_eq!(client.open("src/main.mly").titles("src/main.mly"), [""; 0]);
    assert_eq!(client.titles("src/tokens.mly"), [""; 0]);
    assert_eq!(
        client.open("src/lexer.mll").places("definition", "src/lexer.mll", "{ ^A"),
        ["src/tokens.mly:1 A"]
    );
}

#[test]
fn by_the_build_script() {
    let script = |body| {
        format!(
            "fn main() {{ let build = rmenhir::Build::new().unused_token(\"SPARE\"); {body}.run() }}"
        )
    };
    for body in [
        r#"build.lexer("src/lexer.mll").grammar_files("p", ["src/tokens.mly", "./src/main.mly"])"#,
        r#"let parts = ["tokens", "main"]; build.grammar_files("p", parts.map(|it| format!("src/{it}.mly")))"#,
        r#"const FILES: [&str; 2] = ["src/tokens.mly", "src/main.mly"]; build.grammar_files("p", FILES)"#,
    ] {
        check(&[("build.rs", &script(body))]);
    }
}

#[test]
fn by_a_macro_a_dune_file_or_a_comment() {
    check(&[(
        "src/a/b.rs",
        r#"mod p { rmenhir_macros::grammar!("src/tokens.mly", "src/main.mly", unused_token("SPARE")); }"#,
    )]);
    let dune = "(ocamllex lexer)\n(menhir (modules tokens) (flags --only-tokens))\n\
        (menhir ; both\n (merge_into p) (flags (--infer --unused-token SPARE)) (modules tokens main))";
    check(&[("src/dune", dune), ("src/main.mly", &MAIN.replace("()", "unit"))]);
    check(&[("src/main.mly", &format!("/* rmenhir: tokens.mly --unused-token SPARE */\n{MAIN}"))]);
}

#[test]
fn a_change_of_options_is_noticed() {
    let mut client = Client::new(&[("Cargo.toml", ""), ("g.mly", "%token A %start s %% s: A")]);
    assert_eq!(client.open("g.mly").titles("g.mly").len(), 1);
    assert_eq!(client.replace("g.mly", "", "// rmenhir: --tree\n").titles("g.mly"), [""; 0]);
    assert!(client.ask("hover", "g.mly", "^s:").to_string().contains("FIRST: `A`"));
    assert_eq!(client.replace("g.mly", "rmenhir:", "").titles("g.mly").len(), 1);
    client.save("build.rs", r#"fn main() { Build::new().tree().grammar("g.mly").run() }"#);
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(client.titles("g.mly"), [""; 0]);
}

#[test]
fn each_lexer_goes_with_the_nearest_grammar() {
    let grammar = "%token A %start <()> s %% s: A {}";
    let mut client = Client::new(&[
        ("sql_parser.mly", grammar),
        ("sql_lexer.mll", LEXER),
        ("json_parser.mly", grammar),
        ("json_lexer.mll", LEXER),
    ]);
    let places = client.open("sql_parser.mly").places("references", "sql_parser.mly", "^A");
    assert_eq!(places, ["sql_parser.mly:1 A", "sql_parser.mly:1 A", "sql_lexer.mll:1 A"]);
}
