//! The layout of records, and access to their fields.

use super::Checker;
use super::build::boolean;
use super::designators::{Access, Designator};
use crate::ast::{self, Name, Relation, TypeKind};
use crate::fault::Fault;
use crate::limits::NESTING_COST;
use crate::tree::{Arm, Stmt};
use crate::types::{BOOLEAN, Field, Kind, Labels, Record, TypeId, Variants};
use rmenhir_runtime::Error;
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Default)]
struct Layout {
    fields: HashMap<String, Field>,
    /// The fields that hold counted references. They go last, where no variant overlaps them.
    counted: Vec<String>,
    end: u64,
    guard: Option<Rc<(Field, Labels)>>,
}

impl Checker {
    /// The kind and the size of a record type.
    pub(super) fn record(&mut self, fields: &ast::Fields) -> (Kind, u64) {
        let mut layout = Layout::default();
        let variants = self.lay_out(fields, &mut layout);
        let Layout { mut fields, counted, mut end, .. } = layout;
        for key in counted {
            let field = fields.get_mut(&key).expect("it was added");
            field.offset = end.next_multiple_of(8);
            end = field.offset + self.types().size(field.ty);
        }
        (
            Kind::Record(Rc::new(Record { fields, variants })),
            if end > 8 { end.next_multiple_of(8) } else { end },
        )
    }

    fn lay_out(&mut self, fields: &ast::Fields, layout: &mut Layout) -> Option<Variants> {
        for group in &fields.fixed {
            let ty = self.type_denoter(&group.ty);
            group.names.iter().for_each(|name| _ = self.add_field(name, ty, false, layout));
        }
        let part = fields.variants.as_ref()?;
        let ty = self.ordinal_type(&part.ty);
        let tag = part.tag.as_ref().map(|tag| self.add_field(tag, ty, self.is_iso(), layout));
        let labels = self.case_labels(part.variants.iter().map(|(labels, _)| &labels[..]), ty);
        self.check_coverage(&part.ty, ty, &labels);
        let (start, outer, mut arms) = (layout.end, layout.guard.clone(), Vec::new());
        let mut end = start;
        for (labels, (_, variant)) in labels.into_iter().zip(&part.variants) {
            let guard = tag.clone().map(|tag| Rc::new((tag, labels.clone())));
            (layout.end, layout.guard) = (start, guard.or(outer.clone()));
            let inner =
                self.nested(part.ty.span, NESTING_COST, |this| this.lay_out(variant, layout));
            arms.push((labels, inner.flatten()));
            end = end.max(layout.end);
        }
        layout.end = end;
        Some(Variants { ty, tag, arms })
    }

    /// In ISO Pascal, the variants take exactly the values of the tag's type.
    fn check_coverage(&mut self, denoter: &ast::Type, ty: TypeId, labels: &[Labels]) {
        let Some((low, high)) = self.types().bounds(ty).filter(|_| self.is_iso()) else { return };
        let values = || labels.iter().flatten().map(|range| *range.start());
        if !matches!(denoter.kind, TypeKind::Named(_)) {
            self.extension(denoter.span, "tags whose type has no name");
        } else if let Some(value) = values().find(|value| !(low..=high).contains(value)) {
            let value = self.types().describe_value(ty, value);
            self.error(
                denoter.span,
                format!("a variant has the case `{value}`, which this type lacks"),
            );
        } else if values().count() as u64 <= high.abs_diff(low) {
            let error = Error::new(denoter.span, "a value of this type has no variant");
            self.report(error.with_note("a variant without fields is written as in `other: ()`"));
        }
    }

    fn add_field(&mut self, name: &Name, ty: TypeId, is_tag: bool, layout: &mut Layout) -> Field {
        let size = self.types().size(ty);
        let offset =
            if size.is_multiple_of(8) { layout.end.next_multiple_of(8) } else { layout.end };
        if self.types().is_counted(ty) {
            layout.counted.push(name.key());
        } else {
            layout.end = offset + size + u64::from(is_tag);
        }
        let field = Field { ty, offset, is_tag, guard: layout.guard.clone() };
        if layout.fields.insert(name.key(), field.clone()).is_some() {
            self.error(name.span, format!("the record has two fields named `{}`", name.text));
        }
        field
    }

    pub(super) fn find_field(&mut self, record: &Record, ty: TypeId, name: &Name) -> Option<Field> {
        let field = record.fields.get(&name.key()).cloned();
        if field.is_none() {
            let message = format!("`{}` has no field `{}`", self.types().describe(ty), name.text);
            self.report(self.with_suggestion(
                Error::new(name.span, message),
                name,
                record.fields.keys(),
            ));
        }
        field
    }

    /// With strict checks, each tag around the field that has been set must choose its variant.
    pub(super) fn select(
        &mut self,
        record: Designator,
        field: &Field,
        access: Access,
    ) -> Designator {
        let (mut whole, mut before) = (record.expr, Vec::new());
        let (span, is_packed) = (whole.span, self.types().is_packed(whole.ty));
        let sets_tag = field.is_tag && access == Access::Write;
        if self.checks_strictly() && (sets_tag || field.guard.is_some()) {
            whole = self.bind(whole, &mut before);
            let is_set =
                |tag: &Field| whole.clone().field(tag.offset + self.types().size(tag.ty), BOOLEAN);
            let guards =
                std::iter::successors(field.guard.as_deref(), |(tag, _)| tag.guard.as_deref());
            for (tag, labels) in guards {
                let allowed = vec![Arm { labels: labels.clone(), body: Vec::new() }];
                let otherwise =
                    Stmt::Check(is_set(tag).is(Relation::Equal, 0), Fault::WrongVariant);
                before.push(Stmt::Case(
                    whole.clone().field(tag.offset, tag.ty),
                    allowed,
                    vec![otherwise],
                ));
            }
            before.extend(sets_tag.then(|| Stmt::Assign(is_set(field), boolean(true, span))));
        }
        let expr = whole.field(field.offset, field.ty).after(before);
        Designator { expr, is_packed, is_tag: field.is_tag, ..record }
    }
}
