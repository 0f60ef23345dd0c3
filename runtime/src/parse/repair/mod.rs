//! Repairs the input of a parser with `%repair`: at an error it edits the queue of tokens, reports
//! the edit once, and lets the machine go on as if the input had been right.

mod closing;
mod layout;
mod paths;
mod search;
mod text;

use super::ahead::play::Scout;
use super::ahead::{Ahead, Glimpse};
use super::error::{ParseError, Parts, SyntaxError};
use super::feed::Feed;
use super::lookup::Lookup;
use super::machine::Machine;
use super::recover::Lexical;
use super::semantics::Semantics;
use super::stack::Stack;
use crate::{Error, LineColumn, Span};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use layout::{Consequences, Layout};
use search::{Repair, Search, Window};

/// An error within this many tokens of a repair is a part of the same mistake.
const ECHO: usize = 3;
/// So many repairs that get no further in the input mean that the lexer is stuck.
const MAX_STALLED: usize = 1_000;
/// Only so many repairs look for a missing closer by indentation, since that reads the text.
const MAX_SCANS: usize = 20;

/// What a start function that repairs gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Repaired<T, E = Error> {
    /// The value of the repaired input. There is none after a fatal error or a failed action, or if
    /// nothing that can be inserted completes the input.
    pub value: Option<T>,
    /// The errors, in the order of the input.
    pub errors: Vec<ParseError<E>>,
}

/// What `parse` gives when it is to list its errors.
pub fn repaired<T, E>(
    parse: impl FnOnce(&mut Vec<ParseError<E>>) -> Result<T, ParseError<E>>,
) -> Repaired<T, E> {
    let mut errors = Vec::new();
    let value = parse(&mut errors).map_err(|last| errors.push(last)).ok();
    Repaired { value, errors }
}

/// One step of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// A token or a whole rule is put in.
    #[non_exhaustive]
    Insert {
        /// Where it goes.
        offset: usize,
        /// Its name in the grammar.
        name: &'static str,
        /// Its text, if it is a token with no payload that has an alias.
        text: Option<&'static str>,
        /// How messages speak of it.
        phrase: &'static str,
    },
    /// A token is taken out.
    #[non_exhaustive]
    Delete {
        /// Where it is.
        span: Span,
        /// Its name in the grammar.
        name: &'static str,
        /// How messages speak of it.
        phrase: &'static str,
    },
}

pub(super) enum Outcome {
    Mended,
    /// The queue must first hold this many symbols, or all that there are.
    Needs(usize),
}

/// The errors of one parse, and what the next repair must know of the last.
pub(super) struct Mender<'a, E> {
    errors: &'a mut Vec<ParseError<E>>,
    lexical: Lexical<E>,
    /// The lexer's errors that are in the queue, in order, and one that has ended the input.
    held: VecDeque<E>,
    fatal: Option<E>,
    /// Where the last of the lexer's errors ended.
    junk_end: Option<usize>,
    history: History,
}

#[derive(Default)]
struct History {
    repairs: usize,
    /// Whether the next error is so close to the last that it goes into the same message.
    expects_echo: bool,
    /// The furthest end of a token that was refused, and the repairs since it was reached.
    furthest: usize,
    stalled: usize,
    layout: Layout,
}

impl<'a, E> Mender<'a, E> {
    pub fn new(errors: &'a mut Vec<ParseError<E>>, lexical: Lexical<E>) -> Self {
        let (held, history) = Default::default();
        Mender { errors, lexical, held, fatal: None, junk_end: None, history }
    }

    pub fn report(&mut self, error: ParseError<E>) {
        self.errors.push(error);
    }

    /// Lists `error`, unless the input ends inside a bracket that an earlier repair made up. Closing
    /// that is the rest of the earlier repair.
    fn report_repaired(&mut self, error: SyntaxError) {
        let Parts { tables, found, open_bracket, .. } = *error.0;
        let is_at_end = tables.final_tokens.contains(&found);
        let made_up = open_bracket.filter(|(_, span)| is_at_end && span.is_empty());
        let earlier = made_up.and_then(|(token, span)| {
            let opener = (span.start, tables.names[token as usize]);
            let opens = |edit: &Edit| {
                matches!(*edit, Edit::Insert { offset, name, .. } if (offset, name) == opener)
            };
            self.errors.iter_mut().rev().find_map(|earlier| match earlier {
                ParseError::Syntax(it) if it.edits().iter().any(opens) => Some(it),
                _ => None,
            })
        });
        match earlier {
            Some(earlier) => earlier.0.edits.extend(error.edits()),
            None => self.report(ParseError::Syntax(error)),
        }
    }

    /// Keeps an error of the lexer until the parser gets there. Gives its place, unless it is fatal.
    pub fn hold(&mut self, failure: E) -> Option<(Span, Option<LineColumn>)> {
        let cause = self.lexical.and_then(|(classify, _)| classify(&failure));
        let place = cause.map(|cause| (cause.span(), cause.line_column()));
        match place {
            Some(_) => self.held.push_back(failure),
            None => self.fatal = Some(failure),
        }
        place
    }

    /// Reports the lexer's errors that the parser did not get to.
    pub fn report_held(&mut self) {
        self.errors.extend(self.held.drain(..).chain(self.fatal.take()).map(ParseError::User));
    }

    pub fn take_fatal(&mut self) -> Option<E> {
        self.fatal.take()
    }

    /// Whether the queue ends with the last token that there is.
    pub fn has_all(&self, ahead: &Ahead) -> bool {
        let last = ahead.queue.back().map(|last| last.symbol);
        self.fatal.is_some()
            || last.is_some_and(|it| ahead.outlook.tables.final_tokens.contains(&it))
    }

    /// Reports the next of the lexer's errors, unless it only carries on from the last.
    fn release(&mut self, span: Span) {
        let is_more_junk = self.junk_end.replace(span.end).is_some_and(|end| span.start <= end);
        let failure = self.held.pop_front().filter(|_| !is_more_junk);
        self.errors.extend(failure.map(ParseError::User));
    }
}

impl<M: Semantics, L: Lookup, F: Feed<M::Token, M::Error>> Machine<'_, M, L, F> {
    /// Hands these tokens of the queue to the semantics, as ones that are left out.
    pub(super) fn delete(
        &mut self,
        tokens: &mut VecDeque<Option<M::Token>>,
        ahead: &Ahead,
        range: core::ops::Range<usize>,
    ) {
        for (token, glimpse) in tokens.drain(range.clone()).zip(ahead.queue.range(range)) {
            token.into_iter().for_each(|token| self.semantics.delete(token, glimpse.span));
        }
    }

    /// Edits the queue at the symbol that no stack takes.
    #[cold]
    pub(super) fn mend(
        &mut self,
        Scout { ahead, tokens }: &mut Scout<M::Token>,
        mender: &mut Mender<M::Error>,
    ) -> Result<Outcome, ParseError<M::Error>> {
        let (at, is_whole, text) = (ahead.seen(), mender.has_all(ahead), self.feed.input_bytes());
        let (found, last_end) = (ahead.queue[at], self.registers.last_end);
        let (place, history) = (self.place(), &mut mender.history);
        let (is_over, is_retry) = (history.stalled > MAX_STALLED, history.stalled > 0);
        let window = Window { is_whole, is_over, is_retry, text, last_end };
        let repair = match Search::new(ahead, &mut self.stack, place, window).run(history.repairs) {
            Ok(repair) => repair,
            Err(wanted) => return Ok(Outcome::Needs(at + wanted)),
        };
        let nothing = self.tables().nothing();
        let is_junk_found = found.symbol == nothing;
        let Some(repair) = repair else {
            return Err(match mender.held.pop_front().filter(|_| is_junk_found) {
                Some(failure) => ParseError::User(failure),
                None => ParseError::Syntax(ahead.syntax_error(&mut self.stack, found)),
            });
        };

        let is_whole = is_whole || window.is_over;
        let Consequences { orphans, only_balances } =
            match history.layout.note(ahead, &repair, is_whole) {
                Ok(consequences) => consequences,
                Err(wanted) => return Ok(Outcome::Needs(wanted)),
            };
        let is_echo = history.note(found.span, &repair);
        let (offset, edits) = edits(ahead, &self.stack, &repair, last_end);
        match mender.errors.last_mut() {
            _ if only_balances => {}
            Some(ParseError::Syntax(error)) if is_echo && !is_junk_found => {
                error.0.edits.extend(edits)
            }
            _ if is_echo || is_junk_found => {}
            _ => {
                let error = ahead.syntax_error(&mut self.stack, found);
                let text = text.filter(|_| history.repairs <= MAX_SCANS);
                mender.report_repaired(explained(error, ahead, &repair, edits, text));
            }
        }

        if repair.respells {
            let cell = self.stack.cells[self.stack.depth - 1];
            self.semantics.discard(self.tables().incoming(self.state), &mut self.registers);
            (self.state, self.registers.last_end) = (cell.state, cell.before);
            self.stack.pop(1);
        }
        for &orphan in orphans.iter().rev() {
            tokens.remove(orphan);
            ahead.queue.remove(orphan);
        }
        self.delete(tokens, ahead, at..at + repair.deleted);
        for deleted in ahead.queue.drain(at..at + repair.deleted) {
            if deleted.symbol == nothing {
                mender.release(deleted.span);
            }
        }
        for &symbol in repair.inserted.iter().rev() {
            ahead.queue.insert(at, Glimpse { symbol, span: Span::new(offset, offset), ..found });
            tokens.insert(at, None);
        }
        Ok(Outcome::Mended)
    }
}

impl History {
    /// Notes a repair of the token at `found`, and says whether it is an echo of the last.
    fn note(&mut self, found: Span, repair: &Repair) -> bool {
        self.repairs += 1;
        self.stalled =
            if found.end > self.furthest || repair.parsed >= ECHO { 0 } else { self.stalled + 1 };
        self.furthest = self.furthest.max(found.end);
        core::mem::replace(&mut self.expects_echo, repair.parsed < ECHO)
    }
}

/// Where the repair inserts, and its edits.
fn edits(ahead: &Ahead, stack: &Stack, repair: &Repair, last_end: usize) -> (usize, Vec<Edit>) {
    let (outlook, tables, at) = (ahead.outlook, ahead.outlook.tables, ahead.seen());
    let respelt = repair.respells.then(|| Span::new(stack.cells[stack.depth - 1].start, last_end));
    let offset = match (respelt, repair.deleted) {
        (Some(span), _) => span.start,
        (None, 0) => at.checked_sub(1).map_or(last_end, |last| ahead.queue[last].span.end),
        (None, _) => ahead.queue[at].span.start,
    };
    let insert = |&symbol: &u32| {
        let (text, phrase) = match outlook.tokens.get(symbol as usize) {
            Some(&(text, _)) => (text, tables.phrases[symbol as usize]),
            None => (None, outlook.stand_in(symbol).2),
        };
        Edit::Insert { offset, name: outlook.name(symbol), text, phrase }
    };
    let delete = |(symbol, span): (u32, Span)| {
        let phrase = *tables.phrases.get(symbol as usize).unwrap_or(&"a word");
        Edit::Delete { span, name: outlook.name(symbol), phrase }
    };
    let word = respelt.map(|span| (tables.incoming(stack.mark.state), span));
    let tokens = ahead.queue.range(at..at + repair.deleted).map(|it| (it.symbol, it.span));
    let tokens = tokens.filter(|&(symbol, _)| symbol != tables.nothing());
    let deletions = word.into_iter().chain(tokens).map(delete);
    (offset, repair.inserted.iter().map(insert).chain(deletions).collect())
}

/// `error`, with its repair and with the opener that the repair closes.
fn explained(
    mut error: SyntaxError,
    ahead: &Ahead,
    repair: &Repair,
    edits: Vec<Edit>,
    text: Option<&[u8]>,
) -> SyntaxError {
    let (outlook, parts) = (ahead.outlook, &mut *error.0);
    let closes =
        |opener| repair.inserted.iter().any(|&it| outlook.tables.brackets.contains(&[opener, it]));
    parts.open_bracket = parts.open_bracket.filter(|&(opener, _)| closes(opener));
    if let (Some((opener, span)), Some(text)) = (parts.open_bracket, text) {
        let between = Span::new(span.start, parts.span.start);
        let culprit = text::unclosed(outlook, text, opener, between);
        parts.open_bracket = culprit.or(parts.open_bracket);
    }
    if let Some(&Edit::Delete { span, .. }) = edits.get(1).filter(|_| repair.respells) {
        parts.misspelt = Some(span);
    }
    (parts.edits, parts.confidence) = (edits, repair.confidence);
    error
}
