//! The syntax tree of a `.mll` file, faithful to what was written, and its reader.
//! `lexer.mll` and `parser.mly` define the syntax.

mod counts;
mod faults;
mod literal;
mod read;
mod result_type;
mod tree;

#[allow(clippy::all)]
mod lexer {
    include!("generated/lexer.rs");
}
#[allow(clippy::all)]
mod parser {
    include!("generated/parser.rs");
}

pub use counts::count_hint;
#[cfg(feature = "cli")]
pub use read::reading;
pub use read::{language, ocaml_hint, read};
use rmenhir_common::source::Loc;

#[derive(Default)]
pub(crate) struct Spec {
    pub directives: Vec<Directive>,
    /// Without its braces, like the trailer.
    pub header: Option<Loc>,
    pub definitions: Vec<Definition>,
    /// OCaml's `refill` handler.
    pub refill: Option<Loc>,
    pub rules: Vec<Rule>,
    pub trailer: Option<Loc>,
}

impl Spec {
    pub fn items(&self) -> impl Iterator<Item = Loc> {
        self.header.into_iter().chain(self.trailer)
    }

    /// The header, the trailer and the actions.
    #[cfg(feature = "cli")]
    pub fn code(&self) -> impl Iterator<Item = Loc> {
        self.items().chain(self.rules.iter().flat_map(|rule| &rule.clauses).map(|it| it.action))
    }
}

pub const DIRECTIVES: [&str; 3] = ["%bytes", "%stream", "%error"];

pub(crate) struct Directive {
    pub kind: DirectiveKind,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum DirectiveKind {
    Bytes,
    Stream,
    /// `%error <E>`, with the place of `E`.
    Error(Loc),
}

#[derive(Clone)]
pub(crate) struct Name {
    pub text: String,
    pub loc: Loc,
}

/// `let name = regexp`.
pub(crate) struct Definition {
    pub name: Name,
    pub regexp: Regexp,
}

pub(crate) struct Rule {
    /// The lines of its doc comment.
    pub docs: Vec<Loc>,
    pub attributes: Vec<Loc>,
    pub visibility: Option<Loc>,
    pub name: Name,
    /// Without their angle brackets.
    pub generics: Option<Loc>,
    /// Rust parameters, without their parentheses.
    pub parameters: Option<Loc>,
    pub result: Option<Loc>,
    pub shortest: bool,
    pub clauses: Vec<Clause>,
}

pub(crate) struct Clause {
    pub regexp: Regexp,
    /// What follows `/`.
    pub context: Option<Regexp>,
    /// With its braces.
    pub action: Loc,
}

pub(crate) struct Regexp {
    pub kind: RegexpKind,
    pub loc: Loc,
}

pub(crate) enum RegexpKind {
    /// `_`
    Any,
    Eof,
    Character(Character),
    String(Vec<Character>),
    /// `i"…"`
    Caseless(Vec<Character>),
    /// `re"…"`, with the place of what the quotes hold.
    Regex(Loc),
    Class {
        negated: bool,
        items: Vec<ClassItem>,
    },
    Name(String),
    Sequence(Vec<Regexp>),
    Choice(Vec<Regexp>),
    /// `*`, `+`, `?` and `^`. Both bounds are included.
    Repeat {
        body: Box<Regexp>,
        min: u32,
        max: Option<u32>,
    },
    /// `#`
    Difference(Box<Regexp>, Box<Regexp>),
    /// `as`
    Bind(Box<Regexp>, Name),
}

/// A range; a lone character is both its ends.
pub(crate) struct ClassItem {
    pub first: Character,
    pub last: Character,
    pub loc: Loc,
}

/// One character of a literal. How it was spelled decides what it means under `%bytes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Character {
    Plain(char),
    /// `\233`, `\xE9`, `\o351`, `\n`
    Code(u8),
    /// `\u{E9}`
    Unicode(char),
}
