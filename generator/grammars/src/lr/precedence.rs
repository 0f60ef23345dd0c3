//! What precedence says about a conflict between a shift and some reductions.

use crate::grammar::{Grammar, ProductionId, Terminal};
use crate::join::declarations::PrecName;
use crate::syntax::Associativity;
use rmenhir_common::collections::{Collection, Set};
use rmenhir_common::source::Loc;
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Shift,
    Reduce,
    /// `%nonassoc`: the token is a syntax error.
    Neither,
}

/// The declarations that some conflict has consulted.
#[derive(Default)]
pub struct Usage {
    pub levels: Set<PrecName>,
    pub annotations: Set<Loc>,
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

impl Usage {
    /// With several reductions, only a verdict that removes them all settles the conflict.
    pub(super) fn settle(
        &mut self,
        grammar: &Grammar,
        token: Terminal,
        productions: &[ProductionId],
    ) -> Option<Verdict> {
        self.levels.insert(token.into());
        for &production in productions {
            self.levels.add_all(grammar.prec_name(production));
            self.annotations.add_all(grammar.productions[production].prec.map(|(_, loc)| loc));
        }
        let verdict = compare(grammar, token, productions[0])?;
        let agrees = |&other: &ProductionId| {
            verdict != Verdict::Reduce && compare(grammar, token, other) == Some(verdict)
        };
        productions[1..].iter().all(agrees).then(|| {
            self.settled += 1;
            verdict
        })
    }
}
