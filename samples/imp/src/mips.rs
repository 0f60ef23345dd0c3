//! Compiles a program to MIPS assembly for the simulator spim.
//!
//! An expression leaves its value in `$a0`. A left operand waits on the stack while the right one
//! is computed, unless that is a single load, and comes back in `$t0`.

use crate::ast::{
    DIVISION_BY_ZERO, Expr, Expression, Operator, Program, Statement, Stmt, Variable,
};

/// `divide` leaves the quotient of `$t0` by `$a0` in `$a0`, and the remainder in `$v1`. The machine
/// leaves -2^31 / -1 undefined, so a divisor of -1 is set apart.
const LIBRARY: &str = "\
print:
\tli $v0, 11
\tsyscall
\tli $a0, 10
\tsyscall
\tjr $ra
divide:
\tbeqz $a0, fault
\tbeq $a0, -1, negate
\tdiv $t0, $a0
\tmflo $a0
\tmfhi $v1
\tjr $ra
negate:
\tsubu $a0, $zero, $t0
\tli $v1, 0
\tjr $ra
fault:
\tla $a0, message
\tli $v0, 4
\tsyscall
\tli $a0, 1
\tli $v0, 17
\tsyscall
";

pub fn compile(program: &Program) -> String {
    let mut assembly = Assembly { text: "\t.text\n\t.globl main\nmain:\n".into(), labels: 0 };
    assembly.block(&program.body);
    assembly.emit("li $v0, 10; syscall");
    let (text, size) = (assembly.text, 4 * program.variables.count().max(1));
    format!(
        "{text}{LIBRARY}\t.data\nvariables:\n\t.space {size}\nmessage:\n\t.asciiz \"error: {DIVISION_BY_ZERO}\\n\"\n"
    )
}

struct Assembly {
    text: String,
    labels: usize,
}

fn address(variable: Variable) -> String {
    format!("variables+{}", 4 * variable.0)
}

impl Assembly {
    /// Appends instructions that are separated by `; `.
    fn emit(&mut self, instructions: &str) {
        instructions
            .split("; ")
            .for_each(|instruction| self.text.extend(["\t", instruction, "\n"]));
    }

    fn fresh_label(&mut self) -> String {
        self.labels += 1;
        format!("L{}", self.labels)
    }

    fn place(&mut self, label: &str) {
        self.text.extend([label, ":\n"]);
    }

    /// Jumps to `target` unless the `branch` on `$a0` is taken. A branch itself does not reach far.
    fn jump_unless(&mut self, branch: &str, target: &str) {
        let next = self.fresh_label();
        self.emit(&format!("{branch} $a0, {next}; j {target}"));
        self.place(&next);
    }

    fn block(&mut self, block: &[Statement]) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        match &*statement.kind {
            Stmt::Assign(variable, value) => {
                self.expression(value);
                self.emit(&format!("sw $a0, {}", address(*variable)));
            }
            Stmt::Print(code) => {
                self.expression(code);
                self.emit("jal print");
            }
            Stmt::If(test, yes, no) => {
                let (otherwise, end) = (self.fresh_label(), self.fresh_label());
                self.expression(test);
                self.jump_unless("bnez", &otherwise);
                self.block(yes);
                self.emit(&format!("j {end}"));
                self.place(&otherwise);
                self.block(no);
                self.place(&end);
            }
            Stmt::While(test, body) => {
                let (start, end) = (self.fresh_label(), self.fresh_label());
                self.place(&start);
                self.expression(test);
                self.jump_unless("bnez", &end);
                self.block(body);
                self.emit(&format!("j {start}"));
                self.place(&end);
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match &*expression.kind {
            Expr::Number(number) => self.emit(&format!("li $a0, {number}")),
            Expr::Read(variable) => self.emit(&format!("lw $a0, {}", address(*variable))),
            Expr::Negate(operand) => {
                self.expression(operand);
                self.emit("subu $a0, $zero, $a0");
            }
            Expr::Not(operand) => {
                self.expression(operand);
                self.emit("sltiu $a0, $a0, 1");
            }
            Expr::And(left, right) => self.lazy("bnez", left, right),
            Expr::Or(left, right) => self.lazy("beqz", left, right),
            Expr::Binary(operator, left, right) => {
                let is_load = right.height() == 1;
                self.expression(left);
                self.emit(if is_load {
                    "move $t0, $a0"
                } else {
                    "addiu $sp, $sp, -4; sw $a0, 0($sp)"
                });
                self.expression(right);
                if !is_load {
                    self.emit("lw $t0, 0($sp); addiu $sp, $sp, 4");
                }
                self.emit(instructions(*operator));
            }
        }
    }

    /// Evaluates `right` only if the `branch` is taken on the value of `left`.
    fn lazy(&mut self, branch: &str, left: &Expression, right: &Expression) {
        let end = self.fresh_label();
        self.expression(left);
        self.jump_unless(branch, &end);
        self.expression(right);
        self.place(&end);
        self.emit("sltu $a0, $zero, $a0");
    }
}

fn instructions(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "addu $a0, $t0, $a0",
        Operator::Subtract => "subu $a0, $t0, $a0",
        Operator::Multiply => "mul $a0, $t0, $a0",
        Operator::Divide => "jal divide",
        Operator::Remainder => "jal divide; move $a0, $v1",
        Operator::Equal => "xor $a0, $t0, $a0; sltiu $a0, $a0, 1",
        Operator::Unequal => "xor $a0, $t0, $a0; sltu $a0, $zero, $a0",
        Operator::Less => "slt $a0, $t0, $a0",
        Operator::AtMost => "slt $a0, $a0, $t0; xori $a0, $a0, 1",
        Operator::Greater => "slt $a0, $a0, $t0",
        Operator::AtLeast => "slt $a0, $t0, $a0; xori $a0, $a0, 1",
    }
}
