//! Values that take several words: copying and clearing them, and the operations on sets.

use super::{Lowerer, runtime};
use crate::ast::Relation;
use crate::tree::{self, BinaryOp};
use crate::types::{MAX_SET_MEMBER, SET_SIZE};
use backend::ir::BinaryOp::{And, Or, ShiftLeft, ShiftRight, Xor};
use backend::ir::{Class, Comparison, Expr, Stmt, Width};

/// A larger block is left to the C library.
const MAX_INLINE_SIZE: u64 = 64;

/// The offsets and widths of the moves that cover `size` bytes.
fn pieces(size: u64) -> impl Iterator<Item = (i64, Width)> {
    let (size, words) = (size as i64, size as i64 / 8);
    let bytes = (8 * words..size).map(|offset| (offset, Width::Byte));
    (0..words).map(|word| (8 * word, Width::Word)).chain(bytes)
}

fn can_be_member(member: &Expr) -> Expr {
    member.clone().compare(Comparison::Below, MAX_SET_MEMBER + 1)
}

/// The address of the byte that holds a member's bit, and the position of the bit.
fn bit_of(set: &Expr, member: &Expr) -> (Expr, Expr) {
    (set.clone().plus(member.clone().binary(ShiftRight, 3)), member.clone().binary(And, 7))
}

impl Lowerer<'_> {
    pub(super) fn copy(&mut self, to: Expr, from: Expr, size: u64, out: &mut Vec<Stmt>) {
        let [from, to] = [from, to].map(|address| self.share(address, Class::Int, out));
        if size > MAX_INLINE_SIZE {
            return out.push(runtime("memmove", vec![to, from, Expr::Int(size as i64)]));
        }
        out.extend(pieces(size).map(|(offset, width)| {
            Stmt::Store(width, to.clone().plus(offset), from.clone().plus(offset).load(width))
        }));
    }

    pub(super) fn clear(&mut self, to: Expr, size: u64, out: &mut Vec<Stmt>) {
        let to = self.share(to, Class::Int, out);
        if size > MAX_INLINE_SIZE {
            return out.push(runtime("memset", vec![to, 0.into(), Expr::Int(size as i64)]));
        }
        out.extend(
            pieces(size).map(|(at, width)| Stmt::Store(width, to.clone().plus(at), 0.into())),
        );
    }

    pub(super) fn set(&mut self, members: &[(tree::Expr, Option<tree::Expr>)]) -> Expr {
        let (set, mut out) = (self.temporary(SET_SIZE), Vec::new());
        self.clear(set.clone(), SET_SIZE, &mut out);
        for (low, high) in members {
            let low = self.value(low);
            if let Some(high) = high {
                out.push(runtime("pascal_include", vec![set.clone(), low, self.value(high)]));
                continue;
            }
            let member = self.share(low, Class::Int, &mut out);
            let (byte, bit) = bit_of(&set, &member);
            let with_bit =
                byte.clone().load(Width::Byte).binary(Or, Expr::Int(1).binary(ShiftLeft, bit));
            let include = Stmt::Store(Width::Byte, byte, with_bit);
            out.push(Stmt::If(can_be_member(&member), vec![include], vec![]));
        }
        set.after(out)
    }

    pub(super) fn set_operator(&mut self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        let mut out = Vec::new();
        let [a, b] = [left, right].map(|operand| self.share(operand, Class::Int, &mut out));
        let words = |combine: fn(Expr, Expr) -> Expr| {
            let word = |set: &Expr, offset: i64| set.clone().plus(offset).load(Width::Word);
            pieces(SET_SIZE).map(|(at, _)| combine(word(&a, at), word(&b, at))).collect::<Vec<_>>()
        };
        let difference = |a: Expr, b: Expr| a.binary(And, b.binary(Xor, -1));
        let value = match op {
            BinaryOp::In => {
                let (byte, bit) = bit_of(&b, &a);
                can_be_member(&a).and(byte.load(Width::Byte).binary(ShiftRight, bit).binary(And, 1))
            }
            BinaryOp::Compare(relation) => {
                let surplus = words(match relation {
                    Relation::LessEqual => difference,
                    Relation::GreaterEqual => |a, b| b.binary(And, a.binary(Xor, -1)),
                    _ => |a, b| a.binary(Xor, b),
                });
                let any = surplus.into_iter().fold(Expr::Int(0), |any, word| any.binary(Or, word));
                match relation {
                    Relation::NotEqual => any.compare(Comparison::NotEqual, 0),
                    _ => any.is_zero(),
                }
            }
            _ => {
                let result = self.temporary(SET_SIZE);
                let words = words(match op {
                    BinaryOp::Add => |a, b| a.binary(Or, b),
                    BinaryOp::Xor => |a, b| a.binary(Xor, b),
                    BinaryOp::Multiply => |a, b| a.binary(And, b),
                    _ => difference,
                });
                for ((offset, width), word) in pieces(SET_SIZE).zip(words) {
                    out.push(Stmt::Store(width, result.clone().plus(offset), word));
                }
                result
            }
        };
        value.after(out)
    }
}
