//! Counts lines and columns a piece of input at a time.

use crate::LineColumn;
use crate::span::BYTE_ORDER_MARK;

/// An offset whose line and column are known.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub offset: usize,
    pub place: LineColumn,
}

impl Cursor {
    pub const START: Cursor = Cursor { offset: 0, place: LineColumn { line: 1, column: 1 } };

    /// The cursor past `bytes`, which come next and may end inside a character.
    pub fn past(self, mut bytes: &[u8]) -> Cursor {
        let (offset, mut place) = (self.offset + bytes.len(), self.place);
        if let Some(newline) = bytes.iter().rposition(|&byte| byte == b'\n') {
            place.line += bytes.iter().filter(|&&byte| byte == b'\n').count();
            place.column = 1;
            bytes = &bytes[newline + 1..];
        } else if self.offset == 0 {
            bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
        }
        place.column += bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        Cursor { offset, place }
    }
}
