//! The commands that work on `.messages` files.

use rmenhir_tests::{Outcome, Scratch, assert_golden, tool};

const GRAMMAR: &str = include_str!("../fixtures/messages/sums.mly");
const STORED: &str = include_str!("../fixtures/messages/sums.messages");
const PLACEHOLDER: &str = "<YOUR SYNTAX ERROR MESSAGE HERE>";

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("sums.mly", GRAMMAR).write("sums.messages", STORED);
    scratch
}

fn run(scratch: &Scratch, flags: &str) -> Outcome {
    scratch.rmenhir(&["sums.mly"].into_iter().chain(flags.split(' ')).collect::<Vec<_>>())
}

#[test]
fn the_list_is_complete_and_stable() {
    let scratch = scratch();
    let list = run(&scratch, "--list-errors").success();
    assert_golden("messages/list.messages", &list);
    scratch.write("all", &list);
    assert_eq!(run(&scratch, "--update-errors all").success(), list);
    run(&scratch, "--compile-errors all").success();
    run(&scratch, "--compare-errors sums.messages --compare-errors all").success();
    let missing = run(&scratch, "--compare-errors all --compare-errors sums.messages").failure();
    assert_golden("messages/missing.stderr", &missing);
}

#[test]
fn a_stored_file_compiles_to_its_texts() {
    let scratch = scratch();
    run(&scratch, "--compile-errors sums.messages -o texts.rs").success();
    let main = r#"mod texts;
        fn main() { (0..99).filter_map(texts::message).for_each(|text| println!("{text}|")) }"#;
    let output = scratch.write("main.rs", main).compile_and_run("");
    let mut texts: Vec<_> = output.split_terminator("|\n").collect();
    texts.sort();
    let unclosed =
        "This \"(\" is not closed: \\ {} é\n# is part of the message,\n  and so is this.";
    let expected = "Expected an expression.";
    assert_eq!(texts, ["Comparisons cannot be chained.", expected, expected, unclosed]);
}

#[test]
fn updating_changes_only_generated_comments() {
    let scratch = scratch();
    let updated = run(&scratch, "--update-errors sums.messages").success();
    let written = |text: &str| -> Vec<String> {
        text.lines().filter(|line| !line.starts_with("##")).map(Into::into).collect()
    };
    let respelled = STORED.replace(r#"  "(" "1" ";""#, "main: LPAR INT SEMI");
    assert_eq!(written(&updated), written(&respelled));
    assert!(!updated.contains("state: 99") && updated.contains("## expr -> LPAR expr . RPAR ["));

    scratch.write("saved", format!("\u{FEFF}{}", STORED.replace('\n', "\r\n")));
    assert_eq!(run(&scratch, "--update-errors saved").success(), updated);

    scratch.write("latin1", STORED.chars().map(|c| c as u8).collect::<Vec<_>>());
    let outcome = run(&scratch, "--update-errors latin1");
    assert!(outcome.stderr.contains("read as Latin-1\n  --> latin1:17:"), "{outcome:?}");
    assert_eq!(outcome.success(), updated);
}

#[test]
fn sentences_are_echoed() {
    let scratch = scratch();
    scratch.write("two", "# note\nmain: INT INT\nLPAR RPAR\n\nText\n");
    assert_eq!(run(&scratch, "--echo-errors two").success(), "main: INT INT\nmain: LPAR RPAR\n");
    assert_eq!(
        run(&scratch, "--echo-errors-concrete two").success(),
        "main: INT INT\n## Concrete syntax: 1 1\nmain: LPAR RPAR\n## Concrete syntax: ( )\n"
    );
}

#[test]
fn each_line_is_interpreted_to_an_entry() {
    let input = "INT PLUS INT RPAR\nINT EOF\nLPAR RPAR\n";
    let outcome = scratch().run(tool("rmenhir"), &["sums.mly", "--interpret-error"], input);
    assert_golden("messages/interpret.messages", &outcome.stdout);
    assert!(outcome.failure().contains("<stdin>:2:5"));
}

#[test]
fn merging_keeps_every_written_text() {
    let scratch = scratch();
    let new = "# New.\nLPAR RPAR\n# On it.\nLPAR INT EOF\n\nNew\n\nINT PLUS EOF\n\nFilled\n\n\
        INT LESS INT LESS\n\nComparisons cannot be chained.\n\nINT INT\n\n";
    scratch.write("new", format!("{new}{PLACEHOLDER}\n"));
    let outcome = run(&scratch, "--merge-errors new --merge-errors sums.messages");
    assert!(outcome.stderr.starts_with("warning: the messages for state"), "{outcome:?}");
    assert_golden("messages/merged.messages", &outcome.success());

    scratch.write("blank", format!("LPAR EOF\nINT PLUS PLUS\n\n{PLACEHOLDER}\n"));
    scratch.write("one", "LPAR RPAR\n\nOne\n").write("two", "LPAR RPAR\nINT PLUS EOF\n\nTwo\n");
    assert_eq!(
        run(&scratch, "--merge-errors one --merge-errors blank").success(),
        format!("INT PLUS PLUS\n\n{PLACEHOLDER}\n\nLPAR RPAR\n\nOne\n")
    );
    assert_eq!(
        run(&scratch, "--merge-errors two --merge-errors blank").success(),
        "INT PLUS PLUS\n\nTwo\n\nLPAR RPAR\n\nTwo\n"
    );
}

#[test]
fn faulty_files_get_located_errors() {
    let scratch = scratch();
    let files = [
        "main: INT EOF\nmain: RPAR RPAR\nmain: INT\nmain: LPRA\nmian: INT\n\nText\n",
        "main: RPAR\n\nText\n\nthat goes on after a blank line\n",
        "main: RPAR\n\n# no text\n",
        "main: RPAR\n\nOne\n\nmain: SEMI\n\nAnother\n",
    ];
    let errors = files.map(|text| {
        scratch.write("faulty.messages", text);
        let errors = run(&scratch, "--compile-errors faulty.messages").failure();
        assert_eq!(run(&scratch, "--check --messages faulty.messages").failure(), errors);
        errors
    });
    assert_golden("messages/faulty.stderr", &errors.concat());
    assert_eq!(run(&scratch, "--merge-errors sums.messages").status, Some(2));
}

#[test]
fn a_redundant_sentence_does_not_stop_a_build() {
    let scratch = scratch();
    scratch.write("twice", "main: RPAR\nmain: SEMI\n\nText\n");
    run(&scratch, "--compile-errors twice").failure();
    let outcome = run(&scratch, "--check --messages twice");
    assert!(outcome.stderr.starts_with("warning: two sentences fail in state 0"));
    outcome.success();
}

#[test]
#[ignore = "needs menhir"]
fn menhir_and_rmenhir_read_each_other() {
    let scratch = scratch();
    scratch.write("sums.mly", GRAMMAR.replace("<()>", "<unit>"));
    let menhir = |flags: &[&str]| {
        scratch.run("menhir", &[&["sums.mly", "--canonical"], flags].concat(), "").success()
    };
    scratch.write("theirs", menhir(&["--list-errors"]));
    scratch.write("ours", run(&scratch, "--canonical --list-errors").success());
    menhir(&["--compile-errors", "ours"]);
    menhir(&["--compare-errors", "theirs", "--compare-errors", "ours"]);
    run(&scratch, "--canonical --compile-errors theirs").success();
    run(&scratch, "--canonical --compare-errors ours --compare-errors theirs").success();
}

#[test]
fn the_manual_is_right() {
    let (scratch, manual) = (scratch(), include_str!("../../docs/messages.md"));
    let blocks = |language: &'static str| {
        manual.split("```").filter_map(move |block| block.strip_prefix(language))
    };
    for command in blocks("sh\n").flat_map(str::lines) {
        run(&scratch, command.strip_prefix("rmenhir sums.mly ").unwrap()).success();
    }
    scratch.write("example", blocks("messages\n").next().unwrap());
    assert!(run(&scratch, "--compile-errors example").success().contains("cannot be chained"));
}

/// Gives every state but the last its own sentence as its text, and feeds each to each parser.
#[test]
fn compiled_parsers_show_the_texts() {
    let scratch = scratch();
    scratch.write("all", run(&scratch, "--list-errors").success());
    let sentences = run(&scratch, "--echo-errors all").success();
    let sentences: Vec<_> = sentences.lines().map(|it| it.trim_start_matches("main: ")).collect();
    let (last, written) = sentences.split_last().unwrap();
    let entries: Vec<_> = written.iter().map(|it| format!("{it}\n\nNot \"{it}\".\n\n")).collect();
    scratch.write("own", format!("{}{last}\n\n{PLACEHOLDER}\n", entries.concat()));

    run(&scratch, "--messages own --code -o code.rs").success();
    run(&scratch, "--messages own --table -o table.rs").success();
    run(&scratch, "--compile-errors own -o texts.rs").success();
    let build = rmenhir::Build::new().grammar(scratch.path("sums.mly"));
    build.messages(scratch.path("own")).out_dir(scratch.path("")).try_run().unwrap();

    let lists: Vec<_> =
        sentences.iter().map(|it| format!("vec![{}]", it.replace(' ', ","))).collect();
    let main = r#"mod code; mod table; mod sums; mod texts;
        use rmenhir_runtime::{ParseError, Span, Tokens};
        macro_rules! show { ($($parser:ident)*) => {$({
            use $parser::Token::*;
            for tokens in [LISTS] {
                let mut tokens = Tokens::new(tokens.into_iter().map(|it| (it, Span::new(0, 1))));
                let Err(ParseError::Syntax(error)) = $parser::main(Tokens::read, &mut tokens)
                    else { panic!() };
                assert_eq!(error.custom_message(), texts::message(error.state()));
                println!("{}", error.render("input", "x").lines().next().unwrap());
            }
        })*} }
        fn main() { show!(code table sums); }"#;
    let shown =
        scratch.write("main.rs", main.replace("LISTS", &lists.join(","))).compile_and_run("");
    assert_eq!(shown.lines().count(), 3 * sentences.len());
    for (line, sentence) in shown.lines().zip(sentences.iter().cycle()) {
        let text =
            if sentence == last { "expected".into() } else { format!("Not \"{sentence}\".") };
        assert!(line.contains(&text), "{sentence}: {line}");
    }
}
