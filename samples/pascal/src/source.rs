//! A program's text.

use rmenhir_runtime::Error;

/// A program's text, and the name by which messages call it.
pub struct Source {
    name: String,
    text: Vec<u8>,
    line_ends: Vec<usize>,
}

impl Source {
    /// Takes UTF-16 with a byte-order mark, or any encoding that extends ASCII.
    pub fn new(name: impl Into<String>, text: impl Into<Vec<u8>>) -> Self {
        let text = text.into();
        let mut text = match text.split_first_chunk() {
            Some(([0xFF, 0xFE], rest)) => from_utf16(rest, u16::from_le_bytes),
            Some(([0xFE, 0xFF], rest)) => from_utf16(rest, u16::from_be_bytes),
            _ => text,
        };
        // A carriage return by itself ends a line too.
        for at in 0..text.len() {
            if text[at] == b'\r' && text.get(at + 1) != Some(&b'\n') {
                text[at] = b'\n';
            }
        }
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
        let rendered = errors.iter().map(|error| error.render(&self.name, &self.text));
        rendered.collect::<Vec<_>>().join("\n\n")
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Vec<u8> {
    let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
    String::from_utf16_lossy(&units).into_bytes()
}
