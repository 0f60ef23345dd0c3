//! What [`Queue`](super::Queue) and [`Offside`](super::Offside) need of a buffer in any input mode.

use crate::{Error, LineColumn, Source, Span};

/// Where a token was, kept until it is handed out.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub span: Span,
    /// Its line and column, if the text may be gone by then.
    pub place: Option<LineColumn>,
}

impl Mark {
    pub fn of(source: &impl Source) -> Self {
        Mark { span: source.token_span(), place: source.token_line_column() }
    }

    /// The empty mark where this one starts.
    pub fn start(self) -> Self {
        Mark { span: Span::new(self.span.start, self.span.start), ..self }
    }
}

/// Any [`Lexbuf`](super::Lexbuf).
pub trait Buffer: Source {
    /// The current match.
    fn matched(&self) -> Span;

    /// Makes `mark` the current match and the current token.
    fn show(&mut self, mark: Mark);

    /// Gives `visit` the bytes after the match, in parts, for as long as it asks for more. They stay
    /// unread.
    fn look(&mut self, visit: impl FnMut(&[u8]) -> bool) -> Result<(), Error>;
}
