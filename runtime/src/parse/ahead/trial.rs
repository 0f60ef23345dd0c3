//! Settles the usual fork, of which all choices but one soon fail, on a few separate stacks.
//!
//! That takes a fraction of the time of the [graph](super::graph), and ends on the same token with
//! the same choices. At anything less plain the trial gives up, and the graph starts at the fork.

use super::outlook::Outlook;
use crate::parse::stack::{Place, Stack};
use crate::parse::tables::Action;
use alloc::vec::Vec;

/// How many stacks a trial may have at once, and how many actions it may try in all.
const MAX_BRANCHES: usize = 8;
const MAX_STEPS: usize = 1_000;
const NONE: u32 = u32::MAX;

/// A stack: `state`, on the list of states at `above`, on `depth` of the machine's cells.
#[derive(Clone, Copy)]
struct Branch {
    state: u32,
    above: u32,
    depth: u32,
    /// The list of its choices.
    choice: u32,
}

#[derive(Clone, Default)]
pub(super) struct Trial {
    branches: Vec<Branch>,
    /// The branches that have yet to take the current token, each with its choice if it just forked.
    pending: Vec<(Branch, Option<Action>)>,
    /// Lists that share their tails: each item has the index of the one before it.
    states: Vec<(u32, u32)>,
    choices: Vec<(Action, u32)>,
    steps: usize,
    /// The number of tokens that it has shifted.
    pub level: usize,
}

impl Trial {
    pub fn start(&mut self, Place { state, depth }: Place) {
        self.give_up();
        self.branches.push(Branch { state, above: NONE, depth: depth as u32, choice: NONE });
        self.states.clear();
        self.choices.clear();
        (self.steps, self.level) = (0, 0);
    }

    pub fn give_up(&mut self) {
        self.branches.clear();
        self.pending.clear();
    }

    pub fn is_running(&self) -> bool {
        !self.branches.is_empty()
    }

    /// The choices of the stack that is left, last first, if only one is.
    pub fn winner(&self) -> Option<impl Iterator<Item = Action>> {
        let [only] = self.branches[..] else { return None };
        Some(list(&self.choices, only.choice))
    }

    /// Gives `symbol` to every stack.
    pub fn feed(&mut self, outlook: &Outlook, stack: &Stack, symbol: u32) {
        if outlook.is_rule(symbol) || outlook.endings.contains(&symbol) {
            return self.give_up();
        }
        self.level += 1;
        while let Some(branch) = self.branches.pop() {
            self.pending.push((branch, None));
        }
        while let Some((branch, choice)) = self.pending.pop() {
            if !self.follow(outlook, stack, symbol, branch, choice) {
                return self.give_up();
            }
        }
    }

    /// Runs a branch until it shifts `token`, refuses it or forks. Says whether the trial can go on.
    #[inline]
    fn follow(
        &mut self,
        outlook: &Outlook,
        stack: &Stack,
        token: u32,
        mut branch: Branch,
        mut choice: Option<Action>,
    ) -> bool {
        let tables = outlook.tables;
        while self.steps < MAX_STEPS {
            self.steps += 1;
            let action = match choice.take() {
                Some(action) => {
                    self.choices.push((action, branch.choice));
                    branch.choice = self.choices.len() as u32 - 1;
                    action
                }
                None => match outlook.fork(branch.state, token) {
                    [] => tables.action(branch.state, token),
                    fork => {
                        let chosen =
                            |&[_, action]: &[u32; 2]| (branch, Some(Action::decode(action)));
                        self.pending.extend(fork.iter().map(chosen));
                        return true;
                    }
                },
            };
            match action {
                Action::Error => return true,
                Action::Shift(target) => {
                    self.push(&mut branch);
                    branch.state = target;
                    // Equal stacks are two readings, which the graph must weigh.
                    let is_new = !self.branches.iter().any(|other| self.are_equal(&branch, other));
                    self.branches.push(branch);
                    return is_new && self.branches.len() <= MAX_BRANCHES;
                }
                Action::Reduce(entry) if entry < tables.entries => break,
                Action::Reduce(production) => {
                    let (rule, len) = tables.production(production);
                    if len == 0 {
                        self.push(&mut branch);
                    }
                    for _ in 1..len {
                        match self.states.get(branch.above as usize) {
                            Some(&(_, before)) => branch.above = before,
                            None => branch.depth -= 1,
                        }
                    }
                    let under = match self.states.get(branch.above as usize) {
                        Some(&(state, _)) => state,
                        None => stack.cells[branch.depth as usize - 1].state,
                    };
                    branch.state = tables.goto(under, rule);
                }
            }
        }
        false
    }

    #[inline]
    fn are_equal(&self, one: &Branch, other: &Branch) -> bool {
        (one.state, one.depth) == (other.state, other.depth)
            && list(&self.states, one.above).eq(list(&self.states, other.above))
    }

    /// Leaves the state of `branch`.
    fn push(&mut self, branch: &mut Branch) {
        self.states.push((branch.state, branch.above));
        branch.above = self.states.len() as u32 - 1;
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
