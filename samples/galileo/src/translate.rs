//! What the grammar's actions share: the code so far, and the names in scope.

use crate::pcode::{Instruction, MAX_CELLS, Program};
use common::Scopes;
use rmenhir_runtime::{Error, Span};
use std::collections::HashMap;
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Integer,
    Array(usize),
}

impl Type {
    pub fn array(length: i64, span: Span) -> Result<Type, Error> {
        match usize::try_from(length) {
            Ok(length @ 1..=MAX_CELLS) => Ok(Type::Array(length)),
            _ => Err(Error::new(span, format!("an array has from 1 to {MAX_CELLS} elements"))),
        }
    }

    /// The number of cells that a value takes.
    pub fn size(self) -> usize {
        if let Type::Array(length) = self { length } else { 1 }
    }

    pub fn length(self, span: Span) -> Result<usize, Error> {
        match self {
            Type::Array(length) => Ok(length),
            Type::Integer => Err(Error::new(span, "expected an array, found `entier`")),
        }
    }

    pub fn must_be(self, expected: Type, span: Span) -> Result<(), Error> {
        if self != expected {
            return Err(Error::new(span, format!("expected `{expected}`, found `{self}`")));
        }
        Ok(())
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Integer => write!(f, "entier"),
            Type::Array(length) => write!(f, "tableau [{length}]"),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Procedure,
    Function,
}

struct Variable {
    ty: Type,
    /// The instruction that pushes its address.
    address: Instruction,
    span: Span,
}

struct Routine {
    kind: Kind,
    entry: usize,
    parameters: Vec<Type>,
    span: Span,
}

/// A routine may be called before it is declared, so calls are checked and patched at the end.
struct Call<'a> {
    at: usize,
    name: &'a str,
    arguments: Vec<(Type, Span)>,
    used_as: Kind,
}

#[derive(Default)]
pub struct Translator<'a> {
    program: Program,
    variables: Scopes<'a, Variable>,
    routines: HashMap<&'a str, Routine>,
    calls: Vec<Call<'a>>,
    /// What is being translated; `None` for the main program.
    current: Option<Kind>,
    /// The cells taken by the variables of the innermost scope.
    cells: usize,
}

impl<'a> Translator<'a> {
    /// The address of the next instruction.
    pub fn here(&self) -> usize {
        self.program.len()
    }

    /// Adds an instruction, and gives its address.
    pub fn emit(&mut self, instruction: Instruction, span: Span) -> usize {
        self.program.push((instruction, span));
        self.here() - 1
    }

    /// Gives the jump or the call at the address `at` its target.
    pub fn patch(&mut self, at: usize, target: usize) {
        use Instruction::{Call, Jump, JumpIfZero};
        match &mut self.program[at].0 {
            Jump(hole) | JumpIfZero(hole) | Call { entry: hole, .. } => *hole = target,
            _ => unreachable!("only jumps and calls are patched"),
        }
    }

    /// Adds an instruction that takes integers and gives one.
    pub fn compute<const N: usize>(
        &mut self,
        instruction: Instruction,
        operands: [(Type, Span); N],
        span: Span,
    ) -> Result<Type, Error> {
        operands.into_iter().try_for_each(|(ty, span)| ty.must_be(Type::Integer, span))?;
        self.emit(instruction, span);
        Ok(Type::Integer)
    }

    pub fn declare(&mut self, name: &'a str, ty: Type, span: Span) -> Result<(), Error> {
        let address = match self.current {
            Some(_) => Instruction::Local(self.cells),
            None => Instruction::Global(self.cells),
        };
        self.cells += ty.size();
        if self.cells > MAX_CELLS {
            return Err(Error::new(
                span,
                format!("the variables take more than {MAX_CELLS} cells"),
            ));
        }
        let first = self.variables.declare(name, Variable { ty, address, span });
        first.map_or(Ok(()), |first| Err(declared_twice(name, first.span, span)))
    }

    /// Pushes the address of a variable, and gives its type.
    pub fn address(&mut self, name: &str, span: Span) -> Result<Type, Error> {
        let unknown = || Error::new(span, format!("there is no variable `{name}`"));
        let &Variable { ty, address, .. } = self.variables.get(name).ok_or_else(unknown)?;
        self.emit(address, span);
        Ok(ty)
    }

    pub fn begin_routine(&mut self, kind: Kind, name: &'a str, span: Span) -> Result<(), Error> {
        self.variables.open();
        (self.current, self.cells) = (Some(kind), 0);
        let routine = Routine { kind, entry: self.here(), parameters: Vec::new(), span };
        let first = self.routines.insert(name, routine);
        first.map_or(Ok(()), |first| Err(declared_twice(name, first.span, span)))
    }

    pub fn set_parameters(&mut self, name: &'a str, parameters: Vec<Type>) {
        self.routines.entry(name).and_modify(|routine| routine.parameters = parameters);
    }

    pub fn end_routine(&mut self, span: Span) {
        if self.leave(Kind::Procedure, span).is_err() {
            self.emit(Instruction::NoResult, span);
        }
        self.variables.close();
        self.current = None;
    }

    /// Translates `retourne`, in the form that suits this kind of routine.
    pub fn leave(&mut self, form: Kind, span: Span) -> Result<(), Error> {
        let instructions: &[_] = match (self.current, form) {
            (None, Kind::Procedure) => &[Instruction::Halt],
            (Some(Kind::Procedure), Kind::Procedure) => {
                &[Instruction::Push(0), Instruction::Return]
            }
            (Some(Kind::Function), Kind::Function) => &[Instruction::Return],
            (_, Kind::Procedure) => return Err(Error::new(span, "a function must return a value")),
            (_, Kind::Function) => return Err(Error::new(span, "only a function returns a value")),
        };
        self.program.extend(instructions.iter().map(|&instruction| (instruction, span)));
        Ok(())
    }

    pub fn call(&mut self, name: &'a str, arguments: Vec<(Type, Span)>, used_as: Kind, span: Span) {
        let cells = arguments.iter().map(|(ty, _)| ty.size()).sum();
        let at = self.emit(Instruction::Call { entry: 0, cells }, span);
        self.calls.push(Call { at, name, arguments, used_as });
    }

    pub fn finish(mut self) -> Result<Program, Error> {
        for Call { at, name, arguments, used_as } in std::mem::take(&mut self.calls) {
            let error = |message: String| Error::new(self.program[at].1, message);
            let unknown = || error(format!("there is no procedure or function `{name}`"));
            let routine = self.routines.get(name).ok_or_else(unknown)?;
            let misused = |message| Err(error(message).with_label(routine.span, "declared here"));
            if (routine.kind, used_as) == (Kind::Procedure, Kind::Function) {
                return misused(format!("the procedure `{name}` has no value"));
            }
            let (wanted, given) = (routine.parameters.len(), arguments.len());
            if wanted != given {
                let s = if wanted == 1 { "" } else { "s" };
                return misused(format!("`{name}` takes {wanted} argument{s}, not {given}"));
            }
            for ((ty, span), &parameter) in arguments.into_iter().zip(&routine.parameters) {
                ty.must_be(parameter, span)?;
            }
            self.patch(at, routine.entry);
        }
        Ok(self.program)
    }
}

fn declared_twice(name: &str, first: Span, again: Span) -> Error {
    Error::new(again, format!("`{name}` is declared twice"))
        .with_label(first, "first declared here")
}
