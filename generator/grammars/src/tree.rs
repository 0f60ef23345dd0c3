//! Syntax trees as flat lists.

use super::grammar::{Grammar, ProductionId, Symbol};

/// A node of a tree. A tree is its nodes, each after its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Leaf(Symbol),
    Inner(ProductionId),
}

/// `[sum: [atom: INT] PLUS [atom: INT]]`.
pub fn brackets(grammar: &Grammar, tree: &[Node]) -> String {
    // Read backwards, each node comes before its children; `open` counts those still to come.
    let (mut pieces, mut open): (Vec<&str>, Vec<(ProductionId, usize)>) = (Vec::new(), Vec::new());
    for &node in tree.iter().rev() {
        if let Some((_, left)) = open.last_mut() {
            *left -= 1;
        }
        match node {
            Node::Leaf(symbol) => pieces.extend([grammar.name(symbol), " "]),
            Node::Inner(production) => {
                pieces.push("]");
                open.push((production, grammar.productions[production].rhs.len()));
            }
        }
        while let Some((production, _)) = open.pop_if(|(_, left)| *left == 0) {
            pieces.extend([
                ":",
                &grammar.nonterminals[grammar.productions[production].lhs].name,
                "[",
                " ",
            ]);
        }
    }
    pieces.into_iter().rev().skip(1).collect()
}
