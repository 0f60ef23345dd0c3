//! The grammar and the automaton in the form that the search reads them, with sets of real tokens:
//! no sentence holds `error` or `#`.

use crate::Parser;
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol};
use crate::lr::StateId;
use crate::lr::sets::{SetId, Sets};
use rmenhir_common::collections::{IndexMap, IndexVec};

/// A prefix of some productions of one nonterminal.
#[derive(Default)]
pub(super) struct Node {
    pub children: Vec<(Symbol, u32)>,
    /// The productions that are just this prefix.
    pub ends: Vec<ProductionId>,
}

pub(super) struct Tables {
    pub sets: Sets,
    pub every_token: SetId,
    /// The root of each is its node 0.
    pub tries: IndexVec<Nonterminal, Vec<Node>>,
    /// The tokens that can be next where a nonterminal starts.
    pub starters: IndexVec<Nonterminal, SetId>,
    /// The tokens that are no error in each state.
    pub accepted: IndexVec<StateId, SetId>,
    reductions: IndexVec<StateId, Vec<(ProductionId, SetId)>>,
    differences: IndexMap<(SetId, SetId), SetId>,
}

impl Tables {
    pub fn new(Parser { grammar, analysis, automaton }: &Parser) -> Self {
        let terminals = grammar.terminals().len();
        let (mut sets, every) = (Sets::new(terminals), TokenSet::of(terminals, grammar.tokens()));
        let mut real = |tokens: &TokenSet| sets.intern(&tokens.intersection(&every));
        let every_token = real(&every);
        let starters = analysis.first.enumerate().map(|(id, first)| {
            if analysis.nullable(Symbol::Nonterminal(id)) { every_token } else { real(first) }
        });
        let starters = starters.collect();
        let (mut accepted, mut reductions) = (IndexVec::new(), IndexVec::new());
        for state in automaton.states.iter() {
            if let Some(production) = state.default_reduction {
                accepted.push(every_token);
                reductions.push(vec![(production, every_token)]);
                continue;
            }
            let mut tokens = TokenSet::of(terminals, state.shifts().map(|(token, _)| token));
            let own = state.resolved.iter().map(|reduction| {
                tokens.add(&automaton.sets[reduction.tokens]);
                (reduction.production, real(&automaton.sets[reduction.tokens]))
            });
            reductions.push(own.collect());
            accepted.push(real(&tokens));
        }
        let tries = grammar.nonterminals.ids().map(|id| trie(grammar, id)).collect();
        let differences = IndexMap::default();
        Tables { sets, every_token, tries, starters, accepted, reductions, differences }
    }

    /// The tokens on which `state` reduces `production`.
    pub fn reducing(&self, state: StateId, production: ProductionId) -> SetId {
        let found = self.reductions[state].iter().find(|&&(known, _)| known == production);
        found.map_or(Sets::empty(), |&(_, tokens)| tokens)
    }

    pub fn difference(&mut self, a: SetId, b: SetId) -> SetId {
        if a == b || a == Sets::empty() || b == self.every_token {
            return Sets::empty();
        }
        if b == Sets::empty() {
            return a;
        }
        *self.differences.entry((a, b)).or_insert_with(|| {
            let mut difference = self.sets[a].clone();
            difference.subtract(&self.sets[b]);
            self.sets.intern(&difference)
        })
    }

    pub fn intersection(&mut self, a: SetId, b: SetId) -> SetId {
        if a == self.every_token {
            return b;
        }
        let outside = self.difference(a, b);
        self.difference(a, outside)
    }
}

fn trie(grammar: &Grammar, nonterminal: Nonterminal) -> Vec<Node> {
    let (mut nodes, mut edges) = (vec![Node::default()], IndexMap::default());
    for &production in &grammar.nonterminals[nonterminal].productions {
        let mut node = 0;
        for &symbol in &grammar.productions[production].rhs {
            node = *edges.entry((node, symbol)).or_insert_with(|| {
                let child = nodes.len();
                nodes[node].children.push((symbol, child as u32));
                nodes.push(Node::default());
                child
            });
        }
        nodes[node].ends.push(production);
    }
    nodes
}
