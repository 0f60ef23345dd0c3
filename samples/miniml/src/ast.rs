//! The syntax tree. An operator is a name that is applied, and `true`, `()`, `[]` and `::` are
//! constructors like any other: `prelude.ml` declares them.

use common::{Kind, Node};
use rmenhir_runtime::Span;
use std::rc::Rc;

pub type Expr<'a> = Node<ExprKind<'a>>;
pub type Pattern<'a> = Node<PatternKind<'a>>;
pub type TypeExpr<'a> = Node<TypeKind<'a>>;

pub enum Item<'a> {
    Definition(Definition<'a>),
    Types(Vec<TypeDeclaration<'a>>),
    /// Gives a primitive its type. Only the prelude may.
    External(Name<'a>, TypeExpr<'a>),
}

#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Literal {
    Int(i64),
    Char(u8),
    Text(Rc<[u8]>),
}

/// OCaml's integers have 63 bits.
pub fn wrap(value: i64) -> i64 {
    value << 1 >> 1
}

pub enum ExprKind<'a> {
    Literal(Literal),
    Name(&'a str),
    Construct(&'a str, Option<Expr<'a>>),
    Tuple(Vec<Expr<'a>>),
    Function(Vec<Arm<'a>>),
    Apply(Expr<'a>, Vec<Expr<'a>>),
    If(Expr<'a>, Expr<'a>, Option<Expr<'a>>),
    Let(Definition<'a>, Expr<'a>),
    Match(Expr<'a>, Vec<Arm<'a>>),
    Sequence(Expr<'a>, Expr<'a>),
    Annotated(Expr<'a>, TypeExpr<'a>),
}

pub struct Arm<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Expr<'a>,
}

pub struct Definition<'a> {
    pub is_recursive: bool,
    pub bindings: Vec<(Pattern<'a>, Expr<'a>)>,
    has_only_values: bool,
}

impl<'a> Definition<'a> {
    pub fn new(is_recursive: bool, bindings: Vec<(Pattern<'a>, Expr<'a>)>) -> Self {
        let has_only_values = bindings.iter().all(|binding| is_value(&binding.1));
        Definition { is_recursive, bindings, has_only_values }
    }
}

/// Whether `expr` gives its result without applying a function, so that it holds no new reference.
pub fn is_value(expr: &Expr) -> bool {
    use ExprKind::*;
    match &*expr.kind {
        Apply(..) => false,
        Literal(_) | Name(_) | Function(_) => true,
        Construct(_, argument) => argument.iter().all(is_value),
        Tuple(parts) => parts.iter().all(is_value),
        If(_, yes, no) => is_value(yes) && no.iter().all(is_value),
        Let(definition, body) => definition.has_only_values && is_value(body),
        Match(subject, arms) => is_value(subject) && arms.iter().all(|arm| is_value(&arm.body)),
        Sequence(_, last) | Annotated(last, _) => is_value(last),
    }
}

pub enum PatternKind<'a> {
    Any,
    Variable(&'a str),
    Alias(Pattern<'a>, Name<'a>),
    Literal(Literal),
    Construct(&'a str, Option<Pattern<'a>>),
    Tuple(Vec<Pattern<'a>>),
    Or(Pattern<'a>, Pattern<'a>),
    Annotated(Pattern<'a>, TypeExpr<'a>),
}

pub enum TypeKind<'a> {
    Any,
    Variable(&'a str),
    Named(Vec<TypeExpr<'a>>, &'a str),
    Tuple(Vec<TypeExpr<'a>>),
    Arrow(TypeExpr<'a>, TypeExpr<'a>),
}

pub struct TypeDeclaration<'a> {
    pub parameters: Vec<Name<'a>>,
    pub name: Name<'a>,
    pub body: TypeBody<'a>,
}

pub enum TypeBody<'a> {
    Abstract,
    Abbreviation(TypeExpr<'a>),
    Variants(Vec<(Name<'a>, Vec<TypeExpr<'a>>)>),
}

fn tallest<'n, K: Kind + 'n>(nodes: impl IntoIterator<Item = &'n Node<K>>) -> usize {
    nodes.into_iter().map(Node::height).max().unwrap_or(0)
}

impl Kind for ExprKind<'_> {
    fn tallest_child(&self) -> usize {
        let of_arms =
            |arms: &[Arm]| tallest(arms.iter().flat_map(|a| a.guard.iter().chain([&a.body])));
        match self {
            Self::Literal(_) | Self::Name(_) => 0,
            Self::Construct(_, argument) => tallest(argument),
            Self::Tuple(parts) => tallest(parts),
            Self::Function(arms) => of_arms(arms),
            Self::Apply(function, arguments) => function.height().max(tallest(arguments)),
            Self::If(a, b, c) => tallest([a, b]).max(tallest(c)),
            // Each `and` becomes a `let` of its own.
            Self::Let(Definition { bindings, .. }, body) => {
                tallest(bindings.iter().map(|binding| &binding.1).chain([body])) + bindings.len()
                    - 1
            }
            // So does each part of a tuple that is matched.
            Self::Match(subject, arms) => {
                let parts = if let Self::Tuple(parts) = &*subject.kind { parts.len() } else { 0 };
                subject.height().max(of_arms(arms)) + parts
            }
            Self::Sequence(a, b) => tallest([a, b]),
            Self::Annotated(expr, _) => expr.height(),
        }
    }
}

impl Kind for PatternKind<'_> {
    fn tallest_child(&self) -> usize {
        match self {
            Self::Any | Self::Variable(_) | Self::Literal(_) => 0,
            Self::Alias(pattern, _) | Self::Annotated(pattern, _) => pattern.height(),
            Self::Construct(_, argument) => tallest(argument),
            Self::Tuple(parts) => tallest(parts),
            Self::Or(a, b) => tallest([a, b]),
        }
    }
}

impl Kind for TypeKind<'_> {
    fn tallest_child(&self) -> usize {
        match self {
            Self::Any | Self::Variable(_) => 0,
            Self::Named(parts, _) | Self::Tuple(parts) => tallest(parts),
            Self::Arrow(a, b) => tallest([a, b]),
        }
    }
}
