//! The specs in `programs/`. Each has a function `check` in its trailer, with its own assertions.

use rmenhir_tests::{Scratch, root};

const PROGRAMS: [&str; 9] =
    ["actions", "bytes", "generic", "jumps", "matching", "names", "resizing", "several", "stream"];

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
#[ignore = "needs clippy"]
fn output_is_silent_under_strict_lints() {
    let rules = r#"
        /// Reads a `token`.
        PUB rule token<T: Default>(depth: usize, names: &mut Vec<String>) -> Option<T> = parse
          | ' '+ | '#' [^ '\n']*         { token(lexbuf, depth, names) }
          | "if" | "then" | "else" | "end" { Some(T::default()) }
          | re"\p{L}"+ as name / ' '* '(' { names.push(format!("{name:?}")); None }
          | re"\p{L}"+ | eof             { None }
          | ('-' as sign)? ['0'-'9']+    { sign.map(|_| T::default()) }
          | '('                          { inner(lexbuf, depth + 1, names) }
          | '"'                          { string(lexbuf)?; None }
        #[allow(clippy::eq_op)]
        PUB and inner<T: Default>(depth: usize, names: &mut Vec<String>) = parse
          | _ { token(lexbuf, depth - depth, names) }
        PUB and string -> () = parse '"' {} | _ { string(lexbuf) }
        PUB and large -> u8 = parse _* 'a' ['a' 'b']^8 { 1 }"#;
    let main = "//! A library.
        #![forbid(missing_docs, unsafe_code, missing_debug_implementations)]
        #![deny(warnings, unused, rust_2018_idioms, unreachable_pub, single_use_lifetimes)]
        #![deny(unused_lifetimes, unused_qualifications, unused_results, let_underscore_drop)]
        #![deny(trivial_casts, trivial_numeric_casts, variant_size_differences, unnameable_types)]
        #![deny(clippy::all, clippy::pedantic, clippy::nursery, clippy::missing_docs_in_private_items)]
        #![deny(clippy::unwrap_used, clippy::indexing_slicing, clippy::as_conversions)]
        /// Public.
        pub mod text;
        /// Private.
        mod stream;
        /// Private, and says so.
        #[forbid(unreachable_pub)]
        mod bytes;";
    let scratch = Scratch::new();
    for (name, directive, visibility) in
        [("text.mll", "", ""), ("stream.mll", "%stream", ""), ("bytes.mll", "%bytes", "pub(crate)")]
    {
        let rules = rules.replace("PUB", visibility).replace(r"\p{L}", r"(?u)\p{Greek}");
        scratch.write(name, format!("{directive}{rules}")).rlex(&[name]).success();
    }
    scratch.write("main.rs", main);
    scratch.compile_with("clippy-driver", &["--crate-type=lib", "--emit=metadata"]).success();
}

#[test]
fn docs_attributes_and_visibility_reach_the_function() {
    let spec = "/// Of a name.\r\nlet pub = ['a'-'z'] #['b']\r\n/// One.\r\n///\r\n//// Plain.\r\n\
        #[inline(never)] pub(in crate::a) rule a -> u8 = parse\n/// Of a clause.\n| pub { 1 }\n\
        (* /// Hidden. *) and b = parse _ { 2 }";
    let code = Scratch::new().write("a.mll", spec).rlex(&["a.mll", "-o", "-"]).success();
    let lines = code.lines().filter(|line| !line.starts_with("#[allow"));
    let heads: Vec<_> = lines
        .filter(|line| ["///", "#[inline", "pub"].iter().any(|start| line.starts_with(start)))
        .map(|line| line.split(['<', '`']).next().unwrap().trim_end_matches(" // a.mll:6"))
        .collect();
    let default = "/// Reads the next match of the rule ";
    assert_eq!(
        heads,
        ["/// One.", "///", "#[inline(never)]", "pub(in crate::a) fn a", default, "pub fn b"]
    );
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
fn a_tangled_automaton_of_a_few_hundred_states_becomes_a_table() {
    let scratch = Scratch::new();
    scratch.write("a.mll", "rule token -> u8 = parse _* 'a' ['a' 'b']^8 { 1 }");
    assert!(scratch.rlex(&["a.mll", "-o", "-"]).success().contains("static NEXT"));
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
fn names_borrows_and_guards_mean_what_they_do_in_rust() {
    let scratch = Scratch::new();
    scratch.write("scopes.mll", include_str!("programs/scopes.mll"));
    scratch.rlex(&["--strict", "--allow", "stack-growth", "scopes.mll"]).success();
    let small = "std::thread::Builder::new().stack_size(256 << 10)";
    let main = format!(
        "mod scopes; fn main() {{ {small}.spawn(scopes::check).unwrap().join().unwrap() }}"
    );
    scratch.write("main.rs", main).compile_and_run("");
}

#[test]
fn an_automaton_with_many_bindings_becomes_a_table_and_finds_them() {
    let pattern = "(([^ ',']* as a) '>')? ([^ ',']* as b)? ','* ('<'* as c) \
        ('<' (('$' [^ ',']+)? as d) ','* ('=' [^ ',']+)? '>' '>')?";
    let rule = format!(
        "rule token -> String = parse {pattern} {{ format!(\"{{a:?}} {{b:?}} {{c}} {{d:?}}\") }}"
    );
    let scratch = Scratch::new();
    for (name, directive) in [("text", ""), ("stream", "%stream")] {
        let spec = format!("{name}.mll");
        scratch.write(&spec, format!("{directive} {rule}")).rlex(&[&spec]).success();
        let code = scratch.read(&format!("{name}.rs"));
        assert!(code.contains("static MOVES") && code.len() < 100_000);
    }
    let main = r#"mod text; mod stream; use rmenhir_runtime::Lexbuf;
        fn main() { for input in ["ab>cé,,<<<$x,=y>>", "ab,<$k>>", "ab,<$k>", ""] {
            let found = text::token(&mut Lexbuf::new(input));
            assert_eq!(found, stream::token(&mut Lexbuf::from_reader(input.as_bytes())));
            println!("{}", found.unwrap());
        } }"#;
    let expected = r#"Some("ab") Some("cé") << Some("$x")
None Some("ab")  Some("$k")
None Some("ab") < None
None Some("")  None
"#;
    assert_eq!(scratch.write("main.rs", main).compile_and_run(""), expected);
}
