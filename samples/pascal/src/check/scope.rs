//! What names stand for.

use super::Checker;
use super::standard::{Function, Procedure};
use crate::ast::Name;
use crate::limits::MAX_ERRORS;
use crate::tree::{Expr, LabelId, RoutineId, VariableId};
use crate::types::{Field, TypeId};
use crate::value::Value;
use rmenhir_runtime::{Error, Span};
use std::collections::HashMap;

/// By [`Name::key`], with the place of the declaration.
pub(super) type Scope = HashMap<String, (Entity, Span)>;

#[derive(Clone)]
pub(super) enum Entity {
    Constant(Value, TypeId),
    Type(TypeId),
    Variable(VariableId),
    /// A field of the record that a `with` statement has bound to the variable.
    Field(VariableId, Field),
    Routine(RoutineId),
    Label(LabelId),
    Function(Function),
    Procedure(Procedure),
    File(File),
    /// A name from a part of the language that is left out, and what to call that part.
    Unsupported(&'static str),
    /// A name whose error is reported.
    Invalid,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum File {
    Input,
    Output,
}

impl Checker {
    pub(super) fn declare(&mut self, name: &Name, entity: Entity) {
        let scope = self.scopes.last_mut().expect("the standard scope is never left");
        match scope.insert(name.key(), (entity, name.span)) {
            None | Some((Entity::Invalid, _)) => {}
            Some((_, first)) => {
                let error = Error::new(name.span, format!("`{}` is declared twice", name.text));
                self.report(error.with_label(first, "first declared here"));
            }
        }
    }

    pub(super) fn find(&self, name: &Name) -> Option<&Entity> {
        let key = name.key();
        self.scopes.iter().rev().find_map(|scope| Some(&scope.get(&key)?.0))
    }

    pub(super) fn look_up(&mut self, name: &Name) -> Entity {
        let result = self.program[self.context.routine].result;
        match (self.find(name), result) {
            (Some(&Entity::Unsupported(what)), _) => _ = self.unsupported(name.span, what),
            (Some(entity), _) => return entity.clone(),
            (None, Some(result)) if name.key() == "result" => return Entity::Variable(result),
            (None, _) => {
                let error = Error::new(name.span, format!("`{}` is not declared", name.text));
                let candidates = self.scopes.iter().flat_map(HashMap::keys);
                self.report(self.with_suggestion(error, name, candidates));
                self.declare(name, Entity::Invalid);
            }
        }
        Entity::Invalid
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
            Entity::File(_) => "a file",
            Entity::Unsupported(_) | Entity::Invalid => return super::invalid(name.span),
        };
        self.error(name.span, format!("expected {expected}, but `{}` is {found}", name.text))
    }
}
