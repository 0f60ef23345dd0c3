//! Crates outside the repository that use the tools, in the ways that the manual describes.
#![cfg(unix)]

use rmenhir_tests::manual::check_text;
use rmenhir_tests::{Scratch, crates_target, root, run};
use std::path::{Path, PathBuf};
use std::process::Command;

const OTHER_LEXERS: &str = "\n## Other lexers";
const PACKAGES: [(&str, &str); 3] =
    [("rmenhir", "generator"), ("rmenhir-macros", "macros"), ("rmenhir-runtime", "runtime")];
const PARTS: [&str; 5] = ["common", "conflicts", "grammars", "lexers", "parsers"];

fn page(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

/// An empty folder whose path is the same in each run, so that Cargo can keep what it built.
fn fixed_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

#[track_caller]
fn shell(folder: &Path, script: &str) -> String {
    let mut shell = Command::new("sh");
    shell.args(["-ec", script]).current_dir(folder).env("ROOT", root());
    run(shell.env("CARGO_TARGET_DIR", crates_target()), "").success()
}

/// Follows the README, with `source` in place of each `path = "…"`.
fn follow_the_readme(name: &str, source: &str, tables: &str) {
    let readme = page("README.md");
    let section = &readme[readme.find("\n## Use it in a crate").unwrap()..];
    let mut text = section.replace("name = \"sums\"", &format!("name = \"{name}\""));
    for (_, folder) in PACKAGES {
        text = text.replace(&format!("path = \"../rmenhir/{folder}\""), source);
    }
    assert!(text.contains(source));
    check_text(
        name,
        &text.replace("[dependencies]", &format!("{tables}[dependencies]")),
        &crates_target(),
    );
}

#[test]
fn the_page_on_rust_projects() {
    let page = page("docs/rust-projects.md");
    check_text("Rust projects", page.split_once(OTHER_LEXERS).unwrap().0, &crates_target());
}

#[test]
#[ignore = "needs logos from the registry"]
fn a_parser_reads_from_logos() {
    let scratch = Scratch::new();
    scratch
        .write("src/lib.rs", "")
        .write("Cargo.toml", "package.name = 'fetch'\ndependencies.logos = '0.16'");
    scratch.run(env!("CARGO"), &["fetch"], "").success();
    let page = page("docs/rust-projects.md");
    check_text("Other lexers", page.split_once(OTHER_LEXERS).unwrap().1, &crates_target());
}

#[test]
#[ignore = "slow, and needs git and the registry"]
fn from_a_git_url() {
    let repository = fixed_folder("repository");
    let url = format!("file://{}", repository.display());
    // Fixed dates give the same files the same commit.
    shell(
        &repository,
        "(cd \"$ROOT\"; tar -c --exclude target Cargo.* LICENSE-* generator macros runtime samples tests) | tar -x
        export GIT_AUTHOR_DATE='@1 +0000' GIT_COMMITTER_DATE='@1 +0000' GIT_CONFIG_GLOBAL=/dev/null
        git init -q && git add . && git -c user.name=test -c user.email=test@localhost commit -qm test",
    );
    let scratch = Scratch::new();
    let script = format!(
        "cargo install -q --debug --locked --root . --git '{url}' rmenhir; bin/rlex -V; bin/rmenhir -V"
    );
    let version = env!("CARGO_PKG_VERSION");
    assert_eq!(shell(&scratch.path(""), &script), format!("rlex {version}\nrmenhir {version}\n"));
    follow_the_readme("from-git", &format!("git = {url:?}"), "");
}

#[test]
#[ignore = "slow, and needs the registry"]
fn from_the_packaged_crates() {
    let (folder, version) = (fixed_folder("packages"), env!("CARGO_PKG_VERSION"));
    shell(
        &folder,
        "cargo package -q --manifest-path \"$ROOT/Cargo.toml\" --target-dir . --allow-dirty --no-verify \
            -p rmenhir -p 'rmenhir-[cglmpr]*'
        for archive in package/*.crate; do tar -xmzf \"$archive\"; done",
    );
    let mut patches = String::from("[patch.crates-io]\n");
    let parts = PARTS.map(|part| format!("rmenhir-{part}"));
    for name in parts.iter().map(String::as_str).chain(PACKAGES.map(|(name, _)| name)) {
        let unpacked = folder.join(format!("{name}-{version}"));
        for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
            assert!(unpacked.join(file).metadata().unwrap().len() > 100, "{name} has its {file}");
        }
        patches += &format!("{name}.path = {unpacked:?}\n");
    }
    let source = format!("version = {version:?}");
    let macros = format!("dependencies.rmenhir-macros = {version:?}\n");
    follow_the_readme(
        "from-packages",
        &source,
        &format!("{patches}[target.'cfg(unix)']\n{macros}"),
    );
}

const EVERY_FEATURE: &str = r#"
#![no_std]
#![deny(warnings)]
#![forbid(unsafe_code)]

// This clashes with the handler of std if anything links that.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }

macro_rules! parser {
    ($name:ident: $($option:ident),*) => {
        pub mod $name {
            rmenhir_macros::grammar! {
                #![$($option),*]
                %token <&'input str> WORD
                %token STOP EOF
                %start <usize> count
                %start <Option<&'input str>> first
                %push
                %%
                count: all = sentence* EOF { all.iter().sum() }
                first: word = WORD? EOF { word }
                sentence: words = WORD+ STOP { words.len() + $endpos } | error STOP { 0 }
            }
        }
    };
}
parser!(direct: code);
parser!(driven: table);
parser!(trees: cst);

pub mod text {
    use crate::direct::Token::{self, *};
    rmenhir_macros::lexer! {
        rule token -> Token<'input> = parse
          | ' '+ { token(lexbuf) } | "stop"i { STOP } | r"\p{L}+" as word { WORD(word) } | eof { EOF }
    }
}
pub mod bytes {
    rmenhir_macros::lexer! { %bytes rule first -> Option<u8> = parse (_ as byte)? { byte } }
}
"#;

#[test]
fn without_std_in_both_editions() {
    for edition in ["2021", "2024"] {
        let scratch = Scratch::new();
        let manifest = format!(
            "[dependencies]\nrmenhir-macros.path = '{0}/macros'\n\
            rmenhir-runtime = {{ path = '{0}/runtime', default-features = false }}",
            root().display()
        );
        scratch.package("bare", edition, &manifest).write("src/lib.rs", EVERY_FEATURE);
        scratch.cargo(&["build"]).success();
    }
}

#[test]
fn a_macro_follows_its_file_and_works_in_a_build_script() {
    let scratch = Scratch::new();
    let dependencies = format!(
        "rmenhir-macros.path = '{0}/macros'\nrmenhir-runtime.path = '{0}/runtime'\n",
        root().display()
    );
    let main = "rmenhir_macros::lexer!(\"answer.mll\");
        fn main() { println!(\"{}\", answer(&mut rmenhir_runtime::Lexbuf::new(\"\")).unwrap()); }";
    let build = "rmenhir_macros::lexer! { rule end -> () = parse eof {} }
        fn main() { end(&mut rmenhir_runtime::Lexbuf::new(\"\")).unwrap(); println!(\"cargo::rerun-if-changed=build.rs\"); }";
    scratch.package(
        "follows",
        "2024",
        &format!("[dependencies]\n{dependencies}[build-dependencies]\n{dependencies}"),
    );
    scratch.write("src/main.rs", main).write("build.rs", build);
    let answer = |action: &str| {
        scratch.write("answer.mll", format!("\nrule answer -> u8 = parse eof {{ {action} }}"))
    };

    assert!(scratch.cargo(&["build"]).stderr.contains("cannot read `answer.mll`"));
    assert_eq!(answer("1").cargo(&["run"]).success(), "1\n");
    assert_eq!(answer("2").cargo(&["run"]).success(), "2\n");
    assert!(!scratch.cargo(&["run"]).stderr.contains("Compiling follows"));
    assert!(answer("2 }").cargo(&["build"]).stderr.contains("--> answer.mll:2:"));
    assert!(answer("'2'").cargo(&["build"]).stderr.contains("{ '2' } // answer.mll:2"));
    let json = scratch.cargo(&["build", "--message-format", "json"]).stdout;
    let remapped = scratch.run(rmenhir_tests::tool("rmenhir"), &["--remap"], json).stdout;
    assert!(remapped.contains("--> answer.mll:2:33"), "{remapped}");
}

#[test]
fn remap_says_that_a_build_script_failed() {
    let scratch = Scratch::new();
    let manifest = format!(
        "[build-dependencies]\nrmenhir = {{ path = '{}/generator', default-features = false }}",
        root().display()
    );
    scratch.package("faulty", "2024", &manifest).write("src/lib.rs", "");
    scratch.write("build.rs", "fn main() { rmenhir::Build::new().lexer(\"a.mll\").run() }");
    scratch.write("a.mll", "rule token = parse digit { 0 }");
    let cargo = scratch.cargo(&["check", "-q", "--message-format", "json"]);
    let remap = |input: &str| scratch.run(rmenhir_tests::tool("rmenhir"), &["--remap"], input);

    let both = remap(&format!("{}{}", cargo.stdout, cargo.stderr));
    assert_eq!((both.status, both.stderr.as_str()), (Some(1), ""));
    assert!(both.stdout.contains("--> a.mll:1:20"), "{}", both.stdout);
    let json_alone = remap(&cargo.stdout);
    assert_eq!(json_alone.status, Some(1));
    assert!(json_alone.stderr.contains("build.rs` did not finish"), "{}", json_alone.stderr);
}
