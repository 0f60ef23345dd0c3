//! The operators and library functions whose results are known. A method, or a name with a path, has
//! a `.` before it.

use super::expr::Value::{self, Absent, Int, List, Text, Unknown};

/// The functions that look a key up in a table.
pub(super) fn is_lookup(name: &str) -> bool {
    matches!(name, ".get" | ".find" | ".find_map" | ".find_opt" | ".assoc" | ".assoc_opt")
        || is_membership(name)
}

pub(super) fn is_membership(name: &str) -> bool {
    matches!(name, ".contains_key" | ".mem" | ".mem_assoc")
}

/// The methods whose first argument stands in for an absent value.
pub(super) fn is_default(name: &str) -> bool {
    matches!(name, ".unwrap_or" | ".unwrap_or_else" | ".map_or" | ".map_or_else")
}

pub(super) fn call(name: &str, arguments: &[Value]) -> Option<Value> {
    let truth = |it: bool| Int(it.into());
    Some(match (name, arguments) {
        ("&&", [Int(0), _] | [_, Int(0)]) => Int(0),
        ("||", [Int(1), _] | [_, Int(1)]) => Int(1),
        ("[]", _) => List(arguments.len()),
        ("::", [_, List(length)]) => List(length + 1),
        (".tl", [List(length)]) => List(length.checked_sub(1)?),
        (_, [Unknown, ..] | [_, Unknown]) => return None,
        ("&&" | "||", [_, second @ Int(_)]) => second.clone(),
        ("not", [Int(it)]) => truth(*it == 0),
        ("+" | ".saturating_add", [Int(a), Int(b)]) => Int(a.checked_add(*b)?),
        ("-", [Int(a), Int(b)]) => Int(a.checked_sub(*b)?),
        ("succ", [Int(it)]) => Int(it.checked_add(1)?),
        ("pred", [Int(it)]) => Int(it.checked_sub(1)?),
        (
            "==" | "!=",
            [a @ Int(_), b @ Int(_)] | [a @ Text(_), b @ Text(_)] | [a @ List(_), b @ List(0)],
        ) => truth((a == b) == (name == "==")),
        ("<", [Int(a), Int(b)]) | (">", [Int(b), Int(a)]) => truth(a < b),
        ("<=", [Int(a), Int(b)]) | (">=", [Int(b), Int(a)]) => truth(a <= b),
        (".is_some" | ".is_none", [it]) => truth((*it == Absent) == (name == ".is_none")),
        (_, [Text(text), rest @ ..]) => of_text(name, text, rest)?,
        _ => return None,
    })
}

fn of_text(name: &str, text: &[u8], rest: &[Value]) -> Option<Value> {
    let truth = |it: bool| Int(it.into());
    let all_or_any = |test: fn(&u8) -> bool| {
        truth(if name == ".all" { text.iter().all(test) } else { text.iter().any(test) })
    };
    Some(match (name, rest) {
        (
            ".as_str" | ".as_bytes" | ".as_ref" | ".as_slice" | ".to_owned" | ".to_string"
            | ".to_vec",
            [],
        )
        | (".into" | ".from" | ".clone" | ".iter" | ".bytes" | ".chars", []) => Text(text.into()),
        (".to_lowercase" | ".to_ascii_lowercase" | ".lowercase_ascii" | ".lowercase", []) => {
            Text(text.to_ascii_lowercase().into())
        }
        (".to_uppercase" | ".to_ascii_uppercase" | ".uppercase_ascii" | ".uppercase", []) => {
            Text(text.to_ascii_uppercase().into())
        }
        (".len" | ".length", []) => Int(text.len() as i64),
        (".is_empty", []) => truth(text.is_empty()),
        (".starts_with", [Text(part)]) => truth(text.starts_with(part)),
        (".ends_with", [Text(part)]) => truth(text.ends_with(part)),
        (".contains", [Text(part)]) => {
            truth((0..=text.len()).any(|at| text[at..].starts_with(part)))
        }
        (".eq_ignore_ascii_case", [Text(other)]) => truth(text.eq_ignore_ascii_case(other)),
        (".all" | ".any", [Value::Function(test)]) => all_or_any(match &**test {
            "is_ascii_digit" => u8::is_ascii_digit,
            "is_ascii_alphabetic" => u8::is_ascii_alphabetic,
            "is_ascii_lowercase" => u8::is_ascii_lowercase,
            "is_ascii_uppercase" => u8::is_ascii_uppercase,
            _ => return None,
        }),
        _ => return None,
    })
}
