//! The checked tree: names are resolved, every expression has a type, conversions are explicit,
//! and strings, files and the standard routines are reduced to calls of the library.

use crate::ast::{Direction, Relation};
use crate::fault::{Fault, Ranged};
use crate::types::{Bits, TypeId, Types};
use crate::value::Value;
use rmenhir_runtime::Span;
use std::ops::{Index, RangeInclusive};

pub struct Program {
    pub types: Types,
    pub variables: Vec<Variable>,
    pub routines: Vec<Routine>,
    /// What must run before a fault stops the program.
    pub finish: RoutineId,
}

#[derive(Clone, Copy, PartialEq)]
pub struct VariableId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
    pub role: Role,
    /// Whether a nested routine uses it or its address is taken: then no register can hold it.
    pub escapes: bool,
    pub mentions: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Value,
    Reference,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Local,
    Parameter,
    /// A `const` parameter, or a bound of a conformant array.
    ReadOnly,
    Result,
    /// The checker's own, set before each use and dead after one statement.
    Temporary,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Program,
    /// A fault in it is reported at the line of the program's call.
    Library,
    /// A routine of the library that the program does not need. It has no body.
    Unused,
    /// One of the primitives of `runtime.c` and of the interpreter's host.
    External,
}

pub struct Routine {
    pub name: String,
    pub span: Span,
    pub origin: Origin,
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
    pub landing: Option<Landing>,
}

/// Where `goto`s from inner routines arrive.
pub struct Landing {
    /// Room for native code to save the machine's state.
    pub state: VariableId,
    /// They are in the routine's outermost list of statements.
    pub labels: Vec<LabelId>,
}

#[derive(Clone)]
pub enum Stmt {
    /// The value, which is the second, is evaluated first.
    Assign(Expr, Expr),
    /// Evaluates an expression for its effect.
    Evaluate(Expr),
    /// Makes a by-reference variable stand for a place.
    Bind(VariableId, Expr),
    /// No `Goto` enters a `For`.
    Label(LabelId),
    Goto(LabelId),
    /// Goes to a label in the [`Landing`] of an enclosing routine.
    Leave(RoutineId, LabelId),
    /// Stops the program unless the condition holds.
    Check(Expr, Fault),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Case(Expr, Vec<Arm>, Vec<Stmt>),
    While(Expr, Vec<Stmt>),
    Repeat(Vec<Stmt>, Expr),
    For(Box<For>),
}

#[derive(Clone)]
pub struct Arm {
    pub labels: Vec<RangeInclusive<i64>>,
    pub body: Vec<Stmt>,
}

#[derive(Clone)]
pub struct For {
    pub variable: Expr,
    pub first: Expr,
    pub direction: Direction,
    pub last: Expr,
    pub body: Vec<Stmt>,
}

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
    Element(Box<Element>),
    Field(Box<Expr>, u64),
    Deref(Box<Expr>),
    /// Of a place, or of a constant that takes a block.
    Address(Box<Expr>),
    Within(Box<Within>),
    /// Runs the statements first. It is a place if the expression is one.
    After(Vec<Stmt>, Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Set(Vec<(Expr, Option<Expr>)>),
    /// The argument for a by-reference parameter is an address.
    Call(Callee, Vec<Expr>),
    /// A routine as a value.
    Closure(RoutineId),
}

/// What lies `(index - low) * stride` bytes into `array`.
#[derive(Clone)]
pub struct Element {
    pub array: Expr,
    pub index: Expr,
    pub low: Expr,
    pub stride: Expr,
}

/// `value`, which must be one of the `count` values from `low` on. Those two have no effects.
#[derive(Clone)]
pub struct Within {
    pub what: Ranged,
    pub value: Expr,
    pub low: Expr,
    /// Unsigned.
    pub count: Expr,
}

#[derive(Clone)]
pub enum Callee {
    Routine(RoutineId),
    Closure(Box<Expr>),
}

/// The first two work on integers and on reals, and `Square` on reals.
#[derive(Clone, Copy, PartialEq)]
pub enum UnaryOp {
    Negate,
    Abs,
    Square,
    Not,
    Odd,
    /// The same value, under another type.
    Retype,
    /// Keeps the bits that a variable of a smaller type can hold.
    Wrap(Bits),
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

/// Both operands are integers, reals or sets, except for `In`.
#[derive(Clone, Copy, PartialEq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    /// ISO's `mod`, which is never negative.
    Residue,
    /// These three fail on overflow, where the first three wrap.
    CheckedAdd,
    CheckedSubtract,
    CheckedMultiply,
    /// These two stop early.
    And,
    Or,
    BitAnd,
    BitOr,
    Xor,
    ShiftLeft,
    /// Shifts in zeros.
    ShiftRight,
    In,
    Compare(Relation),
}

impl Stmt {
    /// Whether it is this label, or has it inside where a `Goto` may enter.
    pub fn holds(&self, label: LabelId) -> bool {
        matches!(self, Stmt::Label(here) if *here == label) || self.list_with(label).is_some()
    }

    pub fn list_with(&self, label: LabelId) -> Option<&[Stmt]> {
        let holds = |list: &&Vec<Stmt>| list.iter().any(|statement| statement.holds(label));
        let list = match self {
            Stmt::If(_, yes, no) => [yes, no].into_iter().find(holds),
            Stmt::Case(_, arms, default) => {
                arms.iter().map(|arm| &arm.body).chain([default]).find(holds)
            }
            Stmt::While(_, body) | Stmt::Repeat(body, _) => Some(body).filter(holds),
            _ => None,
        };
        list.map(Vec::as_slice)
    }
}

impl Expr {
    pub fn constant(&self) -> Option<&Value> {
        if let ExprKind::Constant(value) = &self.kind { Some(value) } else { None }
    }

    /// Whether it denotes storage, which can be assigned and has an address.
    pub fn is_place(&self) -> bool {
        match &self.kind {
            ExprKind::Variable(_) | ExprKind::Deref(_) => true,
            ExprKind::Element(element) => element.array.is_place(),
            ExprKind::Field(whole, _) | ExprKind::After(_, whole) => whole.is_place(),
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
