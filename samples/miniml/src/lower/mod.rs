//! From the core language, after closure conversion, to the back end's trees.

mod calls;
mod layout;
mod matches;
mod operations;

use crate::ast::Literal;
use crate::closure::Lifted;
use crate::infer::Phrase;
use crate::term::{Operator, Place, Term, Var};
use crate::types::Types;
use backend::ir::{self, Call, Class, Expr, Global, Stmt, Symbol, Width, Word};
use collector::{Output, WORD};
use common::Source;
use rmenhir_runtime::Error;
use std::collections::{HashMap, HashSet};
use std::mem;

/// For one function: the variables in scope, and the operands that wait for another. Register
/// allocation is quadratic in the values that are live at once.
const MAX_LIVE: usize = 1_000;

/// That of an OCaml program with an uncaught exception.
const FAILURE_STATUS: i64 = 2;

/// What to do with a term's value. A call whose value is returned is a jump.
#[derive(Clone, Copy)]
enum Target {
    Return,
    Assign(ir::Var),
    Discard,
}

struct Lowerer<'p, 'a> {
    output: Output<'p>,
    types: &'p Types,
    lifted: HashMap<Var<'a>, &'p Lifted<'a>>,
    /// Only the functions that the program mentions are compiled.
    seen: HashSet<Var<'a>>,
    pending: Vec<&'p Lifted<'a>>,
    // The rest is about the function at hand.
    function: ir::Function,
    code: Vec<Stmt>,
    locals: HashMap<Var<'a>, ir::Var>,
    /// Its name, and where its body begins.
    itself: Option<(Var<'a>, ir::Label)>,
    live: usize,
    most_live: usize,
}

pub fn assembly<'a>(
    phrases: &[Phrase<'a>],
    lifted: &[Lifted<'a>],
    types: &Types,
    source: &Source,
) -> Result<String, Error> {
    let mut lowerer = Lowerer {
        output: Output::new(source),
        types,
        seen: HashSet::new(),
        lifted: lifted.iter().map(|lifted| (lifted.function.name, lifted)).collect(),
        pending: Vec::new(),
        function: ir::Function::new(Symbol::new("")),
        code: Vec::new(),
        locals: HashMap::new(),
        itself: None,
        live: 0,
        most_live: 0,
    };
    let mut main = Vec::new();
    for (index, phrase) in phrases.iter().enumerate() {
        if !phrase.is_idle() {
            let globals = phrase.answers.iter().flat_map(|answer| answer.1);
            let storage = |var| Global::Zeroed(symbol(var, "value"), WORD as u64);
            lowerer.output.program.globals.extend(globals.map(storage));
            let name = format!("phrase.{index}");
            lowerer.finish(Symbol::new(&name), &phrase.term, phrase.place)?;
            main.push(Stmt::Call(Call::direct(&name, Vec::new())));
        }
    }
    while let Some(lifted) = lowerer.pending.pop() {
        lowerer.function(lifted)?;
    }
    lowerer.output.program.functions.extend(calls::helpers());
    Ok(lowerer.output.finish(main, FAILURE_STATUS))
}

fn symbol(var: Var, role: &str) -> Symbol {
    Symbol::new(&format!("ml.{}.{}.{role}", var.name, var.number))
}

impl<'a> Lowerer<'_, 'a> {
    fn function(&mut self, Lifted { function, captured }: &Lifted<'a>) -> Result<(), Error> {
        let closure = (!captured.is_empty()).then_some(&function.name);
        for &parameter in function.parameters.iter().chain(closure) {
            self.locals.insert(parameter, self.function.parameter(Class::Int));
        }
        let (code, start) = (symbol(function.name, "code"), self.function.label());
        if captured.is_empty() {
            let words = calls::closure_start(code.clone(), function.parameters.len(), 0);
            self.output
                .program
                .globals
                .push(Global::Table(symbol(function.name, "closure"), words));
        }
        self.code.push(Stmt::Label(start));
        self.itself = Some((function.name, start));
        self.finish(code, &function.body, function.place)
    }

    fn finish(&mut self, name: Symbol, body: &Term<'a>, place: Place) -> Result<(), Error> {
        self.deliver(body, Target::Return);
        let mut function = mem::replace(&mut self.function, ir::Function::new(Symbol::new("")));
        (function.name, function.body) = (name, mem::take(&mut self.code));
        self.output.program.functions.push(function);
        self.locals = HashMap::new();
        if mem::take(&mut self.most_live) > MAX_LIVE {
            let message = format!("this needs more than {MAX_LIVE} variables at once");
            let error = Error::new(place.unwrap_or_default(), message);
            return Err(error.with_note("an operand that waits for another is one"));
        }
        Ok(())
    }

    fn hold(&mut self, count: usize) {
        self.live += count;
        self.most_live = self.most_live.max(self.live);
    }

    fn local(&mut self, var: Var<'a>) -> ir::Var {
        *self.locals.entry(var).or_insert_with(|| self.function.var(Class::Int))
    }

    fn assign(&mut self, var: Var<'a>, value: Expr) {
        let statement = match var.is_global {
            true => Stmt::Store(Width::Word, Expr::Symbol(symbol(var, "value")), value),
            false => Stmt::Assign(self.local(var), value),
        };
        self.code.push(statement);
    }

    /// The statements that `job` emits, kept apart.
    fn apart<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> (Vec<Stmt>, T) {
        let outer = mem::take(&mut self.code);
        let result = job(self);
        (mem::replace(&mut self.code, outer), result)
    }

    fn deliver(&mut self, term: &Term<'a>, target: Target) {
        let live = self.live;
        match (term, target) {
            (Term::Let(var, value, body), _) => {
                let value = self.value(value);
                self.assign(*var, value);
                self.hold(1);
                self.deliver(body, target);
            }
            (Term::Sequence(terms), _) => {
                self.deliver(&terms[0], Target::Discard);
                self.deliver(&terms[1], target);
            }
            (Term::If(terms), _) => {
                let condition = self.condition(&terms[0]);
                let [yes, no] =
                    [1, 2].map(|at| self.apart(|this| this.deliver(&terms[at], target)).0);
                self.code.push(Stmt::If(condition, yes, no));
            }
            (Term::Match(matching), _) => self.matching(matching, target),
            (Term::Operation(Operator::Call(name, arity), operands, _), Target::Return)
                if operands.len() == arity + 1 && self.itself.is_some_and(|own| own.0 == *name) =>
            {
                self.repeat(&operands[1..]);
            }
            _ => {
                let value = self.value(term);
                let statement = match target {
                    Target::Return => Stmt::Return(Some(value)),
                    Target::Assign(var) => Stmt::Assign(var, value),
                    Target::Discard => Stmt::Assign(self.function.var(Class::Int), value),
                };
                self.code.push(statement);
            }
        }
        self.live = live;
    }

    /// Emits what `term` needs, and gives an expression that must be used before anything else runs.
    fn value(&mut self, term: &Term<'a>) -> Expr {
        match term {
            Term::Literal(literal) => self.literal(literal),
            Term::Var(var) if var.is_global => {
                Expr::Symbol(symbol(*var, "value")).load(Width::Word)
            }
            Term::Var(var) => self.local(*var).into(),
            Term::Operation(operator, operands, place) => {
                self.operation(operator, operands, *place)
            }
            Term::Function(_) | Term::LetRec(..) => unreachable!("closures are converted"),
            _ => {
                let result = self.function.var(Class::Int);
                self.deliver(term, Target::Assign(result));
                result.into()
            }
        }
    }

    fn literal(&mut self, literal: &Literal) -> Expr {
        match literal {
            Literal::Int(value) => layout::int(*value),
            Literal::Char(code) => layout::int((*code).into()),
            Literal::Text(bytes) => {
                let header = Word::Int(layout::header(layout::STRING_TAG, bytes.len()));
                layout::pointer(Expr::Symbol(self.output.string(vec![header], bytes)))
            }
        }
    }

    fn save(&mut self, value: Expr) -> Expr {
        let var = self.function.var(Class::Int);
        self.code.push(Stmt::Assign(var, value));
        var.into()
    }

    /// Evaluates terms from right to left, into expressions that keep their values.
    fn operands(&mut self, terms: &[Term<'a>]) -> Vec<Expr> {
        let (live, mut values) = (self.live, Vec::new());
        for term in terms.iter().rev() {
            let is_constant = match term {
                Term::Operation(Operator::Captured(_), ..) => true,
                Term::Operation(_, operands, _) => operands.is_empty(),
                _ => matches!(term, Term::Literal(_) | Term::Var(_)),
            };
            let value = self.value(term);
            self.hold(usize::from(!is_constant));
            values.push(if is_constant { value } else { self.save(value) });
        }
        self.live = live;
        values.reverse();
        values
    }

    /// An expression that is zero if `term` is false.
    fn condition(&mut self, term: &Term<'a>) -> Expr {
        let Term::If(terms) = term else { return self.test(term) };
        let [condition, yes, no] = terms.each_ref().map(|term| {
            let (code, value) = self.apart(|this| this.condition(term));
            value.after(code)
        });
        condition.choose(yes, no)
    }
}
