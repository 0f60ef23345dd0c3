//! Sets of terminals.

use super::Terminal;
use rmenhir_common::collections::Idx;

/// A bit set. Sets that meet were made for the same number of terminals.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenSet(Vec<u64>);

// These loops run unoptimised in build scripts, where an index is much cheaper than an iterator.
impl TokenSet {
    pub fn empty(terminals: usize) -> Self {
        TokenSet(vec![0; terminals.div_ceil(64)])
    }

    pub fn of(terminals: usize, members: impl IntoIterator<Item = Terminal>) -> Self {
        let mut set = Self::empty(terminals);
        for member in members {
            set.insert(member);
        }
        set
    }

    pub fn words(&self) -> &[u64] {
        &self.0
    }

    pub fn insert(&mut self, terminal: Terminal) {
        self.0[terminal.index() / 64] |= 1 << (terminal.index() % 64);
    }

    pub fn remove(&mut self, terminal: Terminal) {
        self.0[terminal.index() / 64] &= !(1 << (terminal.index() % 64));
    }

    pub fn contains(&self, terminal: Terminal) -> bool {
        self.0[terminal.index() / 64] >> (terminal.index() % 64) & 1 == 1
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Adds the members of `other`, and says whether any was new.
    pub fn add(&mut self, other: &TokenSet) -> bool {
        let (own, other) = (&mut self.0[..], &other.0[..]);
        let (mut at, mut gained) = (0, 0);
        while at < own.len() {
            gained |= other[at] & !own[at];
            own[at] |= other[at];
            at += 1;
        }
        gained != 0
    }

    pub fn subtract(&mut self, other: &TokenSet) {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            *own &= !other;
        }
    }

    pub fn intersection(&self, other: &TokenSet) -> TokenSet {
        TokenSet(self.0.iter().zip(&other.0).map(|(own, other)| own & other).collect())
    }

    pub fn is_subset(&self, other: &TokenSet) -> bool {
        let (own, other) = (&self.0[..], &other.0[..]);
        let mut at = 0;
        while at < own.len() && own[at] & !other[at] == 0 {
            at += 1;
        }
        at == own.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Terminal> + Clone {
        let (mut next, mut word) = (0, 0_u64);
        std::iter::from_fn(move || {
            while word == 0 {
                word = *self.0.get(next)?;
                next += 1;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(Terminal::new((next - 1) * 64 + bit))
        })
    }
}
