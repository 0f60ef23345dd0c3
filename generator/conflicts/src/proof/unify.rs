//! The search for a unifying counterexample: one sentence with two trees.
//!
//! As in Isradisaikul and Myers, "Finding counterexamples from parsing conflicts" (PLDI 2015), two
//! copies of the parser start at the conflict and take one action each. From then on they read the
//! same symbols, and what lay before the conflict is chosen only when a reduction reaches for it.
//! Once their stacks are equal, any way of finishing the input has two trees.
//!
//! Here the copies hold states where the paper's hold items, so a production is chosen when it is
//! reduced and not guessed when it starts. Fifteen levels of operators then cost fifteen steps, and
//! only actions that precedence has left are taken. The next token is kept as a set that each
//! action narrows. The search is best first, led by the number of symbols that the stacks still
//! lack, and it turns away from pairs of states that it has met often.

use super::is_ranked;
use super::replay::{Move, replay};
use super::stacks::{Stack, Stacks};
use crate::cause::Cause;
use crate::context::Contexts;
use crate::site::{Kind, first_common};
use crate::witness::Witness;
use crate::words::{BARREN_WEIGHT, Words};
use rmenhir_common::collections::{IndexMap, IndexSet, IndexVec};
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{Nonterminal, ProductionId, Symbol, graph};
use rmenhir_grammars::lr::sets::{SetId, Sets};
use rmenhir_grammars::lr::{CoreId, StateId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The cost of one more symbol in the example, besides its weight.
const SYMBOL_COST: usize = 10;
/// The cost of each symbol that a stack still lacks.
const DEBT_COST: usize = 20;
/// The cost of starting one phrase in both copies, where reading it whole would usually do.
const DETOUR_COST: usize = 60;
/// The cost of each doubling of the visits to a pair of states.
const HABIT_COST: usize = 10;

/// The most symbols on a stack. A step costs as much, so this keeps the budget a bound on time.
const MAX_HEIGHT: usize = 40;

/// A symbol is drawn as one word however long its sentences, so its weight counts only up to this.
const MAX_WEIGHT: usize = 40;

fn symbol_cost(words: &Words, symbol: Symbol) -> usize {
    let weight = words.weight(symbol);
    SYMBOL_COST + if weight < BARREN_WEIGHT { weight.min(MAX_WEIGHT) } else { weight }
}

pub(super) enum Outcome {
    Ambiguous(Box<Witness>),
    /// More steps would find nothing.
    Exhausted,
    OutOfSteps,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Free,
    /// It is bound to this reduction, which may have to wait for more of the stack to be chosen.
    Reducing(ProductionId),
    /// It has made its last reduction before the next symbol.
    Waiting,
}

/// The two copies. Their stacks have the same bottom state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    stacks: [Stack; 2],
    phases: [Phase; 2],
    /// What the next token may be.
    tokens: SetId,
}

struct Visit {
    pair: Pair,
    cost: usize,
    /// The visit before it and the move from there, or the number of the site that it starts at.
    origin: Result<(usize, Move), usize>,
}

pub(super) struct Search<'a> {
    contexts: &'a Contexts<'a>,
    /// A nonterminal has a higher rank than those that it can stand for alone.
    ranks: IndexVec<Nonterminal, usize>,
    stacks: Stacks<'a>,
    sets: Sets,
    every_token: SetId,
    shifts: IndexMap<StateId, TokenSet>,
    visits: Vec<Visit>,
    seen: IndexSet<Pair>,
    habits: IndexMap<[CoreId; 2], usize>,
    queue: BinaryHeap<(Reverse<usize>, Reverse<usize>)>,
    steps: usize,
    /// The first ambiguity that was passed over, since `%dprec` settles it.
    pub ranked: Option<Witness>,
}

impl<'a> Search<'a> {
    pub fn new(contexts: &'a Contexts<'a>) -> Self {
        let Parser { grammar, analysis, .. } = contexts.parser;
        let mut alone = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
        for production in grammar.productions.iter() {
            let solid = production.rhs.iter().filter(|&&symbol| !analysis.nullable(symbol)).count();
            let is_alone = |symbol: &&Symbol| solid == usize::from(!analysis.nullable(**symbol));
            let symbols = production.rhs.iter().filter(is_alone);
            alone[production.lhs].extend(symbols.filter_map(|symbol| symbol.nonterminal()));
        }
        let mut sets = Sets::new(grammar.terminals().len());
        Search {
            contexts,
            ranks: graph::component_numbers(&alone),
            stacks: Stacks::new(contexts.parser),
            every_token: sets
                .intern(&TokenSet::of(grammar.terminals().len(), grammar.terminals().ids())),
            sets,
            shifts: IndexMap::default(),
            visits: Vec::new(),
            seen: IndexSet::default(),
            habits: IndexMap::default(),
            queue: BinaryHeap::new(),
            steps: 0,
            ranked: None,
        }
    }

    /// Searches from all the sites of `cause` for about `limit` steps, and says how many it took.
    pub fn run(&mut self, cause: &Cause, limit: usize) -> (Outcome, usize) {
        self.stacks.clear();
        (self.visits, self.seen, self.habits, self.queue, self.steps) = Default::default();
        // A cause with very many sites must not spend all its steps on listing them.
        let starts = cause.sites.len().min(limit / 16);
        for (number, site) in cause.sites[..starts].iter().enumerate() {
            let first = match site.kind {
                Kind::ReduceReduce => Phase::Reducing(site.rival.production),
                _ => Phase::Waiting,
            };
            let pair = Pair {
                stacks: [self.stacks.push(None, site.state); 2],
                phases: [first, Phase::Reducing(site.reduce)],
                tokens: self.sets.intern(&site.tokens),
            };
            self.offer(pair, 0, Err(number));
        }
        let has_all_sites = starts == cause.sites.len();
        while let Some((_, Reverse(index))) = self.queue.pop() {
            if self.steps >= limit {
                return (Outcome::OutOfSteps, self.steps);
            }
            let pair = self.visits[index].pair;
            let is_bound = pair.phases.iter().any(|phase| matches!(phase, Phase::Reducing(_)));
            if pair.stacks.iter().any(|&stack| self.stacks[stack].height > MAX_HEIGHT) {
                continue;
            }
            if is_bound || pair.stacks[0] != pair.stacks[1] {
                self.expand(index, pair);
            } else if let Some(witness) = self.conclude(cause, index) {
                let (grammar, [first, second]) = (&self.contexts.parser.grammar, &witness.readings);
                if !(cause.is_fork && is_ranked(grammar, &first.tree, &second.tree)) {
                    return (Outcome::Ambiguous(Box::new(witness)), self.steps);
                }
                self.ranked.get_or_insert(witness);
            }
        }
        (if has_all_sites { Outcome::Exhausted } else { Outcome::OutOfSteps }, self.steps)
    }

    fn cores(&self, pair: Pair) -> [CoreId; 2] {
        let states = &self.contexts.parser.automaton.states;
        pair.stacks.map(|stack| states[self.stacks[stack].top].core)
    }

    fn offer(&mut self, pair: Pair, cost: usize, origin: Result<(usize, Move), usize>) {
        self.steps += 1;
        if !self.seen.insert(pair) {
            return;
        }
        let mut estimate = self.contexts.distance(self.stacks[pair.stacks[0]].bottom) / 2;
        if pair.stacks[0] != pair.stacks[1] {
            let debt = self.stacks.debt(pair.stacks[0]).max(self.stacks.debt(pair.stacks[1]));
            let habit = self.habits.get(&self.cores(pair)).map_or(0, |visits| visits.ilog2());
            estimate += debt * DEBT_COST + habit as usize * HABIT_COST;
        }
        self.queue.push((Reverse(cost + estimate), Reverse(self.visits.len())));
        self.visits.push(Visit { pair, cost, origin });
    }

    fn follow(&mut self, from: usize, step: Move, pair: Pair, cost: usize) {
        if cost < BARREN_WEIGHT {
            self.offer(pair, self.visits[from].cost + cost, Ok((from, step)));
        }
    }

    fn expand(&mut self, index: usize, mut pair: Pair) {
        let automaton = &self.contexts.parser.automaton;
        *self.habits.entry(self.cores(pair)).or_default() += 1;
        for side in 0..2 {
            if let Phase::Reducing(production) = pair.phases[side] {
                return self.reduce(index, pair, side, production);
            }
        }
        // The copy that lags goes first, so that neither passes a stack where they would meet.
        let order =
            if self.lag(pair.stacks[0]) >= self.lag(pair.stacks[1]) { [0, 1] } else { [1, 0] };
        for side in order {
            if pair.phases[side] == Phase::Waiting {
                continue;
            }
            let top = self.stacks[pair.stacks[side]].top;
            for reduction in &automaton.states[top].reductions {
                let tokens = self.sets[pair.tokens].intersection(&automaton.sets[reduction.tokens]);
                if !tokens.is_empty() {
                    let pair = Pair { tokens: self.sets.intern(&tokens), ..pair };
                    self.reduce(index, pair, side, reduction.production);
                }
            }
            let shifts = self.shifts.entry(top).or_insert_with(|| {
                let tokens = automaton.states[top].shifts().map(|(token, _)| token);
                TokenSet::of(self.contexts.parser.grammar.terminals().len(), tokens)
            });
            let tokens = self.sets[pair.tokens].intersection(shifts);
            if tokens.is_empty() {
                return;
            }
            (pair.tokens, pair.phases[side]) = (self.sets.intern(&tokens), Phase::Waiting);
        }
        self.shift(index, pair);
    }

    fn lag(&self, stack: Stack) -> (usize, Reverse<Option<usize>>) {
        let (Parser { grammar, automaton, .. }, cell) = (self.contexts.parser, self.stacks[stack]);
        let item = automaton.kernel(cell.top)[0];
        let last = grammar.productions[item.production].rhs[..item.dot as usize].last();
        (cell.height, Reverse(last.and_then(|last| last.nonterminal()).map(|id| self.ranks[id])))
    }

    /// Reduces in one copy, or first chooses one more state under both stacks.
    fn reduce(&mut self, index: usize, mut pair: Pair, side: usize, id: ProductionId) {
        let Contexts { parser, words, predecessors, .. } = self.contexts;
        let (production, cell) = (&parser.grammar.productions[id], self.stacks[pair.stacks[side]]);
        if let Some(missing) = production.rhs.len().checked_sub(cell.height + 1) {
            pair.phases[side] = Phase::Reducing(id);
            let cost = symbol_cost(words, production.rhs[missing]);
            for &state in &predecessors[cell.bottom] {
                let stacks = pair.stacks.map(|stack| self.stacks.underlay(stack, state));
                self.follow(index, Move::Underlay(state), Pair { stacks, ..pair }, cost);
            }
        } else if let Some(stack) =
            self.stacks.reduce(pair.stacks[side], production.rhs.len(), production.lhs)
        {
            (pair.stacks[side], pair.phases[side]) = (stack, Phase::Free);
            self.follow(index, Move::Reduce(side, id), pair, 1);
        }
    }

    /// Reads each symbol that both copies can.
    fn shift(&mut self, index: usize, pair: Pair) {
        let Contexts { parser: Parser { analysis, automaton, .. }, words, .. } = self.contexts;
        let [first, second] = pair.stacks.map(|stack| &automaton.states[self.stacks[stack].top]);
        for &(symbol, target) in &first.transitions {
            let fits = match symbol {
                Symbol::Terminal(token) => self.sets[pair.tokens].contains(token),
                Symbol::Nonterminal(id) => {
                    first_common(&self.sets[pair.tokens], &analysis.first[id]).is_some()
                }
            };
            let Some(other) = fits.then(|| second.target(symbol)).flatten() else { continue };
            let is_detour = automaton.states[target].core == automaton.states[other].core
                && automaton.kernel(target).iter().all(|item| item.dot == 1);
            let next = Pair {
                stacks: [
                    self.stacks.push(Some(pair.stacks[0]), target),
                    self.stacks.push(Some(pair.stacks[1]), other),
                ],
                phases: [Phase::Free; 2],
                tokens: self.every_token,
            };
            let cost = symbol_cost(words, symbol) + if is_detour { DETOUR_COST } else { 0 };
            self.follow(index, Move::Shift(symbol, pair.tokens), next, cost);
        }
    }

    /// The witness for a visit whose stacks are equal, if an input can be built around it.
    fn conclude(&mut self, cause: &Cause, last: usize) -> Option<Witness> {
        let (mut moves, mut at) = (Vec::new(), last);
        let site = loop {
            match self.visits[at].origin {
                Ok((from, step)) => {
                    moves.push(step);
                    at = from;
                }
                Err(number) => break &cause.sites[number],
            }
        };
        moves.reverse();
        let Pair { stacks: [stack, _], tokens, .. } = self.visits[last].pair;
        let end = (&self.stacks.states(stack)[..], tokens);
        replay(self.contexts, &self.sets, site, &moves, end, &mut self.steps)
    }
}
