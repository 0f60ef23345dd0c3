//! Reads the texts of the readers' `.messages` files.
//!
//! Each line is `key: text`, or `key on TOKEN TOKEN: text` if it holds only when one of those tokens
//! was found. Of each key, the first line that holds is used.
//!
//! | Key | Text |
//! |---|---|
//! | `expected` | what should have come |
//! | `help` | a hint |
//! | `open` | a label for the innermost open parenthesis |
//! | `rule` | a label for the name of the latest rule |

use rmenhir_runtime::SyntaxError;

pub(super) struct Wording<'a>(&'a SyntaxError);

impl<'a> Wording<'a> {
    pub fn of(error: &'a SyntaxError) -> Self {
        Wording(error)
    }

    pub fn get(&self, wanted: &str) -> Option<&'static str> {
        self.0.custom_message()?.lines().find_map(|line| {
            let (head, text) = line.split_once(": ")?;
            let (key, tokens) = head.split_once(" on ").unwrap_or((head, self.0.found()));
            (key == wanted && tokens.split(' ').any(|token| token == self.0.found()))
                .then_some(text)
        })
    }

    /// A state that only a repair reaches can have no text, so the parser's own words stand in.
    pub fn expected(&self) -> String {
        self.get("expected").map_or_else(|| self.0.expected_phrases().join(" or "), Into::into)
    }
}
