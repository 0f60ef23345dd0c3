//! `miniml FILE` infers the type of each phrase, evaluates it, and answers as OCaml's toplevel does.

mod ast;
mod eval;
mod infer;
mod lexer {
    rmenhir_runtime::include_generated!("lexer");
}
mod parser {
    rmenhir_runtime::include_generated!("parser");
}
mod types;
mod value;

use common::{Failure, Source};
use rmenhir_runtime::Lexbuf;
use std::io::{self, Write};
use std::process::ExitCode;

const USAGE: &str = "usage: miniml FILE
Prints the type and the value of each phrase of a Mini-ML program.";

const PRELUDE: &str = "
    let fst (a, _) = a
    let snd (_, b) = b
    let not b = if b then false else true";

fn main() -> ExitCode {
    common::command(USAGE, |arguments| match arguments {
        [path] => run(&Source::read(path)?),
        _ => Err(Failure::Usage),
    })
}

fn run(source: &Source) -> Result<(), Failure> {
    let parse = |text| parser::program(lexer::token, &mut Lexbuf::new(text));
    let prelude = parse(PRELUDE).expect("the prelude is Mini-ML");
    let program = parse(&source.text).map_err(|error| source.blame(error))?;
    let (mut typer, mut machine) = (infer::Typer::new(), eval::Machine::default());
    for (index, definition) in prelude.iter().chain(&program).enumerate() {
        let headings = typer.define(definition).map_err(|error| source.blame(error))?;
        let values = machine.define(definition).map_err(|error| source.blame(error))?;
        if index >= prelude.len() {
            for (heading, value) in headings.iter().zip(values) {
                writeln!(io::stdout(), "{heading} = {value}")?;
            }
        }
    }
    Ok(())
}
