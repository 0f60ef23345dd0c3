//! Measures `%repair` on the grammar and the programs of samples/pascal: `cargo run --release -p repair`.
//!
//! A slip deletes a token, or puts another token of the same program before it or in its place. Only
//! slips that make a syntax error count.

mod grmtools;

use cpu_time::ThreadTime;
use fastrand::Rng;
use pascal::parser::{self, Token};
use pascal::scanner::Scanner;
use rmenhir_runtime::{Lexbuf, Span};
use std::time::Duration;

const FILES: usize = 1_000;
/// The least number of tokens between two slips that are far apart.
const FAR: usize = 40;

fn scanner() -> Scanner {
    Scanner::new(pascal::Dialect::Default)
}

fn tokens(text: &str) -> Option<Vec<(Token, Span)>> {
    let (mut scanner, mut lexbuf, mut tokens) =
        (scanner(), Lexbuf::from_bytes(text.as_bytes()), Vec::new());
    loop {
        match scanner.token(&mut lexbuf).ok()? {
            Token::EOF => return Some(tokens),
            token => tokens.push((token, lexbuf.token_span())),
        }
    }
}

fn is_valid(text: &str) -> bool {
    let mut scanner = scanner();
    parser::program(|it| scanner.token(it), &mut Lexbuf::from_bytes(text.as_bytes())).is_ok()
}

/// The number of errors, and whether there is a value.
fn repair(text: &[u8]) -> (usize, bool) {
    let mut scanner = scanner();
    let repaired = parser::program_repaired(|it| scanner.token(it), &mut Lexbuf::from_bytes(text));
    (repaired.errors.len(), repaired.value.is_some())
}

/// A program with `count` slips, each of which is an error on its own.
fn slipped(rng: &mut Rng, programs: &[(String, Vec<Span>)], count: usize) -> String {
    let long_enough =
        programs.iter().filter(|(_, spans)| count == 1 || spans.len() > 2 * FAR * count);
    let (text, spans) = rng.choice(long_enough.collect::<Vec<_>>()).unwrap();
    let mut slips: Vec<(usize, String)> = Vec::new();
    let apply = |text: &str, (at, new): &(usize, String)| {
        format!("{}{new}{}", &text[..spans[*at].start], &text[spans[*at].end..])
    };
    while slips.len() < count {
        let at = rng.usize(..spans.len());
        let (own, other) = (&text[spans[at].range()], &text[rng.choice(spans).unwrap().range()]);
        let slip = (
            at,
            rng.choice([" ".into(), format!(" {other} {own}"), format!(" {other} ")]).unwrap(),
        );
        if slips.iter().all(|(taken, _)| taken.abs_diff(at) >= FAR)
            && !is_valid(&apply(text, &slip))
        {
            slips.push(slip);
        }
    }
    slips.sort();
    slips.iter().rev().fold(text.clone(), |text, slip| apply(&text, slip))
}

fn timed<T>(job: impl FnOnce() -> T) -> (T, Duration) {
    let start = ThreadTime::now();
    (job(), start.elapsed())
}

fn score(name: &str, texts: &[String], slips: usize, parse: impl Fn(&str) -> (usize, bool)) {
    let (results, mut times): (Vec<_>, Vec<_>) = texts.iter().map(|it| timed(|| parse(it))).unzip();
    let share = |test: &dyn Fn(&(usize, bool)) -> bool| {
        100.0 * results.iter().filter(|it| test(it)).count() as f64 / texts.len() as f64
    };
    times.sort();
    println!(
        "| {name} | {slips} | {:.1}% | {:.1}% | {:.1}% | {:.2} ms |",
        share(&|it| it.0 > 0),
        share(&|it| it.1),
        share(&|it| it.0 == slips && it.1),
        times[times.len() / 2].as_secs_f64() * 1e3,
    );
}

fn main() {
    let has_peer = std::env::args().nth(1).is_none_or(|flag| flag != "--alone");
    let (rng, peer) = (&mut Rng::with_seed(1), grmtools::Peer::new());
    let with_spans = |text: String| {
        let spans = tokens(&text).unwrap().into_iter().map(|(_, span)| span).collect();
        (text, spans)
    };
    let programs: Vec<(String, Vec<Span>)> =
        harness::pascal_programs().into_iter().map(with_spans).collect();
    assert!(programs.iter().all(|(text, _)| peer.parse(text, &tokens(text).unwrap()) == (0, true)));

    println!(
        "| | Slips | Found | A value | One error each, and a value | Median time of a file |\n|---|--:|--:|--:|--:|--:|"
    );
    for slips in [1, 5] {
        let texts: Vec<String> = (0..FILES).map(|_| slipped(rng, &programs, slips)).collect();
        score("rmenhir", &texts, slips, |text| repair(text.as_bytes()));
        if has_peer {
            score("grmtools", &texts, slips, |text| peer.parse(text, &tokens(text).unwrap()));
        }
    }

    // Without what may end the program, or open a comment that never ends.
    let words = programs.iter().flat_map(|(text, spans)| spans.iter().map(|it| &text[it.range()]));
    let words: Vec<&str> =
        words.filter(|&word| word != "." && !word.eq_ignore_ascii_case("end")).collect();
    println!("\n| Input | Size | Errors | Time |\n|---|--:|--:|--:|");
    for megabytes in [1, 10] {
        let mut random = Vec::new();
        while random.len() < megabytes * 1_000_000 {
            random.extend(rng.choice(&words).unwrap().bytes().chain([b' ']));
        }
        let bytes = std::iter::repeat_with(|| rng.u8(..)).filter(|byte| !b".{*".contains(byte));
        for (name, text) in [
            ("random tokens", random),
            ("random bytes", bytes.take(megabytes * 1_000_000).collect()),
        ] {
            // The tree can be too deep to drop on a small stack.
            let thread = std::thread::Builder::new().stack_size(1 << 30);
            let ((errors, _), time) =
                thread.spawn(move || timed(|| repair(&text))).unwrap().join().unwrap();
            println!("| {name} | {megabytes} MB | {errors} | {:.1} s |", time.as_secs_f64());
        }
    }
}
