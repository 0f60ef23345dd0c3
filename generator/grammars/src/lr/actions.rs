//! What one state can do, and what precedence leaves of that.

use super::graph::Vertex;
use super::lr0::{Core, Lr0};
use super::precedence::{Usage, Verdict};
use super::sets::Sets;
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, ProductionId, Terminal};

pub(super) struct Actions {
    pub shifts: TokenSet,
    /// One for each reduction of the core.
    pub reductions: Vec<(ProductionId, TokenSet)>,
    pub has_nonassoc: bool,
}

impl Actions {
    pub fn new(grammar: &Grammar, core: &Core, reductions: Vec<(ProductionId, TokenSet)>) -> Self {
        let shifts = core.edges.iter().map_while(|edge| edge.symbol.terminal());
        let shifts = TokenSet::of(grammar.terminals().len(), shifts);
        Actions { shifts, reductions, has_nonassoc: false }
    }

    /// All that the lookaheads of `vertex` allow.
    pub fn of(grammar: &Grammar, lr0: &Lr0, sets: &mut Sets, vertex: &Vertex) -> Self {
        let core = &lr0.cores[vertex.core];
        let reductions = core.reductions.iter().map(|&(production, formula)| {
            let tokens = lr0.formulas[formula].evaluate(&vertex.lookaheads, sets);
            (production, sets[tokens].clone())
        });
        Actions::new(grammar, core, reductions.collect())
    }

    /// The tokens that have several actions.
    pub fn contested(&self) -> TokenSet {
        let (mut seen, mut contested) = (self.shifts.clone(), self.shifts.clone());
        contested.clear();
        for (_, tokens) in &self.reductions {
            contested.add(&seen.intersection(tokens));
            seen.add(tokens);
        }
        contested
    }

    pub fn reducing_on(&self, token: Terminal) -> Vec<ProductionId> {
        let rivals = self.reductions.iter().filter(|(_, tokens)| tokens.contains(token));
        rivals.map(|&(production, _)| production).collect()
    }

    /// Removes the actions that lose, and returns the tokens that still have several.
    pub fn apply_precedence(&mut self, grammar: &Grammar, usage: &mut Usage) -> TokenSet {
        let mut contested = self.contested();
        for token in contested.intersection(&self.shifts).iter() {
            let Some(verdict) = usage.settle(grammar, token, &self.reducing_on(token)) else {
                continue;
            };
            contested.remove(token);
            if verdict != Verdict::Shift {
                self.shifts.remove(token);
            }
            if verdict != Verdict::Reduce {
                for (_, tokens) in self.reductions.iter_mut() {
                    tokens.remove(token);
                }
            }
            self.has_nonassoc |= verdict == Verdict::Neither;
        }
        contested
    }
}
