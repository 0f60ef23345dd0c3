//! Hash maps that keep their entries in the order of insertion.

use super::{Collection, Set};
use std::borrow::Borrow;
use std::hash::Hash;
use std::iter::Zip;
use std::{slice, vec};

#[derive(Clone)]
pub struct Map<K, V> {
    keys: Set<K>,
    /// Each at the position of its key.
    values: Vec<V>,
}

impl<K, V> Map<K, V> {
    pub fn new() -> Self {
        Map { keys: Set::new(), values: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn keys(&self) -> slice::Iter<'_, K> {
        self.keys.iter()
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values.as_slice()[self.keys.find(key).ok()?])
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }

    /// Returns the value that it replaces.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.keys.find(&key) {
            Ok(position) => {
                return Some(std::mem::replace(&mut self.values.as_mut_slice()[position], value));
            }
            Err(absent) => self.keys.push(absent, key),
        };
        self.values.push(value);
        None
    }

    /// The value of `key`, which is made first if there is none.
    pub fn get_or_else(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let position = match self.keys.find(&key) {
            Ok(position) => position,
            Err(absent) => {
                self.values.push(make(&key));
                self.keys.push(absent, key)
            }
        };
        &mut self.values.as_mut_slice()[position]
    }

    pub fn get_or(&mut self, key: K, value: V) -> &mut V {
        self.get_or_else(key, |_| value)
    }

    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.get_or_else(key, |_| V::default())
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Hash + Eq, V> Collection<(K, V)> for Map<K, V> {
    fn empty() -> Self {
        Self::new()
    }

    fn add(&mut self, (key, value): (K, V)) -> bool {
        self.insert(key, value);
        true
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> std::ops::Index<&Q> for Map<K, V> {
    type Output = V;
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the map has the key")
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = Zip<vec::IntoIter<K>, vec::IntoIter<V>>;
    fn into_iter(self) -> Self::IntoIter {
        self.keys.into_iter().zip(self.values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_map_and_keeps_order() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut ours, mut theirs) = (Map::new(), std::collections::HashMap::new());
        let mut order = Vec::new();
        for value in 0..20_000 {
            let key = random.u32(..5_000).to_string();
            assert_eq!(ours.get(key.as_str()), theirs.get(&key));
            if !theirs.contains_key(&key) {
                order.push(key.clone());
            }
            if random.bool() {
                assert_eq!(ours.insert(key.clone(), value), theirs.insert(key, value));
            } else {
                assert_eq!(ours.get_or(key.clone(), value), theirs.entry(key).or_insert(value));
            }
        }
        assert!(ours.keys().eq(&order));
        assert!(ours.into_iter().all(|(key, value)| theirs[&key] == value));
    }
}
