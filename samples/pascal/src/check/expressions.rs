//! Literals and constants, and the ways of asking for an expression's value.

use super::Checker;
use super::build::{constant, integer};
use super::designators::Access;
use crate::Dialect;
use crate::ast::{self, ExprKind as Source, Unary};
use crate::tree::{Expr, ExprKind};
use crate::types::{self, CHAR, ERROR, INTEGER, Kind, TypeId};
use crate::value::Value;

impl Checker {
    pub(super) fn expression(&mut self, expr: &ast::Expr) -> Expr {
        let designator = self.designator(expr, Access::Read);
        self.read(designator)
    }

    /// An expression that is stored as a value of type `ty`.
    pub(super) fn expression_of(&mut self, expr: &ast::Expr, ty: TypeId) -> Expr {
        let value = self.expression(expr);
        self.convert(value, ty)
    }

    pub(super) fn ordinal(&mut self, expr: &ast::Expr) -> Expr {
        let value = self.expression(expr);
        self.require_ordinal(value)
    }

    pub(super) fn require_ordinal(&mut self, value: Expr) -> Expr {
        match self.types().bounds(value.ty) {
            Some(_) => value,
            None => self.mismatch(&value, "an integer, a character, a boolean or an enumeration"),
        }
    }

    pub(super) fn constant(&mut self, expr: &ast::Expr) -> (Value, TypeId) {
        let is_atom = |expr: &ast::Expr| {
            let kind = &expr.kind;
            matches!(
                kind,
                Source::Integer(_) | Source::Real(_) | Source::String(_) | Source::Name(_)
            ) && !expr.is_parenthesised
        };
        match &expr.kind {
            Source::Unary(Unary::Plus | Unary::Minus, operand)
                if is_atom(operand) && !expr.is_parenthesised => {}
            _ if is_atom(expr) => {}
            _ => self.extension(expr.span, "constant expressions"),
        }
        let value = self.expression(expr);
        self.require_constant(value)
    }

    /// An ordinal constant that is compatible with `ty`, and its host type.
    pub(super) fn ordinal_constant(&mut self, expr: &ast::Expr, ty: TypeId) -> (i64, TypeId) {
        let (value, found) = self.constant(expr);
        let value = self.require_ordinal(constant(value, found, expr.span));
        let value = self.convert(value, self.types().host(ty));
        let (value, ty) = self.require_constant(value);
        (if let Value::Int(number) = value { number } else { 0 }, self.types().host(ty))
    }

    pub(super) fn require_constant(&mut self, expr: Expr) -> (Value, TypeId) {
        match expr.kind {
            _ if expr.ty == ERROR => (Value::Int(0), ERROR),
            ExprKind::Constant(value) => (value, expr.ty),
            _ => (Value::Int(0), self.error(expr.span, "this has no constant value").ty),
        }
    }

    /// An expression that is no designator.
    pub(super) fn operation(&mut self, expr: &ast::Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            Source::Integer(value) => integer(*value, span),
            Source::Real(value) => {
                constant(Value::Real(*value), self.real_type(literal_type(*value)), span)
            }
            Source::String(text) => match text[..] {
                [code] => constant(Value::Int(code.into()), CHAR, span),
                _ => self.string(text, span),
            },
            Source::Nil => constant(Value::Int(0), types::NIL, span),
            Source::Unary(op, operand) => {
                let operand = self.expression(operand);
                self.check_sign(expr);
                self.unary_operator(*op, operand)
            }
            Source::Binary(ast::Binary::Compare(_) | ast::Binary::In, ..)
                if self.dialect == Dialect::Pseudo =>
            {
                self.condition(expr)
            }
            Source::Binary(op, left, right) => self.binary_operation(expr, *op, left, right),
            Source::Set(members) => {
                let (members, base) = self.members(members);
                self.set(members, base, span)
            }
            Source::Address(operand) => self.address_of(operand),
            Source::NewArray(new, ..) if new.key() != "new" => {
                self.error(new.span, "expected `new`")
            }
            Source::NewArray(_, element, length) => {
                self.require_pseudo(span, "`new array`");
                let ty = self.dynamic_type(element, span);
                let Kind::Dynamic { element, .. } = *self.types().kind(ty) else { unreachable!() };
                let arguments = [self.expression_of(length, INTEGER), self.layout(element, span)];
                Expr { ty, ..self.call_core("new_array", arguments, span) }
            }
            _ => {
                self.error(span, "a list of values only gives an array or a record its first value")
            }
        }
    }

    /// ISO Pascal has one precision.
    pub(super) fn real_type(&self, ty: TypeId) -> TypeId {
        if self.is_iso() { types::REAL } else { ty }
    }
}

/// Free Pascal gives a literal the least precision that holds it exactly.
fn literal_type(value: f64) -> TypeId {
    const SPARE_BITS: u32 = 8;
    if f64::from(value as f32) == value {
        types::SINGLE
    } else if value.to_bits().trailing_zeros() >= SPARE_BITS {
        types::REAL
    } else {
        types::EXTENDED
    }
}
