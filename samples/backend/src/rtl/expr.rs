//! Expressions in RTL. Each instruction covers as much of the tree as the machine allows: an
//! addressing mode, an immediate, an operand in memory.

use super::Builder;
use crate::cfg::{Address, Base, Call, Callee, Instr, Operand};
use crate::ir::{self, BinaryOp, Class, Expr, Symbol, UnaryOp, Width};
use crate::register::Reg;

/// Leaves room, in a 32-bit displacement, for the place of a symbol or of the frame.
const MAX_OFFSET: u64 = ir::MAX_DATA_SIZE / 2;

impl Builder<'_> {
    /// A register that holds the value, and that must not be written.
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Reg {
        match expr {
            Expr::Var(var) => self.vars[var.0 as usize],
            Expr::After(statements, value) => {
                self.statements(statements);
                self.evaluate(value)
            }
            _ => {
                let to = self.function.fresh(self.class(expr));
                self.evaluate_into(to, expr);
                to
            }
        }
    }

    /// Only the last instruction writes `to`, so the expression may read it.
    pub(super) fn evaluate_into(&mut self, to: Reg, expr: &Expr) {
        let instruction = match expr {
            Expr::Int(value) => Instr::Const(to, *value),
            Expr::Float(value) => Instr::load(to, self.literal(*value)),
            Expr::Var(_) => Instr::Move(to, self.evaluate(expr)),
            Expr::Load(width, address) => Instr::Load(*width, to, self.address(address)),
            Expr::Unary(op, operand) => Instr::Unary(*op, to, self.evaluate(operand)),
            Expr::Symbol(_) | Expr::Frame => Instr::LoadAddress(to, self.address(expr)),
            Expr::Binary(BinaryOp::Add, left, _) if is_address(left) => {
                Instr::LoadAddress(to, self.address(expr))
            }
            Expr::Binary(op, left, right) => {
                Instr::Binary(*op, to, self.evaluate(left), self.operand(right))
            }
            Expr::Compare(comparison, left, right) => {
                Instr::Set(to, self.test(*comparison, left, right))
            }
            Expr::If(condition, yes, no) => {
                let yes = |this: &mut Self| this.evaluate_into(to, yes);
                return self.either(condition, yes, |this| this.evaluate_into(to, no));
            }
            Expr::Call(_, call) => return self.call(Some(to), call),
            Expr::After(statements, value) => {
                self.statements(statements);
                return self.evaluate_into(to, value);
            }
        };
        self.emit(instruction);
    }

    fn class(&self, expr: &Expr) -> Class {
        match expr {
            Expr::Int(_) | Expr::Symbol(_) | Expr::Frame | Expr::Compare(..) => Class::Int,
            Expr::Unary(UnaryOp::Neg | UnaryOp::Truncate | UnaryOp::Round, _) => Class::Int,
            Expr::Unary(UnaryOp::Narrow(_), _) => Class::Int,
            Expr::Float(_) | Expr::Unary(..) => Class::Float,
            Expr::Var(var) => self.vars[var.0 as usize].class(),
            Expr::Load(width, _) => width.class(),
            Expr::Binary(op, ..) => op.class(),
            Expr::Call(class, _) => *class,
            Expr::If(_, value, _) | Expr::After(_, value) => self.class(value),
        }
    }

    pub(super) fn call(&mut self, result: Option<Reg>, call: &ir::Call) {
        let callee = match &*call.callee {
            Expr::Symbol(name) => Callee::Direct(name.clone()),
            address => Callee::Indirect(self.evaluate(address)),
        };
        // Constants wait until the other arguments are known, so they need not outlive any call.
        let is_constant = |argument: &Expr| {
            matches!(argument, Expr::Int(_) | Expr::Float(_) | Expr::Symbol(_) | Expr::Frame)
        };
        let early: Vec<_> = (call.arguments.iter())
            .map(|argument| (!is_constant(argument)).then(|| self.evaluate(argument)))
            .collect();
        let arguments = (call.arguments.iter().zip(early))
            .map(|(argument, early)| early.unwrap_or_else(|| self.evaluate(argument)))
            .collect();
        self.emit(Instr::Call(result, Call { callee, arguments }));
    }

    pub(super) fn register_or_immediate(&mut self, expr: &Expr) -> Operand {
        match *expr {
            Expr::Int(value) if i32::try_from(value).is_ok() => Operand::Immediate(value as i32),
            _ => Operand::Reg(self.evaluate(expr)),
        }
    }

    pub(super) fn operand(&mut self, expr: &Expr) -> Operand {
        match expr {
            Expr::Float(value) => Operand::Memory(self.literal(*value)),
            Expr::Load(Width::Word | Width::Float, address) => {
                Operand::Memory(self.address(address))
            }
            _ => self.register_or_immediate(expr),
        }
    }

    fn literal(&mut self, value: f64) -> Address {
        let bits = value.to_bits();
        let name = || Symbol::new(&format!("float.x{bits:016x}"));
        let symbol = self.literals.entry(bits).or_insert_with(name).clone();
        Address { symbol: Some(symbol), ..Address::default() }
    }

    pub(super) fn address(&mut self, expr: &Expr) -> Address {
        let mut address = Address::default();
        self.add_term(&mut address, expr);
        address
    }

    /// Adds `term` to `address`, in whichever part of it is still free.
    fn add_term(&mut self, address: &mut Address, term: &Expr) {
        let offset = i64::from(address.offset);
        match term {
            Expr::Binary(BinaryOp::Add, left, right) => {
                self.add_term(address, left);
                self.add_term(address, right);
            }
            Expr::Int(value) if offset.saturating_add(*value).unsigned_abs() < MAX_OFFSET => {
                address.offset += *value as i32;
            }
            Expr::Symbol(name) if address.symbol.is_none() => address.symbol = Some(name.clone()),
            Expr::After(statements, term) => {
                self.statements(statements);
                self.add_term(address, term);
            }
            Expr::Frame if address.base.is_none() => address.base = Some(Base::Frame),
            Expr::Binary(BinaryOp::ShiftLeft, index, count) => match **count {
                Expr::Int(count @ 1..=3) => self.add_register(address, index, 1 << count),
                _ => self.add_register(address, term, 1),
            },
            _ => self.add_register(address, term, 1),
        }
    }

    fn add_register(&mut self, address: &mut Address, term: &Expr, scale: u8) {
        let goes_in_base = scale == 1 && address.base.is_none();
        if !goes_in_base && address.index.is_some() {
            let sum = self.function.fresh(Class::Int);
            let full = std::mem::replace(address, Address::at(Base::Reg(sum), 0));
            self.emit(Instr::LoadAddress(sum, full));
        }
        let value = self.evaluate(term);
        if goes_in_base {
            address.base = Some(Base::Reg(value));
        } else {
            address.index = Some((value, scale));
        }
    }
}

/// Whether `expr` is a symbol or the frame, perhaps with one term added.
fn is_address(expr: &Expr) -> bool {
    let base = if let Expr::Binary(BinaryOp::Add, left, _) = expr { left } else { expr };
    matches!(base, Expr::Symbol(_) | Expr::Frame)
}
