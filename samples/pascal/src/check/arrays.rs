//! The elements and the bounds of every kind of array and string.

use super::Checker;
use super::build::{constant, integer};
use super::designators::{Access, Designator};
use super::standard::Procedure;
use crate::ast;
use crate::ast::Relation;
use crate::fault::Ranged;
use crate::tree::{BinaryOp, Element, Expr, ExprKind, Stmt, UnaryOp, VariableId};
use crate::types::{CHAR, HEADER_SIZE, INTEGER, Kind, LONG_STRING, POINTER, TypeId, UNTYPED};
use crate::value::Value;
use rmenhir_runtime::Span;

/// The parameters that come with a conformant or an open array.
#[derive(Clone, Copy)]
pub(super) enum Extent {
    Bounds(VariableId, VariableId),
    Length(VariableId),
}

/// Where the elements are, the first index, and how many there are.
pub(super) struct View {
    pub storage: Expr,
    pub low: Expr,
    pub count: Expr,
}

impl Checker {
    /// How many hidden parameters follow one of this type.
    pub(super) fn bound_count(&self, ty: TypeId) -> usize {
        match *self.types().kind(ty) {
            Kind::Conformant { element, .. } => 2 + self.bound_count(element),
            Kind::Open(_) => 1,
            _ => 0,
        }
    }

    /// The first index and the length of an array that has them in its type or its parameters.
    pub(super) fn extent(&mut self, ty: TypeId, span: Span) -> (Expr, Expr) {
        match (self.extents.get(&ty).copied(), self.types().indexing(ty)) {
            (Some(Extent::Length(length)), _) => (integer(0, span), self.variable(length, span)),
            (Some(Extent::Bounds(low, high)), _) => {
                let (low, high) = (self.variable(low, span), self.variable(high, span));
                (low.clone(), high.binary(BinaryOp::Subtract, low, INTEGER).plus(1))
            }
            (None, indexing) => {
                let index = indexing.map_or(INTEGER, |(index, _)| index);
                let (low, high) = self.types().bounds(index).unwrap_or_default();
                let count = high.wrapping_sub(low).wrapping_add(1);
                (constant(Value::Int(low), self.types().host(index), span), integer(count, span))
            }
        }
    }

    /// How many values of a fixed type make up `ty`, and that type.
    pub(super) fn element_count(&mut self, ty: TypeId, span: Span) -> (Expr, TypeId) {
        match self.types().indexing(ty).filter(|_| self.types().is_schema(ty)) {
            Some((_, element)) => {
                let (inner, innermost) = self.element_count(element, span);
                (self.extent(ty, span).1.binary(BinaryOp::Multiply, inner, INTEGER), innermost)
            }
            None => (integer(1, span), ty),
        }
    }

    pub(super) fn size_of(&mut self, ty: TypeId, span: Span) -> Expr {
        let (count, element) = self.element_count(ty, span);
        count.binary(BinaryOp::Multiply, integer(self.types().size(element) as i64, span), INTEGER)
    }

    /// The elements that an array or a text has now. `low` and `count` are free to repeat.
    pub(super) fn view(&mut self, value: Expr, out: &mut Vec<Stmt>) -> View {
        let (ty, span) = (value.ty, value.span);
        let (storage, low, count) = match self.types().kind(ty) {
            Kind::ShortString => {
                let string = self.bind(value, out);
                let length = string.clone().field(0, CHAR).unary(UnaryOp::Retype, INTEGER);
                (string.field(1, UNTYPED), 1, length)
            }
            Kind::LongString | Kind::Dynamic { .. } => {
                let header = self.copy(value.unary(UnaryOp::Retype, POINTER), out);
                let count = self.copy(integer(0, span), out);
                let fetch = Stmt::Assign(count.clone(), header.clone().deref(INTEGER));
                out.push(Stmt::If(
                    header.clone().is(Relation::NotEqual, 0),
                    vec![fetch],
                    Vec::new(),
                ));
                (
                    header.plus(HEADER_SIZE as i64).deref(UNTYPED),
                    i64::from(ty == LONG_STRING),
                    count,
                )
            }
            _ if self.is_c_string(ty) => {
                let text = self.call_core("up_to_zero", [value], span);
                return self.view(text, out);
            }
            _ if self.types().host(ty) == CHAR => (
                self.literal_text(&value).map_or(value, |text| self.string(&text, span)),
                1,
                integer(1, span),
            ),
            _ => {
                let (low, count) = self.extent(ty, span);
                return View { storage: value, low, count };
            }
        };
        View { storage, low: integer(low, span), count }
    }

    /// The element of type `ty` at an index that is known to be good.
    pub(super) fn at(&mut self, array: Expr, low: Expr, index: Expr, ty: TypeId) -> Expr {
        let (span, stride) = (array.span, self.size_of(ty, array.span));
        Expr { kind: ExprKind::Element(Box::new(Element { array, index, low, stride })), ty, span }
    }

    pub(super) fn element(
        &mut self,
        mut array: Designator,
        index: Expr,
        access: Access,
    ) -> Designator {
        let (ty, span, mut before) = (array.expr.ty, array.expr.span, Vec::new());
        if let (&Kind::Pointer(target), false) = (self.types().kind(ty), self.is_iso()) {
            let index = self.convert(index, INTEGER);
            return Designator::variable(
                self.advance(array.expr, BinaryOp::Add, index).deref(target),
            );
        }
        let Some((index_type, element)) = self.types().indexing(ty) else {
            return self.mismatch(&array.expr, "an array").into();
        };
        let index = self.convert(index, self.types().host(index_type));
        let View { storage, low, count } = match self.types().kind(ty) {
            // The length is character 0.
            Kind::ShortString => View {
                storage: array.expr,
                low: integer(0, span),
                count: integer(self.types().size(ty) as i64, span),
            },
            Kind::LongString | Kind::Dynamic { .. } => {
                let is_string = ty == LONG_STRING;
                if !is_string {
                    (array.is_variable, array.root) = (true, None);
                } else if access == Access::Write && array.is_variable {
                    array.expr = self.bind(array.expr, &mut before);
                    self.run_core("make_unique", [array.expr.clone()], span, &mut before);
                }
                let header = self.bind(array.expr.deref(INTEGER), &mut before);
                // Programs count on the zero after the last character.
                let count = header.clone().plus(i64::from(is_string && access == Access::Read));
                View {
                    storage: header.field(HEADER_SIZE, UNTYPED),
                    low: integer(is_string.into(), span),
                    count,
                }
            }
            _ => self.view(array.expr, &mut before),
        };
        let is_safe = match (low.constant(), count.constant(), self.bits(index.ty).bounds()) {
            (Some(low), Some(count), (least, most)) => {
                low.int() <= least && most.abs_diff(low.int()) < count.int() as u64
            }
            _ => false,
        };
        let index =
            if is_safe { index } else { self.within(Ranged::Index, index, low.clone(), count) };
        let expr = self.at(storage, low, index, element).after(before);
        Designator { expr, is_packed: self.types().is_packed(ty), is_on_heap: false, ..array }
    }

    /// `[a, b, c]` where an array is due.
    pub(super) fn array_literal(
        &mut self,
        values: Vec<&ast::Expr>,
        element: TypeId,
        span: Span,
    ) -> Expr {
        let (ty, mut before) = (self.program.types.add_array(values.len(), element), Vec::new());
        let array = self.holder(ty, span);
        for (position, value) in (0..).zip(values) {
            let mut value = self.argument_for(value, element).expr;
            if self.is_core_type(element, "any_value") {
                value = self.call_core("boxed", [value], span);
            }
            self.assign(
                array.clone().field(position * self.types().size(element), element),
                value,
                &mut before,
            );
        }
        array.after(before)
    }

    /// A new dynamic array of type `ty`, with up to `most` elements from the position `start` on.
    pub(super) fn copy_of_array(
        &mut self,
        array: Expr,
        ty: TypeId,
        start: Expr,
        most: Expr,
    ) -> Expr {
        let (span, mut before) = (array.span, Vec::new());
        let element = self.types().indexing(ty).map_or(ty, |(_, element)| element);
        let (View { storage, count, .. }, holder) =
            (self.view(array, &mut before), self.holder(ty, span));
        let arguments = [storage, count, start, most, self.layout(element, span), holder.clone()];
        self.run_core("duplicate", arguments, span, &mut before);
        holder.after(before)
    }

    /// `insert` and `delete`, on a string or on a dynamic array.
    pub(super) fn splice(
        &mut self,
        procedure: Procedure,
        arguments: &[&ast::Expr],
        out: &mut Vec<Stmt>,
    ) {
        let (target, position, other) = match procedure {
            Procedure::Insert => (arguments[1], arguments[2], arguments[0]),
            _ => (arguments[0], arguments[1], arguments[2]),
        };
        let (span, target) = (target.span, self.target(target));
        let (ty, position) = (target.ty, self.expression_of(position, INTEGER));
        let element = match *self.types().kind(ty) {
            Kind::Dynamic { element, is_counted: true } => Some(element),
            Kind::ShortString | Kind::LongString => None,
            _ => return drop(self.mismatch(&target, "a string or a dynamic array")),
        };
        let (routine, arguments) = match (procedure, element) {
            (Procedure::Insert, None) => {
                ("insert_text", vec![self.expression_of(other, LONG_STRING), target, position])
            }
            (_, None) => {
                ("delete_text", vec![target, position, self.expression_of(other, INTEGER)])
            }
            (Procedure::Insert, Some(element)) => {
                let (added, value) = (self.holder(ty, span), self.argument_for(other, ty).expr);
                let layout = self.layout(element, span);
                if self.distance(value.ty, element).is_some() {
                    let single = self.holder(element, span);
                    self.assign(single.clone(), value, out);
                    let [one, start] = [1, 0].map(|n| integer(n, span));
                    let arguments =
                        [single, one.clone(), start, one, layout.clone(), added.clone()];
                    self.run_core("duplicate", arguments, span, out);
                } else {
                    self.assign(added.clone(), value, out);
                }
                ("insert_elements", vec![added, target, position, layout])
            }
            (_, Some(element)) => {
                let count = self.expression_of(other, INTEGER);
                ("delete_elements", vec![target, position, count, self.layout(element, span)])
            }
        };
        self.run_core(routine, arguments, span, out);
    }

    /// Makes a conformant or open array that is passed by value stand for a copy on the heap.
    pub(super) fn copy_array_argument(&mut self, id: VariableId, span: Span, out: &mut Vec<Stmt>) {
        let array = self.variable(id, span);
        let (ty, (count, element)) = (array.ty, self.element_count(array.ty, span));
        let dynamic = self.program.types.add(Kind::Dynamic { element, is_counted: true }, 8);
        let holder = self.holder(dynamic, span);
        let arguments = [
            array,
            count.clone(),
            integer(0, span),
            count,
            self.layout(element, span),
            holder.clone(),
        ];
        self.run_core("duplicate", arguments, span, out);
        out.push(Stmt::Bind(id, holder.plus(HEADER_SIZE as i64).deref(ty)));
    }
}
