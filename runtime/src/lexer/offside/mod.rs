//! The offside rule: a filter on tokens that turns indentation into brackets.
//!
//! Within a line, a token passes after one test of the state and one of its role. The blanks of a
//! line are measured before the lexer reads them, so the spec skips them as it does any others.

mod ahead;
mod levels;

use super::Queue;
use super::buffer::{Buffer, Mark};
use crate::Error;
use ahead::{Ahead, Item};
use alloc::vec::Vec;
use core::fmt;
use levels::{Change, Indentation, Levels};

const DEFAULT_LOOKAHEAD: usize = 10_000;

/// What a token means to [`Offside`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Any token without another role.
    Other,
    /// A keyword that cannot occur inside brackets. At the start of a line, it ends any that are open.
    Statement,
    /// The last token before a block, such as `:`. At the end of a line, it ends brackets that are
    /// never closed.
    Header,
    /// A comment or the like. It is handed on, and a line with nothing else is blank.
    Trivia,
    /// An opening bracket, with a number for its pair. Lines are joined until it is closed.
    Open(u8),
    /// A closing bracket, with the number of its pair.
    Close(u8),
    /// A line break, without the blanks after it.
    Newline,
    /// The end of the input.
    End,
}

/// Applies the offside rule to the tokens of a lexer, as Python does.
///
/// It drops the line breaks of blank lines and those inside brackets, and adds a token with an empty
/// span wherever a block opens or closes. It serves one input:
/// `parser::main(|lexbuf| offside.read(lexbuf, lexer::token), &mut lexbuf)`.
pub struct Offside<T, E = Error, F = fn(&T) -> Role> {
    role: F,
    newline: fn() -> T,
    indent: fn() -> T,
    dedent: fn() -> T,
    tab_width: Option<usize>,
    lookahead: usize,

    /// Whether the lexer is within a line that has a token, with nothing waiting or read ahead.
    is_plain: bool,
    /// The pair of each bracket that is open.
    brackets: Vec<u8>,
    /// Whether no token but trivia has been judged since the last line break.
    at_line_start: bool,
    /// Whether the lexer's last token, apart from trivia and line breaks, is a [`Role::Header`] or an error.
    is_after_header: bool,
    /// That of the lexer's line; `None` until it is measured.
    indentation: Option<Indentation>,
    /// The first line break that was dropped since a token was handed on.
    dropped: Option<Mark>,
    levels: Levels,
    ahead: Option<Ahead<T, E>>,
    ready: Queue<Result<T, E>>,
}

impl<T, E: From<Error>, F: Fn(&T) -> Role> Offside<T, E, F> {
    /// A filter that learns from `role` what each token means, and makes its own with the others.
    pub fn new(role: F, newline: fn() -> T, indent: fn() -> T, dedent: fn() -> T) -> Self {
        Offside {
            role,
            newline,
            indent,
            dedent,
            tab_width: None,
            lookahead: DEFAULT_LOOKAHEAD,
            is_plain: false,
            brackets: Vec::new(),
            at_line_start: true,
            is_after_header: false,
            indentation: None,
            dropped: None,
            levels: Levels::default(),
            ahead: None,
            ready: Queue::new(),
        }
    }

    /// Puts a tab stop every `columns`. Without this they are 8 apart, and indentation that would
    /// mean something else if a tab were one blank is an error.
    #[must_use]
    pub fn with_tab_width(mut self, columns: u8) -> Self {
        self.tab_width = Some(columns.max(1).into());
        self
    }

    /// Sets how many tokens may be read ahead to learn that a bracket is never closed, 10,000 by
    /// default. With 0, only a [`Role::Statement`] or the end of the input ends such a bracket.
    #[must_use]
    pub fn with_lookahead(mut self, tokens: usize) -> Self {
        self.lookahead = tokens;
        self
    }

    /// The next token, whose span `lexbuf` then has.
    ///
    /// # Errors
    /// Those of `lexer`, and one for each faulty indentation. The next call goes on after them.
    #[inline(always)]
    pub fn read<B: Buffer>(
        &mut self,
        lexbuf: &mut B,
        mut lexer: impl FnMut(&mut B) -> Result<T, E>,
    ) -> Result<T, E> {
        loop {
            if !self.is_plain
                && let Some(result) = self.before_lexing(lexbuf)
            {
                return result;
            }
            match lexer(lexbuf) {
                Ok(token) => match (self.role)(&token) {
                    role if self.passes(role) => return Ok(token),
                    role => self.hold(lexbuf, Ok(token), role),
                },
                Err(error) => self.hold(lexbuf, Err(error), Role::Trivia),
            }
        }
    }

    /// Takes note of a token that can be handed on as it is, with nothing before it.
    #[inline(always)]
    fn passes(&mut self, role: Role) -> bool {
        if !self.is_plain {
            let (line, block) = (self.indentation.unwrap_or_default(), self.levels.current());
            let changes_nothing = match role {
                Role::Other | Role::Statement | Role::Open(_) if self.brackets.is_empty() => {
                    line == block
                }
                Role::Other | Role::Open(_) => {
                    self.ahead.is_none() && line.column > block.column && !self.is_after_header
                }
                Role::Trivia => return self.brackets.is_empty(),
                _ => false,
            };
            if !changes_nothing {
                return false;
            }
            (self.is_plain, self.at_line_start, self.dropped) = (true, false, None);
        }
        match role {
            Role::Newline if self.brackets.is_empty() => {
                (self.is_plain, self.at_line_start, self.indentation) = (false, true, None);
            }
            Role::Newline | Role::End => return false,
            Role::Trivia => {}
            _ if self.is_mismatched(role) => return false,
            _ => {
                self.is_after_header = role == Role::Header;
                self.count_bracket(role);
            }
        }
        true
    }

    #[inline(always)]
    fn is_mismatched(&self, role: Role) -> bool {
        matches!(role, Role::Close(pair) if self.brackets.last().is_some_and(|&open| open != pair))
    }

    #[inline(always)]
    fn count_bracket(&mut self, role: Role) {
        match role {
            Role::Open(pair) => self.brackets.push(pair),
            Role::Close(_) => drop(self.brackets.pop()),
            _ => {}
        }
    }

    /// The next token that waits. If there is none, the lexer can run.
    #[inline(always)]
    fn before_lexing(&mut self, lexbuf: &mut impl Buffer) -> Option<Result<T, E>> {
        if !self.ready.is_idle()
            && let Some(result) = self.ready.pop(lexbuf)
        {
            return Some(result);
        }
        if self.indentation.is_none() {
            let (mut line, tab_width) = (Indentation::default(), self.tab_width);
            if let Err(error) = lexbuf.look(|bytes| line.take(bytes, tab_width)) {
                return Some(Err(error.into()));
            }
            self.indentation = Some(line);
        }
        self.is_plain = !self.at_line_start && self.ahead.is_none();
        None
    }

    /// Takes a token that may be dropped, or may have to wait for others.
    #[inline(never)]
    fn hold(&mut self, lexbuf: &impl Buffer, result: Result<T, E>, role: Role) {
        if role == Role::Newline && self.brackets.is_empty() {
            // The line is blank, or this would have passed.
            self.indentation = None;
            return;
        }
        let is_stuck = result.is_err() && lexbuf.matched().is_empty();
        let (mark, indentation) = (Mark::of(lexbuf), self.indentation.unwrap_or_default());
        let follows_header = self.is_after_header;
        let item = Item { result, role, mark, indentation, follows_header, is_stranded: false };
        if item.result.is_err() || !matches!(role, Role::Newline | Role::Trivia) {
            self.is_after_header = item.result.is_err() || role == Role::Header;
        }
        self.is_plain = false;
        if role == Role::Newline {
            self.indentation = None;
        }
        if self.ahead.is_none() && self.lookahead > 0 {
            if self.is_offside(&item) {
                self.ahead = Some(Ahead::for_closer());
            } else if self.is_mismatched(role) {
                let column = self.levels.current().column;
                self.ahead = Some(Ahead::for_surplus(self.brackets.len(), column));
            }
        }
        let Some(ahead) = &mut self.ahead else { return self.judge(item) };
        if ahead.push(item) || is_stuck || ahead.items.len() >= self.lookahead {
            for item in self.ahead.take().into_iter().flat_map(|ahead| ahead.items) {
                self.judge(item);
            }
        }
    }

    /// Whether `item` starts a line inside brackets, and follows a header or is not indented past
    /// their statement.
    fn is_offside(&self, item: &Item<T, E>) -> bool {
        self.at_line_start
            && !self.brackets.is_empty()
            && matches!(item.role, Role::Other | Role::Open(_))
            && (item.follows_header || item.indentation.column <= self.levels.current().column)
    }

    /// Makes `item` ready after the tokens that it calls for, or drops it.
    fn judge(&mut self, item: Item<T, E>) {
        let start = item.mark.start();
        match item.role {
            Role::Trivia => {}
            Role::Newline if !self.brackets.is_empty() || self.at_line_start => {
                self.at_line_start = true;
                self.dropped.get_or_insert(item.mark);
                return;
            }
            Role::Newline => self.at_line_start = true,
            Role::End => {
                if !self.brackets.is_empty() || !self.at_line_start {
                    self.end_line(start);
                }
                self.at_line_start = true;
                for _ in 0..self.levels.close_all() {
                    self.ready.push(Ok((self.dedent)()), start);
                }
            }
            role @ (Role::Other
            | Role::Statement
            | Role::Header
            | Role::Open(_)
            | Role::Close(_)) => {
                let is_statement = self.at_line_start && role == Role::Statement;
                if is_statement && !self.brackets.is_empty()
                    || item.is_stranded && self.is_offside(&item)
                {
                    self.end_line(start);
                }
                if core::mem::take(&mut self.at_line_start) && self.brackets.is_empty() {
                    let change = self.levels.enter(item.indentation, item.follows_header);
                    self.start_line(change, start);
                }
                self.count_bracket(role);
            }
        }
        self.dropped = None;
        self.ready.push(item.result, item.mark);
    }

    /// Ends a line that has had no line break, and the brackets that are open in it.
    fn end_line(&mut self, next: Mark) {
        self.brackets.clear();
        self.ready.push(Ok((self.newline)()), self.dropped.unwrap_or(next));
    }

    fn start_line(&mut self, change: Change, first: Mark) {
        if let Some(fault) = change.fault {
            let mut error = Error::new(first.span, fault);
            if let Some(place) = first.place {
                error = error.with_line_column(place);
            }
            self.ready.push(Err(error.into()), first);
        }
        for _ in 0..change.closes {
            self.ready.push(Ok((self.dedent)()), first);
        }
        if change.opens {
            self.ready.push(Ok((self.indent)()), first);
        }
    }
}

impl<T, E, F> fmt::Debug for Offside<T, E, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Offside");
        fields
            .field("levels", &self.levels)
            .field("brackets", &self.brackets)
            .finish_non_exhaustive()
    }
}
