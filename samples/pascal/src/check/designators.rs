//! Names and the parts of variables, with what the rules about changing them need to know.

use super::Checker;
use super::build::{constant, invalid};
use super::scope::Entity;
use super::variants::Tag;
use crate::Dialect;
use crate::ast::{self, ExprKind as Source, Name};
use crate::directives::Mode;
use crate::tree::{Expr, ExprKind, Role, RoutineId, Stmt, VariableId};
use crate::types::{ERROR, Kind, NIL, NOTHING};
use rmenhir_runtime::Span;

/// Whether a designator is read or written, which matters to the name of a function, to a tag and
/// to a character of a long string.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Read,
    Write,
}

#[derive(Clone)]
pub(super) struct Designator {
    pub expr: Expr,
    pub is_variable: bool,
    /// The variable that it is, or is a part of.
    pub root: Option<VariableId>,
    /// Whether it is a component of something packed.
    pub is_packed: bool,
    pub tag: Option<Tag>,
    /// Whether it is the whole of what a pointer points to.
    pub is_on_heap: bool,
    /// Strict checks that it still exists, for the end of a `with` or a call that refers to it.
    pub conditions: Vec<Stmt>,
}

impl From<Expr> for Designator {
    fn from(expr: Expr) -> Self {
        Designator {
            expr,
            is_variable: false,
            root: None,
            is_packed: false,
            tag: None,
            conditions: Vec::new(),
            is_on_heap: false,
        }
    }
}

impl Designator {
    pub fn variable(expr: Expr) -> Self {
        Designator { is_variable: true, ..expr.into() }
    }
}

impl Checker {
    /// Any expression, but without the check on reading a variable that [`Self::read`] adds.
    pub(super) fn designator(&mut self, expr: &ast::Expr, access: Access) -> Designator {
        let mut result = self.any_designator(expr, access);
        if let Source::Deref(_) = expr.kind
            && result.is_on_heap
        {
            result.expr = self.used_whole(result.expr);
        }
        result
    }

    fn any_designator(&mut self, expr: &ast::Expr, access: Access) -> Designator {
        let mut result = match (self.named(expr), &expr.kind) {
            (Some((name, entity)), _) => self.name(name, entity, access),
            (_, Source::Index(array, index)) => {
                let (array, index) = (self.whole(array, access), self.expression(index));
                self.element(array, index, access)
            }
            (_, Source::Field(record, name)) => {
                let record = self.whole(record, access);
                self.named_field(record, name, access)
            }
            (_, Source::Deref(pointer)) => {
                let pointer = self.whole(pointer, access);
                self.dereference(pointer, access)
            }
            (_, Source::Call(callee, arguments)) => self.call(callee, Some(arguments), access),
            _ => self.operation(expr).into(),
        };
        if result.expr.ty == NOTHING {
            result = self.error(expr.span, "this is a procedure, and has no value").into();
        }
        result.expr.span = expr.span;
        result.is_variable &= !(expr.is_parenthesised && self.is_iso());
        result
    }

    /// What a selector or `with` applies to.
    pub(super) fn whole(&mut self, expr: &ast::Expr, access: Access) -> Designator {
        let whole = self.any_designator(expr, access);
        if !whole.is_variable && whole.expr.ty != ERROR {
            self.extension(expr.span, "`^`, `.` or `[]` after anything but a variable");
        }
        whole
    }

    /// A variable, or a part of one, that is about to be changed.
    pub(super) fn target(&mut self, expr: &ast::Expr) -> Expr {
        self.target_or_tag(expr).0
    }

    pub(super) fn target_or_tag(&mut self, expr: &ast::Expr) -> (Expr, Option<Tag>) {
        let mut designator = self.designator(expr, Access::Write);
        if let Source::Name(name) = &expr.kind
            && !designator.is_variable
            && designator.expr.ty != ERROR
            && !expr.is_parenthesised
            && let Some(entity) = self.find(name).cloned()
        {
            return (self.misuse(name, &entity, "a variable"), None);
        }
        let tag = designator.tag.take();
        (self.change(designator, true), tag)
    }

    /// Checks that a variable may be changed. Free Pascal protects that of a `for` loop only from
    /// what is sure to change it.
    pub(super) fn change(
        &mut self,
        Designator { expr, is_variable, root, .. }: Designator,
        is_sure: bool,
    ) -> Expr {
        let span = expr.span;
        if expr.ty == ERROR {
            return expr;
        } else if !is_variable || root.is_some_and(|id| self.program[id].role == Role::ReadOnly) {
            return self.error(span, "expected a variable, found a value that cannot be changed");
        }
        root.iter().for_each(|id| self.usage[id.0].is_set = true);
        if let ExprKind::Variable(id) = expr.kind {
            let is_protected = is_sure && self.switches(span).mode != Some(Mode::Turbo);
            if self.context.counters.contains(&id) && (is_protected || self.is_iso()) {
                return self
                    .error(span, "the variable of a `for` loop cannot be changed inside it");
            } else if self.program[id].owner != self.context.routine {
                self.usage[id.0].threat.get_or_insert(span);
            }
        }
        expr
    }

    pub(super) fn entire(&mut self, id: VariableId, span: Span) -> Designator {
        Designator { root: Some(id), ..Designator::variable(self.variable(id, span)) }
    }

    pub(super) fn name(&mut self, name: &Name, entity: Entity, access: Access) -> Designator {
        let span = name.span;
        match entity {
            Entity::Constant(value, ty) => constant(value, ty, span).into(),
            Entity::Variable(id) if !self.is_called_by_name(id, access) => self.entire(id, span),
            Entity::Field(record, field) => {
                let mut record = Designator::clone(&record);
                record.expr.span = span;
                self.select(record, &field, access)
            }
            Entity::Routine(id) if self.name_means_result(id, access, span) => {
                let result = self.result_of(id).expect("this is inside the function");
                self.context.result_is_set |=
                    access == Access::Write && self.program[result].owner == self.context.routine;
                self.entire(result, span)
            }
            Entity::Variable(_) | Entity::Routine(_) | Entity::Function(_) => {
                self.call_named(name, entity, &[]).into()
            }
            other => self
                .misuse(name, &other, if access == Access::Read { "a value" } else { "a variable" })
                .into(),
        }
    }

    /// Whether the bare name of a procedural parameter or variable calls it.
    fn is_called_by_name(&self, id: VariableId, access: Access) -> bool {
        self.types().signature(self.program[id].ty).is_some_and(|signature| {
            let is_parameter = self.program[id].role == Role::Parameter;
            let needs_nothing = signature.parameters.is_empty() && signature.result != NOTHING;
            self.is_iso() || (is_parameter && needs_nothing && access == Access::Read)
        })
    }

    /// Inside a function, its bare name is a recursive call in ISO Pascal and its result in Free
    /// Pascal. In a program that could be either, it is a call only if that is possible and the
    /// result might be unset.
    fn name_means_result(&self, function: RoutineId, access: Access, span: Span) -> bool {
        let Some(result) = self.result_of(function) else { return false };
        let function = self.program[result].owner;
        match self.dialect {
            Dialect::Iso => false,
            Dialect::Pseudo => true,
            Dialect::Default if self.has_units || self.switches(span).mode.is_some() => true,
            Dialect::Default => {
                access == Access::Write
                    || !self.program[function].parameters.is_empty()
                    || (function == self.context.routine && self.context.result_is_set)
            }
        }
    }

    pub(super) fn named_field(
        &mut self,
        record: Designator,
        name: &Name,
        access: Access,
    ) -> Designator {
        let ty = record.expr.ty;
        if let Some(method) = self.method(ty, name) {
            return self.call_method(record, method, name, &[]).into();
        }
        let field = match self.types().kind(ty).clone() {
            Kind::Record(fields) => self.find_field(&fields, ty, name),
            Kind::Pointer(target)
                if self.switches(name.span).mode == Some(Mode::Delphi)
                    && matches!(self.types().kind(target), Kind::Record(_)) =>
            {
                return self.named_field(
                    Designator::variable(record.expr.deref(target)),
                    name,
                    access,
                );
            }
            Kind::Pointer(_) => {
                return self.mismatch(&record.expr, "a record (follow a pointer with `^`)").into();
            }
            _ => return self.mismatch(&record.expr, "a record").into(),
        };
        field.map_or(invalid(name.span).into(), |field| self.select(record, &field, access))
    }

    fn dereference(&mut self, pointer: Designator, access: Access) -> Designator {
        let pointer = self.read(pointer);
        match *self.types().kind(pointer.ty) {
            Kind::Pointer(target) if pointer.ty != NIL => self.pointed_to(pointer, target),
            Kind::File(component) => self.buffer_variable(pointer, component, access),
            _ => Designator::variable(self.mismatch(&pointer, "a pointer")),
        }
    }
}
