//! Scope and type checking: from the syntax tree to the checked tree.
//!
//! Checking goes on after an error. Whatever is wrong gets the type [`ERROR`], which is compatible
//! with every other, so that one mistake gives one message.

mod calls;
mod declarations;
mod expressions;
mod io;
mod operators;
mod scope;
mod standard;
mod statements;
mod type_denoters;

use crate::Dialect;
use crate::ast::{self, Name};
use crate::limits::{self, MAX_DATA_SIZE, MAX_DEPTH, MAX_ERRORS};
use crate::tree::{Expr, ExprKind, MAIN, Program, Routine, RoutineId, Variable, VariableId};
use crate::types::{ERROR, NOTHING, Passing, TypeId, Types};
use crate::value::Value;
use rmenhir_runtime::{Error, Span};
use std::fmt::Display;

pub fn check(source: &ast::Program, dialect: Dialect) -> Result<Program, Vec<Error>> {
    let program = Program { types: Types::new(), variables: Vec::new(), routines: Vec::new() };
    let mut checker = Checker {
        dialect,
        program,
        errors: Vec::new(),
        scopes: vec![standard::scope()],
        context: Context::of(MAIN),
        depth: 0,
        labels: Vec::new(),
        pending_pointers: Vec::new(),
        output_buffer: None,
    };
    if let ast::ProgramHeading::Nameless(span) = source.heading {
        checker.require_pseudo(span, "a program without a name");
    }
    checker.add_routine(&Name { text: "program".to_owned(), span: Span::default() }, 0, NOTHING);
    checker.routine_body(MAIN, &[], &source.block);
    checker.errors.sort_by_key(|error| error.span().start);
    if checker.errors.is_empty() { Ok(checker.program) } else { Err(checker.errors) }
}

struct Checker {
    dialect: Dialect,
    program: Program,
    errors: Vec<Error>,
    /// The innermost comes last.
    scopes: Vec<scope::Scope>,
    context: Context,
    depth: u32,
    /// By [`LabelId`](crate::tree::LabelId).
    labels: Vec<statements::Label>,
    /// Pointer types of this section, whose targets are looked up at its end.
    pending_pointers: Vec<(TypeId, Name)>,
    /// The variable behind `output^`.
    output_buffer: Option<VariableId>,
}

/// What is known about the routine being checked.
struct Context {
    routine: RoutineId,
    /// The control variables of the enclosing `for` statements.
    counters: Vec<VariableId>,
    /// Whether every path to here has assigned the function's result.
    result_is_set: bool,
    /// The bytes that its variables take.
    data_size: u64,
    /// How many calls it has so far.
    calls: usize,
}

impl Context {
    fn of(routine: RoutineId) -> Self {
        Context { routine, counters: Vec::new(), result_is_set: false, data_size: 0, calls: 0 }
    }
}

/// Stands for an expression whose error is reported.
fn invalid(span: Span) -> Expr {
    constant(Value::Int(0), ERROR, span)
}

fn constant(value: Value, ty: TypeId, span: Span) -> Expr {
    Expr { kind: ExprKind::Constant(value), ty, span }
}

impl Checker {
    fn types(&self) -> &Types {
        &self.program.types
    }

    fn report(&mut self, error: Error) -> Expr {
        let result = invalid(error.span());
        if self.errors.len() < MAX_ERRORS {
            self.errors.push(error);
        }
        result
    }

    fn error(&mut self, span: Span, message: impl Display) -> Expr {
        self.report(Error::new(span, message))
    }

    /// Reports that `found` is not of the kind described by `expected`.
    fn mismatch(&mut self, found: &Expr, expected: impl Display) -> Expr {
        if found.ty == ERROR {
            return invalid(found.span);
        }
        let ty = self.types().describe(found.ty);
        self.error(found.span, format!("expected {expected}, found `{ty}`"))
    }

    fn unsupported(&mut self, span: Span, what: &str) -> Expr {
        self.error(span, format!("{what} are not supported"))
    }

    fn require_pseudo(&mut self, span: Span, what: &str) {
        if self.dialect != Dialect::Pseudo {
            self.error(span, format!("{what} needs `--dialect pseudo`"));
        }
    }

    /// Runs `check` deeper by `cost`, unless that is past the limit.
    fn nested<T>(
        &mut self,
        span: Span,
        cost: u32,
        check: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if self.depth + cost > MAX_DEPTH {
            self.report(limits::too_deep(span));
            return None;
        }
        self.depth += cost;
        let result = check(self);
        self.depth -= cost;
        Some(result)
    }

    fn add_routine(&mut self, name: &Name, level: usize, ty: TypeId) -> RoutineId {
        self.program.routines.push(Routine {
            name: name.key(),
            span: name.span,
            parent: self.context.routine,
            level,
            ty,
            parameters: Vec::new(),
            result: None,
            variables: Vec::new(),
            body: Vec::new(),
        });
        RoutineId(self.program.routines.len() - 1)
    }

    fn add_variable(
        &mut self,
        owner: RoutineId,
        name: &str,
        ty: TypeId,
        by: Passing,
    ) -> VariableId {
        let id = VariableId(self.program.variables.len());
        let name = name.to_ascii_lowercase();
        let variable = Variable { name, ty, passing: by, owner, escapes: false, mentions: 0 };
        self.program.variables.push(variable);
        self.program.routines[owner.0].variables.push(id);
        id
    }

    /// Counts `size` more bytes against what the current routine may have.
    fn reserve(&mut self, size: u64, span: Span) {
        let before = self.context.data_size;
        self.context.data_size += size;
        if before <= MAX_DATA_SIZE && self.context.data_size > MAX_DATA_SIZE {
            self.error(span, "with this, the variables of the block take more than 1 GiB");
        }
    }
}
