//! Where a [`Machine`](super::machine::Machine) gets its tokens.

use crate::{LineColumn, Source, Span};

/// A terminal that the parser has yet to shift.
#[derive(Clone)]
pub struct Lookahead<K> {
    pub kind: u32,
    /// Without a token, the terminal only causes reductions.
    pub token: Option<K>,
    pub span: Span,
    pub place: Option<LineColumn>,
}

impl<K> Lookahead<K> {
    /// The token that was read from `source` last.
    pub fn of(kind: u32, token: K, source: &impl Source) -> Self {
        let (span, place) = (source.token_span(), source.token_line_column());
        Lookahead { kind, token: Some(token), span, place }
    }

    pub fn bare(kind: u32) -> Self {
        Lookahead { kind, token: None, span: Span::default(), place: None }
    }
}

/// A lexer with its source.
pub trait Feed<K, E>: Source {
    /// What the lexer fails with.
    type Failure: Into<E>;
    /// The next token.
    fn read(&mut self) -> Result<K, Self::Failure>;
}

/// The feed of a machine that is given its tokens, and never reads.
#[derive(Clone)]
pub struct Unfed;

impl Source for Unfed {
    fn token_span(&self) -> Span {
        Span::default()
    }
}

impl<K, E> Feed<K, E> for Unfed {
    type Failure = E;

    fn read(&mut self) -> Result<K, E> {
        super::values::broken()
    }
}

pub struct Pull<'a, L, S> {
    pub lexer: L,
    pub source: &'a mut S,
}

impl<L, S: Source> Source for Pull<'_, L, S> {
    #[inline(always)]
    fn token_span(&self) -> Span {
        self.source.token_span()
    }

    fn token_line_column(&self) -> Option<LineColumn> {
        self.source.token_line_column()
    }

    fn input_bytes(&self) -> Option<&[u8]> {
        self.source.input_bytes()
    }
}

impl<K, E, X: Into<E>, L: FnMut(&mut S) -> Result<K, X>, S: Source> Feed<K, E> for Pull<'_, L, S> {
    type Failure = X;

    #[inline(always)]
    fn read(&mut self) -> Result<K, X> {
        (self.lexer)(self.source)
    }
}

/// `lexer`, but for the tokens that are trivia.
#[inline(always)]
pub fn without_trivia<S, K, X>(
    mut lexer: impl FnMut(&mut S) -> Result<K, X>,
    is_trivia: impl Fn(&K) -> bool,
) -> impl FnMut(&mut S) -> Result<K, X> {
    move |source| {
        loop {
            let token = lexer(source)?;
            if !is_trivia(&token) {
                return Ok(token);
            }
        }
    }
}
