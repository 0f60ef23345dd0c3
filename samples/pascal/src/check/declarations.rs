//! The declarations of a block.

use super::Checker;
use super::routines::{Body, Forwards};
use super::scope::Entity;
use crate::Dialect;
use crate::ast::{self, Declaration, Name};
use crate::limits::NESTING_COST;
use crate::tree::{MAIN, Passing, Role, Stmt};
use rmenhir_runtime::Error;

/// The place of a section in the order of ISO Pascal, and the first name in it.
fn rank(declaration: &Declaration) -> Option<(u8, &Name)> {
    Some(match declaration {
        Declaration::Labels(names) => (0, names.first()?),
        Declaration::Constants(constants) => (1, &constants.first()?.name),
        Declaration::Types(types) => (2, &types.first()?.0),
        Declaration::Variables(groups) => (3, groups.first()?.0.names.first()?),
        Declaration::Routine(routine) => (ROUTINES, &routine.heading.name),
    })
}

const ROUTINES: u8 = 4;

impl Checker {
    /// Adds to `start` what gives the variables their first values. Returns the bodies that are
    /// left unchecked, which are those of a unit of the library.
    pub(super) fn declarations<'a>(
        &mut self,
        declarations: &'a [Declaration],
        start: &mut Vec<Stmt>,
    ) -> Vec<Body<'a>> {
        self.check_order(declarations);
        let is_outermost = self.context.routine == MAIN;
        // In the pseudo dialect too, top-level bodies wait until every heading is known.
        let bodies_wait = is_outermost && (self.dialect == Dialect::Pseudo || self.in_library);
        let mut forwards = Forwards::new();
        let mut bodies = Vec::new();
        for declaration in declarations {
            match declaration {
                Declaration::Labels(names) => {
                    names.iter().for_each(|name| self.declare_label(name))
                }
                Declaration::Constants(constants) => {
                    constants.iter().for_each(|c| self.declare_constant(c))
                }
                Declaration::Types(definitions) => {
                    for (name, denoter) in definitions {
                        let ty = self.type_denoter(denoter);
                        self.program.types.christen(ty, &name.text);
                        self.declare(name, Entity::Type(ty));
                    }
                }
                Declaration::Variables(groups) => {
                    groups
                        .iter()
                        .for_each(|(group, value)| self.variables(group, value.as_ref(), start));
                }
                Declaration::Routine(routine) => {
                    bodies.extend(self.routine(routine, &mut forwards))
                }
            }
            self.resolve_pointers();
            if !bodies_wait {
                self.bodies(&mut bodies);
            }
        }
        if !self.in_library {
            self.bodies(&mut bodies);
        }
        let mut bodiless: Vec<&Name> =
            forwards.values().flatten().map(|(_, heading)| &heading.name).collect();
        bodiless.sort_by_key(|name| name.span);
        for name in bodiless {
            self.error(name.span, format!("`{}` is declared `forward` but has no body", name.text));
        }
        bodies
    }

    fn bodies(&mut self, bodies: &mut Vec<Body>) {
        for body in bodies.drain(..) {
            self.nested(body.heading.name.span, NESTING_COST, |this| this.routine_body(body));
        }
    }

    fn check_order(&mut self, declarations: &[Declaration]) {
        let ranks = declarations.iter().filter_map(rank);
        let mut pairs = ranks.clone().zip(ranks.skip(1));
        let misplaced =
            pairs.find(|&((before, _), (after, _))| after <= before && after != ROUTINES);
        if let Some((_, (_, name))) = misplaced.filter(|_| self.is_iso()) {
            let note =
                "a block has `label`, `const`, `type` and `var`, once each, and then its routines";
            self.report(Error::new(name.span, "this section is out of order").with_note(note));
        }
    }

    /// A constant with a type is, as in Free Pascal, a variable that keeps its value between calls.
    fn declare_constant(&mut self, ast::Constant { name, ty, value }: &ast::Constant) {
        let Some(ty) = ty else {
            let (value, ty) = self.constant(value);
            return self.declare(name, Entity::Constant(value, ty));
        };
        self.extension(ty.span, "typed constants");
        let ty = self.type_denoter(ty);
        self.resolve_pointers();
        self.inside(MAIN, |this| {
            let id = this.add_variable(name, ty, Passing::Value, Role::Local);
            let (variable, mut start) = (this.variable(id, name.span), Vec::new());
            this.initialise(variable, value, &mut start);
            this.prologue.extend(start);
            this.declare(name, Entity::Variable(id));
        });
    }

    fn variables(
        &mut self,
        group: &ast::TypedNames,
        value: Option<&ast::Expr>,
        start: &mut Vec<Stmt>,
    ) {
        let ty = self.type_denoter(&group.ty);
        for name in &group.names {
            let id = self.add_variable(name, ty, Passing::Value, Role::Local);
            self.declare(name, Entity::Variable(id));
            match (value, &group.names[..]) {
                (None, _) if self.checks_strictly() => {
                    let variable = self.variable(id, name.span);
                    self.undefine(variable, start);
                }
                (None, _) => {}
                (Some(value), [_]) => {
                    self.extension(value.span, "initialised variables");
                    let variable = self.variable(id, name.span);
                    self.initialise(variable, value, start);
                }
                (Some(_), _) => {
                    _ = self.error(name.span, "a variable with a first value is declared alone")
                }
            }
        }
    }
}
