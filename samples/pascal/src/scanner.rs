//! What stands between the lexer and the parser: it applies the directives, and finds the words
//! that are keywords only in some places, so that programs can still use them as names.

use crate::directives::Directives;
use crate::parser::Token;
use crate::{Dialect, lexer};
use rmenhir_runtime::{Error, Lexbuf};

type Bytes<'a> = Lexbuf<'a, &'a [u8]>;

/// These may follow a heading, and change nothing here.
const MODIFIERS: [&str; 8] =
    ["overload", "inline", "cdecl", "register", "stdcall", "pascal", "far", "near"];

pub struct Scanner {
    pub directives: Directives,
    dialect: Dialect,
    previous: Previous,
    place: Place,
}

/// What matters about the last token.
#[derive(Clone, Copy, PartialEq)]
enum Previous {
    /// A token that can end an operand.
    Operand,
    /// `;` or `(`.
    Separator,
    Case,
    Other,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// Where `uses` can come.
    Start,
    ProgramHeading,
    Labels,
    AfterLabels,
    /// In the heading of a routine, and in so many parentheses.
    Heading(u32),
    AfterHeading,
    /// Before the `;` of a modifier.
    AfterModifier,
    Elsewhere,
}

impl Scanner {
    pub fn new(dialect: Dialect) -> Self {
        let directives = Directives::new(dialect);
        Scanner { directives, dialect, previous: Previous::Separator, place: Place::Start }
    }

    pub fn token(&mut self, lexbuf: &mut Bytes) -> Result<Token, Error> {
        loop {
            let token = lexer::token(lexbuf, self.dialect, &mut self.directives)?;
            let token = match (token, self.dialect, self.previous) {
                (Token::AT, Dialect::Iso, _) | (Token::AT, _, Previous::Operand) => Token::CARET,
                (Token::INTEGER(_), Dialect::Iso, _) if self.place == Place::AfterLabels => {
                    return Err(crate::not_standard(lexbuf.span(), "`;` between labels"));
                }
                (token, Dialect::Iso, _) => token,
                (Token::NAME(word), ..) if self.is_modifier(&word) => {
                    self.place = Place::AfterModifier;
                    continue;
                }
                (Token::SEMICOLON, ..) if self.place == Place::AfterModifier => {
                    self.place = Place::AfterHeading;
                    continue;
                }
                (Token::NAME(word), ..) => self.keyword(&word, lexbuf).unwrap_or(Token::NAME(word)),
                (Token::SET, Dialect::Pseudo, previous)
                    if previous == Previous::Case
                        || !next_word(lexbuf).eq_ignore_ascii_case(b"of") =>
                {
                    Token::NAME(String::from_utf8_lossy(lexbuf.lexeme()).into())
                }
                (token, ..) => token,
            };
            self.pass(&token);
            return Ok(token);
        }
    }

    fn is_modifier(&self, word: &str) -> bool {
        self.place == Place::AfterHeading && MODIFIERS.iter().any(|m| m.eq_ignore_ascii_case(word))
    }

    fn keyword(&self, word: &str, lexbuf: &Bytes) -> Option<Token> {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        match (self.place, self.previous) {
            _ if is("otherwise") => Some(Token::OTHERWISE),
            (Place::Start, _) if is("uses") => Some(Token::USES),
            (Place::Heading(1..), Previous::Separator) if !next_word(lexbuf).is_empty() => {
                is("out").then_some(Token::VAR).or(is("constref").then_some(Token::CONST))
            }
            (_, Previous::Operand) if is("xor") => Some(Token::XOR),
            (_, Previous::Operand) if is("shl") => Some(Token::SHL),
            (_, Previous::Operand) if is("shr") => Some(Token::SHR),
            _ => None,
        }
    }

    fn pass(&mut self, token: &Token) {
        use Token::*;
        self.place = match (self.place, token) {
            (Place::Start, PROGRAM) => Place::ProgramHeading,
            (Place::ProgramHeading, SEMICOLON) => Place::Start,
            (Place::ProgramHeading, NAME(_) | LPAREN | COMMA | RPAREN) => Place::ProgramHeading,
            (Place::Heading(0), SEMICOLON) => Place::AfterHeading,
            (Place::Heading(depth), LPAREN) => Place::Heading(depth + 1),
            (Place::Heading(depth), RPAREN) => Place::Heading(depth.saturating_sub(1)),
            (_, LABEL) | (Place::Labels, INTEGER(_) | COMMA) => Place::Labels,
            (Place::Labels, SEMICOLON) => Place::AfterLabels,
            (_, BEGIN) => Place::Elsewhere,
            (Place::Heading(depth), _) => Place::Heading(depth),
            (_, PROCEDURE | FUNCTION) => Place::Heading(0),
            _ => Place::Elsewhere,
        };
        self.previous = match token {
            NAME(_) | INTEGER(_) | REAL(_) | STRING(_) | RPAREN | RBRACKET | CARET | NIL => {
                Previous::Operand
            }
            SEMICOLON | LPAREN => Previous::Separator,
            CASE => Previous::Case,
            _ => Previous::Other,
        };
    }
}

/// The name or keyword after the last match, if only blanks come before it.
fn next_word<'a>(lexbuf: &Bytes<'a>) -> &'a [u8] {
    let rest = lexbuf.source()[lexbuf.span().end..].trim_ascii_start();
    rest.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_').next().unwrap_or_default()
}
