//! Blocks, and the declarations of labels, constants, types, variables and routines.

use super::scope::{Entity, Scope};
use super::{Checker, Context};
use crate::Dialect;
use crate::ast::{self, Body, Declaration, Heading, Name, Parameter, RoutineKind, TypeKind};
use crate::limits::{MAX_PARAMETERS, NESTING_COST};
use crate::tree::{MAIN, RoutineId};
use crate::types::{ERROR, Kind, NOTHING, Passing, Shape, Signature, TypeId};
use rmenhir_runtime::Error;
use std::collections::HashMap;
use std::mem;
use std::rc::Rc;

/// The routines of a block that are declared `forward` and still lack a body.
type Forwards<'a> = HashMap<String, (RoutineId, &'a Heading)>;

impl Checker {
    pub(super) fn routine_body(&mut self, id: RoutineId, parameters: &[&Name], block: &ast::Block) {
        let outer = mem::replace(&mut self.context, Context::of(id));
        self.scopes.push(Scope::new());
        for (name, variable) in parameters.iter().zip(self.program[id].parameters.clone()) {
            self.declare(name, Entity::Variable(variable));
            self.reserve(self.program.slot_size(variable), name.span);
        }
        self.declarations(&block.declarations);
        self.program.routines[id.0].body = self.statements(&block.body);
        self.scopes.pop();
        self.context = outer;
    }

    fn declarations(&mut self, declarations: &[Declaration]) {
        // In the pseudo dialect, top-level bodies wait until every heading is known.
        let bodies_wait = self.dialect == Dialect::Pseudo && self.context.routine == MAIN;
        let mut forwards = Forwards::new();
        let mut bodies = Vec::new();
        for declaration in declarations {
            match declaration {
                Declaration::Labels(names) => {
                    names.iter().for_each(|name| self.declare_label(name))
                }
                Declaration::Constants(definitions) => {
                    for (name, value) in definitions {
                        let (value, ty) = self.constant(value);
                        self.declare(name, Entity::Constant(value, ty));
                    }
                }
                Declaration::Types(definitions) => {
                    for (name, denoter) in definitions {
                        let ty = self.type_denoter(denoter);
                        self.program.types.christen(ty, &name.text);
                        self.declare(name, Entity::Type(ty));
                    }
                }
                Declaration::Variables(groups) => groups.iter().for_each(|g| self.variables(g)),
                Declaration::Routine(routine) => {
                    bodies.extend(self.routine(routine, &mut forwards))
                }
                Declaration::Hole => {}
            }
            self.resolve_pointers();
            if !bodies_wait {
                bodies.drain(..).for_each(|body| self.nested_body(body));
            }
        }
        bodies.into_iter().for_each(|body| self.nested_body(body));
        let mut bodiless: Vec<&Name> =
            forwards.values().map(|(_, heading)| &heading.name).collect();
        bodiless.sort_by_key(|name| name.span);
        for name in bodiless {
            self.error(name.span, format!("`{}` is declared `forward` but has no body", name.text));
        }
    }

    fn nested_body(&mut self, (id, heading, block): (RoutineId, &Heading, &ast::Block)) {
        let check = |this: &mut Self| this.routine_body(id, &parameter_names(heading), block);
        self.nested(heading.name.span, NESTING_COST, check);
    }

    fn variables(&mut self, group: &ast::TypedNames) {
        let ty = self.type_denoter(&group.ty);
        for name in &group.names {
            let id = self.add_variable(self.context.routine, &name.text, ty, Passing::Value);
            self.declare(name, Entity::Variable(id));
            self.reserve(self.program.slot_size(id), name.span);
        }
    }

    /// Declares a routine, and returns its body with the heading that names its parameters.
    fn routine<'a>(
        &mut self,
        routine: &'a ast::Routine,
        forwards: &mut Forwards<'a>,
    ) -> Option<(RoutineId, &'a Heading, &'a ast::Block)> {
        let heading = &routine.heading;
        match &routine.body {
            Body::Directive(directive) => {
                let id = self.declare_routine(heading);
                if directive.key() == "forward" {
                    forwards.insert(heading.name.key(), (id, heading));
                } else {
                    let message =
                        format!("expected a body or `forward`, found `{}`", directive.text);
                    self.error(directive.span, message);
                }
                None
            }
            Body::Block(block) => Some(match forwards.remove(&heading.name.key()) {
                Some((id, first)) => (id, self.second_heading(id, first, heading), block),
                None => (self.declare_routine(heading), heading, block),
            }),
        }
    }

    /// ISO Pascal leaves the parameters out of the heading that follows a `forward`, and Free
    /// Pascal repeats them. Returns the heading that has them.
    fn second_heading<'a>(
        &mut self,
        id: RoutineId,
        first: &'a Heading,
        second: &'a Heading,
    ) -> &'a Heading {
        let is_bare = second.parameters.is_none() && second.result.is_none();
        let ty = if is_bare { ERROR } else { self.routine_type(second) };
        if first.kind != second.kind || !self.types().compatible(ty, self.program[id].ty) {
            let error = Error::new(second.name.span, "this heading differs from the `forward` one");
            self.report(error.with_label(first.name.span, "declared `forward` here"));
        }
        if is_bare { first } else { second }
    }

    fn declare_routine(&mut self, heading: &Heading) -> RoutineId {
        let ty = self.routine_type(heading);
        let id = self.add_routine(&heading.name, self.program[self.context.routine].level + 1, ty);
        let signature = self.signature(ty);
        for (name, &(passing, ty)) in parameter_names(heading).iter().zip(&signature.parameters) {
            let variable = self.add_variable(id, &name.text, ty, passing);
            self.program.routines[id.0].parameters.push(variable);
        }
        if signature.result != NOTHING {
            // The caller provides the room for a structured result.
            let is_block = matches!(self.types().shape(signature.result), Shape::Block(_));
            let passing = if is_block { Passing::Reference } else { Passing::Value };
            let result = self.add_variable(id, "result", signature.result, passing);
            self.program.routines[id.0].result = Some(result);
        }
        self.declare(&heading.name, Entity::Routine(id));
        id
    }

    pub(super) fn signature(&self, ty: TypeId) -> Rc<Signature> {
        let Kind::Routine(signature) = self.types().kind(ty) else {
            unreachable!("only routines are asked for their signature");
        };
        signature.clone()
    }

    fn routine_type(&mut self, heading: &Heading) -> TypeId {
        let mut parameters = Vec::new();
        for parameter in heading.parameters.iter().flatten() {
            let (passing, group) = match parameter {
                Parameter::Value(group) => (Passing::Value, group),
                Parameter::Var(group) => (Passing::Reference, group),
                Parameter::Routine(inner) => {
                    let ty = self.nested(inner.name.span, NESTING_COST, |c| c.routine_type(inner));
                    parameters.push((Passing::Value, ty.unwrap_or(ERROR)));
                    continue;
                }
            };
            let ty = self.heading_type(&group.ty);
            parameters.extend(group.names.iter().map(|_| (passing, ty)));
        }
        let span = heading.name.span;
        if parameters.len() > MAX_PARAMETERS {
            self.error(span, format!("a routine can have at most {MAX_PARAMETERS} parameters"));
        }
        let result = match (heading.kind, &heading.result) {
            (RoutineKind::Procedure, None) => NOTHING,
            (RoutineKind::Function, Some(ty)) => self.heading_type(ty),
            (RoutineKind::Function, None) => {
                self.error(span, "this function needs a result type").ty
            }
            (RoutineKind::Procedure, Some(ty)) => {
                self.error(ty.span, "a procedure has no result; declare a `function` instead").ty
            }
        };
        self.program.types.add(Kind::Routine(Rc::new(Signature { parameters, result })), 16)
    }

    fn heading_type(&mut self, ty: &ast::Type) -> TypeId {
        if matches!(ty.kind, TypeKind::Named(_) | TypeKind::Dynamic(_) | TypeKind::File) {
            return self.type_denoter(ty);
        }
        let error = Error::new(ty.span, "a heading takes only the name of a type");
        self.report(error.with_note("give this type a name in a `type` section")).ty
    }
}

fn parameter_names(heading: &Heading) -> Vec<&Name> {
    let groups = heading.parameters.iter().flatten().map(|parameter| match parameter {
        Parameter::Value(group) | Parameter::Var(group) => &group.names[..],
        Parameter::Routine(inner) => std::slice::from_ref(&inner.name),
    });
    groups.flatten().collect()
}
