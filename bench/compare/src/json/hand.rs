//! A lexer written by hand. It checks neither escapes nor the form of numbers.

use super::Token::{self, *};
use crate::lexing::skip;

/// `text` ends with a NUL.
#[inline(always)]
pub fn token<'a>(text: &'a str, at: &mut usize) -> Option<Token<'a>> {
    let bytes = text.as_bytes();
    let start = skip(bytes, *at, |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
    let (token, length) = match bytes[start..] {
        [b'"', ..] => {
            let mut end = quote_or_backslash(bytes, start + 1)?;
            while bytes[end] == b'\\' {
                end = quote_or_backslash(bytes, end + 2)?;
            }
            (STRING(&text[start..=end]), end + 1 - start)
        }
        [b'-' | b'0'..=b'9', ..] => {
            let end = skip(bytes, start + 1, |byte| {
                matches!(byte, b'0'..=b'9' | b'.' | b'e' | b'E' | b'+' | b'-')
            });
            (NUMBER(&text[start..end]), end - start)
        }
        [b't', b'r', b'u', b'e', ..] => (TRUE, 4),
        [b'f', b'a', b'l', b's', b'e', ..] => (FALSE, 5),
        [b'n', b'u', b'l', b'l', ..] => (NULL, 4),
        [b'{', ..] => (LBRACE, 1),
        [b'}', ..] => (RBRACE, 1),
        [b'[', ..] => (LBRACKET, 1),
        [b']', ..] => (RBRACKET, 1),
        [b':', ..] => (COLON, 1),
        [b',', ..] => (COMMA, 1),
        [0] => (EOF, 0),
        _ => return None,
    };
    *at = start + length;
    Some(token)
}

/// Looks at eight bytes at a time.
#[inline(always)]
fn quote_or_backslash(bytes: &[u8], mut at: usize) -> Option<usize> {
    const ONES: u64 = u64::MAX / 255;
    while let Some(chunk) = bytes.get(at..)?.first_chunk() {
        let zeros = |byte: u8| {
            let word = u64::from_le_bytes(*chunk) ^ (ONES * u64::from(byte));
            word.wrapping_sub(ONES) & !word & (ONES << 7)
        };
        let found = zeros(b'"') | zeros(b'\\');
        if found != 0 {
            return Some(at + found.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    bytes[at..].iter().position(|byte| matches!(byte, b'"' | b'\\')).map(|offset| at + offset)
}
