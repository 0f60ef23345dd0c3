//! Comparisons with CPython 3.11, which must be `python3`. They read its standard library, or the
//! folder that `PYTHON_FOLDER` names.

use python::Bump;
use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

/// Calls `check` with the title, the source and CPython's dump of each case of `oracle.py`.
fn each_case(job: &str, argument: Option<String>, mut check: impl FnMut(&str, &[u8], &str) + Send) {
    let mut command = Command::new("python3");
    command.args(["tests/oracle.py", job]).args(argument).stdout(Stdio::piped());
    let mut oracle = command.spawn().unwrap();
    let mut output = BufReader::new(oracle.stdout.take().unwrap());
    let mut part = || {
        let mut length = String::new();
        output.read_line(&mut length).unwrap();
        let mut bytes = vec![0; length.trim().parse().ok()?];
        output.read_exact(&mut bytes).unwrap();
        Some(bytes)
    };
    common::on_large_stack(|| {
        while let (Some(title), Some(source), Some(dump)) = (part(), part(), part()) {
            check(str::from_utf8(&title).unwrap(), &source, str::from_utf8(&dump).unwrap());
        }
    })
    .unwrap();
    assert!(oracle.wait().unwrap().success());
}

fn dump(bytes: &[u8]) -> Result<String, rmenhir_runtime::Error> {
    let (source, arena) = (python::decode(bytes)?, Bump::new());
    let parsed = python::parse(&source, &arena);
    parsed.errors.into_iter().next().map_or_else(|| python::dump(&parsed.module.unwrap()), Err)
}

fn assert_tiles(source: &str) {
    let tree = python::tree(source);
    assert!(tree.leaves().map(|leaf| leaf.text(source)).collect::<String>() == source);
}

fn compare_dumps(job: &str, argument: Option<String>) {
    let (mut valid, mut invalid, mut wrong) = (0, 0, 0);
    each_case(job, argument, |title, source, expected| {
        *if expected.is_empty() { &mut invalid } else { &mut valid } += 1;
        match dump(source) {
            Ok(found) if found != expected => {
                let same = found.chars().zip(expected.chars()).take_while(|(a, b)| a == b).count();
                let near = |text: &str| -> String {
                    text.chars().skip(same.saturating_sub(60)).take(120).collect()
                };
                println!("{title}\n     found {}\n  expected {}", near(&found), near(expected));
            }
            Err(error) if !expected.is_empty() => println!("{}", error.render(title, source)),
            _ => return,
        }
        wrong += 1;
    });
    println!("{job}: CPython accepts {valid} and refuses {invalid}; {wrong} differ");
    assert!(valid > 0 && wrong == 0);
}

#[test]
#[ignore = "needs CPython 3.11"]
fn every_file_gives_the_same_tree() {
    compare_dumps("files", std::env::var("PYTHON_FOLDER").ok());
}

#[test]
#[ignore = "needs CPython 3.11"]
fn every_corner_of_the_language_gives_the_same_tree() {
    compare_dumps("cases", Some("tests/corners.txt".into()));
}

#[test]
#[ignore = "needs CPython 3.11"]
fn a_slip_gives_the_same_verdict_and_mostly_one_error() {
    let (mut all, mut agreed, mut faulty, mut single) = (0, 0, 0, 0);
    each_case("slips", std::env::var("PYTHON_FOLDER").ok(), |title, source, verdict| {
        let (source, arena) = (str::from_utf8(source).unwrap(), Bump::new());
        let parsed = python::parse(source, &arena);
        assert!(parsed.module.is_some(), "{title}");
        assert_tiles(source);
        let expected = usize::from(verdict.is_empty());
        all += 1;
        agreed += usize::from(parsed.errors.len().min(1) == expected);
        faulty += expected;
        single += expected * usize::from(parsed.errors.len() == 1);
        if parsed.errors.len() != expected {
            let first: Vec<_> = parsed.errors.iter().take(3).map(|it| it.message()).collect();
            println!("{title}\n  {} errors: {first:?}", parsed.errors.len());
        }
    });
    println!("slips: {agreed} of {all} verdicts agree; {single} of {faulty} give one error");
    assert!(all == 1_000 && agreed >= 990 && single * 10 >= faulty * 9);
}
