//! The syntax tree.

use common::{Kind, Node};
use rmenhir_runtime::{Error, Span};
use std::cell::OnceCell;

pub type Expr<'a> = Node<ExprKind<'a>>;
pub type Pattern<'a> = Node<PatternKind<'a>>;

pub enum ExprKind<'a> {
    Int(i64),
    Bool(bool),
    /// Inference, which looks the name up, fills in the slot.
    Name(&'a str, OnceCell<Slot>),
    Fun(Function<'a>),
    Apply(Expr<'a>, Expr<'a>),
    Binary(Expr<'a>, Operator, Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    Let(Definition<'a>, Expr<'a>),
}

/// Where the value of a name is.
#[derive(Clone, Copy)]
pub enum Slot {
    /// Counted from the innermost binding: a de Bruijn index.
    Local(usize),
    /// Counted from the first binding of the program.
    Global(usize),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    And,
    Or,
    Comma,
}

pub struct Function<'a> {
    pub parameter: Pattern<'a>,
    pub body: Expr<'a>,
}

pub enum PatternKind<'a> {
    Any,
    Variable(&'a str),
    Pair(Pattern<'a>, Pattern<'a>),
}

pub enum Definition<'a> {
    Plain(Pattern<'a>, Expr<'a>),
    /// Functions that may call one another. Each pattern is a variable.
    Recursive(Vec<(Pattern<'a>, Function<'a>)>),
}

impl<'a> Definition<'a> {
    /// `let _ = value`, which is what an expression means at the top level.
    pub fn anonymous(value: Expr<'a>) -> Result<Self, Error> {
        Ok(Definition::Plain(Node::new(PatternKind::Any, value.span)?, value))
    }
}

impl<'a> TryFrom<Expr<'a>> for Function<'a> {
    type Error = Error;

    fn try_from(expr: Expr<'a>) -> Result<Self, Error> {
        match *expr.kind {
            ExprKind::Fun(function) => Ok(function),
            _ => Err(Error::new(expr.span, "`let rec` can only define a function")),
        }
    }
}

pub fn curry<'a>(parameters: Vec<Pattern<'a>>, body: Expr<'a>) -> Result<Expr<'a>, Error> {
    parameters.into_iter().try_rfold(body, |body, parameter| {
        let span = parameter.span.to(body.span);
        Node::new(ExprKind::Fun(Function { parameter, body }), span)
    })
}

pub fn negate(expr: Expr<'_>, span: Span) -> Result<Expr<'_>, Error> {
    let kind = match *expr.kind {
        ExprKind::Int(value) => ExprKind::Int(wrap(-value)),
        _ => ExprKind::Binary(Node::new(ExprKind::Int(0), span)?, Operator::Subtract, expr),
    };
    Node::new(kind, span)
}

/// OCaml's integers have 63 bits.
pub fn wrap(value: i64) -> i64 {
    value << 1 >> 1
}

impl Kind for ExprKind<'_> {
    fn tallest_child(&self) -> usize {
        match self {
            Self::Int(_) | Self::Bool(_) | Self::Name(..) => 0,
            Self::Fun(function) => function.body.height(),
            Self::Apply(a, b) | Self::Binary(a, _, b) | Self::Let(Definition::Plain(_, a), b) => {
                a.height().max(b.height())
            }
            Self::If(a, b, c) => a.height().max(b.height()).max(c.height()),
            Self::Let(Definition::Recursive(group), body) => {
                group.iter().map(|(_, f)| f.body.height()).fold(body.height(), usize::max)
            }
        }
    }
}

impl Kind for PatternKind<'_> {
    fn tallest_child(&self) -> usize {
        if let Self::Pair(a, b) = self { a.height().max(b.height()) } else { 0 }
    }
}
