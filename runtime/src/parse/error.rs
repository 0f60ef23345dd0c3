//! The errors that parsers return.

use super::tables::Tables;
use crate::order::sorted_places;
use crate::{Error, LineColumn, Span};
use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// Why a parser stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ParseError<E = Error> {
    /// A token came where the grammar has no place for it.
    Syntax(SyntaxError),
    /// The lexer or an action failed.
    User(E),
}

/// A token where the grammar has no place for it. It is also the value of `error` in a grammar.
#[derive(Clone)]
pub struct SyntaxError(pub(super) Box<Parts>);

#[derive(Clone)]
pub(super) struct Parts {
    pub tables: &'static Tables,
    pub found: u32,
    pub span: Span,
    pub line_column: Option<LineColumn>,
    pub expected: Vec<&'static str>,
    /// The expected tokens again, as indices in the tables' groups and the tokens left over.
    pub groups: Vec<u32>,
    pub others: Vec<u32>,
    pub open_bracket: Option<(u32, Span)>,
    pub state: u32,
    pub message: Option<&'static str>,
    pub skipped: Option<Span>,
    pub lexical: Option<Error>,
}

impl Parts {
    /// An error at which nothing was expected.
    pub fn new(
        tables: &'static Tables,
        found: u32,
        span: Span,
        line_column: Option<LineColumn>,
    ) -> Self {
        let (expected, groups, others) = Default::default();
        Parts {
            tables,
            found,
            span,
            line_column,
            expected,
            groups,
            others,
            open_bracket: None,
            state: 0,
            message: None,
            skipped: None,
            lexical: None,
        }
    }
}

impl SyntaxError {
    /// Where the token is.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The name of the token, as declared; `error` if the lexer could not make one.
    pub fn found(&self) -> &'static str {
        self.0.tables.names[self.0.found as usize]
    }

    /// The names of exactly the tokens that could have come instead, in the order of declaration.
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// The token as messages speak of it: by its alias, if it has one.
    pub fn found_phrase(&self) -> &'static str {
        self.0.tables.phrases[self.0.found as usize]
    }

    /// What could have come, as messages speak of it: "an expression", then "`)`".
    pub fn expected_phrases(&self) -> Vec<&'static str> {
        let Parts { tables, groups, others, .. } = &*self.0;
        let mut names = Vec::new();
        for &group in groups {
            names.push(tables.groups[group as usize].0);
        }
        phrases_of(tables, names, others)
    }

    /// The innermost open bracket, if the fault may be that it was never closed.
    pub fn open_bracket(&self) -> Option<Span> {
        self.0.open_bracket.map(|(_, span)| span)
    }

    /// In the value of `error`, the input that recovery threw away, if any.
    pub fn skipped(&self) -> Option<Span> {
        self.0.skipped
    }

    /// In the value of `error`, the lexer's own error, if that is what the parser recovered from.
    pub fn lexical(&self) -> Option<&Error> {
        self.0.lexical.as_ref()
    }

    /// The state in which the error was found, as `--dump` and `--compile-errors` number them.
    pub fn state(&self) -> usize {
        self.0.state as usize
    }

    /// The text that the grammar's `.messages` file has for this error, if any.
    pub fn custom_message(&self) -> Option<&'static str> {
        self.0.message
    }

    /// The error as rustc would print it; see [`Error::render`].
    pub fn render(&self, file_name: impl fmt::Display, source: impl AsRef<[u8]>) -> String {
        self.to_error().render(file_name, source)
    }

    /// The message, with its labels and notes.
    pub fn to_error(&self) -> Error {
        let parts = &*self.0;
        let mut error = parts.lexical.clone().unwrap_or_else(|| self.explain());
        if let Some(place) = parts.line_column.filter(|_| error.line_column().is_none()) {
            error = error.with_line_column(place);
        }
        match parts.skipped.filter(|skipped| skipped.end > parts.span.end) {
            Some(skipped) => error.with_label(
                Span::new(skipped.end, skipped.end),
                "the input was skipped up to here",
            ),
            None => error,
        }
    }

    fn explain(&self) -> Error {
        /// Past this many tokens, a list is more noise than help.
        const MAX_LISTED: usize = 10;
        let Parts { tables, span, groups, open_bracket, message, .. } = &*self.0;
        let plain = match &self.expected_phrases()[..] {
            [] => format!("unexpected {}", self.found_phrase()),
            phrases => {
                format!("expected {}, found {}", either(phrases, MAX_LISTED), self.found_phrase())
            }
        };
        let mut error = match message.map(|text| text.split_once('\n').unwrap_or((text, ""))) {
            Some((title, "")) => Error::new(*span, title).with_label(*span, plain),
            Some((title, rest)) => {
                Error::new(*span, title).with_label(*span, plain).with_note(rest)
            }
            None => Error::new(*span, plain),
        };
        if let Some((token, span)) = open_bracket {
            error = error.with_label(
                *span,
                format!("this {} is still open", tables.phrases[*token as usize]),
            );
        }
        for &group in if message.is_none() { &groups[..] } else { &[] } {
            let (phrase, tokens) = tables.groups[group as usize];
            let phrases = phrases_of(tables, Vec::new(), tokens);
            if (2..=MAX_LISTED).contains(&phrases.len()) && !phrases.contains(&phrase) {
                error = error.with_note(format!(
                    "for {phrase}, the next token is {}",
                    either(&phrases, MAX_LISTED)
                ));
            }
        }
        error
    }
}

/// The first of each set of equal phrases, in their order.
fn distinct(phrases: &[&'static str]) -> Vec<&'static str> {
    let order = sorted_places(phrases.len(), &|a, b| phrases[a] < phrases[b]);
    let mut is_repeat = alloc::vec![false; phrases.len()];
    for rank in 1..order.len() {
        is_repeat[order[rank]] = phrases[order[rank]] == phrases[order[rank - 1]];
    }
    let mut firsts = Vec::new();
    for place in 0..phrases.len() {
        if !is_repeat[place] {
            firsts.push(phrases[place]);
        }
    }
    firsts
}

/// `first`, followed by the phrases of `tokens`, without repeats.
fn phrases_of(tables: &Tables, mut first: Vec<&'static str>, tokens: &[u32]) -> Vec<&'static str> {
    for &token in tokens {
        first.push(tables.phrases[token as usize]);
    }
    distinct(&first)
}

/// `a, b or c`.
fn either(phrases: &[&str], most: usize) -> String {
    let listed = if phrases.len() > most { most - 2 } else { phrases.len() };
    let mut text = String::new();
    for (index, phrase) in phrases[..listed].iter().enumerate() {
        if index > 0 {
            text += if index + 1 == phrases.len() { " or " } else { ", " };
        }
        text += phrase;
    }
    if listed < phrases.len() {
        text += &format!(" or one of {} others", phrases.len() - listed);
    }
    text
}

impl PartialEq for SyntaxError {
    fn eq(&self, other: &Self) -> bool {
        (self.span(), self.found(), self.expected(), self.skipped(), self.lexical())
            == (other.span(), other.found(), other.expected(), other.skipped(), other.lexical())
    }
}

impl Eq for SyntaxError {}

impl fmt::Debug for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SyntaxError")
            .field("span", &self.span())
            .field("found", &self.found())
            .field("expected", &self.expected())
            .finish()
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_error().fmt(f)
    }
}

impl core::error::Error for SyntaxError {}

impl ParseError {
    /// Where the error is.
    pub fn span(&self) -> Span {
        match self {
            ParseError::Syntax(error) => error.span(),
            ParseError::User(error) => error.span(),
        }
    }

    /// The error as rustc would print it; see [`Error::render`].
    pub fn render(&self, file_name: impl fmt::Display, source: impl AsRef<[u8]>) -> String {
        Error::from(self.clone()).render(file_name, source)
    }
}

impl<E: fmt::Display> fmt::Display for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ParseError::Syntax(error) => error.fmt(f),
            ParseError::User(error) => error.fmt(f),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for ParseError<E> {}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        error.to_error()
    }
}

impl From<ParseError> for Error {
    fn from(error: ParseError) -> Self {
        match error {
            ParseError::Syntax(error) => error.into(),
            ParseError::User(error) => error,
        }
    }
}
