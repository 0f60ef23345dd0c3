//! Puts a syntax error into words, from the stack as it was before the wrong token.

use super::error::{Parts, SyntaxError};
use super::probe::Probe;
use super::stack::Stack;
use super::tables::Tables;
use crate::order::sorted_places;
use crate::{LineColumn, Span};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// How far down the stack errors after the first look for an open bracket.
const BRACKET_SEARCH: usize = 1_000;

impl Stack {
    /// The error of finding the terminal `found`, at `span`, after the last [`mark`](Self::mark).
    #[cold]
    #[inline(never)]
    pub fn syntax_error(
        &mut self,
        tables: &'static Tables,
        found: u32,
        span: Span,
        line_column: Option<LineColumn>,
    ) -> SyntaxError {
        self.rewound(|stack| {
            let mark = stack.mark;
            let (mut expected, mut names, mut states) = (Vec::new(), Vec::new(), Vec::new());
            for token in 0..tables.tokens {
                if let Some(state) = stack.taken_in(tables, mark, token) {
                    expected.push(token);
                    names.push(tables.names[token as usize]);
                    states.push(state);
                }
            }
            let mut probe = Probe::new(mark);
            probe.takes(stack, tables, found);
            let state = probe.place.state;
            let (groups, others) = group(tables, &expected, &states);
            let open_bracket = stack.open_bracket(tables, found, &expected);
            stack.has_failed = true;
            let message = tables
                .messages
                .binary_search_by_key(&state, |&(state, _)| state)
                .ok()
                .map(|at| tables.messages[at].1);
            SyntaxError(Box::new(Parts {
                expected: names,
                groups,
                others,
                open_bracket,
                message,
                state,
                ..Parts::new(tables, found, span, line_column)
            }))
        })
    }

    /// The innermost bracket that is still open, if the error may be that it was not closed.
    fn open_bracket(&self, tables: &Tables, found: u32, expected: &[u32]) -> Option<(u32, Span)> {
        let is_final = tables.final_tokens.contains(&found);
        let reach = if self.has_failed && !is_final { BRACKET_SEARCH } else { usize::MAX };
        let (mut state, mut closed) = (self.mark.state, Vec::new());
        for cell in self.cells[..self.mark.depth].iter().rev().take(reach) {
            let symbol = tables.incoming(state);
            let closers = || {
                tables.brackets.iter().filter(|[open, _]| *open == symbol).map(|[_, close]| close)
            };
            if closers().next().is_some() {
                if closed.pop().is_none() {
                    let is_relevant = is_final || closers().any(|close| expected.contains(close));
                    return is_relevant.then_some((
                        symbol,
                        Span::new(cell.start, cell.start + usize::from(cell.len)),
                    ));
                }
            } else if tables.brackets.iter().any(|[_, close]| *close == symbol) {
                closed.push(symbol);
            }
            state = cell.state;
        }
        None
    }
}

/// Covers as many expected tokens as it can with phrases, the largest first, and gives the rest.
/// `states` are those in which the tokens would be shifted.
fn group(tables: &Tables, expected: &[u32], states: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let members = |group: u32| tables.groups[group as usize].1;
    let mut candidates = Vec::new();
    for &state in states {
        candidates.extend_from_slice(tables.groups_in(state));
    }
    let rank = |place: usize| (usize::MAX - members(candidates[place]).len(), candidates[place]);
    let mut is_covered = alloc::vec![false; expected.len()];
    let (mut groups, mut previous) = (Vec::new(), None);
    'groups: for place in sorted_places(candidates.len(), &|a, b| rank(a) < rank(b)) {
        let group = candidates[place];
        if previous.replace(group) == Some(group) {
            continue;
        }
        let mut news = Vec::new();
        for token in members(group) {
            let Ok(index) = expected.binary_search(token) else { continue 'groups };
            if !is_covered[index] {
                news.push(index);
            }
        }
        if 2 * news.len() > members(group).len() {
            groups.push(group);
            for index in news {
                is_covered[index] = true;
            }
        }
    }
    let mut others = Vec::new();
    for index in 0..expected.len() {
        if !is_covered[index] {
            others.push(expected[index]);
        }
    }
    (groups, others)
}
