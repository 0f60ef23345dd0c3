//! From trees to RTL: a control-flow graph in which every value has a pseudo-register.
//!
//! RTL mentions no machine register, and a call takes any number of arguments in any registers.
//! This file translates statements and conditions.

mod expr;
mod tidy;

use crate::cfg::{Block, BlockId, Exit, Function, Instr, Test};
use crate::ir::{self, BinaryOp, Class, Comparison, Expr, Stmt, Symbol};
use crate::register::Reg;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// The floats that the code reads from memory, by their bits.
pub(crate) type FloatLiterals = BTreeMap<u64, Symbol>;

/// A `Switch` with this many ranges, or more, may become a table of jumps.
const MIN_TABLE_CASES: usize = 4;
/// Such a table has at most this many entries for each range.
const MAX_TABLE_SPREAD: u64 = 8;

pub(crate) fn translate(tree: &ir::Function, literals: &mut FloatLiterals) -> Function {
    let mut function = Function {
        name: tree.name.clone(),
        exported: tree.exported,
        parameters: Vec::new(),
        blocks: Vec::new(),
        frame_size: tree.frame_size.next_multiple_of(8),
        pseudo_count: 0,
    };
    let vars: Vec<Reg> = tree.classes.iter().map(|&class| function.fresh(class)).collect();
    function.parameters = tree.parameters.iter().map(|var| vars[var.0 as usize]).collect();
    let mut builder = Builder { function, vars, literals, order: Vec::new() };
    // The first blocks stand for the labels of the tree.
    (0..tree.label_count).for_each(|_| _ = builder.block());
    let entry = builder.block();
    builder.order.push(entry);
    builder.statements(&tree.body);
    builder.current().exit = Exit::Return(None);
    tidy::tidy(&mut builder.function, &builder.order);
    builder.function
}

struct Builder<'a> {
    function: Function,
    vars: Vec<Reg>,
    literals: &'a mut FloatLiterals,
    /// The blocks begun so far. The last is being filled.
    order: Vec<BlockId>,
}

type Case = (RangeInclusive<i64>, ir::Label);

impl Builder<'_> {
    fn block(&mut self) -> BlockId {
        self.function.blocks.push(Block { instructions: Vec::new(), exit: Exit::Unreachable });
        BlockId(self.function.blocks.len() as u32 - 1)
    }

    fn current(&mut self) -> &mut Block {
        &mut self.function.blocks[self.order[self.order.len() - 1].index()]
    }

    fn emit(&mut self, instruction: Instr) {
        self.current().instructions.push(instruction);
    }

    /// Ends the current block with `exit`, and begins `next`.
    fn end(&mut self, exit: Exit, next: BlockId) {
        self.current().exit = exit;
        self.order.push(next);
    }

    /// Ends the current block. What follows is dead code, up to the next label.
    fn leave(&mut self, exit: Exit) {
        let dead = self.block();
        self.end(exit, dead);
    }

    /// Begins `block`, into which the current block falls.
    fn begin(&mut self, block: BlockId) {
        self.end(Exit::Goto(block), block);
    }

    fn statements(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Assign(var, value) => self.evaluate_into(self.vars[var.0 as usize], value),
            Stmt::Store(width, address, value) => {
                let address = self.address(address);
                let value = self.register_or_immediate(value);
                self.emit(Instr::Store(*width, address, value));
            }
            Stmt::Call(call) => self.call(None, call),
            Stmt::If(condition, yes, no) => {
                self.either(condition, |this| this.statements(yes), |this| this.statements(no));
            }
            Stmt::While(condition, body) => {
                // With the test at the bottom, each turn takes one jump instead of two.
                let (start, test, done) = (self.block(), self.block(), self.block());
                self.end(Exit::Goto(test), start);
                self.statements(body);
                self.begin(test);
                self.branch(condition, start, done);
                self.begin(done);
            }
            Stmt::Label(label) => self.begin(BlockId(label.0)),
            Stmt::Goto(label) => self.leave(Exit::Goto(BlockId(label.0))),
            Stmt::Switch(value, cases, default) => {
                let value = self.evaluate(value);
                let mut cases = cases.clone();
                cases.sort_by_key(|(range, _)| *range.start());
                self.switch(value, &cases, BlockId(default.0));
            }
            Stmt::Check(condition, failure) => {
                let (good, bad) = (self.block(), self.block());
                self.branch(condition, good, bad);
                self.begin(bad);
                self.call(None, failure);
                self.end(Exit::Unreachable, good);
            }
            Stmt::Return(value) => {
                let value = value.as_ref().map(|value| self.evaluate(value));
                self.leave(Exit::Return(value));
            }
        }
    }

    fn either(
        &mut self,
        condition: &Expr,
        yes: impl FnOnce(&mut Self),
        no: impl FnOnce(&mut Self),
    ) {
        let (first, second, done) = (self.block(), self.block(), self.block());
        self.branch(condition, first, second);
        self.begin(first);
        yes(self);
        self.end(Exit::Goto(done), second);
        no(self);
        self.begin(done);
    }

    /// Goes to `yes` or `no`, without computing the condition's value where jumps will do.
    fn branch(&mut self, condition: &Expr, yes: BlockId, no: BlockId) {
        match condition {
            Expr::Int(value) => self.leave(Exit::Goto(if *value != 0 { yes } else { no })),
            Expr::Compare(Comparison::Equal, operand, zero) if matches!(**zero, Expr::Int(0)) => {
                self.branch(operand, no, yes);
            }
            Expr::Compare(comparison, left, right) => {
                let test = self.test(*comparison, left, right);
                self.leave(Exit::Branch(test, yes, no));
            }
            Expr::If(condition, first, second) => self.either(
                condition,
                |this| this.branch(first, yes, no),
                |this| this.branch(second, yes, no),
            ),
            Expr::After(statements, condition) => {
                self.statements(statements);
                self.branch(condition, yes, no);
            }
            _ => {
                let test = self.test(Comparison::NotEqual, condition, &Expr::Int(0));
                self.leave(Exit::Branch(test, yes, no));
            }
        }
    }

    fn test(&mut self, comparison: Comparison, left: &Expr, right: &Expr) -> Test {
        Test { comparison, left: self.evaluate(left), right: self.operand(right) }
    }

    /// Goes to `target` if `value comparison constant` holds, and else carries on.
    fn jump_if(&mut self, value: Reg, comparison: Comparison, constant: i64, target: BlockId) {
        let test = Test { comparison, left: value, right: self.operand(&Expr::Int(constant)) };
        let next = self.block();
        self.end(Exit::Branch(test, target, next), next);
    }

    /// A binary search through the sorted cases, with a table wherever they are dense.
    fn switch(&mut self, value: Reg, cases: &[Case], default: BlockId) {
        let (Some((first, label)), Some((last, _))) = (cases.first(), cases.last()) else {
            return self.leave(Exit::Goto(default));
        };
        let (low, high) = (*first.start(), *last.end());
        let spread = high.abs_diff(low);
        if cases.len() == 1 {
            if low == high {
                self.jump_if(value, Comparison::NotEqual, low, default);
            } else {
                self.jump_if(value, Comparison::Less, low, default);
                self.jump_if(value, Comparison::Greater, high, default);
            }
            self.leave(Exit::Goto(BlockId(label.0)));
        } else if cases.len() >= MIN_TABLE_CASES && spread / MAX_TABLE_SPREAD < cases.len() as u64 {
            let mut table = vec![default; spread as usize + 1];
            for (range, label) in cases {
                range.clone().for_each(|key| table[key.abs_diff(low) as usize] = BlockId(label.0));
            }
            let position = self.function.fresh(Class::Int);
            let low = self.operand(&Expr::Int(low.wrapping_neg()));
            self.emit(Instr::Binary(BinaryOp::Add, position, value, low));
            self.jump_if(position, Comparison::Above, spread as i64, default);
            self.leave(Exit::Table(position, table));
        } else {
            let (below, above) = cases.split_at(cases.len() / 2);
            let upper_half = self.block();
            self.jump_if(value, Comparison::GreaterEqual, *above[0].0.start(), upper_half);
            self.switch(value, below, default);
            self.begin(upper_half);
            self.switch(value, above, default);
        }
    }
}
