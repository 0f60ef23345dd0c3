//! Small tables that generated code reads where a branch would be guessed wrong.

/// A function from small numbers to bytes. `N` is a power of two above all its arguments.
pub struct ByteMap<const N: usize>([u8; N]);

impl<const N: usize> ByteMap<N> {
    /// The function with these pairs of an argument and a value, which is `otherwise` elsewhere.
    pub const fn new(pairs: &[(u8, u8)], otherwise: u8) -> Self {
        let (mut values, mut index) = ([otherwise; N], 0);
        while index < pairs.len() {
            values[pairs[index].0 as usize] = pairs[index].1;
            index += 1;
        }
        ByteMap(values)
    }

    /// The value at `argument`.
    #[inline(always)]
    pub fn at(&self, argument: u32) -> u32 {
        self.0[argument as usize % N] as u32
    }
}
