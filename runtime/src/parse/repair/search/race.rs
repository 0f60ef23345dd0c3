//! The race between candidates, each of which inserts a head and deletes the next few tokens.
//!
//! All parse the tokens ahead in step, and the last to fail wins; among equals, the cheapest. Those
//! that reach the same stack are one from then on, so the race is soon between very few.

use super::{FIRST_WINDOW, Head, RESPELLING, Repair, Search};
use crate::parse::ahead::Glimpse;
use crate::parse::ahead::outlook::NEVER;
use crate::parse::error::Confidence;
use crate::parse::repair::ECHO;
use crate::parse::repair::paths::Path;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

const MAX_DELETIONS: usize = 60;
/// The most tokens that are read ahead.
const MAX_WINDOW: usize = 2_048;
/// A token costs about 10 to insert or delete. This comes off doing both at one place.
const REPLACEMENT_DISCOUNT: u32 = 6;
/// What it is worth to report one error in place of two.
const SECOND_ERROR: u32 = 15;
/// The whole cost of replacing a bracket by another that faces the same way.
const OTHER_BRACKET: u32 = 9;

/// The terms of a race.
pub(super) struct Terms {
    /// Every head is tried with up to so many deletions; more only until some candidate gets going.
    pub deletions: usize,
    /// From each of these tokens on, only so many candidates stay in.
    pub field: &'static [(usize, usize)],
}

#[derive(Clone, Copy)]
struct Candidate {
    path: Path,
    head: usize,
    key: u64,
    deleted: usize,
    cost: u32,
    has_equal: bool,
}

impl Search<'_, '_> {
    /// Whether both tokens are marks that open brackets, or both are marks that close them.
    fn face_alike(&self, one: u32, other: u32) -> bool {
        let (brackets, tokens) = (self.outlook.tables.brackets, self.outlook.tokens);
        let is_on = |side: usize, token: u32| {
            brackets.iter().any(|pair| pair[side] == token)
                && tokens[token as usize].0.is_some_and(|text| text.len() == 1)
        };
        (0..2).any(|side| is_on(side, one) && is_on(side, other))
    }

    /// What `head` costs when the first `deleted` tokens go, which alone cost `deletions`.
    fn cost(&self, head: &Head, deleted: usize, deletions: u32) -> u32 {
        let is_single = head.before.is_some_and(|before| self.heads[before].symbol == NEVER);
        match deleted {
            1 if is_single && self.is_misspelt(self.tokens[0].span, head.symbol) => RESPELLING,
            1 if is_single && self.face_alike(self.tokens[0].symbol, head.symbol) => OTHER_BRACKET,
            _ if deletions == 0 || head.cost == 0 => head.cost.saturating_add(deletions),
            _ => head.cost.saturating_add(deletions).saturating_sub(REPLACEMENT_DISCOUNT).max(1),
        }
    }

    /// The winner among the heads `entrants`; or the number of tokens that it takes to tell.
    pub(super) fn race(&mut self, entrants: &[usize], terms: Terms) -> Result<Repair, usize> {
        let Terms { deletions: few, field: sizes } = terms;
        let (mut field, mut next, mut ways) = (Vec::<Candidate>::new(), Vec::new(), Vec::new());
        let (mut deletions, mut is_open, mut best) = (0_u32, true, None);
        let mut position = 0;
        while let Some(&Glimpse { symbol, .. }) = self.tokens.get(position) {
            is_open &= position <= MAX_DELETIONS
                && (position <= few || field.iter().all(|it| position - it.deleted < ECHO));
            for &index in if is_open { entrants } else { &[] } {
                let head = &self.heads[index];
                if (head.is_wide || position <= few) && (position > 0 || head.symbol != NEVER) {
                    let (path, cost) = (head.path, self.cost(head, position, deletions));
                    field.push(Candidate {
                        path,
                        head: index,
                        key: head.key,
                        deleted: position,
                        cost,
                        has_equal: false,
                    });
                }
            }
            for candidate in field.drain(..) {
                // A sentence that ends early would leave the rest of the input unread.
                match candidate.path.is_accepted() {
                    true if self.is_final(symbol) => ways.push(candidate.path),
                    true => {}
                    false => self.paths.shift(candidate.path, symbol, &mut ways),
                }
                next.extend(ways.drain(..).map(|path| Candidate { path, ..candidate }));
            }
            core::mem::swap(&mut field, &mut next);
            position += 1;
            let size =
                sizes.iter().rfind(|&&(from, _)| from == 0 || (!is_open && from <= position));
            thin(&mut field, size.map_or(0, |&(_, size)| size));
            if let Some(&leader) = field.first() {
                if let Some((dead, reached)) = best
                    && leader.swallows(&dead, reached)
                {
                    break;
                }
                let has_equal = field.get(1).is_some_and(|second| second.is_as_good_as(&leader));
                best = Some((
                    Candidate { has_equal: leader.has_equal || has_equal, ..leader },
                    position,
                ));
            }
            // A lone survivor goes on through the first window, to show whether it lasts.
            let is_settled = !is_open && field.len() <= usize::from(position >= FIRST_WINDOW);
            if is_settled || position == MAX_WINDOW || self.is_final(symbol) {
                break;
            } else if position == self.tokens.len() && !self.window.is_whole {
                return Err((4 * position).min(MAX_WINDOW));
            }
            let weight = self.outlook.tokens.get(symbol as usize).map_or(0, |token| token.1);
            deletions = deletions.saturating_add(weight);
        }
        Ok(match best {
            Some((winner, _)) if winner.path.is_accepted() => self.repair(winner, usize::MAX),
            Some((winner, reached)) => self.repair(winner, reached - winner.deleted),
            None => {
                let deleted =
                    position - usize::from(self.is_final(self.tokens[position - 1].symbol));
                let (inserted, confidence) = (Vec::new(), Confidence::Guess);
                Repair { respells: false, inserted, deleted, parsed: 0, confidence }
            }
        })
    }

    fn repair(&self, winner: Candidate, parsed: usize) -> Repair {
        let (inserted, respells) = (self.inserted(winner.head), self.heads[winner.head].respells);
        let is_sure = !winner.has_equal && parsed >= ECHO;
        let confidence = if is_sure { Confidence::Sure } else { Confidence::Guess };
        Repair { respells, inserted, deleted: winner.deleted, parsed, confidence }
    }
}

impl Candidate {
    /// Whether it outlives `other`, which failed at `reached`, only by deleting a second mistake or
    /// the tokens that lead up to one, at more than the cost of reporting that.
    fn swallows(&self, other: &Candidate, reached: usize) -> bool {
        reached - other.deleted >= ECHO - 1
            && (reached < self.deleted + ECHO || self.deleted > 1)
            && self.cost > other.cost.saturating_add(SECOND_ERROR)
    }

    /// Whether it is another edit than `best`, at no more cost.
    fn is_as_good_as(&self, best: &Candidate) -> bool {
        self.cost == best.cost && (self.key, self.deleted) != (best.key, best.deleted)
    }
}

/// Keeps the cheapest candidate for each stack, and at most `most` of those, cheapest first.
fn thin(field: &mut Vec<Candidate>, most: usize) {
    if field.len() <= 1 {
        return;
    }
    field.sort_unstable_by_key(|it| (it.path.identity(), it.cost, it.deleted, it.head));
    field.dedup_by(|other, kept| {
        let is_same = other.path.identity() == kept.path.identity();
        kept.has_equal |= is_same && other.is_as_good_as(kept);
        is_same
    });
    let price = |it: &Candidate| (it.cost, it.deleted, it.head, it.path.identity());
    field.sort_unstable_by_key(price);
    if field.len() > most {
        // Stacks that look alike take turns, or twenty operators would crowd out a dearer edit.
        let mut turns = BTreeMap::new();
        field.sort_by_cached_key(|it| {
            let turn = turns.entry((it.path.state, it.path.under.depth)).or_insert(0);
            *turn += 1;
            *turn
        });
        field.truncate(most);
        field.sort_unstable_by_key(price);
    }
}
