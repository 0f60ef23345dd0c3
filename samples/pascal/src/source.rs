//! A program's text.

use rmenhir_runtime::{Error, Renderer};

/// A program's text, and the name by which messages call it.
pub struct Source {
    name: String,
    text: Vec<u8>,
    line_ends: Vec<usize>,
}

impl Source {
    /// Takes UTF-16, or any encoding that extends ASCII.
    pub fn new(name: impl Into<String>, text: impl Into<Vec<u8>>) -> Self {
        let text = common::normalise(text.into());
        let line_ends = (0..text.len()).filter(|&at| text[at] == b'\n').collect();
        Source { name: name.into(), text, line_ends }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &[u8] {
        &self.text
    }

    /// The number, from 1, of the line that holds `offset`.
    pub(crate) fn line(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset) + 1
    }

    pub(crate) fn render(&self, errors: &[Error]) -> String {
        let renderer = Renderer::new(&self.name, &self.text);
        let rendered = errors.iter().map(|error| renderer.render(error));
        rendered.collect::<Vec<_>>().join("\n\n")
    }
}
