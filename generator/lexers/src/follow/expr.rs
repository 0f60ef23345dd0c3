//! What is kept of an action or a helper function, in Rust or in OCaml.

use rmenhir_common::collections::index_type;
use std::rc::Rc;

index_type!(
    /// A token of the grammar, by its rank among the declarations.
    TokenId
);

#[derive(Clone, PartialEq)]
pub(super) enum Value {
    Unknown,
    /// Also a truth value.
    Int(i64),
    /// A string or a character.
    Text(Rc<[u8]>),
    Token(TokenId),
    /// An OCaml list of this length. One of the places of open comments is a common counter.
    List(usize),
    /// `None`, or OCaml's `Not_found`. `Some(x)` and `Ok(x)` are just `x`.
    Absent,
    Lexbuf,
    /// A rule or a function that is passed on.
    Function(Rc<str>),
}

pub(super) enum Expr {
    Value(Value),
    Name(String),
    /// A token, and its payload.
    Token(TokenId, Vec<Expr>),
    /// A function, an operator, or a method with its receiver first. Whatever else has parts, such
    /// as a tuple, is a call with no name.
    Call(String, Vec<Expr>),
    Block(Vec<Expr>),
    /// It binds up to the end of the block.
    Let(Vec<String>, Box<Expr>),
    Assign(String, Box<Expr>),
    /// Any choice, and a loop as the choice of running once.
    Match(Box<Expr>, Vec<Arm>),
    Closure(Vec<String>, Box<Expr>),
    Return(Box<Expr>),
    /// The subject of a `try`. It is absent if a rule in it has no match.
    Tried(Box<Expr>),
    /// An error, an exception or a panic.
    Fail(Vec<Expr>),
}

pub(super) struct Arm {
    /// Any of them will do.
    pub tests: Vec<Test>,
    pub names: Vec<String>,
    pub guard: Option<Expr>,
    pub body: Expr,
}

pub(super) enum Test {
    Any,
    Is(Value),
    Present,
    /// `_ :: rest`, whose names stand for the rest.
    Longer,
    Unknown,
}

/// A declaration of a header or a trailer. One without parameters is a variable, so a Rust function
/// gets a spare one.
pub(super) struct Item {
    pub name: String,
    pub parameters: Vec<String>,
    pub body: Expr,
}

pub(super) const UNKNOWN: Expr = Expr::Value(Value::Unknown);

impl Arm {
    pub fn new(test: Test, body: Expr) -> Arm {
        Arm { tests: vec![test], names: Vec::new(), guard: None, body }
    }

    /// What its names stand for.
    pub fn bound(&self, subject: &Value) -> Value {
        match (&self.tests[..], subject) {
            ([Test::Longer], Value::List(length)) => Value::List(length.saturating_sub(1)),
            _ => subject.clone(),
        }
    }
}

impl Expr {
    pub fn parts(parts: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::Call(String::new(), parts.into_iter().collect())
    }

    pub fn branch(condition: Expr, yes: Expr, no: Expr) -> Expr {
        let arms = vec![Arm::new(Test::Is(Value::Int(1)), yes), Arm::new(Test::Any, no)];
        Expr::Match(Box::new(condition), arms)
    }

    pub fn repeated(steps: Vec<Expr>) -> Expr {
        Expr::branch(UNKNOWN, Expr::Block(steps), UNKNOWN)
    }

    /// `a + b`, `a && b`.
    pub fn binary(operator: &str, left: Expr, right: Expr) -> Expr {
        Expr::Call(operator.into(), vec![left, right])
    }

    /// `name += amount`.
    pub fn update(name: String, operator: &str, amount: Expr) -> Expr {
        Expr::Assign(name.clone(), Box::new(Expr::binary(operator, Expr::Name(name), amount)))
    }

    /// Shows `visit` this and all that is in it, in the order of the text.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        match self {
            Expr::Value(_) | Expr::Name(_) => {}
            Expr::Token(_, parts)
            | Expr::Call(_, parts)
            | Expr::Block(parts)
            | Expr::Fail(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Expr::Let(_, inner)
            | Expr::Assign(_, inner)
            | Expr::Closure(_, inner)
            | Expr::Return(inner)
            | Expr::Tried(inner) => inner.walk(visit),
            Expr::Match(subject, arms) => {
                subject.walk(visit);
                let parts = arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body]));
                parts.for_each(|part| part.walk(visit));
            }
        }
    }

    /// The variables that it sets.
    pub fn assigned(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.walk(&mut |expr| {
            if let Expr::Assign(name, _) = expr {
                names.push(name.as_str());
            }
        });
        names
    }

    /// The variables and functions that it uses.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.walk(&mut |expr| {
            if let Expr::Name(name) | Expr::Call(name, _) = expr {
                names.push(name.as_str());
            }
        });
        names
    }
}
