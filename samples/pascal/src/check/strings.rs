//! Text: characters, arrays of them, and Free Pascal's strings. The library takes any of them as an
//! open array, and gives back a long string.

use super::Checker;
use super::build::{constant, integer};
use crate::ast::{self, Binary, Relation};
use crate::tree::{Expr, ExprKind, Stmt, UnaryOp};
use crate::types::{CHAR, Kind, LONG_STRING, TypeId};
use crate::value::Value;
use rmenhir_runtime::Span;

impl Checker {
    pub(super) fn is_text(&self, ty: TypeId) -> bool {
        let types = self.types();
        match *types.kind(ty) {
            Kind::Open(element) | Kind::Conformant { element, .. } => {
                element == CHAR && !self.is_iso()
            }
            Kind::Pointer(_) => self.is_c_string(ty),
            _ => types.host(ty) == CHAR || types.is_string(ty) || self.is_character_array(ty),
        }
    }

    /// Whether it is `pchar`, whose text ends at a zero.
    pub(super) fn is_c_string(&self, ty: TypeId) -> bool {
        matches!(self.types().kind(ty), Kind::Pointer(CHAR)) && !self.is_iso()
    }

    /// The address of the first character of a text, as a `pchar`.
    pub(super) fn c_string(&mut self, mut text: Expr, ty: TypeId) -> Expr {
        let span = text.span;
        if let Some(bytes) = self.literal_text(&text) {
            text = self.string(&[&bytes[..], b"\0"].concat(), span);
        }
        let first = match self.types().kind(text.ty) {
            Kind::Array { .. } | Kind::Open(_) | Kind::Conformant { .. } => self.address(text),
            _ => self.call_core("first_character", [text], span),
        };
        first.unary(UnaryOp::Retype, ty)
    }

    pub(super) fn string(&mut self, text: &[u8], span: Span) -> Expr {
        constant(Value::Bytes(text.into()), self.program.types.add_array(text.len(), CHAR), span)
    }

    /// The characters of a constant string or character.
    pub(super) fn literal_text(&self, expr: &Expr) -> Option<Vec<u8>> {
        match expr.constant()? {
            Value::Bytes(bytes) if self.is_character_array(expr.ty) => Some(bytes.to_vec()),
            Value::Int(code) if self.types().host(expr.ty) == CHAR => Some(vec![*code as u8]),
            _ => None,
        }
    }

    /// Free Pascal takes an array that is indexed from zero for a C string.
    pub(super) fn without_padding(&mut self, text: Expr) -> Expr {
        match *self.types().kind(text.ty) {
            Kind::Array { index, .. } if matches!(self.types().bounds(index), Some((0, _))) => {
                let span = text.span;
                self.call_core("before_zero", [text], span)
            }
            _ => text,
        }
    }

    pub(super) fn convert_text(&mut self, text: Expr, ty: TypeId) -> Expr {
        let (span, mut before) = (text.span, Vec::new());
        let text = self.without_padding(text);
        if ty == LONG_STRING {
            return if text.ty == ty { text } else { self.call_core("to_string", [text], span) };
        }
        let is_array = !self.types().is_string(ty);
        if let Some(mut text) = self.literal_text(&text).filter(|_| is_array) {
            let room = self.types().size(ty) as usize;
            if text.len() > room {
                return self
                    .error(span, format!("this string has {} characters; {room} fit", text.len()));
            }
            text.resize(room, 0);
            return constant(Value::Bytes(text.into()), ty, span);
        }
        let result = self.temporary(ty, span);
        if is_array {
            self.run_core("pad_with_zeros", [text, result.clone()], span, &mut before);
        } else {
            self.assign(result.clone(), text, &mut before);
        }
        result.after(before)
    }

    pub(super) fn concatenate(&mut self, left: Expr, right: Expr) -> Expr {
        let span = left.span.to(right.span);
        if let Some((left, right)) = self.literal_text(&left).zip(self.literal_text(&right)) {
            return self.string(&[left, right].concat(), span);
        }
        let operands = [left, right].map(|operand| self.without_padding(operand));
        self.call_core("joined", operands, span)
    }

    pub(super) fn compare_text(&mut self, relation: Relation, left: Expr, right: Expr) -> Expr {
        let span = left.span.to(right.span);
        if let Some((left, right)) = self.literal_text(&left).zip(self.literal_text(&right)) {
            return self.string(&left, span).compare(relation, self.string(&right, span));
        }
        let has_string = self.types().is_string(left.ty) || self.types().is_string(right.ty);
        let operands =
            [left, right].map(|text| if has_string { self.without_padding(text) } else { text });
        self.call_core("compare", operands, span).is(relation, 0)
    }

    /// Does `s := s + a + b` in place if `s` is a string, so that building one takes linear
    /// time. Returns whether the assignment has that form.
    pub(super) fn append(
        &mut self,
        target: &Expr,
        mut value: &ast::Expr,
        out: &mut Vec<Stmt>,
    ) -> bool {
        let (ExprKind::Variable(id), true) = (&target.kind, self.types().is_string(target.ty))
        else {
            return false;
        };
        let mut rest = Vec::new();
        while let ast::ExprKind::Binary(Binary::Add, left, right) = &value.kind {
            rest.push(right);
            value = left;
        }
        let ast::ExprKind::Name(name) = &value.kind else { return false };
        if rest.is_empty() || self.variable_named(name) != Some(*id) {
            return false;
        }
        let first = self.expression(rest.pop().expect("there is an operand"));
        let tail = rest.into_iter().rev().fold(first, |tail, operand| {
            let (tail, operand) = self.with_operand(tail, operand);
            self.binary_operator(Binary::Add, tail, operand)
        });
        self.extend(target.clone(), tail, out);
        true
    }

    /// Adds `tail` to the end of a string.
    pub(super) fn extend(&mut self, target: Expr, tail: Expr, out: &mut Vec<Stmt>) {
        let tail = if self.is_text(tail.ty) {
            self.without_padding(tail)
        } else {
            self.mismatch(&tail, "a string")
        };
        let span = target.span;
        if target.ty == LONG_STRING {
            self.run_core("extend", [tail, target], span, out);
        } else {
            let capacity = integer(self.types().size(target.ty) as i64 - 1, span);
            self.run_core("extend_short", [tail, target, capacity], span, out);
        }
    }
}
