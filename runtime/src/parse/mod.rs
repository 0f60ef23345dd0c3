//! What generated parsers run on.
//!
//! A table-driven parser is a [`Machine`](machine::Machine). A direct-coded one has the automaton
//! in its own code, but keeps the same [`Stack`](stack::Stack) and carries the same tables, so
//! that this module can explain its syntax errors and take over after one.

pub(crate) mod ahead;
mod describe;
pub(crate) mod error;
pub(crate) mod feed;
pub(crate) mod handover;
pub(crate) mod lookup;
pub(crate) mod lossless;
pub(crate) mod machine;
mod probe;
pub(crate) mod push;
pub(crate) mod recover;
pub(crate) mod repair;
pub(crate) mod semantics;
pub(crate) mod stack;
pub(crate) mod tables;
pub(crate) mod threads;
mod trace;
pub(crate) mod tree;
pub(crate) mod types;
pub(crate) mod values;
mod wording;
