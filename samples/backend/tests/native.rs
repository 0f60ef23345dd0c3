//! Builds trees by hand, and runs the executables made from them.

#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

use backend::ir::BinaryOp::{self, *};
use backend::ir::{Call, Class, Comparison, Expr, Function, Global, Program, Stmt, Symbol, Width};
use std::process::Command;

/// Runs `main`'s body beside `functions`. The body fails by returning early.
fn assert_succeeds(mut main: Function, mut functions: Vec<Function>, globals: Vec<Global>) {
    main.exported = true;
    main.body.push(Stmt::Call(Call::direct("putchar", vec![Expr::Int(i64::from(b'!'))])));
    main.body.push(Stmt::Return(Some(Expr::Int(0))));
    functions.push(main);
    let assembly = backend::compile(Program { functions, globals }, backend::Stage::Assembly);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test");
    backend::link(&assembly, &[], &path).unwrap();
    let output = Command::new(path).output().unwrap();
    assert_eq!((output.status.code(), &*output.stdout), (Some(0), &b"!"[..]));
}

fn function(name: &str) -> Function {
    Function::new(Symbol::new(name))
}

fn expect(value: Expr, expected: impl Into<Expr>) -> Stmt {
    let fail = vec![Stmt::Return(Some(Expr::Int(1)))];
    Stmt::If(value.compare(Comparison::Equal, expected), vec![], fail)
}

fn call(name: &str, arguments: Vec<Expr>) -> Expr {
    Expr::Call(Class::Int, Call::direct(name, arguments))
}

#[test]
fn operators_agree_with_rust_on_constants_and_variables() {
    type Reference = fn(i64, i64) -> Option<i64>;
    let operators: [(BinaryOp, Reference); 10] = [
        (Add, |a, b| Some(a.wrapping_add(b))),
        (Sub, |a, b| Some(a.wrapping_sub(b))),
        (Mul, |a, b| Some(a.wrapping_mul(b))),
        (MulHigh, |a, b| Some(((i128::from(a) * i128::from(b)) >> 64) as i64)),
        (Div, i64::checked_div),
        (Rem, i64::checked_rem),
        (Xor, |a, b| Some(a ^ b)),
        (ShiftLeft, |a, b| Some(a << (b & 63))),
        (ShiftRight, |a, b| Some(a >> (b & 63))),
        (ShiftRightUnsigned, |a, b| Some((a as u64 >> (b & 63)) as i64)),
    ];
    let values = [0, 1, -1, 2, 3, 7, -7, 10, 64, -65, 1 << 31, 1 << 62, i64::MAX, i64::MIN];
    let mut main = function("main");
    let (x, y) = (main.var(Class::Int), main.var(Class::Int));
    for (op, reference) in operators {
        for (a, b) in values.iter().flat_map(|&a| values.map(|b| (a, b))) {
            let Some(result) = reference(a, b) else { continue };
            main.body.extend([
                Stmt::Assign(x, a.into()),
                Stmt::Assign(y, b.into()),
                expect(Expr::Int(a).binary(op, b), result),
                expect(Expr::Int(a).binary(op, y), result),
                expect(Expr::Var(x).binary(op, b), result),
                Stmt::Assign(y, Expr::Var(x).binary(op, y)),
                expect(y.into(), result),
            ]);
        }
    }
    assert_succeeds(main, vec![], vec![]);
}

#[test]
fn many_arguments_of_both_classes_survive_a_call() {
    let mut sum = function("weighted sum");
    let mut total = Expr::Float(0.0);
    let (mut arguments, mut expected) = (Vec::new(), 0.0);
    for n in 1..=20_i32 {
        let int = Expr::Var(sum.parameter(Class::Int)).unary(backend::ir::UnaryOp::IntToFloat);
        total = total.binary(FloatAdd, int.binary(FloatMul, sum.parameter(Class::Float)));
        arguments.extend([Expr::Int(n.into()), Expr::Float(f64::from(n) + 0.5)]);
        expected += f64::from(n) * (f64::from(n) + 0.5);
    }
    sum.body = vec![Stmt::Call(Call::direct("getpid", vec![])), Stmt::Return(Some(total))];
    let mut main = function("main");
    let result = Expr::Call(Class::Float, Call::direct("weighted sum", arguments));
    main.body.push(expect(result, Expr::Float(expected)));
    assert_succeeds(main, vec![sum], vec![]);
}

#[test]
fn tail_calls_use_no_stack() {
    let mut count = function("count");
    let (n, total) = (count.parameter(Class::Int), count.parameter(Class::Int));
    let again = call("count", vec![Expr::Var(n).plus(-1), Expr::Var(total).plus(2)]);
    count.body = vec![Stmt::Return(Some(Expr::Var(n).choose(again, total)))];
    let mut main = function("main");
    main.body.push(expect(call("count", vec![10_000_000.into(), 0.into()]), 20_000_000));
    assert_succeeds(main, vec![count], vec![]);
}

#[test]
fn heap_globals_and_frame_hold_their_values() {
    let mut main = function("main");
    main.frame_size = 9;
    let node = main.var(Class::Int);
    let global = |name| Expr::Symbol(Symbol::new(name));
    main.body = vec![
        Stmt::Assign(node, call("malloc", vec![16.into()])),
        Stmt::Store(Width::Word, global("head"), node.into()),
        Stmt::Store(Width::Byte, Expr::Frame.plus(8), global("text").plus(1).load(Width::Byte)),
        Stmt::Store(Width::Word, Expr::Var(node).plus(8), Expr::Frame.plus(8).load(Width::Byte)),
        expect(global("head").load(Width::Word).plus(8).load(Width::Word), 0xFF),
    ];
    let text = Global::Constant(Symbol::new("text"), b"\"\xFF\\\n".to_vec());
    assert_succeeds(main, vec![], vec![Global::Zeroed(Symbol::new("head"), 8), text]);
}

#[test]
fn switches_find_dense_sparse_and_extreme_cases() {
    let ranges = [i64::MIN..=-100, 0..=0, 1..=2, 3..=3, 5..=5, 6..=9, 500..=500, 999..=i64::MAX];
    let mut functions = Vec::new();
    let mut main = function("main");
    for (name, ranges) in [("sparse", &ranges[..]), ("dense", &ranges[1..6])] {
        let mut find = function(name);
        let (key, default) = (find.parameter(Class::Int), find.label());
        let cases: Vec<_> = ranges.iter().map(|range| (range.clone(), find.label())).collect();
        find.body.push(Stmt::Switch(key.into(), cases.clone(), default));
        for (index, label) in (0..).zip(cases.iter().map(|case| case.1).chain([default])) {
            find.body.extend([Stmt::Label(label), Stmt::Return(Some(Expr::Int(index)))]);
        }
        functions.push(find);
        for key in (-1..12).chain([i64::MIN, -100, -99, 499, 500, 501, 999, i64::MAX]) {
            let index = ranges.iter().take_while(|range| !range.contains(&key)).count();
            main.body.push(expect(call(name, vec![key.into()]), index as i64));
        }
    }
    assert_succeeds(main, functions, vec![]);
}
