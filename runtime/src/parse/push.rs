//! Parsers that are given their tokens one at a time.

use super::error::{ParseError, Parts, SyntaxError};
use super::feed::{Lookahead, Unfed};
use super::lookup::Lookup;
use super::machine::{Machine, Progress};
use super::probe::Probe;
use super::recover::Backlog;
use super::semantics::Semantics;
use super::trace::Event;
use crate::{Error, Span};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// What came of offering a token to a [`PushParser`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Step<T, E = Error> {
    /// The token was taken, and the parser needs another.
    NeedsMore,
    /// The parser has finished, with this value.
    Done(T),
    /// The token was refused, or an action failed.
    Error(ParseError<E>),
}

/// A parser that its caller feeds, of tokens `K` to a value `T`.
///
/// A grammar with `%push` has a function `main_push(parameters…)` that makes one for each start
/// symbol `main`. With `%push(Clone)`, `CLONE` is true and the parser can be cloned.
///
/// It is `Send` when its values and parameters are, if its grammar defines `K` and has no generic
/// parameters but lifetimes.
pub struct PushParser<'a, K, T, E = Error, const CLONE: bool = false>(
    Box<dyn Engine<'a, K, T, E> + 'a>,
);

impl<K, T, E, const CLONE: bool> PushParser<'_, K, T, E, CLONE> {
    /// Gives the parser a token, and runs it until it needs another.
    ///
    /// A wrong token starts a recovery if the grammar has an `error` rule for that place.
    /// Otherwise it is refused: no action runs, nothing changes, and another may be offered.
    pub fn offer(&mut self, token: K, span: Span) -> Step<T, E> {
        self.0.offer(token, span)
    }

    /// Whether the token is one of those [`expected`](Self::expected), or is trivia.
    pub fn accepts(&self, token: &K) -> bool {
        self.0.accepts(token)
    }

    /// The names of exactly the tokens that can come next, trivia aside. No action runs.
    pub fn expected(&self) -> Vec<&'static str> {
        self.0.expected()
    }

    /// Whether the parser has given its value or has failed for good. It then refuses every token.
    pub fn is_finished(&self) -> bool {
        self.0.is_finished()
    }
}

impl<K, T, E> Clone for PushParser<'_, K, T, E, true> {
    fn clone(&self) -> Self {
        PushParser(self.0.duplicate())
    }
}

impl<K, T, E, const CLONE: bool> core::fmt::Debug for PushParser<'_, K, T, E, CLONE> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("PushParser").field("expected", &self.expected()).finish_non_exhaustive()
    }
}

/// Hides the type of the semantics, which cannot be named, so that users can store a parser.
trait Engine<'a, K, T, E> {
    fn offer(&mut self, token: K, span: Span) -> Step<T, E>;
    fn accepts(&self, token: &K) -> bool;
    fn expected(&self) -> Vec<&'static str>;
    fn is_finished(&self) -> bool;
    fn duplicate(&self) -> Box<dyn Engine<'a, K, T, E> + 'a>;
}

/// A machine that can outlive the function that made it.
pub(super) type Owned<M, L> = Machine<'static, M, L, Unfed>;

/// `None` in a grammar without trivia.
type IsTrivia<K> = Option<fn(&K) -> bool>;

/// How a machine is taken through a token.
pub trait Steering<M: Semantics, L> {
    /// Whether the token would be shifted, or not be needed.
    fn takes(&self, machine: &Owned<M, L>, kind: u32) -> bool;
    /// The error, if the token is wrong and no recovery is to start.
    fn refusal(
        &mut self,
        machine: &mut Owned<M, L>,
        next: &Lookahead<M::Token>,
    ) -> Option<SyntaxError>;
    /// Runs until the machine needs another token.
    fn offer(&mut self, machine: &mut Owned<M, L>, next: Lookahead<M::Token>)
    -> Progress<M::Error>;
}

/// The steering of a grammar without forks.
#[derive(Clone)]
pub struct Straight;

impl<M: Semantics, L: Lookup> Steering<M, L> for Straight {
    fn takes(&self, machine: &Owned<M, L>, kind: u32) -> bool {
        Probe::new(machine.place()).takes(&machine.stack, machine.tables(), kind)
    }

    fn refusal(
        &mut self,
        machine: &mut Owned<M, L>,
        next: &Lookahead<M::Token>,
    ) -> Option<SyntaxError> {
        machine.stack.mark(machine.state);
        let (tables, mut probe) = (machine.tables(), Probe::new(machine.place()));
        let is_refused = machine.recovery.is_none()
            && !probe.takes(&machine.stack, tables, next.kind)
            && !machine.can_recover(probe);
        is_refused.then(|| machine.stack.syntax_error(tables, next.kind, next.span, None))
    }

    fn offer(
        &mut self,
        machine: &mut Owned<M, L>,
        next: Lookahead<M::Token>,
    ) -> Progress<M::Error> {
        machine.offer(next, &mut Backlog::none())
    }
}

struct Fed<M: Semantics, T, L, S> {
    machine: Owned<M, L>,
    steering: S,
    /// Takes the start symbol's value out of the machine's, which may be that of any start symbol.
    unwrap: fn(M::Value) -> T,
    is_trivia: IsTrivia<M::Token>,
    finished: bool,
    clone: fn(&Self) -> Self,
}

impl<M: Semantics, L: Lookup> Owned<M, L> {
    /// The machine as a push parser.
    pub fn push<'a, T: 'a>(
        self,
        unwrap: fn(M::Value) -> T,
        is_trivia: IsTrivia<M::Token>,
        steering: impl Steering<M, L> + 'a,
    ) -> PushParser<'a, M::Token, T, M::Error>
    where
        M: 'a,
    {
        PushParser(Box::new(Fed {
            machine: self,
            steering,
            unwrap,
            is_trivia,
            finished: false,
            clone: |_| super::values::broken(),
        }))
    }

    /// The machine as a push parser that can be cloned.
    pub fn push_clone<'a, T: 'a>(
        self,
        unwrap: fn(M::Value) -> T,
        is_trivia: IsTrivia<M::Token>,
        steering: impl Steering<M, L> + Clone + 'a,
    ) -> PushParser<'a, M::Token, T, M::Error, true>
    where
        M: Clone + 'a,
    {
        PushParser(Box::new(Fed {
            machine: self,
            steering,
            unwrap,
            is_trivia,
            finished: false,
            clone: |fed| Fed {
                machine: fed.machine.clone(),
                steering: fed.steering.clone(),
                ..*fed
            },
        }))
    }
}

impl<M: Semantics, T, L: Lookup, S: Steering<M, L>> Fed<M, T, L, S> {
    fn skips(&self, token: &M::Token) -> bool {
        self.is_trivia.is_some_and(|is_trivia| is_trivia(token)) && !self.finished
    }

    fn takes(&self, kind: u32) -> bool {
        !self.finished && self.steering.takes(&self.machine, kind)
    }
}

impl<'a, M: Semantics + 'a, T: 'a, L: Lookup, S: Steering<M, L> + 'a>
    Engine<'a, M::Token, T, M::Error> for Fed<M, T, L, S>
{
    fn offer(&mut self, token: M::Token, span: Span) -> Step<T, M::Error> {
        if self.skips(&token) {
            return Step::NeedsMore;
        }
        let machine = &mut self.machine;
        let (tables, kind) = (machine.tables(), machine.semantics.kind(&token));
        if self.finished {
            return Step::Error(ParseError::Syntax(SyntaxError(Box::new(Parts::new(
                tables, kind, span, None,
            )))));
        }
        let next = Lookahead { kind, token: Some(token), span, place: None };
        if let Some(error) = self.steering.refusal(machine, &next) {
            return Step::Error(ParseError::Syntax(error));
        }
        // An action that panics leaves the parser finished.
        self.finished = true;
        machine.lookup.log(Event::Read(kind));
        match self.steering.offer(machine, next) {
            Ok(None) => {
                self.finished = false;
                Step::NeedsMore
            }
            Ok(Some(entry)) => Step::Done((self.unwrap)(machine.finish(entry))),
            Err(error) => Step::Error(error),
        }
    }

    fn accepts(&self, token: &M::Token) -> bool {
        self.skips(token) || self.takes(self.machine.semantics.kind(token))
    }

    fn expected(&self) -> Vec<&'static str> {
        let tables = self.machine.tables();
        (0..tables.tokens)
            .filter(|&kind| self.takes(kind))
            .map(|kind| tables.names[kind as usize])
            .collect()
    }

    fn is_finished(&self) -> bool {
        self.finished
    }

    fn duplicate(&self) -> Box<dyn Engine<'a, M::Token, T, M::Error> + 'a> {
        Box::new((self.clone)(self))
    }
}
