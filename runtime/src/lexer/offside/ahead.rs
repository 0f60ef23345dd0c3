//! Reads ahead to learn whether a closer is missing, or is one too many.
//!
//! A line that is not indented past its statement may well be inside brackets, so it ends them only
//! if no closer follows. A closer of the wrong pair may stand for the right one, so it closes nothing
//! only if enough others follow. Each token is read ahead at most once.

use super::levels::Indentation;
use super::{Mark, Role};
use alloc::vec::Vec;

/// What the lexer gave.
pub(super) struct Item<T, E> {
    pub result: Result<T, E>,
    /// An error counts as trivia.
    pub role: Role,
    pub mark: Mark,
    /// That of its line.
    pub indentation: Indentation,
    /// Whether it comes next after a [`Role::Header`], or an error that may hide one.
    pub follows_header: bool,
    /// Whether the brackets around it are known never to be closed.
    pub is_stranded: bool,
}

pub(super) struct Ahead<T, E> {
    pub items: Vec<Item<T, E>>,
    /// The closers that can come before one settles the question.
    open: usize,
    /// If the first item is a closer in doubt, the column of its statement.
    statement: Option<usize>,
}

impl<T, E> Ahead<T, E> {
    /// Looks for the closer of the innermost bracket.
    pub fn for_closer() -> Self {
        Ahead { items: Vec::new(), open: 0, statement: None }
    }

    /// Looks for a closer too many, in a statement at `column` with these brackets `open`.
    pub fn for_surplus(open: usize, column: usize) -> Self {
        Ahead { items: Vec::new(), open, statement: Some(column) }
    }

    /// Adds an item, and says whether that settles the question.
    pub fn push(&mut self, item: Item<T, E>) -> bool {
        let (role, column) = (item.role, item.indentation.column);
        self.items.push(item);
        match role {
            Role::Newline | Role::Trivia => {}
            Role::Close(_) if self.open == 0 => {
                if self.statement.is_some() {
                    self.items[0].role = Role::Other;
                }
                return true;
            }
            Role::Close(_) => self.open -= 1,
            Role::Statement if !self.last_starts_line() => {}
            Role::Statement | Role::End => {
                self.strand();
                return true;
            }
            _ if self.open == 0 && self.statement >= Some(column) && self.last_starts_line() => {
                return true;
            }
            Role::Open(_) => self.open += 1,
            Role::Header | Role::Other => {}
        }
        false
    }

    fn last_starts_line(&self) -> bool {
        let mut before = self.items.iter().rev().skip(1).map(|item| item.role);
        before.find(|&role| role != Role::Trivia) == Some(Role::Newline)
    }

    /// Marks the items whose bracket none of the later ones closes.
    fn strand(&mut self) {
        let mut closers = 0_usize;
        for item in self.items.iter_mut().rev() {
            match item.role {
                Role::Close(_) => closers += 1,
                Role::Open(_) => closers = closers.saturating_sub(1),
                _ => {}
            }
            item.is_stranded = closers == 0;
        }
    }
}
