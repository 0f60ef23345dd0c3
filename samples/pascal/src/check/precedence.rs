//! Where a dialect groups operators otherwise than the grammar, which follows Free Pascal.

use super::Checker;
use crate::ast::{self, Binary, ExprKind as Source, Unary};
use crate::tree::{Expr, UnaryOp};
use crate::types::INTEGER;
use std::iter::Peekable;

/// The sign that an expression starts with, outside any parentheses.
fn leading_sign(mut expr: &ast::Expr) -> Option<Unary> {
    while !expr.is_parenthesised {
        match &expr.kind {
            Source::Binary(_, left, _) => expr = left,
            Source::Unary(sign @ (Unary::Plus | Unary::Minus), _) => return Some(*sign),
            _ => break,
        }
    }
    None
}

fn is_comparison(expr: &ast::Expr) -> bool {
    matches!(expr.kind, Source::Binary(Binary::Compare(_) | Binary::In, ..))
        && !expr.is_parenthesised
}

/// A condition of the pseudo dialect, as a flat sequence.
#[derive(Clone)]
enum Item {
    Operand(Expr),
    Not,
    Infix(Binary),
}

#[derive(Clone, Copy)]
enum Reading {
    Pascal,
    /// `not`, `and` and `or` are looser than comparisons.
    Logical,
}

impl Reading {
    /// How tightly an operator binds. `None` stands for `not`.
    fn level(self, op: Option<Binary>) -> u8 {
        match (self, op) {
            (Reading::Logical, Some(Binary::Or)) => 0,
            (Reading::Logical, Some(Binary::And)) => 1,
            (Reading::Logical, None) => 2,
            (_, Some(Binary::Compare(_) | Binary::In)) => 3,
            (_, Some(Binary::Add | Binary::Subtract | Binary::Or | Binary::Xor)) => 4,
            (_, Some(Binary::Power)) => 7,
            (_, Some(_)) => 5,
            (_, None) => 6,
        }
    }
}

impl Checker {
    /// In ISO Pascal, a sign only starts a sum, and so follows no other operator but a comparison.
    pub(super) fn check_sign(&mut self, expr: &ast::Expr) {
        match &expr.kind {
            Source::Binary(Binary::Compare(_) | Binary::In, left, _) if is_comparison(left) => {
                self.extension(expr.span, "chains of comparisons");
            }
            Source::Binary(Binary::Compare(_) | Binary::In, ..) => {}
            Source::Binary(
                Binary::ShiftLeft
                | Binary::ShiftRight
                | Binary::Power
                | Binary::SymmetricDifference,
                ..,
            ) => {
                self.extension(expr.span, "such operator");
            }
            Source::Binary(.., operand) | Source::Unary(_, operand)
                if self.is_iso() && leading_sign(operand).is_some() =>
            {
                self.extension(operand.span, "sign after an operator; put it in parentheses");
            }
            _ => {}
        }
    }

    pub(super) fn binary_operation(
        &mut self,
        whole: &ast::Expr,
        op: Binary,
        left: &ast::Expr,
        right: &ast::Expr,
    ) -> Expr {
        self.check_sign(whole);
        let a = self.expression(left);
        if let (Binary::In, Source::Set(members)) = (op, &right.kind) {
            return self.is_among(a, members, right.span);
        }
        let (a, b) = self.with_operand(a, right);
        // The standard's sign covers a whole product, which only matters to its `mod`.
        if op == Binary::Mod
            && self.is_iso()
            && a.ty == INTEGER
            && leading_sign(left) == Some(Unary::Minus)
        {
            let residue = self.binary_operator(op, a.unary(UnaryOp::Negate, INTEGER), b);
            return residue.unary(UnaryOp::Negate, INTEGER);
        }
        self.binary_operator(op, a, b)
    }

    /// A comparison of the pseudo dialect: read as in Pascal, unless that is a type error.
    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Expr {
        let mut items = Vec::new();
        self.flatten(expr, &mut items);
        let known = self.errors.len();
        let result = self.group(&mut items.iter().cloned().peekable(), Reading::Pascal, 0);
        if self.errors.len() == known {
            return result;
        }
        self.errors.truncate(known);
        self.group(&mut items.into_iter().peekable(), Reading::Logical, 0)
    }

    fn flatten(&mut self, expr: &ast::Expr, items: &mut Vec<Item>) {
        let (left, operator, right) = match &expr.kind {
            Source::Binary(op, left, right) => (Some(left), Item::Infix(*op), right),
            Source::Unary(Unary::Not, operand) => (None, Item::Not, operand),
            _ => return items.push(Item::Operand(self.expression(expr))),
        };
        let mut operand = |expr: &ast::Expr, items: &mut Vec<Item>| match expr.is_parenthesised {
            true => items.push(Item::Operand(self.expression(expr))),
            false => self.flatten(expr, items),
        };
        left.into_iter().for_each(|left| operand(left, items));
        items.push(operator);
        operand(right, items);
    }

    /// Precedence climbing, over the operators of at least `level`.
    fn group(
        &mut self,
        items: &mut Peekable<impl Iterator<Item = Item>>,
        reading: Reading,
        level: u8,
    ) -> Expr {
        let mut left = match items.next() {
            Some(Item::Operand(operand)) => operand,
            _ => {
                let operand = self.group(items, reading, reading.level(None).max(level));
                self.unary_operator(Unary::Not, operand)
            }
        };
        while let Some(Item::Infix(op)) = items
            .next_if(|item| matches!(item, Item::Infix(op) if reading.level(Some(*op)) >= level))
        {
            let right = self.group(items, reading, reading.level(Some(op)) + 1);
            left = self.binary_operator(op, left, right);
        }
        left
    }
}
