//! Finds the way around a tree.

use super::{ASIDE, DROPPED, Entry, MISSING, Store};
use crate::Span;
use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::{Index, Range};

/// A node or a leaf of a [`SyntaxTree`](crate::SyntaxTree). Two are equal if they are the same
/// place in the same tree. Each step to a neighbour takes constant time.
#[derive(Clone, Copy)]
pub struct SyntaxNode<'t> {
    store: &'t Store,
    index: u32,
}

impl<'t> SyntaxNode<'t> {
    #[inline]
    pub(super) fn new(store: &'t Store, index: u32) -> Self {
        SyntaxNode { store, index }
    }

    #[inline]
    pub(super) fn entry(self) -> &'t Entry {
        &self.store.entries[self.index as usize]
    }

    #[inline]
    fn at(self, index: u32) -> Self {
        SyntaxNode { index, ..self }
    }

    /// The number of its kind. The generated `Kind::of` gives that as an enum.
    #[inline]
    pub fn raw_kind(self) -> u16 {
        self.entry().kind & !MISSING
    }

    /// The name of its token, rule or production, as the grammar spells it.
    pub fn name(self) -> &'static str {
        self.store.names[usize::from(self.raw_kind())]
    }

    /// Its place in the input. Only the root starts or ends with trivia or skipped input.
    #[inline]
    pub fn span(self) -> Span {
        Span::new(self.store.end_before(self.entry().first), self.store.end(self.index))
    }

    /// Its part of `input`, which is the text or the bytes that were parsed.
    pub fn text<T: Index<Range<usize>> + ?Sized>(self, input: &T) -> &T::Output {
        &input[self.span().range()]
    }

    /// Whether it is a token, trivia or skipped input.
    #[inline]
    pub fn is_leaf(self) -> bool {
        self.entry().first == self.index && self.index != self.store.root()
    }

    /// Whether it is a `%trivia` token, or input that the lexer skipped.
    #[inline]
    pub fn is_trivia(self) -> bool {
        self.entry().slot == ASIDE
    }

    /// Whether it is a leaf that a repair inserted. Its span is empty.
    #[inline]
    pub fn is_missing(self) -> bool {
        self.entry().kind & MISSING != 0
    }

    /// Whether it is a token that the parser had no place for, or input that the lexer refused.
    #[inline]
    pub fn is_dropped(self) -> bool {
        self.entry().slot == DROPPED
    }

    /// The node that it is a child of.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        (self.index != self.store.root()).then(|| self.at(self.entry().parent))
    }

    /// Its first child.
    #[inline]
    pub fn first_child(self) -> Option<Self> {
        self.last_child().map(|last| self.at(last.entry().next))
    }

    /// Its last child.
    #[inline]
    pub fn last_child(self) -> Option<Self> {
        (self.entry().first < self.index).then(|| self.at(self.index - 1))
    }

    /// The child of its parent that comes after it.
    #[inline]
    pub fn next_sibling(self) -> Option<Self> {
        let next = self.entry().next;
        (next > self.index).then(|| self.at(next))
    }

    /// The child of its parent that comes before it.
    #[inline]
    pub fn previous_sibling(self) -> Option<Self> {
        let first = self.entry().first;
        (self.parent()?.entry().first < first).then(|| self.at(first - 1))
    }

    /// Its children from left to right, trivia included.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.first_child(), |child| child.next_sibling())
    }

    /// The nodes around it, from its parent to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.parent(), |node| node.parent())
    }

    /// Itself and all that is under it, each node before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.walk().map(|(node, _)| node)
    }

    /// The same, each with its depth under this one.
    #[inline]
    pub fn walk(self) -> impl Iterator<Item = (Self, usize)> + Clone {
        successors(Some((self, 0)), |&(mut node, mut depth): &(Self, usize)| {
            if let Some(child) = node.first_child() {
                return Some((child, depth + 1));
            }
            while depth > 0 {
                if let Some(next) = node.next_sibling() {
                    return Some((next, depth));
                }
                (node, depth) = (node.parent()?, depth - 1);
            }
            None
        })
    }

    /// The leaves under it, in order; for a leaf, itself.
    #[inline]
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let all = (self.entry().first..self.index + 1).map(move |index| self.at(index));
        all.filter(|node| node.is_leaf())
    }
}

impl PartialEq for SyntaxNode<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.store, other.store) && self.index == other.index
    }
}

impl Eq for SyntaxNode<'_> {}

impl Hash for SyntaxNode<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
