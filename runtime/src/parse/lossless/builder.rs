//! The semantics that builds a lossless tree.
//!
//! What the automaton never shifts waits in a queue, and goes into the tree just before the next
//! token. So it lies between two symbols, and becomes a child of the first node that has both.

use super::Shapes;
use crate::Span;
use crate::parse::semantics::{Registers, Semantics};
use crate::parse::stack::Top;
use crate::syntax::{ASIDE, DROPPED, Entry, MISSING, Store, kind};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::marker::PhantomData;

/// Trivia, a dropped token, or input that the lexer refused.
#[derive(Clone, Copy)]
pub(super) struct Aside {
    pub kind: u16,
    pub slot: u16,
    pub span: Span,
}

/// In the order of the input. The lexer adds to them, often far ahead of the parser.
pub(super) type Asides = RefCell<VecDeque<Aside>>;

/// The first entry of a symbol that has none.
const EMPTY: u32 = u32::MAX;

pub(super) struct Builder<'a, E> {
    shapes: &'static Shapes,
    asides: &'a Asides,
    store: Store,
    /// The first entry of each symbol on the parser's stack.
    symbols: Vec<u32>,
    /// Where the last leaf ends.
    end: usize,
    error: PhantomData<fn() -> E>,
}

impl<'a, E> Builder<'a, E> {
    pub fn new(shapes: &'static Shapes, asides: &'a Asides, start: usize) -> Self {
        let store = Store { entries: Vec::new(), wraps: Vec::new(), start, names: shapes.names };
        Builder { shapes, asides, store, symbols: Vec::new(), end: start, error: PhantomData }
    }

    #[inline(always)]
    fn next_index(&self) -> u32 {
        assert!(self.store.entries.len() < EMPTY as usize, "a tree has at most 2^32 - 1 nodes");
        self.store.entries.len() as u32
    }

    /// Adds a leaf from the end of the last. Spans that overlap or go back are cut to fit.
    #[inline(always)]
    fn leaf(&mut self, kind: u16, slot: u16, end: usize) -> u32 {
        let first = self.next_index();
        self.end = self.end.max(end);
        let wraps = (self.end as u64 >> 32) as usize;
        if wraps > self.store.wraps.len() {
            self.store.wraps.resize(wraps, first);
        }
        let end = self.end as u32;
        self.store.entries.push(Entry { end, first, parent: 0, next: 0, kind, slot });
        first
    }

    #[inline(always)]
    fn skip_to(&mut self, offset: usize) {
        if offset > self.end {
            self.leaf(kind::SKIPPED, ASIDE, offset);
        }
    }

    /// Adds the asides that come before `offset`.
    #[inline(never)]
    fn catch_up(&mut self, offset: usize) {
        let mut asides = self.asides.borrow_mut();
        while let Some(&Aside { kind, slot, span }) = asides.front()
            && (span.start < offset || span.end <= offset)
        {
            asides.pop_front();
            let end = span.end.min(offset);
            self.skip_to(span.start.min(end));
            // An error of the lexer may be about input that is a token all the same.
            if end > self.end || (span.is_empty() && kind != kind::INVALID) {
                self.leaf(kind, slot, end);
            }
        }
    }

    #[inline(always)]
    fn token(&mut self, kind: u16, span: Span) {
        if !self.asides.borrow().is_empty() {
            self.catch_up(span.start);
        }
        self.skip_to(span.start);
        let first = self.leaf(kind, 0, span.end);
        self.symbols.push(first);
    }

    /// Adds a token or a rule that a repair inserts.
    pub fn supply(&mut self, symbol: u32, span: Span) {
        let is_rule = self.shapes.outlook.is_rule(symbol);
        let kind = if is_rule { kind::MISSING_RULE } else { kind::FIRST_TOKEN + symbol as u16 };
        self.token(kind | MISSING, span);
    }

    /// Makes one symbol of the top `len`, which are the first of `production`.
    #[inline(always)]
    pub fn join(&mut self, production: u32, len: usize) {
        let [kind, slots] = self.shapes.productions[production as usize];
        let slots = &self.shapes.slots[slots as usize..][..len];
        let (under, node) = (self.symbols.len() - len, self.next_index());
        let entries = &mut self.store.entries[..];
        // The entries from `rest` on have been seen, and `next` is the first child among them.
        let (mut rest, mut next) = (node, node);
        for (&first, &slot) in self.symbols[under..].iter().zip(slots).rev() {
            // This passes over the rest of a recursive list, which would take quadratic time.
            if kind == 0 && slot == 0 {
                rest = rest.min(first);
            }
            while rest > first {
                let child = &mut entries[rest as usize - 1];
                child.slot += if child.slot < ASIDE { slot as u16 } else { 0 };
                (child.parent, child.next) = (node, next);
                (next, rest) = (rest - 1, child.first);
            }
        }
        self.symbols.truncate(under);
        self.symbols.push(if rest == node { EMPTY } else { rest });
        if kind != 0 && rest < node {
            entries[node as usize - 1].next = next;
            let (end, kind) = (self.end as u32, kind as u16);
            self.store.entries.push(Entry { end, first: rest, parent: 0, next: 0, kind, slot: 0 });
        }
    }

    /// The tree of the start symbol of `entry`, with all else up to `end` put under its root.
    pub fn into_store(mut self, entry: u32, end: usize) -> Store {
        let last = self.store.entries.len().checked_sub(1).map(|at| (at, self.store.entries[at]));
        let is_whole = |(at, last): &(usize, Entry)| {
            self.symbols == [last.first] && (last.first as usize) < *at
        };
        let [start_kind, _] = self.shapes.productions[entry as usize];
        let is_list = self.shapes.flat_starts.contains(&entry);
        if is_list || last.filter(is_whole).is_none() {
            self.join(entry, self.symbols.len());
        }
        let kind = self.store.entries.pop().map_or(start_kind as u16, |root| root.kind);
        self.catch_up(usize::MAX);
        self.skip_to(end);

        let (root, entries) = (self.next_index(), &mut self.store.entries);
        let (mut rest, mut next) = (root, root);
        while rest > 0 {
            let child = &mut entries[rest as usize - 1];
            (child.parent, child.next) = (root, next);
            (next, rest) = (rest - 1, child.first);
        }
        if let Some(last) = entries.last_mut() {
            last.next = next;
        }
        entries.push(Entry { end: self.end as u32, first: 0, parent: 0, next: 0, kind, slot: 0 });
        entries.shrink_to_fit();
        self.store.wraps.resize((self.end as u64 >> 32) as usize, root);
        self.store
    }
}

impl<E> Semantics for Builder<'_, E> {
    type Token = u32;
    type Value = ();
    type Error = E;

    #[inline(always)]
    fn kind(&self, token: &u32) -> u32 {
        *token
    }

    #[inline(always)]
    fn shift(&mut self, token: u32, span: Span, _: &mut Registers) {
        self.token(kind::FIRST_TOKEN + token as u16, span);
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        production: u32,
        _: &mut Top,
        _: &mut Registers,
    ) -> Result<Option<u32>, E> {
        let tables = self.shapes.outlook.tables;
        if (production as usize) < tables.productions.len() && !tables.only_renames(production) {
            self.join(production, tables.production(production).1 as usize);
        }
        Ok(None)
    }

    fn delete(&mut self, token: u32, span: Span) {
        let mut asides = self.asides.borrow_mut();
        let at = asides.partition_point(|aside| aside.span <= span);
        asides.insert(at, Aside { kind: kind::FIRST_TOKEN + token as u16, slot: DROPPED, span });
    }

    /// The symbol's leaves go back to the queue, and so do the asides before it.
    fn discard(&mut self, _: u32, _: &mut Registers) {
        let (first, store) = (self.symbols.pop().unwrap_or(EMPTY), &mut self.store);
        while let Some(&last) = store.entries.last()
            && let index = store.root()
            && (index >= first || last.slot >= ASIDE)
        {
            if last.first == index && last.kind & MISSING == 0 {
                let span = Span::new(store.end_before(index), store.end(index));
                let slot = if last.slot == ASIDE { ASIDE } else { DROPPED };
                self.asides.borrow_mut().push_front(Aside { kind: last.kind, slot, span });
            }
            self.end = store.end_before(index);
            store.entries.pop();
            store.wraps.retain(|&wrap| wrap < index);
        }
    }

    fn finish(&mut self, _: u32) {}
}
