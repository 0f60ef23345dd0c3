//! A compiler from Pascal to x86-64, with an interpreter as its reference.
//!
//! ```
//! use pascal::{Options, Source};
//!
//! let source = Source::new("answer.pas", "program answer; begin writeln(6 * 7) end.");
//! let mut output = Vec::new();
//! pascal::run(&source, Options::default(), &mut &b""[..], &mut output).unwrap();
//! assert_eq!(output, b"42\n");
//! ```
//!
//! | Pass | Result |
//! |---|---|
//! | `lexer.mll`, `scanner`, `parser.mly`, `syntax` | the syntax tree, `ast` |
//! | `check` | the checked tree, `tree`, over `types`, with what it needs of `library/` |
//! | `interpret` | the program's output; or else |
//! | `lower` | the input of the [`backend`] crate, which calls on `runtime.c` |

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[doc(hidden)]
pub mod ast;
mod check;
mod directives;
mod fault;
mod interpret;
mod limits;
mod lower;
#[doc(hidden)]
pub mod outline;
#[doc(hidden)]
pub mod scanner;
mod source;
mod syntax;
mod tree;
mod types;
mod value;

mod lexer {
    rmenhir_runtime::include_generated!("lexer");
}
#[doc(hidden)]
pub mod parser {
    rmenhir_runtime::include_generated!("parser");
}

pub use source::Source;

use interpret::Host;
use rmenhir_runtime::{Error, Span};
use std::ffi::OsString;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

/// Which Pascal a program is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Dialect {
    /// ISO 7185 and what students use of Free Pascal, which it follows
    #[default]
    Default,
    /// ISO 7185 to the letter
    Iso,
    /// The Pascal of French compiler courses: dynamic arrays, `/` on integers
    Pseudo,
}

/// A form that the program takes on its way to an executable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Stage {
    /// The tokens, with their lines
    Tokens,
    /// The syntax tree
    Ast,
    /// Control-flow graphs over pseudo-registers
    Rtl,
    /// The same, with the calling convention explicit
    Ertl,
    /// The same, over machine registers
    Ltl,
    /// GNU assembly
    Asm,
}

/// How to treat a program.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Its language.
    pub dialect: Dialect,
    /// Leaves the checks on indices, pointers, arithmetic and the like out of native code.
    pub no_checks: bool,
}

/// Why a program was not compiled, or did not run to its end.
#[derive(Debug)]
pub struct Failure {
    /// The text to show, without a final newline.
    pub message: String,
    /// The exit status to give: 1, unless the program stopped with a runtime error.
    pub status: u8,
}

impl Failure {
    /// A failure that has no place in the source.
    pub fn new(message: impl std::fmt::Display) -> Self {
        Failure { message: format!("error: {message}"), status: 1 }
    }
}

/// The text of the program at `stage`.
///
/// # Errors
/// If the program has errors. Only lexical ones prevent [`Stage::Tokens`].
pub fn emit(source: &Source, options: Options, stage: Stage) -> Result<String, Failure> {
    on_large_stack(|| {
        let stage = match stage {
            Stage::Tokens => {
                return syntax::tokens(source, options.dialect).map_err(rejected(source));
            }
            Stage::Ast => return Ok(outline::program(&front_end(source, options)?.0)),
            Stage::Rtl => backend::Stage::Rtl,
            Stage::Ertl => backend::Stage::Ertl,
            Stage::Ltl => backend::Stage::Ltl,
            Stage::Asm => backend::Stage::Assembly,
        };
        let program = front_end(source, options)?.1;
        Ok(backend::compile(lower::lower(&program, source, !options.no_checks), stage))
    })
}

/// Compiles the program into the executable `output`.
///
/// # Errors
/// If the program has errors, or the executable cannot be made.
pub fn build(source: &Source, options: Options, output: &Path) -> Result<(), Failure> {
    backend::link(&emit(source, options, Stage::Asm)?, &[RUNTIME], output)
        .map_err(|error| Failure::new(format!("cannot make `{}`: {error}", output.display())))
}

/// Interprets the program, with every check on, and returns its exit status.
///
/// # Errors
/// If the program has errors, or stops with a runtime error.
pub fn run(
    source: &Source,
    options: Options,
    input: &mut (dyn Read + Send),
    output: &mut (dyn Write + Send),
) -> Result<u8, Failure> {
    on_large_stack(|| interpret(source, options, Host::new(input, output)))
}

/// Like [`run`], as a command of its own: with this process's standard streams, and `arguments`.
///
/// # Errors
/// If the program has errors, or stops with a runtime error.
pub fn run_as_command(
    source: &Source,
    options: Options,
    arguments: &[OsString],
) -> Result<u8, Failure> {
    on_large_stack(|| {
        let (mut input, mut output) = (io::stdin(), io::stdout());
        let terminals = [input.is_terminal(), output.is_terminal()];
        let mut host = Host::new(&mut input, &mut output);
        (host.terminals, host.arguments) =
            (terminals, [&[source.name().into()], arguments].concat());
        interpret(source, options, host)
    })
}

fn interpret(source: &Source, options: Options, host: Host) -> Result<u8, Failure> {
    let program = front_end(source, Options { no_checks: false, ..options })?.1;
    interpret::run(&program, host).map_err(|(fault, span)| Failure {
        message: format!("{}:{}: runtime error: {fault}", source.name(), source.line(span.start)),
        status: fault.status(),
    })
}

fn front_end(source: &Source, options: Options) -> Result<(ast::Program, tree::Program), Failure> {
    let (syntax, directives) = syntax::parse(source, options.dialect).map_err(rejected(source))?;
    let checked = check::check(&syntax, directives, options).map_err(rejected(source))?;
    Ok((syntax, checked))
}

fn not_standard(span: Span, what: &str) -> Error {
    Error::new(span, format!("ISO Pascal has no {what}"))
}

fn rejected(source: &Source) -> impl Fn(Vec<Error>) -> Failure {
    |errors| Failure { message: source.render(&errors), status: 1 }
}

/// The passes recurse over trees, and the interpreter recurses as the program does.
fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T, Failure> + Send) -> Result<T, Failure> {
    common::on_large_stack(work).map_err(|error| Failure::new(format!("cannot start: {error}")))?
}
