//! A `.mly` file as it was written. Both rule syntaxes give the same tree.

use rmenhir_common::source::{FileId, Loc};
use std::rc::Rc;

/// An identifier, or an alias with its quotes.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub loc: Loc,
}

pub struct Spec {
    pub file: FileId,
    pub declarations: Vec<Declaration>,
    /// The `%%` that ends the declarations.
    pub separator: Loc,
    pub rules: Vec<Rule>,
    pub trailer: Option<Loc>,
}

/// Host code is held as its place, without its delimiters.
pub enum Declaration {
    Header(Loc),
    Parameter(Loc),
    Tokens { ty: Option<Loc>, tokens: Vec<Token> },
    Precedence { associativity: Associativity, symbols: Vec<Name> },
    Type { ty: Loc, symbols: Vec<Actual> },
    Start { ty: Option<Loc>, symbols: Vec<Name>, docs: Option<Loc> },
    OnErrorReduce(Vec<Actual>),
    Attributes { symbols: Vec<Actual>, attributes: Vec<Attribute> },
    GrammarAttribute(Attribute),
    Derive(Loc),
    Error(Loc),
    Expect { states: usize, loc: Loc },
    Push { clone: bool, loc: Loc },
    Generics(Loc),
    Trivia(Vec<Name>),
    Brackets(Name, Name),
    Repair(Loc),
    Glr(Loc),
}

pub struct Token {
    /// Whole `///` lines, like all `docs`.
    pub docs: Option<Loc>,
    pub name: Name,
    pub alias: Option<Name>,
    pub attributes: Vec<Attribute>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
}

impl Associativity {
    pub fn directive(self) -> &'static str {
        match self {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::Nonassoc => "%nonassoc",
        }
    }
}

/// `[@name payload]`.
#[derive(Clone)]
pub struct Attribute {
    pub name: String,
    pub payload: String,
    /// For a payload that is host code, to be copied.
    pub payload_loc: Loc,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleSyntax {
    /// `name: … { … }`
    Colon,
    /// `let name := …`
    Let,
}

pub struct Rule {
    pub syntax: RuleSyntax,
    pub docs: Option<Loc>,
    pub public: bool,
    pub inline: bool,
    pub name: Name,
    pub attributes: Vec<Attribute>,
    pub parameters: Vec<Name>,
    pub groups: Vec<Group>,
}

/// Productions that share an action. Most groups have one.
pub struct Group {
    pub productions: Vec<Production>,
    pub action: Action,
    /// Those after the action.
    pub ranks: Ranks,
    pub attributes: Rc<[Attribute]>,
}

/// What a production says of the conflicts that it is in.
#[derive(Default)]
pub struct Ranks {
    pub prec: Option<Name>,
    pub dprec: Option<(u32, Loc)>,
}

pub struct Production {
    pub producers: Vec<Producer>,
    pub ranks: Ranks,
    /// The producers; for an empty production, whatever stands in their place.
    pub loc: Loc,
}

pub struct Producer {
    pub pattern: Option<Pattern>,
    pub actual: Actual,
    pub attributes: Vec<Attribute>,
}

pub enum Pattern {
    Variable(Name),
    Wildcard,
    Tilde(Loc),
    Tuple(Vec<Pattern>),
}

/// A use of a symbol. `x?`, `x*` and `x+` are applications of the rules that they stand for.
pub enum Actual {
    Apply { head: Name, arguments: Vec<Actual>, loc: Loc },
    Anonymous { groups: Vec<Group>, loc: Loc },
}

impl Actual {
    pub fn loc(&self) -> Loc {
        match self {
            Actual::Apply { loc, .. } | Actual::Anonymous { loc, .. } => *loc,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// `{ … }`, with its braces.
    Code(Loc),
    /// `<F>` or `<>`, without its angles.
    PointFree(Loc),
    /// None written: the value is that of the last producer.
    Last,
}
