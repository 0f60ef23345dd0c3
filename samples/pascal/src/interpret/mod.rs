//! The reference interpreter: it walks the checked tree, and shares nothing with the back end.
//!
//! Memory is bytes, laid out as in native code, so that variant records behave alike. Each call
//! has a frame, whose first word is the static link: the frame of the enclosing routine.

mod expressions;
mod host;
mod memory;

pub use host::Host;

use crate::fault::Fault;
use crate::tree::{
    Callee, Expr, For, LabelId, MAIN, Origin, Passing, Program, RoutineId, Stmt, VariableId,
};
use crate::value::Value;
use memory::Memory;
use rmenhir_runtime::Span;

/// The exit status, or the fault and where it happened.
pub fn run(program: &Program, host: Host) -> Result<u8, (Fault, Span)> {
    let mut offsets = vec![0; program.variables.len()];
    let mut frame_sizes = Vec::new();
    for routine in &program.routines {
        let mut size = 8;
        for &variable in &routine.variables {
            offsets[variable.0] = size as i64;
            size += program.slot_size(variable);
        }
        frame_sizes.push(size);
    }
    let mut interpreter = Interpreter {
        program,
        offsets,
        memory: Memory::new(frame_sizes[MAIN.0]),
        frame_sizes,
        host,
        frame: memory::GLOBALS,
        level: 0,
        stack_start: stack_position(),
    };
    match interpreter.statements(&program[MAIN].body) {
        Err(Stop::Fault(fault, span)) => {
            _ = interpreter.call(&Callee::Routine(program.finish), &[], span);
            Err((*fault, span))
        }
        Err(Stop::Halt(status)) => Ok(status),
        _ => unreachable!("a program ends by calling `halt`"),
    }
}

struct Interpreter<'a, 'b> {
    program: &'a Program,
    /// The place of each variable in its owner's frame.
    offsets: Vec<i64>,
    frame_sizes: Vec<u64>,
    memory: Memory,
    host: Host<'b>,
    /// The running routine's frame and level.
    frame: i64,
    level: usize,
    stack_start: usize,
}

/// Why a statement did not reach its end.
enum Stop {
    /// To a label of the call that has this frame.
    Goto(LabelId, i64),
    Halt(u8),
    Fault(Box<Fault>, Span),
}

type Run<T> = Result<T, Stop>;

fn at<T>(span: Span, result: Result<T, Fault>) -> Run<T> {
    result.map_err(|fault| Stop::Fault(Box::new(fault), span))
}

fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Interpreter<'_, '_> {
    fn statements(&mut self, statements: &[Stmt]) -> Run<()> {
        match statements.iter().try_for_each(|statement| self.statement(statement)) {
            Err(Stop::Goto(label, frame)) if frame == self.frame => self.go_to(label, statements),
            outcome => outcome,
        }
    }

    /// Runs the list from the label on, or else passes the `goto` outwards. The labels of `exit` and
    /// `continue` come last.
    fn go_to(&mut self, mut label: LabelId, statements: &[Stmt]) -> Run<()> {
        loop {
            let Some(start) = statements.iter().rposition(|statement| statement.holds(label))
            else {
                return Err(Stop::Goto(label, self.frame));
            };
            let entered = self.enter(label, &statements[start]);
            match entered
                .and_then(|()| statements[start + 1..].iter().try_for_each(|s| self.statement(s)))
            {
                Err(Stop::Goto(next, frame)) if frame == self.frame => label = next,
                outcome => return outcome,
            }
        }
    }

    /// Runs the rest of a statement from a label inside it.
    fn enter(&mut self, label: LabelId, statement: &Stmt) -> Run<()> {
        let Some(list) = statement.list_with(label) else { return Ok(()) };
        self.go_to(label, list)?;
        match statement {
            Stmt::While(..) => self.statement(statement),
            Stmt::Repeat(_, test) if self.int(test)? == 0 => self.statement(statement),
            _ => Ok(()),
        }
    }

    fn statement(&mut self, statement: &Stmt) -> Run<()> {
        match statement {
            Stmt::Assign(place, value) => {
                let value = self.value(value)?;
                self.assign(place, &value)
            }
            Stmt::Evaluate(expr) => self.value(expr).map(drop),
            Stmt::Bind(alias, place) => {
                let address = Value::Int(self.address(place)?);
                at(place.span, self.memory.store(self.slot(*alias)?, 8, &address))
            }
            Stmt::Label(_) => Ok(()),
            Stmt::Goto(label) => Err(Stop::Goto(*label, self.frame)),
            Stmt::Leave(owner, label) => {
                Err(Stop::Goto(*label, self.frame_at(self.program[*owner].level)?))
            }
            Stmt::Check(condition, fault) => match self.int(condition)? {
                0 => at(condition.span, Err(fault.clone())),
                _ => Ok(()),
            },
            Stmt::If(test, yes, no) => {
                let branch = if self.int(test)? != 0 { yes } else { no };
                self.statements(branch)
            }
            Stmt::Case(selector, arms, default) => {
                let key = self.int(selector)?;
                let arm = arms.iter().find(|arm| arm.labels.iter().any(|l| l.contains(&key)));
                self.statements(arm.map_or(default, |arm| &arm.body))
            }
            Stmt::While(test, body) => {
                while self.int(test)? != 0 {
                    self.statements(body)?;
                }
                Ok(())
            }
            Stmt::Repeat(body, test) => loop {
                self.statements(body)?;
                if self.int(test)? != 0 {
                    return Ok(());
                }
            },
            Stmt::For(parts) => self.for_loop(parts),
        }
    }

    fn assign(&mut self, place: &Expr, value: &Value) -> Run<()> {
        let address = self.address(place)?;
        at(place.span, self.memory.store(address, self.program.types.size(place.ty), value))
    }

    fn for_loop(&mut self, parts: &For) -> Run<()> {
        let (mut next, last) = (self.int(&parts.first)?, self.int(&parts.last)?);
        let step = parts.direction as i64;
        let is_before = |a: i64, b: i64| if step > 0 { a < b } else { a > b };
        if is_before(last, next) {
            return Ok(());
        }
        loop {
            self.assign(&parts.variable, &Value::Int(next))?;
            self.statements(&parts.body)?;
            let current = self.int(&parts.variable)?;
            if !is_before(current, last) {
                return Ok(());
            }
            next = current + step;
        }
    }

    /// The frame of the routine at `level` that encloses the running one.
    fn frame_at(&self, level: usize) -> Run<i64> {
        let frame = (level..self.level).try_fold(self.frame, |frame, _| self.memory.word(frame));
        at(Span::default(), frame)
    }

    /// The address of the variable itself, even if it stands for another.
    fn slot(&self, id: VariableId) -> Run<i64> {
        let owner = self.program[id].owner;
        let frame =
            if owner == MAIN { memory::GLOBALS } else { self.frame_at(self.program[owner].level)? };
        Ok(frame + self.offsets[id.0])
    }

    fn static_link(&self, routine: RoutineId) -> Run<i64> {
        self.frame_at(self.program[routine].level - 1)
    }

    fn call(&mut self, callee: &Callee, arguments: &[Expr], span: Span) -> Run<Value> {
        let (id, link) = match callee {
            Callee::Routine(id) => (*id, self.static_link(*id)?),
            Callee::Closure(closure) => {
                let closure = self.value(closure)?;
                let [id, link] = [0, 8].map(|at| memory::word(&closure.bytes()[at..at + 8]));
                match self.program.routines.get(id as usize) {
                    _ if id == 0 => return at(span, Err(Fault::NilPointer)),
                    Some(routine) if routine.parameters.len() == arguments.len() => {
                        (RoutineId(id as usize), link)
                    }
                    _ => return at(span, Err(Fault::InvalidPointer)),
                }
            }
        };
        let routine = &self.program[id];
        let arguments =
            arguments.iter().map(|argument| self.value(argument)).collect::<Run<Vec<_>>>()?;
        if routine.origin == Origin::External {
            return match &*routine.name {
                "stop" => Err(Stop::Halt(arguments[0].int() as u8)),
                name => at(span, self.host.call(name, &arguments, &mut self.memory)),
            };
        }
        if stack_position().abs_diff(self.stack_start) > common::STACK_SIZE / 4 * 3 {
            return at(span, Err(Fault::StackOverflow));
        }
        // A function's result is kept just after its frame, if it is not in it.
        let room = routine.result.map_or(0, |id| self.program.types.size(self.program[id].ty));
        let frame = at(span, self.memory.push(self.frame_sizes[id.0] + room))?;
        let caller = (self.frame, self.level);
        (self.frame, self.level) = (frame, routine.level);
        let outcome = self.activation(id, link, &arguments, span);
        (self.frame, self.level) = caller;
        self.memory.pop(frame);
        match outcome {
            Err(Stop::Fault(fault, _)) if routine.origin == Origin::Library => {
                Err(Stop::Fault(fault, span))
            }
            outcome => outcome,
        }
    }

    /// Fills the new frame, runs the routine, and gives its result.
    fn activation(
        &mut self,
        id: RoutineId,
        link: i64,
        arguments: &[Value],
        span: Span,
    ) -> Run<Value> {
        let (program, routine) = (self.program, &self.program[id]);
        at(span, self.memory.store(self.frame, 8, &Value::Int(link)))?;
        for (&parameter, value) in routine.parameters.iter().zip(arguments) {
            let size = match program[parameter].passing {
                Passing::Value => program.types.size(program[parameter].ty),
                Passing::Reference => 8,
            };
            at(span, self.memory.store(self.slot(parameter)?, size, value))?;
        }
        let Some(result) = routine.result else {
            return self.statements(&routine.body).map(|()| Value::Int(0));
        };
        let mut address = self.slot(result)?;
        if program[result].passing == Passing::Reference {
            let room = self.frame + self.frame_sizes[id.0] as i64;
            at(span, self.memory.store(address, 8, &Value::Int(room)))?;
            address = room;
        }
        self.statements(&routine.body)?;
        self.load(address, program[result].ty, span)
    }
}
