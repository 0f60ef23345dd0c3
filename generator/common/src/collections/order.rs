//! Stable sorting, through one sort of positions.

use rmenhir_runtime::__private::sorted_places;

pub trait Order<T> {
    /// As [`slice::sort`].
    fn order(&mut self)
    where
        T: Ord;

    /// As [`slice::sort_by_key`].
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order(&mut self)
    where
        T: Ord,
    {
        for (a, b) in exchanges(self.len(), &|a, b| self[a].cmp(&self[b]).is_lt()) {
            self.swap(a, b);
        }
    }

    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        for (a, b) in exchanges(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])).is_lt()) {
            self.swap(a, b);
        }
    }
}

/// The exchanges that put `len` elements in order, a cycle at a time.
fn exchanges(len: usize, is_less: &dyn Fn(usize, usize) -> bool) -> Vec<(usize, usize)> {
    // Most lists are in order already, and then nothing is allocated.
    if (1..len).all(|place| !is_less(place, place - 1)) {
        return Vec::new();
    }
    let (mut sources, mut exchanges) = (sorted_places(len, is_less), Vec::with_capacity(len));
    for first in 0..sources.len() {
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first || source == place {
                break;
            }
            exchanges.push((place, source));
            place = source;
        }
    }
    exchanges
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let pairs = Vec::from_iter((0..len).map(|_| (random.u8(..20), random.u8(..))));
            let (mut ours, mut theirs) = (pairs.clone(), pairs);
            ours.order_by(|pair| pair.0);
            theirs.sort_by_key(|pair| pair.0);
            assert_eq!(ours, theirs);
            ours.order();
            theirs.sort();
            assert_eq!(ours, theirs);
        }
    }
}
