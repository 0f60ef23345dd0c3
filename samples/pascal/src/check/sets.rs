//! Set constructors, and the range of a set's members.

use super::Checker;
use super::build::{boolean, constant, invalid};
use crate::ast::{self, Binary, Relation};
use crate::fault::{Fault, Ranged};
use crate::tree::{BinaryOp, Expr, ExprKind, Stmt};
use crate::types::{BOOLEAN, EMPTY_SET, ERROR, Kind, MAX_SET_MEMBER, Packing, TypeId};
use crate::value::{Set, Value};
use rmenhir_runtime::Span;
use std::rc::Rc;

type Members = Vec<(Expr, Option<Expr>)>;

/// The set, if its members are constants that a set can hold.
fn known(members: &Members) -> Option<Set> {
    let number =
        |member: &Expr| Some(member.constant()?.int()).filter(|n| (0..=MAX_SET_MEMBER).contains(n));
    members.iter().try_fold(Set::default(), |mut set, (low, high)| {
        set.include(number(low)?, number(high.as_ref().unwrap_or(low))?);
        Some(set)
    })
}

impl Checker {
    /// The members of a constructor, and their type.
    pub(super) fn members(&mut self, members: &[ast::Range]) -> (Members, TypeId) {
        let mut base = ERROR;
        let mut member = |expr: &ast::Expr| {
            let value = self.ordinal(expr);
            if base == ERROR {
                base = self.types().host(value.ty);
            }
            self.convert(value, base)
        };
        let members =
            members.iter().map(|range| (member(&range.low), range.high.as_ref().map(&mut member)));
        (members.collect(), base)
    }

    pub(super) fn set(&mut self, mut members: Members, base: TypeId, span: Span) -> Expr {
        let ty = match (base, &members[..]) {
            (_, []) => EMPTY_SET,
            (ERROR, _) => return invalid(span),
            _ => self.program.types.add_set(base, Packing::Either),
        };
        if let Some(set) = known(&members) {
            return constant(Value::Set(Rc::new(set)), ty, span);
        } else if self.is_iso() {
            let checked = |member| self.between(Ranged::Value, member, (0, MAX_SET_MEMBER));
            members =
                members.into_iter().map(|(low, high)| (checked(low), high.map(checked))).collect();
        }
        Expr { kind: ExprKind::Set(members), ty, span }
    }

    /// `x in [a, b..c]`. Unless the set is a constant it is not built, so the values can be any.
    pub(super) fn is_among(&mut self, value: Expr, members: &[ast::Range], span: Span) -> Expr {
        let (members, base) = self.members(members);
        if known(&members).is_some() || base == ERROR || !self.compatible(value.ty, base) {
            let set = self.set(members, base, span);
            return self.binary_operator(Binary::In, value, set);
        }
        let mut before = Vec::new();
        let (value, found) =
            (self.share(value, &mut before), self.copy(boolean(false, span), &mut before));
        for (low, high) in members {
            let is_here = match high {
                None => value.clone().compare(Relation::Equal, low),
                Some(high) => {
                    let is_below = value.clone().compare(Relation::LessEqual, high);
                    value.clone().compare(Relation::GreaterEqual, low).binary(
                        BinaryOp::BitAnd,
                        is_below,
                        BOOLEAN,
                    )
                }
            };
            before.push(Stmt::Assign(
                found.clone(),
                found.clone().binary(BinaryOp::BitOr, is_here, BOOLEAN),
            ));
        }
        found.after(before)
    }

    /// With strict checks, the members of `set` must be values of `base`.
    pub(super) fn narrow_set(&mut self, set: Expr, base: TypeId) -> Expr {
        let Kind::Set(found) = *self.types().kind(set.ty) else { return set };
        let Some(((low, high), (least, most))) =
            self.types().bounds(base).zip(self.types().bounds(found))
        else {
            return set;
        };
        if !self.checks_strictly() || (low <= least.max(0) && most.min(MAX_SET_MEMBER) <= high) {
            return set;
        }
        let (mut all, mut before) = (Set::default(), Vec::new());
        all.include(low, high);
        let set = self.share(set, &mut before);
        let fits = set
            .clone()
            .compare(Relation::LessEqual, constant(Value::Set(Rc::new(all)), set.ty, set.span));
        before.push(Stmt::Check(fits, Fault::SetRange));
        set.after(before)
    }
}
