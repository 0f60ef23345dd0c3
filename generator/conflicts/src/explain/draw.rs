//! Draws two sketches as text: the symbols on a line, and under them a bracket for each rule.
//!
//! ```text
//! expr "+" expr • "*" expr
//! └─── expr ──┘
//! └──────── expr ────────┘
//! ```
//!
//! The symbols that both sketches have stand in the same columns, so only the brackets differ.

use super::sketch::Sketch;
use crate::message::POINT;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// A wider drawing would wrap in a terminal, so it becomes an outline.
const MAX_WIDTH: usize = 110;
const NOTHING: &str = "(empty)";

struct Bracket<'a> {
    label: &'a str,
    is_focus: bool,
    words: Range<usize>,
    row: usize,
}

#[derive(Default)]
struct Figure<'a> {
    words: Vec<&'a str>,
    /// Inner ones first.
    brackets: Vec<Bracket<'a>>,
}

fn text(sketch: &Sketch) -> &str {
    match sketch {
        Sketch::Token(text) | Sketch::Rule(text) | Sketch::Group { label: text, .. } => text,
        Sketch::Nothing => NOTHING,
        Sketch::Point => POINT,
    }
}

impl<'a> Figure<'a> {
    /// Adds the sketches, and returns the number of rows that their brackets take.
    fn add(&mut self, sketches: &'a [Sketch]) -> usize {
        let mut rows = 0;
        for sketch in sketches {
            if let Sketch::Group { label, is_focus, children } = sketch {
                let (first, row) = (self.words.len(), self.add(children));
                let words = first..self.words.len();
                self.brackets.push(Bracket { label, is_focus: *is_focus, words, row });
                rows = rows.max(row + 1);
            } else {
                self.words.push(text(sketch));
            }
        }
        rows
    }
}

/// The column of each word of each figure. They share columns for as long as they agree.
fn align(figures: &[Figure; 2]) -> [Vec<usize>; 2] {
    let (mut columns, mut next) = ([Vec::new(), Vec::new()], 0);
    loop {
        let words = [0, 1].map(|side| figures[side].words.get(columns[side].len()).copied());
        let sides = match words {
            [Some(first), Some(second)] if first == second => 0..2,
            [Some(NOTHING), _] => 0..1,
            [_, Some(NOTHING)] => 1..2,
            _ => break,
        };
        for side in sides {
            columns[side].push(next);
        }
        next += 1;
    }
    for (columns, figure) in columns.iter_mut().zip(figures) {
        let left = figure.words.len() - columns.len();
        columns.extend(next..next + left);
        next += left;
    }
    columns
}

/// The lines of each drawing.
pub(super) fn draw(sketches: &[Vec<Sketch>; 2]) -> [Vec<String>; 2] {
    let figures = sketches.each_ref().map(|sketches| {
        let mut figure = Figure::default();
        figure.add(sketches);
        figure
    });
    let columns = align(&figures);
    let mut widths = vec![0; columns.iter().flatten().max().map_or(0, |last| last + 1)];
    for (figure, columns) in figures.iter().zip(&columns) {
        for (word, &column) in figure.words.iter().zip(columns) {
            widths[column] = word.width();
        }
    }
    // Widening the narrowest brackets first often leaves room enough for the others.
    let mut needs = Vec::new();
    for (figure, columns) in figures.iter().zip(&columns) {
        needs.extend(figure.brackets.iter().map(|bracket| {
            let span = columns[bracket.words.start]..columns[bracket.words.end - 1] + 1;
            (span, bracket.label.width() + 4)
        }));
    }
    needs.sort_by_key(|(span, _)| span.len());
    for (span, needed) in needs {
        let room = widths[span.clone()].iter().sum::<usize>() + span.len() - 1;
        for column in span.cycle().take(needed.saturating_sub(room)) {
            widths[column] += 1;
        }
    }

    let drawings = [0, 1].map(|side| paint(&figures[side], &columns, side, &widths));
    if drawings.iter().flatten().all(|line| line.width() <= MAX_WIDTH) {
        return drawings;
    }
    sketches.each_ref().map(|sketches| {
        let mut lines = Vec::new();
        let groups = sketches.iter().filter(|sketch| matches!(sketch, Sketch::Group { .. }));
        for group in groups {
            outline(group, "", "", &mut lines);
        }
        lines
    })
}

fn paint(figure: &Figure, columns: &[Vec<usize>; 2], side: usize, widths: &[usize]) -> Vec<String> {
    // Where the figures part ways, the columns of the other one take no room.
    let (own, other) = (&columns[side], &columns[1 - side]);
    let parted = own.iter().rfind(|column| other.contains(column)).map_or(0, |last| last + 1);
    let mut starts = vec![0];
    for (column, width) in widths.iter().enumerate() {
        let room = if column < parted || own.contains(&column) { width + 1 } else { 0 };
        starts.push(starts[column] + room);
    }
    let mut lines = vec![String::new()];
    let mut put = |row: usize, at: usize, text: &str| {
        lines.resize(lines.len().max(row + 1), String::new());
        let gap = " ".repeat(at - lines[row].width());
        lines[row].extend([&gap, text]);
    };
    for (word, &column) in figure.words.iter().zip(own) {
        put(0, starts[column] + (widths[column] - word.width()) / 2, word);
    }
    for Bracket { label, is_focus, words, row } in &figure.brackets {
        let (from, to) = (starts[own[words.start]], starts[own[words.end - 1] + 1] - 1);
        let [left, line, right] =
            if *is_focus { ["╚", "═", "╝"] } else { ["└", "─", "┘"] };
        let spare = (to - from).saturating_sub(label.width() + 4);
        let (before, after) = (line.repeat(spare / 2), line.repeat(spare - spare / 2));
        put(row + 1, from, &format!("{left}{before} {label} {after}{right}"));
    }
    lines
}

/// One line for each rule, with the rules inside it below.
fn outline(group: &Sketch, lead: &str, indent: &str, lines: &mut Vec<String>) {
    let Sketch::Group { label, is_focus, children } = group else { return };
    let words: Vec<_> = children.iter().map(|child| text(child).trim_end_matches(" …")).collect();
    let mark = if *is_focus { "   <==" } else { "" };
    lines.push(format!("{lead}{label}: {}{mark}", words.join(" ")));
    let mut inner =
        children.iter().filter(|child| matches!(child, Sketch::Group { .. })).peekable();
    while let Some(child) = inner.next() {
        let (branch, trunk) =
            if inner.peek().is_some() { ("├ ", "│ ") } else { ("└ ", "  ") };
        outline(child, &format!("{indent}{branch}"), &format!("{indent}{trunk}"), lines);
    }
}
