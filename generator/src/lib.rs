//! ocamllex and Menhir for Rust.
//!
//! This crate turns lexers (`.mll`) and LR(1) grammars (`.mly`) with Rust actions into Rust code.
//! Use [`Build`] from a build script, or install the commands `rlex` and `rmenhir`. The code
//! that they write depends only on the crate `rmenhir-runtime`, and the crate
//! `rmenhir-macros` runs the same generators on specs inside Rust files.
//!
//! ```
//! let folder = std::env::temp_dir().join(format!("rmenhir-example-{}", std::process::id()));
//! std::fs::create_dir_all(&folder)?;
//! let spec = folder.join("sum.mly");
//! std::fs::write(&spec, "%token <i64> INT %start <i64> sum %% sum: a = INT b = INT { a + b }")?;
//!
//! let warnings = rmenhir::Build::new().grammar(&spec).out_dir(&folder).try_run()?;
//! assert!(warnings.messages().is_empty());
//! assert!(std::fs::read_to_string(folder.join("sum.rs"))?.contains("pub fn sum"));
//! # std::fs::remove_dir_all(folder)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod build;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod driver;
#[cfg(feature = "__macros")]
#[doc(hidden)]
#[allow(missing_docs)]
pub mod macros;
mod output;
mod stack;

pub use build::{Build, Message, Report};
