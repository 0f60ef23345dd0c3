//! Random sentences of about a given length.
//!
//! Each symbol gets its shortest length plus a random share of the spare tokens, and hands on what
//! it does not use. Productions that can use the whole share are preferred.

use crate::grammar::analysis::shortest;
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal, graph};
use rmenhir_common::collections::IndexVec;

/// The longest sentence that is generated.
pub const MAX_LENGTH: usize = 10_000_000;

/// SplitMix64: a seed gives the same sentence in every release.
struct Random(u64);

impl Random {
    /// A number from 0 to `most`.
    fn up_to(&mut self, most: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % (most as u64 + 1)) as usize
    }
}

/// `None` if `start` has no sentence without `error` of at most [`MAX_LENGTH`] tokens.
pub fn sentence(
    grammar: &Grammar,
    start: Nonterminal,
    length: usize,
    seed: u64,
) -> Option<Vec<Terminal>> {
    let shortest = shortest(grammar, Some(grammar.error()));
    let least = |symbol| match symbol {
        Symbol::Terminal(terminal) => (terminal != grammar.error()).then_some(1),
        Symbol::Nonterminal(nonterminal) => shortest[nonterminal].map(|shortest| shortest.len),
    };
    let least_of = |id: ProductionId| {
        grammar.productions[id]
            .rhs
            .iter()
            .try_fold(0_usize, |sum, &symbol| Some(sum.saturating_add(least(symbol)?)))
    };
    let longest = longest(grammar, |id| least_of(id).is_some());
    let most = |symbol| {
        if let Symbol::Nonterminal(nonterminal) = symbol { longest[nonterminal] } else { 1 }
    };
    let most_of = |id: ProductionId| {
        grammar.productions[id]
            .rhs
            .iter()
            .fold(0_usize, |sum, &symbol| sum.saturating_add(most(symbol)))
    };

    let start = Symbol::Nonterminal(start);
    let spare =
        length.min(MAX_LENGTH).saturating_sub(least(start).filter(|&len| len <= MAX_LENGTH)?);
    let (mut random, mut tokens, mut pending, mut unused) =
        (Random(seed), Vec::new(), vec![(start, spare)], 0);
    while let Some((symbol, spare)) = pending.pop() {
        unused += spare;
        let nonterminal = match symbol {
            Symbol::Terminal(token) => {
                tokens.push(token);
                continue;
            }
            Symbol::Nonterminal(nonterminal) => nonterminal,
        };
        let budget = least(symbol)? + unused;
        if budget == 0 {
            continue;
        }
        let mut choices = grammar.nonterminals[nonterminal].productions.clone();
        choices.retain(|&id| least_of(id).is_some_and(|len| len <= budget));
        let reach = choices.iter().map(|&id| most_of(id)).max()?.min(budget);
        choices.retain(|&id| most_of(id) >= reach);
        let production = choices[random.up_to(choices.len() - 1)];
        unused = budget - least_of(production)?;
        let rhs = &grammar.productions[production].rhs;
        let mut growing = rhs.iter().filter(|&&symbol| Some(most(symbol)) > least(symbol)).count();
        for &symbol in rhs.iter().rev() {
            let room = most(symbol) - least(symbol)?;
            growing -= usize::from(room > 0);
            let share =
                if growing == 0 { unused } else { random.up_to(2 * unused / (growing + 1)) }
                    .min(room);
            unused -= share;
            pending.push((symbol, share));
        }
    }
    Some(tokens)
}

/// The length of each nonterminal's longest sentence, or `usize::MAX`. The grammar is not cyclic,
/// so recursion means that there is no longest.
fn longest(
    grammar: &Grammar,
    usable: impl Fn(ProductionId) -> bool,
) -> IndexVec<Nonterminal, usize> {
    let bodies = |nonterminal: Nonterminal| {
        grammar.nonterminals[nonterminal]
            .productions
            .iter()
            .filter(|&&id| usable(id))
            .map(|&id| &grammar.productions[id].rhs)
    };
    let uses = |nonterminal| {
        bodies(nonterminal).flatten().filter_map(|symbol| symbol.nonterminal()).collect()
    };
    let mut longest = IndexVec::filled(usize::MAX, grammar.nonterminals.len());
    for component in graph::components(&grammar.nonterminals.ids().map(uses).collect()) {
        if let [nonterminal] = component[..] {
            let add = |sum: usize, symbol: &Symbol| {
                sum.saturating_add(symbol.nonterminal().map_or(1, |other| longest[other]))
            };
            longest[nonterminal] =
                bodies(nonterminal).map(|rhs| rhs.iter().fold(0, add)).max().unwrap_or(0);
        }
    }
    longest
}
