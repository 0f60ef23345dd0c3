//! Draws one of rustc's JSON messages again, once its spans have moved.

use super::places::Files;
use rmenhir_common::diagnostic::{Diagnostic, Severity};
use rmenhir_common::source::{Loc, Sources};
use serde_json::Value;

pub(super) fn render(message: &Value, files: &mut Files, colour: bool) -> String {
    let (severity, level) = match text(&message["level"]) {
        "warning" => (Severity::Warning, "warning"),
        _ => (Severity::Error, "error"),
    };
    let mut diagnostic = Diagnostic::new(severity, text(&message["message"]));
    for (span, loc) in located(message, files) {
        let add = if span["is_primary"] == true { Diagnostic::at } else { Diagnostic::also };
        diagnostic = add(diagnostic, loc, text(&span["label"]).to_owned());
    }
    for child in list(&message["children"]) {
        let (spans, mut paragraph) = (located(child, files), text(&child["message"]).to_owned());
        let edits = spans
            .iter()
            .filter_map(|(span, loc)| Some((*loc, span["suggested_replacement"].as_str()?)));
        let edits: Vec<_> = edits.collect();
        if let Some(&(first, _)) = edits.first() {
            // Alternatives come one after the other, and start at the same place.
            for edits in edits.chunk_by(|_, &(next, _)| next != first) {
                paragraph += &suggestion(edits.to_vec(), &files.sources);
            }
        } else if let Some(&(_, loc)) = spans.iter().find(|(span, _)| span["is_primary"] == true) {
            paragraph += &format!(": {}", files.sources.file_line(loc));
        } else if !list(&child["spans"]).is_empty() {
            continue;
        }
        diagnostic = if child["level"] == "help" {
            diagnostic.help(paragraph)
        } else {
            diagnostic.note(paragraph)
        };
    }
    let rendered = diagnostic.render(&files.sources, colour) + "\n\n";
    // Lints have codes too, but rustc shows only those that it can explain.
    match message["code"]["code"].as_str().filter(|_| message["code"]["explanation"].is_string()) {
        Some(code) => rendered.replacen(level, &format!("{level}[{code}]"), 1),
        None => rendered,
    }
}

pub(super) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub(super) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The spans of `owner` whose files can be read.
fn located<'a>(owner: &'a Value, files: &mut Files) -> Vec<(&'a Value, Loc)> {
    list(&owner["spans"]).iter().filter_map(|span| Some((span, files.loc(span)?))).collect()
}

/// The lines as the edits would leave them. Edits that overlap are only listed.
fn suggestion(mut edits: Vec<(Loc, &str)>, sources: &Sources) -> String {
    edits.sort_by_key(|&(loc, _)| loc);
    let clash = |(a, b): (Loc, Loc)| a.file != b.file || b.start() < a.end();
    if edits.windows(2).any(|pair| clash((pair[0].0, pair[1].0))) {
        return edits.iter().map(|(_, text)| format!("\n{}", text.trim())).collect();
    }
    let file = edits[0].0.file;
    let source = &sources.file(file).text;
    let (mut from, mut lines) = (sources.line_at(file, edits[0].0.start()).1, String::new());
    for (loc, text) in edits {
        lines.extend([&source[from..loc.start()], text]);
        from = loc.end();
    }
    lines.extend(source[from..].lines().next());
    format!("\n{}", lines.trim())
}
