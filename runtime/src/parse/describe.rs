//! Puts a syntax error into words, from the stack as it was before the wrong token.

use super::error::{Parts, SyntaxError};
use super::probe::Probe;
use super::stack::{Cell, Stack};
use super::tables::Tables;
use crate::{LineColumn, Span};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// How far down the stack errors after the first look for an open bracket.
const BRACKET_SEARCH: usize = 1_000;

impl Stack<'_> {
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
            let taken = |token| Some((token, stack.taken_in(tables, mark, token)?));
            let words = Words::new(tables, (0..tables.tokens).filter_map(taken).collect());
            let mut probe = Probe::new(stack.descend(tables, mark, found, &|_| false));
            probe.takes(stack, tables, found);
            let cells = stack.cells[..mark.depth].iter().rev();
            let bracket = words.open_bracket(mark.state, cells, found, stack.has_failed);
            stack.has_failed = true;
            words.error(probe.place.state, bracket, Parts::new(tables, found, span, line_column))
        })
    }
}

/// The tokens that could have come, each with the state that would shift it.
pub(super) struct Words {
    tables: &'static Tables,
    expected: Vec<u32>,
    states: Vec<u32>,
}

impl Words {
    pub fn new(tables: &'static Tables, taken: Vec<(u32, u32)>) -> Self {
        let (expected, states) = taken.into_iter().unzip();
        Words { tables, expected, states }
    }

    /// The error that `bare` begins, which was found in `state`.
    pub fn error(self, state: u32, open_bracket: Option<(u32, Span)>, bare: Parts) -> SyntaxError {
        let Words { tables, expected, states } = self;
        let (groups, others) = group(tables, &expected, &states);
        let message = tables.messages.binary_search_by_key(&state, |&(state, _)| state);
        let message = message.ok().map(|at| tables.messages[at].1);
        let expected = expected.iter().map(|&token| tables.names[token as usize]).collect();
        SyntaxError(Box::new(Parts {
            expected,
            groups,
            others,
            open_bracket,
            message,
            state,
            ..bare
        }))
    }

    /// The innermost bracket that is still open, if the error may be that it was not closed. `cells`
    /// are those under `state`, from the top down.
    pub fn open_bracket<'a>(
        &self,
        mut state: u32,
        cells: impl Iterator<Item = &'a Cell>,
        found: u32,
        has_failed: bool,
    ) -> Option<(u32, Span)> {
        let Words { tables, expected, .. } = self;
        let is_final = tables.final_tokens.contains(&found);
        let reach = if has_failed && !is_final { BRACKET_SEARCH } else { usize::MAX };
        let mut closed = Vec::new();
        for cell in cells.take(reach) {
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
    candidates.sort_by_key(|&group| (core::cmp::Reverse(members(group).len()), group));
    candidates.dedup();
    let mut is_covered = alloc::vec![false; expected.len()];
    let mut groups = Vec::new();
    'groups: for group in candidates {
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
