//! Lookahead sets, each stored once, so that most comparisons are between two numbers.

use crate::grammar::token_set::TokenSet;
use rmenhir_common::collections::{Idx, Interner, Map, index_type};

index_type!(SetId);

pub struct Sets {
    sets: Interner<SetId, TokenSet>,
    unions: Map<(SetId, SetId), SetId>,
}

impl Sets {
    pub fn new(terminals: usize) -> Self {
        let mut sets = Interner::default();
        sets.intern(&TokenSet::empty(terminals));
        Sets { sets, unions: Map::new() }
    }

    pub fn empty() -> SetId {
        SetId::new(0)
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
        *self.unions.get_or_else((a, b), |_| {
            let mut union = self.sets[a].clone();
            if union.add(&self.sets[b]) { self.sets.intern(&union) } else { a }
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
