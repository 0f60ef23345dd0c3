//! What the header and the trailer declare, as far as it tells what an expression borrows.
//!
//! Items are known by their last name alone, and a name that is declared twice is not known.

use super::value::{Borrows, Shape, Value};
use rmenhir_common::collections::{IndexMap, IndexSet};
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};

/// A signature or a structure is read no further than this many words.
const MAX_WORDS: usize = 1_000;
/// Items further into a header than this stay unknown.
const MAX_HEADER_WORDS: usize = 200_000;

pub struct Declared<'a> {
    /// The types with a lifetime, which a use of them may leave out.
    borrowing_types: IndexSet<&'a str>,
    functions: IndexMap<&'a str, Option<Function<'a>>>,
    fields: IndexMap<&'a str, Shape>,
}

#[derive(PartialEq)]
struct Function<'a> {
    /// What comes before `self`, if it is a method.
    receiver: Option<Vec<&'a str>>,
    result: Vec<&'a str>,
}

pub(super) fn words(sources: &Sources, loc: Loc) -> Vec<&str> {
    pieces(sources.text(loc), loc, Language::Rust).map(|(_, word)| word).collect()
}

/// The shape of the type that `words` start with.
pub(super) fn shape(words: &[&str]) -> Shape {
    match words {
        ["&", "mut", ..] | ["&", _, "mut", ..] | ["Option", "<", "&", ..] => Shape::View,
        ["&", ..] => Shape::Shared,
        [name, ..] if is_primitive(name) => Shape::Plain,
        _ => Shape::Unknown,
    }
}

fn is_primitive(name: &str) -> bool {
    let bits = name.strip_prefix(['i', 'u', 'f']).unwrap_or_default();
    matches!(name, "bool" | "char") || bits == "size" || bits.parse::<u8>().is_ok()
}

/// Whether a value of this type certainly cannot be called.
pub(super) fn is_data(ty: &[&str]) -> bool {
    let head = ty.iter().find(|word| !matches!(**word, "&" | "mut") && !word.starts_with('\''));
    head.is_some_and(|&head| is_primitive(head) || matches!(head, "str" | "String" | "Vec" | "["))
}

/// `words` up to the first of `ends` that is not within brackets.
fn up_to<'w, 'a>(words: &'w [&'a str], ends: &[&str]) -> &'w [&'a str] {
    let mut depth = 0;
    let inside = words.iter().take(MAX_WORDS).take_while(|word| {
        let is_end = depth == 0 && ends.contains(word);
        depth += i32::from(matches!(**word, "(" | "[")) - i32::from(matches!(**word, ")" | "]"));
        !is_end
    });
    &words[..inside.count()]
}

impl<'a> Declared<'a> {
    pub fn new(sources: &'a Sources, items: impl Iterator<Item = Loc>) -> Self {
        let standard =
            ["Cow", "Chars", "CharIndices", "Bytes", "Iter", "Ref", "RefMut", "Arguments"];
        let mut declared = Declared {
            borrowing_types: standard.into_iter().collect(),
            functions: IndexMap::default(),
            fields: IndexMap::default(),
        };
        for loc in items {
            let words = pieces(sources.text(loc), loc, Language::Rust).map(|(_, word)| word);
            let words: Vec<_> = words.take(MAX_HEADER_WORDS).collect();
            for start in 0..words.len() {
                declared.item(&words[start..]);
            }
        }
        declared
    }

    fn item(&mut self, words: &[&'a str]) {
        if let ["struct" | "enum" | "type", name, "<", first, ..] = *words
            && first.starts_with('\'')
        {
            self.borrowing_types.insert(name);
        }
        match *words {
            ["struct", ..] => {
                let body = up_to(words, &["}", ";"]);
                for at in (1..body.len()).filter(|&at| body[at] == ":") {
                    let shape = shape(&body[at + 1..]);
                    let known = self.fields.entry(body[at - 1]).or_insert(shape);
                    *known = shape.max(*known);
                }
            }
            ["fn", name, ..] => {
                let signature = up_to(words, &["{", ";", "where"]);
                let parameters = &signature[up_to(signature, &["("]).len()..];
                let receiver = up_to(parameters.get(1..).unwrap_or_default(), &[":", ",", ")"]);
                let function = Function {
                    receiver: receiver.strip_suffix(&["self"]).map(<[_]>::to_vec),
                    result: signature[up_to(signature, &["-"]).len()..]
                        .iter()
                        .skip(2)
                        .copied()
                        .collect(),
                };
                match self.functions.get_mut(name) {
                    Some(known) => _ = known.take_if(|known| *known != function),
                    None => _ = self.functions.insert(name, Some(function)),
                }
            }
            _ => {}
        }
    }

    /// Whether a value of the type may borrow from an action.
    pub(super) fn has_short_lifetime(&self, ty: &[&str]) -> bool {
        self.has_lifetime(ty, |name| !matches!(name, "'static" | "'input"))
    }

    /// Whether the type has a lifetime that `counts`, which sees one that is left out as `'_`.
    fn has_lifetime(&self, ty: &[&str], counts: impl Fn(&str) -> bool) -> bool {
        let is_lifetime = |word: &str| word.starts_with('\'');
        (0..ty.len()).any(|at| match ty[at..] {
            [name, ..] if is_lifetime(name) => counts(name),
            ["&", name, ..] | [_, "<", name, ..] if is_lifetime(name) => false,
            [name, ..] if matches!(name, "&" | "impl") || self.borrowing_types.contains(name) => {
                counts("'_")
            }
            _ => false,
        })
    }

    pub(super) fn field(&self, name: &str) -> Shape {
        self.fields.get(name).copied().unwrap_or(Shape::Unknown)
    }

    /// The result of the function `name`, or of the method if it is called on a `receiver`.
    pub(super) fn call(
        &self,
        name: &str,
        receiver: Option<Value>,
        arguments: Borrows,
    ) -> Option<Value> {
        let Function { receiver: before_self, result } = self.functions.get(name)?.as_ref()?;
        let is_generic = |word: &&str| *word == "Self" || matches!(word.as_bytes(), [b'A'..=b'Z']);
        let borrows = match (receiver, before_self.as_deref()) {
            (Some(_), None) => return None,
            _ if !self.has_short_lifetime(result) && !result.iter().any(is_generic) => Borrows::No,
            (Some(receiver), Some(["&", rest @ ..]))
                if self.has_lifetime(result, |name| name == "'_" || rest.contains(&name)) =>
            {
                receiver.lent()
            }
            _ => receiver.map_or(Borrows::No, Value::passed_on).max(arguments),
        };
        Some(Value::new(shape(result), borrows))
    }
}
