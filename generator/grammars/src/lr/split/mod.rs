//! Splits the merged states in which merging changed what the parser does.
//!
//! Merging adds no conflict, but it can carry one from a context that has it into another that does
//! not, where precedence then removes the only right action. The remedy is that of Denny and Malloy
//! ("The IELR(1) algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars with
//! conflict resolution", 2010). Each choice that depends on the context is a [`doubt`], which
//! [`lanes`] traces back to where it is decided. A walk from the start then carries lookaheads
//! forward, and copies a state when it is reached in two ways that give a doubt different outcomes.
//!
//! Unlike IELR, this starts from Pager's automaton and not from LALR(1), and a copy keeps the
//! harmless reductions of its original. So an error is found in a copy of the state that found it
//! before, and a message written for that state still fits.
//!
//! Those reductions are harmless because the token is refused before it is shifted. With an
//! end-of-stream conflict they can reach acceptance first; splitting for that too would double the
//! automata of real grammars, for input that no such parser can tell the end of.

mod doubt;
mod lanes;

use super::graph::{self, Graph, Vertex, VertexId};
use super::limits::{Limit, TooLarge};
use super::lr0::Lr0;
use super::sets::{SetId, Sets};
use crate::grammar::Grammar;
use doubt::Choice;
use lanes::Lanes;
use rmenhir_common::collections::{Idx, IndexMap, IndexVec, index_type};
use std::collections::VecDeque;

index_type!(VariantId);

/// A copy of a vertex.
struct Variant {
    of: VertexId,
    /// For the tokens in doubt, those of the paths that lead here; for the others, the vertex's.
    lookaheads: Vec<SetId>,
    targets: Vec<Option<VariantId>>,
}

/// Splits the vertices that need it, and says whether any action changed.
pub(super) fn split(
    grammar: &Grammar,
    lr0: &Lr0,
    sets: &mut Sets,
    graph: &mut Graph,
) -> Result<bool, TooLarge> {
    let Some(lanes) = lanes::trace(grammar, lr0, sets, graph)? else { return Ok(false) };
    let entries = grammar.entries().count();
    let variants = variants(grammar, lr0, sets, graph, &lanes)?;
    let departs = |variant: &Variant| {
        let kernels = [&variant.lookaheads[..], &graph[variant.of].lookaheads];
        lanes[variant.of]
            .own
            .iter()
            .any(|(doubt, tokens)| !doubt.agree(grammar, sets, tokens, kernels))
    };
    if !variants.iter().any(departs) {
        return Ok(false);
    }

    let (mut split, originals) = reachable(graph, &variants, entries);
    let unknown = split.iter().map(|vertex| vertex.lookaheads.clone()).collect();
    let exact = graph::flow(&split, lr0, sets, unknown, |_| true, Sets::union);
    for ((vertex, exact), original) in split.iter_mut().zip(exact).zip(originals) {
        let widen = |(exact, &merged)| {
            let mut harmless = sets[merged].clone();
            harmless.remove(grammar.end());
            if let Some(contested) = &lanes[original].contested {
                harmless.subtract(contested);
            }
            harmless.add(&sets[exact]);
            sets.intern(&harmless)
        };
        vertex.lookaheads = exact.into_iter().zip(&graph[original].lookaheads).map(widen).collect();
    }
    *graph = split;
    Ok(true)
}

/// Variant number `i` is the start of entry number `i`. An edge may be drawn again when its variant
/// grows, so some variants may be left without a way to them.
fn variants(
    grammar: &Grammar,
    lr0: &Lr0,
    sets: &mut Sets,
    graph: &Graph,
    lanes: &Lanes,
) -> Result<IndexVec<VariantId, Variant>, TooLarge> {
    let undoubted = undoubted(sets, graph, lanes);
    let start = |of| Variant { of, lookaheads: undoubted[of].clone(), targets: Vec::new() };
    let mut variants: IndexVec<VariantId, _> =
        graph.ids().take(grammar.entries().count()).map(start).collect();
    let mut families: IndexVec<VertexId, Vec<VariantId>> =
        IndexVec::filled(Vec::new(), graph.len());
    // A variant that has taken some lookaheads keeps their outcomes, however it grows.
    let mut placed: IndexMap<(VertexId, Vec<SetId>), VariantId> = IndexMap::default();
    let mut queue: VecDeque<_> = variants.ids().collect();
    let (mut is_queued, mut compared) = (IndexVec::filled(true, variants.len()), 0);
    while let Some(id) = queue.pop_front() {
        is_queued[id] = false;
        let (of, kernel) = (variants[id].of, variants[id].lookaheads.clone());
        let mut targets = vec![None; graph[of].targets.len()];
        for (index, edge) in lr0.cores[graph[of].core].edges.iter().enumerate() {
            let Some(target) = graph[of].targets[index] else { continue };
            if let Some(token) = edge.symbol.terminal()
                && let Some((doubt, _)) = lanes[of].own.iter().find(|it| it.1.contains(token))
                && doubt.outcome_on(grammar, sets, token, &kernel) != Some(Choice::Shift)
            {
                continue;
            }
            let (doubts, family) = (&lanes[target].doubts, &mut families[target]);
            if doubts.is_empty() && !family.is_empty() {
                targets[index] = Some(family[0]);
                continue;
            }
            let formulas = lr0.formula_lists[edge.lookaheads].iter().zip(&undoubted[target]);
            let arriving = formulas.map(|(&formula, &undoubted)| {
                let passed = lr0.formulas[formula].evaluate(&kernel, sets);
                sets.union(passed, undoubted)
            });
            let key = (target, arriving.collect());
            let chosen = placed.entry(key).or_insert_with_key(|(_, arriving)| {
                compared += family.len() * doubts.len() * arriving.len();
                let fitting = family.iter().copied().find(|&other| {
                    let kernels = [&variants[other].lookaheads[..], arriving];
                    doubts.iter().all(|(doubt, tokens)| doubt.agree(grammar, sets, tokens, kernels))
                });
                let chosen = fitting.unwrap_or_else(|| {
                    let lookaheads = vec![Sets::empty(); arriving.len()];
                    family.push(variants.push(Variant {
                        of: target,
                        lookaheads,
                        targets: Vec::new(),
                    }));
                    is_queued.push(false)
                });
                let mut grew = fitting.is_none();
                for (known, &set) in variants[chosen].lookaheads.iter_mut().zip(arriving) {
                    let union = sets.union(*known, set);
                    grew |= std::mem::replace(known, union) != union;
                }
                if grew && !std::mem::replace(&mut is_queued[chosen], true) {
                    queue.push_back(chosen);
                }
                chosen
            });
            targets[index] = Some(*chosen);
        }
        variants[id].targets = targets;
        Limit::States.check(variants.len(), lr0, graph[of].core)?;
        Limit::Comparisons.check(compared, lr0, graph[of].core)?;
        Limit::SetBytes.check(sets.bytes(), lr0, graph[of].core)?;
    }
    Ok(variants)
}

/// The lookaheads of each vertex, without the tokens that it has a doubt about.
fn undoubted(sets: &mut Sets, graph: &Graph, lanes: &Lanes) -> IndexVec<VertexId, Vec<SetId>> {
    let mut undoubted: IndexVec<_, _> = graph.iter().map(|it| it.lookaheads.clone()).collect();
    for (id, lane) in lanes.enumerate().filter(|(_, lane)| !lane.doubts.is_empty()) {
        for set in &mut undoubted[id] {
            let mut rest = sets[*set].clone();
            lane.doubts.values().for_each(|tokens| rest.subtract(tokens));
            *set = sets.intern(&rest);
        }
    }
    undoubted
}

/// The graph of the variants that can be reached, with lookaheads only at the starts, and for each
/// of its vertices the one that it is a copy of.
fn reachable(
    graph: &Graph,
    variants: &IndexVec<VariantId, Variant>,
    entries: usize,
) -> (Graph, Vec<VertexId>) {
    let mut order: Vec<_> = variants.ids().take(entries).collect();
    let (mut split, mut numbers) = (Graph::new(), IndexVec::filled(None, variants.len()));
    while let Some(&id) = order.get(split.len()) {
        let mut number = |target: VariantId| {
            *numbers[target].get_or_insert_with(|| {
                order.push(target);
                VertexId::new(order.len() - 1)
            })
        };
        let targets = variants[id].targets.iter().map(|target| target.map(&mut number)).collect();
        let original = &graph[variants[id].of];
        let mut lookaheads = original.lookaheads.clone();
        if split.len() >= entries {
            lookaheads.fill(Sets::empty());
        }
        split.push(Vertex { lookaheads, targets, ..*original });
    }
    (split, order.into_iter().map(|id| variants[id].of).collect())
}
