//! Merges the states that no input tells apart.
//!
//! Hopcroft's refinement (An n log n algorithm for minimizing states in a finite automaton, 1971).
//! Missing edges are not completed: the first partition already separates states by the classes
//! that they read, and by what they accept and do to registers.

use super::{State, StateId};
use rmenhir_common::collections::{Idx, IndexMap, IndexVec};
use std::ops::Range;

/// Each block is a range of `states`, whose first `marked` entries are about to leave it.
struct Partition {
    states: Vec<StateId>,
    places: IndexVec<StateId, usize>,
    block_of: IndexVec<StateId, usize>,
    blocks: Vec<Range<usize>>,
    marked: Vec<usize>,
}

impl Partition {
    fn new(block_of: IndexVec<StateId, usize>) -> Self {
        let mut states: Vec<StateId> = block_of.ids().collect();
        states.sort_by_key(|&state| block_of[state]);
        let mut places = IndexVec::filled(0, states.len());
        let mut blocks: Vec<Range<usize>> = Vec::new();
        for (place, &state) in states.iter().enumerate() {
            places[state] = place;
            match blocks.get_mut(block_of[state]) {
                Some(block) => block.end += 1,
                None => blocks.push(place..place + 1),
            }
        }
        Partition { states, places, block_of, marked: vec![0; blocks.len()], blocks }
    }

    /// Splits each block into its part among `chosen` and the rest. The smaller gets a new number.
    fn split(&mut self, chosen: impl Iterator<Item = StateId>) {
        let mut touched = Vec::new();
        for state in chosen {
            let block = self.block_of[state];
            if self.marked[block] == 0 {
                touched.push(block);
            }
            let (from, to) = (self.places[state], self.blocks[block].start + self.marked[block]);
            self.states.swap(from, to);
            (self.places[self.states[from]], self.places[state]) = (from, to);
            self.marked[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            if middle < end {
                let (mut small, mut large) = (start..middle, middle..end);
                if small.len() > large.len() {
                    (small, large) = (large, small);
                }
                for &state in &self.states[small.clone()] {
                    self.block_of[state] = self.blocks.len();
                }
                self.blocks[block] = large;
                self.blocks.push(small);
                self.marked.push(0);
            }
        }
    }
}

pub(super) fn minimize(states: &IndexVec<StateId, State>) -> IndexVec<StateId, State> {
    let mut incoming = IndexVec::filled(Vec::new(), states.len());
    let (mut kinds, mut block_of) = (IndexMap::default(), IndexVec::new());
    for (id, state) in states.enumerate() {
        for (class, edge) in &state.edges {
            incoming[edge.target].push((*class, id));
        }
        let reads: Vec<_> = state.edges.iter().map(|(class, edge)| (class, &edge.moves)).collect();
        let fresh = kinds.len();
        block_of.push(*kinds.entry((&state.accept, reads)).or_insert(fresh));
    }

    let mut partition = Partition::new(block_of);
    // New blocks join the end of the list, so walking it once uses each as a splitter.
    let mut splitter = 0;
    while let Some(block) = partition.blocks.get(splitter) {
        let members = partition.states[block.clone()].iter();
        let mut edges: Vec<_> = members.flat_map(|&state| &incoming[state]).collect();
        edges.sort_by_key(|(class, _)| class.index());
        for same_class in edges.chunk_by(|a, b| a.0 == b.0) {
            partition.split(same_class.iter().map(|(_, source)| *source));
        }
        splitter += 1;
    }

    let mut numbers = vec![None; partition.blocks.len()];
    let mut minimal = IndexVec::<StateId, State>::new();
    for (id, state) in states.enumerate() {
        numbers[partition.block_of[id]].get_or_insert_with(|| minimal.push(state.clone()));
    }
    for (_, edge) in minimal.iter_mut().flat_map(|state| &mut state.edges) {
        edge.target = numbers[partition.block_of[edge.target]].expect("every block has a state");
    }
    minimal
}
