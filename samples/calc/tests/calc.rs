//! The `calc` command, as a user runs it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

fn start(args: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_calc"));
    command
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn calc(args: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut child = start(args);
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn operators_have_their_usual_precedence() {
    for (source, value) in [
        ("1 + 2 * 3", "7"),
        ("8 - 2 - 1", "5"),
        ("-2 ^ 2", "-4"),
        ("2 ^ 3 ^ 2", "512"),
        ("(1 + 6) / 2", "3.5"),
        ("7 % 4", "3"),
    ] {
        assert_eq!(calc(&[source], b""), (0, format!("{value}\n"), String::new()), "{source}");
    }
}

#[test]
fn errors_show_their_place() {
    let expected = "\
error: expected an operator or `)`, found end of input
 --> <argument>:1:11
  |
1 | 2 * (3 + 4
  |           ^
  |     - this `(` is still open
  = note: for an operator, the next token is `+`, `-`, `*`, `/`, `%` or `^`
";
    assert_eq!(calc(&["2 * (3 + 4"], b""), (1, String::new(), expected.into()));
    assert!(
        calc(&["1 / (2 - 2)"], b"").2.starts_with("error: division by zero\n --> <argument>:1:5")
    );
}

#[test]
fn a_line_is_answered_before_the_next_is_written() {
    let mut child = start(&[]);
    let (mut input, mut answers) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (line, answer) in [("1 + 2\n", "3"), ("2 * (3 +\n\n4\n)\n", "14")] {
        input.write_all(line.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_session_goes_on_after_an_error() {
    let (status, answers, errors) = calc(&[], b"1 2 3\n4\r\n5 $ \xFF 6\n1 /\n 0\n7");
    assert_eq!((status, answers.as_str()), (1, "4\n7\n"));
    let places: Vec<_> =
        errors.lines().filter_map(|line| line.strip_prefix(" --> <stdin>:")).collect();
    assert_eq!(places, ["1:3", "3:3", "5:2"]);
    assert!(calc(&[], b"1 +\n").2.contains("found end of input"));
}
