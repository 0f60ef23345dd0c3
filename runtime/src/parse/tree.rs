//! The syntax trees of `rmenhir --cst`.

use super::semantics::{Registers, Semantics};
use super::stack::Top;
use super::tables::Tables;
use crate::Span;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

/// A concrete syntax tree. It displays as `[sum: [atom: INT] PLUS [atom: INT]]`.
///
/// It is stored flat, so nothing done to it recurses, however deep it is.
#[derive(Clone, PartialEq, Eq)]
pub struct Tree(Vec<Entry>);

/// A node of a [`Tree`], with all that is under it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Node<'a>(&'a [Entry]);

/// Each comes after those of its descendants.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Entry {
    name: &'static str,
    span: Span,
    /// The number of its descendants; `None` for a token.
    descendants: Option<usize>,
}

impl Tree {
    /// The node of the start symbol.
    pub fn root(&self) -> Node<'_> {
        Node(&self.0)
    }
}

impl<'a> Node<'a> {
    fn entry(self) -> Entry {
        self.0[self.0.len() - 1]
    }

    /// The name of the token or of the rule.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// Its place in the input, as `$loc` would give it.
    pub fn span(self) -> Span {
        self.entry().span
    }

    /// Whether it is a token or `error`, rather than a rule.
    pub fn is_token(self) -> bool {
        self.entry().descendants.is_none()
    }

    /// Its children, from left to right.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Node<'a>> + ExactSizeIterator {
        let (mut rest, mut children) = (&self.0[..self.0.len() - 1], Vec::new());
        while !rest.is_empty() {
            let (before, last) = rest.split_at(start_of_last(rest));
            children.push(Node(last));
            rest = before;
        }
        children.into_iter().rev()
    }
}

/// Where the last of a run of subtrees starts.
fn start_of_last(entries: &[Entry]) -> usize {
    entries.len() - 1 - entries[entries.len() - 1].descendants.unwrap_or(0)
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `None` stands for a closing bracket.
        let (mut pending, mut separator) = (alloc::vec![Some(*self)], "");
        while let Some(next) = pending.pop() {
            match next {
                None => f.write_str("]")?,
                Some(node) if node.is_token() => write!(f, "{separator}{}", node.name())?,
                Some(node) => {
                    write!(f, "{separator}[{}:", node.name())?;
                    pending.push(None);
                    pending.extend(node.children().rev().map(Some));
                }
            }
            separator = " ";
        }
        Ok(())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The semantics that builds a tree: the subtrees of the symbols on the stack, one after another.
pub struct Trees<K, E> {
    tables: &'static Tables,
    kind: fn(&K) -> u32,
    entries: Vec<Entry>,
    start: usize,
    error: PhantomData<fn() -> E>,
}

impl<K, E> Clone for Trees<K, E> {
    fn clone(&self) -> Self {
        Trees { entries: self.entries.clone(), ..*self }
    }
}

impl<K, E> Trees<K, E> {
    /// No trees yet, at the offset `start`.
    pub fn new(tables: &'static Tables, kind: fn(&K) -> u32, start: usize) -> Self {
        Trees { tables, kind, entries: Vec::new(), start, error: PhantomData }
    }

    /// Adds a terminal.
    pub fn leaf(&mut self, terminal: u32, span: Span) {
        self.entries.push(Entry {
            name: self.tables.names[terminal as usize],
            span,
            descendants: None,
        });
    }

    /// Joins the last trees under a production.
    pub fn node(&mut self, production: u32) {
        let (symbol, len) = self.tables.production(production);
        let end = self.entries.last().map_or(self.start, |entry| entry.span.end);
        let (mut first, mut start) = (self.entries.len(), end);
        for _ in 0..len {
            start = self.entries[first - 1].span.start;
            first = start_of_last(&self.entries[..first]);
        }
        let descendants = Some(self.entries.len() - first);
        self.entries.push(Entry {
            name: self.tables.names[symbol as usize],
            span: Span::new(start, end),
            descendants,
        });
    }

    /// The only tree that is left.
    pub fn take(&mut self) -> Tree {
        Tree(core::mem::take(&mut self.entries))
    }
}

impl<K, E> Semantics for Trees<K, E> {
    type Token = K;
    type Value = Tree;
    type Error = E;

    fn kind(&self, token: &K) -> u32 {
        (self.kind)(token)
    }

    fn shift(&mut self, token: K, span: Span, _: &mut Registers) {
        self.leaf(self.kind(&token), span);
    }

    fn shift_error(&mut self, span: Span, _: &mut Registers) {
        self.leaf(self.tables.error(), span);
    }

    fn reduce(
        &mut self,
        production: u32,
        _: &mut Top,
        registers: &mut Registers,
    ) -> Result<Option<u32>, E> {
        if production as usize >= self.tables.productions.len() {
            return Ok(None);
        }
        self.node(production);
        if !registers.errors.is_empty() {
            let error = self.tables.names[self.tables.error() as usize];
            let node = Node(&self.entries[start_of_last(&self.entries)..]);
            for _ in node.children().filter(|child| child.name() == error) {
                registers.errors.pop();
            }
        }
        Ok(None)
    }

    fn discard(&mut self, _: u32, _: &mut Registers) {
        self.entries.truncate(start_of_last(&self.entries));
    }

    fn finish(&mut self, _: u32) -> Tree {
        self.take()
    }
}
