//! Diagnostics, fixes, and the protocol itself.

use crate::client::Client;
use serde_json::{Value, json};

const SUMS: &str = "%token <i64> INT
%token PLUS \"+\" EOF
%start <i64> main
%%
main: e = expr EOF { e }
expr: n = INT { n }
  | a = expr \"+\" b = expr { a + b }
";
const NONE: [&str; 0] = [];

#[test]
fn a_conflict_is_explained_and_mended() {
    for ending in ["\n", "\r\n"] {
        let mut client = Client::new(&[("g.mly", &SUMS.replace('\n', ending))]);
        let actions = client.open("g.mly").ask("codeAction", "g.mly", "^b = expr");
        let [conflict] = &client.diagnostics("g.mly")[..] else { panic!() };
        let message = conflict["message"].as_str().unwrap();
        for part in [
            "shift/reduce conflict on `PLUS`",
            "INT + INT • + INT",
            "reading 1 shifts",
            "reading 2 reduces",
        ] {
            assert!(message.contains(part), "{message}");
        }
        assert_eq!(conflict["range"]["start"]["line"], 6);
        assert_eq!(actions[0]["diagnostics"][0], *conflict);
        assert_eq!(client.ask("codeAction", "g.mly", "^main:"), json!([]));
        client.apply(&actions[0]["edit"]);
        assert!(client.text("g.mly").contains(&format!("%left \"+\"{ending}")));
        assert_eq!(client.titles("g.mly"), NONE);
    }
}

#[test]
fn columns_are_counted_as_agreed() {
    let grammar = "\u{FEFF}/* 😀é */ %token Z %start <()> s %% s: Z b {}";
    for (offered, name, column) in [
        (json!(null), "utf-16", 42),
        (json!(["utf-7", "utf-8"]), "utf-8", 47),
        (json!(["utf-32"]), "utf-32", 41),
    ] {
        let mut client = Client::with(
            &[("g.mly", grammar)],
            json!({ "general": { "positionEncodings": offered } }),
        );
        assert_eq!(client.capabilities["positionEncoding"], name);
        assert_eq!(
            client.open("g.mly").diagnostics("g.mly")[0]["range"]["start"]["character"],
            column
        );
    }
    let mut client = Client::new(&[("g.mly", grammar)]);
    assert_eq!(
        client.open("g.mly").replace("g.mly", " b ", " B ").titles("g.mly"),
        ["`B` is not defined"]
    );
}

#[test]
fn lexers_and_messages_have_diagnostics_too() {
    let grammar = SUMS.replace("%%", "%left PLUS %%");
    let files = [
        ("g.mly", &*grammar),
        ("l.mll", "rule t = parse digit { INT 0 }"),
        ("g.messages", "main: PLUS\n\nNo.\n"),
    ];
    let mut client = Client::new(&files);
    assert_eq!(client.open("l.mll").titles("l.mll"), ["`digit` is not defined"]);
    assert_eq!(client.open("g.messages").titles("g.messages"), NONE);
    client.open("g.mly").replace("g.mly", "PLUS \"", "ADD \"").replace("g.mly", "PLUS", "ADD");
    while client.titles("g.messages") != ["`PLUS` is not a token"] {}
}

#[test]
fn each_prefix_of_a_spec_is_answered() {
    let lexer = "%error <E>\n{ use T::*; }\nlet d = ['0'-'9']^(1..3) (* c *)\n/// D\nrule t(n: u8) -> T = parse d as x / \"é\" { INT } and u = parse _ { t(lexbuf) }";
    let grammar = "%{ %}%token <u8> A \"é\" [@a b] %derive(X) %push(Clone) %expect 1 %%\nlet f(x) := ~ = x?; <F> | (a, _) = g(x; {}); { a }\n%inline b: A %prec A {} %%";
    for (name, text) in [("l.mll", lexer), ("g.mly", grammar)] {
        let mut client = Client::new(&[(name, "")]);
        client.open(name);
        for (at, character) in text.char_indices() {
            let typed = &text[..at + character.len_utf8()];
            let titles = client.replace(name, &text[..at], typed).titles(name);
            assert!(titles.iter().all(|it| !it.contains("rmenhir failed")), "{typed}");
            for method in ["completion", "hover", "documentSymbol", "semanticTokens/full"] {
                let end = json!({ "textDocument": { "uri": client.uri(name) }, "position": { "line": 99, "character": 0 } });
                client.request(&format!("textDocument/{method}"), end).expect(typed);
            }
        }
    }
}

#[test]
fn a_slow_grammar_holds_nothing_up() {
    // Its automaton has a state for each set of its rules.
    let each = |piece: &dyn Fn(usize) -> String| (0..18).map(piece).collect::<String>();
    let rule = |i| {
        format!(
            "r{i}: B{i} {{}}{}\n",
            each(&|j| if i == j { String::new() } else { format!(" | A{j} r{i} {{}}") })
        )
    };
    let rules = format!("s:{}\n{}", each(&|i| format!(" | r{i} {{}}")), each(&rule));
    let grammar = format!("%token{}\n%start <()> s\n%%\n{rules}", each(&|i| format!(" A{i} B{i}")));
    let mut client = Client::new(&[("g.mly", &grammar)]);
    assert_eq!(client.open("g.mly").places("definition", "g.mly", "| ^r0"), ["g.mly:5 r0"]);
    client.ask("hover", "g.mly", "| ^r0");
    assert_eq!(client.replace("g.mly", "| r0", "| q0").titles("g.mly"), ["`q0` is not defined"]);
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn wrong_requests_are_refused_and_closing_clears() {
    let mut client = Client::new(&[("g.mly", SUMS)]);
    assert_eq!(client.ask("hover", "g.mly", "^expr"), Value::Null);
    assert_eq!(client.open("g.mly").titles("g.mly").len(), 1);
    assert!(client.request("workspace/nothing", json!({})).is_err());
    let document = json!({ "textDocument": { "uri": client.uri("g.mly") } });
    assert!(client.request("textDocument/hover", document).is_err());
    client.notify("textDocument/didChange", json!(7));
    client.close("g.mly");
    assert_eq!(client.titles("g.mly"), NONE);
    assert_eq!(client.exit(), Some(1));
}
