//! Draws the edges, walking from the start states and applying precedence on the way, so that a
//! state that only a removed shift led to is never made, and its conflicts never reported.

use super::merge::{NodeId, Nodes};
use super::precedence::{Usage, Verdict};
use super::sets::SetId;
use super::{Automaton, Construction, Reduction, State, StateId};
use crate::grammar::analysis::Analysis;
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol};
use rmenhir_common::collections::{Gather, Idx, IndexVec};

pub(super) fn connect(
    grammar: &Grammar,
    analysis: &Analysis,
    mut nodes: Nodes,
    construction: Construction,
) -> Automaton {
    let lr0 = nodes.lr0;
    let fixed = fixed_lookaheads(grammar, analysis, &mut nodes, construction);
    let fixed = |production: ProductionId| {
        fixed.as_ref().map(|sets| sets[grammar.productions[production].lhs])
    };
    let mut order: Vec<NodeId> = grammar.entries().map(|entry| NodeId::new(entry.index())).gather();
    let mut numbers: IndexVec<NodeId, Option<StateId>> = IndexVec::filled(None, nodes.nodes.len());
    let (mut states, mut usage, mut successor) = (IndexVec::new(), Usage::default(), Vec::new());
    while let Some(&node) = order.get(states.len()) {
        let core_id = nodes.nodes[node].core;
        let core = &lr0.cores[core_id];
        let reductions = core.reductions.iter().map(|&(production, formula)| {
            let tokens = fixed(production).unwrap_or_else(|| nodes.evaluate(node, formula));
            (production, nodes.sets[tokens].clone())
        });
        let reductions = reductions.collect();
        let shifts = core.edges.iter().map_while(|edge| edge.symbol.terminal());
        let mut actions = Actions {
            shifts: TokenSet::of(grammar.terminals().len(), shifts),
            reductions,
            has_nonassoc: false,
        };
        let conflicts = actions.apply_precedence(grammar, &mut usage);

        let mut transitions = Vec::with_capacity(core.edges.len());
        for edge in &core.edges {
            if !matches!(edge.symbol, Symbol::Terminal(token) if !actions.shifts.contains(token)) {
                nodes.evaluate_all(node, edge.lookaheads, &mut successor);
                let target =
                    nodes.cover(edge.target, &successor).expect("every successor was explored");
                let number = numbers[target].get_or_insert_with(|| {
                    order.push(target);
                    StateId::new(order.len() - 1)
                });
                transitions.push((edge.symbol, *number));
            }
        }
        let own = lr0.kernels[core_id].iter().zip(&nodes.nodes[node].lookaheads);
        let lookaheads = own.map(|(item, &set)| fixed(item.production).unwrap_or(set)).collect();
        let left = actions.reductions.iter().filter(|(_, tokens)| !tokens.is_empty());
        states.push(State {
            core: core_id,
            lookaheads,
            transitions,
            reductions: left
                .map(|(production, tokens)| Reduction {
                    production: *production,
                    tokens: nodes.sets.intern(tokens),
                })
                .collect(),
            conflicts: nodes.sets.intern(&conflicts),
            has_nonassoc: actions.has_nonassoc,
            end_of_stream_conflict: false,
            resolved: Vec::new(),
            default_reduction: None,
        });
    }
    Automaton {
        construction,
        states,
        kernels: lr0.kernels.values().to_vec().into(),
        sets: nodes.sets,
        precedence_use: usage,
    }
}

/// The lookahead of each nonterminal, for the constructions in which no state has its own.
fn fixed_lookaheads(
    grammar: &Grammar,
    analysis: &Analysis,
    nodes: &mut Nodes,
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
        nodes.sets.intern(&tokens)
    };
    matches!(construction, Construction::Slr | Construction::Lr0)
        .then(|| analysis.follow.enumerate().map(lookahead).gather())
}

/// What one state can do.
struct Actions {
    shifts: TokenSet,
    reductions: Vec<(ProductionId, TokenSet)>,
    has_nonassoc: bool,
}

impl Actions {
    /// Removes the actions that lose, and returns the tokens that still have several.
    fn apply_precedence(&mut self, grammar: &Grammar, usage: &mut Usage) -> TokenSet {
        let (mut seen, mut contested) =
            (self.shifts.clone(), TokenSet::empty(grammar.terminals().len()));
        for (_, tokens) in &self.reductions {
            contested.add(&seen.intersection(tokens));
            seen.add(tokens);
        }
        for token in contested.intersection(&self.shifts).iter() {
            let rivals = self
                .reductions
                .iter()
                .filter(|(_, tokens)| tokens.contains(token))
                .map(|&(production, _)| production);
            let Some(verdict) = usage.settle(grammar, token, &rivals.gather::<Vec<_>>()) else {
                continue;
            };
            contested.remove(token);
            if verdict != Verdict::Shift {
                self.shifts.remove(token);
            }
            if verdict != Verdict::Reduce {
                for (_, tokens) in self.reductions.iter_mut() {
                    tokens.remove(token);
                }
            }
            self.has_nonassoc |= verdict == Verdict::Neither;
        }
        contested
    }
}
