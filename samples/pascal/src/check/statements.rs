//! Statements and labels.

use super::Checker;
use super::scope::Entity;
use crate::ast::{self, Name, StmtKind};
use crate::limits::NESTING_COST;
use crate::tree::{Arm, Expr, ExprKind, For, LabelId, RoutineId, Stmt, VariableId};
use crate::types::{BOOLEAN, ERROR, Kind, Passing, TypeId};
use rmenhir_runtime::{Error, Span};
use std::ops::RangeInclusive;
use std::slice;

pub(super) struct Label {
    owner: RoutineId,
    is_placed: bool,
    /// Whether the statements around it are being checked, so that a `goto` may reach it.
    is_open: bool,
}

impl Checker {
    pub(super) fn declare_label(&mut self, name: &Name) {
        self.declare(name, Entity::Label(LabelId(self.labels.len())));
        self.labels.push(Label { owner: self.context.routine, is_placed: false, is_open: false });
    }

    fn own_label(&mut self, name: &Name, otherwise: &str) -> Option<LabelId> {
        match self.find(name).cloned() {
            Some(Entity::Label(id)) if self.labels[id.0].owner == self.context.routine => {
                return Some(id);
            }
            Some(Entity::Label(_)) => self.error(name.span, otherwise),
            Some(other) => self.misuse(name, &other, "a label"),
            None => {
                let error = Error::new(name.span, format!("label `{}` is not declared", name.text));
                self.report(error.with_note(format!("declare it with `label {};`", name.text)))
            }
        };
        None
    }

    fn place_label(&mut self, name: &Name) -> Option<LabelId> {
        let id = self.own_label(name, "this label is declared for an outer block")?;
        if self.labels[id.0].is_placed {
            self.error(name.span, format!("label `{}` marks two statements", name.text));
        }
        (self.labels[id.0].is_placed, self.labels[id.0].is_open) = (true, true);
        Some(id)
    }

    pub(super) fn statements(&mut self, statements: &[ast::Stmt]) -> Vec<Stmt> {
        let labels: Vec<_> =
            statements.iter().map(|s| self.place_label(s.label.as_ref()?)).collect();
        let mut out = Vec::new();
        for (statement, label) in statements.iter().zip(&labels) {
            out.extend(label.map(Stmt::Label));
            self.statement(statement, &mut out);
        }
        labels.into_iter().flatten().for_each(|id| self.labels[id.0].is_open = false);
        out
    }

    fn inner(&mut self, statements: &[ast::Stmt], cost: u32) -> Vec<Stmt> {
        let span = statements.first().map_or(Span::default(), |first| first.span);
        self.nested(span, cost, |this| this.statements(statements)).unwrap_or_default()
    }

    /// Checks statements that may not run.
    fn optional(&mut self, statements: &[ast::Stmt]) -> Vec<Stmt> {
        let before = self.context.result_is_set;
        let checked = self.inner(statements, NESTING_COST);
        self.context.result_is_set = before;
        checked
    }

    fn statement(&mut self, statement: &ast::Stmt, out: &mut Vec<Stmt>) {
        let checked = match &statement.kind {
            StmtKind::Empty => return,
            StmtKind::Compound(body) => return out.extend(self.inner(body, NESTING_COST)),
            StmtKind::Call(name, arguments) => return self.procedure_call(name, arguments, out),
            StmtKind::With(records, body) => return self.with(records, body, out),
            StmtKind::Assign(target, value) => {
                let value = self.expression(value);
                let calls = self.context.calls;
                let mut target = self.target(target);
                // As in Free Pascal, the value comes first unless the target makes a call.
                if self.context.calls > calls {
                    let span = target.span;
                    let alias = self.bind(target, out);
                    target = self.variable(alias, span);
                }
                let value = self.convert(value, target.ty);
                Stmt::Assign(target, value)
            }
            StmtKind::Goto(name) => {
                let outward = "`goto` out of a routine is not supported";
                let Some(id) = self.own_label(name, outward) else { return };
                if !self.labels[id.0].is_open {
                    let message =
                        format!("no statement within reach has the label `{}`", name.text);
                    let note = "`goto` can leave a structured statement, but not enter one";
                    self.report(Error::new(name.span, message).with_note(note));
                }
                Stmt::Goto(id)
            }
            StmtKind::If(test, yes, no) => {
                let test = self.expression_of(test, BOOLEAN);
                let before = self.context.result_is_set;
                let yes = self.inner(slice::from_ref(yes), NESTING_COST);
                let set_by_yes = std::mem::replace(&mut self.context.result_is_set, before);
                let no = no.as_deref().map(|no| self.inner(slice::from_ref(no), 1));
                self.context.result_is_set &= set_by_yes;
                Stmt::If(test, yes, no.unwrap_or_default())
            }
            StmtKind::Case(selector, arms, default) => {
                let selector = self.ordinal(selector);
                let labels = self.case_labels(arms.iter().map(|arm| &arm.0[..]), selector.ty);
                let arms = (labels.into_iter().zip(arms))
                    .map(|(labels, arm)| Arm {
                        labels,
                        body: self.optional(slice::from_ref(&arm.1)),
                    })
                    .collect();
                Stmt::Case(selector, arms, self.optional(default))
            }
            StmtKind::While(test, body) => {
                Stmt::While(self.expression_of(test, BOOLEAN), self.optional(slice::from_ref(body)))
            }
            StmtKind::Repeat(body, test) => {
                Stmt::Repeat(self.inner(body, NESTING_COST), self.expression_of(test, BOOLEAN))
            }
            StmtKind::For(parts) => Stmt::For(Box::new(self.for_loop(parts))),
        };
        out.push(checked);
    }

    fn for_loop(&mut self, parts: &ast::For) -> For {
        let variable = self.target_name(&parts.variable);
        let variable = self.assignable(variable);
        let variable = self.require_ordinal(variable);
        let first = self.expression_of(&parts.first, variable.ty);
        let last = self.expression_of(&parts.last, variable.ty);
        let outer = self.context.counters.len();
        match variable.kind {
            ExprKind::Variable(id) => self.context.counters.push(id),
            _ if variable.ty == ERROR => {}
            _ => _ = self.error(variable.span, "a field cannot control a `for` loop"),
        }
        let body = self.optional(slice::from_ref(&parts.body));
        self.context.counters.truncate(outer);
        For { variable, first, direction: parts.direction, last, body }
    }

    fn with(&mut self, records: &[ast::Expr], body: &ast::Stmt, out: &mut Vec<Stmt>) {
        let [record, rest @ ..] = records else {
            return out.extend(self.statements(slice::from_ref(body)));
        };
        let place = self.target(record);
        let Kind::Record(fields) = self.types().kind(place.ty).clone() else {
            // The body would only give errors about the fields.
            self.mismatch(&place, "a record");
            return;
        };
        let alias = self.bind(place, out);
        let entity = |field| (Entity::Field(alias, field), record.span);
        self.scopes.push(fields.iter().map(|(key, &field)| (key.clone(), entity(field))).collect());
        self.nested(record.span, NESTING_COST, |this| this.with(rest, body, out));
        self.scopes.pop();
    }

    /// A variable that stands for `place`, which is worked out only once.
    pub(super) fn bind(&mut self, place: Expr, out: &mut Vec<Stmt>) -> VariableId {
        if let ExprKind::Variable(id) = place.kind {
            return id;
        }
        let alias = self.add_variable(self.context.routine, "alias", place.ty, Passing::Reference);
        out.push(Stmt::Bind(alias, place));
        alias
    }

    /// The values of the labels of each arm, or of each variant. No value may come twice.
    pub(super) fn case_labels<'a>(
        &mut self,
        arms: impl Iterator<Item = &'a [ast::Range]>,
        ty: TypeId,
    ) -> Vec<Vec<RangeInclusive<i64>>> {
        let mut all = Vec::new();
        let mut label = |range: &ast::Range| {
            let (low, found) = self.ordinal_constant(&range.low, ty);
            let high = range.high.as_ref().map_or(low, |high| self.ordinal_constant(high, ty).0);
            if low > high {
                self.error(range.low.span, "the lower bound is above the upper bound");
            } else if found != ERROR {
                all.push((low, high, range.low.span));
            }
            low..=high
        };
        let labels = arms.map(|ranges| ranges.iter().map(&mut label).collect()).collect();
        all.sort();
        for pair in all.windows(2).filter(|pair| pair[1].0 <= pair[0].1) {
            let (first, second) = (pair[0].2.min(pair[1].2), pair[0].2.max(pair[1].2));
            let value = self.types().describe_value(ty, pair[1].0);
            let error = Error::new(second, format!("the case `{value}` comes twice"));
            self.report(error.with_label(first, "first given here"));
        }
        labels
    }
}
