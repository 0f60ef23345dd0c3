//! `--dot`: draws the minimal automata for Graphviz.

use crate::Lexer;
use crate::automaton::{Alphabet, Class, Edge, Value};
use crate::pattern::{RuleId, Unit};
use rmenhir_common::collections::Idx;

/// A label shows this many ranges, and counts the rest.
const MAX_RANGES: usize = 8;

impl Lexer {
    pub fn dot(&self, rules: &[RuleId]) -> String {
        let mut lines = vec!["digraph lexer {".to_owned(), "  rankdir=LR;".to_owned()];
        for &rule in rules {
            let dfa = &self.automata[rule];
            lines.push(format!("  r{rule} [shape=plaintext, label={}];", string(self.name(rule))));
            lines.push(format!("  r{rule} -> r{rule}s{};", dfa.start()));
            for (id, state) in dfa.states.enumerate() {
                let (shape, label) = match state.clause() {
                    Some(clause) => {
                        ("doublecircle", format!("{id}\nclause {}", clause.index() + 1))
                    }
                    None => ("circle", id.to_string()),
                };
                lines.push(format!("  r{rule}s{id} [shape={shape}, label={}];", string(&label)));
                for (edge, classes) in state.grouped_edges() {
                    let label = string(&edge_label(&dfa.alphabet, &classes, edge));
                    lines.push(format!(
                        "  r{rule}s{id} -> r{rule}s{} [label={label}];",
                        edge.target
                    ));
                }
            }
        }
        lines.join("\n") + "\n}\n"
    }
}

fn string(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", text.replace('\n', "\\n"))
}

fn edge_label(alphabet: &Alphabet, classes: &[Class], edge: &Edge) -> String {
    let set = alphabet.symbols(classes);
    let others = alphabet.unit.all().minus(&set);
    let symbol = |symbol: u32| match char::from_u32(symbol) {
        Some(character) if character.is_ascii() || alphabet.unit == Unit::Char => {
            format!("{character:?}")
        }
        _ => format!("'\\x{symbol:02X}'"),
    };
    let list = |ranges: &[(u32, u32)]| {
        let range = |&(first, last): &(u32, u32)| {
            if first == last {
                symbol(first)
            } else {
                format!("{}-{}", symbol(first), symbol(last))
            }
        };
        let mut parts: Vec<_> = ranges.iter().take(MAX_RANGES).map(range).collect();
        parts.extend(
            (ranges.len() > MAX_RANGES).then(|| format!("and {} more", ranges.len() - MAX_RANGES)),
        );
        parts.join(" ")
    };
    let symbols = match (set.ranges(), others.ranges()) {
        ([], _) => None,
        (_, []) => Some("_".to_owned()),
        (listed, others) if others.len() < listed.len() => Some(format!("^ {}", list(others))),
        (listed, _) => Some(list(listed)),
    };
    let eof = classes.contains(&Class::EOF).then(|| "eof".to_owned());
    let moves = edge.moves.iter().map(|(register, value)| match value {
        Value::Here => format!("r{register} := here"),
        Value::In(source) => format!("r{register} := r{source}"),
    });
    symbols.into_iter().chain(eof).chain(moves).collect::<Vec<_>>().join("\n")
}
