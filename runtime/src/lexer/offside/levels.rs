//! Measures indentation, and keeps that of the open blocks.

use crate::lexer::runs::Run;
use alloc::vec::Vec;

/// The tab stops that are assumed, while checking that it does not matter.
const USUAL_TAB_WIDTH: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Indentation {
    pub column: usize,
    /// The column if a tab were one blank. Lines must compare in the same way by both.
    narrow: usize,
}

impl Indentation {
    /// Adds the blanks that start `bytes`, and says whether there is nothing else.
    #[inline(always)]
    pub fn take(&mut self, bytes: &[u8], tab_width: Option<usize>) -> bool {
        const SPACES: &Run = &Run::new(&[(b' ', b' ')]);
        let mut at = 0;
        loop {
            let end = SPACES.skip(bytes, at);
            self.column += end - at;
            self.narrow += end - at;
            match bytes.get(end) {
                Some(b'\t') => self.tab(tab_width),
                Some(b'\x0C') => *self = Indentation::default(),
                next => return next.is_none(),
            }
            at = end + 1;
        }
    }

    fn tab(&mut self, tab_width: Option<usize>) {
        let width = tab_width.unwrap_or(USUAL_TAB_WIDTH);
        self.column = (self.column / width + 1) * width;
        self.narrow = if tab_width.is_some() { self.column } else { self.narrow + 1 };
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Level {
    own: Indentation,
    /// A wrong indentation that has been reported, and now also stands for this level.
    excused: Option<Indentation>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Levels {
    innermost: Level,
    outer: Vec<Level>,
    /// That of the last line, which is one of the innermost level's two.
    last: Indentation,
}

/// What the start of a line does to the blocks.
#[derive(Default)]
pub(super) struct Change {
    pub opens: bool,
    pub closes: usize,
    pub fault: Option<&'static str>,
}

const NO_SUCH_LEVEL: &str = "this indentation matches no enclosing block";
const AMBIGUOUS: &str = "this indentation depends on the width of a tab";

impl Levels {
    #[inline(always)]
    pub fn current(&self) -> Indentation {
        self.last
    }

    /// Starts a line. One that lies between two levels joins the nearer.
    pub fn enter(&mut self, line: Indentation, follows_header: bool) -> Change {
        // The block of a header that was excused can lie where its level does.
        let last = core::mem::replace(&mut self.last, line);
        if follows_header && line.column > last.column {
            return self.indent(last, line);
        }
        let (mut change, mut closed) = (Change::default(), None);
        while line.column < self.innermost.own.column && self.innermost.excused != Some(line) {
            closed = Some(self.innermost);
            self.innermost = self.outer.pop().unwrap_or_default();
            change.closes += 1;
        }
        let Level { own, excused } = self.innermost;
        if line == own || excused == Some(line) {
            return change;
        }
        if line.column == own.column {
            change.fault = Some(AMBIGUOUS);
        } else if let Some(closed) = closed {
            change.fault = Some(NO_SUCH_LEVEL);
            if closed.own.column - line.column <= line.column - own.column {
                self.open(closed);
                change.closes -= 1;
            }
        } else {
            return self.indent(own, line);
        }
        self.innermost.excused = Some(line);
        change
    }

    /// Closes every block, and says how many there were.
    pub fn close_all(&mut self) -> usize {
        core::mem::take(self).outer.len()
    }

    fn indent(&mut self, outer: Indentation, line: Indentation) -> Change {
        self.open(Level { own: line, excused: None });
        Change { opens: true, closes: 0, fault: (line.narrow <= outer.narrow).then_some(AMBIGUOUS) }
    }

    fn open(&mut self, level: Level) {
        self.outer.push(core::mem::replace(&mut self.innermost, level));
    }
}
