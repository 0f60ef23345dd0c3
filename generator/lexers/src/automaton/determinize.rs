//! The subset construction, with tags.
//!
//! This is Laurikari's construction (NFAs with tagged transitions, 2000) with Trofimovich's one
//! symbol of lookahead (Tagged deterministic finite automata with lookahead, 2017): a tag that has
//! just been passed is [`Value::Here`], and reaches a register only if the next symbol keeps its
//! position alive. Where they search for a renaming of registers that maps a new state to an old
//! one, we number each tag's registers in order of first use, so equal states are equal vectors.

use super::positions::{Node, NodeId, Positions};
use super::{Accept, Budget, Class, Edge, Register, State, StateId, TooLarge, Value};
use crate::limits::MAX_STATES;
use crate::pattern::{ClauseId, Rule};
use rmenhir_common::collections::{Idx, IndexMap, IndexSet, IndexVec};
use std::rc::Rc;

/// A position that may come next, and the tags of its clause on the preferred way there.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item<V = Value> {
    node: NodeId,
    tags: Vec<V>,
}

/// In order of clause, and then of preference.
type Items = Rc<[Item]>;

pub(super) fn determinize(
    rule: &Rule,
    positions: &Positions,
    classes: &[Vec<Class>],
    budget: &mut Budget,
) -> Result<IndexVec<StateId, State>, TooLarge> {
    let mut builder = Builder {
        rule,
        positions,
        classes,
        budget,
        subsets: IndexVec::new(),
        known: IndexMap::default(),
        registers: IndexMap::default(),
        visits: IndexVec::filled(0, positions.nodes.len()),
        visit: 0,
    };
    let mut starts = Vec::new();
    for &node in &positions.starts {
        let clause = positions.nodes[node].0;
        let unset = |tag| Value::In(builder.register(clause, tag, 0));
        starts.push(Item { node, tags: (0..rule.clauses[clause].tags).map(unset).collect() });
    }
    builder.edge(starts, false);
    let mut states = IndexVec::new();
    while states.len() < builder.subsets.len() {
        let items = builder.subsets[StateId::new(states.len())].clone();
        states.push(builder.state(&items));
        if builder.subsets.len() > MAX_STATES || builder.budget.is_spent() {
            return Err(TooLarge(builder.culprit()));
        }
    }
    Ok(states)
}

struct Builder<'a> {
    rule: &'a Rule,
    positions: &'a Positions<'a>,
    classes: &'a [Vec<Class>],
    budget: &'a mut Budget,
    subsets: IndexVec<StateId, Items>,
    known: IndexMap<Items, StateId>,
    registers: IndexMap<(ClauseId, usize, usize), Register>,
    /// The last call of [`Self::follow`] that reached each node.
    visits: IndexVec<NodeId, u32>,
    visit: u32,
}

impl Builder<'_> {
    fn register(&mut self, clause: ClauseId, tag: usize, version: usize) -> Register {
        let fresh = Register::new(self.registers.len());
        *self.registers.entry((clause, tag, version)).or_insert(fresh)
    }

    fn state(&mut self, items: &[Item]) -> State {
        let mut state = State::default();
        // For each class, the items that read it and the nodes where they go on.
        let mut readers: Vec<Vec<(usize, NodeId)>> = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let (classes, next) = match self.positions.nodes[item.node] {
                (_, Node::Symbol { set, next }) => (&self.classes[set][..], next),
                (_, Node::Eof { next }) => (&[Class::EOF][..], next),
                (clause, _) => {
                    state.accept.get_or_insert_with(|| Accept { clause, tags: item.tags.clone() });
                    continue;
                }
            };
            if let Some(last) = classes.last().filter(|last| last.index() >= readers.len()) {
                readers.resize(last.index() + 1, Vec::new());
            }
            for class in classes {
                readers[class.index()].push((index, next));
            }
            self.budget.spend(classes.len());
        }
        self.budget.spend(readers.len());
        if self.rule.shortest && state.accept.is_some() {
            return state;
        }
        let mut edges = IndexMap::default();
        for (class, readers) in readers.iter().enumerate() {
            let class = Class::new(class);
            if !readers.is_empty() && !self.budget.is_spent() {
                let edge = edges.entry((class == Class::EOF, readers)).or_insert_with(|| {
                    let from = |&(index, node): &(usize, NodeId)| Item {
                        node,
                        tags: items[index].tags.clone(),
                    };
                    self.edge(readers.iter().map(from).collect(), class == Class::EOF)
                });
                self.budget.spend(8 + edge.moves.len());
                state.edges.push((class, edge.clone()));
            }
        }
        state
    }

    /// The positions that `from` leads to. A tag that is passed on the way becomes `None`.
    fn follow(&mut self, from: Vec<Item>, after_eof: bool) -> Vec<Item<Option<Value>>> {
        self.visit += 1;
        let unpassed =
            |item: Item| Item { node: item.node, tags: item.tags.into_iter().map(Some).collect() };
        let mut stack: Vec<Item<_>> = from.into_iter().rev().map(unpassed).collect();
        let mut reached = Vec::new();
        while let Some(Item { node, mut tags }) = stack.pop() {
            self.budget.spend(4 + 4 * tags.len());
            if self.budget.is_spent() {
                break;
            }
            if std::mem::replace(&mut self.visits[node], self.visit) == self.visit {
                continue;
            }
            match &self.positions.nodes[node].1 {
                Node::Fork(branches) => stack
                    .extend(branches.iter().rev().map(|&node| Item { node, tags: tags.clone() })),
                Node::Tag { tag, next } => {
                    tags[*tag] = None;
                    stack.push(Item { node: *next, tags });
                }
                Node::Eof { next } if after_eof => stack.push(Item { node: *next, tags }),
                Node::Symbol { .. } if after_eof => {}
                _ => reached.push(Item { node, tags }),
            }
        }
        let clause = |item: &Item<_>| self.positions.nodes[item.node].0;
        for same_clause in reached.chunk_by_mut(|a, b| clause(a) == clause(b)) {
            match same_clause {
                [_] => {}
                // Without tags there is nothing to prefer, and a fixed order makes fewer states.
                [first, ..] if first.tags.is_empty() => same_clause.sort_by_key(|item| item.node),
                // What has yet to pass the `/` goes first, so the latest split is preferred.
                _ => same_clause.sort_by_key(|item| self.positions.is_in_context(item.node)),
            }
        }
        reached
    }

    fn edge(&mut self, from: Vec<Item>, after_eof: bool) -> Edge {
        let (mut items, mut moves) = (Vec::new(), Vec::new());
        let mut versions: IndexMap<(ClauseId, usize), Vec<Value>> = IndexMap::default();
        for item in self.follow(from, after_eof) {
            let clause = self.positions.nodes[item.node].0;
            let mut tags = vec![Value::Here; item.tags.len()];
            for (tag, value) in item.tags.into_iter().enumerate() {
                let Some(value) = value else { continue };
                let seen = versions.entry((clause, tag)).or_default();
                let version = seen.iter().position(|&other| other == value).unwrap_or(seen.len());
                let register = self.register(clause, tag, version);
                self.budget.spend(4 + version);
                tags[tag] = Value::In(register);
                if version == seen.len() {
                    seen.push(value);
                    moves.extend((value != tags[tag]).then_some((register, value)));
                }
            }
            items.push(Item { node: item.node, tags });
        }
        let target = *self
            .known
            .entry(items.into())
            .or_insert_with_key(|items| self.subsets.push(items.clone()));
        Edge { target, moves }
    }

    /// The clause that is in the most different situations among the latest states.
    fn culprit(&self) -> ClauseId {
        const SAMPLE: usize = 2_000;
        let clause = |item: &Item| self.positions.nodes[item.node].0;
        let mut situations = IndexVec::filled(IndexSet::default(), self.rule.clauses.len());
        for items in self.subsets.iter().rev().take(SAMPLE) {
            for part in items.chunk_by(|a, b| clause(a) == clause(b)) {
                situations[clause(&part[0])].insert(part);
            }
        }
        situations.ids().max_by_key(|&id| situations[id].len()).unwrap_or(ClauseId::new(0))
    }
}
