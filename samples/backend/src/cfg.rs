//! Control-flow graphs: the one data type behind RTL, ERTL and LTL.
//!
//! Each of those languages is this one with a further promise, which its module states.

use crate::ir::{BinaryOp, Class, Comparison, Symbol, UnaryOp, Width};
use crate::register::{RAX, RDX, Reg};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BlockId(pub(crate) u32);

impl BlockId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) struct Function {
    pub(crate) name: Symbol,
    pub(crate) exported: bool,
    pub(crate) parameters: Vec<Reg>,
    /// In the order of the final code. The first is the entry, and nothing jumps to it.
    pub(crate) blocks: Vec<Block>,
    /// The bytes behind [`Base::Frame`]: the front end's, and later the spilled registers.
    pub(crate) frame_size: u32,
    pub(crate) pseudo_count: u32,
}

impl Function {
    pub(crate) fn fresh(&mut self, class: Class) -> Reg {
        self.pseudo_count += 1;
        Reg::pseudo(class, self.pseudo_count - 1)
    }
}

pub(crate) struct Block {
    pub(crate) instructions: Vec<Instr>,
    pub(crate) exit: Exit,
}

/// An instruction. The destination comes first.
#[derive(Clone, Debug)]
pub(crate) enum Instr {
    Const(Reg, i64),
    Move(Reg, Reg),
    LoadAddress(Reg, Address),
    Load(Width, Reg, Address),
    /// The operand is not in memory.
    Store(Width, Address, Operand),
    Unary(UnaryOp, Reg, Reg),
    Binary(BinaryOp, Reg, Reg, Operand),
    Set(Reg, Test),
    Call(Option<Reg>, Call),
    /// From ERTL on: fills `%rdx` with the sign of `%rax`.
    ExtendSign,
    /// From ERTL on: divides `%rdx:%rax`, leaving the quotient in `%rax` and the rest in `%rdx`.
    WideDivide(Reg),
    /// From ERTL on: multiplies `%rax`, leaving the product in `%rdx:%rax`.
    WideMultiply(Reg),
    /// In LTL only.
    Push(Reg),
    /// In LTL only.
    Pop(Reg),
}

/// How a block ends.
#[derive(Clone, Debug)]
pub(crate) enum Exit {
    Goto(BlockId),
    Branch(Test, BlockId, BlockId),
    /// Goes to the block whose position in the list the register holds.
    Table(Reg, Vec<BlockId>),
    Return(Option<Reg>),
    /// From ERTL on.
    TailCall(Call),
    /// Follows a call that does not return.
    Unreachable,
}

#[derive(Clone, Debug)]
pub(crate) struct Test {
    pub(crate) comparison: Comparison,
    pub(crate) left: Reg,
    pub(crate) right: Operand,
}

#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub(crate) callee: Callee,
    pub(crate) arguments: Vec<Reg>,
}

#[derive(Clone, Debug)]
pub(crate) enum Callee {
    Direct(Symbol),
    Indirect(Reg),
}

#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Reg(Reg),
    Immediate(i32),
    /// The eight bytes at this address.
    Memory(Address),
}

/// `symbol + base + index * scale + offset`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Address {
    pub(crate) symbol: Option<Symbol>,
    pub(crate) base: Option<Base>,
    pub(crate) index: Option<(Reg, u8)>,
    pub(crate) offset: i32,
}

/// A register, or a part of the stack whose place is not known before LTL.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Base {
    Reg(Reg),
    Frame,
    /// The arguments that the caller left on the stack.
    Incoming,
    /// The arguments for a callee.
    Outgoing,
}

/// What an instruction does with a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Use,
    Definition,
}

/// Something that mentions registers.
pub(crate) trait Registers {
    /// Shows `visit` each register, uses before definitions, and lets it rename them.
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role));
}

impl Address {
    pub(crate) fn at(base: Base, offset: i32) -> Self {
        Address { base: Some(base), offset, ..Address::default() }
    }
}

impl Registers for Address {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        if let Some(Base::Reg(base)) = &mut self.base {
            visit(base, Role::Use);
        }
        if let Some((index, _)) = &mut self.index {
            visit(index, Role::Use);
        }
    }
}

impl Operand {
    pub(crate) fn address(&mut self) -> Option<&mut Address> {
        match self {
            Operand::Memory(address) => Some(address),
            _ => None,
        }
    }
}

impl Registers for Operand {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        match self {
            Operand::Reg(reg) => visit(reg, Role::Use),
            Operand::Immediate(_) => {}
            Operand::Memory(address) => address.registers(visit),
        }
    }
}

impl Registers for Test {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        visit(&mut self.left, Role::Use);
        self.right.registers(visit);
    }
}

impl Registers for Call {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        if let Callee::Indirect(callee) = &mut self.callee {
            visit(callee, Role::Use);
        }
        self.arguments.iter_mut().for_each(|argument| visit(argument, Role::Use));
    }
}

impl Registers for Instr {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        let (mut rax, mut rdx) = (RAX, RDX);
        let destination = match self {
            Instr::Const(to, _) | Instr::Pop(to) => to,
            Instr::Move(to, from) | Instr::Unary(_, to, from) => {
                visit(from, Role::Use);
                to
            }
            Instr::LoadAddress(to, address) | Instr::Load(_, to, address) => {
                address.registers(visit);
                to
            }
            Instr::Store(_, address, value) => {
                address.registers(visit);
                return value.registers(visit);
            }
            Instr::Binary(_, to, left, right) => {
                visit(left, Role::Use);
                right.registers(visit);
                to
            }
            Instr::Set(to, test) => {
                test.registers(visit);
                to
            }
            Instr::Call(result, call) => {
                call.registers(visit);
                let Some(to) = result else { return };
                to
            }
            Instr::ExtendSign => {
                visit(&mut rax, Role::Use);
                &mut rdx
            }
            Instr::WideDivide(operand) | Instr::WideMultiply(operand) => {
                visit(operand, Role::Use);
                visit(&mut rax, Role::Use);
                if matches!(self, Instr::WideDivide(_)) {
                    visit(&mut rdx, Role::Use);
                }
                visit(&mut rax, Role::Definition);
                &mut rdx
            }
            Instr::Push(from) => return visit(from, Role::Use),
        };
        visit(destination, Role::Definition);
    }
}

impl Instr {
    /// The destination of an instruction that does nothing but set it.
    pub(crate) fn pure_destination(&self) -> Option<Reg> {
        match *self {
            Instr::Const(to, _)
            | Instr::Move(to, _)
            | Instr::LoadAddress(to, _)
            | Instr::Load(_, to, _)
            | Instr::Unary(_, to, _)
            | Instr::Binary(_, to, ..)
            | Instr::Set(to, _) => Some(to),
            _ => None,
        }
    }

    pub(crate) fn address(&mut self) -> Option<&mut Address> {
        match self {
            Instr::LoadAddress(_, address)
            | Instr::Load(_, _, address)
            | Instr::Store(_, address, _) => Some(address),
            Instr::Binary(.., right) | Instr::Set(_, Test { right, .. }) => right.address(),
            _ => None,
        }
    }

    /// Reads a whole register from memory.
    pub(crate) fn load(to: Reg, address: Address) -> Self {
        Instr::Load(width_of(to), to, address)
    }

    /// Writes a whole register to memory.
    pub(crate) fn store(address: Address, from: Reg) -> Self {
        Instr::Store(width_of(from), address, Operand::Reg(from))
    }
}

fn width_of(reg: Reg) -> Width {
    match reg.class() {
        Class::Int => Width::Word,
        Class::Float => Width::Float,
    }
}

impl Registers for Exit {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        match self {
            Exit::Branch(test, ..) => test.registers(visit),
            Exit::Table(reg, _) | Exit::Return(Some(reg)) => visit(reg, Role::Use),
            Exit::TailCall(call) => call.registers(visit),
            Exit::Goto(_) | Exit::Return(None) | Exit::Unreachable => {}
        }
    }
}

impl Exit {
    pub(crate) fn successors(&self) -> Vec<BlockId> {
        match self {
            Exit::Goto(target) => vec![*target],
            Exit::Branch(_, yes, no) => vec![*yes, *no],
            Exit::Table(_, targets) => targets.clone(),
            Exit::Return(_) | Exit::TailCall(_) | Exit::Unreachable => Vec::new(),
        }
    }

    pub(crate) fn retarget(&mut self, mut new: impl FnMut(BlockId) -> BlockId) {
        match self {
            Exit::Goto(target) => *target = new(*target),
            Exit::Branch(_, yes, no) => (*yes, *no) = (new(*yes), new(*no)),
            Exit::Table(_, targets) => targets.iter_mut().for_each(|target| *target = new(*target)),
            Exit::Return(_) | Exit::TailCall(_) | Exit::Unreachable => {}
        }
    }
}

impl Registers for Block {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        self.instructions.iter_mut().for_each(|instruction| instruction.registers(visit));
        self.exit.registers(visit);
    }
}
