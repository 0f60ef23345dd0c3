//! `pascalc`: the command line of the Pascal compiler.

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand};
use pascal::{Dialect, Failure, Options, Source, Stage};
use std::ffi::OsString;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Compiles a Pascal program into an x86-64 Linux executable
#[derive(Parser)]
#[command(name = "pascalc", version, subcommand_negates_reqs = true)]
#[command(
    override_usage = "pascalc [OPTIONS] <FILE>\n       pascalc run [--dialect <DIALECT>] <FILE> [ARGUMENTS]..."
)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    build: Build,
    /// The language of the program
    #[arg(long, global = true, value_enum, default_value_t)]
    dialect: Dialect,
}

#[derive(Args, Default, PartialEq)]
struct Build {
    /// The program
    #[arg(required = true)]
    file: Option<PathBuf>,
    /// Where to write [default: FILE without its extension; with --emit, standard output]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Print this stage instead of making an executable
    #[arg(long, value_name = "STAGE")]
    emit: Option<Stage>,
    /// Leave out the checks on indices, pointers, arithmetic and the like
    #[arg(long)]
    no_checks: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Interpret a program instead, always with checks
    Run {
        /// The program
        file: PathBuf,
        /// Its arguments, which name the files of its heading
        arguments: Vec<OsString>,
    },
}

fn main() -> ExitCode {
    let Arguments { command, build, dialect } = Arguments::parse();
    let options = Options { dialect, no_checks: build.no_checks };
    let outcome = match (command, &build.file) {
        (Some(_), _) if build != Build::default() => Arguments::command()
            .error(ErrorKind::ArgumentConflict, "`run` takes one file, and only `--dialect`")
            .exit(),
        (Some(Command::Run { file, arguments }), _) => {
            read(&file).and_then(|source| pascal::run_as_command(&source, options, &arguments))
        }
        (None, Some(file)) => compile(file, &build, options).map(|()| 0),
        (None, None) => unreachable!("clap requires a file or a command"),
    };
    ExitCode::from(outcome.unwrap_or_else(|failure| {
        _ = writeln!(io::stderr(), "{}", failure.message);
        failure.status
    }))
}

fn read(path: &Path) -> Result<Source, Failure> {
    Ok(Source::new(path.display().to_string(), common::read(path).map_err(Failure::new)?))
}

fn compile(file: &Path, build: &Build, options: Options) -> Result<(), Failure> {
    let source = read(file)?;
    let output = match (&build.output, build.emit) {
        (Some(output), _) => output.clone(),
        (None, None) => file.with_extension(""),
        (None, Some(stage)) => {
            return match io::stdout().write_all(pascal::emit(&source, options, stage)?.as_bytes()) {
                Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::new(error)),
                _ => Ok(()),
            };
        }
    };
    if output.canonicalize().is_ok_and(|output| file.canonicalize().is_ok_and(|f| f == output)) {
        return Err(Failure::new("the output would replace the program; name another with `-o`"));
    }
    match build.emit {
        None => pascal::build(&source, options, &output),
        Some(stage) => fs::write(&output, pascal::emit(&source, options, stage)?)
            .map_err(|error| Failure::new(format!("cannot write `{}`: {error}", output.display()))),
    }
}
