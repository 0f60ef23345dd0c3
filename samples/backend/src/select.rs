//! Instruction selection on trees: folds constants, and trades costly operators for cheap ones.
//!
//! The tree is rebuilt from the leaves up by constructors that simplify. They keep a constant
//! operand on the right and move added constants outwards, so that `a + (i - 1) * 8` becomes
//! `(a + (i << 3)) + -8`, which the next pass recognises as one addressing mode. Since arithmetic
//! wraps, that is exact. No rule drops or reorders an operand that could have an effect.
//!
//! Division by a constant follows Granlund and Montgomery, "Division by Invariant Integers using
//! Multiplication" (PLDI 1994), for positive divisors only.

use crate::ir::BinaryOp::{self, *};
use crate::ir::Expr::{self, Binary, Int};
use crate::ir::{Call, Class, Comparison, Function, Stmt, UnaryOp};
use std::mem;

pub(crate) fn simplify(function: &mut Function) {
    let mut body = mem::take(&mut function.body);
    Selector { function }.statements(&mut body);
    function.body = body;
}

struct Selector<'a> {
    function: &'a mut Function,
}

impl Selector<'_> {
    fn statements(&mut self, statements: &mut [Stmt]) {
        for statement in statements {
            match statement {
                Stmt::Assign(_, value) | Stmt::Switch(value, ..) | Stmt::Return(Some(value)) => {
                    self.in_place(value);
                }
                Stmt::Store(_, address, value) => {
                    self.in_place(address);
                    self.in_place(value);
                }
                Stmt::Call(call) => self.call(call),
                Stmt::If(condition, yes, no) => {
                    self.in_place(condition);
                    self.statements(yes);
                    self.statements(no);
                }
                Stmt::While(condition, body) => {
                    self.in_place(condition);
                    self.statements(body);
                }
                Stmt::Check(condition, failure) => {
                    self.in_place(condition);
                    self.call(failure);
                }
                Stmt::Label(_) | Stmt::Goto(_) | Stmt::Return(None) => {}
            }
        }
    }

    fn call(&mut self, call: &mut Call) {
        self.in_place(&mut call.callee);
        call.arguments.iter_mut().for_each(|argument| self.in_place(argument));
    }

    fn in_place(&mut self, expr: &mut Expr) {
        *expr = self.expr(mem::replace(expr, Int(0)));
    }

    fn expr(&mut self, expr: Expr) -> Expr {
        match expr {
            Int(_) | Expr::Float(_) | Expr::Var(_) | Expr::Symbol(_) | Expr::Frame => expr,
            Expr::Load(width, address) => self.expr(*address).load(width),
            Expr::Unary(op, operand) => unary(op, self.expr(*operand)),
            Binary(op, left, right) => match (op, self.expr(*left), self.expr(*right)) {
                (Div | Rem, left, Int(divisor @ 2..)) if !matches!(left, Int(_)) => {
                    self.divide(op, left, divisor)
                }
                (op, left, right) => binary(op, left, right),
            },
            Expr::Compare(comparison, left, right) => {
                compare(comparison, self.expr(*left), self.expr(*right))
            }
            Expr::If(condition, yes, no) => {
                self.expr(*condition).choose(self.expr(*yes), self.expr(*no))
            }
            Expr::Call(class, mut call) => {
                self.call(&mut call);
                Expr::Call(class, call)
            }
            Expr::After(mut statements, value) => {
                self.statements(&mut statements);
                self.expr(*value).after(statements)
            }
        }
    }

    /// The quotient or the remainder by a constant of at least two, without dividing.
    fn divide(&mut self, op: BinaryOp, dividend: Expr, divisor: i64) -> Expr {
        let var = self.function.var(Class::Int);
        let n = || Expr::Var(var);
        let sign = n().binary(ShiftRight, 63);
        let bits = i64::from((divisor - 1).ilog2() + 1);
        let quotient = if divisor.count_ones() == 1 {
            // A shift rounds down, so a negative dividend first gains `divisor - 1`.
            n().plus(sign.binary(ShiftRightUnsigned, 64 - bits)).binary(ShiftRight, bits)
        } else {
            // The reciprocal needs 65 bits. The cast takes 2^64 off, and adding `n` puts it back.
            let reciprocal = ((1u128 << (63 + bits)) / divisor as u128 + 1) as i64;
            let product = n().binary(MulHigh, reciprocal).plus(n());
            product.binary(ShiftRight, bits - 1).binary(Sub, sign)
        };
        let result = match op {
            Div => quotient,
            _ => n().binary(Sub, binary(Mul, quotient, Int(divisor))),
        };
        result.after(vec![Stmt::Assign(var, dividend)])
    }
}

fn unary(op: UnaryOp, operand: Expr) -> Expr {
    match (op, operand) {
        (UnaryOp::Neg, Int(n)) => Int(n.wrapping_neg()),
        (UnaryOp::FloatNeg, Expr::Float(x)) => Expr::Float(-x),
        (UnaryOp::IntToFloat, Int(n)) => Expr::Float(n as f64),
        (op, operand) => operand.unary(op),
    }
}

fn binary(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    match (op, left, right) {
        (_, Int(a), Int(b)) => op.fold(a, b).map_or_else(|| Int(a).binary(op, b), Int),
        (_, constant @ (Int(_) | Expr::Float(_)), other)
            if op.commutes() && !is_literal(&other) =>
        {
            binary(op, other, constant)
        }
        (Add | Sub | Or | Xor | ShiftLeft | ShiftRight | ShiftRightUnsigned, left, Int(0)) => left,
        (Mul | Div, left, Int(1)) => left,
        (Add | Sub, left, right) => {
            let ((left, a), (right, b)) = (split_constant(left), split_constant(right));
            let rest = match right {
                Int(0) => left,
                right => left.binary(op, right),
            };
            add_constant(rest, if op == Add { a.wrapping_add(b) } else { a.wrapping_sub(b) })
        }
        (Mul, left, Int(factor)) => {
            let (left, added) = split_constant(left);
            let product = match factor.count_ones() {
                1 => left.binary(ShiftLeft, i64::from(factor.trailing_zeros())),
                _ => left.binary(Mul, factor),
            };
            add_constant(product, added.wrapping_mul(factor))
        }
        (op, left, right) => left.binary(op, right),
    }
}

fn is_literal(expr: &Expr) -> bool {
    matches!(expr, Int(_) | Expr::Float(_))
}

/// Reads `expr` as the sum of something and a constant.
fn split_constant(expr: Expr) -> (Expr, i64) {
    match expr {
        Int(constant) => (Int(0), constant),
        Binary(Add, left, right) => match *right {
            Int(constant) => (*left, constant),
            _ => (Binary(Add, left, right), 0),
        },
        _ => (expr, 0),
    }
}

fn add_constant(expr: Expr, constant: i64) -> Expr {
    if constant == 0 { expr } else { expr.plus(constant) }
}

impl BinaryOp {
    /// Its value on two integers, unless computing it traps.
    pub fn fold(self, a: i64, b: i64) -> Option<i64> {
        Some(match self {
            Add => a.wrapping_add(b),
            Sub => a.wrapping_sub(b),
            Mul => a.wrapping_mul(b),
            MulHigh => ((i128::from(a) * i128::from(b)) >> 64) as i64,
            Div => a.checked_div(b)?,
            Rem => a.checked_rem(b)?,
            And => a & b,
            Or => a | b,
            Xor => a ^ b,
            ShiftLeft => a.wrapping_shl(b as u32),
            ShiftRight => a.wrapping_shr(b as u32),
            ShiftRightUnsigned => (a as u64).wrapping_shr(b as u32) as i64,
            FloatAdd | FloatSub | FloatMul | FloatDiv => return None,
        })
    }
}

impl Comparison {
    /// Whether it holds of two integers.
    pub fn holds(self, a: i64, b: i64) -> bool {
        match self {
            Comparison::Equal => a == b,
            Comparison::NotEqual => a != b,
            Comparison::Less => a < b,
            Comparison::LessEqual => a <= b,
            Comparison::Greater => a > b,
            Comparison::GreaterEqual => a >= b,
            Comparison::Below => (a as u64) < b as u64,
            Comparison::Above => a as u64 > b as u64,
        }
    }
}

fn compare(comparison: Comparison, left: Expr, right: Expr) -> Expr {
    match (left, right) {
        (Int(a), Int(b)) => Int(comparison.holds(a, b).into()),
        (constant @ Int(_), right) => right.compare(comparison.mirrored(), constant),
        (left, right) => left.compare(comparison, right),
    }
}
