//! Tells a spec with Rust actions from one with OCaml actions.
//!
//! Where an action ends depends on its language, so the spec is read both ways and each piece of
//! host code votes. A piece that could be either, such as `{ Plus(a, b) }`, abstains. Rust is the
//! default, and an action weighs too little to overturn it alone.

use super::Language;
use super::rust::{self, Unparsed};
use super::scan::pieces;
use crate::source::{Loc, Sources};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FragmentKind {
    /// A header or a trailer, without its delimiters.
    Items,
    /// A type, without its delimiters.
    Type,
    /// An action, with its braces.
    Action,
    /// Spec syntax that only Rust specs have, such as a directive of ours.
    RustOnly,
    /// Spec syntax that only OCaml specs have, such as a rule's arguments without parentheses.
    OcamlOnly,
}

/// A piece of host code.
#[derive(Clone, Copy)]
pub struct Fragment {
    pub kind: FragmentKind,
    pub loc: Loc,
}

/// The language of a spec. `fragments` reads the spec as if in the given language, and returns
/// the host code that it met, up to the first error if there is one.
pub fn detect(sources: &Sources, mut fragments: impl FnMut(Language) -> Vec<Fragment>) -> Language {
    /// A lead at which the rest of the spec is not examined.
    const DECISIVE: usize = 12;
    let mut tally = |language, vote: fn(&str, Fragment) -> usize| {
        let mut total = 0;
        for fragment in fragments(language) {
            total += if total < DECISIVE { vote(sources.text(fragment.loc), fragment) } else { 0 };
        }
        total
    };
    let for_ocaml = tally(Language::Ocaml, ocaml_vote);
    if for_ocaml >= 2 && for_ocaml > tally(Language::Rust, rust_vote) {
        Language::Ocaml
    } else {
        Language::Rust
    }
}

fn words(text: &str, fragment: Fragment, language: Language) -> Vec<&str> {
    pieces(text, fragment.loc, language).map(|(_, word)| word).collect()
}

fn is_rust(text: &str, fragment: Fragment) -> bool {
    let text = text.replace('$', "_");
    let outcome = match fragment.kind {
        FragmentKind::Items => rust::parse::<syn::File>(&text, fragment.loc).map(drop),
        FragmentKind::Type => rust::parse::<syn::Type>(&text, fragment.loc).map(drop),
        _ => rust::parse::<syn::Block>(&text, fragment.loc).map(drop),
    };
    !matches!(outcome, Err(Unparsed::Invalid(_)))
}

fn ocaml_vote(text: &str, fragment: Fragment) -> usize {
    let words = words(text, fragment, Language::Ocaml);
    let is_rust = || is_rust(text, fragment);
    match (fragment.kind, words.as_slice()) {
        (FragmentKind::OcamlOnly, _) => 2,
        (FragmentKind::RustOnly, _) => 0,
        (FragmentKind::Type, ["unit" | "int" | "string" | "float" | "int32" | "int64"]) => 2,
        // A lone lower-case name is how OCaml names a type, but Rust allows it.
        (FragmentKind::Type, [name]) => {
            usize::from(name.starts_with(char::is_lowercase) && !is_rust_primitive(name))
        }
        (FragmentKind::Type, _) => {
            2 * usize::from(!words.contains(&"<") && !words.contains(&"&") && !is_rust())
        }
        (FragmentKind::Items, []) => 2 * usize::from(text.contains("(*") && !is_rust()),
        (FragmentKind::Items, [first, ..]) => {
            let opens_like_ocaml = matches!(
                *first,
                "open"
                    | "let"
                    | "module"
                    | "exception"
                    | "type"
                    | "include"
                    | "external"
                    | "["
                    | ";"
            );
            2 * usize::from(opens_like_ocaml && !is_rust())
        }
        (FragmentKind::Action, _) => {
            usize::from(words.windows(3).any(is_qualified_constructor) || !is_rust())
        }
    }
}

/// `Parser.PLUS`. Rust reads it as a field, but names neither values nor fields that way.
fn is_qualified_constructor(words: &[&str]) -> bool {
    let is_capitalised = |word: &str| word.starts_with(|c: char| c.is_ascii_uppercase());
    matches!(words, [module, ".", name]
        if is_capitalised(module) && module.contains(char::is_lowercase) && is_capitalised(name))
}

/// The help for an action that is not Rust, if no part of its spec could only be Rust.
pub fn ocaml_hint(
    sources: &Sources,
    mut fragments: impl Iterator<Item = Fragment>,
    flag: &str,
) -> Option<String> {
    fragments
        .all(|fragment| rust_vote(sources.text(fragment.loc), fragment) == 0)
        .then(|| format!("if the actions are OCaml, say {flag}"))
}

fn rust_vote(text: &str, fragment: Fragment) -> usize {
    let words = words(text, fragment, Language::Rust);
    let (weight, distinctive) = match fragment.kind {
        FragmentKind::RustOnly => return 4,
        FragmentKind::OcamlOnly => return 0,
        FragmentKind::Items => (
            4,
            words
                .iter()
                .any(|word| matches!(*word, "use" | "fn" | "struct" | "enum" | "const" | "pub")),
        ),
        FragmentKind::Type => {
            let marks_rust = |word: &&str| {
                word.starts_with(|c: char| c.is_uppercase() || "<&:".contains(c))
                    || is_rust_primitive(word)
            };
            (
                4,
                words == ["(", ")"]
                    || words.iter().any(marks_rust) && !matches!(words[..], ["bool" | "char"]),
            )
        }
        FragmentKind::Action => {
            let marks_rust = |window: &[&str]| match window {
                [name, ":", ":"] => name.starts_with(char::is_uppercase),
                ["vec" | "format" | "todo" | "panic" | "println" | "unreachable", "!", _]
                | [_, ")", "?"] => true,
                ["(", "lexbuf", ","] | ["lexbuf", ".", "lexeme" | "error" | "span"] => true,
                _ => false,
            };
            (2, words.windows(3).any(marks_rust))
        }
    };
    if distinctive && is_rust(text, fragment) { weight } else { 0 }
}

fn is_rust_primitive(name: &str) -> bool {
    let sized = name
        .strip_prefix(['i', 'u', 'f'])
        .is_some_and(|bits| bits == "size" || bits.parse::<u8>().is_ok());
    sized || matches!(name, "bool" | "char" | "str")
}
