//! Which rules leave their symbols to the node that uses them.

use crate::words;
use rmenhir_common::collections::{Idx, IndexVec};
use rmenhir_grammars::grammar::analysis::Analysis;
use rmenhir_grammars::grammar::{Grammar, Nonterminal, Symbol};
use rmenhir_grammars::join::Provenance;

/// How messages speak of the tokens that separate items, where others would be operators.
const SEPARATORS: [&str; 9] =
    ["`,`", "`;`", "end of line", "COMMA", "SEMI", "SEMICOLON", "NEWLINE", "EOL", "NL"];

pub(super) fn flattened(grammar: &Grammar, analysis: &Analysis) -> IndexVec<Nonterminal, bool> {
    let definition = |rule| &grammar.expanded.joined.rules[grammar.instance(rule).rule];
    let is_fixed =
        |rule| definition(rule).provenance != Provenance::Named || definition(rule).inline;
    let final_tokens = analysis.final_tokens(grammar);
    let is_end = |symbol: Symbol| symbol.terminal().is_some_and(|it| final_tokens.contains(it));
    let wants = |rule: Nonterminal| {
        let productions = &grammar.nonterminals[rule].productions;
        let is_named = productions.iter().any(|&id| super::shape::node_name(grammar, id).is_some());
        let is_asked = grammar.attribute(Symbol::Nonterminal(rule), "flatten").is_some();
        !grammar.is_entry(productions[0])
            && (is_fixed(rule) || (!is_named && (is_asked || is_list(grammar, rule, &is_end))))
    };
    let mut flat: IndexVec<_, _> = grammar.nonterminals.ids().map(wants).collect();
    // A list that can hold itself through other lists is a nest, and so needs its nodes.
    for rule in grammar.proper_nonterminals().filter(|&rule| !is_fixed(rule)) {
        flat[rule] = flat[rule] && !holds_itself(grammar, &flat, rule);
    }
    flat
}

/// Whether the rule recurses at one end, and either can be empty or repeats what it starts from.
fn is_list(grammar: &Grammar, rule: Nonterminal, is_end: &dyn Fn(Symbol) -> bool) -> bool {
    let own = Symbol::Nonterminal(rule);
    let bodies = grammar.nonterminals[rule].productions.iter();
    let (steps, bases): (Vec<&[Symbol]>, Vec<_>) =
        bodies.map(|&id| &grammar.productions[id].rhs[..]).partition(|body| body.contains(&own));
    let is_separator = |symbol: Symbol| match symbol {
        Symbol::Terminal(token) => {
            SEPARATORS.contains(&&*words::phrase(grammar, token))
                || SEPARATORS.contains(&grammar.name(symbol))
        }
        Symbol::Nonterminal(_) => false,
    };
    let items = |body: &[Symbol]| -> Vec<Symbol> {
        body.iter().copied().filter(|&it| it != own && !is_separator(it) && !is_end(it)).collect()
    };
    let bases: Vec<_> = bases.into_iter().map(items).collect();
    let repeats = |step: &&[Symbol]| {
        let items = items(step);
        step.iter().filter(|&&symbol| symbol == own).count() == 1
            && (step.first() == Some(&own) || step.last() == Some(&own))
            && (items.is_empty() || bases.iter().any(|base| base.is_empty() || *base == items))
    };
    !steps.is_empty() && steps.iter().all(repeats)
}

fn holds_itself(grammar: &Grammar, flat: &IndexVec<Nonterminal, bool>, list: Nonterminal) -> bool {
    let (mut pending, mut seen) = (vec![list], vec![false; flat.len()]);
    while let Some(rule) = pending.pop() {
        let productions = grammar.nonterminals[rule].productions.iter();
        let symbols = productions.flat_map(|&id| &grammar.productions[id].rhs);
        for inner in symbols.filter_map(|it| it.nonterminal()).filter(|&it| it != rule && flat[it])
        {
            if inner == list {
                return true;
            } else if !std::mem::replace(&mut seen[inner.index()], true) {
                pending.push(inner);
            }
        }
    }
    false
}
