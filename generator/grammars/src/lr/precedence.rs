//! What precedence says about a conflict between a shift and some reductions.

use crate::declarations::PrecName;
use crate::grammar::{Grammar, ProductionId, Terminal};
use crate::syntax::Associativity;
use rmenhir_common::collections::IndexSet;
use rmenhir_common::source::Loc;
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    Shift,
    Reduce,
    /// `%nonassoc`: the token is a syntax error.
    Neither,
}

/// The declarations that some conflict has consulted.
#[derive(Default)]
pub struct Usage {
    pub levels: IndexSet<PrecName>,
    pub annotations: IndexSet<Loc>,
    /// The number of conflicts that they settled.
    pub settled: usize,
}

/// `None` if the levels are missing or not comparable.
pub fn compare(grammar: &Grammar, token: Terminal, production: ProductionId) -> Option<Verdict> {
    let level = |name: PrecName| grammar.declarations().precedence[name].level;
    let (shift, reduce) = (level(token.into())?, level(grammar.prec_name(production)?)?);
    (shift.file == reduce.file).then(|| match (shift.rank.cmp(&reduce.rank), shift.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => Verdict::Shift,
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => Verdict::Reduce,
        (Ordering::Equal, Associativity::Nonassoc) => Verdict::Neither,
    })
}

/// With several reductions, only a verdict that removes them all settles the conflict.
pub(super) fn verdict(
    grammar: &Grammar,
    token: Terminal,
    mut productions: impl Iterator<Item = ProductionId>,
) -> Option<Verdict> {
    let verdict = compare(grammar, token, productions.next()?)?;
    let agrees =
        |other| verdict != Verdict::Reduce && compare(grammar, token, other) == Some(verdict);
    productions.all(agrees).then_some(verdict)
}

impl Usage {
    /// The [`verdict`], with a record of what it took.
    pub(super) fn settle(
        &mut self,
        grammar: &Grammar,
        token: Terminal,
        productions: &[ProductionId],
    ) -> Option<Verdict> {
        self.levels.insert(token.into());
        for &production in productions {
            self.levels.extend(grammar.prec_name(production));
            self.annotations.extend(grammar.productions[production].prec.map(|(_, loc)| loc));
        }
        verdict(grammar, token, productions.iter().copied()).inspect(|_| self.settled += 1)
    }
}
