//! A syntax tree in two vectors.

use rmenhir_runtime::Span;

#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Kind {
    Unit, Package, Import, Name, Field, Primitive, Array, Modifier, Annotation, List, Class, Variable,
    Method, Block, If, Label, Loop, Effect, Switch, Jump, Try, Literal, New, Call, Index, Unary, Cast,
    Binary, Assign,
}

#[derive(Clone, Copy)]
pub struct Id(u32);

impl Id {
    /// Stands for a part that is left out.
    pub const NONE: Id = Id(u32::MAX);
}

#[allow(dead_code, reason = "the tree is only built")]
struct Node<'a> {
    kind: Kind,
    span: Span,
    text: &'a str,
    /// The end of its children in [`Tree::children`], where those of the next node start.
    end: u32,
}

#[derive(Default)]
pub struct Tree<'a> {
    nodes: Vec<Node<'a>>,
    children: Vec<Id>,
}

impl<'a> Tree<'a> {
    pub fn leaf(&mut self, kind: Kind, span: Span, text: &'a str) -> Id {
        self.nodes.push(Node { kind, span, text, end: self.children.len() as u32 });
        Id(self.nodes.len() as u32 - 1)
    }

    pub fn node<const N: usize>(&mut self, kind: Kind, span: Span, children: [Id; N]) -> Id {
        self.many(kind, span, children)
    }

    pub fn many(&mut self, kind: Kind, span: Span, children: impl IntoIterator<Item = Id>) -> Id {
        self.children.extend(children);
        self.leaf(kind, span, "")
    }

    /// A node with the children `first`, and then the `rest`.
    pub fn after<const N: usize>(
        &mut self,
        kind: Kind,
        span: Span,
        first: [Id; N],
        rest: impl IntoIterator<Item = Id>,
    ) -> Id {
        self.children.extend(first);
        self.many(kind, span, rest)
    }

    /// The number of nodes under the roots, which is the same however a text is cut into units.
    pub fn size(&self, roots: &[Id]) -> u64 {
        assert!(roots.last().is_some_and(|root| root.0 as usize + 1 == self.nodes.len()));
        (self.nodes.len() - roots.len()) as u64
    }
}
