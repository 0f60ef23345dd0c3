//! Tokens that wait to be handed out.
//!
//! A parser asks the buffer where each token was. So the buffer is moved to a waiting token when
//! its turn comes, and moved back before the lexer runs again. Buffers know nothing of queues.

use super::buffer::{Buffer, Mark};
use crate::Span;
use alloc::collections::VecDeque;

/// Lets one match give several tokens, each with its own span.
///
/// The rule takes a `&mut Queue<Token>`, and is called through [`read`](Self::read):
/// `parser::main(|lexbuf| queue.read(lexbuf, lexer::token), &mut lexbuf)`.
#[derive(Clone, Debug)]
pub struct Queue<T> {
    /// The span of the token that the running action is about to return.
    first: Option<Span>,
    waiting: VecDeque<(T, Mark)>,
    /// The lexer's latest match, while the buffer shows something else.
    resume: Option<Span>,
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Queue::new()
    }
}

impl<T> Queue<T> {
    /// An empty queue.
    pub const fn new() -> Self {
        Queue { first: None, waiting: VecDeque::new(), resume: None }
    }

    /// Gives the first of `tokens`, for the action to return, and keeps the others for the next
    /// reads. Lexing then goes on after the match, whatever the spans are.
    ///
    /// # Panics
    /// If there is no token.
    #[must_use = "the action has to return the first token"]
    #[track_caller]
    pub fn emit<S: Into<Span>>(&mut self, tokens: impl IntoIterator<Item = (T, S)>) -> T {
        let mut tokens = tokens.into_iter().map(|(token, span)| (token, span.into()));
        let (first, span) = tokens.next().expect("an action gives at least one token");
        self.first = Some(span);
        self.waiting.extend(tokens.map(|(token, span)| (token, Mark { span, place: None })));
        first
    }

    /// The next token that waits, or else what `lexer` gives. `lexbuf` then has that token's span.
    ///
    /// # Errors
    /// Those of `lexer`.
    #[inline(always)]
    pub fn read<B: Buffer, E>(
        &mut self,
        lexbuf: &mut B,
        lexer: impl FnOnce(&mut B, &mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        if self.resume.is_some()
            && let Some(token) = self.pop(lexbuf)
        {
            return Ok(token);
        }
        let result = lexer(lexbuf, self);
        if let Some(span) = self.first {
            self.first = None;
            self.show(lexbuf, Mark { span, place: None });
        }
        result
    }

    /// Whether [`pop`](Self::pop) has nothing to do.
    #[inline(always)]
    pub(super) fn is_idle(&self) -> bool {
        self.resume.is_none() && self.waiting.is_empty()
    }

    pub(super) fn push(&mut self, token: T, mark: Mark) {
        self.waiting.push_back((token, mark));
    }

    /// Moves `lexbuf` to the next token; if there is none, back to the lexer's latest match.
    #[inline(never)]
    pub(super) fn pop(&mut self, lexbuf: &mut impl Buffer) -> Option<T> {
        let Some((token, mark)) = self.waiting.pop_front() else {
            lexbuf.show(Mark { span: self.resume.take()?, place: None });
            return None;
        };
        self.show(lexbuf, mark);
        Some(token)
    }

    fn show(&mut self, lexbuf: &mut impl Buffer, mark: Mark) {
        self.resume.get_or_insert(lexbuf.matched());
        lexbuf.show(mark);
    }
}
