//! Statements.

use super::{Lowerer, runtime};
use crate::ast::Direction;
use crate::tree::{self, For, LabelId, Write};
use crate::types::{Kind, Shape};
use backend::ir::{Class, Comparison, Expr, Label, Stmt};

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
                self.store(self.slot(*alias), Shape::Word, address, out);
            }
            tree::Stmt::Label(id) => out.push(Stmt::Label(self.label(*id))),
            tree::Stmt::Goto(id) => out.push(Stmt::Goto(self.label(*id))),
            tree::Stmt::Exit => out.push(Stmt::Goto(self.current.exit)),
            tree::Stmt::Halt(status) => out.push(runtime("pascal_halt", vec![self.value(status)])),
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
            tree::Stmt::Write(parts) => out.push(self.write(parts)),
            tree::Stmt::Dispose(pointer) => {
                let Kind::Pointer(target) = *self.program.types.kind(pointer.ty) else {
                    unreachable!("the checker found a pointer");
                };
                let size = self.program.types.size(target) as i64;
                out.push(runtime("pascal_dispose", vec![self.non_nil(pointer), size.into()]));
            }
        }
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

    fn write(&mut self, parts: &Write) -> Stmt {
        let (types, ty) = (&self.program.types, parts.value.ty);
        let (value, width) = (self.value(&parts.value), self.value(&parts.width));
        match types.kind(types.host(ty)) {
            Kind::Integer => runtime("pascal_write_integer", vec![value, width]),
            Kind::Char => runtime("pascal_write_char", vec![value, width]),
            Kind::Boolean => runtime("pascal_write_boolean", vec![value, width]),
            Kind::Enumeration(names) => {
                let names = self.text(&(names.join("\0") + "\0"));
                runtime("pascal_write_name", vec![value, names, width])
            }
            Kind::Real(precision) => {
                let (decimals, (digits, exponent)) =
                    (self.value(&parts.decimals), precision.digits());
                runtime(
                    "pascal_write_real",
                    vec![value, width, decimals, digits.into(), exponent.into()],
                )
            }
            _ => {
                let is_c_string = types.string_start(ty) == Some(0);
                let name =
                    if is_c_string { "pascal_write_c_string" } else { "pascal_write_string" };
                runtime(name, vec![value, (types.size(ty) as i64).into(), width])
            }
        }
    }
}
