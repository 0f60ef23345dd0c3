//! The types that operators take, and the arithmetic of pointers.

use super::Lowerer;
use super::expressions::Typed;
use crate::ast::Operator;
use crate::types::Type;
use backend::ir::{self, BinaryOp::*, Comparison};
use rmenhir_runtime::{Error, Span};

/// Whether the value can be given to `expected` with no cast: 0 and `void *` suit any pointer.
fn fits((value, ty): &Typed, expected: Type) -> bool {
    match (ty.target(), expected.target()) {
        (Some(a), Some(b)) => a == b || a == Type::VOID || b == Type::VOID,
        (None, Some(_)) => *ty == Type::INT && matches!(value, ir::Expr::Int(0)),
        (_, None) => *ty == expected,
    }
}

impl Lowerer<'_> {
    pub fn convert(&self, value: Typed, expected: Type, span: Span) -> Result<ir::Expr, Error> {
        if fits(&value, expected) {
            return Ok(value.0);
        }
        let [expected, found] = [expected, value.1].map(|ty| self.names.structs.show(ty));
        Err(Error::new(span, format!("expected {expected}, found {found}")))
    }

    pub fn common_type(&self, a: &Typed, b: &Typed, span: Span) -> Result<Type, Error> {
        match (fits(b, a.1), fits(a, b.1)) {
            (true, _) => Ok(a.1),
            (_, true) => Ok(b.1),
            _ => Err(self.mismatch(a.1, b.1, span)),
        }
    }

    pub fn binary(&self, a: Typed, op: Operator, b: Typed, span: Span) -> Result<Typed, Error> {
        let size = |target| self.names.structs.size(target, span);
        let truth = |value: ir::Expr| value.compare(Comparison::NotEqual, 0);
        Ok(match (a.1.target(), op, b.1.target()) {
            (_, Operator::And, _) => (a.0.and(truth(b.0)), Type::INT),
            (_, Operator::Or, _) => (a.0.or(truth(b.0)), Type::INT),
            (_, Operator::Compare(comparison), _) => {
                self.common_type(&a, &b, span)?;
                (a.0.compare(comparison, b.0), Type::INT)
            }
            (None, Operator::Arithmetic(op), None) => (a.0.binary(op, b.0), Type::INT),
            (Some(target), Operator::Arithmetic(op @ (Add | Sub)), None) => {
                (a.0.binary(op, b.0.binary(Mul, size(target)?)), a.1)
            }
            (None, Operator::Arithmetic(Add), Some(target)) => {
                (a.0.binary(Mul, size(target)?).plus(b.0), b.1)
            }
            (Some(target), Operator::Arithmetic(Sub), Some(_)) if a.1 == b.1 => {
                (a.0.binary(Sub, b.0).binary(Div, size(target)?), Type::INT)
            }
            _ => return Err(self.mismatch(a.1, b.1, span)),
        })
    }

    fn mismatch(&self, a: Type, b: Type, span: Span) -> Error {
        let [a, b] = [a, b].map(|ty| self.names.structs.show(ty));
        Error::new(span, format!("this operator cannot combine {a} and {b}"))
    }
}
