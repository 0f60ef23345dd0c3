//! Forms that the parser rewrites into simpler ones. A name in `Syntax` is the prelude's, and no
//! program can hide it.

use crate::ast::{ExprKind::*, Literal::Int, *};
use common::{Kind, Node};
use rmenhir_runtime::{Error, Span};

type Parsed<T> = Result<T, Error>;

/// `let _ = value`, which is what an expression means at the top level.
pub fn anonymous(value: Expr<'_>) -> Parsed<Item<'_>> {
    let bindings = vec![(Node::new(PatternKind::Any, value.span)?, value)];
    Ok(Item::Definition(Definition::new(false, bindings)))
}

pub fn curry<'a>(parameters: Vec<Pattern<'a>>, body: Expr<'a>) -> Parsed<Expr<'a>> {
    parameters.into_iter().try_rfold(body, |body, pattern| {
        let span = pattern.span.to(body.span);
        Node::new(Function(vec![Arm { pattern, guard: None, body }]), span)
    })
}

pub fn annotate<'a>(expr: Expr<'a>, ty: Option<TypeExpr<'a>>) -> Parsed<Expr<'a>> {
    let (Some(ty), span) = (ty, expr.span) else { return Ok(expr) };
    Node::new(Annotated(expr, ty), span)
}

pub fn call<'a>(name: &'a str, arguments: Vec<Expr<'a>>, span: Span) -> Parsed<Expr<'a>> {
    Node::new(Apply(Node::new(Name(name), span)?, arguments), span)
}

pub fn apply<'a>(function: Expr<'a>, mut arguments: Vec<Expr<'a>>) -> ExprKind<'a> {
    match *function.kind {
        Construct(name, None) if arguments.len() == 1 => Construct(name, arguments.pop()),
        _ => Apply(function, arguments),
    }
}

pub fn negate(expr: Expr<'_>, span: Span) -> Parsed<Expr<'_>> {
    match *expr.kind {
        Literal(Int(value)) => Node::new(Literal(Int(wrap(-value))), span),
        _ => call("Syntax.negate", vec![expr], span),
    }
}

/// `assert false` has any type.
pub fn assert(claim: Expr<'_>, span: Span) -> Parsed<Expr<'_>> {
    let unit = || Node::new(Construct("()", None), span);
    let failure = call("Syntax.refute", vec![unit()?], span)?;
    match *claim.kind {
        Construct("false", None) => Ok(failure),
        _ => Node::new(If(claim, unit()?, Some(failure)), span),
    }
}

pub fn while_loop<'a>(test: Expr<'a>, body: Expr<'a>, span: Span) -> Parsed<Expr<'a>> {
    let delay = |expr| curry(vec![Node::new(PatternKind::Any, span)?], expr);
    call("Syntax.repeat", vec![delay(test)?, delay(body)?], span)
}

/// The match has the bounds evaluated from left to right.
pub fn for_loop<'a>(
    (counter, first, direction, last): (Pattern<'a>, Expr<'a>, &'a str, Expr<'a>),
    body: Expr<'a>,
    span: Span,
) -> Parsed<ExprKind<'a>> {
    let pattern = Node::new(PatternKind::Variable("the start"), first.span)?;
    let start = Node::new(Name("the start"), first.span)?;
    let body = call(direction, vec![start, last, curry(vec![counter], body)?], span)?;
    Ok(Match(first, vec![Arm { pattern, guard: None, body }]))
}

/// What expressions and patterns have in common.
pub trait Data<'a>: Kind + Sized {
    fn construct(name: &'a str, argument: Option<Node<Self>>) -> Self;
    fn tuple(parts: Vec<Node<Self>>) -> Self;
}

impl<'a> Data<'a> for ExprKind<'a> {
    fn construct(name: &'a str, argument: Option<Expr<'a>>) -> Self {
        Construct(name, argument)
    }

    fn tuple(parts: Vec<Expr<'a>>) -> Self {
        Tuple(parts)
    }
}

impl<'a> Data<'a> for PatternKind<'a> {
    fn construct(name: &'a str, argument: Option<Pattern<'a>>) -> Self {
        Self::Construct(name, argument)
    }

    fn tuple(parts: Vec<Pattern<'a>>) -> Self {
        Self::Tuple(parts)
    }
}

pub fn cons<'a, K: Data<'a>>(head: Node<K>, tail: Node<K>) -> Parsed<Node<K>> {
    let span = head.span.to(tail.span);
    Node::new(K::construct("::", Some(Node::new(K::tuple(vec![head, tail]), span)?)), span)
}

pub fn list<'a, K: Data<'a>>(items: Vec<Node<K>>, span: Span) -> Parsed<Node<K>> {
    let empty = Node::new(K::construct("[]", None), Span::new(span.end - 1, span.end))?;
    let mut list = items.into_iter().try_rfold(empty, |tail, head| cons(head, tail))?;
    list.span = span;
    Ok(list)
}
