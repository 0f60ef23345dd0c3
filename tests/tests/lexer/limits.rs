//! Each limit of lexers gives its message within 2 GB, and large specs below them are quick.

use rmenhir_tests::{Outcome, Scratch, tool};

fn rlex_in_2_gb(spec: &str, flags: &[&str], input: &str) -> Outcome {
    let (scratch, rlex) = (Scratch::new(), tool("rlex"));
    let script = ["-c", "ulimit -v 2000000; exec \"$@\"", "sh", rlex.to_str().unwrap(), "a.mll"];
    scratch.write("a.mll", spec).run("sh", &[&script, flags].concat(), input)
}

#[track_caller]
fn refused(spec: &str, message: &str) {
    let stderr = rlex_in_2_gb(spec, &[], "").failure();
    assert!(stderr.contains(message) && stderr.len() < 5_000, "{stderr:.2000}");
}

fn rule(pattern: &str) -> String {
    format!("rule t -> u8 = parse {pattern} {{ 0 }}")
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

#[test]
fn quick_refusals() {
    refused(&rule(&"(".repeat(100_000)), "nests deeper than");
    refused(&rule(&format!("'a'{}", "+".repeat(100_000))), "nests deeper than");
    refused(&rule("'a'^1000^1000^1000"), "patterns are too large");
    refused(&rule(&format!("re\"{}\"", r"\w".repeat(400_000))), "10000 Unicode classes");
    refused(&rule(&format!("re\"{}\"", "a".repeat(1_000_001))), "1000000 bytes");
    refused(&format!("rule t = parse _ {{ {} }}", "a;".repeat(600_000)), "limit of 1 MiB");
    refused(&format!("rule t = parse _ {{ {}a }}", "!".repeat(100_000)), "10000 tokens");
    let nested = format!("{}{}", "(".repeat(100_000), ")".repeat(100_000));
    refused(&format!("rule t = parse _ {{ {nested} }}"), "10000 tokens");
    refused(&format!("rule t -> {nested} = parse _ {{ }}"), "10000 tokens");
}

#[test]
#[ignore = "slow"]
fn large_patterns() {
    const TOO_LARGE: &str = "patterns are too large";
    refused(&format!("%bytes {}", rule(&format!("re\"(?u){}\"", r"\w".repeat(3_000)))), TOO_LARGE);
    refused(
        &format!("%bytes {}{}", "let _w = re\"(?u)\\w\"\n".repeat(3_000), rule("_")),
        TOO_LARGE,
    );
    refused(
        &format!("let w = re\"\\w\" {}", rule(&format!("w{}", "|w".repeat(500_000)))),
        TOO_LARGE,
    );
    refused(&format!("let w = re\"\\w\" {}", rule(&"(w # 'a')".repeat(400_000))), TOO_LARGE);
    refused(&rule(&format!("\"{}\"", "a".repeat(60 << 20))), TOO_LARGE);
}

#[test]
#[ignore = "slow"]
fn large_files() {
    refused(&rule(&"_ ".repeat(30 << 20)), "3000000 tokens");
    refused(&" ".repeat((64 << 20) + 1), "limit of 64 MiB");
    let input = "a".repeat((64 << 20) + 1);
    assert!(rlex_in_2_gb(&rule("_"), &["--interpret"], &input).failure().contains("64 MiB"));
    let header = format!("{{ {} }}", ";".repeat(60 << 20));
    rlex_in_2_gb(&(header + &rule("_")), &["--check"], "").success();
}

#[test]
#[ignore = "slow"]
fn large_automata() {
    refused(&rule("_* 'a' _^30"), "50000 states");
    refused(&rule("re\"\\w\"^900000"), "50000 states");
    refused(&rule("('a'?)^30000"), "100000000 steps");
    refused(&rule(&each(3_000, |n| format!("('a'* as x{n}) "))), "100000000 steps");
    let classes = each(5_000, |n| format!("[^ '\\u{{{:X}}}'] ", 0x4E00 + n));
    refused(&rule(&classes), "100000000 steps");
}

#[test]
#[ignore = "slow"]
fn a_ladder_of_rules() {
    const RULES: usize = 3_000;
    let step =
        |n| format!("and r{n}(a: u8) = parse 'x' {{ a }} | \"\" {{ r{}(lexbuf, a) }}\n", n + 1);
    let last = format!("and r{RULES}(a: u8) = parse _ {{ r0(lexbuf, a) }}");
    rlex_in_2_gb(&format!("{}\n{}{last}", rule("_"), each(RULES, step)), &[], "").success();
}

#[test]
fn messages_about_a_very_long_line_are_short_and_keep_their_columns() {
    let (head, clause) =
        (format!("(* {} *) rule t -> u8 = parse 'a' {{ 0 }}", "é".repeat(500_000)), " | 'a' { 1 }");
    let outcome = rlex_in_2_gb(&(head.clone() + &clause.repeat(500)), &["--check"], "");
    assert_eq!(outcome.stderr.matches("can never win").count(), 500);
    let column = head.chars().count() + 499 * clause.len() + " | '".len();
    assert!(
        outcome.stderr.contains(&format!("a.mll:1:{column}\n")) && outcome.stderr.len() < 500_000
    );
}
