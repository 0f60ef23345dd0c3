//! Places, constants and calls. The value of an array, a record or a set is its address.

use super::{Lowerer, Place, last_line, width};
use crate::fault::Fault;
use crate::tree::{self, Callee, ExprKind, Origin, Within};
use crate::types::Shape;
use crate::value::Value;
use backend::ir::{BinaryOp, Call, Class, Comparison, Expr, Stmt, Width};

impl Lowerer<'_> {
    pub(super) fn value(&mut self, expr: &tree::Expr) -> Expr {
        let class = width(self.shape(expr.ty)).class();
        match &expr.kind {
            ExprKind::Constant(Value::Int(value)) => Expr::Int(*value),
            ExprKind::Constant(Value::Real(value)) => Expr::Float(*value),
            ExprKind::Constant(block) => self.constant(block.bytes()),
            ExprKind::Variable(_)
            | ExprKind::Element(_)
            | ExprKind::Field(..)
            | ExprKind::Deref(_) => self.place(expr).load(self.shape(expr.ty)),
            ExprKind::Address(place) if place.is_place() => self.place(place).address(),
            ExprKind::Address(constant) => self.value(constant),
            ExprKind::Within(within) => self.within(within),
            ExprKind::After(statements, value) => {
                let statements = self.statements(statements);
                self.value(value).after(statements)
            }
            ExprKind::Unary(op, operand) => self.unary(*op, operand, expr.span),
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right, expr.span),
            ExprKind::Set(members) => self.set(members),
            ExprKind::Call(callee, arguments) => {
                Expr::Call(class, self.call(callee, arguments, expr))
            }
            &ExprKind::Closure(routine) => {
                let closure = self.temporary(16);
                let link = self.static_link(routine).unwrap_or(Expr::Int(0));
                closure.clone().after(vec![
                    Stmt::Store(Width::Word, closure.clone(), Expr::Symbol(self.symbol(routine))),
                    Stmt::Store(Width::Word, closure.plus(8), link),
                ])
            }
        }
    }

    pub(super) fn place(&mut self, expr: &tree::Expr) -> Place {
        Place::Memory(match &expr.kind {
            ExprKind::Variable(id) => return self.variable(*id),
            ExprKind::Deref(pointer) => {
                let address = (self.value(pointer), Class::Int);
                self.guarded(address, |address| address, Fault::NilPointer, pointer.span)
            }
            ExprKind::Field(record, offset) => self.start(record).plus(*offset as i64),
            ExprKind::Element(element) => {
                let start = self.start(&element.array);
                let position =
                    self.value(&element.index).binary(BinaryOp::Sub, self.value(&element.low));
                start.plus(position.binary(BinaryOp::Mul, self.value(&element.stride)))
            }
            ExprKind::After(statements, place) => {
                let statements = self.statements(statements);
                self.place(place).address().after(statements)
            }
            _ => unreachable!("the checker found a place"),
        })
    }

    /// The address of something whose part is wanted.
    fn start(&mut self, whole: &tree::Expr) -> Expr {
        if whole.is_place() { self.place(whole).address() } else { self.value(whole) }
    }

    fn within(&mut self, within: &Within) -> Expr {
        let (value, mut before) = (self.value(&within.value), Vec::new());
        let value = self.share(value, Class::Int, &mut before);
        let (low, count) = (self.value(&within.low), self.value(&within.count));
        let position = value.clone().binary(BinaryOp::Sub, low.clone());
        let is_within = position.compare(Comparison::Below, count.clone());
        let (line, noun) = (self.line(within.value.span), self.text(within.what.noun()));
        let failure =
            Call::direct("pascal_out_of_range", vec![line, noun, value.clone(), low, count]);
        before.push(Stmt::Check(is_within, failure));
        value.after(before)
    }

    fn call(&mut self, callee: &Callee, given: &[tree::Expr], call: &tree::Expr) -> Call {
        let (code, last) = match callee {
            &Callee::Routine(id)
                if self.program[id].origin != Origin::Program && !self.is_in_library() =>
            {
                // As a surplus argument, this comes after the others, which might call the library.
                let note_line = Stmt::Store(Width::Word, last_line(), self.line(call.span));
                (Expr::Symbol(self.symbol(id)), Some(Expr::Int(0).after(vec![note_line])))
            }
            &Callee::Routine(id) => (Expr::Symbol(self.symbol(id)), self.static_link(id)),
            // A top-level routine ignores the link that comes with its closure.
            Callee::Closure(closure) => {
                let (closure, mut before) = (self.value(closure), Vec::new());
                let closure = self.share(closure, Class::Int, &mut before);
                let code = (closure.clone().load(Width::Word), Class::Int);
                let code = self.guarded(code, |code| code, Fault::NilPointer, call.span);
                (code.after(before), Some(closure.plus(8).load(Width::Word)))
            }
        };
        let mut arguments = Vec::new();
        if let Shape::Block(size) = self.shape(call.ty) {
            arguments.push(self.temporary(size));
        }
        arguments.extend(given.iter().map(|argument| self.value(argument)));
        arguments.extend(last);
        Call { callee: Box::new(code), arguments }
    }
}
