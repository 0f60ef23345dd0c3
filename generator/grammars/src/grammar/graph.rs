//! Strongly connected components, by Tarjan's algorithm with an explicit stack.

use rmenhir_common::collections::{Idx, IndexVec};
use std::collections::VecDeque;

/// The components of a graph, each after all those that it has edges to.
pub fn components<I: Idx>(edges: &IndexVec<I, Vec<I>>) -> Vec<Vec<I>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // The lowest height on `open` that each node is known to reach, counted from 1.
    let mut low: IndexVec<I, usize> = IndexVec::filled(UNSEEN, edges.len());
    let (mut components, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in edges.ids() {
        let mut arriving = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = arriving.take() {
                open.push(node);
                low[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, height, next)) = path.last_mut() else { break };
            match edges[*node].get(*next) {
                Some(&target) if low[target] == UNSEEN => arriving = Some(target),
                Some(&target) => {
                    low[*node] = low[*node].min(low[target]);
                    *next += 1;
                }
                None => {
                    if low[*node] == *height {
                        let component = open.split_off(*height - 1);
                        for &member in component.iter() {
                            low[member] = DONE;
                        }
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}

/// For each node, the number of its component.
pub fn component_numbers<I: Idx>(edges: &IndexVec<I, Vec<I>>) -> IndexVec<I, usize> {
    let mut numbers = IndexVec::filled(0, edges.len());
    for (number, component) in components(edges).into_iter().enumerate() {
        for member in component {
            numbers[member] = number;
        }
    }
    numbers
}

/// A shortest path, with both its ends, between two nodes of one component.
pub fn path<I: Idx + Eq>(edges: &IndexVec<I, Vec<I>>, from: I, to: I) -> Vec<I> {
    let mut parents: IndexVec<I, Option<I>> = IndexVec::filled(None, edges.len());
    let mut queue = VecDeque::from([from]);
    while let Some(node) = queue.pop_front() {
        for &target in &edges[node] {
            if target != from && parents[target].is_none() {
                parents[target] = Some(node);
                queue.push_back(target);
            }
        }
    }
    let mut path: Vec<I> = std::iter::successors(Some(to), |&node| parents[node]).collect();
    path.reverse();
    path
}
