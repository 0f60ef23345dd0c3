//! Steers the machine through the queue.

use super::outlook::Outlook;
use super::{Ahead, Glimpse, Halt};
use crate::Span;
use crate::parse::error::{ParseError, SyntaxError};
use crate::parse::feed::{Feed, Lookahead};
use crate::parse::lookup::Lookup;
use crate::parse::machine::{Machine, Progress, Stop};
use crate::parse::recover::{Backlog, Lexical};
use crate::parse::semantics::Semantics;
use crate::parse::tables::Action;
use crate::parse::trace::Event;
use crate::parse::values::broken;
use alloc::collections::VecDeque;

/// Pushes the value of a symbol that a repair inserts.
pub(crate) type Supply<'a, M> = &'a dyn Fn(&mut M, u32, Span);

/// The queue, with the values of its symbols: none for one that is inserted.
#[derive(Clone)]
pub(crate) struct Scout<K> {
    pub ahead: Ahead,
    pub tokens: VecDeque<Option<K>>,
}

/// How far the queue got.
pub(super) enum Reached {
    Accepted(u32),
    Halted(Halt),
    /// The parser goes on with one reading of this phrase.
    Ambiguity(SyntaxError),
}

impl<K> Scout<K> {
    pub fn new(outlook: &'static Outlook) -> Self {
        Scout { ahead: Ahead::new(outlook), tokens: VecDeque::new() }
    }

    pub fn push(&mut self, Lookahead { kind, token, span, place }: Lookahead<K>) {
        self.ahead.queue.push_back(Glimpse { symbol: kind, span, place });
        self.tokens.push_back(token);
    }

    fn pop(&mut self) -> Option<Lookahead<K>> {
        let Glimpse { symbol, span, place } = self.ahead.queue.pop_front()?;
        Some(Lookahead { kind: symbol, token: self.tokens.pop_front()?, span, place })
    }
}

impl<M: Semantics, L: Lookup, F: Feed<M::Token, M::Error>> Machine<'_, M, L, F> {
    /// Goes on, without repair, until it needs another token.
    pub(in crate::parse) fn follow(&mut self, scout: &mut Scout<M::Token>) -> Progress<M::Error> {
        loop {
            match self.advance(scout, None)? {
                Reached::Accepted(entry) => return Ok(Some(entry)),
                Reached::Ambiguity(error) | Reached::Halted(Halt::Failed(error)) => {
                    return Err(ParseError::Syntax(error));
                }
                Reached::Halted(Halt::Hungry) => return Ok(None),
                Reached::Halted(Halt::Refused) => {
                    if let Some(entry) = self.fail_or_recover(scout)? {
                        return Ok(Some(entry));
                    }
                }
            }
        }
    }

    /// The same, when the lexer fails.
    pub(in crate::parse) fn follow_failure(
        &mut self,
        scout: &mut Scout<M::Token>,
        failure: M::Error,
        lexical: Lexical<M::Error>,
    ) -> Progress<M::Error> {
        if !self.tables().has_error_rules() {
            return Err(ParseError::User(failure));
        } else if scout.ahead.is_forked {
            self.settle_for_any(scout)?;
        }
        self.stack.mark(self.state);
        self.lexer_failed(failure, lexical, &mut Backlog::none())
    }

    /// Takes the symbols of the queue for as long as the way is known. With a `supply`, the input is
    /// being repaired, and no reduction is made on a symbol that may be refused.
    pub(super) fn advance(
        &mut self,
        scout: &mut Scout<M::Token>,
        supply: Option<Supply<M>>,
    ) -> Result<Reached, ParseError<M::Error>> {
        loop {
            let ahead = &mut scout.ahead;
            if ahead.runs_trial(&mut self.lookup, &self.stack) {
                return Ok(Reached::Halted(Halt::Hungry));
            } else if ahead.is_forked {
                match ahead.explore(&self.stack, self.registers.last_end, supply.is_some()) {
                    Ok(None) => {}
                    Ok(Some(ambiguity)) => return Ok(Reached::Ambiguity(ambiguity)),
                    Err(halt) => return Ok(Reached::Halted(halt)),
                }
            }
            let accepted = match ahead.queue.front() {
                None => return Ok(Reached::Halted(Halt::Hungry)),
                Some(&Glimpse { symbol, span, .. }) if ahead.cleared == 0 => {
                    self.stack.mark(self.state);
                    if self.recovery.is_some() && !self.fits_or_drop(symbol, span)? {
                        scout.pop();
                        continue;
                    }
                    let (outlook, place) = (ahead.outlook, self.place());
                    if supply.is_some() && (outlook.is_rule(symbol) || !self.is_sure_of(symbol)) {
                        if !outlook.is_rule(symbol)
                            && ahead.taken_in(&mut self.stack, place, symbol).is_none()
                        {
                            return Ok(Reached::Halted(Halt::Refused));
                        } else if !outlook.forks.is_empty() {
                            ahead.fork(&self.lookup, &self.stack, self.state);
                            continue;
                        }
                    }
                    self.play(scout, supply)?
                }
                Some(_) => {
                    ahead.cleared -= 1;
                    self.play(scout, supply)?
                }
            };
            if let Some(entry) = accepted {
                return Ok(Reached::Accepted(entry));
            }
        }
    }

    /// Gives the machine the first symbol of the queue. If it meets a fork for which it has no
    /// choice, or an error, the symbol stays in the queue, and the graph starts from there.
    fn play(
        &mut self,
        scout: &mut Scout<M::Token>,
        supply: Option<Supply<M>>,
    ) -> Progress<M::Error> {
        let Some(Lookahead { kind, mut token, span, place }) = scout.pop() else { broken() };
        let (outlook, nothing) = (scout.ahead.outlook, self.tables().nothing());
        // The tables have no column for a rule, so the loop stops at each step before one.
        let column = if outlook.is_rule(kind) { nothing } else { kind };
        let mut production = None;
        let target = loop {
            match self.run(production, Lookahead { kind: column, token, span, place }, false) {
                Stop::Hungry => {
                    self.quiet = self.quiet.saturating_sub(1);
                    return Ok(None);
                }
                Stop::Accepted(entry) => return Ok(Some(entry)),
                Stop::ActionFailed(error) | Stop::LexerFailed(error) => {
                    return Err(ParseError::User(error));
                }
                Stop::At(_, held) => token = held,
            }
            let (mut action, mut is_fork) = (None, false);
            outlook.actions(self.state, kind, |only, of_fork| {
                (action, is_fork) = (Some(only), of_fork)
            });
            match if is_fork { scout.ahead.choices.pop() } else { action } {
                Some(Action::Shift(target)) => break target,
                Some(Action::Reduce(entry)) if entry < self.tables().entries => {
                    return Ok(Some(entry));
                }
                Some(Action::Reduce(chosen)) => production = Some(chosen),
                _ => {
                    scout.ahead.queue.push_front(Glimpse { symbol: kind, span, place });
                    scout.tokens.push_front(token);
                    scout.ahead.fork(&self.lookup, &self.stack, self.state);
                    return Ok(None);
                }
            }
        };
        self.lookup.log(Event::Shift(self.state, column));
        match (token, supply) {
            (Some(token), _) => self.semantics.shift(token, span, &mut self.registers),
            (None, Some(supply)) => supply(&mut self.semantics, kind, span),
            (None, None) => broken(),
        }
        self.stack.push_at(self.state, span);
        *self.stack.before(1) = core::mem::replace(&mut self.registers.last_end, span.end);
        (self.state, self.quiet) = (target, self.quiet.saturating_sub(1));
        self.reduce_on(nothing)
    }

    /// Leaves the graph for `error` rules, with one reading of the symbols that it has shifted.
    fn settle_for_any(&mut self, scout: &mut Scout<M::Token>) -> Progress<M::Error> {
        scout.ahead.leave_trial(&self.stack);
        scout.ahead.decide(&self.stack, self.registers.last_end);
        for _ in 0..core::mem::take(&mut scout.ahead.cleared) {
            if let Some(entry) = self.play(scout, None)? {
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }

    /// Handles the symbol that no stack takes, without repair.
    fn fail_or_recover(&mut self, scout: &mut Scout<M::Token>) -> Progress<M::Error> {
        let found = scout.ahead.queue[scout.ahead.seen()];
        let error = scout.ahead.syntax_error(&mut self.stack, found);
        if !self.tables().has_error_rules() {
            return Err(ParseError::Syntax(error));
        }
        match self.settle_for_any(scout)? {
            None => self.recover_from(error).map(|()| None),
            accepted => Ok(accepted),
        }
    }
}
