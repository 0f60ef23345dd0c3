//! `json [FILE]` parses strict JSON (RFC 8259) to a tree, and prints it on one line.

mod lexer {
    rmenhir_runtime::include_generated!("lexer");
}
mod parser {
    rmenhir_runtime::include_generated!("parser");
}
mod value;

use rmenhir_runtime::{Error, Lexbuf, Span};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    let usage = format!(
        "usage: json [FILE]\nChecks and prints JSON from FILE or standard input. It may nest {} deep.",
        value::MAX_DEPTH
    );
    let outcome = match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [flag] if flag == "-h" || flag == "--help" => print(usage),
        [path] if path != "-" => run(&Path::new(path).display().to_string(), std::fs::read(path)),
        [] | [_] => {
            let mut bytes = Vec::new();
            run("<stdin>", io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        }
        _ => {
            eprintln!("{usage}");
            return ExitCode::from(2);
        }
    };
    outcome
        .inspect_err(|message| eprintln!("{message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(name: &str, bytes: io::Result<Vec<u8>>) -> Result<(), String> {
    let bytes = bytes.map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let source = str::from_utf8(&bytes).map_err(|error| {
        Error::new(Span::new(error.valid_up_to(), error.valid_up_to() + 1), "invalid UTF-8")
            .render(name, &bytes)
    })?;
    print(
        parser::document(lexer::token, &mut Lexbuf::new(source), 0)
            .map_err(|error| error.render(name, source))?,
    )
}

/// A reader that has left, as `head` does, is no fault.
fn print(value: impl std::fmt::Display) -> Result<(), String> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match writeln!(out, "{value}").and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("error: cannot write: {error}"))
        }
        _ => Ok(()),
    }
}
