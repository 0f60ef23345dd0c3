//! From byte offsets to lines and columns: by a scan, by a cursor that moves on, or by an index.
//!
//! A column is a character, or the bytes that lossy decoding replaces by one. It is counted at its
//! first byte, so the three ways agree at every offset.

use crate::LineColumn;
use crate::span::BYTE_ORDER_MARK;
use alloc::vec::Vec;
use core::fmt;

/// How far a character of UTF-8 has been read.
#[derive(Clone, Copy)]
struct Decoder {
    missing: u8,
    /// The least and the greatest byte that can continue it.
    next: (u8, u8),
}

impl Decoder {
    const BETWEEN: Decoder = Decoder { missing: 0, next: (0x80, 0xBF) };

    /// Reads `byte`, and says whether it starts a column.
    fn starts_column(&mut self, byte: u8) -> bool {
        let continues = self.missing > 0 && (self.next.0..=self.next.1).contains(&byte);
        let (missing, next) = match byte {
            _ if continues => (self.missing - 1, (0x80, 0xBF)),
            0xC2..=0xDF => (1, (0x80, 0xBF)),
            0xE0 => (2, (0xA0, 0xBF)),
            0xED => (2, (0x80, 0x9F)),
            0xE1..=0xEF => (2, (0x80, 0xBF)),
            0xF0 => (3, (0x90, 0xBF)),
            0xF1..=0xF3 => (3, (0x80, 0xBF)),
            0xF4 => (3, (0x80, 0x8F)),
            _ => (0, (0x80, 0xBF)),
        };
        *self = Decoder { missing, next };
        !continues
    }

    fn columns(&mut self, bytes: &[u8]) -> usize {
        match core::str::from_utf8(bytes) {
            Ok(text) if self.missing == 0 => text.chars().count(),
            _ => bytes.iter().filter(|&&byte| self.starts_column(byte)).count(),
        }
    }
}

/// An offset whose line and column are known.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    pub offset: usize,
    pub place: LineColumn,
    decoder: Decoder,
}

impl Cursor {
    pub const START: Cursor =
        Cursor { offset: 0, place: LineColumn { line: 1, column: 1 }, decoder: Decoder::BETWEEN };

    /// The cursor past `bytes`, which come next and may end inside a character.
    pub fn past(self, mut bytes: &[u8]) -> Cursor {
        let mut past = Cursor { offset: self.offset + bytes.len(), ..self };
        let newlines = newlines(bytes);
        if newlines > 0 {
            past.place = LineColumn { line: self.place.line + newlines, column: 1 };
            past.decoder = Decoder::BETWEEN;
            bytes = bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        } else if self.offset == 0 {
            bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
        }
        past.place.column += past.decoder.columns(bytes);
        past
    }
}

/// A count that fits a byte lets the compiler use whole vectors.
fn newlines(bytes: &[u8]) -> usize {
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    bytes.chunks(224).map(|chunk| usize::from(in_chunk(chunk))).sum()
}

/// The lines and columns of a text, for looking up many offsets in any order.
///
/// It is built in linear time, does not borrow the text, and answers in logarithmic time however
/// long the lines are.
///
/// ```
/// let lines = rmenhir_runtime::LineIndex::new("a\né=1");
/// assert_eq!(lines.line_column(4).to_string(), "2:2");
/// ```
#[derive(Clone)]
pub struct LineIndex {
    length: usize,
    has_byte_order_mark: bool,
    line_starts: Vec<usize>,
    /// One for each [`BLOCK`] bytes, and one for the end.
    blocks: Vec<Block>,
}

const BLOCK: usize = u64::BITS as usize;

#[derive(Clone, Copy)]
struct Block {
    /// The columns of all the text before it.
    before: usize,
    /// A bit for each byte that starts a column.
    starts: u64,
}

impl LineIndex {
    /// The index of `text`, which is a string or bytes.
    pub fn new(text: impl AsRef<[u8]>) -> Self {
        let text = text.as_ref();
        let (mut line_starts, mut blocks) = (alloc::vec![0], Vec::new());
        let (mut decoder, mut before) = (Decoder::BETWEEN, 0);
        for (number, chunk) in text.chunks(BLOCK).enumerate() {
            let mut starts = 0;
            for (bit, &byte) in chunk.iter().enumerate() {
                starts |= u64::from(decoder.starts_column(byte)) << bit;
                if byte == b'\n' {
                    line_starts.push(number * BLOCK + bit + 1);
                }
            }
            blocks.push(Block { before, starts });
            before += starts.count_ones() as usize;
        }
        blocks.push(Block { before, starts: 0 });
        let has_byte_order_mark = text.starts_with(BYTE_ORDER_MARK);
        LineIndex { length: text.len(), has_byte_order_mark, line_starts, blocks }
    }

    /// The place of a byte offset, as [`LineColumn::of`] gives it.
    pub fn line_column(&self, offset: usize) -> LineColumn {
        let offset = offset.min(self.length);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let is_past_mark = self.has_byte_order_mark && offset >= BYTE_ORDER_MARK.len();
        let start = match line {
            1 if is_past_mark => BYTE_ORDER_MARK.len(),
            _ => self.line_starts[line - 1],
        };
        LineColumn { line, column: 1 + self.columns_before(offset) - self.columns_before(start) }
    }

    fn columns_before(&self, offset: usize) -> usize {
        let Block { before, starts } = self.blocks[offset / BLOCK];
        before + (starts & ((1 << (offset % BLOCK)) - 1)).count_ones() as usize
    }
}

impl fmt::Debug for LineIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LineIndex").field("lines", &self.line_starts.len()).finish_non_exhaustive()
    }
}
