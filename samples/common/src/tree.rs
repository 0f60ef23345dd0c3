//! Syntax trees of bounded depth.
//!
//! A generated parser keeps its stack on the heap, and will build a tree of any depth. The passes
//! that follow recurse, and so does dropping the tree. Refusing a deep node as it is built protects
//! them all.

use rmenhir_runtime::{Error, Span};

/// The most nodes on a path from the root of a tree to a leaf.
pub const MAX_DEPTH: usize = 10_000;

/// The cases of one kind of node, such as an expression.
pub trait Kind {
    /// The greatest [`height`](Node::height) among the children; zero if there are none.
    fn tallest_child(&self) -> usize;
}

/// A node, and its place in the source.
pub struct Node<K> {
    /// Which case it is, with its children.
    pub kind: Box<K>,
    /// Its text.
    pub span: Span,
    height: usize,
}

impl<K: Kind> Node<K> {
    /// A node above the children in `kind`.
    ///
    /// # Errors
    /// If the tree would be deeper than [`MAX_DEPTH`].
    pub fn new(kind: K, span: Span) -> Result<Self, Error> {
        let height = kind.tallest_child() + 1;
        if height > MAX_DEPTH {
            return Err(too_deep(span));
        }
        Ok(Node { kind: Box::new(kind), span, height })
    }

    /// The number of nodes on the longest path from this one to a leaf.
    pub fn height(&self) -> usize {
        self.height
    }
}

/// The error for a node at `span` that passes [`MAX_DEPTH`].
pub fn too_deep(span: Span) -> Error {
    let note = format!("the limit is {MAX_DEPTH} levels; each operator of a chain is one");
    Error::new(Span::new(span.start, span.start), "this is nested too deeply").with_note(note)
}
