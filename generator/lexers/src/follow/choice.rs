//! Chooses where a value is not known.
//!
//! The input is taken to be right, so a branch that fails is left out. If those that remain do the
//! same, any will do. Otherwise the last, which is the `else` or the `_`, is a guess that is reported.

use super::expr::{Arm, Expr, Test, TokenId, Value};
use super::library;
use super::program::Deed;
use super::run::{Exit, Run};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    No,
    Maybe,
    Yes,
}

fn fit(test: &Test, value: &Value) -> Fit {
    let holds = match (test, value) {
        (Test::Any, _) => true,
        (Test::Unknown | Test::Is(Value::Unknown), _) | (_, Value::Unknown) => return Fit::Maybe,
        (Test::Is(wanted), _) => wanted == value,
        (Test::Longer, _) => *value != Value::List(0),
        (Test::Present, _) => *value != Value::Absent,
    };
    if holds { Fit::Yes } else { Fit::No }
}

impl<'a> Run<'a> {
    /// The arm to take; `None` if it does not matter.
    pub fn choose(&mut self, subject: &Value, arms: &'a [Arm]) -> Result<Option<&'a Arm>, Exit> {
        let mut possible = Vec::new();
        for arm in arms {
            let fit = self.fit(arm, subject)?;
            possible.extend((fit != Fit::No).then_some(arm));
            if fit == Fit::Yes {
                break;
            }
        }
        let (program, fallback) = (self.program, possible.last().copied());
        if possible.len() > 1 {
            possible.retain(|arm| !program.fails(&arm.body));
        }
        let [others @ .., last] = &possible[..] else { return Ok(fallback) };
        if others.is_empty() {
            return Ok(Some(last));
        }
        let deeds = program.deeds(&last.body);
        if others.iter().any(|arm| program.deeds(&arm.body) != deeds) {
            let rivals = others.iter().flat_map(|arm| program.deeds(&arm.body));
            self.guess(
                rivals.filter_map(|deed| if let Deed::Token(it) = deed { Some(it) } else { None }),
            );
        } else if deeds.is_empty() {
            possible.iter().for_each(|arm| self.forget(&arm.body));
            return Ok(None);
        }
        Ok(Some(last))
    }

    fn fit(&mut self, arm: &'a Arm, subject: &Value) -> Result<Fit, Exit> {
        let fit = arm.tests.iter().map(|test| fit(test, subject)).max().unwrap_or(Fit::No);
        let Some(guard) = arm.guard.as_ref().filter(|_| fit != Fit::No) else { return Ok(fit) };
        let scope = self.locals.len();
        self.bind(&arm.names, &arm.bound(subject));
        let truth = self.eval(guard, false)?;
        self.locals.truncate(scope);
        Ok(fit.min(self::fit(&Test::Is(Value::Int(1)), &truth)))
    }

    fn guess(&mut self, rivals: impl Iterator<Item = TokenId>) {
        self.guessed.entry(self.clause).or_insert(self.lexeme);
        self.rivals.extend(rivals);
    }

    /// The variables that `expr` may have set are no longer known.
    pub fn forget(&mut self, expr: &Expr) {
        expr.assigned().into_iter().for_each(|name| self.assign(name, Value::Unknown));
    }

    /// A function that is not known is taken to give back the token that it is given.
    pub fn pass_on(&mut self, name: &str, arguments: &[Value]) -> Value {
        let mut tokens = arguments
            .iter()
            .filter_map(|it| if let Value::Token(it) = it { Some(*it) } else { None });
        match (library::is_default(name), arguments) {
            (true, [Value::Absent, default, ..]) => default.clone(),
            (true, [Value::Unknown, default @ Value::Token(_), ..]) => {
                self.guess(tokens);
                default.clone()
            }
            (true, [Value::Text(_) | Value::Int(_), _, given]) => given.clone(),
            (true, [present, ..]) => present.clone(),
            (_, [Value::Absent, ..]) if name.starts_with('.') => Value::Absent,
            _ => {
                let first = tokens.next();
                if tokens.clone().any(|other| Some(other) != first) {
                    self.guess(tokens);
                }
                first.map_or(Value::Unknown, Value::Token)
            }
        }
    }
}
