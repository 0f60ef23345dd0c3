//! The line by which a generated file names its specs.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

use rmenhir_common::code::{GENERATED, NOTICE_END, notice};

/// A kind of file that is written at a default path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Rust,
    Automaton,
    Conflicts,
    Dot,
    Html,
}

impl Format {
    /// `text` with its notice. Code comes with one. A report has it second, or last if its format
    /// has no comments.
    pub fn signed(self, text: &str, spec_names: &str) -> String {
        let notice = notice("rmenhir", spec_names);
        let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
        match self {
            Format::Rust => text.into(),
            Format::Automaton | Format::Conflicts => format!("{text}## {notice}\n"),
            Format::Dot => format!("{first}\n  // {notice}\n{rest}"),
            Format::Html => {
                let notice = notice.replace('<', r"\u{3c}").replace('>', r"\u{3e}");
                format!("{first}\n<!-- {notice} -->\n{rest}")
            }
        }
    }

    /// The names in the notice of `text`, joined by `, `.
    pub fn spec_names(self, text: &str) -> Option<String> {
        let mut lines = text.trim_start_matches('\u{FEFF}').lines();
        let line = match self {
            Format::Rust => lines.next(),
            Format::Automaton | Format::Conflicts => lines.next_back(),
            Format::Dot | Format::Html => lines.nth(1),
        };
        let (_, rest) = line?.split_once(&format!(" {GENERATED} by r"))?;
        unescape(rest.split_once(" from ")?.1.rsplit_once(NOTICE_END)?.0)
    }

    /// Whether `text` is a report of version 0.1.1, which had no notice.
    pub fn is_unsigned_report(self, text: &str) -> bool {
        let starts = |starts: &[&str]| starts.iter().any(|start| text.starts_with(start));
        match self {
            Format::Rust => false,
            Format::Automaton => {
                starts(&["State 0:\n## Known stack suffix:\n##\n## LR(1) items:\n"])
            }
            Format::Conflicts => {
                let first = text.lines().next().unwrap_or_default();
                starts(&["warning: "])
                    && first.contains("/reduce conflict")
                    && text.contains("--> ")
            }
            Format::Dot => starts(&[
                "digraph automaton {\n  rankdir=LR;\n  node [shape=box, fontname=monospace];\n",
                "digraph rules {\n  node [shape=box, style=rounded, fontname=monospace];\n",
            ]),
            Format::Html => text.contains("\n<script type=\"application/json\" id=\"automaton\">"),
        }
    }
}

/// Undoes `escape_debug`.
fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let mut after = escape.chars();
        let character = match after.next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => {
                let (digits, tail) = after.as_str().strip_prefix('{')?.split_once('}')?;
                after = tail.chars();
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
            }
            other => other,
        };
        text += plain;
        text.push(character);
        rest = after.as_str();
    }
    Some(text + rest)
}
