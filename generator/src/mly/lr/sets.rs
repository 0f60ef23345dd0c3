//! Lookahead sets, each stored once, so that most comparisons are between two numbers.

use crate::hash::{FastMap, Interner};
use crate::index::{Idx, index_type};
use crate::mly::grammar::token_set::TokenSet;

index_type!(SetId);

#[derive(Debug)]
pub(crate) struct Sets {
    sets: Interner<SetId, TokenSet>,
    unions: FastMap<(SetId, SetId), SetId>,
}

impl Sets {
    pub fn new(terminals: usize) -> Self {
        let mut sets = Interner::new();
        sets.intern(&TokenSet::empty(terminals));
        Sets { sets, unions: FastMap::default() }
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
        *self.unions.entry((a, b)).or_insert_with(|| {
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
