//! The `.automaton` file, in Menhir's format.

use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::Symbol;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::lr::{Action, StateId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Precedence has been applied, and the other conflicts are shown.
    WithConflicts,
    Resolved,
}

pub(crate) fn token_names(parser: &Parser, tokens: &TokenSet) -> String {
    parser.grammar.names(tokens.iter().map(Symbol::Terminal))
}

/// The kernel of a state, an item with its lookahead to a line.
pub(crate) fn items(parser: &Parser, state: StateId) -> impl Iterator<Item = String> {
    let Parser { grammar, automaton, .. } = parser;
    automaton.kernel(state).iter().zip(&automaton.states[state].lookaheads).map(
        move |(item, &tokens)| {
            format!(
                "{} [ {} ]",
                grammar.show(item.production, Some(item.dot as usize)),
                token_names(parser, &automaton.sets[tokens])
            )
        },
    )
}

pub(crate) fn dump(parser: &Parser, stage: Stage) -> String {
    let Parser { grammar, automaton, .. } = parser;
    let mut text = String::new();
    let mut line = |line: &str| text.extend([line.trim_end(), "\n"]);
    for (id, state) in automaton.states.enumerate() {
        line(&format!(
            "State {id}:\n## Known stack suffix:\n## {}",
            grammar.names(automaton.stack_suffix(grammar, id).iter().copied())
        ));
        line("## LR(1) items:");
        for item in items(parser, id) {
            line(&item);
        }
        line("## Transitions:");
        for &(symbol, target) in &state.transitions {
            line(&format!("-- On {} shift to state {target}", grammar.name(symbol)));
        }
        line("## Reductions:");
        for reduction in if stage == Stage::Resolved { &state.resolved } else { &state.reductions }
        {
            line(&format!("-- On {}", token_names(parser, &automaton.sets[reduction.tokens])));
            line(&if grammar.is_entry(reduction.production) {
                format!(
                    "--   accept {}",
                    grammar.nonterminals[grammar.start(reduction.production)].name
                )
            } else {
                format!("--   reduce production {}", grammar.show(reduction.production, None))
            });
        }
        let forks = automaton.forks(grammar, id);
        for &(token, action) in forks.iter().filter(|_| stage == Stage::Resolved) {
            if let Action::Reduce(production) = action
                && automaton.action(id, token) != Some(action)
            {
                line(&format!("-- On {}", grammar.terminals()[token].name));
                line(&format!("--   reduce production {}", grammar.show(production, None)));
            }
        }
        if stage == Stage::WithConflicts && !automaton.sets[state.conflicts].is_empty() {
            line(&format!(
                "** Conflict on {}",
                token_names(parser, &automaton.sets[state.conflicts])
            ));
        }
        if !forks.is_empty() {
            let tokens = TokenSet::of(grammar.terminals().len(), forks.iter().map(|fork| fork.0));
            line(&format!("** Decided while parsing on {}", token_names(parser, &tokens)));
        }
        if stage == Stage::WithConflicts && state.end_of_stream_conflict {
            line("** End-of-stream conflict");
        }
        line("");
    }
    text
}
