//! Calls: what is called, and which routine of an overloaded name.

use super::Checker;
use super::build::{boolean, constant, effect, invalid};
use super::designators::{Access, Designator};
use super::scope::Entity;
use super::standard::Procedure;
use crate::ast::{self, Argument, Mode, Name};
use crate::tree::{Callee, Expr, ExprKind, Origin, RoutineId, Stmt};
use crate::types::{ERROR, Kind, NOTHING, Shape, Signature};
use rmenhir_runtime::{Error, Span};
use std::ops::RangeInclusive;
use std::rc::Rc;

type Candidate = (Callee, Rc<Signature>);

/// How many arguments a routine takes.
fn arity(signature: &Signature) -> RangeInclusive<usize> {
    let required = signature.parameters.iter().rposition(|parameter| parameter.default.is_none());
    required.map_or(0, |last| last + 1)..=signature.parameters.len()
}

impl Checker {
    /// As in Free Pascal, a function can be called for its effect alone.
    pub(super) fn call_statement(&mut self, call: &ast::Expr, out: &mut Vec<Stmt>) {
        let (callee, arguments) = match &call.kind {
            ast::ExprKind::Call(callee, arguments) => (&**callee, Some(&arguments[..])),
            _ => (call, None),
        };
        if call.is_parenthesised {
            self.error(call.span, "a statement cannot be in parentheses");
        }
        let result = match self.named(callee) {
            Some((name, Entity::Procedure(procedure))) => {
                self.check_parentheses(callee, arguments);
                return self.standard_procedure(
                    procedure,
                    name,
                    arguments.unwrap_or_default(),
                    out,
                );
            }
            Some((name, entity @ (Entity::Type(_) | Entity::Constant(..)))) => {
                self.misuse(name, &entity, "a procedure")
            }
            _ => self.call(callee, arguments, Access::Read).expr,
        };
        if ![NOTHING, ERROR].contains(&result.ty) {
            self.extension(call.span, "calls of functions as statements");
        }
        result.run(out);
    }

    fn check_parentheses(&mut self, callee: &ast::Expr, arguments: Option<&[Argument]>) {
        if arguments.is_some_and(<[_]>::is_empty) {
            self.extension(callee.span, "empty argument lists");
        } else if callee.is_parenthesised {
            self.extension(callee.span, "parentheses around a routine");
        }
    }

    /// `callee(arguments)`, which may also be a cast.
    pub(super) fn call(
        &mut self,
        callee: &ast::Expr,
        arguments: Option<&[Argument]>,
        access: Access,
    ) -> Designator {
        self.check_parentheses(callee, arguments);
        let arguments = arguments.unwrap_or_default();
        match self.named(callee) {
            Some((name, Entity::Type(ty))) => {
                self.extension(name.span, "casts");
                let Some(&[operand]) = self.plain_arguments(name, arguments, 1..=1).as_deref()
                else {
                    return invalid(name.span).into();
                };
                let operand = self.designator(operand, access);
                self.cast(operand, self.type_called(name, ty))
            }
            Some((name, entity)) => self.call_named(name, entity, arguments).into(),
            None => {
                let closure = match &callee.kind {
                    ast::ExprKind::Field(owner, name) => {
                        let owner = self.whole(owner, Access::Read);
                        if let Some(method) = self.method(owner.expr.ty, name) {
                            return self.call_method(owner, method, name, arguments).into();
                        }
                        self.named_field(owner, name, Access::Read).expr
                    }
                    _ => self.expression(callee),
                };
                let name = Name { text: "this".to_owned(), span: callee.span };
                self.call_closure(&name, closure, arguments).into()
            }
        }
    }

    pub(super) fn call_named(
        &mut self,
        name: &Name,
        entity: Entity,
        arguments: &[Argument],
    ) -> Expr {
        let span = name.span;
        match entity {
            Entity::Routine(id) => {
                self.call_one_of(name, self.overloads(id), Vec::new(), arguments)
            }
            Entity::Function(function) => self.standard_function(function, name, arguments),
            Entity::Procedure(Procedure::Readln) if arguments.is_empty() => {
                self.require_pseudo(span, "`readln` as a function");
                self.call_core("read_integer_line", [], span)
            }
            Entity::Variable(id) if self.types().signature(self.program[id].ty).is_some() => {
                let closure = self.variable(id, span);
                self.call_closure(name, closure, arguments)
            }
            Entity::Field(..) => {
                let closure = self.name(name, entity, Access::Read).expr;
                self.call_closure(name, closure, arguments)
            }
            other => self.misuse(name, &other, "a procedure or a function"),
        }
    }

    fn call_closure(&mut self, name: &Name, closure: Expr, arguments: &[Argument]) -> Expr {
        let Some(signature) = self.types().signature(closure.ty).cloned() else {
            return self.mismatch(&closure, "a procedure or a function");
        };
        let candidates = vec![(Callee::Closure(Box::new(closure)), signature)];
        self.call_one_of(name, candidates, Vec::new(), arguments)
    }

    /// The routine, and the earlier ones of its name.
    pub(super) fn overloads(&self, last: RoutineId) -> Vec<Candidate> {
        let all = std::iter::successors(Some(last), |id| self.routines[id.0].overloads);
        all.map(|id| (Callee::Routine(id), self.signature(self.program[id].ty))).collect()
    }

    /// `given` has the arguments that come before those in parentheses.
    pub(super) fn call_one_of(
        &mut self,
        name: &Name,
        mut candidates: Vec<Candidate>,
        mut given: Vec<Designator>,
        arguments: &[Argument],
    ) -> Expr {
        let first = given.len();
        let fits =
            |(_, signature): &Candidate| arity(signature).contains(&(first + arguments.len()));
        let takes = arity(&candidates.iter().find(|&c| fits(c)).unwrap_or(&candidates[0]).1);
        let takes = takes.start().saturating_sub(first)..=takes.end().saturating_sub(first);
        let Some(arguments) = self.plain_arguments(name, arguments, takes) else {
            return invalid(name.span);
        };
        candidates.retain(fits);
        if candidates.is_empty() {
            return self.error(name.span, format!("`{}` takes no value before it", name.text));
        }
        let mut last_call = 0;
        for (position, argument) in (first..).zip(arguments) {
            let (calls, parameter) = (self.context.calls, &candidates[0].1.parameters[position]);
            given.push(match parameter.mode {
                Mode::Var => self.designator(argument, Access::Write),
                _ => self.argument_for(argument, parameter.ty),
            });
            if self.context.calls > calls {
                last_call = position;
            }
        }
        for (position, argument) in given[..last_call].iter_mut().enumerate() {
            let is_value =
                |(_, signature): &Candidate| signature.parameters[position].mode != Mode::Var;
            if self.is_reference(argument.expr.ty) && candidates.iter().all(is_value) {
                *argument = self.retained(argument.expr.clone()).into();
            }
        }
        self.call_best(name, candidates, given, !self.switches(name.span).io_checks)
    }

    /// Calls the candidate that needs the least conversion. `is_lenient` says whether a failure on
    /// a file is left for `ioresult`.
    pub(super) fn call_best(
        &mut self,
        name: &Name,
        mut candidates: Vec<Candidate>,
        given: Vec<Designator>,
        is_lenient: bool,
    ) -> Expr {
        let span = name.span;
        if given.iter().any(|argument| argument.expr.ty == ERROR) && candidates.len() > 1 {
            return invalid(span);
        }
        let cost = |(position, (_, signature)): (usize, &Candidate)| {
            let costs = signature
                .parameters
                .iter()
                .zip(&given)
                .map(|(parameter, given)| self.cost(given.expr.ty, parameter));
            Some((costs.sum::<Option<u32>>()?, usize::MAX - position))
        };
        let position = match candidates.iter().enumerate().filter_map(cost).min() {
            Some((_, reversed)) => usize::MAX - reversed,
            None if candidates.len() == 1 => 0,
            None => {
                let types: Vec<_> =
                    given.iter().map(|given| self.types().describe(given.expr.ty)).collect();
                return self
                    .error(span, format!("no `{}` takes ({})", name.text, types.join(", ")));
            }
        };
        let (callee, signature) = candidates.swap_remove(position);
        self.apply(callee, &signature, given, is_lenient, span)
    }

    fn apply(
        &mut self,
        callee: Callee,
        signature: &Signature,
        mut given: Vec<Designator>,
        is_lenient: bool,
        span: Span,
    ) -> Expr {
        let is_library =
            matches!(callee, Callee::Routine(id) if self.program[id].origin != Origin::Program);
        self.context.calls += usize::from(!is_library);
        if let Callee::Routine(id) = callee {
            self.want(id);
        }
        let uses_file = given
            .first()
            .is_some_and(|first| matches!(self.types().kind(first.expr.ty), Kind::File(_)));
        let defaults = signature.parameters[given.len()..]
            .iter()
            .flat_map(|parameter| parameter.default.clone());
        given.extend(defaults.map(|(value, ty)| constant(value, ty, span).into()));
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let mut arguments = self.pass(&signature.parameters, given, &mut after);
        if is_lenient && is_library && uses_file {
            arguments =
                arguments.into_iter().map(|argument| self.share(argument, &mut before)).collect();
            let flag = self.core_variable("is_lenient", span);
            before.push(Stmt::Assign(flag.clone(), boolean(true, span)));
            after.push(Stmt::Assign(flag, boolean(false, span)));
        }
        if let Shape::Block(size) = self.types().shape(signature.result) {
            self.reserve(size, span);
        }
        let call = self.owned(Expr {
            kind: ExprKind::Call(callee, arguments),
            ty: signature.result,
            span,
        });
        if after.is_empty() {
            return call;
        } else if signature.result == NOTHING {
            call.run(&mut before);
            return effect([before, after].concat(), span);
        }
        let result = self.copy(call, &mut before);
        result.after([before, after].concat())
    }

    /// The arguments, which have no widths, if there are as many as `name` takes.
    pub(super) fn plain_arguments<'a>(
        &mut self,
        name: &Name,
        arguments: &'a [Argument],
        takes: RangeInclusive<usize>,
    ) -> Option<Vec<&'a ast::Expr>> {
        for width in arguments.iter().filter_map(|argument| argument.format.first()) {
            self.error(width.span, "only `write`, `writeln` and `str` take a width");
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
        let error = Error::new(
            name.span,
            format!("`{}` takes {qualifier}{count} {noun}, not {given}", name.text),
        );
        self.report(match self.find(name) {
            Some(&Entity::Routine(id)) if self.program[id].origin == Origin::Program => {
                error.with_label(self.program[id].span, "declared here")
            }
            _ => error,
        });
        None
    }
}
