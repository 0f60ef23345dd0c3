//! Finds the tokens that can come out of a table.
//!
//! Operators come in an order that is hard to predict, so a branch for each can be what lexing
//! costs most. Where an action is a mere name, such as `PLUS`, tables can give the clause
//! of a byte and the value of a clause. That pays unless the caller is a parser: it has to branch
//! on the token anyway, and does so soonest by sharing the lexer's branches.

use crate::actions::Function;
use crate::automaton::Dfa;
use crate::pattern::ClauseId;
use rmenhir_common::collections::Gather;

/// Fewer clauses than this are quicker to tell apart by branches.
const MIN_CLAUSES: usize = 4;
/// The number of a clause has to fit in a byte.
const MAX_CLAUSES: usize = 255;

/// The bytes that are a whole match of a clause with a constant action, if the rule is to have tables.
///
/// Every token pays for the look-up, so two thirds of the rule's tokens must be such bytes. Where
/// words prevail, as in most programming languages, the tables cost more than they save.
pub(super) fn singles(function: &Function, dfa: &Dfa) -> Vec<(u32, ClauseId)> {
    let mut singles = Vec::new();
    for byte in 0..dfa.alphabet.unit.narrow() {
        if let Some(edge) = dfa.states[dfa.start()].edge(dfa.alphabet.class_of(byte))
            && let target = &dfa.states[edge.target]
            && let Some(clause) = target.clause()
            && target.edges.is_empty()
            && function.actions[clause].is_constant
        {
            singles.push((byte, clause));
        }
    }
    let clauses = singles.iter().map(|&(_, clause)| clause).distinct().len();
    let tokens = function.actions.iter().filter(|action| !action.repeats).count();
    let pays = clauses >= MIN_CLAUSES && 3 * clauses >= 2 * tokens;
    if pays && function.actions.len() <= MAX_CLAUSES { singles } else { Vec::new() }
}
