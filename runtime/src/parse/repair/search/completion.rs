//! Completes an input that ends too soon, by planning the cheapest closing and trying it out.

use super::{CLOSING_REACH, MAX_CLOSING, Repair, Search};
use crate::parse::error::Confidence;
use crate::parse::repair::paths::Path;
use alloc::vec::Vec;

/// How often a completion may be refused by precedence and be planned again, in all, and in a row
/// without getting shorter.
const MAX_PLANS: usize = 1_000;
const MAX_FUTILE_PLANS: usize = 16;
/// Along how many stacks a completion is followed at once.
const MAX_FRONT: usize = 32;

impl Search<'_, '_> {
    /// The cheapest insertion after which the input may end.
    pub(super) fn completion(&mut self) -> Option<Repair> {
        let ends: Vec<usize> =
            (0..self.heads.len()).filter_map(|root| self.complete(root)).collect();
        let best = ends.into_iter().min_by_key(|&head| self.heads[head].cost);
        let inserted = best.map(|best| self.inserted(best)).or_else(|| self.untried_completion());
        let inserted = inserted.filter(|it| !it.is_empty());
        let repair = |inserted| Repair {
            respells: false,
            inserted,
            deleted: 0,
            parsed: 0,
            confidence: Confidence::Sure,
        };
        inserted.map(repair)
    }

    /// The head that follows `head` with the cheapest symbols after which the input may end.
    fn complete(&mut self, head: usize) -> Option<usize> {
        let ways = &mut Vec::new();
        let (mut plan, mut plans) = (Vec::new().into_iter(), 0..MAX_PLANS);
        // At a fork the plan does not say which choice it means, so it is followed along each.
        let (mut front, mut is_stuck) = (head..head + 1, false);
        let (mut shortest, mut longest, mut futile) = (usize::MAX, None, 0);
        loop {
            if let Some(head) = front.clone().find(|&head| self.may_end(head, ways)) {
                return Some(head);
            }
            let next = self.heads.len();
            if let Some(symbol) = plan.next() {
                for head in front.clone().take(MAX_FRONT) {
                    self.add_head(head, symbol, false, ways);
                }
            }
            if next < self.heads.len() {
                (front, is_stuck) = (next..self.heads.len(), false);
                continue;
            }
            plans.next()?;
            // Precedence refuses the cheapest way from here, so take the best other first step.
            if core::mem::replace(&mut is_stuck, true) {
                self.extend_heads(front, false);
                front = next..self.heads.len();
            }
            let rest = |&it: &usize| match self.heads[it].path {
                path if path.is_accepted() => 0,
                path => self.paths.closing(path, CLOSING_REACH).map_or(usize::MAX, |it| it.len()),
            };
            let head = front.min_by_key(rest)?;
            front = head..head + 1;
            let path = Some(self.heads[head].path).filter(|path| !path.is_accepted());
            plan =
                path.map_or(Some(Vec::new()), |it| self.paths.closing(it, usize::MAX))?.into_iter();
            // Precedence may refuse every way out. And under hidden left recursion, each plan can
            // leave more open than it found.
            futile = if plan.len() < shortest { 0 } else { futile + 1 };
            shortest = shortest.min(plan.len());
            let longest = *longest.get_or_insert(2 * plan.len() + MAX_CLOSING);
            if futile == MAX_FUTILE_PLANS || plan.len() > longest {
                return None;
            }
        }
    }

    /// Paths do not follow every choice of hidden left recursion, as the parser will. So where they
    /// find no completion, the cheapest one is given to the parser to try, once.
    fn untried_completion(&self) -> Option<Vec<u32>> {
        if self.outlook.forks.is_empty() || self.window.is_retry {
            return None;
        }
        let closing = self.paths.closing(self.heads[0].path, usize::MAX)?;
        Some(closing.into_iter().take_while(|&symbol| !self.is_final(symbol)).collect())
    }

    /// Whether the input may end after `head`.
    fn may_end(&mut self, head: usize, ways: &mut Vec<Path>) -> bool {
        let path = self.heads[head].path;
        ways.clear();
        if !path.is_accepted() && !self.window.is_over {
            self.paths.shift(path, self.tokens[0].symbol, ways);
        }
        path.is_accepted() || !ways.is_empty()
    }
}
