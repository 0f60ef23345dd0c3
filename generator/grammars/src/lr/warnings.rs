//! Parts of the grammar that the automaton makes no use of.

use super::Automaton;
use crate::grammar::Grammar;
use crate::grammar::Symbol;
use crate::grammar::analysis::Analysis;
use rmenhir_common::collections::{IndexMap, IndexSet, IteratorExt};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics};

pub(crate) fn unused_precedence(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) {
    let usage = &automaton.precedence_use;
    // The names of one line get one message.
    let mut lines: IndexMap<usize, Vec<_>> = IndexMap::default();
    for (id, info) in grammar.declarations().precedence.enumerate() {
        if let Some(level) = info.level.filter(|_| !usage.levels.contains(&id)) {
            lines.entry(level.rank).or_default().push((level.loc, format!("`{}`", info.name)));
        }
    }
    let mut lines: Vec<_> = lines.into_iter().collect();
    lines.sort_by_key(|line| line.0);
    for (_, mut unused) in lines {
        unused.sort();
        const MAX_SHOWN: usize = 20;
        let others = format!("and {} more", unused.len().saturating_sub(MAX_SHOWN));
        let others = (unused.len() > MAX_SHOWN).then_some(others.as_str());
        unused.truncate(MAX_SHOWN);
        let names: Vec<&str> = unused.iter().map(|(_, name)| name.as_str()).chain(others).collect();
        let warning = Diagnostic::warning(format!(
            "the precedence of {} settles no conflict",
            names.join(", ")
        ));
        diagnostics.push(unused.iter().fold(warning, |warning, &(loc, _)| warning.at(loc, "")));
    }
    let annotations = grammar.productions.iter().filter_map(|production| Some(production.prec?.1));
    for loc in annotations.filter(|loc| !usage.annotations.contains(loc)).distinct() {
        diagnostics.push(Diagnostic::warning("this `%prec` settles no conflict").at(loc, ""));
    }
}

pub(crate) fn never_reduced(
    grammar: &Grammar,
    analysis: &Analysis,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) {
    let mut is_excused = automaton.reduced(grammar);
    // The user cannot edit a standard rule, and has been told of the conflict that it loses.
    for (state, tokens) in automaton.conflicts().filter(|_| grammar.declarations().expect.is_none())
    {
        for reduction in &automaton.states[state].reductions {
            let branch = grammar.branch(reduction.production);
            is_excused[reduction.production] |= branch
                .is_some_and(|branch| grammar.expanded.joined.branches[branch].standard)
                && !automaton.sets[reduction.tokens].intersection(tokens).is_empty();
        }
    }
    // A rule that matches nothing has had its own warning.
    let is_empty = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(rule) if analysis.shortest[*rule].is_none());
    let mut places = IndexSet::default();
    for (id, production) in grammar.productions.enumerate() {
        let loc = grammar.production_loc(id);
        if is_excused[id] || production.rhs.iter().any(is_empty) || !places.insert(loc) {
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

/// Refuses, as Menhir does, a reduce/reduce conflict that the order of the text cannot settle.
pub(crate) fn unordered_reductions(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) {
    let file = |branch| grammar.expanded.joined.branches[branch].loc.file;
    let mut pairs = IndexSet::default();
    for (state, tokens) in automaton.conflicts() {
        let (forks, state) = (automaton.forks(grammar, state), &automaton.states[state]);
        let tokens = tokens.iter().filter(|&it| forks.iter().all(|&(token, _)| token != it));
        for token in tokens.filter(|&it| state.target(Symbol::Terminal(it)).is_none()) {
            let rivals =
                state.reductions.iter().filter(|it| automaton.sets[it.tokens].contains(token));
            let mut rivals: Vec<_> = rivals.map(|rival| rival.production).collect();
            rivals.sort_by_key(|&rival| grammar.branch(rival));
            pairs.extend(rivals.iter().skip(1).map(|&loser| (rivals[0], loser)));
        }
    }
    for (winner, loser) in pairs.into_iter().distinct() {
        let reason = match grammar.branch(winner).zip(grammar.branch(loser)) {
            Some((a, b)) if a == b => "they are copies of one production",
            Some((a, b)) if file(a) != file(b) => "they are written in different files",
            _ => continue,
        };
        let label = |id| format!("`{}`", grammar.show(id, None));
        diagnostics.push(
            Diagnostic::error("nothing settles this reduce/reduce conflict")
                .at(grammar.production_loc(winner), label(winner))
                .at(grammar.production_loc(loser), label(loser))
                .note(format!("Menhir takes the production written first, but {reason}")),
        );
    }
}
