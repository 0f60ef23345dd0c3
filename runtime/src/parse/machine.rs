//! The table-driven parser.

use super::error::ParseError;
use super::recover::Recovery;
use super::semantics::Semantics;
use super::shortcuts::Shortcuts;
use super::stack::Stack;
use super::tables::{Action, Tables};
use super::values::Registers;
use crate::{Error, LineColumn, Source, Span};

/// A parser between two tokens. With `TRACE`, it logs its steps as the tables say.
#[derive(Clone)]
pub struct Machine<M, const TRACE: bool> {
    pub(super) tables: &'static Tables,
    pub(super) semantics: M,
    pub(super) stack: Stack,
    pub(super) registers: Registers,
    pub(super) state: u32,
    /// Set while tokens are being dropped after an error.
    pub(super) recovery: Option<Recovery>,
    shortcuts: Shortcuts,
}

/// The entry that was accepted, or `None` if the parser needs another token.
pub(super) type Progress<E> = Result<Option<u32>, ParseError<E>>;

/// Tells the errors of a lexer that a parser may recover from; `None` if it has no `error` rule.
pub type Lexical<E> = Option<fn(&E) -> Option<&Error>>;

impl<M: Semantics, const TRACE: bool> Machine<M, TRACE> {
    /// A parser in `state`, with these states and positions under it.
    #[inline]
    pub fn new(
        tables: &'static Tables,
        semantics: M,
        stack: Stack,
        registers: Registers,
        state: u32,
    ) -> Self {
        let shortcuts = Shortcuts::default();
        let machine =
            Machine { tables, semantics, stack, registers, state, recovery: None, shortcuts };
        machine.log(format_args!("State {state}:"));
        machine
    }

    /// Parses to the end.
    #[inline]
    pub fn parse<S: Source>(
        mut self,
        lexer: impl FnMut(&mut S) -> Result<M::Token, M::Error>,
        source: &mut S,
        lexical: Lexical<M::Error>,
    ) -> Result<M::Value, ParseError<M::Error>> {
        let accepted = self.settle()?;
        self.read_on(accepted, lexer, source, lexical)
    }

    /// The same, as code from version 0.1.0 calls it. `pending` is what the lexer gave after the
    /// stack's last mark, if a direct-coded parser hands over at an error.
    pub fn run<S: Source>(
        mut self,
        lexer: impl FnMut(&mut S) -> Result<M::Token, M::Error>,
        source: &mut S,
        lexical: Lexical<M::Error>,
        pending: Option<Result<M::Token, M::Error>>,
    ) -> Result<M::Value, ParseError<M::Error>> {
        let accepted = match pending {
            None => self.settle()?,
            Some(read) => self.take(read, source, lexical)?,
        };
        self.read_on(accepted, lexer, source, lexical)
    }

    #[inline(always)]
    fn read_on<S: Source>(
        mut self,
        mut accepted: Option<u32>,
        mut lexer: impl FnMut(&mut S) -> Result<M::Token, M::Error>,
        source: &mut S,
        lexical: Lexical<M::Error>,
    ) -> Result<M::Value, ParseError<M::Error>> {
        loop {
            if let Some(entry) = accepted {
                return Ok(self.semantics.finish(entry));
            }
            self.stack.mark(self.state);
            source.__feed_parser();
            accepted = self.take(lexer(source), source, lexical)?;
        }
    }

    /// Takes what the lexer gave after the last mark.
    #[inline(always)]
    pub(super) fn take(
        &mut self,
        read: Result<M::Token, M::Error>,
        source: &impl Source,
        lexical: Lexical<M::Error>,
    ) -> Progress<M::Error> {
        match read {
            Ok(token) => self.offer(token, source.token_span(), || source.token_line_column()),
            Err(error) => self.lexer_failed(error, lexical),
        }
    }

    /// Takes the token that was read after the last mark, and goes on until it needs another.
    #[inline(always)]
    pub(super) fn offer(
        &mut self,
        token: M::Token,
        span: Span,
        place: impl Fn() -> Option<LineColumn>,
    ) -> Progress<M::Error> {
        let (tables, kind) = (self.tables, self.semantics.kind(&token));
        if TRACE {
            self.log(format_args!("Lookahead token is now {}", tables.names[kind as usize]));
        }
        if self.recovery.is_some() && !self.fits_or_drop(kind, span)? {
            return Ok(None);
        }
        let mut token = Some(token);
        loop {
            let production = match token {
                None => match tables.default_reduction(self.state) {
                    Some(production) => production,
                    None => return Ok(None),
                },
                Some(_) => match tables.action(self.state, kind) {
                    Action::Reduce(production) => production,
                    Action::Shift(target) => {
                        token
                            .take()
                            .into_iter()
                            .for_each(|token| self.semantics.shift(token, span));
                        self.registers.shift(tables.kept(kind), span);
                        self.stack.push_at(self.state, span);
                        self.log_shift(kind, target);
                        self.state = target;
                        continue;
                    }
                    Action::Error if self.refuse(kind, span, place())? => continue,
                    Action::Error => return Ok(None),
                },
            };
            if production < tables.entries {
                return Ok(self.accept(production));
            }
            if !TRACE && tables.only_renames(production) {
                let terminal = if token.is_some() { kind } else { tables.nothing() };
                self.state = self.shortcuts.climb(tables, self.stack.top(), self.state, terminal);
                continue;
            }
            self.reduce(production)?;
        }
    }

    /// Makes the reductions that need no token.
    pub(super) fn settle(&mut self) -> Progress<M::Error> {
        self.reduce_on(self.tables.nothing())
    }

    /// Makes the reductions that `terminal` causes.
    #[inline(never)]
    pub(super) fn reduce_on(&mut self, terminal: u32) -> Progress<M::Error> {
        while let Action::Reduce(production) = self.tables.action(self.state, terminal) {
            if production < self.tables.entries {
                return Ok(self.accept(production));
            }
            self.reduce(production)?;
        }
        Ok(None)
    }

    fn accept(&self, entry: u32) -> Option<u32> {
        self.log(format_args!("Accepting"));
        Some(entry)
    }

    #[inline(always)]
    fn reduce(&mut self, production: u32) -> Result<(), ParseError<M::Error>> {
        if TRACE && let Some((_, texts)) = self.tables.trace {
            self.log(format_args!("Reducing production {}", texts[production as usize]));
        }
        self.semantics.reduce(production, &mut self.registers).map_err(ParseError::User)?;
        let (symbol, len) = self.tables.production(production);
        match len {
            0 => self.stack.push_in_doubt(self.state, self.registers.last_end),
            _ => self.stack.pop(len as usize - 1),
        }
        self.state = self.tables.goto(self.stack.top(), symbol);
        if TRACE {
            self.log(format_args!("State {}:", self.state));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn log_shift(&self, terminal: u32, target: u32) {
        if TRACE {
            self.log(format_args!(
                "Shifting ({}) to state {target}\nState {target}:",
                self.tables.names[terminal as usize]
            ));
        }
    }

    #[inline(always)]
    pub(super) fn log(&self, line: core::fmt::Arguments<'_>) {
        if TRACE && let Some((log, _)) = self.tables.trace {
            log(line);
        }
    }
}
