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
        ("read(x)", "inf", 106, "invalid number in the input"),
    ];
    let options = Options { dialect: Dialect::Pseudo, no_checks: false };
    for (statement, input, status, message) in cases {
        let text = format!(
            "var i: integer; x: real; a: array [1..3] of integer; p: ^integer; d: array of char;
             begin write('before');
               {statement};
               write('after')
             end."
        );
        let source = Source::new("a \"b\".pas", text);
        let error = format!("a \"b\".pas:3: runtime error: {message}\n");
        let expected = Outcome { output: "before".into(), error, status };
        assert_eq!(interpret(&source, options, input.as_bytes()), expected, "{statement}");
        if CAN_RUN_NATIVE_CODE {
            assert_eq!(
                compile_and_run(&source, options, input.as_bytes()),
                expected,
                "{statement}"
            );
        }
    }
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
    let rounds = std::env::var("ROUNDS").map_or(6, |rounds| rounds.parse().unwrap());
    for path in programs("programs") {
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
            assert!(errors(&source).is_none_or(|message| message.contains("--> p.pas:")));
        }
    }
}
