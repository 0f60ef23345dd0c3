//! The standard functions.

use super::Checker;
use super::arrays::View;
use super::build::{constant, integer, invalid};
use super::operators::rounded;
use super::scope::Entity;
use super::standard::Function;
use crate::ast::{self, Argument, Binary, Name, Relation};
use crate::fault::Ranged;
use crate::tree::{BinaryOp, Expr, MAIN, Passing, Role, UnaryOp};
use crate::types::{BOOLEAN, CHAR, EXTENDED, INTEGER, Kind, QWORD, REAL};
use crate::value::Value;

impl Checker {
    pub(super) fn standard_function(
        &mut self,
        function: Function,
        name: &Name,
        all: &[Argument],
    ) -> Expr {
        let takes = match function {
            Function::Eof | Function::Eoln => 0..=1,
            Function::Concat => 1..=usize::MAX,
            Function::Copy => 1..=3,
            _ => 1..=1,
        };
        let Some(arguments) = self.plain_arguments(name, all, takes) else {
            return invalid(name.span);
        };
        match function {
            Function::Eof | Function::Eoln => {
                self.end_test(function, arguments.first().copied(), name.span)
            }
            Function::Low | Function::High | Function::Length | Function::SizeOf => {
                self.measure(function, arguments[0])
            }
            Function::Copy => self.copy_function(&arguments),
            Function::Addr => self.address_of(arguments[0]),
            Function::Default => self.zero_of(arguments[0]),
            Function::Concat => self.concat(&arguments),
            _ => {
                let operand = self.expression(arguments[0]);
                self.simple_function(function, operand)
            }
        }
    }

    fn simple_function(&mut self, function: Function, operand: Expr) -> Expr {
        let span = operand.span;
        match function {
            Function::Numeric(op) => self.numeric(op, operand),
            Function::Mathematical(op) => {
                let operand = self.convert(operand, EXTENDED);
                let keeps_precision = op == UnaryOp::Sqrt && operand.constant().is_none();
                let ty = self.real_type(if keeps_precision { operand.ty } else { EXTENDED });
                let result = rounded(operand.unary(op, ty));
                if op == UnaryOp::Exp { self.finite(result) } else { result }
            }
            Function::Rounding(_) if self.is_iso() && operand.ty != REAL => {
                self.mismatch(&operand, "a real")
            }
            Function::Rounding(UnaryOp::Round) if self.computes_as_iso() => {
                let operand = self.convert(operand, REAL);
                self.call_core("round_half_away", [operand], span)
            }
            Function::Rounding(op) => self.convert(operand, REAL).unary(op, INTEGER),
            Function::Odd => self.convert(operand, INTEGER).unary(UnaryOp::Odd, BOOLEAN),
            Function::Ord => self.require_ordinal(operand).unary(UnaryOp::Retype, INTEGER),
            Function::Chr => {
                let code = self.convert(operand, INTEGER).unary(UnaryOp::Retype, INTEGER);
                self.ordinal_value(code, CHAR)
            }
            Function::Step(op) => self.step(op, operand, integer(1, span)),
            _ => match self.types().kind(operand.ty) {
                Kind::Pointer(_) | Kind::Dynamic { .. } | Kind::Routine(_) => {
                    self.as_pointer(operand).is(Relation::NotEqual, 0)
                }
                _ => self.mismatch(&operand, "a pointer"),
            },
        }
    }

    /// The ordinal that is `distance` away from `value`.
    pub(super) fn step(&mut self, op: BinaryOp, value: Expr, distance: Expr) -> Expr {
        let value = self.require_ordinal(value);
        let (ty, op) = (self.types().host(value.ty), self.arithmetic(op, value.span));
        self.ordinal_value(value.binary(op, distance, INTEGER), ty)
    }

    /// The value of type `ty` that has this number.
    fn ordinal_value(&self, number: Expr, ty: crate::types::TypeId) -> Expr {
        let value = match self.types().bounds(ty) {
            Some(bounds) if self.checks_strictly() => self.between(Ranged::Value, number, bounds),
            _ => self.wrapped(number, ty),
        };
        value.unary(UnaryOp::Retype, ty)
    }

    /// `low`, `high`, `length` and `sizeof`, of a value or of a type.
    fn measure(&mut self, function: Function, argument: &ast::Expr) -> Expr {
        let (span, mut before) = (argument.span, Vec::new());
        let value = match self.named(argument) {
            Some((name, Entity::Type(ty))) => {
                constant(Value::Int(0), self.type_called(name, ty), span)
            }
            _ => self.expression(argument),
        };
        let (ty, is_low, types) = (value.ty, function == Function::Low, self.types());
        let bounds = match types.kind(ty) {
            _ if function == Function::SizeOf => return self.size_of(ty, span),
            _ if function == Function::Length
                && !(types.is_string(ty) && value.constant().is_some()) =>
            {
                None
            }
            _ if ty == QWORD => Some((QWORD, (0, -1))),
            Kind::ShortString => Some((INTEGER, (0, types.size(ty) as i64 - 1))),
            &Kind::Set(base) => types.bounds(base).map(|bounds| (base, bounds)),
            _ => types.bounds(ty).map(|bounds| (ty, bounds)),
        };
        if let Some((ty, (low, high))) = bounds {
            return constant(Value::Int(if is_low { low } else { high }), ty, span);
        } else if types.indexing(ty).is_none() && !self.is_text(ty) {
            return self.mismatch(&value, "an array or a string");
        }
        let View { low, count, .. } = self.view(value, &mut before);
        let index = self.types().host(low.ty);
        match function {
            Function::Length => count.after(before),
            Function::Low => low,
            _ => low.binary(BinaryOp::Add, count.plus(-1), index).after(before),
        }
    }

    /// `default(T)` is a variable of the program that nothing changes.
    fn zero_of(&mut self, argument: &ast::Expr) -> Expr {
        let span = argument.span;
        let ty = match self.named(argument) {
            Some((name, Entity::Type(ty))) => self.type_called(name, ty),
            Some((name, other)) => return self.misuse(name, &other, "a type"),
            None => return self.error(span, "expected the name of a type"),
        };
        let id = self.inside(MAIN, |this| this.unnamed(ty, Passing::Value, Role::Local, span));
        self.variable(id, span)
    }

    /// Halving the list keeps the tree shallow.
    fn concat(&mut self, arguments: &[&ast::Expr]) -> Expr {
        if let [only] = arguments {
            let text = self.expression(only);
            return if self.is_text(text.ty) { text } else { self.mismatch(&text, "a string") };
        }
        let (left, right) = arguments.split_at(arguments.len() / 2);
        let (left, right) = (self.concat(left), self.concat(right));
        self.binary_operator(Binary::Add, left, right)
    }

    fn copy_function(&mut self, arguments: &[&ast::Expr]) -> Expr {
        let whole = self.expression(arguments[0]);
        let (ty, span) = (whole.ty, whole.span);
        let [start, most] =
            [(1, 0), (2, i64::MAX)].map(|(position, default)| match arguments.get(position) {
                Some(argument) => self.expression_of(argument, INTEGER),
                None => integer(default, span),
            });
        match self.types().kind(ty) {
            Kind::Dynamic { is_counted: true, .. } => self.copy_of_array(whole, ty, start, most),
            _ if self.is_text(ty) => self.call_core("substring", [whole, start, most], span),
            _ => self.mismatch(&whole, "a string or a dynamic array"),
        }
    }
}
