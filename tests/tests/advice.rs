//! Advice fails no run and can be silenced, shown by that on a start rule which leaves input unread.

use rmenhir::Build;
use rmenhir_tests::{Scratch, assert_golden, root};

const OPEN_ENDED: &str = "%token A L R\n%start <()> s\n%%\ns: A {} | L s R {}\n";

#[test]
fn the_command_advises_even_when_strict() {
    let scratch = Scratch::new();
    scratch.write("g.mly", OPEN_ENDED);
    let said = |flags: &[&str]| {
        let outcome = scratch.rmenhir(&[&["g.mly", "--strict"], flags].concat());
        (outcome.status, outcome.stderr)
    };
    let (status, advice) = said(&[]);
    assert_eq!(status, Some(0));
    assert_golden("grammar/trailing_input.stderr", &advice);
    assert!(said(&["--message-format", "json"]).1.contains(r#""advice":"trailing-input""#));
    assert_eq!(said(&["--allow", "trailing-input"]), (Some(0), String::new()));
    assert_eq!(said(&["--allow", "trailing"]).0, Some(2));
}

#[test]
fn a_build_keeps_advice_apart_from_warnings() {
    let scratch = Scratch::new();
    scratch.write("g.mly", OPEN_ENDED);
    let build = Build::new().grammar(scratch.path("g.mly")).out_dir(scratch.path("")).strict();
    let report = build.clone().try_run().unwrap();
    assert_eq!((report.messages().len(), report.advice().len()), (0, 1));
    assert!(build.clone().allow("trailing-input").try_run().unwrap().advice().is_empty());
    let errors = build.allow("trailing_input").try_run().unwrap_err().to_string();
    assert!(errors.contains("did you mean `trailing-input`"), "{errors}");
}

#[test]
fn the_end_of_the_input_is_known_by_its_name_or_its_use() {
    let cases = [
        ("A EOF", "s: A* EOF {}", false),
        ("A T_EOF", "s: t {} t: A t | T_EOF {}", false),
        ("A STOP", "s: A* STOP {}", false),
        ("A EOL EOF", "s: A EOL | EOF {}", false),
        ("A B EOF", "s: A EOF | B {}", true),
        ("A SEMI", "s: A+ SEMI {}", true),
        ("A B \"]\"", "s: A B {}", true),
        ("A %token <u8> N", "s: A N {}", true),
    ];
    let scratch = Scratch::new();
    for (tokens, rules, is_advised) in cases {
        scratch.write("g.mly", format!("%token {tokens}\n%start <()> s\n%%\n{rules}"));
        let outcome = scratch.rmenhir(&["g.mly", "--check", "--strict"]);
        assert_eq!(
            (outcome.status, outcome.stderr.contains("advice")),
            (Some(0), is_advised),
            "{rules}"
        );
    }
}

#[test]
fn a_macro_advises_past_any_lint() {
    let (scratch, macros, runtime) =
        (Scratch::new(), root().join("macros"), root().join("runtime"));
    let tables = format!(
        "[dependencies]\nrmenhir-macros.path = {macros:?}\nrmenhir-runtime.path = {runtime:?}"
    );
    let library = format!(
        "#![deny(warnings)]\n#![forbid(deprecated)]\n\
        pub mod a {{ rmenhir_macros::grammar! {{ #![strict] {OPEN_ENDED} }} }}\n\
        pub mod b {{ rmenhir_macros::grammar!(\"g.mly\"); }}\n\
        pub mod c {{ rmenhir_macros::grammar!(\"g.mly\", allow(\"trailing-input\")); }}"
    );
    scratch.package("advised", "2024", &tables).write("g.mly", OPEN_ENDED);
    let outcome = scratch.write("src/lib.rs", library).cargo(&["build"]);
    assert_eq!(outcome.stderr.matches("advice: the start rule").count(), 2, "{outcome:?}");
    outcome.success();
}

#[test]
fn an_error_rule_after_a_standard_list_is_advised_against() {
    let scratch = Scratch::new();
    let said = |rules: &str| {
        scratch
            .write("g.mly", format!("%token A B EOF\n%start <()> s\n%%\n{rules}\ni: A B {{}}\n"));
        scratch.rmenhir(&["g.mly", "--strict"]).stderr
    };
    assert_golden("grammar/error_after_list.stderr", &said("s: i* EOF {} | i* error EOF {}"));
    assert_eq!(said("s: l EOF {} | l error EOF {} l: {} | l i {}"), "");
}
