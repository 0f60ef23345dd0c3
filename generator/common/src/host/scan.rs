//! Finds where a piece of host code ends, knowing only its literals, comments and brackets.

use super::Language;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Loc};
use std::ops::Range;

/// Walks over host code a piece at a time, skipping blanks, comments and literals.
pub struct Scanner<'a> {
    text: &'a str,
    file: FileId,
    language: Language,
    at: usize,
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80
}

impl<'a> Scanner<'a> {
    /// Scans the text of `file` from the offset `at`.
    pub fn new(text: &'a str, file: FileId, language: Language, at: usize) -> Self {
        Scanner { text, file, language, at }
    }

    /// The next word, lifetime or punctuation byte.
    pub fn next_piece(&mut self) -> Result<Option<Range<usize>>, Diagnostic> {
        self.next(false)
    }

    /// The next piece or literal.
    pub fn next_lexeme(&mut self) -> Result<Option<Range<usize>>, Diagnostic> {
        self.next(true)
    }

    fn next(&mut self, with_literals: bool) -> Result<Option<Range<usize>>, Diagnostic> {
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            let start = self.at;
            if byte.is_ascii_whitespace() {
                self.at += 1;
            } else if !self.skip_comment_or_literal()? {
                self.at += 1;
                if is_word_byte(byte) || byte == b'\'' {
                    let primes = self.language == Language::Ocaml;
                    self.at += self
                        .rest()
                        .iter()
                        .take_while(|&&b| is_word_byte(b) || (primes && b == b'\''))
                        .count();
                }
                return Ok(Some(start..self.at));
            } else if with_literals && !matches!(byte, b'/' | b'(') {
                return Ok(Some(start..self.at));
            }
        }
        Ok(None)
    }

    /// From an opening bracket, the offset just past the bracket that closes it.
    pub fn past_group(mut self) -> Result<usize, Diagnostic> {
        let mut open: Vec<usize> = Vec::new();
        let bytes = self.text.as_bytes();
        // OCaml's own brackets, such as `[|` and `>]`, need not be told apart to find the end.
        let tracked = |byte: u8, first: u8, language| {
            language == Language::Rust || !matches!(byte, b'[' | b']') || first == b'['
        };
        let first = bytes[self.at];
        open.push(self.at);
        self.at += 1;
        while let Some(piece) = self.next_piece()? {
            match bytes[piece.start] {
                byte if !tracked(byte, first, self.language) => {}
                b'(' | b'[' | b'{' => open.push(piece.start),
                close @ (b')' | b']' | b'}') => {
                    let start = open.pop().unwrap_or(piece.start);
                    if !matches!((bytes[start], close), (b'(', b')') | (b'[', b']') | (b'{', b'}'))
                    {
                        return Err(Diagnostic::error(format!(
                            "mismatched closing `{}`",
                            close as char
                        ))
                        .at(Loc::new(self.file, piece), "does not match")
                        .also(Loc::new(self.file, start..start + 1), "this is still open"));
                    }
                    if open.is_empty() {
                        return Ok(piece.end);
                    }
                }
                _ => {}
            }
        }
        let start = open[open.len() - 1];
        Err(self.unclosed(&format!("`{}`", bytes[start] as char), start..start + 1))
    }

    /// From `%{`, the offset just past `%}`.
    pub fn past_header(mut self) -> Result<usize, Diagnostic> {
        let start = self.at;
        self.at += 2;
        while let Some(piece) = self.next_piece()? {
            if self.text[piece.start..].starts_with("%}") {
                return Ok(piece.start + 2);
            }
        }
        Err(self.unclosed("`%{`", start..start + 2).help("a header ends with `%}`"))
    }

    /// From `<`, the offset just past the `>` that ends the type.
    pub fn past_type(mut self) -> Result<usize, Diagnostic> {
        let (start, bytes) = (self.at, self.text.as_bytes());
        let (mut angles, mut brackets) = (1, 0_usize);
        self.at += 1;
        while let Some(piece) = self.next_piece()? {
            let previous = bytes[piece.start - 1];
            match (bytes[piece.start], self.language) {
                (b'(' | b'[' | b'{', Language::Rust) => brackets += 1,
                (b')' | b']' | b'}', Language::Rust) => brackets = brackets.saturating_sub(1),
                (b'%', _)
                    if brackets == 0
                        && self
                            .rest()
                            .first()
                            .is_some_and(|&b| b == b'%' || b.is_ascii_lowercase()) =>
                {
                    break;
                }
                (b'<', Language::Rust) if brackets == 0 => angles += 1,
                (b'>', _) if brackets == 0 && previous != b'-' && previous != b'[' => angles -= 1,
                _ => {}
            }
            if angles == 0 {
                return Ok(piece.end);
            }
        }
        Err(self.unclosed("`<`", start..start + 1))
    }

    /// From `(*` in OCaml or `/*` in Rust, the offset just past the comment, which may nest.
    pub fn past_comment(mut self) -> Result<usize, Diagnostic> {
        self.skip_comment_or_literal()?;
        Ok(self.at)
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn unclosed(&self, what: &str, opener: Range<usize>) -> Diagnostic {
        Diagnostic::error(format!("unclosed {what}")).at(Loc::new(self.file, opener), "opened here")
    }

    fn skip_comment_or_literal(&mut self) -> Result<bool, Diagnostic> {
        match (self.language, self.rest()) {
            (Language::Rust, [b'/', b'/', ..]) => {
                self.at += self.rest().iter().take_while(|&&b| b != b'\n').count()
            }
            (Language::Rust, [b'/', b'*', ..]) => self.skip_comment(b"/*", b"*/")?,
            (Language::Ocaml, [b'(', b'*', ..]) => self.skip_comment(b"(*", b"*)")?,
            _ => return self.skip_literal(),
        }
        Ok(true)
    }

    fn skip_comment(&mut self, open: &[u8], close: &[u8]) -> Result<(), Diagnostic> {
        let (start, mut depth) = (self.at, 0);
        while !self.rest().is_empty() {
            if self.rest().starts_with(open) {
                (depth, self.at) = (depth + 1, self.at + 2);
            } else if self.rest().starts_with(close) {
                (depth, self.at) = (depth - 1, self.at + 2);
                if depth == 0 {
                    return Ok(());
                }
            } else if self.language == Language::Rust || !self.skip_literal()? {
                // OCaml alone reads literals inside comments.
                self.at += 1;
            }
        }
        Err(self.unclosed("comment", start..start + 2))
    }

    fn skip_literal(&mut self) -> Result<bool, Diagnostic> {
        let (start, rest) = (self.at, self.rest());
        let length = match (self.language, rest) {
            (_, [b'"', ..]) => string_length(rest),
            (_, [b'\'', ..]) => match character_length(&self.text[start..]) {
                None => return Ok(false),
                length => length,
            },
            (Language::Rust, [b'r', b'"' | b'#', ..] | [b'b' | b'c', b'r', b'"' | b'#', ..]) => {
                let prefix = if rest[0] == b'r' { 1 } else { 2 };
                let quote = prefix + rest[prefix..].iter().take_while(|&&b| b == b'#').count();
                if rest.get(quote) != Some(&b'"') {
                    return Ok(false);
                }
                self.length_through(quote + 1, &format!("\"{}", "#".repeat(quote - prefix)))
            }
            (Language::Ocaml, [b'{', tail @ ..]) => {
                let Some(delimiter) = quote_delimiter(tail) else { return Ok(false) };
                let close = format!("|{}}}", &self.text[start + 1..][delimiter.clone()]);
                self.length_through(delimiter.end + 2, &close)
            }
            _ => return Ok(false),
        };
        self.at += length.ok_or_else(|| self.unclosed("string", start..start + 1))?;
        Ok(true)
    }

    fn length_through(&self, skip: usize, end: &str) -> Option<usize> {
        self.text[self.at + skip..].find(end).map(|at| skip + at + end.len())
    }
}

fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *bytes.get(at)? != b'"' {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// None for the quote of a lifetime, a label or a type variable.
fn character_length(text: &str) -> Option<usize> {
    const LONGEST_ESCAPE: usize = "o377".len();
    if let Some(digits) = text.strip_prefix(r"'\u{") {
        // Rust allows any number of underscores.
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_hexdigit() || c == '_');
        return rest.starts_with("}'").then(|| text.len() - rest.len() + 2);
    }
    match text[1..].chars().next()? {
        '\\' => text
            .as_bytes()
            .get(3..)?
            .iter()
            .take(LONGEST_ESCAPE)
            .position(|&b| b == b'\'')
            .map(|at| at + 4),
        character => {
            text[1 + character.len_utf8()..].starts_with('\'').then(|| 2 + character.len_utf8())
        }
    }
}

/// Where `id` is in the text after the brace of OCaml's `{id|…|id}` or `{%extension id|…|id}`.
fn quote_delimiter(text: &[u8]) -> Option<Range<usize>> {
    let past = |from: usize, test: fn(&u8) -> bool| {
        from + text[from..].iter().take_while(|byte| test(byte)).count()
    };
    let mut start = past(0, |&byte| byte == b'%');
    if start > 0 {
        start = past(start, |byte| byte.is_ascii_alphanumeric() || b"_'.".contains(byte));
        start = past(start, |byte| b" \t".contains(byte));
    }
    let end = past(start, |&byte| byte.is_ascii_lowercase() || byte == b'_');
    (text.get(end) == Some(&b'|')).then_some(start..end)
}

/// The words and punctuation of a piece of code that is known to be well delimited.
pub fn pieces(
    text: &str,
    loc: Loc,
    language: Language,
) -> impl Iterator<Item = (Range<usize>, &str)> {
    let mut scanner = Scanner::new(text, loc.file, language, 0);
    std::iter::from_fn(move || {
        scanner.next_piece().ok()?.map(|range| (range.clone(), &text[range]))
    })
}

/// The ends of those lines of Rust in `text` that end with code, where a comment changes nothing.
pub(crate) fn line_ends(text: &str, loc: Loc) -> impl Iterator<Item = usize> {
    let mut scanner = Scanner::new(text, loc.file, Language::Rust, 0);
    let mut after_code = false;
    std::iter::from_fn(move || {
        loop {
            let (at, &byte) = (scanner.at, scanner.rest().first()?);
            let is_line_comment = scanner.rest().starts_with(b"//");
            if !scanner.skip_comment_or_literal().ok()? {
                scanner.at +=
                    scanner.rest().iter().take_while(|&&b| is_word_byte(b)).count().max(1);
            }
            if byte == b'\n' && std::mem::take(&mut after_code) {
                return Some(at);
            }
            after_code = !is_line_comment && (after_code || !byte.is_ascii_whitespace());
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::collections::Idx;

    fn scanner(text: &str, language: Language) -> Scanner<'_> {
        Scanner::new(text, FileId::new(0), language, 0)
    }

    #[test]
    fn an_action_ends_at_its_own_brace() {
        let rust = [
            r##"r#"a " }"#"##,
            "'}'",
            "'\"'",
            r"'\''",
            "b'{'",
            "'a: loop {}",
            "r#type",
            "(*p)",
            "// it's }\n",
            "/* /* */ } */",
            r"'\u{7d}'",
            r"['\u{0_0_0_0_7_b}','{']",
            r"['\u{7d________________}','}', '\x7d','}']",
            r##"(c"}", cr#"\"#, br"\", "\\", b'\\','}')"##,
        ];
        let ocaml = [
            "(* } \"*)\" *)",
            "f x' '}'",
            "{| } |}",
            "{%html.raw| } |}",
            "(* {%%ext id| *) } |} |id} *)",
            "(x : 'a t)",
            r"'\125'",
            r"['\o175';'}']",
            "a // b",
        ];
        let cases = rust
            .map(|code| (code, Language::Rust))
            .into_iter()
            .chain(ocaml.map(|code| (code, Language::Ocaml)));
        for (code, language) in cases {
            let text = format!("{{ {code} }} }}");
            assert_eq!(scanner(&text, language).past_group().ok(), Some(text.len() - 2), "{code}");
        }
    }

    #[test]
    fn a_type_ends_at_its_own_angle() {
        for code in
            ["<Vec<Vec<u8>>>", "<Box<dyn Fn(i32) -> i32>>", "<a::b::C<'input>>", "<[u8; 8 >> 1]>"]
        {
            assert_eq!(
                scanner(&format!("{code} X >"), Language::Rust).past_type().ok(),
                Some(code.len()),
                "{code}"
            );
        }
    }
}
