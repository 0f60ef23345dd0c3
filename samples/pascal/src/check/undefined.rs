//! Variables without a value, which ISO Pascal forbids reading.
//!
//! With strict checks such a variable holds a mark: a pattern of bits that is no value of its type.
//! Characters and sets have none to spare, so they only count as undefined if nothing in the
//! program sets their variable.

use super::Checker;
use super::build::{constant, integer};
use super::designators::Designator;
use crate::ast::Relation;
use crate::fault::Fault;
use crate::tree::{Expr, ExprKind, Passing, Role, Stmt};
use crate::types::{Cells, Kind, TypeId};
use crate::value::Value;

/// Only so many parts of a type get a mark, since nested records can have billions.
const MAX_MARKED_PARTS: usize = 1000;

impl Checker {
    fn mark_of(&self, ty: TypeId) -> Option<Value> {
        let types = self.types();
        match (types.kind(ty), types.bounds(ty)) {
            _ if !self.checks_strictly() => None,
            // Only `-maxint..maxint` are the standard's integers.
            (Kind::Pointer(_), _) | (_, Some(_)) if types.size(ty) == 8 => {
                Some(Value::Int(i64::MIN))
            }
            (_, Some((_, ..255))) => Some(Value::Int(255)),
            // An overflow stops the program before it could give this.
            (Kind::Real(_), _) => Some(Value::Real(f64::INFINITY)),
            _ => None,
        }
    }

    /// Whether `value`, which is free to repeat, is not the mark, if its type has one.
    pub(super) fn is_defined(&self, value: &Expr) -> Option<Expr> {
        let mark = constant(self.mark_of(value.ty)?, value.ty, value.span);
        Some(value.clone().compare(Relation::NotEqual, mark))
    }

    /// Takes the value from a place that is free to repeat, and from its parts.
    pub(super) fn undefine(&mut self, place: Expr, out: &mut Vec<Stmt>) {
        if self.checks_strictly() {
            self.mark(place, &mut { MAX_MARKED_PARTS }, out);
        }
    }

    /// The same, for some fields of a record.
    pub(super) fn undefine_cells(&mut self, record: &Expr, cells: &Cells, out: &mut Vec<Stmt>) {
        self.mark_cells(record, cells, &mut { MAX_MARKED_PARTS }, out);
    }

    fn mark(&mut self, place: Expr, parts_left: &mut usize, out: &mut Vec<Stmt>) {
        let (ty, span) = (place.ty, place.span);
        let Some(fewer) = parts_left.checked_sub(1) else { return };
        *parts_left = fewer;
        match self.types().kind(ty).clone() {
            Kind::Record(record) => self.mark_cells(&place, &record.part.cells, parts_left, out),
            Kind::Array { element, .. } => {
                let count = self.extent(ty, span).1;
                self.for_each_position(count, out, |this, position, body| {
                    let element = this.at(place, integer(0, span), position, element);
                    this.mark(element, parts_left, body);
                });
            }
            _ => out
                .extend(self.mark_of(ty).map(|mark| Stmt::Assign(place, constant(mark, ty, span)))),
        }
    }

    fn mark_cells(
        &mut self,
        record: &Expr,
        cells: &Cells,
        parts_left: &mut usize,
        out: &mut Vec<Stmt>,
    ) {
        for &(offset, ty) in cells {
            self.mark(record.clone().field(offset, ty), parts_left, out);
        }
    }

    /// The value of a designator.
    pub(super) fn read(&mut self, designator: Designator) -> Expr {
        let ty = designator.expr.ty;
        if self.mark_of(ty).is_some() {
            return if designator.is_variable {
                self.defined(designator.expr)
            } else {
                designator.expr
            };
        }
        let is_structure = matches!(self.types().kind(ty), Kind::Record(_) | Kind::File(_))
            || (self.types().indexing(ty).is_some() && !self.is_text(ty));
        if is_structure { designator.expr } else { self.read_whole(designator) }
    }

    /// The value of a place, which must not be the mark.
    fn defined(&mut self, place: Expr) -> Expr {
        let mut before = Vec::new();
        let value = match place.kind {
            ExprKind::Variable(id) if self.program[id].passing == Passing::Value => place,
            _ => self.copy(place, &mut before),
        };
        before.extend(self.is_defined(&value).map(|test| Stmt::Check(test, Fault::Undefined)));
        value.after(before)
    }

    /// The value of a designator whose variable something in the program must set.
    pub(super) fn read_whole(&mut self, Designator { expr, root, .. }: Designator) -> Expr {
        match root.filter(|&id| self.checks_strictly() && self.program[id].role == Role::Local) {
            Some(id) if self.never_set.contains(&self.usage[id.0].declaration) => {
                let fault = self.forbidden(Fault::Undefined, expr.span);
                return expr.after(fault);
            }
            Some(id) => self.usage[id.0].is_read = true,
            None => {}
        }
        expr
    }

    /// Checks the first `count` elements of a row that is free to repeat.
    pub(super) fn require_elements(
        &mut self,
        row: &Expr,
        element: TypeId,
        count: Expr,
        out: &mut Vec<Stmt>,
    ) {
        if self.mark_of(element).is_some() {
            self.for_each_position(count, out, |this, position, body| {
                let element = this.at(row.clone(), integer(0, row.span), position, element);
                body.extend(this.is_defined(&element).map(|is| Stmt::Check(is, Fault::Undefined)));
            });
        }
    }
}
