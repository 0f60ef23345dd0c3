//! The position automaton of a rule: one position for each set, `eof` and end of a clause.
//!
//! Berry and Sethi (From regular expressions to deterministic automata, 1986) list the followers
//! of every position, which takes quadratic room. Here the lists share their tails through forks,
//! and are read off on demand. The order of a fork's branches is the preference among ambiguous
//! bindings: the left alternative, and one more repetition.

use crate::pattern::{Clause, ClauseId, Kind, Pattern, Place, Rule, SymbolSet};
use rmenhir_common::collections::{Idx, IndexMap, IndexVec, index_type};

index_type!(
    /// A position, or a link between positions.
    NodeId
);

pub(super) enum Node {
    /// Reads a symbol of one of [`Positions::sets`].
    Symbol {
        set: usize,
        next: NodeId,
    },
    Eof {
        next: NodeId,
    },
    End,
    Fork(Vec<NodeId>),
    /// Records the current offset in one of the clause's tags.
    Tag {
        tag: usize,
        next: NodeId,
    },
}

#[derive(Default)]
pub(super) struct Positions<'a> {
    pub nodes: IndexVec<NodeId, (ClauseId, Node)>,
    /// Where each clause starts.
    pub starts: Vec<NodeId>,
    /// The first node of each clause with a trailing context that is not part of that context.
    splits: IndexMap<ClauseId, NodeId>,
    /// The distinct sets.
    pub sets: Vec<&'a SymbolSet>,
    numbers: IndexMap<&'a SymbolSet, usize>,
    /// The same by address, so that a large set is hashed once however often it is repeated.
    shared: IndexMap<*const SymbolSet, usize>,
    /// The names being bound.
    open: Vec<&'a str>,
}

impl<'a> Positions<'a> {
    pub fn new(rule: &'a Rule, include: &dyn Fn(ClauseId) -> bool) -> Self {
        let mut positions = Positions::default();
        for (id, clause) in rule.clauses.enumerate().filter(|(id, _)| include(*id)) {
            let end = positions.nodes.push((id, Node::End));
            let start = positions.link(clause, &clause.pattern, end);
            positions.starts.push(start);
        }
        positions
    }

    /// Whether `node` comes after the `/` of its clause. Nodes are made from the end backwards.
    pub fn is_in_context(&self, node: NodeId) -> bool {
        self.splits.get(&self.nodes[node].0).is_some_and(|&split| node < split)
    }

    /// Adds a node to the clause that `sibling` is in.
    fn add(&mut self, sibling: NodeId, node: Node) -> NodeId {
        self.nodes.push((self.nodes[sibling].0, node))
    }

    /// The entry of nodes that match `pattern` and go on to `next`.
    fn link(&mut self, clause: &Clause, pattern: &'a Pattern, next: NodeId) -> NodeId {
        match &pattern.kind {
            Kind::Set(set) => {
                let set = *self.shared.entry(set).or_insert_with(|| {
                    *self.numbers.entry(set).or_insert_with(|| {
                        self.sets.push(set);
                        self.sets.len() - 1
                    })
                });
                self.add(next, Node::Symbol { set, next })
            }
            Kind::Eof(_) => self.add(next, Node::Eof { next }),
            Kind::Split => {
                self.splits.insert(self.nodes[next].0, NodeId::new(self.nodes.len()));
                clause.split.map_or(next, |place| self.mark(place, next))
            }
            Kind::Sequence(parts) => {
                parts.iter().rev().fold(next, |next, part| self.link(clause, part, next))
            }
            Kind::Choice(parts) => {
                let branches = parts.iter().map(|part| self.link(clause, part, next)).collect();
                self.add(next, Node::Fork(branches))
            }
            Kind::Repeat { body, min, max: None } => {
                let again = self.add(next, Node::Fork(Vec::new()));
                let last = self.link(clause, body, again);
                self.nodes[again].1 = Node::Fork(vec![last, next]);
                let tail = if *min == 0 { again } else { last };
                (1..*min).fold(tail, |tail, _| self.link(clause, body, tail))
            }
            Kind::Repeat { body, min, max: Some(max) } => {
                let optional = (*min..*max).fold(next, |tail, _| {
                    let more = self.link(clause, body, tail);
                    self.add(next, Node::Fork(vec![more, next]))
                });
                (0..*min).fold(optional, |tail, _| self.link(clause, body, tail))
            }
            Kind::Bind(body, name) => {
                let binding = clause.bindings.iter().find(|binding| binding.name.text == name.text);
                let Some(binding) = binding.filter(|_| !self.open.contains(&&*name.text)) else {
                    return self.link(clause, body, next);
                };
                self.open.push(&name.text);
                let end = self.mark(binding.end, next);
                let inside = self.link(clause, body, end);
                self.open.pop();
                self.mark(binding.start, inside)
            }
        }
    }

    fn mark(&mut self, place: Place, next: NodeId) -> NodeId {
        if let Place::Tag(tag) = place { self.add(next, Node::Tag { tag, next }) } else { next }
    }
}
