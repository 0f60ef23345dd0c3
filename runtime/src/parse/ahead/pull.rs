//! Parsers with `%glr` or `%repair` that read their own tokens.

use super::Halt;
use super::outlook::Outlook;
use super::play::{Reached, Scout, Supply};
use crate::parse::error::ParseError;
use crate::parse::feed::{Feed, Lookahead, Unfed};
use crate::parse::lookup::Lookup;
use crate::parse::machine::{IDLE, Machine, Stop};
use crate::parse::recover::Lexical;
use crate::parse::repair::{Mender, Outcome};
use crate::parse::semantics::Semantics;
use crate::{Source, Span};
use alloc::vec::Vec;

type Parsed<M> = Result<<M as Semantics>::Value, ParseError<<M as Semantics>::Error>>;

impl<M: Semantics, L: Lookup> Machine<'_, M, L, Unfed> {
    /// Parses to the end, following forks. Given a list for `errors`, it repairs the input, and
    /// `supply` pushes the value of each symbol that it inserts; what it fails with is not listed.
    #[inline(always)]
    pub fn parse_ahead<S: Source, X: Into<M::Error>>(
        self,
        lexer: impl FnMut(&mut S) -> Result<M::Token, X>,
        source: &mut S,
        lexical: Lexical<M::Error>,
        outlook: &'static Outlook,
        errors: Option<&mut Vec<ParseError<M::Error>>>,
        supply: impl Fn(&mut M, u32, Span),
    ) -> Parsed<M> {
        let mut machine = self.fed(lexer, source);
        let scout = &mut Scout::new(outlook);
        let entry = match errors {
            Some(errors) => {
                machine.pull_repairing(scout, &mut Mender::new(errors, lexical), &supply)
            }
            None => machine.pull_forking(scout, lexical),
        }?;
        Ok(machine.finish(entry))
    }
}

/// What stopped the loop, or came of reading one token for the queue.
enum Read<E> {
    Queued,
    Accepted(u32),
    Failed(E),
}

impl<M: Semantics, L: Lookup, F: Feed<M::Token, M::Error>> Machine<'_, M, L, F> {
    /// Adds a token to the queue. If that is empty, it is the first at which the loop stops.
    fn read_on(
        &mut self,
        scout: &mut Scout<M::Token>,
    ) -> Result<Read<M::Error>, ParseError<M::Error>> {
        if !scout.tokens.is_empty() || !self.is_calm() {
            return Ok(self
                .read()
                .map(|next| scout.push(next))
                .map_or_else(Read::Failed, |()| Read::Queued));
        }
        match self.run(None, Lookahead::bare(IDLE), true) {
            Stop::Hungry | Stop::At(_, None) => Ok(Read::Queued),
            Stop::Accepted(entry) => Ok(Read::Accepted(entry)),
            Stop::ActionFailed(error) => Err(ParseError::User(error)),
            Stop::LexerFailed(failure) => Ok(Read::Failed(failure)),
            Stop::At(kind, Some(token)) => {
                scout.push(Lookahead::of(kind, token, &self.feed));
                // A careful loop has at most renamed the top symbol since it read the token.
                match self.is_careful {
                    true => self.state = self.stack.mark.state,
                    false => scout.ahead.fork(&self.lookup, &self.stack, self.state),
                }
                Ok(Read::Queued)
            }
        }
    }

    fn pull_forking(
        &mut self,
        scout: &mut Scout<M::Token>,
        lexical: Lexical<M::Error>,
    ) -> Result<u32, ParseError<M::Error>> {
        loop {
            let accepted = match self.read_on(scout)? {
                Read::Queued => self.follow(scout)?,
                Read::Accepted(entry) => Some(entry),
                Read::Failed(failure) => self.follow_failure(scout, failure, lexical)?,
            };
            if let Some(entry) = accepted {
                return Ok(entry);
            }
        }
    }

    pub(in crate::parse) fn pull_repairing(
        &mut self,
        scout: &mut Scout<M::Token>,
        mender: &mut Mender<M::Error>,
        supply: Supply<M>,
    ) -> Result<u32, ParseError<M::Error>> {
        self.is_careful = true;
        loop {
            let wanted = match self.advance(scout, Some(supply))? {
                Reached::Accepted(entry) => return Ok(entry),
                Reached::Halted(Halt::Failed(error)) => return Err(ParseError::Syntax(error)),
                Reached::Ambiguity(error) => {
                    mender.report(ParseError::Syntax(error));
                    continue;
                }
                Reached::Halted(Halt::Hungry) => match mender.take_fatal() {
                    Some(failure) => return Err(ParseError::User(failure)),
                    None => scout.tokens.len() + 1,
                },
                Reached::Halted(Halt::Refused) => match self.mend(scout, mender)? {
                    Outcome::Needs(count) => count,
                    Outcome::Mended => continue,
                },
            };
            let tables = self.tables();
            loop {
                match self.read_on(scout)? {
                    Read::Queued => {}
                    Read::Accepted(entry) => return Ok(entry),
                    Read::Failed(failure) => {
                        if let Some((span, place)) = mender.hold(failure) {
                            scout.push(Lookahead {
                                kind: tables.nothing(),
                                token: None,
                                span,
                                place,
                            });
                        }
                    }
                }
                if scout.tokens.len() >= wanted || mender.has_all(&scout.ahead) {
                    break;
                }
            }
        }
    }
}
