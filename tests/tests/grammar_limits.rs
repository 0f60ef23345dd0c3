//! Each limit of grammars, tried past its bound with 2 GB of address space. The slow ones are for
//! an optimised build: `cargo test --release --test grammar_limits -- --ignored`.
#![cfg(target_os = "linux")]

use rmenhir_tests::{Scratch, tool};

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

fn tokens(prefix: &str, count: usize) -> String {
    each(count, |i| format!(" {prefix}{i}"))
}

fn grammar(more_tokens: &str, rules: &str) -> String {
    format!("%token A B {more_tokens}\n%start <()> s\n%%\n{rules}")
}

/// A grammar whose only sentence has 2 to the power of 24 tokens.
fn doubling() -> String {
    let rules = each(24, |i| format!("r{i}: r{0} r{0} {{}}\n", i + 1));
    grammar("", &format!("s: r0 B {{}} {rules} r24: A {{}}"))
}

#[track_caller]
fn refusal(grammar: &str, flags: &str, input: &str, expected: &str) -> String {
    let script = format!("ulimit -v 2000000; exec \"$0\" g.mly --unused-tokens {flags}");
    let (scratch, tool) = (Scratch::new(), tool("rmenhir"));
    let arguments = ["-c", &script, tool.to_str().unwrap()];
    let outcome = scratch.write("g.mly", grammar).run("sh", &arguments, input);
    let errors = outcome.stderr;
    assert!(outcome.status == Some(1) && errors.contains(expected), "{expected}: {errors:.600}");
    errors
}

#[track_caller]
fn is_refused(grammar: &str, flags: &str, expected: &str) {
    assert!(refusal(grammar, flags, "", expected).contains("--> g.mly:"), "{expected}");
}

#[test]
fn sizes_of_input() {
    let (small, blanks) = (grammar("", "s: A {}"), " ".repeat((64 << 20) + 1));
    refusal(&blanks, "", "", "64 MiB");
    refusal(&small, "--interpret", &blanks, "64 MiB");
    is_refused(&grammar(&tokens("T", 10_001), "s: A {}"), "", "more tokens");
    let parameters = each(200, |i| format!("X{i},"));
    is_refused(&grammar("", &format!("s: A {{}} f({parameters}X): A {{}}")), "", "more parameters");
}

#[test]
fn nesting() {
    let nested = |open: &str, close: &str| format!("{}A{}", open.repeat(5000), close.repeat(5000));
    for symbol in [nested("option(", ")"), nested("endrule(", " {})"), nested("", "?")] {
        is_refused(&grammar("", &format!("s: {symbol} {{}}")), "", "limit of 200");
    }
    let pattern = nested("(", ")").to_lowercase();
    is_refused(&grammar("", &format!("let s := {pattern} = A; {{}}")), "", "limit of 200");

    let growing = each(501, |i| format!("r{i}(X): r{}(w(X)) {{}}\n", i + 1));
    let rules = format!("s: r0(A) {{}} w(X): X {{}} r501(X): X {{}} {growing}");
    is_refused(&grammar("", &rules), "", "limit of 500");
    let inlined = each(1001, |i| format!("%inline r{i}: r{} {{}}\n", i + 1));
    is_refused(&grammar("", &format!("s: r0 {{}} r1001: A {{}} {inlined}")), "", "limit of 1000");
}

#[test]
fn inlined_symbols() {
    let (uses, long) = ("t ".repeat(30), "A ".repeat(1000));
    let rules = format!("s: {uses} B {{}} %inline t: {long} {{}} | B {long} {{}}");
    is_refused(&grammar("", &rules), "", "inlining makes");
}

#[test]
fn random_sentence() {
    is_refused(&doubling(), "--random-sentence s", "limit of 10000000 tokens");
}

#[test]
#[ignore = "slow"]
fn huge_keywords() {
    let rules = format!("s: {} {{ {} }}", "| A ".repeat(2001), "$loc; ".repeat(1000));
    is_refused(&grammar("", &rules), "", "`$` keywords");
}

#[test]
#[ignore = "slow"]
fn huge_expanded_symbols() {
    let forks = each(30, |i| format!("r{i}(X): r{0}(a(X)) r{0}(b(X)) {{}}\n", i + 1));
    let rules = format!("s: r0(A) {{}} a(X): X {{}} b(X): X {{}} r30(X): X {{}} {forks}");
    is_refused(&grammar("", &rules), "", "limit of 2000000 symbols");
}

#[test]
#[ignore = "slow"]
fn huge_states() {
    let steps = each(22, |i| format!("r{i}: A r{0} | B r{0} {{}}\n", i + 1));
    let rules = format!("s: A s | B s | A r0 {{}} {steps} r22: C {{}}");
    is_refused(&grammar("C", &rules), "", "500000 states");
}

#[test]
#[ignore = "slow"]
fn huge_items() {
    let rules = format!("s: {} {{}} x: {} {{}}", "x ".repeat(11_000), "| A ".repeat(20_000));
    is_refused(&grammar("", &rules), "", "items in its closures");
}

#[test]
#[ignore = "slow"]
fn huge_transitions() {
    let rules = format!("s: {} {{}} x: {} {{}}", "x ".repeat(9000), tokens("| T", 3000));
    is_refused(&grammar(&tokens("T", 3000), &rules), "", "transitions");
}

#[test]
#[ignore = "slow"]
fn huge_ladder_of_rules() {
    let rungs = each(3000, |i| format!("r{i}: r{i} T{i} r{0} | r{0} {{}}\n", i + 1));
    let rules = format!("s: r0 B {{}} {rungs} r3000: A {{}}");
    is_refused(&grammar(&tokens("T", 3000), &rules), "", "bytes of lookahead sets");
}

#[test]
#[ignore = "slow"]
fn huge_comparisons() {
    let contexts =
        each(10_000, |n| format!("| T{} x{} T{} ", n / 100, n % 100, (n / 100 + n) % 100));
    let twins = each(100, |i| format!("x{i}: {} {{}}\n", "A ".repeat(500)));
    let rules = format!("s: {contexts} {{}} {twins}");
    is_refused(&grammar(&tokens("T", 100), &rules), "", "comparisons");
}

#[test]
#[ignore = "slow"]
fn huge_tracing() {
    let contexts = each(2400, |i| format!("| T{i} x A "));
    let choices = each(2400, |i| format!("| A T{i} %prec B | A T{i} B "));
    let rules = format!("s: B x B {contexts} {{}} x: {choices} {{}}");
    is_refused(&grammar(&(tokens("T", 2400) + "\n%left B"), &rules), "", "must be split");
}

#[test]
#[ignore = "slow"]
fn huge_preprocessed_text() {
    let rules = format!("s: t t {{}} %inline t: {} {{ /* {:10000} */ }}", "| A ".repeat(100), "x");
    is_refused(&grammar("", &rules), "--only-preprocess", "64 MiB");
}

#[test]
#[ignore = "slow"]
fn huge_listed_sentences() {
    is_refused(&doubling(), "--list-errors", "limit of 10000000 tokens");
}

#[test]
#[ignore = "slow"]
fn huge_listed_text() {
    let levels = tokens("T", 600) + &tokens("\n%left T", 600);
    let rules = format!("s: e B {{}} e: A {} {{}}", each(600, |i| format!("| e T{i} e ")));
    is_refused(&grammar(&levels, &rules), "--list-errors", "limit of 256 MiB");
}
