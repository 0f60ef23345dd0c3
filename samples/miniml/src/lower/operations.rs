//! Operators and primitives.

use super::Lowerer;
use super::calls::{CAPTURED, call};
use super::layout::{self, address, field, tagged, untagged};
use crate::primitive::{Meaning, Primitive};
use crate::term::{Operator, Place, Term};
use backend::ir::{BinaryOp, Comparison, Expr, Stmt, Symbol, UnaryOp, Width};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn operation(
        &mut self,
        operator: &Operator<'a>,
        operands: &[Term<'a>],
        place: Place,
    ) -> Expr {
        let values = match *operator {
            Operator::Apply => return self.apply(None, operands),
            Operator::Call(name, arity) => return self.apply(Some((name, arity)), operands),
            _ => self.operands(operands),
        };
        match (operator, &values[..]) {
            (Operator::Construct(constant), []) => layout::int(constant.tag),
            (Operator::Construct(constructor), _) => {
                layout::block(&mut self.function, constructor.tag, values)
            }
            (Operator::Closure(name), _) => self.closure(*name, values),
            (Operator::Captured(at), [closure]) => field(closure.clone(), CAPTURED + at),
            (Operator::Patch(at), [closure, value]) => self.store(closure, CAPTURED + at, value),
            (Operator::Primitive(primitive, ty), _) => match (primitive.meaning(), &values[..]) {
                (Meaning::Arithmetic(op), [a, b]) => {
                    self.arithmetic(a.clone(), op, b.clone(), place)
                }
                (Meaning::Comparison(comparison), [a, b]) => {
                    // Against a word, the other side's words tell equality, whatever its type.
                    let has_word = values.iter().any(|value| matches!(value, Expr::Int(_)));
                    let is_equality =
                        matches!(comparison, Comparison::Equal | Comparison::NotEqual);
                    let (a, b) = (a.clone(), b.clone());
                    let direct = a.clone().compare(comparison, b.clone());
                    if self.types.is_immediate(*ty) || (has_word && is_equality) {
                        return tagged(direct);
                    }
                    let has_block = layout::is_block(a.clone().binary(BinaryOp::Or, b.clone()));
                    let order = self.library("compare", vec![a, b], place);
                    tagged(has_block.choose(order.compare(comparison, 0), direct))
                }
                _ => self.primitive(*primitive, values, place),
            },
            _ => unreachable!("each operator has its operands"),
        }
    }

    /// An expression that is zero if `term` is false; a comparison need not be made into a value.
    pub(super) fn test(&mut self, term: &Term<'a>) -> Expr {
        match (term, self.value(term)) {
            (
                Term::Operation(Operator::Primitive(..), ..),
                Expr::Binary(BinaryOp::ShiftLeft, bit, _),
            ) => *bit,
            (_, value) => value,
        }
    }

    fn store(&mut self, block: &Expr, at: usize, value: &Expr) -> Expr {
        self.code.push(Stmt::Store(Width::Word, address(block.clone(), at), value.clone()));
        layout::int(0)
    }

    fn arithmetic(&mut self, a: Expr, op: BinaryOp, b: Expr, place: Place) -> Expr {
        use BinaryOp::*;
        if matches!(op, Div | Rem) && !matches!(b, Expr::Int(divisor) if divisor != 0) {
            let failure = self.output.failure(place, "division by zero", Vec::new());
            self.code.push(Stmt::Check(b.clone(), failure));
        }
        match op {
            Mul if matches!(a, Expr::Int(_)) => untagged(a).binary(op, b),
            Mul | ShiftLeft => a.binary(op, untagged(b)),
            Div => tagged(a.binary(op, b)),
            ShiftRight | ShiftRightUnsigned => a.binary(op, untagged(b)).binary(And, !1),
            _ => a.binary(op, b),
        }
    }

    fn primitive(&mut self, primitive: Primitive, values: Vec<Expr>, place: Place) -> Expr {
        match (primitive.name, &values[..]) {
            ("==", [a, b]) => tagged(a.clone().compare(Comparison::Equal, b.clone())),
            ("ref", _) => layout::block(&mut self.function, 0, values),
            ("!", [cell]) => field(cell.clone(), 0),
            (":=", [cell, value]) => self.store(cell, 0, value),
            ("Char.code", [code]) => code.clone(),
            ("Syntax.negate", [n]) => n.clone().unary(UnaryOp::Neg),
            ("Syntax.is_zero", [n]) => tagged(n.clone().is_zero()),
            ("Syntax.refute", _) => self.library("refute", Vec::new(), place),
            ("String.length", _) => self.library("length", values, place),
            ("^", _) => self.library("concatenate", values, place),
            (name, _) => self.library(name, values, place),
        }
    }

    /// Calls a function of `library.c`. One that can fail takes the line as well.
    pub(super) fn library(&mut self, name: &str, mut arguments: Vec<Expr>, place: Place) -> Expr {
        arguments.push(self.output.line(place));
        call(Expr::Symbol(Symbol::new(&format!("ml_{name}"))), arguments)
    }
}
