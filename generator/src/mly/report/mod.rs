//! Descriptions of a grammar and its automaton, for people and for other tools.

pub(crate) mod dump;
pub(crate) mod log;
#[cfg(feature = "cli")]
pub(crate) mod preprocess;
#[cfg(feature = "cli")]
pub(crate) mod skeleton;
