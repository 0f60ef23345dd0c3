//! GNU assembly, in AT&T syntax: the source comes first, then the destination.

use crate::cfg::{Address, Base, BlockId, Callee, Function, Instr, Operand, Test};
use crate::ir::{BinaryOp, Class, Comparison, Global, Symbol, UnaryOp, Width, Word};
use crate::linear::Line;
use crate::register::Reg;
use crate::rtl::FloatLiterals;
use std::fmt::{self, Write};

/// Appends one indented line.
macro_rules! emit {
    ($out:expr, $($format:tt)*) => {{
        $out.push_str("    ");
        _ = writeln!($out, $($format)*);
    }};
}

pub(crate) fn function(function: &Function, lines: &[Line]) -> String {
    let name = &function.name;
    let label = |block: BlockId| format!(".L{name}.{}", block.0);
    let mut out = String::new();
    // The assembler sizes the jumps of a section together, in more than linear time.
    emit!(out, ".section .text.{name},\"ax\"");
    if function.exported {
        emit!(out, ".globl {name}");
    }
    emit!(out, ".p2align 4");
    _ = writeln!(out, "{name}:");
    for line in lines {
        match *line {
            Line::Label { block, starts_loop } => {
                if starts_loop {
                    emit!(out, ".p2align 4");
                }
                _ = writeln!(out, "{}:", label(block));
            }
            Line::Instr(instr) => instruction(&mut out, instr),
            Line::Jump(target) => emit!(out, "jmp {}", label(target)),
            Line::JumpIf(test, outcome, target) => {
                let (holds, fails) = compare(&mut out, test);
                emit!(out, "j{} {}", if outcome { holds } else { fails }, label(target));
            }
            Line::JumpThrough(position, table) => {
                emit!(out, "jmp *1f(,{position},8)");
                emit!(out, ".pushsection .rodata");
                emit!(out, ".p2align 3");
                out.push_str("1:\n");
                table.iter().for_each(|&target| emit!(out, ".quad {}", label(target)));
                emit!(out, ".popsection");
            }
            Line::TailCall(callee) => emit!(out, "jmp {callee}"),
            Line::Return => emit!(out, "ret"),
        }
    }
    out
}

fn instruction(out: &mut String, instruction: &Instr) {
    match instruction {
        Instr::Const(to, value) => emit!(out, "movq ${value}, {to}"),
        Instr::Move(to, from) if to.class() == Class::Float => emit!(out, "movaps {from}, {to}"),
        Instr::Move(to, from) => emit!(out, "movq {from}, {to}"),
        Instr::LoadAddress(to, address) => emit!(out, "leaq {address}, {to}"),
        Instr::Load(width, to, address) => load(out, *width, *to, address),
        Instr::Store(Width::Float, address, from) => emit!(out, "movsd {from}, {address}"),
        Instr::Store(width, address, from) => {
            let (bytes, suffix) = size(*width);
            match from {
                Operand::Immediate(value) if bytes < 4 => {
                    emit!(out, "mov{suffix} ${}, {address}", value & ((1 << (8 * bytes)) - 1));
                }
                Operand::Reg(from) => emit!(out, "mov{suffix} %{}, {address}", from.low(bytes)),
                _ => emit!(out, "mov{suffix} {from}, {address}"),
            }
        }
        Instr::Unary(op, to, from) => unary(out, *op, *to, *from),
        Instr::Binary(op, to, left, right) => binary(out, *op, *to, *left, right),
        Instr::Set(to, test) => {
            let (holds, _) = compare(out, test);
            emit!(out, "set{holds} %{}", to.low(1));
            emit!(out, "movzbq %{}, {to}", to.low(1));
        }
        Instr::Call(_, call) => emit!(out, "call {}", call.callee),
        Instr::ExtendSign => emit!(out, "cqto"),
        Instr::WideDivide(divisor) => emit!(out, "idivq {divisor}"),
        Instr::WideMultiply(factor) => emit!(out, "imulq {factor}"),
        Instr::Push(reg) => emit!(out, "pushq {reg}"),
        Instr::Pop(reg) => emit!(out, "popq {reg}"),
    }
}

/// The bytes that an integer instruction of this width moves, and its suffix.
fn size(width: Width) -> (u32, char) {
    match width {
        Width::Byte | Width::SignedByte => (1, 'b'),
        Width::Short | Width::SignedShort => (2, 'w'),
        Width::Long | Width::SignedLong => (4, 'l'),
        Width::Word | Width::Float => (8, 'q'),
    }
}

fn load(out: &mut String, width: Width, to: Reg, from: impl fmt::Display) {
    let (_, suffix) = size(width);
    match width {
        Width::Float => emit!(out, "movsd {from}, {to}"),
        Width::Word => emit!(out, "movq {from}, {to}"),
        // Writing the low half of a register clears the other.
        Width::Long => emit!(out, "movl {from}, %{}", to.low(4)),
        Width::Byte | Width::Short => emit!(out, "movz{suffix}q {from}, {to}"),
        _ => emit!(out, "movs{suffix}q {from}, {to}"),
    }
}

fn unary(out: &mut String, op: UnaryOp, to: Reg, from: Reg) {
    // An instruction that writes half a register waits for the other half, unless that is fresh.
    match op {
        UnaryOp::Neg => emit!(out, "negq {to}"),
        UnaryOp::Narrow(width) => load(out, width, to, format!("%{}", from.low(size(width).0))),
        UnaryOp::FloatNeg => emit!(out, "xorpd .Lsign_bit, {to}"),
        UnaryOp::FloatAbs => emit!(out, "andpd .Lother_bits, {to}"),
        UnaryOp::FloatSqrt => {
            emit!(out, "movaps {from}, {to}");
            emit!(out, "sqrtsd {to}, {to}");
        }
        UnaryOp::FloatToSingle => {
            emit!(out, "cvtpd2ps {from}, {to}");
            emit!(out, "cvtss2sd {to}, {to}");
        }
        UnaryOp::IntToFloat => {
            emit!(out, "xorps {to}, {to}");
            emit!(out, "cvtsi2sdq {from}, {to}");
        }
        UnaryOp::Truncate => emit!(out, "cvttsd2siq {from}, {to}"),
        UnaryOp::Round => emit!(out, "cvtsd2siq {from}, {to}"),
    }
}

fn binary(out: &mut String, op: BinaryOp, to: Reg, left: Reg, right: &Operand) {
    use BinaryOp::*;
    let mnemonic = match op {
        Add => "addq",
        Sub => "subq",
        Mul => "imulq",
        And => "andq",
        Or => "orq",
        Xor => "xorq",
        ShiftLeft => "shlq",
        ShiftRight => "sarq",
        ShiftRightUnsigned => "shrq",
        FloatAdd => "addsd",
        FloatSub => "subsd",
        FloatMul => "mulsd",
        FloatDiv => "divsd",
        Div | Rem | MulHigh => unreachable!("ERTL has wide instructions instead"),
    };
    match (op, right) {
        (Add, Operand::Immediate(n)) if to != left => emit!(out, "leaq {n}({left}), {to}"),
        (Add, Operand::Reg(right)) if to != left => emit!(out, "leaq ({left},{right}), {to}"),
        (Mul, Operand::Immediate(_)) => emit!(out, "imulq {right}, {left}, {to}"),
        (ShiftLeft | ShiftRight | ShiftRightUnsigned, Operand::Reg(_)) => {
            emit!(out, "{mnemonic} %cl, {to}");
        }
        _ => emit!(out, "{mnemonic} {right}, {to}"),
    }
}

/// Sets the flags, and returns the condition codes that mean the test holds and that it fails.
fn compare(out: &mut String, test: &Test) -> (&'static str, &'static str) {
    let Test { comparison, left, right } = test;
    let is_float = left.class() == Class::Float;
    emit!(out, "{} {right}, {left}", if is_float { "ucomisd" } else { "cmpq" });
    match (comparison, is_float) {
        (Comparison::Equal, _) => ("e", "ne"),
        (Comparison::NotEqual, _) => ("ne", "e"),
        (Comparison::Less, false) => ("l", "ge"),
        (Comparison::LessEqual, false) => ("le", "g"),
        (Comparison::Greater, false) => ("g", "le"),
        (Comparison::GreaterEqual, false) => ("ge", "l"),
        (Comparison::Less, true) | (Comparison::Below, _) => ("b", "ae"),
        (Comparison::LessEqual, true) => ("be", "a"),
        (Comparison::Greater, true) | (Comparison::Above, _) => ("a", "be"),
        (Comparison::GreaterEqual, true) => ("ae", "b"),
    }
}

pub(crate) fn data(globals: &[Global], literals: &FloatLiterals) -> String {
    let mut out = String::new();
    emit!(out, ".section .rodata");
    emit!(out, ".p2align 4");
    out.push_str(".Lsign_bit:\n    .quad 0x8000000000000000, 0\n");
    out.push_str(".Lother_bits:\n    .quad 0x7fffffffffffffff, 0\n");
    for (bits, name) in literals {
        _ = writeln!(out, "{name}:");
        emit!(out, ".quad {bits:#x} # {:?}", f64::from_bits(*bits));
    }
    for global in globals {
        match global {
            Global::Zeroed(name, size) => emit!(out, ".lcomm {name}, {}", size.max(&8)),
            Global::Constant(name, bytes) => constant(&mut out, name, bytes),
            Global::Table(name, words) => table(&mut out, name, words),
        }
    }
    emit!(out, ".section .note.GNU-stack,\"\",@progbits");
    out
}

fn constant(out: &mut String, name: &Symbol, bytes: &[u8]) {
    let mut text = String::new();
    for &byte in bytes {
        match byte {
            b' '..=b'~' if byte != b'"' && byte != b'\\' => text.push(char::from(byte)),
            _ => _ = write!(text, "\\{byte:03o}"),
        }
    }
    emit!(out, ".p2align 3");
    _ = writeln!(out, "{name}:");
    emit!(out, ".ascii \"{text}\"");
}

fn table(out: &mut String, name: &Symbol, words: &[Word]) {
    emit!(out, ".p2align 3");
    _ = writeln!(out, "{name}:");
    for word in words {
        match word {
            Word::Int(value) => emit!(out, ".quad {value}"),
            Word::Address(symbol) => emit!(out, ".quad {symbol}"),
        }
    }
}

impl fmt::Display for Callee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Callee::Direct(name) => write!(f, "{name}"),
            Callee::Indirect(address) => write!(f, "*{address}"),
        }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Reg(reg) => write!(f, "{reg}"),
            Operand::Immediate(value) => write!(f, "${value}"),
            Operand::Memory(address) => write!(f, "{address}"),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.symbol, self.offset) {
            (Some(symbol), 0) => write!(f, "{symbol}")?,
            (Some(symbol), offset) => write!(f, "{symbol}{offset:+}")?,
            (None, offset) => write!(f, "{offset}")?,
        }
        match (self.base, self.index) {
            (None, None) => Ok(()),
            (Some(base), None) => write!(f, "({base})"),
            (None, Some((index, scale))) => write!(f, "(,{index},{scale})"),
            (Some(base), Some((index, scale))) => write!(f, "({base},{index},{scale})"),
        }
    }
}

impl fmt::Display for Base {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Base::Reg(reg) => write!(f, "{reg}"),
            Base::Frame => f.write_str("frame"),
            Base::Incoming => f.write_str("incoming"),
            Base::Outgoing => f.write_str("outgoing"),
        }
    }
}
