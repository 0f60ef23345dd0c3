//! `s.length`, `n.tostring` and the like, which `sysutils` gives to types that are not records.
//!
//! The library declares each as a routine `method_x`, whose first parameter is the value.

use super::Checker;
use super::designators::Designator;
use super::scope::Entity;
use crate::ast::{Argument, Name};
use crate::tree::{Expr, RoutineId};
use crate::types::TypeId;

impl Checker {
    pub(super) fn method(&self, ty: TypeId, name: &Name) -> Option<RoutineId> {
        if !self.has_units || !(self.is_number(ty) || self.is_text(ty)) {
            return None;
        }
        let routine = Name { text: format!("method_{}", name.text), span: name.span };
        match self.find(&routine) {
            Some(&Entity::Routine(id)) => Some(id),
            _ => None,
        }
    }

    pub(super) fn call_method(
        &mut self,
        value: Designator,
        method: RoutineId,
        name: &Name,
        arguments: &[Argument],
    ) -> Expr {
        self.call_one_of(name, self.overloads(method), vec![value], arguments)
    }
}
