//! Calls, and the three kinds of argument: a value, a variable, a routine.

use super::scope::Entity;
use super::standard::Procedure;
use super::{Checker, invalid};
use crate::ast::{self, Argument, Name};
use crate::tree::{Callee, Expr, ExprKind, Input, Stmt};
use crate::types::{INTEGER, Kind, NOTHING, Passing, Shape, TypeId};
use rmenhir_runtime::{Error, Span};
use std::ops::RangeInclusive;

impl Checker {
    pub(super) fn is_routine(&self, ty: TypeId) -> bool {
        matches!(self.types().kind(ty), Kind::Routine(_))
    }

    /// As in Free Pascal, a function can be called for its effect alone.
    pub(super) fn procedure_call(
        &mut self,
        name: &Name,
        arguments: &[Argument],
        out: &mut Vec<Stmt>,
    ) {
        match self.look_up(name) {
            Entity::Procedure(procedure) => {
                self.standard_procedure(procedure, name, arguments, out)
            }
            entity => out.push(Stmt::Evaluate(self.call(name, entity, arguments, "a procedure"))),
        }
    }

    pub(super) fn function_call(
        &mut self,
        name: &Name,
        arguments: &[Argument],
        span: Span,
    ) -> Expr {
        match self.look_up(name) {
            Entity::Function(function) => self.standard_function(function, name, arguments),
            Entity::Procedure(Procedure::Readln) if arguments.is_empty() => {
                self.require_pseudo(span, "`readln` as a function");
                Expr { kind: ExprKind::Input(Input::IntegerLine), ty: INTEGER, span }
            }
            entity => match self.call(name, entity, arguments, "a function") {
                Expr { ty: NOTHING, .. } => {
                    self.error(span, format!("`{}` is a procedure, and has no value", name.text))
                }
                call => call,
            },
        }
    }

    fn call(
        &mut self,
        name: &Name,
        entity: Entity,
        arguments: &[Argument],
        expected: &str,
    ) -> Expr {
        let span = name.span;
        let (callee, ty) = match entity {
            Entity::Routine(id) => (Callee::Routine(id), self.program[id].ty),
            Entity::Variable(id) if self.is_routine(self.program[id].ty) => {
                (Callee::Parameter(id), self.variable(id, span).ty)
            }
            other => return self.misuse(name, &other, expected),
        };
        self.context.calls += 1;
        let signature = self.signature(ty);
        let count = signature.parameters.len();
        let Some(arguments) = self.plain_arguments(name, arguments, count..=count) else {
            return invalid(span);
        };
        let arguments = (arguments.into_iter().zip(&signature.parameters))
            .map(|(argument, &(passing, ty))| (passing, self.argument(argument, passing, ty)))
            .collect();
        if let Shape::Block(size) = self.types().shape(signature.result) {
            self.reserve(size, span);
        }
        Expr { kind: ExprKind::Call(callee, arguments), ty: signature.result, span }
    }

    /// The arguments, which have no widths, if there are as many as `name` takes.
    pub(super) fn plain_arguments<'a>(
        &mut self,
        name: &Name,
        arguments: &'a [Argument],
        takes: RangeInclusive<usize>,
    ) -> Option<Vec<&'a ast::Expr>> {
        for width in arguments.iter().filter_map(|argument| argument.format.first()) {
            self.error(width.span, "only `write` and `writeln` take a width");
        }
        let given = arguments.len();
        if takes.contains(&given) {
            return Some(arguments.iter().map(|argument| &argument.value).collect());
        }
        let (qualifier, count) = match takes.into_inner() {
            (least, most) if least == most => ("", least),
            (least, _) if given < least => ("at least ", least),
            (_, most) => ("at most ", most),
        };
        let noun = if count == 1 { "argument" } else { "arguments" };
        let message = format!("`{}` takes {qualifier}{count} {noun}, not {given}", name.text);
        let error = Error::new(name.span, message);
        self.report(match self.find(name) {
            Some(&Entity::Routine(id)) => error.with_label(self.program[id].span, "declared here"),
            _ => error,
        });
        None
    }

    fn argument(&mut self, argument: &ast::Expr, passing: Passing, ty: TypeId) -> Expr {
        let value = match passing {
            Passing::Value if self.is_routine(ty) => self.routine_argument(argument),
            Passing::Value => return self.expression_of(argument, ty),
            Passing::Reference => self.place(argument),
        };
        if let ExprKind::Variable(id) = value.kind {
            let variable = &mut self.program.variables[id.0];
            variable.escapes |= variable.passing == Passing::Value;
        }
        if self.types().compatible(value.ty, ty) {
            return value;
        }
        let ty = self.types().describe(ty);
        match passing {
            Passing::Value => self.mismatch(&value, format!("`{ty}`")),
            Passing::Reference => self.mismatch(&value, format!("a variable of type `{ty}`")),
        }
    }

    fn routine_argument(&mut self, argument: &ast::Expr) -> Expr {
        let span = argument.span;
        let ast::ExprKind::Name(name) = &argument.kind else {
            return self.error(span, "expected the name of a procedure or a function");
        };
        match self.look_up(name) {
            Entity::Routine(id) => {
                Expr { kind: ExprKind::Closure(id), ty: self.program[id].ty, span }
            }
            Entity::Variable(id) => self.variable(id, span),
            other => self.misuse(name, &other, "a procedure or a function of the program"),
        }
    }
}
