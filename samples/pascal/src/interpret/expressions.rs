//! The values and the addresses of expressions.

use super::{Interpreter, Run, at};
use crate::fault::Fault;
use crate::tree::{BinaryOp, Expr, ExprKind};
use crate::types::{Kind, Passing, Shape, TypeId};
use crate::value::{self, Set, Value};
use rmenhir_runtime::Span;
use std::rc::Rc;

impl Interpreter<'_> {
    pub(super) fn int(&mut self, expr: &Expr) -> Run<i64> {
        Ok(self.value(expr)?.int())
    }

    pub(super) fn non_nil(&mut self, pointer: &Expr) -> Run<i64> {
        let address = self.int(pointer)?;
        at(pointer.span, if address == 0 { Err(Fault::NilPointer) } else { Ok(address) })
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Run<Value> {
        let span = expr.span;
        if expr.is_place() {
            let address = self.address(expr)?;
            return self.load(address, expr.ty, span);
        }
        match &expr.kind {
            ExprKind::Constant(value) => Ok(value.clone()),
            ExprKind::Unary(op, operand) => at(span, value::unary(*op, self.value(operand)?)),
            ExprKind::Binary(op, left, right) => match (op, self.value(left)?) {
                (BinaryOp::And, Value::Int(0)) => Ok(Value::Int(0)),
                (BinaryOp::Or, Value::Int(1..)) => Ok(Value::Int(1)),
                (_, left) => at(span, value::binary(*op, &left, &self.value(right)?)),
            },
            ExprKind::Call(callee, arguments) => self.call(callee, arguments, span),
            ExprKind::Input(operation) => at(span, self.console.read(*operation)),
            _ => self.construct(expr),
        }
    }

    fn construct(&mut self, expr: &Expr) -> Run<Value> {
        let span = expr.span;
        Ok(match &expr.kind {
            ExprKind::Set(members) => {
                let mut set = Set::default();
                for (low, high) in members {
                    let low = self.int(low)?;
                    set.include(low, high.as_ref().map_or(Ok(low), |high| self.int(high))?);
                }
                Value::Set(Rc::new(set))
            }
            &ExprKind::Closure(id) => {
                let words = [id.0 as i64, self.static_link(id)?];
                Value::Bytes(words.map(i64::to_le_bytes).concat().into())
            }
            ExprKind::New(size) => Value::Int(at(span, self.memory.allocate(*size))?),
            ExprKind::NewArray(length, stride) => {
                let length = self.int(length)?;
                let count = at(span, u64::try_from(length).or(Err(Fault::NegativeLength)))?;
                let size = count.saturating_mul(*stride).saturating_add(8);
                let address = at(span, self.memory.allocate(size))?;
                at(span, self.memory.store(address, 8, &Value::Int(length)))?;
                Value::Int(address)
            }
            // A part of a constant, or of a function's result.
            ExprKind::Element { array: whole, .. } | ExprKind::Field(whole, _) => {
                let whole = self.value(whole)?;
                let offset = self.offset(expr)? as usize;
                let size = self.program.types.size(expr.ty) as usize;
                self.decode(&whole.bytes()[offset..offset + size], expr.ty)
            }
            _ => unreachable!("`value` has dealt with it"),
        })
    }

    pub(super) fn address(&mut self, place: &Expr) -> Run<i64> {
        match &place.kind {
            ExprKind::Variable(id) => match self.program[*id].passing {
                Passing::Value => self.slot(*id),
                Passing::Reference => at(place.span, self.memory.word(self.slot(*id)?)),
            },
            ExprKind::Deref(pointer) => self.non_nil(pointer),
            ExprKind::Element { array: whole, .. } | ExprKind::Field(whole, _) => {
                Ok(self.address(whole)?.wrapping_add(self.offset(place)?))
            }
            ExprKind::DynamicElement { array, index } => {
                let start = self.non_nil(array)?;
                let length = at(place.span, self.memory.word(start))?;
                let position = self.position(index, (0, length - 1))?;
                Ok(start + 8 + position * self.program.types.size(place.ty) as i64)
            }
            _ => unreachable!("the checker found a place"),
        }
    }

    /// How far an element or a field is from the start of its array or record.
    fn offset(&mut self, part: &Expr) -> Run<i64> {
        match &part.kind {
            ExprKind::Element { index, bounds, stride, .. } => {
                Ok(self.position(index, *bounds)? * *stride as i64)
            }
            ExprKind::Field(_, offset) => Ok(*offset as i64),
            _ => unreachable!("only elements and fields are parts"),
        }
    }

    fn position(&mut self, expr: &Expr, (low, high): (i64, i64)) -> Run<i64> {
        match self.int(expr)? {
            index if (low..=high).contains(&index) => Ok(index.wrapping_sub(low)),
            index => at(expr.span, Err(Fault::Index { index, low, high })),
        }
    }

    pub(super) fn load(&self, address: i64, ty: TypeId, span: Span) -> Run<Value> {
        Ok(self.decode(at(span, self.memory.bytes(address, self.program.types.size(ty)))?, ty))
    }

    fn decode(&self, bytes: &[u8], ty: TypeId) -> Value {
        let word = || bytes.try_into().expect("the type has eight bytes");
        match (self.program.types.shape(ty), self.program.types.kind(ty)) {
            (Shape::Byte, _) => Value::Int(bytes[0].into()),
            (Shape::Word, _) => Value::Int(i64::from_le_bytes(word())),
            (Shape::Real, _) => Value::Real(f64::from_le_bytes(word())),
            (_, Kind::Set(_)) => Value::Set(Rc::new(Set(std::array::from_fn(|at| bytes[at])))),
            (Shape::Block(_), _) => Value::Bytes(bytes.into()),
        }
    }
}
