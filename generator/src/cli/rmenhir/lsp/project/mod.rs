//! Finds the other files and the options of a spec, by reading what builds it. Nothing is run.

mod cargo;
mod folder;

use super::documents::{Documents, Role, tidy};
use crate::build::options::{OPTIONS, Setter};
use crate::build::{Build, SpecKind};
pub(super) use folder::comment;
use rmenhir_common::diagnostic::FrontDoor;
use std::path::{Path, PathBuf};

/// A lexer or a grammar, with its options.
#[derive(Clone, Debug)]
pub(super) struct Spec {
    pub kind: SpecKind,
    /// Never empty.
    pub files: Vec<PathBuf>,
    /// The path of its messages is whole.
    pub settings: Build,
    pub door: FrontDoor,
}

/// The files that share their tokens.
#[derive(Default)]
pub(super) struct Project {
    pub grammar: Option<Spec>,
    pub lexers: Vec<Spec>,
    pub messages: Vec<PathBuf>,
}

/// Specs that are built with the same options, as they are being read.
#[derive(Default)]
struct Recipe {
    specs: Vec<(SpecKind, Vec<PathBuf>)>,
    settings: Build,
}

impl Recipe {
    /// Sets the option of this name, if there is one. It may ask for its value.
    fn set<'a>(&mut self, name: &str, value: impl FnOnce() -> Option<&'a str>) {
        let settings = self.settings.clone();
        self.settings = match OPTIONS.iter().find(|option| option.name == name).map(|it| &it.setter)
        {
            Some(Setter::Switch(set)) => set(settings),
            Some(Setter::Text(set)) => value().into_iter().fold(settings, set),
            None => settings,
        };
    }

    /// Its paths are relative to `folder`.
    fn finish(mut self, folder: &Path, door: FrontDoor) -> Vec<Spec> {
        let whole = |path: PathBuf| tidy(&folder.join(path));
        let messages = self.settings.messages.take().map(whole);
        let spec = |(kind, files): (_, Vec<_>)| {
            let mut settings = self.settings.clone();
            settings.messages = messages.clone().filter(|_| kind == SpecKind::Grammar);
            Spec { kind, files: files.into_iter().map(whole).collect(), settings, door }
        };
        self.specs.iter().filter(|(_, files)| !files.is_empty()).cloned().map(spec).collect()
    }
}

impl Spec {
    fn plain(kind: SpecKind, files: Vec<PathBuf>) -> Spec {
        Spec { kind, files, settings: Build::new(), door: FrontDoor::Command }
    }

    pub fn key(&self) -> String {
        format!("{self:?}")
    }

    fn has(&self, path: &Path) -> bool {
        self.files.iter().chain(&self.settings.messages).any(|own| own == path)
    }
}

impl Project {
    pub fn find(path: &Path, role: Role, documents: &Documents) -> Project {
        let specs = &all(path, role, documents);
        let of_kind = |kind| specs.iter().filter(move |spec| spec.kind == kind);
        let nearest = |path: &Path| of_kind(SpecKind::Grammar).map(|it| nearness(it, path)).max();
        let is_partner =
            |grammar: &Spec, path: &Path| Some(nearness(grammar, path)) == nearest(path);
        let mut grammar = of_kind(SpecKind::Grammar).find(|it| it.has(path)).cloned();
        if grammar.is_none() {
            grammar = of_kind(SpecKind::Grammar).find(|it| is_partner(it, path)).cloned();
        }
        let serves = |lexer: &&Spec| {
            lexer.has(path) || grammar.as_ref().is_some_and(|it| is_partner(it, &lexer.files[0]))
        };
        let lexers = of_kind(SpecKind::Lexer).filter(serves).cloned().collect();
        let mut messages = Vec::new();
        if let Some(Spec { files, settings, .. }) = &mut grammar {
            messages.extend(settings.messages.clone());
            messages.extend(
                files.iter().map(|it| it.with_extension("messages")).filter(|it| it.is_file()),
            );
            if role == Role::Messages {
                messages.push(settings.messages.insert(path.into()).clone());
            }
        }
        Project { grammar, lexers, messages }
    }

    /// The spec whose analysis gives the diagnostics of a file.
    pub fn owner(&self, path: &Path) -> Option<&Spec> {
        self.grammar.iter().chain(&self.lexers).find(|spec| spec.has(path))
    }
}

/// The specs around `path`. Of those that share a file, the most explicit comes first.
fn all(path: &Path, role: Role, documents: &Documents) -> Vec<Spec> {
    let folder = folder::Folder::around(path, documents);
    let mut specs = folder.by_comments();
    let is_known = |specs: &[Spec], path: &Path| specs.iter().any(|spec| spec.has(path));
    if let Some(package) = cargo::package(path) {
        specs.extend(cargo::by_build_script(package));
        if !is_known(&specs, path) {
            specs.extend(cargo::by_macros(package));
        }
    }
    specs.extend(folder.by_dune());
    specs.sort_by_key(|spec| spec.settings.grammar.only_tokens);
    if role != Role::Messages && !is_known(&specs, path) {
        // It is no part of what is built, so it must not be taken for a partner of that.
        specs.retain(|spec| spec.files[0].parent() == path.parent());
    }
    for spec in folder.by_contents() {
        if !spec.files.iter().any(|file| is_known(&specs, file)) {
            specs.push(spec);
        }
    }
    match role {
        Role::Grammar if !is_known(&specs, path) => {
            specs.push(Spec::plain(SpecKind::Grammar, vec![path.into()]))
        }
        Role::Lexer if !is_known(&specs, path) => {
            specs.push(Spec::plain(SpecKind::Lexer, vec![path.into()]))
        }
        _ => {}
    }
    specs
}

/// How many folders `path` shares with a grammar, and then how many words of its name.
fn nearness(grammar: &Spec, path: &Path) -> (usize, usize) {
    let words = |path: &Path| -> Vec<String> {
        path.file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .split(['_', '-', '.'])
            .map(Into::into)
            .collect()
    };
    let own = words(path);
    let of_file = |file: &PathBuf| {
        let folders = file.components().zip(path.components()).take_while(|(a, b)| a == b).count();
        (folders, words(file).iter().filter(|word| own.contains(word)).count())
    };
    grammar.files.iter().map(of_file).max().unwrap_or_default()
}
