//! Cuts a `.mly` file into tokens.

use crate::diagnostic::Diagnostic;
use crate::host::Language;
use crate::host::scan::{Scanner, is_word_byte};
use crate::source::{FileId, Loc};
use crate::suggest::did_you_mean;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Lower,
    Upper,
    Quoted,
    Number,
    /// `<…>`
    Angles,
    /// `{…}`
    Braces,
    /// `%{…%}`
    Header,
    /// `[@…]`
    Attribute,
    /// `%[@…]`
    GrammarAttribute,
    /// `%derive(…)`
    Derive,
    /// The second `%%` and all that follows.
    Trailer,
    /// Punctuation, `let`, `_` or a directive.
    Fixed(&'static str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub loc: Loc,
}

const DIRECTIVES: &[&str] = &[
    "%token",
    "%type",
    "%start",
    "%left",
    "%right",
    "%nonassoc",
    "%parameter",
    "%attribute",
    "%on_error_reduce",
    "%derive",
    "%error",
    "%expect",
    "%push",
    "%public",
    "%inline",
    "%prec",
];
const PUNCTUATION: &[&str] =
    &["%%", ":=", "==", ":", "=", "|", ",", ";", "(", ")", "*", "+", "?", "~"];

/// The tokens up to the end of the file, or up to the first error.
pub(super) fn tokenize(
    text: &str,
    file: FileId,
    language: Language,
) -> (Vec<Token>, Option<Diagnostic>) {
    let mut tokenizer = Tokenizer { text, file, language, in_rules: false };
    let (mut tokens, mut at) = (Vec::new(), 0);
    loop {
        match tokenizer.skip_blanks(at).and_then(|start| Ok((start, tokenizer.token(start)?))) {
            Err(error) => return (tokens, Some(error)),
            Ok((start, (kind, end))) => {
                tokens.push(Token { kind, loc: Loc::new(file, start..end) });
                if kind == Kind::End {
                    return (tokens, None);
                }
                at = end;
            }
        }
    }
}

struct Tokenizer<'a> {
    text: &'a str,
    file: FileId,
    language: Language,
    in_rules: bool,
}

impl Tokenizer<'_> {
    fn error(&self, message: String, range: std::ops::Range<usize>) -> Diagnostic {
        Diagnostic::error(message).at(Loc::new(self.file, range), "")
    }

    fn host(&self, at: usize) -> Scanner<'_> {
        Scanner::new(self.text, self.file, self.language, at)
    }

    fn skip_blanks(&self, mut at: usize) -> Result<usize, Diagnostic> {
        loop {
            at = self.text.len() - self.text[at..].trim_start().len();
            let rest = &self.text[at..];
            let unclosed = || self.error("unclosed comment".into(), at..at + 2);
            at = match rest.as_bytes() {
                [b'/', b'/', ..] => at + rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => at + 4 + rest[2..].find("*/").ok_or_else(unclosed)?,
                [b'(', b'*', ..] if self.language == Language::Ocaml => {
                    self.host(at).past_comment()?
                }
                [b'(', b'*', ..] => at + comment_length(rest.as_bytes()).ok_or_else(unclosed)?,
                _ => return Ok(at),
            };
        }
    }

    fn word_end(&self, from: usize) -> usize {
        let is_part = |c: char| c.is_alphanumeric() || c == '_';
        self.text[from..].find(|c| !is_part(c)).map_or(self.text.len(), |length| from + length)
    }

    fn token(&mut self, at: usize) -> Result<(Kind, usize), Diagnostic> {
        let rest = &self.text[at..];
        Ok(match rest.as_bytes() {
            [] => (Kind::End, at),
            [b'%', b'%', ..] if std::mem::replace(&mut self.in_rules, true) => {
                (Kind::Trailer, self.text.len())
            }
            [b'%', b'{', ..] => (Kind::Header, self.host(at).past_header()?),
            [b'%', b'[', b'@', ..] => (Kind::GrammarAttribute, self.host(at + 1).past_group()?),
            [b'%', b'a'..=b'z', ..] => self.directive(at)?,
            [b'[', b'@', ..] => (Kind::Attribute, self.host(at).past_group()?),
            [b'{', ..] => (Kind::Braces, self.host(at).past_group()?),
            [b'<', ..] => (Kind::Angles, self.host(at).past_type()?),
            [b'"', ..] => {
                let unclosed = || {
                    self.error("unclosed alias".into(), at..at + 1)
                        .help(r#"inside an alias, write `\"` and `\\`"#)
                };
                (Kind::Quoted, at + line_string_length(rest.as_bytes()).ok_or_else(unclosed)?)
            }
            [b'0'..=b'9', ..] => (Kind::Number, self.word_end(at)),
            [b'r', b'#', b'a'..=b'z', ..] => (Kind::Lower, self.word_end(at + 2)),
            [first, ..] if is_word_byte(*first) && self.word_end(at) > at => {
                let end = self.word_end(at);
                match &self.text[at..end] {
                    "let" => (Kind::Fixed("let"), end),
                    "_" => (Kind::Fixed("_"), end),
                    word if word.starts_with(char::is_uppercase) => (Kind::Upper, end),
                    _ => (Kind::Lower, end),
                }
            }
            _ => {
                let sign = PUNCTUATION
                    .iter()
                    .find(|sign| rest.starts_with(**sign))
                    .ok_or_else(|| self.stray(at))?;
                (Kind::Fixed(sign), at + sign.len())
            }
        })
    }

    fn directive(&self, at: usize) -> Result<(Kind, usize), Diagnostic> {
        let end = self.word_end(at + 1);
        let word = &self.text[at..end];
        let after = self.skip_blanks(end)?;
        if word == "%derive" && self.text[after..].starts_with('(') {
            return Ok((Kind::Derive, self.host(after).past_group()?));
        }
        let known = DIRECTIVES.iter().find(|known| **known == word).ok_or_else(|| {
            let hint = match word {
                "%empty" => Some("an empty production is just its action: `| { … }`".into()),
                "%union" => Some("give each token its own type: `%token <i64> INT`".into()),
                _ => did_you_mean(word, DIRECTIVES.iter().copied()),
            };
            self.error(format!("unknown directive `{word}`"), at..end).help_if(hint)
        })?;
        Ok((Kind::Fixed(known), end))
    }

    fn stray(&self, at: usize) -> Diagnostic {
        let character = self.text[at..].chars().next().unwrap_or_default();
        let hint = match character {
            '\'' | '“' | '”' => Some(
                "a token is written by its name, or by an alias in plain double quotes: `%token PLUS \"+\"`",
            ),
            '}' => Some("this brace closes nothing"),
            _ => None,
        };
        let shown = if character.is_ascii_graphic() {
            character.to_string()
        } else {
            character.escape_debug().to_string()
        };
        self.error(format!("unexpected character `{shown}`"), at..at + character.len_utf8())
            .help_if(hint.map(Into::into))
    }
}

/// The length of a quoted string that ends on its own line.
fn line_string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\n' => return None,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The length of a `(* *)` comment, which nests. Unlike OCaml's, it may hold a lone quote.
fn comment_length(bytes: &[u8]) -> Option<usize> {
    const LONGEST_QUOTATION: usize = 200;
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match &bytes[at..] {
            [] => return None,
            [b'(', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b')', ..] => (at, depth) = (at + 2, depth - 1),
            rest @ [b'"', ..] => {
                at += line_string_length(&rest[..rest.len().min(LONGEST_QUOTATION)]).unwrap_or(1)
            }
            _ => at += 1,
        }
    }
    Some(at)
}
