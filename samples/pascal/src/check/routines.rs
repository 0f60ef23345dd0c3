//! The declarations of procedures and functions, and their bodies.

use super::Checker;
use super::arrays::Extent;
use super::build::boolean;
use super::scope::{Entity, Scope};
use super::signatures::parameter_names;
use crate::ast::{self, Heading, Mode, Name};
use crate::fault::Fault;
use crate::tree::{Origin, Passing, Role, Routine, RoutineId, Stmt, VariableId};
use crate::types::{BOOLEAN, ERROR, INTEGER, Kind, NOTHING, Parameter, TypeId, UNTYPED};
use rmenhir_runtime::{Error, Span};
use std::collections::HashMap;

/// The routines of a block that are declared `forward` and still lack a body, by name.
pub(super) type Forwards<'a> = HashMap<String, Vec<(RoutineId, &'a Heading)>>;

#[derive(Clone, Copy)]
pub(super) struct Body<'a> {
    pub id: RoutineId,
    /// The one that names the parameters.
    pub heading: &'a Heading,
    block: &'a ast::Block,
}

/// What only the checker needs to know of a routine.
#[derive(Default)]
pub(super) struct Facts {
    /// The bytes that its variables take.
    pub data_size: u64,
    /// The routine before it that has its name, in the same block or in another unit.
    pub overloads: Option<RoutineId>,
    /// In ISO Pascal, the variable that says whether the result is set, once a statement sets it.
    has_result: Option<VariableId>,
}

impl Checker {
    /// Declares a routine, and returns its body.
    pub(super) fn routine<'a>(
        &mut self,
        routine: &'a ast::Routine,
        forwards: &mut Forwards<'a>,
    ) -> Option<Body<'a>> {
        let heading = &routine.heading;
        let waiting = forwards.entry(heading.name.key()).or_default();
        let is_bare = heading.signature.parameters.is_none() && heading.signature.result.is_none();
        let is_second = is_bare && !waiting.is_empty();
        let ty = if is_second {
            ERROR
        } else {
            self.routine_type(&heading.signature, heading.name.span)
        };
        let block = match &routine.body {
            ast::Body::Block(block) => block,
            ast::Body::Directive(directive) => {
                let ty = if is_second { self.program[waiting[0].0].ty } else { ty };
                let id = self.declare_routine(heading, ty);
                match &*directive.key() {
                    "forward" => waiting.push((id, heading)),
                    "external" if self.in_library => {
                        self.program.routines[id.0].origin = Origin::External
                    }
                    _ => {
                        _ = self.error(
                            directive.span,
                            format!("expected a body or `forward`, found `{}`", directive.text),
                        )
                    }
                }
                return None;
            }
        };
        if waiting.is_empty() {
            return Some(Body { id: self.declare_routine(heading, ty), heading, block });
        }
        // ISO Pascal leaves the parameters out of the heading that follows a `forward`, and Free
        // Pascal repeats them.
        let same = waiting.iter().position(|&(id, _)| self.same_type(ty, self.program[id].ty));
        let (id, first) = waiting.remove(same.unwrap_or(0));
        if same.is_none() || first.signature.kind != heading.signature.kind {
            let error =
                Error::new(heading.name.span, "this heading differs from the `forward` one");
            self.report(error.with_label(first.name.span, "declared `forward` here"));
        } else if !is_bare {
            self.extension(
                heading.name.span,
                "parameters or result in the heading after `forward`",
            );
        }
        Some(Body { id, heading: if is_bare { first } else { heading }, block })
    }

    pub(super) fn add_routine(
        &mut self,
        name: &Name,
        level: usize,
        ty: TypeId,
        origin: Origin,
    ) -> RoutineId {
        self.program.routines.push(Routine {
            name: name.key(),
            span: name.span,
            origin,
            parent: self.context.routine,
            level,
            ty,
            parameters: Vec::new(),
            result: None,
            variables: Vec::new(),
            body: Vec::new(),
            landing: None,
        });
        self.routines.push(Facts::default());
        RoutineId(self.routines.len() - 1)
    }

    fn declare_routine(&mut self, heading: &Heading, ty: TypeId) -> RoutineId {
        let (name, level) = (&heading.name, self.program[self.context.routine].level + 1);
        let origin = match (self.in_library, level) {
            (false, _) => Origin::Program,
            (true, 1) => Origin::Unused,
            (true, _) => Origin::Library,
        };
        let (id, signature) = (self.add_routine(name, level, ty, origin), self.signature(ty));
        self.inside(id, |this| {
            signature
                .parameters
                .iter()
                .for_each(|parameter| this.add_parameter(parameter, name.span));
            this.program.routines[id.0].parameters = this.program[id].variables.clone();
            if signature.result != NOTHING {
                // The caller provides the room for a structured result.
                let passing = if this.types().is_block(signature.result) {
                    Passing::Reference
                } else {
                    Passing::Value
                };
                this.program.routines[id.0].result =
                    Some(this.unnamed(signature.result, passing, Role::Result, name.span));
            }
        });
        if let Some(&(Entity::Routine(earlier), _)) = self.scope().names.get(&name.key())
            && !self.is_iso()
            && self
                .overloads(earlier)
                .iter()
                .all(|(_, other)| !self.same_parameters(other, &signature))
        {
            self.routines[id.0].overloads = Some(earlier);
            self.scope().names.remove(&name.key());
        } else if origin == Origin::Unused {
            self.routines[id.0].overloads = self.namesake_in_unit(name);
        }
        self.declare(name, Entity::Routine(id));
        id
    }

    /// The bounds of a conformant array, or the length of an open one, follow it as parameters.
    fn add_parameter(&mut self, &Parameter { mode, mut ty, .. }: &Parameter, span: Span) {
        let is_reference = mode == Mode::Var || ty == UNTYPED || self.types().is_schema(ty);
        let passing = if is_reference { Passing::Reference } else { Passing::Value };
        self.unnamed(
            ty,
            passing,
            if mode == Mode::Const { Role::ReadOnly } else { Role::Parameter },
            span,
        );
        loop {
            let kind = self.types().kind(ty).clone();
            let mut bound = |ty| self.unnamed(ty, Passing::Value, Role::ReadOnly, span);
            let (extent, element) = match kind {
                Kind::Open(element) => (Extent::Length(bound(INTEGER)), element),
                Kind::Conformant { index, element } => {
                    (Extent::Bounds(bound(index), bound(index)), element)
                }
                _ => return,
            };
            self.extents.entry(ty).or_insert(extent);
            ty = element;
        }
    }

    pub(super) fn routine_body(&mut self, Body { id, heading, block }: Body) {
        let (span, mut body) = (heading.name.span, Vec::new());
        self.scopes.push(Scope::default());
        self.inside(id, |this| {
            this.declare_parameters(heading, &mut body);
            this.declarations(&block.declarations, &mut body);
            this.block_statements(block, &mut body);
            match this.routines[id.0].has_result {
                Some(flag) if this.checks => {
                    body.push(Stmt::Check(this.variable(flag, span), Fault::NoResult))
                }
                None if this.is_iso() && this.program[id].result.is_some() => {
                    this.error(
                        span,
                        format!("no statement gives `{}` its result", heading.name.text),
                    );
                }
                _ => {}
            }
            this.release_variables(span, &mut body);
        });
        self.scopes.pop();
        self.program.routines[id.0].body = body;
    }

    fn declare_parameters(&mut self, heading: &Heading, out: &mut Vec<Stmt>) {
        let routine = &self.program[self.context.routine];
        let (mut variables, signature) =
            (routine.parameters.clone().into_iter(), self.signature(routine.ty));
        for ((name, bounds), parameter) in
            parameter_names(&heading.signature).into_iter().zip(&signature.parameters)
        {
            let id = variables.next().expect("each parameter has a variable");
            let hidden: Vec<_> = variables.by_ref().take(self.bound_count(parameter.ty)).collect();
            for (name, id) in bounds.into_iter().zip(hidden).chain([(name, id)]) {
                self.declare(name, Entity::Variable(id));
            }
            match (parameter.mode, self.program[id].passing) {
                (Mode::Value, Passing::Reference) => self.copy_array_argument(id, name.span, out),
                (_, Passing::Value) => self.adjust_references(id, 1, name.span, out),
                _ => {}
            }
        }
    }

    /// The routines whose blocks hold the text being checked, from the innermost.
    fn enclosing(&self) -> impl Iterator<Item = RoutineId> {
        let parent = |&id: &RoutineId| Some(self.program[id].parent).filter(|&parent| parent != id);
        std::iter::successors(Some(self.context.routine), parent)
    }

    pub(super) fn nearest_result(&self) -> Option<VariableId> {
        self.enclosing().find_map(|id| self.program[id].result)
    }

    /// The variable that holds the result, if this is inside the function or a namesake of it.
    pub(super) fn result_of(&self, function: RoutineId) -> Option<VariableId> {
        let named = &self.program[function];
        let is_named = |other: &&Routine| {
            other.parent == named.parent && other.name == named.name && other.origin == named.origin
        };
        self.enclosing().map(|id| &self.program[id]).find(is_named)?.result
    }

    /// Notes, when the program runs, that an ISO function has set its result.
    pub(super) fn note_result(&mut self, function: RoutineId, span: Span, out: &mut Vec<Stmt>) {
        let new_flag = |this: &mut Self| this.unnamed(BOOLEAN, Passing::Value, Role::Local, span);
        let flag =
            self.routines[function.0].has_result.unwrap_or_else(|| self.inside(function, new_flag));
        self.routines[function.0].has_result = Some(flag);
        if self.checks {
            out.push(Stmt::Assign(self.variable(flag, span), boolean(true, span)));
        }
    }
}
