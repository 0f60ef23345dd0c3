//! Menhir's flags that `rmenhir` spells otherwise, or has no use for.

use std::ffi::OsString;

/// The arguments in our spelling. One that means nothing here gets its answer, and ends the process.
pub(super) fn translate(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut translated: Vec<OsString> = Vec::new();
    for argument in arguments {
        let mut flag = argument.to_str().unwrap_or_default().to_owned();
        if translated.last().is_some_and(|last| last == "--strategy") {
            flag.insert_str(0, "--strategy ");
        }
        if let Some(answer) = answer(&flag) {
            crate::cli::common::log(&format!("error: rmenhir has no `{flag}`: {answer}"));
            std::process::exit(2);
        }
        translated.push(match flag.as_str() {
            "-lg" => "--log-grammar".into(),
            "-la" => "--log-automaton".into(),
            "-help" => "--help".into(),
            "--no-code-generation" => "--check".into(),
            _ => argument,
        });
    }
    translated
}

fn answer(flag: &str) -> Option<&'static str> {
    Some(match flag {
        flag if flag.starts_with("--infer") => "rustc infers the types, so it is not needed",
        flag if flag.starts_with("--coq") || flag.starts_with("--rocq") => {
            "there is no Coq back end"
        }
        "--depend" | "--raw-depend" | "--ocamlc" | "--ocamldep" | "--stdlib" => {
            "it is about building OCaml; see `rmenhir::Build` for Cargo"
        }
        flag if flag.starts_with("--suggest-") => {
            "it is about linking OCaml; generated code needs only the crate rmenhir-runtime"
        }
        "--cmly" | "--inspection" | "--unparsing" | "--dump-menhirLib" => {
            "it is about Menhir's OCaml libraries; `--dump` describes the automaton"
        }
        "--fixed-exception" | "--exn-carries-state" => {
            "it is about OCaml's exceptions; parsers return a `ParseError`"
        }
        "--comment" | "--log-code" | "-lc" | "-O" | "--code-ancient" | "--no-code-inlining"
        | "--no-prefix" | "--specialize-token" => "it is about the OCaml code that Menhir writes",
        flag if flag.starts_with("--represent-") || flag.starts_with("--stacklang-") => {
            "it is about the OCaml code that Menhir writes"
        }
        "--strategy simplified" | "--strategy=simplified" | "--error-recovery" => {
            "leave it out; generated parsers recover as yacc's do, and only with `error` rules"
        }
        "--only-preprocess-u" | "--only-preprocess-uu" | "--only-preprocess-for-ocamlyacc" => {
            "`--only-preprocess` prints the plain grammar, and `--skeleton` drops its actions"
        }
        "--list-errors-algorithm" => "`--list-errors` has one algorithm",
        "--timings" | "--timings-to" => "the passes are not timed",
        _ => return None,
    })
}
