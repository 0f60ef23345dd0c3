//! Finds the mistakes that show in a rule's automaton, each with a shortest input as an example.

use super::Lexer;
use super::automaton::{Budget, Class, Dfa, State, StateId, TooLarge};
use super::loops::Loops;
use super::pattern::{ClauseId, Rule, SymbolSet, Unit};
use super::report::quote;
use rmenhir_common::collections::{Idx, IndexSet, IndexVec};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics};
use std::collections::VecDeque;

/// Each example takes an automaton of its own, so a rule gets only this many.
pub(super) const MAX_EXAMPLES: usize = 100;

pub(super) fn check(lexer: &Lexer, pedantic: bool, diagnostics: &mut Diagnostics) {
    let (mut budget, loops) = (Budget::new(), Loops::new(lexer));
    for (id, rule) in lexer.rules.enumerate() {
        let (dfa, name) = (&lexer.automata[id], &lexer.spec.rules[id.index()].name);
        let winners = winners(dfa);
        for (number, clause) in rule.clauses.ids().filter(|id| !winners.contains(id)).enumerate() {
            let warning =
                Diagnostic::warning("this clause can never win").at(rule.clauses[clause].loc, "");
            let explain = number < MAX_EXAMPLES && !budget.is_spent();
            diagnostics.push(if explain {
                shadowed(warning, rule, dfa, clause, &mut budget)
            } else {
                warning
            });
        }
        if let Some(loops) = &loops {
            loops.report(id, &mut budget, diagnostics);
        }
        if let Some((example, help)) = failure(dfa).filter(|_| pedantic) {
            let warning =
                Diagnostic::warning(format!("the rule `{}` can fail to match", name.text));
            diagnostics
                .push(warning.at(name.loc, format!("no clause matches {example}")).help(help));
        }
    }
}

/// The clauses that win on some input: a state accepts them, and the match need not get longer.
fn winners(dfa: &Dfa) -> IndexSet<ClauseId> {
    let mut sources = IndexVec::filled(Vec::new(), dfa.states.len());
    for (id, state) in dfa.states.enumerate() {
        for (_, edge) in state.edges.iter() {
            sources[edge.target].push(id);
        }
    }
    let has_gap = |&id: &StateId| dfa.states[id].edges.len() < dfa.alphabet.classes.len();
    let mut can_stop: Vec<_> = dfa.states.ids().filter(has_gap).collect();
    let mut winners = IndexSet::default();
    while let Some(id) = can_stop.pop() {
        match dfa.states[id].clause() {
            Some(clause) => _ = winners.insert(clause),
            None => can_stop.append(&mut sources[id]),
        }
    }
    winners
}

/// Says which clause takes the shortest input that `clause` matches.
fn shadowed(
    warning: Diagnostic,
    rule: &Rule,
    dfa: &Dfa,
    clause: ClauseId,
    budget: &mut Budget,
) -> Diagnostic {
    let unit = dfa.alphabet.unit;
    let Ok(example) = shortest_match(rule, clause, unit, budget) else { return warning };
    let Some(example) = example else {
        return warning.note("its pattern matches nothing");
    };
    let Some(winner) = dfa.run(&example).filter(|winner| winner.clause != clause) else {
        return warning;
    };
    let (place, whole) = (rule.clauses[winner.clause].loc, quote(&example, unit));
    if winner.length < example.len() || (rule.shortest && winner.clause > clause) {
        let prefix = quote(&example[..winner.length], unit);
        let label = format!("on {whole}, this clause has already matched {prefix}");
        warning.also(place, label).note("in a `shortest` rule, the first match to end wins")
    } else if winner.clause < clause {
        let help =
            "of two matches of one length the earlier clause wins: put the special case first";
        warning.also(place, format!("{whole} goes to this clause")).help(help)
    } else {
        warning.also(place, format!("on {whole}, this clause matches more: `eof` counts for one"))
    }
}

/// A shortest input that `clause` matches, with its trailing context.
pub(super) fn shortest_match(
    rule: &Rule,
    clause: ClauseId,
    unit: Unit,
    budget: &mut Budget,
) -> Result<Option<Vec<u8>>, TooLarge> {
    let alone = Dfa::build(rule, unit, &|other| other == clause, budget)?;
    Ok(search(&alone, &|state| state.accept.is_some().then(Vec::new)))
}

/// A shortest input that leads to a state where `goal` gives an ending, and through no match.
fn search(dfa: &Dfa, goal: &dyn Fn(&State) -> Option<Vec<Class>>) -> Option<Vec<u8>> {
    let mut ways = IndexVec::<StateId, Option<(StateId, Class)>>::filled(None, dfa.states.len());
    let mut queue = VecDeque::from([dfa.start()]);
    while let Some(mut id) = queue.pop_front() {
        let state = &dfa.states[id];
        if let Some(mut classes) = goal(state) {
            while let Some((previous, class)) = ways[id] {
                classes.push(class);
                id = previous;
            }
            let symbols =
                classes.iter().rev().filter_map(|&class| sample(&dfa.alphabet.classes[class]));
            return Some(symbols.flat_map(|symbol| dfa.alphabet.unit.encode(symbol)).collect());
        }
        for (class, edge) in state.edges.iter().filter(|_| state.accept.is_none()) {
            if edge.target != dfa.start() && ways[edge.target].is_none() {
                ways[edge.target] = Some((id, *class));
                queue.push_back(edge.target);
            }
        }
    }
    None
}

/// A member of `set` that is easy to read.
pub(super) fn sample(set: &SymbolSet) -> Option<u32> {
    const PLAIN: [(char, char); 6] =
        [('a', 'z'), ('0', '9'), ('!', '~'), (' ', ' '), ('\n', '\n'), ('é', 'é')];
    for (first, last) in PLAIN {
        if let Some(symbol) = (first as u32..last as u32 + 1).find(|&symbol| set.contains(symbol)) {
            return Some(symbol);
        }
    }
    Some(set.ranges().first()?.0)
}

/// An input on which the rule fails, and the remedy.
fn failure(dfa: &Dfa) -> Option<(String, &'static str)> {
    let stuck_on = |state: &State, classes: &mut dyn Iterator<Item = Class>| {
        let mut gaps =
            classes.filter(|&class| state.accept.is_none() && state.edge(class).is_none());
        gaps.next().map(|class| vec![class])
    };
    let on_symbol = search(dfa, &|state| stuck_on(state, &mut dfa.alphabet.classes.ids().skip(1)));
    let at_end = || search(dfa, &|state| stuck_on(state, &mut std::iter::once(Class::EOF)));
    Some(match on_symbol.or_else(at_end)? {
        example if example.is_empty() => {
            ("the end of the input".to_owned(), "add a clause for `eof`")
        }
        example => {
            (quote(&example, dfa.alphabet.unit), "a last clause `_` takes what the others leave")
        }
    })
}
