//! P-code: the instructions of a machine with one stack of 64-bit cells.
//!
//! The globals lie at the bottom of the stack. A call's frame holds its arguments, then its
//! variables, then what its expressions push.

use rmenhir_runtime::Span;
use std::fmt;

/// The most cells that the stack may hold.
pub const MAX_CELLS: usize = 1 << 24;

#[derive(Clone, Copy)]
pub enum Instruction {
    Push(i64),
    Drop,
    /// Pushes so many zeros.
    Reserve(usize),
    /// Pushes the address that is so far from the bottom of the stack.
    Global(usize),
    /// Pushes the address that is so far from the start of the frame.
    Local(usize),
    /// Pops an index, checks it against this length, and adds it to the address below.
    Index(usize),
    /// Replaces an address with so many cells from there.
    Load(usize),
    /// Pops so many cells, and writes them at the address that it pops next.
    Store(usize),
    Negate,
    Not,
    Operate(Operator),
    Jump(usize),
    JumpIfZero(usize),
    /// Starts a frame with the topmost `cells`, and jumps.
    Call {
        entry: usize,
        cells: usize,
    },
    /// Replaces the frame with its topmost cell, and goes back. A procedure returns 0.
    Return,
    /// Stops with an error: a function has reached its `fin`.
    NoResult,
    Read,
    Write,
    Halt,
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

/// Instructions, each with the text to blame if it fails.
pub type Program = Vec<(Instruction, Span)>;

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Push(value) => write!(f, "PUSH {value}"),
            Self::Drop => write!(f, "DROP"),
            Self::Reserve(cells) => write!(f, "RESERVE {cells}"),
            Self::Global(offset) => write!(f, "GLOBAL {offset}"),
            Self::Local(offset) => write!(f, "LOCAL {offset}"),
            Self::Index(length) => write!(f, "INDEX {length}"),
            Self::Load(cells) => write!(f, "LOAD {cells}"),
            Self::Store(cells) => write!(f, "STORE {cells}"),
            Self::Negate => write!(f, "NEGATE"),
            Self::Not => write!(f, "NOT"),
            Self::Operate(operator) => f.write_str(&format!("{operator:?}").to_uppercase()),
            Self::Jump(target) => write!(f, "JUMP {target}"),
            Self::JumpIfZero(target) => write!(f, "JUMPIFZERO {target}"),
            Self::Call { entry, cells } => write!(f, "CALL {entry} {cells}"),
            Self::Return => write!(f, "RETURN"),
            Self::NoResult => write!(f, "NORESULT"),
            Self::Read => write!(f, "READ"),
            Self::Write => write!(f, "WRITE"),
            Self::Halt => write!(f, "HALT"),
        }
    }
}
