//! LR automata: [`lr0`] finds the cores, [`merge`] the states, [`connect`] draws the edges and
//! applies precedence, and [`resolve`] settles what is left.

mod connect;
mod lr0;
mod merge;
pub mod precedence;
mod resolve;
pub mod sets;
pub mod warnings;

use super::grammar::analysis::Analysis;
use super::grammar::token_set::TokenSet;
use super::grammar::{Grammar, ProductionId, Symbol, Terminal};
pub use lr0::CoreId;
use rmenhir_common::collections::{Idx, IndexVec, index_type};
use rmenhir_common::diagnostic::Diagnostic;
use sets::{SetId, Sets};

/// The most states that an automaton may have.
const MAX_STATES: usize = 500_000;

/// How the states of the automaton are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// LR(1), with states merged wherever that adds no conflict.
    #[default]
    Merged,
    /// Knuth's LR(1), which merges nothing.
    Canonical,
    /// LALR(1), which merges all states with the same items.
    Lalr,
    /// SLR(1), which reduces on every token that can follow the rule anywhere.
    Slr,
    /// LR(0), which reduces on every token.
    Lr0,
}

index_type!(StateId);

/// A production with a dot before its symbol number `dot`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub production: ProductionId,
    pub dot: u32,
}

impl Item {
    /// The symbol after the dot.
    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        grammar.productions[self.production].rhs.get(self.dot as usize).copied()
    }
}

#[derive(Clone, Copy)]
pub struct Reduction {
    pub production: ProductionId,
    pub tokens: SetId,
}

pub struct State {
    pub core: CoreId,
    /// One for each item of the kernel.
    pub lookaheads: Vec<SetId>,
    /// In the order of their symbols, without the shifts that precedence removed.
    pub transitions: Vec<(Symbol, StateId)>,
    /// After precedence, so still with the conflicts that it does not settle.
    pub reductions: Vec<Reduction>,
    /// The tokens on which several actions are left, `#` included.
    pub conflicts: SetId,
    /// Whether `%nonassoc` made an error of some token here, which no reduction may hide.
    pub has_nonassoc: bool,
    /// Whether the input may end here and may also go on; the parser then reads on.
    pub end_of_stream_conflict: bool,
    /// What the parser does: at most one action on each token, with `%on_error_reduce` applied.
    pub resolved: Vec<Reduction>,
    /// The reduction that the parser makes here without reading a token.
    pub default_reduction: Option<ProductionId>,
}

impl State {
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        self.transitions
            .binary_search_by_key(&symbol, |&(symbol, _)| symbol)
            .ok()
            .map(|at| self.transitions[at].1)
    }

    pub fn shifts(&self) -> impl Iterator<Item = (Terminal, StateId)> + Clone {
        self.transitions.iter().map_while(|&(symbol, target)| Some((symbol.terminal()?, target)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(StateId),
    /// Reducing an entry accepts.
    Reduce(ProductionId),
}

/// State number `i` is the start of entry number `i`; the rest are numbered breadth first.
pub struct Automaton {
    pub construction: Construction,
    pub states: IndexVec<StateId, State>,
    pub kernels: IndexVec<CoreId, Vec<Item>>,
    pub sets: Sets,
    pub precedence_use: precedence::Usage,
}

/// The automaton passed a limit while at this production.
struct TooLarge {
    near: ProductionId,
}

impl Automaton {
    pub fn new(
        grammar: &Grammar,
        analysis: &Analysis,
        construction: Construction,
    ) -> Result<Automaton, Diagnostic> {
        let build = || {
            let mut sets = Sets::new(grammar.terminals().len());
            let lr0 = lr0::Lr0::new(grammar, analysis, &mut sets)?;
            let mut nodes = merge::Nodes::new(grammar, &lr0, sets, construction);
            nodes.explore(grammar.entries().count())?;
            Ok(connect::connect(grammar, analysis, nodes, construction))
        };
        let mut automaton = build().map_err(|TooLarge { near }| {
            let hint = (construction == Construction::Canonical)
                .then(|| "without `--canonical` it is far smaller".into());
            Diagnostic::error(format!(
                "the automaton is too large: the limit is {MAX_STATES} states, or as much work"
            ))
            .at(grammar.production_loc(near), "it was still growing here")
            .help_if(hint)
        })?;
        resolve::resolve(grammar, &mut automaton);
        Ok(automaton)
    }

    pub fn start(&self, entry: ProductionId) -> StateId {
        StateId::new(entry.index())
    }

    pub fn kernel(&self, state: StateId) -> &[Item] {
        &self.kernels[self.states[state].core]
    }

    /// The symbol on every edge into `state`; `None` for a start state.
    pub fn incoming(&self, grammar: &Grammar, state: StateId) -> Option<Symbol> {
        self.stack_suffix(grammar, state).last().copied()
    }

    /// The symbols that are known to be on top of the stack in `state`.
    pub fn stack_suffix<'g>(&self, grammar: &'g Grammar, state: StateId) -> &'g [Symbol] {
        let prefixes = self
            .kernel(state)
            .iter()
            .map(|item| &grammar.productions[item.production].rhs[..item.dot as usize]);
        prefixes.max_by_key(|prefix| prefix.len()).unwrap_or_default()
    }

    /// What the parser does on `terminal` in a state without a default reduction.
    pub fn action(&self, state: StateId, terminal: Terminal) -> Option<Action> {
        let state = &self.states[state];
        state.target(Symbol::Terminal(terminal)).map(Action::Shift).or_else(|| {
            let reduction = state
                .resolved
                .iter()
                .find(|reduction| self.sets[reduction.tokens].contains(terminal))?;
            Some(Action::Reduce(reduction.production))
        })
    }

    /// The states with a shift/reduce or a reduce/reduce conflict, and the tokens of those conflicts.
    pub fn conflicts(&self) -> impl Iterator<Item = (StateId, &TokenSet)> {
        self.states
            .enumerate()
            .filter(|(_, state)| state.conflicts != Sets::empty())
            .map(|(id, state)| (id, &self.sets[state.conflicts]))
    }

    pub fn predecessors(&self) -> IndexVec<StateId, Vec<StateId>> {
        let mut predecessors = IndexVec::filled(Vec::new(), self.states.len());
        for (id, state) in self.states.enumerate() {
            for &(_, target) in state.transitions.iter() {
                predecessors[target].push(id);
            }
        }
        predecessors
    }
}
