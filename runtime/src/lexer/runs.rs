//! Skips the bytes on which a state of an automaton loops.
//!
//! A set of a few ranges is tested sixteen bytes at a time. That pays on identifiers too: where a
//! run ends comes out of a bit count, not out of a branch that the processor has to guess.

use super::vector::{self, LANES, Range};

/// A set with more ranges than this, and whose complement has too, is tested through its table.
const MAX_RANGES: usize = 4;

/// A set with fewer bytes than this, such as blanks or digits, makes runs that are short and
/// regular. A loop that the processor predicts then beats the latency of a vector.
const MIN_MEMBERS: usize = 16;

/// A set of bytes. It is meant to be a constant, so that only the tests it needs are compiled.
pub struct Run {
    members: [bool; 256],
    /// The least and the greatest member, and whether all between them are members.
    bounds: (u8, u8, bool),
    vector: Option<Cover>,
}

/// Ranges that make up a set, or its complement.
#[derive(Clone, Copy)]
struct Cover {
    ranges: [Range; MAX_RANGES],
    count: usize,
    of_members: bool,
}

impl Cover {
    /// The bytes whose entry in `members` is `of_members`, if few ranges hold them.
    const fn new(members: &[bool; 256], of_members: bool) -> Option<Cover> {
        let mut cover = Cover {
            ranges: [Range { fold: 0, first: 0, last: 0 }; MAX_RANGES],
            count: 0,
            of_members,
        };
        let mut left = *members;
        // Letters in both cases are one range, once their case bit is set.
        let (mut first, mut end) = (0x61, 0x61);
        while first < 0x7B && (left[first] != of_members || left[first - 0x20] != of_members) {
            (first, end) = (first + 1, end + 1);
        }
        while end < 0x7B && left[end] == of_members && left[end - 0x20] == of_members {
            end += 1;
        }
        if first < end && left[first - 1] != of_members && left[end] != of_members {
            cover.ranges[0] = Range { fold: 0x20, first: first as u8, last: end as u8 - 1 };
            cover.count = 1;
            while first < end {
                (left[first], left[first - 0x20]) = (!of_members, !of_members);
                first += 1;
            }
        }
        let mut byte = 0;
        while byte < 256 {
            if left[byte] == of_members {
                if byte == 0 || left[byte - 1] != of_members {
                    if cover.count == MAX_RANGES {
                        return None;
                    }
                    cover.ranges[cover.count].first = byte as u8;
                    cover.count += 1;
                }
                cover.ranges[cover.count - 1].last = byte as u8;
            }
            byte += 1;
        }
        Some(cover)
    }
}

impl Run {
    /// The set of these inclusive ranges.
    pub const fn new(ranges: &[(u8, u8)]) -> Self {
        let (mut members, mut count, mut index) = ([false; 256], 0, 0);
        let (mut least, mut greatest) = (u8::MAX, 0);
        while index < ranges.len() {
            if ranges[index].0 < least {
                least = ranges[index].0;
            }
            if ranges[index].1 > greatest {
                greatest = ranges[index].1;
            }
            let mut byte = ranges[index].0 as usize;
            while byte <= ranges[index].1 as usize {
                members[byte] = true;
                (byte, count) = (byte + 1, count + 1);
            }
            index += 1;
        }
        let vector = match (Cover::new(&members, true), Cover::new(&members, false)) {
            _ if count < MIN_MEMBERS => None,
            (Some(inside), Some(outside)) if inside.count < outside.count => Some(inside),
            (inside, None) => inside,
            (_, outside) => outside,
        };
        Run { members, bounds: (least, greatest, ranges.len() == 1), vector }
    }

    /// The offset of the first byte from `at` on that is not in the set, or of the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&self, input: &[u8], mut at: usize) -> usize {
        let Some(cover) = &self.vector else { return self.skip_short(input, at) };
        while let Some(chunk) = vector::chunk_at(input, at) {
            if let Some(length) =
                vector::find(chunk, &cover.ranges[..cover.count], !cover.of_members)
            {
                return at + length;
            }
            at += LANES;
        }
        self.skip_bytes(input, at)
    }

    /// The same for a run that is likely to be short. A wrong guess at its end comes to light sooner
    /// through a comparison than through the table.
    #[inline(always)]
    fn skip_short(&self, input: &[u8], mut at: usize) -> usize {
        let (least, greatest, is_range) = self.bounds;
        if is_range {
            while at < input.len() && input[at].wrapping_sub(least) <= greatest - least {
                at += 1;
            }
        } else if at < input.len() && input[at] <= greatest {
            at = self.skip_bytes(input, at);
        }
        at
    }

    /// The same, a byte at a time.
    #[inline(always)]
    fn skip_bytes(&self, input: &[u8], mut at: usize) -> usize {
        while at < input.len() && self.members[input[at] as usize] {
            at += 1;
        }
        at
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn vectors_and_words_agree_with_the_table() {
        let mut seed = 1_u64;
        let mut random = || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 56) as u8
        };
        let mut vectors = 0;
        for _ in 0..3_000 {
            let mut ranges = Vec::new();
            for _ in 0..=random() % 4 {
                let ends = [0, 0x7F, 0x80, 0xFF, b'a', b'f', b'z', b'Z', random(), random()];
                let [a, b] = [(); 2].map(|()| ends[usize::from(random()) % ends.len()]);
                ranges.push((a.min(b), a.max(b)));
                if a.is_ascii_lowercase() && b.is_ascii_lowercase() {
                    ranges.push((a.min(b) - 0x20, a.max(b) - 0x20));
                }
            }
            let run = Run::new(&ranges);
            let members: Vec<u8> =
                (0..=255).filter(|&byte| run.members[usize::from(byte)]).collect();
            let input: Vec<u8> = (0..random() % 80)
                .map(|_| {
                    if random() < 32 {
                        random()
                    } else {
                        members[usize::from(random()) % members.len()]
                    }
                })
                .collect();
            for at in 0..=input.len() {
                let end = run.skip_bytes(&input, at);
                assert_eq!(run.skip(&input, at), end, "{ranges:?} {input:?} {at}");
                if let (Some(cover), Some(chunk)) = (run.vector, vector::chunk_at(&input, at)) {
                    let found = vector::find_portably(
                        chunk,
                        &cover.ranges[..cover.count],
                        !cover.of_members,
                    );
                    assert_eq!(
                        found,
                        Some(end - at).filter(|&length| length < LANES),
                        "{ranges:?} {chunk:?}"
                    );
                    vectors += 1;
                }
            }
        }
        assert!(vectors > 10_000);
    }
}
