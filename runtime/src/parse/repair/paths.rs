//! Stacks of states that cost nothing to copy: each is a list of shared links on top of a part of the
//! machine's own stack.

use crate::parse::ahead::outlook::Outlook;
use crate::parse::stack::{Place, Stack};
use crate::parse::tables::Action;
use alloc::vec::Vec;

/// How many empty symbols one token may push. Only hidden left recursion could push without end.
const MAX_EMPTY: usize = 64;
/// The most ways in which one stack may take a token.
const MAX_WAYS: usize = 32;
/// A chain of so many reductions may be the start of a long list.
const LONG_CHAIN: usize = 24;

/// The states under the current one: the machine's first `depth` cells, unless `link` has them.
#[derive(Clone, Copy)]
pub(super) struct Under {
    pub depth: usize,
    link: Option<u32>,
    /// Equal stacks have equal hashes.
    hash: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Path {
    pub state: u32,
    pub under: Under,
}

impl Path {
    /// The state of a path that has parsed a whole sentence.
    const ACCEPTED: u32 = u32::MAX;

    pub fn is_accepted(self) -> bool {
        self.state == Path::ACCEPTED
    }

    pub fn identity(self) -> (u32, u64) {
        (self.state, self.under.hash)
    }
}

impl Under {
    pub fn cells(depth: usize) -> Self {
        Under { depth, link: None, hash: depth as u64 }
    }
}

pub(super) struct Paths<'a, 'r> {
    pub outlook: &'static Outlook,
    pub stack: &'a mut Stack<'r>,
    /// Each is a state, and what is under it.
    links: Vec<(u32, Under)>,
    pending: Vec<(Path, u32)>,
}

impl<'a, 'r> Paths<'a, 'r> {
    pub fn new(outlook: &'static Outlook, stack: &'a mut Stack<'r>) -> Self {
        Paths { outlook, stack, links: Vec::new(), pending: Vec::new() }
    }

    /// The path with these states on top of `depth` cells.
    pub fn path(&mut self, depth: usize, states: &[u32]) -> Path {
        let first = Path { state: states[0], under: Under::cells(depth) };
        states[1..].iter().fold(first, |path, &state| self.pushed(path, state))
    }

    fn pushed(&mut self, Path { state: left, under }: Path, state: u32) -> Path {
        let depth = under.depth + 1;
        if under.link.is_none()
            && depth <= self.stack.depth
            && self.stack.cells[depth - 1].state == left
        {
            return Path { state, under: Under::cells(depth) };
        }
        self.links.push((left, under));
        let hash = (under.hash.rotate_left(29) ^ u64::from(left) << 40)
            .wrapping_add(1)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15);
        Path { state, under: Under { depth, link: Some(self.links.len() as u32 - 1), hash } }
    }

    /// The path after `production`, of which `len` symbols are on top of `under`, where `len > 0`.
    pub fn reduced(&self, mut under: Under, production: u32, len: u32) -> Path {
        for _ in 1..len {
            under = under
                .link
                .map_or(Under::cells(under.depth - 1), |link| self.links[link as usize].1);
        }
        let tables = self.outlook.tables;
        Path { state: tables.goto(self.top(under), tables.production(production).0), under }
    }

    /// The last of these states, of which there must be one.
    pub fn top(&self, under: Under) -> u32 {
        match under.link {
            Some(link) => self.links[link as usize].0,
            None => self.stack.cells[under.depth - 1].state,
        }
    }

    /// Adds to `ways` each path that comes of shifting `symbol`.
    pub fn shift(&mut self, path: Path, symbol: u32, ways: &mut Vec<Path>) {
        let first = ways.len();
        self.follow(path, symbol, ways);
        if self.outlook.endings.contains(&symbol) {
            for index in first..ways.len() {
                let (before, nothing) = (ways.len(), self.outlook.tables.nothing());
                if !ways[index].is_accepted() {
                    self.follow(ways[index], nothing, ways);
                }
                ways[index] = *ways.get(before).unwrap_or(&ways[index]);
                ways.truncate(before);
            }
        }
    }

    fn follow(&mut self, start: Path, symbol: u32, ways: &mut Vec<Path>) {
        let (outlook, tables) = (self.outlook, self.outlook.tables);
        let (mut next, mut steps, mut forks) = (Some(start), 0, 0);
        self.pending.clear();
        loop {
            if let Some(mut path) = next.take() {
                steps += 1;
                if steps % LONG_CHAIN == 0 && path.under.link.is_none() && !outlook.is_rule(symbol)
                {
                    let is_fork = |state| !outlook.fork(state, symbol).is_empty();
                    let place = Place { state: path.state, depth: path.under.depth };
                    let Place { state, depth } =
                        self.stack.descend(tables, place, symbol, &is_fork);
                    path = Path { state, under: Under::cells(depth) };
                }
                outlook.actions(path.state, symbol, |action, is_fork| {
                    forks += usize::from(is_fork);
                    match action {
                        _ if forks > MAX_WAYS && is_fork => {}
                        Action::Reduce(production) => self.pending.push((path, production)),
                        Action::Shift(target) => ways.push(self.pushed(path, target)),
                        Action::Error => {}
                    }
                });
            }
            let Some((path, production)) = self.pending.pop() else { return };
            match tables.production(production).1 {
                _ if production < tables.entries => {
                    ways.push(Path { state: Path::ACCEPTED, under: Under::cells(0) });
                }
                0 if path.under.depth > start.under.depth + MAX_EMPTY => {}
                0 => {
                    let under = self.pushed(path, 0).under;
                    next = Some(self.reduced(under, production, 1));
                }
                len => next = Some(self.reduced(path.under, production, len)),
            }
        }
    }
}
