//! Loops, with `break` and `continue`.

use super::Checker;
use super::arrays::View;
use super::build::{boolean, integer};
use super::designators::Access;
use super::scope::Entity;
use super::standard::Procedure;
use crate::ast::{self, Direction, Name, Relation};
use crate::tree::{BinaryOp, Expr, ExprKind, For, LabelId, Role, Stmt, UnaryOp};
use crate::types::{BOOLEAN, INTEGER, Kind, MAX_SET_MEMBER, TypeId};
use rmenhir_runtime::Error;

/// Where `break` and `continue` go, once they do.
#[derive(Default)]
pub(super) struct Exits {
    after_loop: Option<LabelId>,
    after_body: Option<LabelId>,
}

/// The positions that `for ... in` goes through, which of them count, and the value at each.
struct Walk {
    first: Expr,
    last: Expr,
    is_member: Expr,
    value: Expr,
}

impl Checker {
    /// Has `check` add a loop, which it makes with [`Self::loop_body`].
    pub(super) fn breakable(
        &mut self,
        out: &mut Vec<Stmt>,
        check: impl FnOnce(&mut Self, &mut Vec<Stmt>),
    ) {
        self.context.loops.push(Exits::default());
        check(self, out);
        out.extend(self.context.loops.pop().and_then(|exits| exits.after_loop).map(Stmt::Label));
    }

    pub(super) fn loop_body(&self, mut body: Vec<Stmt>) -> Vec<Stmt> {
        body.extend(self.context.loops.last().and_then(|exits| exits.after_body).map(Stmt::Label));
        body
    }

    pub(super) fn leave_loop(&mut self, procedure: Procedure, name: &Name, out: &mut Vec<Stmt>) {
        let fresh = self.new_label();
        let Some(exits) = self.context.loops.last_mut() else {
            return drop(self.error(name.span, format!("`{}` is outside any loop", name.text)));
        };
        let label = if procedure == Procedure::Break {
            &mut exits.after_loop
        } else {
            &mut exits.after_body
        };
        out.push(Stmt::Goto(*label.get_or_insert(fresh)));
    }

    fn control_variable(&mut self, name: &Name) -> Expr {
        let entity = self.look_up(name);
        let variable = match entity {
            Entity::Variable(id) if self.is_iso() => {
                let variable = &self.program[id];
                if variable.owner != self.context.routine || variable.role != Role::Local {
                    self.error(name.span, "the variable of a `for` loop must be declared in the `var` section of its block");
                } else if let Some(threat) = self.usage[id.0].threat {
                    let error = Error::new(
                        name.span,
                        "a routine of this block could change the variable of this loop",
                    );
                    self.report(error.with_label(threat, "here"));
                }
                self.entire(id, name.span)
            }
            Entity::Field(..) => {
                return self.error(name.span, "a field cannot control a `for` loop");
            }
            Entity::Variable(_) | Entity::Routine(_) => self.name(name, entity, Access::Write),
            other => return self.misuse(name, &other, "a variable"),
        };
        self.change(variable, true)
    }

    fn counted_body(&mut self, variable: &Expr, body: &ast::Stmt) -> Vec<Stmt> {
        let outer = self.context.counters.len();
        if let ExprKind::Variable(id) = variable.kind {
            self.context.counters.push(id);
        }
        let body = self.fenced(body, Self::optional);
        self.context.counters.truncate(outer);
        self.loop_body(body)
    }

    pub(super) fn for_loop(&mut self, parts: &ast::For, out: &mut Vec<Stmt>) {
        let variable = self.control_variable(&parts.variable);
        let variable = self.require_ordinal(variable);
        let (ty, host) = (variable.ty, self.types().host(variable.ty));
        let mut bounds = [&parts.first, &parts.last].map(|bound| self.expression_of(bound, host));
        if ty != host && self.checks_strictly() {
            // The bounds need only fit if the loop runs.
            bounds = bounds.map(|bound| self.share(bound, out));
            let mut checks = Vec::new();
            for bound in bounds.clone() {
                let bound = self.convert(bound, ty);
                self.share(bound, &mut checks);
            }
            let relation = if parts.direction == Direction::Up {
                Relation::LessEqual
            } else {
                Relation::GreaterEqual
            };
            out.push(Stmt::If(
                bounds[0].clone().compare(relation, bounds[1].clone()),
                checks,
                Vec::new(),
            ));
        } else {
            bounds = bounds.map(|bound| self.wrapped(bound, ty));
        }
        let ([first, last], body) = (bounds, self.counted_body(&variable, &parts.body));
        let (counter, direction) = (variable.clone(), parts.direction);
        out.push(Stmt::For(Box::new(For { variable, first, direction, last, body })));
        self.undefine(counter, out);
    }

    /// Adds a loop over the `count` positions from 0, unless `fill` leaves its body empty.
    pub(super) fn for_each_position(
        &mut self,
        count: Expr,
        out: &mut Vec<Stmt>,
        fill: impl FnOnce(&mut Self, Expr, &mut Vec<Stmt>),
    ) {
        let (variable, mut body) = (self.temporary(INTEGER, count.span), Vec::new());
        fill(self, variable.clone(), &mut body);
        if !body.is_empty() {
            let (first, direction, last) = (integer(0, count.span), Direction::Up, count.plus(-1));
            out.push(Stmt::For(Box::new(For { variable, first, direction, last, body })));
        }
    }

    /// `for x in values`, over an ordinal type, a set, an array or a string.
    pub(super) fn for_in(
        &mut self,
        name: &Name,
        values: &ast::Expr,
        body: &ast::Stmt,
        out: &mut Vec<Stmt>,
    ) {
        let (span, variable) = (values.span, self.control_variable(name));
        self.extension(span, "`for` over a collection");
        let (position, mut step) = (self.temporary(INTEGER, span), Vec::new());
        let Walk { first, last, is_member, value } = self.walk(values, variable.ty, &position, out);
        self.assign(variable.clone(), value, &mut step);
        step.extend(self.counted_body(&variable, body));
        let body = vec![Stmt::If(is_member, step, Vec::new())];
        let direction = Direction::Up;
        out.push(Stmt::For(Box::new(For { variable: position, first, direction, last, body })));
    }

    fn walk(
        &mut self,
        values: &ast::Expr,
        wanted: TypeId,
        position: &Expr,
        out: &mut Vec<Stmt>,
    ) -> Walk {
        let span = values.span;
        let over = |(low, high), ty| Walk {
            first: integer(low, span),
            last: integer(high, span),
            is_member: boolean(true, span),
            value: position.clone().unary(UnaryOp::Retype, ty),
        };
        if let Some((_, Entity::Type(ty))) = self.named(values)
            && let Some(bounds) = self.types().bounds(ty)
        {
            return over(bounds, self.types().host(ty));
        }
        // `[a, b]` is a set if it can be one.
        let kind = if self.types().bounds(wanted).is_some() {
            Kind::Set(wanted)
        } else {
            Kind::Open(wanted)
        };
        let expected = self.program.types.add(kind, 0);
        let collection = self.argument_for(values, expected).expr;
        if let Kind::Set(base) = *self.types().kind(collection.ty) {
            let is_member =
                position.clone().binary(BinaryOp::In, self.share(collection, out), BOOLEAN);
            return Walk { is_member, ..over((0, MAX_SET_MEMBER), self.types().host(base)) };
        }
        let Some((_, element)) = self.types().indexing(collection.ty) else {
            return over(
                (0, 0),
                self.mismatch(&collection, "an array, a string, a set or a type").ty,
            );
        };
        let collection = self.kept(collection, out);
        let View { storage, count, .. } = self.view(collection, out);
        let value = self.at(storage, integer(0, span), position.clone(), element);
        Walk { last: count.plus(-1), value, ..over((0, 0), INTEGER) }
    }

    /// An array or a string that stays as long as it is whatever the loop does.
    fn kept(&mut self, collection: Expr, out: &mut Vec<Stmt>) -> Expr {
        if !matches!(
            self.types().kind(collection.ty),
            Kind::Dynamic { .. } | Kind::LongString | Kind::ShortString
        ) {
            return self.bind(collection, out);
        }
        self.hold(collection, out)
    }
}
