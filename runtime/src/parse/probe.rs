//! Finds out what a token would do, without running an action or changing the stack.

use super::stack::{Place, Stack};
use super::tables::{Action, Tables};
use alloc::vec::Vec;

/// A parser's states, as a part of the real stack with some imagined cells above it.
pub(super) struct Probe {
    pub place: Place,
    imagined: Vec<u32>,
}

/// From this state, on top of some cell, the reductions on this token get as far down as `end`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Answer {
    from: u32,
    token: u32,
    end: Place,
}

impl Probe {
    pub fn new(place: Place) -> Self {
        Probe { place, imagined: Vec::new() }
    }

    /// Makes one reduction, or gives the verdict: whether the token is shifted or not needed.
    #[inline]
    fn step(&mut self, stack: &Stack, tables: &Tables, token: u32) -> Option<bool> {
        let production = match tables.action(self.place.state, token) {
            Action::Reduce(production) if production >= tables.entries => production,
            Action::Error => return Some(false),
            _ => return Some(true),
        };
        let (symbol, len) = tables.production(production);
        match (len as usize).checked_sub(1) {
            None => self.imagined.push(self.place.state),
            Some(popped) => {
                self.place.depth -= popped.saturating_sub(self.imagined.len());
                self.imagined.truncate(self.imagined.len().saturating_sub(popped));
            }
        }
        let origin = self
            .imagined
            .last()
            .copied()
            .unwrap_or_else(|| stack.cells[self.place.depth - 1].state);
        self.place.state = tables.goto(origin, symbol);
        None
    }

    /// Goes on to the state in which `token` is taken or refused, and says which.
    pub fn takes(&mut self, stack: &Stack, tables: &Tables, token: u32) -> bool {
        loop {
            if let Some(verdict) = self.step(stack, tables, token) {
                return verdict;
            }
        }
    }

    /// The states, from the current one down.
    pub fn states<'a>(&'a self, stack: &'a Stack<'_>) -> impl Iterator<Item = u32> {
        let real = stack.cells[..self.place.depth].iter().map(|cell| cell.state);
        real.chain(self.imagined.iter().copied()).chain([self.place.state]).rev()
    }
}

impl Stack<'_> {
    /// The state in which `token` would be taken from `place`, if it would be.
    pub(super) fn taken_in(&mut self, tables: &Tables, place: Place, token: u32) -> Option<u32> {
        let mut probe = Probe::new(self.descend(tables, place, token, &|_| false));
        probe.takes(self, tables, token).then_some(probe.place.state)
    }

    /// The last place on this stack that the reductions on `token` lead to, short of a fork.
    ///
    /// It can lie at the bottom of a long list that recurses to the right. Long searches leave their
    /// answer on the way, so that many errors in one list cost no more than the list.
    pub(super) fn descend(
        &mut self,
        tables: &Tables,
        mut end: Place,
        token: u32,
        is_fork: &dyn Fn(u32) -> bool,
    ) -> Place {
        const STRIDE: usize = 32;
        let (mut probe, mut passed, mut steps) = (Probe::new(end), Vec::new(), 0);
        while !is_fork(probe.place.state) && probe.step(self, tables, token).is_none() {
            if probe.imagined.is_empty() {
                end = probe.place;
                let (from, top) = (end.state, end.depth - 1);
                let known = if self.cells[top].remembered { &self.memo[top][..] } else { &[] };
                if let Some(answer) =
                    known.iter().find(|answer| (answer.from, answer.token) == (from, token))
                {
                    end = answer.end;
                    break;
                }
                steps += 1;
                passed.extend((steps % STRIDE == 0).then_some((from, top)));
            }
        }
        for (from, top) in passed {
            self.memo.resize_with(self.memo.len().max(top + 1), Vec::new);
            if !core::mem::replace(&mut self.cells[top].remembered, true) {
                self.memo[top].clear();
            }
            self.memo[top].push(Answer { from, token, end });
        }
        end
    }
}
