//! Lookahead sets, each stored once, so that most comparisons are between two numbers.

use crate::grammar::token_set::TokenSet;
use rmenhir_common::collections::{Idx, IndexMap, Interner, index_type};

index_type!(SetId);

pub struct Sets {
    sets: Interner<SetId, TokenSet>,
    unions: IndexMap<(SetId, SetId), SetId>,
    intersections: IndexMap<(SetId, SetId), SetId>,
}

impl Sets {
    pub fn new(terminals: usize) -> Self {
        let mut sets = Interner::default();
        sets.intern(&TokenSet::empty(terminals));
        Sets { sets, unions: IndexMap::default(), intersections: IndexMap::default() }
    }

    pub fn empty() -> SetId {
        SetId::new(0)
    }

    /// The memory that the sets take, roughly.
    pub fn bytes(&self) -> usize {
        const SET: usize = 64;
        const PAIR: usize = 32;
        self.sets.values().len() * (SET + size_of_val(self[Self::empty()].words()))
            + (self.unions.len() + self.intersections.len()) * PAIR
    }

    pub fn intern(&mut self, set: &TokenSet) -> SetId {
        self.sets.intern(set)
    }

    pub fn union(&mut self, a: SetId, b: SetId) -> SetId {
        if a == b || b == Self::empty() {
            return a;
        }
        if a == Self::empty() {
            return b;
        }
        *self.unions.entry((a, b)).or_insert_with(|| {
            let mut union = self.sets[a].clone();
            if union.add(&self.sets[b]) { self.sets.intern(&union) } else { a }
        })
    }

    pub fn intersection(&mut self, a: SetId, b: SetId) -> SetId {
        if a == b || a == Self::empty() {
            return a;
        }
        *self.intersections.entry((a, b)).or_insert_with(|| {
            let common = self.sets[a].intersection(&self.sets[b]);
            self.sets.intern(&common)
        })
    }
}

impl std::ops::Index<SetId> for Sets {
    type Output = TokenSet;
    #[inline(always)]
    fn index(&self, id: SetId) -> &TokenSet {
        &self.sets[id]
    }
}
