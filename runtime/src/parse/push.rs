//! Parsers that are given their tokens one at a time.

use super::error::{ParseError, Parts, SyntaxError};
use super::machine::Machine;
use super::probe::Probe;
use super::semantics::Semantics;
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

    /// Whether the token is one of those [`expected`](Self::expected).
    pub fn accepts(&self, token: &K) -> bool {
        self.0.accepts(token)
    }

    /// The names of exactly the tokens that can come next. No action runs.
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

struct Fed<M: Semantics, T, const TRACE: bool> {
    machine: Machine<M, TRACE>,
    /// Takes the start symbol's value out of the machine's, which may be that of any start symbol.
    unwrap: fn(M::Value) -> T,
    finished: bool,
    clone: fn(&Machine<M, TRACE>) -> Machine<M, TRACE>,
}

impl<M: Semantics, const TRACE: bool> Machine<M, TRACE> {
    /// The machine as a push parser.
    pub fn push<'a, T: 'a>(self, unwrap: fn(M::Value) -> T) -> PushParser<'a, M::Token, T, M::Error>
    where
        M: 'a,
    {
        PushParser(Box::new(Fed {
            machine: self,
            unwrap,
            finished: false,
            clone: |_| super::values::broken(),
        }))
    }

    /// The machine as a push parser that can be cloned.
    pub fn push_clone<'a, T: 'a>(
        self,
        unwrap: fn(M::Value) -> T,
    ) -> PushParser<'a, M::Token, T, M::Error, true>
    where
        M: Clone + 'a,
    {
        PushParser(Box::new(Fed { machine: self, unwrap, finished: false, clone: Self::clone }))
    }
}

impl<M: Semantics, T, const TRACE: bool> Fed<M, T, TRACE> {
    fn takes(&self, kind: u32) -> bool {
        let machine = &self.machine;
        !self.finished && Probe::new(machine.place()).takes(&machine.stack, machine.tables, kind)
    }
}

impl<'a, M: Semantics + 'a, T: 'a, const TRACE: bool> Engine<'a, M::Token, T, M::Error>
    for Fed<M, T, TRACE>
{
    fn offer(&mut self, token: M::Token, span: Span) -> Step<T, M::Error> {
        let machine = &mut self.machine;
        let (tables, kind) = (machine.tables, machine.semantics.kind(&token));
        if self.finished {
            return Step::Error(ParseError::Syntax(SyntaxError(Box::new(Parts::new(
                tables, kind, span, None,
            )))));
        }
        machine.stack.mark(machine.state);
        let mut probe = Probe::new(machine.place());
        if machine.recovery.is_none()
            && !probe.takes(&machine.stack, tables, kind)
            && !machine.can_recover(probe)
        {
            return Step::Error(ParseError::Syntax(
                machine.stack.syntax_error(tables, kind, span, None),
            ));
        }
        // An action that panics leaves the parser finished.
        self.finished = true;
        match machine.offer(token, span, || None) {
            Ok(None) => {
                self.finished = false;
                Step::NeedsMore
            }
            Ok(Some(entry)) => Step::Done((self.unwrap)(machine.semantics.finish(entry))),
            Err(error) => Step::Error(error),
        }
    }

    fn accepts(&self, token: &M::Token) -> bool {
        self.takes(self.machine.semantics.kind(token))
    }

    fn expected(&self) -> Vec<&'static str> {
        let tables = self.machine.tables;
        (0..tables.tokens)
            .filter(|&kind| self.takes(kind))
            .map(|kind| tables.names[kind as usize])
            .collect()
    }

    fn is_finished(&self) -> bool {
        self.finished
    }

    fn duplicate(&self) -> Box<dyn Engine<'a, M::Token, T, M::Error> + 'a> {
        Box::new(Fed { machine: (self.clone)(&self.machine), ..*self })
    }
}
