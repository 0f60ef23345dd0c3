//! The reference interpreter: it walks the checked tree, and shares nothing with the back end.
//!
//! Memory is bytes, laid out as in native code, so that variant records behave alike. Each call
//! has a frame, whose first word is the static link: the frame of the enclosing routine.

mod console;
mod expressions;
mod memory;
mod real_text;

use crate::fault::Fault;
use crate::tree::{Callee, Expr, For, LabelId, MAIN, Program, RoutineId, Stmt, VariableId, Write};
use crate::types::{Kind, Passing};
use crate::value::Value;
use console::Console;
use memory::Memory;
use rmenhir_runtime::Span;
use std::io;

/// The exit status, or the fault and where it happened.
pub fn run(
    program: &Program,
    input: &mut dyn io::Read,
    output: &mut dyn io::Write,
) -> Result<u8, (Fault, Span)> {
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
        console: Console::new(input, output),
        frame: memory::GLOBALS,
        level: 0,
        stack_start: stack_position(),
    };
    let outcome = interpreter.statements(&program[MAIN].body);
    let flushed = interpreter.console.flush().map_err(|fault| (fault, Span::default()));
    match outcome {
        Err(Stop::Fault(fault, span)) => Err((fault, span)),
        Err(Stop::Halt(status)) => flushed.map(|()| status),
        _ => flushed.map(|()| 0),
    }
}

struct Interpreter<'a> {
    program: &'a Program,
    /// The place of each variable in its owner's frame.
    offsets: Vec<i64>,
    frame_sizes: Vec<u64>,
    memory: Memory,
    console: Console<'a>,
    /// The running routine's frame and level.
    frame: i64,
    level: usize,
    stack_start: usize,
}

/// Why a statement did not reach its end.
enum Stop {
    Goto(LabelId),
    Exit,
    Halt(u8),
    Fault(Fault, Span),
}

type Run<T> = Result<T, Stop>;

fn at<T>(span: Span, result: Result<T, Fault>) -> Run<T> {
    result.map_err(|fault| Stop::Fault(fault, span))
}

fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Interpreter<'_> {
    fn statements(&mut self, statements: &[Stmt]) -> Run<()> {
        let mut next = 0;
        while let Some(statement) = statements.get(next) {
            next = match self.statement(statement) {
                Ok(()) => next + 1,
                Err(Stop::Goto(label)) => (statements.iter())
                    .position(|other| matches!(other, Stmt::Label(here) if *here == label))
                    .ok_or(Stop::Goto(label))?,
                Err(stop) => return Err(stop),
            };
        }
        Ok(())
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
            Stmt::Goto(label) => Err(Stop::Goto(*label)),
            Stmt::Exit => Err(Stop::Exit),
            Stmt::Halt(status) => Err(Stop::Halt(self.int(status)? as u8)),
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
            Stmt::Write(parts) => self.write(parts),
            Stmt::Dispose(pointer) => {
                let address = self.non_nil(pointer)?;
                let Kind::Pointer(target) = *self.program.types.kind(pointer.ty) else {
                    unreachable!("the checker found a pointer");
                };
                self.memory.release(address, self.program.types.size(target));
                Ok(())
            }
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

    fn write(&mut self, parts: &Write) -> Run<()> {
        let value = self.value(&parts.value)?;
        let (width, decimals) = (self.int(&parts.width)?, self.int(&parts.decimals)?);
        let types = &self.program.types;
        at(parts.value.span, self.console.write(&value, types, parts.value.ty, width, decimals))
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

    fn call(&mut self, callee: &Callee, arguments: &[(Passing, Expr)], span: Span) -> Run<Value> {
        let (id, link) = match *callee {
            Callee::Routine(id) => (id, self.static_link(id)?),
            Callee::Parameter(variable) => {
                let closure = self.slot(variable)?;
                let id = at(span, self.memory.word(closure))?;
                (RoutineId(id as usize), at(span, self.memory.word(closure + 8))?)
            }
        };
        if stack_position().abs_diff(self.stack_start) > common::STACK_SIZE / 4 * 3 {
            return at(span, Err(Fault::StackOverflow));
        }
        let (program, routine) = (self.program, &self.program[id]);
        let result = routine.result.map(|variable| (variable, &program[variable]));
        // A function's result is kept just after its frame, if it is not in it.
        let room = result.map_or(0, |(_, result)| program.types.size(result.ty));
        let frame = at(span, self.memory.push(self.frame_sizes[id.0] + room))?;
        let mut result_address = frame + self.frame_sizes[id.0] as i64;
        at(span, self.memory.store(frame, 8, &Value::Int(link)))?;
        if let Some((variable, result)) = result {
            let slot = frame + self.offsets[variable.0];
            match result.passing {
                Passing::Value => result_address = slot,
                Passing::Reference => {
                    at(span, self.memory.store(slot, 8, &Value::Int(result_address)))?
                }
            }
        }
        for (parameter, (passing, argument)) in routine.parameters.iter().zip(arguments) {
            let (value, size) = match passing {
                Passing::Value => (self.value(argument)?, program.types.size(argument.ty)),
                Passing::Reference => (Value::Int(self.address(argument)?), 8),
            };
            at(span, self.memory.store(frame + self.offsets[parameter.0], size, &value))?;
        }

        let caller = (self.frame, self.level);
        (self.frame, self.level) = (frame, routine.level);
        match self.statements(&routine.body) {
            Ok(()) | Err(Stop::Exit) => (self.frame, self.level) = caller,
            Err(stop) => return Err(stop),
        }
        let value = match result {
            Some((_, result)) => self.load(result_address, result.ty, span)?,
            None => Value::Int(0),
        };
        self.memory.pop(frame);
        Ok(value)
    }
}
