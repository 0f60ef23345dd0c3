//! The lossless syntax trees of `rmenhir --tree`.
//!
//! A tree is one vector, in which each node comes just after its descendants, since that is the
//! order in which an LR parser finds them. Leaves tile the input, so an entry needs only its end.

mod node;
mod outline;
mod view;

use crate::{Error, ParseError, Span};
use alloc::vec::Vec;
pub use node::SyntaxNode;
pub use view::{View, bound};

/// A syntax tree that accounts for every byte of its input, and the errors in that input.
///
/// It is stored flat: nothing done to it recurses, and finding a node allocates nothing. It holds
/// no text. It displays as an indented outline.
#[derive(Clone)]
pub struct SyntaxTree<E = Error> {
    pub(crate) store: Store,
    pub(crate) errors: Vec<ParseError<E>>,
}

#[derive(Clone)]
pub(crate) struct Store {
    pub entries: Vec<Entry>,
    /// The first entry that ends at or after each multiple of 4 GiB.
    pub wraps: Vec<u32>,
    pub start: usize,
    /// Of each kind.
    pub names: &'static [&'static str],
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    /// The low half of the offset.
    pub end: u32,
    /// Its first leaf, which for a leaf is itself.
    pub first: u32,
    pub parent: u32,
    /// Its next sibling; for a last child, the first.
    pub next: u32,
    /// With the bit [`MISSING`] if a repair made it up.
    pub kind: u16,
    /// Its place in the parent's production, by which accessors find it; or [`ASIDE`] or [`DROPPED`].
    pub slot: u16,
}

pub(crate) const MISSING: u16 = 1 << 15;
/// The slot of trivia and of skipped input.
pub(crate) const ASIDE: u16 = u16::MAX - 1;
/// The slot of what is wrong in the input.
pub(crate) const DROPPED: u16 = u16::MAX;

/// The kinds that every grammar has. Those of the tokens come next, and then those of the nodes.
pub(crate) mod kind {
    pub const SKIPPED: u16 = 0;
    pub const INVALID: u16 = 1;
    pub const MISSING_RULE: u16 = 2;
    pub const FIRST_TOKEN: u16 = 3;
}

impl Store {
    #[inline]
    pub fn end(&self, index: u32) -> usize {
        let high = self.wraps.partition_point(|&wrap| wrap <= index) as u64;
        (high << 32 | u64::from(self.entries[index as usize].end)) as usize
    }

    /// Where the entries before `index` end.
    #[inline]
    pub fn end_before(&self, index: u32) -> usize {
        index.checked_sub(1).map_or(self.start, |before| self.end(before))
    }

    #[inline]
    pub fn root(&self) -> u32 {
        self.entries.len() as u32 - 1
    }

    /// The first entry that ends after `offset`, which is a leaf.
    fn first_past(&self, offset: usize) -> Option<u32> {
        let (mut low, mut high) = (0, self.root());
        while low < high {
            let middle = low + (high - low) / 2;
            (low, high) =
                if self.end(middle) > offset { (low, middle) } else { (middle + 1, high) };
        }
        (low < self.root() && offset >= self.start).then_some(low)
    }
}

impl<E> SyntaxTree<E> {
    /// The node of the start symbol, which spans all that the lexer went over.
    pub fn root(&self) -> SyntaxNode<'_> {
        SyntaxNode::new(&self.store, self.store.root())
    }

    /// The errors, in the order of the input.
    pub fn errors(&self) -> &[ParseError<E>] {
        &self.errors
    }

    /// The tokens, trivia and skipped input, in order. Their spans tile that of the root.
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = SyntaxNode<'_>> + Clone {
        self.root().leaves()
    }

    /// The leaf that holds the byte at `offset`, in logarithmic time.
    pub fn leaf_at(&self, offset: usize) -> Option<SyntaxNode<'_>> {
        Some(SyntaxNode::new(&self.store, self.store.first_past(offset)?))
    }

    /// The smallest node or leaf around `span`, or else the root. An empty span counts as the byte
    /// after it.
    pub fn covering(&self, span: Span) -> SyntaxNode<'_> {
        let leaf = self.leaf_at(span.start);
        let mut around = core::iter::successors(leaf, |node| node.parent());
        around.find(|node| node.span().end >= span.end).unwrap_or(self.root())
    }
}
