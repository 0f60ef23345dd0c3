//! Bounds on the size of an automaton and on the work of building it. `docs/limits.md` lists them.

use super::lr0::{CoreId, Lr0};
use crate::grammar::{Grammar, ProductionId};
use rmenhir_common::diagnostic::Diagnostic;

#[derive(Clone, Copy)]
pub(super) enum Limit {
    States,
    /// In the closures of all cores.
    Items,
    /// A state and an edge each take memory, and a few states can have very many edges.
    Edges,
    /// With many tokens each lookahead set is long, and a ladder of rules has one for each pair.
    SetBytes,
    /// Each new state is compared with all those of its core, so few states can take cubic work
    /// when their kernels are long and they do not merge.
    Comparisons,
    /// A claim, traced across an edge.
    Tracing,
}

/// The automaton passed a limit while at this production.
pub(super) struct TooLarge {
    limit: Limit,
    near: ProductionId,
}

impl Limit {
    fn bound(self) -> (usize, &'static str) {
        match self {
            Limit::States => (500_000, "states"),
            Limit::Items => (200_000_000, "items in its closures"),
            Limit::Edges => (25_000_000, "transitions"),
            Limit::SetBytes => (200_000_000, "bytes of lookahead sets"),
            Limit::Comparisons => (200_000_000, "comparisons of lookaheads"),
            Limit::Tracing => (5_000_000, "steps to tell which states must be split"),
        }
    }

    /// Fails if `amount` was too much by the time of `core`.
    pub fn check(self, amount: usize, lr0: &Lr0, core: CoreId) -> Result<(), TooLarge> {
        if amount <= self.bound().0 {
            return Ok(());
        }
        Err(TooLarge { limit: self, near: lr0.kernels[core][0].production })
    }
}

impl TooLarge {
    pub fn diagnostic(self, grammar: &Grammar) -> Diagnostic {
        let (bound, unit) = self.limit.bound();
        Diagnostic::error(format!("the automaton is too large: the limit is {bound} {unit}"))
            .at(grammar.production_loc(self.near), "it was still growing here")
    }
}
