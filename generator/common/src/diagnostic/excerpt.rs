//! The text around the labels of a message. The renderer measures all that it is given, so it is
//! given little more than it shows, and a message costs the same in a file of any size.

use super::Label;
use crate::source::{FileId, Sources};
use std::ops::Range;

/// The renderer shows less than this many bytes of a long line on each side of a label's end.
const CONTEXT: usize = 400;
/// Labels with more lines between them get an excerpt each, and a longer label is cut short.
const MAX_LINES: usize = 200;

/// Consecutive lines, of which the long ones have lost what is far from every label.
pub(super) struct Excerpt<'a> {
    pub name: &'a str,
    pub first_line: usize,
    pub text: String,
    /// With their places in `text`.
    pub labels: Vec<(&'a Label, Range<usize>)>,
    /// The line and the true column of the label that heads it, if text before that was cut.
    pub heading: Option<(usize, usize)>,
}

/// The excerpts that show `labels`, which are all in `file`; the one with a primary label first.
pub(super) fn excerpts<'a>(
    sources: &'a Sources,
    file: FileId,
    labels: &[&'a Label],
) -> Vec<Excerpt<'a>> {
    let line_of = |label: &Label| sources.line_at(file, label.loc.start()).0;
    let mut order: Vec<usize> = (0..labels.len()).collect();
    order.sort_by_key(|&index| labels[index].loc.start());
    let neighbours = |&a: &usize, &b: &usize| {
        let (above, below) = (line_of(labels[a]), line_of(labels[b]));
        let (name, number) = sources.shown_as(file, above);
        below - above <= MAX_LINES
            && sources.shown_as(file, below) == (name, number + below - above)
    };
    let mut excerpts = Vec::new();
    for group in order.chunk_by_mut(neighbours) {
        group.sort_unstable();
        excerpts.push(excerpt(sources, file, group.iter().map(|&index| labels[index]).collect()));
    }
    excerpts.sort_by_key(|excerpt| !excerpt.labels.iter().any(|(label, _)| label.primary));
    excerpts
}

fn excerpt<'a>(sources: &'a Sources, file: FileId, labels: Vec<&'a Label>) -> Excerpt<'a> {
    let source = &sources.file(file).text;
    let line_of = |offset| sources.line_at(file, offset).0;
    let line_range = |number| sources.line(file, number).map_or(0..0, |at| at.start()..at.end());
    let shown_range = |label: &&Label| {
        let (start, end) = (label.loc.start(), label.loc.end());
        let is_long = line_of(end) - line_of(start) > MAX_LINES;
        start..if is_long { line_range(line_of(start)).end } else { end }
    };
    let ranges: Vec<_> = labels.iter().map(shown_range).collect();
    let mut ends: Vec<usize> = ranges.iter().flat_map(|range| [range.start, range.end]).collect();
    ends.sort_unstable();
    let (first, last) = (line_of(ends[0]), line_of(ends[ends.len() - 1]));

    let mut kept = Kept { source, text: String::new(), parts: Vec::new() };
    for line in (first..=last).map(line_range) {
        let from = ends.partition_point(|&end| end < line.start);
        let inside = ends[from..].iter().copied().take_while(|&end| end <= line.end);
        let mut done = line.start;
        for at in std::iter::once(line.start).chain(inside) {
            let start = boundary(source, at.saturating_sub(CONTEXT)).max(done);
            if start > done {
                kept.text += "...";
            }
            done = boundary(source, line.end.min(at + CONTEXT));
            kept.push(start..done);
        }
        kept.push(line.end..source.len().min(line.end + 1));
    }

    let head = labels.iter().min_by_key(|label| (!label.primary, label.loc.start()));
    let head = head.map_or(ends[0], |label| label.loc.start());
    let (name, first_line) = sources.shown_as(file, first);
    let heading = (head - sources.line_at(file, head).1 > CONTEXT).then(|| {
        let (line, column) = sources.line_column(file, head);
        (first_line + line - first, column)
    });
    let places = ranges.iter().map(|range| kept.place(range.start)..kept.place(range.end));
    let labels = labels.into_iter().zip(places).collect();
    Excerpt { name, first_line, text: kept.text, labels, heading }
}

fn boundary(text: &str, at: usize) -> usize {
    (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

/// Parts of `source`, in order.
struct Kept<'a> {
    source: &'a str,
    text: String,
    /// Where each starts in `source` and in `text`.
    parts: Vec<(usize, usize)>,
}

impl Kept<'_> {
    fn push(&mut self, part: Range<usize>) {
        self.parts.push((part.start, self.text.len()));
        self.text += &self.source[part];
    }

    /// Where an offset that was kept is in `text`.
    fn place(&self, offset: usize) -> usize {
        let (from, to) = self.parts[self.parts.partition_point(|&(from, _)| from <= offset) - 1];
        to + offset - from
    }
}
