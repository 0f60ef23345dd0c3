//! Reads ahead to learn whether a bracket is ever closed.
//!
//! A line that is not indented past its statement may well be inside brackets, so it ends them only
//! if no closer follows. Each token is read ahead at most once.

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
    /// Whether it comes next after a [`Role::Header`].
    pub follows_header: bool,
    /// Whether the brackets around it are known never to be closed.
    pub is_stranded: bool,
}

pub(super) struct Ahead<T, E> {
    pub items: Vec<Item<T, E>>,
    /// The brackets that these items opened and left open.
    open: usize,
}

impl<T, E> Ahead<T, E> {
    pub fn new() -> Self {
        Ahead { items: Vec::new(), open: 0 }
    }

    /// Adds an item, and says whether that settles the question.
    pub fn push(&mut self, item: Item<T, E>) -> bool {
        let role = item.role;
        self.items.push(item);
        match role {
            Role::Open => self.open += 1,
            Role::Close if self.open == 0 => return true,
            Role::Close => self.open -= 1,
            Role::Statement if !self.last_starts_line() => {}
            Role::Statement | Role::End => {
                self.strand();
                return true;
            }
            Role::Newline | Role::Trivia | Role::Header | Role::Other => {}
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
                Role::Close => closers += 1,
                Role::Open => closers = closers.saturating_sub(1),
                _ => {}
            }
            item.is_stranded = closers == 0;
        }
    }
}
