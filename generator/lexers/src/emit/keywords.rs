//! Takes keywords out of an automaton and into a perfect hash table.
//!
//! Left in, they cost a branch per letter, and a copy of the identifier's loop per prefix. Yet if
//! each word of a clause is also matched by some other clause, its *host*, then the clause never
//! changes the length of a match. So it can go, provided that a host's lexeme is looked up, and
//! that the earlier of the two clauses wins.

use crate::automaton::{Budget, Dfa};
use crate::pattern::{ClauseId, Kind, Pattern, Rule, Unit};
use rmenhir_common::collections::{Idx, IndexSet, IndexVec, IteratorExt};
use rmenhir_runtime::__private::lexer::{MAX_KEYWORD, keyword_hash, keyword_slot};

/// Fewer words than this are quicker to tell apart by branches.
const MIN_WORDS: usize = 4;
/// A clause with more words than this stays in the automaton.
const MAX_WORDS_OF_CLAUSE: usize = 1_000;
/// The words that still collide in a table of this size stay too.
const MAX_SLOTS: usize = 1 << 16;

/// ASCII text, with upper case in `folds` wherever a letter may have either case.
#[derive(Clone, Default)]
pub(super) struct Word {
    pub text: Vec<u8>,
    pub folds: Vec<u8>,
}

pub(super) struct Keywords {
    /// The automaton of the other clauses.
    pub dfa: Dfa,
    pub hosts: Vec<ClauseId>,
    pub words: Vec<(Word, ClauseId)>,
    pub multiplier: u64,
    pub slots: usize,
}

type Candidates = IndexVec<ClauseId, Vec<Word>>;

pub(super) fn extract(rule: &Rule, unit: Unit) -> Option<Keywords> {
    // Short operators and escapes branch no more than a look-up would.
    let is_wordy = |word: &Word| {
        matches!(word.text[..], [_, _, _, ..])
            || matches!(word.text[..], [first, _] if first.is_ascii_alphabetic())
    };
    let candidates = rule.clauses.iter().map(|clause| {
        let words =
            words(&clause.pattern).filter(|words| clause.tags == 0 && words.iter().all(is_wordy));
        words.unwrap_or_default()
    });
    let mut candidates: Candidates = candidates.collect();
    let mut budget = Budget::new();
    let mut others = |candidates: &Candidates| {
        let enough = !rule.shortest && candidates.iter().map(Vec::len).sum::<usize>() >= MIN_WORDS;
        enough.then(|| {
            Dfa::build(rule, unit, &|clause| candidates[clause].is_empty(), &mut budget).ok()
        })?
    };

    let mut dfa = others(&candidates)?;
    let mut changed = keep(&mut candidates, &mut |word| hosts(rule, &dfa, word).is_some());
    let mut hashes = IndexSet::default();
    changed |= keep(&mut candidates, &mut |word| hashes.insert(keyword_hash(&word.text)));
    let (multiplier, slots) = perfect_hash(&hashes.into_iter().collect::<Vec<_>>());
    let mut taken = IndexSet::default();
    changed |= keep(&mut candidates, &mut |word| {
        taken.insert(keyword_slot(keyword_hash(&word.text), multiplier, slots))
    });
    if changed {
        dfa = others(&candidates)?;
    }
    let each = candidates
        .enumerate()
        .flat_map(|(id, words)| words.iter().map(move |word| (word.clone(), id)));
    let words: Vec<_> = each.collect();
    let hosts =
        words.iter().map(|(word, _)| hosts(rule, &dfa, word)).collect::<Option<Vec<_>>>()?;
    Some(Keywords { hosts: hosts.concat().into_iter().distinct(), dfa, words, multiplier, slots })
}

/// Gives up the clauses with a word that fails `test`, and says whether there were any.
fn keep(candidates: &mut Candidates, test: &mut dyn FnMut(&Word) -> bool) -> bool {
    let failures = candidates.iter_mut().filter(|words| !words.iter().all(&mut *test));
    failures.map(Vec::clear).count() > 0
}

/// All that `pattern` matches, if that is a few short words.
fn words(pattern: &Pattern) -> Option<Vec<Word>> {
    let all = match &pattern.kind {
        Kind::Set(set) => match *set.ranges() {
            [(only, last)] if only == last && only < 0x80 => vec![letter(only, only)],
            [(upper @ 0x41..=0x5A, a), (lower, b)]
                if (a, lower, b) == (upper, upper + 0x20, lower) =>
            {
                vec![letter(lower, upper)]
            }
            _ => return None,
        },
        Kind::Sequence(parts) => {
            let mut all = vec![Word::default()];
            for part in parts {
                let tails =
                    words(part).filter(|tails| all.len() * tails.len() <= MAX_WORDS_OF_CLAUSE)?;
                all = all
                    .iter()
                    .flat_map(|head| tails.iter().map(|tail| join(head, tail)))
                    .collect::<Option<_>>()?;
            }
            all
        }
        Kind::Choice(parts) => parts.iter().map(words).collect::<Option<Vec<_>>>()?.concat(),
        Kind::Repeat { body, min: 0, max: Some(1) } => {
            [vec![Word::default()], words(body)?].concat()
        }
        Kind::Bind(body, _) => words(body)?,
        Kind::Repeat { .. } | Kind::Eof(_) | Kind::Split => return None,
    };
    (all.len() <= MAX_WORDS_OF_CLAUSE).then_some(all)
}

fn letter(text: u32, fold: u32) -> Word {
    Word { text: vec![text as u8], folds: vec![fold as u8] }
}

fn join(head: &Word, tail: &Word) -> Option<Word> {
    (head.text.len() + tail.text.len() <= MAX_KEYWORD).then(|| Word {
        text: [&head.text[..], &tail.text].concat(),
        folds: [&head.folds[..], &tail.folds].concat(),
    })
}

/// The clauses that match the spellings of `word`, if every spelling has one. A clause with `eof`
/// will not do, since its match may be longer than its lexeme.
fn hosts(rule: &Rule, dfa: &Dfa, word: &Word) -> Option<Vec<ClauseId>> {
    let mut states = vec![dfa.start()];
    for (&one, &other) in word.text.iter().zip(&word.folds) {
        let classes = [one, other].map(|byte| dfa.alphabet.class_of(byte.into()));
        let edges =
            states.iter().flat_map(|&state| classes.map(|class| dfa.states[state].edge(class)));
        states = edges
            .map(|edge| Some(edge?.target))
            .collect::<Option<Vec<_>>>()?
            .into_iter()
            .distinct();
    }
    let host =
        |state| dfa.states[state].clause().filter(|&host| rule.clauses[host].pattern.eof.is_none());
    states.into_iter().map(host).collect()
}

/// A multiplier and a number of slots with which `hashes` do not collide, if there is one to find.
fn perfect_hash(hashes: &[u64]) -> (u64, usize) {
    const ATTEMPTS: usize = 200;
    // An attempt succeeds with probability e^(-n² / 2·slots).
    let mut slots = (hashes.len().pow(2) / 12).next_power_of_two().clamp(16, MAX_SLOTS);
    let mut multiplier = 0x9E37_79B9_7F4A_7C15_u64;
    loop {
        let mut last_taken = vec![0; slots];
        for attempt in 1..=ATTEMPTS {
            multiplier = multiplier.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(2);
            let mut taken = hashes.iter().map(|&hash| keyword_slot(hash, multiplier, slots));
            if taken.all(|slot| std::mem::replace(&mut last_taken[slot], attempt) != attempt) {
                return (multiplier, slots);
            }
        }
        if slots == MAX_SLOTS {
            return (multiplier, slots);
        }
        slots *= 2;
    }
}

impl Keywords {
    /// The rows of the runtime's table.
    pub fn rows(&self) -> impl Iterator<Item = String> {
        self.words.iter().map(|(word, clause)| {
            let (text, folds) = (word.text.escape_ascii(), word.folds.escape_ascii());
            format!("(b\"{text}\", b\"{folds}\", {})", clause.index() + 1)
        })
    }
}
