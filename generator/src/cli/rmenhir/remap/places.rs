//! From rustc's spans to places in specs, by the `// file:line` comments of generated code.

use super::align::{Match, align};
use rmenhir_common::code::{GENERATED, TYPE_HINT};
use rmenhir_common::source::{FileId, Loc, Sources};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The files that messages name, each read once.
#[derive(Default)]
pub(super) struct Files {
    pub sources: Sources,
    loaded: HashMap<PathBuf, Option<FileId>>,
    paths: HashMap<FileId, PathBuf>,
    package: PathBuf,
}

pub(super) enum Found {
    NotGenerated,
    /// The span is of text that the user wrote here.
    Written(Loc),
    /// The span is of code that was generated for this part of the spec.
    Around {
        loc: Loc,
        hint: Option<String>,
    },
    Nowhere,
}

impl Files {
    /// Sets the folder of the package that the next message is about.
    pub fn set_package(&mut self, folder: Option<&Path>) {
        self.package = std::path::absolute(folder.unwrap_or(".".as_ref())).unwrap_or_default();
    }

    fn load(&mut self, path: PathBuf) -> Option<FileId> {
        let path = path.canonicalize().ok().filter(|path| path.is_file())?;
        *self.loaded.entry(path).or_insert_with_key(|path| {
            let here = Path::new(".").canonicalize().unwrap_or_default();
            let name = path.strip_prefix(here).unwrap_or(path).display().to_string();
            let file = self.sources.load(path, name).ok()?;
            self.paths.insert(file, path.clone());
            Some(file)
        })
    }

    /// rustc's paths are relative to the workspace, which is the package or lies above it.
    pub fn loc(&mut self, span: &Value) -> Option<Loc> {
        let name = span["file_name"].as_str()?;
        let file = self.package.clone().ancestors().find_map(|root| self.load(root.join(name)))?;
        let offset = |line: &str, column: &str| {
            let line = self.sources.line(file, span[line].as_u64()? as usize)?;
            let characters = self.sources.text(line).chars();
            let before = characters.take(span[column].as_u64()?.saturating_sub(1) as usize);
            Some(line.start() + before.map(char::len_utf8).sum::<usize>())
        };
        let (start, end) =
            (offset("line_start", "column_start")?, offset("line_end", "column_end")?);
        Some(Loc::new(file, start..end.max(start)))
    }

    /// Makes `span` say `loc`.
    pub fn place(&self, span: &mut Value, loc: Loc) {
        let [start, end] =
            [loc.start(), loc.end()].map(|at| self.sources.line_column(loc.file, at));
        let lines = (start.0..=end.0).filter_map(|number| {
            let text = self.sources.text(self.sources.line(loc.file, number)?);
            let from = if number == start.0 { start.1 } else { 1 };
            let to = if number == end.0 { end.1 } else { text.chars().count() + 1 };
            Some(json!({"text": text, "highlight_start": from, "highlight_end": to}))
        });
        span["text"] = lines.collect();
        span["file_name"] = self.paths[&loc.file].display().to_string().into();
        span["expansion"] = Value::Null;
        let keys =
            ["byte_start", "byte_end", "line_start", "column_start", "line_end", "column_end"];
        let numbers = [loc.start(), loc.end(), start.0, start.1, end.0, end.1];
        keys.into_iter().zip(numbers).for_each(|(key, number)| span[key] = number.into());
        // Tools apply such edits unasked, and these offsets ignore carriage returns.
        if span["suggestion_applicability"] == "MachineApplicable" {
            span["suggestion_applicability"] = "MaybeIncorrect".into();
        }
    }

    /// Looks for `span` in generated code, or else for the macro call that it comes from.
    pub fn find(&mut self, span: &Value) -> Found {
        let is_generated = |text: &str| text.starts_with(&format!("// {GENERATED} by r"));
        match self.loc(span).filter(|loc| is_generated(&self.sources.file(loc.file).text)) {
            Some(loc) => self.trace(loc).unwrap_or(Found::Nowhere),
            None if span["expansion"].is_object() => self.find(&span["expansion"]["span"]),
            None => Found::NotGenerated,
        }
    }

    fn trace(&mut self, loc: Loc) -> Option<Found> {
        let (first, last) = (
            self.sources.line_at(loc.file, loc.start()).0,
            self.sources.line_at(loc.file, loc.end()).0,
        );
        let start = self.trace_line(loc, first)?;
        Some(match (start, self.trace_line(loc, last)) {
            (Found::Written(start), Some(Found::Written(end))) if start.file == end.file => {
                Found::Written(start.to(end))
            }
            (start, _) => start,
        })
    }

    /// Traces the part of `loc` that is on the line with this `number`.
    fn trace_line(&mut self, loc: Loc, number: usize) -> Option<Found> {
        let text_of = |number| Some(self.sources.text(self.sources.line(loc.file, number)?));
        let line = self.sources.line(loc.file, number)?;
        let (marked, marker) =
            (1..=number).rev().find_map(|at| Some((at, Marker::read(text_of(at)?)?)))?;
        let spec = self.spec(&marker.file, loc.file)?;
        // A comment alone on its line is about the next one.
        let distance = (number - marked).checked_sub(usize::from(marker.code.trim().is_empty()))?;
        let source = self.sources.line(spec, marker.line.checked_add(distance)?)?;
        let (ours, theirs) = (self.sources.text(line), self.sources.text(source));
        let code = if marked == number { &marker.code } else { ours };
        // Headers, and lines that end with the user's own comment, have no place of their own.
        let kept = code.find("//").map_or(code, |at| &code[at..]).trim();
        if marked != number && (kept.is_empty() || !theirs.contains(kept)) {
            return None;
        }
        if let Some(hint) = marker.hint.filter(|_| marked == number) {
            let rule = hint.split_once("> ").map_or("", |(_, name)| name);
            let rule = rule.split(['`', '(']).next().unwrap_or_default();
            let (Match::Copied(range) | Match::Around(range)) = align(rule, 0..rule.len(), theirs);
            return Some(Found::Around { loc: source.part(range), hint: Some(hint) });
        }
        let range = loc.start().saturating_sub(line.start())..loc.end() - line.start();
        let indent = code.len() - code.trim_start().len();
        Some(match align(code, range.start.max(indent)..range.end.max(indent), theirs) {
            Match::Copied(range) => Found::Written(source.part(range)),
            Match::Around(range) => Found::Around { loc: source.part(range), hint: None },
        })
    }

    /// A spec is named as it was given: from the package for `Build` and the macros, and from
    /// wherever a command was run, which is most likely above its output.
    fn spec(&mut self, name: &str, generated: FileId) -> Option<FileId> {
        let (package, generated) = (self.package.clone(), self.paths[&generated].clone());
        let beside = generated.with_file_name(Path::new(name).file_name()?);
        let folders = [package.as_path()].into_iter().chain(generated.ancestors().skip(1));
        let paths = folders.map(|folder| folder.join(name)).chain([name.into(), beside]);
        paths.into_iter().find_map(|path| self.load(path))
    }
}

/// A generated line that ends with a place.
struct Marker {
    code: String,
    file: String,
    line: usize,
    /// What to declare if a type on this line cannot be inferred.
    hint: Option<String>,
}

impl Marker {
    fn read(text: &str) -> Option<Marker> {
        let (code, comment) = text.rsplit_once("// ")?;
        let (hint, place) = match comment.strip_prefix(TYPE_HINT) {
            Some(rest) => {
                let (advice, place) = rest.strip_suffix(')')?.split_once("` (")?;
                (Some(format!("{}`", advice.trim_start())), place)
            }
            None => (None, comment),
        };
        let (file, line) = place.rsplit_once(':').filter(|(file, _)| file.contains('.'))?;
        Some(Marker { code: code.into(), file: file.into(), line: line.parse().ok()?, hint })
    }
}
