//! The grammars of `fixtures/parsers`, each of which checks itself, through both back ends.

use rmenhir_tests::{Scratch, menhir_grammars, root, tool};

fn check_all(backend: &str, edition: &str) {
    let (scratch, folder) = (Scratch::new(), root().join("tests/fixtures/parsers"));
    let (mut modules, mut calls) = (String::new(), String::new());
    for path in folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() == "mly")
    {
        let name = path.file_stem().unwrap().to_str().unwrap();
        scratch
            .rmenhir(&[
                path.to_str().unwrap(),
                backend,
                "--strict",
                "--unused-tokens",
                "--base",
                name,
            ])
            .success();
        modules += &format!("mod {name};\n");
        calls += &format!("{name}::check(); println!(\"{name}\");\n");
    }
    let support = std::fs::read_to_string(folder.join("support.rs")).unwrap();
    scratch.write("main.rs", format!("{support}{modules}fn main() {{\n{calls}}}\n"));
    scratch.compile_with("clippy-driver", &["-Dwarnings", "-Funsafe_code", edition]).success();
    assert_eq!(
        scratch.run(scratch.path("main"), &[], "").success().lines().count(),
        modules.lines().count()
    );
}

#[test]
fn as_code() {
    check_all("--code", "--edition=2024");
}

#[test]
fn as_tables() {
    check_all("--table", "--edition=2021");
}

#[test]
fn parsers_share_tokens_and_trace_like_the_interpreter() {
    let scratch = Scratch::new();
    scratch
        .write("tokens.mly", "%token <u8> N\n%token PLUS END\n%%")
        .write("more.mly", "%%\n%public sum: a = sum PLUS b = N { a + b }");
    scratch.write(
        "sum.mly",
        "%start <u8> main\n%%\nmain: s = sum END { s }\n%public sum: n = N { n }",
    );
    scratch.rmenhir(&["tokens.mly", "--only-tokens"]).success();
    let files = ["tokens.mly", "sum.mly", "more.mly", "--trace"];
    scratch
        .rmenhir(
            &[&files[..], &["--base", "parser", "--external-tokens", "crate::tokens"]].concat(),
        )
        .success();
    scratch.write(
        "main.rs",
        "mod parser; mod tokens; use rmenhir_runtime::Tokens; use tokens::Token::*;
        fn main() {
            let mut tokens = Tokens::new([N(1), PLUS, N(2), END].map(|token| (token, Default::default())));
            print!(\"{:?}\", parser::main(Tokens::read, &mut tokens));
        }",
    );
    assert_eq!(scratch.compile_and_run(""), "Ok(3)");
    let interpreted = scratch
        .run(tool("rmenhir"), &[&files[..], &["--interpret"]].concat(), "N PLUS N END\n")
        .stderr;
    assert!(interpreted.contains("Reducing production sum -> sum PLUS N\n"));
    assert_eq!(scratch.run(scratch.path("main"), &[], "").stderr, interpreted);
}

/// Compiles the `--cst` parser of a real grammar, and compares it with the interpreter.
fn check_trees(grammar: &str, start: &str, flags: &[&str]) {
    let Some(grammars) = menhir_grammars() else { return };
    let path = grammars.iter().find(|path| path.ends_with(grammar)).unwrap();
    let scratch = Scratch::new();
    let rmenhir = |more: &[&str], input: &str| {
        scratch
            .run(
                tool("rmenhir"),
                &[&[path.to_str().unwrap(), "--cst"], flags, more].concat(),
                input,
            )
            .success()
    };
    rmenhir(&["-o", "parser.rs"], "");
    let code = scratch.read("parser.rs");
    let (_, declaration) = code.split_once("pub enum Token {\n").unwrap();
    let lines = declaration.lines().map(str::trim).filter(|line| !line.starts_with("///"));
    let variants = lines.map_while(|line| Some(line.split_once(',')?.0));
    let arms: String = variants.map(|name| format!("{name:?} => parser::Token::{name},")).collect();
    scratch.write(
        "main.rs",
        format!(
            "mod parser; use rmenhir_runtime::Tokens;
            fn main() {{
                for line in std::io::stdin().lines().map(Result::unwrap) {{
                    let words = line.split_whitespace().skip(1).chain([\"EOF\"; 9]);
                    let tokens = words.map(|word| (match word {{ {arms} _ => panic!() }}, Default::default()));
                    match parser::{start}(Tokens::read, &mut Tokens::new(tokens)) {{
                        Ok(tree) => println!(\"ACCEPT\\n{{tree}}\"),
                        Err(_) => println!(\"REJECT\"),
                    }}
                }}
            }}"
        ),
    );
    let sentence = |seed: u32| {
        rmenhir(
            &[
                "--random-sentence",
                start,
                "--random-seed",
                &seed.to_string(),
                "--random-sentence-length",
                &(seed * 2).to_string(),
            ],
            "",
        )
    };
    let sentences: String = (0..30).map(sentence).collect();
    let expected = rmenhir(&["--interpret-show-cst"], &sentences);
    assert!(expected.matches("ACCEPT").count() >= 10, "{expected}");
    assert_eq!(scratch.compile_and_run(&sentences), expected);
}

#[test]
#[ignore = "needs Menhir's test grammars"]
fn trees_of_ocaml() {
    check_trees("ocaml_parser_menhir.mly", "implementation", &["--no-stdlib"]);
}

#[test]
#[ignore = "needs Menhir's test grammars"]
fn trees_of_java() {
    check_trees("cca_java.mly", "main", &[]);
}
