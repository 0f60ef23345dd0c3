//! Gives adjacent string tokens their value. In Python 3.11 an f-string is one token, whose fields
//! are found afterwards and parsed in place.

use crate::ast::{Expr, ExprKind, Value};
use crate::builder::Builder;
use crate::{literals, parser, tokens};
use rmenhir_runtime::{Error, Lexbuf, Span};

/// A field may stand in the format of another, but no deeper.
const MAX_FIELD_DEPTH: usize = 2;

/// A string token, taken apart.
#[derive(Clone, Copy, Default)]
struct Literal {
    /// What stands between the quotes.
    body: Span,
    is_raw: bool,
    is_bytes: bool,
    is_format: bool,
}

impl Literal {
    fn new(source: &str, token: Span) -> Self {
        let (mut literal, mut rest) = (Literal::default(), &source.as_bytes()[token.range()]);
        while let [letter @ b'A'..=b'z', after @ ..] = rest {
            literal.is_raw |= letter.eq_ignore_ascii_case(&b'r');
            literal.is_bytes |= letter.eq_ignore_ascii_case(&b'b');
            literal.is_format |= letter.eq_ignore_ascii_case(&b'f');
            rest = after;
        }
        let quotes = match rest {
            [] => 0,
            [first, second, _, ..] if first == second => 3,
            _ => 1,
        };
        Literal { body: Span::new(token.end - rest.len() + quotes, token.end - quotes), ..literal }
    }
}

impl<'a> Builder<'a> {
    pub fn strings(&self, span: Span, tokens: &[Span]) -> Expr<'a> {
        let first = Literal::new(self.source, tokens[0]);
        let kind = self.text(span).starts_with('u').then_some("u");
        let body = self.text(first.body).as_bytes();
        if tokens.len() == 1
            && !(first.is_bytes || first.is_format)
            && memchr::memchr2(b'\\', b'\r', body).is_none()
        {
            return self.node(span, ExprKind::Constant { value: Value::Str(body), kind });
        }
        let mut parts = Parts { b: self, span, kind, values: Vec::new(), text: Vec::new() };
        let mut is_format = false;
        for &token in tokens {
            let literal = Literal::new(self.source, token);
            is_format |= literal.is_format;
            if literal.is_bytes != first.is_bytes {
                self.refuse(token, "bytes and text cannot be joined");
                break;
            }
            if let Err(fault) = parts.add(literal) {
                self.faults.borrow_mut().push(fault);
            }
        }
        if is_format {
            return parts.joined();
        }
        let text = self.arena.alloc_slice_copy(&parts.text);
        let value = if first.is_bytes { Value::Bytes(text) } else { Value::Str(text) };
        self.node(span, ExprKind::Constant { value, kind })
    }

    /// A buffer of just these bytes, which gives offsets in the whole source.
    fn lexbuf(&self, start: usize, end: usize) -> Lexbuf<'a> {
        let mut lexbuf = Lexbuf::new(&self.source[..end]);
        lexbuf.extend_to(start);
        lexbuf
    }
}

/// The values of a string so far, and the text after the last of them.
struct Parts<'a, 'b> {
    b: &'b Builder<'a>,
    span: Span,
    kind: Option<&'a str>,
    values: Vec<Expr<'a>>,
    text: Vec<u8>,
}

impl<'a> Parts<'a, '_> {
    fn add(&mut self, literal: Literal) -> Result<(), Error> {
        if literal.is_bytes && !self.b.text(literal.body).is_ascii() {
            Err(Error::new(literal.body, "bytes can be written only in ASCII"))
        } else if literal.is_format {
            self.add_format(literal, literal.body.start, 0).map(drop)
        } else {
            self.add_text(literal, literal.body.start, literal.body.end)
        }
    }

    fn add_text(&mut self, literal: Literal, start: usize, end: usize) -> Result<(), Error> {
        if !literal.is_raw {
            return literals::unescape(
                &mut self.b.lexbuf(start, end),
                &mut self.text,
                literal.is_bytes,
            );
        }
        self.add_raw(start, end);
        Ok(())
    }

    fn add_raw(&mut self, start: usize, end: usize) {
        let mut lines = self.b.source[start..end].split('\r');
        self.text.extend(lines.next().unwrap_or_default().as_bytes());
        for line in lines {
            self.text.push(b'\n');
            self.text.extend(line.strip_prefix('\n').unwrap_or(line).as_bytes());
        }
    }

    /// Adds text and fields from `at`, inside `depth` other fields, and tells where they end.
    fn add_format(
        &mut self,
        literal: Literal,
        mut at: usize,
        depth: usize,
    ) -> Result<usize, Error> {
        loop {
            let brace = literals::brace(&mut self.b.lexbuf(at, literal.body.end), literal.is_raw)?;
            self.add_text(literal, at, brace)?;
            let fault = |message| Err(Error::new(Span::new(brace, brace + 1), message));
            at = match self.b.source.as_bytes()[brace..literal.body.end] {
                [first, second, ..] if first == second && depth == 0 => {
                    self.text.push(first);
                    brace + 2
                }
                [b'}', ..] if depth == 0 => return fault("a `}` in an f-string must be doubled"),
                [b'{', ..] if depth == MAX_FIELD_DEPTH => {
                    return fault("this is nested too deeply");
                }
                [b'{', ..] => self.add_field(literal, brace, depth)?,
                _ => return Ok(brace),
            };
        }
    }

    /// Adds the field whose `{` is at `open`, and tells where it ends.
    fn add_field(&mut self, literal: Literal, open: usize, depth: usize) -> Result<usize, Error> {
        let (b, end) = (self.b, literal.body.end);
        let rest = |at: usize| &b.source[at..end];
        let mut at = literals::expression_end(&mut b.lexbuf(open + 1, end), 0)?;
        // The `{` joins the lines, and there is no closer to look ahead for.
        let value = parser::field(tokens(0), &mut b.lexbuf(open, at), b)?;
        let (mut conversion, mut format_spec) = (None, None);
        let shows_source = rest(at).starts_with('=');
        if shows_source {
            at = end
                - rest(at + 1).trim_start_matches([' ', '\t', '\n', '\r', '\x0B', '\x0C']).len();
            self.add_raw(open + 1, at);
        }
        if let [b'!', letter, ..] = *rest(at).as_bytes() {
            if !b"sra".contains(&letter) {
                return Err(Error::new(
                    Span::new(at, at + 1),
                    "expected `s`, `r` or `a` after `!`",
                ));
            }
            (conversion, at) = (Some(letter), at + 2);
        }
        if rest(at).starts_with(':') {
            let mut format = Parts { values: Vec::new(), text: Vec::new(), ..*self };
            at = format.add_format(literal, at + 1, depth + 1)?;
            // CPython marks the text before a field of a format with `u`, but not that at its end.
            format.kind = None;
            format_spec = Some(format.joined());
        } else if shows_source {
            conversion.get_or_insert(b'r');
        }
        if !rest(at).starts_with('}') {
            let error = Error::new(Span::new(at, at), "expected `}`");
            return Err(error.with_label(Span::new(open, open + 1), "this `{` is still open"));
        }
        self.end_text();
        let conversion = conversion.map_or(-1, u8::cast_signed);
        let field = ExprKind::FormattedValue { value, conversion, format_spec };
        self.values.push(b.node(Span::new(open, at + 1), field));
        Ok(at + 1)
    }

    fn end_text(&mut self) {
        if !self.text.is_empty() {
            let value = Value::Str(self.b.arena.alloc_slice_copy(&self.text));
            self.values.push(self.b.node(self.span, ExprKind::Constant { value, kind: self.kind }));
            self.text.clear();
        }
    }

    fn joined(mut self) -> Expr<'a> {
        self.end_text();
        self.b.node(self.span, ExprKind::JoinedStr { values: self.b.list(self.values) })
    }
}

/// Adds a code point in UTF-8, even if it is a surrogate.
pub fn push_code_point(out: &mut Vec<u8>, code: u32) {
    match char::from_u32(code) {
        Some(c) => out.extend(c.encode_utf8(&mut [0; 4]).as_bytes()),
        None => out.extend([0xED, 0x80 | (code >> 6 & 0x3F) as u8, 0x80 | (code & 0x3F) as u8]),
    }
}
