//! `minijava FILE -o PROG` compiles a part of Java into an x86-64 Linux executable.
//!
//! | Module | Result |
//! |---|---|
//! | `lexer`, `parser`, `syntax` | a syntax tree, whose views are generated |
//! | `declare`, `classes` | the layout of each class's objects and method table |
//! | `lower` | the back end's trees, which call `library.c` and the collector |
//! | `flow` | errors of reachability and of definite assignment |

mod classes;
mod declare;
mod flow;
mod lexer {
    rmenhir_runtime::include_generated!("lexer");
}
mod lower;
mod parser {
    rmenhir_runtime::include_generated!("parser");
}
mod syntax;

use common::{Failure, Source};
use std::ffi::OsStr;
use std::io::{self, Write};
use std::process::ExitCode;

const USAGE: &str = "\
usage: minijava FILE                check a Mini-Java program
       minijava FILE -o PROG        compile it into an executable
       minijava FILE --emit STAGE   print its syntax `tree`, or its `asm`";

const CLASSES: &str = include_str!("library.java");
const LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library.o"));

#[derive(PartialEq)]
enum Goal<'a> {
    Check,
    Tree,
    Assembly,
    Executable(&'a OsStr),
}

fn main() -> ExitCode {
    common::command(USAGE, |arguments| {
        let (path, goal) = match arguments {
            [path] => (path, Goal::Check),
            [path, flag, output] | [flag, output, path] if flag == "-o" => {
                (path, Goal::Executable(output))
            }
            [path, flag, stage] | [flag, stage, path] if flag == "--emit" => match stage.to_str() {
                Some("tree") => (path, Goal::Tree),
                Some("asm") => (path, Goal::Assembly),
                _ => return Err(Failure::Usage),
            },
            _ => return Err(Failure::Usage),
        };
        run(&Source::read(path)?, goal)
    })
}

fn run(source: &Source, goal: Goal) -> Result<(), Failure> {
    let library = syntax::parse(CLASSES).expect("the library is Mini-Java");
    let program = syntax::parse(&source.text).map_err(|errors| source.blame_all(errors))?;
    if goal == Goal::Tree {
        return Ok(write!(io::stdout(), "{}", program.root().outline(&source.text))?);
    }
    let mut classes = classes::Classes::default();
    classes.declare(library.root(), CLASSES).expect("the library is Mini-Java");
    classes.declare(program.root(), &source.text).map_err(|error| source.blame(error))?;
    let unit = lower::Unit::new(&classes, source).map_err(|errors| source.blame_all(errors))?;
    let assembly = || unit.assembly().map_err(|error| source.blame(error));
    match goal {
        Goal::Executable(output) => collector::link(source, &assembly()?, LIBRARY, output),
        Goal::Assembly => Ok(io::stdout().write_all(assembly()?.as_bytes())?),
        Goal::Check | Goal::Tree => Ok(()),
    }
}
