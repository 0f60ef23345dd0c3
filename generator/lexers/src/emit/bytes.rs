//! Spells bytes and tables in Rust.

use crate::pattern::SymbolSet;
use rmenhir_common::code::Code;
use rmenhir_common::collections::IteratorExt;

pub(super) fn literal(byte: u32) -> String {
    match byte as u8 {
        b'"' => "b'\"'".to_owned(),
        byte @ (b' '..=b'~' | b'\t' | b'\n' | b'\r') => format!("b'{}'", byte.escape_ascii()),
        byte => format!("0x{byte:02X}"),
    }
}

/// A pattern for `set`. Bytes that are `listed` one by one go in a jump table, where rustc tests
/// ranges in turn.
pub(super) fn pattern(set: &SymbolSet, listed: bool) -> String {
    let range = |&(first, last): &(u32, u32)| {
        if last - first < 2 || (listed && last < 0x80) {
            (first..=last).map(literal).joined(" | ")
        } else {
            format!("{}..={}", literal(first), literal(last))
        }
    };
    set.ranges().iter().map(range).joined(" | ")
}

/// Writes the elements of an array, as many to a line as fit.
pub(super) fn elements(code: &mut Code, elements: impl Iterator<Item = String>) {
    code.elements(elements.collect(), ", ", 84);
}
