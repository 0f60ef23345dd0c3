//! The kinds of argument: a value, a variable, a routine, an array with its bounds.

use super::Checker;
use super::arrays::View;
use super::designators::{Access, Designator};
use super::scope::Entity;
use crate::ast::{self, ExprKind as Source, Mode};
use crate::tree::{BinaryOp, Callee, Expr, ExprKind, Stmt};
use crate::types::{CHAR, ERROR, INTEGER, Kind, Parameter, TypeId, UNTYPED};

impl Checker {
    /// An expression where a value of type `ty` is due, which decides what `f` and `[a, b]` mean.
    pub(super) fn argument_for(&mut self, expr: &ast::Expr, ty: TypeId) -> Designator {
        match (&self.types().kind(ty).clone(), &expr.kind) {
            (Kind::Routine(_), _)
                if self.is_iso()
                    && (expr.is_parenthesised || !matches!(expr.kind, Source::Name(_))) =>
            {
                self.error(expr.span, "expected the name of a procedure or a function").into()
            }
            (Kind::Routine(_), Source::Name(_)) => self.routine_value(expr, ty).into(),
            (Kind::Routine(_), Source::Address(operand))
                if matches!(self.named(operand), Some((_, Entity::Routine(_)))) =>
            {
                self.routine_value(operand, ty).into()
            }
            (&Kind::Open(element) | &Kind::Dynamic { element, .. }, Source::Set(members))
                if members.iter().all(|member| member.high.is_none()) =>
            {
                self.array_literal(
                    members.iter().map(|member| &member.low).collect(),
                    element,
                    expr.span,
                )
                .into()
            }
            _ => self.designator(expr, Access::Read),
        }
    }

    /// Of an overloaded name, it is the routine that has the parameters of `wanted`.
    fn routine_value(&mut self, expr: &ast::Expr, wanted: TypeId) -> Expr {
        let span = expr.span;
        match self.named(expr) {
            Some((_, Entity::Routine(last))) => {
                let wanted = self.types().signature(wanted);
                let fitting = self.overloads(last).into_iter().find(|(_, signature)| {
                    wanted.is_some_and(|wanted| self.same_parameters(signature, wanted))
                });
                let id = if let Some((Callee::Routine(id), _)) = fitting { id } else { last };
                self.want(id);
                Expr { kind: ExprKind::Closure(id), ty: self.program[id].ty, span }
            }
            Some((_, Entity::Variable(id))) => self.variable(id, span),
            Some((_, Entity::Field(..) | Entity::Constant(..))) | None => self.expression(expr),
            Some((name, other)) => {
                self.misuse(name, &other, "a procedure or a function of the program")
            }
        }
    }

    /// `@x`.
    pub(super) fn address_of(&mut self, operand: &ast::Expr) -> Expr {
        if let Some((_, Entity::Routine(_))) = self.named(operand) {
            return self.routine_value(operand, ERROR);
        }
        let operand = self.designator(operand, Access::Write);
        let place = self.change(Designator { root: None, ..operand }, false);
        self.address(place)
    }

    /// How far an argument of type `ty` is from the parameter, if it can be passed.
    pub(super) fn cost(&self, ty: TypeId, parameter: &Parameter) -> Option<u32> {
        match *self.types().kind(parameter.ty) {
            _ if parameter.ty == UNTYPED => Some(3),
            Kind::Open(element) => self.has_elements(ty, element).then_some(2),
            Kind::Conformant { .. } => self.types().indexing(ty).map(|_| 2),
            _ if parameter.mode != Mode::Var || ty == parameter.ty => {
                self.distance(ty, parameter.ty)
            }
            _ if self.is_variable_for(ty, parameter.ty) => Some(1),
            _ => self.is_copied_for(ty, parameter.ty).then_some(2),
        }
    }

    fn has_elements(&self, ty: TypeId, element: TypeId) -> bool {
        let is_array =
            self.types().indexing(ty).is_some_and(|(_, found)| self.same_type(found, element));
        is_array || (element == CHAR && self.is_text(ty))
    }

    fn is_variable_for(&self, ty: TypeId, wanted: TypeId) -> bool {
        self.same_type(ty, wanted)
            || (matches!(self.types().kind(ty), Kind::File(_))
                && self.is_core_type(wanted, "handle"))
    }

    /// An integer or a string of another size goes to a `var` parameter as a copy, and comes back.
    fn is_copied_for(&self, ty: TypeId, wanted: TypeId) -> bool {
        let both = |test: &dyn Fn(TypeId) -> bool| test(ty) && test(wanted) && !self.is_iso();
        both(&|ty| self.types().host(ty) == INTEGER) || both(&|ty| self.types().is_string(ty))
    }

    /// The values that the routine receives. Adds to `after` what must follow the call.
    pub(super) fn pass(
        &mut self,
        parameters: &[Parameter],
        given: Vec<Designator>,
        after: &mut Vec<Stmt>,
    ) -> Vec<Expr> {
        let (mut values, mut previous) = (Vec::new(), ERROR);
        for (parameter, mut given) in parameters.iter().zip(given) {
            let (ty, found, span) = (parameter.ty, given.expr.ty, given.expr.span);
            if parameter.mode == Mode::Var
                && self.is_iso()
                && (given.is_packed || given.tag.is_some())
            {
                self.error(
                    span,
                    "a tag, or a part of something packed, cannot be a `var` argument",
                );
            }
            let value = if parameter.mode == Mode::Var {
                after.append(&mut given.conditions);
                self.change(given, false)
            } else {
                self.read(given)
            };
            match *self.types().kind(ty) {
                _ if value.ty == ERROR => {}
                Kind::Open(element) if self.has_elements(found, element) => {
                    let mut before = Vec::new();
                    let View { storage, count, .. } = self.view(value, &mut before);
                    values.extend([self.address(storage).after(before), count]);
                }
                Kind::Conformant { .. } => {
                    if !parameter.starts_section && found != previous {
                        self.error(
                            span,
                            "the arrays for one conformant section must have one type",
                        );
                    } else if parameter.mode == Mode::Value && self.types().is_schema(found) {
                        self.extension(span, "conformant arrays as value arguments");
                    }
                    let mut bounds = Vec::new();
                    if !self.conform(ty, found, &value, &mut bounds) {
                        self.mismatch(&value, format!("`{}`", self.types().describe(ty)));
                    }
                    values.push(self.address(value));
                    values.extend(bounds);
                }
                _ if ty == UNTYPED => values.push(self.address(value)),
                _ if parameter.mode == Mode::Var => {
                    values.push(self.variable_argument(value, ty, after))
                }
                _ => values.push(self.convert(value, ty)),
            }
            previous = found;
        }
        values
    }

    fn variable_argument(&mut self, place: Expr, ty: TypeId, after: &mut Vec<Stmt>) -> Expr {
        if self.is_variable_for(place.ty, ty) {
            return self.address(place);
        } else if !self.is_copied_for(place.ty, ty) {
            return self
                .mismatch(&place, format!("a variable of type `{}`", self.types().describe(ty)));
        }
        let mut before = Vec::new();
        self.expose(&place);
        let (copy, place) = (self.holder(ty, place.span), self.bind(place, &mut before));
        self.assign(copy.clone(), place.clone(), &mut before);
        self.assign(place, copy.clone(), after);
        self.address(copy).after(before)
    }

    /// Whether an array of type `found` fits the conformant type `ty`. Adds its bounds.
    fn conform(&mut self, ty: TypeId, found: TypeId, array: &Expr, bounds: &mut Vec<Expr>) -> bool {
        let types = self.types();
        let Kind::Conformant { index, element } = *types.kind(ty) else {
            return self.same_type(found, ty);
        };
        let (Kind::Array { index: given, element: inner }
        | Kind::Conformant { index: given, element: inner }) = *types.kind(found)
        else {
            return false;
        };
        if !self.compatible(given, index)
            || (self.is_iso() && types.packing(ty) != types.packing(found))
        {
            return false;
        }
        let (low, count) = self.extent(found, array.span);
        let host = self.types().host(given);
        let high = low.clone().binary(BinaryOp::Add, count.plus(-1), host);
        bounds.extend([low, high].map(|bound| self.convert(bound, index)));
        self.conform(element, inner, array, bounds)
    }
}
