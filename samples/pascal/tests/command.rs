//! `pascalc` itself, and the stages that the manual shows.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The exit status, the standard output and the standard error.
fn pascalc(folder: &Path, arguments: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pascalc"));
    let result = command.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (result.status.code().unwrap(), text(result.stdout), text(result.stderr))
}

fn folder_with(name: &str, text: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    folder
}

fn manual_block(language: &str) -> &'static str {
    let manual = include_str!("../../../docs/pascal.md");
    let (_, rest) = manual.split_once(&format!("```{language}\n")).expect(language);
    rest.split_once("```").unwrap().0
}

#[test]
fn the_manual_shows_each_stage_as_it_is() {
    let folder = folder_with("fact.pas", manual_block("pascal"));
    for stage in ["tokens", "ast", "rtl", "ertl", "ltl", "asm"] {
        let (_, printed, _) = pascalc(folder.path(), &format!("fact.pas --emit {stage}"));
        assert!(printed.contains(manual_block(stage)), "{stage}:\n{printed}");
    }
    assert_eq!(pascalc(folder.path(), "run fact.pas"), (0, "3628800\n".into(), String::new()));
}

#[test]
fn the_manual_shows_real_errors() {
    let folder = folder_with("slips.pas", manual_block("pascal slips"));
    let expected = (1, String::new(), manual_block("errors").to_owned());
    assert_eq!(pascalc(folder.path(), "slips.pas"), expected);
    assert!(!folder.path().join("slips").exists());
}

#[test]
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
fn an_executable_is_named_after_its_source_unless_told_otherwise() {
    let folder = folder_with("p.pas", "begin write(7 / 2); halt(3) end.");
    for (flags, name) in [("", "p"), (" --no-checks -o other", "other")] {
        assert_eq!(pascalc(folder.path(), &format!("p.pas --dialect pseudo{flags}")).0, 0);
        let result = Command::new(folder.path().join(name)).output().unwrap();
        assert_eq!((result.status.code(), &*result.stdout), (Some(3), &b"3"[..]));
    }
    for arguments in ["run p.pas --dialect pseudo", "--dialect pseudo run p.pas"] {
        assert_eq!(pascalc(folder.path(), arguments), (3, "3".into(), String::new()));
    }
}

#[test]
fn the_files_of_the_heading_are_the_arguments() {
    let text = "program copy(source, output, target); var source, target: text; c: char;
        begin reset(source); rewrite(target); read(source, c); write(target, c:2) end.";
    let folder = folder_with("p.pas", text);
    let written = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    for dialect in ["default", "iso", "pseudo"] {
        let outcome =
            pascalc(folder.path(), &format!("run --dialect {dialect} p.pas p.pas {dialect}"));
        assert_eq!((outcome.0, written(dialect)), (0, " p".to_owned()));
    }
    let error = "p.pas:2: runtime error: there is no file `missing`\n";
    assert_eq!(pascalc(folder.path(), "run p.pas missing"), (2, String::new(), error.to_owned()));
    if cfg!(all(target_arch = "x86_64", target_os = "linux")) {
        assert_eq!(pascalc(folder.path(), "p.pas").0, 0);
        let status = Command::new(folder.path().join("p"))
            .current_dir(&folder)
            .args(["p.pas", "native"])
            .status();
        assert_eq!((status.unwrap().code(), written("native")), (Some(0), " p".to_owned()));
    }
}

#[test]
fn checks_can_be_left_out() {
    let folder = folder_with("p.pas", "var p: ^char; begin write(p^) end.");
    assert!(pascalc(folder.path(), "p.pas --emit asm").1.contains("pascal_fault"));
    assert!(!pascalc(folder.path(), "p.pas --emit asm --no-checks").1.contains("pascal_fault"));
}

#[test]
fn wrong_use_is_refused_and_harms_no_file() {
    let folder = folder_with("p", "begin end.");
    for (arguments, status, message) in [
        ("p", 1, "would replace the program"),
        ("p --emit asm -o ./p", 1, "would replace the program"),
        ("missing.pas", 1, "cannot read `missing.pas`"),
        ("p -o no/folder", 1, "cannot make `no/folder`"),
        ("--emit asm run p", 2, "`run` takes one file"),
    ] {
        let (actual, _, error) = pascalc(folder.path(), arguments);
        assert_eq!((actual, error.contains(message)), (status, true), "{error}");
    }
    assert_eq!(fs::read_to_string(folder.path().join("p")).unwrap(), "begin end.");
}
