//! Storing a value as another type: assignment, and casts.

use super::Checker;
use super::build::{constant, integer, invalid};
use super::designators::Designator;
use crate::Dialect;
use crate::fault::Ranged;
use crate::tree::{Expr, Stmt, UnaryOp};
use crate::types::{
    Bits, CHAR, ERROR, INTEGER, Kind, LONG_STRING, NIL, SINGLE, Shape, TypeId, UNTYPED,
};
use crate::value::Value;
use rmenhir_runtime::Error;

impl Checker {
    /// Stores `value`, converted, in `target`.
    pub(super) fn assign(&mut self, target: Expr, value: Expr, out: &mut Vec<Stmt>) {
        let (ty, span) = (target.ty, target.span);
        if self.types().has_file(ty) || ty == UNTYPED {
            self.error(span, format!("`{}` cannot be assigned", self.types().describe(ty)));
        } else if self.types().is_schema(ty) && value.ty == ty {
            let (count, element) = self.element_count(ty, span);
            let layout = self.layout(element, span);
            self.run_core("assign_counted", [value, target, count, layout], span, out);
        } else if matches!(self.types().kind(ty), Kind::ShortString) && self.is_text(value.ty) {
            let capacity = integer(self.types().size(ty) as i64 - 1, span);
            let text = self.without_padding(value);
            self.run_core("shorten", [text, target, capacity], span, out);
        } else if self.types().is_counted(ty) {
            let arguments =
                [self.convert(value, ty), target, integer(1, span), self.layout(ty, span)];
            self.run_core("assign_counted", arguments, span, out);
        } else {
            out.push(Stmt::Assign(target, self.convert(value, ty)));
        }
    }

    /// How far a value is from the type, if it can be converted: it chooses among overloads.
    pub(super) fn distance(&self, from: TypeId, to: TypeId) -> Option<u32> {
        let types = self.types();
        let is_possible = match *types.kind(to) {
            _ if from == to => return Some(0),
            _ if self.compatible(from, to) => return Some(1),
            Kind::Real(_) => types.host(from) == INTEGER,
            _ if self.is_iso() => false,
            Kind::ShortString | Kind::LongString => self.is_text(from),
            Kind::Array { .. } => self.is_character_array(to) && self.is_text(from),
            Kind::Dynamic { element, is_counted } => {
                is_counted
                    && !types.is_string(from)
                    && types.indexing(from).is_some_and(|(_, found)| self.same_type(found, element))
            }
            Kind::Routine(_) => from == NIL,
            Kind::Pointer(CHAR) => {
                self.is_text(from) && !matches!(types.kind(from), Kind::ShortString)
            }
            Kind::Pointer(_) => {
                matches!(types.kind(from), Kind::File(_)) && self.is_core_type(to, "handle")
            }
            _ => false,
        };
        is_possible.then_some(2)
    }

    pub(super) fn convert(&mut self, value: Expr, ty: TypeId) -> Expr {
        let (span, types) = (value.span, self.types());
        if self.distance(value.ty, ty).is_none() {
            return self.refuse(&value, ty);
        }
        match *types.kind(ty) {
            _ if value.ty == ERROR || value.ty == ty => value,
            Kind::Real(_) => {
                let real = if types.host(value.ty) == INTEGER {
                    value.unary(UnaryOp::ToReal, ty)
                } else {
                    value
                };
                if ty == SINGLE { real.unary(UnaryOp::ToSingle, ty) } else { real }
            }
            Kind::Subrange { low, high, .. } => self.narrow(value, ty, (low, high)),
            Kind::Set(base) => self.narrow_set(value, base),
            _ if self.compatible(value.ty, ty) => value,
            Kind::LongString | Kind::ShortString | Kind::Array { .. } => {
                self.convert_text(value, ty)
            }
            Kind::Dynamic { .. } => {
                self.copy_of_array(value, ty, integer(0, span), integer(i64::MAX, span))
            }
            Kind::Pointer(CHAR) => self.c_string(value, ty),
            Kind::Routine(_) => constant(Value::Bytes([0; 16].into()), ty, span),
            _ => value,
        }
    }

    fn refuse(&mut self, value: &Expr, ty: TypeId) -> Expr {
        let types = self.types();
        let (expected, found) = (types.describe(ty), types.describe(value.ty));
        let error = Error::new(value.span, format!("expected `{expected}`, found `{found}`"));
        self.report(if types.host(ty) == INTEGER && types.precision(value.ty).is_some() {
            error.with_note("`trunc` and `round` give an integer, and `div` divides integers")
        } else if expected == found {
            error.with_note("types written out twice differ; name one in a `type` section")
        } else {
            error
        })
    }

    /// Checks an ordinal against a subrange if range checks are on, and else cuts it to size.
    fn narrow(&self, value: Expr, ty: TypeId, (low, high): (i64, i64)) -> Expr {
        if let Some(&Value::Int(n)) = value.constant()
            && n.unsigned_abs() >= i64::MAX as u64
            && self.dialect == Dialect::Default
        {
            // Free Pascal's `maxint` and `low(integer)` fit a `longint`, where ours would wrap.
            let (least, most) = self.bits(ty).bounds();
            if most < i64::MAX {
                let least = if n == i64::MIN { least } else { least.max(-most) };
                return constant(Value::Int(n.clamp(least, most)), ty, value.span);
            }
        }
        if !(self.checks && self.switches(value.span).range_checks) {
            return self.wrapped(value, ty);
        }
        match self.types().bounds(value.ty) {
            Some((least, most)) if low <= least && most <= high => value,
            _ => self.between(Ranged::Value, value, (low, high)),
        }
    }

    pub(super) fn bits(&self, ty: TypeId) -> Bits {
        if let Shape::Int(bits) = self.types().shape(ty) { bits } else { Bits::WORD }
    }

    /// What a variable of type `ty` keeps of an ordinal.
    pub(super) fn wrapped(&self, value: Expr, ty: TypeId) -> Expr {
        let ((least, most), (low, high)) = (self.bits(value.ty).bounds(), self.bits(ty).bounds());
        if low <= least && most <= high {
            value
        } else {
            value.unary(UnaryOp::Wrap(self.bits(ty)), ty)
        }
    }

    /// `T(x)` converts a value. Of a variable that has the size of `T`, it is a variable.
    pub(super) fn cast(&mut self, operand: Designator, ty: TypeId) -> Designator {
        let (types, from) = (self.types(), operand.expr.ty);
        let is_word = |ty| matches!(types.shape(ty), Shape::Int(_));
        let is_conversion = self.distance(from, ty).is_some()
            && !(is_word(ty) && types.size(from) == types.size(ty));
        // A counted reference can be seen as a pointer, but not made from one.
        let is_safe = !types.is_counted(ty) || from == UNTYPED;
        let expr = if from == ERROR || ty == ERROR {
            invalid(operand.expr.span)
        } else if from == LONG_STRING && self.is_c_string(ty) {
            self.c_string(operand.expr, ty)
        } else if from == UNTYPED
            || (is_safe
                && !is_conversion
                && operand.is_variable
                && types.size(from) == types.size(ty))
        {
            self.expose(&operand.expr);
            return Designator { expr: operand.expr.field(0, ty), ..operand };
        } else if is_safe && is_word(from) && is_word(ty) {
            self.wrapped(operand.expr, ty).unary(UnaryOp::Retype, ty)
        } else {
            let value = self.convert(operand.expr, ty);
            if self.types().is_block(ty) { value } else { value.unary(UnaryOp::Retype, ty) }
        };
        expr.into()
    }
}
