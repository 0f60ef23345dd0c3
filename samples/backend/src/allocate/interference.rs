//! The interference graph: two registers interfere when one is written while the other is live,
//! unless it is written with a copy of the other.

use crate::cfg::{Function, Instr, Registers, Role};
use crate::register::{self, Reg};
use rustc_hash::FxHashSet;

/// A guess at how many times a loop turns.
const TURNS_PER_LOOP: f32 = 8.0;
const MAX_LOOP_DEPTH: i32 = 10;

pub(super) struct Graph {
    /// By [`Reg::index`]. Those of machine registers stay empty.
    pub(super) nodes: Vec<Node>,
    /// Pairs that would like to share a register, with how often the move between them runs.
    pub(super) moves: Vec<(Reg, Reg, f32)>,
    /// Pairs of pseudo-registers, the lesser first.
    edges: FxHashSet<(Reg, Reg)>,
}

#[derive(Clone, Default)]
pub(super) struct Node {
    /// The pseudo-registers that it interferes with.
    pub(super) neighbours: Vec<Reg>,
    /// The machine registers that it interferes with, as a bit for each number.
    pub(super) forbidden: u16,
    /// How many of both kinds are in the graph.
    pub(super) degree: u32,
    /// How often it is read or written; zero for a register that the code does not mention.
    pub(super) cost: f32,
}

impl Graph {
    /// Whether the pseudo-register `a` interferes with `b`, which may be of either kind.
    pub(super) fn interferes(&self, a: Reg, b: Reg) -> bool {
        if b.is_machine() {
            self.nodes[a.index()].forbidden & (1 << b.number()) != 0
        } else {
            self.edges.contains(&(a.min(b), a.max(b)))
        }
    }

    pub(super) fn add_edge(&mut self, a: Reg, b: Reg) {
        let (a, b) = (a.min(b), a.max(b));
        if a == b || a.class() != b.class() {
            return;
        }
        if a.is_machine() {
            self.forbid(b, 1 << a.number());
        } else if self.edges.insert((a, b)) {
            for (node, neighbour) in [(a, b), (b, a)] {
                self.nodes[node.index()].neighbours.push(neighbour);
                self.nodes[node.index()].degree += 1;
            }
        }
    }

    pub(super) fn forbid(&mut self, reg: Reg, colours: u16) {
        if !reg.is_machine() {
            let node = &mut self.nodes[reg.index()];
            node.degree += (colours & !node.forbidden).count_ones();
            node.forbidden |= colours;
        }
    }
}

/// Builds the graph in one backward pass over each block, which also removes the instructions
/// whose result is not live.
pub(super) fn build(function: &mut Function, live_out: &[Vec<Reg>]) -> Graph {
    let nodes = vec![Node::default(); Reg::table_size(function.pseudo_count)];
    let mut graph = Graph { nodes, moves: Vec::new(), edges: FxHashSet::default() };
    let frequencies = frequencies(function);
    for ((block, live), frequency) in function.blocks.iter_mut().zip(live_out).zip(frequencies) {
        let mut scan = Scan { graph: &mut graph, live: live.clone(), frequency };
        scan.step_over(&mut block.exit, None);
        block.instructions.reverse();
        block.instructions.retain_mut(|instruction| scan.instruction(instruction));
        block.instructions.reverse();
    }
    graph
}

struct Scan<'a> {
    graph: &'a mut Graph,
    live: Vec<Reg>,
    frequency: f32,
}

impl Scan<'_> {
    /// Moves to before the instruction, and tells whether it is needed.
    fn instruction(&mut self, instruction: &mut Instr) -> bool {
        if instruction.pure_destination().is_some_and(|to| !self.live.contains(&to)) {
            return false;
        }
        let mut copied = None;
        match *instruction {
            Instr::Move(to, from) => {
                self.graph.moves.push((to, from, self.frequency));
                copied = Some(from);
            }
            Instr::Call(..) => {
                for &reg in &self.live {
                    self.graph.forbid(reg, register::caller_saved(reg.class()));
                }
            }
            _ => {}
        }
        self.step_over(instruction, copied);
        true
    }

    fn step_over(&mut self, code: &mut impl Registers, copied: Option<Reg>) {
        code.registers(&mut |&mut reg, role| {
            self.graph.nodes[reg.index()].cost += self.frequency;
            if role == Role::Definition {
                self.live.retain(|&other| other != reg);
                for &other in self.live.iter().filter(|&&other| Some(other) != copied) {
                    self.graph.add_edge(reg, other);
                }
            }
        });
        code.registers(&mut |&mut reg, role| {
            if role == Role::Use && !self.live.contains(&reg) {
                self.live.push(reg);
            }
        });
    }
}

/// How often each block may run. Blocks are in the order of the source, so a loop is the stretch
/// from a block to the last one that jumps back to it.
fn frequencies(function: &Function) -> Vec<f32> {
    let mut loop_ends = vec![None; function.blocks.len()];
    for (index, block) in function.blocks.iter().enumerate() {
        for target in block.exit.successors().into_iter().filter(|to| to.index() <= index) {
            loop_ends[target.index()] = Some(index);
        }
    }
    let mut ending = vec![0; function.blocks.len()];
    let mut depth = 0;
    let frequency = |(index, end): (usize, Option<usize>)| {
        if let Some(end) = end {
            depth += 1;
            ending[end] += 1;
        }
        let frequency = TURNS_PER_LOOP.powi(MAX_LOOP_DEPTH.min(depth));
        depth -= ending[index];
        frequency
    };
    loop_ends.into_iter().enumerate().map(frequency).collect()
}
