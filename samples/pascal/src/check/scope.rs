//! What names stand for.

use super::Checker;
use super::build::invalid;
use super::designators::Designator;
use super::standard::{Function, Procedure};
use crate::ast::{self, Name};
use crate::directives::Mode;
use crate::limits::MAX_ERRORS;
use crate::tree::{Expr, LabelId, RoutineId, VariableId};
use crate::types::{Field, TypeId};
use crate::value::Value;
use rmenhir_runtime::{Error, Span};
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Default)]
pub(super) struct Scope {
    /// By [`Name::key`], with the place of the declaration.
    pub names: HashMap<String, (Entity, Span)>,
    /// Whether only the library sees it.
    pub is_private: bool,
    /// Whether it was there before the program's own names.
    pub is_predefined: bool,
    /// In ISO Pascal, the outer names that have been used inside it, and so cannot be declared in it.
    borrowed: HashMap<String, Span>,
}

#[derive(Clone)]
pub(super) enum Entity {
    Constant(Value, TypeId),
    Type(TypeId),
    Variable(VariableId),
    /// A field of the record that a `with` statement has opened.
    Field(Rc<Designator>, Field),
    /// The last routine of this name, if it is overloaded.
    Routine(RoutineId),
    Label(LabelId),
    Function(Function),
    Procedure(Procedure),
    Unit,
    /// A name whose error is reported.
    Invalid,
}

impl Scope {
    pub fn of(entities: impl IntoIterator<Item = (impl Into<String>, Entity)>) -> Self {
        let names =
            entities.into_iter().map(|(name, entity)| (name.into(), (entity, Span::default())));
        Scope { names: names.collect(), ..Scope::default() }
    }
}

impl Checker {
    pub(super) fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the standard scope is never left")
    }

    pub(super) fn scoped<T>(&mut self, scope: Scope, check: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.push(scope);
        let result = check(self);
        self.scopes.pop();
        result
    }

    pub(super) fn declare(&mut self, name: &Name, entity: Entity) {
        let Name { text, span } = name;
        let borrowed = self.scope().borrowed.remove(&name.key());
        let error = match (self.scope().names.insert(name.key(), (entity, *span)), borrowed) {
            (Some((Entity::Invalid, _)), _) | (None, None) => return,
            (Some((_, first)), _) => Error::new(*span, format!("`{text}` is declared twice"))
                .with_label(first, "first declared here"),
            (None, Some(first)) => {
                Error::new(first, format!("`{text}` is used before its definition"))
                    .with_label(*span, "this hides the outer one in the whole block")
            }
        };
        self.report(error);
    }

    fn visible(&self) -> impl Iterator<Item = (usize, &Scope)> {
        self.scopes
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, scope)| !scope.is_private || self.in_library)
    }

    fn find_with_level(&self, key: &str) -> Option<(usize, &Entity)> {
        self.visible().find_map(|(level, scope)| Some((level, &scope.names.get(key)?.0)))
    }

    pub(super) fn find(&self, name: &Name) -> Option<&Entity> {
        Some(self.find_with_level(&name.key())?.1)
    }

    /// The variable that the name stands for, which may be the result of a function.
    pub(super) fn variable_named(&mut self, name: &Name) -> Option<VariableId> {
        match self.look_up(name) {
            Entity::Variable(id) => Some(id),
            Entity::Routine(id) if !self.program[id].parameters.is_empty() => self.result_of(id),
            _ => None,
        }
    }

    pub(super) fn look_up(&mut self, name: &Name) -> Entity {
        let key = name.key();
        let result = (key == "result" && !self.is_iso()).then(|| self.nearest_result()).flatten();
        // In these modes `result` is the function's own, and so hides a global one.
        let is_own = result.is_some()
            && matches!(self.switches(name.span).mode, Some(Mode::ObjFpc | Mode::Delphi));
        let is_local = |level: usize| !self.scopes[level.saturating_sub(1)].is_predefined;
        if let Some((level, entity)) =
            self.find_with_level(&key).filter(|found| !is_own || is_local(found.0))
        {
            let entity = entity.clone();
            if self.is_iso() {
                for scope in
                    self.scopes[level + 1..].iter_mut().filter(|scope| !scope.is_predefined)
                {
                    scope.borrowed.entry(key.clone()).or_insert(name.span);
                }
            }
            return entity;
        }
        if let Some(result) = result {
            return Entity::Variable(result);
        }
        let error = Error::new(name.span, format!("`{}` is not declared", name.text));
        let error = match self.provenance(&key) {
            Some(note) => error.with_note(note),
            None => self.with_suggestion(
                error,
                name,
                self.visible().flat_map(|(_, scope)| scope.names.keys()),
            ),
        };
        self.report(error);
        self.declare(name, Entity::Invalid);
        Entity::Invalid
    }

    /// What `x` or `unit.x` stands for, if the expression is one of those.
    pub(super) fn named<'a>(&mut self, expr: &'a ast::Expr) -> Option<(&'a Name, Entity)> {
        let (unit, name) = match &expr.kind {
            ast::ExprKind::Name(name) => return Some((name, self.look_up(name))),
            ast::ExprKind::Field(unit, name) => (unit, name),
            _ => return None,
        };
        let ast::ExprKind::Name(unit) = &unit.kind else { return None };
        let Entity::Unit = self.find(unit)? else { return None };
        let own = self.scopes.split_off(self.scopes.partition_point(|scope| scope.is_predefined));
        let entity = self.look_up(name);
        self.scopes.extend(own);
        Some((name, entity))
    }

    /// Adds the candidate that is nearest to `name`, if it could be a slip of the fingers.
    pub(super) fn with_suggestion<'a>(
        &self,
        error: Error,
        name: &Name,
        candidates: impl Iterator<Item = &'a String>,
    ) -> Error {
        const MAX_LENGTH: usize = 64;
        let key = name.key();
        if self.errors.len() >= MAX_ERRORS || key.len() > MAX_LENGTH {
            return error;
        }
        let near = candidates.filter(|other| other.len().abs_diff(key.len()) <= 2);
        match near.map(|other| (strsim::osa_distance(&key, other), other)).min() {
            Some((distance, other)) if distance <= key.len() / 3 => {
                error.with_note(format!("did you mean `{other}`?"))
            }
            _ => error,
        }
    }

    /// Reports that `name`, which stands for `entity`, is not what its place needs.
    pub(super) fn misuse(&mut self, name: &Name, entity: &Entity, expected: &str) -> Expr {
        let found = match entity {
            Entity::Constant(..) => "a constant",
            Entity::Type(_) => "a type",
            Entity::Variable(_) => "a variable",
            Entity::Field(..) => "a field",
            Entity::Routine(id) if self.program[*id].result.is_some() => "a function",
            Entity::Routine(_) => "a procedure",
            Entity::Function(_) => "a standard function",
            Entity::Procedure(_) => "a standard procedure",
            Entity::Label(_) => "a label",
            Entity::Unit => "a unit",
            Entity::Invalid => return invalid(name.span),
        };
        self.error(name.span, format!("expected {expected}, but `{}` is {found}", name.text))
    }
}
