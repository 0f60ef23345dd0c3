//! Expressions. Each emits its statements in Java's order, from left to right, and leaves a value;
//! the register allocator removes the copies.

use super::{Lowerer, Value, layout};
use crate::classes::Type;
use crate::syntax::nodes::{self, Expr as Syntax};
use crate::syntax::{self, Checked, Kind, child, error, whole};
use backend::ir::{Expr, Stmt};
use rmenhir_runtime::{SyntaxNode, View};

impl<'t> Lowerer<'_, '_, 't> {
    pub(super) fn value_as(&mut self, node: SyntaxNode<'t>, expected: Type) -> Checked<Value> {
        let value = self.value(node)?;
        self.must_fit(node, value.ty, expected).map(|()| value)
    }

    pub(super) fn value(&mut self, node: SyntaxNode<'t>) -> Checked<Value> {
        let value = self.expr(node)?;
        if value.ty == Type::VOID { error(node, "this gives no value") } else { Ok(value) }
    }

    /// An expression that may be `void`. Its value counts as live until its parent is done.
    pub(super) fn expr(&mut self, node: SyntaxNode<'t>) -> Checked<Value> {
        let live = self.live;
        let value = self.compute(node)?;
        self.live = live;
        self.hold(node)?;
        if let Value { code: Expr::Int(truth), ty: Type::BOOLEAN } = value {
            self.facts.constants.insert(node.span(), truth != 0);
        }
        Ok(value)
    }

    fn compute(&mut self, node: SyntaxNode<'t>) -> Checked<Value> {
        let constant = |code, ty| Ok(Value { code, ty });
        match whole(Syntax::cast(node)) {
            Syntax::NUMBER(_) => {
                let outer = node.parent().and_then(nodes::Prefix::cast);
                let is_negated =
                    outer.is_some_and(|outer| self.text(child(outer.operator())) == "-");
                match syntax::number(self.text(node), is_negated) {
                    Some(value) => constant(Expr::Int(value.into()), Type::INT),
                    None => error(node, "this is not an integer of 32 bits"),
                }
            }
            Syntax::STRING(_) => {
                constant(self.unit.string(syntax::string(self.text(node))), Type::STRING)
            }
            Syntax::TRUE(_) => constant(Expr::Int(1), Type::BOOLEAN),
            Syntax::FALSE(_) => constant(Expr::Int(0), Type::BOOLEAN),
            Syntax::NULL(_) => constant(Expr::Int(0), Type::NULL),
            Syntax::THIS(_) => self.this(node),
            Syntax::NAME(_) | Syntax::Select(_) | Syntax::Index(_) => {
                self.place(node).map(|mut place| self.read(&mut place))
            }
            Syntax::Parenthesised(outer) => self.value(child(outer.inner())),
            Syntax::Call(call) => self.call(call),
            Syntax::NewObject(new) => self.new_object(new),
            Syntax::NewArray(new) => self.new_array(new),
            Syntax::Chain(_) => {
                error(node, "this can only be the first statement of a constructor")
            }
            Syntax::Binary(binary) => self.binary(binary),
            Syntax::Prefix(prefix) => {
                self.prefix(child(prefix.operator()), child(prefix.operand()))
            }
            Syntax::Step(step) => Ok(self.step(child(step.operator()), child(step.operand()))?.0),
            Syntax::Assignment(assignment) => self.assignment(assignment),
            Syntax::Conditional(choice) => {
                let test = self.value_as(child(choice.test()), Type::BOOLEAN)?;
                let yes = self.apart(|this| this.value(child(choice.yes())))?;
                let no = self.apart(|this| this.value(child(choice.no())))?;
                match self.classes.join(yes.1.ty, no.1.ty) {
                    Some(ty) => Ok(self.either(test, yes, no, ty)),
                    None => self.must_fit(child(choice.no()), no.1.ty, yes.1.ty).map(|()| no.1),
                }
            }
            Syntax::InstanceTest(test) => {
                let (value, ty) = self.related(child(test.value()), whole(test.type_()))?;
                self.must_fit(child(test.value()), value.ty, Type::OBJECT)?;
                let table = Expr::Symbol(self.unit.table(ty));
                Ok(self.save(
                    value.code.clone().and(layout::is_instance(value.code, table)),
                    Type::BOOLEAN,
                ))
            }
            Syntax::Cast(cast) => {
                let (Value { code, ty: from }, ty) =
                    self.related(child(cast.operand()), whole(cast.type_()))?;
                if !self.classes.is_subtype(from, ty) {
                    let is_instance =
                        layout::is_instance(code.clone(), Expr::Symbol(self.unit.table(ty)));
                    let message = format!("`%s` cannot be cast to `{}`", self.classes.show(ty));
                    let name = vec![layout::type_name(code.clone())];
                    let check =
                        self.check(code.clone().is_zero().or(is_instance), node, &message, name);
                    self.code.push(check);
                }
                Ok(Value { code, ty })
            }
        }
    }

    /// A value, and a type that it may turn out to have.
    fn related(&mut self, node: SyntaxNode<'t>, written: nodes::Type) -> Checked<(Value, Type)> {
        let (value, ty) = (self.value(node)?, self.classes.resolve(written, None, self.class)?);
        if self.classes.are_related(value.ty, ty) {
            return Ok((value, ty));
        }
        let [from, to] = [value.ty, ty].map(|ty| self.classes.show(ty));
        error(node, format!("this has type `{from}`, and so is never a value of `{to}`"))
    }

    /// One of two values, each with the statements that compute it.
    pub(super) fn either(
        &mut self,
        test: Value,
        yes: (Vec<Stmt>, Value),
        no: (Vec<Stmt>, Value),
        ty: Type,
    ) -> Value {
        if let (Expr::Int(truth), Expr::Int(a), Expr::Int(b)) =
            (&test.code, &yes.1.code, &no.1.code)
            && yes.0.is_empty()
            && no.0.is_empty()
        {
            return Value { code: Expr::Int(if *truth != 0 { *a } else { *b }), ty };
        }
        let test = self.as_condition(test);
        let [yes, no] =
            [yes, no].map(|(mut code, value)| undo_save(&mut code, value.code).after(code));
        self.save(test.choose(yes, no), ty)
    }

    /// A test that is to be used at once, and only once.
    pub(super) fn as_condition(&mut self, test: Value) -> Expr {
        undo_save(&mut self.code, test.code)
    }

    fn assignment(&mut self, assignment: nodes::Assignment<'t>) -> Checked<Value> {
        let (target, operator) = (child(assignment.target()), child(assignment.operator()));
        let mut place = self.place(target)?;
        let value = if Kind::of(operator) == Kind::ASSIGN {
            self.value_as(child(assignment.value()), place.ty)?
        } else {
            let operands = [self.read(&mut place), self.value(child(assignment.value()))?];
            let result =
                self.operate(self.text(operator).trim_end_matches('='), operands, operator)?;
            self.must_fit(assignment.syntax(), result.ty, place.ty).map(|()| result)?
        };
        self.write(place, value, target)
    }
}

/// If the last statement computes `value`, takes it back and gives its expression, so that the back
/// end can turn a condition into jumps.
fn undo_save(code: &mut Vec<Stmt>, value: Expr) -> Expr {
    let is_saved =
        |last: &mut Stmt| matches!((last, &value), (Stmt::Assign(a, _), Expr::Var(b)) if a == b);
    match code.pop_if(is_saved) {
        Some(Stmt::Assign(_, expr)) => expr,
        _ => value,
    }
}
