//! Parts of the grammar that the automaton makes no use of.

use super::Automaton;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::index::IndexVec;
use crate::mly::grammar::Grammar;
use crate::mly::grammar::Symbol;
use crate::mly::grammar::analysis::Analysis;
use std::collections::{BTreeMap, BTreeSet};

pub(crate) fn unused_precedence(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) {
    let usage = &automaton.precedence_use;
    // The names of one line get one message.
    let mut lines: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for (id, info) in grammar.declarations().precedence.enumerate() {
        if let Some(level) = info.level.filter(|_| !usage.levels.contains(&id)) {
            lines.entry(level.rank).or_default().push((level.loc, format!("`{}`", info.name)));
        }
    }
    for mut unused in lines.into_values() {
        unused.sort();
        let names: Vec<&str> = unused.iter().map(|(_, name)| name.as_str()).collect();
        let warning = Diagnostic::warning(format!(
            "the precedence of {} settles no conflict",
            names.join(", ")
        ));
        diagnostics.push(unused.iter().fold(warning, |warning, &(loc, _)| warning.at(loc, "")));
    }
    let annotations: BTreeSet<_> =
        grammar.productions.iter().filter_map(|production| Some(production.prec?.1)).collect();
    for &loc in annotations.difference(&usage.annotations) {
        diagnostics.push(Diagnostic::warning("this `%prec` settles no conflict").at(loc, ""));
    }
}

pub(crate) fn never_reduced(
    grammar: &Grammar,
    analysis: &Analysis,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) {
    let mut reduced = IndexVec::filled(false, grammar.productions.len());
    automaton
        .states
        .iter()
        .flat_map(|state| &state.resolved)
        .for_each(|reduction| reduced[reduction.production] = true);
    // A rule that matches nothing has had its own warning.
    let is_empty = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(rule) if analysis.shortest[*rule].is_none());
    let mut places = BTreeSet::new();
    for (id, production) in grammar.productions.enumerate() {
        let loc = grammar.production_loc(id);
        if reduced[id] || production.rhs.iter().any(is_empty) || !places.insert(loc) {
            continue;
        }
        diagnostics.push(if grammar.is_entry(id) {
            Diagnostic::warning(format!(
                "the start symbol `{}` is never accepted",
                grammar.instance(production.lhs).name
            ))
            .at(loc, "")
            .note("the parser cannot tell where it ends, so it always reads on")
        } else {
            Diagnostic::warning(format!(
                "the production `{}` is never reduced",
                grammar.show(id, None)
            ))
            .at(loc, "")
            .note("every conflict on the way to it is settled against it")
        });
    }
}
