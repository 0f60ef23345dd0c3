//! Splits the symbols into the classes that no pattern of a rule tells apart.

use super::Budget;
use crate::pattern::{SymbolSet, Unit};
use rmenhir_common::collections::{Idx, IndexMap, IndexVec, IteratorExt, index_type};

index_type!(
    /// Symbols that a rule treats alike, or the end of the input.
    Class
);

impl Class {
    pub const EOF: Class = Class(0);
}

pub struct Alphabet {
    pub unit: Unit,
    /// In order of their least symbol, after [`Class::EOF`], which has none.
    pub classes: IndexVec<Class, SymbolSet>,
    /// The first symbol of each run of one class, in order from 0.
    pub runs: Vec<(u32, Class)>,
}

impl Alphabet {
    /// The alphabet, and the classes that make up each of `sets`; `None` if the budget runs out.
    pub(super) fn new(
        sets: &[&SymbolSet],
        unit: Unit,
        budget: &mut Budget,
    ) -> Option<(Alphabet, Vec<Vec<Class>>)> {
        let all = unit.all();
        let ranges = sets.iter().flat_map(|set| set.ranges()).chain(all.ranges());
        let cuts = ranges.flat_map(|&(first, last)| [first, last + 1]).distinct();
        // The sets that hold each stretch between two cuts.
        let mut holders = vec![Vec::new(); cuts.len() - 1];
        for (number, set) in sets.iter().enumerate() {
            for &(first, last) in set.ranges() {
                let from = cuts.partition_point(|&cut| cut < first);
                let to = cuts.partition_point(|&cut| cut <= last);
                for holders in holders[from..to].iter_mut() {
                    holders.push(number);
                }
                budget.spend(4 * (to - from));
            }
            if budget.is_spent() {
                return None;
            }
        }
        let mut ranges: IndexVec<Class, Vec<(u32, u32)>> = vec![Vec::new()].into();
        let mut members = vec![Vec::new(); sets.len()];
        let (mut known, mut runs) = (IndexMap::default(), Vec::new());
        for (holders, ends) in holders.iter().zip(cuts.windows(2)) {
            if all.contains(ends[0]) {
                let class = *known.entry(holders).or_insert_with(|| {
                    for &set in holders.iter() {
                        members[set].push(Class::new(ranges.len()));
                    }
                    ranges.push(Vec::new())
                });
                ranges[class].push((ends[0], ends[1] - 1));
                runs.push((ends[0], class));
            }
        }
        runs.dedup_by_key(|(_, class)| *class);
        let classes = ranges.into_iter().map(SymbolSet::new).collect();
        Some((Alphabet { unit, classes, runs }, members))
    }

    pub fn class_of(&self, symbol: u32) -> Class {
        self.runs[self.runs.partition_point(|&(first, _)| first <= symbol) - 1].1
    }

    #[cfg(feature = "cli")]
    pub fn symbols(&self, classes: &[Class]) -> SymbolSet {
        SymbolSet::new(classes.iter().flat_map(|&class| self.classes[class].ranges()).copied())
    }
}
