//! Settles the usual fork, of which all choices but one soon fail, on a few separate stacks.
//!
//! That takes a fraction of the time of the [graph](super::graph), and ends on the same token with
//! the same choices. At anything less plain the trial gives up, and the graph starts at the fork.

use super::outlook::Outlook;
use crate::parse::lookup::{Lookup, Move};
use crate::parse::stack::Stack;
use crate::parse::tables::Action;
use alloc::vec::Vec;

/// How many stacks a trial may have at once, and how many actions it may try in all.
const MAX_BRANCHES: usize = 8;
const MAX_STEPS: usize = 1_000;
const NONE: u32 = u32::MAX;

/// A stack: `state`, on the list of states at `above`, on `depth` of the machine's cells.
#[derive(Clone, Copy)]
struct Branch {
    /// What it does next, as the machine's [`Lookup`] has it.
    code: u32,
    /// As in the machine, it is right only before a shift, an empty reduction or a stop.
    state: u32,
    under: u32,
    above: u32,
    depth: u32,
    /// The list of its choices.
    choice: u32,
}

#[derive(Clone, Default)]
pub(super) struct Trial {
    branches: Vec<Branch>,
    /// The branches that have yet to take the current token.
    pending: Vec<Branch>,
    /// Lists that share their tails: each item has the index of the one before it.
    states: Vec<(u32, u32)>,
    choices: Vec<(Action, u32)>,
    steps: usize,
    /// The number of tokens that it has shifted.
    pub level: usize,
}

/// The input is not plain enough for a trial.
struct GivesUp;

impl Trial {
    #[inline]
    pub fn start(&mut self, lookup: &impl Lookup, stack: &Stack, state: u32) {
        let (code, depth) = (lookup.enter(state), stack.depth as u32);
        let under = if depth > 0 { stack.top() } else { 0 };
        self.give_up();
        self.branches.push(Branch { code, state, under, above: NONE, depth, choice: NONE });
        self.states.clear();
        self.choices.clear();
        (self.steps, self.level) = (0, 0);
    }

    #[inline]
    pub fn give_up(&mut self) {
        self.branches.clear();
        self.pending.clear();
    }

    #[inline]
    pub fn is_running(&self) -> bool {
        !self.branches.is_empty()
    }

    /// The choices of the stack that is left, last first, if only one is.
    #[inline]
    pub fn winner(&self) -> Option<impl Iterator<Item = Action>> {
        let [only] = self.branches[..] else { return None };
        Some(list(&self.choices, only.choice))
    }

    /// Gives `symbol` to every stack.
    #[inline]
    pub fn feed(
        &mut self,
        lookup: &mut impl Lookup,
        outlook: &Outlook,
        stack: &Stack,
        symbol: u32,
    ) {
        if outlook.is_rule(symbol) || outlook.endings.contains(&symbol) {
            return self.give_up();
        }
        self.level += 1;
        core::mem::swap(&mut self.branches, &mut self.pending);
        while let Some(branch) = self.pending.pop() {
            if self.follow(lookup, outlook, stack, symbol, branch).is_err() {
                return self.give_up();
            }
        }
    }

    /// Runs a branch until it shifts `token`, refuses it or forks.
    #[inline]
    fn follow(
        &mut self,
        lookup: &mut impl Lookup,
        outlook: &Outlook,
        stack: &Stack,
        token: u32,
        mut branch: Branch,
    ) -> Result<(), GivesUp> {
        while self.steps < MAX_STEPS {
            self.steps += 1;
            let production =
                match lookup.decode(branch.code, &mut branch.state, branch.under, token) {
                    Move::Shift(code) => return self.shift(Branch { code, ..branch }),
                    Move::Stop => return self.fork(lookup, outlook, token, branch),
                    Move::Reduce(production) => production,
                };
            let (len, column) = lookup.production(production);
            if len == 0 {
                self.leave_state(&mut branch);
            } else if len > 1 {
                for _ in 1..len {
                    match self.states.get(branch.above as usize) {
                        Some(&(_, before)) => branch.above = before,
                        None => branch.depth -= 1,
                    }
                }
                branch.under = match self.states.get(branch.above as usize) {
                    Some(&(state, _)) => state,
                    None => stack.cells[branch.depth as usize - 1].state,
                };
            }
            branch.code = lookup.goto(branch.under, column);
        }
        Err(GivesUp)
    }

    /// Makes a branch for each action of one that has stopped: none, if it refuses `token`.
    #[inline]
    fn fork(
        &mut self,
        lookup: &impl Lookup,
        outlook: &Outlook,
        token: u32,
        branch: Branch,
    ) -> Result<(), GivesUp> {
        let (tables, fork) = (lookup.tables(), outlook.fork(branch.state, token));
        if fork.is_empty() && !matches!(tables.action(branch.state, token), Action::Error) {
            return Err(GivesUp);
        }
        for &[_, action] in fork {
            let (action, choice) = (Action::decode(action), self.choices.len() as u32);
            self.choices.push((action, branch.choice));
            match action {
                Action::Shift(to) => {
                    self.shift(Branch { code: lookup.enter(to), choice, ..branch })?
                }
                Action::Reduce(code) if code >= tables.entries => {
                    self.pending.push(Branch { code, choice, ..branch });
                }
                _ => return Err(GivesUp),
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn shift(&mut self, mut branch: Branch) -> Result<(), GivesUp> {
        self.leave_state(&mut branch);
        // Equal stacks are two readings, which the graph must weigh.
        let is_equal = |other: &Branch| {
            (branch.under, branch.depth) == (other.under, other.depth)
                && list(&self.states, branch.above).eq(list(&self.states, other.above))
        };
        if self.branches.len() == MAX_BRANCHES || self.branches.iter().any(is_equal) {
            return Err(GivesUp);
        }
        self.branches.push(branch);
        Ok(())
    }

    #[inline(always)]
    fn leave_state(&mut self, branch: &mut Branch) {
        self.states.push((branch.state, branch.above));
        (branch.above, branch.under) = (self.states.len() as u32 - 1, branch.state);
    }
}

/// The items from `at` back to the first.
fn list<T: Copy>(items: &[(T, u32)], mut at: u32) -> impl Iterator<Item = T> {
    core::iter::from_fn(move || {
        let item;
        (item, at) = *items.get(at as usize)?;
        Some(item)
    })
}
