//! Which tokens a syntax error calls "an operator".

use super::{MAX_RUNGS, MIN_GROUP};
use rmenhir_common::collections::{IndexMap, IndexSet, IteratorExt};
use rmenhir_grammars::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use rmenhir_grammars::join::Provenance;

/// Two groups for each ladder of rules, such as those of expressions and of types: its infix
/// operators; and those with the postfix ones, which some operands cannot take.
pub(super) fn operators(grammar: &Grammar) -> Vec<Vec<Terminal>> {
    let bodies = |rule: Nonterminal| {
        grammar.nonterminals[rule].productions.iter().map(|&id| &grammar.productions[id].rhs[..])
    };
    let ladder = |top: Nonterminal| {
        let (mut rungs, mut next) = (vec![top], 0);
        while let Some(&rung) = rungs.get(next) {
            for body in bodies(rung) {
                if let [Symbol::Nonterminal(lower)] = *body
                    && rungs.len() < MAX_RUNGS
                    && !rungs.contains(&lower)
                {
                    rungs.push(lower);
                }
            }
            next += 1;
        }
        rungs
    };
    let is_operator = |&token: &Terminal| {
        let info = &grammar.terminals()[token];
        let is_separator = ["COMMA", "SEMI", "COLON", "DOT", "NEWLINE", "EOL"]
            .iter()
            .any(|word| info.name.to_uppercase().contains(word));
        token < grammar.error()
            && !is_separator
            && !matches!(info.alias_text().as_deref(), Some("," | ";" | ":" | "." | ":="))
    };
    // A token, or a rule that is nothing but a choice of tokens.
    let signs = |symbol: Symbol| {
        let lone = |body: &[Symbol]| if let [only] = body { only.terminal() } else { None };
        let tokens: Option<Vec<Terminal>> = match symbol {
            Symbol::Terminal(token) => Some(vec![token]),
            Symbol::Nonterminal(rule) => bodies(rule).map(lone).collect(),
        };
        tokens.into_iter().flatten().filter(is_operator)
    };
    let infix_of = |own: Nonterminal| {
        // The library's lists have separators, whatever they look like.
        let rule = &grammar.expanded.joined.rules[grammar.instance(own).rule];
        let mut tokens = Vec::new();
        for body in bodies(own).filter(|_| rule.provenance != Provenance::Standard) {
            // The `in` of `expr: definition "in" expr` has no operand on its left.
            if let [Symbol::Nonterminal(left), middle, Symbol::Nonterminal(right)] = *body
                && (left == own || left == right || (right == own && ladder(own).contains(&left)))
            {
                tokens.extend(signs(middle));
            }
        }
        tokens
    };
    let postfix_of = |own: Nonterminal| {
        let second = move |body: &[Symbol]| match *body {
            [first, second, ..] if first == Symbol::Nonterminal(own) => Some(second),
            _ => None,
        };
        bodies(own).filter_map(second).flat_map(signs)
    };
    let infix: IndexMap<Nonterminal, Vec<Terminal>> = (grammar.proper_nonterminals())
        .map(|own| (own, infix_of(own)))
        .filter(|(_, tokens)| !tokens.is_empty())
        .collect();
    let lower: IndexSet<Nonterminal> =
        infix.keys().flat_map(|&own| ladder(own).into_iter().skip(1)).collect();
    let mut groups = Vec::new();
    for &top in infix.keys().filter(|own| !lower.contains(*own)) {
        let rungs = ladder(top);
        let mut tokens =
            rungs.iter().filter_map(|rung| infix.get(rung)).flatten().copied().distinct();
        if tokens.len() > MIN_GROUP {
            groups.push(tokens.clone());
            tokens.extend(rungs.into_iter().flat_map(postfix_of));
            groups.push(tokens.into_iter().distinct());
        }
    }
    groups.into_iter().distinct()
}
