//! The errors that parsers return.

use super::repair::Edit;
use super::tables::Tables;
use super::wording::phrases_of;
use crate::{Error, LineColumn, Span};
use alloc::boxed::Box;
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
    pub later: Vec<SyntaxError>,
    pub fault: Fault,
    pub is_echo: bool,
    /// The repair, how much it says of the mistake, and the word before the error that it respells.
    pub edits: Vec<Edit>,
    pub confidence: Confidence,
    pub misspelt: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    Unexpected,
    /// The input is this rule in more than one way.
    Ambiguous(&'static str),
    TooAmbiguous,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Confidence {
    /// No other edit is as good.
    Sure,
    Guess,
    /// The edit only gets the parser out of a dead end, and is none that a person would make.
    Escape,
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
            later: Vec::new(),
            fault: Fault::Unexpected,
            is_echo: false,
            edits: Vec::new(),
            confidence: Confidence::Guess,
            misspelt: None,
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

    /// With `%repair`, the edits that the parser made at this error, in the order of the input.
    pub fn edits(&self) -> &[Edit] {
        &self.0.edits
    }

    /// Whether it came within three tokens of a recovery with `error`, and so is probably not a
    /// mistake of its own.
    pub fn is_echo(&self) -> bool {
        self.0.is_echo
    }

    /// With `%glr`, whether the fault is that the input has more than one reading. The span is then
    /// that of the phrase, and nothing is expected.
    pub fn is_ambiguity(&self) -> bool {
        self.0.fault != Fault::Unexpected
    }

    /// The errors that were found before the rule that recovers from this one was complete. They
    /// reach no action of their own, so they come with this one.
    pub fn later(&self) -> &[SyntaxError] {
        &self.0.later
    }

    /// This error, with `next` and those that came with it among its later ones.
    pub(super) fn followed_by(mut self, mut next: SyntaxError) -> SyntaxError {
        let theirs = core::mem::take(&mut next.0.later);
        self.0.later.push(next);
        self.0.later.extend(theirs);
        self
    }

    /// The state in which the error was found, as `--dump` and `--compile-errors` number them.
    pub fn state(&self) -> usize {
        self.0.state as usize
    }

    /// The text that the grammar's `.messages` file has for this error, if any.
    pub fn custom_message(&self) -> Option<&'static str> {
        self.0.message
    }

    /// The error and its [later](Self::later) ones, as rustc would print them; see [`Error::render`].
    pub fn render(&self, file_name: impl fmt::Display, source: impl AsRef<[u8]>) -> String {
        if self.later().is_empty() {
            return self.alone().render(file_name, source);
        }
        let renderer = crate::Renderer::new(file_name, &source);
        let all = [self].into_iter().chain(self.later());
        let drawn = all.map(|error| renderer.render(&error.alone()));
        drawn.collect::<Vec<_>>().join("\n\n")
    }

    /// The message, with its labels and notes. Each [later](Self::later) error is one more label.
    pub fn to_error(&self) -> Error {
        self.later().iter().fold(self.alone(), |error, later| later.label(error))
    }

    /// `other`, with this error as a label.
    pub(super) fn label(&self, other: Error) -> Error {
        other.with_label(self.span(), self.alone().message())
    }

    fn alone(&self) -> Error {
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
        match self {
            ParseError::Syntax(error) => error.render(file_name, source),
            ParseError::User(error) => error.render(file_name, source),
        }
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

impl<E: fmt::Debug + fmt::Display> core::error::Error for ParseError<E> {
    /// The source of a user's error that is an [`Error`]: the `io::Error` of a failed read.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        let ParseError::User(error) = self else { return None };
        crate::type_test::as_error(error)?.source()
    }
}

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
