//! What can stop a running program. The native runtime, `runtime.c`, says the same.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Index { index: i64, low: i64, high: i64 },
    NilPointer,
    InvalidPointer,
    DivisionByZero,
    DivisionOverflow,
    NegativeLength,
    NegativeRoot,
    BadLogarithm,
    RealTooLarge,
    BadNumber,
    StackOverflow,
    OutOfMemory,
    Output,
}

impl Fault {
    /// The program's exit status, which is Free Pascal's number for the error.
    pub fn status(self) -> u8 {
        match self {
            Fault::Output => 101,
            Fault::BadNumber => 106,
            Fault::DivisionByZero => 200,
            Fault::Index { .. } | Fault::NegativeLength => 201,
            Fault::StackOverflow => 202,
            Fault::OutOfMemory => 203,
            Fault::NegativeRoot | Fault::BadLogarithm | Fault::RealTooLarge => 207,
            Fault::DivisionOverflow => 215,
            Fault::NilPointer | Fault::InvalidPointer => 216,
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Fault::Index { index, low, high } => {
                return write!(f, "index {index} is out of range {low}..{high}");
            }
            Fault::NilPointer => "nil pointer dereference",
            Fault::InvalidPointer => "invalid memory access",
            Fault::DivisionByZero => "division by zero",
            Fault::DivisionOverflow => "overflow in a division",
            Fault::NegativeLength => "negative array length",
            Fault::NegativeRoot => "square root of a negative number",
            Fault::BadLogarithm => "logarithm of a number that is not positive",
            Fault::RealTooLarge => "real number too large for an integer",
            Fault::BadNumber => "invalid number in the input",
            Fault::StackOverflow => "stack overflow",
            Fault::OutOfMemory => "out of memory",
            Fault::Output => "cannot write the output",
        })
    }
}
