//! Statements.

use super::{Lowerer, WORD, runtime};
use crate::ast::Direction;
use crate::tree::{self, For, LabelId, Landing};
use backend::ir::{BinaryOp, Call, Class, Comparison, Expr, Label, Stmt};

/// What `longjmp` passes to `setjmp`, for which zero means that there was no jump.
fn jump_code(label: LabelId) -> i64 {
    label.0 as i64 + 1
}

impl Lowerer<'_> {
    pub(super) fn statements(&mut self, statements: &[tree::Stmt]) -> Vec<Stmt> {
        let mut out = Vec::new();
        for statement in statements {
            let frame_top = self.current.frame_top;
            self.statement(statement, &mut out);
            self.current.frame_top = frame_top;
        }
        out
    }

    fn label(&mut self, id: LabelId) -> Label {
        *self.current.labels.entry(id).or_insert_with(|| self.current.function.label())
    }

    fn statement(&mut self, statement: &tree::Stmt, out: &mut Vec<Stmt>) {
        match statement {
            tree::Stmt::Assign(target, value) => {
                let (value, place) = (self.value(value), self.place(target));
                self.store(place, self.shape(target.ty), value, out);
            }
            tree::Stmt::Evaluate(expr) => match self.value(expr) {
                Expr::Call(_, call) => out.push(Stmt::Call(call)),
                _ => unreachable!("only calls are evaluated for their effect"),
            },
            tree::Stmt::Bind(alias, place) => {
                let address = self.place(place).address();
                self.store(self.slot(*alias), WORD, address, out);
            }
            tree::Stmt::Label(id) => out.push(Stmt::Label(self.label(*id))),
            tree::Stmt::Goto(id) => out.push(Stmt::Goto(self.label(*id))),
            tree::Stmt::Leave(owner, label) => {
                let landing = self.program[*owner].landing.as_ref().expect("the checker made one");
                let state = self.variable(landing.state).address();
                out.push(runtime("_longjmp", vec![state, jump_code(*label).into()]));
            }
            tree::Stmt::Check(condition, fault) => {
                let holds = self.value(condition);
                out.push(self.check(holds, fault, condition.span));
            }
            tree::Stmt::If(test, yes, no) => {
                out.push(Stmt::If(self.value(test), self.statements(yes), self.statements(no)));
            }
            tree::Stmt::Case(selector, arms, default) => self.case(selector, arms, default, out),
            tree::Stmt::While(test, body) => {
                out.push(Stmt::While(self.value(test), self.statements(body)));
            }
            tree::Stmt::Repeat(body, test) => {
                let start = self.current.function.label();
                out.push(Stmt::Label(start));
                out.extend(self.statements(body));
                out.push(Stmt::If(self.value(test), vec![], vec![Stmt::Goto(start)]));
            }
            tree::Stmt::For(parts) => self.for_loop(parts, out),
        }
    }

    pub(super) fn landing(&mut self, landing: &Landing, out: &mut Vec<Stmt>) {
        // A routine with a frame makes no tail call, so it is still there to come back to.
        self.reserve(8);
        let call = Call::direct("_setjmp", vec![self.variable(landing.state).address()]);
        let code = Expr::Call(Class::Int, call).binary(BinaryOp::And, i64::from(i32::MAX));
        let cases = landing
            .labels
            .iter()
            .map(|&id| (jump_code(id)..=jump_code(id), self.label(id)))
            .collect();
        let start = self.current.function.label();
        out.extend([Stmt::Switch(code, cases, start), Stmt::Label(start)]);
    }

    fn case(
        &mut self,
        selector: &tree::Expr,
        arms: &[tree::Arm],
        default: &[tree::Stmt],
        out: &mut Vec<Stmt>,
    ) {
        let selector = self.value(selector);
        let (otherwise, done) = (self.current.function.label(), self.current.function.label());
        let (mut cases, mut bodies) = (Vec::new(), Vec::new());
        for arm in arms {
            let start = self.current.function.label();
            cases.extend(arm.labels.iter().map(|range| (range.clone(), start)));
            bodies.push(Stmt::Label(start));
            bodies.extend(self.statements(&arm.body));
            bodies.push(Stmt::Goto(done));
        }
        out.push(Stmt::Switch(selector, cases, otherwise));
        out.extend(bodies);
        out.push(Stmt::Label(otherwise));
        out.extend(self.statements(default));
        out.push(Stmt::Label(done));
    }

    /// The variable starts one step early, and steps at the top. So it never passes the last
    /// value, even if that is `maxint`, and each turn takes one jump.
    fn for_loop(&mut self, parts: &For, out: &mut Vec<Stmt>) {
        let (first, last) = (self.value(&parts.first), self.value(&parts.last));
        let first = self.share(first, Class::Int, out);
        // The body might change a variable that the bound reads, and `share` would not copy it.
        let last = match last {
            Expr::Var(_) => self.share(last.plus(0), Class::Int, out),
            _ => self.share(last, Class::Int, out),
        };
        let (before, past) = match parts.direction {
            Direction::Up => (Comparison::Less, Comparison::Greater),
            Direction::Down => (Comparison::Greater, Comparison::Less),
        };
        let (step, shape) = (parts.direction as i64, self.shape(parts.variable.ty));
        let place = self.place(&parts.variable);
        let counter = place.clone().load(shape);
        let (start, mut body) = (self.current.function.label(), Vec::new());
        self.store(place.clone(), shape, first.clone().plus(-step), &mut body);
        body.push(Stmt::Label(start));
        self.store(place, shape, counter.clone().plus(step), &mut body);
        body.extend(self.statements(&parts.body));
        body.push(Stmt::If(counter.compare(before, last.clone()), vec![Stmt::Goto(start)], vec![]));
        out.push(Stmt::If(first.compare(past, last), vec![], body));
    }
}
