//! What shapes the generated items: patterns, doc comments, attributes, visibility and `Send`.

use rmenhir_tests::{Scratch, assert_golden};

#[test]
fn patterns_find_the_tokens_of_an_outside_type() {
    let spec = r#"
        %token IF [@pattern Token::Word("if")] SIGN [@pattern Token::Mark('+') | Token::Mark('-')]
        %token <&'static str> NAME [@pattern Token::Word($)]
        %token <i64> DECIMAL [@pattern Token::Int { value: $, radix: 10 }]
        %token <(i64, u8)> INT [@pattern Token::Int { value: $, radix: $ }]
        %token End BLANK [@pattern Token::Mark(' ')]
        %trivia BLANK
        %start <Vec<String>> main
        %%
        main: all = item* End { all }
        item:
          | n = NAME { n.to_owned() }
          | IF SIGN? n = DECIMAL { format!("if {n}") }
          | n = INT { format!("{n:?}") }"#;
    let main = r#"
        mod code; mod table;
        use rmenhir_runtime::{Span, Tokens};
        #[derive(Clone, Copy)]
        pub enum Token { Word(&'static str), Int { value: i64, radix: u8 }, Mark(char), End }
        use Token::*;
        fn main() {
            let (ten, two) = (Int { value: 7, radix: 10 }, Int { value: 5, radix: 2 });
            let good = [Word("a"), Word("if"), Mark(' '), Mark('-'), ten, two, Word("b"), End];
            for input in [&good[..], &[ten], &[Word("if"), Word("if")], &[Mark('?')]] {
                let tokens = || Tokens::new(input.iter().map(|&token| (token, Span::default())));
                let parsed = code::main(Tokens::read, &mut tokens());
                assert_eq!(parsed, table::main(Tokens::read, &mut tokens()));
                println!("{}", parsed.map_or("refused".into(), |items| items.join(", ")));
            }
        }"#;
    let scratch = Scratch::new();
    scratch.write("p.mly", spec).write("main.rs", main);
    for form in ["code", "table"] {
        let (flag, file) = (format!("--{form}"), format!("{form}.rs"));
        scratch
            .rmenhir(&["p.mly", "--strict", "--external-tokens", "crate", &flag, "-o", &file])
            .success();
    }
    assert_eq!(scratch.compile_and_run(""), "a, if 7, (5, 2), b\nrefused\nrefused\nrefused\n");
}

const DESCRIBED: &str = "
/// Not about a token.
%{ use crate::Count; %}
%[@attr non_exhaustive]
/// An identifier,
/// of letters.
%token <&'input str> ID [@attr doc(alias = \"name\")]
%token /// Not about `PLUS`.
  PLUS
  /// The end.
  EOF
%push(Clone)
/// Counts a sum.
%start <Count> main
%start <()> inner
%%
main [@attr inline]:
  /// Not about an item.
  | all = separated_list(PLUS, ID) /// Nor this.
    EOF { Count(all.len()) }
  | error EOF { Count(0) }
/// Only for this crate.
inner [@visibility pub(crate)]: EOF {}
/// Nor this.
";

#[test]
fn items_are_described_and_silent_under_strict_lints() {
    let main = "//! A library.
        #![forbid(missing_docs, unsafe_code, missing_debug_implementations)]
        #![deny(warnings, unused, rust_2018_idioms, unreachable_pub, single_use_lifetimes)]
        #![deny(unused_lifetimes, unused_qualifications, unused_results, let_underscore_drop)]
        #![deny(trivial_casts, trivial_numeric_casts, variant_size_differences, unnameable_types)]
        #![deny(missing_copy_implementations, redundant_lifetimes, unused_import_braces)]
        #![deny(clippy::all, clippy::pedantic, clippy::nursery, clippy::missing_docs_in_private_items)]
        #![deny(clippy::unwrap_used, clippy::indexing_slicing, clippy::as_conversions)]
        /// Public.
        pub mod code;
        /// Private.
        mod table;
        /// Private, and says so.
        #[forbid(unreachable_pub)]
        mod narrow;
        /// How many.
        #[derive(Clone, Copy, Debug)]
        pub struct Count(pub usize);";
    let scratch = Scratch::new();
    scratch.write("p.mly", DESCRIBED).write("main.rs", main);
    scratch.write("narrow.mly", format!("%[@visibility pub(super)]{DESCRIBED}"));
    scratch.rmenhir(&["p.mly", "--strict", "--code", "-o", "code.rs"]).success();
    scratch.rmenhir(&["p.mly", "--strict", "--table", "-o", "table.rs"]).success();
    scratch.rmenhir(&["narrow.mly", "--strict"]).success();
    scratch.compile_with("clippy-driver", &["--crate-type=lib", "--emit=metadata"]).success();

    let text = scratch.read("code.rs");
    let lines = text.lines().map(|line| line.split(" // ").next().unwrap().trim());
    let outline = lines.filter(|line| !line.starts_with("#[allow")).collect::<Vec<_>>().join("\n");
    for part in [
        "#[non_exhaustive]\npub enum Token",
        "/// An identifier,\n/// of letters.\n#[doc(alias = \"name\")]\nID(",
        "/// The token `PLUS`.\nPLUS,\n/// The end.\nEOF,",
        "/// Counts a sum.\n///\n/// Parses `main` from the tokens that `lexer` reads from `source`.\n#[inline]\npub fn main<",
        "one at a time.\n#[inline]\npub fn main_push<",
        "/// Only for this crate.\n///\n/// Parses `inner`",
        "pub(crate) fn inner_push<",
    ] {
        assert!(outline.contains(part), "{part}");
    }
    assert!(!text.contains("Not about") && !text.contains("Nor this"));
    assert!(scratch.read("narrow.rs").contains("pub(super) enum Token"));
}

#[test]
fn a_push_parser_is_not_send_if_a_hidden_value_is_not() {
    let spec = "%token A END\n%push\n%start <u8> main\n%%\nmain: a = a END { *a }\na: A { std::rc::Rc::new(1) }";
    let main = "mod p;
        fn main() {
            let parser: rmenhir_runtime::PushParser<'_, p::Token, u8> = p::main_push();
            std::thread::spawn(move || drop(parser));
        }";
    let scratch = Scratch::new();
    scratch.write("p.mly", spec).write("main.rs", main).rmenhir(&["p.mly"]).success();
    let errors =
        scratch.compile_with("rustc", &["--emit=metadata", "--error-format=short"]).failure();
    assert!(errors.starts_with("main.rs:4:") && errors.contains("1 previous error"), "{errors}");
}

#[test]
fn a_users_rule_wins_over_a_trailing_list() {
    let scratch = Scratch::new();
    for mark in ["", "%public"] {
        let spec = format!(
            "%token A B C\n%trivia C\n%start <()> main\n%%
            main: separated_nonempty_list_trailing(B) separated_list_trailing(A, A) B {{}}
            {mark} separated_nonempty_list_trailing(X): X X {{}}"
        );
        scratch.write("p.mly", spec);
        let input = "B C B A A C B\nB A B\n";
        let answers = scratch.run(rmenhir_tests::tool("rmenhir"), &["p.mly", "--interpret"], input);
        assert_eq!(answers.success(), "ACCEPT\nREJECT\n");
    }
}

#[test]
fn rewritten_specs_keep_their_declarations() {
    let lines =
        ["%generics <T: Clone>", "%repair", "%glr", "/// Opens.", "%trivia C", "%brackets L R"];
    let spec = "%generics <T: Clone> %repair %glr\n/// Opens.\n%token L\n%token R C
        %trivia C %brackets L R %left L %start <()> main\n%%
        main: L R %dprec 2 %prec L {} | R {} %dprec 1";
    let scratch = Scratch::new();
    scratch.write("p.mly", spec);
    for flag in ["--only-preprocess", "--skeleton"] {
        let text = scratch.rmenhir(&["p.mly", flag]).success();
        for line in lines.iter().chain(&["%dprec 2", "%dprec 1"]) {
            assert!(text.contains(line), "{line}: {text}");
        }
    }
}

#[test]
fn slips_are_explained() {
    let slips = [
        ("%trivia B", "A list(B)"),
        ("%trivia C error \"+\"", "A B"),
        ("%generics <T = u8, 'a, 'a>", "A B"),
        ("%generics <T U>", "A B"),
        ("%parameter <T: Builder> %parameter <builder: &mut T>", "A B"),
        ("%token <u8> C [@pattern Token::C(_)] %token D [@pattern Token::D($)]", "A B C D"),
        ("%[@visibility public] %[@attr #[derive(Eq)]]", "A B"),
        ("", "(A B {})*"),
        ("", "A (A B)*"),
        ("", "A (A B {})*"),
        ("", "A B { f x } | B"),
    ];
    let (scratch, mut all) = (Scratch::new(), String::new());
    for (declarations, symbols) in slips {
        let start = "%start <bool> main";
        scratch.write(
            "p.mly",
            format!("%token A B\n{declarations}\n{start}\n%%\nmain: {symbols} {{}}\n"),
        );
        all += &scratch.rmenhir(&["p.mly", "--external-tokens", "crate"]).failure();
    }
    assert_golden("grammar/interface.stderr", &all);
}

#[test]
fn the_attributes_of_repair_are_checked() {
    let scratch = Scratch::new();
    let tokens = "%token <u8> A [@missing] B [@missing 1 +] C [@cost 1001] D [@cost dear]";
    scratch
        .write("p.mly", format!("%repair\n{tokens}\n%start <()> main\n%%\nmain: A B C D {{}}\n"));
    assert_golden("grammar/repair_attributes.stderr", &scratch.rmenhir(&["p.mly"]).failure());
}
