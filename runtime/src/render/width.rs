//! How many terminal cells text takes, by Unicode's East Asian widths and emoji sequences.

use super::width_table::RUNS;

/// What a character does to the width. The names are short for the table's sake.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Zero cells: a combining mark, a joiner or the like.
    Z,
    /// Narrow: one cell.
    N,
    /// Wide: two cells.
    W,
    /// A symbol of one cell, which U+FE0F turns into an emoji.
    S,
    /// An emoji, of two cells.
    E,
}

/// The width of a line so far.
#[derive(Default)]
pub(super) struct Width {
    pub cells: usize,
    /// The kind of the picture or letter that the next character may add to.
    last: Option<Kind>,
    after_joiner: bool,
}

impl Width {
    pub fn push(&mut self, character: char) {
        let code = u32::from(character);
        let kind = RUNS[RUNS.partition_point(|&(first, _)| first <= code) - 1].1;
        let is_skin_tone = matches!(code, 0x1F3FB..=0x1F3FF);
        let (cells, last) = match (self.last, kind) {
            (Some(Kind::S), _) if character == '\u{FE0F}' || is_skin_tone => (1, Some(Kind::E)),
            (Some(Kind::E), Kind::E | Kind::S) if self.after_joiner || is_skin_tone => {
                (0, self.last)
            }
            (_, Kind::Z) => (0, self.last),
            (_, Kind::N | Kind::S) => (1, Some(kind)),
            (_, Kind::W | Kind::E) => (2, Some(kind)),
        };
        *self = Width { cells: self.cells + cells, last, after_joiner: character == '\u{200D}' };
    }
}
