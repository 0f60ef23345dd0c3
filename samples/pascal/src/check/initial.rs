//! The first values of typed constants and of variables.

use super::Checker;
use super::build::constant;
use crate::ast::{self, ExprKind as Source};
use crate::tree::{Expr, ExprKind, MAIN, Stmt};
use crate::types::{CHAR, ERROR, Kind};
use std::slice;

impl Checker {
    pub(super) fn initialise(&mut self, place: Expr, value: &ast::Expr, out: &mut Vec<Stmt>) {
        let span = value.span;
        match (self.types().kind(place.ty).clone(), &value.kind) {
            _ if place.ty == ERROR => {}
            (Kind::Record(record), Source::Fields(fields)) => {
                for (name, value) in fields {
                    if let Some(field) = self.find_field(&record, place.ty, name) {
                        self.initialise(place.clone().field(field.offset, field.ty), value, out);
                    }
                }
            }
            (Kind::Array { element, index }, kind)
                if element != CHAR
                    || value.is_parenthesised
                    || matches!(kind, Source::Elements(_)) =>
            {
                let count =
                    self.types().bounds(index).map_or(0, |(low, high)| high.abs_diff(low) + 1);
                // Parentheses around one value leave no list.
                let values = match kind {
                    Source::Elements(values) if !(count == 1 && value.is_parenthesised) => {
                        &values[..]
                    }
                    _ => slice::from_ref(value),
                };
                if values.len() as u64 != count {
                    self.error(
                        span,
                        format!("the array has {count} elements, not {}", values.len()),
                    );
                    return;
                }
                let stride = self.types().size(element);
                for (position, value) in (0..).zip(values) {
                    self.initialise(place.clone().field(position * stride, element), value, out);
                }
            }
            (Kind::Dynamic { element, .. }, Source::Elements(values)) => {
                let array = self.array_literal(values.iter().collect(), element, span);
                self.assign(place, array, out);
            }
            _ => {
                let mut value = self.argument_for(value, place.ty).expr;
                let is_static = match value.kind {
                    ExprKind::Closure(id) => self.program[id].parent == MAIN,
                    _ => false,
                };
                if !is_static {
                    let (known, ty) = self.require_constant(value);
                    value = constant(known, ty, span);
                }
                self.assign(place, value, out);
            }
        }
    }
}
