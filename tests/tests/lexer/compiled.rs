//! The specs in `programs/`. Each has a function `check` in its trailer, with its own assertions.

use rmenhir_tests::{Scratch, root};

const PROGRAMS: [&str; 6] = ["actions", "bytes", "jumps", "matching", "names", "stream"];

/// Generates all the programs as modules of one crate.
fn generate(main: &str) -> Scratch {
    let scratch = Scratch::new();
    let mut modules = String::new();
    for name in PROGRAMS {
        let spec = root().join(format!("tests/tests/lexer/programs/{name}.mll"));
        let outcome = scratch.rlex(&[spec.to_str().unwrap(), "-o", &format!("{name}.rs")]);
        assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
        modules += &format!("mod {name};\n");
    }
    scratch.write("main.rs", modules + main);
    scratch
}

fn main_function() -> String {
    let checks: String = PROGRAMS.iter().map(|name| format!("{name}::check(); ")).collect();
    format!(
        "fn main() {{
            let small = std::thread::Builder::new().stack_size(256 << 10);
            small.spawn(|| {{ {checks} println!(\"checked\"); }}).unwrap().join().unwrap();
        }}"
    )
}

#[test]
fn programs_pass_their_checks_unoptimised_on_a_small_stack() {
    assert_eq!(generate(&main_function()).compile_and_run(""), "checked\n");
}

#[test]
#[ignore = "needs clippy"]
fn output_passes_clippy_in_edition_2021() {
    let flags = ["--edition=2021", "--emit=metadata", "-Dwarnings"];
    generate(&main_function()).compile_with("clippy-driver", &flags).success();
}

#[test]
fn output_needs_no_std_and_two_lexers_share_a_module() {
    let scratch = Scratch::new();
    scratch.write("a.mll", "rule a -> u8 = parse ['a'-'z']+ { 1 } | _ { a(lexbuf) }");
    scratch.write("b.mll", "%bytes rule b -> u8 = parse _ as byte { byte }");
    scratch.rlex(&["a.mll"]).success();
    scratch.rlex(&["b.mll"]).success();
    scratch.write("main.rs", "#![no_std] #![no_implicit_prelude] ::core::include!(\"a.rs\"); ::core::include!(\"b.rs\");");
    scratch.compile_with("rustc", &["--crate-type=lib", "--emit=metadata", "-Dwarnings"]).success();
}

#[test]
fn automata_that_are_deep_or_irreducible_compile_and_run() {
    let long = "ab".repeat(200);
    let spec = format!(
        r#"rule token -> u8 = parse
          | "{long}" {{ 1 }}
          | 'x' ['a' 'b']* 'a' ['a' 'b']^6 'x' {{ 2 }}
          | ['0'-'9']^(1..=300) {{ 3 }}
          | _ {{ 4 }}
        {{
        fn main() {{
            for input in ["{long}", "xbbabbbbbbx", "xbbbabbbbbx", &"7".repeat(301)] {{
                let mut lexbuf = rmenhir_runtime::Lexbuf::new(input);
                print!("{{}}:{{}} ", token(&mut lexbuf).unwrap(), lexbuf.span());
            }}
        }}
        }}"#
    );
    let scratch = Scratch::new();
    scratch.write("main.mll", spec).rlex(&["main.mll"]).success();
    assert!(scratch.read("main.rs").contains("'dispatch"));
    assert_eq!(scratch.compile_and_run(""), "1:0..400 2:0..11 4:0..1 3:0..300 ");
}

#[test]
fn a_large_automaton_becomes_a_table_in_every_mode() {
    let rule = "rule token -> u8 = parse [^ ' ']* 'a' [^ ' ']^9 { 1 } | ' ' { token(lexbuf) } | _ { 2 } | eof { 0 }";
    let (scratch, mut modules, mut calls) = (Scratch::new(), String::new(), String::new());
    for (name, directives, open) in [
        ("text", "", "new(INPUT)"),
        ("bytes", "%bytes", "from_bytes(INPUT.as_bytes())"),
        ("stream", "%stream", "from_reader(INPUT.as_bytes())"),
    ] {
        let spec = format!("{name}.mll");
        scratch.write(&spec, format!("{directives} {rule}")).rlex(&[&spec]).success();
        assert!(scratch.read(&format!("{name}.rs")).contains("static NEXT"));
        modules += &format!("mod {name};");
        calls += &format!(
            "let mut lexbuf = rmenhir_runtime::Lexbuf::{open};
            for _ in 0..3 {{ print!(\"{{}}:{{}} \", {name}::token(&mut lexbuf).unwrap(), lexbuf.span()); }}"
        );
    }
    scratch.write(
        "main.rs",
        format!("{modules} const INPUT: &str = \"baé23456789 b\"; fn main() {{ {calls} }}"),
    );
    let (text, bytes) = ("1:0..12 2:13..14 0:14..14 ", "1:0..11 2:11..12 2:13..14 ");
    assert_eq!(scratch.compile_and_run(""), [text, bytes, text].concat());
}

#[test]
fn unicode_classes_beside_keywords_give_modest_output() {
    let keyword = |number: u32| format!("| i\"key{}word\" {{ {number} }}\n", number * 7919);
    let keywords: String = (0..100).map(keyword).collect();
    let scratch = Scratch::new();
    for (spec, most_states) in [
        (format!("{keywords} | re\"\\p{{XID_Start}}\\p{{XID_Continue}}*\" {{ 100 }}"), 1000),
        ("re\"\\p{L}\"^(1..=10) { 0 }".to_owned(), 11),
    ] {
        scratch.write("a.mll", format!("rule token -> u32 = parse {spec}"));
        let statistics = scratch.rlex(&["--stats", "a.mll"]).success();
        assert!(
            statistics.split(' ').nth(2).unwrap().parse::<u32>().unwrap() <= most_states,
            "{statistics}"
        );
        assert!(scratch.read("a.rs").len() < 80_000);
    }
}

#[test]
fn every_way_of_saving_a_spec_gives_the_same_code() {
    let clean = "(* é *)\nrule token -> u8 = parse\n\t| \"a\\\n  b\" {\n1 }\n\t| eof { 0 }\n";
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{clean}").encode_utf16().flat_map(unit).collect()
    };
    let files: [Vec<u8>; 7] = [
        clean.into(),
        clean.replace('\n', "\r\n").into(),
        format!("\u{FEFF}{clean}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        clean.chars().map(|character| character as u8).collect(),
        clean.trim_end().into(),
    ];
    let scratch = Scratch::new();
    let outputs =
        files.map(|file| scratch.write("a.mll", file).rlex(&["a.mll", "-o", "-"]).success());
    assert!(outputs[0].contains("// a.mll:6"));
    assert!(outputs.iter().all(|output| *output == outputs[0]));
}

#[test]
fn tokens_from_tables_are_those_of_their_actions() {
    let spec = include_str!("programs/constants.mll");
    for (directives, buffer) in [
        ("", "new($text)"),
        ("%bytes", "from_bytes($text.as_bytes())"),
        ("%stream", "from_reader($text.as_bytes())"),
    ] {
        let scratch = Scratch::new();
        scratch.write("l.mll", spec.replace("rule token", &format!("{directives} rule token")));
        scratch.rlex(&["l.mll"]).success();
        assert_eq!(scratch.read("l.rs").matches("::pick::").count(), 2);
        scratch.write(
            "main.rs",
            format!(
                "#[macro_export]
                macro_rules! buffer {{ ($text:literal) => {{ rmenhir_runtime::Lexbuf::{buffer} }} }}
                mod l;
                fn main() {{ l::check() }}"
            ),
        );
        for level in ["-Copt-level=0", "-Copt-level=3"] {
            scratch.compile_with("rustc", &[level, "-Dwarnings", "-Funsafe_code"]).success();
            scratch.run(scratch.path("main"), &[], "").success();
        }
    }
}
