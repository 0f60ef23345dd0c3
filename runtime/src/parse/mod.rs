//! What generated parsers run on.
//!
//! A table-driven parser is a [`Machine`](machine::Machine). A direct-coded one has the automaton
//! in its own code, but keeps the same [`Stack`](stack::Stack) and carries the same tables, so
//! that this module can explain its syntax errors and finish the parse after one.

mod describe;
pub(crate) mod error;
pub(crate) mod handover;
pub(crate) mod machine;
mod probe;
pub(crate) mod push;
pub(crate) mod recover;
pub(crate) mod semantics;
mod shortcuts;
pub(crate) mod stack;
pub(crate) mod tables;
pub(crate) mod tree;
pub(crate) mod values;
