//! What must hold of every grammar, tried on seeded random ones.

use super::grammar::Terminal;
use super::interpret::{Outcome, Strategy, interpret};
use super::lr::{Construction, StateId};
use super::messages::failure::{Stale, failure};
use super::messages::reach::error_sentences;
use super::sentence::{Sentence, random};
use super::tree::brackets;
use super::{Options, Parser};
use rmenhir_common::diagnostic::Diagnostics;
use rmenhir_common::host::Language;
use rmenhir_common::source::Sources;
use std::collections::BTreeMap;

const TOKENS: [&str; 4] = ["A", "B", "C", "D"];
const RULES: [&str; 4] = ["s", "x", "y", "z"];

/// A small grammar; with `settles`, it also has precedence and `%on_error_reduce`.
fn spec(seed: u64, settles: bool) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut text = "%token A B C D\n%start <()> s\n".to_owned();
    if settles {
        for token in TOKENS {
            let directive = ["%left", "%right", "%nonassoc", "//"][rng.usize(..4)];
            text += &format!("{directive} {token}\n");
        }
        for rule in RULES.iter().filter(|_| rng.usize(..4) == 0) {
            text += &format!("%on_error_reduce {rule}\n");
        }
    }
    text += "%%\n";
    for rule in RULES {
        text += &format!("{rule}:");
        for _ in 0..rng.usize(1..=if rule == "s" { 5 } else { 3 }) {
            text += " |";
            for _ in 0..[0, 1, 1, 1, 2, 2, 3, 3, 3, 4][rng.usize(..10)] {
                let symbols = if rng.usize(..5) < 3 { TOKENS } else { RULES };
                text += &format!(" {}", symbols[rng.usize(..4)]);
            }
            text += " {}";
        }
        text += "\n";
    }
    text
}

/// `None` for a grammar that fails a check.
fn parser(text: &str, construction: Construction) -> Option<Parser> {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let actions = Some(Language::Rust);
    let options = Options { construction, actions, no_stdlib: true, ..Options::default() };
    let file = sources.add("random.mly", text);
    let joined = super::join(&mut sources, &[file], &options, &mut diagnostics).ok()?;
    let (grammar, analysis) = super::grammar(&sources, joined, &options, &mut diagnostics).ok()?;
    Parser::new(grammar, analysis, &options, &mut diagnostics).ok()
}

fn has_conflict(parser: &Parser) -> bool {
    parser.automaton.conflicts().next().is_some()
}

fn has_end_conflict(parser: &Parser) -> bool {
    parser.automaton.states.iter().any(|state| state.end_of_stream_conflict)
}

/// For each state that fails on a sentence of at most `length` tokens, the shortest such length.
fn errors_by_trial(parser: &Parser, length: usize) -> BTreeMap<StateId, usize> {
    let entry = parser.grammar.entries().next().unwrap();
    let (mut prefixes, mut errors) = (vec![Vec::new()], BTreeMap::new());
    for length in 1..=length {
        for prefix in std::mem::take(&mut prefixes) {
            for token in parser.grammar.tokens() {
                let sentence = Sentence { entry, tokens: [&prefix[..], &[token]].concat() };
                match failure(parser, &sentence) {
                    Ok(failure) => _ = errors.entry(failure.state).or_insert(length),
                    Err(Stale::Unfinished) => prefixes.push(sentence.tokens),
                    Err(_) => {}
                }
            }
        }
    }
    errors
}

#[test]
fn merging_states_adds_no_conflict() {
    let (mut clean, mut beyond_lalr) = (0, 0);
    for seed in 0..4000 {
        let text = spec(seed, seed % 4 == 0);
        let Some(canonical) = parser(&text, Construction::Canonical) else { continue };
        if !has_conflict(&canonical) {
            let merged = parser(&text, Construction::Merged).unwrap();
            assert!(!has_conflict(&merged), "{text}");
            assert!(merged.automaton.states.len() <= canonical.automaton.states.len(), "{text}");
            let lalr = parser(&text, Construction::Lalr).unwrap();
            clean += 1;
            beyond_lalr += usize::from(lalr.automaton.states.len() < merged.automaton.states.len());
        }
    }
    assert!(clean > 500 && beyond_lalr > 10, "{clean} {beyond_lalr}");
}

/// The trees of the sentences of up to `length` tokens that `parser` accepts without looking at
/// more, and the sentences after which it waits.
fn language(parser: &Parser, length: usize) -> Vec<(Vec<Terminal>, Option<String>)> {
    let entry = parser.grammar.entries().next().unwrap();
    let (mut pending, mut answers) = (vec![Vec::new()], Vec::new());
    while let Some(tokens) = pending.pop() {
        let sentence = Sentence { entry, tokens };
        match interpret(parser, &sentence, Strategy::Yacc, None) {
            Outcome::Accept(tree) => {
                answers.push((sentence.tokens, Some(brackets(&parser.grammar, &tree))));
            }
            Outcome::Overshoot if sentence.tokens.len() < length => {
                let longer = |token| [&sentence.tokens[..], &[token]].concat();
                pending.extend(parser.grammar.tokens().map(longer));
                answers.push((sentence.tokens, None));
            }
            Outcome::Overshoot | Outcome::Reject => {}
        }
    }
    answers
}

/// Compares the default automaton with the canonical one, and counts where Pager's differs.
fn grammars_that_need_splitting(seeds: std::ops::Range<u64>, length: usize) -> usize {
    let mut mended = 0;
    for seed in seeds {
        let mut text = spec(seed, seed % 8 != 0);
        if seed % 5 != 0 {
            text = text.replace("%start <()> s", "%token END\n%start <()> main") + "main: s END {}";
        }
        let Some(canonical) = parser(&text, Construction::Canonical) else { continue };
        let [merged, pager] =
            [Construction::Merged, Construction::Pager].map(|it| parser(&text, it).unwrap());
        if has_end_conflict(&merged) {
            continue;
        }
        let expected = language(&canonical, length);
        assert!(language(&merged, length) == expected, "{text}");
        assert_eq!(has_conflict(&merged), has_conflict(&canonical), "{text}");
        if merged.automaton.unsplit(&merged.grammar, &merged.analysis).is_some() {
            mended += usize::from(language(&pager, length) != expected);
        } else {
            assert_eq!(merged.automaton.states.len(), pager.automaton.states.len(), "{text}");
        }
    }
    mended
}

#[test]
fn merging_states_changes_no_parse() {
    let mended = grammars_that_need_splitting(0..1500, 6);
    assert!(mended > 10, "{mended}");
}

#[test]
#[ignore = "slow"]
fn merging_states_changes_no_parse_in_many_more_grammars() {
    let mended = grammars_that_need_splitting(1500..20_000, 7);
    assert!(mended > 150, "{mended}");
}

#[test]
fn a_context_that_precedence_cuts_off_makes_no_conflict() {
    let text = "%token A B D END\n%start <()> main\n%left B\n%%\nmain: A z B END {}\n\
        y: B z D {} | D A {}\nz: y {} | B {}";
    assert!(has_conflict(&parser(text, Construction::Pager).unwrap()));
    assert!(!has_conflict(&parser(text, Construction::Merged).unwrap()));
}

#[test]
fn random_sentences_are_accepted_whole() {
    let mut tried = 0;
    for seed in 0..2000 {
        let text = spec(seed, false).replace("%start <()> s", "%token END\n%start <()> main")
            + "main: s END {}";
        let Some(parser) = parser(&text, Construction::Merged) else { continue };
        if has_conflict(&parser) || has_end_conflict(&parser) {
            continue;
        }
        let entry = parser.grammar.entries().next().unwrap();
        for length in [0, 5, 40] {
            let start = parser.grammar.start(entry);
            let tokens = random::sentence(&parser.grammar, start, length, seed).unwrap();
            let outcome = interpret(&parser, &Sentence { entry, tokens }, Strategy::Yacc, None);
            assert!(matches!(outcome, Outcome::Accept(_)), "{text}");
            tried += 1;
        }
    }
    assert!(tried > 500, "{tried}");
}

#[test]
fn listed_errors_are_those_that_trial_finds() {
    const LENGTH: usize = 6;
    let mut states = 0;
    for seed in 0..1200 {
        let text = spec(seed, true);
        let constructions = [Construction::Merged, Construction::Canonical, Construction::Slr];
        let Some(parser) = parser(&text, constructions[seed as usize % 3]) else { continue };
        let listed = error_sentences(&parser).ok().unwrap().into_iter();
        let mut listed: BTreeMap<_, _> = listed
            .map(|sentence| (failure(&parser, &sentence).unwrap().state, sentence.tokens.len()))
            .collect();
        listed.retain(|_, length| *length <= LENGTH);
        assert_eq!(listed, errors_by_trial(&parser, LENGTH), "{text}");
        states += listed.len();
    }
    assert!(states > 2000, "{states}");
}
