//! Statements.

use super::{Loop, Lowerer};
use crate::ast::{Expr, Stmt, StmtKind};
use crate::types::Type;
use backend::ir::{self, Class};
use rmenhir_runtime::Error;

impl<'a> Lowerer<'a> {
    /// Adds the statement's translation to `code`.
    pub fn statement(&mut self, stmt: &Stmt<'a>, code: &mut Vec<ir::Stmt>) -> Result<(), Error> {
        let error = |message| Error::new(stmt.span, message);
        match &*stmt.kind {
            StmtKind::Declare(variables) => {
                for (variable, value) in variables {
                    let place = self.local(*variable)?;
                    if let Some(value) = value {
                        code.push(place.write(self.value_as(value, variable.ty)?));
                    }
                }
            }
            StmtKind::Expr(expr) => code.push(self.effect(expr)?),
            StmtKind::Block(items) => {
                self.scopes.open();
                items.iter().try_for_each(|item| self.statement(item, code))?;
                self.scopes.close();
            }
            StmtKind::If(test, yes, no) => {
                let (test, mut yes_code, mut no_code) = (self.test(test)?, Vec::new(), Vec::new());
                self.statement(yes, &mut yes_code)?;
                no.iter().try_for_each(|no| self.statement(no, &mut no_code))?;
                code.push(ir::Stmt::If(test, yes_code, no_code));
            }
            StmtKind::While(test, body, step) => {
                let test = test.as_ref().map_or(Ok(1.into()), |test| self.test(test))?;
                let step = step.as_ref().map(|step| self.effect(step)).transpose()?;
                let (mut body, end) = self.loop_body(body)?;
                body.extend(step);
                code.extend([ir::Stmt::While(test, body), ir::Stmt::Label(end)]);
            }
            StmtKind::DoWhile(body, test) => {
                let (mut body, end) = self.loop_body(body)?;
                body.push(ir::Stmt::If(self.test(test)?, vec![], vec![ir::Stmt::Goto(end)]));
                code.extend([ir::Stmt::While(1.into(), body), ir::Stmt::Label(end)]);
            }
            kind @ (StmtKind::Break | StmtKind::Continue) => {
                let to = self.loops.last().ok_or_else(|| error("this is not inside a loop"))?;
                code.push(ir::Stmt::Goto(if let StmtKind::Break = kind {
                    to.end
                } else {
                    to.next
                }));
            }
            StmtKind::Return(value) => {
                code.push(ir::Stmt::Return(Some(match (value, self.result) {
                    (None, Type::VOID) => 0.into(),
                    (None, _) => return Err(error("this function must return a value")),
                    (Some(_), Type::VOID) => {
                        return Err(error("a `void` function returns no value"));
                    }
                    (Some(value), result) => self.value_as(value, result)?,
                })))
            }
        }
        Ok(())
    }

    /// The body, and the label for `break`, which the caller places after the loop.
    fn loop_body(&mut self, body: &Stmt<'a>) -> Result<(Vec<ir::Stmt>, ir::Label), Error> {
        let (mut code, next, end) = (Vec::new(), self.code.label(), self.code.label());
        self.loops.push(Loop { next, end });
        self.statement(body, &mut code)?;
        self.loops.pop();
        code.push(ir::Stmt::Label(next));
        Ok((code, end))
    }

    /// Evaluates `expr`, and forgets its value.
    pub fn effect(&mut self, expr: &Expr) -> Result<ir::Stmt, Error> {
        Ok(ir::Stmt::Assign(self.code.var(Class::Int), self.expr(expr)?.0))
    }
}
