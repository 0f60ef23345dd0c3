//! Operators. An `int` is kept in 64 bits with its sign extended, so a result is narrowed again.

use super::{Lowerer, Value};
use crate::classes::Type;
use crate::syntax::{Checked, child, error, nodes};
use backend::ir::{BinaryOp, Comparison, Expr, UnaryOp, Width};
use rmenhir_runtime::SyntaxNode;

fn int(value: i64) -> Value {
    Value { code: Expr::Int(value), ty: Type::INT }
}

fn boolean(value: bool) -> Value {
    Value { code: Expr::Int(value.into()), ty: Type::BOOLEAN }
}

impl<'t> Lowerer<'_, '_, 't> {
    pub(super) fn binary(&mut self, binary: nodes::Binary<'t>) -> Checked<Value> {
        let (left, node, right) =
            (child(binary.left()), child(binary.operator()), child(binary.right()));
        let operator = self.text(node);
        if !matches!(operator, "&&" | "||") {
            let operands = [self.value(left)?, self.value(right)?];
            return self.operate(operator, operands, node);
        }
        let test = self.value_as(left, Type::BOOLEAN)?;
        let late = self.apart(|this| this.value_as(right, Type::BOOLEAN))?;
        let early = (Vec::new(), boolean(operator == "||"));
        let (yes, no) = if operator == "||" { (early, late) } else { (late, early) };
        Ok(self.either(test, yes, no, Type::BOOLEAN))
    }

    pub(super) fn prefix(&mut self, node: SyntaxNode, operand: SyntaxNode<'t>) -> Checked<Value> {
        let (operator, left) = match self.text(node) {
            "++" | "--" => return Ok(self.step(node, operand)?.1),
            "!" => {
                let test = self.value_as(operand, Type::BOOLEAN)?;
                let [yes, no] = [false, true].map(|value| (Vec::new(), boolean(value)));
                return Ok(self.either(test, yes, no, Type::BOOLEAN));
            }
            "~" => ("^", int(-1)),
            sign => (sign, int(0)),
        };
        let right = self.value_as(operand, Type::INT)?;
        self.operate(operator, [left, right], node)
    }

    /// `++` or `--`. Gives the old value and the new.
    pub(super) fn step(
        &mut self,
        node: SyntaxNode,
        target: SyntaxNode<'t>,
    ) -> Checked<(Value, Value)> {
        let mut place = self.place(target)?;
        self.must_fit(target, place.ty, Type::INT)?;
        let old = self.read(&mut place);
        let new = self.operate(&self.text(node)[1..], [old.clone(), int(1)], node)?;
        Ok((old, self.write(place, new, target)?))
    }

    pub(super) fn operate(
        &mut self,
        operator: &str,
        [a, b]: [Value; 2],
        node: SyntaxNode,
    ) -> Checked<Value> {
        use {BinaryOp::*, Comparison::*};
        let both = |ty| a.ty == ty && b.ty == ty;
        let is_related = self.classes.are_related(a.ty, b.ty);
        let op = match operator {
            "+" if a.ty == Type::STRING || b.ty == Type::STRING => {
                return self.concatenate([a, b], node);
            }
            "==" if is_related => return Ok(self.compare(a, Equal, b)),
            "!=" if is_related => return Ok(self.compare(a, NotEqual, b)),
            "&" if both(Type::BOOLEAN) || both(Type::INT) => And,
            "|" if both(Type::BOOLEAN) || both(Type::INT) => Or,
            "^" if both(Type::BOOLEAN) || both(Type::INT) => Xor,
            _ if !both(Type::INT) => {
                let [a, b] = [a.ty, b.ty].map(|ty| self.classes.show(ty));
                return error(node, format!("`{operator}` does not apply to `{a}` and `{b}`"));
            }
            "<" => return Ok(self.compare(a, Less, b)),
            "<=" => return Ok(self.compare(a, LessEqual, b)),
            ">" => return Ok(self.compare(a, Greater, b)),
            ">=" => return Ok(self.compare(a, GreaterEqual, b)),
            "+" => Add,
            "-" => Sub,
            "*" => Mul,
            "/" => Div,
            "%" => Rem,
            "<<" => ShiftLeft,
            ">>" => ShiftRight,
            _ => ShiftRightUnsigned,
        };
        Ok(self.arithmetic(a, op, b, node))
    }

    fn compare(&mut self, a: Value, comparison: Comparison, b: Value) -> Value {
        match (a.code, b.code) {
            (Expr::Int(x), Expr::Int(y)) if !a.ty.is_reference() => boolean(comparison.holds(x, y)),
            (x, y) => self.save(x.compare(comparison, y), Type::BOOLEAN),
        }
    }

    fn arithmetic(&mut self, a: Value, op: BinaryOp, b: Value, node: SyntaxNode) -> Value {
        use BinaryOp::*;
        let mask = |code: Expr, mask: i64| match code {
            Expr::Int(value) => Expr::Int(value & mask),
            code => code.binary(And, mask),
        };
        let (left, right) = match op {
            ShiftLeft | ShiftRight => (a.code, mask(b.code, 31)),
            ShiftRightUnsigned => (mask(a.code, u32::MAX.into()), mask(b.code, 31)),
            _ => (a.code, b.code),
        };
        if let (Expr::Int(x), Expr::Int(y)) = (&left, &right)
            && let Some(result) = op.fold(*x, *y)
        {
            return Value { code: Expr::Int((result as i32).into()), ty: a.ty };
        }
        if matches!(op, Div | Rem) {
            let check = self.check(right.clone(), node, "division by zero", Vec::new());
            self.code.push(check);
        }
        self.save(left.binary(op, right).unary(UnaryOp::Narrow(Width::SignedLong)), a.ty)
    }
}
