//! ocamllex and Menhir for Rust.
#![forbid(unsafe_code)]
#![allow(dead_code, unused_imports)]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod code;
mod diagnostic;
mod hash;
mod host;
mod index;
mod mll;
mod mly;
mod output;
mod source;
mod stack;
mod suggest;
