//! Counting the references to long strings, dynamic arrays and files.
//!
//! Only variables own references, and a routine gives up those of its variables when it ends. A
//! function hands its result over to an unnamed variable of the caller. So the value of an
//! expression is always borrowed.

use super::Checker;
use super::build::{constant, integer};
use crate::ast::{self, Relation};
use crate::tree::{Expr, Passing, Role, Stmt, VariableId};
use crate::types::{Kind, LONG_STRING, TypeId, UNTYPED};
use crate::value::Value;
use rmenhir_runtime::Span;

impl Checker {
    /// The address of a `layout` of the library, which says where a type has references.
    pub(super) fn layout(&mut self, ty: TypeId, span: Span) -> Expr {
        let runs = self.types().runs(ty);
        let mut words = vec![self.types().size(ty), runs.len() as u64];
        words.extend(runs.iter().flat_map(|run| [run.offset, run.count, run.stride]));
        let bytes = words.into_iter().flat_map(u64::to_le_bytes).collect();
        self.address(constant(Value::Bytes(bytes), UNTYPED, span))
    }

    /// An unnamed variable that owns what is assigned to it.
    pub(super) fn holder(&mut self, ty: TypeId, span: Span) -> Expr {
        let role = if self.types().is_counted(ty) { Role::Local } else { Role::Temporary };
        let id = self.unnamed(ty, Passing::Value, role, span);
        self.variable(id, span)
    }

    /// A holder that has been given `value`.
    pub(super) fn hold(&mut self, value: Expr, out: &mut Vec<Stmt>) -> Expr {
        let holder = self.holder(value.ty, value.span);
        self.assign(holder.clone(), value, out);
        holder
    }

    /// `value`, with a variable to own it if it is a reference, which a call that is evaluated after
    /// it could otherwise free.
    pub(super) fn retained(&mut self, value: Expr) -> Expr {
        if !self.is_reference(value.ty) || value.constant().is_some() {
            return value;
        }
        let mut before = Vec::new();
        self.hold(value, &mut before).after(before)
    }

    pub(super) fn is_reference(&self, ty: TypeId) -> bool {
        ty == LONG_STRING || matches!(self.types().kind(ty), Kind::Dynamic { .. })
    }

    /// The next operand after `left`, and `left` as it must then be.
    pub(super) fn with_operand(&mut self, left: Expr, right: &ast::Expr) -> (Expr, Expr) {
        let (calls, right) = (self.context.calls, self.expression(right));
        (if self.context.calls > calls { self.retained(left) } else { left }, right)
    }

    /// The result of a call, with a variable to own its references.
    pub(super) fn owned(&mut self, call: Expr) -> Expr {
        let (ty, span, mut before) = (call.ty, call.span, Vec::new());
        if !self.types().is_counted(ty) {
            return call;
        }
        let (holder, layout) = (self.holder(ty, span), self.layout(ty, span));
        self.run_core("hand_over", [call, holder.clone(), layout], span, &mut before);
        holder.after(before)
    }

    /// Counts each reference in the variable once more, or once less.
    pub(super) fn adjust_references(
        &mut self,
        id: VariableId,
        change: i64,
        span: Span,
        out: &mut Vec<Stmt>,
    ) {
        let ty = self.program[id].ty;
        if !self.types().is_counted(ty) {
            return;
        }
        let (variable, mut call) = (self.variable(id, span), Vec::new());
        let arguments =
            [variable.clone(), integer(1, span), self.layout(ty, span), integer(change, span)];
        self.run_core("adjust", arguments, span, &mut call);
        if self.types().is_block(ty) {
            out.extend(call);
        } else {
            out.push(Stmt::If(variable.is(Relation::NotEqual, 0), call, Vec::new()));
        }
    }

    pub(super) fn release_variables(&mut self, span: Span, out: &mut Vec<Stmt>) {
        for id in self.program[self.context.routine].variables.clone() {
            let variable = &self.program[id];
            if variable.passing == Passing::Value
                && !matches!(variable.role, Role::Result | Role::Temporary)
            {
                self.adjust_references(id, -1, span, out);
            }
        }
    }
}
