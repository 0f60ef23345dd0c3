//! The standard procedures on `input` and `output`.

use super::scope::{Entity, File};
use super::standard::Procedure;
use super::{Checker, constant};
use crate::ast::{self, Argument, Name};
use crate::tree::{Expr, ExprKind, Input, MAIN, NO_FORMAT, Stmt, Write};
use crate::types::{CHAR, INTEGER, NOTHING, Passing, REAL};
use crate::value::Value;
use rmenhir_runtime::Span;

const FORM_FEED: u8 = 12;

fn input(operation: Input, span: Span) -> Expr {
    let ty = match operation {
        Input::Char | Input::Peek => CHAR,
        Input::Integer => INTEGER,
        Input::Real => REAL,
        _ => NOTHING,
    };
    Expr { kind: ExprKind::Input(operation), ty, span }
}

fn write(value: Expr, format: Vec<Expr>) -> Stmt {
    let absent = constant(Value::Int(NO_FORMAT), INTEGER, value.span);
    let mut format = format.into_iter();
    let mut next = || format.next().unwrap_or_else(|| absent.clone());
    Stmt::Write(Box::new(Write { value, width: next(), decimals: next() }))
}

impl Checker {
    pub(super) fn file(&self, expr: &ast::Expr) -> Option<File> {
        let ast::ExprKind::Name(name) = &expr.kind else { return None };
        if let Some(Entity::File(file)) = self.find(name) { Some(*file) } else { None }
    }

    pub(super) fn input_buffer(&self, span: Span) -> Expr {
        input(Input::Peek, span)
    }

    pub(super) fn output_buffer(&mut self, span: Span) -> Expr {
        let known = self.output_buffer;
        let id = known.unwrap_or_else(|| self.add_variable(MAIN, "output", CHAR, Passing::Value));
        self.output_buffer = Some(id);
        self.variable(id, span)
    }

    /// The arguments that follow the file, which may be left out.
    fn after_file<'a>(&mut self, name: &Name, all: &'a [Argument], file: File) -> &'a [Argument] {
        let Some(given) = all.first().and_then(|first| self.file(&first.value)) else { return all };
        if given != file {
            let right = if file == File::Input { "input" } else { "output" };
            self.error(all[0].value.span, format!("`{}` works on `{right}`", name.text));
        }
        &all[1..]
    }

    /// Checks the arguments of a routine that takes a file at most.
    pub(super) fn only_file(&mut self, name: &Name, arguments: &[Argument], file: File) {
        if let Some(surplus) = self.after_file(name, arguments, file).first() {
            let surplus = self.expression(&surplus.value);
            self.mismatch(&surplus, "nothing but a file");
        }
    }

    pub(super) fn input_or_output(
        &mut self,
        procedure: Procedure,
        name: &Name,
        arguments: &[Argument],
        out: &mut Vec<Stmt>,
    ) {
        use Procedure::*;
        let span = name.span;
        let file =
            if matches!(procedure, Read | Readln | Get) { File::Input } else { File::Output };
        match procedure {
            Read | Readln => {
                let arguments = self.after_file(name, arguments, file);
                let targets = self.plain_arguments(name, arguments, 0..=usize::MAX);
                out.extend(targets.into_iter().flatten().map(|target| self.read(target)));
            }
            Write | Writeln => {
                let arguments = self.after_file(name, arguments, file);
                out.extend(arguments.iter().map(|argument| self.write(argument)));
            }
            _ => self.only_file(name, arguments, file),
        }
        let character = |code: u8| constant(Value::Int(code.into()), CHAR, span);
        out.push(match procedure {
            Readln => Stmt::Evaluate(input(Input::SkipLine, span)),
            Get => Stmt::Evaluate(input(Input::Char, span)),
            Writeln => write(character(b'\n'), vec![]),
            Page => write(character(FORM_FEED), vec![]),
            Put => write(self.output_buffer(span), vec![]),
            _ => return,
        });
    }

    fn read(&mut self, target: &ast::Expr) -> Stmt {
        let target = self.target(target);
        let value = match self.types().host(target.ty) {
            INTEGER => input(Input::Integer, target.span),
            REAL => input(Input::Real, target.span),
            CHAR => input(Input::Char, target.span),
            _ => self.mismatch(&target, "an integer, a real or a character to read"),
        };
        Stmt::Assign(target, value)
    }

    fn write(&mut self, argument: &Argument) -> Stmt {
        let value = self.expression(&argument.value);
        let format: Vec<_> =
            argument.format.iter().map(|e| self.expression_of(e, INTEGER)).collect();
        let types = self.types();
        if types.precision(value.ty).is_none() {
            if types.bounds(value.ty).is_none() && types.string_start(value.ty).is_none() {
                self.mismatch(&value, "a number, a character, a string or an enumeration to write");
            } else if format.len() > 1 {
                self.mismatch(&value, "a real, as there is a number of decimals");
            }
        }
        write(value, format)
    }
}
