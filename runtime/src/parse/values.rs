//! The stacks of values, which start on the call stack so that a small input allocates nothing.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;

type Word = MaybeUninit<u128>;

/// Memory for stacks to start in, of `WORDS` times 16 bytes.
pub struct Room<const WORDS: usize>([Word; WORDS]);

/// What is left of a [`Room`]. By default, nothing.
#[derive(Default)]
pub struct Space<'r>(&'r mut [Word]);

impl<const WORDS: usize> Room<WORDS> {
    /// A room that nothing uses.
    pub const EMPTY: Self = Room([const { Word::uninit() }; WORDS]);

    /// All of it.
    #[inline(always)]
    pub fn space(&mut self) -> Space<'_> {
        Space(&mut self.0)
    }
}

impl<'r> Space<'r> {
    /// An empty stack that starts in `words` words of this space, if it has as many.
    #[inline(always)]
    pub fn values<T>(&mut self, words: usize) -> Values<'r, T> {
        let mut values = Values::default();
        if size_of::<T>() > 0
            && align_of::<T>() <= align_of::<Word>()
            && let Some(share) = self.0.split_off_mut(..words)
        {
            values.capacity = size_of_val(share) / size_of::<T>();
            values.items = NonNull::from(share).cast();
        }
        values
    }
}

/// The values of one type, of the symbols on the parser's stack.
// `items` has room for `capacity` values, of which the first `len` are there. If `is_on_heap`, the
// three are the parts of a `Vec`; if not, the memory is borrowed for `'r`, or there is none.
pub struct Values<'r, T> {
    items: NonNull<T>,
    len: usize,
    capacity: usize,
    is_on_heap: bool,
    owns: PhantomData<(T, &'r mut [Word])>,
}

// SAFETY: it owns its values, and nothing else can reach their memory.
unsafe impl<T: Send> Send for Values<'_, T> {}

impl<T> Default for Values<'_, T> {
    #[inline(always)]
    fn default() -> Self {
        let items = NonNull::dangling();
        Values { items, len: 0, capacity: 0, is_on_heap: false, owns: PhantomData }
    }
}

impl<T> Values<'_, T> {
    /// Adds a value.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        let len = self.len;
        if len == self.capacity {
            self.grow();
        }
        // SAFETY: `len` is below the capacity.
        unsafe { self.items.add(len).write(value) };
        self.len = len + 1;
    }

    /// Takes the last value, which the automaton has put there.
    #[inline(always)]
    pub fn pop(&mut self) -> T {
        let Some(len) = self.len.checked_sub(1) else { broken() };
        self.len = len;
        // SAFETY: the value was there, so within the capacity, and is no longer counted.
        unsafe {
            // This lets the push of a reduction's result go unchecked.
            core::hint::assert_unchecked(len < self.capacity);
            self.items.add(len).read()
        }
    }

    /// Takes the last `count` values, in their order.
    #[inline]
    pub fn pop_list(&mut self, count: usize) -> Vec<T> {
        let Some(len) = self.len.checked_sub(count) else { broken() };
        let mut list = Vec::with_capacity(count);
        self.len = len;
        // SAFETY: the values were there and are no longer counted, and `list` has room for them.
        unsafe {
            self.items.add(len).as_ptr().copy_to_nonoverlapping(list.as_mut_ptr(), count);
            list.set_len(count);
        }
        list
    }

    /// Moves the values to a larger piece of the heap.
    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let mut old = ManuallyDrop::new(core::mem::take(self));
        let mut list = if old.is_on_heap {
            // SAFETY: these are the parts of a `Vec`, and `old` is not used again.
            unsafe { Vec::from_raw_parts(old.items.as_ptr(), old.len, old.capacity) }
        } else {
            let len = old.len;
            old.pop_list(len)
        };
        list.reserve(8);
        *self = list.into();
    }
}

impl<T> From<Vec<T>> for Values<'_, T> {
    fn from(list: Vec<T>) -> Self {
        let mut list = ManuallyDrop::new(list);
        let (len, capacity) = (list.len(), list.capacity());
        let items = NonNull::new(list.as_mut_ptr()).unwrap_or_else(|| broken());
        Values { items, len, capacity, is_on_heap: true, owns: PhantomData }
    }
}

impl<T> Drop for Values<'_, T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the values are dropped once, with their memory if that is ours.
        unsafe {
            if self.is_on_heap {
                drop(Vec::from_raw_parts(self.items.as_ptr(), self.len, self.capacity));
            } else if self.len > 0 {
                core::ptr::drop_in_place::<[T]>(&mut **self);
            }
        }
    }
}

impl<T> Deref for Values<'_, T> {
    type Target = [T];
    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` values are there.
        unsafe { core::slice::from_raw_parts(self.items.as_ptr(), self.len) }
    }
}

impl<T> DerefMut for Values<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` values are there.
        unsafe { core::slice::from_raw_parts_mut(self.items.as_ptr(), self.len) }
    }
}

impl<T: Clone> Clone for Values<'_, T> {
    fn clone(&self) -> Self {
        self.to_vec().into()
    }
}

/// Reports what the automaton rules out.
#[cold]
#[inline(never)]
pub fn broken() -> ! {
    panic!("a generated parser disagrees with its own tables; generate it again")
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::rc::Rc;

    fn agrees_with_a_vec<T: Clone + PartialEq + core::fmt::Debug>(make: impl Fn(usize) -> T) {
        for (words, count) in [(0, 9), (1, 0), (4, 3), (4, 70), (9, 70)] {
            let mut room = Room::<8>::EMPTY;
            let (mut ours, mut theirs) = (room.space().values(words), Vec::new());
            for index in 0..count {
                ours.push(make(index));
                theirs.push(make(index));
                match index % 7 {
                    3 => assert_eq!(Some(ours.pop()), theirs.pop()),
                    6 => assert_eq!(ours.pop_list(2), theirs.split_off(theirs.len() - 2)),
                    _ => assert_eq!(*ours.clone(), *theirs),
                }
            }
        }
    }

    #[test]
    fn holds_values_of_any_layout_and_drops_each_once() {
        #[derive(Clone, Debug, PartialEq)]
        #[repr(align(64))]
        struct Aligned(usize);
        let counter = Rc::new(());
        agrees_with_a_vec(|index| (index, counter.clone()));
        assert_eq!(Rc::strong_count(&counter), 1);
        agrees_with_a_vec(|_| ());
        agrees_with_a_vec(|index| [index; 20]);
        agrees_with_a_vec(Aligned);
    }
}
