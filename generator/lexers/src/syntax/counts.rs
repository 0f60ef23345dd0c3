//! Recognises `{1,3}` after a pattern, which is a repetition elsewhere and an action here.

use rmenhir_common::source::{Loc, Sources};

/// The right spelling, if the `braces` look like a count. `{ 3 }` is more likely an action.
pub fn count_hint(sources: &Sources, braces: Loc) -> Option<String> {
    let text = sources.text(braces);
    let inside = text.strip_prefix('{')?.strip_suffix('}')?;
    let is_count = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit());
    let count = match inside.split_once(',').map(|(min, max)| (min.trim(), max.trim())) {
        None if !inside.is_empty() && is_count(inside) => inside.to_owned(),
        Some((min, max)) if is_count(min) && is_count(max) => {
            format!("({min}..{}{max})", if max.is_empty() { "" } else { "=" })
        }
        _ => return None,
    };
    Some(format!("braces hold an action: to repeat a pattern, write `^{count}` for `{text}`"))
}
