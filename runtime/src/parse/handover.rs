//! Lets the table-driven machine take single tokens for a direct-coded parser, which can neither
//! recover nor follow a fork.
//!
//! The parser goes on reading the tokens itself, since LLVM inlines a lexer only if it has one
//! caller. It lends its stacks to a machine for each token that it has no code for.

use super::ahead::outlook::Outlook;
use super::ahead::play::Scout;
use super::error::ParseError;
use super::feed::{Lookahead, Unfed};
use super::lookup::Lookup;
use super::machine::Machine;
use super::recover::{Backlog, Lexical, Recovery};
use super::semantics::{Registers, Semantics};
use super::stack::Stack;
use crate::Source;

/// The parser's state while it hands over every token: one that has no code.
pub const LENT: u32 = u32::MAX;

/// What the machine must remember from one token to the next.
pub struct Handover<K, E> {
    /// The machine's recovery, the tokens until it is quiet, and its state.
    unfinished: Option<(Option<Recovery>, u8, u32)>,
    backlog: Backlog<K, E>,
    scout: Option<Scout<K>>,
}

impl<K, E> Default for Handover<K, E> {
    fn default() -> Self {
        Handover { unfinished: None, backlog: Backlog::default(), scout: None }
    }
}

impl<K, E> Handover<K, E> {
    /// Queues a token of a grammar with forks. Says whether it settles nothing, so that the parser
    /// is to read on as [`LENT`], without making a machine.
    #[cold]
    #[inline(never)]
    pub fn waits_with(
        &mut self,
        (kind, token): (u32, K),
        source: &impl Source,
        (mut lookup, stack, state): (impl Lookup, &Stack, u32),
        outlook: &'static Outlook,
    ) -> bool {
        let scout = self.scout.get_or_insert_with(|| Scout::new(outlook));
        scout.push(Lookahead::of(kind, token, source));
        if self.unfinished.is_none() {
            scout.ahead.fork(&lookup, stack, state);
        }
        let waits = scout.ahead.runs_trial(&mut lookup, stack);
        if waits {
            self.unfinished.get_or_insert((None, 0, state));
        }
        waits
    }
}

/// The value of the parse, if it has ended.
type Taken<M> = Result<Option<<M as Semantics>::Value>, ParseError<<M as Semantics>::Error>>;

impl<'r, M: Semantics, L: Lookup> Machine<'r, M, L, Unfed> {
    /// Takes what the lexer gave after the stack's last mark.
    #[cold]
    #[inline(never)]
    pub fn take_over(
        &mut self,
        handover: &mut Handover<M::Token, M::Error>,
        read: Result<M::Token, M::Error>,
        source: &impl Source,
        lexical: Lexical<M::Error>,
    ) -> Taken<M> {
        self.resume(handover);
        let accepted = self.take(read, source, lexical, &mut handover.backlog)?;
        if !self.is_calm() {
            self.suspend(handover);
        }
        Ok(accepted.map(|entry| self.finish(entry)))
    }

    /// In a grammar with forks, takes what has been [queued](Handover::waits_with), or else the
    /// lexer's `failure`.
    #[cold]
    #[inline(never)]
    pub fn take_over_forking(
        &mut self,
        handover: &mut Handover<M::Token, M::Error>,
        failure: Option<M::Error>,
        lexical: Lexical<M::Error>,
        outlook: &'static Outlook,
    ) -> Taken<M> {
        self.resume(handover);
        let scout = handover.scout.get_or_insert_with(|| Scout::new(outlook));
        let accepted = match failure {
            None => self.follow(scout)?,
            Some(failure) => self.follow_failure(scout, failure, lexical)?,
        };
        if !scout.tokens.is_empty() || !self.is_calm() {
            self.suspend(handover);
        }
        Ok(accepted.map(|entry| self.finish(entry)))
    }

    fn resume(&mut self, handover: &mut Handover<M::Token, M::Error>) {
        if let Some(unfinished) = handover.unfinished.take() {
            (self.recovery, self.quiet, self.state) = unfinished;
            self.stack.mark(self.state);
        }
    }

    fn suspend(&mut self, handover: &mut Handover<M::Token, M::Error>) {
        let state = core::mem::replace(&mut self.state, LENT);
        handover.unfinished = Some((self.recovery.take(), self.quiet, state));
    }

    /// Gives back what [`new`](Self::new) took.
    #[inline(always)]
    pub fn hand_back(self) -> (M, Stack<'r>, Registers, u32) {
        (self.semantics, self.stack, self.registers, self.state)
    }
}
