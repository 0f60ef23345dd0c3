//! Descriptions of a grammar and its automaton, for people and for other tools.

pub(crate) mod dump;
pub(crate) mod log;
