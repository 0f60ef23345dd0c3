//! The automaton as JSON for the page's script. Symbols are numbered with the terminals first.

use rmenhir_common::collections::{Idx, IndexVec};
use rmenhir_conflicts::context::Contexts;
use rmenhir_conflicts::explain::Explanations;
use rmenhir_conflicts::message::spelling;
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::Symbol;
use rmenhir_grammars::join::Provenance;
use rmenhir_grammars::lr::sets::SetId;
use serde_json::{Value, json};
use std::collections::BTreeMap;

pub(super) fn data(parser: &Parser, explanations: Option<&Explanations>) -> String {
    let Parser { grammar, automaton, .. } = parser;
    let number = |symbol: Symbol| match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => grammar.terminals().len() + nonterminal.index(),
    };
    // Each is its name, its spelling, and the name of its rule's card.
    let symbols = grammar.terminals().ids().map(Symbol::Terminal);
    let symbols =
        symbols.chain(grammar.nonterminals.ids().map(Symbol::Nonterminal)).map(|symbol| {
            let rule = symbol
                .nonterminal()
                .map(|id| &grammar.expanded.joined.rules[grammar.instance(id).rule]);
            let card =
                rule.filter(|rule| rule.provenance == Provenance::Named).map(|rule| &rule.name);
            json!([grammar.name(symbol), spelling(grammar, symbol), card])
        });
    let productions = grammar.productions.iter().map(|production| {
        let symbols =
            [Symbol::Nonterminal(production.lhs)].into_iter().chain(production.rhs.iter().copied());
        symbols.map(number).collect::<Value>()
    });

    let mut cards = IndexVec::filled(Vec::new(), automaton.states.len());
    for (explanation, card) in explanations.iter().flat_map(|all| &all.list).zip(1_usize..) {
        for state in explanation.finding.cause.states() {
            cards[state].push(card);
        }
    }
    let (mut sets, mut set_numbers) = (Vec::new(), BTreeMap::new());
    let mut set = |id: SetId| {
        *set_numbers.entry(id).or_insert_with(|| {
            sets.push(automaton.sets[id].iter().map(Idx::index).collect::<Value>());
            sets.len() - 1
        })
    };
    let (contexts, mut states) = (Contexts::new(parser), Vec::new());
    for (id, state) in automaton.states.enumerate() {
        let items = automaton.kernel(id).iter().zip(&state.lookaheads);
        let items =
            items.map(|(item, &tokens)| json!([item.production.index(), item.dot, set(tokens)]));
        let items: Value = items.collect();
        let reductions =
            state.reductions.iter().map(|one| json!([one.production.index(), set(one.tokens)]));
        let reductions: Value = reductions.collect();
        // In the order in which `page.js` names them. A target tells the symbol of its edge.
        states.push(json!([
            automaton.incoming(grammar, id).map(number),
            contexts.previous(id).map(Idx::index),
            items,
            state.transitions.iter().map(|(_, target)| target.index()).collect::<Value>(),
            reductions,
            set(state.conflicts),
            cards[id],
        ]));
    }
    json!({
        "terminals": grammar.terminals().len(),
        "entries": grammar.entries().count(),
        "symbols": symbols.collect::<Value>(),
        "productions": productions.collect::<Value>(),
        "sets": sets,
        "states": states,
    })
    .to_string()
}
