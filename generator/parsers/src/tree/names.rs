//! Makes distinct Rust identifiers of whatever names a grammar has.

use proc_macro2::Ident;
use rmenhir_common::collections::IndexSet;
use rmenhir_common::host::rust::identifier;

/// The names that are taken in one scope.
#[derive(Default)]
pub(super) struct Scope(IndexSet<String>);

impl Scope {
    /// `wanted` if it is free and Rust allows it, or else that with underscores after it.
    pub fn claim(&mut self, wanted: &str) -> Ident {
        let fits = |c: &char| {
            c.is_ascii_alphanumeric()
                || syn::parse_str::<Ident>(&format!("a{c}")).is_ok_and(|it| it != "a")
        };
        let mut name: String = wanted.chars().filter(fits).collect();
        if !name.starts_with(|c: char| c == '_' || c.is_alphabetic()) {
            name.insert(0, '_');
        }
        loop {
            match identifier(&name).map(|spelling| syn::parse_str::<Ident>(&spelling)) {
                Some(Ok(ident)) if self.0.insert(name.clone()) => return ident,
                Some(Err(_)) => name.insert(0, '_'),
                _ => name.push('_'),
            }
        }
    }
}

pub(super) fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c == '_' || c.is_alphanumeric())
}

/// `if_stat` and `ifStat` give `IfStat`, and `while_` gives `While`.
pub(super) fn camel_case(name: &str) -> String {
    let capitalized = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    name.split(|c: char| !c.is_alphanumeric()).map(capitalized).collect()
}
