//! From the patterns of a rule to its minimal tagged automaton.
//!
//! The automaton reads classes of whole symbols, not bytes of UTF-8, so `\p{L}` is one transition
//! and not a thousand. The generated code still tests ASCII a byte at a time, and decodes only
//! where a state tells other characters apart.

mod alphabet;
mod determinize;
mod minimize;
mod positions;
mod run;

use super::limits::MAX_STEPS;
use super::pattern::{ClauseId, Rule, Unit};
pub use alphabet::{Alphabet, Class};
use rmenhir_common::collections::{Idx, IndexMap, IndexVec, index_type};
pub use run::Match;

index_type!(
    /// A state of a [`Dfa`].
    StateId
);
index_type!(
    /// Holds an offset of the input while a match is under way. It starts unset.
    Register
);

pub(crate) struct Dfa {
    pub alphabet: Alphabet,
    /// In breadth-first order from the start state.
    pub states: IndexVec<StateId, State>,
}

#[derive(Clone, Default)]
pub(crate) struct State {
    pub accept: Option<Accept>,
    /// In order of class. The target of [`Class::EOF`] has no edges.
    pub edges: Vec<(Class, Edge)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Accept {
    pub clause: ClauseId,
    /// The value of each of the clause's tags.
    pub tags: Vec<Value>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub target: StateId,
    /// Made all at once, before the symbol is consumed.
    pub moves: Vec<(Register, Value)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Value {
    /// The current offset.
    Here,
    In(Register),
}

/// The automaton passed a limit, and this clause is the most to blame.
pub(crate) struct TooLarge(pub ClauseId);

/// What is left of [`MAX_STEPS`].
pub(crate) struct Budget(usize);

impl Budget {
    pub fn new() -> Self {
        Budget(MAX_STEPS)
    }

    fn spend(&mut self, steps: usize) {
        self.0 = self.0.saturating_sub(steps);
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }
}

impl Dfa {
    /// The automaton of those clauses of `rule` that `include` accepts.
    pub fn build(
        rule: &Rule,
        unit: Unit,
        include: &dyn Fn(ClauseId) -> bool,
        budget: &mut Budget,
    ) -> Result<Dfa, TooLarge> {
        let positions = positions::Positions::new(rule, include);
        let (alphabet, classes) =
            Alphabet::new(&positions.sets, unit, budget).ok_or_else(|| {
                let largest = rule.clauses.ids().max_by_key(|&id| rule.clauses[id].pattern.size);
                TooLarge(largest.unwrap_or(ClauseId::new(0)))
            })?;
        let states = determinize::determinize(rule, &positions, &classes, budget)?;
        Ok(Dfa { alphabet, states: minimize::minimize(&states) })
    }

    pub fn start(&self) -> StateId {
        StateId::new(0)
    }
}

impl State {
    pub fn edge(&self, class: Class) -> Option<&Edge> {
        let index = self.edges.binary_search_by_key(&class, |(class, _)| *class).ok()?;
        Some(&self.edges[index].1)
    }

    pub fn clause(&self) -> Option<ClauseId> {
        self.accept.as_ref().map(|accept| accept.clause)
    }

    /// The distinct edges, each with the classes that take it.
    pub fn grouped_edges(&self) -> IndexMap<&Edge, Vec<Class>> {
        let mut groups = IndexMap::<_, Vec<_>>::default();
        for (class, edge) in &self.edges {
            groups.entry(edge).or_default().push(*class);
        }
        groups
    }
}
