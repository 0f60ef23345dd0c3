//! What differs between input of characters and input of bytes.

use crate::{Error, Span};
use alloc::format;
use alloc::string::String;
use core::ops::Range;

/// What lexemes are: `str`, or `[u8]` under `%bytes`.
pub trait Text: Sealed {}

impl Text for str {}
impl Text for [u8] {}

pub trait Sealed: AsRef<[u8]> {
    /// `char` or `u8`.
    type Symbol;
    /// The bytes of the symbol that starts with `lead`.
    fn width(lead: u8) -> usize;
    /// Empty for malformed bytes, which only the place of an error can hold.
    fn from_matched(bytes: &[u8]) -> &Self;
    fn slice(&self, range: Range<usize>) -> &Self;
    fn symbol_at(&self, offset: usize) -> Self::Symbol;
    /// Whether a symbol starts, or the input ends, at `offset`.
    fn is_boundary(&self, offset: usize) -> bool;
    /// Names the symbol that starts `bytes`, which are not empty, and gives its width.
    fn describe(bytes: &[u8]) -> (String, usize);
}

impl Sealed for str {
    type Symbol = char;

    #[inline]
    fn width(lead: u8) -> usize {
        if let 0xC2..=0xF4 = lead { lead.leading_ones() as usize } else { 1 }
    }

    #[inline]
    fn from_matched(bytes: &[u8]) -> &str {
        core::str::from_utf8(bytes).unwrap_or_default()
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &str {
        // A path that cannot panic lets the compiler drop a slice that is not used.
        self.get(range).unwrap_or_default()
    }

    #[inline(always)]
    fn symbol_at(&self, offset: usize) -> char {
        self.get(offset..).and_then(|rest| rest.chars().next()).unwrap_or_default()
    }

    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    fn describe(bytes: &[u8]) -> (String, usize) {
        let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next().expect("there is a byte");
        let Some(character) = chunk.valid().chars().next() else {
            return (format!("byte 0x{:02X} (invalid UTF-8)", bytes[0]), chunk.invalid().len());
        };
        let name = match character {
            ' '..='~' => format!("character `{character}`"),
            _ => format!("character `{}`", character.escape_debug()),
        };
        (name, character.len_utf8())
    }
}

impl Sealed for [u8] {
    type Symbol = u8;

    #[inline]
    fn width(_: u8) -> usize {
        1
    }

    #[inline]
    fn from_matched(bytes: &[u8]) -> &[u8] {
        bytes
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &[u8] {
        self.get(range).unwrap_or_default()
    }

    #[inline(always)]
    fn symbol_at(&self, offset: usize) -> u8 {
        self.get(offset).copied().unwrap_or_default()
    }

    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    fn describe(bytes: &[u8]) -> (String, usize) {
        if bytes[0].is_ascii() {
            str::describe(bytes)
        } else {
            (format!("byte 0x{:02X}", bytes[0]), 1)
        }
    }
}

/// The error for an automaton that read `tried` and matched nothing. `rest` is the input from the
/// start of `tried`, and holds the symbol after it unless the input ends there.
#[cold]
#[inline(never)]
pub(super) fn no_match<T: Text + ?Sized>(rest: &[u8], tried: Span) -> Error {
    let describe = |offset: usize| match &rest[offset - tried.start..] {
        [] => (String::from("end of input"), Span::new(offset, offset)),
        bytes => {
            let (name, width) = T::describe(bytes);
            (name, Span::new(offset, offset + width))
        }
    };
    let (name, span) = describe(tried.start);
    let error = Error::new(span, format_args!("unexpected {name}"));
    if span.is_empty() {
        error.fatal()
    } else if tried.is_empty() {
        error
    } else {
        let (name, stuck) = describe(tried.end);
        error.with_label(stuck, format_args!("the token is cut short by this {name}"))
    }
}
