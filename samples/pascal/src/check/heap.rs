//! `new`, `dispose`, and what pointers point to.
//!
//! With strict checks, a word after each variable holds its stamp: a number for the variants that
//! `new` named, and zero once it is disposed of.

use super::Checker;
use super::build::{constant, integer};
use super::designators::{Access, Designator};
use crate::ast::{self, Relation};
use crate::fault::Fault;
use crate::tree::{BinaryOp, Expr, Stmt};
use crate::types::{ERROR, Field, INTEGER, Kind, NIL, TypeId, Variants};
use crate::value::Value;

/// The stamp if `new` names no variant.
const PLAIN: i64 = DEPTHS;
/// A stamp's remainder by this is how many variants `new` named.
const DEPTHS: i64 = 1 << 10;

/// The variants that the constants of a `new` or a `dispose` name.
struct Choice {
    stamp: i64,
    tags: Vec<(Field, i64)>,
}

impl Checker {
    /// The first word is left alone, since the heap links free blocks through it.
    fn stamp_offset(&self, ty: TypeId) -> u64 {
        self.types().size(ty).max(1).next_multiple_of(8)
    }

    fn block_size(&self, variable: &Expr) -> Expr {
        let size = if self.checks_strictly() {
            self.stamp_offset(variable.ty) + 8
        } else {
            self.types().size(variable.ty)
        };
        integer(size as i64, variable.span)
    }

    fn stamp(&self, variable: &Expr) -> Expr {
        variable.clone().field(self.stamp_offset(variable.ty), INTEGER)
    }

    pub(super) fn pointed_to(&mut self, pointer: Expr, target: TypeId) -> Designator {
        let (mut variable, mut before) = (pointer.deref(target), Vec::new());
        let mut conditions = Vec::new();
        if self.checks_strictly() {
            variable = self.bind(variable, &mut before);
            before.push(Stmt::Check(self.stamp(&variable), Fault::Disposed));
            conditions.push(Stmt::Check(self.stamp(&variable), Fault::DisposedInUse));
        }
        Designator { is_on_heap: true, conditions, ..Designator::variable(variable.after(before)) }
    }

    /// Whether `new` left the choice among these variants of the record open.
    pub(super) fn may_vary(&self, record: &Expr, variants: &Variants) -> Expr {
        let mask = integer(DEPTHS - 1, record.span);
        let named = self.stamp(record).binary(BinaryOp::BitAnd, mask, INTEGER);
        named.is(Relation::LessEqual, variants.depth)
    }

    /// With strict checks, a record for which `new` named variants can only be used in parts.
    pub(super) fn used_whole(&mut self, mut variable: Expr) -> Expr {
        let has_variants = matches!(self.types().kind(variable.ty), Kind::Record(record) if record.part.variants.is_some());
        let mut before = Vec::new();
        if has_variants && self.checks_strictly() {
            variable = self.bind(variable, &mut before);
            before.push(Stmt::Check(
                self.stamp(&variable).is(Relation::Equal, PLAIN),
                Fault::UsedWhole,
            ));
        }
        variable.after(before)
    }

    fn target_type(&mut self, pointer: &Expr) -> TypeId {
        match *self.types().kind(pointer.ty) {
            Kind::Pointer(target) if pointer.ty != NIL => target,
            _ => self.mismatch(pointer, "a pointer").ty,
        }
    }

    /// The constants could make a record smaller. Here it has room for any variant.
    fn choice(&mut self, ty: TypeId, constants: &[&ast::Expr]) -> Choice {
        let mut choice = Choice { stamp: PLAIN, tags: Vec::new() };
        let record = if let Kind::Record(record) = self.types().kind(ty) {
            Some(record.clone())
        } else {
            None
        };
        let mut part = record.as_ref().and_then(|record| record.part.variants.as_ref());
        for constant in constants {
            let (value, found) =
                self.ordinal_constant(constant, part.map_or(ERROR, |part| part.ty));
            let arms = part.iter().flat_map(|part| &part.arms);
            let arm = arms
                .zip(1..)
                .find(|((labels, _), _)| labels.iter().any(|range| range.contains(&value)));
            let Some(((_, inner), number)) = arm else {
                if self.is_iso() && ty != ERROR && found != ERROR {
                    self.error(constant.span, "no variant has this case");
                }
                break;
            };
            // The factor leaves the remainder as it is.
            let scaled = choice.stamp.wrapping_mul(64 * DEPTHS + 1);
            choice.stamp = scaled.wrapping_add(number * DEPTHS + 1);
            let tag = part.and_then(|part| record.as_ref()?.fields.get(part.tag.as_ref()?));
            choice.tags.extend(tag.map(|tag| (tag.clone(), value)));
            part = inner.variants.as_ref();
        }
        choice
    }

    pub(super) fn new_variable(
        &mut self,
        pointer: &ast::Expr,
        constants: &[&ast::Expr],
        out: &mut Vec<Stmt>,
    ) {
        let (span, pointer) = (pointer.span, self.target(pointer));
        let target = self.target_type(&pointer);
        let Choice { stamp, tags } = self.choice(target, constants);
        let size = self.block_size(&pointer.clone().deref(target));
        let mut fresh = self.call_core("allocate", [size], span);
        if self.computes_as_iso() {
            fresh = self.copy(fresh, out);
            let variable = fresh.clone().deref(target);
            out.extend(
                self.checks_strictly()
                    .then(|| Stmt::Assign(self.stamp(&variable), integer(stamp, span))),
            );
            self.undefine(variable.clone(), out);
            for (field, value) in tags {
                let Designator { expr, tag, .. } =
                    self.select(Designator::variable(variable.clone()), &field, Access::Write);
                self.store(expr, tag, constant(Value::Int(value), field.ty, span), out);
            }
        }
        out.push(Stmt::Assign(pointer, fresh));
    }

    pub(super) fn dispose(
        &mut self,
        pointer: &ast::Expr,
        constants: &[&ast::Expr],
        out: &mut Vec<Stmt>,
    ) {
        let (span, mut pointer) = (pointer.span, self.designator(pointer, Access::Read));
        let mut afterwards = Vec::new();
        if pointer.is_variable && self.checks_strictly() {
            // The stamp cannot tell once the block is in use again.
            pointer.expr = self.bind(pointer.expr, out);
            self.undefine(pointer.expr.clone(), &mut afterwards);
        }
        let pointer = self.read(pointer);
        let target = self.target_type(&pointer);
        let Choice { stamp, .. } = self.choice(target, constants);
        let variable = self.pointed_to(pointer, target).expr;
        let variable = self.bind(variable, out);
        if self.checks_strictly() {
            out.push(Stmt::Check(
                self.stamp(&variable).is(Relation::Equal, stamp),
                Fault::DisposedOtherwise,
            ));
            out.push(Stmt::Assign(self.stamp(&variable), integer(0, span)));
            out.extend(afterwards);
        }
        if self.types().is_counted(target) {
            let arguments = [variable.clone(), self.layout(target, span)];
            self.run_core("clear", arguments, span, out);
        }
        let size = self.block_size(&variable);
        self.run_core("deallocate", [variable, size], span, out);
    }
}
