//! The `minic` command, as a user runs it.

#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

use rmenhir_tests::{Sample, Scratch};

const MINIC: Sample = Sample { name: "minic", binary: env!("CARGO_BIN_EXE_minic") };
const COMPILE: [&str; 3] = ["program", "-o", "executable"];

#[test]
fn the_examples_print_what_they_should() {
    MINIC.assert_examples("c", |source, input| MINIC.compile_and_run(source, input).success());
}

#[test]
#[ignore = "needs gcc"]
fn the_examples_print_the_same_with_gcc() {
    MINIC.assert_examples("c", |source, input| {
        let scratch = Scratch::new();
        let prelude =
            "#include <stdio.h>\n#include <stdlib.h>\n#include <unistd.h>\n#define int long\n";
        scratch.write("program.c", format!("{prelude}{source}"));
        scratch.run("gcc", &["-fwrapv", "program.c"], "").success();
        scratch.run(scratch.path("a.out"), &[], input).success()
    });
}

#[test]
fn a_program_may_use_the_names_of_the_library() {
    let source = "int stdout; int malloc(int n) { return n + 1; } int main() { return malloc(6); }";
    assert_eq!(MINIC.compile_and_run(source, "").status, Some(7));
}

#[test]
fn the_source_is_never_overwritten() {
    let (scratch, source) = (Scratch::new(), "int main() {}");
    MINIC.run_in(&scratch, &["program", "-o", "./program"], source, "").failure();
    assert_eq!(scratch.read("program"), source);
}

#[test]
fn errors_show_their_place() {
    let programs = [
        "/* open",
        "#define N 1",
        "char c;",
        "int n = 08;",
        "int main() { return 1 }",
        "int main() { if (1) { return 1 + ; }",
        "int main() { if (1) { return 1; }",
        "int main() { { typedef int T; } T x; }",
        "typedef int T; int main() { return T; }",
        "int main() { int 3; }",
        "main() {}",
        "int f() {}",
        "int main(int n) {}",
        "int main() { return n; }",
        "int main() { int n, n; }",
        "int main; int main() {}",
        "int f(); int main() { f(); }",
        "void main(); int main() {}",
        "int main() { putchar(1, 2); }",
        "int main() { 1 = 2; }",
        "int main() { break; }",
        "int main() { return; }",
        "int main() { return free(0); }",
        "int main() { int n; n->a; }",
        "struct s { int a, a; };",
        "struct s { int a; } v;",
        "struct s { int a; } *p; int main() { p->b; }",
        "struct s { int a; } *p; int main() { p.a; }",
        "struct s *p; int main() { p->a; }",
        "struct s *p; struct t *q; int main() { p = q; }",
        "int *p; int main() { p * 2; }",
    ];
    MINIC.assert_errors(&COMPILE, &programs);
}

#[test]
fn deep_programs_compile_or_are_refused() {
    let nested = |depth| {
        let (blocks, sum, ends) = ("{".repeat(depth), "+n".repeat(depth), "}".repeat(depth));
        format!("int n = 1; int main() {{ {blocks} return n{sum}; {ends} }}")
    };
    assert_eq!(MINIC.compile_and_run(&nested(9_999), "").status, Some(10_000 % 256));
    assert!(MINIC.run(&COMPILE, &nested(10_000), "").failure().contains("nested too deeply"));
    let variables: String = (0..=1_000).map(|n| format!("int v{n};")).collect();
    for body in [variables, format!("{}1;", "n += ".repeat(1_001))] {
        let message = MINIC.run(&COMPILE, &format!("int n; int main() {{ {body} }}"), "").failure();
        assert!(message.contains("a function may have 1000 variables"));
    }
}
