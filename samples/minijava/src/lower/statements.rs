//! Statements.

use super::{Lowerer, layout};
use crate::classes::Type;
use crate::syntax::nodes::{self, Item};
use crate::syntax::{Checked, Kind, child, error, whole};
use backend::ir::{Class, Comparison, Expr, Stmt};
use rmenhir_runtime::{SyntaxNode, View};

impl<'t> Lowerer<'_, '_, 't> {
    pub(super) fn statement(&mut self, node: SyntaxNode<'t>) -> Checked<()> {
        match whole(Item::cast(node)) {
            Item::Declaration(declaration) => self.locals(whole(declaration.locals())),
            item => self.in_scope(|this| this.scoped_statement(item)),
        }
    }

    fn in_scope<T>(&mut self, job: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let live = self.live;
        self.scopes.open();
        let result = job(self);
        self.scopes.close();
        self.live = live;
        result
    }

    fn scoped_statement(&mut self, item: Item<'t>) -> Checked<()> {
        let last = match item {
            Item::Empty(_) | Item::Declaration(_) => return Ok(()),
            Item::Block(block) => {
                return block.items().try_for_each(|item| self.statement(item.syntax()));
            }
            Item::Evaluate(statement) => return self.effect(child(statement.value())),
            Item::If(choice) => {
                let test = self.condition(child(choice.test()))?;
                let [yes, no] = [choice.yes(), choice.no()].map(|branch| {
                    self.apart(|this| {
                        branch.map_or(Ok(()), |branch| this.statement(branch.syntax()))
                    })
                });
                Stmt::If(test, yes?.0, no?.0)
            }
            Item::Loop(turn) => {
                turn.locals().map_or(Ok(()), |locals| self.locals(locals))?;
                turn.starts().try_for_each(|start| self.effect(start.syntax()))?;
                let test =
                    turn.test().map_or(Ok(Expr::Int(1)), |test| self.condition(test.syntax()))?;
                let steps = self
                    .apart(|this| turn.steps().try_for_each(|step| this.effect(step.syntax())))?;
                return self.repeat(test, Vec::new(), child(turn.body()), steps.0);
            }
            Item::DoLoop(turn) => {
                let (test, start) = (self.condition(child(turn.test()))?, self.function.label());
                self.code.push(Stmt::Goto(start));
                return self.repeat(test, vec![Stmt::Label(start)], child(turn.body()), Vec::new());
            }
            Item::EachLoop(turn) => return self.each(turn),
            Item::Break(_) | Item::Continue(_) => match self.innermost_loop {
                Some([next, end]) => {
                    Stmt::Goto(if matches!(item, Item::Break(_)) { end } else { next })
                }
                None => return error(item.syntax(), "this is not in a loop"),
            },
            Item::Return(leave) => match (self.method.map(|method| method.result), leave.value()) {
                (None, _) => return error(item.syntax(), "an initialiser cannot return"),
                (Some(Type::VOID), None) => Stmt::Return(None),
                (Some(Type::VOID), Some(value)) => {
                    return error(value.syntax(), "no result is expected");
                }
                (Some(_), None) => return error(item.syntax(), "a result is expected"),
                (Some(ty), Some(value)) => {
                    Stmt::Return(Some(self.value_as(value.syntax(), ty)?.code))
                }
            },
        };
        self.code.push(last);
        Ok(())
    }

    /// An expression that stands as a statement.
    fn effect(&mut self, node: SyntaxNode<'t>) -> Checked<()> {
        use Kind::{Assignment, Call, Chain, NewObject, Step};
        let is_step =
            |prefix: nodes::Prefix| matches!(self.text(child(prefix.operator())), "++" | "--");
        if matches!(Kind::of(node), Assignment | Call | Chain | NewObject | Step)
            || nodes::Prefix::cast(node).is_some_and(is_step)
        {
            return self.expr(node).map(drop);
        }
        error(node, "this is not a statement")
    }

    /// A test with all its statements inside, so that a loop can repeat it.
    fn condition(&mut self, node: SyntaxNode<'t>) -> Checked<Expr> {
        let (code, test) = self
            .apart(|this| this.value_as(node, Type::BOOLEAN).map(|test| this.as_condition(test)))?;
        self.live -= 1;
        Ok(test.after(code))
    }

    fn locals(&mut self, locals: nodes::Locals<'t>) -> Checked<()> {
        let variables = whole(locals.variables());
        for declarator in variables.declarators() {
            let ty = self.classes.resolve(
                whole(variables.type_()),
                declarator.variable(),
                self.class,
            )?;
            let var = self.function.var(Class::Int);
            let is_final = locals.is_final().is_some() && declarator.value().is_some();
            self.declare(whole(declarator.variable()), var, ty, is_final)?;
            if let Some(value) = declarator.value() {
                let value = self.initial(value.syntax(), ty)?;
                self.code.push(Stmt::Assign(var, value.code));
                self.live -= 1;
            }
        }
        Ok(())
    }

    /// A loop, each turn of which runs `before`, `body` and `after`.
    fn repeat(
        &mut self,
        test: Expr,
        before: Vec<Stmt>,
        body: SyntaxNode<'t>,
        after: Vec<Stmt>,
    ) -> Checked<()> {
        let [next, end] = [(); 2].map(|()| self.function.label());
        let outer = self.innermost_loop.replace([next, end]);
        let (body, ()) = self.apart(|this| this.statement(body))?;
        self.innermost_loop = outer;
        let turn = [before, body, vec![Stmt::Label(next)], after].into_iter().flatten().collect();
        self.code.extend([Stmt::While(test, turn), Stmt::Label(end)]);
        Ok(())
    }

    fn each(&mut self, turn: nodes::EachLoop<'t>) -> Checked<()> {
        let (node, element) = (child(turn.array()), whole(turn.element()));
        let array = self.value(node)?;
        let [index, var] = [(); 2].map(|()| self.function.var(Class::Int));
        let ty = self.classes.resolve(whole(element.type_()), element.variable(), self.class)?;
        self.declare(whole(element.variable()), var, ty, element.is_final().is_some())?;
        let mut place = self.element(array.clone(), index.into(), node)?;
        self.must_fit(element.syntax(), place.ty, ty)?;
        // Of its checks, that for null runs once, and the loop's test does the other's job.
        self.code.extend(place.checks.drain(..).take(1).chain([Stmt::Assign(index, 0.into())]));
        let (mut before, value) = self.apart(|this| Ok(this.read(&mut place)))?;
        before.push(Stmt::Assign(var, value.code));
        let test = Expr::Var(index).compare(Comparison::Less, layout::length(array.code));
        self.repeat(
            test,
            before,
            child(turn.body()),
            vec![Stmt::Assign(index, Expr::Var(index).plus(1))],
        )
    }
}
