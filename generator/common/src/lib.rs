//! What the parts of `rmenhir` share: source files, diagnostics, host code and the code written.
#![forbid(unsafe_code)]

pub mod code;
pub mod collections;
pub mod diagnostic;
pub mod host;
#[cfg(feature = "cli")]
pub mod names;
pub mod reader;
pub mod source;
pub mod suggest;
