//! Looking ahead without acting, which `%glr` and `%repair` share.
//!
//! Where the machine cannot tell what to do, tokens wait in a queue while their kinds are tried on
//! stacks of states alone. Once the way is known, the machine is steered along it, so each action
//! runs once and in order.

mod graph;
pub(crate) mod outlook;
pub(super) mod play;
mod pull;
pub(crate) mod push;
mod trial;

use super::describe::Words;
use super::error::{Fault, Parts, SyntaxError};
use super::lookup::Lookup;
use super::stack::{Cell, Place, Stack};
use super::tables::Action;
use crate::{LineColumn, Span};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use graph::{Graph, Verdict};
use outlook::Outlook;
use trial::Trial;

/// What is known of a symbol in the queue without its value.
#[derive(Clone, Copy)]
pub(crate) struct Glimpse {
    /// A token, a rule that is inserted whole, or for a lexical error, the terminal that nothing takes.
    pub symbol: u32,
    pub span: Span,
    pub place: Option<LineColumn>,
}

/// The symbols that the machine has not had yet, and what has been found out about them.
#[derive(Clone)]
pub(crate) struct Ahead {
    pub outlook: &'static Outlook,
    pub queue: VecDeque<Glimpse>,
    /// While `is_forked`, the trial has shifted the first symbols of the queue, or if it has given
    /// up, the graph has.
    trial: Trial,
    graph: Graph,
    pub is_forked: bool,
    /// Set once the graph has a phrase with two readings. The rest of the input must then show that
    /// there is any reading at all.
    is_doomed: bool,
    /// How many symbols of the queue the machine may take, and its choices on them, last first.
    cleared: usize,
    choices: Vec<Action>,
}

/// Why the queue can go no further.
pub(super) enum Halt {
    Hungry,
    /// No stack takes the symbol after those that the graph has shifted.
    Refused,
    Failed(SyntaxError),
}

impl Ahead {
    fn new(outlook: &'static Outlook) -> Self {
        let (queue, trial, graph, choices, is_forked, is_doomed) = Default::default();
        Ahead { outlook, queue, trial, graph, is_forked, is_doomed, cleared: 0, choices }
    }

    /// Has the queue tried from `state`, on top of `stack`.
    pub fn fork(&mut self, lookup: &impl Lookup, stack: &Stack, state: u32) {
        self.trial.start(lookup, stack, state);
        self.graph.start(Place { state, depth: stack.depth });
        self.is_forked = true;
    }

    /// The number of symbols in the queue that have been taken.
    pub fn seen(&self) -> usize {
        if self.is_forked { self.graph.level() } else { 0 }
    }

    /// Some of the stacks after those symbols, each as a number of cells and the states above them.
    pub fn stacks(&self, place: Place) -> Vec<(usize, Vec<u32>)> {
        const MOST: usize = 16;
        match self.is_forked {
            true => self.graph.stacks(MOST),
            false => alloc::vec![(place.depth, alloc::vec![place.state])],
        }
    }

    /// Feeds a trial that is running, and clears its symbols if one stack is left. Says whether it
    /// needs another.
    #[inline]
    pub fn runs_trial(&mut self, lookup: &mut impl Lookup, stack: &Stack) -> bool {
        while self.is_forked && self.trial.is_running() {
            let Some(next) = self.queue.get(self.trial.level) else { return true };
            self.trial.feed(lookup, self.outlook, stack, next.symbol);
            if let Some(choices) = self.trial.winner() {
                self.choices.clear();
                self.choices.extend(choices);
                (self.cleared, self.is_forked) = (self.trial.level, false);
            }
        }
        false
    }

    /// Feeds the graph until one stack is left, and clears those symbols. If it `forgives`, it settles
    /// for either reading of an ambiguous phrase, and returns that error.
    fn explore(
        &mut self,
        stack: &Stack,
        last_end: usize,
        forgives: bool,
    ) -> Result<Option<SyntaxError>, Halt> {
        let (outlook, nothing) = (self.outlook, self.outlook.tables.nothing());
        loop {
            let next = *self.queue.get(self.graph.level()).ok_or(Halt::Hungry)?;
            let mut verdict = self.graph.feed(outlook, stack, next.symbol);
            if verdict == Verdict::Shifted
                && outlook.endings.contains(&next.symbol)
                && self.graph.feed(outlook, stack, nothing) == Verdict::Accepted
            {
                verdict = Verdict::Accepted;
            }
            match verdict {
                Verdict::Refused => return Err(Halt::Refused),
                Verdict::TooAmbiguous => {
                    return Err(Halt::Failed(self.error(next, Fault::TooAmbiguous)));
                }
                Verdict::Shifted if self.is_doomed || !self.graph.is_decided() => continue,
                Verdict::Shifted | Verdict::Accepted => {}
            }
            match self.decide(stack, last_end) {
                Some(error) if !forgives && verdict == Verdict::Accepted => {
                    return Err(Halt::Failed(error));
                }
                Some(_) if !forgives => {
                    (self.is_doomed, self.is_forked, self.cleared) = (true, true, 0);
                }
                ambiguity => {
                    // A symbol on which the input was accepted still causes its reductions.
                    self.cleared += usize::from(verdict == Verdict::Accepted);
                    return Ok(ambiguity);
                }
            }
        }
    }

    /// Gives the graph what a trial that is still running has shifted, so that it can be asked.
    fn leave_trial(&mut self, stack: &Stack) {
        if self.is_forked && self.trial.is_running() {
            self.trial.give_up();
            for next in self.queue.range(..self.trial.level) {
                self.graph.feed(self.outlook, stack, next.symbol);
            }
        }
    }

    /// Clears the symbols that the graph has shifted, with the choices of one of its stacks. The
    /// token before them ends at `last_end`.
    fn decide(&mut self, stack: &Stack, last_end: usize) -> Option<SyntaxError> {
        (self.cleared, self.is_forked, self.is_doomed) = (self.graph.level(), false, false);
        self.choices.clear();
        let ambiguity = self.graph.choices(self.outlook, &mut self.choices)?;
        let (first, start) = match ambiguity.start {
            Ok(index) => {
                let first = self.queue[index.min(self.queue.len() - 1)];
                (first, first.span.start)
            }
            Err(depth) => (self.queue[0], stack.cells[depth].start),
        };
        let end = ambiguity.end.checked_sub(1).map_or(last_end, |last| self.queue[last].span.end);
        let span = Span::new(start.min(end), end);
        let fault = Fault::Ambiguous(self.outlook.name(ambiguity.rule));
        Some(self.error(Glimpse { span, ..first }, fault))
    }

    fn error(&self, at: Glimpse, fault: Fault) -> SyntaxError {
        let tables = self.outlook.tables;
        let parts = Parts::new(tables, at.symbol.min(tables.error()), at.span, at.place);
        SyntaxError(Box::new(Parts { fault, ..parts }))
    }

    /// A state in which `token` would be taken after the symbols that have been seen. With none
    /// seen, the parser is at `place`.
    fn taken_in(&mut self, stack: &mut Stack, place: Place, token: u32) -> Option<u32> {
        let outlook = self.outlook;
        if outlook.forks.is_empty() {
            return stack.taken_in(outlook.tables, place, token);
        } else if self.seen() > 0 {
            return self.graph.taken_in(outlook, stack, token);
        }
        let is_fork = |state| !outlook.fork(state, token).is_empty();
        self.graph.start(stack.descend(outlook.tables, place, token, &is_fork));
        let state = self.graph.taken_in(outlook, stack, token);
        self.graph.start(place);
        state
    }

    /// The error of finding `found` after the symbols that have been seen.
    pub fn syntax_error(&mut self, stack: &mut Stack, found: Glimpse) -> SyntaxError {
        let (outlook, tables) = (self.outlook, self.outlook.tables);
        let kind = found.symbol.min(tables.error());
        if outlook.forks.is_empty() {
            return stack.syntax_error(tables, kind, found.span, found.place);
        }
        let root = self.is_forked.then(|| self.graph.clone()).filter(|_| self.seen() == 0);
        let describe = |this: &mut Self, stack: &mut Stack| {
            let mark = stack.mark;
            let taken = |token| Some((token, this.taken_in(stack, mark, token)?));
            let words = Words::new(tables, (0..tables.tokens).filter_map(taken).collect());
            let (depth, states) = match this.seen() {
                0 => (mark.depth, alloc::vec![(mark.state, 0)]),
                _ => this.graph.a_stack(),
            };
            let cell = |&(state, level): &(u32, usize)| Cell::at(state, this.queue[level].span);
            let (&(state, _), under) = states.split_last().unwrap_or((&(0, 0), &[]));
            let above: Vec<Cell> = under.iter().map(cell).collect();
            let cells = stack.cells[..depth].iter().chain(&above).rev();
            let bracket = words.open_bracket(state, cells, kind, stack.has_failed);
            stack.has_failed = true;
            words.error(state, bracket, Parts::new(tables, kind, found.span, found.place))
        };
        let error = match self.seen() {
            0 => stack.rewound(|stack| describe(self, stack)),
            _ => describe(self, stack),
        };
        if let Some(root) = root {
            self.graph = root;
        }
        error
    }
}
