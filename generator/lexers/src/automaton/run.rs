//! Runs an automaton directly, for `--interpret` and for the examples in warnings.

use super::{Class, Dfa, Register, Value};
use crate::pattern::{ClauseId, Place, Rule, Unit};
use rmenhir_common::collections::IndexMap;

pub struct Match {
    pub clause: ClauseId,
    /// With any trailing context.
    pub length: usize,
    /// Whether the match includes `eof`.
    pub at_eof: bool,
    /// Offsets into the match; `None` for the tags that it did not pass.
    tags: Vec<Option<usize>>,
}

impl Match {
    pub fn offset(&self, place: Place) -> Option<usize> {
        match place {
            Place::AfterStart(distance) => Some(distance),
            Place::BeforeEnd(distance) => Some(self.length - distance),
            Place::Tag(tag) => self.tags[tag],
        }
    }

    /// How much of the input this match of `rule` takes.
    pub fn lexeme_length(&self, rule: &Rule) -> usize {
        rule.clauses[self.clause].split.and_then(|place| self.offset(place)).unwrap_or(self.length)
    }
}

impl Unit {
    /// The first symbol of `input` and its width; `None` at the end or for malformed UTF-8.
    pub fn first_symbol(self, input: &[u8]) -> Option<(u32, usize)> {
        let symbol = match self {
            Unit::Byte => u32::from(*input.first()?),
            Unit::Char => {
                input[..input.len().min(4)].utf8_chunks().next()?.valid().chars().next()?.into()
            }
        };
        Some((symbol, self.width(symbol)))
    }
}

impl Dfa {
    /// The match at the start of `input`.
    pub fn run(&self, input: &[u8]) -> Option<Match> {
        let (mut state, mut at, mut at_eof) = (&self.states[self.start()], 0, false);
        let (mut registers, mut best) = (IndexMap::<Register, Option<usize>>::default(), None);
        loop {
            let read = |value: &Value| match value {
                Value::Here => Some(at),
                Value::In(register) => registers.get(register).copied().flatten(),
            };
            if let Some(accept) = &state.accept {
                let tags = accept.tags.iter().map(read).collect();
                best = Some(Match { clause: accept.clause, length: at, at_eof, tags });
            }
            let (class, width) = match self.alphabet.unit.first_symbol(&input[at..]) {
                Some((symbol, width)) => (self.alphabet.class_of(symbol), width),
                None if at == input.len() => (Class::EOF, 0),
                None => return best,
            };
            let Some(edge) = state.edge(class) else { return best };
            let moved: Vec<_> = edge.moves.iter().map(|(to, from)| (*to, read(from))).collect();
            registers.extend(moved);
            (state, at, at_eof) = (&self.states[edge.target], at + width, class == Class::EOF);
        }
    }
}
