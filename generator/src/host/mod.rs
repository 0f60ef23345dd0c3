//! The host language: the Rust, or OCaml, inside a spec's headers, types and actions.

pub(crate) mod detect;
pub(crate) mod rust;
pub(crate) mod scan;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Language {
    Rust,
    Ocaml,
}
