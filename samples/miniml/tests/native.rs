//! The executables that `miniml FILE -o PROG` makes.

#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

use rmenhir_tests::{Outcome, Sample, Scratch, assert_golden};

const MINIML: Sample = Sample { name: "miniml", binary: env!("CARGO_BIN_EXE_miniml") };

fn native(source: &str) -> Outcome {
    MINIML.compile_and_run(source, "")
}

#[test]
fn the_programs_print_the_same_compiled_and_interpreted() {
    MINIML.assert_programs("programs", "ml", |source, _| native(source).success());
    MINIML.assert_programs("programs", "ml", |source, _| {
        let answers = MINIML.run(&["program"], source, "").success();
        let is_printed = |line: &&str| !line.starts_with("val ") && !line.starts_with("type ");
        answers.split_inclusive('\n').filter(is_printed).collect()
    });
}

#[test]
#[ignore = "needs ocamlopt"]
fn the_programs_print_the_same_with_ocamlopt() {
    MINIML.assert_programs("programs", "ml", |source, _| {
        let scratch = Scratch::new();
        scratch.write("program.ml", source).run("ocamlopt", &["program.ml"], "").success();
        scratch.run(scratch.path("a.out"), &[], "").success()
    });
}

#[test]
fn a_failure_keeps_the_output_and_tells_its_line() {
    let failures = [
        ("(function [] -> 0) [1]", "program:2: error: no case matches"),
        ("let f n = 1 mod n in f 0", "program:2: error: division by zero"),
        ("(1, not) = (1, not)", "program:2: error: functions cannot be compared"),
        ("assert (1 > 2)", "program:2: error: the assertion is false"),
        ("failwith \"100%s\"", "program:2: error: failure: 100%s"),
        ("List.hd []", "program: error: failure: hd"),
        ("let rec f n = n :: f n in f 0", "program: error: stack overflow"),
    ];
    for (source, message) in failures {
        let Outcome { status, stdout, stderr } = native(&format!("print_int 1;;\n{source}"));
        assert_eq!((status, &*stdout, stderr.trim_end()), (Some(2), "1", message));
    }
}

/// Each loop would overflow the stack if its calls took any, and the last makes 10 GB of lists.
#[test]
fn tail_calls_and_garbage_take_no_memory() {
    let source = "
        let rec ping n = match n with 0 -> 0 | n when n > 0 -> pong (n - 1) | _ -> 1
        and pong n = let m = n - 1 in (); ping m
        let unknown = ref (fun _ _ _ _ _ _ _ -> true)
        let wide n a b c d e f = n = 0 || !unknown (n - 1) b c d e f a
        let rec range n l = if n = 0 then l else range (n - 1) (n :: l)
        let kept = List.init 1000 (fun n -> let text = string_of_int n in fun () -> text ^ \"!\")
        let rec churn n sum = if n = 0 then sum else churn (n - 1) (sum + List.hd (range 1000 []));;
        unknown := wide;
        assert (ping 100_000_000 = 0 && wide 20_000_000 1 2 3 4 5 6 && churn 420_000 0 = 420_000);
        print_string (List.nth kept 999 ())";
    assert_eq!(MINIML.run_in_little_memory(source), "999!");
}

#[test]
fn the_collector_keeps_what_lives() {
    let source = "
        type tree = Leaf | Node of tree * string * tree
        let rec make d = if d = 0 then Leaf else Node (make (d - 1), string_of_int d, make (d - 1))
        let rec size = function Leaf -> 0 | Node (l, s, r) -> size l + String.length s + size r
        let rec deep n = if n = 0 then [] else let cell = ref n in cell :: deep (n - 1)
        let rec double n s = if n = 0 then s else double (n - 1) (s ^ s)
        let old = make 16 and text = double 16 \"ab\";;
        for i = 1 to 20 do assert (size (make 14) = 16414 && double 16 \"ab\" = text) done;
        print_int (size old + List.fold_left (fun sum cell -> sum + !cell) 0 (deep 1_000_000))";
    assert_eq!(native(source).success(), (65_662 + 500_000_500_000_i64).to_string());
}

#[test]
fn the_stages_are_shown() {
    let source = "
        let rec merge less a b = match a, b with
          | [], l | l, [] -> l
          | x :: a, y :: _ when less x y -> x :: merge less a b
          | _, y :: b -> y :: merge less a b
        let parity base =
          let rec even n = if n = 0 then base else odd (n - 1) and odd n = even (n - 1) in
          fun n -> print_string \"n\"; even n;;
        parity 1 2";
    let emit = |stage| MINIML.run(&["program", "--emit", stage], source, "").success();
    assert_golden("samples/miniml.stages", &[emit("matches"), emit("closures")].join("\n"));
    assert!(emit("asm").contains("call gc_refill"));
}

#[test]
fn deep_and_wide_programs_compile_or_are_refused() {
    let list = format!("print_int (List.length [{}])", "1;".repeat(2_000));
    let sum = format!("let n = 1 in print_int (n{})", " + n".repeat(1_999));
    let tuple = format!("let t = (0{}) in print_int (compare t t + 2000)", ", 1".repeat(2_000));
    assert_eq!(native(&[list, sum, tuple].join(";;")).success(), "200020002000");
    let waiting = format!("let f n = n{}", " + succ n".repeat(1_001)) + ";; f 1";
    let message = MINIML.run(&["program", "--emit", "asm"], &waiting, "").failure();
    assert!(message.contains("more than 1000 variables"));
}
