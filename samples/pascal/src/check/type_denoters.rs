//! From the types as written to [`TypeId`]s, with the layout of arrays and records.

use super::Checker;
use super::scope::Entity;
use super::standard::OTHER_FILES;
use crate::ast::{self, Name, TypeKind};
use crate::limits::{MAX_DATA_SIZE, NESTING_COST};
use crate::types::{ERROR, Field, Kind, MAX_SET_MEMBER, SET_SIZE, TypeId};
use crate::value::Value;
use rmenhir_runtime::Span;
use std::collections::HashMap;
use std::mem;
use std::rc::Rc;

impl Checker {
    pub(super) fn type_denoter(&mut self, ty: &ast::Type) -> TypeId {
        self.nested(ty.span, NESTING_COST, |this| this.type_kind(&ty.kind, ty.span))
            .unwrap_or(ERROR)
    }

    fn type_kind(&mut self, kind: &TypeKind, span: Span) -> TypeId {
        match kind {
            TypeKind::Named(name) => self.named_type(name),
            TypeKind::Enumeration(names) => {
                let kind = Kind::Enumeration(names.iter().map(|name| name.text.clone()).collect());
                let ty = self.program.types.add(kind, if names.len() <= 256 { 1 } else { 8 });
                for (position, name) in (0..).zip(names) {
                    self.declare(name, Entity::Constant(Value::Int(position), ty));
                }
                ty
            }
            TypeKind::Subrange(bounds) => {
                let (low, ty) = self.ordinal_constant(&bounds.0, ERROR);
                let (high, host) = self.ordinal_constant(&bounds.1, ty);
                if ty == ERROR || host == ERROR {
                    return ERROR;
                } else if low > high {
                    return self.error(span, "the lower bound is above the upper bound").ty;
                }
                self.program.types.add(Kind::Subrange { host, low, high }, self.types().size(host))
            }
            TypeKind::Pointer(target) => {
                let ty = self.program.types.add(Kind::Pointer(ERROR), 8);
                self.pending_pointers.push((ty, target.clone()));
                ty
            }
            TypeKind::Array(indices, element) => self.array_type(indices, element, span),
            TypeKind::Dynamic(element) => self.dynamic_type(element, span),
            TypeKind::Record(fields) => {
                let mut table = HashMap::new();
                let size = self.fields(fields, 0, &mut table);
                let size = if size > 8 { size.next_multiple_of(8) } else { size };
                self.sized_type(Kind::Record(Rc::new(table)), size.into(), span)
            }
            TypeKind::Set(denoter) => {
                let base = self.ordinal_type(denoter);
                match self.types().bounds(base) {
                    Some((low, high)) if low < 0 || high > MAX_SET_MEMBER => {
                        self.error(denoter.span, "the members of a set must lie in 0..255").ty
                    }
                    Some(_) => self.program.types.add(Kind::Set(base), SET_SIZE),
                    None => ERROR,
                }
            }
            TypeKind::File => self.unsupported(span, OTHER_FILES).ty,
        }
    }

    fn named_type(&mut self, name: &Name) -> TypeId {
        match self.look_up(name) {
            Entity::Type(ty) => ty,
            other => self.misuse(name, &other, "a type").ty,
        }
    }

    pub(super) fn resolve_pointers(&mut self) {
        for (pointer, name) in mem::take(&mut self.pending_pointers) {
            let target = self.named_type(&name);
            self.program.types.set_target(pointer, target);
        }
    }

    fn ordinal_type(&mut self, denoter: &ast::Type) -> TypeId {
        let ty = self.type_denoter(denoter);
        if self.types().bounds(ty).is_some() {
            return ty;
        }
        self.mismatch(&super::constant(Value::Int(0), ty, denoter.span), "an ordinal type").ty
    }

    fn sized_type(&mut self, kind: Kind, size: u128, span: Span) -> TypeId {
        if size > MAX_DATA_SIZE.into() {
            return self.error(span, "this type takes more than 1 GiB").ty;
        }
        self.program.types.add(kind, size as u64)
    }

    /// `array [I, J] of T` is `array [I] of array [J] of T`.
    fn array_type(&mut self, indices: &[ast::Type], element: &ast::Type, span: Span) -> TypeId {
        let [index, rest @ ..] = indices else { return self.type_denoter(element) };
        let index = self.ordinal_type(index);
        let cost = if rest.is_empty() { 0 } else { NESTING_COST };
        let element = self.nested(span, cost, |this| this.array_type(rest, element, span));
        match (self.types().bounds(index), element) {
            (Some((low, high)), Some(element)) if element != ERROR => {
                let length = u128::from(high.abs_diff(low)) + 1;
                let size = length * u128::from(self.types().size(element));
                self.sized_type(Kind::Array { index, element }, size, span)
            }
            _ => ERROR,
        }
    }

    pub(super) fn dynamic_type(&mut self, element: &ast::Type, span: Span) -> TypeId {
        self.require_pseudo(span, "an array without bounds");
        let element = self.type_denoter(element);
        self.program.types.add(Kind::Dynamic(element), 8)
    }

    /// Lays out `fields` from the offset `end`, and returns where they end. Variants overlap.
    fn fields(
        &mut self,
        fields: &ast::Fields,
        mut end: u64,
        table: &mut HashMap<String, Field>,
    ) -> u64 {
        for group in &fields.fixed {
            let ty = self.type_denoter(&group.ty);
            group.names.iter().for_each(|name| end = self.field(name, ty, end, table));
        }
        let Some(part) = &fields.variants else { return end };
        let tag_type = self.ordinal_type(&part.ty);
        part.tag.iter().for_each(|tag| end = self.field(tag, tag_type, end, table));
        let labels = part.variants.iter().map(|(labels, _)| &labels[..]);
        self.case_labels(labels, tag_type);
        let ends = part.variants.iter().filter_map(|(_, variant)| {
            self.nested(part.ty.span, NESTING_COST, |this| this.fields(variant, end, table))
        });
        ends.max().unwrap_or(end)
    }

    fn field(
        &mut self,
        name: &Name,
        ty: TypeId,
        at: u64,
        table: &mut HashMap<String, Field>,
    ) -> u64 {
        let size = self.types().size(ty);
        let offset = if size.is_multiple_of(8) { at.next_multiple_of(8) } else { at };
        if table.insert(name.key(), Field { ty, offset }).is_some() {
            self.error(name.span, format!("the record has two fields named `{}`", name.text));
        }
        offset + size
    }
}
