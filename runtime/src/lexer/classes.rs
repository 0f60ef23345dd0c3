//! Finds the class of a character outside ASCII.

/// Characters below this, which take two bytes, are looked up without a search.
const DIRECT: usize = 0x800;

/// A partition of the characters from U+0080 on.
pub struct Classes {
    /// The first character of each run of one class, in order.
    starts: &'static [u32],
    classes: &'static [u32],
    /// The run of each character below [`DIRECT`].
    direct: [u16; DIRECT],
}

impl Classes {
    /// The characters from `starts[i]` up to the next start have `classes[i]`.
    pub const fn new(starts: &'static [u32], classes: &'static [u32]) -> Self {
        let (mut direct, mut character, mut run) = ([0; DIRECT], 0, 0);
        while character < DIRECT {
            if run + 1 < starts.len() && starts[run + 1] as usize == character {
                run += 1;
            }
            direct[character] = run as u16;
            character += 1;
        }
        Classes { starts, classes, direct }
    }

    /// The class and the width of the well-formed character of several bytes at `at`.
    pub fn at(&self, input: &[u8], at: usize) -> (u32, usize) {
        let width = input[at].leading_ones() as usize;
        let lead = u32::from(input[at]) & (0x7F >> width);
        let tail = input[at + 1..at + width].iter();
        let character = tail.fold(lead, |high, &byte| high << 6 | u32::from(byte & 0x3F));
        let run = match self.direct.get(character as usize) {
            Some(&run) => usize::from(run),
            None => self.starts.partition_point(|&start| start <= character) - 1,
        };
        (self.classes[run], width)
    }
}
