//! Runs a command on a spec in many ways, and watches how it ends.

use fastrand::Rng;
use rmenhir_tests::{Scratch, tool};
use std::fs::File;
use std::process::Command;
use std::time::{Duration, Instant};

/// Far more than an unoptimised build needs to reach one of its stated limits.
const PATIENCE: Duration = Duration::from_secs(120);

const GRAMMAR_JOBS: [&str; 10] = [
    "--code -o -",
    "--table -o -",
    "--cst --code -o -",
    "--cst --table --trace -o -",
    "--check --explain --dump --dump-resolved -lg 2 -la 2",
    "--check --explain --message-format json",
    "--only-preprocess",
    "--skeleton",
    "--only-tokens -o -",
    "--list-errors",
];
const GRAMMAR_OPTIONS: [&str; 8] = [
    "--canonical",
    "--lalr",
    "--slr",
    "--lr0",
    "--no-inline",
    "--no-stdlib",
    "--actions rust",
    "--actions ocaml",
];
const LEXER_JOBS: [&str; 4] =
    ["-o -", "--check --pedantic --message-format json", "--dot", "--stats"];
const LEXER_OPTIONS: [&str; 2] = ["--actions rust", "--actions ocaml"];

/// A command that neither succeeded nor reported an error, and what it said.
pub struct Crash(pub String);

/// The output of a command that succeeds, or `None` if it reports an error.
pub fn run(
    scratch: &Scratch,
    spec: &str,
    flags: &str,
    input: &str,
) -> Result<Option<String>, Crash> {
    let name = if spec.ends_with(".mll") { "rlex" } else { "rmenhir" };
    let crash = |what: &str| Crash(format!("{name} {flags} <<< {input:?}: {what}"));
    scratch.write("stdin", input);
    let mut command = Command::new(tool(name));
    command.arg(spec).args(flags.split_whitespace()).current_dir(scratch.path(""));
    command.stdin(File::open(scratch.path("stdin")).unwrap());
    command.stdout(File::create(scratch.path("stdout")).unwrap());
    command.stderr(File::create(scratch.path("stderr")).unwrap());
    let (mut child, start) = (command.spawn().unwrap(), Instant::now());
    let status = loop {
        match child.try_wait().unwrap() {
            Some(status) => break status,
            None if start.elapsed() < PATIENCE => std::thread::sleep(Duration::from_millis(2)),
            None => {
                child.kill().and_then(|()| child.wait()).unwrap();
                return Err(crash("no end"));
            }
        }
    };
    let read = |name| String::from_utf8_lossy(&std::fs::read(scratch.path(name)).unwrap()).into();
    let stderr: String = read("stderr");
    match status.code() {
        Some(0) => Ok(Some(read("stdout"))),
        Some(1) if stderr.contains("error") => Ok(None),
        _ => {
            let panic = &stderr[stderr.find("panicked").unwrap_or(0)..];
            Err(crash(&format!("{status}: {}", panic.chars().take(400).collect::<String>())))
        }
    }
}

/// Runs some of the jobs on a spec.
pub fn exercise(rng: &mut Rng, scratch: &Scratch, spec: &str) -> Result<(), Crash> {
    let is_lexer = spec.ends_with(".mll");
    let (jobs, options) = match is_lexer {
        true => (&LEXER_JOBS[..], &LEXER_OPTIONS[..]),
        false => (&GRAMMAR_JOBS[..], &GRAMMAR_OPTIONS[..]),
    };
    let option = rng.choice(options).filter(|_| rng.u8(..4) == 0).unwrap_or(&"");
    let run = |flags: &str, input: &str| run(scratch, spec, &format!("{option} {flags}"), input);
    for _ in 0..if is_lexer { 2 } else { 4 } {
        run(rng.choice(jobs).unwrap(), "")?;
    }
    if is_lexer {
        // A spec has much of what its own patterns match.
        run("--interpret", &scratch.read(spec))?;
    } else if let Some(start) = start_symbol(&scratch.read(spec)) {
        let flags = format!("--random-sentence {start} --random-seed {}", rng.u32(..));
        let sentence = run(&flags, "")?.unwrap_or_default();
        let job = ["--interpret-show-cst", "--interpret --cst --trace", "--interpret-error"];
        run(rng.choice(job).unwrap(), &near_sentences(rng, start, &sentence))?;
    }
    Ok(())
}

fn start_symbol(grammar: &str) -> Option<&str> {
    let rest = grammar.split_once("%start")?.1.lines().next()?;
    let name = rest.rsplit('>').next()?.split_whitespace().next()?;
    name.chars().all(|c| c.is_alphanumeric() || c == '_').then_some(name)
}

/// A sentence, then others that lose a token at a time.
fn near_sentences(rng: &mut Rng, start: &str, sentence: &str) -> String {
    let mut tokens: Vec<&str> = sentence.split_whitespace().filter(|t| !t.ends_with(':')).collect();
    let mut lines = String::new();
    while !tokens.is_empty() && lines.len() < 2_000 {
        lines += &format!("{start}: {}\n", tokens.join(" "));
        tokens.remove(rng.usize(..tokens.len()));
    }
    lines
}
