//! Shorthands for building the checked tree. Operations on constants are done at once.

use super::Checker;
use crate::ast::{Name, Relation};
use crate::fault::{Fault, Ranged};
use crate::tree::{BinaryOp, Expr, ExprKind, Passing, Role, Stmt, UnaryOp, VariableId, Within};
use crate::types::{BOOLEAN, ERROR, INTEGER, NOTHING, POINTER, TypeId};
use crate::value::{self, Value};
use rmenhir_runtime::Span;

pub(super) fn constant(value: Value, ty: TypeId, span: Span) -> Expr {
    Expr { kind: ExprKind::Constant(value), ty, span }
}

pub(super) fn integer(value: i64, span: Span) -> Expr {
    constant(Value::Int(value), INTEGER, span)
}

pub(super) fn boolean(value: bool, span: Span) -> Expr {
    constant(Value::Int(value.into()), BOOLEAN, span)
}

/// Stands for an expression whose error is reported.
pub(super) fn invalid(span: Span) -> Expr {
    constant(Value::Int(0), ERROR, span)
}

/// The value of a procedure's call that comes to these statements.
pub(super) fn effect(statements: Vec<Stmt>, span: Span) -> Expr {
    constant(Value::Int(0), NOTHING, span).after(statements)
}

impl Expr {
    fn under(self, ty: TypeId, kind: impl FnOnce(Box<Expr>) -> ExprKind) -> Expr {
        Expr { ty, span: self.span, kind: kind(Box::new(self)) }
    }

    /// An operation that would fail is left to fail when it runs.
    pub(super) fn unary(self, op: UnaryOp, ty: TypeId) -> Expr {
        if self.ty == ERROR {
            return self;
        }
        match self.constant().map(|value| value::unary(op, value.clone())) {
            Some(Ok(value)) => constant(value, ty, self.span),
            _ => self.under(ty, |operand| ExprKind::Unary(op, operand)),
        }
    }

    pub(super) fn binary(self, op: BinaryOp, right: Expr, ty: TypeId) -> Expr {
        let span = self.span.to(right.span);
        if self.ty == ERROR || right.ty == ERROR {
            return invalid(span);
        }
        match self.constant().zip(right.constant()).map(|(a, b)| value::binary(op, a, b)) {
            Some(Ok(value)) => constant(value, ty, span),
            _ => Expr { kind: ExprKind::Binary(op, Box::new(self), Box::new(right)), ty, span },
        }
    }

    pub(super) fn compare(self, relation: Relation, right: Expr) -> Expr {
        self.binary(BinaryOp::Compare(relation), right, BOOLEAN)
    }

    /// Whether an ordinal or an address stands in this relation to `number`.
    pub(super) fn is(self, relation: Relation, number: i64) -> Expr {
        let number = integer(number, self.span);
        self.compare(relation, number)
    }

    pub(super) fn plus(self, number: i64) -> Expr {
        let (number, ty) = (integer(number, self.span), self.ty);
        self.binary(BinaryOp::Add, number, ty)
    }

    pub(super) fn field(self, offset: u64, ty: TypeId) -> Expr {
        self.under(ty, |record| ExprKind::Field(record, offset))
    }

    pub(super) fn deref(self, ty: TypeId) -> Expr {
        self.under(ty, ExprKind::Deref)
    }

    pub(super) fn after(self, statements: Vec<Stmt>) -> Expr {
        if statements.is_empty() {
            return self;
        }
        let ty = self.ty;
        self.under(ty, |value| ExprKind::After(statements, value))
    }

    /// Adds the statements that evaluate it for its effect alone.
    pub(super) fn run(self, out: &mut Vec<Stmt>) {
        match self.kind {
            ExprKind::After(statements, value) => {
                out.extend(statements);
                value.run(out);
            }
            ExprKind::Call(..) => out.push(Stmt::Evaluate(self)),
            _ => {}
        }
    }
}

impl Checker {
    pub(super) fn variable(&mut self, id: VariableId, span: Span) -> Expr {
        let variable = &mut self.program.variables[id.0];
        variable.mentions += 1;
        variable.escapes |= variable.owner != self.context.routine;
        Expr { kind: ExprKind::Variable(id), ty: variable.ty, span }
    }

    pub(super) fn unnamed(
        &mut self,
        ty: TypeId,
        passing: Passing,
        role: Role,
        span: Span,
    ) -> VariableId {
        self.add_variable(&Name { text: "unnamed".to_owned(), span }, ty, passing, role)
    }

    pub(super) fn temporary(&mut self, ty: TypeId, span: Span) -> Expr {
        let id = self.unnamed(ty, Passing::Value, Role::Temporary, span);
        self.variable(id, span)
    }

    /// Evaluates `value` now, and gives an expression for it that is free to repeat.
    pub(super) fn share(&mut self, value: Expr, out: &mut Vec<Stmt>) -> Expr {
        if value.constant().is_some() { value } else { self.copy(value, out) }
    }

    /// A new temporary that starts as `value`.
    pub(super) fn copy(&mut self, value: Expr, out: &mut Vec<Stmt>) -> Expr {
        let copy = self.temporary(value.ty, value.span);
        out.push(Stmt::Assign(copy.clone(), value));
        copy
    }

    /// A variable that stands for `place`, which is worked out only once; or else a copy.
    pub(super) fn bind(&mut self, place: Expr, out: &mut Vec<Stmt>) -> Expr {
        if let ExprKind::Variable(_) = place.kind {
            return place;
        } else if !place.is_place() {
            return self.copy(place, out);
        }
        self.expose(&place);
        let (alias, span) =
            (self.unnamed(place.ty, Passing::Reference, Role::Temporary, place.span), place.span);
        out.push(Stmt::Bind(alias, place));
        self.variable(alias, span)
    }

    /// Keeps the variable that holds `place` out of the registers.
    pub(super) fn expose(&mut self, place: &Expr) {
        match &place.kind {
            ExprKind::Variable(id) => {
                let variable = &mut self.program.variables[id.0];
                variable.escapes |= variable.passing == Passing::Value;
            }
            ExprKind::Field(whole, _) | ExprKind::After(_, whole) => self.expose(whole),
            ExprKind::Element(element) => self.expose(&element.array),
            _ => {}
        }
    }

    /// The address of a place, or else of a copy of the value.
    pub(super) fn address(&mut self, value: Expr) -> Expr {
        let mut before = Vec::new();
        let is_stored = value.is_place() || matches!(value.constant(), Some(Value::Bytes(_)));
        let place = if is_stored { value } else { self.copy(value, &mut before) };
        self.expose(&place);
        place.under(POINTER, ExprKind::Address).after(before)
    }

    pub(super) fn within(&self, what: Ranged, value: Expr, low: Expr, count: Expr) -> Expr {
        let is_known = match [&value, &low, &count].map(Expr::constant) {
            [Some(value), Some(low), Some(count)] => {
                (value.int().wrapping_sub(low.int()) as u64) < count.int() as u64
            }
            _ => false,
        };
        if is_known || !self.checks || value.ty == ERROR {
            return value;
        }
        let (ty, span) = (value.ty, value.span);
        Expr { kind: ExprKind::Within(Box::new(Within { what, value, low, count })), ty, span }
    }

    pub(super) fn between(&self, what: Ranged, value: Expr, (low, high): (i64, i64)) -> Expr {
        let (span, count) = (value.span, high.wrapping_sub(low).wrapping_add(1));
        if count == 0 {
            value
        } else {
            self.within(what, value, integer(low, span), integer(count, span))
        }
    }

    /// The statement that stops the program with `fault`, in ISO Pascal with checks.
    pub(super) fn forbidden(&self, fault: Fault, span: Span) -> Vec<Stmt> {
        Vec::from_iter(self.checks_strictly().then(|| Stmt::Check(boolean(false, span), fault)))
    }
}
