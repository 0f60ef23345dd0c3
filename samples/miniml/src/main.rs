//! Mini-ML: an interpreter that answers as OCaml's toplevel does, and a compiler to x86-64.
//!
//! | Module | Result |
//! |---|---|
//! | `lexer`, `parser`, `sugar` | the tree of `ast` |
//! | `infer`, `types` | the core language of `term` |
//! | `decision` | a decision tree for each match, and its warnings |
//! | `eval`, `primitive`, `value` | the interpreter's answers |
//! | `closure` | closed functions at the top level |
//! | `lower` | the back end's trees, which call `library.c` and the collector |

mod ast;
mod closure;
mod decision;
mod eval;
mod infer;
mod lexer {
    rmenhir_runtime::include_generated!("lexer");
}
mod lower;
mod parser {
    rmenhir_runtime::include_generated!("parser");
}
mod primitive;
mod print;
mod sugar;
mod term;
mod types;
mod value;

use common::{Failure, Source};
use infer::{Phrase, Typer};
use primitive::Stop;
use rmenhir_runtime::{Error, Lexbuf};
use std::ffi::OsStr;
use std::io::{self, Write};
use std::process::ExitCode;

const USAGE: &str = "\
usage: miniml FILE                print the type and the value of each phrase of a Mini-ML program
       miniml FILE -o PROG        compile it into an executable
       miniml FILE --emit STAGE   print it with its `matches` compiled, with its `closures`
                                  converted too, or as `asm`";

const LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library.o"));

#[derive(Clone, Copy, PartialEq)]
enum Goal<'a> {
    Answers,
    Matches,
    Closures,
    Assembly,
    Executable(&'a OsStr),
}

fn main() -> ExitCode {
    common::command(USAGE, |arguments| {
        let (path, goal) = match arguments {
            [path] => (path, Goal::Answers),
            [path, flag, output] | [flag, output, path] if flag == "-o" => {
                (path, Goal::Executable(output))
            }
            [path, flag, stage] | [flag, stage, path] if flag == "--emit" => match stage.to_str() {
                Some("matches") => (path, Goal::Matches),
                Some("closures") => (path, Goal::Closures),
                Some("asm") => (path, Goal::Assembly),
                _ => return Err(Failure::Usage),
            },
            _ => return Err(Failure::Usage),
        };
        run(&Source::read(path)?, goal)
    })
}

/// Translates the phrases of `text`, up to its first error.
fn translate<'a>(
    text: &'a str,
    typer: &mut Typer<'a>,
    phrases: &mut Vec<Phrase<'a>>,
) -> Result<(), Error> {
    let items = parser::program(lexer::token, &mut Lexbuf::new(text))?;
    items.iter().try_for_each(|item| typer.item(item).map(|phrase| phrases.push(phrase)))
}

fn run(source: &Source, goal: Goal) -> Result<(), Failure> {
    let (mut typer, mut phrases) = (Typer::new(), Vec::new());
    translate(include_str!("prelude.ml"), &mut typer, &mut phrases)
        .expect("the prelude is Mini-ML");
    typer.in_prelude = false;
    let first = phrases.len();
    let checked = translate(&source.text, &mut typer, &mut phrases);
    source.warn(phrases.iter_mut().flat_map(|phrase| phrase.warnings.drain(..)));
    if goal == Goal::Answers {
        answer(&phrases, first).map_err(|stop| match stop {
            Stop::Fault(error) => source.blame(error),
            Stop::Output(error) => error.into(),
        })?;
    }
    checked.map_err(|error| source.blame(error))?;

    let (mut converter, mut printer) = (closure::Converter::default(), print::Printer::default());
    for (index, phrase) in phrases.iter_mut().enumerate().filter(|_| goal != Goal::Answers) {
        let known = converter.lifted.len();
        if goal != Goal::Matches {
            converter.convert(&mut phrase.term, None);
        }
        if index >= first && matches!(goal, Goal::Matches | Goal::Closures) {
            converter.lifted[known..].iter().for_each(|lifted| printer.lifted(lifted));
            if !phrase.is_idle() {
                printer.phrase(&phrase.term);
            }
        }
    }
    let assembly = || {
        lower::assembly(&phrases, &converter.lifted, &typer.types, source)
            .map_err(|error| source.blame(error))
    };
    match goal {
        Goal::Executable(output) => collector::link(source, &assembly()?, LIBRARY, output),
        Goal::Assembly => Ok(io::stdout().write_all(assembly()?.as_bytes())?),
        _ => Ok(io::stdout().write_all(printer.text.as_bytes())?),
    }
}

/// Runs the phrases, and answers for those from `first` on.
fn answer<'a>(phrases: &'a [Phrase<'a>], first: usize) -> Result<(), Stop<Error>> {
    let mut machine = eval::Machine::new();
    for (index, phrase) in phrases.iter().enumerate() {
        machine.run(phrase)?;
        for (heading, global) in phrase.answers.iter().filter(|_| index >= first) {
            let mut line = heading.clone();
            if let Some(global) = global {
                line += " = ";
                machine.get(*global, &Default::default()).show(false, &mut Vec::new(), &mut line);
            }
            writeln!(io::stdout(), "{line}").map_err(Stop::Output)?;
        }
    }
    io::stdout().flush().map_err(Stop::Output)
}
