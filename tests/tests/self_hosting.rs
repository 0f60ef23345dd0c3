//! The readers of specs are generated from specs of our own.
#![cfg(unix)]

use rmenhir_tests::{Scratch, root, tool};

const READERS: [&str; 2] = ["lexers/src/syntax", "grammars/src/read"];

fn checked_in(path: &str) -> String {
    std::fs::read_to_string(root().join("generator").join(path)).unwrap()
}

fn with_specs() -> Scratch {
    let scratch = Scratch::new();
    for reader in READERS {
        for name in ["lexer.mll", "parser.mly", "parser.messages"] {
            let path = format!("{reader}/{name}");
            scratch.write(&path, checked_in(&path));
        }
        std::fs::create_dir(scratch.path(reader).join("generated")).unwrap();
    }
    scratch
}

/// The commands run the checked-in readers, so if they write the same again, that is a fixed point.
#[test]
fn the_checked_in_readers_are_a_fixed_point() {
    let scratch = with_specs();
    let paths = [root().join("generator/refresh"), tool("rlex"), tool("rmenhir")];
    let [refresh, rlex, rmenhir] = paths.each_ref().map(|path| path.to_str().unwrap());
    scratch.run("sh", &[refresh, "--with", rlex, rmenhir], "").success();
    for reader in READERS {
        for name in ["lexer.rs", "parser.rs"] {
            let path = format!("{reader}/generated/{name}");
            let text = scratch.read(&path);
            assert!(text.starts_with(concat!("// @", "generated")));
            assert!(
                text == checked_in(&path),
                "generator/{path} is stale. Run this, and commit what it changes:\n\n    generator/refresh\n"
            );
        }
    }
}

#[test]
fn every_syntax_error_of_a_spec_has_its_own_words() {
    let scratch = with_specs();
    for reader in READERS {
        let (grammar, ours) = (format!("{reader}/parser.mly"), format!("{reader}/parser.messages"));
        let run = |flags: &[&str]| {
            scratch.rmenhir(&[&[&grammar, "--lalr", "--unused-tokens"], flags].concat()).success()
        };
        run(&["--list-errors", "-o", "all.messages"]);
        run(&["--compare-errors", "all.messages", "--compare-errors", &ours]);
    }
}

/// The first line and the line number of each error.
fn errors(stderr: &str) -> Vec<(&str, usize)> {
    let lines: Vec<&str> = stderr.lines().collect();
    let located = lines.windows(2).filter_map(|pair| {
        Some((pair[0].strip_prefix("error: ")?, pair[1].split(':').nth(1)?.parse().ok()?))
    });
    located.collect()
}

#[test]
fn reading_a_grammar_goes_on_after_each_mistake() {
    let grammar =
        "%token A b C D E\n%type a\n%%\na: A\nb: list(A {}\nlet c := A {}\ne := A\nd: A {} %prec\n";
    let stderr = Scratch::new().write("g.mly", grammar).rmenhir(&["g.mly"]).failure();
    let expected = [
        ("expected the name of a token, starting with a capital, found `b`", 1),
        ("expected `<…>`, found `a`", 2),
        ("expected a symbol, `|` or an action, found `b`", 5),
        ("expected `,` or `)`, found `let`", 6),
        ("expected `;`, found an action", 6),
        ("expected `:`, found `:=`", 7),
        ("expected a symbol, found the end of the file", 8),
    ];
    assert_eq!(errors(&stderr), expected);
}

#[test]
fn reading_a_lexer_goes_on_after_each_mistake() {
    let lexer =
        "let a = ('a'\nlet b = _\nrule t = pars _ {}\nand u = parse _^(2..2) {} | 'ab' {}\n";
    let stderr = Scratch::new().write("l.mll", lexer).rlex(&["l.mll"]).failure();
    let expected = [
        ("expected `)`, found `let`", 2),
        ("expected `parse` or `shortest`, found `pars`", 3),
        ("this range is empty", 4),
        ("single quotes hold exactly one character", 4),
    ];
    assert_eq!(errors(&stderr), expected);
}

#[test]
fn nesting_is_read_up_to_its_limit_and_refused_past_it() {
    let scratch = Scratch::new();
    let is_too_deep = |outcome: rmenhir_tests::Outcome| {
        assert!(matches!(outcome.status, Some(0 | 1)), "{outcome:?}");
        outcome.stderr.contains("deeper than the limit")
    };
    for (open, close) in [("option(", ")"), ("", "?")] {
        for depth in [200, 201, 100_000] {
            let symbol = format!("{}A{}", open.repeat(depth), close.repeat(depth));
            scratch.write("g.mly", format!("%token A\n%%\ns: {symbol} {{}}"));
            assert_eq!(is_too_deep(scratch.rmenhir(&["g.mly", "--check"])), depth > 200);
        }
    }
    for (open, close) in [("(", ")"), ("", "?"), ("", " as x"), ("", " # 'b'")] {
        for depth in [990, 1_001, 100_000] {
            let pattern = format!("{}'a'{}", open.repeat(depth), close.repeat(depth));
            scratch.write("l.mll", format!("rule t -> () = parse {pattern} {{}}"));
            assert_eq!(is_too_deep(scratch.rlex(&["l.mll", "--check"])), depth > 1_000);
        }
    }
}
