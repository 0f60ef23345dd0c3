//! The table-driven parser.
//!
//! One loop, [`Machine::run`], reads tokens and runs actions, and it knows only valid input. At
//! anything else it stops. The rest of the machine then works on the stack of states, and steers the
//! same loop a terminal at a time, so that the actions are compiled once.

use super::error::ParseError;
use super::feed::{Feed, Lookahead, Pull, Unfed};
use super::lookup::Lookup;
use super::recover::{Backlog, Lexical, Recovery};
use super::semantics::{Registers, Semantics};
use super::stack::{Place, Stack, Top};
use super::tables::{Action, Tables};
use super::trace::Event;
use super::values::broken;
use crate::Source;

/// A parser between two tokens, with the semantics `M`, the tables `L` and the lexer `F`.
#[derive(Clone)]
pub struct Machine<'r, M, L, F> {
    pub(super) lookup: L,
    pub(super) feed: F,
    pub(super) semantics: M,
    pub(super) stack: Stack<'r>,
    pub(super) registers: Registers,
    pub(super) state: u32,
    /// Set while tokens are being dropped after an error.
    pub(super) recovery: Option<Recovery>,
    /// How many more tokens must be shifted before an error is not an echo of the last.
    pub(super) quiet: u8,
    /// Whether it must not run an action on a token that it may then refuse.
    pub(super) is_careful: bool,
}

/// The entry that was accepted, or `None` if the parser needs another token.
pub(super) type Progress<E> = Result<Option<u32>, ParseError<E>>;

/// The same, or the terminal that could not be shifted.
type Stepped<M> = Result<
    Result<Option<u32>, Lookahead<<M as Semantics>::Token>>,
    ParseError<<M as Semantics>::Error>,
>;

/// Why the loop ended.
pub(super) enum Stop<K, E> {
    /// It needs a token, and was not to read one.
    Hungry,
    Accepted(u32),
    /// It cannot shift this terminal.
    At(u32, Option<K>),
    ActionFailed(E),
    LexerFailed(E),
}

/// The lookahead of a parser that holds no terminal.
pub(super) const IDLE: u32 = u32::MAX;

impl<'r, M: Semantics, L: Lookup> Machine<'r, M, L, Unfed> {
    /// A parser in `state`, with these states and positions under it.
    #[inline(always)]
    pub fn new(
        lookup: L,
        semantics: M,
        stack: Stack<'r>,
        registers: Registers,
        state: u32,
    ) -> Self {
        lookup.log(Event::Enter(state));
        let (feed, recovery, quiet, is_careful) = (Unfed, None, 0, false);
        Machine { lookup, feed, semantics, stack, registers, state, recovery, quiet, is_careful }
    }

    #[inline(always)]
    pub(super) fn fed<X, S>(self, lexer: X, source: &mut S) -> Machine<'r, M, L, Pull<'_, X, S>> {
        let Machine {
            lookup, semantics, stack, registers, state, recovery, quiet, is_careful, ..
        } = self;
        let feed = Pull { lexer, source };
        Machine { lookup, feed, semantics, stack, registers, state, recovery, quiet, is_careful }
    }

    /// Parses to the end.
    #[inline(always)]
    pub fn parse<S: Source, X: Into<M::Error>>(
        self,
        lexer: impl FnMut(&mut S) -> Result<M::Token, X>,
        source: &mut S,
        lexical: Lexical<M::Error>,
    ) -> Result<M::Value, ParseError<M::Error>> {
        self.fed(lexer, source).pull(lexical)
    }

    /// Takes what the lexer gave from `source` after the last mark.
    pub(crate) fn take(
        &mut self,
        read: Result<M::Token, M::Error>,
        source: &impl Source,
        lexical: Lexical<M::Error>,
        backlog: &mut Backlog<M::Token, M::Error>,
    ) -> Progress<M::Error> {
        let read = read.map(|token| Lookahead::of(self.semantics.kind(&token), token, source));
        self.digest(read, lexical, backlog)
    }
}

impl<M: Semantics, L: Lookup, F: Feed<M::Token, M::Error>> Machine<'_, M, L, F> {
    fn pull(&mut self, lexical: Lexical<M::Error>) -> Result<M::Value, ParseError<M::Error>> {
        let backlog = &mut Backlog::default();
        loop {
            let read = if self.is_calm() {
                match self.run(None, Lookahead::bare(IDLE), true) {
                    Stop::Accepted(entry) => return Ok(self.finish(entry)),
                    Stop::ActionFailed(error) => return Err(ParseError::User(error)),
                    Stop::At(kind, Some(token)) => Ok(Lookahead::of(kind, token, &self.feed)),
                    Stop::LexerFailed(error) => Err(error),
                    Stop::Hungry | Stop::At(_, None) => broken(),
                }
            } else {
                self.stack.mark(self.state);
                self.read()
            };
            if let Some(entry) = self.digest(read, lexical, backlog)? {
                return Ok(self.finish(entry));
            }
        }
    }

    /// Reads one token outside the loop.
    pub(super) fn read(&mut self) -> Result<Lookahead<M::Token>, M::Error> {
        let token = self.feed.read().map_err(Into::into)?;
        let kind = self.semantics.kind(&token);
        self.lookup.log(Event::Read(kind));
        Ok(Lookahead::of(kind, token, &self.feed))
    }

    /// The value of the start symbol of `entry`, which has been accepted.
    pub(crate) fn finish(&mut self, entry: u32) -> M::Value {
        self.lookup.log(Event::Accept);
        self.semantics.finish(entry)
    }

    /// Makes the reductions that `terminal` causes, or with [`Tables::nothing`], those that need none.
    pub(super) fn reduce_on(&mut self, terminal: u32) -> Progress<M::Error> {
        Ok(self.step(Lookahead::bare(terminal))?.unwrap_or(None))
    }

    /// Runs on one terminal, without reading another. Gives it back if it is not shifted.
    pub(super) fn step(&mut self, mut next: Lookahead<M::Token>) -> Stepped<M> {
        let (span, place, mut production) = (next.span, next.place, None);
        loop {
            next = match self.run(production, next, false) {
                Stop::Hungry => return Ok(Ok(None)),
                Stop::Accepted(entry) => return Ok(Ok(Some(entry))),
                Stop::At(kind, token) => Lookahead { kind, token, span, place },
                Stop::ActionFailed(error) | Stop::LexerFailed(error) => {
                    return Err(ParseError::User(error));
                }
            };
            match self.tables().action(self.state, next.kind) {
                Action::Reduce(entry) if entry < self.tables().entries => {
                    return Ok(Ok(Some(entry)));
                }
                // A fork on `error` goes its usual way.
                Action::Reduce(usual) => production = Some(usual),
                _ => return Ok(Err(next)),
            }
        }
    }

    /// Whether the next token is plainly shifted, if it is `terminal`.
    pub(super) fn is_sure_of(&mut self, terminal: u32) -> bool {
        let (cells, code) = (&self.stack.cells[..self.stack.depth], self.lookup.enter(self.state));
        self.lookup.is_sure(cells, self.state, code, terminal)
    }

    /// Goes on from the current state, by reducing `production` if one is given. Its lookahead is
    /// `first`, or if it `reads`, each token of the feed.
    #[inline(never)]
    pub(super) fn run(
        &mut self,
        production: Option<u32>,
        first: Lookahead<M::Token>,
        reads: bool,
    ) -> Stop<M::Token, M::Error> {
        let Machine { lookup, feed, semantics, stack, registers, .. } = self;
        let Lookahead { mut kind, mut token, span, .. } = first;
        let (stop, first_row) = (lookup.stop(), lookup.first_row());
        let mut code = production.unwrap_or_else(|| lookup.enter(self.state));
        let mut top = Top::open(stack, self.state);
        // A token that is given has been checked.
        let (is_careful, mut is_checked) = (self.is_careful, true);
        let outcome = loop {
            if code >= first_row {
                let (row, shifts);
                (top.state, row) = lookup.row(code);
                if kind == IDLE {
                    if !reads {
                        break Stop::Hungry;
                    }
                    top.mark();
                    match feed.read() {
                        Ok(next) => {
                            kind = semantics.kind(&next);
                            // There is no token to drop, which LLVM would not see.
                            core::mem::forget(token.replace(next));
                        }
                        Err(error) => break Stop::LexerFailed(error.into()),
                    }
                    lookup.log(Event::Read(kind));
                    is_checked = !is_careful;
                }
                (shifts, code) = lookup.action(row, kind, top.under);
                if shifts {
                    let Some(token) = token.take() else { break Stop::At(kind, None) };
                    let span = if reads { feed.token_span() } else { span };
                    lookup.log(Event::Shift(top.state, kind));
                    semantics.shift(token, span, registers);
                    top.shift(registers.last_end, span);
                    (registers.last_end, kind) = (span.end, IDLE);
                    continue;
                }
                if lookup.take_doubt(&mut code) && !is_checked {
                    is_checked = lookup.is_sure(top.cells(), top.state, code, kind);
                    code = if is_checked { code } else { stop };
                }
            }
            lookup.log(Event::Reduce(code));
            code = match semantics.reduce(code, &mut top, registers) {
                Ok(Some(next)) => next,
                Ok(None) if code < stop => {
                    let (len, column) = lookup.production(code);
                    top.reduce(len as usize, registers.last_end);
                    lookup.log(Event::Goto(top.under, code));
                    lookup.goto(top.under, column)
                }
                Ok(None) if code == stop => break Stop::At(kind, token),
                Ok(None) => {
                    top.state = code - stop - 1;
                    match lookup.tables().default_reduction(top.state) {
                        Some(entry) if entry < lookup.tables().entries => {
                            break Stop::Accepted(entry);
                        }
                        Some(production) => production,
                        None => broken(),
                    }
                }
                Err(error) => break Stop::ActionFailed(error),
            };
        };
        self.state = top.close();
        outcome
    }
}

impl<M, L: Lookup, F> Machine<'_, M, L, F> {
    #[inline(always)]
    pub(super) fn tables(&self) -> &'static Tables {
        self.lookup.tables()
    }

    /// Whether no error is so recent that tokens must be taken one at a time.
    pub(super) fn is_calm(&self) -> bool {
        self.recovery.is_none() && self.quiet == 0
    }

    pub(super) fn place(&self) -> Place {
        Place { state: self.state, depth: self.stack.depth }
    }
}
