//! What the sample compilers share, so that each holds only its own language.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod build;
mod command;
mod scopes;
mod source;
mod tree;

pub use build::compile_c;
pub use command::{Failure, STACK_SIZE, command, on_large_stack};
pub use scopes::Scopes;
pub use source::{MAX_SOURCE_SIZE, Source, normalise, read};
pub use tree::{Kind, MAX_DEPTH, Node, too_deep};
