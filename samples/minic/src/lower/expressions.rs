//! Expressions.

use super::{LIBRARY, Lowerer, Meaning, Place, symbol};
use crate::ast::{Expr, ExprKind, Operator};
use crate::types::Type;
use backend::ir::{self, BinaryOp, Class, Symbol};
use rmenhir_runtime::{Error, Span};

pub type Typed = (ir::Expr, Type);

impl Lowerer<'_> {
    /// An expression that may be `void`.
    pub fn expr(&mut self, expr: &Expr) -> Result<Typed, Error> {
        let structs = &self.names.structs;
        Ok(match &*expr.kind {
            ExprKind::Constant(value) => ((*value).into(), Type::INT),
            ExprKind::Variable(_) | ExprKind::Dereference(_) | ExprKind::Field(..) => {
                let (place, ty) = self.place(expr)?;
                ty.must_be_word(expr.span)?;
                (place.read(), ty)
            }
            ExprKind::Address(operand) => match self.place(operand)? {
                (Place::Memory(address), ty) => (address, ty.pointer(1)),
                (Place::Register(_), _) => unreachable!("the parser notes each name after `&`"),
            },
            ExprKind::Binary(a, operator, b) => {
                let (a, b) = (self.value(a)?, self.second_operand(b)?);
                self.binary(a, *operator, b, expr.span)?
            }
            ExprKind::Assign(target, operator, value) => self.assign(target, *operator, value)?,
            ExprKind::Conditional(test, a, b) => {
                let (test, a, b) = (self.test(test)?, self.expr(a)?, self.expr(b)?);
                let ty = self.common_type(&a, &b, expr.span)?;
                (test.choose(a.0, b.0), ty)
            }
            ExprKind::Comma(a, b) => {
                let (effect, (value, ty)) = (self.effect(a)?, self.expr(b)?);
                (value.after(vec![effect]), ty)
            }
            ExprKind::Call(name, arguments) => self.call(name, arguments, expr.span)?,
            ExprKind::Cast(Type::VOID, operand) => (self.expr(operand)?.0, Type::VOID),
            ExprKind::Cast(ty, operand) => {
                ty.must_be_word(expr.span)?;
                (self.value(operand)?.0, *ty)
            }
            ExprKind::SizeOfType(ty) => (structs.size(*ty, expr.span)?.into(), Type::INT),
            ExprKind::SizeOfValue(operand) => {
                let ty = match *operand.kind {
                    ExprKind::Dereference(_) => self.place(operand)?.1,
                    _ => self.expr(operand)?.1,
                };
                (structs.size(ty, expr.span)?.into(), Type::INT)
            }
        })
    }

    /// An integer or a pointer.
    fn value(&mut self, expr: &Expr) -> Result<Typed, Error> {
        let (value, ty) = self.expr(expr)?;
        ty.must_be_word(expr.span).map(|()| (value, ty))
    }

    fn second_operand(&mut self, expr: &Expr) -> Result<Typed, Error> {
        self.count_variable(expr.span)?;
        let value = self.value(expr)?;
        self.variables -= 1;
        Ok(value)
    }

    pub fn test(&mut self, expr: &Expr) -> Result<ir::Expr, Error> {
        Ok(self.value(expr)?.0)
    }

    pub fn value_as(&mut self, expr: &Expr, expected: Type) -> Result<ir::Expr, Error> {
        let value = self.value(expr)?;
        self.convert(value, expected, expr.span)
    }

    fn place(&mut self, expr: &Expr) -> Result<(Place, Type), Error> {
        let error = |message: String| Error::new(expr.span, message);
        match &*expr.kind {
            ExprKind::Variable(name) => match self.scopes.get(name) {
                Some(Meaning::Variable(place, variable)) => Ok((place.clone(), variable.ty)),
                Some(Meaning::Function(_)) => Err(error(format!("`{name}` can only be called"))),
                None => Err(error(format!("`{name}` is not declared"))),
            },
            ExprKind::Dereference(pointer) => {
                let (address, ty) = self.value(pointer)?;
                let found = || format!("expected a pointer, found {}", self.names.structs.show(ty));
                Ok((Place::Memory(address), ty.target().ok_or_else(|| error(found()))?))
            }
            ExprKind::Field(record, name) => {
                let (place, ty) = self.place(record)?;
                let (offset, ty) = self.names.structs.field(ty, name, expr.span)?;
                let Place::Memory(address) = place else { unreachable!("a struct is in memory") };
                Ok((Place::Memory(address.plus(offset)), ty))
            }
            _ => Err(error("expected a variable, a field or a `*`".into())),
        }
    }

    /// A variable that `code` sets to `value`.
    fn save(&mut self, value: ir::Expr, code: &mut Vec<ir::Stmt>) -> ir::Expr {
        let var = self.code.var(Class::Int);
        code.push(ir::Stmt::Assign(var, value));
        var.into()
    }

    fn assign(&mut self, to: &Expr, op: Option<BinaryOp>, from: &Expr) -> Result<Typed, Error> {
        let mut code = Vec::new();
        let (mut place, ty) = self.place(to)?;
        ty.must_be_word(to.span)?;
        if let Place::Memory(address) = place {
            // `+=` needs the address twice, and its effects once.
            place = Place::Memory(self.save(address, &mut code));
        }
        let mut value = self.second_operand(from)?;
        if let Some(op) = op {
            let (new, old) = ((self.save(value.0, &mut code), value.1), (place.clone().read(), ty));
            value = self.binary(old, Operator::Arithmetic(op), new, to.span.to(from.span))?;
        }
        let value = self.convert(value, ty, from.span)?;
        let value = self.save(value, &mut code);
        code.push(place.write(value.clone()));
        Ok((value.after(code), ty))
    }

    pub fn call(&mut self, name: &str, arguments: &[Expr], span: Span) -> Result<Typed, Error> {
        let error = |message: String| Err(Error::new(span, message));
        let in_library = LIBRARY.iter().find(|function| function.0 == name);
        let (callee, parameters, result) = match (self.scopes.get(name), in_library) {
            (Some(Meaning::Function(heading)), _) => (
                symbol(name),
                heading.parameters.iter().map(|p| p.ty).collect(),
                heading.function.ty,
            ),
            (None, Some(&(_, parameters, result))) => {
                (Symbol::new(name), parameters.to_vec(), result)
            }
            (Some(_), _) => return error(format!("`{name}` is not a function")),
            (None, None) => return error(format!("the function `{name}` is not defined")),
        };
        let (wanted, given) = (parameters.len(), arguments.len());
        if wanted != given {
            let s = if wanted == 1 { "" } else { "s" };
            return error(format!("`{name}` takes {wanted} argument{s}, not {given}"));
        }
        let (mut code, mut values) = (Vec::new(), Vec::new());
        // C leaves the order open. gcc evaluates the last argument first.
        for (argument, ty) in arguments.iter().zip(parameters).rev() {
            let value = self.value_as(argument, ty)?;
            values.push(self.save(value, &mut code));
            self.count_variable(argument.span)?;
        }
        self.variables -= given;
        values.reverse();
        let is_narrow = result == Type::INT && callee != symbol(name);
        let call = ir::Call { callee: Box::new(ir::Expr::Symbol(callee)), arguments: values };
        let mut value = ir::Expr::Call(Class::Int, call);
        if is_narrow {
            // The library's `int` has 32 bits.
            value = value.binary(BinaryOp::ShiftLeft, 32).binary(BinaryOp::ShiftRight, 32);
        }
        Ok((value.after(code), result))
    }
}
