//! The names that the checker knows by itself, since no heading could describe them.

use super::scope::{Entity, Scope};
use crate::tree::{BinaryOp, UnaryOp};
use crate::types::{
    BOOLEAN, Bits, CHAR, EXTENDED, INTEGER, Kind, LONG_STRING, POINTER, QWORD, REAL, SHORT_STRING,
    SINGLE, TEXT, Types,
};
use crate::value::Value;
use Entity::{Constant, Function as F, Procedure as P, Type};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Function {
    /// From an integer to an integer, or from a real to a real.
    Numeric(UnaryOp),
    /// From a real to a real.
    Mathematical(UnaryOp),
    /// From a real to an integer.
    Rounding(UnaryOp),
    /// `succ` and `pred`.
    Step(BinaryOp),
    Eof,
    Eoln,
    Odd,
    Ord,
    Chr,
    Low,
    High,
    Length,
    SizeOf,
    Assigned,
    Concat,
    Copy,
    Addr,
    Default,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Procedure {
    Read,
    Readln,
    Write,
    Writeln,
    Str,
    WriteStr,
    Reset,
    Rewrite,
    Get,
    Put,
    Page,
    New,
    Dispose,
    Pack,
    Unpack,
    /// `inc` and `dec`.
    Step(BinaryOp),
    /// `include` and `exclude`.
    Member(crate::ast::Binary),
    SetLength,
    Insert,
    Delete,
    Exit,
    Break,
    Continue,
}

/// Those of ISO 7185, but for `input` and `output`.
pub(super) fn required() -> Scope {
    Scope::of([
        ("integer", Type(INTEGER)),
        ("real", Type(REAL)),
        ("boolean", Type(BOOLEAN)),
        ("char", Type(CHAR)),
        ("text", Type(TEXT)),
        ("false", Constant(Value::Int(0), BOOLEAN)),
        ("true", Constant(Value::Int(1), BOOLEAN)),
        ("maxint", Constant(Value::Int(i64::MAX), INTEGER)),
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
        ("eof", F(Function::Eof)),
        ("eoln", F(Function::Eoln)),
        ("odd", F(Function::Odd)),
        ("ord", F(Function::Ord)),
        ("chr", F(Function::Chr)),
        ("read", P(Procedure::Read)),
        ("readln", P(Procedure::Readln)),
        ("write", P(Procedure::Write)),
        ("writeln", P(Procedure::Writeln)),
        ("reset", P(Procedure::Reset)),
        ("rewrite", P(Procedure::Rewrite)),
        ("get", P(Procedure::Get)),
        ("put", P(Procedure::Put)),
        ("page", P(Procedure::Page)),
        ("new", P(Procedure::New)),
        ("dispose", P(Procedure::Dispose)),
        ("pack", P(Procedure::Pack)),
        ("unpack", P(Procedure::Unpack)),
    ])
}

/// Free Pascal's. `library/system.pas` has the rest.
pub(super) fn extensions(types: &mut Types) -> Scope {
    let sizes = [("byte", "shortint", 1), ("word", "smallint", 2), ("longword", "longint", 4)];
    let integers = sizes
        .into_iter()
        .flat_map(|(unsigned, signed, bytes)| [(unsigned, bytes, false), (signed, bytes, true)]);
    let integers = integers.map(|(name, bytes, is_signed)| {
        let (low, high) = Bits { bytes, is_signed }.bounds();
        let ty = types.add(Kind::Subrange { host: INTEGER, low, high }, bytes.into());
        types.christen(ty, name);
        (name, Type(ty))
    });
    Scope::of(integers.chain([
        ("qword", Type(QWORD)),
        ("single", Type(SINGLE)),
        ("extended", Type(EXTENDED)),
        ("pointer", Type(POINTER)),
        ("string", Type(SHORT_STRING)),
        ("shortstring", Type(SHORT_STRING)),
        ("ansistring", Type(LONG_STRING)),
        ("pi", Constant(Value::Real(std::f64::consts::PI), EXTENDED)),
        ("low", F(Function::Low)),
        ("high", F(Function::High)),
        ("length", F(Function::Length)),
        ("sizeof", F(Function::SizeOf)),
        ("assigned", F(Function::Assigned)),
        ("concat", F(Function::Concat)),
        ("copy", F(Function::Copy)),
        ("addr", F(Function::Addr)),
        ("default", F(Function::Default)),
        ("insert", P(Procedure::Insert)),
        ("delete", P(Procedure::Delete)),
        ("writestr", P(Procedure::WriteStr)),
        ("str", P(Procedure::Str)),
        ("inc", P(Procedure::Step(BinaryOp::Add))),
        ("dec", P(Procedure::Step(BinaryOp::Subtract))),
        ("include", P(Procedure::Member(crate::ast::Binary::Add))),
        ("exclude", P(Procedure::Member(crate::ast::Binary::Subtract))),
        ("setlength", P(Procedure::SetLength)),
        ("exit", P(Procedure::Exit)),
        ("break", P(Procedure::Break)),
        ("continue", P(Procedure::Continue)),
    ]))
}
