//! `rmenhir --fix`.

use rmenhir_tests::{Scratch, assert_golden, root, tool};

fn golden(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("tests/golden/conflicts/{name}.mly"))).unwrap()
}

fn folder(bytes: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("grammar.mly", bytes);
    scratch
}

/// The text after a `--fix` that leaves no warning.
fn fixed(text: &str) -> String {
    let scratch = folder(text);
    scratch.rmenhir(&["grammar.mly", "--fix", "--strict"]).success();
    scratch.rmenhir(&["grammar.mly", "--check", "--strict"]).success();
    assert!(!scratch.path("grammar.rs").exists());
    scratch.read("grammar.mly")
}

#[test]
fn check_prints_the_decisions_and_the_diff_and_writes_nothing() {
    for name in ["call_or_statement", "hidden_operator_and_else", "trailing_comma"] {
        let scratch = folder(golden(name));
        let printed = scratch.rmenhir(&["grammar.mly", "--fix", "--check"]).success();
        assert_golden(&format!("conflicts/{name}.fix"), &printed);
        scratch.rmenhir(&["grammar.mly", "--fix", "--check", "--strict"]).failure();
        assert_eq!(scratch.read("grammar.mly"), golden(name));

        // These are short enough for one hunk to hold every line that changes.
        let rows = printed.split_once(" @@\n").unwrap().1.lines();
        let new: Vec<_> = rows.filter_map(|row| row.strip_prefix([' ', '+'])).collect();
        let text = fixed(&golden(name));
        assert!(text.contains(&new.join("\n")), "{text}");
        assert_eq!(fixed(&text), text);
    }
}

#[test]
fn the_mended_parser_reads_as_was_printed() {
    let scratch = folder(fixed(&golden("call_or_statement")));
    let input = "NAME LPAR NAME RPAR LPAR NAME RPAR LPAR NAME RPAR EOF\n\
                 NAME LPAR NAME RPAR NAME LPAR NAME RPAR EOF\n";
    let trees = scratch.run(tool("rmenhir"), &["grammar.mly", "--interpret-show-cst"], input);
    let trees = trees.success();
    let counts = trees.lines().map(|line| line.matches("[statement:").count());
    assert_eq!(counts.collect::<Vec<_>>(), [0, 1, 0, 2], "{trees}");
}

#[test]
fn an_input_that_is_lost_is_shown() {
    let text = "%token N LT \"<\" EQ \"==\" EOF\n%start <()> s\n%%\ns: e EOF {}\n\
                e: N {} | e \"<\" e {} | e \"==\" e {}\n";
    let printed = folder(text).rmenhir(&["grammar.mly", "--fix"]).success();
    assert!(printed.contains("refused: N < N • < N EOF"), "{printed}");
}

#[test]
fn what_it_cannot_mend_is_left_and_reported() {
    let used_comma = golden("trailing_comma").replace("\",\"? ", "_last = \",\"? ");
    for text in [golden("arrow"), golden("lr2"), golden("end_of_stream"), used_comma] {
        let scratch = folder(&text);
        let log = scratch.rmenhir(&["grammar.mly", "--fix", "--strict"]).failure();
        assert!(log.contains("`%glr`") || log.contains("end-of-stream"), "{log}");
        assert_eq!(scratch.read("grammar.mly"), text);
    }
    assert!(folder("%%\ns: |").rmenhir(&["grammar.mly", "--fix"]).failure().contains("error"));
}

#[test]
fn expect_stays_true() {
    let text = golden("dangling_else");
    assert_eq!(fixed(&format!("%expect 1\n{text}")), fixed(&text));
    let lookahead = "  | \"then\" a \"if\" \"if\" {} | \"then\" b \"if\" \"x\" {}\n\
                     a: \"x\" {} | a \"else\" {}\nb: \"x\" {} | b \"print\" {}\nexpr:";
    let both = format!("%expect 2\n{}", text.replace("expr:", lookahead));
    let scratch = folder(both);
    scratch.rmenhir(&["grammar.mly", "--fix"]).success();
    assert!(scratch.read("grammar.mly").starts_with("%expect 1\n"));
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let text = format!("// é\n{}", golden("hidden_operator_and_else").trim_end());
    let ways: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| format!("{}\x1A", text.replace('\n', "\r")).into(),
        |text| text.replacen('\n', "\r\n", 1).into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| {
            let text = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        },
    ];
    let expected = fixed(&text);
    for save in ways {
        let scratch = folder(save(&text));
        scratch.rmenhir(&["grammar.mly", "--fix"]).success();
        assert_eq!(std::fs::read(scratch.path("grammar.mly")).unwrap(), save(&expected));
    }
}

#[test]
fn several_files_are_written_together_or_not_at_all() {
    let main =
        "%token X P C EOF\n%start <()> s\n%%\ns: e EOF {} | C xs EOF {}\ne: X {} | e P e {}\n";
    let scratch = folder(main);
    scratch.write("list.mly", "%%\n%public xs: separated_nonempty_list(C, X) C? {}\n");
    let args = ["grammar.mly", "list.mly", "--fix", "--strict"];
    let writable = std::fs::metadata(scratch.path("list.mly")).unwrap().permissions();
    let mut locked = writable.clone();
    locked.set_readonly(true);
    std::fs::set_permissions(scratch.path("list.mly"), locked).unwrap();
    assert!(scratch.rmenhir(&args).failure().contains("read-only"));
    assert_eq!(scratch.read("grammar.mly"), main);

    std::fs::set_permissions(scratch.path("list.mly"), writable).unwrap();
    scratch.rmenhir(&args).success();
    assert!(scratch.read("grammar.mly").contains("%left P"));
    assert!(scratch.read("list.mly").contains("_trailing(C, X) {}"));
}
