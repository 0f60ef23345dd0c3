//! The text of RTL, ERTL and LTL. Operands are written as in assembly, with `[…]` around memory.

use crate::cfg::{BlockId, Call, Exit, Function, Instr, Operand, Test};
use crate::ir::{BinaryOp, Comparison, Width};
use std::fmt::{Display, Formatter, Result};

fn list(items: &[impl Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

fn operand(operand: &Operand) -> String {
    match operand {
        Operand::Reg(reg) => reg.to_string(),
        Operand::Immediate(value) => value.to_string(),
        Operand::Memory(address) => format!("[{address}]"),
    }
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "function {}({})", self.name, list(&self.parameters))?;
        match self.frame_size {
            0 => writeln!(f)?,
            size => writeln!(f, " with a frame of {size} bytes")?,
        }
        for (index, block) in self.blocks.iter().enumerate() {
            writeln!(f, "{}:", BlockId(index as u32))?;
            for instruction in &block.instructions {
                writeln!(f, "    {instruction}")?;
            }
            writeln!(f, "    {}", block.exit)?;
        }
        Ok(())
    }
}

impl Display for BlockId {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "L{}", self.0)
    }
}

impl Display for Instr {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let prefix = |width: &Width| match width {
            Width::Word | Width::Float => String::new(),
            _ => format!("{width:?} ").to_lowercase(),
        };
        match self {
            Instr::Const(to, value) => write!(f, "{to} = {value}"),
            Instr::Move(to, from) => write!(f, "{to} = {from}"),
            Instr::LoadAddress(to, address) => write!(f, "{to} = address {address}"),
            Instr::Load(width, to, address) => write!(f, "{to} = {}[{address}]", prefix(width)),
            Instr::Store(width, address, value) => {
                write!(f, "{}[{address}] = {}", prefix(width), operand(value))
            }
            Instr::Unary(op, to, from) => write!(f, "{to} = {op:?} {from}"),
            Instr::Binary(op, to, left, right) => {
                write!(f, "{to} = {left} {} {}", symbol(*op), operand(right))
            }
            Instr::Set(to, test) => write!(f, "{to} = {test}"),
            Instr::Call(Some(to), call) => write!(f, "{to} = call {call}"),
            Instr::Call(None, call) => write!(f, "call {call}"),
            Instr::ExtendSign => write!(f, "%rdx = sign of %rax"),
            Instr::WideDivide(divisor) => write!(f, "%rax, %rdx = %rdx:%rax divided by {divisor}"),
            Instr::WideMultiply(factor) => write!(f, "%rdx:%rax = %rax * {factor}"),
            Instr::Push(reg) => write!(f, "push {reg}"),
            Instr::Pop(reg) => write!(f, "pop {reg}"),
        }
    }
}

fn symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add | BinaryOp::FloatAdd => "+",
        BinaryOp::Sub | BinaryOp::FloatSub => "-",
        BinaryOp::Mul | BinaryOp::FloatMul => "*",
        BinaryOp::MulHigh => "*high",
        BinaryOp::Div | BinaryOp::FloatDiv => "/",
        BinaryOp::Rem => "rem",
        BinaryOp::And => "&",
        BinaryOp::Or => "|",
        BinaryOp::Xor => "^",
        BinaryOp::ShiftLeft => "<<",
        BinaryOp::ShiftRight => ">>",
        BinaryOp::ShiftRightUnsigned => ">>>",
    }
}

impl Display for Exit {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Exit::Goto(target) => write!(f, "goto {target}"),
            Exit::Branch(test, yes, no) => write!(f, "if {test} goto {yes} else {no}"),
            Exit::Table(position, targets) => write!(f, "goto ({})[{position}]", list(targets)),
            Exit::Return(Some(value)) => write!(f, "return {value}"),
            Exit::Return(None) => write!(f, "return"),
            Exit::TailCall(call) => write!(f, "tail call {call}"),
            Exit::Unreachable => write!(f, "unreachable"),
        }
    }
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let symbol = match self.comparison {
            Comparison::Equal => "==",
            Comparison::NotEqual => "!=",
            Comparison::Less => "<",
            Comparison::LessEqual => "<=",
            Comparison::Greater => ">",
            Comparison::GreaterEqual => ">=",
            Comparison::Below => "below",
            Comparison::Above => "above",
        };
        write!(f, "{} {symbol} {}", self.left, operand(&self.right))
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}({})", self.callee, list(&self.arguments))
    }
}
