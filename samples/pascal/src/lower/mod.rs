//! Lowering: from the checked tree to the back end's language of words and addresses.
//!
//! A variable lives in a register if it can, and else in its routine's frame or, for the program's
//! own, in static memory. A nested routine's last argument is its static link: the address of its
//! parent's frame. Arrays, records and sets are handled by address: a callee copies those that it
//! takes by value, and gets the place for such a result as its first argument.

mod blocks;
mod expressions;
mod operators;
mod statements;

use crate::fault::Fault;
use crate::source::Source;
use crate::tree::{LabelId, MAIN, Origin, Passing, Program, Role, RoutineId, VariableId};
use crate::types::{Bits, Shape, TypeId};
use backend::ir::{self, Call, Class, Expr, Global, Stmt, Symbol, Var, Width};
use rmenhir_runtime::Span;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::mem;

/// Only so many of a routine's variables, the most mentioned, compete for registers. That keeps
/// the interference graph of a huge routine linear in its size.
const MAX_REGISTER_VARIABLES: usize = 32;

/// How the symbols of the library start.
const LIBRARY: &str = "library.";

pub fn lower(program: &Program, source: &Source, checks: bool) -> ir::Program {
    let mut lowerer = Lowerer {
        program,
        source,
        checks,
        homes: vec![Home::Frame(0); program.variables.len()],
        symbols: symbols(program),
        globals: Vec::new(),
        constants: HashMap::new(),
        current: Current::new(MAIN, Symbol::new("main")),
    };
    let mut keeps_link = vec![false; program.routines.len()];
    for routine in program.routines.iter().filter(|routine| routine.level > 2) {
        keeps_link[routine.parent.0] = true;
    }
    // A routine comes after its parent, whose variables thus have their homes.
    let mut functions: Vec<_> = (keeps_link.into_iter().enumerate())
        .filter(|&(index, _)| {
            matches!(program.routines[index].origin, Origin::Program | Origin::Library)
        })
        .map(|(index, keeps_link)| lowerer.routine(RoutineId(index), keeps_link))
        .collect();
    // A reader of the listing wants the program's own routines first.
    functions.sort_by_cached_key(|function| function.name.to_string().starts_with(LIBRARY));

    let mut main = ir::Function::new(Symbol::new("main"));
    let mut arguments: Vec<Expr> = [(); 2].map(|()| main.parameter(Class::Int).into()).into();
    arguments.extend([MAIN, program.finish].map(|id| Expr::Symbol(lowerer.symbol(id))));
    arguments.push(lowerer.text(source.name()));
    main.body.push(runtime("pascal_start", arguments));
    main.exported = true;
    functions.push(main);
    ir::Program { functions, globals: lowerer.globals }
}

/// The dot keeps a name apart from those of the C library, and the number from other routines.
fn symbols(program: &Program) -> Vec<Symbol> {
    let mut own = 0..;
    let names = program.routines.iter().enumerate().map(|(index, routine)| match routine.origin {
        Origin::Program => format!("{}.{}", routine.name, own.next().unwrap_or_default()),
        Origin::External => format!("pascal_{}", routine.name),
        Origin::Library | Origin::Unused => format!("{LIBRARY}{}.{index}", routine.name),
    });
    names.map(|name| Symbol::new(&name)).collect()
}

struct Lowerer<'a> {
    program: &'a Program,
    source: &'a Source,
    checks: bool,
    /// By [`VariableId`].
    homes: Vec<Home>,
    /// By [`RoutineId`].
    symbols: Vec<Symbol>,
    globals: Vec<Global>,
    constants: HashMap<Vec<u8>, Symbol>,
    current: Current,
}

#[derive(Clone)]
enum Home {
    Register(Var),
    Frame(i64),
    Static(Symbol),
}

/// Where a value is, as seen from the current routine.
#[derive(Clone)]
enum Place {
    Register(Var),
    Memory(Expr),
}

/// The routine being lowered.
struct Current {
    id: RoutineId,
    function: ir::Function,
    link: Option<Var>,
    labels: HashMap<LabelId, ir::Label>,
    /// The bytes of the frame in use. A temporary lasts until its statement ends.
    frame_top: u32,
}

impl Current {
    fn new(id: RoutineId, name: Symbol) -> Self {
        let function = ir::Function::new(name);
        Current { id, function, link: None, labels: HashMap::new(), frame_top: 0 }
    }
}

fn last_line() -> Expr {
    Expr::Symbol(Symbol::new("pascal_line"))
}

fn runtime(name: &str, arguments: Vec<Expr>) -> Stmt {
    Stmt::Call(Call::direct(name, arguments))
}

/// What a register holds for a value of this shape: for a block, its address.
fn width(shape: Shape) -> Width {
    match shape {
        Shape::Int(Bits { bytes: 1, is_signed: false }) => Width::Byte,
        Shape::Int(Bits { bytes: 1, is_signed: true }) => Width::SignedByte,
        Shape::Int(Bits { bytes: 2, is_signed: false }) => Width::Short,
        Shape::Int(Bits { bytes: 2, is_signed: true }) => Width::SignedShort,
        Shape::Int(Bits { bytes: 4, is_signed: false }) => Width::Long,
        Shape::Int(Bits { bytes: 4, is_signed: true }) => Width::SignedLong,
        Shape::Int(_) | Shape::Block(_) => Width::Word,
        Shape::Real => Width::Float,
    }
}

const WORD: Shape = Shape::Int(Bits::WORD);

impl Place {
    fn load(self, shape: Shape) -> Expr {
        match (self, shape) {
            (Place::Register(var), _) => var.into(),
            (Place::Memory(address), Shape::Block(_)) => address,
            (Place::Memory(address), _) => address.load(width(shape)),
        }
    }

    fn address(self) -> Expr {
        match self {
            Place::Memory(address) => address,
            Place::Register(_) => unreachable!("a variable whose address is taken escapes"),
        }
    }
}

impl Lowerer<'_> {
    fn routine(&mut self, id: RoutineId, keeps_link: bool) -> ir::Function {
        let (program, routine) = (self.program, &self.program[id]);
        self.current = Current::new(id, self.symbol(id));
        let link_slot = keeps_link.then(|| self.temporary(8));
        self.assign_homes(id);

        let mut body = Vec::new();
        let result_place = routine.result.filter(|&r| program[r].passing == Passing::Reference);
        for &variable in result_place.iter().chain(&routine.parameters) {
            let shape = self.slot_shape(variable);
            let argument = self.current.function.parameter(width(shape).class());
            self.store(self.slot(variable), shape, argument.into(), &mut body);
        }
        if routine.level > 1 {
            let link = self.current.function.parameter(Class::Int);
            self.current.link = Some(link);
            body.extend(link_slot.map(|slot| Stmt::Store(Width::Word, slot, link.into())));
        }
        // Variables start at zero. That costs nothing in a register, but a large array is only
        // cleared for the sake of the checks.
        for &variable in &routine.variables[routine.parameters.len()..] {
            let ty = program[variable].ty;
            if program[variable].role == Role::Temporary
                || matches!(self.homes[variable.0], Home::Static(_))
            {
                continue;
            }
            match self.shape(ty) {
                Shape::Block(_) if !self.checks && !program.types.is_counted(ty) => {}
                Shape::Block(size) => {
                    self.clear(self.variable(variable).address(), size, &mut body)
                }
                Shape::Real => {
                    self.store(self.slot(variable), Shape::Real, Expr::Float(0.0), &mut body)
                }
                shape => self.store(self.slot(variable), shape, 0.into(), &mut body),
            }
        }

        routine.landing.iter().for_each(|landing| self.landing(landing, &mut body));
        body.extend(self.statements(&routine.body));
        let result = routine.result.map(|r| self.slot(r).load(self.slot_shape(r)));
        body.push(Stmt::Return(result));
        let done = mem::replace(&mut self.current, Current::new(MAIN, Symbol::new("main")));
        let mut function = done.function;
        function.body = body;
        function
    }

    fn assign_homes(&mut self, id: RoutineId) {
        let (program, routine) = (self.program, &self.program[id]);
        let mut variables = routine.variables.clone();
        variables.sort_by_key(|&variable| Reverse(program[variable].mentions));
        let mut registers_left = MAX_REGISTER_VARIABLES;
        for id in variables {
            let (variable, shape) = (&program[id], self.slot_shape(id));
            // A temporary is only live for one statement, so any number of them can have registers.
            let is_brief = variable.role == Role::Temporary;
            // After a `goto` from an inner routine, registers hold what they held at the start.
            let is_exposed = variable.escapes || (routine.landing.is_some() && !is_brief);
            let fits = !is_exposed && !matches!(shape, Shape::Block(_));
            self.homes[id.0] = if fits && (is_brief || registers_left > 0) {
                registers_left -= usize::from(!is_brief);
                Home::Register(self.current.function.var(width(shape).class()))
            } else if variable.owner == MAIN {
                let name = Symbol::new(&format!("{}.v{}", variable.name, id.0));
                self.globals.push(Global::Zeroed(name.clone(), program.slot_size(id)));
                Home::Static(name)
            } else {
                Home::Frame(self.reserve(program.slot_size(id)))
            };
        }
    }

    fn symbol(&self, id: RoutineId) -> Symbol {
        self.symbols[id.0].clone()
    }

    fn shape(&self, ty: TypeId) -> Shape {
        self.program.types.shape(ty)
    }

    fn slot_shape(&self, id: VariableId) -> Shape {
        match self.program[id].passing {
            Passing::Value => self.shape(self.program[id].ty),
            Passing::Reference => WORD,
        }
    }

    /// The variable itself, even if it stands for another.
    fn slot(&self, id: VariableId) -> Place {
        match &self.homes[id.0] {
            Home::Register(var) => Place::Register(*var),
            Home::Static(name) => Place::Memory(Expr::Symbol(name.clone())),
            Home::Frame(offset) => {
                Place::Memory(self.frame_of(self.program[id].owner).plus(*offset))
            }
        }
    }

    fn variable(&self, id: VariableId) -> Place {
        match self.program[id].passing {
            Passing::Value => self.slot(id),
            Passing::Reference => Place::Memory(self.slot(id).load(WORD)),
        }
    }

    /// The frame of the current routine or of one around it. A link is its frame's first word.
    fn frame_of(&self, owner: RoutineId) -> Expr {
        let distance = self.program[self.current.id].level - self.program[owner].level;
        match self.current.link {
            Some(link) if distance > 0 => {
                (1..distance).fold(link.into(), |f, _| f.load(Width::Word))
            }
            _ => Expr::Frame,
        }
    }

    fn static_link(&self, callee: RoutineId) -> Option<Expr> {
        let parent = self.program[callee].parent;
        (parent != MAIN).then(|| self.frame_of(parent))
    }

    fn store(&mut self, place: Place, shape: Shape, value: Expr, out: &mut Vec<Stmt>) {
        match (place, shape) {
            (Place::Register(var), _) => out.push(Stmt::Assign(var, value)),
            (Place::Memory(address), Shape::Block(size)) => self.copy(address, value, size, out),
            (Place::Memory(address), _) => {
                let value = self.share(value, width(shape).class(), out);
                out.push(Stmt::Store(width(shape), address, value));
            }
        }
    }

    fn reserve(&mut self, size: u64) -> i64 {
        let Current { frame_top, function, .. } = &mut self.current;
        let offset = *frame_top;
        *frame_top += size.max(1).next_multiple_of(8) as u32;
        function.frame_size = function.frame_size.max(*frame_top);
        offset.into()
    }

    /// The address of `size` bytes in the frame.
    fn temporary(&mut self, size: u64) -> Expr {
        Expr::Frame.plus(self.reserve(size))
    }

    /// Evaluates `value` now, and returns an expression for it that is free to repeat.
    fn share(&mut self, value: Expr, class: Class, out: &mut Vec<Stmt>) -> Expr {
        match &value {
            Expr::Int(_) | Expr::Var(_) | Expr::Symbol(_) => value,
            Expr::Binary(_, left, right)
                if matches!((&**left, &**right), (Expr::Frame, Expr::Int(_))) =>
            {
                value
            }
            _ => {
                let var = self.current.function.var(class);
                out.push(Stmt::Assign(var, value));
                var.into()
            }
        }
    }

    /// The address of read-only bytes.
    fn constant(&mut self, bytes: &[u8]) -> Expr {
        let count = self.constants.len();
        let name = self.constants.entry(bytes.to_vec()).or_insert_with(|| {
            let name = Symbol::new(&format!("constant.c{count}"));
            self.globals.push(Global::Constant(name.clone(), bytes.to_vec()));
            name
        });
        Expr::Symbol(name.clone())
    }

    /// The address of a C string.
    fn text(&mut self, text: &str) -> Expr {
        self.constant(format!("{text}\0").as_bytes())
    }

    fn is_in_library(&self) -> bool {
        self.program[self.current.id].origin != Origin::Program
    }

    /// In the library, it is the line of the program's call, which is left in `pascal_line`.
    fn line(&self, span: Span) -> Expr {
        if self.is_in_library() {
            return last_line().load(Width::Word);
        }
        Expr::Int(self.source.line(span.start) as i64)
    }

    /// `value`, which with checks on must pass `test`.
    fn guarded(
        &mut self,
        (value, class): (Expr, Class),
        test: impl FnOnce(Expr) -> Expr,
        fault: Fault,
        span: Span,
    ) -> Expr {
        if !self.checks {
            return value;
        }
        let mut before = Vec::new();
        let value = self.share(value, class, &mut before);
        before.push(self.check(test(value.clone()), &fault, span));
        value.after(before)
    }

    fn check(&mut self, condition: Expr, fault: &Fault, span: Span) -> Stmt {
        let status = i64::from(fault.status()).into();
        let arguments = vec![self.line(span), status, self.text(&fault.to_string())];
        Stmt::Check(condition, Call::direct("pascal_fault", arguments))
    }
}
