//! The standard routines on files, which come down to calls of the library.

use super::Checker;
use super::build::{integer, invalid};
use super::designators::{Access, Designator};
use super::standard::{Function, Procedure};
use crate::ast::{self, Argument, Name, Relation};
use crate::fault::{Fault, Ranged};
use crate::limits::MAX_DATA_SIZE;
use crate::tree::{Expr, Stmt, UnaryOp};
use crate::types::{CHAR, ERROR, INTEGER, Kind, QWORD, TEXT, TypeId, UNTYPED};
use rmenhir_runtime::{Error, Span};
use std::slice;

/// What the library gets for a width or a number of decimals that is left out.
const NO_FORMAT: i64 = -32767;
/// The size of the components of an untyped file, unless the program gives one.
const DEFAULT_BLOCK_SIZE: i64 = 128;

impl Checker {
    fn component_type(&self, file: &Expr) -> Option<TypeId> {
        if let Kind::File(component) = *self.types().kind(file.ty) { Some(component) } else { None }
    }

    /// The size of a component, which is zero for a text file.
    fn component_size(&self, file: &Expr) -> Expr {
        let size = self
            .component_type(file)
            .filter(|_| file.ty != TEXT)
            .map_or(0, |ty| self.types().size(ty).max(1));
        integer(size as i64, file.span)
    }

    /// The component whose address this routine of the library gives.
    fn component(&mut self, routine: &str, file: Expr, ty: TypeId) -> Expr {
        let (span, size) = (file.span, self.component_size(&file));
        self.call_core(routine, [file, size], span).deref(ty)
    }

    /// `f^`. With strict checks, the file must stay where it is while anything refers to this.
    pub(super) fn buffer_variable(&mut self, file: Expr, ty: TypeId, access: Access) -> Designator {
        if !self.checks_strictly() {
            return Designator::variable(self.component("buffer_variable", file, ty));
        } else if access == Access::Read {
            return Designator::variable(self.component("buffer_value", file, ty));
        }
        let (span, mut before) = (file.span, Vec::new());
        let file = self.bind(file, &mut before);
        let buffer = self.component("buffer_variable", file.clone(), ty);
        let buffer = self.bind(buffer, &mut before);
        let progress = self.call_core("progress_of", [file], span);
        let is_still = self.copy(progress.clone(), &mut before).compare(Relation::Equal, progress);
        let conditions = vec![Stmt::Check(is_still, Fault::FileMoved)];
        Designator { conditions, ..Designator::variable(buffer.after(before)) }
    }

    /// `input` or `output`, where the file is left out.
    fn standard_file(&mut self, name: &str, span: Span) -> Expr {
        if self.is_iso() && !self.heading_files.iter().any(|file| file == name) {
            let error =
                Error::new(span, format!("this needs `{name}`, which the program's heading lacks"));
            return self.report(error.with_note("start with `program p(input, output);`"));
        }
        self.core_variable(name, span)
    }

    /// The only argument, which is a file, or else the standard file `default`.
    fn sole_file(
        &mut self,
        argument: Option<&ast::Expr>,
        default: &str,
        needs_text: bool,
        span: Span,
    ) -> Expr {
        let Some(argument) = argument else { return self.standard_file(default, span) };
        let file = self.target(argument);
        match self.component_type(&file) {
            None => self.mismatch(&file, "a file"),
            Some(_) if needs_text && file.ty != TEXT => self.mismatch(&file, "a text file"),
            Some(_) => file,
        }
    }

    pub(super) fn end_test(
        &mut self,
        function: Function,
        argument: Option<&ast::Expr>,
        span: Span,
    ) -> Expr {
        let file = self.sole_file(argument, "input", function == Function::Eoln, span);
        self.call_core(
            if function == Function::Eoln { "at_line_end" } else { "at_end" },
            [file],
            span,
        )
    }

    pub(super) fn file_procedure(
        &mut self,
        procedure: Procedure,
        given: &[&ast::Expr],
        span: Span,
        out: &mut Vec<Stmt>,
    ) {
        let file =
            self.sole_file(given.first().copied(), "output", procedure == Procedure::Page, span);
        let size = match (given.get(1), self.component_type(&file)) {
            (Some(size), Some(UNTYPED)) => {
                let size = self.expression_of(size, INTEGER);
                self.between(Ranged::Value, size, (1, MAX_DATA_SIZE as i64))
            }
            (Some(_), _) => self.mismatch(&file, "an untyped file, as there is a size"),
            (None, Some(UNTYPED)) => integer(DEFAULT_BLOCK_SIZE, span),
            (None, _) => self.component_size(&file),
        };
        let mut arguments = vec![file];
        arguments
            .extend(matches!(procedure, Procedure::Reset | Procedure::Rewrite).then_some(size));
        let routine = match procedure {
            Procedure::Reset => "start_reading",
            Procedure::Rewrite => "start_writing",
            Procedure::Get => "get_component",
            Procedure::Put => "put_component",
            _ => "new_page",
        };
        self.run_core(routine, arguments, span, out);
    }

    /// Takes the file from the front of the arguments of `read` or `write`, if it is there.
    fn take_file(
        &mut self,
        procedure: Procedure,
        name: &Name,
        given: &mut Vec<Designator>,
        out: &mut Vec<Stmt>,
    ) -> Expr {
        let is_line = matches!(procedure, Procedure::Readln | Procedure::Writeln);
        let file = if given.first().is_some_and(|first| self.component_type(&first.expr).is_some())
        {
            let file = self.change(given.remove(0), false);
            self.bind(file, out)
        } else {
            let reads = matches!(procedure, Procedure::Read | Procedure::Readln);
            self.standard_file(if reads { "input" } else { "output" }, name.span)
        };
        if is_line && file.ty != TEXT {
            return self.mismatch(&file, "a text file");
        } else if !is_line && given.is_empty() {
            self.extension(name.span, &format!("`{}` of nothing", name.text));
        }
        file
    }

    pub(super) fn read_all(
        &mut self,
        procedure: Procedure,
        name: &Name,
        arguments: &[&ast::Expr],
        out: &mut Vec<Stmt>,
    ) {
        let mut given =
            arguments.iter().map(|argument| self.designator(argument, Access::Write)).collect();
        let file = self.take_file(procedure, name, &mut given, out);
        for mut target in given {
            let (tag, target) = (target.tag.take(), self.change(target, true));
            let file = Expr { span: target.span, ..file.clone() };
            let value = match self.component_type(&file) {
                Some(ty) if file.ty != TEXT => self.component("take_component", file, ty),
                _ => self.read_text(file, &target),
            };
            self.store(target, tag, value, out);
        }
        if procedure == Procedure::Readln {
            self.run_core("skip_line", [file], name.span, out);
        }
    }

    fn read_text(&mut self, file: Expr, target: &Expr) -> Expr {
        let (types, span) = (self.types(), target.span);
        let (ty, size) = (types.host(target.ty), types.size(target.ty) as i64);
        let (routine, more) = match types.kind(ty) {
            Kind::Integer => ("read_integer", None),
            Kind::Real(_) => ("read_real", None),
            Kind::Char => ("read_char", None),
            _ if self.is_iso() => {
                return self.mismatch(target, "an integer, a real or a character to read");
            }
            Kind::LongString => ("read_string", Some(integer(i64::MAX, span))),
            Kind::ShortString => ("read_string", Some(integer(size - 1, span))),
            Kind::Array { .. } if self.is_text(ty) => ("read_string", Some(integer(size, span))),
            Kind::Enumeration(_) => {
                let names = self.names_of(ty, span);
                return self.call_core("read_name", [file, names], span).unary(UnaryOp::Retype, ty);
            }
            _ => {
                return self
                    .mismatch(target, "a number, a character, a string or an enumeration to read");
            }
        };
        self.call_core(routine, [file].into_iter().chain(more), span)
    }

    /// The members of an enumeration, as in ` 0=red 1=green `.
    fn names_of(&mut self, ty: TypeId, span: Span) -> Expr {
        let Kind::Enumeration(members) = self.types().kind(ty) else { return invalid(span) };
        let text: String =
            members.iter().map(|(name, number)| format!(" {number}={name}")).collect();
        self.string((text + " ").as_bytes(), span)
    }

    pub(super) fn write_all(
        &mut self,
        procedure: Procedure,
        name: &Name,
        arguments: &[Argument],
        out: &mut Vec<Stmt>,
    ) {
        let mut given = arguments
            .iter()
            .map(|argument| self.designator(&argument.value, Access::Read))
            .collect();
        let file = self.take_file(procedure, name, &mut given, out);
        let (first, rest) = arguments.split_at(arguments.len() - given.len());
        let component = self.component_type(&file).filter(|_| file.ty != TEXT);
        self.plain_arguments(
            name,
            if component.is_some() { arguments } else { first },
            0..=usize::MAX,
        );
        for (value, argument) in given.into_iter().zip(rest) {
            let value = self.read(value);
            let Some(ty) = component else {
                self.write_text(file.clone(), value, &argument.format, out);
                continue;
            };
            let (span, buffer) =
                (value.span, self.component("room_for_component", file.clone(), ty));
            self.assign(buffer, value, out);
            self.run_core("put_component", [file.clone()], span, out);
        }
        if procedure == Procedure::Writeln {
            self.run_core("end_line", [file], name.span, out);
        }
    }

    fn write_text(&mut self, file: Expr, value: Expr, format: &[ast::Expr], out: &mut Vec<Stmt>) {
        let (ty, span) = (self.types().host(value.ty), value.span);
        let [width, decimals] = [0, 1].map(|position| {
            let Some(number) = format.get(position) else { return integer(NO_FORMAT, span) };
            let number = self.expression_of(number, INTEGER);
            if self.is_iso() { self.between(Ranged::Width, number, (1, i64::MAX)) } else { number }
        });
        let number = |value: Expr| value.unary(UnaryOp::Retype, INTEGER);
        let (routine, arguments) = match *self.types().kind(ty) {
            _ if ty == ERROR => return,
            Kind::Real(precision) => {
                let (digits, exponent) = precision.digits();
                (
                    "write_real",
                    vec![value, width, decimals, integer(digits, span), integer(exponent, span)],
                )
            }
            _ if format.len() > 1 => {
                return drop(self.mismatch(&value, "a real, as there is a number of decimals"));
            }
            Kind::Integer if value.ty == QWORD => ("write_unsigned", vec![value, width]),
            Kind::Integer => ("write_integer", vec![value, width]),
            Kind::Boolean => ("write_boolean", vec![value, width]),
            _ if ty == CHAR && format.is_empty() => ("put_char", vec![value]),
            _ if ty == CHAR => ("write_char", vec![value, width]),
            Kind::Enumeration(_) if !self.is_iso() => {
                ("write_name", vec![number(value), self.names_of(ty, span), width])
            }
            _ if self.is_text(ty) => ("write_string", vec![self.without_padding(value), width]),
            _ => {
                return drop(
                    self.mismatch(&value, "a number, a character, a boolean or a string to write"),
                );
            }
        };
        self.run_core(routine, [file].into_iter().chain(arguments), span, out);
    }

    /// `str(x:width, s)` and `writestr(s, x, y)` write to a file that only keeps its text.
    pub(super) fn str(
        &mut self,
        procedure: Procedure,
        name: &Name,
        arguments: &[Argument],
        out: &mut Vec<Stmt>,
    ) {
        let (target, values) = match (procedure, arguments) {
            (Procedure::Str, [number, target]) => (target, slice::from_ref(number)),
            (Procedure::WriteStr, [target, values @ ..]) if !values.is_empty() => (target, values),
            _ => return drop(self.plain_arguments(name, arguments, 2..=2)),
        };
        let span = name.span;
        let (file, mut whole) = (self.core_variable("notepad", span), None);
        // Working out a later value may use the file too, so nothing stays in it.
        for Argument { value, format } in values {
            let earlier = whole.map(|text| self.bind(text, out));
            let value = self.expression(value);
            self.write_text(file.clone(), value, format, out);
            let text = self.call_core("take_note", [], span);
            whole = Some(match earlier {
                Some(earlier) => self.concatenate(earlier, text),
                None => text,
            });
        }
        self.plain_arguments(name, slice::from_ref(target), 1..=1);
        let target = self.target(&target.value);
        self.assign(target, whole.expect("there is a value"), out);
    }
}
