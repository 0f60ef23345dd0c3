//! Cuts OCaml into words, nested by their brackets.

use crate::follow::expr::{TokenId, Value};
use crate::follow::program::Code;
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::{Scanner, is_word_byte};

/// What is nested deeper is left out.
pub(super) const MAX_DEPTH: usize = 1_000;

pub(super) enum Word<'a> {
    /// A keyword, an operator, or a name without its modules.
    Plain(&'a str),
    /// A name that had a module before it.
    Qualified(&'a str),
    Token(TokenId),
    Literal(Value),
    /// With its opener.
    Group(&'a str, Vec<Word<'a>>),
}

fn is_operator(text: &str) -> bool {
    text.starts_with(|c| "!$%&*+-./:<=>?@^|~".contains(c))
}

pub(super) fn words<'a>(code: &Code<'a>) -> Vec<Word<'a>> {
    let (text, mut scanner) =
        (code.text, Scanner::new(code.text, code.loc.file, Language::Ocaml, 0));
    let (mut open, mut words) = (Vec::new(), Vec::new());
    let (mut previous, mut is_qualified) = (0..0, false);
    while let Ok(Some(mut range)) = scanner.next_lexeme() {
        let (piece, before) = (&text[range.clone()], &text[previous.clone()]);
        let touches = previous.end == range.start;
        match piece {
            "." if touches && before.starts_with(char::is_uppercase) => {
                words.pop();
                is_qualified = true;
                continue;
            }
            "(" | "[" | "{" | "begin" | "struct" | "sig" | "object" | "do" => {
                open.push((piece, std::mem::take(&mut words)))
            }
            ")" | "]" | "}" | "end" | "done" => {
                if let Some((opener, outer)) = open.pop() {
                    let inner = std::mem::replace(&mut words, outer);
                    words.extend((open.len() < MAX_DEPTH).then_some(Word::Group(opener, inner)));
                }
            }
            _ if touches
                && (is_operator(before) && is_operator(piece) || [before, piece] == [";", ";"]) =>
            {
                words.pop();
                range.start = previous.start;
                words.push(Word::Plain(&text[range.clone()]));
            }
            _ => words.push(match (code.token(range.start), literal(piece)) {
                (Some(token), _) => Word::Token(token),
                (_, Some(value)) => Word::Literal(value),
                _ if is_qualified && piece.bytes().all(is_word_byte) => Word::Qualified(piece),
                _ => Word::Plain(piece),
            }),
        }
        (previous, is_qualified) = (range, false);
    }
    words
}

fn literal(piece: &str) -> Option<Value> {
    Some(match piece.as_bytes() {
        b"true" => Value::Int(1),
        b"false" => Value::Int(0),
        b"None" | b"Not_found" => Value::Absent,
        [b'0'..=b'9', ..] => piece.parse().map_or(Value::Unknown, Value::Int),
        [b'"', inside @ .., b'"'] | [b'\'', inside @ .., b'\''] => unescape(inside),
        [b'{', _, ..] => Value::Unknown,
        _ => return None,
    })
}

fn unescape(inside: &[u8]) -> Value {
    let (mut bytes, mut text) = (inside.iter().copied(), Vec::new());
    while let Some(byte) = bytes.next() {
        text.push(match (byte == b'\\').then(|| bytes.next()).flatten() {
            None => byte,
            Some(b'n') => b'\n',
            Some(b'r') => b'\r',
            Some(b't') => b'\t',
            Some(plain @ (b'\\' | b'"' | b'\'' | b' ')) => plain,
            Some(_) => return Value::Unknown,
        });
    }
    Value::Text(text.into())
}
