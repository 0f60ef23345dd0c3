//! The two commands. This module is public only for their binaries.

mod common;
pub mod rlex;
pub mod rmenhir;
