//! What lexers from 0.1.1 call for their tables of single-byte tokens.

use crate::Lexbuf;
pub use crate::constants::ByteMap;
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

impl<I> Lexbuf<'_, I> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn __prefers_tables(&self) -> bool {
        false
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
