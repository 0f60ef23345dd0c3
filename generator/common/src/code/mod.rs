//! Generated Rust: indented text that remembers which parts of it the user wrote.
//!
//! Actions must come out as written, comments and layout included, which a token stream cannot
//! carry. So the output is text, and its [`Origin`]s lead back to the spec. rustc shows only
//! the lines that it underlines, so a line with the user's code on it ends with `// file:line`.
//! `--remap` finds the origins in the file's [`map`].

pub mod map;
mod nesting;

use crate::host::scan::line_ends;
use crate::source::{Loc, Sources};
use nesting::Nesting;
use std::ops::Range;

/// Split, so that tools do not take this file for a generated one.
pub const GENERATED: &str = concat!("@", "generated");

/// What follows the names in a [`notice`].
pub const NOTICE_END: &str = ". Edit the spec, not this file.";

/// Says what a file was generated from. Later versions read it, to tell whether to replace the file.
pub fn notice(tool: &str, spec_names: &str) -> String {
    let (major, minor) = (env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"));
    format!("{GENERATED} by {tool} {major}.{minor} from {}{NOTICE_END}", spec_names.escape_debug())
}

/// Starts a comment that says which `%type` to add, and ends with its place in parentheses.
pub const TYPE_HINT: &str = "if rustc needs this type,";

/// The output from `offset` on is the user's text at `loc`, byte for byte and token for token.
#[derive(Clone, Copy)]
pub struct Origin {
    pub offset: usize,
    pub loc: Loc,
}

/// Replaces the user's text at `loc`, which may be empty, in the output.
#[derive(Clone)]
pub struct Edit {
    pub loc: Loc,
    pub text: String,
}

#[derive(Clone, Default)]
pub struct Code {
    text: String,
    origins: Vec<Origin>,
    /// In order, ranges of the output and the user's text that an [`Edit`] replaced by each.
    replacements: Vec<(Range<usize>, Loc)>,
    /// In order, ranges of the output and the part of the spec that each was written for.
    subjects: Vec<(Range<usize>, Loc)>,
    /// The place of the user's text on the current line.
    place: Option<String>,
    /// The current line without the user's text, whose brackets are balanced.
    line: String,
    nesting: Nesting,
}

/// Appends formatted [`lines`](Code::lines).
#[macro_export]
macro_rules! emit {
    ($code:expr, $($format:tt)*) => { $code.lines(&format!($($format)*)) };
}
pub use emit;

impl Code {
    /// Starts a file with its notice and the check of the runtime's version.
    pub fn with_preamble(tool: &str, spec_names: &str) -> Code {
        let mut code = Code::default();
        let (major, minor) = (env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"));
        emit!(code, "// {}", notice(tool, spec_names));
        emit!(
            code,
            "const _: () = ::rmenhir_runtime::__private::require_version({major}, {minor});\n\n"
        );
        code
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }

    /// The part of the spec that is to blame for an error in the generated text at `offset`.
    pub fn subject_at(&self, offset: usize) -> Option<Loc> {
        let at = self.subjects.partition_point(|(range, _)| range.end <= offset);
        self.subjects.get(at).filter(|(range, _)| range.contains(&offset)).map(|&(_, loc)| loc)
    }

    /// Says that the current line, or what is new on it, was written for the spec's text at `loc`.
    pub fn blame(&mut self, loc: Loc) {
        let from = self.subjects.last().map_or(0, |(range, _)| range.end);
        let start = from + self.text[from..].rfind('\n').map_or(0, |at| at + 1);
        self.subjects.push((start..self.text.len(), loc));
    }

    /// Appends a template of whole lines, or ends the line begun by [`put`](Self::put).
    ///
    /// The template's own indentation is dropped: a line that leaves a bracket open indents what
    /// follows, until that bracket is closed. A string goes on to the next line after a backslash.
    pub fn lines(&mut self, template: &str) {
        for line in template.lines() {
            let line = if self.at_line_start() { line.trim() } else { line.trim_end() };
            self.put(line);
            let ends_with_code = self.nesting.end_line(&self.line);
            self.line.clear();
            if let Some(place) = self.place.take().filter(|_| ends_with_code) {
                self.text += &format!(" // {place}");
            }
            self.text.push('\n');
        }
    }

    /// Appends to the current line without ending it.
    pub fn put(&mut self, text: &str) {
        if self.at_line_start() && !text.is_empty() {
            self.indent(text);
        }
        self.text += text;
        self.line += text;
    }

    /// Appends the user's text at `loc` to the current line, untouched but for `edits`, which are
    /// in order and do not overlap.
    pub fn user(&mut self, sources: &Sources, loc: Loc, edits: &[Edit]) {
        if self.at_line_start() {
            self.indent("");
        }
        self.place = Some(sources.file_line(last_byte(loc)));
        let mut from = loc.start();
        for edit in edits {
            self.copy(sources, Loc::new(loc.file, from..edit.loc.start()));
            let start = self.text.len();
            self.text += &edit.text;
            if edit.loc.start() < edit.loc.end() {
                self.replacements.push((start..self.text.len(), edit.loc));
            }
            self.blame(edit.loc);
            from = edit.loc.end();
        }
        self.copy(sources, Loc::new(loc.file, from..loc.end()));
    }

    /// Appends an action, braces included, between `before` and `after`, under its place.
    pub fn action(
        &mut self,
        sources: &Sources,
        before: &str,
        loc: Loc,
        edits: &[Edit],
        after: &str,
    ) {
        emit!(self, "// {}", sources.file_line(loc));
        let mut all = Vec::new();
        let mut edits = edits.iter().cloned().peekable();
        for end in line_ends(sources.text(loc), loc).map(|at| loc.part(at..at)) {
            all.extend(std::iter::from_fn(|| {
                edits.next_if(|edit| edit.loc.start() <= end.start())
            }));
            if all.last().is_none_or(|edit| edit.loc.end() <= end.start()) {
                all.push(Edit { loc: end, text: format!(" // {}", sources.file_line(end)) });
            }
        }
        all.extend(edits);
        self.put(before);
        self.user(sources, loc, &all);
        self.put(after);
        self.blame(loc);
        self.lines("\n");
    }

    /// Appends array elements, each followed by `separator`, on lines of about `width` bytes.
    pub fn elements(&mut self, elements: Vec<String>, separator: &str, width: usize) {
        let mut line = String::new();
        for element in elements {
            if !line.is_empty() && line.len() + element.len() > width {
                self.lines(&std::mem::take(&mut line));
            }
            line += &element;
            line += separator;
        }
        self.lines(&line);
    }

    /// Appends a header or a trailer, given without its delimiters.
    pub fn items(&mut self, sources: &Sources, loc: Loc) {
        if !sources.text(loc).trim().is_empty() {
            emit!(self, "// {}", sources.file_line(loc));
            self.copy(sources, loc);
            self.text += if self.at_line_start() { "\n" } else { "\n\n" };
        }
    }

    fn copy(&mut self, sources: &Sources, loc: Loc) {
        if loc.start() < loc.end() {
            self.blame(loc);
            self.origins.push(Origin { offset: self.text.len(), loc });
            self.text += sources.text(loc);
        }
    }

    fn at_line_start(&self) -> bool {
        self.text.is_empty() || self.text.ends_with('\n')
    }

    /// Indents a line that starts with `text`.
    fn indent(&mut self, text: &str) {
        // Deep nesting is not indented further, so that the output stays linear in size.
        const MAX_DEPTH: usize = 24;
        let depth = self.nesting.start_line(text).min(MAX_DEPTH);
        self.text.extend(std::iter::repeat_n("    ", depth));
    }
}

fn last_byte(loc: Loc) -> Loc {
    Loc::new(loc.file, loc.end().saturating_sub(1).max(loc.start())..loc.end())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_brackets_indent() {
        let expected = r##"fn f<'a>() { // a comment
    let text = "{"; // not this one: {
    g('(', r#"["#, |x| { /* } */
        x
    }, [
        1,
    ]);
    let table = b"\
    }{(\
    ";
    h(1,
        2);
    done()
}
"##;
        let mut code = Code::default();
        code.lines(&expected.replace("    ", ""));
        assert_eq!(code.text(), expected);
    }

    #[test]
    fn a_line_gets_its_place_unless_it_ends_with_a_comment() {
        let mut sources = Sources::default();
        let loc = Loc::new(sources.add("a.mly", "u8"), 0..2);
        let mut code = Code::default();
        for end in [r#" = f("http://");"#, "; // said"] {
            code.user(&sources, loc, &[]);
            code.lines(end);
        }
        assert_eq!(code.text(), "u8 = f(\"http://\"); // a.mly:1\nu8; // said\n");
    }
}
