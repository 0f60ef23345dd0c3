//! What is said of the choices that `%glr` leaves to run time.

use rmenhir::Build;
use rmenhir_tests::{Scratch, assert_golden, root};

/// A declaration or a product, with these words after each.
fn statements(declaration: &str, product: &str) -> String {
    format!(
        "%glr\n%token NAME \"x\" STAR \"*\" EOF \"\"\n%start <()> main\n%%\nmain: statement EOF {{}}\n\
         statement:\n  | NAME \"*\" NAME {declaration} {{}}\n  | product {product} {{}}\n\
         product: factor {{}} | product \"*\" factor {{}}\nfactor: NAME {{}}\n"
    )
}

fn arrows() -> String {
    let path = root().join("tests/golden/conflicts/arrow.mly");
    format!("%glr\n{}", std::fs::read_to_string(path).unwrap())
}

fn folder(text: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("grammar.mly", text);
    scratch
}

fn log(text: &str, flags: &[&str]) -> String {
    let outcome = folder(text).rmenhir(&[&["grammar.mly", "--check"], flags].concat());
    assert_eq!(outcome.status, Some(0), "{text}\n{}", outcome.stderr);
    outcome.stderr
}

#[test]
fn a_sound_choice_is_silent_but_listed() {
    for (name, text) in [("arrow", arrows()), ("dprec", statements("%dprec 2", "%dprec 1"))] {
        assert_eq!(log(&text, &["--strict"]), "");
        assert_eq!(log(&text, &["--strict", "--fix"]), "");
        let listed = log(&text, &["--strict", "--explain", "--explain-budget=5000"]);
        assert_golden(&format!("conflicts/glr_{name}.full"), &listed);
        let again = folder(&text).rmenhir(&["grammar.mly", "--only-preprocess"]).success();
        assert_eq!(log(&again, &["--strict"]), "");
    }
}

#[test]
fn an_ambiguity_that_nothing_settles_is_a_conflict() {
    assert_golden("conflicts/glr_unranked.short", &log(&statements("", ""), &[]));
    let sums = "%glr %token N P T EOF %start <()> s %% s: e EOF {}
                e: N {} | e P e %dprec 2 {} | e T e %dprec 1 {}";
    let third = statements("%dprec 2", "%dprec 1").replace(
        "product: factor",
        "  | twin %dprec 1 {}\ntwin: one STAR NAME STAR NAME {} one: NAME {}\nproduct: factor",
    );
    for text in [statements("%dprec 1", ""), statements("%dprec 1", "%dprec 1"), sums.into(), third]
    {
        let scratch = folder(&text);
        assert!(scratch.rmenhir(&["grammar.mly"]).stderr.contains("is ambiguous"), "{text}");
        assert!(scratch.path("grammar.rs").exists());
        scratch.rmenhir(&["grammar.mly", "--strict"]).failure();
        scratch.rmenhir(&["grammar.mly", "--strict", "--explain"]).failure();
    }
    assert_eq!(log(&format!("%expect 1\n{}", statements("", "")), &["--strict"]), "");
}

#[test]
fn build_refuses_only_an_ambiguity_that_nothing_allows_for() {
    let builds = |text: &str| {
        let scratch = folder(text);
        Build::new()
            .grammar(scratch.path("grammar.mly"))
            .out_dir(scratch.path("out"))
            .try_run()
            .is_ok()
    };
    assert!(builds(&arrows()) && builds(&statements("%dprec 2", "%dprec 1")));
    assert!(!builds(&statements("", "")));
    assert!(builds(&format!("%expect 1\n{}", statements("", ""))));
}

#[test]
fn a_conflict_that_is_not_followed_is_reported() {
    let text = "%glr %token A B EOF %start <()> s %% s: a error A EOF {} | b error B EOF {}
                a: A {} b: A {}";
    assert!(log(text, &[]).contains("reduce/reduce conflict on `error`"));
}

#[test]
fn glr_is_offered_where_it_is_missing() {
    let ranked = statements("%dprec 2", "%dprec 1").replace("%glr", "");
    assert!(log(&ranked, &[]).contains("`%dprec` has no effect without `%glr`"));
    let hidden = "%token A B C EOF %start <()> s %% s: e EOF {} e: C {} | A? e B {}";
    assert!(folder(hidden).rmenhir(&["grammar.mly"]).failure().contains("declare `%glr`"));
}

#[test]
fn the_resolved_automaton_keeps_every_choice() {
    let scratch = folder(&statements("%dprec 2", "%dprec 1"));
    scratch.rmenhir(&["grammar.mly", "--check", "--dump-resolved"]).success();
    let fork =
        "-- On STAR\n--   reduce production factor -> NAME\n** Decided while parsing on STAR";
    assert!(scratch.read("grammar.automaton.resolved").contains(fork));
}
