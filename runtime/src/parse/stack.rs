//! The stack of states, which can go back to how it was before the lookahead token.
//!
//! A parser may reduce on a token before it finds that the token is wrong, and by then it has
//! forgotten what else could have come. So popping only lowers a count, and the rare push that
//! overwrites a cell while the token is in doubt logs the old one. Nothing else is paid for exact
//! error messages until there is an error.

use crate::Span;
use alloc::vec::Vec;

/// A state that the parser has left by a symbol. The current state has no cell.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cell {
    pub state: u32,
    /// Whether the stack's memo for this depth is about this cell and those under it.
    pub remembered: bool,
    /// With `start`, the symbol's first token. Direct-coded parsers set them only where an error
    /// could use them.
    pub len: u16,
    pub start: usize,
}

/// A state, and the number of cells under it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub state: u32,
    pub depth: usize,
}

/// The states under the current one.
#[derive(Clone, Debug, Default)]
pub struct Stack {
    /// Those from `depth` on have been popped or never used.
    pub(super) cells: Vec<Cell>,
    pub(super) depth: usize,
    /// Where the parser was when it read the lookahead token.
    pub(super) mark: Place,
    overwritten: Vec<(usize, Cell)>,
    pub(super) memo: Vec<Vec<super::probe::Answer>>,
    pub(super) has_failed: bool,
}

impl Stack {
    /// Notes that the parser is about to read a token in `state`.
    #[inline(always)]
    pub fn mark(&mut self, state: u32) {
        self.mark = Place { state, depth: self.depth };
        self.overwritten.clear();
    }

    #[inline(always)]
    fn next_cell(&mut self) -> &mut Cell {
        let at = self.depth;
        self.depth = at + 1;
        if at < self.cells.len() { &mut self.cells[at] } else { self.grow() }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) -> &mut Cell {
        let at = self.cells.len();
        self.cells.resize(at + 32, Cell::default());
        &mut self.cells[at]
    }

    /// Leaves `state`, once no token is in doubt.
    #[inline(always)]
    pub fn push(&mut self, state: u32) {
        let cell = self.next_cell();
        (cell.state, cell.remembered) = (state, false);
    }

    /// Leaves `state` by a symbol whose first token is at `span`.
    #[inline(always)]
    pub fn push_at(&mut self, state: u32, span: Span) {
        *self.next_cell() = Cell {
            state,
            remembered: false,
            len: span.end.wrapping_sub(span.start) as u16,
            start: span.start,
        };
    }

    /// Leaves `state` by an empty symbol at `offset`, while the lookahead may yet be refused.
    #[inline]
    pub fn push_in_doubt(&mut self, state: u32, offset: usize) {
        if self.depth < self.mark.depth {
            self.overwritten.push((self.depth, self.cells[self.depth]));
        }
        self.push_at(state, Span::new(offset, offset));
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
        self.overwritten
            .iter_mut()
            .rev()
            .for_each(|(at, cell)| core::mem::swap(cell, &mut self.cells[*at]));
        let seen = look(self);
        self.overwritten
            .iter_mut()
            .for_each(|(at, cell)| core::mem::swap(cell, &mut self.cells[*at]));
        seen
    }
}
