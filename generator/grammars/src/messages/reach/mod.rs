//! Finds every state in which an error can be detected, with a shortest sentence for it.
//!
//! Once conflicts are settled, a path of the automaton need not be a path that the parser can
//! take: whether a goto happens depends on the token before which it starts and on the token in
//! sight when it ends. This is the problem of Bour and Pottier, "Faster reachability analysis for
//! LR(1) parsers" (SLE 2021). They partition the tokens beforehand and fill a cost matrix for each
//! edge. Here the sets of tokens are found on demand, as in a weighted Earley parser:
//!
//! - a *goal* asks how a goto can be taken when the next token is in a given set;
//! - a *fact* says that some word leads to a point of a goal's productions, if the token after it
//!   is in a given set. The walk from the start states is one more goal, whose points are states.
//!
//! Facts are settled shortest first, as in Knuth's generalisation of Dijkstra's algorithm, and each
//! keeps only the tokens that are new at its point. So the sets of one point are disjoint, and a
//! grammar without conflicts has little more than one fact for each.

mod tables;

use crate::Parser;
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::lr::StateId;
use crate::lr::sets::{SetId, Sets};
use crate::sentence::Sentence;
use rmenhir_common::collections::{Idx, IndexMap, IndexVec, index_type};
use rmenhir_common::diagnostic::Diagnostic;
use std::collections::{BTreeMap, VecDeque};
use tables::Tables;

/// The most facts, points and waiting facts that a search may make.
const MAX_SIZE: usize = 150_000_000;
/// The most memory that they may fill at one time. Vectors can take twice as much address space.
const MAX_BYTES: usize = 700_000_000;
/// The most tokens that the sentences may have in all.
const MAX_TOKENS: usize = 10_000_000;

index_type!(GoalId);
index_type!(FactId);

/// The last step of a fact's word.
#[derive(Clone, Copy)]
enum Step {
    /// The word is empty.
    Start,
    Shift(FactId, Terminal),
    /// The word of the first fact, then that of the second, which completes another goal.
    Goto(FactId, FactId),
}

#[derive(Clone, Copy)]
struct Fact {
    goal: GoalId,
    /// A node of the goal's trie, or the number of a state for the walk from the start.
    point: u32,
    state: StateId,
    next: SetId,
    length: u32,
    step: Step,
}

/// A way to complete a goal: a fact at the end of a production, and the tokens that reduce it.
#[derive(Clone, Copy)]
struct Answer {
    fact: FactId,
    next: SetId,
}

struct Goal {
    /// `None` for the walk from the start.
    symbol: Option<Nonterminal>,
    /// The state that the goto leads to.
    target: StateId,
    /// Where its points start in `Search::settled`.
    points: usize,
    answers: Vec<Answer>,
    answered: SetId,
    /// The facts that go on with each answer, and the points at which they then arrive.
    waiting: Vec<(FactId, u32)>,
}

struct Search<'a> {
    parser: &'a Parser,
    tables: Tables,
    goals: IndexVec<GoalId, Goal>,
    numbers: IndexMap<(StateId, Nonterminal, SetId), GoalId>,
    facts: IndexVec<FactId, Fact>,
    /// For each point of each goal, the tokens of its facts so far.
    settled: Vec<SetId>,
    /// By length.
    queue: BTreeMap<u32, VecDeque<Fact>>,
    errors: BTreeMap<StateId, (FactId, Terminal)>,
    size: usize,
    bytes: usize,
}

/// A shortest sentence for each state that can refuse a token, in the order of the states.
pub fn error_sentences(parser: &Parser) -> Result<Vec<Sentence>, Diagnostic> {
    let Parser { grammar, automaton, .. } = parser;
    let mut search = Search {
        parser,
        tables: Tables::new(parser),
        goals: IndexVec::new(),
        numbers: IndexMap::default(),
        facts: IndexVec::new(),
        settled: Vec::new(),
        queue: BTreeMap::new(),
        errors: BTreeMap::new(),
        size: 0,
        bytes: 0,
    };
    let goal = search.add_goal(None, StateId::new(0), automaton.states.len());
    for state in grammar.entries().map(|entry| automaton.start(entry)) {
        let (point, next) = (state.index() as u32, search.tables.every_token);
        search.offer(Fact { goal, point, state, next, length: 0, step: Step::Start });
    }
    let too_large = |state: StateId, message: String| {
        let place = grammar.production_loc(automaton.kernel(state)[0].production);
        Diagnostic::error(message).at(place, "the limit was passed here")
    };
    while let Some(mut shortest) = search.queue.first_entry() {
        let Some(fact) = shortest.get_mut().pop_front() else {
            shortest.remove();
            continue;
        };
        search.settle(fact);
        if search.size > MAX_SIZE || search.bytes + search.tables.sets.bytes() > MAX_BYTES {
            let limit = format!("{MAX_SIZE} steps or {} MB", MAX_BYTES / 1_000_000);
            let message = format!("listing the errors takes more than the limit of {limit}");
            return Err(too_large(fact.state, message));
        }
    }
    let mut tokens = 0;
    let sentence = |(&state, &(fact, token)): (&StateId, &(FactId, Terminal))| {
        tokens += search.facts[fact].length as usize + 1;
        if tokens > MAX_TOKENS {
            let message = format!("the sentences are longer than the limit of {MAX_TOKENS} tokens");
            return Err(too_large(state, message));
        }
        Ok(search.sentence(fact, token))
    };
    search.errors.iter().map(sentence).collect()
}

impl Search<'_> {
    fn add_goal(&mut self, symbol: Option<Nonterminal>, target: StateId, points: usize) -> GoalId {
        let first = self.settled.len();
        self.settled.resize(first + points, Sets::empty());
        self.size += points;
        self.bytes += points * size_of::<SetId>() + size_of::<Goal>();
        self.goals.push(Goal {
            symbol,
            target,
            points: first,
            answers: Vec::new(),
            answered: Sets::empty(),
            waiting: Vec::new(),
        })
    }

    /// The tokens of `fact` that are new at its point, and where that point's tokens are kept.
    fn news(&mut self, fact: &Fact) -> (SetId, usize) {
        let at = self.goals[fact.goal].points + fact.point as usize;
        (self.tables.difference(fact.next, self.settled[at]), at)
    }

    fn offer(&mut self, fact: Fact) {
        if self.news(&fact).0 != Sets::empty() {
            self.size += 1;
            self.bytes += size_of::<Fact>();
            self.queue.entry(fact.length).or_default().push_back(fact);
        }
    }

    fn settle(&mut self, fact: Fact) {
        let (next, at) = self.news(&fact);
        if next == Sets::empty() {
            self.bytes -= size_of::<Fact>();
            return;
        }
        self.settled[at] = self.tables.sets.union(self.settled[at], next);
        let id = self.facts.push(Fact { next, ..fact });
        let state = &self.parser.automaton.states[fact.state];
        let Some(symbol) = self.goals[fact.goal].symbol else {
            let refused = self.tables.difference(next, self.tables.accepted[fact.state]);
            if let Some(token) = self.tables.sets[refused].iter().next() {
                self.errors.entry(fact.state).or_insert((id, token));
            }
            for &(symbol, target) in &state.transitions {
                self.follow(id, symbol, target, target.index() as u32);
            }
            return;
        };
        let node = fact.point as usize;
        for index in 0..self.tables.tries[symbol][node].children.len() {
            let (symbol, child) = self.tables.tries[symbol][node].children[index];
            if let Some(target) = state.target(symbol) {
                self.follow(id, symbol, target, child);
            }
        }
        for index in 0..self.tables.tries[symbol][node].ends.len() {
            self.reduce(id, self.tables.tries[symbol][node].ends[index]);
        }
    }

    /// Goes on from the fact `id` along the edge to `target`, which leads to `point`.
    fn follow(&mut self, id: FactId, symbol: Symbol, target: StateId, point: u32) {
        let fact = self.facts[id];
        match symbol {
            Symbol::Terminal(token) if self.tables.sets[fact.next].contains(token) => {
                self.offer(Fact {
                    point,
                    state: target,
                    next: self.tables.every_token,
                    length: fact.length.saturating_add(1),
                    step: Step::Shift(id, token),
                    ..fact
                })
            }
            Symbol::Terminal(_) => {}
            Symbol::Nonterminal(symbol) => {
                let Some(goal) = self.goal(fact.state, symbol, target, fact.next) else { return };
                self.goals[goal].waiting.push((id, point));
                self.size += 1;
                self.bytes += size_of::<(FactId, u32)>();
                for index in 0..self.goals[goal].answers.len() {
                    self.combine(id, point, target, self.goals[goal].answers[index]);
                }
            }
        }
    }

    /// The goal for a goto, unless no token of `next` can start it.
    fn goal(
        &mut self,
        state: StateId,
        symbol: Nonterminal,
        target: StateId,
        next: SetId,
    ) -> Option<GoalId> {
        let next = self.tables.intersection(next, self.tables.starters[symbol]);
        if next == Sets::empty() {
            return None;
        }
        if let Some(&goal) = self.numbers.get(&(state, symbol, next)) {
            return Some(goal);
        }
        let goal = self.add_goal(Some(symbol), target, self.tables.tries[symbol].len());
        self.numbers.insert((state, symbol, next), goal);
        self.offer(Fact { goal, point: 0, state, next, length: 0, step: Step::Start });
        Some(goal)
    }

    fn reduce(&mut self, id: FactId, production: ProductionId) {
        let Fact { goal, state, next, .. } = self.facts[id];
        let reducing = self.tables.reducing(state, production);
        let next = self.tables.intersection(next, reducing);
        let next = self.tables.difference(next, self.goals[goal].answered);
        if next == Sets::empty() {
            return;
        }
        let answer = Answer { fact: id, next };
        self.goals[goal].answered = self.tables.sets.union(self.goals[goal].answered, next);
        self.goals[goal].answers.push(answer);
        for index in 0..self.goals[goal].waiting.len() {
            let (waiting, point) = self.goals[goal].waiting[index];
            self.combine(waiting, point, self.goals[goal].target, answer);
        }
    }

    fn combine(&mut self, id: FactId, point: u32, state: StateId, answer: Answer) {
        let Fact { goal, length, .. } = self.facts[id];
        let length = length.saturating_add(self.facts[answer.fact].length);
        let step = Step::Goto(id, answer.fact);
        self.offer(Fact { goal, point, state, next: answer.next, length, step });
    }

    /// The word of a fact of the walk from the start, and then `last`.
    fn sentence(&self, fact: FactId, last: Terminal) -> Sentence {
        // The word is read backwards, so the start state is the last thing that is met.
        let (mut tokens, mut pending, mut start) = (vec![last], vec![fact], StateId::new(0));
        while let Some(id) = pending.pop() {
            match self.facts[id].step {
                Step::Start => start = self.facts[id].state,
                Step::Shift(before, token) => {
                    tokens.push(token);
                    pending.push(before);
                }
                Step::Goto(before, inner) if self.facts[inner].length == 0 => pending.push(before),
                Step::Goto(before, inner) => pending.extend([before, inner]),
            }
        }
        tokens.reverse();
        Sentence { entry: ProductionId::new(start.index()), tokens }
    }
}
