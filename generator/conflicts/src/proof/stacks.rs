//! Stacks of states for the search, each stored once, with an estimate of how far it is from being
//! reduced to one symbol.

use crate::context::after_dot;
use rmenhir_common::collections::{IndexMap, IndexVec, index_type};
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::{Nonterminal, Symbol};
use rmenhir_grammars::lr::StateId;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

index_type!(
    /// The top of a parser's stack. What lies under its bottom state is left open.
    Stack
);

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub top: StateId,
    pub bottom: StateId,
    pub below: Option<Stack>,
    /// The number of symbols, which is one less than that of states.
    pub height: usize,
    debt: Option<usize>,
}

/// After `symbols` more symbols, a reduction to `lhs` can pop `pops` states.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Exit {
    pops: usize,
    lhs: Nonterminal,
    symbols: usize,
}

pub(super) struct Stacks<'a> {
    parser: &'a Parser,
    cells: IndexVec<Stack, Cell>,
    numbers: IndexMap<(Option<Stack>, StateId), Stack>,
    exits: IndexMap<(StateId, StateId), Rc<[Exit]>>,
}

impl<'a> Stacks<'a> {
    pub fn new(parser: &'a Parser) -> Self {
        let (numbers, exits) = Default::default();
        Stacks { parser, cells: IndexVec::new(), numbers, exits }
    }

    /// Forgets the stacks, and keeps what is known of the automaton.
    pub fn clear(&mut self) {
        (self.cells, self.numbers) = Default::default();
    }

    pub fn push(&mut self, below: Option<Stack>, top: StateId) -> Stack {
        *self.numbers.entry((below, top)).or_insert_with(|| {
            let under = below.map(|below| self.cells[below]);
            let (bottom, height) = under.map_or((top, 0), |cell| (cell.bottom, cell.height + 1));
            self.cells.push(Cell { top, bottom, below, height, debt: None })
        })
    }

    /// `stack` with `state` slipped under it.
    pub fn underlay(&mut self, stack: Stack, state: StateId) -> Stack {
        let Cell { top, below, .. } = self[stack];
        let below = match below {
            Some(below) => self.underlay(below, state),
            None => self.push(None, state),
        };
        self.push(Some(below), top)
    }

    /// Pops `pops` states and goes to `lhs`. `None` if the stack is too low, or `lhs` is an entry's.
    pub fn reduce(&mut self, stack: Stack, pops: usize, lhs: Nonterminal) -> Option<Stack> {
        let below = (0..pops).try_fold(stack, |stack, _| self[stack].below)?;
        let states = &self.parser.automaton.states;
        let top = states[self[below].top].target(Symbol::Nonterminal(lhs))?;
        Some(self.push(Some(below), top))
    }

    /// From the bottom up.
    pub fn states(&self, stack: Stack) -> Vec<StateId> {
        let cells = std::iter::successors(Some(stack), |&stack| self[stack].below);
        let mut states: Vec<_> = cells.map(|stack| self[stack].top).collect();
        states.reverse();
        states
    }

    /// The fewest symbols to add, on either side, before one reduction has taken in all of `stack`.
    pub fn debt(&mut self, stack: Stack) -> usize {
        let Cell { top, below, height, debt, .. } = self[stack];
        let (Some(below), None, 2..) = (below, debt, height) else { return debt.unwrap_or(0) };
        let mut least = None;
        for exit in self.exits(self[below].top, top).iter() {
            if least.is_none_or(|least| exit.symbols < least) {
                let rest = match self.reduce(stack, exit.pops, exit.lhs) {
                    Some(lower) => self.debt(lower),
                    None => exit.pops.saturating_sub(height),
                };
                least = Some(least.unwrap_or(usize::MAX).min(exit.symbols + rest));
            }
        }
        *self.cells[stack].debt.insert(least.unwrap_or(0))
    }

    /// The ways to pop both `top` and the state `below` it, through any reductions that only
    /// replace `top`.
    fn exits(&mut self, below: StateId, top: StateId) -> Rc<[Exit]> {
        let Parser { grammar, analysis, automaton } = self.parser;
        let find = || {
            let (mut exits, mut seen) = (Vec::new(), Vec::new());
            let mut queue = BinaryHeap::from([Reverse((0, top))]);
            while let Some(Reverse((so_far, state))) = queue.pop() {
                if seen.contains(&state) {
                    continue;
                }
                seen.push(state);
                for &item in automaton.kernel(state) {
                    let rest = after_dot(grammar, item).iter();
                    let symbols = so_far + rest.filter(|&&next| !analysis.nullable(next)).count();
                    let (pops, lhs) = (item.dot as usize, grammar.productions[item.production].lhs);
                    if pops > 1 {
                        exits.push(Exit { pops, lhs, symbols });
                    } else if let Some(next) =
                        automaton.states[below].target(Symbol::Nonterminal(lhs))
                    {
                        queue.push(Reverse((symbols, next)));
                    }
                }
            }
            exits.sort_unstable();
            exits.dedup_by_key(|exit| (exit.pops, exit.lhs));
            exits.into()
        };
        self.exits.entry((below, top)).or_insert_with(find).clone()
    }
}

impl std::ops::Index<Stack> for Stacks<'_> {
    type Output = Cell;
    #[inline(always)]
    fn index(&self, stack: Stack) -> &Cell {
        &self.cells[stack]
    }
}
