//! Evaluation, by a CEK machine: its state is a term, the locals, and a stack of what remains to do.
//! That stack is on the heap, and a call in tail position adds nothing to it.
//!
//! A match tries its arms in turn. It ignores the decision tree, and so is a reference to test it by.

use crate::infer::Phrase;
use crate::primitive::{Stop, World};
use crate::term::{Function, Head, Match, Operator, Pattern, Place, Term, Var};
use crate::value::{List, Value};
use rmenhir_runtime::{Error, Span};

/// The most operations that may be waiting for a result.
const MAX_PENDING: usize = 1_000_000;

enum State<'a> {
    Evaluate(&'a Term<'a>, List<'a>),
    Return(Value<'a>),
}

/// What to do with the value that is being computed.
enum Frame<'a> {
    /// It is an operand, and so many are known with it.
    Operand(&'a Operator<'a>, &'a [Term<'a>], &'a Place, usize, List<'a>),
    /// It is a function, for so many of the waiting operands.
    Call(usize),
    Bind(Option<&'a Var<'a>>, &'a Term<'a>, List<'a>),
    Choose(&'a [Term<'a>; 3], List<'a>),
    Select(&'a Match<'a>, List<'a>),
    /// It is this arm's guard, and the subject waits. The locals are the match's and the arm's.
    Guard(&'a Match<'a>, usize, List<'a>, List<'a>),
}

pub struct Machine<'a> {
    world: World<'a>,
    /// By their numbers.
    globals: Vec<Option<Value<'a>>>,
    stack: Vec<Frame<'a>>,
    operands: Vec<Value<'a>>,
    /// The latest operation outside the prelude, which is blamed for a failure.
    latest: Span,
}

impl<'a> Machine<'a> {
    pub fn new() -> Self {
        let (globals, stack, operands, latest) = Default::default();
        Machine { world: World::new(), globals, stack, operands, latest }
    }

    pub fn run(&mut self, phrase: &'a Phrase<'a>) -> Result<(), Stop<Error>> {
        let mut state = State::Evaluate(&phrase.term, List::default());
        loop {
            state = match state {
                State::Evaluate(term, locals) => self.start(term, locals),
                State::Return(value) => match self.stack.pop() {
                    Some(frame) => self.resume(frame, value)?,
                    None => return Ok(()),
                },
            }
        }
    }

    pub fn get(&self, var: Var, locals: &List<'a>) -> Value<'a> {
        match var.is_global {
            true => {
                self.globals[var.number as usize].clone().expect("it is defined before its use")
            }
            false => locals.get(var.number).borrow().clone(),
        }
    }

    fn bind(&mut self, var: Var, value: Value<'a>, locals: List<'a>) -> List<'a> {
        if !var.is_global {
            return locals.with(var.number, value);
        }
        self.globals.resize(self.globals.len().max(var.number as usize + 1), None);
        self.globals[var.number as usize] = Some(value);
        locals
    }

    fn bind_group(&mut self, group: &'a [Function<'a>], outer: &List<'a>) -> List<'a> {
        group.iter().fold(outer.clone(), |locals, function| {
            self.bind(function.name, Value::Recursive(function, group, outer.clone()), locals)
        })
    }

    fn start(&mut self, term: &'a Term<'a>, locals: List<'a>) -> State<'a> {
        let (first, then) = match term {
            Term::Literal(literal) => return State::Return(Value::Literal(literal.clone())),
            Term::Var(var) => return State::Return(self.get(*var, &locals)),
            Term::Function(function) => return State::Return(Value::Closure(function, 0, locals)),
            Term::LetRec(group, body) => {
                return State::Evaluate(body, self.bind_group(group, &locals));
            }
            Term::Let(var, value, body) => (&**value, Frame::Bind(Some(var), body, locals.clone())),
            Term::Sequence(terms) => (&terms[0], Frame::Bind(None, &terms[1], locals.clone())),
            Term::If(terms) => (&terms[0], Frame::Choose(terms, locals.clone())),
            Term::Match(matching) => (&matching.subject, Frame::Select(matching, locals.clone())),
            Term::Operation(Operator::Construct(constant), fields, _) if fields.is_empty() => {
                return State::Return(Value::Data(constant.clone(), List::default()));
            }
            Term::Operation(operator, operands, place) => {
                let then = Frame::Operand(operator, operands, place, 1, locals.clone());
                (next_operand(operator, operands, 0), then)
            }
        };
        self.stack.push(then);
        State::Evaluate(first, locals)
    }

    fn resume(&mut self, frame: Frame<'a>, value: Value<'a>) -> Result<State<'a>, Stop<Error>> {
        let is_true = matches!(&value, Value::Data(constructor, _) if constructor.index == 1);
        Ok(match frame {
            Frame::Operand(operator, operands, place, known, locals) => {
                self.operands.push(value);
                if known == operands.len() {
                    self.latest = place.unwrap_or(self.latest);
                    return self.operate(operator, known);
                }
                self.stack.push(Frame::Operand(
                    operator,
                    operands,
                    place,
                    known + 1,
                    locals.clone(),
                ));
                State::Evaluate(next_operand(operator, operands, known), locals)
            }
            Frame::Call(count) => self.call(value, count),
            Frame::Bind(Some(var), body, locals) => {
                State::Evaluate(body, self.bind(*var, value, locals))
            }
            Frame::Bind(None, body, locals) => State::Evaluate(body, locals),
            Frame::Choose([_, yes, no], locals) => {
                State::Evaluate(if is_true { yes } else { no }, locals)
            }
            Frame::Select(matching, locals) => self.select(matching, 0, value, locals)?,
            Frame::Guard(matching, arm, outer, inner) => match self.pop() {
                _ if is_true => State::Evaluate(&matching.arms[arm].body, inner),
                subject => self.select(matching, arm + 1, subject, outer)?,
            },
        })
    }

    fn pop(&mut self) -> Value<'a> {
        self.operands.pop().expect("an operand is waiting")
    }

    /// The operands are the last `count` that wait, and the leftmost argument is on top.
    fn operate(&mut self, operator: &Operator<'a>, count: usize) -> Result<State<'a>, Stop<Error>> {
        let first = self.operands.len() - count;
        Ok(State::Return(match operator {
            Operator::Apply if self.stack.len() > MAX_PENDING => {
                let note = format!("{MAX_PENDING} operations are waiting for a result");
                return Err(Stop::Fault(Error::new(self.latest, "stack overflow").with_note(note)));
            }
            Operator::Apply => {
                let function = self.operands.remove(first);
                return Ok(self.call(function, count - 1));
            }
            Operator::Construct(constructor) => {
                let fields = self.operands.drain(first..);
                Value::Data(constructor.clone(), fields.fold(List::default(), |l, v| l.with(0, v)))
            }
            Operator::Primitive(primitive, _) => {
                self.operands[first..].reverse();
                let result = self.world.perform(*primitive, &self.operands[first..]);
                self.operands.truncate(first);
                result.map_err(|stop| match stop {
                    Stop::Fault(why) => Stop::Fault(Error::new(self.latest, why)),
                    Stop::Output(error) => Stop::Output(error),
                })?
            }
            _ => unreachable!("only the compiler converts closures"),
        }))
    }

    fn call(&mut self, callee: Value<'a>, mut count: usize) -> State<'a> {
        let (function, given, mut locals) = match callee {
            Value::Closure(function, given, locals) => (function, given, locals),
            Value::Recursive(function, _, locals) if function.name.is_global => {
                (function, 0, locals)
            }
            Value::Recursive(function, group, locals) => {
                (function, 0, self.bind_group(group, &locals))
            }
            _ => unreachable!("the program is well typed"),
        };
        for (given, parameter) in function.parameters.iter().enumerate().skip(given) {
            if count == 0 {
                return State::Return(Value::Closure(function, given, locals));
            }
            locals = locals.with(parameter.number, self.pop());
            count -= 1;
        }
        self.stack.extend((count > 0).then_some(Frame::Call(count)));
        State::Evaluate(&function.body, locals)
    }

    fn select(
        &mut self,
        matching: &'a Match<'a>,
        first: usize,
        subject: Value<'a>,
        outer: List<'a>,
    ) -> Result<State<'a>, Stop<Error>> {
        for (index, arm) in matching.arms.iter().enumerate().skip(first) {
            let Some(inner) = self.fit(&arm.pattern, &subject, outer.clone()) else { continue };
            let Some(guard) = &arm.guard else { return Ok(State::Evaluate(&arm.body, inner)) };
            self.operands.push(subject);
            self.stack.push(Frame::Guard(matching, index, outer, inner.clone()));
            return Ok(State::Evaluate(guard, inner));
        }
        Err(Stop::Fault(Error::new(matching.place.unwrap_or(self.latest), "no case matches")))
    }

    /// `locals` with the pattern's variables, if `value` matches it.
    fn fit(&mut self, pattern: &Pattern, value: &Value<'a>, locals: List<'a>) -> Option<List<'a>> {
        match (pattern, value) {
            (Pattern::Any, _) => Some(locals),
            (Pattern::Bind(var, inner), _) => {
                let locals = self.fit(inner, value, locals)?;
                Some(self.bind(*var, value.clone(), locals))
            }
            (Pattern::Or(sides), _) => {
                sides.iter().find_map(|side| self.fit(side, value, locals.clone()))
            }
            (Pattern::Test(Head::Literal(a), _), Value::Literal(b)) if a == b => Some(locals),
            (Pattern::Test(Head::Constructor(a), parts), Value::Data(b, fields))
                if a.index == b.index =>
            {
                let mut pairs = parts.iter().zip(fields.values());
                pairs.try_fold(locals, |locals, (part, field)| self.fit(part, &field, locals))
            }
            _ => None,
        }
    }
}

/// The operand to evaluate when so many are `known`.
fn next_operand<'t, 'a>(
    operator: &Operator,
    operands: &'t [Term<'a>],
    known: usize,
) -> &'t Term<'a> {
    match operator {
        Operator::Apply if known == 0 => &operands[0],
        Operator::Apply => &operands[operands.len() - known],
        _ => &operands[operands.len() - known - 1],
    }
}
