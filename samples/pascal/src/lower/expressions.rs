//! Places, constants and calls. The value of an array, a record or a set is its address.

use super::{Lowerer, Place, width};
use crate::fault::Fault;
use crate::tree::{self, Callee, ExprKind, Input};
use crate::types::{Passing, Shape};
use crate::value::Value;
use backend::ir::{BinaryOp, Call, Class, Comparison, Expr, Stmt, Width};

impl Lowerer<'_> {
    pub(super) fn value(&mut self, expr: &tree::Expr) -> Expr {
        let class = width(self.shape(expr.ty)).class();
        let runtime = |name, arguments| Expr::Call(class, Call::direct(name, arguments));
        match &expr.kind {
            ExprKind::Constant(Value::Int(value)) => Expr::Int(*value),
            ExprKind::Constant(Value::Real(value)) => Expr::Float(*value),
            ExprKind::Constant(block) => self.constant(block.bytes()),
            ExprKind::Variable(_)
            | ExprKind::Element { .. }
            | ExprKind::DynamicElement { .. }
            | ExprKind::Field(..)
            | ExprKind::Deref(_) => self.place(expr).load(self.shape(expr.ty)),
            ExprKind::Unary(op, operand) => self.unary(*op, operand, expr.span),
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right, expr.span),
            ExprKind::Set(members) => self.set(members),
            ExprKind::Call(callee, arguments) => {
                Expr::Call(class, self.call(callee, arguments, self.shape(expr.ty)))
            }
            &ExprKind::Closure(routine) => {
                let closure = self.temporary(16);
                let link = self.static_link(routine).unwrap_or(Expr::Int(0));
                closure.clone().after(vec![
                    Stmt::Store(Width::Word, closure.clone(), Expr::Symbol(self.symbol(routine))),
                    Stmt::Store(Width::Word, closure.plus(8), link),
                ])
            }
            ExprKind::Input(operation) => match operation {
                Input::Eof => runtime("pascal_eof", vec![]),
                Input::Eoln => runtime("pascal_eoln", vec![]),
                Input::Peek => runtime("pascal_peek", vec![]),
                Input::Char => runtime("pascal_read_char", vec![]),
                Input::SkipLine => runtime("pascal_skip_line", vec![]),
                Input::Integer => runtime("pascal_read_integer", vec![self.line(expr.span)]),
                Input::Real => runtime("pascal_read_real", vec![self.line(expr.span)]),
                Input::IntegerLine => {
                    runtime("pascal_read_integer_line", vec![self.line(expr.span)])
                }
            },
            &ExprKind::New(size) => {
                runtime("pascal_new", vec![self.line(expr.span), Expr::Int(size as i64)])
            }
            ExprKind::NewArray(length, stride) => {
                let (length, stride) = (self.value(length), Expr::Int(*stride as i64));
                runtime("pascal_new_array", vec![self.line(expr.span), length, stride])
            }
        }
    }

    pub(super) fn place(&mut self, expr: &tree::Expr) -> Place {
        Place::Memory(match &expr.kind {
            ExprKind::Variable(id) => return self.variable(*id),
            ExprKind::Deref(pointer) => self.non_nil(pointer),
            ExprKind::Field(record, offset) => self.value(record).plus(*offset as i64),
            &ExprKind::Element { ref array, ref index, bounds: (low, high), stride } => {
                let is_in_bounds = |position: Expr| {
                    position.compare(Comparison::Above, high.wrapping_sub(low)).is_zero()
                };
                let is_safe = match index.constant() {
                    Some(index) => (low..=high).contains(&index.int()),
                    None => self.shape(index.ty) == Shape::Byte && (low, high) == (0, 255),
                };
                let test = (!is_safe).then_some(is_in_bounds);
                self.value(array).plus(self.offset(index, test, (low, high.into()), stride))
            }
            ExprKind::DynamicElement { array, index } => {
                let (array, mut before) = (self.non_nil(array), Vec::new());
                let array = self.share(array, Class::Int, &mut before);
                let length = array.clone().load(Width::Word);
                let bounds = (0, length.clone().plus(-1));
                let test = |position: Expr| position.compare(Comparison::Below, length);
                let offset =
                    self.offset(index, Some(test), bounds, self.program.types.size(expr.ty));
                array.plus(8).plus(offset).after(before)
            }
            _ => unreachable!("the checker found a place"),
        })
    }

    /// `(index - low) * stride`. With checks on, `index - low` must pass the `test`.
    fn offset(
        &mut self,
        index: &tree::Expr,
        test: Option<impl FnOnce(Expr) -> Expr>,
        (low, high): (i64, Expr),
        stride: u64,
    ) -> Expr {
        let (mut value, mut before) = (self.value(index), Vec::new());
        if let Some(test) = test.filter(|_| self.checks) {
            value = self.share(value, Class::Int, &mut before);
            let arguments = vec![self.line(index.span), value.clone(), low.into(), high];
            let is_in_bounds = test(value.clone().binary(BinaryOp::Sub, low));
            before.push(Stmt::Check(is_in_bounds, Call::direct("pascal_bad_index", arguments)));
        }
        value.binary(BinaryOp::Sub, low).binary(BinaryOp::Mul, stride as i64).after(before)
    }

    pub(super) fn non_nil(&mut self, pointer: &tree::Expr) -> Expr {
        let address = self.value(pointer);
        self.guarded((address, Class::Int), |address| address, Fault::NilPointer, pointer.span)
    }

    fn call(&mut self, callee: &Callee, given: &[(Passing, tree::Expr)], result: Shape) -> Call {
        let mut arguments = Vec::new();
        if let Shape::Block(size) = result {
            arguments.push(self.temporary(size));
        }
        arguments.extend(given.iter().map(|(passing, argument)| match passing {
            Passing::Value => self.value(argument),
            Passing::Reference => self.place(argument).address(),
        }));
        // A top-level routine ignores the link that comes with its closure.
        let (code, link) = match *callee {
            Callee::Routine(id) => (Expr::Symbol(self.symbol(id)), self.static_link(id)),
            Callee::Parameter(id) => {
                let closure = self.variable(id).address();
                (closure.clone().load(Width::Word), Some(closure.plus(8).load(Width::Word)))
            }
        };
        arguments.extend(link);
        Call { callee: Box::new(code), arguments }
    }
}
