//! Finds the reductions that a repairing parser must check before it makes them.
//!
//! A state may reduce on a token that is refused a few steps later, and a repair must start from the
//! stack as it was before those actions. A token is *sure* in a state if it ends up shifted whatever
//! is under that state. The sure tokens are the greatest solution of: those that the state shifts,
//! and those that it reduces on and that are sure wherever the reduction can lead.

use rmenhir_common::collections::{IndexMap, IndexSet, IndexVec};
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{ProductionId, Symbol};
use rmenhir_grammars::lr::StateId;

pub(super) struct Doubts<'a> {
    parser: &'a Parser,
    every_token: TokenSet,
    /// The tokens on which a state has several actions, none of which is sure.
    forks: &'a IndexVec<StateId, TokenSet>,
    /// The states that each reduction of each state can lead to.
    targets: IndexMap<(StateId, ProductionId), IndexSet<StateId>>,
    pub sure: IndexVec<StateId, TokenSet>,
}

impl<'a> Doubts<'a> {
    pub fn new(parser: &'a Parser, forks: &'a IndexVec<StateId, TokenSet>) -> Self {
        let Parser { grammar, automaton, .. } = parser;
        let every_token = TokenSet::of(grammar.terminals().len(), grammar.terminals().ids());
        let sure = IndexVec::filled(every_token.clone(), automaton.states.len());
        let mut doubts = Doubts { parser, every_token, forks, targets: IndexMap::default(), sure };
        let mut sources = IndexVec::filled(Vec::new(), automaton.states.len());
        for (under, state) in automaton.states.enumerate() {
            for &(symbol, target) in &state.transitions {
                let Symbol::Nonterminal(rule) = symbol else { continue };
                for &production in &grammar.nonterminals[rule].productions {
                    let mut symbols = grammar.productions[production].rhs.iter();
                    let top =
                        symbols.try_fold(under, |at, &next| automaton.states[at].target(next));
                    if let Some(top) = top
                        && doubts.targets.entry((top, production)).or_default().insert(target)
                    {
                        sources[target].push(top);
                    }
                }
            }
        }
        let mut pending: IndexSet<StateId> = automaton.states.ids().collect();
        while let Some(state) = pending.pop() {
            let sure = doubts.shifted(state, &mut |production| doubts.after(state, production));
            if sure != doubts.sure[state] {
                doubts.sure[state] = sure;
                pending.extend(&sources[state]);
            }
        }
        doubts
    }

    /// The tokens that are sure wherever this reduction leads.
    fn after(&self, state: StateId, production: ProductionId) -> TokenSet {
        let targets = self.targets.get(&(state, production)).into_iter().flatten();
        targets
            .fold(self.every_token.clone(), |sure, &target| sure.intersection(&self.sure[target]))
    }

    /// The tokens that `state` shifts, or that are among those `after` the reduction that they cause.
    fn shifted(&self, id: StateId, after: &mut dyn FnMut(ProductionId) -> TokenSet) -> TokenSet {
        let Parser { grammar, automaton, .. } = self.parser;
        let state = &automaton.states[id];
        if let Some(production) = state.default_reduction {
            return after(production);
        }
        let mut sure =
            TokenSet::of(grammar.terminals().len(), state.shifts().map(|(token, _)| token));
        for reduction in &state.resolved {
            sure.add(&after(reduction.production).intersection(&automaton.sets[reduction.tokens]));
        }
        sure.subtract(&self.forks[id]);
        sure
    }

    /// The tokens that are sure in `state` when `under` is known to be under it, which settles where
    /// a reduction of one symbol leads. `known` has the answers for that `under` so far.
    pub fn sure_above(
        &self,
        under: StateId,
        state: StateId,
        known: &mut IndexMap<StateId, TokenSet>,
    ) -> TokenSet {
        if let Some(sure) = known.get(&state) {
            return sure.clone();
        }
        let Parser { grammar, automaton, .. } = self.parser;
        let sure = self.shifted(state, &mut |id| {
            let production = &grammar.productions[id];
            match automaton.states[under].target(Symbol::Nonterminal(production.lhs)) {
                Some(next) if production.rhs.len() == 1 => self.sure_above(under, next, known),
                _ => self.sure[state].clone(),
            }
        });
        known.insert(state, sure.clone());
        sure
    }
}
