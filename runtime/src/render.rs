//! Draws an error with its source lines, in the manner of rustc.

use crate::order::sorted_places;
use crate::span::BYTE_ORDER_MARK;
use crate::width::width;
use crate::{Error, LineColumn, Span};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A long line is cut to this many bytes on each side of a mark's start.
const CONTEXT: usize = 100;

/// One underlined place.
struct Mark {
    place: LineColumn,
    line: String,
    underline: String,
}

pub(crate) fn render(error: &Error, file_name: &str, source: &[u8]) -> String {
    let span = error.span();
    // A recorded place means a stream, whose text the caller may no longer have.
    let has_text =
        error.line_column().is_none() || (!source.is_empty() && span.end <= source.len());
    let mut marks = Vec::new();
    if has_text {
        let own = error.labels().position(|(at, _)| at == span);
        let own_text = own.and_then(|index| error.labels().nth(index)).map_or("", |(_, text)| text);
        marks.push(mark(source, span, '^', own_text));
        for (index, (at, text)) in error.labels().enumerate() {
            if Some(index) != own {
                marks.push(mark(source, at, '-', text));
            }
        }
    }
    let place = error.line_column().unwrap_or_else(|| marks[0].place);
    let line = |index: usize| marks[index].place.line;
    let order = sorted_places(marks.len(), &|a, b| line(a) < line(b));

    let digits = format!("{}", order.last().map_or(place.line, |&last| line(last))).len();
    let gutter = format!("{:digits$}", "");
    let mut out = format!("error: {}\n{gutter}--> {file_name}:{place}", error.message());
    let mut previous: Option<&Mark> = None;
    for &index in &order {
        let mark = &marks[index];
        let number = mark.place.line;
        match previous {
            None => out += &format!("\n{gutter} |"),
            Some(previous) if previous.place.line + 1 < number => out += "\n...",
            Some(_) => {}
        }
        if previous
            .is_none_or(|previous| previous.place.line != number || previous.line != mark.line)
        {
            out += format!("\n{number:>digits$} | {}", mark.line).trim_end();
        }
        out += format!("\n{gutter} | {}", mark.underline).trim_end();
        previous = Some(mark);
    }
    for note in error.notes() {
        let mut margin = "= note:";
        for line in note.split('\n') {
            out += &format!("\n{gutter} {margin:7} {line}");
            margin = "";
        }
    }
    out
}

fn mark(source: &[u8], span: Span, pen: char, text: &str) -> Mark {
    let mut start = span.start.min(source.len());
    // After a final newline there is no line to show: point at the end of the last one.
    if start == source.len() && source.ends_with(b"\n") {
        start -= if source.ends_with(b"\r\n") { 2 } else { 1 };
    }
    let newline = |byte: &u8| *byte == b'\n';
    let line_start = source[..start].iter().rposition(newline).map_or(0, |at| at + 1);
    let line_end = source[start..].iter().position(newline).map_or(source.len(), |at| start + at);
    let boundary =
        |at: usize| (at..line_end).take(4).find(|&at| source[at] & 0xC0 != 0x80).unwrap_or(at);
    let from = if start - line_start > CONTEXT { boundary(start - CONTEXT) } else { line_start };
    let to = if line_end - start > CONTEXT { boundary(start + CONTEXT) } else { line_end };
    let end = span.end.clamp(start, to);

    let mut line = String::from(if from > line_start { "..." } else { "" });
    let before = &source[from..start];
    let indent =
        line.len() + show(before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before), &mut line);
    let length = show(&source[start..end], &mut line).max(1);
    show(&source[end..to], &mut line);
    if to < line_end {
        line += "...";
    }
    let mut pens = String::new();
    for _ in 0..length {
        pens.push(pen);
    }
    Mark {
        place: LineColumn::of(source, start),
        line,
        underline: format!("{:indent$}{pens} {text}", ""),
    }
}

/// Appends `bytes` in a form that is safe for a terminal, and returns the cells that it takes.
fn show(bytes: &[u8], out: &mut String) -> usize {
    let mut cells = 0;
    for character in String::from_utf8_lossy(bytes).chars() {
        let (shown, times) = match character {
            '\t' => (' ', 4),
            '\r' => continue,
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => (char::REPLACEMENT_CHARACTER, 1),
            _ if character.is_control() => (char::REPLACEMENT_CHARACTER, 1),
            _ => (character, 1),
        };
        for _ in 0..times {
            out.push(shown);
            cells += width(shown);
        }
    }
    cells
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carets_follow_tabs_wide_characters_and_crlf() {
        let source = "a\r\n\t漢字 = x\r\n";
        let at = source.find('x').unwrap();
        let text = Error::new(Span::new(at, at + 1), "no").render("f", source);
        assert_eq!(text, "error: no\n --> f:2:7\n  |\n2 |     漢字 = x\n  |            ^");
    }

    #[test]
    fn the_end_of_the_input_is_shown_on_the_last_line() {
        let text = Error::new(Span::new(3, 3), "no")
            .with_label(Span::new(0, 1), "open")
            .render("f", "(1\n");
        assert_eq!(text, "error: no\n --> f:1:3\n  |\n1 | (1\n  |   ^\n  | - open");
    }

    #[test]
    fn long_lines_are_cut_and_any_span_is_accepted() {
        let source = "é".repeat(100_000);
        for span in [Span::new(100_001, 150_000), Span::new(usize::MAX, 0)] {
            assert!(Error::new(span, "no").render("f", &source).len() < 600);
        }
    }
}
