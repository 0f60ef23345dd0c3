//! The syntax tree: what the source says, before any name is looked up.

use crate::limits::{self, MAX_DEPTH, NESTING_COST};
use rmenhir_runtime::{Error, Span};

/// An identifier or a label, as it was spelled.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// What identifies the name: Pascal ignores case.
    pub fn key(&self) -> String {
        self.text.to_ascii_lowercase()
    }
}

pub struct Program {
    pub heading: ProgramHeading,
    pub block: Block,
}

pub enum ProgramHeading {
    Absent,
    Nameless(Span),
    Named(Name),
}

pub struct Block {
    pub declarations: Vec<Declaration>,
    pub body: Vec<Stmt>,
}

pub enum Declaration {
    Labels(Vec<Name>),
    Constants(Vec<(Name, Expr)>),
    Types(Vec<(Name, Type)>),
    Variables(Vec<TypedNames>),
    Routine(Box<Routine>),
    /// Stands where there was a syntax error.
    Hole,
}

/// `a, b: T`.
pub struct TypedNames {
    pub names: Vec<Name>,
    pub ty: Type,
}

impl TypedNames {
    /// Stands where there was a syntax error.
    pub fn hole(span: Span) -> Self {
        TypedNames { names: Vec::new(), ty: Type { kind: TypeKind::Enumeration(Vec::new()), span } }
    }
}

pub struct Routine {
    pub heading: Heading,
    pub body: Body,
}

pub enum Body {
    Block(Block),
    /// `forward`, if all is well.
    Directive(Name),
}

pub struct Heading {
    pub kind: RoutineKind,
    pub name: Name,
    pub parameters: Option<Vec<Parameter>>,
    pub result: Option<Type>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RoutineKind {
    Procedure,
    Function,
}

pub enum Parameter {
    Value(TypedNames),
    Var(TypedNames),
    Routine(Heading),
}

pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

pub enum TypeKind {
    Named(Name),
    Enumeration(Vec<Name>),
    Subrange(Box<(Expr, Expr)>),
    Pointer(Name),
    Array(Vec<Type>, Box<Type>),
    /// `array of T`.
    Dynamic(Box<Type>),
    Record(Box<Fields>),
    Set(Box<Type>),
    File,
}

pub struct Fields {
    pub fixed: Vec<TypedNames>,
    pub variants: Option<VariantPart>,
}

pub struct VariantPart {
    pub tag: Option<Name>,
    pub ty: Type,
    pub variants: Vec<(Vec<Range>, Fields)>,
}

pub struct Stmt {
    pub label: Option<Name>,
    pub kind: StmtKind,
    pub span: Span,
}

pub enum StmtKind {
    Empty,
    Assign(Expr, Expr),
    Call(Name, Vec<Argument>),
    Goto(Name),
    Compound(Vec<Stmt>),
    If(Expr, Box<Stmt>, Option<Box<Stmt>>),
    /// The selector, the arms, and what follows `else`.
    Case(Expr, Vec<(Vec<Range>, Stmt)>, Vec<Stmt>),
    While(Expr, Box<Stmt>),
    Repeat(Vec<Stmt>, Expr),
    For(Box<For>),
    With(Vec<Expr>, Box<Stmt>),
}

pub struct For {
    pub variable: Name,
    pub first: Expr,
    pub direction: Direction,
    pub last: Expr,
    pub body: Stmt,
}

/// The way a `for` loop counts. As a number, it is the step.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Up = 1,
    Down = -1,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// At most [`MAX_DEPTH`].
    depth: u32,
}

pub enum ExprKind {
    Integer(i64),
    Real(f64),
    String(Vec<u8>),
    Nil,
    Name(Name),
    Call(Name, Vec<Argument>),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, Name),
    Deref(Box<Expr>),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    Set(Vec<Range>),
    /// `new array of T [n]`.
    NewArray(Name, Box<Type>, Box<Expr>),
}

/// `value`, `value:width` or `value:width:decimals`.
pub struct Argument {
    pub value: Expr,
    pub format: Vec<Expr>,
}

/// `low` or `low..high`.
pub struct Range {
    pub low: Expr,
    pub high: Option<Expr>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unary {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Slash,
    Div,
    Mod,
    And,
    Or,
    In,
    Compare(Relation),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

impl Expr {
    /// Refuses an expression so deep that the passes, or dropping it, might exhaust the stack.
    pub fn new(kind: ExprKind, span: Span) -> Result<Self, Error> {
        fn nested<'a>(operands: impl IntoIterator<Item = &'a Expr>) -> u32 {
            operands.into_iter().map(|operand| operand.depth + NESTING_COST).max().unwrap_or(0)
        }
        let depth = match &kind {
            ExprKind::Binary(_, left, right) | ExprKind::Index(left, right) => {
                nested([&**right]).max(left.depth + 1)
            }
            ExprKind::Field(operand, _)
            | ExprKind::Deref(operand)
            | ExprKind::Unary(_, operand)
            | ExprKind::NewArray(_, _, operand) => nested([&**operand]),
            ExprKind::Call(_, arguments) => {
                nested(arguments.iter().flat_map(|a| a.format.iter().chain([&a.value])))
            }
            ExprKind::Set(members) => {
                nested(members.iter().flat_map(|range| range.high.iter().chain([&range.low])))
            }
            _ => 0,
        };
        if depth > MAX_DEPTH { Err(limits::too_deep(span)) } else { Ok(Expr { kind, span, depth }) }
    }

    /// `a[i, j]`, which is `a[i][j]`.
    pub fn indexed(self, indices: Vec<Expr>, span: Span) -> Result<Self, Error> {
        indices.into_iter().try_fold(self, |array, index| {
            Expr::new(ExprKind::Index(Box::new(array), Box::new(index)), span)
        })
    }
}

impl Unary {
    pub fn symbol(self) -> &'static str {
        match self {
            Unary::Plus => "+",
            Unary::Minus => "-",
            Unary::Not => "not",
        }
    }
}

impl Binary {
    pub fn symbol(self) -> &'static str {
        match self {
            Binary::Add => "+",
            Binary::Subtract => "-",
            Binary::Multiply => "*",
            Binary::Slash => "/",
            Binary::Div => "div",
            Binary::Mod => "mod",
            Binary::And => "and",
            Binary::Or => "or",
            Binary::In => "in",
            Binary::Compare(Relation::Equal) => "=",
            Binary::Compare(Relation::NotEqual) => "<>",
            Binary::Compare(Relation::Less) => "<",
            Binary::Compare(Relation::LessEqual) => "<=",
            Binary::Compare(Relation::Greater) => ">",
            Binary::Compare(Relation::GreaterEqual) => ">=",
        }
    }
}
