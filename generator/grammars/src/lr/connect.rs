//! Makes the states, walking from the start states and applying precedence on the way, so that a
//! state that only a removed shift led to is never made, and its conflicts never reported.

use super::actions::Actions;
use super::graph::{Graph, VertexId};
use super::lr0::Lr0;
use super::precedence::Usage;
use super::sets::{SetId, Sets};
use super::{Automaton, Construction, Reduction, State, StateId};
use crate::grammar::analysis::Analysis;
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol};
use rmenhir_common::collections::{Idx, IndexVec};

pub(super) fn connect(
    grammar: &Grammar,
    analysis: &Analysis,
    lr0: &Lr0,
    mut sets: Sets,
    mut graph: Graph,
    construction: Construction,
) -> Automaton {
    let fixed = fixed_lookaheads(grammar, analysis, &mut sets, construction);
    let fixed = |production: ProductionId| {
        fixed.as_ref().map(|sets| sets[grammar.productions[production].lhs])
    };
    let mut order: Vec<_> = grammar.entries().map(|entry| VertexId::new(entry.index())).collect();
    let mut numbers: IndexVec<VertexId, Option<StateId>> = IndexVec::filled(None, graph.len());
    let (mut states, mut usage) = (IndexVec::new(), Usage::default());
    while let Some(&id) = order.get(states.len()) {
        let vertex = &mut graph[id];
        let core = &lr0.cores[vertex.core];
        let reductions = core.reductions.iter().map(|&(production, formula)| {
            let tokens = fixed(production)
                .unwrap_or_else(|| lr0.formulas[formula].evaluate(&vertex.lookaheads, &mut sets));
            (production, sets[tokens].clone())
        });
        let mut actions = Actions::new(grammar, core, reductions.collect());
        let conflicts = actions.apply_precedence(grammar, &mut usage);

        let mut transitions = Vec::with_capacity(core.edges.len());
        for (edge, target) in core.edges.iter().zip(std::mem::take(&mut vertex.targets)) {
            if !matches!(edge.symbol, Symbol::Terminal(token) if !actions.shifts.contains(token)) {
                let target = target.expect("only a shift that loses has no target");
                let number = numbers[target].get_or_insert_with(|| {
                    order.push(target);
                    StateId::new(order.len() - 1)
                });
                transitions.push((edge.symbol, *number));
            }
        }
        let own = lr0.kernels[vertex.core].iter().zip(std::mem::take(&mut vertex.lookaheads));
        let lookaheads = own.map(|(item, set)| fixed(item.production).unwrap_or(set)).collect();
        let left = actions.reductions.iter().filter(|(_, tokens)| !tokens.is_empty());
        states.push(State {
            core: vertex.core,
            origin: vertex.origin,
            lookaheads,
            transitions,
            reductions: left
                .map(|(production, tokens)| Reduction {
                    production: *production,
                    tokens: sets.intern(tokens),
                })
                .collect(),
            conflicts: sets.intern(&conflicts),
            has_nonassoc: actions.has_nonassoc,
            end_of_stream_conflict: false,
            resolved: Vec::new(),
            default_reduction: None,
        });
    }
    Automaton {
        construction,
        is_split: false,
        states,
        kernels: lr0.kernels.values().iter().cloned().collect(),
        sets,
        precedence_use: usage,
    }
}

/// The lookahead of each nonterminal, for the constructions in which no state has its own.
fn fixed_lookaheads(
    grammar: &Grammar,
    analysis: &Analysis,
    sets: &mut Sets,
    construction: Construction,
) -> Option<IndexVec<Nonterminal, SetId>> {
    let every_token = TokenSet::of(grammar.terminals().len(), grammar.tokens());
    let lookahead = |(nonterminal, follow): (Nonterminal, &TokenSet)| {
        let mut tokens = follow.clone();
        if construction == Construction::Lr0
            && !grammar.is_entry(grammar.nonterminals[nonterminal].productions[0])
        {
            tokens.add(&every_token);
        }
        sets.intern(&tokens)
    };
    matches!(construction, Construction::Slr | Construction::Lr0)
        .then(|| analysis.follow.enumerate().map(lookahead).collect())
}
