//! `imp run FILE` interprets a program, and `imp mips FILE` compiles it for spim.

mod ast;
mod interpret;
mod mips;
mod syntax;

use common::{Failure, Source};
use interpret::Stop;
use std::io::{self, Write};
use std::process::ExitCode;

const USAGE: &str = "usage: imp run FILE     interpret an IMP program
       imp mips FILE    print MIPS assembly for it, which `spim -file` runs";

fn main() -> ExitCode {
    common::command(USAGE, |arguments| {
        let (command, source) = match arguments {
            [command, path] if command == "run" || command == "mips" => {
                (command, Source::read(path)?)
            }
            _ => return Err(Failure::Usage),
        };
        let program = syntax::parse(&source.text).map_err(|error| source.blame(error))?;
        let mut output = io::stdout().lock();
        if command == "mips" {
            return Ok(output.write_all(mips::compile(&program).as_bytes())?);
        }
        interpret::run(&program, &mut output).map_err(|stop| match stop {
            Stop::Fault(error) => source.blame(error),
            Stop::Output(error) => error.into(),
        })
    })
}
