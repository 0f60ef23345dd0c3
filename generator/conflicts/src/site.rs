//! The pairs of actions at odds in each state.

use rmenhir_common::collections::Idx;
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{Grammar, ProductionId, Symbol, Terminal};
use rmenhir_grammars::lr::{Item, Reduction, StateId, precedence};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    ShiftReduce,
    ReduceReduce,
    EndOfStream,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::ShiftReduce => "shift/reduce",
            Kind::ReduceReduce => "reduce/reduce",
            Kind::EndOfStream => "end-of-stream",
        }
    }
}

#[derive(Clone)]
pub struct Site {
    pub kind: Kind,
    pub state: StateId,
    /// The first reading: an item that goes on, or a complete one that is reduced.
    pub rival: Item,
    /// The second reading. In an end-of-stream conflict it is reduced on `#`, not on `tokens`.
    pub reduce: ProductionId,
    pub tokens: TokenSet,
}

impl Site {
    /// Whether an operand lies between two productions that both want it, as in `a + b • * c`.
    pub fn is_between_operators(&self, grammar: &Grammar) -> bool {
        let rhs = |production: ProductionId| &grammar.productions[production].rhs[..];
        self.kind == Kind::ShiftReduce
            && self.rival.dot == 1
            && matches!(rhs(self.reduce), [_, .., Symbol::Nonterminal(_)])
    }
}

/// The item at the end of `production`.
pub(super) fn complete(grammar: &Grammar, production: ProductionId) -> Item {
    Item { production, dot: grammar.productions[production].rhs.len() as u32 }
}

/// The first terminal in both sets.
pub(super) fn first_common(a: &TokenSet, b: &TokenSet) -> Option<Terminal> {
    let (a, b) = (a.words(), b.words());
    let at = (0..a.len()).find(|&at| a[at] & b[at] != 0)?;
    Some(Terminal::new(at * 64 + (a[at] & b[at]).trailing_zeros() as usize))
}

pub fn all(parser: &Parser) -> Vec<Site> {
    let states = parser.automaton.conflicts();
    let unsettled = states.flat_map(|(state, contested)| in_state(parser, state, contested));
    unsettled.chain(end_of_stream(parser)).collect()
}

/// The sites on the `contested` tokens of `state`. Among several reductions, each is paired with
/// the one that wins; under `%glr` none wins, so all pairs count.
pub fn in_state(parser: &Parser, state: StateId, contested: &TokenSet) -> Vec<Site> {
    let Parser { grammar, automaton, .. } = parser;
    let (mut sites, follows_all) = (Vec::new(), grammar.declarations().glr.is_some());
    let shifts = automaton.states[state].shifts().map(|(token, _)| token);
    let shifts = TokenSet::of(grammar.terminals().len(), shifts);
    let mut reductions = automaton.states[state].reductions.clone();
    reductions.sort_by_key(|reduction| grammar.branch(reduction.production));
    // Each token belongs to the first reduction that has it.
    let mut winners: Vec<(ProductionId, TokenSet)> = Vec::new();
    for Reduction { production: reduce, tokens } in reductions {
        let mut own = automaton.sets[tokens].intersection(contested);
        // Precedence may rank this pair, and be held up by another reduction only.
        let mut shifted = own.intersection(&shifts);
        for token in shifted.clone().iter() {
            if !follows_all && precedence::compare(grammar, token, reduce).is_some() {
                shifted.remove(token);
            }
        }
        for (rival, tokens) in shifting_items(parser, state, reduce, shifted) {
            sites.push(Site { kind: Kind::ShiftReduce, state, rival, reduce, tokens });
        }
        for (winner, taken) in &winners {
            if first_common(&own, taken).is_some() {
                let (rival, tokens) = (complete(grammar, *winner), own.intersection(taken));
                if !follows_all {
                    own.subtract(taken);
                }
                sites.push(Site { kind: Kind::ReduceReduce, state, rival, reduce, tokens });
            }
        }
        if !own.is_empty() {
            winners.push((reduce, own));
        }
    }
    sites
}

/// Shares `tokens` out among the items that would shift them instead of `reduce`.
///
/// The rival of a reduction is the item that wants the same symbols, so it is in the kernel even if
/// the token lies deep inside its next symbol. An empty reduction wants no symbol, and its rival
/// is the item that has the token itself.
fn shifting_items(
    parser: &Parser,
    state: StateId,
    reduce: ProductionId,
    mut tokens: TokenSet,
) -> Vec<(Item, TokenSet)> {
    let Parser { grammar, analysis, automaton } = parser;
    let mut shares: Vec<(Item, TokenSet)> = Vec::new();
    let wants_symbols = !grammar.productions[reduce].rhs.is_empty();
    for token in tokens.clone().iter() {
        let Some(target) = automaton.states[state].target(Symbol::Terminal(token)) else {
            continue;
        };
        let item = automaton.kernel(target).iter().find(|item| item.dot > 1 || !wants_symbols);
        if let Some(&item) = item {
            tokens.remove(token);
            let only = TokenSet::of(grammar.terminals().len(), [token]);
            shares.push((Item { dot: item.dot - 1, ..item }, only));
        }
    }
    for &item in automaton.kernel(state) {
        if let Some(Symbol::Nonterminal(next)) = item.next(grammar)
            && first_common(&tokens, &analysis.first[next]).is_some()
        {
            shares.push((item, tokens.intersection(&analysis.first[next])));
            tokens.subtract(&analysis.first[next]);
        }
    }
    shares
}

/// One site for each state where the input may end and may also go on.
pub(crate) fn end_of_stream(parser: &Parser) -> Vec<Site> {
    let Parser { grammar, automaton, .. } = parser;
    let site = |state: StateId| {
        let actions = &automaton.states[state];
        let ends =
            |reduction: &&Reduction| automaton.sets[reduction.tokens].contains(grammar.end());
        let reduce = actions.reductions.iter().find(ends)?.production;
        let shifts = actions.shifts().map(|(token, _)| token);
        let shifts = TokenSet::of(grammar.terminals().len(), shifts);
        let (rival, tokens) = shifting_items(parser, state, reduce, shifts)
            .into_iter()
            .next()
            .or_else(|| {
                let other =
                    actions.resolved.iter().min_by_key(|other| other.production == reduce)?;
                Some((complete(grammar, other.production), automaton.sets[other.tokens].clone()))
            })
            // `%nonassoc` left no token to go on with, yet the parser reads one to refuse it.
            .unwrap_or_else(|| {
                let end = TokenSet::of(grammar.terminals().len(), [grammar.end()]);
                (complete(grammar, reduce), end)
            });
        Some(Site { kind: Kind::EndOfStream, state, rival, reduce, tokens })
    };
    let states = automaton.states.enumerate().filter(|(_, state)| state.end_of_stream_conflict);
    states.filter_map(|(state, _)| site(state)).collect()
}
