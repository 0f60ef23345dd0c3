//! The names that every program starts with, and the standard routines other than input and output.

use super::scope::{Entity, File, Scope};
use super::{Checker, constant, invalid};
use crate::ast::{self, Argument, Name};
use crate::tree::{BinaryOp, Expr, ExprKind, Input, Stmt, UnaryOp};
use crate::types::{BOOLEAN, CHAR, ERROR, EXTENDED, INTEGER, Kind, REAL};
use crate::value::Value;
use rmenhir_runtime::Span;

pub(super) const OTHER_FILES: &str = "files other than `input` and `output`";

#[derive(Clone, Copy)]
pub(super) enum Function {
    /// From an integer to an integer, or from a real to a real.
    Numeric(UnaryOp),
    /// From a real to a real.
    Mathematical(UnaryOp),
    /// From a real to an integer.
    Rounding(UnaryOp),
    /// `succ` and `pred`.
    Step(BinaryOp),
    /// `eof` and `eoln`.
    Test(Input),
    Odd,
    Ord,
    Chr,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Procedure {
    Read,
    Readln,
    Write,
    Writeln,
    Get,
    Put,
    Page,
    New,
    Dispose,
    Pack,
    Unpack,
    /// `inc` and `dec`.
    Step(BinaryOp),
    Halt,
    Exit,
}

pub(super) fn scope() -> Scope {
    use Entity::{Constant, Function as F, Procedure as P, Type, Unsupported};
    let entities = [
        ("integer", Type(INTEGER)),
        ("real", Type(REAL)),
        ("boolean", Type(BOOLEAN)),
        ("char", Type(CHAR)),
        ("false", Constant(Value::Int(0), BOOLEAN)),
        ("true", Constant(Value::Int(1), BOOLEAN)),
        ("maxint", Constant(Value::Int(i64::MAX), INTEGER)),
        ("input", Entity::File(File::Input)),
        ("output", Entity::File(File::Output)),
        ("abs", F(Function::Numeric(UnaryOp::Abs))),
        ("sqr", F(Function::Numeric(UnaryOp::Square))),
        ("sqrt", F(Function::Mathematical(UnaryOp::Sqrt))),
        ("sin", F(Function::Mathematical(UnaryOp::Sin))),
        ("cos", F(Function::Mathematical(UnaryOp::Cos))),
        ("arctan", F(Function::Mathematical(UnaryOp::Arctan))),
        ("exp", F(Function::Mathematical(UnaryOp::Exp))),
        ("ln", F(Function::Mathematical(UnaryOp::Ln))),
        ("trunc", F(Function::Rounding(UnaryOp::Trunc))),
        ("round", F(Function::Rounding(UnaryOp::Round))),
        ("succ", F(Function::Step(BinaryOp::Add))),
        ("pred", F(Function::Step(BinaryOp::Subtract))),
        ("eof", F(Function::Test(Input::Eof))),
        ("eoln", F(Function::Test(Input::Eoln))),
        ("odd", F(Function::Odd)),
        ("ord", F(Function::Ord)),
        ("chr", F(Function::Chr)),
        ("read", P(Procedure::Read)),
        ("readln", P(Procedure::Readln)),
        ("write", P(Procedure::Write)),
        ("writeln", P(Procedure::Writeln)),
        ("get", P(Procedure::Get)),
        ("put", P(Procedure::Put)),
        ("page", P(Procedure::Page)),
        ("new", P(Procedure::New)),
        ("dispose", P(Procedure::Dispose)),
        ("pack", P(Procedure::Pack)),
        ("unpack", P(Procedure::Unpack)),
        ("text", Unsupported(OTHER_FILES)),
        ("reset", Unsupported(OTHER_FILES)),
        ("rewrite", Unsupported(OTHER_FILES)),
        // The rest is Free Pascal's.
        ("longint", Type(INTEGER)),
        ("int64", Type(INTEGER)),
        ("double", Type(REAL)),
        ("pi", Constant(Value::Real(std::f64::consts::PI), EXTENDED)),
        ("inc", P(Procedure::Step(BinaryOp::Add))),
        ("dec", P(Procedure::Step(BinaryOp::Subtract))),
        ("halt", P(Procedure::Halt)),
        ("exit", P(Procedure::Exit)),
        ("assign", Unsupported(OTHER_FILES)),
        ("close", Unsupported(OTHER_FILES)),
        ("string", Unsupported("strings other than `packed array [1..n] of char`")),
    ];
    entities
        .into_iter()
        .map(|(name, entity)| (name.to_owned(), (entity, Span::default())))
        .collect()
}

impl Checker {
    pub(super) fn standard_function(
        &mut self,
        function: Function,
        name: &Name,
        all: &[Argument],
    ) -> Expr {
        let span = name.span;
        if let Function::Test(test) = function {
            self.only_file(name, all, File::Input);
            return Expr { kind: ExprKind::Input(test), ty: BOOLEAN, span };
        }
        let Some(&[argument]) = self.plain_arguments(name, all, 1..=1).as_deref() else {
            return invalid(span);
        };
        let (op, operand, ty) = match function {
            Function::Numeric(op) => return self.numeric(op, argument),
            Function::Mathematical(op) => {
                let operand = self.expression_of(argument, EXTENDED);
                let keeps_precision = op == UnaryOp::Sqrt && operand.constant().is_none();
                let ty = if keeps_precision { operand.ty } else { EXTENDED };
                (op, operand, ty)
            }
            Function::Rounding(op) => (op, self.expression_of(argument, REAL), INTEGER),
            Function::Odd => (UnaryOp::Odd, self.expression_of(argument, INTEGER), BOOLEAN),
            Function::Chr => (UnaryOp::LowByte, self.expression_of(argument, INTEGER), CHAR),
            Function::Ord => (UnaryOp::Retype, self.ordinal(argument), INTEGER),
            Function::Step(op) => {
                let operand = self.ordinal(argument);
                return self.step(op, operand, constant(Value::Int(1), INTEGER, span));
            }
            Function::Test(_) => unreachable!("handled above"),
        };
        self.rounded(self.unary(op, operand, ty))
    }

    /// The ordinal that is `distance` away from `value`.
    fn step(&self, op: BinaryOp, value: Expr, distance: Expr) -> Expr {
        let ty = self.types().host(value.ty);
        let moved = self.binary(op, value, distance, ty);
        if self.types().size(ty) == 1 { self.unary(UnaryOp::LowByte, moved, ty) } else { moved }
    }

    pub(super) fn standard_procedure(
        &mut self,
        procedure: Procedure,
        name: &Name,
        arguments: &[Argument],
        out: &mut Vec<Stmt>,
    ) {
        use Procedure::*;
        let takes = match procedure {
            Read | Readln | Write | Writeln | Get | Put | Page => {
                return self.input_or_output(procedure, name, arguments, out);
            }
            New | Dispose => 1..=usize::MAX,
            Pack | Unpack => 3..=3,
            Step(_) => 1..=2,
            Halt => 0..=1,
            Exit => 0..=0,
        };
        let Some(arguments) = self.plain_arguments(name, arguments, takes) else { return };
        let optional = |this: &mut Self, position: usize, default| match arguments.get(position) {
            Some(argument) => this.expression_of(argument, INTEGER),
            None => constant(Value::Int(default), INTEGER, name.span),
        };
        let statement = match procedure {
            New | Dispose => {
                // The tags could make a record smaller. Here it has room for any variant.
                arguments[1..].iter().for_each(|tag| _ = self.ordinal_constant(tag, ERROR));
                self.new_or_dispose(procedure, arguments[0])
            }
            Pack => {
                let packed = self.target(arguments[2]);
                let unpacked = self.expression(arguments[0]);
                let part = self.slice(unpacked, arguments[1], &packed);
                Stmt::Assign(packed, part)
            }
            Unpack => {
                let packed = self.expression(arguments[0]);
                let unpacked = self.target(arguments[1]);
                Stmt::Assign(self.slice(unpacked, arguments[2], &packed), packed)
            }
            Step(op) => {
                let place = self.target(arguments[0]);
                let place = self.require_ordinal(place);
                let alias = self.bind(place, out);
                let (place, distance) = (self.variable(alias, name.span), optional(self, 1, 1));
                Stmt::Assign(place.clone(), self.step(op, place, distance))
            }
            Halt => Stmt::Halt(optional(self, 0, 0)),
            _ => Stmt::Exit,
        };
        out.push(statement);
    }

    fn new_or_dispose(&mut self, procedure: Procedure, pointer: &ast::Expr) -> Stmt {
        let is_new = procedure == Procedure::New;
        let pointer = if is_new { self.target(pointer) } else { self.expression(pointer) };
        let Kind::Pointer(target) = *self.types().kind(pointer.ty) else {
            return Stmt::Evaluate(self.mismatch(&pointer, "a pointer"));
        };
        if !is_new {
            return Stmt::Dispose(pointer);
        }
        let kind = ExprKind::New(self.types().size(target));
        let fresh = Expr { kind, ty: pointer.ty, span: pointer.span };
        Stmt::Assign(pointer, fresh)
    }

    /// The elements of `array` from `start` on, as many as `packed` has. Packing changes no layout.
    fn slice(&mut self, array: Expr, start: &ast::Expr, packed: &Expr) -> Expr {
        let mut part = self.element(array, start);
        let size = self.types().size(packed.ty);
        match (&mut part.kind, self.types().kind(packed.ty)) {
            (ExprKind::Element { bounds, stride, .. }, &Kind::Array { element, .. })
                if self.types().compatible(element, part.ty) =>
            {
                let surplus = (size / (*stride).max(1)).saturating_sub(1);
                if surplus > bounds.1.abs_diff(bounds.0) {
                    return self.error(packed.span, "this array is longer than the unpacked one");
                }
                bounds.1 -= surplus as i64;
                Expr { ty: packed.ty, ..part }
            }
            _ if part.ty == ERROR => part,
            _ => self.mismatch(packed, format!("an array of `{}`", self.types().describe(part.ty))),
        }
    }
}
