//! What `rlex` says about faulty specs.

use rmenhir_tests::{Scratch, assert_golden};

/// Compares the messages about each of `specs` with one golden file.
fn golden(name: &str, flags: &[&str], specs: &[&str]) {
    let scratch = Scratch::new();
    let messages = specs.iter().map(|spec| {
        let outcome = scratch.write("a.mll", spec).rlex(&[flags, &["a.mll"]].concat());
        format!("{}status {}\n\n", outcome.stderr, outcome.status.unwrap())
    });
    assert_golden(&format!("lexer/{name}.txt"), &messages.collect::<String>());
}

#[test]
fn syntax() {
    let specs = [
        "",
        "rule a = prase 'a' { A }",
        "rule a = parse 'a' { A }\nrule b = parse 'b' { B }",
        "rule a = parse\n  | 'ab' { A }",
        "rule a = parse [a-z] { A }",
        "rule a = parse \"\\q\" { A }",
        "rule a = parse ('a' { A }",
        "rule a = parse 'a' { A ",
        "rule a = parse 'a'^(3..3) { A }",
        "%steam\nrule a = parse 'a' { A }",
        "let a = 'a'\n%bytes\nrule a = parse a { A }",
        "rule a(depth) -> u8 = parse 'a' { 1 }",
        "# 40 \"template.in\"\nrule a = parse\n  missing { A }",
    ];
    golden("syntax", &[], &specs);
}

#[test]
fn patterns() {
    let specs = [
        "let digit = ['0'-'9']\nlet list = '(' list ')'\nrule a = parse digt | begin | list { A }",
        "rule a = parse\n  | (_ | eof)* { A }\n  | eof 'a' { B }",
        "rule a = parse _ # \"ab\" { A }",
        "rule a = parse\n  | re\"\\p{Klingon}\" { A }\n  | re\"^a\" { B }\n  | re\"a*?\" { C }",
        "%bytes\nrule a = parse 'é' | re\"\\p{L}\" { A }",
        "rule a = parse 'a' { A }\nand a = parse 'b' { B }",
        "rule self = parse _ as lexbuf { A }",
    ];
    golden("patterns", &[], &specs);
}

#[test]
fn actions() {
    let specs = [
        "rule token -> Token = parse\n  | ' ' { token lexbuf }\n  | _ as c { CHAR c }\n  | eof { raise Eof }",
        "rule token = parse\n  | ' ' { token lexbuf }\n  | eof { EOF }",
        "rule a(n: u8) = parse ' ' { a(lexbuf) }",
        "rule a(s: &str) = parse ' ' { let t = s.repeat(2); a(lexbuf, &t) }",
        "{ open Parser }\nrule a = parse eof { EOF }",
    ];
    golden("actions", &[], &specs);
}

#[test]
fn warnings_and_loops() {
    let specs = [
        "let unused = 'u'\nrule a = parse\n  | ['a'-'z']+ { NAME }\n  | \"if\" { IF }",
        "rule a = shortest\n  | 'a'+ { A }\n  | \"aab\" as s { B(s) }",
        "rule a = parse\n  | \"\" { A }\n  | _ | eof { B }\n  | 'a' # 'a' { C }",
        "rule a = parse\n  | ' '* { a(lexbuf) }\n  | 'a' { A }",
        "rule a = parse\n  | '\\n' | eof { a(lexbuf) }",
        "rule a = parse 'a' { A } | \"\" { b(lexbuf) }\nand b = parse 'b' { B } | \"\" { a(lexbuf) }",
        "rule a = parse 'a' { A } | \"\" { b(lexbuf) }\nand b = parse _ { a(lexbuf) } | eof { B }",
    ];
    golden("warnings", &["--check"], &specs);
}

#[test]
fn advice() {
    let specs = [
        "rule a = parse\n  | \"/*\" _*? \"*/\" { A }\n  | 'a'+? 'b'^(1..3)? ('c'+)? 'd'^2? { B }",
        "rule a(s: &str) = parse ' ' { let t = s.repeat(2); a(lexbuf, t.trim()) }",
        "rule a = parse ' ' { let _lock = lock(); let _size = 1; a(lexbuf) }",
        "rule a = parse ' ' { let _size = lexbuf.lexeme().len(); a(lexbuf) }",
    ];
    golden("advice", &["--check", "--strict"], &specs);
}

#[test]
fn counts_in_braces() {
    let specs = [
        "rule a = parse (['0'-'9']{1,3} as d) { d }",
        "rule a = parse 'a'{2,} { A } | 'b' { B }",
        "rule a = parse 'a'{,4} { A }",
        "rule a = parse 'a'{3} { A }",
        "let a = 'a'{3}\nrule a = parse a { A }",
    ];
    golden("counts", &[], &specs);
}

#[test]
fn trailing_context() {
    let specs = [
        "rule a = parse ('a' / 'b') { A }",
        "rule a = parse 'a' / 'b' / 'c' { A }",
        "let a = 'a' / 'b'\nrule a = parse a { A }",
        "rule a = parse 'a' / { A }",
        "rule a = parse eof / 'b' { A }",
        "rule a = parse \"ab\" { A } | 'a' / 'b' { B }",
        "rule a = parse ' '* / \"end\" { a(lexbuf) }",
    ];
    golden("context", &[], &specs);
}

#[test]
fn headings() {
    let specs = [
        "rule a<T:: Copy> -> u8 = parse _ { 1 }",
        "pub rule a -> u8 = parse _ { 1 }",
        "pub(crate) #[inline] rule a -> u8 = parse _ { 1 }",
        "rule a<T>(x: T) -> u8 = parse _ { b(lexbuf) }\nand b = parse _ { a(lexbuf, 1) }",
    ];
    golden("headings", &[], &specs);
}

#[test]
fn host_code() {
    let specs = [
        "{ const A: &str = \"\n# 1 Title\n\"; }\n(*\n# 50\n*)\nrule a = parse missing { A }",
        "{ open A\n# 20 \"b.ml\"\n}\nrule a = parse missing { A }",
        "rule a = parse\n  | _ { A }\n# 70 \"b.in\"\n  | 'b' { B }",
        "rule a = parse '\\u{7_b}' { ['\\u{0_0_0_0_7_d}','}'] }",
        "rule a = parse 'a' { Tokens.A } | _ { failwith \"no\" }",
        "rule a = parse 'a' { Tokens.A } | _ { Tokens.B }",
        "rule a = parse 'a' { A } | _ { failwith \"no\" }",
        "{ use a::*; } rule a = parse 'a' { A } | _ { failwith \"no\" }",
    ];
    golden("host_code", &[], &specs);
}

#[test]
fn pedantic() {
    let specs = [
        "rule a = parse [^ '\"'] { A } | \"\\\"\\\"\" { B } | eof { C }",
        "rule a = parse _ { A }",
        "rule a = parse _ | eof { A }",
    ];
    golden("pedantic", &["--check", "--pedantic"], &specs);
}

#[test]
fn limits() {
    let doubling: String = (0..80).map(|_| "let a = a a\n").collect();
    let specs = [
        "rule a = parse\n  | ['a'-'z']+ { A }\n  | _* 'a' _^30 { B }\n  | \"while\" { C }",
        "rule a = parse 'a'^99999999999 { A }",
        &format!("let a = 'a'\n{doubling}rule a = parse a {{ A }}"),
        &format!("rule a = parse\n{}'a' {{ A }}", "(\n".repeat(100_000)),
        &format!("let a = 'a'\n{}rule a = parse a {{ A }}", "let a = a+\n".repeat(1_500)),
    ];
    golden("limits", &[], &specs);
}

#[test]
fn a_fault_leaves_the_old_output_whole() {
    let scratch = Scratch::new();
    scratch.write("a.rs", "old").write("a.mll", "let unused = 'u' rule a = parse eof { A }");
    assert!(scratch.rlex(&["--strict", "a.mll"]).failure().contains("never used"));
    assert_eq!(scratch.read("a.rs"), "old");
    assert_eq!(scratch.rlex(&["--rule", "a", "a.mll"]).status, Some(2));
}
