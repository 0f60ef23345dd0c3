//! Rust types for OCaml's.
//!
//! Built-in types, tuples, lists and options are translated. Any other gets an alias of `()`, which
//! is the user's to fill in, in one place.

use super::comment;
use std::collections::{HashMap, HashSet};

/// A longer type is not taken apart, which also bounds the recursion.
const MAX_LENGTH: usize = 1_000;
/// Names that an alias would hide or clash with.
const RESERVED: [&str; 7] = ["Box", "Option", "Result", "Self", "String", "Token", "Vec"];

#[derive(Default)]
pub(super) struct Types {
    aliases: HashMap<String, String>,
    taken: HashSet<String>,
    definitions: String,
}

/// The parts of `text` between the separators that are outside all brackets.
fn split(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let mut depth = 0;
    let at_top = |c: char| {
        match c {
            '(' | '[' | '{' | '<' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
        depth == 0 && is_separator(c)
    };
    text.split(at_top).map(str::trim).filter(|part| !part.is_empty()).collect()
}

impl Types {
    /// The header that defines the aliases, if there are any.
    pub fn header(&self) -> String {
        if self.definitions.is_empty() {
            return String::new();
        }
        format!("%{{\n// To do: give each OCaml type its Rust type.\n{}%}}\n\n", self.definitions)
    }

    /// A functor's parameter `Name : SIGNATURE` becomes an argument of the parser.
    pub fn parameter(&mut self, text: &str) -> String {
        let name = text.split(':').next().unwrap_or(text).trim();
        let variable = name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "_");
        format!("{variable}_module: &{}", self.alias(text.trim(), name))
    }

    pub fn translate(&mut self, text: &str) -> String {
        let text = text.trim();
        if text.len() > MAX_LENGTH || text.contains("(*") || split(text, |c| c == '-').len() > 1 {
            return self.alias(text, text);
        }
        let parts = split(text, |c| c == '*');
        if parts.len() > 1 {
            let parts: Vec<_> = parts.into_iter().map(|part| self.translate(part)).collect();
            return format!("({})", parts.join(", "));
        }
        for (constructor, rust) in [("list", "Vec"), ("array", "Vec"), ("option", "Option")] {
            if let Some(argument) =
                text.strip_suffix(constructor).filter(|it| it.ends_with([' ', '\t', '\n', ')']))
            {
                return format!("{rust}<{}>", self.translate(argument));
            }
        }
        if let Some(inside) = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))
            && split(text, char::is_whitespace).len() == 1
        {
            return self.translate(inside);
        }
        String::from(match text {
            "unit" => "()",
            "int" | "int64" | "Int64.t" => "i64",
            "int32" | "Int32.t" => "i32",
            "nativeint" => "isize",
            "float" => "f64",
            "string" | "String.t" => "String",
            "bytes" => "Vec<u8>",
            "bool" | "char" => text,
            "Lexing.position" => "usize",
            _ => return self.alias(text, text),
        })
    }

    /// The alias for the type `text`, named after `words`: `Ast.case_expr` is `CaseExpr`, and
    /// `Location.t` is `Location`.
    fn alias(&mut self, text: &str, words: &str) -> String {
        const MAX_WORDS: usize = 4;
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        if let Some(name) = self.aliases.get(&text) {
            return name.clone();
        }
        let paths = words.split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '.');
        let mut base: String = paths
            .filter_map(|path| path.rsplit('.').find(|&name| name != "t"))
            .flat_map(|name| name.split('_'))
            .filter(|word| word.starts_with(char::is_alphabetic))
            .take(MAX_WORDS)
            .map(|word| word[..1].to_uppercase() + &word[1..])
            .collect();
        if base.is_empty() || RESERVED.contains(&base.as_str()) {
            base.insert_str(0, "My");
        }
        let mut name = base.clone();
        if self.taken.contains(&name) {
            let numbered = (2..).map(|number| format!("{base}{number}"));
            name = numbered.into_iter().find(|name| !self.taken.contains(name)).unwrap_or(name);
        }
        self.definitions += &format!("pub type {name} = (); {}\n", comment(&text, "").trim_end());
        self.taken.insert(name.clone());
        self.aliases.insert(text, name.clone());
        name
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn built_in_types_are_translated_and_others_named() {
        let cases = [
            ("(string * int) list option", "Option<Vec<(String, i64)>>"),
            ("(int -> int) * Ast.case_expr array", "(IntInt, Vec<CaseExpr>)"),
            ("int -> int list", "IntIntList"),
            ("(string, Loc.t) Hashtbl.t", "StringLocHashtbl"),
            ("Other.case_expr", "CaseExpr2"),
            ("Ast.case_expr", "CaseExpr"),
            ("arg_list", "ArgList"),
            ("token", "MyToken"),
        ];
        let mut types = super::Types::default();
        for (ocaml, rust) in cases {
            assert_eq!(types.translate(ocaml), rust);
        }
    }
}
