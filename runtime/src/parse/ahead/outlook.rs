//! What a parser with `%glr` or `%repair` knows of its grammar, besides its [`Tables`].

use crate::parse::tables::{Action, Tables};

/// Stands for a cost that cannot be paid, and for a production that is not there.
pub const NEVER: u32 = u32::MAX;

/// `[rule, a token that it can start with]`, the states that have an edge on it, and its phrase.
type StandIn = (([u32; 2], &'static [u32]), &'static str);

/// The tables for looking ahead. Symbols have the numbers of the [`Tables`], and what a grammar has
/// no use for is empty.
#[derive(Debug)]
pub struct Outlook {
    /// The automaton, in which each fork has the action that a parser without `%glr` would take.
    pub tables: &'static Tables,
    /// For each state, `[terminal, action]` for every action of its forks, in order. An action is
    /// twice a state, or twice a production plus one.
    pub forks: &'static [&'static [[u32; 2]]],
    /// For each production, its `%dprec` plus one, or 0.
    pub ranks: &'static [u32],
    /// The tokens that a sentence can end with.
    pub endings: &'static [u32],
    /// The name of each nonterminal.
    pub rules: &'static [&'static str],
    /// For each token, its text if it has only one, and what deleting it costs.
    pub tokens: &'static [(Option<&'static str>, u32)],
    /// For each symbol, what inserting it costs, the least cost of anything that can stand for it,
    /// and the production that this starts from, if not from the symbol itself.
    pub costs: &'static [[u32; 3]],
    /// The rules that can be inserted whole.
    pub stand_ins: &'static [StandIn],
    /// The rules that, where they hold one token, have had no effect but their value.
    pub wrappers: &'static [u32],
    /// For each state, `[production, dot]` for the items of its kernel.
    pub kernels: &'static [&'static [[u32; 2]]],
    /// The symbols of each production.
    pub bodies: &'static [&'static [u32]],
}

impl Outlook {
    /// The actions of `state` on `terminal`, if it has several.
    #[inline]
    pub(crate) fn fork(&self, state: u32, terminal: u32) -> &'static [[u32; 2]] {
        let Some(forks @ [_, ..]) = self.forks.get(state as usize) else { return &[] };
        let rest = &forks[forks.partition_point(|&[on, _]| on < terminal)..];
        &rest[..rest.iter().take_while(|&&[on, _]| on == terminal).count()]
    }

    pub(crate) fn is_rule(&self, symbol: u32) -> bool {
        symbol > self.tables.nothing()
    }

    pub(crate) fn stand_in(&self, rule: u32) -> (u32, &'static [u32], &'static str) {
        match self.stand_ins.iter().find(|(([symbol, _], _), _)| *symbol == rule) {
            Some(&(([_, first], states), phrase)) => (first, states, phrase),
            None => crate::parse::values::broken(),
        }
    }

    /// The name of a token or a rule.
    pub(crate) fn name(&self, symbol: u32) -> &'static str {
        match symbol.checked_sub(self.tables.nothing() + 1) {
            Some(rule) => self.rules[rule as usize],
            None => self.tables.names[symbol as usize],
        }
    }

    /// Calls `act` with each action of `state` on `symbol`, and with whether that is one of a fork.
    ///
    /// A rule causes the reductions that its first token would, until it can be shifted itself.
    #[inline]
    pub(crate) fn actions(&self, state: u32, symbol: u32, mut act: impl FnMut(Action, bool)) {
        let (tables, is_rule, mut terminal) = (self.tables, self.is_rule(symbol), symbol);
        if is_rule {
            let (first, states, _) = self.stand_in(symbol);
            if tables.default_reduction(state).is_none() && states.binary_search(&state).is_ok() {
                return act(Action::Shift(tables.goto(state, symbol)), false);
            }
            terminal = first;
        }
        let mut offer = |action, is_fork| match action {
            Action::Shift(_) if is_rule => {}
            Action::Error => {}
            _ => act(action, is_fork),
        };
        match self.fork(state, terminal) {
            [] => offer(tables.action(state, terminal), false),
            fork => fork.iter().for_each(|&[_, action]| offer(Action::decode(action), true)),
        }
    }
}
