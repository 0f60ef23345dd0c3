//! From RTL to ERTL, in which what the machine and the System V convention demand is explicit:
//!
//! - Arguments and results travel in their machine registers, or on the stack.
//! - A call whose result is returned at once is a jump.
//! - Division, wide multiplication and shifts use the registers that they must.
//! - An instruction that overwrites its left operand has that operand as its destination.
//!
//! All this takes many moves, which the register allocator mostly removes. No machine register is
//! live from one block to the next.

use crate::cfg::{Address, Base, Call, Callee, Exit, Function, Instr, Operand, Registers};
use crate::ir::{BinaryOp, Class, UnaryOp};
use crate::register::{self, RAX, RCX, RDX, Reg};
use std::mem;

pub(crate) fn make_explicit(function: &mut Function) {
    let tail_calls: Vec<bool> =
        (0..function.blocks.len()).map(|block| ends_in_tail_call(function, block)).collect();
    for (index, is_tail_call) in tail_calls.into_iter().enumerate() {
        let block = &mut function.blocks[index];
        let mut instructions = mem::take(&mut block.instructions);
        let mut exit = mem::replace(&mut block.exit, Exit::Unreachable);
        let mut out = Rewriter { function, code: Vec::new() };
        if index == 0 {
            out.receive_parameters();
        }
        let last = if is_tail_call { instructions.pop() } else { None };
        instructions.into_iter().for_each(|instruction| out.instruction(instruction));
        if let Some(Instr::Call(_, call)) = last {
            exit = Exit::TailCall(out.pass_arguments(call));
        } else if let Exit::Return(Some(value)) = &mut exit {
            *value = out.copy(register::result(value.class()), *value);
        }
        function.blocks[index].instructions = out.code;
        function.blocks[index].exit = exit;
    }
}

/// Whether the block's last instruction is a call that can reuse the caller's place on the stack.
fn ends_in_tail_call(function: &Function, block: usize) -> bool {
    let block = &function.blocks[block];
    let Some(Instr::Call(result, call)) = block.instructions.last() else { return false };
    let exit = match &block.exit {
        Exit::Goto(next) if function.blocks[next.index()].instructions.is_empty() => {
            &function.blocks[next.index()].exit
        }
        exit => exit,
    };
    // The callee might hold the address of something in the frame.
    function.frame_size == 0
        && matches!(exit, Exit::Return(value) if value.is_none() || value == result)
        && locations(&call.arguments).all(|(_, place)| matches!(place, Location::Reg(_)))
}

enum Location {
    Reg(Reg),
    Stack(i32),
}

/// Where each argument travels.
fn locations(arguments: &[Reg]) -> impl Iterator<Item = (Reg, Location)> {
    let (mut counts, mut stack_size) = ([0, 0], 0);
    arguments.iter().map(move |&argument| {
        let count = &mut counts[argument.class() as usize];
        *count += 1;
        let location = register::argument(argument.class(), *count - 1).map(Location::Reg);
        let on_stack = || {
            stack_size += 8;
            Location::Stack(stack_size - 8)
        };
        (argument, location.unwrap_or_else(on_stack))
    })
}

struct Rewriter<'a> {
    function: &'a mut Function,
    code: Vec<Instr>,
}

impl Rewriter<'_> {
    fn copy(&mut self, to: Reg, from: Reg) -> Reg {
        if to != from {
            self.code.push(Instr::Move(to, from));
        }
        to
    }

    fn receive_parameters(&mut self) {
        let mut loads = Vec::new();
        for (parameter, location) in locations(&mem::take(&mut self.function.parameters)) {
            match location {
                Location::Reg(reg) => {
                    self.copy(parameter, reg);
                    self.function.parameters.push(reg);
                }
                Location::Stack(offset) => {
                    loads.push(Instr::load(parameter, Address::at(Base::Incoming, offset)));
                }
            }
        }
        self.code.extend(loads);
    }

    fn pass_arguments(&mut self, call: Call) -> Call {
        for (argument, location) in locations(&call.arguments) {
            if let Location::Stack(offset) = location {
                self.code.push(Instr::store(Address::at(Base::Outgoing, offset), argument));
            }
        }
        let arguments = locations(&call.arguments)
            .filter_map(|(argument, location)| match location {
                Location::Reg(reg) => Some(self.copy(reg, argument)),
                Location::Stack(_) => None,
            })
            .collect();
        let callee = match call.callee {
            // `%rax` carries no argument, and is not restored before a tail call.
            Callee::Indirect(address) => Callee::Indirect(self.copy(RAX, address)),
            direct => direct,
        };
        Call { callee, arguments }
    }

    fn instruction(&mut self, instruction: Instr) {
        match instruction {
            Instr::Call(to, call) => {
                let call = self.pass_arguments(call);
                let result = to.map(|to| register::result(to.class()));
                self.code.push(Instr::Call(result, call));
                self.code.extend(to.zip(result).map(|(to, result)| Instr::Move(to, result)));
            }
            Instr::Unary(op @ (UnaryOp::Neg | UnaryOp::FloatNeg | UnaryOp::FloatAbs), to, from) => {
                self.copy(to, from);
                self.code.push(Instr::Unary(op, to, to));
            }
            Instr::Binary(op, to, left, right) => self.binary(op, to, left, right),
            other => self.code.push(other),
        }
    }

    fn binary(&mut self, op: BinaryOp, to: Reg, left: Reg, right: Operand) {
        use BinaryOp::*;
        match (op, right) {
            (Div | Rem | MulHigh, right) => {
                let right = self.in_register(right);
                self.copy(RAX, left);
                match op {
                    MulHigh => self.code.push(Instr::WideMultiply(right)),
                    _ => self.code.extend([Instr::ExtendSign, Instr::WideDivide(right)]),
                }
                self.copy(to, if op == Div { RAX } else { RDX });
            }
            (ShiftLeft | ShiftRight | ShiftRightUnsigned, count) => {
                let count = match count {
                    Operand::Immediate(count) => Operand::Immediate(count & 63),
                    _ => {
                        let count = self.in_register(count);
                        Operand::Reg(self.copy(RCX, count))
                    }
                };
                self.overwriting(op, to, left, count);
            }
            // `lea`, and `imul` by a constant, leave their operands alone.
            (Add, right @ Operand::Reg(_)) | (Add | Mul, right @ Operand::Immediate(_)) => {
                self.code.push(Instr::Binary(op, to, left, right));
            }
            (_, Operand::Reg(right)) if right == to && op.commutes() => {
                self.overwriting(op, to, right, Operand::Reg(left));
            }
            (_, right) => self.overwriting(op, to, left, right),
        }
    }

    /// `to = left op right` by an instruction that overwrites its left operand.
    fn overwriting(&mut self, op: BinaryOp, to: Reg, left: Reg, mut right: Operand) {
        let mut would_clobber = false;
        right.registers(&mut |reg, _| would_clobber |= *reg == to && to != left);
        let accumulator = if would_clobber { self.function.fresh(to.class()) } else { to };
        self.copy(accumulator, left);
        self.code.push(Instr::Binary(op, accumulator, accumulator, right));
        self.copy(to, accumulator);
    }

    fn in_register(&mut self, operand: Operand) -> Reg {
        if let Operand::Reg(reg) = operand {
            return reg;
        }
        let to = self.function.fresh(Class::Int);
        self.code.push(match operand {
            Operand::Reg(from) => Instr::Move(to, from),
            Operand::Immediate(value) => Instr::Const(to, value.into()),
            Operand::Memory(address) => Instr::load(to, address),
        });
        to
    }
}
