//! Draws an error with its source lines, in the manner of rustc.

mod excerpt;
mod width;
mod width_table;

use crate::{Error, LineColumn, LineIndex, Span};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use excerpt::Excerpt;

/// Draws any number of errors in one text, each in a time that does not grow with the text.
///
/// ```
/// use rmenhir_runtime::{Error, Renderer, Span};
///
/// let renderer = Renderer::new("input.txt", "1 + x");
/// assert!(renderer.render(&Error::new(Span::new(4, 5), "unbound")).contains("input.txt:1:5"));
/// ```
#[derive(Clone)]
pub struct Renderer<'a> {
    file_name: String,
    source: &'a [u8],
    lines: LineIndex,
}

impl<'a> Renderer<'a> {
    /// A renderer for errors in `source`, which is a string or bytes.
    pub fn new(file_name: impl fmt::Display, source: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        let source = source.as_ref();
        Renderer { file_name: file_name.to_string(), source, lines: LineIndex::new(source) }
    }

    /// What the `render` of an [`Error`], a [`SyntaxError`](crate::SyntaxError) or a
    /// [`ParseError`](crate::ParseError) gives.
    pub fn render(&self, error: &(impl Clone + Into<Error>)) -> String {
        let place_of = |offset| self.lines.line_column(offset);
        render(&error.clone().into(), &self.file_name, self.source, &place_of)
    }
}

impl fmt::Debug for Renderer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Renderer").field("file_name", &self.file_name).finish_non_exhaustive()
    }
}

/// One underlined place.
struct Mark<'a> {
    span: Span,
    place: LineColumn,
    pen: &'static str,
    text: &'a str,
}

pub(crate) fn render(
    error: &Error,
    file_name: &str,
    source: &[u8],
    place_of: &dyn Fn(usize) -> LineColumn,
) -> String {
    let span = error.span();
    // A recorded place means a stream, whose text the caller may no longer have.
    let has_text =
        error.line_column().is_none() || (!source.is_empty() && span.end <= source.len());
    let mut marks = Vec::new();
    let mut mark = |span, pen, text| {
        let span = excerpt::visible(source, span);
        marks.push(Mark { span, place: place_of(span.start), pen, text });
    };
    if has_text {
        let own = error.labels().position(|(at, _)| at == span);
        let own_text = own.and_then(|index| error.labels().nth(index)).map_or("", |(_, text)| text);
        mark(span, "^", own_text);
        for (index, (at, text)) in error.labels().enumerate() {
            if Some(index) != own {
                mark(at, "-", text);
            }
        }
    }
    let place = error.line_column().unwrap_or_else(|| marks[0].place);
    marks.sort_by_key(|mark| mark.place.line);

    let digits = format!("{}", marks.last().map_or(place.line, |last| last.place.line)).len();
    let gutter = format!("{:digits$}", "");
    let mut out = format!("error: {}\n{gutter}--> {file_name}:{place}", error.message());
    let mut shown: Option<(usize, Excerpt<'_>)> = None;
    for Mark { span, place, pen, text } in marks {
        let number = place.line;
        match shown {
            None => out += &format!("\n{gutter} |"),
            Some((previous, _)) if previous + 1 < number => out += "\n...",
            Some(_) => {}
        }
        shown.take_if(|(_, excerpt)| !excerpt.shows(span.start));
        let (_, excerpt) = shown.get_or_insert_with(|| {
            let excerpt = Excerpt::around(source, span.start);
            out += format!("\n{number:>digits$} | {}", excerpt.text()).trim_end();
            (number, excerpt)
        });
        let indent = excerpt.cells_before(span.start);
        let pens = pen.repeat((excerpt.cells_before(span.end) - indent).max(1));
        out += format!("\n{gutter} | {:indent$}{pens} {text}", "").trim_end();
    }
    let notes = error.notes().map(|note| ("= note:", note));
    for (mut margin, note) in notes.chain(error.help().map(|help| ("= help:", help))) {
        for line in note.split('\n') {
            out += &format!("\n{gutter} {margin:7} {line}");
            margin = "";
        }
    }
    out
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
