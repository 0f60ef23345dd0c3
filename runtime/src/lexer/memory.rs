//! Input that is all in memory.

use super::buffer::{Buffer, Mark};
use super::text::no_match;
use super::{Cursor, Lexbuf, Text};
use crate::{Error, LineColumn, Source, Span};
use core::fmt;

impl<'input> Lexbuf<'input> {
    /// A buffer at the start of `text`.
    pub fn new(text: &'input str) -> Self {
        Lexbuf::with_input(text)
    }
}

impl<'input> Lexbuf<'input, &'input [u8]> {
    /// A buffer at the start of `bytes`, for a `%bytes` lexer.
    pub fn from_bytes(bytes: &'input [u8]) -> Self {
        Lexbuf::with_input(bytes)
    }
}

impl<'input, T: Text + ?Sized> Lexbuf<'input, &'input T> {
    /// The text of the current match.
    #[inline(always)]
    pub fn lexeme(&self) -> &'input T {
        self.input.slice(self.span.range())
    }

    /// The whole input, which spans index.
    #[inline(always)]
    pub fn source(&self) -> &'input T {
        self.input
    }

    /// Makes the current match end at the offset `end`, for an action that scans further by hand.
    /// An earlier end gives text back, to be read again.
    ///
    /// ```
    /// let mut lexbuf = rmenhir_runtime::Lexbuf::new("3:abc;");
    /// lexbuf.extend_to(5);
    /// assert_eq!(lexbuf.lexeme(), "3:abc");
    /// lexbuf.extend_to(1);
    /// assert_eq!(lexbuf.lexeme(), "3");
    /// ```
    ///
    /// # Panics
    /// If `end` is before the start of the match, past the input, or inside a character.
    #[track_caller]
    pub fn extend_to(&mut self, end: usize) {
        assert!(
            end >= self.span.start && self.input.is_boundary(end),
            "the match at {} cannot end at {end}",
            self.span
        );
        self.end_match_at(end);
    }

    /// An error at the current match.
    #[inline(always)]
    pub fn error(&self, message: impl fmt::Display) -> Error {
        Error::new(self.span, message)
    }

    /// Where the current token starts. Asking after every token takes linear time in all.
    pub fn line_column(&self) -> LineColumn {
        let known = Some(self.cursor.get()).filter(|known| known.offset <= self.token_start);
        let known = known.unwrap_or(Cursor::START);
        self.cursor.set(known.past(&self.input.as_ref()[known.offset..self.token_start]));
        self.cursor.get().place
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __slice(&self, start: usize, end: usize) -> &'input T {
        self.input.slice(start..end)
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __symbol(&self, offset: usize) -> T::Symbol {
        self.input.symbol_at(offset)
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __reject(&mut self, tried: Span, starts_token: bool) -> Error {
        let error = no_match::<T>(&self.input.as_ref()[tried.start..], tried);
        self.__accept(error.span(), starts_token);
        error
    }
}

impl<T: Text + ?Sized> Source for Lexbuf<'_, &T> {
    #[inline(always)]
    fn token_span(&self) -> Span {
        Lexbuf::token_span(self)
    }

    fn input_bytes(&self) -> Option<&[u8]> {
        Some(self.input.as_ref())
    }
}

impl<T: Text + ?Sized> Buffer for Lexbuf<'_, &T> {
    #[inline]
    fn matched(&self) -> Span {
        self.span
    }

    #[inline]
    fn show(&mut self, mark: Mark) {
        self.__accept(mark.span, true);
    }

    #[inline]
    fn look(&mut self, mut visit: impl FnMut(&[u8]) -> bool) -> Result<(), Error> {
        visit(self.input.as_ref().get(self.span.end..).unwrap_or_default());
        Ok(())
    }
}
