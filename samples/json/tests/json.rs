//! The `json` command against serde_json.

use fastrand::Rng;
use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

/// The value that the command prints, or its error.
fn json(input: &[u8]) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_json"));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    match output.status.code() {
        Some(0) => Ok(String::from_utf8(output.stdout).unwrap()),
        Some(1) => Err(String::from_utf8(output.stderr).unwrap()),
        status => panic!("status {status:?}"),
    }
}

#[track_caller]
fn assert_agrees(input: &[u8]) {
    let ours = json(input).ok().map(|text| serde_json::from_str::<Value>(&text).unwrap());
    assert!(
        ours == serde_json::from_slice(input).ok(),
        "{}",
        String::from_utf8_lossy(&input[..input.len().min(500)])
    );
}

fn document(rng: &mut Rng, depth: usize) -> String {
    const PIECES: [&str; 12] = [
        "a",
        "key",
        " ",
        "é",
        "😀",
        r"\n",
        r"\\",
        "\\\"",
        r"\/",
        r"\u00e9",
        r"\ud83d\ude00",
        r"\u0000",
    ];
    let string = |rng: &mut Rng| {
        format!(
            "\"{}\"",
            (0..rng.usize(..5)).map(|_| rng.choice(PIECES).unwrap()).collect::<String>()
        )
    };
    let blank = rng.choice(["", "", " ", "\r\n\t"]).unwrap();
    let value = match rng.usize(..if depth == 0 { 4 } else { 8 }) {
        0 => rng.choice(["true", "false", "null", "-0", "0.0"]).unwrap().into(),
        1 => (rng.i64(..) >> rng.u32(..64)).to_string(),
        2 => format!("{}.{}E{:+}", rng.i8(..), rng.u16(..), rng.i8(..)),
        3 => string(rng),
        4 | 5 => format!(
            "[{}]",
            (0..rng.usize(..5)).map(|_| document(rng, depth - 1)).collect::<Vec<_>>().join(",")
        ),
        _ => format!(
            "{{{}}}",
            (0..rng.usize(..5))
                .map(|_| format!("{}:{}", string(rng), document(rng, depth - 1)))
                .collect::<Vec<_>>()
                .join(",")
        ),
    };
    format!("{blank}{value}{blank}")
}

#[test]
fn random_documents_and_their_corruptions_agree() {
    let mut rng = Rng::with_seed(8259);
    for _ in 0..200 {
        let mut bytes = document(&mut rng, 3).into_bytes();
        assert_agrees(&bytes);
        for _ in 0..3 {
            let (at, byte) = (
                rng.usize(..=bytes.len()),
                *rng.choice(b"{}[],:\"\\0123456789.eE+-du \n\x00\xFF").unwrap(),
            );
            let removed = rng.usize(..2).min(bytes.len() - at);
            bytes.splice(at..at + removed, rng.bool().then_some(byte));
            assert_agrees(&bytes);
        }
    }
}

#[test]
fn cargo_metadata_and_twenty_megabytes_agree() {
    let metadata = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version", "1", "--no-deps"])
        .output()
        .unwrap()
        .stdout;
    assert!(metadata.starts_with(b"{\"packages\""));
    assert_agrees(&metadata);
    let record =
        format!("{},\"{}\",", document(&mut Rng::with_seed(1), 4), "plain text ".repeat(100));
    assert_agrees(format!("[{}0]", record.repeat(20_000_000 / record.len() + 1)).as_bytes());
}

#[test]
fn errors_are_located() {
    let deep = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert_eq!(json(deep(1000).as_bytes()), Ok(deep(1000) + "\n"));
    let cases: [(&[u8], &str); 6] = [
        (
            &deep(1_000_000).into_bytes(),
            "nesting is deeper than the limit of 1000\n --> <stdin>:1:1001",
        ),
        (b"[\n\"\xC3\"]", "invalid UTF-8\n --> <stdin>:2:2"),
        (b"[1, 2,]", "expected a value, found `]`\n --> <stdin>:1:7"),
        (b"{\"a\" 1}", "expected `:`, found a number\n --> <stdin>:1:6"),
        (b"[\"a\\nb", "unterminated string\n --> <stdin>:1:2"),
        (b"", "expected a value, found end of input\n --> <stdin>:1:1"),
    ];
    for (input, message) in cases {
        let error = json(input).unwrap_err();
        assert!(error.starts_with(&format!("error: {message}")), "{error}");
    }
}
