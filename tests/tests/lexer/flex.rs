//! Trailing context against flex, on seeded random rules, in every input mode.

use crate::model::Pattern::{self, *};
use crate::model::{Clause, Rule};
use crate::random::{Trial, seed};
use fastrand::Rng;
use rmenhir_tests::Scratch;

const RULES: usize = 150;
const INPUTS: usize = 40;
const ALPHABET: [char; 3] = ['a', 'b', 'A'];

fn in_flex(pattern: &Pattern) -> String {
    match pattern {
        Set { negated: true, members } => format!("[^\\n{}]", String::from_iter(members)),
        Set { members, .. } => format!("[{}]", String::from_iter(members)),
        Sequence(parts) => format!("({})", parts.iter().map(in_flex).collect::<String>()),
        Choice(a, b) => format!("({}|{})", in_flex(a), in_flex(b)),
        Repeat(body, operator) => format!("({}{operator})", in_flex(body)),
        Bind(body, _) => in_flex(body),
        Context(head, tail) => format!("{}/{}", in_flex(head), in_flex(tail)),
        Eof => unreachable!("flex has no `eof` in patterns"),
    }
}

/// The last clause takes any character, since the two tools fail in different ways.
fn random_rule(rng: &mut Rng) -> Rule {
    let clause = |pattern| Clause { pattern, skips: false };
    let clauses = (0..rng.usize(2..5)).map(|_| clause(Pattern::random(rng, &ALPHABET, 3)));
    let mut rule = Rule { shortest: false, clauses: clauses.collect() };
    rule.add_contexts(rng, &ALPHABET, false);
    rule.clauses.push(clause(Set { negated: true, members: Vec::new() }));
    rule
}

/// A scanner with a start condition for each rule, which prints as `drive.rs` does.
fn flex_spec(rules: &[Rule]) -> String {
    let mut text = String::from("%option noyywrap\n");
    text.extend((0..rules.len()).map(|number| format!("%x R{number}\n")));
    text += "%%\n";
    for (number, rule) in rules.iter().enumerate() {
        for (index, clause) in rule.clauses.iter().enumerate() {
            text += &format!("<R{number}>{} return {};\n", in_flex(&clause.pattern), index + 1);
        }
    }
    let count = rules.len();
    text + &format!(
        r#"%%
        int main(void) {{
            static char lines[{INPUTS}][64];
            for (int line = 0; line < {INPUTS}; line++) fgets(lines[line], 64, stdin);
            for (int rule = 1; rule <= {count}; rule++) for (int line = 0; line < {INPUTS}; line++) {{
                YY_BUFFER_STATE buffer = yy_scan_bytes(lines[line], strlen(lines[line]) - 1);
                BEGIN(rule);
                for (int at = 0, clause; (clause = yylex()); at += yyleng) {{
                    printf("%d %d clause%d;", at, at + (int) yyleng, clause - 1);
                    if (yyleng == 0) break;
                }}
                puts("");
                yy_delete_buffer(buffer);
            }}
        }}
        "#
    )
}

/// Leaves out what flex does not have: bindings, and matches at the end of the input.
fn comparable(line: &str, input: &[char]) -> String {
    let results = line.split_terminator(';').map(|result| result.split(' ').take(3).collect());
    let inside = results.filter(|words: &Vec<_>| words[0] != input.len().to_string());
    inside.map(|words| words.join(" ") + ";").collect()
}

#[test]
#[ignore = "needs flex"]
fn trailing_context_agrees_with_flex() {
    let (rng, scratch) = (&mut Rng::with_seed(seed()), Scratch::new());
    let is_safe = |rule: &Rule| {
        let spec = flex_spec(std::slice::from_ref(rule));
        !scratch.run("flex", &["-o", "one.c"], spec).stderr.contains("dangerous")
    };
    let has_context = |rule: &Rule| rule.clauses.iter().any(|it| matches!(it.pattern, Context(..)));
    let rules = std::iter::repeat_with(|| random_rule(rng)).filter(has_context).filter(is_safe);
    let rules: Vec<_> = rules.take(RULES).collect();
    let input = |index| (0..1 + index % 12).map(|_| ALPHABET[rng.usize(..3)]).collect();
    let mut trial = Trial { bytes: false, rules, inputs: (0..INPUTS).map(input).collect() };

    scratch.run("flex", &["-Ca", "-o", "peer.c"], flex_spec(&trial.rules)).success();
    scratch.run("cc", &["-w", "peer.c", "-o", "peer"], "").success();
    let theirs = scratch.run(scratch.path("peer"), &[], trial.input_lines()).success();
    assert_eq!(theirs.lines().count(), RULES * INPUTS);
    for bytes in [false, true] {
        trial.bytes = bytes;
        let ours = trial.run_rlex();
        trial.check(&ours);
        for (number, (ours, theirs)) in ours.lines().zip(theirs.lines()).enumerate() {
            let (rule, input) = (&trial.rules[number / INPUTS], &trial.inputs[number % INPUTS]);
            let clauses: Vec<_> = rule.clauses.iter().map(|it| in_flex(&it.pattern)).collect();
            assert_eq!(comparable(ours, input), theirs, "{clauses:?} on {input:?}");
        }
    }
}
