//! The program as a whole: its heading, and what runs before and after its statements.

use super::Checker;
use super::build::integer;
use super::scope::{Entity, Scope};
use crate::Dialect;
use crate::ast::{self, Name, ProgramHeading};
use crate::directives::Mode;
use crate::tree::{MAIN, Origin, Stmt};
use crate::types::{INTEGER, Kind, NOTHING};
use crate::value::Value;
use rmenhir_runtime::{Error, Span};
use std::mem;

fn is_standard_file(name: &Name) -> bool {
    matches!(&*name.key(), "input" | "output")
}

impl Checker {
    pub(super) fn program(&mut self, source: &ast::Program) {
        let start = Span::default();
        self.add_routine(
            &Name { text: "program".to_owned(), span: start },
            0,
            NOTHING,
            Origin::Program,
        );
        self.load_library(&source.units);
        self.has_units = !source.units.is_empty();
        if !self.errors.is_empty() {
            // Every name of a missing unit would be another error.
            return;
        }
        self.scopes.push(self.free_pascal_maxint());
        let mut body = self.scoped(Scope::default(), |this| {
            let files = this.heading(&source.heading);
            let mut body = Vec::new();
            this.declarations(&source.block.declarations, &mut body);
            this.bind_files(files, &mut body);
            this.block_statements(&source.block, &mut body);
            body
        });
        self.scopes.pop();
        self.run_core("leave", [], start, &mut body);
        self.program.finish = self.core_routine("finish");
        if self.errors.is_empty() {
            self.check_wanted_bodies();
        }
        // The typed constants of the library's routines have only now joined the prologue.
        body.splice(0..0, mem::take(&mut self.prologue));
        self.program.routines[MAIN.0].body = body;
    }

    /// A program that is meant for Free Pascal gets its `maxint`, since it may count on room above
    /// that, as in `distance + step` where `maxint` stands for infinity.
    fn free_pascal_maxint(&self) -> Scope {
        let maxint = match self.directives.at(usize::MAX).mode {
            Some(Mode::Fpc | Mode::Turbo) => Some(i16::MAX.into()),
            None if !self.has_units => None,
            _ => Some(i32::MAX.into()),
        };
        let maxint = maxint.filter(|_| self.dialect == Dialect::Default);
        let mut scope =
            Scope::of(maxint.map(|n| ("maxint", Entity::Constant(Value::Int(n), INTEGER))));
        scope.is_predefined = true;
        scope
    }

    /// Gives the program parameters. In ISO Pascal, naming `input` or `output` declares it.
    fn heading<'a>(&mut self, heading: &'a ProgramHeading) -> &'a [Name] {
        let files = match heading {
            ProgramHeading::Named(_, files) => &files[..],
            ProgramHeading::Nameless(span) => {
                self.require_pseudo(*span, "a program without a name");
                &[]
            }
            ProgramHeading::Absent => {
                self.extension(Span::default(), "programs without a heading");
                &[]
            }
        };
        self.heading_files = files.iter().map(Name::key).collect();
        if self.is_iso() {
            self.scoped(Scope::default(), |this| {
                files.iter().for_each(|name| this.declare(name, Entity::Unit))
            });
            let standard = files.iter().filter(|name| is_standard_file(name));
            let standard: Vec<_> =
                standard.map(|name| (name.key(), (self.core(&name.key()), name.span))).collect();
            self.scope().names.extend(standard);
        }
        files
    }

    /// The other files of the heading take their names from the command's arguments, in order.
    fn bind_files(&mut self, names: &[Name], out: &mut Vec<Stmt>) {
        let mut position = 0;
        for name in names.iter().filter(|name| !is_standard_file(name)) {
            if let Some(&(Entity::Variable(id), _)) = self.scope().names.get(&name.key()) {
                self.usage[id.0].is_set = true;
                if let Kind::File(_) = self.types().kind(self.program[id].ty) {
                    position += 1;
                    let file = self.variable(id, name.span);
                    self.run_core(
                        "bind_to_argument",
                        [file, integer(position, name.span)],
                        name.span,
                        out,
                    );
                }
            } else if self.is_iso() {
                let error = Error::new(
                    name.span,
                    format!("`{}` is not a variable of the program", name.text),
                );
                self.report(error.with_note("each name in the heading needs a `var` declaration"));
            }
        }
    }
}
