//! Which operator applies to which types.

use super::Checker;
use super::build::{constant, integer, invalid};
use crate::Dialect;
use crate::ast::{Binary, Relation, Unary};
use crate::fault::Fault;
use crate::tree::{BinaryOp, Expr, Stmt, UnaryOp};
use crate::types::{
    BOOLEAN, Bits, CHAR, EMPTY_SET, ERROR, EXTENDED, INTEGER, Kind, NIL, POINTER, Packing, REAL,
    SINGLE, TypeId,
};
use crate::value::Value;
use rmenhir_runtime::{Error, Span};

/// Rounds the result of an operation to the precision of its type.
pub(super) fn rounded(value: Expr) -> Expr {
    if value.ty == SINGLE { value.unary(UnaryOp::ToSingle, SINGLE) } else { value }
}

impl Checker {
    pub(super) fn is_number(&self, ty: TypeId) -> bool {
        self.types().host(ty) == INTEGER || self.types().precision(ty).is_some()
    }

    /// The form of an operator on integers that fails on overflow, if that is to be checked.
    pub(super) fn arithmetic(&self, op: BinaryOp, span: Span) -> BinaryOp {
        match op {
            _ if !(self.checks && self.switches(span).overflow_checks) => op,
            BinaryOp::Add => BinaryOp::CheckedAdd,
            BinaryOp::Subtract => BinaryOp::CheckedSubtract,
            BinaryOp::Multiply => BinaryOp::CheckedMultiply,
            _ => op,
        }
    }

    /// With strict checks, the real result of an operation must not have overflowed.
    pub(super) fn finite(&mut self, value: Expr) -> Expr {
        let is_known = matches!(value.constant(), Some(Value::Real(x)) if x.is_finite());
        if is_known || !self.checks_strictly() || value.ty != REAL {
            return value;
        }
        let mut before = Vec::new();
        let value = self.share(value, &mut before);
        let largest = constant(Value::Real(f64::MAX), REAL, value.span);
        let fits = value.clone().unary(UnaryOp::Abs, REAL).compare(Relation::LessEqual, largest);
        before.push(Stmt::Check(fits, Fault::RealOverflow));
        value.after(before)
    }

    /// Applies an operator that takes an integer or a real, and gives the same.
    pub(super) fn numeric(&mut self, op: UnaryOp, operand: Expr) -> Expr {
        let ty = match self.types().host(operand.ty) {
            _ if !self.is_number(operand.ty) => return self.mismatch(&operand, "a number"),
            INTEGER if op == UnaryOp::Square => {
                let mut before = Vec::new();
                let operand = self.share(operand, &mut before);
                return self
                    .binary_operator(Binary::Multiply, operand.clone(), operand)
                    .after(before);
            }
            // Free Pascal works out a function of a real constant in its widest precision.
            SINGLE | REAL
                if matches!(op, UnaryOp::Abs | UnaryOp::Square) && operand.constant().is_some() =>
            {
                self.real_type(EXTENDED)
            }
            ty => ty,
        };
        let result = rounded(operand.unary(op, ty));
        if op == UnaryOp::Square { self.finite(result) } else { result }
    }

    pub(super) fn unary_operator(&mut self, op: Unary, operand: Expr) -> Expr {
        match op {
            Unary::Plus => self.numeric(UnaryOp::Retype, operand),
            Unary::Minus => self.numeric(UnaryOp::Negate, operand),
            Unary::Not
                if self.types().host(operand.ty) == INTEGER && self.dialect == Dialect::Default =>
            {
                let (ty, ones) = (operand.ty, integer(-1, operand.span));
                self.wrapped(operand.binary(BinaryOp::Xor, ones, INTEGER), ty)
            }
            Unary::Not => self.convert(operand, BOOLEAN).unary(UnaryOp::Not, BOOLEAN),
        }
    }

    pub(super) fn binary_operator(&mut self, op: Binary, left: Expr, right: Expr) -> Expr {
        let span = left.span.to(right.span);
        let (a, b) = (self.types().host(left.ty), self.types().host(right.ty));
        let are_texts =
            self.is_text(a) && self.is_text(b) && !(self.is_c_string(a) && self.is_c_string(b));
        let result = match (op, self.types().kind(a), self.types().kind(b)) {
            _ if a == ERROR || b == ERROR => Some(invalid(span)),
            _ if self.is_number(a) && self.is_number(b) => self.on_numbers(op, left, right),
            (Binary::Add, ..) if are_texts && !self.is_iso() => Some(self.concatenate(left, right)),
            (Binary::Compare(relation), ..) if are_texts && (a, b) != (CHAR, CHAR) => {
                (!self.is_iso() || self.compatible(a, b))
                    .then(|| self.compare_text(relation, left, right))
            }
            (Binary::Add | Binary::Subtract, Kind::Pointer(_), Kind::Integer) if !self.is_iso() => {
                Some(self.advance(
                    left,
                    if op == Binary::Add { BinaryOp::Add } else { BinaryOp::Subtract },
                    right,
                ))
            }
            (Binary::In, _, &Kind::Set(base)) => (self.types().bounds(a).is_some()
                && self.compatible(a, base))
            .then(|| left.binary(BinaryOp::In, right, BOOLEAN)),
            (
                Binary::Compare(relation @ (Relation::Equal | Relation::NotEqual)),
                Kind::Routine(_),
                _,
            ) if b == NIL || self.compatible(a, b) => {
                let [left, right] = [left, right].map(|value| self.as_pointer(value));
                Some(left.compare(relation, right))
            }
            _ if !self.compatible(a, b) => None,
            (Binary::Compare(relation), Kind::Pointer(_), _) if !self.is_iso() => {
                Some(left.compare(relation, right))
            }
            (Binary::Subtract, &Kind::Pointer(target), _) if !self.is_iso() => {
                let size = integer(self.types().size(target).max(1) as i64, span);
                Some(left.binary(BinaryOp::Subtract, right, INTEGER).binary(
                    BinaryOp::Divide,
                    size,
                    INTEGER,
                ))
            }
            (_, Kind::Set(_), _) => self.on_sets(op, left, right),
            (Binary::And, Kind::Boolean, _) => Some(left.binary(BinaryOp::And, right, BOOLEAN)),
            (Binary::Or, Kind::Boolean, _) => Some(left.binary(BinaryOp::Or, right, BOOLEAN)),
            (Binary::Xor, Kind::Boolean, _) => Some(left.compare(Relation::NotEqual, right)),
            (
                Binary::Compare(relation @ (Relation::Equal | Relation::NotEqual)),
                Kind::Pointer(_) | Kind::Dynamic { .. },
                _,
            ) => Some(left.compare(relation, right)),
            (Binary::Compare(relation), ..) => {
                self.types().bounds(a).map(|_| left.compare(relation, right))
            }
            _ => None,
        };
        result.unwrap_or_else(|| {
            let lacks_parentheses = match op {
                Binary::Compare(_) => a == BOOLEAN,
                _ => matches!(op, Binary::And | Binary::Or),
            };
            let (a, b) = (self.types().describe(a), self.types().describe(b));
            let error =
                Error::new(span, format!("`{}` does not apply to `{a}` and `{b}`", op.symbol()));
            self.report(if lacks_parentheses {
                error.with_note("comparisons need parentheses, as in `(a < b) and (b < c)`")
            } else {
                error
            })
        })
    }

    fn on_numbers(&mut self, op: Binary, left: Expr, right: Expr) -> Option<Expr> {
        let types = self.types();
        let ty = match std::cmp::max_by_key(types.host(left.ty), types.host(right.ty), |&ty| {
            types.precision(ty)
        }) {
            INTEGER if op == Binary::Slash && self.dialect != Dialect::Pseudo => REAL,
            INTEGER => return self.on_integers(op, left, right),
            widest => widest,
        };
        let [left, right] = [left, right].map(|operand| match types.host(operand.ty) {
            INTEGER => rounded(operand.unary(UnaryOp::ToReal, ty)),
            _ => operand,
        });
        let span = left.span.to(right.span);
        let op = match op {
            Binary::Compare(relation) => return Some(left.compare(relation, right)),
            Binary::Add => BinaryOp::Add,
            Binary::Subtract => BinaryOp::Subtract,
            Binary::Multiply => BinaryOp::Multiply,
            Binary::Slash => BinaryOp::Divide,
            Binary::Power => return Some(self.call_core("real_power", [left, right], span)),
            _ => return None,
        };
        Some(self.finite(rounded(left.binary(op, right, ty))))
    }

    fn on_integers(&mut self, op: Binary, mut left: Expr, mut right: Expr) -> Option<Expr> {
        let (span, bits) = (left.span.to(right.span), self.bits(left.ty));
        let op = match op {
            Binary::Compare(relation) => return Some(left.compare(relation, right)),
            Binary::Power => return Some(self.call_core("whole_power", [left, right], span)),
            Binary::Add => BinaryOp::Add,
            Binary::Subtract => BinaryOp::Subtract,
            Binary::Multiply => BinaryOp::Multiply,
            Binary::Div | Binary::Slash => BinaryOp::Divide,
            Binary::Mod if self.computes_as_iso() => BinaryOp::Residue,
            Binary::Mod => BinaryOp::Modulo,
            Binary::And if self.dialect == Dialect::Default => BinaryOp::BitAnd,
            Binary::Or if self.dialect == Dialect::Default => BinaryOp::BitOr,
            Binary::Xor => BinaryOp::Xor,
            Binary::ShiftLeft => BinaryOp::ShiftLeft,
            Binary::ShiftRight => BinaryOp::ShiftRight,
            _ => return None,
        };
        if matches!(op, BinaryOp::ShiftLeft | BinaryOp::ShiftRight) && bits.bytes < 8 {
            // Free Pascal shifts the smaller types in 32 bits.
            left = left.unary(UnaryOp::Wrap(Bits { bytes: 4, is_signed: false }), INTEGER);
            right = right.binary(BinaryOp::BitAnd, integer(31, span), INTEGER);
            return Some(
                left.binary(op, right, INTEGER)
                    .unary(UnaryOp::Wrap(Bits { bytes: 4, ..bits }), INTEGER),
            );
        }
        Some(left.binary(self.arithmetic(op, span), right, INTEGER))
    }

    fn on_sets(&mut self, op: Binary, left: Expr, right: Expr) -> Option<Expr> {
        let op = match op {
            Binary::Compare(Relation::Less | Relation::Greater) => return None,
            Binary::Compare(relation) => return Some(left.compare(relation, right)),
            Binary::Add => BinaryOp::Add,
            Binary::Subtract => BinaryOp::Subtract,
            Binary::Multiply => BinaryOp::Multiply,
            Binary::SymmetricDifference => BinaryOp::Xor,
            _ => return None,
        };
        let types = self.types();
        let is_vague = left.ty == EMPTY_SET
            || (types.packing(left.ty) == Packing::Either && right.ty != EMPTY_SET);
        let model = if is_vague { right.ty } else { left.ty };
        let Kind::Set(base) = *types.kind(model) else { return None };
        let (base, packing) = (types.host(base), types.packing(model));
        let ty = if model == EMPTY_SET { model } else { self.program.types.add_set(base, packing) };
        self.reserve(self.types().size(ty), left.span);
        Some(left.binary(op, right, ty))
    }

    /// The pointer so many of its targets further on, or back.
    pub(super) fn advance(&mut self, pointer: Expr, op: BinaryOp, count: Expr) -> Expr {
        let (ty, span) = (pointer.ty, count.span);
        let Kind::Pointer(target) = *self.types().kind(ty) else { unreachable!("it is a pointer") };
        pointer.binary(
            op,
            count.binary(BinaryOp::Multiply, self.size_of(target, span), INTEGER),
            ty,
        )
    }

    /// Of a routine, the address of its code.
    pub(super) fn as_pointer(&mut self, value: Expr) -> Expr {
        if self.types().signature(value.ty).is_some() { value.field(0, POINTER) } else { value }
    }
}
