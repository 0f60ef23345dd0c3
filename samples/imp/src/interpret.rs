//! Runs a program by walking its tree.

use crate::ast::{DIVISION_BY_ZERO, Expr, Expression, Operator, Program, Statement, Stmt};
use rmenhir_runtime::Error;
use std::io::{self, Write};

/// Why a program did not reach its end.
pub enum Stop {
    Fault(Error),
    Output(io::Error),
}

pub fn run(program: &Program, output: &mut impl Write) -> Result<(), Stop> {
    execute(&program.body, &mut vec![0; program.variables.count()], output)
}

fn execute(block: &[Statement], memory: &mut [i32], output: &mut impl Write) -> Result<(), Stop> {
    for statement in block {
        match &*statement.kind {
            Stmt::Assign(variable, value) => memory[variable.0] = evaluate(value, memory)?,
            // Like C's `putchar`, it writes the lowest byte.
            Stmt::Print(code) => {
                output.write_all(&[evaluate(code, memory)? as u8, b'\n']).map_err(Stop::Output)?
            }
            Stmt::If(test, yes, no) => {
                execute(if evaluate(test, memory)? != 0 { yes } else { no }, memory, output)?
            }
            Stmt::While(test, body) => {
                while evaluate(test, memory)? != 0 {
                    execute(body, memory, output)?;
                }
            }
        }
    }
    Ok(())
}

fn evaluate(expression: &Expression, memory: &[i32]) -> Result<i32, Stop> {
    let value = |operand| evaluate(operand, memory);
    Ok(match &*expression.kind {
        Expr::Number(number) => *number,
        Expr::Read(variable) => memory[variable.0],
        Expr::Negate(operand) => value(operand)?.wrapping_neg(),
        Expr::Not(operand) => (value(operand)? == 0).into(),
        Expr::And(left, right) => (value(left)? != 0 && value(right)? != 0).into(),
        Expr::Or(left, right) => (value(left)? != 0 || value(right)? != 0).into(),
        Expr::Binary(operator, left, right) => apply(*operator, value(left)?, value(right)?)
            .ok_or_else(|| Stop::Fault(Error::new(right.span, DIVISION_BY_ZERO)))?,
    })
}

fn apply(operator: Operator, a: i32, b: i32) -> Option<i32> {
    Some(match operator {
        Operator::Divide | Operator::Remainder if b == 0 => return None,
        Operator::Add => a.wrapping_add(b),
        Operator::Subtract => a.wrapping_sub(b),
        Operator::Multiply => a.wrapping_mul(b),
        Operator::Divide => a.wrapping_div(b),
        Operator::Remainder => a.wrapping_rem(b),
        Operator::Equal => (a == b).into(),
        Operator::Unequal => (a != b).into(),
        Operator::Less => (a < b).into(),
        Operator::AtMost => (a <= b).into(),
        Operator::Greater => (a > b).into(),
        Operator::AtLeast => (a >= b).into(),
    })
}
