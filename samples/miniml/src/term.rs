//! The core language, into which inference translates a program. It has no types, each variable is
//! bound once, and each match comes with its decision tree.

use crate::ast::Literal;
use crate::decision::Tree;
use crate::primitive::Primitive;
use crate::types::Type;
use rmenhir_runtime::Span;
use std::rc::Rc;

/// With its closure, a function's arguments then fit in registers, as a tail call needs.
pub const MAX_ARITY: usize = 5;

/// Where something is in the program; `None` is in the prelude.
pub type Place = Option<Span>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var<'a> {
    /// Numbers grow, so all that is in scope at a binding has a smaller one.
    pub number: u32,
    pub name: &'a str,
    pub is_global: bool,
}

pub enum Term<'a> {
    Literal(Literal),
    Var(Var<'a>),
    Function(Box<Function<'a>>),
    Let(Var<'a>, Box<Term<'a>>, Box<Term<'a>>),
    /// Functions that may call one another, each under its own name.
    LetRec(Vec<Function<'a>>, Box<Term<'a>>),
    Sequence(Box<[Term<'a>; 2]>),
    If(Box<[Term<'a>; 3]>),
    Match(Box<Match<'a>>),
    /// As with `ocamlopt`, a function is evaluated first, and operands from right to left.
    Operation(Operator<'a>, Vec<Term<'a>>, Place),
}

pub enum Operator<'a> {
    /// Applies the first operand to the others.
    Apply,
    Construct(Constructor<'a>),
    /// With the type of the first operand.
    Primitive(Primitive<'a>, Type),
    // Closure conversion brings the rest.
    /// `Apply` for a known function of this arity, which has arguments enough.
    Call(Var<'a>, usize),
    /// The closure of this function, which captures the operands.
    Closure(Var<'a>),
    /// What the operand, a closure, holds at this position.
    Captured(usize),
    /// Writes the second operand there.
    Patch(usize),
}

pub struct Function<'a> {
    pub name: Var<'a>,
    pub parameters: Vec<Var<'a>>,
    pub body: Term<'a>,
    pub place: Place,
}

pub struct Match<'a> {
    pub subject: Term<'a>,
    pub arms: Vec<Arm<'a>>,
    pub tree: Tree<'a>,
    pub place: Place,
}

pub struct Arm<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Term<'a>>,
    pub body: Term<'a>,
}

pub enum Pattern<'a> {
    Any,
    Bind(Var<'a>, Box<Pattern<'a>>),
    Test(Head<'a>, Vec<Pattern<'a>>),
    Or(Box<[Pattern<'a>; 2]>),
}

/// The outermost part of a value.
#[derive(Clone)]
pub enum Head<'a> {
    Literal(Literal),
    Constructor(Constructor<'a>),
}

pub struct Variant<'a> {
    pub name: &'a str,
    pub arity: usize,
    /// Those with arguments and those without are numbered apart, from 0.
    pub tag: i64,
}

/// One of the variants of a type. A tuple is the only one of its type, and has no name.
#[derive(Clone)]
pub struct Constructor<'a> {
    pub family: Rc<[Variant<'a>]>,
    pub index: usize,
}

impl<'a> Constructor<'a> {
    /// The constructors of one type, from their names and arities.
    pub fn family(variants: impl IntoIterator<Item = (&'a str, usize)>) -> Vec<Self> {
        let mut counts = [0, 0];
        let number = |(name, arity)| {
            let count = &mut counts[usize::from(arity > 0)];
            *count += 1;
            Variant { name, arity, tag: *count - 1 }
        };
        let family: Rc<[Variant]> = variants.into_iter().map(number).collect();
        (0..family.len()).map(|index| Constructor { family: family.clone(), index }).collect()
    }

    pub fn only(name: &'a str, arity: usize) -> Self {
        Self::family([(name, arity)]).remove(0)
    }

    pub fn boolean(value: bool) -> Self {
        Self::family([("false", 0), ("true", 0)]).remove(value.into())
    }
}

impl<'a> std::ops::Deref for Constructor<'a> {
    type Target = Variant<'a>;

    fn deref(&self) -> &Variant<'a> {
        &self.family[self.index]
    }
}

impl<'a> Pattern<'a> {
    /// The variable that is the whole pattern.
    pub fn as_var(&self) -> Option<Var<'a>> {
        match self {
            Pattern::Bind(var, inner) if matches!(**inner, Pattern::Any) => Some(*var),
            _ => None,
        }
    }
}

impl<'a> Term<'a> {
    pub fn construct(constructor: Constructor<'a>, fields: Vec<Self>) -> Self {
        Term::Operation(Operator::Construct(constructor), fields, None)
    }

    pub fn unit() -> Self {
        Term::construct(Constructor::only("()", 0), Vec::new())
    }

    pub fn then(self, next: Self) -> Self {
        Term::Sequence(Box::new([self, next]))
    }

    /// `let var = self in body`.
    pub fn bind(mut self, var: Var<'a>, body: Self) -> Self {
        if let Term::Function(function) = &mut self {
            function.name = var;
        }
        Term::Let(var, Box::new(self), Box::new(body))
    }

    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Term::Literal(Literal::Int(0)))
    }

    pub fn children(&mut self) -> Vec<&mut Self> {
        match self {
            Term::Literal(_) | Term::Var(_) => Vec::new(),
            Term::Function(function) => vec![&mut function.body],
            Term::Let(_, value, body) => vec![value, body],
            Term::LetRec(group, body) => {
                group.iter_mut().map(|f| &mut f.body).chain([&mut **body]).collect()
            }
            Term::Sequence(terms) => terms.iter_mut().collect(),
            Term::If(terms) => terms.iter_mut().collect(),
            Term::Match(matching) => {
                let arms = matching.arms.iter_mut();
                let inner = arms.flat_map(|arm| arm.guard.iter_mut().chain([&mut arm.body]));
                [&mut matching.subject].into_iter().chain(inner).collect()
            }
            Term::Operation(_, operands, _) => operands.iter_mut().collect(),
        }
    }
}
