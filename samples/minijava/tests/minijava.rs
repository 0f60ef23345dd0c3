//! The `minijava` command, as a user runs it.

#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

use rmenhir_tests::{Outcome, Sample, Scratch};

const MINIJAVA: Sample = Sample { name: "minijava", binary: env!("CARGO_BIN_EXE_minijava") };

/// A program a line.
const REFUSED: &str = include_str!("refused.txt");
const ACCEPTED: &str = include_str!("accepted.txt");

fn main_of(body: &str) -> String {
    format!(
        "class Main {{ int n; int f() {{ return f(); }} public static void main(String[] a) {{\n{body} }} }}"
    )
}

#[test]
fn the_examples_print_what_they_should() {
    MINIJAVA.assert_examples("java", |source, _| MINIJAVA.compile_and_run(source, "").success());
}

#[test]
#[ignore = "needs java"]
fn the_examples_print_the_same_with_java() {
    MINIJAVA.assert_examples("java", |source, _| {
        Scratch::new().write("Main.java", source).run("java", &["Main.java"], "").success()
    });
}

#[test]
fn errors_show_their_place() {
    let only_here =
        ["class A { long n; }", "class String {}", "class A { native void f(); }", "class A {}"];
    let programs: Vec<_> = REFUSED.lines().chain(only_here).collect();
    MINIJAVA.assert_errors(&["program", "--emit", "asm"], &programs);
    ACCEPTED.lines().for_each(|source| _ = MINIJAVA.run(&["program"], source, "").success());
}

#[test]
#[ignore = "needs java"]
fn javac_refuses_and_accepts_the_same() {
    let (scratch, mut files) = (Scratch::new(), vec!["Verdicts.java".to_owned()]);
    scratch.write(&files[0], include_str!("Verdicts.java"));
    let programs = || {
        REFUSED
            .lines()
            .map(|line| (line, "false"))
            .chain(ACCEPTED.lines().map(|line| (line, "true")))
    };
    for (index, (source, _)) in programs().enumerate() {
        files.push(format!("{index}/A.java"));
        scratch.write(&files[index + 1], source);
    }
    let verdicts =
        scratch.run("java", &Vec::from_iter(files.iter().map(String::as_str)), "").success();
    assert_eq!(verdicts.lines().count(), programs().count());
    for ((source, expected), verdict) in programs().zip(verdicts.lines()) {
        assert_eq!(verdict, expected, "{source}");
    }
}

#[test]
fn a_failure_keeps_the_output_and_tells_its_line() {
    let failures = [
        ("Object o = a; o = (Main) o;", "program:2: error: `String[]` cannot be cast to `Main`"),
        ("a[-1] = null;", "program:2: error: index -1 is out of bounds for length 0"),
        (
            "Object[] b = new Main[1]; b[0] = \"\";",
            "program:2: error: `String` cannot be stored in `Main[]`",
        ),
        ("int[][] b = new int[0][-2];", "program:2: error: an array cannot have length -2"),
        ("a = null; for (String s : a) {}", "program:2: error: null has no elements"),
        ("Main m = null; m.f();", "program:2: error: null has no `f`"),
        ("Main m = null; m.n++;", "program:2: error: null has no `n`"),
        ("int n = 1 % 0;", "program:2: error: division by zero"),
        ("new Main().f();", "program: error: stack overflow"),
        ("a = new String[2000000000];", "program: error: out of memory"),
    ];
    for (body, message) in failures {
        let source = main_of(&format!("System.out.print(1); {body}"));
        let Outcome { status, stdout, stderr } = MINIJAVA.compile_and_run(&source, "");
        assert_eq!((status, &*stdout, stderr.trim_end()), (Some(1), "1", message));
    }
}

#[test]
fn garbage_takes_no_memory() {
    let body = "for (int i = 0; i < 20000; i++) { a = new String[i]; new Main(); } System.out.print(a.length);";
    assert_eq!(MINIJAVA.run_in_little_memory(&main_of(body)), "19999");
}

#[test]
fn deep_programs_compile_or_are_refused() {
    let nested = |depth: usize| {
        let sum = format!("{}n{}", "(".repeat(depth), ")+n".repeat(depth));
        main_of(&format!("int n = 1; System.out.print({sum});"))
    };
    assert_eq!(MINIJAVA.compile_and_run(&nested(1_000), "").success(), "1001");
    let refusal = |source: &str| MINIJAVA.run(&["program"], source, "").failure();
    assert!(refusal(&nested(5_000)).contains("nested too deeply"));
    let variables: String = (0..1_000).map(|n| format!("int v{n};")).collect();
    assert!(refusal(&main_of(&variables)).contains("more than 1000 variables"));
    let chain: String = (0..1_001).map(|n| format!("class C{} extends C{n} {{}}", n + 1)).collect();
    assert!(refusal(&format!("class C0 {{}} {chain}")).contains("1000 ancestors"));
}
