//! The registers of x86-64, their roles in the System V convention, and pseudo-registers.

use crate::ir::Class;
use std::fmt;

/// A machine register or a pseudo-register.
///
/// The low bit is the class. The other bits are its number: below 16, that of a machine register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Reg(u32);

const MACHINE_COUNT: u32 = 16;

/// In the order in which colouring tries them: those that cost nothing to use come first.
const NAMES: [[&str; 4]; MACHINE_COUNT as usize] = [
    ["al", "ax", "eax", "rax"],
    ["cl", "cx", "ecx", "rcx"],
    ["dl", "dx", "edx", "rdx"],
    ["sil", "si", "esi", "rsi"],
    ["dil", "di", "edi", "rdi"],
    ["r8b", "r8w", "r8d", "r8"],
    ["r9b", "r9w", "r9d", "r9"],
    ["r10b", "r10w", "r10d", "r10"],
    ["r11b", "r11w", "r11d", "r11"],
    ["bl", "bx", "ebx", "rbx"],
    ["bpl", "bp", "ebp", "rbp"],
    ["r12b", "r12w", "r12d", "r12"],
    ["r13b", "r13w", "r13d", "r13"],
    ["r14b", "r14w", "r14d", "r14"],
    ["r15b", "r15w", "r15d", "r15"],
    ["spl", "sp", "esp", "rsp"],
];
const FIRST_CALLEE_SAVED: u32 = 9;

const fn int(number: u32) -> Reg {
    Reg::new(Class::Int, number)
}

pub(crate) const RAX: Reg = int(0);
pub(crate) const RCX: Reg = int(1);
pub(crate) const RDX: Reg = int(2);
pub(crate) const RSP: Reg = int(15);

impl Reg {
    pub(crate) const fn new(class: Class, number: u32) -> Self {
        Reg(2 * number + class as u32)
    }

    /// The pseudo-register that is made after `count` others.
    pub(crate) fn pseudo(class: Class, count: u32) -> Self {
        Reg::new(class, MACHINE_COUNT + count)
    }

    /// The length of a table that has a place for each register, given so many pseudo-registers.
    pub(crate) fn table_size(pseudo_count: u32) -> usize {
        Reg::pseudo(Class::Int, pseudo_count).index()
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn from_index(index: usize) -> Self {
        Reg(index as u32)
    }

    pub(crate) fn number(self) -> u32 {
        self.0 / 2
    }

    pub(crate) fn class(self) -> Class {
        if self.0 & 1 == 0 { Class::Int } else { Class::Float }
    }

    pub(crate) fn is_machine(self) -> bool {
        self.number() < MACHINE_COUNT
    }

    pub(crate) fn is_callee_saved(self) -> bool {
        self.class() == Class::Int && (FIRST_CALLEE_SAVED..RSP.number()).contains(&self.number())
    }

    /// The name of the low 1, 2, 4 or 8 bytes of an integer machine register.
    pub(crate) fn low(self, bytes: u32) -> &'static str {
        NAMES[self.number() as usize][bytes.ilog2() as usize]
    }
}

/// How many registers of a class can be allocated: those with the numbers below this one.
pub(crate) fn colour_count(class: Class) -> u32 {
    match class {
        Class::Int => RSP.number(),
        Class::Float => MACHINE_COUNT,
    }
}

/// The registers of a class that a call may overwrite, as a bit for each number.
pub(crate) fn caller_saved(class: Class) -> u16 {
    match class {
        Class::Int => (1 << FIRST_CALLEE_SAVED) - 1,
        Class::Float => u16::MAX,
    }
}

/// The register of the argument that follows `position` others of its class, if it gets one.
pub(crate) fn argument(class: Class, position: usize) -> Option<Reg> {
    match class {
        Class::Int => [int(4), int(3), RDX, RCX, int(5), int(6)].get(position).copied(),
        Class::Float => (position < 8).then(|| Reg::new(class, position as u32)),
    }
}

pub(crate) fn result(class: Class) -> Reg {
    Reg::new(class, 0)
}

impl fmt::Display for Reg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.is_machine(), self.class()) {
            (true, Class::Int) => write!(f, "%{}", self.low(8)),
            (true, Class::Float) => write!(f, "%xmm{}", self.number()),
            (false, Class::Int) => write!(f, "t{}", self.number() - MACHINE_COUNT),
            (false, Class::Float) => write!(f, "f{}", self.number() - MACHINE_COUNT),
        }
    }
}
