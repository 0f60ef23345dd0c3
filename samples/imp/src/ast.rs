//! The syntax tree. Values are 32-bit integers, as on MIPS, and 0 is false.

use common::{Kind, Node};
use std::collections::HashMap;

pub const DIVISION_BY_ZERO: &str = "division by zero";

pub struct Program<'a> {
    pub variables: Variables<'a>,
    pub body: Vec<Statement>,
}

/// A variable's number. Variables are global, need no declaration and start at 0.
#[derive(Clone, Copy)]
pub struct Variable(pub usize);

#[derive(Default)]
pub struct Variables<'a>(HashMap<&'a str, Variable>);

impl<'a> Variables<'a> {
    pub fn named(&mut self, name: &'a str) -> Variable {
        let fresh = Variable(self.count());
        *self.0.entry(name).or_insert(fresh)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}

pub type Statement = Node<Stmt>;
pub type Expression = Node<Expr>;

pub enum Stmt {
    Assign(Variable, Expression),
    Print(Expression),
    If(Expression, Vec<Statement>, Vec<Statement>),
    While(Expression, Vec<Statement>),
}

pub enum Expr {
    Number(i32),
    Read(Variable),
    Negate(Expression),
    Not(Expression),
    Binary(Operator, Expression, Expression),
    And(Expression, Expression),
    Or(Expression, Expression),
}

/// The operators that evaluate both sides.
#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Kind for Stmt {
    fn tallest_child(&self) -> usize {
        let tallest = |block: &[Statement]| block.iter().map(Node::height).max().unwrap_or(0);
        match self {
            Stmt::Assign(_, value) | Stmt::Print(value) => value.height(),
            Stmt::If(test, yes, no) => test.height().max(tallest(yes)).max(tallest(no)),
            Stmt::While(test, body) => test.height().max(tallest(body)),
        }
    }
}

impl Kind for Expr {
    fn tallest_child(&self) -> usize {
        match self {
            Expr::Number(_) | Expr::Read(_) => 0,
            Expr::Negate(e) | Expr::Not(e) => e.height(),
            Expr::Binary(_, a, b) | Expr::And(a, b) | Expr::Or(a, b) => a.height().max(b.height()),
        }
    }
}
