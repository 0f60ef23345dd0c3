//! The automaton and the dependencies of the rules, for Graphviz.

use super::dump::{items, token_names};
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::{Grammar, Symbol};
use rmenhir_grammars::join::{Head, Provenance, RuleId, Term};
use std::collections::BTreeSet;

/// Text for a quoted label, in which Graphviz also reads escapes and entities.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace(char::is_control, " ")
}

/// A box for each state, with its kernel and its reductions. States with a conflict are red.
pub(crate) fn automaton(parser: &Parser) -> String {
    let Parser { grammar, automaton, .. } = parser;
    let mut text = String::from("digraph automaton {\n  rankdir=LR;\n");
    text += "  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n";
    for (id, state) in automaton.states.enumerate() {
        let reductions = state.reductions.iter().map(|reduction| {
            let action = match grammar.is_entry(reduction.production) {
                true => "accept".into(),
                false => format!("reduce {}", grammar.show(reduction.production, None)),
            };
            format!("on {}: {action}", token_names(parser, &automaton.sets[reduction.tokens]))
        });
        let conflicts = Some(&automaton.sets[state.conflicts]).filter(|tokens| !tokens.is_empty());
        let style = conflicts.map_or("", |_| ", color=red, penwidth=2");
        let label: String = [format!("State {id}")]
            .into_iter()
            .chain(items(parser, id))
            .chain(reductions)
            .chain(conflicts.map(|tokens| format!("conflict on {}", token_names(parser, tokens))))
            .map(|line| escape(&line) + "\\l")
            .collect();
        text += &format!("  {id} [label=\"{label}\"{style}];\n");
        for &(symbol, target) in &state.transitions {
            let style =
                if matches!(symbol, Symbol::Nonterminal(_)) { ", style=dashed" } else { "" };
            text += &format!(
                "  {id} -> {target} [label=\"{}\"{style}];\n",
                escape(grammar.name(symbol))
            );
        }
    }
    text + "}\n"
}

/// An edge from each rule, as it is written, to the rules that it names. The standard library and
/// anonymous rules are seen through.
pub(crate) fn dependencies(grammar: &Grammar) -> String {
    let joined = &grammar.expanded.joined;
    let terms = |rule: RuleId| {
        let branches = joined.rules[rule].branches.iter().map(|&id| &joined.branches[id]);
        branches.flat_map(|branch| &branch.producers).map(|producer| &producer.term)
    };
    let mut text =
        String::from("digraph rules {\n  node [shape=box, style=rounded, fontname=monospace];\n");
    for (id, rule) in
        joined.rules.enumerate().filter(|(_, rule)| rule.provenance == Provenance::Named)
    {
        let (mut used, mut pending) = (BTreeSet::new(), terms(id).collect::<Vec<&Term>>());
        while let Some(term) = pending.pop() {
            pending.extend(&term.arguments);
            let Head::Rule(other) = term.head else { continue };
            match joined.rules[other].provenance {
                Provenance::Named => {
                    used.insert(other);
                }
                Provenance::Anonymous => pending.extend(terms(other)),
                Provenance::Standard => {}
            }
        }
        let style = match joined.starts.iter().any(|&(start, _)| start == id) {
            true => " [peripheries=2]",
            false if rule.inline => " [style=\"rounded,dashed\"]",
            false => "",
        };
        let name = escape(&rule.name);
        text += &format!("  \"{name}\"{style};\n");
        for other in used {
            text += &format!("  \"{name}\" -> \"{}\";\n", escape(&joined.rules[other].name));
        }
    }
    text + "}\n"
}
