//! The stack of states, which can go back to how it was before the lookahead token.
//!
//! A parser may reduce on a token before it finds that the token is wrong, and by then it has
//! forgotten what else could have come. So popping only lowers a count, and the rare push that
//! overwrites a cell while the token is in doubt logs the old one. Nothing else is paid for exact
//! error messages until there is an error.

use super::values::{Space, Values};
use crate::Span;
use alloc::vec::Vec;

/// A state that the parser has left by a symbol. The current state has no cell.
///
/// Direct-coded parsers set only the positions that an action or an error could use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    pub state: u32,
    /// Whether the stack's memo for this depth is about this cell and those under it.
    pub remembered: bool,
    /// Of the symbol's first token.
    pub len: u16,
    /// Where the symbol starts.
    pub start: usize,
    /// Where the symbol before it ends.
    pub before: usize,
}

impl Cell {
    /// The cell of `state`, which is left by a symbol whose first token is at `span`.
    #[inline(always)]
    pub fn at(state: u32, span: Span) -> Cell {
        let len = span.end.wrapping_sub(span.start) as u16;
        Cell { state, remembered: false, len, start: span.start, before: span.start }
    }
}

/// A state, and the number of cells under it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub state: u32,
    pub depth: usize,
}

/// The states under the current one.
#[derive(Clone, Default)]
pub struct Stack<'r> {
    /// Those from `depth` on have been popped or never used.
    pub(super) cells: Values<'r, Cell>,
    pub(super) depth: usize,
    /// Where the parser was when it read the lookahead token.
    pub(super) mark: Place,
    /// The first `in_doubt` are the cells that were overwritten since then.
    overwritten: Values<'r, (usize, Cell)>,
    in_doubt: usize,
    pub(super) memo: Vec<Vec<super::probe::Answer>>,
    pub(super) has_failed: bool,
}

/// `values[at]`, where `at` may be just past the end.
#[inline(always)]
fn slot<'a, T: Default>(values: &'a mut Values<T>, at: usize) -> &'a mut T {
    #[cold]
    #[inline(never)]
    fn extend<'a, T: Default>(values: &'a mut Values<T>) -> &'a mut T {
        let at = values.len();
        for _ in 0..4 {
            values.push(T::default());
        }
        &mut values[at]
    }
    if at < values.len() { &mut values[at] } else { extend(values) }
}

impl<'r> Stack<'r> {
    /// The words of a room that a stack takes.
    pub const WORDS: usize = 64;

    /// An empty stack that starts in `space`.
    #[inline(always)]
    pub fn within(space: &mut Space<'r>) -> Self {
        let (cells, overwritten) = (space.values(Self::WORDS - 8), space.values(8));
        let (mark, memo) = (Place::default(), Vec::new());
        Stack { cells, depth: 0, mark, overwritten, in_doubt: 0, memo, has_failed: false }
    }

    /// Notes that the parser is about to read a token in `state`.
    #[inline(always)]
    pub fn mark(&mut self, state: u32) {
        self.mark = Place { state, depth: self.depth };
        self.in_doubt = 0;
    }

    /// Leaves `state`, once no token is in doubt.
    #[inline(always)]
    pub fn push(&mut self, state: u32) {
        let at = self.depth;
        self.depth = at + 1;
        let cell = slot(&mut self.cells, at);
        (cell.state, cell.remembered) = (state, false);
    }

    /// Leaves `state` by a symbol whose first token is at `span`.
    #[inline(always)]
    pub fn push_at(&mut self, state: u32, span: Span) {
        self.depth += 1;
        self.put(self.depth - 1, state, span.start, span);
    }

    /// Leaves `state` by an empty symbol at `offset`, while the lookahead may yet be refused.
    #[inline]
    pub fn push_in_doubt(&mut self, state: u32, offset: usize) {
        self.put_in_doubt(self.depth, state, offset);
        self.depth += 1;
    }

    #[inline(always)]
    fn put(&mut self, at: usize, state: u32, before: usize, span: Span) {
        *slot(&mut self.cells, at) = Cell { before, ..Cell::at(state, span) };
    }

    #[inline]
    fn put_in_doubt(&mut self, at: usize, state: u32, offset: usize) {
        if at < self.mark.depth {
            *slot(&mut self.overwritten, self.in_doubt) = (at, self.cells[at]);
            self.in_doubt += 1;
        }
        self.put(at, state, offset, Span::new(offset, offset));
    }

    /// Where the `n`th symbol from the top starts. The top is the first.
    #[inline(always)]
    pub fn start(&mut self, n: usize) -> &mut usize {
        &mut self.cells[self.depth - n].start
    }

    /// Where the symbol before the `n`th from the top ends.
    #[inline(always)]
    pub fn before(&mut self, n: usize) -> &mut usize {
        &mut self.cells[self.depth - n].before
    }

    /// Forgets the top `count` states.
    #[inline(always)]
    pub fn pop(&mut self, count: usize) {
        self.depth -= count;
    }

    /// The state that was left last.
    #[inline(always)]
    pub fn top(&self) -> u32 {
        self.cells[self.depth - 1].state
    }

    /// Calls `look` with the cells as they were at the mark.
    pub(super) fn rewound<T>(&mut self, look: impl FnOnce(&mut Self) -> T) -> T {
        for (at, cell) in self.overwritten[..self.in_doubt].iter_mut().rev() {
            core::mem::swap(cell, &mut self.cells[*at]);
        }
        let seen = look(self);
        for (at, cell) in self.overwritten[..self.in_doubt].iter_mut() {
            core::mem::swap(cell, &mut self.cells[*at]);
        }
        seen
    }
}

/// A stack while the machine runs. What each step depends on is kept where it can be in a register.
pub struct Top<'a, 'r> {
    stack: &'a mut Stack<'r>,
    depth: usize,
    /// The state that was left last.
    pub under: u32,
    /// The current state, where it matters: before a shift or an empty reduction.
    pub(super) state: u32,
}

impl<'a, 'r> Top<'a, 'r> {
    #[inline(always)]
    pub(super) fn open(stack: &'a mut Stack<'r>, state: u32) -> Self {
        let (depth, under) = (stack.depth, if stack.depth > 0 { stack.top() } else { 0 });
        Top { stack, depth, under, state }
    }

    /// Brings the stack up to date, and gives the state.
    #[inline(always)]
    pub(super) fn close(self) -> u32 {
        self.stack.depth = self.depth;
        self.state
    }

    #[inline(always)]
    pub(super) fn mark(&mut self) {
        self.stack.mark = Place { state: self.state, depth: self.depth };
        self.stack.in_doubt = 0;
    }

    /// The states under the current one.
    #[inline(always)]
    pub(super) fn cells(&self) -> &[Cell] {
        &self.stack.cells[..self.depth]
    }

    /// Pushes a token at `span`, after one that ended at `before`.
    #[inline(always)]
    pub(super) fn shift(&mut self, before: usize, span: Span) {
        self.stack.put(self.depth, self.state, before, span);
        (self.depth, self.under) = (self.depth + 1, self.state);
    }

    /// Makes one symbol of the top `len`. An empty one is at `offset`.
    #[inline(always)]
    pub fn reduce(&mut self, len: usize, offset: usize) {
        match len {
            0 => {
                self.stack.put_in_doubt(self.depth, self.state, offset);
                (self.depth, self.under) = (self.depth + 1, self.state);
            }
            1 => {}
            _ => {
                self.depth -= len - 1;
                self.under = self.stack.cells[self.depth - 1].state;
            }
        }
    }

    /// As [`Stack::start`].
    #[inline(always)]
    pub fn start(&mut self, n: usize) -> &mut usize {
        &mut self.stack.cells[self.depth - n].start
    }

    /// As [`Stack::before`].
    #[inline(always)]
    pub fn before(&mut self, n: usize) -> &mut usize {
        &mut self.stack.cells[self.depth - n].before
    }
}
