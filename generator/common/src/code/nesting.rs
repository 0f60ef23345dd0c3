//! Follows the brackets of generated Rust, to indent it.

use crate::collections::Idx;
use crate::host::Language;
use crate::host::scan::Scanner;
use crate::source::FileId;

#[derive(Clone, Default)]
pub(super) struct Nesting {
    /// For each open bracket, the depth of the line that opened it.
    open: Vec<usize>,
    /// The depth of the current line.
    depth: usize,
    /// The start of a literal or comment that the last line left open.
    unclosed: String,
}

impl Nesting {
    /// The depth of a line that starts with `text`: one more than that of the line with the
    /// innermost open bracket, or the same if `text` closes it.
    pub fn start_line(&mut self, text: &str) -> usize {
        let closes = self.unclosed.is_empty() && text.starts_with(['}', ']', ')']);
        self.depth = self.open.last().map_or(0, |&depth| depth + usize::from(!closes));
        self.depth
    }

    /// Reads a whole line. Says whether a comment can be added to it, which is so
    /// unless it ends inside a comment or a literal.
    pub fn end_line(&mut self, line: &str) -> bool {
        // The probe is read as a word exactly if the end of the line is code.
        let text = format!("{}{line} probe", std::mem::take(&mut self.unclosed));
        let mut scanner = Scanner::new(&text, FileId::new(0), Language::Rust, 0);
        let mut read = 0;
        loop {
            match scanner.next_piece() {
                Ok(Some(piece)) => {
                    read = piece.end;
                    match &text[piece] {
                        "{" | "[" | "(" => self.open.push(self.depth),
                        "}" | "]" | ")" => self.open.truncate(self.open.len().saturating_sub(1)),
                        _ => {}
                    }
                }
                Ok(None) => return read == text.len(),
                Err(unclosed) => {
                    let rest = &text[unclosed.loc().map_or(read, |opener| opener.start())..];
                    // A table can be one string of many lines, which are not to be read again.
                    self.unclosed = if rest.starts_with('"') { "\"" } else { rest }.to_owned();
                    return false;
                }
            }
        }
    }
}
