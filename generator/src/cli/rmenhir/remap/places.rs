//! From rustc's spans to places in specs.

use super::origins::Origins;
use crate::output::notice::Format;
use rmenhir_common::code::{GENERATED, TYPE_HINT, map};
use rmenhir_common::diagnostic::Diagnostics;
use rmenhir_common::host::Language;
use rmenhir_common::source::{FileId, Loc, Sources};
use rmenhir_grammars::Options;
use rmenhir_parsers::typing::Typing;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The files that messages name, each read once.
#[derive(Default)]
pub(super) struct Files {
    pub sources: Sources,
    loaded: HashMap<PathBuf, Option<FileId>>,
    paths: HashMap<FileId, PathBuf>,
    /// For each generated file.
    origins: HashMap<FileId, Origins>,
    typings: HashMap<FileId, Option<Rc<Typing>>>,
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
        for (key, number) in keys.into_iter().zip(numbers) {
            span[key] = number.into();
        }
        // Tools apply such edits unasked, and these offsets ignore carriage returns.
        if span["suggestion_applicability"] == "MachineApplicable" {
            span["suggestion_applicability"] = "MaybeIncorrect".into();
        }
    }

    /// The place of `span` in generated code, or else that of the macro call that it comes from.
    pub fn generated(&mut self, span: &Value) -> Option<Loc> {
        let is_generated = |text: &str| text.starts_with(&format!("// {GENERATED} by r"));
        match self.loc(span).filter(|loc| is_generated(&self.sources.file(loc.file).text)) {
            None if span["expansion"].is_object() => self.generated(&span["expansion"]["span"]),
            found => found,
        }
    }

    pub fn find(&mut self, span: &Value) -> Found {
        match self.generated(span) {
            Some(loc) => self.trace(loc).unwrap_or(Found::Nowhere),
            None => Found::NotGenerated,
        }
    }

    /// The grammar that a file was generated from, if it was and that can still be read.
    pub fn typing(&mut self, generated: FileId) -> Option<Rc<Typing>> {
        if !self.typings.contains_key(&generated) {
            let typing = self.read_grammar(generated).map(Rc::new);
            self.typings.insert(generated, typing);
        }
        self.typings[&generated].clone()
    }

    fn read_grammar(&mut self, generated: FileId) -> Option<Typing> {
        let text = &self.sources.file(generated).text;
        text.strip_prefix(&format!("// {GENERATED} by rmenhir"))?;
        let names = Format::Rust.spec_names(text)?;
        let files: Vec<_> =
            names.split(", ").map(|name| self.spec(name, generated)).collect::<Option<_>>()?;
        let options = Options { actions: Some(Language::Rust), ..Options::default() };
        let ignored = &mut Diagnostics::default();
        let joined = rmenhir_grammars::join(&mut self.sources, &files, &options, ignored).ok()?;
        let (grammar, _) =
            rmenhir_grammars::grammar(&self.sources, joined, &options, ignored).ok()?;
        Some(Typing::new(&self.sources, grammar))
    }

    fn trace(&mut self, loc: Loc) -> Option<Found> {
        self.read_map(loc.file);
        if let Some(written) = self.origins[&loc.file].written(loc.start()..loc.end()) {
            return Some(Found::Written(written));
        }
        let number = self.sources.line_at(loc.file, loc.start()).0;
        let line = self.sources.line(loc.file, number)?;
        let marker = self.marker(loc.file, number);
        if marker.as_ref().is_none_or(|marker| marker.hint.is_none()) {
            let inside = Loc::new(loc.file, loc.start()..loc.end().min(line.end()));
            if let Some(loc) = self.users_part(inside).or_else(|| self.users_part(line)) {
                return Some(Found::Around { loc, hint: None });
            }
        }
        let marker = marker?;
        let spec = self.spec(&marker.file, loc.file)?;
        let line = self.sources.line(spec, marker.line)?;
        let text = self.sources.text(line);
        let mut words = map::atoms(text).map(|atom| atom.range);
        let rule = words.find(|word| marker.rule() == Some(&text[word.clone()]));
        let range = rule.unwrap_or(text.len() - text.trim_start().len()..text.len());
        Some(Found::Around { loc: line.part(range), hint: marker.hint })
    }

    fn read_map(&mut self, generated: FileId) {
        if !self.origins.contains_key(&generated) {
            let text = self.sources.file(generated).text.clone();
            let specs: Vec<_> = map::read(&text)
                .into_iter()
                .filter_map(|(name, entries)| Some((self.spec(name, generated)?, entries)))
                .collect();
            self.origins.insert(generated, Origins::new(&self.sources, generated, &specs));
        }
    }

    /// The user's text within the generated code at `loc`, as far as it is from one line of a spec.
    fn users_part(&self, loc: Loc) -> Option<Loc> {
        let line = |loc: Loc| (loc.file, self.sources.line_at(loc.file, loc.start()).0);
        let mut places = self.origins[&loc.file].within(loc.start()..loc.end());
        let first = places.next()?;
        Some(places.take_while(|&place| line(place) == line(first)).fold(first, Loc::to))
    }

    /// The comment that ends the line with this `number`, or else stands alone above it.
    fn marker(&self, file: FileId, number: usize) -> Option<Marker> {
        let text = |number| Some(self.sources.text(self.sources.line(file, number)?));
        let above = || text(number - 1).filter(|line| line.trim_start().starts_with("//"));
        Marker::read(text(number)?).or_else(|| Marker::read(above()?))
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

/// A comment that names the line of a spec for which some code was generated.
struct Marker {
    file: String,
    line: usize,
    /// What to declare if a type on this line cannot be inferred.
    hint: Option<String>,
}

impl Marker {
    fn read(text: &str) -> Option<Marker> {
        let (_, comment) = text.rsplit_once("// ")?;
        let (hint, place) = match comment.strip_prefix(TYPE_HINT) {
            Some(rest) => {
                let (advice, place) = rest.strip_suffix(')')?.split_once("` (")?;
                (Some(format!("{}`", advice.trim_start())), place)
            }
            None => (None, comment),
        };
        let (file, line) = place.rsplit_once(':').filter(|(file, _)| file.contains('.'))?;
        Some(Marker { file: file.into(), line: line.parse().ok()?, hint })
    }

    /// The name of the rule in the hint's declaration.
    fn rule(&self) -> Option<&str> {
        self.hint.as_ref()?.split_once("> ")?.1.split(['`', '(']).next()
    }
}
