//! The figures that `-lg` and `-la` print.

use rmenhir_common::diagnostic::count;
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::analysis::Analysis;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{Grammar, Nonterminal, Symbol};

pub(crate) fn grammar(grammar: &Grammar, analysis: &Analysis, level: u8) -> Vec<String> {
    let starts = grammar.entries().count();
    let mut lines = Vec::new();
    if level >= 1 {
        lines.push(format!(
            "Grammar has {}, {} of which {}, and {}.",
            count(grammar.tokens().count(), "token"),
            count(grammar.nonterminals.len() - starts, "nonterminal"),
            count(starts, "start symbol"),
            count(grammar.productions.len() - starts, "production"),
        ));
    }
    if level >= 2 {
        let names = |tokens: &TokenSet| grammar.names(tokens.iter().map(Symbol::Terminal));
        let mut table = |title: &str, value: &dyn Fn(Nonterminal) -> String| {
            let row = |id: Nonterminal| {
                format!("{title}({}) = {}", grammar.nonterminals[id].name, value(id))
                    .trim_end()
                    .to_owned()
            };
            lines.extend(grammar.proper_nonterminals().map(row));
        };
        table("nullable", &|id| analysis.nullable(Symbol::Nonterminal(id)).to_string());
        table("first", &|id| names(&analysis.first[id]));
        table("follow", &|id| names(&analysis.follow[id]));
    }
    lines
}

pub(crate) fn automaton(parser: &Parser, level: u8) -> Vec<String> {
    let automaton = &parser.automaton;
    let states = automaton.states.iter();
    let mut lines = Vec::new();
    if level >= 1 {
        lines.extend([
            format!("Built an LR(0) automaton with {} states.", automaton.kernels.len()),
            format!("Built an LR(1) automaton with {} states.", automaton.states.len()),
            format!("Precedence settled {}.", count(automaton.precedence_use.settled, "conflict")),
            format!("Conflicts remain in {}.", count(automaton.conflicts().count(), "state")),
        ]);
    }
    if level >= 2 {
        lines.extend([
            format!(
                "The construction is {}.",
                format!("{:?}", automaton.construction).to_lowercase()
            ),
            format!(
                "It has {}.",
                count(states.clone().map(|state| state.transitions.len()).sum(), "transition")
            ),
            format!(
                "It has a default reduction in {}.",
                count(states.filter(|state| state.default_reduction.is_some()).count(), "state")
            ),
        ]);
    }
    lines
}
