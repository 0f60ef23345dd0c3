//! Changes to the text of a spec.

use rmenhir_common::collections::Idx;
use rmenhir_common::diagnostic::json::Json;
use rmenhir_common::source::{FileId, Loc, Sources};

/// The most changed lines that are shown for a fix.
const MAX_SHOWN: usize = 24;
/// The most characters that are shown on each side of a change.
const MAX_MARGIN: usize = 60;

/// In a list, edits are in the order of the text and do not overlap.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Edit {
    pub loc: Loc,
    pub text: String,
}

impl Edit {
    pub fn insert(file: FileId, at: usize, text: impl Into<String>) -> Edit {
        Edit { loc: Loc::new(file, at..at), text: text.into() }
    }

    /// Puts `line` before the last `keyword` that comes before `loc`.
    pub fn line_before(sources: &Sources, keyword: &str, loc: Loc, line: &str) -> Option<Edit> {
        let text = &sources.file(loc.file).text;
        let at = text[..loc.start()].rfind(keyword)?;
        let (_, start) = sources.line_at(loc.file, at);
        let at = if text[start..at].trim().is_empty() { start } else { at };
        Some(Edit::insert(loc.file, at, format!("{line}\n")))
    }

    /// Puts `line` after the declaration that ends at `loc`, and after a comment that follows it.
    pub fn line_after(sources: &Sources, loc: Loc, line: &str) -> Edit {
        let rest = sources.file(loc.file).text[loc.end()..].split_inclusive('\n').next();
        let is_open =
            |rest: &str, open, close| rest.matches(open).count() > rest.matches(close).count();
        match rest {
            Some(rest)
                if !(rest.contains('%')
                    || is_open(rest, "/*", "*/")
                    || is_open(rest, "(*", "*)")) =>
            {
                let break_before = if rest.ends_with('\n') { "" } else { "\n" };
                Edit::insert(loc.file, loc.end() + rest.len(), format!("{break_before}{line}\n"))
            }
            _ => Edit::insert(loc.file, loc.end(), format!("\n{line}\n")),
        }
    }
}

/// Sorts the edits, and drops those that repeat or overlap an earlier one.
pub(super) fn tidy(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_key(|edit| edit.loc);
    edits.dedup_by(|next, kept| {
        next == kept || next.loc.file == kept.loc.file && next.loc.start() < kept.loc.end()
    });
    edits
}

fn splice(sources: &Sources, within: Loc, edits: &[Edit]) -> String {
    let (old, mut new, mut from) = (&sources.file(within.file).text, String::new(), within.start());
    for edit in edits.iter().filter(|edit| edit.loc.file == within.file) {
        new.extend([&old[from..edit.loc.start()], &edit.text]);
        from = edit.loc.end();
    }
    new + &old[from..within.end()]
}

/// The files up to `last`, edited, under the same numbers.
pub(super) fn apply(sources: &Sources, last: FileId, edits: &[Edit]) -> Sources {
    let mut edited = Sources::default();
    for file in (0..=last.index()).map(FileId::new) {
        let whole = Loc::new(file, 0..sources.file(file).text.len());
        edited.add(&sources.file(file).name, splice(sources, whole, edits));
    }
    edited
}

/// One list for the edits `first`, and the insertions `then` made in their result.
pub(super) fn compose(first: &[Edit], then: Vec<Edit>) -> Vec<Edit> {
    let moved = then.into_iter().map(|Edit { loc, text }| {
        let mut at = loc.start();
        for edit in first.iter().filter(|edit| edit.loc.file == loc.file) {
            if edit.loc.start() + edit.text.len() <= at {
                at = at - edit.text.len() + (edit.loc.end() - edit.loc.start());
            }
        }
        Edit::insert(loc.file, at, text)
    });
    tidy(moved.chain(first.iter().cloned()).collect())
}

/// Each line as it would be, marked `+` if it is new and `~` if it is changed, with its place.
pub(super) fn changed_lines(sources: &Sources, edits: &[Edit]) -> Vec<(Loc, char, String)> {
    let line_start = |edit: &Edit| sources.line_at(edit.loc.file, edit.loc.start()).1;
    let is_new = |edit: &Edit| edit.text.ends_with('\n');
    let is_same_line = |a: &Edit, b: &Edit| {
        !is_new(a) && !is_new(b) && a.loc.file == b.loc.file && line_start(a) == line_start(b)
    };
    let mut lines = Vec::new();
    for group in edits.chunk_by(is_same_line) {
        let (first, last) = (&group[0], &group[group.len() - 1]);
        let (mark, text) = if is_new(first) {
            ('+', first.text.clone())
        } else {
            let text = &sources.file(first.loc.file).text;
            let from = first.loc.start() - margin(text[..first.loc.start()].chars().rev());
            let to = last.loc.end() + margin(text[last.loc.end()..].chars());
            let before = if from > line_start(first) { "…" } else { "" };
            let after = if text[to..].starts_with(|c| c != '\n') { "…" } else { "" };
            let line = splice(sources, Loc::new(first.loc.file, from..to), group);
            ('~', format!("{before}{line}{after}"))
        };
        let own = text.lines().map(|line| line.trim().replace('\t', " "));
        lines.extend(own.filter(|line| !line.is_empty()).map(|line| (first.loc, mark, line)));
    }
    lines
}

/// The changed lines, under the numbers that they would have.
pub fn show(sources: &Sources, edits: &[Edit]) -> Vec<String> {
    let lines = changed_lines(sources, edits);
    let has_one_file = edits.iter().all(|edit| edit.loc.file == edits[0].loc.file);
    let place = |index: usize, loc: Loc| {
        let is_added = |line: &&(Loc, char, String)| line.1 == '+' && line.0.file == loc.file;
        let number = sources.line_at(loc.file, loc.start()).0
            + lines[..index].iter().filter(is_added).count();
        let name =
            if has_one_file { "line " } else { &format!("{}:", sources.file(loc.file).name) };
        format!("{name}{number}")
    };
    let shown = &lines[..lines.len().min(MAX_SHOWN)];
    let places: Vec<_> =
        shown.iter().enumerate().map(|(index, line)| place(index, line.0)).collect();
    let width = places.iter().map(String::len).max().unwrap_or(0);
    let rows = shown
        .iter()
        .zip(places)
        .map(|((_, mark, text), place)| format!("{place:width$} {mark} {text}"));
    let more = (lines.len() > MAX_SHOWN).then(|| {
        format!("and {} more, which `--message-format json` lists", lines.len() - MAX_SHOWN)
    });
    rows.chain(more).collect()
}

pub fn to_json(sources: &Sources, edits: &[Edit]) -> Json {
    let object = |Edit { loc, text }: &Edit| {
        Json::place(sources, *loc, [("replacement", Json::string(text))])
    };
    Json::Array(edits.iter().map(object).collect())
}

/// The length in bytes of as many of `characters` as are shown beside an edit.
fn margin(characters: impl Iterator<Item = char>) -> usize {
    characters.take_while(|&c| c != '\n').take(MAX_MARGIN).map(char::len_utf8).sum()
}
