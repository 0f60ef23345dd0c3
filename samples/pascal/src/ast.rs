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
    /// What follows `uses`.
    pub units: Vec<Name>,
    pub block: Block,
}

pub enum ProgramHeading {
    Absent,
    Nameless(Span),
    /// The name, and the program parameters.
    Named(Name, Vec<Name>),
}

pub struct Block {
    pub declarations: Vec<Declaration>,
    pub body: Vec<Stmt>,
}

pub enum Declaration {
    Labels(Vec<Name>),
    Constants(Vec<Constant>),
    Types(Vec<(Name, Type)>),
    /// Each group may have a first value.
    Variables(Vec<(TypedNames, Option<Expr>)>),
    Routine(Box<Routine>),
}

/// `c = value` or `c: T = value`.
pub struct Constant {
    pub name: Name,
    pub ty: Option<Type>,
    pub value: Expr,
}

/// `a, b: T`.
pub struct TypedNames {
    pub names: Vec<Name>,
    pub ty: Type,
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
    pub name: Name,
    pub signature: Signature,
}

pub struct Signature {
    pub kind: RoutineKind,
    pub parameters: Option<Vec<Parameter>>,
    pub result: Option<Type>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RoutineKind {
    Procedure,
    Function,
}

pub enum Parameter {
    Data(Box<Parameters>),
    Routine(Box<Heading>),
}

/// `var a, b: T = default`.
pub struct Parameters {
    pub mode: Mode,
    pub names: Vec<Name>,
    pub ty: Option<Type>,
    pub default: Option<Expr>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Value,
    Var,
    Const,
}

pub struct Type {
    pub kind: TypeKind,
    pub packed: bool,
    pub span: Span,
}

pub enum TypeKind {
    Named(Name),
    /// `string[n]`.
    Sized(Name, Box<Expr>),
    /// Each member may have its number.
    Enumeration(Vec<(Name, Option<Expr>)>),
    Subrange(Box<(Expr, Expr)>),
    Pointer(Name),
    Array(Vec<Type>, Box<Type>),
    /// `array [low..high: I; ...] of T`, with the bounds as a subrange.
    Conformant(Vec<(Type, Name)>, Box<Type>),
    /// `array of T`.
    Dynamic(Box<Type>),
    Record(Box<Fields>),
    Set(Box<Type>),
    File(Option<Box<Type>>),
    Routine(Box<Signature>),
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
    /// `target += value` and its like.
    Update(Binary, Expr, Expr),
    /// A call, with or without arguments.
    Call(Expr),
    Goto(Name),
    Compound(Vec<Stmt>),
    If(Expr, Box<Stmt>, Option<Box<Stmt>>),
    /// The selector, the arms, and what follows `else`.
    Case(Expr, Vec<(Vec<Range>, Stmt)>, Option<Vec<Stmt>>),
    While(Expr, Box<Stmt>),
    Repeat(Vec<Stmt>, Expr),
    For(Box<For>),
    ForIn(Name, Expr, Box<Stmt>),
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
    /// Whether it stands in parentheses, which `span` leaves out.
    pub is_parenthesised: bool,
    /// At most [`MAX_DEPTH`].
    depth: u32,
}

pub enum ExprKind {
    Integer(i64),
    Real(f64),
    String(Vec<u8>),
    Nil,
    Name(Name),
    Call(Box<Expr>, Vec<Argument>),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, Name),
    Deref(Box<Expr>),
    /// `@x`.
    Address(Box<Expr>),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    Set(Vec<Range>),
    /// `(1, 2, 3)`.
    Elements(Vec<Expr>),
    /// `(x: 1; y: 2)`.
    Fields(Vec<(Name, Expr)>),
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
    Xor,
    ShiftLeft,
    ShiftRight,
    Power,
    SymmetricDifference,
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
            | ExprKind::Address(operand)
            | ExprKind::Unary(_, operand)
            | ExprKind::NewArray(_, _, operand) => nested([&**operand]),
            ExprKind::Call(callee, arguments) => {
                let parts = arguments.iter().flat_map(|a| a.format.iter().chain([&a.value]));
                nested(parts.chain([&**callee]))
            }
            ExprKind::Elements(elements) => nested(elements),
            ExprKind::Fields(fields) => nested(fields.iter().map(|field| &field.1)),
            ExprKind::Set(members) => {
                nested(members.iter().flat_map(|range| range.high.iter().chain([&range.low])))
            }
            _ => 0,
        };
        if depth > MAX_DEPTH {
            return Err(limits::too_deep(span));
        }
        Ok(Expr { kind, span, is_parenthesised: false, depth })
    }

    /// What a repair inserts. A program with syntax errors is not checked, so any value will do.
    pub fn missing(span: Span) -> Self {
        Expr { kind: ExprKind::Nil, span, is_parenthesised: false, depth: 0 }
    }

    pub fn parenthesised(self) -> Self {
        Expr { is_parenthesised: true, ..self }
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
            Binary::Xor => "xor",
            Binary::ShiftLeft => "shl",
            Binary::ShiftRight => "shr",
            Binary::Power => "**",
            Binary::SymmetricDifference => "><",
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
