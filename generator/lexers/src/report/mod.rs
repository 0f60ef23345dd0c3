//! What `rlex` can tell about a spec without running its actions.

#[cfg(feature = "cli")]
mod dot;
#[cfg(feature = "cli")]
mod interpret;
#[cfg(feature = "cli")]
mod summary;

use super::pattern::Unit;

/// `text` as a string literal on one line.
pub(super) fn quote(text: &[u8], unit: Unit) -> String {
    match (unit, std::str::from_utf8(text)) {
        (Unit::Char, Ok(text)) => format!("{text:?}"),
        _ => format!("\"{}\"", text.escape_ascii().to_string().replace("\\'", "'")),
    }
}
