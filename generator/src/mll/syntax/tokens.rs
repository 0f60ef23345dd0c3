//! Cuts a `.mll` file into tokens, one at a time.

use super::{Character, literal};
use crate::diagnostic::Diagnostic;
use crate::host::Language;
use crate::host::scan::Scanner;
use crate::source::{FileId, Loc};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A name, a keyword or `_`.
    Word,
    /// `%word`
    Directive,
    Number,
    Character(Character),
    String(Vec<Character>),
    Caseless(Vec<Character>),
    Regex,
    /// Host code in braces.
    Braces,
    Punctuation,
    End,
}

pub(super) struct Tokens<'a> {
    pub text: &'a str,
    pub file: FileId,
    pub language: Language,
    pub at: usize,
}

impl<'a> Tokens<'a> {
    pub fn next(&mut self) -> Result<(Token, Loc), Diagnostic> {
        self.skip_blanks()?;
        let start = self.at;
        let token = self.token()?;
        Ok((token, self.since(start)))
    }

    pub fn host(&self, at: usize) -> Scanner<'a> {
        Scanner::new(self.text, self.file, self.language, at)
    }

    fn since(&self, start: usize) -> Loc {
        Loc::new(self.file, start..self.at)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, test: impl Fn(char) -> bool) {
        self.at = self.text.len() - self.rest().trim_start_matches(test).len();
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.skip_while(char::is_whitespace);
            let comment = |language| Scanner::new(self.text, self.file, language, self.at);
            match self.rest().as_bytes() {
                [b'(', b'*', ..] => self.at = comment(Language::Ocaml).past_comment()?,
                [b'/', b'*' | b'/', ..] => self.at = comment(Language::Rust).past_comment()?,
                [b'#', ..] if self.at_line_directive() => self.skip_while(|c| c != '\n'),
                _ => return Ok(()),
            }
        }
    }

    /// No pattern starts with a digit, so `# 12` is never the operator.
    fn at_line_directive(&self) -> bool {
        self.rest()[1..].trim_start_matches([' ', '\t']).starts_with(|c: char| c.is_ascii_digit())
    }

    fn token(&mut self) -> Result<Token, Diagnostic> {
        let (start, rest) = (self.at, self.rest());
        let Some(first) = rest.chars().next() else { return Ok(Token::End) };
        let is_rust = self.language == Language::Rust;
        let in_word = |c: char| c.is_alphanumeric() || c == '_' || (c == '\'' && !is_rust);
        Ok(match first {
            'i' if is_rust && rest.starts_with("i\"") => Token::Caseless(self.literal(1)?),
            'r' if is_rust && rest.starts_with("re\"") => self.quoted(2).map(|_| Token::Regex)?,
            '"' => Token::String(self.literal(0)?),
            '\'' => match self.literal(0)?[..] {
                [character] => Token::Character(character),
                _ => {
                    return Err(Diagnostic::error("single quotes hold exactly one character")
                        .at(self.since(start), "")
                        .help(r#"a string takes double quotes, and a quote is `'\''`"#));
                }
            },
            '{' => {
                self.at = self.host(start).past_group()?;
                Token::Braces
            }
            '%' if rest[1..].starts_with(char::is_alphabetic) => {
                self.at += 1;
                self.skip_while(in_word);
                Token::Directive
            }
            '0'..='9' => {
                self.skip_while(|c| c.is_ascii_digit());
                Token::Number
            }
            _ if in_word(first) => {
                self.skip_while(in_word);
                Token::Word
            }
            _ => {
                let long = ["->", "..=", ".."].into_iter().find(|long| rest.starts_with(long));
                self.at += long.map_or(first.len_utf8(), str::len);
                Token::Punctuation
            }
        })
    }

    fn literal(&mut self, prefix: usize) -> Result<Vec<Character>, Diagnostic> {
        let inside = self.quoted(prefix)?;
        literal::decode(&self.text[inside.start()..inside.end()], inside, self.language)
    }

    /// Skips a prefix and a literal, and returns the place of what the quotes hold.
    fn quoted(&mut self, prefix: usize) -> Result<Loc, Diagnostic> {
        let (open, bytes) = (self.at + prefix, self.text.as_bytes());
        let quote = bytes[open];
        // ocamllex reads `'''` as a quote.
        let mut at = open + 1 + usize::from(bytes[open..].starts_with(b"'''"));
        loop {
            match bytes.get(at) {
                Some(&byte) if byte == quote => break,
                Some(b'\\') => at += 2,
                Some(&byte) if byte != b'\n' || quote == b'"' || at == open + 1 => at += 1,
                _ => {
                    let what = if quote == b'"' { "string" } else { "character" };
                    return Err(Diagnostic::error(format!("unclosed {what}"))
                        .at(Loc::new(self.file, open..open + 1), "opened here"));
                }
            }
        }
        self.at = at + 1;
        Ok(Loc::new(self.file, open + 1..at))
    }
}
