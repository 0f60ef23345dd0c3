//! Lays out the stack frame, which completes LTL: every operand is a machine register, a constant
//! or an address, and the function saves the callee-saved registers that it uses.
//!
//! ```text
//!         incoming arguments
//!         return address
//!         saved registers
//!         padding, so that %rsp is a multiple of 16 at each call
//!         spilled registers
//!         the front end's memory
//! %rsp -> outgoing arguments
//! ```

use crate::cfg::{Address, Base, Exit, Function, Instr, Operand, Registers};
use crate::ir::BinaryOp;
use crate::register::RSP;
use std::collections::BTreeSet;

pub(crate) fn lay_out_frame(function: &mut Function) {
    let mut saved = BTreeSet::new();
    let (mut outgoing, mut makes_calls) = (0, false);
    for block in &mut function.blocks {
        block.registers(&mut |reg, _| saved.extend(reg.is_callee_saved().then_some(*reg)));
        for instruction in &block.instructions {
            match instruction {
                Instr::Call(..) => makes_calls = true,
                Instr::Store(_, Address { base: Some(Base::Outgoing), offset, .. }, _) => {
                    outgoing = outgoing.max(offset + 8);
                }
                _ => {}
            }
        }
    }
    let pushed = 8 * (saved.len() as i32 + 1);
    let mut size = outgoing + function.frame_size as i32;
    if makes_calls {
        size += (size + pushed) % 16;
    }

    let resolve = |address: &mut Address| {
        address.offset += match address.base {
            Some(Base::Outgoing) => 0,
            Some(Base::Frame) => outgoing,
            Some(Base::Incoming) => size + pushed,
            Some(Base::Reg(_)) | None => return,
        };
        address.base = Some(Base::Reg(RSP));
    };
    let adjust = |op| (size > 0).then_some(Instr::Binary(op, RSP, RSP, Operand::Immediate(size)));
    for block in &mut function.blocks {
        block.instructions.iter_mut().filter_map(Instr::address).for_each(resolve);
        match &mut block.exit {
            Exit::Branch(test, ..) => test.right.address().into_iter().for_each(resolve),
            Exit::Return(_) | Exit::TailCall(_) => {
                block.instructions.extend(adjust(BinaryOp::Add));
                block.instructions.extend(saved.iter().rev().map(|&reg| Instr::Pop(reg)));
            }
            _ => {}
        }
    }
    let prologue = saved.iter().map(|&reg| Instr::Push(reg)).chain(adjust(BinaryOp::Sub));
    function.blocks[0].instructions.splice(0..0, prologue);
}
