//! Hash sets that keep their keys in the order of insertion.

use super::slots::Slots;
use super::{Collection, Idx};
use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

#[derive(Clone)]
pub struct Set<K> {
    keys: Vec<K>,
    slots: Slots,
}

impl<K> Set<K> {
    pub fn new() -> Self {
        Set { keys: Vec::new(), slots: Slots::new() }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn iter(&self) -> std::slice::Iter<'_, K> {
        self.keys.iter()
    }
}

impl<K: Hash + Eq> Set<K> {
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(key).is_ok()
    }

    /// Says whether the key is new.
    pub fn insert(&mut self, key: K) -> bool {
        let Err(absent) = self.find(&key) else { return false };
        self.push(absent, key);
        true
    }

    /// The position of the key in the order of insertion.
    pub(super) fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Result<usize, Absent>
    where
        K: Borrow<Q>,
    {
        let mut hasher = self.slots.hasher();
        key.hash(&mut hasher);
        let hash = hasher.finish() as u32;
        for position in self.slots.probe(hash) {
            if *self.keys.as_slice()[position].borrow() == *key {
                return Ok(position);
            }
        }
        Err(Absent(hash))
    }

    pub(super) fn push(&mut self, Absent(hash): Absent, key: K) -> usize {
        self.slots.add(hash, self.keys.len());
        self.keys.push(key);
        self.keys.len() - 1
    }
}

/// The hash of a key that a set does not have.
pub(super) struct Absent(u32);

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Hash + Eq> Collection<K> for Set<K> {
    fn empty() -> Self {
        Self::new()
    }

    fn add(&mut self, key: K) -> bool {
        self.insert(key);
        true
    }
}

impl<K> IntoIterator for Set<K> {
    type Item = K;
    type IntoIter = std::vec::IntoIter<K>;
    fn into_iter(self) -> Self::IntoIter {
        self.keys.into_iter()
    }
}

/// Gives equal values one number.
pub struct Interner<I, T>(Set<T>, PhantomData<I>);

impl<I: Idx, T: Clone + Hash + Eq> Interner<I, T> {
    pub fn intern(&mut self, value: &T) -> I {
        I::new(match self.0.find(value) {
            Ok(position) => position,
            Err(absent) => self.0.push(absent, value.clone()),
        })
    }

    /// In the order of their numbers.
    pub fn values(&self) -> &[T] {
        &self.0.keys
    }
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Interner(Set::new(), PhantomData)
    }
}

impl<I: Idx, T> std::ops::Index<I> for Interner<I, T> {
    type Output = T;
    #[inline(always)]
    fn index(&self, number: I) -> &T {
        &self.0.keys.as_slice()[number.index()]
    }
}
