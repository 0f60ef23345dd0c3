//! JSON values, and their compact printing.

use std::borrow::Cow;
use std::fmt::{self, Write};

/// How deep arrays and objects may nest.
pub const MAX_DEPTH: usize = 1_000;

pub enum Value<'input> {
    Null,
    Bool(bool),
    /// As written, so that no digit is lost.
    Number(&'input str),
    String(Cow<'input, str>),
    Array(Vec<Value<'input>>),
    /// In the order written, with any repeated names.
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Null => f.write_str("null"),
            Value::Bool(value) => value.fmt(f),
            Value::Number(text) => f.write_str(text),
            Value::String(text) => quote(f, text),
            Value::Array(items) => list(f, ['[', ']'], items, |f, item| item.fmt(f)),
            Value::Object(members) => list(f, ['{', '}'], members, |f, (name, value)| {
                quote(f, name)?;
                f.write_char(':')?;
                value.fmt(f)
            }),
        }
    }
}

fn list<T>(
    f: &mut fmt::Formatter<'_>,
    [open, close]: [char; 2],
    items: &[T],
    write: impl Fn(&mut fmt::Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    f.write_char(open)?;
    for (index, item) in items.iter().enumerate() {
        f.write_str(if index > 0 { "," } else { "" })?;
        write(f, item)?;
    }
    f.write_char(close)
}

fn quote(f: &mut fmt::Formatter<'_>, mut text: &str) -> fmt::Result {
    f.write_char('"')?;
    while let Some(at) = text.bytes().position(|byte| matches!(byte, b'"' | b'\\' | ..b' ')) {
        f.write_str(&text[..at])?;
        match text.as_bytes()[at] {
            b'\n' => f.write_str("\\n")?,
            b'\r' => f.write_str("\\r")?,
            b'\t' => f.write_str("\\t")?,
            byte @ (b'"' | b'\\') => write!(f, "\\{}", char::from(byte))?,
            byte => write!(f, "\\u{byte:04x}")?,
        }
        text = &text[at + 1..];
    }
    write!(f, "{text}\"")
}
