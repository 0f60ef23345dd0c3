//! Hand-written messages for syntax errors, kept in `.messages` files.
//!
//! A message belongs to the state in which the error is detected. State numbers change with the
//! grammar, so a file names each state by a sentence whose last token is refused there.

#[cfg(feature = "cli")]
pub mod compare;
pub mod failure;
pub mod file;
#[cfg(feature = "cli")]
pub mod reach;

use super::lr::StateId;
use super::{Options, Parser};
use file::Messages;
use rmenhir_common::diagnostic::{Diagnostics, Reported, Severity};
use rmenhir_common::source::Sources;

/// The texts of the file that `options` names, in the order of their states.
///
/// Two sentences may share a state unless their texts differ, so that a file stays usable when
/// states come to be merged.
pub fn texts(
    parser: &Parser,
    sources: &Sources,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<(StateId, String)>, Reported> {
    let Some(file) = options.messages else { return Ok(Vec::new()) };
    let messages = Messages::read(parser, sources, file, diagnostics)?;
    messages.check_distinct(Severity::Warning, diagnostics)?;
    let written = |(state, (_, entry)): (_, (_, &file::Entry))| Some((state, entry.text.clone()?));
    Ok(messages.covering(&parser.automaton).into_iter().filter_map(written).collect())
}
