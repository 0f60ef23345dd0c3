//! Descriptions of a grammar and its automaton, for people and for other tools.

#[cfg(feature = "cli")]
pub(crate) mod classify;
#[cfg(feature = "cli")]
pub(crate) mod dot;
pub(crate) mod dump;
#[cfg(feature = "cli")]
pub(crate) mod html;
pub(crate) mod log;
#[cfg(feature = "cli")]
pub(crate) mod preprocess;
#[cfg(feature = "cli")]
pub(crate) mod skeleton;
