//! The two commands. This module is public only for their binaries.

mod common;
mod progress;
mod report;
pub mod rlex;
pub mod rmenhir;
