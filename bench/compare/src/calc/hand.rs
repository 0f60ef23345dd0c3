//! A lexer written by hand. It adds up digits as it reads them, and does not check for overflow.

use super::Token::{self, *};

/// `text` ends with a NUL.
#[inline(always)]
pub fn token(text: &str, at: &mut usize) -> Option<Token> {
    let bytes = text.as_bytes();
    loop {
        *at += 1;
        return Some(match bytes[*at - 1] {
            b' ' | b'\t' | b'\r' | b'\n' => continue,
            first @ b'0'..=b'9' => {
                let mut value = i64::from(first - b'0');
                while let digit @ b'0'..=b'9' = bytes[*at] {
                    value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
                    *at += 1;
                }
                INT(value)
            }
            b'+' => PLUS,
            b'-' => MINUS,
            b'*' => TIMES,
            b'(' => LPAR,
            b')' => RPAR,
            b';' => SEMI,
            0 => {
                *at -= 1;
                EOF
            }
            _ => return None,
        });
    }
}
