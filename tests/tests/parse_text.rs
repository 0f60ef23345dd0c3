//! `--lexer` and `--parse`.

use rmenhir_tests::{Outcome, Scratch, assert_golden, root, tool};

const WORDS: &str = "%token IF WHILE NAME INT REAL STRING EOF\n%start main\n%%
main: word* EOF\nword: IF | WHILE | NAME | INT | REAL | STRING";

fn parse(grammar: &str, lexer: &str, input: impl AsRef<[u8]>) -> Outcome {
    let flags = ["g.mly", "--tree", "--lexer", "l.mll", "--parse", "-"];
    Scratch::new().write("g.mly", grammar).write("l.mll", lexer).run(tool("rmenhir"), &flags, input)
}

/// The tokens of the tree, with their texts. Nothing may have been guessed.
#[track_caller]
fn tokens(lexer: &str, input: &str) -> String {
    let outcome = parse(WORDS, lexer, input);
    assert_eq!(outcome.stderr, "");
    let token = |line: &str| {
        let [kind, _, text] = line.trim().splitn(3, ' ').collect::<Vec<_>>()[..] else {
            return None;
        };
        (kind != "Skipped").then(|| format!("{kind}{text}"))
    };
    outcome.success().lines().filter_map(token).collect::<Vec<_>>().join(" ")
}

const INPUT: &str = "if (* a (* b *) c *) x 12 1.5 \"s t\" WHILE";
const EXPECTED: &str = r#"IF"if" NAME"x" INT"12" REAL"1.5" STRING"\"s t\"" WHILE"WHILE""#;

#[test]
fn rust_actions_are_followed() {
    let names = [
        r#"match w.to_lowercase().as_str() { "if" => IF, "while" | "whilst" => WHILE, _ => NAME }"#,
        "KEYWORDS.get(&w.to_ascii_lowercase()).cloned().unwrap_or(Token::NAME)",
        "match TABLE.iter().find(|(k, _)| k.eq_ignore_ascii_case(w)) { Some(&(_, t)) => t, None => NAME }",
        "word(lexbuf.lexeme())",
    ];
    for name in names {
        let lexer = format!(
            r#"{{
use crate::parser::Token::{{self, *}};
static KEYWORDS: Map<&str, Token> = phf_map! {{ "if" => Token::IF, "while" => Token::WHILE }};
const TABLE: &[(&str, Token)] = &[("if", IF), ("while", WHILE)];
fn word(text: &str) -> Token {{
    if text == "if" {{ return IF; }}
    if text.eq_ignore_ascii_case("while") {{ WHILE }} else {{ NAME }}
}}
}}
rule token = parse
  | ' ' {{ token(lexbuf) }}
  | "(*" {{ comment(lexbuf, 1)?; token(lexbuf) }}
  | ['a'-'z' 'A'-'Z']+ as w {{ {name} }}
  | ['0'-'9']+ ('.' ['0'-'9']+ as fraction)? {{
      if too_long(lexbuf.span()) {{ return Err(lexbuf.error("too long")); }}
      if fraction.is_some() {{ REAL }} else {{ INT }} }}
  | '"' {{ STRING(string(lexbuf, String::new())?) }}
  | eof {{ EOF }}
and comment(mut depth: usize) -> () = parse
  | "(*" {{ depth += 1; comment(lexbuf, depth) }}
  | "*)" {{ match depth {{ 1 => {{}} _ => comment(lexbuf, depth - 1)? }} }}
  | _ {{ comment(lexbuf, depth) }}
and string(mut text: String) -> String = parse
  | '"' {{ text }}
  | _ as c {{ text.push(c); string(lexbuf, text) }}"#
        );
        assert_eq!(tokens(&lexer, INPUT), EXPECTED, "{name}");
    }
}

#[test]
fn ocaml_actions_are_followed() {
    let styles = [
        (
            "try Hashtbl.find table (String.lowercase_ascii w) with Not_found -> NAME w",
            "depth := 1; counted lexbuf",
        ),
        (
            "match List.assoc_opt (String.lowercase_ascii w) pairs with Some t -> t | None -> P.NAME w",
            "passed 0 lexbuf",
        ),
        (
            "word @@ String.lowercase_ascii (Lexing.lexeme lexbuf)",
            "opened := [here lexbuf]; listed lexbuf",
        ),
        (
            "match Hashtbl.find table (String.lowercase_ascii w) with t -> t | exception Not_found -> NAME w",
            "wrap nested lexbuf",
        ),
    ];
    for (name, comment) in styles {
        let lexer = format!(
            r#"{{
open Parser
module P = Parser
exception Error of string
let table = Hashtbl.create 7
let () = List.iter (fun (k, t) -> Hashtbl.add table k t) [ "if", IF; "while", WHILE ]
let pairs = [ ("if", IF); ("while", Parser.WHILE) ]
let word = function "if" -> IF | "while" -> WHILE | s -> NAME s
let depth = ref 0 and opened = ref []
let error ?(code = 1) lexbuf text = raise (Error text);;
let wrap f lexbuf = let start = lexbuf.Lexing.lex_start_p in f lexbuf; lexbuf.lex_start_p <- start
}}
rule token = parse
  | ' ' {{ Lexing.new_line lexbuf; token lexbuf }}
  | "(*" {{ {comment}; token lexbuf }}
  | ['a'-'z' 'A'-'Z']+ as w {{ {name} }}
  | ['0'-'9']+ as n {{
      try fraction lexbuf with Failure _ ->
      try INT (int_of_string n) with Failure _ -> error lexbuf "too large" }}
  | '"' {{ let b = Buffer.create 9 in string b lexbuf; STRING (Buffer.contents b) }}
  | eof {{ EOF }}
and fraction = parse '.' ['0'-'9']+ {{ let x = float_of_string (Lexing.lexeme lexbuf) in REAL x }}
and counted = parse
  | "(*" {{ incr depth; counted lexbuf }}
  | "*)" {{ decr depth; if !depth > 0 then counted lexbuf }}
  | _ {{ counted lexbuf }}
and passed n = parse
  | "(*" {{ passed (n + 1) lexbuf }}
  | "*)" {{ if n = 0 then () else begin passed (n-1) lexbuf end }}
  | _ {{ passed n lexbuf }}
and listed = parse
  | "(*" {{ opened := here lexbuf :: !opened; listed lexbuf }}
  | "*)" {{ match !opened with [] -> assert false | [_] -> () | _ :: l -> opened := l; listed lexbuf }}
  | _ {{ listed lexbuf }}
and nested = parse "(*" {{ nested lexbuf; nested lexbuf }} | "*)" {{ () }} | _ {{ nested lexbuf }}
and string b = parse '"' {{ () }} | _ as c {{ Buffer.add_char b c; string b lexbuf }}"#
        );
        assert_eq!(tokens(&lexer, INPUT), EXPECTED, "{name}");
    }
}

#[test]
fn what_cannot_be_followed_and_what_is_wrong_are_located() {
    let lexer = |clauses: &str| {
        format!(
            "rule token = parse\n  | [' ' '\\r' '\\n'] {{ token(lexbuf) }} | 'i' {{ IF }} | eof {{ EOF }}\n  | {clauses}"
        )
    };
    let cases: [(_, &[u8], _); 7] = [
        ("'x' { crate::classify(lexbuf.lexeme()) }", b"i x", 1),
        ("'x' { if crate::is_type() { INT } else { NAME } }", b"x x", 0),
        ("'x' { lexbuf.extend_to(9); NAME }", b"x", 1),
        (
            "'x' { spin(lexbuf, 0) }\nand spin(n: u8) = parse \"\" { if f(n) { NAME } else { spin(lexbuf, n) } }",
            b"x",
            1,
        ),
        (
            "'x' { inner(lexbuf)?; NAME }\nand inner -> () = parse _ { inner(lexbuf)?; f() }",
            &[b'x'; 30_000],
            1,
        ),
        (
            "'x' { return Err(lexbuf.error(\"no x here\")) }",
            "i x i\r\ni i é i i i i \u{1}".as_bytes(),
            1,
        ),
        ("'x' { NAME }", b"i \xFF i", 1),
    ];
    let mut said = String::new();
    for (clauses, input, status) in cases {
        let outcome = parse(WORDS, &lexer(clauses), input);
        assert_eq!(outcome.status, Some(status), "{outcome:?}");
        assert_eq!(outcome.stdout.is_empty(), status == 1);
        said += &outcome.stderr;
    }
    assert_golden("grammar/parse.stderr", &said);
}

#[test]
fn the_grammar_settles_what_the_lexer_leaves_open() {
    let grammar =
        "%token NAME TYPE WITH \"with\" EOF\n%start s\n%%\ns: NAME TYPE \"with\" NAME EOF";
    let lexer = "rule token = parse ' ' { token(lexbuf) } | eof { EOF }
        | ['a'-'z']+ as w { types.get(w).map_or(NAME(w), |ty| TYPE(ty)) }";
    let outcome = parse(grammar, lexer, "a b with with");
    assert!(outcome.stderr.contains("cannot follow a choice"));
    assert!(outcome.stderr.contains("the lexer never makes the token `WITH`"));
    let tree = outcome.success();
    assert!(
        ["NAME 0..1", "TYPE 2..3", "WITH 4..8", "NAME 9..13"].iter().all(|it| tree.contains(it)),
        "{tree}"
    );
}

#[test]
fn a_long_comment_takes_no_stack() {
    let lexer = "rule token = parse '#' { rest(lexbuf) } | eof { EOF }
        and rest = parse '!' { token(lexbuf) } | _ { rest(lexbuf) }";
    parse(WORDS, lexer, format!("#{}!", "x".repeat(100_000))).success();
}

#[test]
fn several_files_start_symbols_and_rules() {
    let scratch = Scratch::new();
    scratch.write("g.mly", "%token A B EOL\n%start <()> a b\n%%\na: A EOL {}\nb: B A EOL {}");
    scratch.write("l.mll", "rule first = parse 'a' { A } | '\\n' { EOL } and other = parse 'a' { B } | 'b' { A } | ';' { EOL }");
    scratch.write("lines", "a\na\n").write("wrong", "aa\n").write("other", "ab;");
    let run = |more: &[&str]| {
        scratch.rmenhir(&[&["g.mly", "--lexer", "l.mll", "--parse"], more].concat())
    };
    let outcome = run(&["wrong", "absent", "lines"]);
    let trees = "lines:\na 0..2\n  A 0..1 \"a\"\n  EOL 1..2 \"\\n\"\na 2..4\n  A 2..3 \"a\"\n  EOL 3..4 \"\\n\"\n";
    assert_eq!(outcome.stdout, trees);
    let errors = outcome.failure();
    assert!(
        errors.contains("--> wrong:1:2") && errors.contains("cannot read `absent`"),
        "{errors}"
    );
    assert!(
        run(&["other", "--start", "b", "--rule", "other"])
            .success()
            .starts_with("b 0..3\n  B 0..1")
    );
    assert!(run(&["lines", "--start", "c"]).failure().contains("`c` is not a start symbol"));
    assert_eq!(run(&["lines", "--check"]).success(), "");
    assert!(run(&["lines", "-o", "lines"]).failure().contains("would overwrite"));
    assert!(!scratch.path("g.rs").exists());
    assert_eq!(scratch.rmenhir(&["g.mly", "--lexer", "l.mll"]).status, Some(2));
}

#[test]
fn tokens_that_the_lexer_never_makes_are_reported() {
    let scratch = Scratch::new();
    scratch.write("g.mly", "%token A B C D\n%start <()> s\n%%\ns: A B C D {}");
    scratch.write(
        "l.mll",
        "{ fn b() -> Token { Token::B } } rule t = parse 'a' { A } | 'b' { f(Op::C, \"C\"); b() }",
    );
    let flags = ["g.mly", "--lexer", "l.mll", "--check", "--strict", "--unused-token", "D"];
    let errors = scratch.rmenhir(&flags).failure();
    let said: Vec<_> = errors.lines().filter(|line| line.starts_with("error")).collect();
    assert_eq!(said, ["error: the lexer never makes the token `C`"]);
}

#[test]
fn names_without_payloads_are_not_taken_for_keywords() {
    let grammar = r#"%repair
%token NAME STR EOF FUNCTION "function" END "end" DO "do" LP "(" RP ")" COMMA ","
%start chunk
%%
chunk: stat* EOF
stat: "function" NAME body | "do" stat* "end" | NAME "(" separated_list(",", exp) ")"
body: "(" ")" stat* "end"
exp: NAME | STR | "function" body"#;
    let lexer = r#"rule token = parse
  | [' ' '\n'] { token(lexbuf) } | "function" { FUNCTION } | "end" { END } | "do" { DO }
  | '(' { LP } | ')' { RP } | ',' { COMMA } | ['a'-'z']+ { NAME } | '$' { STR } | eof { EOF }"#;
    for (input, said) in [
        ("function f()\n  g()\n", "this `function` is still open"),
        ("f()\nend\ng()\n", "help: remove `end`"),
        ("f(a,\ndo end\n", "expected an expression, found `do`"),
    ] {
        let stderr = parse(grammar, lexer, input).stderr;
        assert!(stderr.contains(said), "{stderr}");
    }
}

#[test]
fn the_samples_read_their_examples() {
    // The Pascal programs that are left out need its `scanner.rs`, or a choice of dialect.
    let samples: [(_, _, _, &[&str]); 5] = [
        ("galileo", "examples", "gal", &[]),
        ("miniml", "examples", "ml", &[]),
        ("minijava", "examples", "java", &[]),
        ("minic", "examples", "c", &[]),
        (
            "pascal",
            "programs",
            "pas",
            &["conveniences", "habits", "number_types", "references", "scopes"],
        ),
    ];
    for (sample, programs, extension, left_out) in samples {
        let files = |folder: &str, extension: &str| -> Vec<String> {
            let entries = std::fs::read_dir(root().join("samples").join(sample).join(folder));
            let paths = entries.into_iter().flatten().map(|entry| entry.unwrap().path());
            let paths = paths.filter(|path| path.extension().is_some_and(|it| it == extension));
            let paths =
                paths.filter(|path| !left_out.iter().any(|it| path.file_stem().unwrap() == *it));
            paths.map(|path| path.display().to_string()).collect()
        };
        let (grammar, programs) = (
            [files("src", "mly"), files("src/grammar", "mly")].concat(),
            files(programs, extension),
        );
        let arguments = [
            grammar,
            vec!["--tree".into(), "--lexer".into()],
            files("src", "mll"),
            vec!["--parse".into()],
            programs.clone(),
        ]
        .concat();
        let trees = Scratch::new()
            .rmenhir(&arguments.iter().map(String::as_str).collect::<Vec<_>>())
            .success();
        assert!(
            programs.len() > 1 && programs.iter().all(|path| trees.contains(&format!("{path}:\n")))
        );
    }
}
