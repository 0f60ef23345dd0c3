//! Puts a syntax error into words, from the stack as it was before the wrong token.

use super::error::{Parts, SyntaxError};
use super::probe::Probe;
use super::stack::Stack;
use super::tables::Tables;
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
            let taken = (0..tables.tokens)
                .filter_map(|token| Some((token, stack.taken_in(tables, mark, token)?)));
            let (expected, states): (Vec<u32>, Vec<u32>) = taken.unzip();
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
                expected: expected.iter().map(|&token| tables.names[token as usize]).collect(),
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
    let mut candidates: Vec<u32> =
        states.iter().flat_map(|&state| tables.groups_in(state)).copied().collect();
    candidates.sort_unstable_by_key(|&group| (core::cmp::Reverse(members(group).len()), group));
    candidates.dedup();
    let mut others = expected.to_vec();
    candidates.retain(|&group| {
        let is_whole = members(group).iter().all(|token| expected.binary_search(token).is_ok());
        let news =
            members(group).iter().filter(|token| others.binary_search(token).is_ok()).count();
        let is_useful = is_whole && 2 * news > members(group).len();
        others.retain(|token| !is_useful || members(group).binary_search(token).is_err());
        is_useful
    });
    (candidates, others)
}
