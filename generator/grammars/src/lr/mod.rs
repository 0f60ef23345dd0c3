//! LR automata: [`lr0`] finds the cores, [`merge`] the states, [`split`] parts those that
//! precedence needs apart, [`connect`] applies precedence, [`resolve`] settles what is left, and
//! [`phantoms`] drops the conflicts of contexts that precedence cut off.

mod actions;
mod connect;
mod graph;
mod limits;
mod lr0;
mod merge;
mod phantoms;
pub mod precedence;
mod resolve;
pub mod sets;
mod split;
pub mod warnings;

use super::grammar::analysis::Analysis;
use super::grammar::token_set::TokenSet;
use super::grammar::{Grammar, ProductionId, Symbol, Terminal};
use limits::TooLarge;
pub use lr0::CoreId;
use rmenhir_common::collections::{Idx, IndexVec, index_type};
use rmenhir_common::diagnostic::Diagnostic;
use sets::{SetId, Sets};

/// How the states of the automaton are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// LR(1), with states merged wherever that adds no conflict and changes no parse.
    #[default]
    Merged,
    /// LR(1), with states merged wherever that adds no conflict, as in Menhir.
    Pager,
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
index_type!(
    /// Is shared by the states that were split from one, and by that one in the unsplit automaton.
    Origin
);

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
    pub origin: Origin,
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

    fn forks(&self, grammar: &Grammar, sets: &Sets) -> Vec<(Terminal, Action)> {
        let mut forks = Vec::new();
        let is_followed =
            |&token: &Terminal| grammar.declarations().glr.is_some() && token < grammar.error();
        for token in sets[self.conflicts].iter().filter(is_followed) {
            let reductions = (self.reductions.iter())
                .filter(|it| sets[it.tokens].contains(token) && !grammar.is_entry(it.production))
                .map(|it| Action::Reduce(it.production));
            let shift = self.target(Symbol::Terminal(token)).map(Action::Shift);
            let actions: Vec<_> = shift.into_iter().chain(reductions).collect();
            if actions.len() > 1 {
                forks.extend(actions.into_iter().map(|action| (token, action)));
            }
        }
        forks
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
    /// Whether it differs from what [`Construction::Pager`] gives.
    is_split: bool,
    pub states: IndexVec<StateId, State>,
    pub kernels: IndexVec<CoreId, Vec<Item>>,
    pub sets: Sets,
    pub precedence_use: precedence::Usage,
}

impl Automaton {
    pub fn new(
        grammar: &Grammar,
        analysis: &Analysis,
        construction: Construction,
    ) -> Result<Automaton, Diagnostic> {
        Self::build(grammar, analysis, construction).map_err(|error| error.diagnostic(grammar))
    }

    fn build(
        grammar: &Grammar,
        analysis: &Analysis,
        construction: Construction,
    ) -> Result<Automaton, TooLarge> {
        let (mut sets, entries) = (Sets::new(grammar.terminals().len()), grammar.entries().count());
        let lr0 = lr0::Lr0::new(grammar, analysis, &mut sets)?;
        let mut nodes = merge::Nodes::new(grammar, &lr0, sets, construction);
        nodes.explore(entries)?;
        let (mut graph, mut sets) = nodes.link(entries)?;
        let is_exact = construction == Construction::Merged;
        let mut is_split = is_exact && split::split(grammar, &lr0, &mut sets, &mut graph)?;
        let mut automaton = connect::connect(grammar, analysis, &lr0, sets, graph, construction);
        resolve::resolve(grammar, &mut automaton);
        is_split |= is_exact && phantoms::remove(grammar, &lr0, &mut automaton);
        Ok(Automaton { is_split, ..automaton })
    }

    /// The automaton as it was before states were split, if any were. Counts of conflicts and
    /// `.messages` files that were written for it stay valid.
    pub fn unsplit(&self, grammar: &Grammar, analysis: &Analysis) -> Option<Automaton> {
        self.is_split.then(|| Self::build(grammar, analysis, Construction::Pager).ok())?
    }

    /// What a reduction does to a stack of states.
    pub fn reduce(&self, grammar: &Grammar, states: &mut Vec<StateId>, production: ProductionId) {
        let production = &grammar.productions[production];
        states.truncate(states.len() - production.rhs.len());
        let below = &self.states[states[states.len() - 1]];
        states.push(
            below.target(Symbol::Nonterminal(production.lhs)).expect("a reduction has its goto"),
        );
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

    /// With `%glr`, every action of `state` on each token on which it has several, in order.
    pub fn forks(&self, grammar: &Grammar, state: StateId) -> Vec<(Terminal, Action)> {
        self.states[state].forks(grammar, &self.sets)
    }

    /// For each production, whether the parser can reduce it somewhere.
    pub fn reduced(&self, grammar: &Grammar) -> IndexVec<ProductionId, bool> {
        let mut reduced = IndexVec::filled(false, grammar.productions.len());
        for state in self.states.iter() {
            for reduction in &state.resolved {
                reduced[reduction.production] = true;
            }
            for (_, action) in state.forks(grammar, &self.sets) {
                if let Action::Reduce(production) = action {
                    reduced[production] = true;
                }
            }
        }
        reduced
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
