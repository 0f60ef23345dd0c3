//! A sort that is compiled once. Each use of the standard one costs every user's build some forty
//! functions.

use alloc::vec::Vec;

/// The numbers below `len` in ascending order, where equal ones keep theirs. It is a merge sort.
pub fn sorted_places(len: usize, is_less: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let (mut places, mut merged) = (Vec::with_capacity(len), Vec::new());
    let mut is_sorted = true;
    for place in 0..len {
        is_sorted = is_sorted && (place == 0 || !is_less(place, place - 1));
        places.push(place);
    }
    let mut width = 1;
    while !is_sorted && width < len {
        merged.reserve(len);
        while merged.len() < len {
            let (mut left, middle) = (merged.len(), len.min(merged.len() + width));
            let (mut right, end) = (middle, len.min(middle + width));
            while left < middle || right < end {
                let from_right =
                    left == middle || (right < end && is_less(places[right], places[left]));
                let taken = if from_right { &mut right } else { &mut left };
                merged.push(places[*taken]);
                *taken += 1;
            }
        }
        (places, merged) = (merged, places);
        merged.clear();
        width *= 2;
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
