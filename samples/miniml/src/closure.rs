//! Closure conversion. Each function moves to the top level and gains a parameter, its closure,
//! through which it reads its free variables. That parameter has the function's own name.
//!
//! A function with no free variable has one static closure, and so is not captured by others. A call
//! of a known function with arguments enough is direct.

use crate::term::{Function, Operator, Term, Var};
use std::collections::{BTreeSet, HashMap};

/// A function at the top level.
pub struct Lifted<'a> {
    pub function: Function<'a>,
    pub captured: Vec<Var<'a>>,
}

#[derive(Clone, Copy)]
struct Known {
    arity: usize,
    is_closed: bool,
}

/// The function whose body is being converted, and what it captures, in order.
type Within<'s, 'a> = Option<(Var<'a>, &'s [Var<'a>])>;

#[derive(Default)]
pub struct Converter<'a> {
    pub lifted: Vec<Lifted<'a>>,
    known: HashMap<Var<'a>, Known>,
}

impl<'a> Converter<'a> {
    pub fn convert(&mut self, term: &mut Term<'a>, within: Within<'_, 'a>) {
        *term = match term.take() {
            Term::Var(var) => self.access(var, within),
            Term::Function(function) => {
                let name = Term::Var(function.name);
                self.group(vec![*function], name, within)
            }
            Term::Let(_, value, body) if matches!(*value, Term::Function(_)) => {
                let Term::Function(function) = *value else { unreachable!() };
                self.group(vec![*function], *body, within)
            }
            Term::LetRec(group, body) => self.group(group, *body, within),
            mut other => {
                if let Term::Operation(operator @ Operator::Apply, operands, _) = &mut other
                    && let Term::Var(name) = operands[0]
                    && let Some(known) = self.known.get(&name)
                    && operands.len() > known.arity
                {
                    *operator = Operator::Call(name, known.arity);
                }
                other.children().into_iter().for_each(|child| self.convert(child, within));
                other
            }
        };
    }

    fn is_closed(&self, var: Var<'a>) -> bool {
        self.known.get(&var).is_some_and(|known| known.is_closed)
    }

    fn access(&self, var: Var<'a>, within: Within<'_, 'a>) -> Term<'a> {
        let slot =
            within.and_then(|(own, captured)| Some((own, captured.binary_search(&var).ok()?)));
        let is_static = self.is_closed(var) || within == Some((var, &[]));
        match slot {
            _ if is_static => Term::Operation(Operator::Closure(var), Vec::new(), None),
            Some((own, at)) => Term::Operation(Operator::Captured(at), vec![Term::Var(own)], None),
            None => Term::Var(var),
        }
    }

    /// Adds the variables of `term` that are bound before `first`, and that a closure must hold.
    fn find_free(&self, term: &mut Term<'a>, first: Var<'a>, free: &mut BTreeSet<Var<'a>>) {
        match *term {
            Term::Var(var) if var < first && !var.is_global && !self.is_closed(var) => {
                free.insert(var);
            }
            _ => term.children().into_iter().for_each(|child| self.find_free(child, first, free)),
        }
    }

    /// Lifts functions that may call one another, and makes their closures before `body`.
    fn group(
        &mut self,
        mut group: Vec<Function<'a>>,
        mut body: Term<'a>,
        within: Within<'_, 'a>,
    ) -> Term<'a> {
        let names: BTreeSet<_> = group.iter().map(|function| function.name).collect();
        let find = |function: &mut Function<'a>| {
            let mut free = BTreeSet::new();
            self.find_free(&mut function.body, function.parameters[0], &mut free);
            free.remove(&function.name);
            free
        };
        let frees: Vec<_> = group.iter_mut().map(find).collect();
        let is_closed = frees.iter().all(|free| free.is_subset(&names));
        for function in &group {
            self.known.insert(function.name, Known { arity: function.parameters.len(), is_closed });
        }
        self.convert(&mut body, within);

        // A closure gets those of its group once they all exist.
        let mut closures = Vec::new();
        for (mut function, free) in group.into_iter().zip(frees) {
            let (name, captured) =
                (function.name, Vec::from_iter(free.into_iter().filter(|_| !is_closed)));
            let mut fields = Vec::new();
            for (at, &var) in captured.iter().enumerate() {
                if names.contains(&var) {
                    let operands = vec![Term::Var(name), Term::Var(var)];
                    body = Term::Operation(Operator::Patch(at), operands, None).then(body);
                }
                fields.push(if names.contains(&var) {
                    Term::unit()
                } else {
                    self.access(var, within)
                });
            }
            if !is_closed {
                closures.push((name, Term::Operation(Operator::Closure(name), fields, None)));
            }
            self.convert(&mut function.body, Some((name, &captured)));
            self.lifted.push(Lifted { function, captured });
        }
        closures.into_iter().rfold(body, |body, (name, closure)| match body {
            Term::Var(result) if result == name => closure,
            body => closure.bind(name, body),
        })
    }
}
