//! Seeded random programs must print the same interpreted and native.
//!
//! They keep many integers and reals live across calls, nest routines, take up to fourteen
//! parameters, and pass the same few variables by reference. They end, as a routine calls only
//! those that were complete before it, and calls stop when the fuel runs out.

#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

mod common;

use pascal::{Options, Source};

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Integer,
    Real,
    Char,
}

#[derive(Clone)]
struct Function {
    name: String,
    /// Each with whether it is a `var` parameter.
    parameters: Vec<(Type, bool)>,
    result: Type,
}

struct Generator {
    random: fastrand::Rng,
    variables: Vec<(String, Type)>,
    /// Where the current routine's own variables start.
    own: usize,
    functions: Vec<Function>,
    names: usize,
}

impl Type {
    fn name(self) -> &'static str {
        ["integer", "real", "char"][self as usize]
    }
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn ty(&mut self) -> Type {
        self.pick(&[
            Type::Integer,
            Type::Integer,
            Type::Integer,
            Type::Real,
            Type::Real,
            Type::Char,
        ])
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn declare(&mut self, ty: Type) -> String {
        let name = self.fresh("v");
        self.variables.push((name.clone(), ty));
        format!("{name}: {}", ty.name())
    }

    /// Mostly one of the routine's own variables, as only those can stay in registers.
    fn place(&mut self, ty: Type, depth: u32, by_reference: bool) -> String {
        if depth > 0 && self.random.u8(..6) == 0 {
            let index = self.expression(Type::Integer, depth - 1);
            return format!("table[{index} mod 4].{}s", ty.name());
        }
        let is_outer = self.random.u8(..if by_reference { 2 } else { 12 }) == 0;
        let visible = &self.variables[if is_outer { 0 } else { self.own }..];
        let mut names: Vec<_> = visible.iter().filter(|variable| variable.1 == ty).collect();
        names.truncate(if by_reference { 2 } else { usize::MAX });
        self.random.choice(names).map_or(format!("table[0].{}s", ty.name()), |v| v.0.clone())
    }

    fn expression(&mut self, ty: Type, depth: u32) -> String {
        if depth == 0 {
            return match (self.random.u8(..5), ty) {
                (0, Type::Integer) => self.pick(&["0", "1", "(-3)", "64", "5000000000"]).into(),
                (0, Type::Real) => self.pick(&["0.5", "0.1", "(-3.0)"]).into(),
                _ => self.place(ty, 0, false),
            };
        }
        let int = |this: &mut Self| this.expression(Type::Integer, depth - 1);
        let same = |this: &mut Self| this.expression(ty, depth - 1);
        let functions: Vec<_> = self.functions.iter().filter(|f| f.result == ty).cloned().collect();
        match (self.random.u8(..14), ty) {
            (0, _) if !functions.is_empty() => {
                let function = self.random.choice(functions).unwrap();
                self.call(&function, depth - 1)
            }
            (0 | 1, _) => self.place(ty, depth, false),
            (_, Type::Char) => format!("chr({})", int(self)),
            (2, Type::Integer) => {
                let divisor = self.pick(&["2", "3", "7", "16", "(-5)", "1000000007"]);
                format!("({} {} {divisor})", int(self), self.pick(&["div", "mod"]))
            }
            (3, Type::Integer) => {
                format!("({} {} ({} mod 9 + 10))", int(self), self.pick(&["div", "mod"]), int(self))
            }
            (4, Type::Integer) => format!("ord({})", self.condition(depth - 1)),
            (5, Type::Integer) => format!("ord({})", self.expression(Type::Char, depth - 1)),
            (6, Type::Integer) => format!("round(99 * sin({}))", self.expression(Type::Real, 1)),
            (2, Type::Real) => format!("({} mod 100 / 8)", int(self)),
            (3, Type::Real) => format!("({} / (1 + sqrt(abs({}))))", same(self), same(self)),
            (7, _) => format!("({}({}))", self.pick(&["abs", "-", "sqr"]), same(self)),
            _ => format!("({} {} {})", same(self), self.pick(&["+", "-", "+", "*"]), same(self)),
        }
    }

    /// A value to store. Reals stay small, and so finite.
    fn stored(&mut self, ty: Type, depth: u32) -> String {
        let value = self.expression(ty, depth);
        if ty == Type::Real { format!("arctan({value})") } else { value }
    }

    fn condition(&mut self, depth: u32) -> String {
        let ty = self.ty();
        match self.random.u8(..6) {
            0 | 1 if depth > 0 => {
                let op = self.pick(&["and", "or", "and not", "<>"]);
                format!("({} {op} {})", self.condition(depth - 1), self.condition(depth - 1))
            }
            2 => {
                let [a, b, c] = [(); 3].map(|()| self.expression(Type::Char, depth.min(1)));
                format!("({a} in [{b}, 'a'..{c}] + ['0'..'Z'] - [{c}])")
            }
            _ => {
                let op = self.pick(&["=", "<>", "<", "<=", ">", ">="]);
                format!("({} {op} {})", self.expression(ty, depth), self.expression(ty, depth))
            }
        }
    }

    fn call(&mut self, function: &Function, depth: u32) -> String {
        let arguments = function.parameters.iter().map(|&(ty, by_reference)| match by_reference {
            true => self.place(ty, depth.min(1), true),
            false => self.stored(ty, depth.min(1)),
        });
        format!("{}({})", function.name, arguments.collect::<Vec<_>>().join(", "))
    }

    fn statements(&mut self, count: usize, depth: usize, counters: &str) -> String {
        let all: Vec<_> = (0..count).map(|_| self.statement(depth, counters)).collect();
        format!("begin\n{}\nend", all.join(";\n"))
    }

    fn statement(&mut self, depth: usize, counters: &str) -> String {
        let inner = |this: &mut Self| this.statements(2, depth - 1, counters);
        let ty = self.ty();
        match if depth == 0 { 9 } else { self.random.u8(..10) } {
            0 => format!("if {} then {} else {}", self.condition(2), inner(self), inner(self)),
            1 => {
                let last = self.expression(Type::Integer, 1);
                let range = self.pick(&["-1 to", "1 downto"]);
                format!("for {counters}{depth} := {range} {last} mod 3 do {}", inner(self))
            }
            2 => {
                let (key, a, b) = (self.expression(Type::Integer, 1), inner(self), inner(self));
                format!("case {key} mod 7 of 0, 2, 5: {a}; -4..-2, 3: ; else {b} end")
            }
            3 if !self.functions.is_empty() => {
                let function = self.random.choice(self.functions.clone()).unwrap();
                format!("{} := {}", self.place(function.result, 0, false), self.call(&function, 2))
            }
            _ => format!("{} := {}", self.place(ty, 1, false), self.stored(ty, 3)),
        }
    }

    /// Declarations and a body, which ends by printing every variable of its own.
    fn block(&mut self, level: u32, result: Option<(&str, Type)>) -> String {
        let counters = self.fresh("i") + "x";
        let mut text = format!("var {counters}1, {counters}2: integer;\n");
        let mut start = String::new();
        for _ in 0..self.random.usize(..36) {
            let (ty, n) = (self.ty(), self.random.i64(-99..99));
            text += &format!("{};\n", self.declare(ty));
            let value = if ty == Type::Char { format!("chr({n})") } else { n.to_string() };
            start += &format!("v{} := {value};\n", self.names);
        }
        let outer_functions = self.functions.len();
        for _ in 0..[3, self.random.u8(..2), self.random.u8(..2), 0][level as usize] {
            text += &self.function(level + 1);
        }
        let body = self.statements(6, 2, &counters);
        let mut finish: String = (self.variables[self.own..].iter())
            .map(|(name, ty)| match ty {
                Type::Char => format!("writeln(ord({name}));\n"),
                _ => format!("writeln({name});\n"),
            })
            .collect();
        if let Some((name, ty)) = result {
            finish += &format!("{name} := {}", self.expression(ty, 0));
            if let Some(last) = self.functions.last().filter(|last| last.result == ty).cloned() {
                finish += &format!("; if fuel < 200 then {name} := {}", self.call(&last, 0));
            }
        }
        self.functions.truncate(outer_functions);
        format!("{text}begin\n{start}fuel := fuel + 1;\nif fuel < 60 then {body};\n{finish}\nend")
    }

    fn function(&mut self, level: u32) -> String {
        let (name, result) = (self.fresh("f"), self.ty());
        let outer = std::mem::replace(&mut self.own, self.variables.len());
        let count = self.random.usize(..15);
        let parameters: Vec<_> =
            (0..count).map(|_| (self.ty(), self.random.u8(..3) == 0)).collect();
        let declarations: Vec<_> = (parameters.iter())
            .map(|&(ty, is_var)| {
                format!("{}{}", if is_var { "var " } else { "" }, self.declare(ty))
            })
            .collect();
        let block = self.block(level, Some((&name, result)));
        self.variables.truncate(std::mem::replace(&mut self.own, outer));
        let heading = format!("function {name}({}): {}", declarations.join("; "), result.name());
        self.functions.push(Function { name, parameters, result });
        format!("{heading};\n{block};\n")
    }
}

fn program(seed: u64) -> String {
    let random = fastrand::Rng::with_seed(seed);
    let mut generator =
        Generator { random, variables: vec![], own: 0, functions: vec![], names: 0 };
    let table = "array [-3..3] of record chars: char; integers: integer; reals: real end";
    format!("var fuel: integer; table: {table};\n{}.\n", generator.block(0, None))
}

/// `ROUNDS=1000` tries more.
#[test]
fn interpreter_and_native_code_agree() {
    for seed in 0..std::env::var("ROUNDS").map_or(20, |rounds| rounds.parse().unwrap()) {
        let text = program(seed);
        let source = Source::new("random.pas", text.clone());
        let options = Options { no_checks: seed % 2 == 0, ..Options::default() };
        let expected = common::interpret(&source, options, b"");
        assert_eq!(expected.error, "", "seed {seed}:\n{text}");
        assert!(common::compile_and_run(&source, options, b"") == expected, "seed {seed}:\n{text}");
    }
}
