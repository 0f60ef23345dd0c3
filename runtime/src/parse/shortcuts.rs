//! Skips chains of reductions that only rename the top symbol.
//!
//! In a grammar with a rule for each level of precedence, every operand climbs through a dozen such
//! reductions. Where the climb ends depends on the state, the one under it and the lookahead: too
//! many cases for a table, but few in any one input. So the parser remembers those that it meets.

use super::tables::{Action, Tables};
use alloc::vec::Vec;

/// A power of two.
const SLOTS: usize = 1024;
/// Short inputs, with fewer climbs than this, do not pay for the memory.
const WARM_UP: u32 = 200;

/// Where a climb starts: the state, the one under it, and the lookahead.
type Start = [u32; 3];

#[derive(Clone, Default)]
pub(super) struct Shortcuts {
    /// Each holds the latest climb with its hash, and the state in which that ended.
    slots: Vec<(Start, u32)>,
    climbs: u32,
}

impl Shortcuts {
    /// The state after all the renamings that `terminal` causes from `state`, on top of `under`.
    #[inline(always)]
    pub fn climb(&mut self, tables: &Tables, under: u32, state: u32, terminal: u32) -> u32 {
        let start = [state, under, terminal];
        match self.slots.get(slot(start)) {
            Some(&(known, end)) if known == start => end,
            _ => self.learn(tables, start),
        }
    }

    #[inline(never)]
    fn learn(&mut self, tables: &Tables, start: Start) -> u32 {
        let [mut state, under, terminal] = start;
        while let Action::Reduce(production) = tables.action(state, terminal)
            && tables.only_renames(production)
        {
            state = tables.goto(under, tables.production(production).0);
        }
        if self.climbs < WARM_UP {
            self.climbs += 1;
        } else {
            self.slots.resize(SLOTS, ([u32::MAX; 3], 0));
            self.slots[slot(start)] = (start, state);
        }
        state
    }
}

#[inline(always)]
fn slot([state, under, terminal]: Start) -> usize {
    let mixed = (state ^ under << 11 ^ terminal << 22).wrapping_mul(0x9E37_79B9);
    (mixed >> (32 - SLOTS.ilog2())) as usize
}
