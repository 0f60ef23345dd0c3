//! Gets out of a dead end, where the mistake lies behind the error and no small edit lasts.
//!
//! In Lua, a lost `function` leaves its `return` at the top level, after which only an expression
//! can go on. Small edits would turn each later line into a part of it, with an error for each. It
//! takes a longer insertion, such as `, function ( )`, to reach a place where statements are at home.

use super::race::Terms;
use super::{FEW_DELETIONS, FIRST_WINDOW, Repair, Search};
use crate::parse::error::Confidence;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// The most symbols that are added to an ordinary head.
const MAX_GROWTH: usize = 3;
/// The longest heads are the dearest, so none is left out before it has shown whether it lasts.
const FIELD: &[(usize, usize)] = &[(0, 2_000), (FIRST_WINDOW, 5)];

impl Search<'_, '_> {
    /// A long insertion that lasts, if there is one; or the number of tokens that it takes to tell.
    pub(super) fn escape(&mut self) -> Result<Option<Repair>, usize> {
        let (seen, mut entrants) = (&mut BTreeSet::new(), Vec::new());
        let mut front = self.pioneers(0, seen);
        for _ in 0..MAX_GROWTH {
            let first = self.heads.len();
            self.extend_heads(front, false);
            front = self.pioneers(first, seen);
            entrants.extend(&front);
        }
        let repair = self.race(&entrants, Terms { deletions: FEW_DELETIONS, field: FIELD })?;
        Ok(repair.lasts().then_some(Repair { confidence: Confidence::Escape, ..repair }))
    }

    /// Of the heads from `first` on, the lightest that ends in each new pair of states. Only those
    /// grow, so their number is bounded by the automaton, and not by the number of insertions.
    fn pioneers(&self, first: usize, seen: &mut BTreeSet<[u32; 2]>) -> Vec<usize> {
        let mut heads: Vec<usize> = (first..self.heads.len()).collect();
        heads.sort_by_cached_key(|&head| self.weight(head));
        heads.retain(|&head| {
            let path = self.heads[head].path;
            path.under.depth > 0 && seen.insert([path.state, self.paths.top(path.under)])
        });
        heads
    }

    /// The number of symbols in `head`, with the closers that its brackets will need.
    fn weight(&self, head: usize) -> usize {
        let (brackets, symbols) = (self.outlook.tables.brackets, self.inserted(head));
        let opens = |&&symbol: &&u32| brackets.iter().any(|&[opener, _]| opener == symbol);
        symbols.len() + symbols.iter().filter(opens).count()
    }
}
