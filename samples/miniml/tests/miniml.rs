//! The `miniml` command, as a user runs it.

use rmenhir_tests::{Outcome, Sample, Scratch};

const MINIML: Sample = Sample { name: "miniml", binary: env!("CARGO_BIN_EXE_miniml") };

fn miniml(source: &str) -> Outcome {
    MINIML.run(&["program"], source, "")
}

#[test]
fn the_examples_print_what_they_should() {
    MINIML.assert_examples("ml", |source, _| miniml(source).success());
}

#[test]
#[ignore = "needs ocaml"]
fn the_examples_print_the_same_in_ocaml() {
    MINIML.assert_examples("ml", |source, _| {
        let flags = ["-noinit", "-no-version", "-noprompt", "-w", "-a"];
        let session = format!("Format.set_margin 10000;;\n{source};;\n");
        let answers = Scratch::new().run("ocaml", &flags, session).success();
        format!("{}\n", answers.strip_prefix("- : unit = ()\n").unwrap().trim_end())
    });
}

#[test]
fn errors_show_their_place() {
    let programs = [
        "1 (* open (* shut *)",
        "4611686018427387905",
        "try x with y -> y",
        "let x = in 1",
        "let = 1",
        "(1 + 2",
        "if true then 1",
        "fun -> 1",
        "fst (1, 2, 3)",
        "let rec x = 1",
        "fun (x, x) -> x",
        "let x = 1 in y",
        "if true then 1 else false",
        "1 2",
        "fun x -> x x",
        "fun f -> (f 1, f true)",
        "let f = (fun x -> x) (fun x -> x) in (f 1, f true)",
        "let f x = 1 / x in f 0",
        "not = not",
        "let rec f n = 1 + f n in f 0",
        "\"open",
        "1.5",
        "let rec (f, g) = (not, not)",
        "let r = ref [] in r := [1]; r := [true]",
        "(1 : bool)",
        "fun (x : 'a) (y : 'a) -> if x then y + 1 else 0",
        "Some",
        "Nothing",
        "type t = A of int * int;; fun (A x) -> x",
        "type t = A | A",
        "type t = A of 'a",
        "type t = A of list",
        "type t = A of u",
        "type t = u list and u = t",
        "function (x, 0) | (0, _) -> x",
        "function (x, true) | (0, x) -> x",
        "function 0 -> 1 | [] -> 2",
        "external f : int",
        "let Syntax.negate = not",
        "let f (Some x) = x in f None",
        "match [1] with _ :: _ :: _ -> 0 | [] -> 1 | [_; _] -> 2 | [n] when n > 1 -> 3",
        "1 + List.hd []",
        "assert (1 > 2)",
    ];
    MINIML.assert_errors(&["program"], &programs);
}

#[test]
fn deep_and_long_programs_run_or_are_refused() {
    let nested =
        |open: &str, close: &str, depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
    for (open, close) in [("", "+1"), ("let x = ", " in x"), ("fun _ -> ", ""), ("(0,", ")")] {
        assert!(miniml(&nested(open, close, 9_999)).success().starts_with("- : "));
        assert!(miniml(&nested(open, close, 10_000)).failure().contains("nested too deeply"));
    }
    let chain = "let rec f n k = if n = 0 then k else f (n - 1) (fun x -> k x) in f 300000 not";
    assert_eq!(miniml(chain).success(), "- : bool -> bool = <fun>\n");
    let comment = nested("(* ", " *)", 100_000);
    assert_eq!(miniml(&(comment + &nested("(", ")", 100_000))).success(), "- : int = 1\n");
    let doubling = format!("let f x = (x, x) in {} f", "let f x = f (f x) in ".repeat(9));
    assert!(miniml(&doubling).failure().contains("the types are too large"));
}
