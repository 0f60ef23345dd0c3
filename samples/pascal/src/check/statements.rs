//! Statements, other than loops and calls.

use super::Checker;
use super::build::{constant, integer};
use super::designators::{Access, Designator};
use super::scope::{Entity, Scope};
use crate::ast::{self, Binary, Relation, StmtKind};
use crate::fault::Fault;
use crate::limits::NESTING_COST;
use crate::tree::{Arm, BinaryOp, Expr, Stmt};
use crate::types::{BOOLEAN, CHAR, ERROR, Kind, Labels, TypeId};
use rmenhir_runtime::{Error, Span};
use std::rc::Rc;
use std::{mem, slice};

type Arms = [(Vec<ast::Range>, ast::Stmt)];

impl Checker {
    pub(super) fn statements(&mut self, statements: &[ast::Stmt]) -> Vec<Stmt> {
        let (Some(first), Some(last)) = (statements.first(), statements.last()) else {
            return Vec::new();
        };
        let mut out = Vec::new();
        for statement in statements {
            let label = statement
                .label
                .as_ref()
                .and_then(|name| self.place_label(name, first.span.to(last.span)));
            out.extend(label.map(Stmt::Label));
            self.statement(statement, &mut out);
        }
        out
    }

    fn inner(&mut self, statements: &[ast::Stmt], cost: u32) -> Vec<Stmt> {
        let span = statements.first().map_or(Span::default(), |first| first.span);
        self.nested(span, cost, |this| this.statements(statements)).unwrap_or_default()
    }

    /// Checks statements that may not run.
    pub(super) fn optional(&mut self, statements: &[ast::Stmt]) -> Vec<Stmt> {
        let before = self.context.result_is_set;
        let checked = self.inner(statements, NESTING_COST);
        self.context.result_is_set = before;
        checked
    }

    fn statement(&mut self, statement: &ast::Stmt, out: &mut Vec<Stmt>) {
        match &statement.kind {
            StmtKind::Empty => {}
            StmtKind::Compound(body) => out.extend(self.inner(body, NESTING_COST)),
            StmtKind::Call(call) => self.call_statement(call, out),
            StmtKind::With(records, body) => self.with(records, body, out),
            StmtKind::Assign(target, value) => self.assignment(target, value, out),
            StmtKind::Update(op, target, value) => {
                self.extension(statement.span, &format!("`{}=`", op.symbol()));
                let (target, value) = (self.target(target), self.expression(value));
                let target = self.bind(target, out);
                if *op == Binary::Add && self.types().is_string(target.ty) {
                    return self.extend(target, value, out);
                }
                let value = self.binary_operator(*op, target.clone(), value);
                self.assign(target, value, out);
            }
            StmtKind::Goto(name) => out.extend(self.goto(name)),
            StmtKind::If(test, yes, no) => {
                let test = self.expression_of(test, BOOLEAN);
                let before = self.context.result_is_set;
                let yes = self.inner(slice::from_ref(yes), NESTING_COST);
                let set_by_yes = mem::replace(&mut self.context.result_is_set, before);
                let no = no.as_deref().map(|no| self.inner(slice::from_ref(no), 1));
                self.context.result_is_set &= set_by_yes;
                out.push(Stmt::If(test, yes, no.unwrap_or_default()));
            }
            StmtKind::Case(selector, arms, default) => {
                self.case(selector, arms, default.as_deref(), out)
            }
            StmtKind::While(test, body) => self.breakable(out, |this, out| {
                let (test, body) =
                    (this.expression_of(test, BOOLEAN), this.optional(slice::from_ref(body)));
                out.push(Stmt::While(test, this.loop_body(body)));
            }),
            StmtKind::Repeat(body, test) => self.breakable(out, |this, out| {
                let body = this.inner(body, NESTING_COST);
                out.push(Stmt::Repeat(this.loop_body(body), this.expression_of(test, BOOLEAN)));
            }),
            StmtKind::For(parts) => self.breakable(out, |this, out| this.for_loop(parts, out)),
            StmtKind::ForIn(name, values, body) => {
                self.breakable(out, |this, out| this.for_in(name, values, body, out))
            }
        }
    }

    fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr, out: &mut Vec<Stmt>) {
        let (calls, was_set) = (self.context.calls, self.context.result_is_set);
        let (mut place, tag) = match self.named(target) {
            // ISO Pascal has no other way to reach a function's result.
            Some((name, Entity::Routine(id))) if self.is_iso() && !target.is_parenthesised => {
                let Some(result) = self.result_of(id) else {
                    return drop(self.misuse(name, &Entity::Routine(id), "a variable"));
                };
                self.note_result(id, name.span, out);
                (self.variable(result, name.span), None)
            }
            _ => self.target_or_tag(target),
        };
        // As in Free Pascal, the value comes first unless the target makes a call.
        if self.context.calls > calls {
            place = self.bind(place, out);
        }
        let is_set = mem::replace(&mut self.context.result_is_set, was_set);
        if !self.append(&place, value, out) {
            let value = self.argument_for(value, place.ty);
            let value = self.read(value);
            self.store(place, tag, value, out);
        }
        self.context.result_is_set = is_set;
    }

    fn with(&mut self, records: &[ast::Expr], body: &ast::Stmt, out: &mut Vec<Stmt>) {
        let [record, rest @ ..] = records else {
            return out.extend(self.fenced(body, Self::statements));
        };
        let mut opened = self.whole(record, Access::Write);
        let Kind::Record(kind) = self.types().kind(opened.expr.ty).clone() else {
            // The body would only give errors about the fields.
            return drop(self.mismatch(&opened.expr, "a record"));
        };
        let conditions = mem::take(&mut opened.conditions);
        let opened = Rc::new(Designator { expr: self.bind(opened.expr, out), ..opened });
        let scope = Scope::of(
            kind.fields
                .iter()
                .map(|(key, field)| (key, Entity::Field(opened.clone(), field.clone()))),
        );
        self.scoped(scope, |this| {
            this.nested(record.span, NESTING_COST, |this| this.with(rest, body, out))
        });
        out.extend(conditions);
    }

    fn case(
        &mut self,
        selector: &ast::Expr,
        arms: &Arms,
        default: Option<&[ast::Stmt]>,
        out: &mut Vec<Stmt>,
    ) {
        let (span, selector) = (selector.span, self.expression(selector));
        let (selector, labels) = if self.is_text(selector.ty)
            && self.types().host(selector.ty) != CHAR
            && !self.is_iso()
        {
            self.number_of_arm(selector, arms, out)
        } else {
            let selector = self.require_ordinal(selector);
            let labels = self.case_labels(arms.iter().map(|arm| &arm.0[..]), selector.ty);
            (selector, labels)
        };
        let arms = labels.into_iter().zip(arms);
        let arms = arms
            .map(|(labels, arm)| Arm { labels, body: self.optional(slice::from_ref(&arm.1)) })
            .collect();
        let default = match default {
            Some(body) => {
                self.extension(span, "`else` in a `case`");
                self.optional(body)
            }
            None => self.forbidden(Fault::NoArm, span),
        };
        out.push(Stmt::Case(selector, arms, default));
    }

    /// For a `case` on a string: the position of the arm that matches, and each arm's as its label.
    fn number_of_arm(
        &mut self,
        text: Expr,
        arms: &Arms,
        out: &mut Vec<Stmt>,
    ) -> (Expr, Vec<Labels>) {
        let (span, text) = (text.span, self.bind(text, out));
        let found = self.copy(integer(-1, span), out);
        for (position, (ranges, _)) in arms.iter().enumerate().rev() {
            for ast::Range { low, high } in ranges {
                let mut test = |relation, bound: &ast::Expr| {
                    let (value, ty) = self.constant(bound);
                    self.binary_operator(
                        Binary::Compare(relation),
                        text.clone(),
                        constant(value, ty, bound.span),
                    )
                };
                let matches = match high {
                    None => test(Relation::Equal, low),
                    Some(high) => test(Relation::GreaterEqual, low).binary(
                        BinaryOp::And,
                        test(Relation::LessEqual, high),
                        BOOLEAN,
                    ),
                };
                out.push(Stmt::If(
                    matches,
                    vec![Stmt::Assign(found.clone(), integer(position as i64, span))],
                    Vec::new(),
                ));
            }
        }
        (found, (0..arms.len() as i64).map(|position| vec![position..=position]).collect())
    }

    /// The values of the labels of each arm, or of each variant. No value may come twice.
    pub(super) fn case_labels<'a>(
        &mut self,
        arms: impl Iterator<Item = &'a [ast::Range]>,
        ty: TypeId,
    ) -> Vec<Labels> {
        let mut all = Vec::new();
        let mut label = |range: &ast::Range| {
            let (low, found) = self.ordinal_constant(&range.low, ty);
            let high = range.high.as_ref().map_or(low, |high| {
                self.extension(high.span, "ranges as cases");
                self.ordinal_constant(high, ty).0
            });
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
