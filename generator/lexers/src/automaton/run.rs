//! Runs an automaton directly, for `--interpret` and for the examples in warnings.

use super::{Class, Dfa, Register, Value};
use crate::pattern::{ClauseId, Unit};
use rmenhir_common::collections::{Collection, Gather, Map};

pub struct Match {
    pub clause: ClauseId,
    pub length: usize,
    /// Whether the match includes `eof`.
    pub at_eof: bool,
    /// Offsets into the match; `None` for the tags that it did not pass.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub tags: Vec<Option<usize>>,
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
        let (mut registers, mut best) = (Map::<Register, Option<usize>>::new(), None);
        loop {
            let read = |value: &Value| match value {
                Value::Here => Some(at),
                Value::In(register) => registers.get(register).copied().flatten(),
            };
            if let Some(accept) = &state.accept {
                let tags = accept.tags.iter().map(read).gather();
                best = Some(Match { clause: accept.clause, length: at, at_eof, tags });
            }
            let (class, width) = match self.alphabet.unit.first_symbol(&input[at..]) {
                Some((symbol, width)) => (self.alphabet.class_of(symbol), width),
                None if at == input.len() => (Class::EOF, 0),
                None => return best,
            };
            let Some(edge) = state.edge(class) else { return best };
            let moved: Vec<_> = edge.moves.iter().map(|(to, from)| (*to, read(from))).gather();
            registers.add_all(moved);
            (state, at, at_eof) = (&self.states[edge.target], at + width, class == Class::EOF);
        }
    }
}
