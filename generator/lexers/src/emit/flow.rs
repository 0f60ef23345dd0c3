//! Lays out a graph of states as nested blocks and loops, since Rust has no `goto`.
//!
//! The method is Ramsey's (Beyond Relooper, 2022), on dominators computed as by Cooper, Harvey and
//! Kennedy (2001). A state with one way in is written where it is reached. One with several follows
//! a labelled block inside its immediate dominator. One that is jumped back to is a loop.
//!
//! That needs a reducible graph. Rather than copy states, we cut the graph: a state that is
//! re-entered from outside its own region, or that would nest too deep, becomes an *entry*, which
//! is reached through a state variable. All the rest keeps its structure.

use crate::automaton::StateId;
use rmenhir_common::collections::{Idx, IndexVec};

/// The blocks that may be open at once. rustc recurses on them.
const MAX_DEPTH: usize = 120;
/// Cutting can call for more cutting. After this many rounds, every state is an entry.
const MAX_ROUNDS: usize = 12;

/// The successors of each state, one for each place that jumps to them.
pub(super) type Graph = IndexVec<StateId, Vec<StateId>>;

#[derive(Clone, Default)]
pub(super) struct Shape {
    pub is_entry: bool,
    pub is_loop: bool,
    /// Whether it has several ways in, other than by looping.
    pub is_join: bool,
    /// The joins that are written after this state's code, in order.
    pub joins: Vec<StateId>,
    /// A jump to a state whose rank is not greater goes back.
    pub rank: usize,
}

/// State 0 is the start. It is an entry if any state is.
pub(super) fn layout(graph: &Graph) -> IndexVec<StateId, Shape> {
    let mut entries = IndexVec::filled(false, graph.len());
    for round in 1.. {
        let (mut shapes, cuts) = attempt(graph, &entries);
        if cuts.is_empty() {
            shapes[StateId::new(0)].is_entry |= entries.iter().any(|&entry| entry);
            return shapes;
        }
        for state in cuts {
            entries[state] = true;
        }
        if round == MAX_ROUNDS {
            for &state in graph.iter().flatten() {
                entries[state] = true;
            }
        }
    }
    unreachable!("a graph of entries needs no cut")
}

fn reverse_postorder(graph: &Graph, entries: &IndexVec<StateId, bool>) -> Vec<StateId> {
    let roots = graph.ids().filter(|&state| entries[state] || state.index() == 0);
    let mut stack: Vec<_> = roots.map(|root| (root, false)).collect();
    let (mut seen, mut order) = (IndexVec::filled(false, graph.len()), Vec::new());
    while let Some((state, finished)) = stack.pop() {
        if finished {
            order.push(state);
        } else if !std::mem::replace(&mut seen[state], true) {
            stack.push((state, true));
            stack.extend(
                graph[state].iter().filter(|&&next| !entries[next]).map(|&next| (next, false)),
            );
        }
    }
    order.reverse();
    order
}

/// The layout with these entries, which is valid if no further cuts are returned with it.
fn attempt(
    graph: &Graph,
    entries: &IndexVec<StateId, bool>,
) -> (IndexVec<StateId, Shape>, Vec<StateId>) {
    let order = reverse_postorder(graph, entries);
    let mut shapes = IndexVec::filled(Shape::default(), graph.len());
    for (index, &state) in order.iter().enumerate() {
        shapes[state] = Shape { is_entry: entries[state], rank: index + 1, ..Shape::default() };
    }
    // Dominators go by rank, and 0 is the dispatcher above the entries. Without back edges one
    // pass finds them, and back edges change nothing if the graph is reducible.
    let mut dominators: Vec<Option<usize>> = vec![None; order.len() + 1];
    let common = |dominators: &[Option<usize>], mut a: usize, mut b: usize| {
        while a != b {
            (a, b) = (a.min(b), dominators[a.max(b)].unwrap_or(0));
        }
        a
    };
    let mut cuts = Vec::new();
    for &state in &order {
        let rank = shapes[state].rank;
        for &next in graph[state].iter().filter(|&&next| !entries[next]) {
            let target = shapes[next].rank;
            if target > rank {
                shapes[next].is_join = dominators[target].is_some();
                dominators[target] =
                    Some(common(&dominators, dominators[target].unwrap_or(rank), rank));
            } else if common(&dominators, target, rank) == target
                && (next.index() > 0 || dominators[target].is_none())
            {
                shapes[next].is_loop = true;
            } else {
                cuts.push(next);
            }
        }
    }
    for (&state, dominator) in order.iter().zip(&dominators[1..]) {
        match *dominator {
            Some(0) => cuts.push(state),
            Some(_) if state.index() == 0 => cuts.push(state),
            Some(rank) if shapes[state].is_join => shapes[order[rank - 1]].joins.push(state),
            _ => {}
        }
    }
    let mut depths = vec![0; order.len() + 1];
    for (index, &state) in order.iter().enumerate() {
        let shape = &mut shapes[state];
        cuts.extend(shape.joins.drain(shape.joins.len().min(MAX_DEPTH / 2)..));
        let above = dominators[index + 1].map_or(0, |rank| depths[rank]);
        depths[index + 1] = 3 + shape.joins.len();
        if above + depths[index + 1] > MAX_DEPTH {
            cuts.push(state);
        } else {
            depths[index + 1] += above;
        }
    }
    (shapes, cuts)
}
