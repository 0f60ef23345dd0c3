//! Changes as a unified diff.

use super::Change;

/// The unchanged lines that are shown on each side of a change.
const CONTEXT: usize = 3;

pub(super) fn unified(name: &str, old: &str, changes: &[Change]) -> String {
    let rows = rows(old, changes);
    let is_shown = |at: usize| {
        let near = at.saturating_sub(CONTEXT)..rows.len().min(at + CONTEXT + 1);
        rows[near].iter().any(|(mark, _)| *mark != ' ')
    };
    let flagged: Vec<_> = rows.iter().enumerate().map(|(at, row)| (is_shown(at), row)).collect();
    let (mut text, mut from, mut to) = (format!("--- {name}\n+++ {name}\n"), 1, 1);
    for run in flagged.chunk_by(|a, b| a.0 == b.0) {
        let [before, after] =
            ['+', '-'].map(|absent| run.iter().filter(|(_, row)| row.0 != absent).count());
        if run[0].0 {
            text += &format!("@@ -{from},{before} +{to},{after} @@\n");
            for (_, (mark, line)) in run {
                let end =
                    if line.ends_with('\n') { "" } else { "\n\\ No newline at end of file\n" };
                text += &format!("{mark}{line}{end}");
            }
        }
        (from, to) = (from + before, to + after);
    }
    text
}

/// Every line of both texts, with its mark.
fn rows(old: &str, changes: &[Change]) -> Vec<(char, String)> {
    let mut rows = Vec::new();
    let mut add = |mark, text: &str| {
        rows.extend(text.split_inclusive('\n').map(|line| (mark, line.to_owned())));
    };
    let mut read = 0;
    for group in changes.chunk_by(|a, b| !old[a.0.end..b.0.start].contains('\n')) {
        let start = old[..group[0].0.start].rfind('\n').map_or(0, |at| at + 1);
        let (mut new, mut end) = (String::new(), start);
        for (range, replacement) in group {
            new.extend([&old[end..range.start], replacement]);
            end = range.end;
        }
        let is_whole = |text: &str| text.is_empty() || text.ends_with('\n');
        if !is_whole(&new) || !is_whole(&old[start..end]) {
            let rest = old[end..].split_inclusive('\n').next().unwrap_or_default();
            new += rest;
            end += rest.len();
        }
        add(' ', &old[read..start]);
        add('-', &old[start..end]);
        add('+', &new);
        read = end;
    }
    add(' ', &old[read..]);
    rows
}
