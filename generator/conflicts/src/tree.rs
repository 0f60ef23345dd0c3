//! Derivation trees whose leaves may be nonterminals.

use rmenhir_grammars::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};
use rmenhir_grammars::lr::Item;

#[derive(Clone, PartialEq, Eq)]
pub enum Tree {
    /// A token, or a nonterminal that may stand for any of its sentences.
    Leaf(Symbol),
    /// A nonterminal that stands for no token.
    Empty(Nonterminal),
    Node {
        production: ProductionId,
        children: Vec<Tree>,
        /// Whether this is the production that the reading reduces or goes on with.
        is_focus: bool,
    },
}

impl Tree {
    pub fn node(production: ProductionId, children: Vec<Tree>) -> Tree {
        Tree::Node { production, children, is_focus: false }
    }

    pub fn children(&self) -> &[Tree] {
        if let Tree::Node { children, .. } = self { children } else { &[] }
    }

    /// The highest places where this and another tree of the same symbol and leaves differ: the two
    /// productions there, or `None` if one production divides its leaves in two ways.
    pub fn partings(&self, other: &Tree) -> Vec<Option<[ProductionId; 2]>> {
        let pairs = || self.children().iter().zip(other.children());
        match (self, other) {
            (Tree::Node { production: a, .. }, Tree::Node { production: b, .. }) if a != b => {
                vec![Some([*a, *b])]
            }
            _ if pairs().any(|(a, b)| a.leaves().len() != b.leaves().len()) => vec![None],
            _ => pairs().flat_map(|(a, b)| a.partings(b)).collect(),
        }
    }

    pub fn leaves(&self) -> Vec<Symbol> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self]);
        while let Some(tree) = pending.pop() {
            match tree {
                Tree::Leaf(symbol) => leaves.push(*symbol),
                _ => pending.extend(tree.children().iter().rev()),
            }
        }
        leaves
    }
}

/// A tree for a whole input, rooted at an entry, and the point in it where the parser must choose.
#[derive(Clone)]
pub struct Reading {
    pub tree: Tree,
    /// The number of leaves before that point.
    pub read: usize,
    /// The production of the focus, with a dot at that point.
    pub item: Item,
}

impl Reading {
    /// The terminal after the point.
    pub fn lookahead(&self, grammar: &Grammar) -> Option<Terminal> {
        self.tree.leaves().get(self.read).map_or(Some(grammar.end()), |symbol| symbol.terminal())
    }

    pub fn start(&self, grammar: &Grammar) -> Nonterminal {
        match self.tree {
            Tree::Node { production, .. } => grammar.start(production),
            _ => unreachable!("the root is an entry"),
        }
    }

    /// The ancestors of the focus from its parent up, each with a dot before the child that leads
    /// to it.
    pub fn ancestors(&self) -> Vec<Item> {
        fn search(tree: &Tree, found: &mut Vec<Item>) -> bool {
            let Tree::Node { production, children, is_focus } = tree else { return false };
            *is_focus || {
                let dot = children.iter().position(|child| search(child, found));
                found.extend(dot.map(|dot| Item { production: *production, dot: dot as u32 }));
                dot.is_some()
            }
        }
        let mut found = Vec::new();
        search(&self.tree, &mut found);
        found
    }
}
