//! Closures and currying.
//!
//! A function's code takes all its arguments, and then its closure. The closure holds that code, the
//! arity, a second entry that takes just one argument, and the captured values. To call an unknown
//! function, `apply.N` jumps to its code if its arity is N, and else feeds it one argument at a time.
//! The entry `curry.N.K` gives a function of arity N that has K arguments one more.

use super::layout::{self, CLOSURE_TAG, field};
use super::{Lowerer, symbol};
use crate::term::{MAX_ARITY, Term, Var};
use backend::ir::{Call, Class, Comparison, Expr, Function, Stmt, Symbol, Word};

const CODE: usize = 0;
const ARITY: usize = 1;
const ONE_BY_ONE: usize = 2;
pub const CAPTURED: usize = 3;

/// The header of a closure and its fields, up to what it captures.
pub fn closure_start(code: Symbol, arity: usize, captured: usize) -> Vec<Word> {
    let one_by_one = if arity == 1 { code.clone() } else { curry_name(arity, 0) };
    let header = Word::Int(layout::header(CLOSURE_TAG, CAPTURED + captured));
    vec![header, Word::Address(code), Word::Int(arity as i64), Word::Address(one_by_one)]
}

fn closure(function: &mut Function, code: Symbol, arity: usize, captured: Vec<Expr>) -> Expr {
    let start = closure_start(code, arity, captured.len()).into_iter().map(|word| match word {
        Word::Int(value) => Expr::Int(value),
        Word::Address(symbol) => Expr::Symbol(symbol),
    });
    layout::pointer(collector::allocate(function, start.chain(captured).collect()))
}

pub fn call(code: Expr, arguments: Vec<Expr>) -> Expr {
    Expr::Call(Class::Int, Call { callee: Box::new(code), arguments })
}

/// Calls one of the entries of `closure`, which is a variable or a constant.
fn enter(closure: &Expr, entry: usize, arguments: &[Expr]) -> Expr {
    call(field(closure.clone(), entry), arguments.iter().chain([closure]).cloned().collect())
}

fn apply(closure: Expr, arguments: &[Expr]) -> Expr {
    match arguments.len() {
        1 => enter(&closure, ONE_BY_ONE, arguments),
        count => call(Expr::Symbol(apply_name(count)), [arguments, &[closure]].concat()),
    }
}

fn apply_name(count: usize) -> Symbol {
    Symbol::new(&format!("apply.{count}"))
}

fn curry_name(arity: usize, known: usize) -> Symbol {
    Symbol::new(&format!("curry.{arity}.{known}"))
}

pub fn helpers() -> impl Iterator<Item = Function> {
    (2..=MAX_ARITY)
        .flat_map(|n| (0..n).map(move |known| curry_helper(n, known)).chain([apply_helper(n)]))
}

fn apply_helper(count: usize) -> Function {
    let mut function = Function::new(apply_name(count));
    let arguments: Vec<Expr> = (0..count).map(|_| function.parameter(Class::Int).into()).collect();
    let closure = Expr::Var(function.parameter(Class::Int));
    let fits = field(closure.clone(), ARITY).compare(Comparison::Equal, count as i64);
    let partial = function.var(Class::Int);
    function.body = vec![
        Stmt::If(fits, vec![Stmt::Return(Some(enter(&closure, CODE, &arguments)))], vec![]),
        Stmt::Assign(partial, apply(closure, &arguments[..1])),
        Stmt::Return(Some(apply(partial.into(), &arguments[1..]))),
    ];
    function
}

/// A partial application is a closure that captures the function and its arguments so far.
fn curry_helper(arity: usize, known: usize) -> Function {
    let mut function = Function::new(curry_name(arity, known));
    let [argument, own] = [(); 2].map(|()| Expr::Var(function.parameter(Class::Int)));
    let mut held = match known {
        0 => vec![own],
        _ => (0..=known).map(|at| field(own.clone(), CAPTURED + at)).collect(),
    };
    held.push(argument);
    let result = match known + 1 == arity {
        true => enter(&held[0], CODE, &held[1..]),
        false => closure(&mut function, curry_name(arity, known + 1), 1, held),
    };
    function.body.push(Stmt::Return(Some(result)));
    function
}

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn closure(&mut self, name: Var<'a>, captured: Vec<Expr>) -> Expr {
        let lifted = self.lifted[&name];
        self.pending.extend(self.seen.insert(name).then_some(lifted));
        if captured.is_empty() {
            return layout::pointer(Expr::Symbol(symbol(name, "closure")));
        }
        closure(
            &mut self.function,
            symbol(name, "code"),
            lifted.function.parameters.len(),
            captured,
        )
    }

    /// Applies the first operand to the others. It may be known, with its arity.
    pub(super) fn apply(&mut self, known: Option<(Var<'a>, usize)>, operands: &[Term<'a>]) -> Expr {
        let mut result = self.operands(&operands[..1]).remove(0);
        self.hold(1);
        let arguments = self.operands(&operands[1..]);
        self.live -= 1;
        let (direct, rest) = arguments.split_at(known.map_or(0, |known| known.1));
        if let Some((name, _)) = known {
            // Code with a static closure never looks at it.
            let is_static =
                matches!(operands[0], Term::Operation(_, ref parts, _) if parts.is_empty());
            let arguments = direct.iter().cloned().chain((!is_static).then_some(result));
            result = call(Expr::Symbol(symbol(name, "code")), arguments.collect());
        }
        for chunk in rest.chunks(MAX_ARITY) {
            result = apply(self.save(result), chunk);
        }
        result
    }

    /// A tail call of the function at hand, as a loop.
    pub(super) fn repeat(&mut self, arguments: &[Term<'a>]) {
        let values = self.operands(arguments);
        let copies: Vec<_> = values.into_iter().map(|value| self.save(value)).collect();
        let parameters = self.function.parameters.iter();
        self.code.extend(parameters.zip(copies).map(|(&var, value)| Stmt::Assign(var, value)));
        self.code.extend(self.itself.map(|(_, start)| Stmt::Goto(start)));
    }
}
