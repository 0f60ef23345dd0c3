//! Evaluation, by a CEK machine: its state is an expression, the locals, and a stack of what remains
//! to do. That stack is on the heap, and a call in tail position adds nothing to it.

use crate::ast::*;
use crate::value::{Group, List, Value};
use rmenhir_runtime::{Error, Span};

/// The most operations that may be waiting for a result.
const MAX_PENDING: usize = 1_000_000;

enum State<'a> {
    Evaluate(&'a Expr<'a>, List<'a>),
    Return(Value<'a>),
}

/// What to do with the value that is being computed.
enum Frame<'a> {
    Argument(&'a Expr<'a>, List<'a>),
    Call(Value<'a>),
    RightOperand(Operator, &'a Expr<'a>, List<'a>, Span),
    Operate(Value<'a>, Operator, Span),
    Choose(&'a Expr<'a>, &'a Expr<'a>, List<'a>),
    Bind(&'a Pattern<'a>, &'a Expr<'a>, List<'a>),
}

#[derive(Default)]
pub struct Machine<'a> {
    globals: Vec<Value<'a>>,
    stack: Vec<Frame<'a>>,
}

impl<'a> Machine<'a> {
    /// Runs a well-typed definition at the top level, and gives the values that it binds.
    pub fn define(&mut self, definition: &'a Definition<'a>) -> Result<&[Value<'a>], Error> {
        let bound = match definition {
            Definition::Plain(pattern, value) => match (&*pattern.kind, self.evaluate(value)?) {
                (PatternKind::Any, value) => List::default().with(value),
                (_, value) => bind(pattern, value, List::default()),
            },
            Definition::Recursive(group) => bind_group(group, &List::default()),
        };
        let first = self.globals.len();
        self.globals.extend(bound.iter().cloned());
        self.globals[first..].reverse();
        Ok(&self.globals[first..])
    }

    fn evaluate(&mut self, expr: &'a Expr<'a>) -> Result<Value<'a>, Error> {
        let mut state = State::Evaluate(expr, List::default());
        loop {
            state = match state {
                State::Evaluate(expr, locals) => self.start(expr, locals)?,
                State::Return(value) => match self.stack.pop() {
                    Some(frame) => self.resume(frame, value)?,
                    None => return Ok(value),
                },
            }
        }
    }

    fn start(&mut self, expr: &'a Expr<'a>, locals: List<'a>) -> Result<State<'a>, Error> {
        let done = |value| Ok(State::Return(value));
        let (first, then) = match &*expr.kind {
            ExprKind::Int(value) => return done(Value::Int(*value)),
            ExprKind::Bool(value) => return done(Value::Bool(*value)),
            ExprKind::Fun(function) => return done(Value::Closure(function, locals)),
            ExprKind::Name(_, slot) => match *slot.get().expect("inference has run") {
                Slot::Local(index) => return done(locals.get(index).clone()),
                Slot::Global(index) => return done(self.globals[index].clone()),
            },
            ExprKind::Apply(..) if self.stack.len() > MAX_PENDING => {
                return Err(Error::new(expr.span, "stack overflow")
                    .with_note(format!("{MAX_PENDING} operations are waiting for a result")));
            }
            ExprKind::Apply(f, argument) => (f, Frame::Argument(argument, locals.clone())),
            ExprKind::Binary(a, operator, b) => {
                (a, Frame::RightOperand(*operator, b, locals.clone(), expr.span))
            }
            ExprKind::If(condition, yes, no) => (condition, Frame::Choose(yes, no, locals.clone())),
            ExprKind::Let(Definition::Plain(pattern, value), body) => {
                (value, Frame::Bind(pattern, body, locals.clone()))
            }
            ExprKind::Let(Definition::Recursive(group), body) => {
                return Ok(State::Evaluate(body, bind_group(group, &locals)));
            }
        };
        self.stack.push(then);
        Ok(State::Evaluate(first, locals))
    }

    fn resume(&mut self, frame: Frame<'a>, value: Value<'a>) -> Result<State<'a>, Error> {
        let is_true = matches!(value, Value::Bool(true));
        Ok(match frame {
            Frame::Argument(argument, locals) => {
                self.stack.push(Frame::Call(value));
                State::Evaluate(argument, locals)
            }
            Frame::Call(Value::Closure(f, locals)) => {
                State::Evaluate(&f.body, bind(&f.parameter, value, locals))
            }
            Frame::Call(Value::Recursive(f, group, locals)) => {
                State::Evaluate(&f.body, bind(&f.parameter, value, bind_group(group, &locals)))
            }
            Frame::Call(_) => unreachable!("the program is well typed"),
            Frame::RightOperand(Operator::And, ..) if !is_true => State::Return(value),
            Frame::RightOperand(Operator::Or, ..) if is_true => State::Return(value),
            Frame::RightOperand(operator, right, locals, span) => {
                if !matches!(operator, Operator::And | Operator::Or) {
                    self.stack.push(Frame::Operate(value, operator, span));
                }
                State::Evaluate(right, locals)
            }
            Frame::Operate(left, operator, span) => {
                State::Return(operate(left, operator, value).map_err(|why| Error::new(span, why))?)
            }
            Frame::Choose(yes, no, locals) => {
                State::Evaluate(if is_true { yes } else { no }, locals)
            }
            Frame::Bind(pattern, body, locals) => {
                State::Evaluate(body, bind(pattern, value, locals))
            }
        })
    }
}

fn bind<'a>(pattern: &Pattern, value: Value<'a>, locals: List<'a>) -> List<'a> {
    match (&*pattern.kind, value) {
        (PatternKind::Variable(_), value) => locals.with(value),
        (PatternKind::Pair(a, b), Value::Pair(parts)) => {
            bind(b, parts.get(1).clone(), bind(a, parts.get(0).clone(), locals))
        }
        _ => locals,
    }
}

fn bind_group<'a>(group: Group<'a>, locals: &List<'a>) -> List<'a> {
    let closures = group.iter().map(|(_, f)| Value::Recursive(f, group, locals.clone()));
    closures.fold(locals.clone(), List::with)
}

fn operate<'a>(a: Value<'a>, operator: Operator, b: Value<'a>) -> Result<Value<'a>, &'static str> {
    use {Operator::*, Value::*};
    let order = || a.compare(&b).ok_or("functions cannot be compared");
    Ok(match (&a, operator, &b) {
        (_, Divide | Modulo, Int(0)) => return Err("division by zero"),
        (Int(a), Add, Int(b)) => Int(wrap(a + b)),
        (Int(a), Subtract, Int(b)) => Int(wrap(a - b)),
        (Int(a), Multiply, Int(b)) => Int(wrap(a.wrapping_mul(*b))),
        (Int(a), Divide, Int(b)) => Int(wrap(a / b)),
        (Int(a), Modulo, Int(b)) => Int(a % b),
        (_, Equal, _) => Bool(order()?.is_eq()),
        (_, NotEqual, _) => Bool(order()?.is_ne()),
        (_, Less, _) => Bool(order()?.is_lt()),
        (_, LessEqual, _) => Bool(order()?.is_le()),
        (_, Greater, _) => Bool(order()?.is_gt()),
        (_, GreaterEqual, _) => Bool(order()?.is_ge()),
        (_, Comma, _) => Pair(List::default().with(b).with(a)),
        _ => unreachable!("the program is well typed"),
    })
}
