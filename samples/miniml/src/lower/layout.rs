//! How values lie in memory; `library.c` agrees.
//!
//! An integer `n`, a character or a constructor without arguments is the word `2n`, so `false` is 0
//! and addition needs no care. Any other value is the address of a block, plus one. A block is a
//! header, with its tag in the low half and its size in the high one, and then its fields.

use backend::ir::{self, BinaryOp, Expr, Width};
use collector::WORD;

/// Its fields are those of [`super::calls`].
pub const CLOSURE_TAG: i64 = 0xFFFF_FFFE;
/// Its size counts bytes.
pub const STRING_TAG: i64 = 0xFFFF_FFFF;

pub fn int(value: i64) -> Expr {
    Expr::Int(value << 1)
}

/// The value that stands for a machine integer.
pub fn tagged(number: Expr) -> Expr {
    number.binary(BinaryOp::ShiftLeft, 1)
}

pub fn untagged(value: Expr) -> Expr {
    value.binary(BinaryOp::ShiftRight, 1)
}

pub fn is_block(value: Expr) -> Expr {
    value.binary(BinaryOp::And, 1)
}

pub fn pointer(address: Expr) -> Expr {
    address.plus(1)
}

pub fn header(tag: i64, size: usize) -> i64 {
    (size as i64) << 32 | tag
}

pub fn tag(block: Expr) -> Expr {
    block.plus(-1).load(Width::Long)
}

pub fn address(block: Expr, field: usize) -> Expr {
    block.plus((field as i64 + 1) * WORD - 1)
}

pub fn field(block: Expr, field: usize) -> Expr {
    address(block, field).load(Width::Word)
}

pub fn block(function: &mut ir::Function, tag: i64, mut fields: Vec<Expr>) -> Expr {
    fields.insert(0, header(tag, fields.len()).into());
    pointer(collector::allocate(function, fields))
}
