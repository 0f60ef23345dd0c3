//! Leaves each state at most one action on each token, and finds the default reductions.
//!
//! A conflict goes to the shift, then to the production written first. Where the input may end or
//! go on, it goes on.

use super::{Automaton, Reduction};
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, ProductionId};

pub(super) fn resolve(grammar: &Grammar, automaton: &mut Automaton) {
    let terminals = grammar.terminals().len();
    let every_token = TokenSet::of(terminals, grammar.tokens());
    for state in automaton.states.iter_mut() {
        let mut taken = TokenSet::of(terminals, state.shifts().map(|(token, _)| token));
        let can_default = taken.is_empty()
            && !state.has_nonassoc
            && state.forks(grammar, &automaton.sets).is_empty();
        let mut by_rank = state.reductions.clone();
        by_rank.sort_by_key(|reduction| grammar.branch(reduction.production));
        let mut resolved: Vec<(ProductionId, TokenSet)> = Vec::new();
        for Reduction { production, tokens } in by_rank {
            let mut tokens = automaton.sets[tokens].clone();
            tokens.subtract(&taken);
            if taken.add(&tokens) {
                resolved.push((production, tokens));
            }
        }

        if !(can_default && resolved.len() == 1) && taken.contains(grammar.end()) {
            state.end_of_stream_conflict = true;
            for (_, tokens) in resolved.iter_mut() {
                tokens.remove(grammar.end());
            }
            resolved.retain(|(_, tokens)| !tokens.is_empty());
        }
        if let Some(tokens) =
            reduced_on_error(grammar, &mut resolved).filter(|_| !state.has_nonassoc)
        {
            let mut errors = every_token.clone();
            errors.subtract(&taken);
            tokens.add(&errors);
        }
        if let ([(production, _)], true) = (&resolved[..], can_default) {
            state.default_reduction = Some(*production);
        }
        state.resolved = resolved
            .iter()
            .map(|(production, tokens)| Reduction {
                production: *production,
                tokens: automaton.sets.intern(tokens),
            })
            .collect();
    }
}

/// The tokens of the one reduction whose `%on_error_reduce` line comes after those of all others.
fn reduced_on_error<'a>(
    grammar: &Grammar,
    resolved: &'a mut [(ProductionId, TokenSet)],
) -> Option<&'a mut TokenSet> {
    let line = |production: ProductionId| {
        let (line, _) = grammar.instance(grammar.productions[production].lhs).on_error_reduce?;
        (!grammar.is_entry(production)).then_some(line)
    };
    let last = resolved.iter().filter_map(|&(production, _)| line(production)).max()?;
    let mut best = resolved.iter_mut().filter(|(production, _)| line(*production) == Some(last));
    best.next().filter(|_| best.next().is_none()).map(|(_, tokens)| tokens)
}
