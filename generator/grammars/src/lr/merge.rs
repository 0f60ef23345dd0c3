//! Finds the LR(1) states, merging those that can be merged without a new conflict.
//!
//! The test is a variant of Pager's weak compatibility ("A practical general method for
//! constructing LR(k) parsers", 1977). Unlike Pager, this pass draws no edge: a state that grows
//! along an edge drawn earlier can gain conflicts that the grammar does not have. It only makes
//! sure that every successor of a state is covered by some state, for edges to be drawn to later.

use super::graph::{Graph, Vertex, VertexId};
use super::limits::{Limit, TooLarge};
use super::lr0::{CoreId, FormulaId, FormulasId, Lr0};
use super::sets::{SetId, Sets};
use super::{Construction, Origin};
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, Terminal};
use rmenhir_common::collections::{Idx, IndexMap, IndexVec, index_type};
use std::collections::VecDeque;

index_type!(NodeId);

/// An LR(1) state without its edges.
struct Node {
    core: CoreId,
    lookaheads: Vec<SetId>,
    /// False once it has been merged into a larger one.
    alive: bool,
}

pub(super) struct Nodes<'a> {
    lr0: &'a Lr0,
    sets: Sets,
    nodes: IndexVec<NodeId, Node>,
    construction: Construction,
    /// The living nodes of each core; unused by the canonical construction, which has `exact`.
    families: IndexVec<CoreId, Vec<NodeId>>,
    exact: IndexMap<(CoreId, Vec<SetId>), NodeId>,
    /// The value of each formula, with the node for which it was computed.
    values: IndexVec<FormulaId, Option<(NodeId, SetId)>>,
    error: Terminal,
    end: Terminal,
    only_end: SetId,
}

impl<'a> Nodes<'a> {
    pub fn new(
        grammar: &Grammar,
        lr0: &'a Lr0,
        mut sets: Sets,
        construction: Construction,
    ) -> Self {
        Nodes {
            lr0,
            only_end: sets.intern(&TokenSet::of(grammar.terminals().len(), [grammar.end()])),
            sets,
            nodes: IndexVec::new(),
            construction,
            families: IndexVec::filled(Vec::new(), lr0.cores.len()),
            exact: IndexMap::default(),
            values: IndexVec::filled(None, lr0.formulas.values().len()),
            error: grammar.error(),
            end: grammar.end(),
        }
    }

    /// Finds all the nodes. Number `i` is the start of entry number `i`.
    pub fn explore(&mut self, entries: usize) -> Result<(), TooLarge> {
        let mut queue: VecDeque<NodeId> =
            (0..entries).map(|entry| self.add(CoreId::new(entry), vec![self.only_end])).collect();
        let (mut lookaheads, mut alive, mut compared) = (Vec::new(), entries, 0);
        while let Some(node) = queue.pop_front() {
            if !self.nodes[node].alive {
                continue;
            }
            let core = self.nodes[node].core;
            for edge in &self.lr0.cores[core].edges {
                self.evaluate_all(node, edge.lookaheads, &mut lookaheads);
                if self.cover(edge.target, &lookaheads).is_none() {
                    alive = alive + 1 - self.absorb(edge.target, &mut lookaheads);
                    compared += self.families[edge.target].len() * lookaheads.len();
                    queue.push_back(self.add(edge.target, lookaheads.clone()));
                }
            }
            Limit::States.check(alive, self.lr0, core)?;
            Limit::SetBytes.check(self.sets.bytes(), self.lr0, core)?;
            Limit::Comparisons.check(compared, self.lr0, core)?;
        }
        Ok(())
    }

    /// Draws the edges between the nodes that the starts lead to.
    pub fn link(mut self, entries: usize) -> Result<(Graph, Sets), TooLarge> {
        let mut order: Vec<_> = self.nodes.ids().take(entries).collect();
        let mut numbers = IndexVec::filled(None, self.nodes.len());
        let (mut graph, mut successor, mut edges) = (Graph::new(), Vec::new(), 0);
        while let Some(&node) = order.get(graph.len()) {
            let core = self.nodes[node].core;
            let mut targets = Vec::with_capacity(self.lr0.cores[core].edges.len());
            for edge in &self.lr0.cores[core].edges {
                self.evaluate_all(node, edge.lookaheads, &mut successor);
                let target =
                    self.cover(edge.target, &successor).expect("every successor was explored");
                targets.push(Some(*numbers[target].get_or_insert_with(|| {
                    order.push(target);
                    VertexId::new(order.len() - 1)
                })));
            }
            edges += targets.len();
            Limit::Edges.check(edges, self.lr0, core)?;
            let lookaheads = self.nodes[node].lookaheads.clone();
            graph.push(Vertex { core, lookaheads, targets, origin: Origin::new(graph.len()) });
        }
        Ok((graph, self.sets))
    }

    fn add(&mut self, core: CoreId, lookaheads: Vec<SetId>) -> NodeId {
        let id = NodeId::new(self.nodes.len());
        if self.construction == Construction::Canonical {
            self.exact.insert((core, lookaheads.clone()), id);
        } else {
            self.families[core].push(id);
        }
        self.nodes.push(Node { core, lookaheads, alive: true })
    }

    fn evaluate(&mut self, node: NodeId, id: FormulaId) -> SetId {
        if let Some((known, value)) = self.values[id]
            && known == node
        {
            return value;
        }
        let value = self.lr0.formulas[id].evaluate(&self.nodes[node].lookaheads, &mut self.sets);
        self.values[id] = Some((node, value));
        value
    }

    fn evaluate_all(&mut self, node: NodeId, formulas: FormulasId, out: &mut Vec<SetId>) {
        out.clear();
        for &formula in &self.lr0.formula_lists[formulas] {
            out.push(self.evaluate(node, formula));
        }
    }

    /// A node that can stand for the state with this core and these lookaheads.
    fn cover(&self, core: CoreId, lookaheads: &[SetId]) -> Option<NodeId> {
        let covers = |node: &NodeId| {
            self.nodes[*node].lookaheads.iter().zip(lookaheads).all(|(&large, &small)| {
                large == small
                    || self.sets[small].is_subset(&self.sets[large])
                        && (self.construction == Construction::Lalr
                            || self.agree_on_error(small, large))
            })
        };
        match self.construction {
            Construction::Canonical => self.exact.get(&(core, lookaheads.to_vec())).copied(),
            Construction::Slr | Construction::Lr0 => self.families[core].first().copied(),
            Construction::Merged | Construction::Pager | Construction::Lalr => {
                self.families[core].iter().copied().find(covers)
            }
        }
    }

    /// Merges every compatible node of `core` into `lookaheads`, and says how many there were.
    fn absorb(&mut self, core: CoreId, lookaheads: &mut [SetId]) -> usize {
        let mut absorbed = 0;
        while let Some(at) = self.families[core]
            .iter()
            .position(|&node| self.compatible(&self.nodes[node].lookaheads, lookaheads))
        {
            let node = &mut self.nodes[self.families[core].remove(at)];
            node.alive = false;
            for (own, &other) in lookaheads.iter_mut().zip(&node.lookaheads) {
                *own = self.sets.union(*own, other);
            }
            absorbed += 1;
        }
        absorbed
    }

    fn agree_on_error(&self, a: SetId, b: SetId) -> bool {
        self.sets[a].contains(self.error) == self.sets[b].contains(self.error)
    }

    /// Whether merging adds no conflict, takes from no item its right to end the input without
    /// looking further, and adds no reduction on `error`.
    fn compatible(&self, left: &[SetId], right: &[SetId]) -> bool {
        if self.construction == Construction::Lalr {
            return true;
        }
        let differing = || left.iter().zip(right).filter(|(a, b)| a != b).map(|(&a, &b)| (a, b));
        let keeps_end = |a, b| a != self.only_end || self.sets[b].contains(self.end);
        // For each token, the items that have it on one side must include those on the other.
        let nested = |word: usize| {
            let (mut only_left, mut only_right) = (0, 0);
            for (a, b) in differing() {
                let (a, b) = (self.sets[a].words()[word], self.sets[b].words()[word]);
                only_left |= a & !b;
                only_right |= b & !a;
            }
            only_left & only_right == 0
        };
        differing().all(|(a, b)| self.agree_on_error(a, b) && keeps_end(a, b) && keeps_end(b, a))
            && (0..self.sets[self.only_end].words().len()).all(nested)
    }
}
