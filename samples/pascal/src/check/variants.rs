//! The strict checks on the variants of records that have a tag.
//!
//! A byte after the tag says whether the variant is blank: none of its fields has been written
//! since it became active. Variants without a tag are not checked, since many published programs
//! use them to see one type as another.

use super::Checker;
use super::build::{boolean, integer};
use super::designators::Access;
use crate::ast::Relation;
use crate::fault::Fault;
use crate::tree::{Arm, Expr, Stmt};
use crate::types::{BOOLEAN, Field, Variants};
use std::rc::Rc;

/// What a designator knows of the tag that it denotes.
#[derive(Clone)]
pub(super) struct Tag {
    /// Free to repeat, once the designator has been evaluated.
    pub record: Expr,
    /// Whether the record is one that `new` made, rather than a part of one.
    pub is_on_heap: bool,
    pub variants: Rc<Variants>,
}

impl Checker {
    fn is_blank(&self, tag: &Expr) -> Expr {
        tag.clone().field(self.types().size(tag.ty), BOOLEAN)
    }

    /// Adds what an access to the field needs. Returns the checks that its variants are active:
    /// each tag around it that has a value must choose it.
    pub(super) fn enter_variants(
        &self,
        record: &Expr,
        field: &Field,
        access: Access,
        out: &mut Vec<Stmt>,
    ) -> Vec<Stmt> {
        let (span, mut checks, mut uses) = (record.span, Vec::new(), Vec::new());
        let guards = std::iter::successors(field.guard.as_deref(), |(tag, _)| tag.guard.as_deref());
        for (tag, labels) in guards {
            let tag = record.clone().field(tag.offset, tag.ty);
            let is_blank = self.is_blank(&tag);
            uses.extend(match access {
                Access::Write => Some(Stmt::Assign(is_blank, boolean(false, span))),
                Access::Read if self.types().size(field.ty) == 0 => None,
                Access::Read => {
                    Some(Stmt::Check(is_blank.is(Relation::Equal, 0), Fault::Undefined))
                }
            });
            let is_defined = self.is_defined(&tag).unwrap_or(boolean(true, span));
            let otherwise = Stmt::Check(is_defined.is(Relation::Equal, 0), Fault::WrongVariant);
            let allowed = vec![Arm { labels: labels.clone(), body: Vec::new() }];
            checks.push(Stmt::Case(tag, allowed, vec![otherwise]));
        }
        // An inner tag means nothing unless the outer ones are right.
        checks.reverse();
        out.extend(checks.iter().cloned().chain(uses));
        checks
    }

    /// Stores `value` in `place`, which may be a tag. Another variant starts without values.
    pub(super) fn store(
        &mut self,
        place: Expr,
        tag: Option<Tag>,
        value: Expr,
        out: &mut Vec<Stmt>,
    ) {
        let Some(Tag { record, is_on_heap, variants }) = tag.filter(|_| self.checks_strictly())
        else {
            return self.assign(place, value, out);
        };
        let (span, value) = (place.span, self.convert(value, place.ty));
        let (value, place) = (self.share(value, out), self.bind(place, out));
        let old = self.variant_number(&place, &variants, out);
        out.push(Stmt::Assign(place.clone(), value));
        let new = self.variant_number(&place, &variants, out);
        let mut change = vec![Stmt::Assign(self.is_blank(&place), boolean(true, span))];
        if is_on_heap {
            change.push(Stmt::Check(self.may_vary(&record, &variants), Fault::FixedVariant));
        }
        let change = Stmt::If(old.clone().compare(Relation::NotEqual, new), change, Vec::new());
        out.push(Stmt::If(old.is(Relation::NotEqual, 0), vec![change], Vec::new()));
        let arms = variants.arms.iter().map(|(labels, part)| {
            let mut body = Vec::new();
            self.undefine_cells(&record, &part.cells, &mut body);
            Arm { labels: labels.clone(), body }
        });
        let fresh_start = Stmt::Case(place.clone(), arms.collect(), Vec::new());
        let is_blank = self.is_blank(&place).is(Relation::NotEqual, 0);
        out.push(Stmt::If(is_blank, vec![fresh_start], Vec::new()));
    }

    /// Which variant the tag chooses, counting from 1; or else 0.
    fn variant_number(&mut self, tag: &Expr, variants: &Variants, out: &mut Vec<Stmt>) -> Expr {
        let number = self.copy(integer(0, tag.span), out);
        let arms = variants.arms.iter().zip(1..).map(|((labels, _), position)| Arm {
            labels: labels.clone(),
            body: vec![Stmt::Assign(number.clone(), integer(position, tag.span))],
        });
        out.push(Stmt::Case(tag.clone(), arms.collect(), Vec::new()));
        number
    }
}
