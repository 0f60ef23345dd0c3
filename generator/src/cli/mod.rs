//! The two commands. This module is public only for their binaries.

mod common;
mod progress;
pub mod rlex;
pub mod rmenhir;
