//! Lets the grammar tell which token a word is, where a lexer that is not compiled cannot.
//!
//! Every choice is followed in step, on stacks that share their tails. Those that come to the same
//! stack are one from then on, and the earlier choice is kept.

use crate::Parser;
use crate::grammar::{ProductionId, Symbol, Terminal};
use crate::lr::StateId;
use rmenhir_common::collections::{IndexMap, IndexVec, Interner, index_type};

/// The most stacks that are followed, and the most moves of one stack on one token.
const MAX_STACKS: usize = 64;
const MAX_MOVES: usize = 100_000;

index_type!(Stack);
index_type!(
    /// A choice other than the first, with those before it.
    Trail
);

struct Stacks<'a> {
    parser: &'a Parser,
    cells: Interner<Stack, (StateId, Option<Stack>)>,
    start: Stack,
}

/// For each word, the one of its tokens with which the most of the input parses. The first is
/// preferred. A word that has none, or none that fits, is passed over.
pub fn choose(parser: &Parser, entry: ProductionId, words: &[Vec<Terminal>]) -> Vec<usize> {
    let mut cells = Interner::default();
    let start = cells.intern(&(parser.automaton.start(entry), None));
    let mut stacks = Stacks { parser, cells, start };
    let mut trails = IndexVec::<Trail, (usize, usize, Option<Trail>)>::new();
    let mut field = IndexMap::from_iter([(start, None)]);
    for (word, tokens) in words.iter().enumerate() {
        let mut next = IndexMap::default();
        for (&stack, &trail) in &field {
            for (choice, &token) in tokens.iter().enumerate() {
                for after in stacks.read(stack, token) {
                    let extended = || {
                        if choice == 0 { trail } else { Some(trails.push((word, choice, trail))) }
                    };
                    next.entry(after).or_insert_with(extended);
                }
            }
        }
        next.truncate(MAX_STACKS);
        if !next.is_empty() {
            field = next;
        }
    }
    let mut choices = vec![0; words.len()];
    for trail in std::iter::successors(field[0], |&trail| trails[trail].2) {
        choices[trails[trail].0] = trails[trail].1;
    }
    choices
}

impl Stacks<'_> {
    /// The stacks after `token`, which may also start another sentence.
    fn read(&mut self, stack: Stack, token: Terminal) -> Vec<Stack> {
        let Parser { grammar, automaton, .. } = self.parser;
        let (mut pending, mut shifted) = (vec![stack], Vec::new());
        for _ in 0..MAX_MOVES {
            let Some(stack) = pending.pop() else { break };
            let state = &automaton.states[self.cells[stack].0];
            let target = state.target(Symbol::Terminal(token));
            shifted.extend(target.map(|state| self.cells.intern(&(state, Some(stack)))));
            for reduction in &state.reductions {
                let tokens = &automaton.sets[reduction.tokens];
                if grammar.is_entry(reduction.production) {
                    pending.push(self.start);
                } else if tokens.contains(token) || tokens.contains(grammar.end()) {
                    pending.extend(self.reduce(stack, reduction.production));
                }
            }
        }
        shifted
    }

    fn reduce(&mut self, stack: Stack, production: ProductionId) -> Option<Stack> {
        let Parser { grammar, automaton, .. } = self.parser;
        let production = &grammar.productions[production];
        let under = production.rhs.iter().try_fold(stack, |stack, _| self.cells[stack].1)?;
        let state =
            automaton.states[self.cells[under].0].target(Symbol::Nonterminal(production.lhs))?;
        Some(self.cells.intern(&(state, Some(under))))
    }
}
