//! Finds the state in which a sentence fails.

use crate::Parser;
use crate::grammar::{Grammar, ProductionId};
use crate::lr::{Action, Automaton, StateId};
use crate::sentence::{Sentence, words};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::source::{Loc, Sources};

/// How the parser refuses the last token of a sentence.
pub struct Failure {
    pub state: StateId,
    /// The reductions made after the refused token was read, each with its state.
    pub spurious: Vec<(StateId, ProductionId)>,
}

/// Why a sentence does not fail at its last token.
#[derive(Debug)]
pub enum Stale {
    /// The token at this index is refused.
    Early(usize),
    /// The parser accepts after this many tokens.
    Accepted(usize),
    Unfinished,
}

pub fn failure(parser: &Parser, sentence: &Sentence) -> Result<Failure, Stale> {
    failure_in(&parser.grammar, &parser.automaton, sentence)
}

pub(super) fn failure_in(
    grammar: &Grammar,
    automaton: &Automaton,
    sentence: &Sentence,
) -> Result<Failure, Stale> {
    let mut states = vec![automaton.start(sentence.entry)];
    let (mut shifted, mut spurious) = (0, Vec::new());
    loop {
        let state = states[states.len() - 1];
        let default = automaton.states[state].default_reduction;
        let action = match default {
            Some(production) => Some(Action::Reduce(production)),
            None => {
                automaton.action(state, *sentence.tokens.get(shifted).ok_or(Stale::Unfinished)?)
            }
        };
        match action {
            Some(Action::Shift(target)) => {
                states.push(target);
                shifted += 1;
                spurious.clear();
            }
            Some(Action::Reduce(production)) if grammar.is_entry(production) => {
                return Err(Stale::Accepted(shifted));
            }
            Some(Action::Reduce(production)) => {
                if default.is_none() || !spurious.is_empty() {
                    spurious.push((state, production));
                }
                automaton.reduce(grammar, &mut states, production);
            }
            None if shifted + 1 == sentence.tokens.len() => return Ok(Failure { state, spurious }),
            None => return Err(Stale::Early(shifted)),
        }
    }
}

impl Stale {
    /// The error for `sentence`, which was read from `line`.
    pub fn explain(self, sentence: &Sentence, sources: &Sources, line: Loc) -> Diagnostic {
        let token = |index: usize| {
            let text = sources.text(line);
            let words: Vec<_> = words(text).collect();
            words.iter().nth_back(sentence.tokens.len() - 1 - index).map_or(line, |word| {
                let at = word.as_ptr() as usize - text.as_ptr() as usize;
                line.part(at..at + word.len())
            })
        };
        match self {
            Stale::Early(index) => Diagnostic::error("this sentence fails before its last token")
                .at(token(index), "the parser refuses this token")
                .help("end the sentence there, or mend it to follow the grammar"),
            Stale::Accepted(length) => {
                let error = Diagnostic::error("this sentence causes no syntax error");
                match length.checked_sub(1) {
                    Some(last) => error.at(token(last), "the parser accepts after this token"),
                    None => error.at(line, "the parser accepts at once"),
                }
                .help("end the sentence with a token that the parser refuses")
            }
            Stale::Unfinished => Diagnostic::error("this sentence causes no syntax error")
                .at(line, "the parser takes all of it and waits for more")
                .help("end the sentence with a token that the parser refuses"),
        }
    }
}
