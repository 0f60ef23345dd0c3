//! Moves pseudo-registers to the stack. Where an instruction cannot take a stack slot as its
//! operand, a new pseudo-register carries the value in or out.

use crate::cfg::{Address, Base, Exit, Function, Instr, Operand, Registers, Role, Test};
use crate::ir::{BinaryOp, Width};
use crate::register::Reg;
use std::mem;

pub(super) fn rewrite(function: &mut Function, groups: &[Vec<Reg>]) {
    let mut slots = vec![None; Reg::table_size(function.pseudo_count)];
    for group in groups {
        group.iter().for_each(|reg| slots[reg.index()] = Some(function.frame_size as i32));
        function.frame_size += 8;
    }
    let mut blocks = mem::take(&mut function.blocks);
    let mut spiller = Spiller { function, slots, code: Vec::new() };
    for block in &mut blocks {
        mem::take(&mut block.instructions).into_iter().for_each(|old| spiller.instruction(old));
        if let Exit::Branch(test, ..) = &mut block.exit {
            spiller.read_in_place(&mut test.right);
        }
        spiller.carry(&mut block.exit);
        block.instructions = mem::take(&mut spiller.code);
    }
    function.blocks = blocks;
}

struct Spiller<'a> {
    function: &'a mut Function,
    /// The offset in the frame of each spilled register.
    slots: Vec<Option<i32>>,
    code: Vec<Instr>,
}

impl Spiller<'_> {
    fn slot(&self, reg: Reg) -> Option<Address> {
        Some(Address::at(Base::Frame, (*self.slots.get(reg.index())?)?))
    }

    fn instruction(&mut self, mut instruction: Instr) {
        match &mut instruction {
            &mut Instr::Move(to, from) => match (self.slot(to), self.slot(from)) {
                (Some(to), Some(from)) if to.offset == from.offset => return,
                (Some(to), _) => instruction = Instr::store(to, from),
                (None, Some(from)) => instruction = Instr::load(to, from),
                (None, None) => {}
            },
            &mut Instr::Const(to, value) => {
                if let (Some(to), Ok(value)) = (self.slot(to), i32::try_from(value)) {
                    instruction = Instr::Store(Width::Word, to, Operand::Immediate(value));
                }
            }
            // With three addresses, an addition is a `lea`, which cannot read memory.
            Instr::Binary(BinaryOp::Add, to, left, _) if to != left => {}
            Instr::Binary(.., right) | Instr::Set(_, Test { right, .. }) => {
                self.read_in_place(right);
            }
            _ => {}
        }
        let store = self.carry(&mut instruction);
        self.code.push(instruction);
        self.code.extend(store);
    }

    fn read_in_place(&self, operand: &mut Operand) {
        if let Operand::Reg(reg) = *operand
            && let Some(slot) = self.slot(reg)
        {
            *operand = Operand::Memory(slot);
        }
    }

    /// Loads the spilled registers that `code` reads, and returns the store of the one it writes.
    fn carry(&mut self, code: &mut impl Registers) -> Option<Instr> {
        let mut carriers: Vec<(Reg, Reg)> = Vec::new();
        let mut store = None;
        code.registers(&mut |reg, role| {
            let Some(slot) = self.slot(*reg) else { return };
            let known = carriers.iter().find(|(spilled, _)| spilled == reg).map(|pair| pair.1);
            let carrier = known.unwrap_or_else(|| self.function.fresh(reg.class()));
            match role {
                Role::Use if known.is_some() => {}
                Role::Use => self.code.push(Instr::load(carrier, slot)),
                Role::Definition => store = Some(Instr::store(slot, carrier)),
            }
            carriers.push((*reg, carrier));
            *reg = carrier;
        });
        store
    }
}
