//! Reads what a macro is given: paths or a spec, and options, which are calls of `Build`'s methods.

use super::{Call, Kind, Place, Token};
use crate::build::options::{OPTIONS, Setter};
use crate::build::{Build, SpecKind};
use rmenhir_common::collections::IteratorExt;
use rmenhir_common::host::Language;
use rmenhir_common::suggest::did_you_mean;
use std::path::PathBuf;

pub(super) struct Arguments {
    pub build: Build,
    pub spec: Spec,
}

/// `first` is the index of the token that starts the spec, or is its first path.
pub(super) enum Spec {
    Inline { first: usize },
    Files { paths: Vec<PathBuf>, first: usize },
}

type Misuse = (String, Place);

pub(super) fn read(kind: SpecKind, call: &Call) -> Result<Arguments, Misuse> {
    let tokens = call.tokens.iter().map(|(token, _)| token).enumerate();
    let tokens = tokens.filter(|(_, token)| !token.text.is_empty()).collect();
    let mut reader = Reader { kind, tokens, at: 0, build: Build::new() };
    while reader.eat(&["#", "!", "["]) {
        if reader.eat(&["doc", "="]) {
            reader.at += 2;
            continue;
        }
        while !reader.eat(&["]"]) {
            reader.option()?;
            reader.separator("]")?;
        }
    }
    let Some(&(first, token)) = reader.tokens.get(reader.at) else {
        return Err(reader.misuse("expected a spec, or the path of one in quotes"));
    };
    let spec = if token.kind == Kind::Literal {
        Spec::Files { paths: reader.paths_and_options()?, first }
    } else {
        reader.build.lexer.actions = Some(Language::Rust);
        reader.build.grammar.actions = Some(Language::Rust);
        Spec::Inline { first }
    };
    Ok(Arguments { build: reader.build, spec })
}

struct Reader<'a> {
    kind: SpecKind,
    /// The visible tokens, with their indices in the call.
    tokens: Vec<(usize, &'a Token)>,
    at: usize,
    build: Build,
}

impl<'a> Reader<'a> {
    fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.at).map(|&(_, token)| token)
    }

    fn eat(&mut self, texts: &[&str]) -> bool {
        let next = self.tokens.iter().skip(self.at).take(texts.len());
        let found = next.map(|(_, token)| token.text.as_str()).eq(texts.iter().copied());
        self.at += if found { texts.len() } else { 0 };
        found
    }

    fn misuse(&self, text: impl Into<String>) -> Misuse {
        let token = self.tokens.get(self.at).or(self.tokens.last());
        (text.into(), token.map_or(Place::CallSite, |&(index, _)| Place::At(index)))
    }

    /// Skips the comma after an item, which may be missing before `end`.
    fn separator(&mut self, end: &str) -> Result<(), Misuse> {
        if self.eat(&[","]) || self.peek().is_none_or(|token| token.text == end) {
            return Ok(());
        }
        Err(self.misuse("expected `,`"))
    }

    fn string(&mut self) -> Option<String> {
        let value = syn::parse_str::<syn::LitStr>(&self.peek()?.text).ok()?.value();
        self.at += 1;
        Some(value)
    }

    fn paths_and_options(&mut self) -> Result<Vec<PathBuf>, Misuse> {
        let mut paths = Vec::new();
        while let Some(token) = self.peek() {
            if token.kind != Kind::Literal {
                self.option()?;
            } else if self.kind == SpecKind::Lexer && !paths.is_empty() {
                return Err(self.misuse("a lexer is one file"));
            } else {
                let path = self.string().ok_or_else(|| self.misuse("expected a path in quotes"))?;
                paths.push(path.into());
            }
            self.separator("")?;
        }
        Ok(paths)
    }

    fn option(&mut self) -> Result<(), Misuse> {
        let name = self.peek().map_or("", |token| &token.text);
        let known =
            OPTIONS.iter().filter(|option| option.only.is_none_or(|only| only == self.kind));
        let Some(option) = known.clone().find(|option| option.name == name) else {
            let names = known.map(|option| option.name);
            let help = did_you_mean(name, names.clone())
                .unwrap_or_else(|| format!("the options are `{}`", names.joined("`, `")));
            return Err(
                self.misuse(format!("`{}!` has no option `{name}`\nhelp: {help}", self.kind))
            );
        };
        self.at += 1;
        let build = std::mem::take(&mut self.build);
        self.build = match option.setter {
            Setter::Switch(set) => {
                self.eat(&["(", ")"]);
                set(build)
            }
            Setter::Text(set) => {
                let text = self.eat(&["("]).then(|| self.string()).flatten();
                let text = text.filter(|_| self.eat(&[")"]));
                let usage = || self.misuse(format!("this option is written `{name}(\"…\")`"));
                set(build, &text.ok_or_else(usage)?)
            }
        };
        Ok(())
    }
}
