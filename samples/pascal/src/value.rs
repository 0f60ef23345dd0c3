//! Values, and what the operators do to them: for the checker's constants and for the interpreter.

use crate::ast::Relation;
use crate::fault::Fault;
use crate::tree::{BinaryOp, UnaryOp};
use crate::types::{MAX_SET_MEMBER, SET_SIZE};
use std::cmp::Ordering;
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub enum Value {
    /// An ordinal or an address.
    Int(i64),
    Real(f64),
    Set(Rc<Set>),
    /// An array, a record or a closure, as it is laid out in memory.
    Bytes(Rc<[u8]>),
}

#[derive(Clone, Default, PartialEq)]
pub struct Set(pub [u8; SET_SIZE as usize]);

impl Set {
    /// Adds those of the values `low..=high` that a set can hold.
    pub fn include(&mut self, low: i64, high: i64) {
        for member in low.max(0)..=high.min(MAX_SET_MEMBER) {
            self.0[member as usize / 8] |= 1 << (member % 8);
        }
    }

    fn contains(&self, member: i64) -> bool {
        u8::try_from(member).is_ok_and(|bit| self.0[usize::from(bit / 8)] & (1 << (bit % 8)) != 0)
    }

    fn combine(&self, other: &Set, op: impl Fn(u8, u8) -> u8) -> Value {
        Value::Set(Rc::new(Set(std::array::from_fn(|byte| op(self.0[byte], other.0[byte])))))
    }

    /// The order of inclusion.
    fn compare(&self, other: &Set) -> Option<Ordering> {
        let within = |a: &Set, b: &Set| a.0.iter().zip(b.0).all(|(a, b)| a & !b == 0);
        match (within(self, other), within(other, self)) {
            (true, true) => Some(Ordering::Equal),
            (true, false) => Some(Ordering::Less),
            (false, true) => Some(Ordering::Greater),
            (false, false) => None,
        }
    }
}

impl Value {
    pub fn int(&self) -> i64 {
        match self {
            Value::Int(value) => *value,
            _ => unreachable!("the checker found an ordinal or a pointer"),
        }
    }

    pub fn real(&self) -> f64 {
        match self {
            Value::Real(value) => *value,
            _ => unreachable!("the checker found a real"),
        }
    }

    /// The bytes of a set, an array or a record.
    pub fn bytes(&self) -> &[u8] {
        match self {
            Value::Set(set) => &set.0,
            Value::Bytes(bytes) => bytes,
            _ => unreachable!("the checker found a structured type"),
        }
    }
}

pub fn unary(op: UnaryOp, operand: Value) -> Result<Value, Fault> {
    use UnaryOp::*;
    use Value::{Int, Real};
    Ok(match (op, operand) {
        (Retype, value) => value,
        (Negate, Int(n)) => Int(n.wrapping_neg()),
        (Abs, Int(n)) => Int(n.wrapping_abs()),
        (Not, Int(n)) => Int(i64::from(n == 0)),
        (Odd, Int(n)) => Int(n & 1),
        (Wrap(bits), Int(n)) => Int(bits.wrap(n)),
        (ToReal, Int(n)) => Real(n as f64),
        (Negate, Real(x)) => Real(-x),
        (Abs, Real(x)) => Real(x.abs()),
        (Square, Real(x)) => Real(x * x),
        (ToSingle, Real(x)) => Real(f64::from(x as f32)),
        (Trunc, Real(x)) if x.abs() < i64::MAX as f64 => Int(x as i64),
        (Round, Real(x)) if x.abs() < i64::MAX as f64 => Int(x.round_ties_even() as i64),
        (Trunc | Round, Real(_)) => return Err(Fault::RealTooLarge),
        (Sqrt, Real(x)) if x >= 0.0 => Real(x.sqrt()),
        (Sqrt, Real(_)) => return Err(Fault::NegativeRoot),
        (Ln, Real(x)) if x > 0.0 => Real(x.ln()),
        (Ln, Real(_)) => return Err(Fault::BadLogarithm),
        (Sin, Real(x)) => Real(x.sin()),
        (Cos, Real(x)) => Real(x.cos()),
        (Arctan, Real(x)) => Real(x.atan()),
        (Exp, Real(x)) => Real(x.exp()),
        _ => unreachable!("the checker matched the operator with its operand"),
    })
}

pub fn binary(op: BinaryOp, left: &Value, right: &Value) -> Result<Value, Fault> {
    use BinaryOp::*;
    use Value::{Bytes, Int, Real, Set};
    Ok(match (op, left, right) {
        (Add, Int(a), Int(b)) => Int(a.wrapping_add(*b)),
        (Subtract, Int(a), Int(b)) => Int(a.wrapping_sub(*b)),
        (Multiply, Int(a), Int(b)) => Int(a.wrapping_mul(*b)),
        (Divide | Modulo, _, Int(0) | Real(0.0)) => return Err(Fault::DivisionByZero),
        (Divide, Int(a), Int(b)) => Int(a.checked_div(*b).ok_or(Fault::DivisionOverflow)?),
        (Modulo, Int(a), Int(b)) => Int(a.checked_rem(*b).ok_or(Fault::DivisionOverflow)?),
        (Residue, _, Int(..=0)) => return Err(Fault::BadModulus),
        (Residue, Int(a), Int(b)) => Int(a.rem_euclid(*b)),
        (CheckedAdd, Int(a), Int(b)) => Int(a.checked_add(*b).ok_or(Fault::Overflow)?),
        (CheckedSubtract, Int(a), Int(b)) => Int(a.checked_sub(*b).ok_or(Fault::Overflow)?),
        (CheckedMultiply, Int(a), Int(b)) => Int(a.checked_mul(*b).ok_or(Fault::Overflow)?),
        (BitAnd, Int(a), Int(b)) => Int(a & b),
        (BitOr, Int(a), Int(b)) => Int(a | b),
        (Xor, Int(a), Int(b)) => Int(a ^ b),
        (ShiftLeft, Int(a), Int(b)) => Int(a.wrapping_shl(*b as u32)),
        (ShiftRight, Int(a), Int(b)) => Int((*a as u64).wrapping_shr(*b as u32) as i64),
        (And, Int(a), Int(b)) => Int(if *a == 0 { 0 } else { *b }),
        (Or, Int(a), Int(b)) => Int(if *a == 0 { *b } else { 1 }),
        (Add, Real(a), Real(b)) => Real(a + b),
        (Subtract, Real(a), Real(b)) => Real(a - b),
        (Multiply, Real(a), Real(b)) => Real(a * b),
        (Divide, Real(a), Real(b)) => Real(a / b),
        (Add, Set(a), Set(b)) => a.combine(b, |a, b| a | b),
        (Subtract, Set(a), Set(b)) => a.combine(b, |a, b| a & !b),
        (Multiply, Set(a), Set(b)) => a.combine(b, |a, b| a & b),
        (Xor, Set(a), Set(b)) => a.combine(b, |a, b| a ^ b),
        (In, Int(member), Set(set)) => Int(set.contains(*member).into()),
        (Compare(relation), Int(a), Int(b)) => holds(relation, a.partial_cmp(b)),
        (Compare(relation), Real(a), Real(b)) => holds(relation, a.partial_cmp(b)),
        (Compare(relation), Bytes(a), Bytes(b)) => holds(relation, a.partial_cmp(b)),
        (Compare(relation), Set(a), Set(b)) => holds(relation, a.compare(b)),
        _ => unreachable!("the checker matched the operator with its operands"),
    })
}

fn holds(relation: Relation, order: Option<Ordering>) -> Value {
    Value::Int(i64::from(match relation {
        Relation::Equal => order.is_some_and(Ordering::is_eq),
        Relation::NotEqual => order.is_none_or(Ordering::is_ne),
        Relation::Less => order.is_some_and(Ordering::is_lt),
        Relation::LessEqual => order.is_some_and(Ordering::is_le),
        Relation::Greater => order.is_some_and(Ordering::is_gt),
        Relation::GreaterEqual => order.is_some_and(Ordering::is_ge),
    }))
}
