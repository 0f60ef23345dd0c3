//! `galileo emit FILE` translates a program to P-code in one pass, and `galileo run FILE` runs it.

mod lexer {
    rmenhir_runtime::include_generated!("lexer");
}
mod machine;
mod parser {
    rmenhir_runtime::include_generated!("parser");
}
mod pcode;
mod translate;

use common::{Failure, Source};
use rmenhir_runtime::{Error, Lexbuf};
use std::io::{self, Write};
use std::process::ExitCode;

const USAGE: &str = "usage: galileo emit FILE    print the P-code of a Galileo program
       galileo run FILE     run it";

fn main() -> ExitCode {
    common::command(USAGE, |arguments| {
        let (command, source) = match arguments {
            [command, path] if command == "emit" || command == "run" => {
                (command, Source::read(path)?)
            }
            _ => return Err(Failure::Usage),
        };
        let program = translate(&source.text).map_err(|error| source.blame(error))?;
        let mut output = io::stdout().lock();
        if command == "run" {
            let outcome = machine::run(&program, &mut io::stdin().lock(), &mut output)?;
            return outcome.map_err(|error| source.blame(error));
        }
        for (address, (instruction, _)) in program.iter().enumerate() {
            writeln!(output, "{address:4}  {instruction}")?;
        }
        Ok(())
    })
}

fn translate(text: &str) -> Result<pcode::Program, Error> {
    let mut translator = translate::Translator::default();
    parser::program(lexer::token, &mut Lexbuf::new(text), &mut translator)?;
    translator.finish()
}
