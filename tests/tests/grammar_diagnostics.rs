//! What `rmenhir` says of faulty grammars.

use rmenhir_tests::{Scratch, assert_golden};

const TOKENS: &str = "%token A B\n%start <()> s\n";

/// Checks each grammar, and compares what is said of them all with one golden file. A grammar
/// without `%token` gets [`TOKENS`], and one without `%%` is only rules.
fn check_all(golden: &str, status: i32, flags: &[&str], grammars: &[&str]) {
    let (scratch, mut said) = (Scratch::new(), String::new());
    for grammar in grammars {
        let tokens = if grammar.contains("%token") { "" } else { TOKENS };
        let separator = if grammar.contains("%%") { "" } else { "%%\n" };
        scratch.write("g.mly", format!("{tokens}{separator}{grammar}\n"));
        let outcome = scratch.rmenhir(&[&["g.mly", "--check"], flags].concat());
        assert!(
            outcome.status == Some(status) && !outcome.stderr.is_empty(),
            "{grammar}\n{outcome:?}"
        );
        said += &outcome.stderr;
    }
    assert_golden(&format!("grammar/{golden}.stderr"), &said);
}

#[test]
fn declarations() {
    let grammars = [
        "%token A \"a\" A\n%token B \"a\"\n%start <()> s\n%%\ns: A {}",
        "%left A \"b\"\n%right A\n%%\ns: A B {}",
        "%expect 1\n%expect 2\n%%\ns: A B {}",
        "%token A\n%%\ns: A {}",
        "%token A\n%start s\n%%\ns: A {}",
        "%start <()> f g error mian\n%%\ns: A B {}\nf(X): X {}\n%inline g: A {}\nmain: A {}",
        "%type <u8> A\n%on_error_reduce B list(A {})\n%%\ns: A B {}",
        "%type <u8> s\n%on_error_reduce s s\n%%\ns: A B {}",
        "// no %token\n%start <()> s\n%%\ns: error {}",
    ];
    check_all("declarations", 1, &[], &grammars);
}

#[test]
fn names() {
    let grammars = [
        "%left LOW\n%%\ns: exrp SEMI \"+\" LOW %prec LWO {} | A %prec HIGH {}\nexpr: A B {}",
        "%left low\n%%\ns: A B {}\ns: B {}\nA: B {}\nlow: B {}",
        "s: f(A, B) {}\nf(X, X): X {}",
        "s: A %prec A {} %prec B",
        "s: t {}\n%public t: A {}\n%public %inline t: B {}\n%public list: A {}",
    ];
    check_all("names", 1, &[], &grammars);
}

#[test]
fn a_private_rule_of_another_file() {
    let scratch = Scratch::new();
    scratch.write("a.mly", format!("{TOKENS}%%\ns: t {{}}\n")).write("b.mly", "%%\nt: A B {}\n");
    let errors = scratch.rmenhir(&["a.mly", "b.mly", "--check"]).failure();
    assert_golden("grammar/private.stderr", &errors);
}

#[test]
fn actions() {
    let grammars = [
        "s: x = A x = B {} | x = A | B {} | _2 = A B {}",
        "s: left = A B { $1; $3; $startpos(lfet); $stratpos; $sloc(left) }",
        "let s := (x, y) = A; B; { $2; $loc(x) }",
        "let s := ~ = t; t = B; <>\nlet t := A",
    ];
    check_all("actions", 1, &[], &grammars);
    check_all("dollars", 1, &["--no-dollars"], &["s: A B { $1 }"]);
}

#[test]
fn parameters_and_inlining() {
    let grammars = [
        "s: list {} | A(B) {} | pair(A) {} | f(list(A)) {}\nf(F): F(A) {}",
        "s: A B {}\nf(F): F(F) {}",
        "s: f(A) {}\nf(X): X {} | B f(option(X)) {}",
        "s: f(s) {}\nf(X): A B %prec X {}",
        "s: t {}\n%inline t: A u {}\n%inline u: B t {}",
        "s: t {}\n%inline t [@doc]: A B {}",
        "s: ioption(A) [@doc] B {}",
        "s: t B {}\n%inline t: A %prec B {}",
        "s: t %prec A {}\n%inline t: A %prec B {}",
    ];
    check_all("parameters", 1, &[], &grammars);
}

#[test]
fn languages() {
    let grammars = [
        "s: s {} | A B {}",
        "s: list(A?) B {}",
        "s: A? s B {} | B {}",
        "s: A s B {}",
        "%token A\n%start <()> s\n%%\ns: {}",
    ];
    check_all("languages", 1, &[], &grammars);
}

#[test]
fn warnings() {
    let grammars = [
        "s: A {}\nforgotten: A {}",
        "s: A {} | B t {}\nt: A t {}",
        "%left A B\n%%\ns: A B %prec A {}",
        "%left A\n%left B\n%%\ns: t B {} | A B B {}\nt: A {}",
        "%on_error_reduce t list(B)\n%attribute t [@doc]\n%%\ns: t B {}\n%inline t: A {}",
        "let s := ~ = A; B; {}",
    ];
    check_all("warnings", 0, &[], &grammars);
    check_all(
        "aliases",
        0,
        &["--require-aliases"],
        &["%token A \"a\" B\n%start <()> s\n%%\ns: A B {}"],
    );
}

#[test]
fn a_grammar_for_menhir_gets_its_verdicts() {
    let scratch = Scratch::new();
    let run = |rules: &str, sentences: &str| {
        scratch.write("g.mly", format!("%token A B\n%start <unit> s\n%%\n{rules}"));
        scratch.run(rmenhir_tests::tool("rmenhir"), &["g.mly", "--interpret"], sentences)
    };
    let leading_bar = run("s: endrule(| A {}) B {}", "B\n");
    assert!(leading_bar.stderr.contains("an empty production comes before this `|`"));
    assert_eq!(leading_bar.success(), "ACCEPT\n");
    assert_eq!(run("s: A B { f $loc(Some 1) }", "A B\n").success(), "ACCEPT\n");
    for (rules, reason) in [
        ("s: ioption(A) ioption(A) {} | B {}", "copies of one production"),
        ("s: A? B {} | t B {}\nt: {}", "written in different files"),
    ] {
        assert!(run(rules, "").failure().contains(reason), "{rules}");
    }
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let clean = "/* café */\n%token A B\n%start <u8> s\n%%\ns:\n  A\t{ 1 }\nforgotten: B {}\n";
    let utf16 = |unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{FEFF}{clean}").encode_utf16().flat_map(unit).collect()
    };
    let scratch = Scratch::new();
    let result = |bytes: &[u8]| {
        let outcome = scratch.write("g.mly", bytes).rmenhir(&["g.mly", "-o", "-"]);
        (outcome.stderr.clone(), outcome.success())
    };
    let expected = result(clean.as_bytes());
    assert!(expected.0.contains("g.mly:7:1") && expected.1.contains("g.mly:6"));
    let saved: [Vec<u8>; 6] = [
        clean.replace('\n', "\r\n").into(),
        format!("\u{FEFF}{clean}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        clean.chars().map(|c| c as u8).collect(),
        clean.trim_end().into(),
    ];
    saved.iter().for_each(|bytes| assert_eq!(result(bytes), expected));
}
