//! The host language: the Rust, or OCaml, inside a spec's headers, types and actions.

pub mod detect;
pub mod rust;
pub mod scan;
#[cfg(feature = "cli")]
pub mod variants;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    Ocaml,
}
