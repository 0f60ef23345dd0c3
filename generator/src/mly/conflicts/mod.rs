//! Reports the conflicts that precedence does not settle.

use super::{Options, Parser};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity, count};

/// Reports each state's conflicts at the productions at odds, unless `%expect` allows for them.
/// Returns the text of the `.conflicts` file.
pub(crate) fn report(parser: &Parser, options: &Options, diagnostics: &mut Diagnostics) -> String {
    let Parser { grammar, automaton, .. } = parser;
    let states = automaton.conflicts().count();
    let severity = if options.deny_conflicts { Severity::Error } else { Severity::Warning };
    let expected = grammar.declarations().expect;
    if let Some((number, loc)) = expected.filter(|&(number, _)| number != states) {
        let message = format!(
            "`%expect {number}` is wrong: there are conflicts in {}",
            count(states, "state")
        );
        diagnostics.push(Diagnostic::new(severity, message).at(loc, ""));
    }
    let mut text = String::new();
    for (id, tokens) in automaton.conflicts() {
        let names = grammar.names(tokens.iter().map(super::grammar::Symbol::Terminal));
        let mut diagnostic = Diagnostic::new(severity, format!("conflict on {names}"));
        for reduction in &automaton.states[id].reductions {
            if !automaton.sets[reduction.tokens].intersection(tokens).is_empty() {
                diagnostic = diagnostic
                    .at(grammar.production_loc(reduction.production), "this can end here");
                text += &format!(
                    "State {id}, on {names}: {}\n",
                    grammar.show(reduction.production, None)
                );
            }
        }
        if expected.is_none_or(|(number, _)| number != states) {
            diagnostics.push(diagnostic);
        }
    }
    text
}
