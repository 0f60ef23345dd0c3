//! What can stop a running program.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// `runtime.c` words it the same.
    Range {
        what: Ranged,
        value: i64,
        low: i64,
        high: i64,
    },
    SetRange,
    NilPointer,
    InvalidPointer,
    Disposed,
    DisposedInUse,
    DisposedOtherwise,
    UsedWhole,
    WrongVariant,
    FixedVariant,
    FileMoved,
    Undefined,
    NoResult,
    NoArm,
    DivisionByZero,
    DivisionOverflow,
    BadModulus,
    Overflow,
    RealOverflow,
    NegativeRoot,
    BadLogarithm,
    RealTooLarge,
    StackOverflow,
    OutOfMemory,
    /// One that the library finds: its status and its message.
    Library(u8, Box<str>),
}

/// What has to lie in a range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ranged {
    Index,
    Value,
    Width,
}

impl Ranged {
    pub fn noun(self) -> &'static str {
        match self {
            Ranged::Index => "index",
            Ranged::Value => "value",
            Ranged::Width => "width",
        }
    }
}

impl Fault {
    /// The program's exit status, which is Free Pascal's number for the error or for the nearest.
    pub fn status(&self) -> u8 {
        use Fault::*;
        match self {
            DivisionByZero | BadModulus => 200,
            Range { .. } | SetRange | WrongVariant | Undefined | NoResult | NoArm | FileMoved => {
                201
            }
            StackOverflow => 202,
            OutOfMemory => 203,
            Disposed | DisposedInUse | DisposedOtherwise | UsedWhole | FixedVariant => 204,
            RealOverflow => 205,
            NegativeRoot | BadLogarithm | RealTooLarge => 207,
            DivisionOverflow | Overflow => 215,
            NilPointer | InvalidPointer => 216,
            Library(status, _) => *status,
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Fault::Range { what, value, low, high } => {
                return write!(f, "{} {value} is out of range {low}..{high}", what.noun());
            }
            Fault::SetRange => "a member of the set is out of range",
            Fault::NilPointer => "nil pointer dereference",
            Fault::InvalidPointer => "invalid memory access",
            Fault::Disposed => "the variable has been disposed of",
            Fault::DisposedInUse => "the variable was disposed of while this referred to it",
            Fault::FixedVariant => "the variant that `new` named cannot be changed",
            Fault::FileMoved => "the file was changed while this referred to its buffer variable",
            Fault::RealOverflow => "real overflow",
            Fault::DisposedOtherwise => "`dispose` must name the variants that `new` named",
            Fault::UsedWhole => "a variable that `new` made with variants cannot be used whole",
            Fault::WrongVariant => "the field is not in the active variant",
            Fault::Undefined => "the variable has no value",
            Fault::NoResult => "the function has set no result",
            Fault::NoArm => "no arm of the `case` has this value",
            Fault::DivisionByZero => "division by zero",
            Fault::DivisionOverflow => "overflow in a division",
            Fault::BadModulus => "`mod` by a number that is not positive",
            Fault::Overflow => "integer overflow",
            Fault::NegativeRoot => "square root of a negative number",
            Fault::BadLogarithm => "logarithm of a number that is not positive",
            Fault::RealTooLarge => "real number too large for an integer",
            Fault::StackOverflow => "stack overflow",
            Fault::OutOfMemory => "out of memory",
            Fault::Library(_, message) => message,
        })
    }
}
