//! Checks names and types, and translates the tree into the back end's, in one walk.

mod expressions;
mod operators;
mod statements;

use crate::ast::{Declared, Heading, Item, Stmt};
use crate::names::Names;
use crate::types::{Type, WORD};
use backend::ir::{self, Class, Symbol, Width};
use common::Scopes;
use rmenhir_runtime::{Error, Span};

/// For one function, with its parameters and the operands that wait for another. Register
/// allocation is quadratic in the values that are live at once.
const MAX_VARIABLES: usize = 1_000;

/// The functions of the C library that a program can call: name, parameters and result.
const LIBRARY: [(&str, &[Type], Type); 6] = [
    ("putchar", &[Type::INT], Type::INT),
    ("getchar", &[], Type::INT),
    ("malloc", &[Type::INT], Type::ANY_POINTER),
    ("sbrk", &[Type::INT], Type::ANY_POINTER),
    ("free", &[Type::ANY_POINTER], Type::VOID),
    ("exit", &[Type::INT], Type::VOID),
];

/// Something that can be assigned.
#[derive(Clone)]
enum Place {
    Register(ir::Var),
    Memory(ir::Expr),
}

impl Place {
    fn read(self) -> ir::Expr {
        match self {
            Place::Register(var) => var.into(),
            Place::Memory(address) => address.load(Width::Word),
        }
    }

    fn write(self, value: ir::Expr) -> ir::Stmt {
        match self {
            Place::Register(var) => ir::Stmt::Assign(var, value),
            Place::Memory(address) => ir::Stmt::Store(Width::Word, address, value),
        }
    }
}

enum Meaning<'a> {
    Variable(Place, Declared<'a>),
    Function(&'a Heading<'a>),
}

/// Where `continue` and `break` go.
#[derive(Clone, Copy)]
struct Loop {
    next: ir::Label,
    end: ir::Label,
}

struct Lowerer<'a> {
    names: &'a Names<'a>,
    scopes: Scopes<'a, Meaning<'a>>,
    // The rest is about the function at hand.
    code: ir::Function,
    result: Type,
    variables: usize,
    loops: Vec<Loop>,
}

pub fn program<'a>(items: &'a [Item<'a>], names: &'a Names<'a>) -> Result<ir::Program, Error> {
    // Outside the program's functions, code goes to the real `main`: it initialises the globals.
    let code = ir::Function::new(Symbol::new("main"));
    let (scopes, loops) = Default::default();
    let mut lowerer = Lowerer { names, scopes, code, result: Type::INT, variables: 0, loops };
    for item in items {
        if let Item::Function(heading, Some(_)) = item {
            lowerer.declare(heading.function, Meaning::Function(heading))?;
        }
    }
    let mut program = ir::Program::default();
    for item in items {
        match item {
            Item::Global((global, value)) => {
                global.ty.must_be_word(global.span)?;
                program.globals.push(ir::Global::Zeroed(symbol(global.name), WORD as u64));
                let place = Place::Memory(ir::Expr::Symbol(symbol(global.name)));
                lowerer.declare(*global, Meaning::Variable(place.clone(), *global))?;
                if let Some(value) = value {
                    let value = lowerer.value_as(value, global.ty)?;
                    lowerer.code.body.push(place.write(value));
                }
            }
            Item::Function(heading, None) => lowerer.prototype(heading)?,
            Item::Function(heading, Some(body)) => {
                program.functions.push(lowerer.function(heading, body)?);
            }
        }
    }
    program.functions.push(lowerer.entry_point()?);
    Ok(program)
}

/// The prefix keeps the program's names apart from the C library's.
fn symbol(name: &str) -> Symbol {
    Symbol::new(&format!("minic.{name}"))
}

impl<'a> Lowerer<'a> {
    fn declare(&mut self, what: Declared<'a>, meaning: Meaning<'a>) -> Result<(), Error> {
        let other = match self.scopes.declare(what.name, meaning) {
            Some(Meaning::Variable(_, other)) if !what.name.is_empty() => other,
            Some(Meaning::Function(heading)) => heading.function,
            _ => return Ok(()),
        };
        Err(Error::new(what.span, format!("`{}` is defined twice", what.name))
            .with_label(other.span, "its other definition"))
    }

    fn count_variable(&mut self, span: Span) -> Result<(), Error> {
        self.variables += 1;
        if self.variables > MAX_VARIABLES {
            let message = format!("a function may have {MAX_VARIABLES} variables");
            return Err(
                Error::new(span, message).with_note("an operand that waits for another is one")
            );
        }
        Ok(())
    }

    fn local(&mut self, local: Declared<'a>) -> Result<Place, Error> {
        local.ty.must_be_word(local.span)?;
        self.count_variable(local.span)?;
        let place = if self.names.addressed.contains(local.name) {
            let offset = i64::from(self.code.frame_size);
            self.code.frame_size += WORD as u32;
            Place::Memory(ir::Expr::Frame.plus(offset))
        } else {
            Place::Register(self.code.var(Class::Int))
        };
        self.declare(local, Meaning::Variable(place.clone(), local))?;
        Ok(place)
    }

    /// A function needs no prototype, but one that it has must agree with it.
    fn prototype(&self, prototype: &Heading) -> Result<(), Error> {
        let Declared { name, ty, span } = prototype.function;
        let Some(Meaning::Function(definition)) = self.scopes.get(name) else { return Ok(()) };
        let parameters =
            |heading: &Heading| Vec::from_iter(heading.parameters.iter().map(|p| p.ty));
        let is_open = prototype.parameters.is_empty();
        if ty == definition.function.ty
            && (is_open || parameters(prototype) == parameters(definition))
        {
            return Ok(());
        }
        Err(Error::new(span, format!("`{name}` is declared with two different types"))
            .with_label(definition.function.span, "its definition"))
    }

    fn function(
        &mut self,
        heading: &Heading<'a>,
        body: &[Stmt<'a>],
    ) -> Result<ir::Function, Error> {
        let Declared { name, ty, span } = heading.function;
        if ty != Type::VOID {
            ty.must_be_word(span)?;
        }
        let outer = std::mem::replace(&mut self.code, ir::Function::new(symbol(name)));
        (self.result, self.variables) = (ty, 0);
        self.scopes.open();
        let mut code = Vec::new();
        for &parameter in &heading.parameters {
            let argument = self.code.parameter(Class::Int);
            code.push(self.local(parameter)?.write(argument.into()));
        }
        body.iter().try_for_each(|statement| self.statement(statement, &mut code))?;
        code.push(ir::Stmt::Return(Some(0.into())));
        self.scopes.close();
        self.code.body = code;
        Ok(std::mem::replace(&mut self.code, outer))
    }

    fn entry_point(mut self) -> Result<ir::Function, Error> {
        let Some(Meaning::Function(main)) = self.scopes.get("main") else {
            return Err(Error::new(Span::default(), "the program has no function `main`"));
        };
        if let Some(parameter) = main.parameters.first() {
            return Err(Error::new(parameter.span, "in Mini-C, `main` has no parameters"));
        }
        let (status, _) = self.call("main", &[], main.function.span)?;
        self.code.body.push(ir::Stmt::Return(Some(status)));
        self.code.exported = true;
        Ok(self.code)
    }
}
