//! A hash table for keys that the generator makes itself, such as lists of indices.
//!
//! The standard hasher resists hostile keys at several times the cost, and far more when built
//! unoptimised for a build script. Nothing may depend on the order of these tables.

use crate::index::{Idx, IndexVec};
use std::hash::{BuildHasherDefault, Hasher};

pub(crate) type FastMap<K, V> = std::collections::HashMap<K, V, BuildHasherDefault<Multiplier>>;

#[derive(Clone, Copy, Default)]
pub(crate) struct Multiplier(u64);

impl Hasher for Multiplier {
    fn write(&mut self, mut bytes: &[u8]) {
        while let Some((word, rest)) = bytes.split_first_chunk() {
            self.write_u64(u64::from_le_bytes(*word));
            bytes = rest;
        }
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u32(&mut self, value: u32) {
        self.write_u64(value as u64);
    }

    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, value: u64) {
        let product = (self.0 ^ value ^ 0x243F_6A88_85A3_08D3) as u128 * 0x9E37_79B9_7F4A_7C15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Gives equal values one number.
#[derive(Debug)]
pub(crate) struct Interner<I, T> {
    values: IndexVec<I, T>,
    numbers: FastMap<T, I>,
}

impl<I: Idx, T: Clone + Eq + std::hash::Hash> Interner<I, T> {
    pub fn new() -> Self {
        Interner { values: IndexVec::new(), numbers: FastMap::default() }
    }

    pub fn intern(&mut self, value: &T) -> I {
        if let Some(&number) = self.numbers.get(value) {
            return number;
        }
        let number = self.values.push(value.clone());
        self.numbers.insert(value.clone(), number);
        number
    }

    pub fn values(&self) -> &IndexVec<I, T> {
        &self.values
    }
}

impl<I: Idx, T> std::ops::Index<I> for Interner<I, T> {
    type Output = T;
    #[inline(always)]
    fn index(&self, number: I) -> &T {
        &self.values[number]
    }
}
