//! The syntax tree. Typedefs and struct tags have been looked up; other names have not.

use crate::types::Type;
use backend::ir::{BinaryOp, Comparison};
use common::{Kind, Node};
use rmenhir_runtime::Span;

pub type Expr<'a> = Node<ExprKind<'a>>;
pub type Stmt<'a> = Node<StmtKind<'a>>;

pub enum Item<'a> {
    Global((Declared<'a>, Option<Expr<'a>>)),
    /// A prototype has no body.
    Function(Heading<'a>, Option<Vec<Stmt<'a>>>),
}

/// The `**p` of `int **p`.
pub struct Declarator<'a> {
    pub pointers: usize,
    pub name: &'a str,
    pub span: Span,
}

impl<'a> Declarator<'a> {
    pub fn of(self, base: Type) -> Declared<'a> {
        Declared { name: self.name, ty: base.pointer(self.pointers), span: self.span }
    }
}

/// A name with its type. A parameter's name may be empty.
#[derive(Clone, Copy)]
pub struct Declared<'a> {
    pub name: &'a str,
    pub ty: Type,
    pub span: Span,
}

pub struct Heading<'a> {
    /// Its type is that of the result.
    pub function: Declared<'a>,
    pub parameters: Vec<Declared<'a>>,
}

impl<'a> Heading<'a> {
    pub fn new(function: Declared<'a>, mut parameters: Vec<Declared<'a>>) -> Self {
        if let [Declared { name: "", ty: Type::VOID, .. }] = parameters[..] {
            parameters.clear();
        }
        Heading { function, parameters }
    }
}

pub enum StmtKind<'a> {
    Declare(Vec<(Declared<'a>, Option<Expr<'a>>)>),
    Expr(Expr<'a>),
    Block(Vec<Stmt<'a>>),
    If(Expr<'a>, Stmt<'a>, Option<Stmt<'a>>),
    /// The test, the body, and the step of a `for`.
    While(Option<Expr<'a>>, Stmt<'a>, Option<Expr<'a>>),
    DoWhile(Stmt<'a>, Expr<'a>),
    Break,
    Continue,
    Return(Option<Expr<'a>>),
}

pub enum ExprKind<'a> {
    Constant(i64),
    Variable(&'a str),
    Dereference(Expr<'a>),
    Address(Expr<'a>),
    Field(Expr<'a>, &'a str),
    Binary(Expr<'a>, Operator, Expr<'a>),
    Assign(Expr<'a>, Option<BinaryOp>, Expr<'a>),
    Conditional(Expr<'a>, Expr<'a>, Expr<'a>),
    Comma(Expr<'a>, Expr<'a>),
    Call(&'a str, Vec<Expr<'a>>),
    Cast(Type, Expr<'a>),
    SizeOfType(Type),
    SizeOfValue(Expr<'a>),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Arithmetic(BinaryOp),
    Compare(Comparison),
    And,
    Or,
}

pub fn constant<'a>(value: i64, span: Span) -> Expr<'a> {
    Node::new(ExprKind::Constant(value), span).expect("a leaf is not deep")
}

/// Expressions have a limit of their own, and do not count.
impl Kind for StmtKind<'_> {
    fn tallest_child(&self) -> usize {
        match self {
            Self::Block(items) => items.iter().map(Node::height).max().unwrap_or(0),
            Self::If(_, a, Some(b)) => a.height().max(b.height()),
            Self::If(_, a, None) | Self::While(_, a, _) | Self::DoWhile(a, _) => a.height(),
            Self::Declare(_) | Self::Expr(_) | Self::Break | Self::Continue | Self::Return(_) => 0,
        }
    }
}

impl Kind for ExprKind<'_> {
    fn tallest_child(&self) -> usize {
        use ExprKind::*;
        match self {
            Constant(_) | Variable(_) | SizeOfType(_) => 0,
            Dereference(a) | Address(a) | Field(a, _) | Cast(_, a) | SizeOfValue(a) => a.height(),
            Binary(a, _, b) | Assign(a, _, b) | Comma(a, b) => a.height().max(b.height()),
            Conditional(a, b, c) => a.height().max(b.height()).max(c.height()),
            Call(_, arguments) => arguments.iter().map(Node::height).max().unwrap_or(0),
        }
    }
}
