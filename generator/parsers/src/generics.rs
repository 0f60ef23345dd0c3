//! The generic parameters of the generated items: those of `%generics`, and the lifetimes that
//! types name without it.

use super::signature::words;
use rmenhir_common::code::Code;
use rmenhir_common::collections::IteratorExt;
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Lifetime,
    Type,
    Const,
}

#[derive(Clone)]
pub(super) struct Generic {
    pub name: String,
    pub sort: Sort,
    /// Its part of a `%generics`, bounds included.
    pub written: Option<Loc>,
}

/// The lifetimes come first, and `'input` first of all.
#[derive(Clone)]
pub(super) struct Generics(pub Vec<Generic>);

/// The parameters inside one `%generics <…>`.
pub(super) fn declared(sources: &Sources, list: Loc) -> Vec<Generic> {
    let (text, mut depth) = (sources.text(list), 0);
    let pieces: Vec<_> = pieces(text, list, Language::Rust).collect();
    let parts = pieces.split(|(range, word)| {
        match *word {
            "<" | "(" | "[" | "{" => depth += 1,
            ">" if text[..range.start].ends_with('-') => {}
            ">" | ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        depth == 0 && *word == ","
    });
    let generic = |part: &[(std::ops::Range<usize>, &str)]| {
        let (sort, name) = match *part {
            [(_, "const"), (_, name), ..] => (Sort::Const, name),
            [(_, name), ..] if name.starts_with('\'') => (Sort::Lifetime, name),
            [(_, name), ..] => (Sort::Type, name),
            [] => return None,
        };
        let written = Some(list.part(part[0].0.start..part[part.len() - 1].0.end));
        Some(Generic { name: name.into(), sort, written })
    };
    parts.filter_map(generic).collect()
}

/// The words of a type that may be generic parameters: not the later parts of a path, nor the
/// lifetimes that it binds itself.
fn free_words(sources: &Sources, ty: Loc) -> Vec<&str> {
    let (mut bound, mut in_binder) = (vec!["'static", "'_"], false);
    let (words, mut free) = (words(sources, ty), Vec::new());
    for (index, &word) in words.iter().enumerate() {
        in_binder = word == "for" || (in_binder && word != ">");
        if in_binder {
            bound.push(word);
        } else if !bound.contains(&word) && !words[..index].ends_with(&[":", ":"]) {
            free.push(word);
        }
    }
    free
}

impl Generic {
    pub fn lifetime(name: impl Into<String>) -> Self {
        Generic { name: name.into(), sort: Sort::Lifetime, written: None }
    }
}

impl Generics {
    /// Those of a function: all that are declared, `'input`, and each lifetime that `types` name.
    pub fn of_functions(
        sources: &Sources,
        lists: &[Loc],
        types: impl Iterator<Item = Loc>,
    ) -> Self {
        let mut all: Vec<_> = lists.iter().flat_map(|&list| declared(sources, list)).collect();
        let named = types.chain(lists.iter().copied()).flat_map(|ty| free_words(sources, ty));
        for name in named.filter(|word| word.starts_with('\'')).chain(["'input"]) {
            if all.iter().all(|generic| generic.name != name) {
                all.push(Generic::lifetime(name));
            }
        }
        all.sort_by_key(|generic| (generic.sort != Sort::Lifetime, generic.name != "'input"));
        Generics(all)
    }

    /// Those of a type made of `fields`, which may have no parameter that it does not use. So a
    /// parameter loses its bounds if they name one of the others.
    pub fn of_type(sources: &Sources, lists: &[Loc], fields: &[Loc]) -> Self {
        let used = fields.iter().flat_map(|&ty| free_words(sources, ty)).distinct();
        let Generics(all) = Self::of_functions(sources, lists, fields.iter().copied());
        let (mut own, others): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|generic| used.contains(&generic.name.as_str()));
        let is_foreign = |word: &&str| others.iter().any(|other| other.name == *word);
        for generic in &mut own {
            generic.written.take_if(|loc| free_words(sources, *loc).iter().any(is_foreign));
        }
        Generics(own)
    }

    /// Adds a lifetime without bounds, after the others.
    pub fn add_lifetime(&mut self, name: &str) {
        let at = self.0.partition_point(|generic| generic.sort == Sort::Lifetime);
        self.0.insert(at, Generic::lifetime(name));
    }

    /// Writes each with its bounds, and a comma after it.
    pub fn declare(&self, code: &mut Code, sources: &Sources) {
        for generic in &self.0 {
            match generic.written {
                Some(loc) => code.user(sources, loc, &[]),
                None => code.put(&generic.name),
            }
            code.put(", ");
        }
    }

    /// The same in angle brackets, if there are any.
    pub fn declare_list(&self, code: &mut Code, sources: &Sources) {
        if !self.0.is_empty() {
            code.put("<");
            self.declare(code, sources);
            code.put(">");
        }
    }

    /// `<'input, T>`, or nothing.
    pub fn arguments(&self) -> String {
        let names = self.0.iter().map(|generic| &generic.name).joined(", ");
        if names.is_empty() { names } else { format!("<{names}>") }
    }

    pub fn are_lifetimes(&self) -> bool {
        self.0.iter().all(|generic| generic.sort == Sort::Lifetime)
    }

    /// `::<T, N, …>`, which passes the types and constants on to a function that takes `more` after
    /// them. Its arguments need not tell them.
    pub fn turbofish(&self, more: &str) -> String {
        let passed = self.0.iter().filter(|generic| generic.sort != Sort::Lifetime);
        let names: String = passed.map(|generic| format!("{}, ", generic.name)).collect();
        if names.is_empty() { names } else { format!("::<{names}{more}>") }
    }
}
