//! Graph colouring after George and Appel, "Iterated Register Coalescing" (TOPLAS 1996).
//!
//! With `k` colours, a node with fewer than `k` neighbours can always be coloured last. So nodes
//! leave the graph one by one, and get their colours in the opposite order. At each step, the first
//! of these that applies is done:
//!
//! 1. *Simplify*: remove such a node, if no move mentions it.
//! 2. *Coalesce*: merge the two ends of a move, if that cannot make the graph harder to colour.
//! 3. *Freeze*: remove such a node all the same, and give up on its moves.
//! 4. *Spill*: remove the node that is cheapest to keep in memory. It may still get a colour.
//!
//! Unlike the paper's, the work lists here may hold stale entries, which are checked as they come
//! out. The effort spent on one move is bounded, so that huge functions take linear time. And a
//! node prefers the colour of the other end of a move that could not be coalesced.

use super::interference::Graph;
use crate::register::{self, Reg};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

const MAX_ATTEMPTS: u8 = 8;
const MAX_BRIGGS_NEIGHBOURS: usize = 400;

/// The machine register for each [`Reg::index`], or else the groups of pseudo-registers to spill.
/// A group can share a stack slot. Only registers with an index below `spillable` are spilled.
pub(super) fn colour(mut graph: Graph, spillable: usize) -> Result<Vec<Reg>, Vec<Vec<Reg>>> {
    // The most frequent moves come last, and so are tried first.
    graph.moves.sort_by(|a, b| a.2.total_cmp(&b.2));
    let mut colourer = Colourer {
        nodes: vec![NodeState::default(); graph.nodes.len()],
        attempts_left: vec![MAX_ATTEMPTS; graph.moves.len()],
        to_coalesce: (0..graph.moves.len()).collect(),
        to_simplify: Vec::new(),
        to_freeze: Vec::new(),
        to_spill: BinaryHeap::new(),
        removed: Vec::new(),
        graph,
        spillable,
    };
    colourer.fill_work_lists();
    colourer.empty_graph();
    colourer.select()
}

type MoveIndex = usize;

#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    /// A machine register, or one that the code does not mention.
    #[default]
    Outside,
    InGraph,
    Removed,
    MergedInto(Reg),
}

#[derive(Clone, Default)]
struct NodeState {
    place: Place,
    moves: Vec<MoveIndex>,
    /// How many of its moves may still be coalesced.
    open_moves: u32,
    /// The moves to try again when a neighbour's degree drops.
    waiting: Vec<MoveIndex>,
}

struct Colourer {
    graph: Graph,
    spillable: usize,
    nodes: Vec<NodeState>,
    /// Zero for a move that is coalesced or given up.
    attempts_left: Vec<u8>,
    to_simplify: Vec<Reg>,
    to_coalesce: Vec<MoveIndex>,
    to_freeze: Vec<Reg>,
    /// Every node, with what its spill priority was when it was put in.
    to_spill: BinaryHeap<Reverse<(u32, Reg)>>,
    removed: Vec<Reg>,
}

impl Colourer {
    fn fill_work_lists(&mut self) {
        for (index, &(a, b, _)) in self.graph.moves.iter().enumerate() {
            for end in [a, b] {
                self.nodes[end.index()].moves.push(index);
                self.nodes[end.index()].open_moves += 1;
            }
        }
        for reg in (0..self.nodes.len()).map(Reg::from_index) {
            if !reg.is_machine() && self.graph.nodes[reg.index()].cost > 0.0 {
                self.nodes[reg.index()].place = Place::InGraph;
                self.to_spill.push(Reverse((self.spill_priority(reg), reg)));
                self.enlist(reg);
            }
        }
    }

    fn empty_graph(&mut self) {
        loop {
            if let Some(reg) = self.to_simplify.pop() {
                if self.is_easy(reg) && self.nodes[reg.index()].open_moves == 0 {
                    self.remove(reg);
                }
            } else if let Some(index) = self.to_coalesce.pop() {
                self.coalesce(index);
            } else if let Some(reg) = self.to_freeze.pop() {
                if self.is_easy(reg) {
                    self.remove(reg);
                }
            } else if let Some(Reverse((old_priority, reg))) = self.to_spill.pop() {
                match self.spill_priority(reg) {
                    _ if !self.is_in_graph(reg) => {}
                    now if now > old_priority => self.to_spill.push(Reverse((now, reg))),
                    _ => self.remove(reg),
                }
            } else {
                return;
            }
        }
    }

    fn is_in_graph(&self, reg: Reg) -> bool {
        self.nodes[reg.index()].place == Place::InGraph
    }

    fn is_easy(&self, reg: Reg) -> bool {
        self.is_in_graph(reg)
            && self.graph.nodes[reg.index()].degree < register::colour_count(reg.class())
    }

    fn neighbours(&self, reg: Reg) -> impl Iterator<Item = Reg> {
        let all = self.graph.nodes[reg.index()].neighbours.iter();
        all.copied().filter(|&neighbour| self.is_in_graph(neighbour))
    }

    /// Lowest for a node that is seldom used and in many others' way. Positive floats are ordered
    /// as their bits are.
    fn spill_priority(&self, reg: Reg) -> u32 {
        let node = &self.graph.nodes[reg.index()];
        let ratio = node.cost / node.degree.max(1) as f32;
        if reg.index() < self.spillable { ratio.to_bits() } else { u32::MAX }
    }

    fn representative(&self, mut reg: Reg) -> Reg {
        while let Place::MergedInto(other) = self.nodes[reg.index()].place {
            reg = other;
        }
        reg
    }

    fn ends(&self, index: MoveIndex) -> [Reg; 2] {
        let (a, b, _) = self.graph.moves[index];
        [self.representative(a), self.representative(b)]
    }

    fn enlist(&mut self, reg: Reg) {
        if self.is_easy(reg) {
            match self.nodes[reg.index()].open_moves {
                0 => self.to_simplify.push(reg),
                _ => self.to_freeze.push(reg),
            }
        }
    }

    fn close_move(&mut self, index: MoveIndex) {
        if mem::take(&mut self.attempts_left[index]) > 0 {
            for end in self.ends(index) {
                self.nodes[end.index()].open_moves -= 1;
                self.enlist(end);
            }
        }
    }

    fn remove(&mut self, reg: Reg) {
        self.nodes[reg.index()].place = Place::Removed;
        self.removed.push(reg);
        for position in 0..self.nodes[reg.index()].moves.len() {
            self.close_move(self.nodes[reg.index()].moves[position]);
        }
        for neighbour in self.neighbours(reg).collect::<Vec<_>>() {
            self.lower_degree(neighbour);
        }
    }

    fn lower_degree(&mut self, reg: Reg) {
        let was_easy = self.is_easy(reg);
        self.graph.nodes[reg.index()].degree -= 1;
        if !was_easy && self.is_easy(reg) {
            self.enlist(reg);
            for node in self.neighbours(reg).chain([reg]).collect::<Vec<_>>() {
                self.to_coalesce.append(&mut self.nodes[node.index()].waiting);
            }
        }
    }

    fn coalesce(&mut self, index: MoveIndex) {
        if self.attempts_left[index] == 0 {
            return;
        }
        // The node that absorbs the other is the machine register, or else the larger.
        let mut ends = self.ends(index);
        ends.sort_by_key(|end| {
            let size = self.graph.nodes[end.index()].neighbours.len();
            (end.is_machine(), size + self.nodes[end.index()].moves.len())
        });
        let [small, large] = ends;
        if small == large || small.is_machine() || self.graph.interferes(small, large) {
            self.close_move(index);
        } else if self.george(small, large) || self.briggs(small, large) {
            self.close_move(index);
            self.merge(small, large);
        } else if self.attempts_left[index] == 1 {
            self.close_move(index);
        } else {
            self.attempts_left[index] -= 1;
            ends.iter().for_each(|end| self.nodes[end.index()].waiting.push(index));
        }
    }

    /// George's test: `small` brings no difficult neighbour that `large` does not have.
    fn george(&self, small: Reg, large: Reg) -> bool {
        let forbidden = |reg: Reg| self.graph.nodes[reg.index()].forbidden;
        (large.is_machine() || forbidden(small) & !forbidden(large) == 0)
            && self.neighbours(small).all(|n| self.is_easy(n) || self.graph.interferes(n, large))
    }

    /// Briggs's test: together they have fewer than `k` difficult neighbours.
    fn briggs(&self, small: Reg, large: Reg) -> bool {
        let (a, b) = (&self.graph.nodes[small.index()], &self.graph.nodes[large.index()]);
        if large.is_machine() || a.neighbours.len() + b.neighbours.len() > MAX_BRIGGS_NEIGHBOURS {
            return false;
        }
        let only_small = self.neighbours(small).filter(|&n| !self.graph.interferes(n, large));
        let difficult = self.neighbours(large).chain(only_small).filter(|&n| !self.is_easy(n));
        (a.forbidden | b.forbidden).count_ones() + (difficult.count() as u32)
            < register::colour_count(small.class())
    }

    fn merge(&mut self, small: Reg, large: Reg) {
        let merged = NodeState { place: Place::MergedInto(large), ..NodeState::default() };
        let old = mem::replace(&mut self.nodes[small.index()], merged);
        self.nodes[large.index()].moves.extend(old.moves);
        self.nodes[large.index()].open_moves += old.open_moves;
        self.to_coalesce.extend(old.waiting);
        self.graph.nodes[large.index()].cost += self.graph.nodes[small.index()].cost;
        self.graph.forbid(large, self.graph.nodes[small.index()].forbidden);
        for neighbour in self.neighbours(small).collect::<Vec<_>>() {
            if self.graph.interferes(neighbour, large) {
                self.lower_degree(neighbour);
            } else {
                self.graph.add_edge(neighbour, large);
                self.graph.nodes[neighbour.index()].degree -= 1;
            }
        }
        self.enlist(large);
    }

    /// Puts the nodes back, each with a colour that none of its neighbours has.
    fn select(self) -> Result<Vec<Reg>, Vec<Vec<Reg>>> {
        let all = || (0..self.nodes.len()).map(Reg::from_index);
        let mut colours: Vec<_> = all().map(|reg| reg.is_machine().then_some(reg)).collect();
        for &reg in self.removed.iter().rev() {
            let node = &self.graph.nodes[reg.index()];
            let colour_of = |other: Reg| colours[self.representative(other).index()];
            let taken = (node.neighbours.iter().filter_map(|&neighbour| colour_of(neighbour)))
                .fold(node.forbidden, |taken, colour| taken | (1 << colour.number()));
            let moves = self.nodes[reg.index()].moves.iter().rev();
            let preferred = moves.flat_map(|&index| self.ends(index)).filter_map(colour_of);
            let any = (0..register::colour_count(reg.class())).map(|n| Reg::new(reg.class(), n));
            let colour = preferred.chain(any).find(|colour| taken & (1 << colour.number()) == 0);
            colours[reg.index()] = colour;
        }

        let mut spilled = Vec::new();
        let mut assignment = Vec::new();
        for reg in all() {
            let group = self.representative(reg);
            if colours[group.index()].is_none() && self.nodes[reg.index()].place != Place::Outside {
                spilled.push((group, reg));
            }
            assignment.push(colours[group.index()].unwrap_or(reg));
        }
        if spilled.is_empty() {
            return Ok(assignment);
        }
        spilled.sort();
        let groups = spilled.chunk_by(|a, b| a.0 == b.0);
        Err(groups.map(|group| group.iter().map(|&(_, reg)| reg).collect()).collect())
    }
}
