//! The `imp` command, as a user runs it.

use rmenhir_tests::{Outcome, Sample, Scratch};

const IMP: Sample = Sample { name: "imp", binary: env!("CARGO_BIN_EXE_imp") };

fn interpret(source: &str) -> Outcome {
    IMP.run(&["run", "program"], source, "")
}

/// What the compiled program does, without spim's banner.
fn simulate(source: &str) -> Outcome {
    let scratch = Scratch::new();
    scratch.write("program.s", IMP.run_in(&scratch, &["mips", "program"], source, "").success());
    let mut outcome = scratch.run("spim", &["-stext", "4000000", "-file", "program.s"], "");
    let (_, loaded) = outcome.stdout.split_once("Loaded:").expect("spim prints its banner");
    outcome.stdout = loaded.split_once('\n').unwrap().1.to_owned();
    outcome
}

#[test]
fn the_examples_print_what_they_should() {
    IMP.assert_examples("imp", |source, _| interpret(source).success());
}

#[test]
fn errors_show_their_place() {
    let programs = [
        "x = 1;",
        "x := 1\nprint(x);",
        "x := (1 + ;",
        "while (1) { x := 2;",
        "if (1) print(65);",
        "print(2147483648);",
        "x := 1 & 2;",
        "x := 1; /* open",
        "x := 7 % (y - y);",
    ];
    IMP.assert_errors(&["run", "program"], &programs);
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| format!("{}print(65);{}", "if (1) {".repeat(depth), "}".repeat(depth));
    assert_eq!(interpret(&nested(9_000)).success(), "A\n");
    assert!(IMP.run(&["mips", "program"], &nested(9_000), "").success().contains("jal print"));
    assert!(interpret(&nested(20_000)).failure().contains("nested too deeply"));
}

#[test]
#[ignore = "needs spim"]
fn spim_runs_the_examples_to_the_same_output() {
    IMP.assert_examples("imp", |source, _| simulate(source).success());
    let fault = simulate("print(65); print(1 / 0); print(66);");
    assert_eq!((fault.status, &*fault.stdout), (Some(1), "A\nerror: division by zero\n"));
}

fn random_expression(random: &mut fastrand::Rng, depth: u32) -> String {
    let operators = ["+", "-", "*", "==", "!=", "<", "<=", ">", ">=", "&&", "||", "+ -", "* !"];
    let leaves = ["a", "b", "c", "0", "1", "7", "65536", "2147483647"];
    if depth == 0 {
        return random.choice(leaves).unwrap().into();
    }
    let [left, right] =
        [depth - 1, random.u32(..depth)].map(|depth| random_expression(random, depth));
    match random.u8(..6) {
        0 => format!("{left} {} (({right}) * 2 - 1)", random.choice(["/", "%"]).unwrap()),
        1 => format!("{left} {} {right}", random.choice(operators).unwrap()),
        _ => format!("({left} {} {right})", random.choice(operators).unwrap()),
    }
}

#[test]
#[ignore = "needs spim"]
fn spim_agrees_with_the_interpreter_on_random_expressions() {
    let mut random = fastrand::Rng::with_seed(1);
    // The loop is longer than a branch can reach.
    let mut source = String::from("while (round < 3) { round := round + 1;\n");
    for variable in ["a", "b", "c"].into_iter().cycle().take(900) {
        let value = random_expression(&mut random, 4);
        source +=
            &format!("{variable} := {variable} * 3 + ({value}); print(80 + {variable} % 43);\n");
    }
    source += "}";
    assert_eq!(simulate(&source).success(), interpret(&source).success());
}
