//! Which tokens are brackets, so that a syntax error can show one that is still open.

use super::phrase;
use rmenhir_common::collections::{IndexSet, IndexVec, IteratorExt};
use rmenhir_grammars::grammar::{Grammar, Nonterminal, ProductionId, Symbol, Terminal};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Bracket {
    pub open: Terminal,
    pub close: Terminal,
}

/// Whether the token ends the input or a line.
fn is_ending(grammar: &Grammar, token: Terminal) -> bool {
    phrase(grammar, token).starts_with("end of ")
}

/// The pairs of `%brackets`, and the tokens that look like a pair and of which the first never comes
/// without the second.
pub(crate) fn brackets(grammar: &Grammar) -> Vec<Bracket> {
    let spelling = |token: Terminal| {
        let info = &grammar.terminals()[token];
        info.alias_text()
            .filter(|alias| !alias.is_empty())
            .unwrap_or_else(|| info.name.clone())
            .to_uppercase()
    };
    let spellings: IndexVec<Terminal, String> = grammar.terminals().ids().map(spelling).collect();
    let looks_paired = |open: &str, close: &str| {
        let by_word = [
            ("L", "R"),
            ("LEFT", "RIGHT"),
            ("OPEN", "CLOSE"),
            ("BEGIN", "END"),
            ("REPEAT", "UNTIL"),
        ];
        [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')].iter().any(|&(left, right)| {
            open.contains(left) && close.contains(right) && !close.contains(left)
        }) || by_word.iter().any(|&(left, right)| {
            open.strip_prefix(left).is_some_and(|rest| close.strip_prefix(right) == Some(rest))
                || open
                    .strip_suffix(left)
                    .is_some_and(|rest| close.strip_suffix(right) == Some(rest))
        })
    };
    let has_alias = |token: Terminal| {
        grammar.terminals()[token].alias_text().is_some_and(|text| !text.is_empty())
    };
    let is_spelled = |token: Terminal| {
        has_alias(token) || ["END", "DONE", "FI", "OD"].contains(&spellings[token].as_str())
    };
    let is_word = |token: Terminal| {
        grammar.terminals()[token].ty.is_none() && spellings[token].chars().all(char::is_alphabetic)
    };
    // Where keywords have aliases, a token without one is a name or a literal, even with no payload.
    let spells_keywords = grammar.tokens().any(|token| is_word(token) && has_alias(token));
    let is_keyword = |token: Terminal| is_word(token) && (is_spelled(token) || !spells_keywords);
    // A keyword such as `done` or `fi` closes whichever keyword opens its production. It is known
    // by its place: after a rule, and before nothing but the end of the input.
    let mut is_closer: IndexVec<Terminal, bool> = (grammar.terminals().ids())
        .map(|token| token < grammar.error() && is_keyword(token) && is_spelled(token))
        .collect();
    for production in grammar.productions.iter() {
        for (at, symbol) in production.rhs.iter().enumerate() {
            let Symbol::Terminal(token) = *symbol else { continue };
            let is_last = match production.rhs[at + 1..] {
                [Symbol::Terminal(next)] => is_ending(grammar, next),
                ref rest => rest.is_empty(),
            };
            let follows_rule = at > 0 && production.rhs[at - 1].nonterminal().is_some();
            is_closer[token] &= spellings[token] == "END" || (is_last && follows_rule);
        }
    }
    // The closer that every production of a rule ends with, as in `body: parameters block "end"`.
    let closer_of = |rule: Nonterminal| {
        let productions = grammar.nonterminals[rule].productions.iter();
        let lasts = productions.map(|&id| grammar.productions[id].rhs.last()?.terminal());
        let is_own_opener = |&id: &ProductionId| {
            grammar.productions[id]
                .rhs
                .first()
                .and_then(|first| first.terminal())
                .is_some_and(is_keyword)
        };
        let [Some(last)] = lasts.distinct()[..] else { return None };
        (is_closer[last] && !grammar.nonterminals[rule].productions.iter().any(is_own_opener))
            .then_some(last)
    };
    let closers: IndexVec<Nonterminal, _> = grammar.nonterminals.ids().map(closer_of).collect();
    /// How many tokens further on in its production a closing bracket is looked for.
    const REACH: usize = 16;
    let (mut pairs, mut unpaired) = (Vec::new(), IndexSet::default());
    for production in grammar
        .productions
        .iter()
        .filter(|production| !production.rhs.contains(&Symbol::Terminal(grammar.error())))
    {
        let tokens: Vec<Terminal> =
            production.rhs.iter().filter_map(|symbol| symbol.terminal()).collect();
        let last_keyword = tokens.iter().rposition(|&token| is_keyword(token));
        let inner = production.rhs.last().and_then(|last| closers[last.nonterminal()?]);
        for (at, &open) in tokens.iter().enumerate() {
            let opens_production =
                at == 0 && production.rhs[0] == Symbol::Terminal(open) && is_keyword(open);
            let close = tokens[at + 1..].iter().take(REACH).copied().find(|&close| {
                looks_paired(&spellings[open], &spellings[close])
                    || (opens_production && is_closer[close])
            });
            match close.or(inner.filter(|_| last_keyword == Some(at))) {
                Some(close) => pairs.push(Bracket { open, close }),
                None => _ = unpaired.insert(open),
            }
        }
    }
    let named =
        grammar.declarations().brackets.iter().map(|&(open, close)| Bracket { open, close });
    unpaired.extend(named.clone().map(|bracket| bracket.open));
    pairs.into_iter().filter(|bracket| !unpaired.contains(&bracket.open)).chain(named).distinct()
}
