//! The table back end skips chains of unit reductions. The code back end, which runs them at
//! generation time, is the reference.

use fastrand::Rng;
use rmenhir_tests::Scratch;

const GRAMMAR: &str = r#"
%token <u8> N
%token A B C L R S Z
%start <Vec<String>> main
%%
main: lines = line* Z { lines }
line:
  | e = first S { format!("{e}{}", $loc(e)) }
  | e = error S { format!("{:?}{}", e.expected(), $loc) }
first: e = second { e } | a = first A b = second { format!("({a}a{b}){}{}", $loc, $endpos(a)) }
second: e = alias { e } | a = alias B b = second { format!("({a}b{b}){}", $sloc) }
alias: e = third { e }
third: e = fourth { e } | a = third C b = fourth { format!("({a}c{b}){}", $loc(b)) }
fourth: e = atom { e } | L e = first R { e } | L e = blank R { format!("{e}{}", $loc(e)) }
blank: e = nothing { e }
nothing: { String::from("_") }
atom: n = N { n.to_string() }
"#;

const MAIN: &str = r#"
mod code;
mod table;
use code::Token::*;
use rmenhir_runtime::{Span, Tokens};

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let token = |byte| match byte {
        b'a' => A, b'b' => B, b'c' => C, b'(' => L, b')' => R, b';' => S, b'.' => Z,
        digit => N(digit - b'0'),
    };
    let tokens = || Tokens::new(text.bytes().enumerate().map(|(at, byte)| (token(byte), Span::new(2 * at, 2 * at + 1))));
    let lines = table::main(Tokens::read, &mut tokens()).unwrap();
    assert_eq!(lines, code::main(Tokens::read, &mut tokens()).unwrap());
    println!("{}", lines.join("\n"));
}"#;

fn expression(rng: &mut Rng, depth: u32) -> String {
    match rng.u32(..if depth == 0 { 2 } else { 7 }) {
        0 => "()".into(),
        1 => rng.digit(10).into(),
        2 => format!("({})", expression(rng, depth - 1)),
        _ => {
            let (left, right) = (expression(rng, depth - 1), expression(rng, depth - 1));
            format!("{left}{}{right}", rng.char('a'..='c'))
        }
    }
}

#[test]
fn skipped_reductions_change_no_value_position_or_error() {
    let (scratch, mut rng) = (Scratch::new(), Rng::with_seed(1));
    scratch.write("g.mly", GRAMMAR).write("main.rs", MAIN);
    scratch.rmenhir(&["g.mly", "--strict", "--code", "-o", "code.rs"]).success();
    let flags = ["g.mly", "--table", "--external-tokens", "crate::code", "-o", "table.rs"];
    scratch.rmenhir(&flags).success();
    let renames = format!(",{}]", 1_u32 << 31 | 1);
    assert!(scratch.read("table.rs").matches(&renames).count() >= 4);

    let mut input = String::from("1a2c3;");
    for _ in 0..2_000 {
        let mut line = expression(&mut rng, 4);
        if rng.u8(..8) == 0 {
            line.remove(rng.usize(..line.len()));
        }
        input += &(line + ";");
    }
    let printed = scratch.compile_and_run(input + ".");
    assert_eq!(printed.lines().next(), Some("(1a(2c3)8..9)0..910..9"));
    assert_eq!(printed.lines().count(), 2_001);
    assert!(printed.lines().filter(|line| line.starts_with('[')).count() > 100);
}
