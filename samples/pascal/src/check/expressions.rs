//! Literals, names, and the parts of variables; conversions between types.

use super::scope::{Entity, File};
use super::{Checker, constant, invalid};
use crate::Dialect;
use crate::ast::{self, Name};
use crate::tree::{Expr, ExprKind, RoutineId, UnaryOp, VariableId};
use crate::types::{self, CHAR, ERROR, INTEGER, Kind, SET_SIZE, TypeId};
use crate::value::{Set, Value};
use rmenhir_runtime::{Error, Span};
use std::rc::Rc;

/// Whether a designator is read or written, which matters to the name of a function.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    Write,
}

impl Checker {
    pub(super) fn expression(&mut self, expr: &ast::Expr) -> Expr {
        self.access(expr, Access::Read)
    }

    /// An expression that is stored as a value of type `ty`.
    pub(super) fn expression_of(&mut self, expr: &ast::Expr, ty: TypeId) -> Expr {
        let value = self.expression(expr);
        self.convert(value, ty)
    }

    pub(super) fn ordinal(&mut self, expr: &ast::Expr) -> Expr {
        let value = self.expression(expr);
        self.require_ordinal(value)
    }

    pub(super) fn require_ordinal(&mut self, value: Expr) -> Expr {
        match self.types().bounds(value.ty) {
            Some(_) => value,
            None => self.mismatch(&value, "an integer, a character, a boolean or an enumeration"),
        }
    }

    pub(super) fn constant(&mut self, expr: &ast::Expr) -> (Value, TypeId) {
        let value = self.expression(expr);
        self.require_constant(value)
    }

    /// An ordinal constant that is compatible with `ty`, and its host type.
    pub(super) fn ordinal_constant(&mut self, expr: &ast::Expr, ty: TypeId) -> (i64, TypeId) {
        let value = self.ordinal(expr);
        let value = self.convert(value, ty);
        let (value, ty) = self.require_constant(value);
        (value.int(), self.types().host(ty))
    }

    fn require_constant(&mut self, expr: Expr) -> (Value, TypeId) {
        match expr.kind {
            ExprKind::Constant(value) => (value, expr.ty),
            _ if expr.ty == ERROR => (Value::Int(0), ERROR),
            _ => (Value::Int(0), self.error(expr.span, "this has no constant value").ty),
        }
    }

    /// A variable, or a part of one, that is about to be changed.
    pub(super) fn target(&mut self, expr: &ast::Expr) -> Expr {
        let place = self.place(expr);
        self.assignable(place)
    }

    pub(super) fn place(&mut self, expr: &ast::Expr) -> Expr {
        let place = self.access(expr, Access::Write);
        if place.is_place() || place.ty == ERROR {
            return place;
        }
        self.error(expr.span, "expected a variable, found a value that cannot be changed")
    }

    pub(super) fn assignable(&mut self, place: Expr) -> Expr {
        match place.kind {
            ExprKind::Variable(id) if self.context.counters.contains(&id) => {
                self.error(place.span, "the variable of a `for` loop cannot be changed inside it")
            }
            _ => place,
        }
    }

    pub(super) fn convert(&mut self, value: Expr, ty: TypeId) -> Expr {
        let types = self.types();
        if types.compatible(value.ty, ty) {
            return value;
        } else if types.precision(ty).is_some() && types.host(value.ty) == INTEGER {
            return self.unary(UnaryOp::ToReal, value, ty);
        }
        if let (Some(_), Some(mut text)) = (types.string_start(ty), self.literal_text(&value)) {
            let room = types.size(ty) as usize;
            if text.len() > room {
                let message = format!("this string has {} characters; {room} fit", text.len());
                return self.error(value.span, message);
            }
            text.resize(room, 0);
            return constant(Value::Bytes(text.into()), ty, value.span);
        }
        let (expected, found) = (types.describe(ty), types.describe(value.ty));
        let error = Error::new(value.span, format!("expected `{expected}`, found `{found}`"));
        self.report(if types.host(ty) == INTEGER && types.precision(value.ty).is_some() {
            error.with_note("`trunc` and `round` give an integer, and `div` divides integers")
        } else if expected == found {
            error.with_note("types written out twice differ; name one in a `type` section")
        } else {
            error
        })
    }

    /// The characters of a constant string or character.
    pub(super) fn literal_text(&self, expr: &Expr) -> Option<Vec<u8>> {
        match expr.constant()? {
            Value::Bytes(bytes) => Some(bytes.to_vec()),
            Value::Int(code) if self.types().host(expr.ty) == CHAR => Some(vec![*code as u8]),
            _ => None,
        }
    }

    pub(super) fn string(&mut self, text: &[u8], span: Span) -> Expr {
        constant(Value::Bytes(text.into()), self.program.types.add_string(text.len()), span)
    }

    fn access(&mut self, expr: &ast::Expr, access: Access) -> Expr {
        use ast::ExprKind as Source;
        let span = expr.span;
        let checked = match &expr.kind {
            Source::Integer(value) => constant(Value::Int(*value), INTEGER, span),
            Source::Real(value) => constant(Value::Real(*value), literal_type(*value), span),
            Source::String(text) => match text[..] {
                [code] => constant(Value::Int(code.into()), CHAR, span),
                _ => self.string(text, span),
            },
            Source::Nil => constant(Value::Int(0), types::NIL, span),
            Source::Name(name) if access == Access::Write => self.target_name(name),
            Source::Name(name) => self.name(name),
            Source::Call(name, arguments) => self.function_call(name, arguments, span),
            Source::Index(array, index) => {
                let array = self.access(array, access);
                self.element(array, index)
            }
            Source::Field(record, name) => {
                let record = self.access(record, access);
                self.select(record, name)
            }
            Source::Deref(pointer) => self.dereference(pointer, access),
            Source::Unary(op, operand) => self.unary_operator(*op, operand),
            Source::Binary(op, left, right) => self.binary_operator(*op, left, right),
            Source::Set(members) => self.set(members, span),
            Source::NewArray(new, ..) if new.key() != "new" => {
                self.error(new.span, "expected `new`")
            }
            Source::NewArray(_, element, length) => {
                let ty = self.dynamic_type(element, span);
                let Kind::Dynamic(element) = *self.types().kind(ty) else { unreachable!() };
                let length = Box::new(self.expression_of(length, INTEGER));
                Expr { kind: ExprKind::NewArray(length, self.types().size(element)), ty, span }
            }
        };
        Expr { span, ..checked }
    }

    pub(super) fn variable(&mut self, id: VariableId, span: Span) -> Expr {
        let variable = &mut self.program.variables[id.0];
        variable.mentions += 1;
        variable.escapes |= variable.owner != self.context.routine;
        Expr { kind: ExprKind::Variable(id), ty: variable.ty, span }
    }

    /// The variable that holds the result of a function, when seen from inside it.
    fn result_of(&self, function: RoutineId) -> Option<VariableId> {
        let mut routine = self.context.routine;
        while self.program[routine].level > self.program[function].level {
            routine = self.program[routine].parent;
        }
        self.program[function].result.filter(|_| routine == function)
    }

    pub(super) fn target_name(&mut self, name: &Name) -> Expr {
        match self.look_up(name) {
            Entity::Routine(id) if self.result_of(id).is_some() => {
                self.context.result_is_set |= id == self.context.routine;
                self.variable(self.program[id].result.expect("it is a function"), name.span)
            }
            Entity::Variable(id) if self.is_routine(self.program[id].ty) => {
                self.error(name.span, "a procedural parameter cannot be changed")
            }
            Entity::Variable(_) | Entity::Field(..) => self.name(name),
            Entity::Routine(id) if self.returns_pointer(id) => self.name(name),
            other => self.misuse(name, &other, "a variable"),
        }
    }

    fn returns_pointer(&self, id: RoutineId) -> bool {
        let result = self.signature(self.program[id].ty).result;
        matches!(self.types().kind(result), Kind::Pointer(_))
    }

    fn name(&mut self, name: &Name) -> Expr {
        let span = name.span;
        match self.look_up(name) {
            Entity::Constant(value, ty) => constant(value, ty, span),
            Entity::Variable(id) if !self.is_routine(self.program[id].ty) => {
                self.variable(id, span)
            }
            Entity::Field(record, field) => {
                let record = Box::new(self.variable(record, span));
                Expr { kind: ExprKind::Field(record, field.offset), ty: field.ty, span }
            }
            Entity::Routine(id) => match self.result_of(id) {
                Some(result) if self.name_reads_result(id) => self.variable(result, span),
                _ => self.function_call(name, &[], span),
            },
            Entity::Variable(_) | Entity::Function(_) => self.function_call(name, &[], span),
            other => self.misuse(name, &other, "a value"),
        }
    }

    /// Inside a function, its bare name is a recursive call in ISO Pascal and its result in Free
    /// Pascal. It is a call here only if that is possible and the result might be unset.
    fn name_reads_result(&self, function: RoutineId) -> bool {
        self.dialect == Dialect::Pseudo
            || !self.program[function].parameters.is_empty()
            || (function == self.context.routine && self.context.result_is_set)
    }

    pub(super) fn element(&mut self, array: Expr, index: &ast::Expr) -> Expr {
        let span = array.span;
        let (kind, ty) = match *self.types().kind(array.ty) {
            Kind::Array { index: index_type, element } => {
                let index = Box::new(self.expression_of(index, index_type));
                let bounds = self.types().bounds(index_type).expect("indices are ordinal");
                let stride = self.types().size(element);
                (ExprKind::Element { array: Box::new(array), index, bounds, stride }, element)
            }
            Kind::Dynamic(element) => {
                let index = Box::new(self.expression_of(index, INTEGER));
                (ExprKind::DynamicElement { array: Box::new(array), index }, element)
            }
            _ => {
                self.expression(index);
                return self.mismatch(&array, "an array");
            }
        };
        Expr { kind, ty, span }
    }

    fn select(&mut self, record: Expr, name: &Name) -> Expr {
        let fields = match self.types().kind(record.ty) {
            Kind::Record(fields) => fields,
            Kind::Pointer(_) => {
                return self.mismatch(&record, "a record (follow a pointer with `^`)");
            }
            _ => return self.mismatch(&record, "a record"),
        };
        let Some(&field) = fields.get(&name.key()) else {
            let ty = self.types().describe(record.ty);
            let error = Error::new(name.span, format!("`{ty}` has no field `{}`", name.text));
            return self.report(self.with_suggestion(error, name, fields.keys()));
        };
        Expr {
            kind: ExprKind::Field(Box::new(record), field.offset),
            ty: field.ty,
            span: name.span,
        }
    }

    fn dereference(&mut self, pointer: &ast::Expr, access: Access) -> Expr {
        let span = pointer.span;
        match self.file(pointer) {
            Some(File::Input) => return self.input_buffer(span),
            Some(File::Output) => return self.output_buffer(span),
            None => {}
        }
        let pointer = self.access(pointer, access);
        match *self.types().kind(pointer.ty) {
            Kind::Pointer(ty) if pointer.ty != types::NIL => {
                Expr { kind: ExprKind::Deref(Box::new(pointer)), ty, span }
            }
            _ => self.mismatch(&pointer, "a pointer"),
        }
    }

    fn set(&mut self, members: &[ast::Range], span: Span) -> Expr {
        let mut base = ERROR;
        let mut member = |expr: &ast::Expr| {
            let value = self.ordinal(expr);
            if base == ERROR {
                base = self.types().host(value.ty);
            }
            self.convert(value, base)
        };
        let members: Vec<_> = (members.iter())
            .map(|range| (member(&range.low), range.high.as_ref().map(&mut member)))
            .collect();
        let ty = match (base, &members[..]) {
            (_, []) => types::EMPTY_SET,
            (ERROR, _) => return invalid(span),
            _ => self.program.types.add(Kind::Set(base), SET_SIZE),
        };
        let known = members.iter().try_fold(Set::default(), |mut set, (low, high)| {
            set.include(low.constant()?.int(), high.as_ref().unwrap_or(low).constant()?.int());
            Some(set)
        });
        match known {
            Some(set) => constant(Value::Set(Rc::new(set)), ty, span),
            None => Expr { kind: ExprKind::Set(members), ty, span },
        }
    }
}

/// Free Pascal gives a literal the least precision that holds it exactly.
fn literal_type(value: f64) -> TypeId {
    const SPARE_BITS: u32 = 8;
    if f64::from(value as f32) == value {
        types::SINGLE
    } else if value.to_bits().trailing_zeros() >= SPARE_BITS {
        types::REAL
    } else {
        types::EXTENDED
    }
}
