//! The LR(1) states with all their edges, before precedence removes any.

use super::Origin;
use super::lr0::{CoreId, Lr0};
use super::sets::{SetId, Sets};
use rmenhir_common::collections::{IndexVec, index_type};
use std::collections::VecDeque;

index_type!(VertexId);

pub(super) struct Vertex {
    pub core: CoreId,
    /// One for each item of the kernel.
    pub lookaheads: Vec<SetId>,
    /// One for each edge of the core; `None` for a shift that is known to lose.
    pub targets: Vec<Option<VertexId>>,
    pub origin: Origin,
}

/// Vertex number `i` is the start of entry number `i`.
pub(super) type Graph = IndexVec<VertexId, Vertex>;

/// Passes lookaheads along the edges into the vertices that are `wanted`, where they `meet` those
/// that are there, until nothing changes.
pub(super) fn flow(
    graph: &Graph,
    lr0: &Lr0,
    sets: &mut Sets,
    mut lookaheads: IndexVec<VertexId, Vec<SetId>>,
    wanted: impl Fn(VertexId) -> bool,
    meet: fn(&mut Sets, SetId, SetId) -> SetId,
) -> IndexVec<VertexId, Vec<SetId>> {
    let mut queue: VecDeque<_> = graph.ids().collect();
    let mut is_queued = IndexVec::filled(true, graph.len());
    while let Some(id) = queue.pop_front() {
        is_queued[id] = false;
        for (edge, &target) in lr0.cores[graph[id].core].edges.iter().zip(&graph[id].targets) {
            let Some(target) = target.filter(|&target| wanted(target)) else { continue };
            let mut changed = false;
            for (item, &formula) in lr0.formula_lists[edge.lookaheads].iter().enumerate() {
                let arriving = lr0.formulas[formula].evaluate(&lookaheads[id], sets);
                let old = lookaheads[target][item];
                lookaheads[target][item] = meet(sets, old, arriving);
                changed |= lookaheads[target][item] != old;
            }
            if changed && !std::mem::replace(&mut is_queued[target], true) {
                queue.push_back(target);
            }
        }
    }
    lookaheads
}
