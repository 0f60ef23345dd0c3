//! The means of leaving types to rustc, and the actions of the standard library.

use super::values::{Space, Values};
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

    /// An empty stack of this type, which starts in `words` words of `space`.
    #[inline(always)]
    pub fn values<'r>(self, space: &mut Space<'r>, words: usize) -> Values<'r, T> {
        space.values(words)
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
