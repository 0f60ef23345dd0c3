//! Seeded random grammars with `%glr` and `%repair`, against Earley's algorithm.
//!
//! The compiled harness checks that each action runs once and each value is dropped once, that push
//! parsers agree, and that a repair's edits give a sentence with the same value. It prints the
//! verdict on each input, which is compared here.

mod reference;
mod trees;

use fastrand::Rng;
use reference::{Grammar, TOKENS};
use rmenhir_tests::{Scratch, tool};

const SENTENCES: usize = 24;

fn words(tokens: impl IntoIterator<Item = usize>) -> String {
    tokens.into_iter().map(|token| TOKENS[token]).collect::<Vec<_>>().join(" ")
}

/// Inputs for `grammar`, each with the verdict that it must get.
fn cases(grammar: &Grammar, rng: &mut Rng) -> Vec<(String, String)> {
    let case = |index: usize| {
        let tokens = grammar.sentence(rng, index % 2 == 1);
        let verdict = match grammar.first_error(&tokens) {
            Some((at, expected)) => format!("REJECT {at} {}", words(expected)),
            None => match &grammar.trees(&tokens)[..] {
                [tree] => tree.clone(),
                _ => "AMBIGUOUS".into(),
            },
        };
        (words(tokens), verdict)
    };
    (0..SENTENCES).map(case).collect()
}

fn input(cases: &[(String, String)]) -> String {
    cases.iter().map(|(line, _)| format!("{line}\n")).collect()
}

fn interpret(seed: u64, grammars: usize) {
    let (scratch, mut rng, mut verdicts) = (Scratch::new(), Rng::with_seed(seed), String::new());
    for _ in 0..grammars {
        let grammar = Grammar::random(&mut rng);
        let spec = grammar.spec("%glr");
        if scratch.write("g.mly", &spec).rmenhir(&["g.mly", "--check"]).status != Some(0) {
            continue;
        }
        let cases = cases(&grammar, &mut rng);
        let printed =
            scratch.run(tool("rmenhir"), &["g.mly", "--interpret-show-cst"], input(&cases));
        let printed = printed.success().replace("ACCEPT\n", "");
        assert_eq!(printed.lines().count(), cases.len());
        for (actual, (line, expected)) in printed.lines().zip(&cases) {
            let expected = if expected.starts_with("REJECT") { "REJECT" } else { expected };
            assert_eq!(actual, expected, "{line}\n{spec}");
        }
        verdicts += &printed;
    }
    assert!(
        ["AMBIGUOUS", "REJECT", "[r0"].iter().all(|it| verdicts.matches(it).count() > grammars)
    );
}

fn compile(seed: u64, grammars: usize) {
    let (scratch, mut rng) = (Scratch::new(), Rng::with_seed(seed));
    let (mut names, mut expected) = (Vec::new(), Vec::new());
    while names.len() < grammars {
        let (grammar, name) = (Grammar::random(&mut rng), format!("g{}", names.len()));
        // One grammar in three has no conflict.
        let has_forks = names.len() % 3 > 0;
        let (spec, file) =
            (grammar.spec("%glr %repair %push(Clone) %token T %trivia T"), format!("{name}.mly"));
        let backend =
            ["--code", "--code", "--table", "--table", "--code", "--trace"][names.len() % 6];
        let outcome =
            scratch.write(&file, &spec).rmenhir(&[&file, "--external-tokens", "crate", backend]);
        if outcome.status != Some(0)
            || scratch.read(&format!("{name}.rs")).contains("Forking") != has_forks
        {
            continue;
        }
        let cases = cases(&grammar, &mut rng);
        scratch.write(&format!("{name}.txt"), input(&cases));
        expected
            .extend(cases.into_iter().map(|(line, verdict)| (verdict, format!("{line}\n{spec}"))));
        names.push(name);
    }
    let harness = include_str!("../../fixtures/random_ahead/harness.rs");
    scratch.write("main.rs", format!("{harness}\ngrammars!({});\n", names.join(" ")));
    let printed = scratch.compile_and_run("");
    assert_eq!(printed.lines().count(), expected.len());
    for (actual, (expected, context)) in printed.lines().zip(&expected) {
        assert_eq!(actual, expected, "{context}");
    }
}

#[test]
fn the_interpreter_agrees_with_earley() {
    interpret(1, 60);
}

#[test]
fn generated_parsers_agree_with_earley_and_repair_to_sentences() {
    compile(1, 12);
}

#[test]
#[ignore = "slow"]
fn more_grammars() {
    let seed = std::env::var("SEED").map_or(2, |seed| seed.parse().unwrap());
    interpret(seed, 200);
    compile(seed, 36);
}
