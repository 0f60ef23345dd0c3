//! Where parsers get their tokens.

use crate::{Error, LineColumn, Span};

/// What a lexer reads from. The parser asks it where each token was.
pub trait Source {
    /// The span of the token that the lexer returned last; before the first, where reading starts.
    fn token_span(&self) -> Span;

    /// The line and column at which that token starts, for a source that does not keep its text.
    fn token_line_column(&self) -> Option<LineColumn> {
        None
    }

    /// The whole text that spans index, if the source has it. A repair reads it to tell a misspelt
    /// keyword, and the indentation of brackets.
    fn input_bytes(&self) -> Option<&[u8]> {
        None
    }

    /// Only the output of earlier releases calls it.
    #[doc(hidden)]
    #[inline(always)]
    fn __feed_parser(&mut self) {}
}

/// Feeds a parser from an iterator of tokens and their spans.
///
/// Give the parser [`Tokens::read`] as its lexer: `parser::main(Tokens::read, &mut tokens)`.
#[derive(Clone, Debug)]
pub struct Tokens<I> {
    tokens: I,
    span: Span,
}

impl<T, I: Iterator<Item = (T, Span)>> Tokens<I> {
    /// A source of these tokens.
    pub fn new(tokens: impl IntoIterator<IntoIter = I>) -> Self {
        Tokens { tokens: tokens.into_iter(), span: Span::default() }
    }

    /// The next token.
    ///
    /// # Errors
    /// When the iterator has run dry. A grammar that looks for the end needs a token for it.
    #[inline]
    pub fn read(&mut self) -> Result<T, Error> {
        let Some((token, span)) = self.tokens.next() else {
            self.span.start = self.span.end;
            return Err(Error::new(self.span, "unexpected end of input").fatal());
        };
        self.span = span;
        Ok(token)
    }
}

impl<I> Source for Tokens<I> {
    #[inline]
    fn token_span(&self) -> Span {
        self.span
    }
}
