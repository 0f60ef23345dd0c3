//! Finds a whole input around a piece of the parser's stack.
//!
//! A state allows a reduction on a token if *some* way of reaching the state lets that token
//! follow, and the shortest way often does not. So [`Contexts::path`] walks back from the state, by
//! A* with the distance from a start state as its estimate, until a production supplies the token.
//! [`Contexts::climb`] then picks the productions that lead from there up to the start symbol.
//!
//! Neither needs closures: the items of a state that have `x` next are the kernel of its successor
//! on `x`, with the dot moved back.

use super::site::first_common;
use super::tree::Tree;
use super::words::{Words, erase};
use rmenhir_common::collections::{IndexSet, IndexVec};
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use rmenhir_grammars::lr::{Item, StateId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub struct Contexts<'a> {
    pub parser: &'a Parser,
    pub words: Words<'a>,
    pub predecessors: IndexVec<StateId, Vec<StateId>>,
    routes: IndexVec<StateId, Route>,
}

/// The best way from a start state to some state.
#[derive(Clone, Copy)]
struct Route {
    weight: usize,
    start: StateId,
    previous: Option<StateId>,
}

/// Once `pops` states are popped and `lhs` is reduced, one of `tokens` must be able to follow.
#[derive(Clone, Copy)]
pub(super) struct Need<'a> {
    pub pops: usize,
    pub lhs: Nonterminal,
    pub tokens: &'a TokenSet,
}

/// A point of the walk back.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    state: StateId,
    /// How many states of the given suffix are below it.
    given: usize,
    /// The `pops` and `lhs` of the needs that are still open.
    needs: [Option<(usize, Nonterminal)>; 2],
}

/// An ancestor in a derivation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Step {
    /// The dot is after the child.
    item: Item,
    /// The number of stack symbols before the production.
    start: usize,
    rest: Rest,
}

/// What becomes of the symbols after the dot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Rest {
    Any,
    Empty,
    Opens(usize, Terminal),
}

pub(super) fn after_dot(grammar: &Grammar, item: Item) -> &[Symbol] {
    &grammar.productions[item.production].rhs[item.dot as usize..]
}

impl<'a> Contexts<'a> {
    pub fn new(parser: &'a Parser) -> Self {
        let Parser { grammar, analysis, automaton } = parser;
        let words = Words::new(grammar, analysis);
        let unseen = |start| Route { weight: usize::MAX, start, previous: None };
        let mut routes: IndexVec<StateId, Route> = automaton.states.ids().map(unseen).collect();
        let mut queue = BinaryHeap::new();
        for start in grammar.entries().map(|entry| automaton.start(entry)) {
            routes[start].weight = 0;
            queue.push(Reverse((0, start)));
        }
        // All edges into a state weigh the same, so the first to reach it is the best.
        while let Some(Reverse((weight, state))) = queue.pop() {
            for &(symbol, target) in &automaton.states[state].transitions {
                if routes[target].weight == usize::MAX {
                    let weight = weight + words.weight(symbol);
                    routes[target] = Route { weight, previous: Some(state), ..routes[state] };
                    queue.push(Reverse((weight, target)));
                }
            }
        }
        Contexts { parser, words, predecessors: automaton.predecessors(), routes }
    }

    /// The weight of the shortest input that reaches `state`.
    pub fn distance(&self, state: StateId) -> usize {
        self.routes[state].weight
    }

    /// The start state nearest to `state`.
    pub fn start_of(&self, state: StateId) -> StateId {
        self.routes[state].start
    }

    /// The state before `state` on the shortest way to it.
    pub fn previous(&self, state: StateId) -> Option<StateId> {
        self.routes[state].previous
    }

    /// The states from a start state to `state`, both included.
    pub fn shortest_path(&self, state: StateId) -> Vec<StateId> {
        let previous = |&state: &StateId| self.previous(state);
        let mut path: Vec<_> = std::iter::successors(Some(state), previous).collect();
        path.reverse();
        path
    }

    /// The symbols along a path.
    pub fn symbols(&self, path: &[StateId]) -> impl Iterator<Item = Symbol> {
        let Parser { grammar, automaton, .. } = self.parser;
        path[1..].iter().filter_map(|&state| automaton.incoming(grammar, state))
    }

    /// The shortest stack that ends with `suffix` and meets the needs. Each position looked at
    /// takes one unit of `fuel`.
    pub(super) fn path(
        &self,
        suffix: &[StateId],
        needs: [Option<Need>; 2],
        fuel: &mut usize,
    ) -> Option<Vec<StateId>> {
        let Parser { grammar, automaton, .. } = self.parser;
        let first = Position {
            state: *suffix.last()?,
            given: suffix.len() - 1,
            needs: needs.map(|need| need.map(|need| (need.pops, need.lhs))),
        };
        // Each position with its weight so far, and the index of the one that it came from.
        let mut trail = vec![(first, 0, None::<usize>)];
        let (mut queue, mut seen) = (BinaryHeap::from([(Reverse(0), 0)]), IndexSet::default());
        while let Some((_, index)) = queue.pop().filter(|_| *fuel > 0) {
            let (here, mut weight, _) = trail[index];
            if !seen.insert(here) {
                continue;
            }
            let due = (0..2).find_map(|side| match (here.needs[side], needs[side]) {
                (Some((0, lhs)), Some(need)) => Some((side, lhs, need.tokens)),
                _ => None,
            });
            let next: Vec<Position> = if let Some((side, lhs, tokens)) = due {
                let replace = |need| {
                    let mut next = here;
                    next.needs[side] = need;
                    next
                };
                self.hand_up(here.state, lhs, tokens).into_iter().map(replace).collect()
            } else if here.given == 0 && here.needs == [None; 2] {
                let mut path = self.shortest_path(here.state);
                let mut at = index;
                while let (position, weight, Some(from)) = trail[at] {
                    debug_assert_eq!(path.last(), Some(&position.state));
                    let (source, from_weight, _) = trail[from];
                    // Only a pop adds weight.
                    if from_weight != weight {
                        path.push(source.state);
                    }
                    at = from;
                }
                return Some(path);
            } else {
                let incoming = automaton.incoming(grammar, here.state);
                weight += incoming.map_or(0, |symbol| self.words.weight(symbol));
                let needs = here.needs.map(|need| need.map(|(pops, lhs)| (pops - 1, lhs)));
                let (below, given) = match here.given.checked_sub(1) {
                    Some(given) => (&suffix[given..=given], given),
                    None => (&self.predecessors[here.state][..], 0),
                };
                below.iter().map(|&state| Position { state, given, needs }).collect()
            };
            *fuel = fuel.saturating_sub(next.len());
            for position in next {
                queue.push((Reverse(weight + self.distance(position.state)), trail.len()));
                trail.push((position, weight, Some(index)));
            }
        }
        None
    }

    /// What can become of a need when `lhs` is reduced onto `state`: it is met, which is `None`, or
    /// passes to a production that `lhs` can end.
    fn hand_up(
        &self,
        state: StateId,
        lhs: Nonterminal,
        tokens: &TokenSet,
    ) -> Vec<Option<(usize, Nonterminal)>> {
        let Parser { grammar, automaton, .. } = self.parser;
        let Some(target) = automaton.states[state].target(Symbol::Nonterminal(lhs)) else {
            return if tokens.contains(grammar.end()) { vec![None] } else { Vec::new() };
        };
        let mut outcomes = Vec::new();
        for (&item, &follow) in
            automaton.kernel(target).iter().zip(&automaton.states[target].lookaheads)
        {
            let rest = after_dot(grammar, item);
            if self.words.lead(rest, tokens).is_some() {
                return vec![None];
            }
            if self.words.are_nullable(rest)
                && first_common(&automaton.sets[follow], tokens).is_some()
            {
                let lhs = grammar.productions[item.production].lhs;
                outcomes.push(Some((item.dot as usize - 1, lhs)));
            }
        }
        outcomes
    }

    /// The lightest ancestors, from the parent up, of an `lhs` that stands on the last state of
    /// `path`. One of `tokens` follows it, if they are given and the path allows it. The steps of
    /// `model`, but for the one that supplies its token, are free: two readings then differ little.
    pub(super) fn climb(
        &self,
        path: &[StateId],
        lhs: Nonterminal,
        tokens: Option<&TokenSet>,
        model: &[Step],
    ) -> Option<Vec<Step>> {
        let Parser { grammar, automaton, .. } = self.parser;
        let free: IndexSet<_> = model
            .iter()
            .filter(|step| !matches!(step.rest, Rest::Opens(..)))
            .map(|step| (step.item, step.start))
            .collect();
        let first = (path.len() - 1, lhs, tokens.is_some());
        let mut trail = vec![(first, None::<(usize, Step)>)];
        let (mut queue, mut seen) = (BinaryHeap::from([Reverse((0, 0))]), IndexSet::default());
        while let Some(Reverse((weight, index))) = queue.pop() {
            let (here @ (at, lhs, is_open), _) = trail[index];
            if !seen.insert(here) {
                continue;
            }
            let wanted = tokens.filter(|_| is_open);
            let Some(target) = automaton.states[path[at]].target(Symbol::Nonterminal(lhs)) else {
                if wanted.is_some_and(|tokens| !tokens.contains(grammar.end())) {
                    continue;
                }
                let back = std::iter::successors(trail[index].1, |&(from, _)| trail[from].1);
                let mut steps: Vec<Step> = back.map(|(_, step)| step).collect();
                steps.reverse();
                return Some(steps);
            };
            for &item in automaton.kernel(target) {
                let (symbols, start) = (after_dot(grammar, item), at + 1 - item.dot as usize);
                let lead = wanted.map(|tokens| self.words.lead(symbols, tokens));
                let opens = lead.flatten().map(|(at, token)| Rest::Opens(at, token));
                let empty = (is_open && self.words.are_nullable(symbols)).then_some(Rest::Empty);
                let is_free = free.contains(&(item, start));
                let own = if is_free { 0 } else { 1 + self.words.total_weight(symbols) };
                for rest in [opens, empty, (!is_open).then_some(Rest::Any)].into_iter().flatten() {
                    let above =
                        (start, grammar.productions[item.production].lhs, rest == Rest::Empty);
                    queue.push(Reverse((weight + own, trail.len())));
                    trail.push((above, Some((index, Step { item, start, rest }))));
                }
            }
        }
        None
    }

    /// Puts the ancestors `steps` around `tree`, with the trees of `stack` to its left.
    pub(super) fn wrap(&self, mut stack: Vec<Tree>, tree: Tree, steps: &[Step]) -> Tree {
        steps.iter().fold(tree, |child, step| {
            let symbols = after_dot(&self.parser.grammar, step.item);
            let mut children = stack.split_off(step.start);
            children.push(child);
            match step.rest {
                Rest::Any => children.extend(symbols.iter().copied().map(Tree::Leaf)),
                Rest::Empty => children.extend(erase(symbols)),
                Rest::Opens(at, token) => children.extend(self.words.open(symbols, (at, token))),
            }
            Tree::node(step.item.production, children)
        })
    }
}
