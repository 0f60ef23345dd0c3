//! Skips the bytes on which a state of an automaton loops.

/// A set of bytes.
pub struct Run {
    members: [bool; 256],
}

impl Run {
    /// The set of these inclusive ranges.
    pub const fn new(ranges: &[(u8, u8)]) -> Self {
        let (mut members, mut index) = ([false; 256], 0);
        while index < ranges.len() {
            let mut byte = ranges[index].0 as usize;
            while byte <= ranges[index].1 as usize {
                members[byte] = true;
                byte += 1;
            }
            index += 1;
        }
        Run { members }
    }

    /// The offset of the first byte from `at` on that is not in the set, or of the end.
    #[inline(always)]
    pub fn skip(&self, input: &[u8], mut at: usize) -> usize {
        while at < input.len() && self.members[input[at] as usize] {
            at += 1;
        }
        at
    }
}
