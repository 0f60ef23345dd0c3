//! The form of a message that people read.

use super::excerpt::{Excerpt, excerpts};
use super::{Diagnostic, Footer, Severity};
use crate::source::{FileId, Sources};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

impl Diagnostic {
    /// The message in rustc's style, without a final newline.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Advice(_) => Level::NOTE.with_name("advice"),
        };
        let mut files: Vec<FileId> = self.loc().map(|loc| loc.file).into_iter().collect();
        for label in &self.labels {
            if !files.contains(&label.loc.file) {
                files.push(label.loc.file);
            }
        }
        let mut shown = Vec::new();
        for file in files {
            let labels: Vec<_> =
                self.labels.iter().filter(|label| label.loc.file == file).collect();
            shown.extend(excerpts(sources, file, &labels));
        }
        let footers = self.footers.iter().map(|footer| match footer {
            Footer::Note(text) => Level::NOTE.message(printable(text)),
            Footer::Help(text) => Level::HELP.message(printable(text)),
        });
        let group = Group::with_title(level.primary_title(&self.message))
            .elements(shown.iter().map(snippet))
            .elements(footers);
        let mut text = if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group]);
        for excerpt in &shown {
            correct_column(&mut text, excerpt);
        }
        text
    }
}

/// The renderer passes footers through as they are, and they quote the user's text.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{FFFD}")
}

fn snippet<'a>(excerpt: &'a Excerpt<'a>) -> Snippet<'a, Annotation<'a>> {
    let annotations = excerpt.labels.iter().map(|(label, place)| {
        let kind = if label.primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        kind.span(place.clone()).label(Some(label.text.as_str()).filter(|text| !text.is_empty()))
    });
    let snippet = Snippet::source(&excerpt.text).line_start(excerpt.first_line);
    snippet.path(excerpt.name).annotations(annotations)
}

/// The renderer counts the column in what it was given, and cannot be told another.
fn correct_column(text: &mut String, excerpt: &Excerpt<'_>) {
    let Some((line, column)) = excerpt.heading else { return };
    let before = format!("{}:{line}:", excerpt.name);
    if let Some(start) = text.find(&before).map(|at| at + before.len()) {
        let digits = text[start..].bytes().take_while(u8::is_ascii_digit).count();
        text.replace_range(start..start + digits, &column.to_string());
    }
}
