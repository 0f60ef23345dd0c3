//! Short sentences for symbols, to turn a derivation into an example.

use super::site::first_common;
use super::tree::{Reading, Tree};
use rmenhir_common::collections::{Entry, IndexMap, IndexVec};
use rmenhir_grammars::grammar::analysis::{self, Analysis};
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use rmenhir_grammars::tree::Node;
use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The weight of a token. Each symbol adds 1, so that of two equally long examples the one with
/// fewer symbols wins.
pub(super) const TOKEN_WEIGHT: usize = 4;
/// No lexer returns `error`, so an example has it only where nothing else will do.
const ERROR_WEIGHT: usize = 100 * TOKEN_WEIGHT;
/// The weight of a nonterminal that has no sentence.
pub(super) const BARREN_WEIGHT: usize = 1 << 16;
/// A nonterminal whose shortest tree has more nodes stays a leaf: their number can be exponential.
const MAX_TREE_SIZE: usize = 2_000;

/// A symbol of a production that has only nullable ones before it.
type Corner = (ProductionId, usize);

pub struct Words<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    /// The production that starts a shortest sentence, one without `error` if possible.
    shortest: IndexVec<Nonterminal, Option<ProductionId>>,
    weights: IndexVec<Nonterminal, usize>,
    corners: IndexMap<Symbol, Vec<Corner>>,
    sizes: RefCell<IndexMap<Nonterminal, usize>>,
    /// For a token, the corner through which each nonterminal best starts with it.
    openings: RefCell<IndexMap<Terminal, IndexMap<Nonterminal, Corner>>>,
}

/// A reading with each nonterminal spelled out in tokens, as far as that can be done.
#[derive(Default)]
pub struct Example {
    /// The tree of the start symbol, as the interpreter would give it.
    pub nodes: Vec<Node>,
    pub leaves: Vec<Symbol>,
    /// The number of leaves before the point of the conflict.
    pub read: usize,
}

impl<'a> Words<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let clean = analysis::shortest(grammar, Some(grammar.error()));
        let best = |id: Nonterminal| clean[id].or(analysis.shortest[id]);
        let weight = |id: Nonterminal| {
            let extra = if clean[id].is_some() { 1 } else { ERROR_WEIGHT };
            best(id).map_or(BARREN_WEIGHT, |best| best.len.min(1_000) * TOKEN_WEIGHT + extra)
        };
        let mut corners: IndexMap<Symbol, Vec<Corner>> = IndexMap::default();
        for (id, production) in grammar.productions.enumerate() {
            for (at, &symbol) in analysis.leading(&production.rhs).iter().enumerate() {
                corners.entry(symbol).or_default().push((id, at));
            }
        }
        Words {
            grammar,
            analysis,
            shortest: grammar.nonterminals.ids().map(|id| Some(best(id)?.production)).collect(),
            weights: grammar.nonterminals.ids().map(weight).collect(),
            corners,
            sizes: RefCell::default(),
            openings: RefCell::default(),
        }
    }

    /// How much `symbol` adds to an example.
    pub fn weight(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) if terminal == self.grammar.error() => ERROR_WEIGHT,
            Symbol::Terminal(_) => TOKEN_WEIGHT + 1,
            Symbol::Nonterminal(nonterminal) => self.weights[nonterminal],
        }
    }

    pub fn total_weight(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().map(|&symbol| self.weight(symbol)).sum()
    }

    pub fn are_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.analysis.nullable(symbol))
    }

    /// One of `tokens` that can start `symbols`, and the index of the symbol that it comes from.
    pub fn lead(&self, symbols: &[Symbol], tokens: &TokenSet) -> Option<(usize, Terminal)> {
        self.analysis.leading(symbols).iter().enumerate().find_map(|(at, &symbol)| match symbol {
            Symbol::Terminal(terminal) => tokens.contains(terminal).then_some((at, terminal)),
            Symbol::Nonterminal(id) => Some((at, first_common(&self.analysis.first[id], tokens)?)),
        })
    }

    /// Trees for `symbols`, of which those before number `at` are empty and that one starts with
    /// `token`, as [`lead`](Self::lead) said it can.
    pub fn open(&self, symbols: &[Symbol], (at, token): (usize, Terminal)) -> Vec<Tree> {
        let opening = match symbols[at] {
            Symbol::Terminal(_) => Tree::Leaf(symbols[at]),
            Symbol::Nonterminal(id) => {
                let (production, at) =
                    self.openings.borrow_mut().entry(token).or_insert_with(|| self.reach(token))
                        [&id];
                let rhs = &self.grammar.productions[production].rhs;
                Tree::node(production, self.open(rhs, (at, token)))
            }
        };
        let rest = symbols[at + 1..].iter().copied().map(Tree::Leaf);
        erase(&symbols[..at]).chain([opening]).chain(rest).collect()
    }

    /// Dijkstra's algorithm, from `token` up through the productions that it can start.
    fn reach(&self, token: Terminal) -> IndexMap<Nonterminal, Corner> {
        let (mut best, mut queue) = (IndexMap::default(), BinaryHeap::new());
        let mut settled = (0, Symbol::Terminal(token));
        loop {
            let (cost, symbol) = settled;
            for &(production, at) in self.corners.get(&symbol).into_iter().flatten() {
                let rest = self.total_weight(&self.grammar.productions[production].rhs[at + 1..]);
                queue.push(Reverse((cost + 1 + rest, production, at)));
            }
            settled = loop {
                let Some(Reverse((cost, production, at))) = queue.pop() else { return best };
                let lhs = self.grammar.productions[production].lhs;
                if let Entry::Vacant(entry) = best.entry(lhs) {
                    entry.insert((production, at));
                    break (cost, Symbol::Nonterminal(lhs));
                }
            };
        }
    }

    /// The number of nodes in the shortest tree of `symbol`, or some number past the limit.
    fn size(&self, symbol: Symbol) -> usize {
        let Symbol::Nonterminal(id) = symbol else { return 1 };
        if let Some(&size) = self.sizes.borrow().get(&id) {
            return size;
        }
        let size = self.shortest[id].map_or(MAX_TREE_SIZE + 1, |production| {
            let rhs = &self.grammar.productions[production].rhs;
            rhs.iter().fold(1, |size, &symbol| (size + self.size(symbol)).min(MAX_TREE_SIZE + 1))
        });
        self.sizes.borrow_mut().insert(id, size);
        size
    }

    /// Adds a shortest tree of `symbol` to `example`.
    pub fn spell(&self, symbol: Symbol, example: &mut Example) {
        let production = symbol.nonterminal().and_then(|id| self.shortest[id]);
        if let Some(production) = production.filter(|_| self.size(symbol) <= MAX_TREE_SIZE) {
            let rhs = &self.grammar.productions[production].rhs;
            for &symbol in rhs.iter() {
                self.spell(symbol, example);
            }
            example.nodes.push(Node::Inner(production));
        } else {
            example.nodes.push(Node::Leaf(symbol));
            if !self.analysis.nullable(symbol) {
                example.leaves.push(symbol);
            }
        }
    }

    pub fn example(&self, reading: &Reading) -> Example {
        let (mut example, mut unread) = (Example::default(), reading.read);
        self.spell_tree(&reading.tree.children()[0], &mut unread, &mut example);
        example
    }

    fn spell_tree(&self, tree: &Tree, unread: &mut usize, example: &mut Example) {
        match tree {
            Tree::Leaf(symbol) => {
                self.spell(*symbol, example);
                if *unread > 0 {
                    *unread -= 1;
                    example.read = example.leaves.len();
                }
            }
            Tree::Empty(id) => self.spell(Symbol::Nonterminal(*id), example),
            Tree::Node { production, children, .. } => {
                for child in children.iter() {
                    self.spell_tree(child, unread, example);
                }
                example.nodes.push(Node::Inner(*production));
            }
        }
    }
}

/// Empty trees for nullable symbols.
pub(super) fn erase(symbols: &[Symbol]) -> impl Iterator<Item = Tree> {
    symbols.iter().filter_map(|symbol| symbol.nonterminal()).map(Tree::Empty)
}
