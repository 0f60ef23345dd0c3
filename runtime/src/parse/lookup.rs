//! The automaton as the [`Machine`](super::machine::Machine) reads it while the input is right.
//!
//! What the parser does next is one number, a *code*. In ascending order, codes stand for:
//!
//! | Codes | Meaning |
//! |---|---|
//! | one for each production | reduce it |
//! | `stop` | the [`Tables`] must say what the lookahead does |
//! | one for each state | make its default reduction, which is empty or accepts, and so needs the state |
//! | one for each *row* | look at the next token |
//!
//! So a state that can only reduce is never entered. An action is a code, to which [`SHIFT`] is
//! added if the token is to be shifted first.

use super::ahead::outlook::Outlook;
use super::stack::Cell;
use super::tables::{Action, Tables};
use super::trace::Event;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The mark of an action that shifts.
const SHIFT: u32 = 0x8000;

/// With `%repair`, the mark of a reduction on a token that may then be refused.
pub(super) const DOUBT: u32 = 0x4000;

/// One step of a stack of states.
pub enum Move {
    /// With the code after it.
    Shift(u32),
    Reduce(u32),
    /// An error, a fork or acceptance, which the [`Tables`] tell apart.
    Stop,
}

/// A form of the automaton.
pub trait Lookup: Clone + 'static {
    /// What a state does on each terminal.
    type Row;

    /// The same automaton, for all that is not the parsing of valid input.
    fn tables(&self) -> &'static Tables;
    /// The code on arriving in `state`.
    fn enter(&self, state: u32) -> u32;
    /// The row with this code, and the state that it belongs to.
    fn row(&self, code: u32) -> (u32, Self::Row);
    /// Whether to shift `terminal` in this row, and the code after that.
    fn action(&mut self, row: Self::Row, terminal: u32, under: u32) -> (bool, u32);
    /// Takes the mark of `DOUBT` off the code of a reduction, and says whether it had it.
    fn take_doubt(&self, code: &mut u32) -> bool;
    /// The production's length, and the column that [`goto`](Self::goto) takes for its rule.
    fn production(&self, production: u32) -> (u32, u32);
    /// The code after a rule, on top of the state `under`.
    fn goto(&self, under: u32, column: u32) -> u32;

    /// What `code` comes to on `terminal`, for a stack that runs no action and has `state` on
    /// `under`. It updates `state` where that matters.
    #[inline(always)]
    fn decode(&mut self, mut code: u32, state: &mut u32, under: u32, terminal: u32) -> Move {
        if code >= self.first_row() {
            let (row, shifts);
            (*state, row) = self.row(code);
            (shifts, code) = self.action(row, terminal, under);
            if shifts {
                return Move::Shift(code);
            }
            self.take_doubt(&mut code);
        }
        if code <= self.stop() {
            return if code < self.stop() { Move::Reduce(code) } else { Move::Stop };
        }
        *state = code - self.stop() - 1;
        let default = self.tables().default_reduction(*state);
        default.filter(|&it| it >= self.tables().entries).map_or(Move::Stop, Move::Reduce)
    }

    /// Whether `terminal` is plainly shifted after the reduction or in the row `code`, in `state` on
    /// top of `cells`. A long way there gets a no, like a fork or an error.
    #[inline(never)]
    fn is_sure(&mut self, cells: &[Cell], mut state: u32, mut code: u32, terminal: u32) -> bool {
        const MAX_STEPS: usize = 24;
        let (mut depth, mut imagined, mut count) = (cells.len(), [0; 4], 0);
        let mut under = cells.last().map_or(0, |cell| cell.state);
        for _ in 0..MAX_STEPS {
            let production = match self.decode(code, &mut state, under, terminal) {
                Move::Shift(_) => return true,
                Move::Stop => return false,
                Move::Reduce(production) => production,
            };
            let (len, column) = self.production(production);
            match len as usize {
                0 if count == imagined.len() => return false,
                0 => (imagined[count], count, under) = (state, count + 1, state),
                1 => {}
                len => {
                    depth -= (len - 1).saturating_sub(count);
                    count = count.saturating_sub(len - 1);
                    under = if count > 0 { imagined[count - 1] } else { cells[depth - 1].state };
                }
            }
            code = self.goto(under, column);
        }
        false
    }

    /// Tells of a step, if the parser traces.
    #[inline(always)]
    fn log(&self, _: Event) {}

    /// The code that is just past those of the productions.
    #[inline(always)]
    fn stop(&self) -> u32 {
        self.tables().productions.len() as u32
    }

    /// The code of the first row.
    #[inline(always)]
    fn first_row(&self) -> u32 {
        self.stop() + 1 + self.tables().states.len() as u32
    }
}

/// A grammar's tables without compression. Each entry is two bytes, the low one first.
///
/// A state can have several rows. In a grammar with a rule for each level of precedence, every
/// operand climbs through a dozen reductions that only rename it. A goto leads to a row made for
/// the state under it, which has only the last of them.
pub trait DenseTables: 'static {
    /// The same automaton.
    const TABLES: &'static Tables;
    /// The entries in a row: an action for each terminal, and then the state.
    const WIDTH: usize;
    /// Whether doubtful reductions are marked.
    const HAS_DOUBTS: bool = false;
    /// The rows, one after another.
    const ROWS: &'static [u8];
    /// The code of each state.
    const STATES: &'static [u8];
    /// The columns of all rules, which overlap where they have no entries.
    const GOTOS: &'static [u8];
    /// The length of each production, and where its rule's column starts.
    const PRODUCTIONS: &'static [[u32; 2]];
}

/// Reads the [`DenseTables`] `D`, whose addresses and sizes are then constants.
pub struct Dense<D>(PhantomData<fn() -> D>);

impl<D> Dense<D> {
    /// The only value.
    pub const NEW: Self = Dense(PhantomData);
}

impl<D> Clone for Dense<D> {
    fn clone(&self) -> Self {
        Self::NEW
    }
}

#[inline(always)]
fn entry(bytes: &[u8], index: usize) -> u16 {
    u16::from_le_bytes(bytes.as_chunks().0[index])
}

impl<D: DenseTables> Lookup for Dense<D> {
    type Row = &'static [u8];

    #[inline(always)]
    fn tables(&self) -> &'static Tables {
        D::TABLES
    }

    #[inline(always)]
    fn stop(&self) -> u32 {
        D::PRODUCTIONS.len() as u32
    }

    #[inline(always)]
    fn first_row(&self) -> u32 {
        self.stop() + 1 + D::STATES.len() as u32 / 2
    }

    #[inline(always)]
    fn enter(&self, state: u32) -> u32 {
        entry(D::STATES, state as usize).into()
    }

    #[inline(always)]
    fn row(&self, code: u32) -> (u32, Self::Row) {
        let start = 2 * D::WIDTH * (code as usize - self.first_row() as usize);
        let row = &D::ROWS[start..start + 2 * D::WIDTH];
        (entry(row, D::WIDTH - 1).into(), row)
    }

    #[inline(always)]
    fn action(&mut self, row: Self::Row, terminal: u32, _: u32) -> (bool, u32) {
        let action = u32::from(entry(row, terminal as usize));
        if action < SHIFT { (false, action) } else { (true, action - SHIFT) }
    }

    #[inline(always)]
    fn take_doubt(&self, code: &mut u32) -> bool {
        D::HAS_DOUBTS && *code & DOUBT != 0 && {
            *code -= DOUBT;
            true
        }
    }

    #[inline(always)]
    fn production(&self, production: u32) -> (u32, u32) {
        D::PRODUCTIONS[production as usize].into()
    }

    #[inline(always)]
    fn goto(&self, under: u32, column: u32) -> u32 {
        entry(D::GOTOS, column as usize + under as usize).into()
    }
}

/// Reads the compressed [`Tables`], for a grammar that is too large for dense ones.
///
/// It finds where a climb through renamings ends as it goes. That depends on the state, the one
/// under it and the lookahead, of which any one input has few combinations.
#[derive(Clone)]
pub struct Compact<const TRACE: bool> {
    tables: &'static Tables,
    /// With `%glr`, where to stop.
    outlook: Option<&'static Outlook>,
    /// Each holds the latest climb with its hash, and the last production of that climb.
    shortcuts: Vec<([u32; 3], u32)>,
    climbs: u32,
}

/// A power of two.
const SHORTCUTS: usize = 1024;
/// Short inputs, with fewer climbs than this, do not pay for the memory.
const WARM_UP: u32 = 200;

impl<const TRACE: bool> Compact<TRACE> {
    /// A reader of `tables`.
    pub fn new(tables: &'static Tables) -> Self {
        Compact { tables, outlook: None, shortcuts: Vec::new(), climbs: 0 }
    }

    /// A reader that stops at the forks of `outlook`.
    pub fn forking(outlook: &'static Outlook) -> Self {
        Compact { outlook: Some(outlook), ..Self::new(outlook.tables) }
    }

    #[inline(always)]
    fn is_fork(&self, state: u32, terminal: u32) -> bool {
        self.outlook.is_some_and(|outlook| !outlook.fork(state, terminal).is_empty())
    }

    #[inline(never)]
    fn climb(&mut self, start: [u32; 3], slot: usize) -> u32 {
        let (tables, [mut state, under, terminal], mut last) = (self.tables, start, 0);
        while let Action::Reduce(production) = tables.action(state, terminal)
            && tables.only_renames(production)
            && !self.is_fork(state, terminal)
        {
            (state, last) = (tables.goto(under, tables.production(production).0), production);
        }
        if self.climbs < WARM_UP {
            self.climbs += 1;
        } else {
            self.shortcuts.resize(SHORTCUTS, ([u32::MAX; 3], 0));
            self.shortcuts[slot] = (start, last);
        }
        last
    }
}

impl<const TRACE: bool> Lookup for Compact<TRACE> {
    type Row = u32;

    #[inline(always)]
    fn tables(&self) -> &'static Tables {
        self.tables
    }

    #[inline(always)]
    fn enter(&self, state: u32) -> u32 {
        let default = self.tables.default_reduction(state);
        state + if default.is_some() { self.stop() + 1 } else { self.first_row() }
    }

    #[inline(always)]
    fn row(&self, code: u32) -> (u32, u32) {
        let state = code - self.first_row();
        (state, state)
    }

    #[inline(always)]
    fn action(&mut self, state: u32, terminal: u32, under: u32) -> (bool, u32) {
        let tables = self.tables;
        match tables.action(state, terminal) {
            _ if self.is_fork(state, terminal) => (false, self.stop()),
            Action::Shift(target) => (true, self.enter(target)),
            Action::Reduce(production) if !TRACE && tables.only_renames(production) => {
                let start = [state, under, terminal];
                let mixed = (state ^ under << 11 ^ terminal << 22).wrapping_mul(0x9E37_79B9);
                let slot = (mixed >> (32 - SHORTCUTS.ilog2())) as usize;
                match self.shortcuts.get(slot) {
                    Some(&(known, last)) if known == start => (false, last),
                    _ => (false, self.climb(start, slot)),
                }
            }
            Action::Reduce(production) if production >= tables.entries => (false, production),
            _ => (false, self.stop()),
        }
    }

    #[inline(always)]
    fn take_doubt(&self, _: &mut u32) -> bool {
        true
    }

    #[inline(always)]
    fn production(&self, production: u32) -> (u32, u32) {
        let (symbol, len) = self.tables.production(production);
        (len, symbol)
    }

    #[inline(always)]
    fn goto(&self, under: u32, symbol: u32) -> u32 {
        self.enter(self.tables.goto(under, symbol))
    }

    #[inline(always)]
    fn log(&self, event: Event) {
        if TRACE {
            self.tables.log(event);
        }
    }
}
