//! Hints for actions that are written as in OCaml.

use crate::pattern::RuleId;
use rmenhir_common::collections::IndexMap;
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::Loc;

/// Advice on an action that is not valid Rust.
pub(super) fn hint(text: &str, loc: Loc, rules: &IndexMap<&str, RuleId>) -> Option<String> {
    let words: Vec<&str> = pieces(text, loc, Language::Rust).map(|(_, word)| word).collect();
    let is_name = |word: &str| word.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    let is_constructor = |word: &str| word.starts_with(char::is_uppercase);
    (0..words.len()).find_map(|index| {
        Some(match words[index..] {
            [rule, "lexbuf", ..] if rules.contains_key(rule) => {
                format!("in Rust, a rule is called as `{rule}(lexbuf)`")
            }
            [rule, first, ..] if rules.contains_key(rule) && is_name(first) => {
                format!(
                    "in Rust, a rule is called as `{rule}(lexbuf, {first})`, with `lexbuf` first"
                )
            }
            [rule, "(", .., ")", "lexbuf", _] if rules.contains_key(rule) => {
                format!("in Rust, a rule is called as `{rule}(lexbuf, …)`, with `lexbuf` first")
            }
            ["Lexing", ".", "new_line", ..] => {
                "lines are counted for you: remove `new_line`".into()
            }
            ["Lexing", ".", "lexeme", ..] => "the matched text is `lexbuf.lexeme()`".into(),
            ["Lexing", ".", ..] => "the place of the match is `lexbuf.span()`".into(),
            ["raise" | "failwith", ..] => "to fail, write `return Err(lexbuf.error(\"…\"))`".into(),
            ["int_of_string" | "float_of_string", ..] => {
                "a number is read by `text.parse().map_err(|error| lexbuf.error(error))?`".into()
            }
            ["{", constructor, value, "}"] if is_constructor(constructor) && is_name(value) => {
                format!("in Rust, this is written `{constructor}({value})`")
            }
            ["(", "*", .., "*", ")", _] => "inside an action, comments are `/* */` and `//`".into(),
            _ => return None,
        })
    })
}
