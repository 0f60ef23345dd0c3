//! The collections that the passes share.

mod index;

pub use index::{Idx, IndexVec, Interner, index_type};
pub use indexmap::map::Entry;

use rustc_hash::FxBuildHasher;
use std::fmt::{Display, Write};

/// Iterates in the order of insertion, so that output never depends on hashes.
pub type IndexMap<K, V> = indexmap::IndexMap<K, V, FxBuildHasher>;
/// Iterates in the order of insertion.
pub type IndexSet<K> = indexmap::IndexSet<K, FxBuildHasher>;

pub trait IteratorExt: Iterator + Sized {
    /// The items as text, with `separator` between them.
    fn joined(self, separator: &str) -> String
    where
        Self::Item: Display,
    {
        let (mut text, mut before) = (String::new(), "");
        for item in self {
            write!(text, "{before}{item}").expect("a string takes any text");
            before = separator;
        }
        text
    }

    /// The items in ascending order, each once.
    fn distinct(self) -> Vec<Self::Item>
    where
        Self::Item: Ord,
    {
        let mut items: Vec<_> = self.collect();
        items.sort();
        items.dedup();
        items
    }
}

impl<I: Iterator> IteratorExt for I {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distinct_items_come_in_order() {
        assert_eq!([3, 1, 3, 3, 2, 1].into_iter().distinct().iter().joined(" < "), "1 < 2 < 3");
    }
}
