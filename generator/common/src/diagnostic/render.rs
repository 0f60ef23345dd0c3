//! The form of a message that people read.

use super::{Diagnostic, Footer, Label, Severity};
use crate::collections::Gather;
use crate::source::{FileId, Sources};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

impl Diagnostic {
    /// The message in rustc's style, without a final newline.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = if self.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let mut files: Vec<FileId> = self.loc().map(|loc| loc.file).into_iter().gather();
        for label in &self.labels {
            if !files.contains(&label.loc.file) {
                files.push(label.loc.file);
            }
        }
        let snippets = files.into_iter().map(|file| {
            snippet(
                sources,
                file,
                &self.labels.iter().filter(|label| label.loc.file == file).gather::<Vec<_>>(),
            )
        });
        let footers = self.footers.iter().map(|footer| match footer {
            Footer::Note(text) => Level::NOTE.message(printable(text)),
            Footer::Help(text) => Level::HELP.message(printable(text)),
        });
        let group = Group::with_title(level.primary_title(&self.message))
            .elements(snippets)
            .elements(footers);
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

/// The renderer passes footers through as they are, and they quote the user's text.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{FFFD}")
}

/// Hands over only the lines from the first label to the last, so that a message about a large
/// file costs no more than one about a small one.
fn snippet<'a>(
    sources: &'a Sources,
    file: FileId,
    labels: &[&'a Label],
) -> Snippet<'a, Annotation<'a>> {
    let source = sources.file(file);
    let (line, from) =
        sources.line_at(file, labels.iter().map(|label| label.loc.start()).min().unwrap_or(0));
    let last = labels.iter().map(|label| label.loc.end()).max().unwrap_or(0);
    // The renderer shows less than this of a long line, but would measure all of it.
    const MAX_TAIL: usize = 300;
    let tail = source.text[last..].char_indices().take(MAX_TAIL).scan(false, |ended, (at, c)| {
        (!std::mem::replace(ended, c == '\n')).then_some(last + at + c.len_utf8())
    });
    let to = tail.last().unwrap_or(last);
    let annotations = labels.iter().map(|label| {
        let kind = if label.primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        let text = Some(label.text.as_str()).filter(|text| !text.is_empty());
        kind.span(label.loc.start() - from..label.loc.end() - from).label(text)
    });
    let (name, line) = sources.shown_as(file, line);
    Snippet::source(&source.text[from..to]).line_start(line).path(name).annotations(annotations)
}
