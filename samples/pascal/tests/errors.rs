//! Wrong programs, failing programs, and programs at the limits.

mod common;

use common::*;
use pascal::{Dialect, Options, Source, Stage};

fn errors(source: &Source) -> Option<String> {
    pascal::emit(source, Options::default(), Stage::Rtl).err().map(|failure| failure.message)
}

#[test]
fn messages_match_their_golden_files() {
    for path in programs("tests/errors") {
        let messages = errors(&source(&path)).expect("the program is wrong");
        assert_golden(&path.with_extension("stderr"), &(messages + "\n"));
    }
}

#[test]
fn faults_stop_the_program_with_a_message_and_the_line() {
    let cases = [
        ("a[i + 4] := 1", "", 201, "index 4 is out of range 1..3"),
        ("i := a[0]", "", 201, "index 0 is out of range 1..3"),
        ("unpack(a, a, 2)", "", 201, "index 2 is out of range 1..1"),
        ("d := new array of char [2]; d[i - 1] := 'x'", "", 201, "index -1 is out of range 0..1"),
        ("d := new array of char [i - 1]", "", 201, "negative array length"),
        ("d := new array of char [maxint]", "", 203, "out of memory"),
        ("write(d[0])", "", 216, "nil pointer dereference"),
        ("i := p^", "", 216, "nil pointer dereference"),
        ("dispose(p)", "", 216, "nil pointer dereference"),
        ("i := 1 div i", "", 200, "division by zero"),
        ("i := 1 mod 0", "", 200, "division by zero"),
        ("x := 1.5 / x", "", 200, "division by zero"),
        ("i := (-maxint - 1) div (i - 1)", "", 215, "overflow in a division"),
        ("x := sqrt(x - 1)", "", 207, "square root of a negative number"),
        ("x := ln(x)", "", 207, "logarithm of a number that is not positive"),
        ("i := round(x + 1e19)", "", 207, "real number too large for an integer"),
        ("read(i)", "12e", 106, "invalid number in the input"),
        ("read(i)", "9223372036854775808", 106, "invalid number in the input"),
        ("s := 'ab'; s[3] := 'c'", "", 201, "index 3 is out of range 1..2"),
        ("{$R+} b := i - 1 {$R-}", "", 201, "value -1 is out of range 0..255"),
        ("{$Q+} i := maxint; inc(i) {$Q-}", "", 215, "integer overflow"),
        ("q", "", 216, "nil pointer dereference"),
        ("assign(f, 'no/file'); reset(f)", "", 2, "there is no file `no/file`"),
        ("writeln(f)", "", 103, "the file is not open"),
        ("i := strtoint('1x')", "", 217, "\"1x\" is an invalid integer"),
        ("read(x)", "", 106, "invalid number in the input"),
        ("read(x)", "inf", 106, "invalid number in the input"),
    ];
    let options = Options { dialect: Dialect::Pseudo, no_checks: false };
    // The first line of the input chooses the statement, and so the line of the fault.
    let arms: String = (cases.iter().zip(3..))
        .map(|(case, line)| format!("{line}: begin {} end;\n", case.0))
        .collect();
    let text = format!(
        "uses sysutils; var i: integer; x: real; a: array [1..3] of integer; p: ^integer; \
           d: array of char; s: ansistring; b: byte; f: text; q: procedure;
         begin write('before'); case readln() of
           {arms}end; write('after') end."
    );
    let (source, folder) = (Source::new("a \"b\".pas", text), tempfile::tempdir().unwrap());
    let executable = folder.path().join("program");
    if CAN_RUN_NATIVE_CODE {
        pascal::build(&source, options, &executable).unwrap();
    }
    for ((statement, input, status, message), line) in cases.into_iter().zip(3..) {
        let (input, error) =
            (format!("{line}\n{input}"), format!("a \"b\".pas:{line}: runtime error: {message}\n"));
        let expected = Outcome { output: "before".into(), error, status };
        assert_eq!(interpret(&source, options, input.as_bytes()), expected, "{statement}");
        if CAN_RUN_NATIVE_CODE {
            assert_eq!(execute(&executable, input.as_bytes()), expected, "{statement}");
        }
    }
}

/// A block that is freed is used again, so the strings of each round are in few places.
#[test]
fn what_is_no_longer_referred_to_is_freed() {
    let text = "{$H+} type r = record s: array [1..2] of string; a: array of string end;
        var i, furthest: integer; x: r; p: ^r;
        function made(old: r): r;
        begin setlength(made.a, 1); made.a[0] := old.s[1] + 'x'; made.s[2] := made.a[0] + '!' end;
        begin
          for i := 1 to 100 do begin
            new(p); p^ := made(x); x := p^; dispose(p);
            if (i < 20) and (integer(x.s[2]) > furthest) then furthest := integer(x.s[2])
          end;
          write(x.s[2], integer(x.s[2]) <= furthest)
        end.";
    assert_eq!(
        interpret(&Source::new("p.pas", text), Options::default(), b""),
        Outcome::success("x!TRUE")
    );
}

#[test]
fn endless_recursion_is_a_stack_overflow() {
    let text = "procedure p; var a: array [1..100000] of real; begin p end; begin p end.";
    let (source, options) = (Source::new("p.pas", text), Options::default());
    let mut outcomes = vec![interpret(&source, options, b"")];
    outcomes.extend(CAN_RUN_NATIVE_CODE.then(|| compile_and_run(&source, options, b"")));
    for Outcome { error, status, .. } in outcomes {
        assert_eq!((status, error.ends_with("runtime error: stack overflow\n")), (202, true));
    }
}

#[test]
fn nesting_is_compiled_up_to_its_limit_and_refused_beyond() {
    let shapes = [
        ("begin i := ", "-(", "i", ")", " end.", 1000),
        ("begin i := ", "i + ", "i", "", " end.", 9990),
        ("begin ", "while i = 1 do ", "", "", " end.", 1000),
        ("begin ", "if i = 1 then else ", "", "", " end.", 9990),
        ("t: ", "array [1..1] of ", "char", "", "; begin end.", 990),
        ("", "procedure p; ", "", "begin end; ", "begin end.", 1000),
    ];
    for (before, open, middle, close, after, limit) in shapes {
        let program = |depth: usize| {
            let (open, close) = (open.repeat(depth), close.repeat(depth));
            Source::new("p.pas", format!("var i: integer; {before}{open}{middle}{close}{after}"))
        };
        assert_eq!(errors(&program(limit)), None);
        assert!(errors(&program(2 * limit)).unwrap().contains("nested too deeply"), "{open}");
    }
}

#[test]
fn oversized_data_is_refused() {
    for declarations in ["a: array [integer] of real", "a, b: array [1..100000000] of real"] {
        let source = Source::new("p.pas", format!("var {declarations}; begin end."));
        assert!(errors(&source).unwrap().contains("more than 1 GiB"));
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = "\u{FEFF}{ é }\nbegin // note\n  write(1 div 0)\nend.";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let variants: [Vec<u8>; 6] = [
        text.replace(' ', "\u{A0}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.chars().skip(1).map(|character| character as u8).collect(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for variant in variants {
        let outcome = interpret(&Source::new("p.pas", variant), Options::default(), b"");
        assert_eq!(outcome.error, "p.pas:3: runtime error: division by zero\n");
    }
}

/// Whatever a slip leaves, it is compiled or refused with a place: nothing panics or hangs.
#[test]
fn damaged_programs_are_handled() {
    let mut random = fastrand::Rng::with_seed(1);
    let rounds = std::env::var("ROUNDS").map_or(3, |rounds| rounds.parse().unwrap());
    let folders = [("", Dialect::Default), ("iso", Dialect::Iso), ("pseudo", Dialect::Pseudo)];
    let all = folders.map(|(folder, dialect)| {
        programs(&format!("programs/{folder}")).into_iter().map(move |path| (path, dialect))
    });
    for (path, dialect) in all.into_iter().flatten() {
        let text = std::fs::read_to_string(path).unwrap();
        let is_word = |c: char| c.is_alphanumeric();
        let characters: Vec<char> = text.chars().collect();
        let pieces: Vec<&[char]> = characters.chunk_by(|&a, &b| is_word(a) && is_word(b)).collect();
        let words: Vec<usize> = (0..pieces.len()).filter(|&at| pieces[at][0] > ' ').collect();
        for _ in 0..rounds {
            let mut damaged = pieces.clone();
            let [to, from] = [(); 2].map(|()| words[random.usize(..words.len())]);
            damaged[to] = pieces[from];
            let source = Source::new("p.pas", String::from_iter(damaged.concat()));
            let failure =
                pascal::emit(&source, Options { dialect, no_checks: false }, Stage::Rtl).err();
            assert!(failure.is_none_or(|failure| failure.message.contains("--> p.pas:")));
        }
    }
}
