//! Which operator applies to which types. Operations on constants are done at once.

use super::{Checker, constant, invalid};
use crate::Dialect;
use crate::ast::{self, Binary, Relation, Unary};
use crate::tree::{BinaryOp, Expr, ExprKind, UnaryOp};
use crate::types::{
    BOOLEAN, EMPTY_SET, ERROR, EXTENDED, INTEGER, Kind, REAL, SINGLE, Shape, TypeId,
};
use crate::value;
use rmenhir_runtime::Error;

impl Checker {
    /// An operation that would fail is left to fail when it runs.
    pub(super) fn unary(&self, op: UnaryOp, operand: Expr, ty: TypeId) -> Expr {
        let span = operand.span;
        if operand.ty == ERROR {
            return invalid(span);
        }
        match operand.constant().map(|value| value::unary(op, value.clone())) {
            Some(Ok(value)) => constant(value, ty, span),
            _ => Expr { kind: ExprKind::Unary(op, Box::new(operand)), ty, span },
        }
    }

    pub(super) fn binary(&self, op: BinaryOp, left: Expr, right: Expr, ty: TypeId) -> Expr {
        let span = left.span.to(right.span);
        if left.ty == ERROR || right.ty == ERROR {
            return invalid(span);
        }
        match left.constant().zip(right.constant()).map(|(a, b)| value::binary(op, a, b)) {
            Some(Ok(value)) => constant(value, ty, span),
            _ => Expr { kind: ExprKind::Binary(op, Box::new(left), Box::new(right)), ty, span },
        }
    }

    /// Rounds the result of an operation to the precision of its type.
    pub(super) fn rounded(&self, value: Expr) -> Expr {
        if value.ty == SINGLE { self.unary(UnaryOp::ToSingle, value, SINGLE) } else { value }
    }

    fn is_number(&self, ty: TypeId) -> bool {
        self.types().host(ty) == INTEGER || self.types().precision(ty).is_some()
    }

    /// Applies an operator that takes an integer or a real, and gives the same.
    pub(super) fn numeric(&mut self, op: UnaryOp, operand: &ast::Expr) -> Expr {
        let operand = self.expression(operand);
        if !self.is_number(operand.ty) {
            return self.mismatch(&operand, "a number");
        }
        let ty = match self.types().host(operand.ty) {
            // Free Pascal works out a function of a real constant in its widest precision.
            SINGLE | REAL
                if matches!(op, UnaryOp::Abs | UnaryOp::Square) && operand.constant().is_some() =>
            {
                EXTENDED
            }
            ty => ty,
        };
        self.rounded(self.unary(op, operand, ty))
    }

    pub(super) fn unary_operator(&mut self, op: Unary, operand: &ast::Expr) -> Expr {
        match op {
            Unary::Plus => self.numeric(UnaryOp::Retype, operand),
            Unary::Minus => self.numeric(UnaryOp::Negate, operand),
            Unary::Not => {
                let operand = self.expression_of(operand, BOOLEAN);
                self.unary(UnaryOp::Not, operand, BOOLEAN)
            }
        }
    }

    pub(super) fn binary_operator(
        &mut self,
        op: Binary,
        left: &ast::Expr,
        right: &ast::Expr,
    ) -> Expr {
        let (left, right) = (self.expression(left), self.expression(right));
        let left = self.as_string(left, right.ty);
        let right = self.as_string(right, left.ty);
        let span = left.span.to(right.span);
        if left.ty == ERROR || right.ty == ERROR {
            return invalid(span);
        }
        let Some(operands) = self.operand_type(op, left.ty, right.ty) else {
            let (a, b) = (self.types().describe(left.ty), self.types().describe(right.ty));
            let message = format!("`{}` does not apply to `{a}` and `{b}`", op.symbol());
            let error = Error::new(span, message);
            return self.report(match op {
                Binary::And | Binary::Or => {
                    error.with_note("comparisons need parentheses, as in `(a < b) and (b < c)`")
                }
                _ => error,
            });
        };
        let (checked, ty) = match op {
            Binary::Add => (BinaryOp::Add, operands),
            Binary::Subtract => (BinaryOp::Subtract, operands),
            Binary::Multiply => (BinaryOp::Multiply, operands),
            Binary::Slash | Binary::Div => (BinaryOp::Divide, operands),
            Binary::Mod => (BinaryOp::Modulo, operands),
            Binary::And => (BinaryOp::And, BOOLEAN),
            Binary::Or => (BinaryOp::Or, BOOLEAN),
            Binary::In => (BinaryOp::In, BOOLEAN),
            Binary::Compare(relation) => (BinaryOp::Compare(relation), BOOLEAN),
        };
        let [left, right] = [left, right].map(|operand| {
            if self.types().precision(operands).is_some()
                && self.types().host(operand.ty) == INTEGER
            {
                return self.rounded(self.unary(UnaryOp::ToReal, operand, operands));
            }
            operand
        });
        if let Shape::Block(size) = self.types().shape(ty) {
            self.reserve(size, span);
        }
        self.rounded(self.binary(checked, left, right, ty))
    }

    /// A character that meets a string is a string.
    fn as_string(&mut self, operand: Expr, other: TypeId) -> Expr {
        match self.types().string_start(other).and_then(|_| self.literal_text(&operand)) {
            Some(text) => self.string(&text, operand.span),
            None => operand,
        }
    }

    /// The type in which `op` works on operands of the types `a` and `b`, if it applies to them.
    fn operand_type(&self, op: Binary, a: TypeId, b: TypeId) -> Option<TypeId> {
        use Binary::*;
        use Relation::*;
        let types = self.types();
        let (a, b) = (types.host(a), types.host(b));
        if self.is_number(a) && self.is_number(b) {
            let widest = std::cmp::max_by_key(a, b, |&ty| types.precision(ty));
            return match op {
                Slash if widest == INTEGER && self.dialect == Dialect::Iso => Some(REAL),
                Add | Subtract | Multiply | Slash | Compare(_) => Some(widest),
                Div | Mod => Some(INTEGER).filter(|_| widest == INTEGER),
                And | Or | In => None,
            };
        }
        let applies = match (op, types.kind(a), types.kind(b)) {
            (In, _, &Kind::Set(base)) => types.bounds(a).is_some() && types.compatible(a, base),
            (Compare(_), ..) if types.string_start(a).and(types.string_start(b)).is_some() => true,
            _ if !types.compatible(a, b) => false,
            (And | Or, Kind::Boolean, _) => true,
            (Compare(Less | Greater), Kind::Set(_), _) => false,
            (Add | Subtract | Multiply | Compare(_), Kind::Set(_), _) => true,
            (Compare(Equal | NotEqual), Kind::Pointer(_) | Kind::Dynamic(_), _) => true,
            (Compare(_), ..) => types.bounds(a).is_some(),
            _ => false,
        };
        applies.then_some(if a == EMPTY_SET { b } else { a })
    }
}
