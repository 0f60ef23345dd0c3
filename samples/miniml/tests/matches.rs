//! Seeded random matches. Native code follows the decision trees, and the interpreter does not.

#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

use fastrand::Rng;
use rmenhir_tests::{Sample, Scratch};
use std::collections::BTreeSet;

const MINIML: Sample = Sample { name: "miniml", binary: env!("CARGO_BIN_EXE_miniml") };

const TYPES: &str = "type t = A | B | C of t | D of int * t | E of bool list\n";

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Bool,
    Text,
    List,
    Option,
    T,
    Triple,
}

/// A value, or a pattern. That binds `x` if it `binds`, and then has the type `Int`, `T` or `Triple`.
fn shape(rng: &mut Rng, ty: Type, depth: u32, is_pattern: bool, binds: bool) -> String {
    use Type::*;
    match rng.u32(..8) {
        0 if is_pattern && depth > 0 => {
            let [a, b] = [(); 2].map(|()| shape(rng, ty, depth - 1, true, binds));
            return format!("({a} | {b})");
        }
        1..4 if is_pattern && ty == Int && binds => return "x".into(),
        1..3 if is_pattern && ty != Triple && !binds => return "_".into(),
        _ => {}
    }
    let choice = if depth == 0 { rng.usize(..2) } else { rng.usize(..6) };
    let mut part = |ty, binds| shape(rng, ty, depth.saturating_sub(1), is_pattern, binds);
    match (ty, choice) {
        (Int, _) if binds => format!("({choice} as x)"),
        (Int, _) => ["0", "1", "2", "3", "(-1)", "100"][choice].into(),
        (Bool, _) => (choice % 2 == 0).to_string(),
        (Text, _) => ["\"\"", "\"*\"", "\"a\""][choice % 3].into(),
        (List, 0..2) => "[]".into(),
        (List, _) => format!("({} :: {})", part(Bool, false), part(List, false)),
        (Option, 0..2) => "None".into(),
        (Option, _) => format!("(Some {})", part(Text, false)),
        (T, _) if binds || choice == 2 => format!("(D ({}, {}))", part(Int, binds), part(T, false)),
        (T, 0 | 1) => ["A", "B"][choice].into(),
        (T, 3) => format!("(E {})", part(List, false)),
        (T, _) => format!("(C {})", part(T, false)),
        (Triple, _) => {
            format!("({}, {}, {})", part(T, binds), part(List, false), part(Option, false))
        }
    }
}

/// A type, and the arms of a function on it, a line each.
fn arms(rng: &mut Rng) -> (Type, String) {
    use Type::*;
    let ty = rng.choice([Int, List, Option, T, T, Triple, Triple, Triple]).unwrap();
    let arm = |number| {
        let binds = matches!(ty, Int | T | Triple) && rng.u32(..4) == 0;
        let pattern = shape(rng, ty, 3, true, binds);
        let x = if binds { "x" } else { "1" };
        let guard =
            if rng.u32(..6) == 0 { format!(" when test {number} {x}") } else { String::new() };
        format!("  | {pattern}{guard} -> {number}000 + {x}\n")
    };
    (ty, (1..=7).map(arm).take(2 + ty as usize).collect())
}

const TEST: &str = "let test n x = print_int n; (n + x) mod 2 = 0\n";

#[test]
fn native_code_takes_the_same_arms_as_the_interpreter() {
    let (mut rng, mut source) = (Rng::with_seed(1), format!("{TYPES}{TEST}"));
    for _ in 0..200 {
        let (ty, arms) = arms(&mut rng);
        let values: Vec<_> = (0..12).map(|_| shape(&mut rng, ty, 3, false, false)).collect();
        source += &format!("let () = let f = function\n{arms}  | _ -> 0 in\n");
        source += &format!(
            "  List.iter (fun v -> print_int (f v); print_newline ()) [{}]\n",
            values.join("; ")
        );
    }
    let answers = MINIML.run(&["program"], &source, "").success();
    let expected: Vec<_> = answers.lines().skip(2).collect();
    assert_eq!(expected.len(), 200 * 12);
    assert_eq!(Vec::from_iter(MINIML.compile_and_run(&source, "").success().lines()), expected);
}

/// The lines that have a warning, and whether it is of a missing case.
fn ocaml_warnings(source: &str) -> BTreeSet<(usize, bool)> {
    let scratch = Scratch::new();
    let flags = ["-stop-after", "typing", "-w", "-a+8+11", "-error-style", "short", "program.ml"];
    let outcome = scratch.write("program.ml", source).run("ocamlopt", &flags, "");
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    let warning = |text: &str| (first_number(text), text.contains("Warning 8"));
    outcome.stderr.split("File \"program.ml\"").skip(1).map(warning).collect()
}

fn first_number(text: &str) -> usize {
    text.split(|c: char| !c.is_ascii_digit()).find_map(|digits| digits.parse().ok()).unwrap()
}

#[test]
#[ignore = "needs ocamlopt"]
fn the_warnings_are_those_of_ocaml() {
    let mut rng = Rng::with_seed(2);
    let functions: String =
        (0..2_000).map(|_| format!("let f = function\n{}", arms(&mut rng).1)).collect();
    let source = format!("{TYPES}{TEST}{functions}");
    let messages = MINIML.run(&["program"], &source, "").stderr;
    let (mut ours, mut lines) =
        (BTreeSet::new(), Vec::from_iter(source.lines().map(str::to_owned)));
    let mut examples = Vec::new();
    for warning in messages.split("warning: ").skip(1) {
        let (message, place) = warning.split_once("-->").unwrap();
        let example = message.split('`').nth(1);
        ours.insert((first_number(place), example.is_some()));
        examples.extend(example.map(|example| (first_number(place), example)));
    }
    assert!(examples.len() > 500 && ours.len() - examples.len() > 500);
    assert_eq!(ours, ocaml_warnings(&source));

    // An example is disjoint from the arms without guards, so as a first arm it makes none unused.
    for (line, example) in examples {
        lines[line - 1] += &format!(" {example} -> 0");
    }
    let unused = |warnings: BTreeSet<(usize, bool)>| -> Vec<_> {
        warnings
            .into_iter()
            .filter(|&(line, missing)| !missing && !lines[line - 1].contains("when"))
            .collect()
    };
    assert_eq!(unused(ocaml_warnings(&lines.join("\n"))), unused(ours));
}

#[test]
fn equal_matrices_are_shared_and_a_huge_tree_is_refused() {
    let arm = |row| {
        let cell = |column: usize| if column / 2 == row { "true" } else { "_" };
        format!("| {} -> {row}\n", (0..80).map(cell).collect::<Vec<_>>().join(", "))
    };
    let arms: String = (0..40).map(arm).collect();
    MINIML.run(&["program"], &format!("function {arms}"), "").success();
    // A first arm tests every even column, and each outcome leaves other arms alive.
    let source = format!("function {} when true -> 0 {arms}", ["(true | false), _"; 40].join(", "));
    assert!(MINIML.run(&["program"], &source, "").failure().contains("this match is too large"));
}
