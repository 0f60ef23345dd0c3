//! The located error of lexers and actions.

use crate::{LineColumn, Span, render};
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

/// A message about a place in the input.
///
/// It is one pointer wide, so that a `Result` holding a token stays small.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Parts>);

#[derive(Clone, PartialEq, Eq)]
struct Parts {
    span: Span,
    message: String,
    labels: Vec<(Span, String)>,
    notes: Vec<String>,
    help: Option<String>,
    line_column: Option<LineColumn>,
    fatal: bool,
    #[cfg(feature = "std")]
    cause: Cause,
}

/// The failure of a read. It is shared so that errors can be cloned, and never changed, so a panic
/// cannot leave it broken.
#[cfg(feature = "std")]
#[derive(Clone, Default)]
struct Cause(Option<std::sync::Arc<core::panic::AssertUnwindSafe<std::io::Error>>>);

/// The message quotes the cause, and stands for it when errors are compared.
#[cfg(feature = "std")]
impl PartialEq for Cause {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[cfg(feature = "std")]
impl Eq for Cause {}

impl Error {
    /// An error at `span`.
    #[cold]
    pub fn new(span: Span, message: impl fmt::Display) -> Self {
        let message = message.to_string();
        Error(Box::new(Parts {
            span,
            message,
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
            line_column: None,
            fatal: false,
            #[cfg(feature = "std")]
            cause: Cause::default(),
        }))
    }

    /// Adds a text to show under `span`, which may be the error's own span or another place.
    #[must_use]
    pub fn with_label(mut self, span: Span, text: impl fmt::Display) -> Self {
        self.0.labels.push((span, text.to_string()));
        self
    }

    /// Adds a line to show after the source.
    #[must_use]
    pub fn with_note(mut self, text: impl fmt::Display) -> Self {
        self.0.notes.push(text.to_string());
        self
    }

    /// Sets what to do about it, which is shown last.
    #[must_use]
    pub fn with_help(mut self, text: impl fmt::Display) -> Self {
        self.0.help = Some(text.to_string());
        self
    }

    /// Records where the error starts, for input that is gone by the time it is shown.
    #[must_use]
    pub fn with_line_column(mut self, place: LineColumn) -> Self {
        self.0.line_column = Some(place);
        self
    }

    /// Marks an error after which no input can be read, so that parsers do not try to recover.
    #[must_use]
    pub fn fatal(mut self) -> Self {
        self.0.fatal = true;
        self
    }

    #[cfg(feature = "std")]
    pub(crate) fn caused_by(mut self, cause: std::io::Error) -> Self {
        self.0.cause = Cause(Some(core::panic::AssertUnwindSafe(cause).into()));
        self
    }

    /// Where the error is.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The texts added by [`with_label`](Self::with_label).
    pub fn labels(&self) -> impl Iterator<Item = (Span, &str)> {
        self.0.labels.iter().map(|(span, text)| (*span, text.as_str()))
    }

    /// The lines added by [`with_note`](Self::with_note).
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.0.notes.iter().map(String::as_str)
    }

    /// The text set by [`with_help`](Self::with_help).
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The place recorded by [`with_line_column`](Self::with_line_column), as `%stream` lexers do.
    pub fn line_column(&self) -> Option<LineColumn> {
        self.0.line_column
    }

    /// Whether the error was marked [`fatal`](Self::fatal).
    pub fn is_fatal(&self) -> bool {
        self.0.fatal
    }

    /// The error as rustc would print it, with the line of `source` underlined and no final newline.
    ///
    /// It scans `source` up to the error. For many errors, use a [`Renderer`](crate::Renderer).
    pub fn render(&self, file_name: impl fmt::Display, source: impl AsRef<[u8]>) -> String {
        let source = source.as_ref();
        render::render(self, &file_name.to_string(), source, &|at| LineColumn::of(source, at))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("span", &self.0.span)
            .field("message", &self.0.message)
            .finish()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.line_column {
            Some(place) => {
                write!(f, "{} at line {}, column {}", self.0.message, place.line, place.column)
            }
            None => write!(f, "{} at offset {}", self.0.message, self.0.span.start),
        }
    }
}

impl core::error::Error for Error {
    /// The `io::Error` of a stream that could not be read.
    #[cfg(feature = "std")]
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(&self.0.cause.0.as_deref()?.0)
    }
}
