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
        let sources = sorted_places(self.len(), &|a, b| self[a].cmp(&self[b]).is_lt());
        for (a, b) in exchanges(sources) {
            self.swap(a, b);
        }
    }

    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let sources = sorted_places(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])).is_lt());
        for (a, b) in exchanges(sources) {
            self.swap(a, b);
        }
    }
}

/// The exchanges that bring the element from `sources[place]` to each `place`, a cycle at a time.
fn exchanges(mut sources: Vec<usize>) -> Vec<(usize, usize)> {
    let mut exchanges = Vec::new();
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
