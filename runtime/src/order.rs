//! A sort that is compiled once. Each use of the standard one costs every user's build some forty
//! functions.

use alloc::vec::Vec;

/// The numbers below `len` in ascending order, where equal ones keep theirs. It merges the runs
/// that are in order already.
pub fn sorted_places(len: usize, is_less: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let (mut places, mut run_ends) = (Vec::with_capacity(len), Vec::new());
    for place in 0..len {
        places.push(place);
        if place + 1 == len || is_less(place + 1, place) {
            run_ends.push(place + 1);
        }
    }
    let mut merged = Vec::new();
    while run_ends.len() > 1 {
        merged.reserve(len);
        let pairs = run_ends.len().div_ceil(2);
        for pair in 0..pairs {
            let (mut left, middle) = (merged.len(), run_ends[2 * pair]);
            let (mut right, end) = (middle, *run_ends.get(2 * pair + 1).unwrap_or(&len));
            while left < middle && right < end {
                let taken =
                    if is_less(places[right], places[left]) { &mut right } else { &mut left };
                merged.push(places[*taken]);
                *taken += 1;
            }
            merged
                .extend_from_slice(&places[if left < middle { left..middle } else { right..end }]);
            run_ends[pair] = end;
        }
        run_ends.truncate(pairs);
        (places, merged) = (merged, places);
        merged.clear();
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_sort() {
        for len in 0..300 {
            let key = |place: usize| (place * place + len) % 23;
            let mut expected = Vec::from_iter(0..len);
            expected.sort_by_key(|&place| key(place));
            assert_eq!(sorted_places(len, &|a, b| key(a) < key(b)), expected);
        }
    }
}
