//! From a `.mll` and a `.mly` to a running parser, through `build.rs`, the macros and the commands.

use rmenhir::Build;
use rmenhir_tests::{Scratch, assert_golden, crates_target, root, run};
use std::path::Path;
use std::process::Command;

fn example() -> Scratch {
    let scratch = Scratch::new();
    for file in ["build.rs", "src/lexer.mll", "src/parser.mly", "src/main.rs"] {
        scratch
            .write(file, std::fs::read(root().join("tests/fixtures/example").join(file)).unwrap());
    }
    scratch
}

fn check(program: &Path) {
    let evaluate = |source: &str| run(&mut Command::new(program), source);
    assert_eq!(
        evaluate("1 + 2 * x, (* a (* nested *) comment *) (été + 1) * 2").success(),
        "[9, 12]\n"
    );
    assert_eq!(evaluate("").success(), "[]\n");
    let faulty =
        ["1 +\n  y", "1 + * 2", "(1 + 2,\n3", "1 2", "1 (* open", "99999999999999999999", "1 ? 2"];
    assert_golden("example_errors.txt", &faulty.map(|source| evaluate(source).stderr).join("\n"));
    let deep = format!(
        "{}7{} (* {} *)",
        "(".repeat(1_000_000),
        ")".repeat(1_000_000),
        "comment * ".repeat(1_000_000)
    );
    assert_eq!(evaluate(&deep).success(), "[7]\n");
}

#[test]
fn through_a_build_script() {
    let scratch = example();
    let (generator, runtime) = (root().join("generator"), root().join("runtime"));
    let tables = format!(
        "[dependencies]\nrmenhir-runtime.path = {runtime:?}\n\
        [build-dependencies]\nrmenhir = {{ path = {generator:?}, default-features = false }}\n"
    );
    scratch.package("example", "2021", &tables).cargo(&["build"]).success();
    check(&crates_target().join("debug/example"));
}

#[test]
fn through_the_macros() {
    let scratch = example();
    std::fs::remove_file(scratch.path("build.rs")).unwrap();
    let (macros, runtime) = (root().join("macros"), root().join("runtime"));
    let tables = format!(
        "[dependencies]\nrmenhir-macros.path = {macros:?}\nrmenhir-runtime.path = {runtime:?}"
    );
    let main = scratch.package("expanded", "2024", &tables).read("src/main.rs");
    let inline = |path| scratch.read(path).replace(" re\"", " r\"");
    let paths = ["src/lexer.mll", "src/parser.mly"];
    for [lexer, grammar] in [paths.map(|path| format!("{path:?}")), paths.map(inline)] {
        let main = main
            .replace("runtime::include_generated!(\"lexer\")", &format!("macros::lexer!({lexer})"))
            .replace(
                "runtime::include_generated!(\"parser\")",
                &format!("macros::grammar!({grammar})"),
            );
        scratch
            .write("src/main.rs", format!("#![deny(warnings)]\n{main}"))
            .cargo(&["build"])
            .success();
        check(&crates_target().join("debug/expanded"));
    }
}

#[test]
fn through_the_commands() {
    let scratch = example();
    let main = scratch.read("src/main.rs");
    let as_modules = |text: String, name| {
        text.replace(&format!(" {{ rmenhir_runtime::include_generated!(\"{name}\"); }}"), ";")
    };
    scratch.write("main.rs", ["lexer", "parser"].into_iter().fold(main, as_modules));
    assert_eq!(scratch.rlex(&["src/lexer.mll", "-o", "lexer.rs"]).stderr, "");
    for backend in ["--code", "--table"] {
        assert_eq!(scratch.rmenhir(&["src/parser.mly", backend, "-o", "parser.rs"]).stderr, "");
        scratch.compile_with("clippy-driver", &["-Dwarnings"]).success();
        check(&scratch.path("main"));
    }
    scratch.rmenhir(&["src/parser.mly", "--table"]).success();
    assert_eq!(scratch.read("src/parser.rs"), scratch.read("parser.rs"));
    assert!(scratch.read("parser.rs").contains("// src/parser.mly:15\n"));
}

#[test]
fn code_for_another_runtime_does_not_compile() {
    let scratch = Scratch::new();
    scratch.write("g.mly", "%token A\n%start <()> s\n%%\ns: A {}").rmenhir(&["g.mly"]).success();
    scratch.write(
        "main.rs",
        scratch.read("g.rs").replace("require_version(0,", "require_version(7,") + "fn main() {}",
    );
    assert!(
        scratch.compile_with("rustc", &[]).failure().contains("another version of rmenhir-runtime")
    );
}

#[test]
fn build_refuses_conflicts_and_leaves_outputs_alone() {
    let scratch = Scratch::new();
    let build = |expect: &str| {
        scratch.write("g.mly", format!("%token A UNUSED\n%token EOF {expect}\n%start <()> s\n%%\ns: e EOF {{}}\ne: A {{}} | e A e {{}}\n"));
        Build::new().grammar(scratch.path("g.mly")).out_dir(scratch.path("out")).try_run()
    };
    let warnings = build("%expect 1").unwrap();
    let [warning] = warnings.messages() else { panic!("{warnings}") };
    assert_eq!((warning.is_error(), warning.title()), (false, "the token `UNUSED` is not used"));
    assert_eq!(warning.place().map(|(_, line, column)| (line, column)), Some((1, 10)));

    let written = || scratch.path("out/g.rs").metadata().unwrap().modified().unwrap();
    let before = written();
    build("%expect 1").unwrap();
    for expect in ["", "%expect 2"] {
        assert!(
            build(expect)
                .unwrap_err()
                .messages()
                .iter()
                .any(|message| message.is_error() && message.title().contains("conflict"))
        );
    }
    assert_eq!(written(), before);
}

#[test]
fn a_faulty_spec_leaves_the_old_output_whole() {
    let scratch = Scratch::new();
    scratch
        .write("g.rs", "old")
        .write("g.mly", "%token A Self\n%start <i64> s\n%%\ns: A Self { f 1 }");
    assert_golden("invalid_rust.txt", &scratch.rmenhir(&["g.mly"]).failure());
    scratch.write("g.mly", "%token <int> A\n%start <unit> s\n%%\ns: x = A { print_int x }");
    assert_golden("ocaml_actions.txt", &scratch.rmenhir(&["g.mly"]).failure());
    scratch.rmenhir(&["g.mly", "--dump"]).success();
    assert_eq!(scratch.read("g.rs"), "old");
}
