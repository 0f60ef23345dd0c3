//! The values and the addresses of expressions.

use super::{Interpreter, Run, at, memory};
use crate::fault::Fault;
use crate::tree::{BinaryOp, Expr, ExprKind, Passing, Within};
use crate::types::{Kind, Shape, TypeId};
use crate::value::{self, Set, Value};
use rmenhir_runtime::Span;
use std::rc::Rc;

impl Interpreter<'_, '_> {
    pub(super) fn int(&mut self, expr: &Expr) -> Run<i64> {
        match expr.kind {
            ExprKind::Constant(Value::Int(value)) => Ok(value),
            _ => Ok(self.value(expr)?.int()),
        }
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Run<Value> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Constant(value) => Ok(value.clone()),
            ExprKind::Unary(op, operand) => at(span, value::unary(*op, self.value(operand)?)),
            ExprKind::Binary(op, left, right) => match (op, self.value(left)?) {
                (BinaryOp::And, Value::Int(0)) => Ok(Value::Int(0)),
                (BinaryOp::Or, Value::Int(1..)) => Ok(Value::Int(1)),
                (_, left) => at(span, value::binary(*op, &left, &self.value(right)?)),
            },
            ExprKind::Call(callee, arguments) => self.call(callee, arguments, span),
            ExprKind::Within(within) => self.within(within).map(Value::Int),
            ExprKind::After(statements, value) => {
                self.statements(statements)?;
                self.value(value)
            }
            _ if expr.is_place() => {
                let address = self.address(expr)?;
                self.load(address, expr.ty, span)
            }
            _ => self.construct(expr),
        }
    }

    fn construct(&mut self, expr: &Expr) -> Run<Value> {
        let whole = match &expr.kind {
            ExprKind::Set(members) => {
                let mut set = Set::default();
                for (low, high) in members {
                    let low = self.int(low)?;
                    set.include(low, high.as_ref().map_or(Ok(low), |high| self.int(high))?);
                }
                return Ok(Value::Set(Rc::new(set)));
            }
            &ExprKind::Closure(id) => {
                let words = [id.0 as i64, self.static_link(id)?];
                return Ok(Value::Bytes(words.map(i64::to_le_bytes).concat().into()));
            }
            ExprKind::Address(place) => return self.address(place).map(Value::Int),
            // A part of a constant, or of a function's result.
            ExprKind::Element(element) => self.value(&element.array)?,
            ExprKind::Field(record, _) => self.value(record)?,
            _ => unreachable!("`value` has dealt with it"),
        };
        let (offset, size) = (self.offset(expr)?, self.program.types.size(expr.ty));
        let part = whole.bytes().get(offset as usize..).and_then(|rest| rest.get(..size as usize));
        Ok(self.decode(at(expr.span, part.ok_or(Fault::InvalidPointer))?, expr.ty))
    }

    pub(super) fn address(&mut self, place: &Expr) -> Run<i64> {
        let whole = match &place.kind {
            ExprKind::Variable(id) if self.program[*id].passing == Passing::Value => {
                return self.slot(*id);
            }
            ExprKind::Variable(id) => return at(place.span, self.memory.word(self.slot(*id)?)),
            ExprKind::Constant(value) => {
                return at(place.span, self.memory.constant(value.bytes()));
            }
            ExprKind::Deref(pointer) => {
                let address = Some(self.int(pointer)?).filter(|&address| address != 0);
                return at(pointer.span, address.ok_or(Fault::NilPointer));
            }
            ExprKind::After(statements, place) => {
                self.statements(statements)?;
                return self.address(place);
            }
            ExprKind::Element(element) => &element.array,
            ExprKind::Field(record, _) => record,
            _ => unreachable!("the checker found a place"),
        };
        Ok(self.address(whole)?.wrapping_add(self.offset(place)?))
    }

    /// How far an element or a field is from the start of its array or record.
    fn offset(&mut self, part: &Expr) -> Run<i64> {
        match &part.kind {
            ExprKind::Element(element) => {
                let position = self.int(&element.index)?.wrapping_sub(self.int(&element.low)?);
                Ok(position.wrapping_mul(self.int(&element.stride)?))
            }
            ExprKind::Field(_, offset) => Ok(*offset as i64),
            _ => unreachable!("only elements and fields are parts"),
        }
    }

    fn within(&mut self, within: &Within) -> Run<i64> {
        let value = self.int(&within.value)?;
        let (low, count) = (self.int(&within.low)?, self.int(&within.count)?);
        if (value.wrapping_sub(low) as u64) < count as u64 {
            return Ok(value);
        }
        let high = low.wrapping_add(count).wrapping_sub(1);
        at(within.value.span, Err(Fault::Range { what: within.what, value, low, high }))
    }

    pub(super) fn load(&self, address: i64, ty: TypeId, span: Span) -> Run<Value> {
        Ok(self.decode(at(span, self.memory.bytes(address, self.program.types.size(ty)))?, ty))
    }

    fn decode(&self, bytes: &[u8], ty: TypeId) -> Value {
        match (self.program.types.shape(ty), self.program.types.kind(ty)) {
            (Shape::Int(bits), _) => Value::Int(bits.wrap(memory::word(bytes))),
            (Shape::Real, _) => Value::Real(f64::from_bits(memory::word(bytes) as u64)),
            (_, Kind::Set(_)) => Value::Set(Rc::new(Set(std::array::from_fn(|at| bytes[at])))),
            (Shape::Block(_), _) => Value::Bytes(bytes.into()),
        }
    }
}
