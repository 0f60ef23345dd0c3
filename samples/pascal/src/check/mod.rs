//! Scope and type checking: from the syntax tree to the checked tree.
//!
//! Checking goes on after an error. Whatever is wrong gets the type [`ERROR`], which is compatible
//! with every other, so that one mistake gives one message.
//!
//! Whatever can be said in simpler terms is said here, once for the interpreter and for native
//! code: most run-time checks become part of the tree, and strings and files calls of the library.

mod arguments;
mod arrays;
mod build;
mod calls;
mod compatibility;
mod conversions;
mod counted;
mod declarations;
mod designators;
mod expressions;
mod functions;
mod heap;
mod initial;
mod io;
mod labels;
mod library;
mod loops;
mod methods;
mod operators;
mod precedence;
mod procedures;
mod program;
mod records;
mod routines;
mod scope;
mod sets;
mod signatures;
mod standard;
mod statements;
mod strings;
mod type_denoters;
mod undefined;
mod variants;

use crate::ast::{self, Name};
use crate::directives::{Directives, Switches};
use crate::limits::{self, MAX_DATA_SIZE, MAX_DEPTH, MAX_ERRORS};
use crate::tree::{
    Expr, LabelId, MAIN, Passing, Program, Role, RoutineId, Stmt, Variable, VariableId,
};
use crate::types::{ERROR, TypeId, Types};
use crate::{Dialect, Options};
use build::invalid;
use rmenhir_runtime::{Error, Span};
use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::mem;

pub fn check(
    source: &ast::Program,
    directives: Directives,
    options: Options,
) -> Result<Program, Vec<Error>> {
    let mut checker = Checker::new(directives, options, HashSet::new());
    checker.program(source);
    // Only now is it known which variables nothing sets. A second pass makes reading them a fault.
    let never_set = checker.usage.iter().filter(|usage| usage.is_read && !usage.is_set);
    let never_set: HashSet<Span> = never_set.map(|usage| usage.declaration).collect();
    if !never_set.is_empty() && checker.errors.is_empty() {
        checker = Checker::new(checker.directives, options, never_set);
        checker.program(source);
    }
    checker.errors.sort_by_key(|error| error.span().start);
    if checker.errors.is_empty() { Ok(checker.program) } else { Err(checker.errors) }
}

struct Checker {
    /// Of the text being checked, which may be the library's.
    dialect: Dialect,
    in_library: bool,
    directives: Directives,
    /// Whether the tree gets run-time checks.
    checks: bool,
    program: Program,
    errors: Vec<Error>,
    /// The innermost comes last.
    scopes: Vec<scope::Scope>,
    context: Context,
    depth: u32,
    /// By [`LabelId`].
    labels: Vec<labels::Label>,
    /// By [`VariableId`].
    usage: Vec<Usage>,
    /// By [`RoutineId`].
    routines: Vec<routines::Facts>,
    /// The declarations of variables that are read, and set nowhere.
    never_set: HashSet<Span>,
    /// Pointer types of this section, whose targets are looked up at its end.
    pending_pointers: Vec<(TypeId, Name)>,
    /// The variables that hold the bounds of each conformant or open array.
    extents: HashMap<TypeId, arrays::Extent>,
    library: library::Bodies,
    /// Whether the program has `uses`, which shows that it is meant for Free Pascal.
    has_units: bool,
    /// The names in the program's heading.
    heading_files: Vec<String>,
    /// What runs before the program's first statement.
    prologue: Vec<Stmt>,
}

/// What is known about the routine being checked.
struct Context {
    routine: RoutineId,
    /// The control variables of the enclosing `for` statements.
    counters: Vec<VariableId>,
    loops: Vec<loops::Exits>,
    /// The body of the innermost `for` or `with`, which no `goto` may enter.
    fence: Span,
    /// Where `exit` goes, once one does.
    exit: Option<LabelId>,
    /// Whether every path to here has assigned the function's result.
    result_is_set: bool,
    /// How many calls of the program's routines it has so far.
    calls: usize,
}

impl Context {
    fn of(routine: RoutineId) -> Self {
        Context {
            routine,
            counters: Vec::new(),
            loops: Vec::new(),
            fence: Span::new(0, usize::MAX),
            exit: None,
            result_is_set: false,
            calls: 0,
        }
    }
}

/// What the program does with a variable, for the rules of ISO Pascal.
#[derive(Default)]
struct Usage {
    declaration: Span,
    is_read: bool,
    is_set: bool,
    /// Where a routine inside its block may change it.
    threat: Option<Span>,
}

impl Checker {
    fn new(directives: Directives, options: Options, never_set: HashSet<Span>) -> Self {
        Checker {
            dialect: options.dialect,
            in_library: false,
            directives,
            checks: !options.no_checks,
            program: Program {
                types: Types::new(),
                variables: Vec::new(),
                routines: Vec::new(),
                finish: MAIN,
            },
            errors: Vec::new(),
            scopes: Vec::new(),
            context: Context::of(MAIN),
            depth: 0,
            labels: Vec::new(),
            usage: Vec::new(),
            routines: Vec::new(),
            never_set,
            pending_pointers: Vec::new(),
            extents: HashMap::new(),
            library: library::Bodies::default(),
            has_units: false,
            heading_files: Vec::new(),
            prologue: Vec::new(),
        }
    }

    fn types(&self) -> &Types {
        &self.program.types
    }

    fn is_iso(&self) -> bool {
        self.dialect == Dialect::Iso
    }

    /// Whether text files, `mod`, `round` and `new` follow the standard.
    fn computes_as_iso(&self) -> bool {
        !self.in_library && self.directives.at(usize::MAX).computes_as_iso
    }

    /// Whether to look for the errors that only the standard names.
    fn checks_strictly(&self) -> bool {
        self.is_iso() && self.checks
    }

    fn switches(&self, span: Span) -> Switches {
        if self.in_library { library::SWITCHES } else { self.directives.at(span.start) }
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

    /// Reports something that the other dialects take.
    fn extension(&mut self, span: Span, what: &str) {
        if self.is_iso() {
            self.report(crate::not_standard(span, what));
        }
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

    fn inside<T>(&mut self, routine: RoutineId, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.context, Context::of(routine));
        let result = check(self);
        self.context = outer;
        result
    }

    /// A new variable of the current routine.
    fn add_variable(
        &mut self,
        name: &Name,
        ty: TypeId,
        passing: Passing,
        role: Role,
    ) -> VariableId {
        let (id, owner) = (VariableId(self.program.variables.len()), self.context.routine);
        let variable =
            Variable { name: name.key(), ty, passing, owner, role, escapes: false, mentions: 0 };
        self.program.variables.push(variable);
        self.program.routines[owner.0].variables.push(id);
        self.usage.push(Usage { declaration: name.span, ..Usage::default() });
        self.reserve(self.program.slot_size(id), name.span);
        id
    }

    /// Counts `size` more bytes against what the current routine may have.
    fn reserve(&mut self, size: u64, span: Span) {
        let total = &mut self.routines[self.context.routine.0].data_size;
        let before = mem::replace(total, *total + size);
        if before <= MAX_DATA_SIZE && *total > MAX_DATA_SIZE {
            self.error(span, "with this, the variables of the block take more than 1 GiB");
        }
    }
}
