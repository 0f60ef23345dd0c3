//! What the folder of a spec tells: comments that hold flags, a `dune` file, and the specs themselves.

use super::{Recipe, Spec};
use crate::build::SpecKind;
use crate::cli::rmenhir::lsp::documents::{Documents, Role};
use rmenhir_common::collections::IteratorExt;
use rmenhir_common::diagnostic::FrontDoor;
use rmenhir_common::host::Language;
use std::path::{Path, PathBuf};

/// A folder with more specs is a collection, whose files have nothing to do with one another.
const MAX_SPECS: usize = 50;
/// How many lines at the top of a spec may hold its comment.
const COMMENT_LINES: usize = 5;

/// The arguments in a comment such as `// rmenhir: tokens.mly parser.mly --lalr`.
pub(in crate::cli::rmenhir::lsp) fn comment(text: &str) -> Option<&str> {
    text.lines().take(COMMENT_LINES).find_map(|line| {
        let line = line.trim_start_matches('\u{FEFF}').trim();
        let inside = ["//", "/*", "(*"].iter().find_map(|opener| line.strip_prefix(opener))?;
        Some(
            inside
                .trim_start()
                .strip_prefix("rmenhir:")?
                .trim_end_matches("*/")
                .trim_end_matches("*)"),
        )
    })
}

pub(super) struct Folder<'a> {
    path: &'a Path,
    /// In the order of their names, with their texts.
    specs: Vec<(PathBuf, Role, String)>,
}

impl<'a> Folder<'a> {
    pub fn around(spec: &'a Path, documents: &Documents) -> Self {
        let path = spec.parent().filter(|it| it.is_absolute()).unwrap_or("".as_ref());
        let entries = path.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let mut others: Vec<_> = entries
            .filter(|it| Role::of(it).is_some() && it.is_file())
            .take(MAX_SPECS + 1)
            .collect();
        if others.len() > MAX_SPECS {
            others.clear();
        }
        let open = documents
            .open
            .keys()
            .filter(|it| *it == spec || !others.is_empty() && it.parent() == Some(path));
        let read = |path: PathBuf| {
            let role = documents.open.get(&path).map(|it| it.role).or(Role::of(&path))?;
            let text = documents.text(&path).ok()?;
            Some((path, role, text))
        };
        let paths = open.chain(&others).cloned().distinct();
        Folder { path, specs: paths.into_iter().filter_map(read).collect() }
    }

    pub fn by_comments(&self) -> Vec<Spec> {
        let specs = |(path, role, text): &(PathBuf, Role, String)| {
            let (mut recipe, mut grammar) = flags(comment(text)?.split_whitespace());
            match role {
                Role::Lexer => recipe.specs.push((SpecKind::Lexer, vec![path.clone()])),
                _ if grammar.iter().any(|it| self.path.join(it) == *path) => {}
                _ => grammar.push(path.clone()),
            }
            recipe.specs.push((SpecKind::Grammar, grammar));
            Some(recipe.finish(self.path, FrontDoor::Command))
        };
        self.specs.iter().filter_map(specs).flatten().collect()
    }

    /// `(menhir (modules a b) (merge_into p) (flags …))`.
    pub fn by_dune(&self) -> Vec<Spec> {
        let text =
            self.path.is_absolute().then(|| std::fs::read_to_string(self.path.join("dune")).ok());
        let text = text.flatten().unwrap_or_default();
        let text =
            text.lines().filter_map(|line| line.split(';').next()).joined(" ").replace('"', "");
        let stanza = |rest: &str| {
            let stanza = to_closer(rest);
            let field = |name| {
                to_closer(stanza.split_once(name).map_or("", |it| it.1))
                    .split([' ', '\t', '(', ')'])
                    .filter(|it| !it.is_empty())
            };
            let (mut recipe, _) = flags(field("(flags").chain(["--actions", "ocaml"]));
            let files = field("(modules").map(|module| PathBuf::from(format!("{module}.mly")));
            match stanza.contains("(merge_into") {
                true => recipe.specs.push((SpecKind::Grammar, files.collect())),
                false => recipe.specs.extend(files.map(|file| (SpecKind::Grammar, vec![file]))),
            }
            recipe.finish(self.path, FrontDoor::Command)
        };
        text.split("(menhir").skip(1).flat_map(stanza).collect()
    }

    /// Each file is a spec, except that a lone grammar with `%start` takes in its parts: the files
    /// with `%public`, and if it has no `%token`, those that have.
    pub fn by_contents(&self) -> Vec<Spec> {
        let of_role = |wanted| self.specs.iter().filter(move |(_, role, _)| *role == wanted);
        let mut specs = Vec::new();
        if let [(main, _, main_text)] =
            of_role(Role::Grammar).filter(|it| it.2.contains("%start")).collect::<Vec<_>>()[..]
        {
            let is_part = |text: &str| {
                text.contains("%public") || text.contains("%token") && !main_text.contains("%token")
            };
            let parts =
                of_role(Role::Grammar).filter(|(path, _, text)| path == main || is_part(text));
            specs.push(Spec::plain(SpecKind::Grammar, parts.map(|it| it.0.clone()).collect()));
        }
        for (role, kind) in [(Role::Grammar, SpecKind::Grammar), (Role::Lexer, SpecKind::Lexer)] {
            specs.extend(of_role(role).map(|(path, ..)| Spec::plain(kind, vec![path.clone()])));
        }
        specs
    }
}

/// The options and lexers among the arguments of a command, and its grammar files.
fn flags<'a>(mut words: impl Iterator<Item = &'a str>) -> (Recipe, Vec<PathBuf>) {
    let (mut recipe, mut grammar) = (Recipe::default(), Vec::new());
    while let Some(word) = words.next() {
        match (word.strip_prefix("--"), Role::of(word.as_ref())) {
            (Some("actions"), _) => {
                let language = words
                    .next()
                    .map(|it| if it == "ocaml" { Language::Ocaml } else { Language::Rust });
                (recipe.settings.grammar.actions, recipe.settings.lexer.actions) =
                    (language, language);
            }
            (Some(flag), _) => recipe.set(&flag.replace('-', "_"), || words.next()),
            (_, Some(Role::Grammar)) => grammar.push(word.into()),
            (_, Some(Role::Lexer)) => recipe.specs.push((SpecKind::Lexer, vec![word.into()])),
            _ => {}
        }
    }
    (recipe, grammar)
}

/// `text` up to the parenthesis that closes one before it.
fn to_closer(text: &str) -> &str {
    let mut depth = 1;
    let closes = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    };
    text.split(closes).next().unwrap_or_default()
}
