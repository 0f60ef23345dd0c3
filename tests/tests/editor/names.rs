//! Navigation, renaming, hover, completion, the outline and colours.

use crate::client::Client;
use serde_json::Value;

const MAIN: &str = r#"%token <i64> INT
/// Adds.
%token PLUS "+" EOF
%left "+"
%start <i64> main
%%
let main := ~ = expr; helper?; EOF; { let _ = Token::PLUS; expr }
helper: PLUS {}
"#;
const RULES: &str = r#"%%
%public expr: n = INT { n } | a = expr "+" b = boxed(helper) { a + b }
boxed(item): x = item { x }
%inline helper: n = INT { n }
unused: INT* {}
"#;
const LEXER: &str = r#"{ use crate::parser::Token::{self, *}; }
let digit = ['0'-'9']
let number = (digit)+ // PLUS
rule token = parse
  | ' ' { token(lexbuf) }
  | number { INT(0) }
  | '+' { f(Op::PLUS, "PLUS"); if a { PLUS } else { Token::PLUS } }
"#;
const MESSAGES: &str = "# PLUS\nmain: PLUS\nmain: INT \"+\" \"+\"\n\nPLUS needs operands.\n";

fn project() -> Client {
    let files = [
        ("main.mly", MAIN),
        ("rules.mly", RULES),
        ("lexer.mll", LEXER),
        ("main.messages", MESSAGES),
    ];
    let mut client = Client::new(&files);
    client.open("main.mly").open("rules.mly");
    client
}

fn field(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().into()).collect()
}

#[test]
fn names_are_found_across_files() {
    let mut client = project();
    assert_eq!(client.places("definition", "main.mly", "= ex^pr"), ["rules.mly:2 expr"]);
    assert_eq!(client.places("definition", "rules.mly", "\"^+\""), ["main.mly:3 PLUS"]);
    assert_eq!(
        client.places("references", "rules.mly", "(helper^)"),
        ["rules.mly:2 helper", "rules.mly:4 helper"]
    );
    assert_eq!(client.places("definition", "rules.mly", "= ^item"), ["rules.mly:3 item"]);
    let everywhere = [
        "main.mly:3 PLUS",
        "main.mly:3 \"+\"",
        "main.mly:4 \"+\"",
        "main.mly:7 PLUS",
        "main.mly:8 PLUS",
        "rules.mly:2 \"+\"",
        "lexer.mll:7 PLUS",
        "lexer.mll:7 PLUS",
        "main.messages:2 PLUS",
        "main.messages:3 \"+\"",
        "main.messages:3 \"+\"",
    ];
    assert_eq!(client.places("references", "main.mly", "^PLUS"), everywhere);
    assert_eq!(client.open("lexer.mll").places("references", "lexer.mll", "{ ^PLUS"), everywhere);
    assert_eq!(
        client.places("references", "lexer.mll", "^digit"),
        ["lexer.mll:2 digit", "lexer.mll:3 digit"]
    );
    assert_eq!(client.places("definition", "lexer.mll", "^token(l"), ["lexer.mll:4 token"]);
    assert_eq!(
        client.open("main.messages").places("definition", "main.messages", "^main:"),
        ["main.mly:7 main"]
    );
    assert_eq!(
        field(&client.ask("documentSymbol", "main.mly", "^"), "name"),
        ["INT", "PLUS", "EOF", "main", "helper"]
    );
    assert_eq!(
        field(&client.ask("documentSymbol", "lexer.mll", "^"), "name"),
        ["digit", "number", "token"]
    );
}

#[test]
fn renaming_keeps_the_meaning() {
    let mut client = project();
    client.rename("main.mly", "^PLUS", "ADD").unwrap();
    client.rename("rules.mly", "^\"+\"", "plus").unwrap();
    client.rename("rules.mly", "^expr", "sum").unwrap();
    let main =
        MAIN.replace("PLUS", "ADD").replace("\"+\"", "\"plus\"").replace("~ = expr", "expr = sum");
    assert_eq!(client.text("main.mly"), main);
    assert_eq!(
        client.text("main.messages"),
        MESSAGES.replace(": PLUS", ": ADD").replace('+', "plus")
    );
    client.open("lexer.mll").rename("lexer.mll", "(^digit", "figure").unwrap();
    let lexer = LEXER.replace("PLUS }", "ADD }").replace("digit", "figure");
    assert_eq!(client.text("lexer.mll"), lexer);

    let refusals = [
        ("^INT", "EOF"),
        ("^INT", "int"),
        ("^INT", "A B"),
        ("^boxed", "list"),
        ("^boxed", "helper"),
        ("INT^*", "many"),
        ("^%inline", "x"),
    ];
    for (place, name) in refusals {
        assert!(client.rename("rules.mly", place, name).is_err(), "{place} to {name}");
    }
}

#[test]
fn ocaml_actions_name_tokens_too() {
    let grammar = "%token <int> INT %token EOF %start <int> s %% s: n = INT EOF { n }";
    let lexer = "{ open G }\nrule t n = parse 'a' { G.INT (* INT *) 1 } | 'b' { f Ast.INT `INT; INT 2 } | _ { t (n + 1) lexbuf }";
    let mut client = Client::new(&[("g.mly", grammar), ("l.mll", lexer)]);
    client.open("l.mll").rename("l.mll", "G.^INT", "NUM").unwrap();
    client.rename("l.mll", "rule ^t", "next").unwrap();
    assert_eq!(client.text("g.mly"), grammar.replace("INT", "NUM"));
    assert_eq!(
        client.text("l.mll"),
        lexer.replace("G.INT", "G.NUM").replace("INT 2", "NUM 2").replace(" t ", " next ")
    );
}

#[test]
fn hover_tells_what_a_name_is() {
    let mut client = project();
    let hover = |client: &mut Client, place, parts: &[&str]| {
        let hover = client.ask("hover", "rules.mly", place);
        let text = hover["contents"]["value"].as_str().unwrap();
        assert!(parts.iter().all(|part| text.contains(part)), "{text}");
    };
    hover(&mut client, "^expr", &["Type: `i64`", "FIRST: `INT`", "sentence: `INT`"]);
    hover(&mut client, "^helper:", &["%inline helper", "Type: `i64`"]);
    hover(&mut client, "^boxed", &["boxed(item)", "FIRST: `INT`"]);
    hover(&mut client, "^unused", &["Type: `()`", "it can be empty"]);
    hover(
        &mut client,
        "^\"+\"",
        &["%token PLUS \"+\"", "Adds.", "Precedence 1 of 1", "`%left PLUS`"],
    );
    hover(&mut client, "INT^*", &["list(X)", "Any number of `X`"]);
    client.diagnostics("rules.mly");
    hover(client.replace("rules.mly", "{ x }", "{ x("), "^expr", &["FIRST: `INT`"]);
}

#[test]
fn a_half_typed_spec_keeps_its_names() {
    for typed in [
        "more: INT",
        "more: (INT \"",
        "more: x = INT { f(x",
        "%inl",
        "let more := list(INT; ",
        "= = INT )",
    ] {
        let mut client = project();
        assert!(
            !client
                .replace("rules.mly", "boxed(item)", &format!("{typed}\nboxed(item)"))
                .titles("rules.mly")
                .is_empty()
        );
        assert_eq!(
            client.places("definition", "rules.mly", "^boxed(h"),
            ["rules.mly:4 boxed"],
            "{typed}"
        );
        client.rename("rules.mly", "^INT", "NUM").unwrap();
        assert!(!client.text("rules.mly").contains("INT"), "{typed}");
    }
}

#[test]
fn completion_fits_the_place() {
    let mut client = project();
    client.open("lexer.mll").open("main.messages");
    let cases: [(_, _, &[&str], &[&str]); 9] = [
        (
            "main.mly",
            "helper: ^",
            &["INT", "\"+\"", "expr", "separated_list"],
            &["boxed", "item", "digit"],
        ),
        ("rules.mly", "x = it^em", &["item", "boxed"], &["%left"]),
        ("main.mly", "%le^ft", &["%left", "%token"], &["INT"]),
        ("rules.mly", "\"^+\"", &["\"+\""], &["PLUS"]),
        ("rules.mly", "a + ^b", &[], &["INT", "error"]),
        ("lexer.mll", "| num^", &["number", "eof"], &["INT"]),
        ("lexer.mll", "{ IN^T", &["INT", "token"], &["number", "expr", "\"+\""]),
        ("lexer.mll", "// ^", &[], &["number", "eof"]),
        ("main.messages", "main: ^", &["INT", "main"], &["list"]),
    ];
    for (name, place, wanted, unwanted) in cases {
        let labels = field(&client.ask("completion", name, place), "label");
        let has = |label: &&str| labels.iter().any(|it| it == label);
        assert!(wanted.iter().all(has) && !unwanted.iter().any(has), "{place}: {labels:?}");
    }
    let items = client.ask("completion", "main.mly", "%le^ft");
    assert_eq!(client.quote("main.mly", &items[0]["textEdit"]["range"]), "%le");
}

#[test]
fn semantic_tokens_colour_the_spec() {
    let grammar = "%token A \"😀\" /* one\n two */ %%\nf(x): x \"😀\"? { A }";
    let mut client = Client::new(&[("g.mly", grammar)]);
    let data: Vec<usize> = serde_json::from_value(
        client.open("g.mly").ask("semanticTokens/full", "g.mly", "^")["data"].take(),
    )
    .unwrap();
    let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column, mut shown) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        (line, column) =
            (line + token[0], if token[0] == 0 { column + token[1] } else { token[1] });
        let units: Vec<_> = grammar.lines().nth(line).unwrap().encode_utf16().collect();
        let text = String::from_utf16(&units[column..column + token[2]]).unwrap();
        shown.push(format!("{text}={}", legend[token[3]].as_str().unwrap()));
    }
    let expected = "%token=keyword A=enumMember \"😀\"=enumMember /* one=comment two */=comment %%=keyword \
        f=function x=typeParameter x=typeParameter \"😀\"=enumMember ?=function";
    assert_eq!(shown.join(" "), expected);
}
