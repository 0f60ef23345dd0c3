//! The input of lexers.

mod buffer;
mod classes;
mod keywords;
mod memory;
mod offside;
mod queue;
mod runs;
#[cfg(feature = "std")]
mod stream;
mod text;
mod vector;

use crate::Span;
use crate::lines::Cursor;
use core::cell::Cell;
use core::fmt;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
pub use offside::{Offside, Role};
pub use queue::Queue;
#[cfg(feature = "std")]
pub use stream::Stream;
pub use text::Text;

/// What generated automata are written with.
pub mod support {
    pub use super::Match;
    pub use super::classes::Classes;
    pub use super::keywords::{Keywords, MAX_KEYWORD, keyword_hash, keyword_slot};
    pub use super::runs::Run;
    pub use crate::released::lexer::*;

    /// Whether a local that looks like a guard can be one.
    #[inline(always)]
    pub fn has_destructor<T>(_: &T) -> bool {
        core::mem::needs_drop::<T>()
    }
}

/// An input, and how far a lexer has read it.
///
/// | The spec has | Made by | Type |
/// |---|---|---|
/// | no directive | [`new`](Self::new) | `Lexbuf<'input>` |
/// | `%bytes` | [`from_bytes`](Self::from_bytes) | `Lexbuf<'input, &'input [u8]>` |
/// | `%stream` | `from_reader` | `Lexbuf<'input, Stream<'input, str>>` |
/// | both | `from_reader` | `Lexbuf<'input, Stream<'input, [u8]>>` |
///
/// Where the input is in memory, a clone is a bookmark from which lexing can start again.
#[derive(Clone)]
pub struct Lexbuf<'input, I = &'input str> {
    input: I,
    /// The latest match. The next starts where it ends.
    span: Span,
    token_start: usize,
    /// While an action runs other rules, the rule that was called from outside.
    outer_rule: RuleKey,
    /// The place that was worked out last, from which the next is near.
    cursor: Cell<Cursor>,
    lifetime: PhantomData<&'input ()>,
}

/// Tells rules apart, also those of different specs.
type RuleKey = u32;
const NO_RULE: RuleKey = 0;

impl<'input, I> Lexbuf<'input, I> {
    fn with_input(input: I) -> Self {
        Lexbuf {
            input,
            span: Span::default(),
            token_start: 0,
            outer_rule: NO_RULE,
            cursor: Cell::new(Cursor::START),
            lifetime: PhantomData,
        }
    }

    /// The place of the current match.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The place of the current token. It runs from the latest match of the rule that was called
    /// from outside, so a string that a second rule reads keeps its opening quote.
    #[inline]
    pub fn token_span(&self) -> Span {
        Span::new(self.token_start, self.span.end)
    }

    /// Leaves all that has been matched so far out of the [token's span](Self::token_span), for an
    /// action that skips blanks in a rule that was not called from outside.
    #[inline]
    pub fn restart_token(&mut self) {
        self.token_start = self.span.end;
    }

    fn end_match_at(&mut self, end: usize) {
        self.span.end = end;
        self.token_start = self.token_start.min(end);
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __outer_rule(&self, called: RuleKey) -> RuleKey {
        if self.outer_rule == NO_RULE { called } else { self.outer_rule }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __accept(&mut self, span: Span, starts_token: bool) {
        self.span = span;
        self.token_start = if starts_token { span.start } else { self.token_start };
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __lend(&mut self, outer_rule: RuleKey) -> Loan<'_, 'input, I> {
        let previous = core::mem::replace(&mut self.outer_rule, outer_rule);
        Loan { lexbuf: self, previous }
    }
}

impl<I> fmt::Debug for Lexbuf<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexbuf").field("span", &self.span).finish_non_exhaustive()
    }
}

/// The buffer as an action has it: the rules that it calls know that they do not start a token.
pub struct Loan<'a, 'input, I> {
    lexbuf: &'a mut Lexbuf<'input, I>,
    previous: RuleKey,
}

impl<'input, I> Deref for Loan<'_, 'input, I> {
    type Target = Lexbuf<'input, I>;
    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        self.lexbuf
    }
}

impl<I> DerefMut for Loan<'_, '_, I> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.lexbuf
    }
}

impl<I> Drop for Loan<'_, '_, I> {
    #[inline(always)]
    fn drop(&mut self) {
        self.lexbuf.outer_rule = self.previous;
    }
}

/// What an automaton found.
pub struct Match<const TAGS: usize> {
    /// The clause, from 1; or 0 for no match, when `span` ends where the automaton was stuck.
    pub clause: u32,
    /// The lexeme.
    pub span: Span,
    /// Offsets of the ends of bindings, or `usize::MAX` for those that took no part.
    pub tags: [usize; TAGS],
}

impl<const TAGS: usize> Match<TAGS> {
    /// Whether the binding with this tag took part.
    #[inline(always)]
    pub fn has(&self, tag: usize) -> bool {
        self.tags[tag] != usize::MAX
    }
}
