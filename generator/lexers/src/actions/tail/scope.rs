//! The names that an action declares, and which of them are guards.

use super::value::{Borrows, Home, Shape, Value};
use super::{Guard, GuardId, Probe};
use proc_macro2::{Ident, Span};
use rmenhir_common::collections::{IndexMap, IndexVec, index_type};
use rmenhir_common::source::Loc;
use syn::Expr;

index_type!(
    /// A parameter, a binding, a variable or an item, in order of declaration.
    LocalId
);

pub(super) struct Local {
    name: String,
    pub value: Value,
    /// Whether it is declared with no value yet, so that an assignment is what binds it.
    pub deferred: bool,
    /// Whether it cannot be called, so that a call of its name can only mean a rule.
    is_data: bool,
    /// Where a pattern binds it, as long as nothing has mentioned it since.
    unmentioned: Option<Span>,
    /// The newest local that was alive before it.
    below: Option<LocalId>,
    probe: Option<Probe>,
}

#[derive(Default)]
pub(super) struct Scope {
    pub locals: IndexVec<LocalId, Local>,
    /// Those in scope, and for each name the ones that have it; the innermost last.
    open: Vec<LocalId>,
    by_name: IndexMap<String, Vec<LocalId>>,
    newest: Option<LocalId>,
    /// Every mention so far.
    pub mentions: Vec<LocalId>,
}

/// The start of a block, an arm or the like.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    open: usize,
    newest: Option<LocalId>,
}

pub(super) fn name_of(identifier: &Ident) -> String {
    identifier.to_string().trim_start_matches("r#").to_owned()
}

/// The name that `expr` is, if it is no more than that.
pub(super) fn variable(expr: &Expr) -> Option<String> {
    let Expr::Path(path) = expr else { return None };
    path.path.get_ident().map(name_of)
}

impl Scope {
    fn declare(&mut self, name: String, value: Value) -> &mut Local {
        let (deferred, is_data, unmentioned, below, probe) = Default::default();
        let local = Local { name, value, deferred, is_data, unmentioned, below, probe };
        let id = self.locals.push(local);
        self.by_name.entry(self.locals[id].name.clone()).or_default().push(id);
        self.open.push(id);
        &mut self.locals[id]
    }

    /// Declares a parameter of the rule or a binding of the clause.
    pub fn given(&mut self, name: &str, shape: Shape, is_data: bool) {
        let name = name.trim_start_matches("r#").to_owned();
        self.declare(name, Value::new(shape, Borrows::No)).is_data = is_data;
    }

    pub fn item(&mut self, name: &Ident) {
        self.declare(name_of(name), Value::CONSTANT);
    }

    /// Declares a variable of a pattern. `None` is no value yet.
    pub fn bind(&mut self, name: &Ident, value: Option<Value>) {
        let local = self.declare(name_of(name), value.unwrap_or(Value::OWNED));
        // A copy of a constant lies in the action.
        local.value.home = local.value.home.max(Home::Unsure);
        (local.deferred, local.unmentioned) = (value.is_none(), Some(name.span()));
    }

    pub fn mark(&self) -> Mark {
        Mark { open: self.open.len(), newest: self.newest }
    }

    /// Makes the variables that were bound since `mark` alive, from the place of `probe` on.
    pub fn enliven(&mut self, mark: Mark, probe: Option<Probe>) {
        for &id in &self.open[mark.open..] {
            (self.locals[id].below, self.locals[id].probe) = (self.newest.replace(id), probe);
        }
    }

    pub fn close(&mut self, mark: Mark) {
        for id in self.open.drain(mark.open..) {
            self.by_name[&self.locals[id].name].pop();
        }
        self.newest = mark.newest;
    }

    /// The newest variable that is alive, even if another hides it.
    pub fn newest(&self) -> Option<LocalId> {
        self.newest
    }

    pub fn resolve(&self, name: &str) -> Option<LocalId> {
        self.by_name.get(name)?.last().copied()
    }

    /// Whether `name` no longer means what it does outside the rule.
    pub fn hides(&self, name: &str) -> bool {
        self.resolve(name).is_some_and(|id| !self.locals[id].is_data)
    }

    pub fn mention(&mut self, name: &str) -> Option<Value> {
        let id = self.resolve(name)?;
        self.mentions.push(id);
        self.locals[id].unmentioned = None;
        Some(self.locals[id].value)
    }

    /// The guards, and for each local the innermost guard among it and those below it.
    pub fn guards(
        &self,
        action: Loc,
    ) -> (IndexVec<GuardId, Guard>, IndexVec<LocalId, Option<GuardId>>) {
        let (mut guards, mut innermost) = (IndexVec::<_, Guard>::new(), IndexVec::new());
        for local in self.locals.iter() {
            let outer = local.below.and_then(|below| innermost[below]);
            // `let _guard = &Guard::new()` has no destructor, but keeps alive what has one.
            let extends = local.value.is_reference() && local.value.borrows == Borrows::Surely;
            let can_ask =
                !extends && outer.is_none_or(|outer: GuardId| guards[outer].probe.is_some());
            let probe = local.probe.filter(|_| can_ask);
            let is_likely = extends || local.value.shape == Shape::Unknown;
            let guard = local.unmentioned.filter(|_| is_likely || probe.is_some()).map(|span| {
                let loc = action.part(span.byte_range());
                let likely =
                    if is_likely { Some(loc) } else { outer.and_then(|o| guards[o].likely) };
                guards.push(Guard { loc, outer, probe, likely })
            });
            innermost.push(guard.or(outer));
        }
        (guards, innermost)
    }
}
