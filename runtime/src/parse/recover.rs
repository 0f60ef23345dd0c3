//! Recovery with `error`, as in yacc: pop to a state that shifts it, then drop tokens until one fits.
//!
//! A token *fits* if it would be shifted, which is checked before any action runs. So every
//! recovery is followed by a shift, and `error` is shifted knowing all that it stands for.

use super::error::{ParseError, SyntaxError};
use super::machine::{Lexical, Machine, Progress};
use super::probe::Probe;
use super::semantics::Semantics;
use super::stack::Place;
use super::tables::{Action, KEEP_ERROR};
use crate::{Error, LineColumn, Span};

/// How many tokens in a row may be dropped without getting further in the input. A lexer that
/// gives more is stuck, at the end or on an error.
const MAX_STALLED: usize = 10_000;

/// An error type from which a parser can tell the lexer's errors, so as to recover from them.
///
/// Implement it for the type given to `%error` if `error` rules should catch lexical errors too.
pub trait Recoverable {
    /// The lexical error that this is, or `None` if the parser should stop with it.
    fn lexical(&self) -> Option<&Error>;
}

impl Recoverable for Error {
    fn lexical(&self) -> Option<&Error> {
        (!self.is_fatal()).then_some(self)
    }
}

/// `(&Classifier::<E>::NEW).lexical()` uses [`Recoverable`] if `E` has it: a method that takes
/// the reference as it is wins over one that needs another.
pub struct Classifier<E>(core::marker::PhantomData<E>);

impl<E> Classifier<E> {
    /// The only value.
    pub const NEW: Self = Classifier(core::marker::PhantomData);
}

/// See [`Classifier`].
pub trait Classify<E> {
    /// The test for lexical errors.
    fn lexical(&self) -> Lexical<E> {
        Some(|_| None)
    }
}

impl<E: Recoverable> Classify<E> for Classifier<E> {
    fn lexical(&self) -> Lexical<E> {
        Some(E::lexical)
    }
}

impl<E> Classify<E> for &Classifier<E> {}

/// An error whose state has been entered, but whose value has not been pushed.
#[derive(Clone)]
pub(super) struct Recovery {
    error: SyntaxError,
    /// The furthest end of a dropped token, and how many have been dropped since it was reached.
    furthest: usize,
    stalled: usize,
}

impl<M: Semantics, const TRACE: bool> Machine<M, TRACE> {
    /// Handles a token on which the current state has no action. Says whether it fits now.
    #[cold]
    #[inline(never)]
    pub(super) fn refuse(
        &mut self,
        kind: u32,
        span: Span,
        place: Option<LineColumn>,
    ) -> Result<bool, ParseError<M::Error>> {
        self.log(format_args!("Initiating error handling"));
        let error = self.stack.syntax_error(self.tables, kind, span, place);
        if !self.can_recover(Probe::new(self.place())) {
            return Err(ParseError::Syntax(error));
        }
        self.unwind(error)?;
        self.fits_or_drop(kind, span)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn lexer_failed(
        &mut self,
        failure: M::Error,
        lexical: Lexical<M::Error>,
    ) -> Progress<M::Error> {
        let tables = self.tables;
        let cause = match (lexical.and_then(|lexical| lexical(&failure)), self.recovery.is_some()) {
            (Some(cause), true) => return self.skip(cause.span()).map(|()| None),
            (None, true) => return Err(self.give_up()),
            (Some(cause), false) if self.can_recover(Probe::new(self.place())) => cause,
            (_, false) => return Err(ParseError::User(failure)),
        };
        let mut error =
            self.stack.syntax_error(tables, tables.error(), cause.span(), cause.line_column());
        (error.0.lexical, error.0.message) = (Some(cause.clone()), None);
        self.unwind(error)?;
        self.skip(cause.span())?;
        if self.stack.taken_in(tables, self.place(), tables.nothing()).is_none() {
            return Ok(None);
        }
        self.shift_error();
        self.settle()
    }

    pub(super) fn place(&self) -> Place {
        Place { state: self.state, depth: self.stack.depth }
    }

    /// Whether an error found where `probe` stands would find a state that shifts `error`.
    pub(super) fn can_recover(&self, mut probe: Probe) -> bool {
        let (tables, error) = (self.tables, self.tables.error());
        let shifts = |state| matches!(tables.action(state, error), Action::Shift(_));
        probe.states(&self.stack).any(shifts)
            || (probe.takes(&self.stack, tables, error) && shifts(probe.place.state))
    }

    /// Goes to the state after `error`. Reductions on `error` come first if they lead to its
    /// shift: they keep a finished phrase, as yacc's default reductions do.
    fn unwind(&mut self, mut error: SyntaxError) -> Result<(), ParseError<M::Error>> {
        let tables = self.tables;
        if self.stack.taken_in(tables, self.place(), tables.error()).is_some() {
            self.reduce_on(tables.error())?;
        }
        let last_end = self.registers.last_end;
        let target = loop {
            if let Action::Shift(target) = tables.action(self.state, tables.error()) {
                break target;
            }
            if self.stack.depth == 0 {
                return Err(ParseError::Syntax(error));
            }
            let (symbol, cell) =
                (tables.incoming(self.state), self.stack.cells[self.stack.depth - 1]);
            self.semantics.discard(symbol);
            self.registers.last_end =
                self.registers.discard(tables.kept(symbol)).unwrap_or(cell.start);
            error.0.skipped = Some(Span::new(cell.start, last_end)).filter(|span| !span.is_empty());
            self.stack.pop(1);
            self.state = cell.state;
        };
        self.stack.push(self.state);
        self.log_shift(tables.error(), target);
        self.state = target;
        self.recovery = Some(Recovery { error, furthest: 0, stalled: 0 });
        Ok(())
    }

    /// Ends the recovery if the token fits, and says so; otherwise drops it.
    #[cold]
    #[inline(never)]
    pub(super) fn fits_or_drop(
        &mut self,
        kind: u32,
        span: Span,
    ) -> Result<bool, ParseError<M::Error>> {
        if self.stack.taken_in(self.tables, self.place(), kind).is_some() {
            self.shift_error();
            return Ok(true);
        }
        if self.tables.final_tokens.contains(&kind) {
            return Err(self.give_up());
        }
        self.log(format_args!("Discarding token {}", self.tables.names[kind as usize]));
        self.skip(span).map(|()| false)
    }

    fn skip(&mut self, span: Span) -> Result<(), ParseError<M::Error>> {
        let Some(Recovery { error, furthest, stalled }) = &mut self.recovery else { return Ok(()) };
        error.0.skipped = Some(error.0.skipped.map_or(span, |skipped| skipped.to(span)));
        (*furthest, *stalled) =
            if span.end > *furthest { (span.end, 0) } else { (*furthest, *stalled + 1) };
        if *stalled > MAX_STALLED { Err(self.give_up()) } else { Ok(()) }
    }

    /// Pushes the value and the positions of `error`: those of the skipped input.
    fn shift_error(&mut self) {
        let Some(Recovery { error, .. }) = self.recovery.take() else { return };
        let span =
            error.skipped().unwrap_or(Span::new(self.registers.last_end, self.registers.last_end));
        let kept = self.tables.kept(self.tables.error());
        self.stack.cells[self.stack.depth - 1].start = span.start;
        self.semantics.shift_error(span);
        self.registers.shift(kept, span);
        if kept & KEEP_ERROR != 0 {
            self.registers.errors.push(error);
        }
    }

    /// Stops with the error being recovered from. An action that ends with that `error` still
    /// runs, since it may have a better one to give.
    fn give_up(&mut self) -> ParseError<M::Error> {
        let Some(mut error) = self.recovery.as_ref().map(|recovery| recovery.error.clone()) else {
            super::values::broken()
        };
        error.0.skipped = None;
        self.shift_error();
        self.settle().err().unwrap_or(ParseError::Syntax(error))
    }
}
