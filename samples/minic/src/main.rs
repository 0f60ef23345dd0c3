//! `minic FILE -o PROG` compiles a small part of C into an x86-64 Linux executable.

mod ast;
mod lexer {
    rmenhir_runtime::include_generated!("lexer");
}
mod lower;
mod names;
mod parser {
    rmenhir_runtime::include_generated!("parser");
}
mod types;

use common::{Failure, Source};
use rmenhir_runtime::{Error, Lexbuf};
use std::cell::RefCell;
use std::io::{self, Write};
use std::process::ExitCode;

const USAGE: &str = "usage: minic FILE -o PROG    compile a Mini-C program into an executable
       minic FILE -S         print its assembly";

fn main() -> ExitCode {
    common::command(USAGE, |arguments| {
        let (path, output) = match arguments {
            [path, flag, output] | [flag, output, path] if flag == "-o" => (path, Some(output)),
            [path, flag] | [flag, path] if flag == "-S" => (path, None),
            _ => return Err(Failure::Usage),
        };
        let source = Source::read(path)?;
        let assembly = compile(&source.text).map_err(|error| source.blame(error))?;
        match output {
            Some(output) => source.make(output, |output| backend::link(&assembly, &[], output)),
            None => Ok(io::stdout().write_all(assembly.as_bytes())?),
        }
    })
}

fn compile(text: &str) -> Result<String, Error> {
    let names = RefCell::default();
    let token = |lexbuf: &mut _| lexer::token(lexbuf, &names);
    let items = parser::program(token, &mut Lexbuf::new(text), &names)?;
    let program = lower::program(&items, &names.into_inner())?;
    Ok(backend::compile(program, backend::Stage::Assembly))
}
