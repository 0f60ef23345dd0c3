//! The part of a line that is shown, and where places fall in it.

use super::width::Width;
use crate::Span;
use crate::span::BYTE_ORDER_MARK;
use alloc::string::String;
use core::ops::Range;

/// A long line is cut to this many bytes on each side of a mark's start.
const CONTEXT: usize = 100;

const ELLIPSIS: &str = "...";

pub(super) struct Excerpt<'a> {
    source: &'a [u8],
    range: Range<usize>,
}

/// The bytes of the character that `at` is strictly inside, or else `at..at`.
fn character_around(source: &[u8], at: usize) -> Range<usize> {
    let reaching = (at.saturating_sub(3)..at).find_map(|start| {
        let chunk = source[start..source.len().min(start + 4)].utf8_chunks().next()?;
        let length = chunk.valid().chars().next().map_or(chunk.invalid().len(), char::len_utf8);
        (start + length > at).then_some(start..start + length)
    });
    reaching.unwrap_or(at..at)
}

/// `span` within the source, widened to whole characters, which a `%bytes` lexer may split.
pub(super) fn visible(source: &[u8], span: Span) -> Span {
    let mut start = span.start.min(source.len());
    // After a final newline there is no line to show: point at the end of the last one.
    if start == source.len() && source.ends_with(b"\n") {
        start -= if source.ends_with(b"\r\n") { 2 } else { 1 };
    }
    let end = span.end.clamp(start, source.len());
    Span::new(character_around(source, start).start, character_around(source, end).end)
}

impl<'a> Excerpt<'a> {
    /// Looks no further from `at` than it shows, so a long line costs no more than a short one.
    pub fn around(source: &'a [u8], at: usize) -> Self {
        let from = character_around(source, at.saturating_sub(CONTEXT)).end;
        let to = character_around(source, source.len().min(at + CONTEXT)).end;
        let newline = |byte: &u8| *byte == b'\n';
        let from = source[from..at].iter().rposition(newline).map_or(from, |n| from + n + 1);
        let to = source[at..to].iter().position(newline).map_or(to, |n| at + n);
        Excerpt { source, range: from..to }
    }

    pub fn shows(&self, at: usize) -> bool {
        self.range.contains(&at) || (at == self.range.end && !self.is_cut_after())
    }

    pub fn text(&self) -> String {
        let mut text = String::from(if self.is_cut_before() { ELLIPSIS } else { "" });
        self.for_each_shown(self.range.end, |character| text.push(character));
        text + if self.is_cut_after() { ELLIPSIS } else { "" }
    }

    /// The cells of [`text`](Self::text) before the offset `at`.
    pub fn cells_before(&self, at: usize) -> usize {
        let mut width = Width::default();
        self.for_each_shown(at.min(self.range.end), |character| width.push(character));
        width.cells + if self.is_cut_before() { ELLIPSIS.len() } else { 0 }
    }

    fn is_cut_before(&self) -> bool {
        self.source[..self.range.start].last().is_some_and(|&byte| byte != b'\n')
    }

    fn is_cut_after(&self) -> bool {
        self.source.get(self.range.end).is_some_and(|&byte| byte != b'\n')
    }

    /// Goes over the text up to `end`, in a form that is safe for a terminal.
    fn for_each_shown(&self, end: usize, mut show: impl FnMut(char)) {
        let bytes = &self.source[self.range.start..end];
        let bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
        for character in String::from_utf8_lossy(bytes).chars() {
            match character {
                '\t' => "    ".chars().for_each(&mut show),
                '\r' => {}
                '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
                    show(char::REPLACEMENT_CHARACTER);
                }
                _ if character.is_control() => show(char::REPLACEMENT_CHARACTER),
                _ => show(character),
            }
        }
    }
}
