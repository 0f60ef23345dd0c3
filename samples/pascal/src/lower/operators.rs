//! Operators and standard functions on numbers and booleans.

use super::{Lowerer, width};
use crate::ast::Relation;
use crate::fault::Fault;
use crate::tree::{self, BinaryOp, UnaryOp};
use crate::types::{Kind, Shape};
use crate::value::Value;
use backend::ir::BinaryOp as Op;
use backend::ir::{self, Call, Class, Comparison, Expr};
use rmenhir_runtime::Span;

impl Lowerer<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &tree::Expr, span: Span) -> Expr {
        let (x, class) = (self.value(operand), width(self.shape(operand.ty)).class());
        let library = |name, x| Expr::Call(Class::Float, Call::direct(name, vec![x]));
        let against_zero = |comparison| move |x: Expr| x.compare(comparison, Expr::Float(0.0));
        match (op, class) {
            (UnaryOp::Retype, _) => x,
            (UnaryOp::Negate, Class::Int) => x.unary(ir::UnaryOp::Neg),
            (UnaryOp::Negate, Class::Float) => x.unary(ir::UnaryOp::FloatNeg),
            (UnaryOp::Abs, Class::Int) => self.with_shared(x, class, |x| {
                let sign = x.clone().binary(Op::ShiftRight, 63);
                x.binary(Op::Xor, sign.clone()).binary(Op::Sub, sign)
            }),
            (UnaryOp::Abs, Class::Float) => x.unary(ir::UnaryOp::FloatAbs),
            (UnaryOp::Square, _) => {
                self.with_shared(x, class, |x| x.clone().binary(Op::FloatMul, x))
            }
            (UnaryOp::Not, _) => x.is_zero(),
            (UnaryOp::Odd, _) => x.binary(Op::And, 1),
            (UnaryOp::Wrap(bits), _) => x.unary(ir::UnaryOp::Narrow(width(Shape::Int(bits)))),
            (UnaryOp::ToReal, _) => x.unary(ir::UnaryOp::IntToFloat),
            (UnaryOp::ToSingle, _) => x.unary(ir::UnaryOp::FloatToSingle),
            (UnaryOp::Trunc | UnaryOp::Round, _) => {
                let op =
                    if op == UnaryOp::Trunc { ir::UnaryOp::Truncate } else { ir::UnaryOp::Round };
                let fits = |n: Expr| n.compare(Comparison::NotEqual, i64::MIN);
                self.guarded((x.unary(op), Class::Int), fits, Fault::RealTooLarge, span)
            }
            (UnaryOp::Sqrt, _) => {
                let test = against_zero(Comparison::GreaterEqual);
                self.guarded((x, class), test, Fault::NegativeRoot, span)
                    .unary(ir::UnaryOp::FloatSqrt)
            }
            (UnaryOp::Ln, _) => {
                let test = against_zero(Comparison::Greater);
                library("log", self.guarded((x, class), test, Fault::BadLogarithm, span))
            }
            (UnaryOp::Sin, _) => library("sin", x),
            (UnaryOp::Cos, _) => library("cos", x),
            (UnaryOp::Arctan, _) => library("atan", x),
            (UnaryOp::Exp, _) => library("exp", x),
        }
    }

    fn with_shared(&mut self, value: Expr, class: Class, body: impl FnOnce(Expr) -> Expr) -> Expr {
        let mut before = Vec::new();
        let value = self.share(value, class, &mut before);
        body(value).after(before)
    }

    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        left: &tree::Expr,
        right: &tree::Expr,
        span: Span,
    ) -> Expr {
        let (a, b) = (self.value(left), self.value(right));
        if let Kind::Set(_) = self.program.types.kind(right.ty) {
            return self.set_operator(op, a, b);
        }
        match (op, self.shape(left.ty)) {
            (BinaryOp::Compare(relation), _) => a.compare(comparison(relation), b),
            (BinaryOp::And, _) => a.and(b),
            (BinaryOp::Or, _) => a.or(b),
            (BinaryOp::Add, Shape::Real) => a.binary(Op::FloatAdd, b),
            (BinaryOp::Subtract, Shape::Real) => a.binary(Op::FloatSub, b),
            (BinaryOp::Multiply, Shape::Real) => a.binary(Op::FloatMul, b),
            (BinaryOp::Divide, Shape::Real) => {
                let test = |b: Expr| b.compare(Comparison::NotEqual, Expr::Float(0.0));
                a.binary(
                    Op::FloatDiv,
                    self.guarded((b, Class::Float), test, Fault::DivisionByZero, span),
                )
            }
            (BinaryOp::Add, _) => a.plus(b),
            (BinaryOp::Subtract, _) => a.binary(Op::Sub, b),
            (BinaryOp::Multiply, _) => a.binary(Op::Mul, b),
            (BinaryOp::Divide | BinaryOp::Modulo, _) => {
                let op = if op == BinaryOp::Divide { Op::Div } else { Op::Rem };
                if !self.checks || matches!(right.constant(), Some(Value::Int(1.. | ..-1))) {
                    return a.binary(op, b);
                }
                let mut before = Vec::new();
                let [a, b] = [a, b].map(|operand| self.share(operand, Class::Int, &mut before));
                let fits = (b.clone().compare(Comparison::NotEqual, -1))
                    .or(a.clone().compare(Comparison::NotEqual, i64::MIN));
                before.push(self.check(b.clone(), &Fault::DivisionByZero, span));
                before.push(self.check(fits, &Fault::DivisionOverflow, span));
                a.binary(op, b).after(before)
            }
            (BinaryOp::Residue, _) => {
                let mut before = Vec::new();
                let a = self.share(a, Class::Int, &mut before);
                let is_positive = |b: Expr| b.compare(Comparison::Greater, 0);
                let b = match b {
                    Expr::Int(1..) => b,
                    _ => self.guarded((b, Class::Int), is_positive, Fault::BadModulus, span),
                };
                let b = self.share(b, Class::Int, &mut before);
                let rest = self.share(a.binary(Op::Rem, b.clone()), Class::Int, &mut before);
                rest.clone().plus(rest.binary(Op::ShiftRight, 63).binary(Op::And, b)).after(before)
            }
            (BinaryOp::CheckedAdd, _) => self.without_overflow(Op::Add, a, b, span),
            (BinaryOp::CheckedSubtract, _) => self.without_overflow(Op::Sub, a, b, span),
            (BinaryOp::CheckedMultiply, _) => self.without_overflow(Op::Mul, a, b, span),
            (BinaryOp::BitAnd, _) => a.binary(Op::And, b),
            (BinaryOp::BitOr, _) => a.binary(Op::Or, b),
            (BinaryOp::Xor, _) => a.binary(Op::Xor, b),
            (BinaryOp::ShiftLeft, _) => a.binary(Op::ShiftLeft, b),
            (BinaryOp::ShiftRight, _) => a.binary(Op::ShiftRightUnsigned, b),
            (BinaryOp::In, _) => unreachable!("its right operand is a set"),
        }
    }

    fn without_overflow(&mut self, op: Op, a: Expr, b: Expr, span: Span) -> Expr {
        let mut before = Vec::new();
        let [a, b] = [a, b].map(|operand| self.share(operand, Class::Int, &mut before));
        let result = self.share(a.clone().binary(op, b.clone()), Class::Int, &mut before);
        let fits = match (op, &b) {
            (Op::Mul, _) => {
                let sign = result.clone().binary(Op::ShiftRight, 63);
                a.binary(Op::MulHigh, b).compare(Comparison::Equal, sign)
            }
            (Op::Add, Expr::Int(0..)) => result.clone().compare(Comparison::GreaterEqual, a),
            (Op::Sub, Expr::Int(0..)) => result.clone().compare(Comparison::LessEqual, a),
            // The result lies on the side of `a` that the sign of `b` says.
            _ => {
                let side = if op == Op::Add { Comparison::Less } else { Comparison::Greater };
                result
                    .clone()
                    .compare(side, a)
                    .compare(Comparison::Equal, b.compare(Comparison::Less, 0))
            }
        };
        before.push(self.check(fits, &Fault::Overflow, span));
        result.after(before)
    }
}

fn comparison(relation: Relation) -> Comparison {
    match relation {
        Relation::Equal => Comparison::Equal,
        Relation::NotEqual => Comparison::NotEqual,
        Relation::Less => Comparison::Less,
        Relation::LessEqual => Comparison::LessEqual,
        Relation::Greater => Comparison::Greater,
        Relation::GreaterEqual => Comparison::GreaterEqual,
    }
}
