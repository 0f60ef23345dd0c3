//! The back end's input: functions made of statements and expressions over machine words.
//!
//! A value is a 64-bit integer, which also serves as an address or a truth value, or a 64-bit
//! float. Integer arithmetic wraps. Operands are evaluated from left to right, except that a
//! [`Var`] may be read as late as its operator runs: a front end that needs its earlier value
//! copies it first.
//!
//! Nothing is checked here. Classes must agree, and each label that is used must be placed once.

use std::fmt::{self, Write};
use std::ops::RangeInclusive;
use std::rc::Rc;

/// The most bytes that one frame, or all globals together, may take: addresses have 32 bits.
pub const MAX_DATA_SIZE: u64 = 1 << 30;

/// One assembly file.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Its code.
    pub functions: Vec<Function>,
    /// Its static data.
    pub globals: Vec<Global>,
}

/// The name of a function or a global. One that the program does not define is left to the linker.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(Rc<str>);

impl Symbol {
    /// The symbol for `name`. Characters that the assembler would not take are escaped.
    pub fn new(name: &str) -> Self {
        let mut text = String::new();
        for (position, byte) in name.bytes().enumerate() {
            match byte {
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => text.push(char::from(byte)),
                b'0'..=b'9' | b'.' if position > 0 => text.push(char::from(byte)),
                _ => _ = write!(text, "_${byte:02x}"),
            }
        }
        Symbol(text.into())
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Static storage, aligned to eight bytes.
#[derive(Clone, Debug)]
pub enum Global {
    /// So many writable bytes, at first zero.
    Zeroed(Symbol, u64),
    /// Read-only bytes.
    Constant(Symbol, Vec<u8>),
    /// Read-only words.
    Table(Symbol, Vec<Word>),
}

/// An entry of a [`Global::Table`].
#[derive(Clone, Debug)]
pub enum Word {
    /// An integer.
    Int(i64),
    /// The address of a function or a global.
    Address(Symbol),
}

/// The two kinds of value, which live in different registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// An integer or an address.
    Int,
    /// A double-precision number.
    Float,
}

/// What a load or a store moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// The low byte of an integer. A load extends it with zeros.
    Byte,
    /// The same, but a load extends its sign.
    SignedByte,
    /// The low 16 bits, extended with zeros.
    Short,
    /// The low 16 bits, with their sign.
    SignedShort,
    /// The low 32 bits, extended with zeros.
    Long,
    /// The low 32 bits, with their sign.
    SignedLong,
    /// A whole integer.
    Word,
    /// A float.
    Float,
}

impl Width {
    /// The class of the value moved.
    pub fn class(self) -> Class {
        if self == Width::Float { Class::Float } else { Class::Int }
    }
}

/// A local variable. It has no address, so it can live in a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Var(pub(crate) u32);

/// A place in a function's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub(crate) u32);

/// A function that follows the System V calling convention.
#[derive(Clone, Debug)]
pub struct Function {
    /// Its name.
    pub name: Symbol,
    /// Whether other object files can call it.
    pub exported: bool,
    /// The variables that receive the arguments.
    pub parameters: Vec<Var>,
    /// What it does. Falling off the end returns nothing.
    pub body: Vec<Stmt>,
    /// The bytes of memory behind [`Expr::Frame`]. A function that has any makes no tail calls.
    pub frame_size: u32,
    pub(crate) classes: Vec<Class>,
    pub(crate) label_count: u32,
}

impl Function {
    /// A function that is not exported, takes nothing and does nothing.
    pub fn new(name: Symbol) -> Self {
        Function {
            name,
            exported: false,
            parameters: Vec::new(),
            body: Vec::new(),
            frame_size: 0,
            classes: Vec::new(),
            label_count: 0,
        }
    }

    /// A new variable, whose value is unspecified until it is assigned.
    pub fn var(&mut self, class: Class) -> Var {
        self.classes.push(class);
        Var(self.classes.len() as u32 - 1)
    }

    /// A new variable that receives the next argument.
    pub fn parameter(&mut self, class: Class) -> Var {
        let var = self.var(class);
        self.parameters.push(var);
        var
    }

    /// A new label, to be placed by [`Stmt::Label`].
    pub fn label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }
}

/// A statement. A condition holds when it is not zero.
#[derive(Clone, Debug)]
pub enum Stmt {
    /// Sets a variable.
    Assign(Var, Expr),
    /// Writes, at the address that the first expression gives, the value of the second.
    Store(Width, Expr, Expr),
    /// Calls a function and ignores any result.
    Call(Call),
    /// Runs the first list if the condition holds, else the second.
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    /// Runs the list for as long as the condition holds.
    While(Expr, Vec<Stmt>),
    /// Places a label.
    Label(Label),
    /// Jumps to a label anywhere in the function.
    Goto(Label),
    /// Jumps to the label of the range that holds the value, else to the last label. The ranges
    /// are disjoint.
    Switch(Expr, Vec<(RangeInclusive<i64>, Label)>, Label),
    /// Unless the condition holds, makes a call that never returns. The call is kept out of the
    /// way, and costs no registers.
    Check(Expr, Call),
    /// Leaves the function.
    Return(Option<Expr>),
}

/// An expression.
#[derive(Clone, Debug)]
pub enum Expr {
    /// An integer.
    Int(i64),
    /// A float.
    Float(f64),
    /// The value of a variable.
    Var(Var),
    /// The address of a function or a global.
    Symbol(Symbol),
    /// The address of this call's [`frame_size`](Function::frame_size) bytes, a multiple of eight.
    Frame,
    /// The value at an address.
    Load(Width, Box<Expr>),
    /// An operator with one operand.
    Unary(UnaryOp, Box<Expr>),
    /// An operator with two.
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// One if the comparison of two values of one class holds, else zero.
    Compare(Comparison, Box<Expr>, Box<Expr>),
    /// The second expression if the first is not zero, else the third.
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// The result, of this class, of a call.
    Call(Class, Call),
    /// Runs the statements, then evaluates the expression.
    After(Vec<Stmt>, Box<Expr>),
}

/// A call of a function that is not variadic. Surplus arguments are harmless.
///
/// A result is taken as 64 bits: the upper half of one that C declares `int` is unspecified.
#[derive(Clone, Debug)]
pub struct Call {
    /// The address of the function.
    pub callee: Box<Expr>,
    /// The arguments.
    pub arguments: Vec<Expr>,
}

impl Call {
    /// A call of the function with this name.
    pub fn direct(name: &str, arguments: Vec<Expr>) -> Self {
        Call { callee: Box::new(Expr::Symbol(Symbol::new(name))), arguments }
    }
}

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    /// Negates an integer.
    Neg,
    /// What storing an integer at this width and loading it again would give.
    Narrow(Width),
    /// Negates a float.
    FloatNeg,
    /// The absolute value of a float.
    FloatAbs,
    /// The square root of a float.
    FloatSqrt,
    /// The nearest float that single precision can represent.
    FloatToSingle,
    /// The float nearest to an integer.
    IntToFloat,
    /// A float's integer part, or `i64::MIN` if that does not fit.
    Truncate,
    /// The integer nearest to a float, ties to even, or `i64::MIN` if that does not fit.
    Round,
}

/// An operator with two operands of its result's class. Shift counts are taken modulo 64.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    /// The upper half of the signed 128-bit product.
    MulHigh,
    /// Rounds towards zero. Traps on a zero divisor and on overflow.
    Div,
    /// Has the sign of the dividend, and traps like `Div`.
    Rem,
    And,
    Or,
    Xor,
    ShiftLeft,
    /// Shifts in copies of the sign bit.
    ShiftRight,
    /// Shifts in zeros.
    ShiftRightUnsigned,
    FloatAdd,
    FloatSub,
    FloatMul,
    FloatDiv,
}

impl BinaryOp {
    pub(crate) fn class(self) -> Class {
        use BinaryOp::*;
        match self {
            FloatAdd | FloatSub | FloatMul | FloatDiv => Class::Float,
            _ => Class::Int,
        }
    }

    pub(crate) fn commutes(self) -> bool {
        use BinaryOp::*;
        matches!(self, Add | Mul | MulHigh | And | Or | Xor | FloatAdd | FloatMul)
    }
}

/// A comparison of signed integers or of floats; the last two are for unsigned integers. The
/// outcome for a NaN is unspecified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Below,
    Above,
}

impl Comparison {
    /// The comparison that gives the same answer when the operands change places.
    pub(crate) fn mirrored(self) -> Self {
        use Comparison::*;
        match self {
            Equal | NotEqual => self,
            Less => Greater,
            LessEqual => GreaterEqual,
            Greater => Less,
            GreaterEqual => LessEqual,
            Below => Above,
            Above => Below,
        }
    }
}

/// Shorthands that save the boxes.
impl Expr {
    /// The value at this address.
    pub fn load(self, width: Width) -> Expr {
        Expr::Load(width, Box::new(self))
    }

    /// `op self`.
    pub fn unary(self, op: UnaryOp) -> Expr {
        Expr::Unary(op, Box::new(self))
    }

    /// `self op right`.
    pub fn binary(self, op: BinaryOp, right: impl Into<Expr>) -> Expr {
        Expr::Binary(op, Box::new(self), Box::new(right.into()))
    }

    /// `self + right`, on integers.
    pub fn plus(self, right: impl Into<Expr>) -> Expr {
        self.binary(BinaryOp::Add, right)
    }

    /// `self comparison right`.
    pub fn compare(self, comparison: Comparison, right: impl Into<Expr>) -> Expr {
        Expr::Compare(comparison, Box::new(self), Box::new(right.into()))
    }

    /// C's `self ? yes : no`.
    pub fn choose(self, yes: impl Into<Expr>, no: impl Into<Expr>) -> Expr {
        Expr::If(Box::new(self), Box::new(yes.into()), Box::new(no.into()))
    }

    /// Zero if `self` is zero, else `right`.
    pub fn and(self, right: Expr) -> Expr {
        self.choose(right, 0)
    }

    /// One unless `self` is zero, and then `right`.
    pub fn or(self, right: Expr) -> Expr {
        self.choose(1, right)
    }

    /// C's `!self`.
    pub fn is_zero(self) -> Expr {
        self.compare(Comparison::Equal, 0)
    }

    /// `self`, once the statements have run.
    pub fn after(self, statements: Vec<Stmt>) -> Expr {
        if statements.is_empty() { self } else { Expr::After(statements, Box::new(self)) }
    }
}

impl From<i64> for Expr {
    fn from(value: i64) -> Self {
        Expr::Int(value)
    }
}

impl From<Var> for Expr {
    fn from(var: Var) -> Self {
        Expr::Var(var)
    }
}
