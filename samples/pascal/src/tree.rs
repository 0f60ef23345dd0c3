//! The checked tree: names are resolved, every expression has a type, conversions are explicit,
//! and the standard procedures are reduced to a few primitives.

use crate::ast::{Direction, Relation};
use crate::types::{Passing, TypeId, Types};
use crate::value::Value;
use rmenhir_runtime::Span;
use std::ops::{Index, RangeInclusive};

pub struct Program {
    pub types: Types,
    pub variables: Vec<Variable>,
    pub routines: Vec<Routine>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct VariableId(pub usize);

#[derive(Clone, Copy, PartialEq)]
pub struct RoutineId(pub usize);

/// The program's own block, which owns the global variables.
pub const MAIN: RoutineId = RoutineId(0);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LabelId(pub usize);

pub struct Variable {
    pub name: String,
    pub ty: TypeId,
    /// By reference, the variable holds the address of its value.
    pub passing: Passing,
    pub owner: RoutineId,
    /// Whether a nested routine uses it or its address is taken: then no register can hold it.
    pub escapes: bool,
    pub mentions: u32,
}

pub struct Routine {
    pub name: String,
    pub span: Span,
    /// The routine that it is declared in; `MAIN` is its own parent.
    pub parent: RoutineId,
    /// How many routines it is inside, counting `MAIN`.
    pub level: usize,
    pub ty: TypeId,
    pub parameters: Vec<VariableId>,
    pub result: Option<VariableId>,
    /// All that it owns, with the parameters and the result.
    pub variables: Vec<VariableId>,
    pub body: Vec<Stmt>,
}

pub enum Stmt {
    /// The value, which is the second, is evaluated first.
    Assign(Expr, Expr),
    /// Evaluates an expression for its effect.
    Evaluate(Expr),
    /// Makes a by-reference variable stand for a place.
    Bind(VariableId, Expr),
    /// Each `Goto` is in the list that holds its label, or nested in that list.
    Label(LabelId),
    Goto(LabelId),
    Exit,
    Halt(Expr),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Case(Expr, Vec<Arm>, Vec<Stmt>),
    While(Expr, Vec<Stmt>),
    Repeat(Vec<Stmt>, Expr),
    For(Box<For>),
    Write(Box<Write>),
    Dispose(Expr),
}

pub struct Arm {
    pub labels: Vec<RangeInclusive<i64>>,
    pub body: Vec<Stmt>,
}

pub struct For {
    pub variable: Expr,
    pub first: Expr,
    pub direction: Direction,
    pub last: Expr,
    pub body: Vec<Stmt>,
}

pub struct Write {
    pub value: Expr,
    /// [`NO_FORMAT`] if the source gives none, and likewise `decimals`.
    pub width: Expr,
    pub decimals: Expr,
}

pub const NO_FORMAT: i64 = -32767;

#[derive(Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone)]
pub enum ExprKind {
    Constant(Value),
    Variable(VariableId),
    /// An element of an array whose index must be in `bounds`. `pack` and `unpack` give it a larger
    /// type, and so take several elements.
    Element {
        array: Box<Expr>,
        index: Box<Expr>,
        bounds: (i64, i64),
        stride: u64,
    },
    DynamicElement {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    Field(Box<Expr>, u64),
    Deref(Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Set(Vec<(Expr, Option<Expr>)>),
    Call(Callee, Vec<(Passing, Expr)>),
    /// A routine, as the argument for a procedural parameter.
    Closure(RoutineId),
    Input(Input),
    /// A pointer to so many new bytes, all zero.
    New(u64),
    /// A dynamic array of so many elements, of this size each.
    NewArray(Box<Expr>, u64),
}

#[derive(Clone)]
pub enum Callee {
    Routine(RoutineId),
    Parameter(VariableId),
}

/// The first three work on integers and on reals.
#[derive(Clone, Copy, PartialEq)]
pub enum UnaryOp {
    Negate,
    Abs,
    Square,
    Not,
    Odd,
    /// The same value, under another type.
    Retype,
    LowByte,
    ToReal,
    ToSingle,
    Trunc,
    Round,
    Sqrt,
    Sin,
    Cos,
    Arctan,
    Exp,
    Ln,
}

/// Both operands are integers, reals, sets or strings, except for `In`.
#[derive(Clone, Copy, PartialEq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    And,
    Or,
    In,
    Compare(Relation),
}

#[derive(Clone, Copy)]
pub enum Input {
    Eof,
    Eoln,
    /// `input^`.
    Peek,
    Char,
    Integer,
    Real,
    SkipLine,
    /// An integer, after which the rest of the line is skipped.
    IntegerLine,
}

impl Expr {
    pub fn constant(&self) -> Option<&Value> {
        if let ExprKind::Constant(value) = &self.kind { Some(value) } else { None }
    }

    /// Whether it denotes storage, which can be assigned or passed by reference.
    pub fn is_place(&self) -> bool {
        match &self.kind {
            ExprKind::Variable(_) | ExprKind::Deref(_) | ExprKind::DynamicElement { .. } => true,
            ExprKind::Element { array: whole, .. } | ExprKind::Field(whole, _) => whole.is_place(),
            _ => false,
        }
    }
}

impl Program {
    /// The bytes that the variable itself takes, rounded up to whole words.
    pub fn slot_size(&self, id: VariableId) -> u64 {
        match self[id].passing {
            Passing::Value => self.types.size(self[id].ty).next_multiple_of(8),
            Passing::Reference => 8,
        }
    }
}

impl Index<VariableId> for Program {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.0]
    }
}

impl Index<RoutineId> for Program {
    type Output = Routine;

    fn index(&self, id: RoutineId) -> &Routine {
        &self.routines[id.0]
    }
}
