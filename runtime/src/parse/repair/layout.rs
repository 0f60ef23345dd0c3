//! Keeps in pairs the brackets that have no text, such as INDENT and DEDENT.
//!
//! A lexer makes them balanced, so a partner that is missing or left over is the work of a repair,
//! and no mistake to report. The closer of a deleted opener goes with it. Where the partner of an
//! inserted one belongs, only a later error shows.

use super::search::Repair;
use crate::parse::ahead::{Ahead, Glimpse};
use alloc::vec::Vec;

/// How many tokens are read to find the closer of an opener that is deleted.
const MAX_ORPHAN_DISTANCE: usize = 10_000;

/// What the repairs so far have done to one pair of brackets.
#[derive(Clone, Copy, Default)]
struct Balance {
    /// How many more openers than closers they have left.
    open: isize,
    /// Whether the lexer has been seen to make these with no text.
    is_layout: bool,
}

/// For each of the grammar's brackets, once there has been a repair.
#[derive(Default)]
pub(super) struct Layout(Vec<Balance>);

/// What comes of a repair.
#[derive(Default)]
pub(super) struct Consequences {
    /// Where the queue has the closers that go too, in order.
    pub orphans: Vec<usize>,
    /// Whether it does nothing but make up for earlier repairs.
    pub only_balances: bool,
}

impl Layout {
    /// Takes note of `repair`, unless the queue must first be longer: then it says how long.
    pub fn note(
        &mut self,
        ahead: &Ahead,
        repair: &Repair,
        is_whole: bool,
    ) -> Result<Consequences, usize> {
        let (outlook, queue, end) = (ahead.outlook, &ahead.queue, ahead.seen() + repair.deleted);
        let (mut balances, mut consequences) = (self.0.clone(), Consequences::default());
        balances.resize(outlook.tables.brackets.len(), Balance::default());
        for (&[opener, closer], balance) in outlook.tables.brackets.iter().zip(&mut balances) {
            if outlook.tokens[opener as usize].0.is_some() {
                continue;
            }
            let step = |symbol| isize::from(symbol == opener) - isize::from(symbol == closer);
            let made = |token: &Glimpse| if token.span.is_empty() { step(token.symbol) } else { 0 };
            let gone: isize = queue.range(ahead.seen()..end).map(made).sum();
            let change = repair.inserted.iter().map(|&symbol| step(symbol)).sum::<isize>() - gone;
            balance.is_layout |= change != 0 && queue.iter().any(|token| made(token) != 0);
            let before = balance.open;
            balance.open += change;
            if balance.open.abs() < before.abs() {
                let edits = repair.inserted.len() + repair.deleted;
                consequences.only_balances |= balance.is_layout && edits == change.unsigned_abs();
                continue;
            }

            let restored = repair.inserted.iter().filter(|&&it| it == opener).count() as isize;
            let (mut owed, mut depth) = (gone - restored, 0);
            for (index, token) in queue.iter().enumerate().skip(end) {
                if owed <= 0 {
                    break;
                }
                depth += step(token.symbol);
                if depth < 0 {
                    consequences.orphans.push(index);
                    (owed, depth, balance.open) = (owed - 1, 0, balance.open + 1);
                }
            }
            if owed > 0 && !is_whole && queue.len() < MAX_ORPHAN_DISTANCE {
                return Err(queue.len() * 4);
            }
        }
        self.0 = balances;
        consequences.orphans.sort_unstable();
        consequences.orphans.dedup();
        Ok(consequences)
    }
}
