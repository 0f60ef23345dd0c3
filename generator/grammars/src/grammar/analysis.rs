//! What each nonterminal derives: nothing, the empty sentence, which first tokens, and so on.

use super::token_set::TokenSet;
use super::{Grammar, Nonterminal, ProductionId, Symbol, Terminal, graph};
use rmenhir_common::collections::IndexVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A shortest sentence of a nonterminal: its length, and the production that it starts with.
#[derive(Clone, Copy)]
pub struct Shortest {
    pub len: usize,
    pub production: ProductionId,
}

pub struct Analysis {
    /// `None` for an empty language. `error` counts as a token.
    pub shortest: IndexVec<Nonterminal, Option<Shortest>>,
    pub first: IndexVec<Nonterminal, TokenSet>,
    pub follow: IndexVec<Nonterminal, TokenSet>,
}

impl Analysis {
    pub fn new(grammar: &Grammar) -> Self {
        let sets = || {
            IndexVec::filled(TokenSet::empty(grammar.terminals().len()), grammar.nonterminals.len())
        };
        let mut analysis = Analysis {
            shortest: shortest(grammar, None),
            first: IndexVec::new(),
            follow: IndexVec::new(),
        };

        let (mut first, mut includes) =
            (sets(), IndexVec::filled(Vec::new(), grammar.nonterminals.len()));
        for production in grammar.productions.iter() {
            for symbol in analysis.leading(&production.rhs) {
                match *symbol {
                    Symbol::Terminal(terminal) => first[production.lhs].insert(terminal),
                    Symbol::Nonterminal(other) => includes[production.lhs].push(other),
                }
            }
        }
        analysis.first = close(first, &includes);

        let (mut follow, mut includes) =
            (sets(), IndexVec::filled(Vec::new(), grammar.nonterminals.len()));
        for entry in grammar.entries() {
            follow[grammar.productions[entry].lhs].insert(grammar.end());
        }
        for production in grammar.productions.iter() {
            analysis.each_suffix(grammar, &production.rhs, |at, after, nullable| {
                if let Symbol::Nonterminal(nonterminal) = production.rhs[at] {
                    follow[nonterminal].add(after);
                    includes[nonterminal].extend(nullable.then_some(production.lhs));
                }
            });
        }
        analysis.follow = close(follow, &includes);
        analysis
    }

    pub fn nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if matches!(self.shortest[nonterminal], Some(Shortest { len: 0, .. })))
    }

    /// The tokens after which nothing comes: `EOF`, and those that only ever end a start symbol.
    pub fn final_tokens(&self, grammar: &Grammar) -> TokenSet {
        let only_end = TokenSet::of(grammar.terminals().len(), [grammar.end()]);
        let (mut last, mut followed) = (
            TokenSet::empty(grammar.terminals().len()),
            TokenSet::empty(grammar.terminals().len()),
        );
        for production in grammar.productions.iter() {
            for (at, &symbol) in production.rhs.iter().enumerate() {
                let is_last =
                    at + 1 == production.rhs.len() && self.follow[production.lhs] == only_end;
                if let Symbol::Terminal(terminal) = symbol {
                    if is_last { &mut last } else { &mut followed }.insert(terminal);
                }
            }
        }
        last.subtract(&followed);
        if let Some(eof) = grammar.declarations().terminal("EOF") {
            last.insert(eof);
        }
        last
    }

    /// The tokens that a sentence can end with.
    pub fn last_tokens(&self, grammar: &Grammar) -> TokenSet {
        let mut last = TokenSet::empty(grammar.terminals().len());
        for production in grammar.productions.iter() {
            let solid = production.rhs.iter().rfind(|&&symbol| !self.nullable(symbol));
            if let Some(&Symbol::Terminal(token)) = solid
                && self.follow[production.lhs].contains(grammar.end())
            {
                last.insert(token);
            }
        }
        last
    }

    /// The symbols up to and with the first that is not nullable.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols
            .iter()
            .position(|&symbol| !self.nullable(symbol))
            .map_or(symbols, |at| &symbols[..=at])
    }

    /// Adds the tokens that can start `symbol` to `set`.
    pub fn add_first(&self, symbol: Symbol, set: &mut TokenSet) {
        match symbol {
            Symbol::Terminal(terminal) => set.insert(terminal),
            Symbol::Nonterminal(nonterminal) => _ = set.add(&self.first[nonterminal]),
        }
    }

    /// Calls `visit` with each index of `symbols`, from the last, with the tokens that can start
    /// what comes after that index, and with whether it is nullable.
    pub fn each_suffix(
        &self,
        grammar: &Grammar,
        symbols: &[Symbol],
        mut visit: impl FnMut(usize, &TokenSet, bool),
    ) {
        let (mut after, mut nullable) = (TokenSet::empty(grammar.terminals().len()), true);
        for (at, &symbol) in symbols.iter().enumerate().rev() {
            visit(at, &after, nullable);
            if !self.nullable(symbol) {
                after.clear();
                nullable = false;
            }
            self.add_first(symbol, &mut after);
        }
    }
}

/// The least sets above `sets` in which each includes those that it has edges to.
fn close(
    mut sets: IndexVec<Nonterminal, TokenSet>,
    includes: &IndexVec<Nonterminal, Vec<Nonterminal>>,
) -> IndexVec<Nonterminal, TokenSet> {
    for component in graph::components(includes) {
        let mut union = sets[component[0]].clone();
        for &member in &component {
            union.add(&sets[member]);
            for &other in includes[member].iter() {
                _ = union.add(&sets[other]);
            }
        }
        for member in component {
            sets[member] = union.clone();
        }
    }
    sets
}

/// The shortest sentences without the terminal `banned`.
pub fn shortest(
    grammar: &Grammar,
    banned: Option<Terminal>,
) -> IndexVec<Nonterminal, Option<Shortest>> {
    let length = |symbol: Symbol| symbol.terminal().filter(|&it| Some(it) != banned).map(|_| 1);
    let ways = cheapest(grammar, &length).into_iter();
    ways.map(|way| Some(Shortest { len: way?.0, production: way?.1? })).collect()
}

/// The least cost of each rule, given the `price` of each symbol that can be had as it is, and the
/// production that gives it, if not the rule's own price. This is Knuth's generalisation of
/// Dijkstra's algorithm; following the productions that it gives always ends.
pub fn cheapest(
    grammar: &Grammar,
    price: &dyn Fn(Symbol) -> Option<usize>,
) -> IndexVec<Nonterminal, Option<(usize, Option<ProductionId>)>> {
    let mut uses = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
    let mut queue = BinaryHeap::new();
    // For each production, its cost so far and how many of its symbols have none yet.
    let mut progress: IndexVec<ProductionId, (usize, usize)> =
        IndexVec::filled((0, 0), grammar.productions.len());
    for (id, production) in grammar.productions.enumerate() {
        let (len, unknown) = &mut progress[id];
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Terminal(_) => match price(symbol) {
                    Some(price) => *len += price,
                    None => *unknown += 1,
                },
                Symbol::Nonterminal(nonterminal) => {
                    *unknown += 1;
                    uses[nonterminal].push(id);
                }
            }
        }
        queue.extend((*unknown == 0).then_some(Reverse((*len, Some(id), production.lhs))));
    }
    for rule in grammar.nonterminals.ids() {
        queue.extend(price(Symbol::Nonterminal(rule)).map(|price| Reverse((price, None, rule))));
    }
    let mut cheapest = IndexVec::filled(None, grammar.nonterminals.len());
    while let Some(Reverse((cost, production, rule))) = queue.pop() {
        if cheapest[rule].is_none() {
            cheapest[rule] = Some((cost, production));
            for &user in &uses[rule] {
                let (sum, unknown) = &mut progress[user];
                (*sum, *unknown) = (sum.saturating_add(cost), *unknown - 1);
                let way = Reverse((*sum, Some(user), grammar.productions[user].lhs));
                queue.extend((*unknown == 0).then_some(way));
            }
        }
    }
    cheapest
}
