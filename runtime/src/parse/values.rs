//! The stacks of values and positions, and the means of leaving their types to rustc.

use super::error::SyntaxError;
use super::tables::{KEEP_BEFORE, KEEP_END, KEEP_ERROR, KEEP_START};
use crate::Span;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// Stands for a type that generated code cannot name, and lets it say that two things have it.
pub struct Type<T>(PhantomData<fn(T) -> T>);

impl<T> Clone for Type<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Type<T> {}

impl<T> Type<T> {
    /// A type still to be inferred, unless the call names it.
    pub const NEW: Self = Type(PhantomData);

    /// The type of `value`.
    #[inline(always)]
    pub fn like(_value: &T) -> Self {
        Self::NEW
    }

    /// `value`, which has this type.
    #[inline(always)]
    pub fn of(self, value: T) -> T {
        value
    }

    /// `value`, which points to this type.
    #[inline(always)]
    pub fn of_mut(self, value: &mut T) -> &mut T {
        value
    }

    /// The result of an action that gives this type.
    #[inline(always)]
    pub fn ok<E>(self, value: T) -> Result<T, E> {
        Ok(value)
    }

    /// An empty stack of this type.
    #[inline(always)]
    pub fn stack(self) -> Values<T> {
        Values(Vec::new())
    }
}

/// The values of one type, of the symbols on the parser's stack.
#[derive(Clone, Debug)]
pub struct Values<T>(Vec<T>);

impl<T> Values<T> {
    /// Adds a value.
    #[inline]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    /// Takes the last value, which the automaton has put there.
    #[inline]
    pub fn pop(&mut self) -> T {
        match self.0.pop() {
            Some(value) => value,
            None => broken(),
        }
    }
}

/// As a stack of spare buffers. A list of the standard library is gathered backwards in one, and
/// then copied out, so that it is allocated once and at its exact size.
impl<T> Values<Vec<T>> {
    /// An empty buffer.
    #[inline]
    pub fn spare(&mut self) -> Vec<T> {
        self.0.pop().unwrap_or_default()
    }

    /// The items of `buffer`, last first.
    pub fn turned(&mut self, mut buffer: Vec<T>) -> Vec<T> {
        const MAX_COPIED: usize = 1024;
        if buffer.len() > MAX_COPIED {
            return reversed(buffer);
        }
        let mut list = Vec::with_capacity(buffer.len());
        list.extend(buffer.drain(..).rev());
        self.0.push(buffer);
        list
    }
}

/// Reports what the automaton rules out.
#[cold]
#[inline(never)]
pub fn broken() -> ! {
    panic!("a generated parser disagrees with its own tables; generate it again")
}

/// What a parser keeps whose type does not depend on the grammar.
#[derive(Clone, Debug)]
pub struct Registers {
    /// The end of the last token that was shifted.
    pub last_end: usize,
    /// The positions that some action reads.
    pub positions: Values<usize>,
    /// The values of `error`, if some action reads them.
    pub errors: Values<SyntaxError>,
}

impl Registers {
    /// The registers of a parser that starts at `offset`.
    #[inline]
    pub fn new(offset: usize) -> Self {
        Registers { last_end: offset, positions: Type::NEW.stack(), errors: Type::NEW.stack() }
    }

    #[inline(always)]
    pub(super) fn shift(&mut self, kept: u32, span: Span) {
        if kept != 0 {
            for (bit, offset) in
                [(KEEP_BEFORE, self.last_end), (KEEP_START, span.start), (KEEP_END, span.end)]
            {
                if kept & bit != 0 {
                    self.positions.push(offset);
                }
            }
        }
        self.last_end = span.end;
    }

    /// Forgets the top symbol, and gives the end of the one before it, if that was kept.
    pub(super) fn discard(&mut self, kept: u32) -> Option<usize> {
        if kept & KEEP_ERROR != 0 {
            self.errors.pop();
        }
        let [_, _, before] = [KEEP_END, KEEP_START, KEEP_BEFORE]
            .map(|bit| (kept & bit != 0).then(|| self.positions.pop()));
        before
    }
}

/// Runs `job` as a function of its own: LLVM takes far longer over one huge function.
#[inline(never)]
pub fn outlined<T>(job: impl FnOnce() -> T) -> T {
    job()
}

/// `list` with `item` at its end.
#[inline]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// `list` turned round.
#[inline]
pub fn reversed<T>(mut list: Vec<T>) -> Vec<T> {
    list.reverse();
    list
}

/// The items of all the lists.
pub fn flattened<T>(lists: Vec<Vec<T>>) -> Vec<T> {
    lists.into_iter().flatten().collect()
}

/// The items of both lists.
pub fn appended<T>(mut first: Vec<T>, mut second: Vec<T>) -> Vec<T> {
    first.append(&mut second);
    first
}
