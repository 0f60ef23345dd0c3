//! A lexer written by hand.

use super::Token::{self, *};
use crate::lexing::skip;

/// `text` ends with a NUL.
#[inline(always)]
pub fn token<'a>(text: &'a str, at: &mut usize) -> Option<Token<'a>> {
    let bytes = text.as_bytes();
    loop {
        let start = skip(bytes, *at, |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
        let follows = |byte| bytes[start + 1] == byte;
        let (token, length) = match bytes[start] {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                *at = skip(bytes, start + 1, |byte| byte.is_ascii_alphanumeric() || byte == b'_');
                return Some(word(&text[start..*at]));
            }
            b'0'..=b'9' => return number(text, start, at),
            b'\'' => {
                *at = start;
                while bytes[*at] == b'\'' {
                    *at += 2 + text[*at + 1..].find('\'')?;
                }
                return Some(STRING(&text[start..*at]));
            }
            b'{' => {
                *at = start + text[start..].find('}')? + 1;
                continue;
            }
            b'(' if follows(b'*') => {
                *at = start + text[start + 2..].find("*)")? + 4;
                continue;
            }
            b':' if follows(b'=') => (ASSIGN, 2),
            b'<' if follows(b'=') => (LE, 2),
            b'<' if follows(b'>') => (NE, 2),
            b'>' if follows(b'=') => (GE, 2),
            b'.' if follows(b'.') => (DOTDOT, 2),
            b'+' => (PLUS, 1),
            b'-' => (MINUS, 1),
            b'*' => (TIMES, 1),
            b'/' => (SLASH, 1),
            b'=' => (EQ, 1),
            b'<' => (LT, 1),
            b'>' => (GT, 1),
            b'(' => (LPAR, 1),
            b')' => (RPAR, 1),
            b'[' => (LBRACKET, 1),
            b']' => (RBRACKET, 1),
            b'.' => (DOT, 1),
            b',' => (COMMA, 1),
            b':' => (COLON, 1),
            b';' => (SEMI, 1),
            b'^' => (CARET, 1),
            0 => return Some(EOF),
            _ => return None,
        };
        *at = start + length;
        return Some(token);
    }
}

#[inline(always)]
fn number<'a>(text: &'a str, start: usize, at: &mut usize) -> Option<Token<'a>> {
    let bytes = text.as_bytes();
    let digits = |from| skip(bytes, from, |byte| byte.is_ascii_digit());
    let whole = digits(start);
    *at = if let [b'.', b'0'..=b'9', ..] = bytes[whole..] { digits(whole + 1) } else { whole };
    if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
        bytes[*at..]
    {
        *at = digits(*at + 2);
    }
    let lexeme = &text[start..*at];
    if *at == whole { lexeme.parse().ok().map(INT) } else { Some(REAL(lexeme)) }
}

#[inline(always)]
fn word(text: &str) -> Token<'_> {
    let mut buffer = [0; "procedure".len()];
    let Some(lower) = buffer.get_mut(..text.len()) else { return NAME(text) };
    lower.iter_mut().zip(text.bytes()).for_each(|(lower, byte)| *lower = byte | 0x20);
    match &*lower {
        b"and" => AND,
        b"array" => ARRAY,
        b"begin" => BEGIN,
        b"case" => CASE,
        b"const" => CONST,
        b"div" => DIV,
        b"do" => DO,
        b"downto" => DOWNTO,
        b"else" => ELSE,
        b"end" => END,
        b"file" => FILE,
        b"for" => FOR,
        b"function" => FUNCTION,
        b"goto" => GOTO,
        b"if" => IF,
        b"in" => IN,
        b"label" => LABEL,
        b"mod" => MOD,
        b"nil" => NIL,
        b"not" => NOT,
        b"of" => OF,
        b"or" => OR,
        b"packed" => PACKED,
        b"procedure" => PROCEDURE,
        b"program" => PROGRAM,
        b"record" => RECORD,
        b"repeat" => REPEAT,
        b"set" => SET,
        b"then" => THEN,
        b"to" => TO,
        b"type" => TYPE,
        b"until" => UNTIL,
        b"var" => VAR,
        b"while" => WHILE,
        b"with" => WITH,
        _ => NAME(text),
    }
}
