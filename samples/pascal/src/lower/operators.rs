//! Operators and standard functions on numbers, booleans and strings.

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
                let op = if class == Class::Int { Op::Mul } else { Op::FloatMul };
                self.with_shared(x, class, |x| x.clone().binary(op, x))
            }
            (UnaryOp::Not, _) => x.is_zero(),
            (UnaryOp::Odd, _) => x.binary(Op::And, 1),
            (UnaryOp::LowByte, _) => x.binary(Op::And, 255),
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
        match (op, self.shape(left.ty), self.shape(right.ty)) {
            (BinaryOp::Compare(relation), Shape::Block(m), Shape::Block(n)) => {
                let arguments = vec![a, Expr::Int(m as i64), b, Expr::Int(n as i64)];
                let order = Expr::Call(Class::Int, Call::direct("pascal_compare", arguments));
                order.compare(comparison(relation), 0)
            }
            (BinaryOp::Compare(relation), ..) => a.compare(comparison(relation), b),
            (BinaryOp::And, ..) => a.and(b),
            (BinaryOp::Or, ..) => a.or(b),
            (BinaryOp::Add, Shape::Real, _) => a.binary(Op::FloatAdd, b),
            (BinaryOp::Subtract, Shape::Real, _) => a.binary(Op::FloatSub, b),
            (BinaryOp::Multiply, Shape::Real, _) => a.binary(Op::FloatMul, b),
            (BinaryOp::Divide, Shape::Real, _) => {
                let test = |b: Expr| b.compare(Comparison::NotEqual, Expr::Float(0.0));
                a.binary(
                    Op::FloatDiv,
                    self.guarded((b, Class::Float), test, Fault::DivisionByZero, span),
                )
            }
            (BinaryOp::Add, ..) => a.plus(b),
            (BinaryOp::Subtract, ..) => a.binary(Op::Sub, b),
            (BinaryOp::Multiply, ..) => a.binary(Op::Mul, b),
            (BinaryOp::Divide | BinaryOp::Modulo, ..) => {
                let op = if op == BinaryOp::Divide { Op::Div } else { Op::Rem };
                if !self.checks || matches!(right.constant(), Some(Value::Int(1.. | ..-1))) {
                    return a.binary(op, b);
                }
                let mut before = Vec::new();
                let [a, b] = [a, b].map(|operand| self.share(operand, Class::Int, &mut before));
                let fits = (b.clone().compare(Comparison::NotEqual, -1))
                    .or(a.clone().compare(Comparison::NotEqual, i64::MIN));
                before.push(self.check(b.clone(), Fault::DivisionByZero, span));
                before.push(self.check(fits, Fault::DivisionOverflow, span));
                a.binary(op, b).after(before)
            }
            (BinaryOp::In, ..) => unreachable!("its right operand is a set"),
        }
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
