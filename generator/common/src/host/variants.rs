//! Finds the words of host code that may name a token, without resolving its paths.
//!
//! A word counts if it is capitalised and stands alone, or after a name that tokens live under:
//! `Token` in Rust, a module such as `Parser` or `Tokens` in OCaml, or another name for one of those.

use super::Language;
use super::scan::pieces;
use crate::collections::IndexSet;
use crate::source::{FileId, Loc, Sources};
use std::path::Path;

pub struct Variants<'a> {
    sources: &'a Sources,
    language: Language,
    /// The further names that tokens live under, in small letters.
    homes: IndexSet<String>,
    /// Whether a `use` brings tokens into scope.
    are_imported: bool,
}

impl<'a> Variants<'a> {
    /// `items` are the headers and trailers, and `grammar` the files that declare the tokens.
    pub fn new(
        sources: &'a Sources,
        language: Language,
        items: impl IntoIterator<Item = Loc>,
        grammar: &[FileId],
    ) -> Self {
        let stems = grammar.iter().filter_map(|&it| Path::new(&sources.file(it).name).file_stem());
        let modules = stems.filter(|_| language == Language::Ocaml);
        let homes = modules.map(|stem| stem.to_string_lossy().to_lowercase()).collect();
        let mut this = Variants { sources, language, homes, are_imported: false };
        for loc in items {
            let words: Vec<_> = pieces(sources.text(loc), loc, language).map(|it| it.1).collect();
            for index in 0..words.len() {
                this.note(&words[index..]);
            }
        }
        this
    }

    /// Takes note of an alias or an import at the start of `words`.
    fn note(&mut self, words: &[&str]) {
        /// How many words of a declaration are looked at.
        const REACH: usize = 24;
        let rest = || words.iter().take(REACH).take_while(|&&word| word != ";");
        let alias = match *words {
            [home, "as", alias, ..] | ["module", alias, "=", home, ..] if self.is_home(home) => {
                alias
            }
            ["Token", ":", ":", "{", "self", "as", alias, ..] => alias,
            ["type", alias, ..] if rest().any(|&it| it == "Token") => alias,
            ["use", ..] => {
                let mut after = rest().skip_while(|word| !self.is_home(word));
                self.are_imported |= after.nth(1) == Some(&":");
                return;
            }
            _ => return,
        };
        self.homes.insert(alias.to_lowercase());
    }

    fn is_home(&self, word: &str) -> bool {
        let lower = word.to_lowercase();
        self.homes.contains(&lower)
            || match self.language {
                Language::Rust => word == "Token",
                Language::Ocaml => ["tok", "pars", "gram"].iter().any(|it| lower.contains(it)),
            }
    }

    /// The words of `code` that may be tokens, and whether each has a path before it.
    pub fn within(&self, code: Loc) -> Vec<(Loc, bool)> {
        let (places, words): (Vec<_>, Vec<_>) =
            pieces(self.sources.text(code), code, self.language).unzip();
        let is_capitalised = |word: &str| word.starts_with(char::is_uppercase);
        let judge = |index: usize| match (self.language, &words[..index], &words[index + 1..]) {
            (Language::Rust, _, [":", ":", ..]) | (Language::Ocaml, _, [".", ..]) => None,
            (Language::Rust, [.., home, ":", ":"], _) | (Language::Ocaml, [.., home, "."], _) => {
                self.is_home(home).then_some(true)
            }
            (Language::Ocaml, [.., "`" | "open" | "module" | "exception" | "raise"], _) => None,
            (Language::Ocaml, ..) => Some(false),
            _ if !words[index].contains(char::is_lowercase) => Some(false),
            // A token such as `String` may share its name with a type.
            (Language::Rust, [.., ":" | "<" | "&" | "mut"] | [.., "-", ">"], _) => None,
            (Language::Rust, ..) => self.are_imported.then_some(false),
        };
        let candidates = places.into_iter().enumerate().filter(|it| is_capitalised(words[it.0]));
        candidates.filter_map(|(index, range)| Some((code.part(range), judge(index)?))).collect()
    }
}
