//! Descriptions of a grammar and its automaton, for people and for other tools.

pub(crate) mod classify;
pub(crate) mod dot;
pub(crate) mod dump;
pub(crate) mod html;
pub(crate) mod log;
pub(crate) mod messages;
pub(crate) mod preprocess;
pub(crate) mod skeleton;
