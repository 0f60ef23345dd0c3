//! The layout of records, and access to their fields.

use super::Checker;
use super::designators::{Access, Designator};
use super::variants::Tag;
use crate::ast::{self, Name, TypeKind};
use crate::limits::NESTING_COST;
use crate::types::{BOOLEAN, Field, Kind, Labels, Part, Record, TypeId, Variants};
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
        let part = self.lay_out(fields, 0, &mut layout);
        let Layout { mut fields, counted, mut end, .. } = layout;
        for key in counted {
            let field = fields.get_mut(&key).expect("it was added");
            field.offset = end.next_multiple_of(8);
            end = field.offset + self.types().size(field.ty);
        }
        (
            Kind::Record(Rc::new(Record { fields, part })),
            if end > 8 { end.next_multiple_of(8) } else { end },
        )
    }

    fn lay_out(&mut self, fields: &ast::Fields, depth: i64, layout: &mut Layout) -> Part {
        let mut cells = Vec::new();
        for group in &fields.fixed {
            let ty = self.type_denoter(&group.ty);
            cells.extend(
                group.names.iter().map(|name| (self.add_field(name, ty, layout).offset, ty)),
            );
        }
        // A counted field moves to the end. In ISO Pascal it holds files, and gets no marks.
        cells.retain(|&(_, ty)| !self.types().is_counted(ty));
        let Some(part) = &fields.variants else { return Part { cells, variants: None } };
        let ty = self.ordinal_type(&part.ty);
        let tag = part.tag.as_ref().map(|tag| self.add_field(tag, ty, layout));
        if let Some(tag) = tag.as_ref().filter(|_| self.is_iso()) {
            // The byte that says whether the variant is blank, which its mark makes true.
            cells.extend([(tag.offset, ty), (layout.end, BOOLEAN)]);
            layout.end += 1;
        }
        let labels = self.case_labels(part.variants.iter().map(|(labels, _)| &labels[..]), ty);
        self.check_coverage(&part.ty, ty, &labels);
        let (start, outer, mut arms) = (layout.end, layout.guard.clone(), Vec::new());
        let mut end = start;
        for (labels, (_, variant)) in labels.into_iter().zip(&part.variants) {
            let guard = tag.clone().map(|tag| Rc::new((tag, labels.clone())));
            (layout.end, layout.guard) = (start, guard.or(outer.clone()));
            let inner = self.nested(part.ty.span, NESTING_COST, |this| {
                this.lay_out(variant, depth + 1, layout)
            });
            arms.push((labels, inner.unwrap_or_default()));
            end = end.max(layout.end);
        }
        layout.end = end;
        let variants = Rc::new(Variants { ty, tag: part.tag.as_ref().map(Name::key), depth, arms });
        if let Some(tag) = variants.tag.as_ref().and_then(|key| layout.fields.get_mut(key)) {
            tag.variants = Some(variants.clone());
        }
        Part { cells, variants: Some(variants) }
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

    fn add_field(&mut self, name: &Name, ty: TypeId, layout: &mut Layout) -> Field {
        let size = self.types().size(ty);
        let offset =
            if size.is_multiple_of(8) { layout.end.next_multiple_of(8) } else { layout.end };
        if self.types().is_counted(ty) {
            layout.counted.push(name.key());
        } else {
            layout.end = offset + size;
        }
        let field = Field { ty, offset, variants: None, guard: layout.guard.clone() };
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

    pub(super) fn select(
        &mut self,
        mut record: Designator,
        field: &Field,
        access: Access,
    ) -> Designator {
        let (mut whole, mut before) = (record.expr, Vec::new());
        let is_packed = self.types().is_packed(whole.ty);
        if self.checks_strictly() && (field.variants.is_some() || field.guard.is_some()) {
            whole = self.bind(whole, &mut before);
            record.conditions.extend(self.enter_variants(&whole, field, access, &mut before));
        }
        let tag = field.variants.clone().map(|variants| Tag {
            record: whole.clone(),
            is_on_heap: record.is_on_heap,
            variants,
        });
        let expr = whole.field(field.offset, field.ty).after(before);
        Designator { expr, is_packed, tag, is_on_heap: false, ..record }
    }
}
