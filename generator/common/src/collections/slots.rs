//! The part of a hash table that knows nothing of keys: it maps hashes to positions in a list.

use std::hash::{BuildHasher, Hasher, RandomState};

/// Open addressing with linear probing. The size is zero or a power of two, and a quarter stays free.
#[derive(Clone)]
pub(super) struct Slots {
    slots: Vec<Slot>,
    /// Random, so that no spec can choose names that collide. It never shows in the order of keys.
    seed: u64,
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    position: u32,
}

const FREE: u32 = u32::MAX;

impl Slots {
    pub fn new() -> Self {
        Slots { slots: Vec::new(), seed: RandomState::new().hash_one(()) }
    }

    pub fn hasher(&self) -> Multiplier {
        Multiplier(self.seed)
    }

    /// The positions that may have a key with this hash.
    #[inline]
    pub fn probe(&self, hash: u32) -> Probe<'_> {
        Probe { slots: &self.slots, hash, index: hash as usize }
    }

    /// Records the next position, which is also the number of those before it.
    pub fn add(&mut self, hash: u32, position: usize) {
        if 4 * (position + 1) > 3 * self.slots.len() {
            let larger = vec![Slot { hash: 0, position: FREE }; (2 * self.slots.len()).max(8)];
            for slot in std::mem::replace(&mut self.slots, larger) {
                if slot.position != FREE {
                    self.place(slot);
                }
            }
        }
        self.place(Slot { hash, position: position as u32 });
    }

    fn place(&mut self, slot: Slot) {
        let mask = self.slots.len() - 1;
        let mut index = slot.hash as usize & mask;
        while self.slots[index].position != FREE {
            index = (index + 1) & mask;
        }
        self.slots[index] = slot;
    }
}

pub(super) struct Probe<'a> {
    slots: &'a [Slot],
    hash: u32,
    index: usize,
}

impl Iterator for Probe<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while !self.slots.is_empty() {
            let slot = self.slots[self.index & (self.slots.len() - 1)];
            self.index = self.index.wrapping_add(1);
            if slot.position == FREE {
                break;
            } else if slot.hash == self.hash {
                return Some(slot.position as usize);
            }
        }
        None
    }
}

/// A hasher that is quick even unoptimised, as it is in a build script.
pub(super) struct Multiplier(u64);

impl Hasher for Multiplier {
    #[inline]
    fn write(&mut self, mut bytes: &[u8]) {
        while let Some((word, rest)) = bytes.split_first_chunk() {
            self.write_u64(u64::from_le_bytes(*word));
            bytes = rest;
        }
        for &byte in bytes {
            self.write_u64(byte as u64);
        }
    }

    #[inline]
    fn write_u32(&mut self, value: u32) {
        self.write_u64(value as u64);
    }

    #[inline]
    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, value: u64) {
        let product = (self.0 ^ value ^ 0x243F_6A88_85A3_08D3) as u128 * 0x9E37_79B9_7F4A_7C15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }
}
