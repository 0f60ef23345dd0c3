//! From the types as written to [`TypeId`]s.

use super::Checker;
use super::build::constant;
use super::scope::Entity;
use crate::Dialect;
use crate::ast::{self, Name, TypeKind};
use crate::limits::{MAX_DATA_SIZE, NESTING_COST};
use crate::types::{
    ERROR, INTEGER, Kind, LONG_STRING, MAX_RUNS, MAX_SET_MEMBER, Packing, SET_SIZE, SHORT_STRING,
    TypeId, UNTYPED,
};
use crate::value::Value;
use rmenhir_runtime::Span;
use std::mem;

impl Checker {
    pub(super) fn type_denoter(&mut self, ty: &ast::Type) -> TypeId {
        self.nested(ty.span, NESTING_COST, |this| this.new_type(ty)).unwrap_or(ERROR)
    }

    fn new_type(&mut self, ty: &ast::Type) -> TypeId {
        let span = ty.span;
        let (kind, size) = match &ty.kind {
            TypeKind::Named(name) => return self.named_type(name),
            TypeKind::Enumeration(members) => return self.enumeration(members),
            TypeKind::Array(indices, element) => return self.array_type(indices, element, ty),
            TypeKind::Dynamic(element) => return self.dynamic_type(element, span),
            TypeKind::Conformant(..) => {
                return self.error(span, "only a parameter can be a conformant array").ty;
            }
            TypeKind::Routine(signature) => {
                self.extension(span, "procedural types");
                return self.routine_type(signature, span);
            }
            TypeKind::Pointer(target) => {
                let ty = self.program.types.add(Kind::Pointer(ERROR), 8);
                self.pending_pointers.push((ty, target.clone()));
                return ty;
            }
            TypeKind::Sized(name, length) => {
                let (base, (capacity, _)) =
                    (self.named_type(name), self.ordinal_constant(length, INTEGER));
                if base == ERROR {
                    return ERROR;
                } else if !self.types().is_string(base) || !(1..=255).contains(&capacity) {
                    return self
                        .error(span, "only `string` takes a length, which is from 1 to 255")
                        .ty;
                }
                (Kind::ShortString, capacity as u64 + 1)
            }
            TypeKind::Subrange(bounds) => {
                let (low, ty) = self.ordinal_constant(&bounds.0, ERROR);
                let (high, host) = self.ordinal_constant(&bounds.1, ty);
                if ty == ERROR || host == ERROR {
                    return ERROR;
                } else if low > high {
                    return self.error(span, "the lower bound is above the upper bound").ty;
                }
                (Kind::Subrange { host, low, high }, self.types().size(host))
            }
            TypeKind::Record(fields) => self.record(fields),
            TypeKind::Set(denoter) => {
                let base = self.ordinal_type(denoter);
                match self.types().bounds(base) {
                    Some((0.., ..=MAX_SET_MEMBER)) => (Kind::Set(base), SET_SIZE),
                    Some(_) => {
                        return self
                            .error(denoter.span, "the members of a set must lie in 0..255")
                            .ty;
                    }
                    None => return ERROR,
                }
            }
            TypeKind::File(None) => {
                self.extension(span, "untyped files");
                (Kind::File(UNTYPED), 8)
            }
            TypeKind::File(Some(denoter)) => {
                let component = self.type_denoter(denoter);
                if self.types().is_counted(component) {
                    return self
                        .error(
                            denoter.span,
                            "a file cannot hold files, long strings or dynamic arrays",
                        )
                        .ty;
                }
                (Kind::File(component), 8)
            }
        };
        self.sized_type(kind, size.into(), ty)
    }

    fn sized_type(&mut self, kind: Kind, size: u128, denoter: &ast::Type) -> TypeId {
        if size > MAX_DATA_SIZE.into() {
            return self.error(denoter.span, "this type takes more than 1 GiB").ty;
        }
        let ty = self.program.types.add(kind, size as u64);
        if self.types().runs(ty).len() >= MAX_RUNS {
            return self
                .error(
                    denoter.span,
                    "this type has long strings, dynamic arrays or files in too many places",
                )
                .ty;
        } else if denoter.packed {
            self.program.types.set_packing(ty, Packing::Packed);
        }
        ty
    }

    fn named_type(&mut self, name: &Name) -> TypeId {
        match self.look_up(name) {
            Entity::Type(ty) => self.type_called(name, ty),
            other => self.misuse(name, &other, "a type").ty,
        }
    }

    /// The name `string` follows a switch.
    pub(super) fn type_called(&self, name: &Name, ty: TypeId) -> TypeId {
        let is_long =
            ty == SHORT_STRING && name.key() == "string" && self.switches(name.span).long_strings;
        if is_long { LONG_STRING } else { ty }
    }

    pub(super) fn resolve_pointers(&mut self) {
        for (pointer, name) in mem::take(&mut self.pending_pointers) {
            let target = self.named_type(&name);
            self.program.types.set_target(pointer, target);
        }
    }

    fn enumeration(&mut self, members: &[(Name, Option<ast::Expr>)]) -> TypeId {
        let (mut numbered, mut next) = (Vec::new(), 0);
        for (name, number) in members {
            if let Some(number) = number {
                self.extension(number.span, "numbers in enumerations");
                let least = mem::replace(&mut next, self.ordinal_constant(number, INTEGER).0);
                if next < least && !numbered.is_empty() {
                    self.error(number.span, "the numbers of an enumeration must increase");
                }
            }
            numbered.push((name.text.clone(), next));
            next = next.saturating_add(1);
        }
        let size = if numbered.iter().all(|member| (0..=255).contains(&member.1)) { 1 } else { 8 };
        let ty = self.program.types.add(Kind::Enumeration(numbered[..].into()), size);
        for ((name, _), (_, number)) in members.iter().zip(numbered) {
            self.declare(name, Entity::Constant(Value::Int(number), ty));
        }
        ty
    }

    pub(super) fn ordinal_type(&mut self, denoter: &ast::Type) -> TypeId {
        let ty = self.type_denoter(denoter);
        if self.types().bounds(ty).is_some() {
            return ty;
        }
        self.mismatch(&constant(Value::Int(0), ty, denoter.span), "an ordinal type").ty
    }

    /// `array [I, J] of T` is `array [I] of array [J] of T`.
    fn array_type(
        &mut self,
        indices: &[ast::Type],
        element: &ast::Type,
        whole: &ast::Type,
    ) -> TypeId {
        let [index, rest @ ..] = indices else { return self.type_denoter(element) };
        let index = self.ordinal_type(index);
        let cost = if rest.is_empty() { 0 } else { NESTING_COST };
        let element = self.nested(whole.span, cost, |this| this.array_type(rest, element, whole));
        match (self.types().bounds(index), element) {
            (Some((low, high)), Some(element)) if element != ERROR => {
                let length = u128::from(high.abs_diff(low)) + 1;
                let size = length * u128::from(self.types().size(element));
                self.sized_type(Kind::Array { index, element }, size, whole)
            }
            _ => ERROR,
        }
    }

    pub(super) fn dynamic_type(&mut self, element: &ast::Type, span: Span) -> TypeId {
        self.extension(span, "arrays without bounds");
        let (element, is_counted) = (self.type_denoter(element), self.dialect != Dialect::Pseudo);
        self.program.types.add(Kind::Dynamic { element, is_counted }, 8)
    }
}
