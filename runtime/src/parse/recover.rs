//! Recovery with `error`, as in yacc: pop to a state that shifts it, then drop tokens until one fits.
//!
//! A token *fits* if it would be shifted, which is checked before any action runs. So every
//! recovery is followed by a shift, and `error` is shifted knowing all that it stands for.

use super::error::{ParseError, SyntaxError};
use super::feed::{Feed, Lookahead};
use super::lookup::Lookup;
use super::machine::{Machine, Progress};
use super::probe::Probe;
use super::semantics::Semantics;
use super::stack::Place;
use super::tables::Action;
use super::trace::Event;
use crate::{Error, Span};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// How many tokens in a row may be dropped without getting further in the input. A lexer that
/// gives more is stuck, at the end or on an error.
const MAX_STALLED: usize = 10_000;

/// How many dropped tokens a parse may keep, and how far down the stack an outer rule is looked for.
const MAX_KEPT: usize = 1_000_000;
const OUTER_SEARCH: usize = 1_000;
/// An error before this many tokens have been shifted is an echo.
const QUIET: u8 = 3;

/// An error type from which a parser can tell the lexer's errors, so as to recover from them.
///
/// Implement it for the type given to `%error` if `error` rules should catch lexical errors too.
pub trait Recoverable {
    /// The lexical error that this is, or `None` if the parser should stop with it.
    fn lexical(&self) -> Option<&Error>;

    /// This error, which stops the parser, with a syntax error that would be lost with the parser.
    /// By default it is lost; an [`Error`] shows it as a label.
    #[must_use]
    fn after(self, _earlier: &SyntaxError) -> Self
    where
        Self: Sized,
    {
        self
    }
}

/// The methods of [`Recoverable`]; `None` if the parser does not recover.
pub type Lexical<E> = Option<(fn(&E) -> Option<&Error>, fn(E, &SyntaxError) -> E)>;

impl Recoverable for Error {
    fn lexical(&self) -> Option<&Error> {
        (!self.is_fatal()).then_some(self)
    }

    fn after(self, earlier: &SyntaxError) -> Self {
        earlier.later().iter().fold(earlier.label(self), |error, later| later.label(error))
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
        Some((|_| None, |error, _| error))
    }
}

impl<E: Recoverable> Classify<E> for Classifier<E> {
    fn lexical(&self) -> Lexical<E> {
        Some((E::lexical, E::after))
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
    /// The end of the last token that was shifted before the error.
    last_end: usize,
}

/// What the lexer gave.
type Input<K, E> = Result<Lookahead<K>, E>;

/// The input that a recovery has dropped, in case it never ends and an outer `error` rule is tried.
pub(crate) struct Backlog<K, E> {
    dropped: Vec<Input<K, E>>,
    /// What is to be taken again, last first.
    pending: Vec<Input<K, E>>,
    /// How many more tokens may be kept, in the whole parse.
    room: usize,
}

impl<K, E> Default for Backlog<K, E> {
    fn default() -> Self {
        Backlog { dropped: Vec::new(), pending: Vec::new(), room: MAX_KEPT }
    }
}

impl<K, E> Backlog<K, E> {
    /// One that keeps nothing.
    pub fn none() -> Self {
        Backlog { room: 0, ..Self::default() }
    }

    fn keep(&mut self, input: Input<K, E>) {
        self.room = self.room.saturating_sub(1);
        if self.room > 0 {
            self.dropped.push(input);
        }
    }
}

impl<M: Semantics, L: Lookup, F: Feed<M::Token, M::Error>> Machine<'_, M, L, F> {
    /// Takes what the lexer gave after the last mark, and goes on until it needs more.
    #[cold]
    pub(super) fn digest(
        &mut self,
        mut input: Input<M::Token, M::Error>,
        lexical: Lexical<M::Error>,
        backlog: &mut Backlog<M::Token, M::Error>,
    ) -> Progress<M::Error> {
        loop {
            let accepted = match input {
                Ok(next) => self.offer(next, backlog)?,
                Err(failure) => self.lexer_failed(failure, lexical, backlog)?,
            };
            match backlog.pending.pop().filter(|_| accepted.is_none()) {
                Some(again) => input = again,
                None => return Ok(accepted),
            }
            self.stack.mark(self.state);
        }
    }

    /// The same for a token.
    pub(super) fn offer(
        &mut self,
        mut next: Lookahead<M::Token>,
        backlog: &mut Backlog<M::Token, M::Error>,
    ) -> Progress<M::Error> {
        loop {
            if self.recovery.is_some() {
                if self.tries_outer_rule(next.kind, backlog)? {
                    backlog.pending.push(Ok(next));
                    backlog.pending.extend(backlog.dropped.drain(..).rev());
                    return Ok(None);
                } else if !self.fits_or_drop(next.kind, next.span)? {
                    backlog.keep(Ok(next));
                    return Ok(None);
                }
            }
            backlog.dropped.clear();
            match self.step(next)? {
                Ok(accepted) => {
                    self.quiet = self.quiet.saturating_sub(1);
                    return Ok(accepted);
                }
                Err(refused) => next = refused,
            }
            let error = self.stack.syntax_error(self.tables(), next.kind, next.span, next.place);
            self.recover_from(error)?;
        }
    }

    /// Starts a recovery, or else fails with `error`.
    pub(super) fn recover_from(
        &mut self,
        mut error: SyntaxError,
    ) -> Result<(), ParseError<M::Error>> {
        self.lookup.log(Event::Error);
        error.0.is_echo = self.quiet > 0;
        if !self.can_recover(Probe::new(self.place())) {
            return Err(ParseError::Syntax(error));
        }
        self.unwind(error)
    }

    /// If the input ends with `kind` before the recovery does, moves it to the nearest `error` rule
    /// further out that one of the dropped tokens would have ended. Says whether there is one.
    fn tries_outer_rule(
        &mut self,
        kind: u32,
        backlog: &Backlog<M::Token, M::Error>,
    ) -> Result<bool, ParseError<M::Error>> {
        let (tables, place) = (self.tables(), self.place());
        // An action that ends with `error` has its own say when the recovery fails.
        if !tables.final_tokens.contains(&kind)
            || backlog.room == 0
            || tables.default_reduction(self.state).is_some()
            || self.stack.taken_in(tables, place, kind).is_some()
        {
            return Ok(false);
        }
        let dropped = backlog.dropped.iter().flatten().map(|dropped| dropped.kind);
        let kinds: BTreeSet<u32> = dropped.chain([kind]).collect();
        let outer = (1..place.depth).rev().take(OUTER_SEARCH).find(|&depth| {
            let Action::Shift(state) =
                tables.action(self.stack.cells[depth - 1].state, tables.error())
            else {
                return false;
            };
            kinds
                .iter()
                .any(|&kind| self.stack.taken_in(tables, Place { state, depth }, kind).is_some())
        });
        let Some((depth, Recovery { mut error, last_end, .. })) =
            outer.and_then(|depth| Some((depth, self.recovery.take()?)))
        else {
            return Ok(false);
        };
        self.state = self.stack.top();
        self.stack.pop(1);
        error.0.skipped = None;
        self.pop_to_error(error, depth - 1, last_end).map(|()| true)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn lexer_failed(
        &mut self,
        failure: M::Error,
        lexical: Lexical<M::Error>,
        backlog: &mut Backlog<M::Token, M::Error>,
    ) -> Progress<M::Error> {
        let (tables, Some((classify, after))) = (self.tables(), lexical) else {
            return Err(ParseError::User(failure));
        };
        let cause = match classify(&failure) {
            Some(cause) if self.recovery.is_some() => {
                self.skip(cause.span())?;
                backlog.keep(Err(failure));
                return Ok(None);
            }
            Some(cause) if self.can_recover(Probe::new(self.place())) => cause,
            _ => {
                let current = self.recovery.iter().map(|recovery| &recovery.error);
                let pending = self.registers.errors.iter().chain(current);
                return Err(ParseError::User(pending.fold(failure, after)));
            }
        };
        let mut error =
            self.stack.syntax_error(tables, tables.error(), cause.span(), cause.line_column());
        (error.0.lexical, error.0.message) = (Some(cause.clone()), None);
        error.0.is_echo = self.quiet > 0;
        backlog.dropped.clear();
        self.unwind(error)?;
        self.skip(cause.span())?;
        if self.stack.taken_in(tables, self.place(), tables.nothing()).is_none() {
            return Ok(None);
        }
        self.shift_error();
        self.reduce_on(tables.nothing())
    }

    /// Whether an error found where `probe` stands would find a state that shifts `error`.
    pub(super) fn can_recover(&self, mut probe: Probe) -> bool {
        let (tables, error) = (self.tables(), self.tables().error());
        let shifts = |state| matches!(tables.action(state, error), Action::Shift(_));
        probe.states(&self.stack).any(shifts)
            || (probe.takes(&self.stack, tables, error) && shifts(probe.place.state))
    }

    /// Goes to the state after `error`. Reductions on `error` come first if they lead to its
    /// shift: they keep a finished phrase, as yacc's default reductions do.
    fn unwind(&mut self, error: SyntaxError) -> Result<(), ParseError<M::Error>> {
        let tables = self.tables();
        if self.stack.taken_in(tables, self.place(), tables.error()).is_some() {
            self.reduce_on(tables.error())?;
        }
        self.pop_to_error(error, self.stack.depth, self.registers.last_end)
    }

    /// Pops to the first state that shifts `error` and has at most `depth` cells under it.
    fn pop_to_error(
        &mut self,
        mut error: SyntaxError,
        depth: usize,
        last_end: usize,
    ) -> Result<(), ParseError<M::Error>> {
        let tables = self.tables();
        let target = loop {
            if let Action::Shift(target) = tables.action(self.state, tables.error())
                && self.stack.depth <= depth
            {
                break target;
            }
            if self.stack.depth == 0 {
                return Err(ParseError::Syntax(error));
            }
            let (symbol, cell) =
                (tables.incoming(self.state), self.stack.cells[self.stack.depth - 1]);
            self.registers.last_end = cell.before;
            self.semantics.discard(symbol, &mut self.registers);
            if symbol == tables.error() && tables.keeps_errors() {
                error = self.registers.errors.pop().followed_by(error);
            }
            error.0.skipped = Some(Span::new(cell.start, last_end)).filter(|span| !span.is_empty());
            self.stack.pop(1);
            self.state = cell.state;
        };
        self.stack.push(self.state);
        self.lookup.log(Event::Shift(self.state, tables.error()));
        self.state = target;
        self.recovery = Some(Recovery { error, furthest: 0, stalled: 0, last_end });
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
        if self.stack.taken_in(self.tables(), self.place(), kind).is_some() {
            self.shift_error();
            return Ok(true);
        }
        if self.tables().final_tokens.contains(&kind) {
            return Err(self.give_up());
        }
        self.lookup.log(Event::Discard(kind));
        self.skip(span).map(|()| false)
    }

    fn skip(&mut self, span: Span) -> Result<(), ParseError<M::Error>> {
        let Some(Recovery { error, furthest, stalled, .. }) = &mut self.recovery else {
            return Ok(());
        };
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
        (*self.stack.before(1), *self.stack.start(1)) = (self.registers.last_end, span.start);
        self.semantics.shift_error(span, &mut self.registers);
        (self.registers.last_end, self.quiet) = (span.end, QUIET);
        if self.tables().keeps_errors() {
            self.registers.errors.push(error);
        }
    }

    /// Stops with the errors whose rules are unfinished. An action that ends with that `error` still
    /// runs, since it may have a better one to give.
    fn give_up(&mut self) -> ParseError<M::Error> {
        let current = self.recovery.iter().map(|recovery| &recovery.error);
        let pending = self.registers.errors.iter().chain(current).cloned();
        let Some(mut error) = pending.reduce(SyntaxError::followed_by) else {
            super::values::broken()
        };
        error.0.skipped = None;
        self.shift_error();
        self.reduce_on(self.tables().nothing()).err().unwrap_or(ParseError::Syntax(error))
    }
}
