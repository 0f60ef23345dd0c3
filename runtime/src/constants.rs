//! Small tables that generated code reads where a branch would be guessed wrong.

use core::mem::ManuallyDrop;

/// The value at `index`; the others are forgotten. Given a constant array, this compiles to one
/// load, whether or not the values are `Copy`.
#[allow(unsafe_code)]
#[inline(always)]
pub fn pick<T, const N: usize>(values: [Option<T>; N], index: usize) -> T {
    let values = ManuallyDrop::new(values);
    let Some(Some(value)) = values.get(index) else { crate::parse::values::broken() };
    // SAFETY: `value` is valid to read, and the array that owns it is never used or dropped again.
    unsafe { core::ptr::read(value) }
}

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

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::rc::Rc;

    #[test]
    fn the_value_is_moved_out() {
        let value = Rc::new(());
        let picked = pick([None, Some(value.clone())], 1);
        assert_eq!(Rc::strong_count(&value), 2);
        drop(picked);
        assert_eq!(Rc::strong_count(&value), 1);
    }
}
