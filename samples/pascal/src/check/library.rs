//! The run-time library, which is written in Pascal and checked together with the program.
//!
//! Its core is private, and the checker calls it; each of its units adds a scope. Only the bodies
//! that the program turns out to need are checked, so only those are compiled.

use super::Checker;
use super::designators::Designator;
use super::routines::Body;
use super::scope::{Entity, Scope};
use super::standard;
use crate::ast::{self, Declaration, Name};
use crate::directives::Switches;
use crate::tree::{Expr, Origin, RoutineId, Stmt};
use crate::types::{BOOLEAN, Kind, TypeId};
use crate::value::Value;
use crate::{Dialect, Source, syntax};
use rmenhir_runtime::Span;
use std::collections::HashMap;
use std::mem;
use std::rc::Rc;
use std::sync::OnceLock;

pub(super) const SWITCHES: Switches = Switches {
    long_strings: true,
    io_checks: true,
    range_checks: false,
    overflow_checks: false,
    mode: None,
    computes_as_iso: false,
};

struct Unit {
    name: &'static str,
    text: &'static str,
    syntax: OnceLock<ast::Program>,
}

macro_rules! unit {
    ($name:literal) => { unit!($name: $name) };
    ($name:literal: $($file:literal)+) => {
        Unit {
            name: $name,
            text: concat!($(include_str!(concat!("../../library/", $file, ".pas"))),+),
            syntax: OnceLock::new(),
        }
    };
}

static CORE: Unit = unit!("core": "core/host" "core/counted" "core/strings" "core/files" "core/input"
    "core/output" "core/reals" "core/random" "core/calendar" "core/screen" "core/start");
static SYSTEM: Unit = unit!("system");
static UNITS: [Unit; 6] = [
    unit!("crt"),
    unit!("math"),
    unit!("sysutils": "sysutils/text" "sysutils/formats" "sysutils/methods" "sysutils/dates"),
    unit!("strutils"),
    unit!("dateutils"),
    unit!("dos"),
];
/// Programs name these out of habit, and seldom use anything of theirs.
const EMPTY_UNITS: [&str; 10] = [
    "system", "objpas", "classes", "cthreads", "types", "variants", "strings", "unix", "baseunix",
    "printer",
];

/// The positions of two of the first scopes, around which are the standard's and `system`.
const EXTENSIONS_LEVEL: usize = 1;
const CORE_LEVEL: usize = 2;

#[derive(Default)]
pub(super) struct Bodies {
    unused: HashMap<RoutineId, (Body<'static>, &'static Unit)>,
    wanted: Vec<(Body<'static>, &'static Unit)>,
}

impl Unit {
    fn source(&self) -> Source {
        Source::new(self.name, self.text)
    }

    fn syntax(&self) -> &ast::Program {
        let parse = || syntax::parse(&self.source(), Dialect::Default);
        self.syntax.get_or_init(|| {
            parse().unwrap_or_else(|errors| panic!("{}", self.source().render(&errors))).0
        })
    }

    fn declares(&self, key: &str) -> bool {
        self.syntax().block.declarations.iter().any(|declaration| match declaration {
            Declaration::Routine(routine) => routine.heading.name.key() == key,
            _ => false,
        })
    }
}

impl Checker {
    pub(super) fn load_library(&mut self, used: &[Name]) {
        let (is_iso, iso) = (self.is_iso(), Value::Int(self.computes_as_iso().into()));
        self.scopes = vec![standard::required(), standard::extensions(&mut self.program.types)];
        self.scopes.push(Scope::of([("iso", Entity::Constant(iso, BOOLEAN))]));
        self.load(&CORE);
        self.scopes.push(Scope::default());
        self.load(&SYSTEM);
        for (level, scope) in self.scopes.iter_mut().enumerate().skip(1) {
            scope.is_private = is_iso || level == CORE_LEVEL;
        }
        let mut names = vec![("system".to_owned(), Entity::Unit)];
        names.extend(["input", "output", "stderr"].map(|name| (name.to_owned(), self.core(name))));
        names.push(("stdout".to_owned(), self.core("output")));
        names.push(("erroutput".to_owned(), self.core("stderr")));
        for name in used {
            names.push((name.key(), Entity::Unit));
            if let Some(unit) = UNITS.iter().find(|unit| unit.name == name.key()) {
                self.scopes.push(Scope::default());
                self.load(unit);
                self.alias_format_settings();
            } else if !EMPTY_UNITS.contains(&&*name.key()) {
                let known = UNITS.each_ref().map(|unit| format!("`{}`", unit.name)).join(", ");
                self.unsupported(name.span, &format!("units other than {known}"));
            }
        }
        self.scopes[EXTENSIONS_LEVEL].names.extend(Scope::of(names).names);
        self.scopes.iter_mut().for_each(|scope| scope.is_predefined = true);
    }

    fn load(&mut self, unit: &'static Unit) {
        self.in_unit(unit, |this| {
            let (block, mut start) = (&unit.syntax().block, Vec::new());
            let bodies = this.declarations(&block.declarations, &mut start);
            this.library.unused.extend(bodies.into_iter().map(|body| (body.id, (body, unit))));
            start.extend(this.statements(&block.body));
            this.prologue.extend(start);
        });
    }

    fn in_unit(&mut self, unit: &Unit, check: impl FnOnce(&mut Self)) {
        let known = self.errors.len();
        self.as_library(check);
        assert!(self.errors.len() == known, "{}", unit.source().render(&self.errors[known..]));
    }

    pub(super) fn as_library<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let dialect = mem::replace(&mut self.dialect, Dialect::Default);
        let in_library = mem::replace(&mut self.in_library, true);
        let result = check(self);
        (self.dialect, self.in_library) = (dialect, in_library);
        result
    }

    /// Notes that the routine is called, or passed on.
    pub(super) fn want(&mut self, id: RoutineId) {
        if let Some(body) = self.library.unused.remove(&id) {
            self.program.routines[id.0].origin = Origin::Library;
            self.library.wanted.push(body);
        }
    }

    pub(super) fn check_wanted_bodies(&mut self) {
        while let Some((body, unit)) = self.library.wanted.pop() {
            self.in_unit(unit, |this| this.routine_body(body));
        }
    }

    /// The routine of this name in an earlier unit: `math` and `strutils` both have an `ifthen`.
    pub(super) fn namesake_in_unit(&self, name: &Name) -> Option<RoutineId> {
        let mut units = self.scopes.iter().skip(CORE_LEVEL + 1).rev().skip(1);
        match units.find_map(|scope| scope.names.get(&name.key())) {
            Some(&(Entity::Routine(id), _)) => Some(id),
            _ => None,
        }
    }

    /// Gives the settings of `sysutils` their other names, which Pascal cannot declare.
    fn alias_format_settings(&mut self) {
        let settings = self.scope().names.get("defaultformatsettings").cloned();
        let Some((Entity::Variable(id), span)) = settings else { return };
        let Kind::Record(record) = self.types().kind(self.program[id].ty).clone() else { return };
        let whole = Rc::new(self.entire(id, span));
        self.expose(&whole.expr);
        let fields = record.fields.iter();
        let names =
            fields.map(|(key, field)| (&**key, Entity::Field(whole.clone(), field.clone())));
        let aliases = Scope::of(names.chain([("formatsettings", Entity::Variable(id))]));
        self.scope().names.extend(aliases.names);
    }

    /// Where a name that is not declared could come from.
    pub(super) fn provenance(&self, key: &str) -> Option<String> {
        if !self.is_iso() {
            let unit = UNITS.iter().find(|unit| !self.in_library && unit.declares(key))?;
            return Some(format!("it is in a unit: write `uses {};` after the heading", unit.name));
        } else if matches!(key, "input" | "output") {
            return Some("name it in the heading, as in `program p(input, output);`".to_owned());
        }
        let is_known = |level: usize| self.scopes[level].names.contains_key(key);
        (is_known(EXTENSIONS_LEVEL) || is_known(CORE_LEVEL + 1))
            .then(|| "Free Pascal has this name, but ISO Pascal does not".to_owned())
    }

    pub(super) fn core(&self, name: &str) -> Entity {
        let entry = self.scopes[CORE_LEVEL].names.get(name);
        entry.unwrap_or_else(|| panic!("the library has no `{name}`")).0.clone()
    }

    pub(super) fn is_core_type(&self, ty: TypeId, name: &str) -> bool {
        matches!(self.scopes[CORE_LEVEL].names.get(name), Some(&(Entity::Type(found), _)) if found == ty)
    }

    pub(super) fn core_variable(&mut self, name: &str, span: Span) -> Expr {
        let Entity::Variable(id) = self.core(name) else { unreachable!("`{name}` is a variable") };
        self.variable(id, span)
    }

    pub(super) fn core_routine(&self, name: &str) -> RoutineId {
        let Entity::Routine(id) = self.core(name) else { unreachable!("`{name}` is a routine") };
        id
    }

    /// A call of a routine of the core.
    pub(super) fn call_core(
        &mut self,
        name: &str,
        arguments: impl IntoIterator<Item = Expr>,
        span: Span,
    ) -> Expr {
        let arguments = arguments.into_iter().map(Designator::variable).collect();
        let (id, name) = (self.core_routine(name), Name { text: name.to_owned(), span });
        let candidates = self.overloads(id);
        let is_lenient = !self.switches(span).io_checks;
        self.as_library(|this| this.call_best(&name, candidates, arguments, is_lenient))
    }

    pub(super) fn run_core(
        &mut self,
        name: &str,
        arguments: impl IntoIterator<Item = Expr>,
        span: Span,
        out: &mut Vec<Stmt>,
    ) {
        self.call_core(name, arguments, span).run(out);
    }
}

#[test]
fn every_routine_of_the_library_is_right() {
    let uses = UNITS.each_ref().map(|unit| unit.name).join(", ");
    let source = Source::new("all.pas", format!("uses {uses}; begin end."));
    let (program, directives) = syntax::parse(&source, Dialect::Default).unwrap();
    let mut checker = Checker::new(directives, crate::Options::default(), Default::default());
    checker.program(&program);
    assert!(checker.library.unused.len() > 200);
    (0..checker.routines.len()).for_each(|id| checker.want(RoutineId(id)));
    checker.check_wanted_bodies();
    assert!(checker.errors.is_empty() && checker.library.unused.is_empty());
}
