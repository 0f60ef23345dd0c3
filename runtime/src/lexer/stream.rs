//! Input that is read as it is needed.
//!
//! Offsets count from the start of the stream. The buffer is a window on it, which never drops a
//! byte of the match under way.

use super::buffer::{Buffer, Mark};
use super::classes::Classes;
use super::runs::Run;
use super::text::no_match;
use super::{Cursor, Lexbuf, Text};
use crate::{Error, LineColumn, Source, Span};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use std::io::{ErrorKind, Read};

const FIRST_CAPACITY: usize = 64 << 10;
const DEFAULT_MAX_LEXEME: usize = 256 << 20;

/// The input of a `%stream` lexer, whose lexemes are `T`s.
pub struct Stream<'input, T: ?Sized = str> {
    reader: Box<dyn Read + 'input>,
    /// The first `filled` bytes are the input from `base` on.
    buffer: Vec<u8>,
    filled: usize,
    base: Cursor,
    ended: bool,
    max_lexeme: usize,
    /// Where the token starts, once that is before `base`.
    token_place: LineColumn,
    lexemes: PhantomData<T>,
}

impl<'input, T: Text + ?Sized> Lexbuf<'input, Stream<'input, T>> {
    /// A buffer for a `%stream` lexer. It does its own buffering, and calls `reader` only when it
    /// needs another byte to end a match.
    pub fn from_reader(reader: impl Read + 'input) -> Self {
        Lexbuf::with_input(Stream {
            reader: Box::new(reader),
            buffer: Vec::new(),
            filled: 0,
            base: Cursor::START,
            ended: false,
            max_lexeme: DEFAULT_MAX_LEXEME,
            token_place: Cursor::START.place,
            lexemes: PhantomData,
        })
    }

    /// Sets how many bytes one match may hold in memory, 256 MiB by default. A match that needs
    /// more is a fatal error.
    #[must_use]
    pub fn with_max_lexeme(mut self, bytes: usize) -> Self {
        self.input.max_lexeme = bytes;
        self
    }

    /// The text of the current match.
    #[inline]
    pub fn lexeme(&self) -> &T {
        self.__slice(self.span.start, self.span.end)
    }

    /// The next `count` bytes after the match, or fewer where the input ends. They stay unread.
    ///
    /// # Errors
    /// If the input cannot be read, or the match and these bytes pass the limit on a lexeme.
    pub fn peek(&mut self, count: usize) -> Result<&[u8], Error> {
        let span = self.span;
        let mut more = Ok(true);
        while self.held(span.end).len() < count && more == Ok(true) {
            more = self.refill(span.start.max(self.input.base.offset));
            self.span = span;
        }
        let bytes = self.held(span.end);
        more.map(|_| &bytes[..count.min(bytes.len())])
    }

    /// Makes the current match end at the offset `end`, reading as far as that takes. An earlier end
    /// gives text back, to be read again.
    ///
    /// # Errors
    /// Those of [`peek`](Self::peek); or if the input ends first, or the match would not be whole
    /// characters. The match is then unchanged.
    ///
    /// # Panics
    /// If `end` is before the start of the match.
    #[track_caller]
    pub fn extend_to(&mut self, end: usize) -> Result<(), Error> {
        let span = self.span;
        assert!(end >= span.start, "the match at {span} cannot end at {end}");
        let (from, to) = (end.min(span.end), end.max(span.end));
        if self.peek(to - span.end)?.len() < to - span.end {
            return Err(self.error("the input ends inside this token"));
        }
        if self.__slice(from, to).as_ref().len() < to - from {
            return Err(self.error("this token is not valid UTF-8"));
        }
        self.end_match_at(end);
        Ok(())
    }

    /// An error at the current match, with its line and column.
    pub fn error(&self, message: impl fmt::Display) -> Error {
        Error::new(self.span, message).with_line_column(self.place(self.span.start))
    }

    /// Where the current token starts.
    pub fn line_column(&self) -> LineColumn {
        self.place(self.token_start)
    }

    /// The bytes that have been read, from `offset` on.
    #[inline(always)]
    fn window(&self, offset: usize) -> &[u8] {
        &self.input.buffer[offset - self.input.base.offset..self.input.filled]
    }

    /// The same, but empty where a token that had to wait has left the buffer.
    #[inline(always)]
    fn held(&self, offset: usize) -> &[u8] {
        let start = offset.wrapping_sub(self.input.base.offset);
        self.input.buffer.get(start..self.input.filled).unwrap_or_default()
    }

    fn place(&self, offset: usize) -> LineColumn {
        if offset < self.input.base.offset {
            self.input.token_place
        } else {
            self.cursor_at(offset).place
        }
    }

    fn cursor_at(&self, offset: usize) -> Cursor {
        let (base, last) = (self.input.base, self.cursor.get());
        let known = if (base.offset..=offset).contains(&last.offset) { last } else { base };
        self.cursor.set(known.past(&self.window(known.offset)[..offset - known.offset]));
        self.cursor.get()
    }

    /// Reads more for the match that began at `start`, and says whether there was more.
    #[cold]
    fn refill(&mut self, start: usize) -> Result<bool, Error> {
        if self.input.ended {
            return Ok(false);
        }
        self.span = Span::new(start, start);
        let (held, limit) = (self.window(start).len(), self.input.max_lexeme);
        if held > limit {
            return Err(self
                .error(format_args!("a token is longer than the limit of {limit} bytes"))
                .fatal());
        }
        if self.input.filled == self.input.buffer.len() {
            self.make_room(start)?;
        }
        loop {
            let stream = &mut self.input;
            let room = &mut stream.buffer[stream.filled..];
            let wanted = room.len().min((limit - held).saturating_add(1));
            match stream.reader.read(&mut room[..wanted]) {
                Ok(count) => {
                    stream.filled += count;
                    stream.ended = count == 0;
                    return Ok(count > 0);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    let failure = self.error(format_args!("cannot read the input: {error}"));
                    return Err(failure.caused_by(error).fatal());
                }
            }
        }
    }

    /// Drops what comes before `start`, and leaves at least half of the buffer free.
    fn make_room(&mut self, start: usize) -> Result<(), Error> {
        let capacity = (2 * self.window(start).len()).max(FIRST_CAPACITY);
        if start.checked_add(capacity).is_none() {
            return Err(self.error("the input is too long for this machine's offsets").fatal());
        }
        self.input.token_place = self.line_column();
        let base = self.cursor_at(start);
        let stream = &mut self.input;
        stream.buffer.drain(..start - stream.base.offset);
        (stream.base, stream.filled) = (base, stream.buffer.len());
        stream.buffer.resize(capacity, 0);
        Ok(())
    }

    /// The bytes of the symbol at `at`, or as many as show that it is malformed.
    fn symbol_bytes(&mut self, start: usize, at: usize) -> Result<&[u8], Error> {
        let width = self.__peek(start, at)?.map_or(0, T::width);
        let incomplete = |bytes: &[u8]| {
            bytes.len() < width
                && core::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none())
        };
        while incomplete(self.window(at)) && self.refill(start)? {}
        let bytes = self.window(at);
        Ok(&bytes[..width.min(bytes.len())])
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __peek(&mut self, start: usize, at: usize) -> Result<Option<u8>, Error> {
        let index = at - self.input.base.offset;
        if index < self.input.filled {
            return Ok(Some(self.input.buffer[index]));
        }
        Ok(self.refill(start)?.then(|| self.window(at)[0]))
    }

    /// With no `start`, the run is part of no match, and need not be kept.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __skip(
        &mut self,
        start: Option<usize>,
        mut at: usize,
        run: &Run,
    ) -> Result<usize, Error> {
        loop {
            let window = self.window(at);
            let (length, available) = (run.skip(window, 0), window.len());
            at += length;
            if length < available || !self.refill(start.unwrap_or(at))? {
                return Ok(at);
            }
        }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __rest(&self, start: usize) -> &[u8] {
        self.window(start)
    }

    /// The class and the width of the character at `at`. Malformed UTF-8 has class 0.
    #[doc(hidden)]
    pub fn __class(
        &mut self,
        start: usize,
        at: usize,
        classes: &Classes,
    ) -> Result<(u32, usize), Error> {
        let bytes = self.symbol_bytes(start, at)?;
        Ok(if core::str::from_utf8(bytes).is_ok() { classes.at(bytes, 0) } else { (0, 0) })
    }

    #[doc(hidden)]
    #[inline]
    pub fn __slice(&self, start: usize, end: usize) -> &T {
        T::from_matched(self.held(start).get(..end - start).unwrap_or_default())
    }

    #[doc(hidden)]
    #[inline]
    pub fn __symbol(&self, offset: usize) -> T::Symbol {
        self.__slice(offset, offset + T::width(self.window(offset)[0])).symbol_at(0)
    }

    #[doc(hidden)]
    #[cold]
    pub fn __reject(&mut self, tried: Span, starts_token: bool) -> Error {
        if let Err(error) = self.symbol_bytes(tried.start, tried.end) {
            return error;
        }
        let error = no_match::<T>(self.window(tried.start), tried);
        self.__accept(error.span(), starts_token);
        error.with_line_column(self.place(tried.start))
    }
}

impl<'input, T: Text + ?Sized> Source for Lexbuf<'input, Stream<'input, T>> {
    #[inline(always)]
    fn token_span(&self) -> Span {
        Lexbuf::token_span(self)
    }

    fn token_line_column(&self) -> Option<LineColumn> {
        Some(self.line_column())
    }
}

impl<'input, T: Text + ?Sized> Buffer for Lexbuf<'input, Stream<'input, T>> {
    #[inline]
    fn matched(&self) -> Span {
        self.span
    }

    #[inline]
    fn show(&mut self, mark: Mark) {
        self.__accept(mark.span, true);
        self.input.token_place = mark.place.unwrap_or(self.input.token_place);
    }

    fn look(&mut self, mut visit: impl FnMut(&[u8]) -> bool) -> Result<(), Error> {
        let mut seen = 0;
        while self.peek(seen + 1)?.len() > seen && visit(&self.held(self.span.end)[seen..]) {
            seen = self.held(self.span.end).len();
        }
        Ok(())
    }
}
