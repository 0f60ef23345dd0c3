//! Removes the conflicts that only a context which cannot arise has.
//!
//! States are merged before precedence removes any shift, so a state keeps the lookaheads of contexts
//! that only a removed shift led to. Wherever a reduction on those would win, [`split`](super::split)
//! has acted. Where it loses, the parser is right, but would be said to have a conflict.

use super::actions::Actions;
use super::graph::{self, Graph, Vertex, VertexId};
use super::lr0::Lr0;
use super::precedence::Usage;
use super::sets::Sets;
use super::{Automaton, State, StateId};
use crate::grammar::Grammar;
use rmenhir_common::collections::Idx;

/// Says whether there was any. What the parser does stays as it was resolved.
pub(super) fn remove(grammar: &Grammar, lr0: &Lr0, automaton: &mut Automaton) -> bool {
    let conflicted: Vec<StateId> = automaton.conflicts().map(|(id, _)| id).collect();
    let Automaton { states, sets, .. } = automaton;
    let lost_a_shift = |state: &State| state.transitions.len() < lr0.cores[state.core].edges.len();
    if conflicted.is_empty() || !states.iter().any(lost_a_shift) {
        return false;
    }

    let entries = grammar.entries().count();
    let vertex = |(id, state): (StateId, &State)| {
        let edges = lr0.cores[state.core].edges.iter();
        let targets = edges.map(|edge| Some(VertexId::new(state.target(edge.symbol)?.index())));
        let mut lookaheads = state.lookaheads.clone();
        if id.index() >= entries {
            lookaheads.fill(Sets::empty());
        }
        Vertex { core: state.core, lookaheads, targets: targets.collect(), origin: state.origin }
    };
    let mut graph: Graph = states.enumerate().map(vertex).collect();
    let starts = graph.iter().map(|vertex| vertex.lookaheads.clone()).collect();
    let mut exact = graph::flow(&graph, lr0, sets, starts, |_| true, Sets::union);

    let mut found = false;
    for id in conflicted {
        let (state, at) = (&mut states[id], VertexId::new(id.index()));
        graph[at].lookaheads = std::mem::take(&mut exact[at]);
        let mut real = Actions::of(grammar, lr0, sets, &graph[at]);
        let mut phantoms = sets[state.conflicts].clone();
        phantoms.subtract(&real.apply_precedence(grammar, &mut Usage::default()));
        phantoms.remove(grammar.end());
        for reduction in &mut state.reductions {
            let mut lost = phantoms.clone();
            if let Some(won) =
                state.resolved.iter().find(|it| it.production == reduction.production)
            {
                lost.subtract(&sets[won.tokens]);
            }
            let mut tokens = sets[reduction.tokens].clone();
            tokens.subtract(&lost);
            reduction.tokens = sets.intern(&tokens);
        }
        state.reductions.retain(|reduction| !sets[reduction.tokens].is_empty());
        let mut conflicts = sets[state.conflicts].clone();
        conflicts.subtract(&phantoms);
        state.conflicts = sets.intern(&conflicts);
        found |= !phantoms.is_empty();
    }
    found
}
