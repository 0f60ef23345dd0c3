//! Compares and merges two `.messages` files.

use super::file::{Entry, Example, Messages};
use crate::Parser;
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics};
use rmenhir_common::source::{Loc, Sources};
use std::collections::BTreeMap;

/// Reports each state of `left` that `right` lacks, and warns where their texts differ.
pub fn compare(
    parser: &Parser,
    sources: &Sources,
    [left, right]: [&Messages; 2],
    diagnostics: &mut Diagnostics,
) {
    let (known, name) = (right.covering(&parser.automaton), &sources.file(right.file).name);
    for (example, entry) in left.examples() {
        let Some(state) = example.state() else { continue };
        match known.get(&state) {
            None => diagnostics.push(
                Diagnostic::error(format!("`{name}` has no sentence for state {state}"))
                    .at(example.line, "this one fails there")
                    .help(format!("add an entry for `{}`", example.sentence.show(&parser.grammar))),
            ),
            Some((_, other)) if entry.text.is_some() && entry.text != other.text => diagnostics
                .push(
                    Diagnostic::warning(format!("the messages for state {state} differ"))
                        .at(entry.message, "")
                        .also(other.message, ""),
                ),
            Some(_) => {}
        }
    }
}

/// The text of `right`, with the written entries of `left` added.
///
/// A sentence for a new state goes to the end. One for a state that has only a placeholder takes
/// its place. One whose text differs goes just after its rival, under a comment that says so.
pub fn merge(
    sources: &Sources,
    [left, right]: [&Messages; 2],
    diagnostics: &mut Diagnostics,
) -> String {
    let (known, name) = (right.by_state(), sources.file(left.file).name.escape_debug());
    let copy = |examples: &[&Example], entry: &Entry| {
        let sentences: Vec<_> = examples.iter().map(|it| sources.text(it.extent)).collect();
        format!("{}\n\n{}", sentences.join("\n"), sources.text(entry.body))
    };
    // What replaces each place in `right`; an empty place gets an insertion.
    let mut edits: BTreeMap<Loc, String> = BTreeMap::new();
    let mut appended = String::new();
    for entry in left.entries.iter().filter(|entry| entry.text.is_some()) {
        let mut new = Vec::new();
        for example in &entry.examples {
            let found = example.state().and_then(|state| known.get_key_value(&state));
            let Some((state, &(rival, other))) = found else {
                new.push(example);
                continue;
            };
            let after = Loc::new(right.file, other.message.end()..other.message.end());
            if other.text.is_none() && !is_last_left(other, rival, &edits) {
                edits.insert(with_line_end(sources, rival.extent), String::new());
                *edits.entry(after).or_default() += &format!("\n\n{}", copy(&[example], entry));
            } else if other.text.is_none() {
                edits.insert(other.message, sources.text(entry.body).into());
            } else if other.text != entry.text {
                diagnostics.push(
                    Diagnostic::warning(format!("the messages for state {state} differ"))
                        .at(entry.message, "")
                        .also(other.message, "")
                        .help("both are in the result, marked `#@ CONFLICT`; remove one"),
                );
                *edits.entry(after).or_default() += &format!(
                    "\n\n#@ CONFLICT: this entry from \"{name}\" is for the same state as \
                     the one above. Remove one.\n{}",
                    copy(&[example], entry)
                );
            }
        }
        if !new.is_empty() {
            let comments = sources.text(entry.preamble).trim_start();
            appended += &format!("\n{comments}{}\n", copy(&new, entry));
        }
    }
    let (text, mut out, mut from) = (&sources.file(right.file).text, String::new(), 0);
    for (loc, replacement) in &edits {
        out.extend([&text[from..loc.start()], replacement]);
        from = loc.end();
    }
    out += &text[from..];
    if !appended.is_empty() {
        out = format!("{}\n{appended}", out.trim_end()).trim_start_matches('\n').into();
    }
    out
}

/// Whether every other sentence of `entry` has been moved out of it.
fn is_last_left(entry: &Entry, example: &Example, edits: &BTreeMap<Loc, String>) -> bool {
    let is_moved = |other: &Example| {
        edits.range(other.line..).next().is_some_and(|(loc, _)| loc.start() == other.line.start())
    };
    entry.examples.iter().all(|other| other.line == example.line || is_moved(other))
}

fn with_line_end(sources: &Sources, loc: Loc) -> Loc {
    let rest = &sources.file(loc.file).text[loc.end()..];
    Loc::new(loc.file, loc.start()..loc.end() + rest.find('\n').map_or(0, |at| at + 1))
}
