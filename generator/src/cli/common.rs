//! What the two commands share: flags, the printing of messages, and the exit status.

use crate::driver::Context;
use crate::output::notice::Format;
use crate::output::owner::{self, Owner};
use crate::output::write_file;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rmenhir_common::diagnostic::{Advice, Diagnostic, FrontDoor, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::source::{self, FileId};
use std::io::{ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum MessageFormat {
    Human,
    Json,
}

#[derive(clap::Args)]
pub(super) struct CommonFlags {
    /// Write the Rust code to FILE, or to standard output for `-`
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Analyse the spec and write no code
    #[arg(long)]
    pub check: bool,
    /// Treat warnings as errors
    #[arg(long)]
    pub strict: bool,
    /// Do not give this advice
    #[arg(long, value_name = "ADVICE", value_delimiter = ',', value_parser = advice())]
    allow: Vec<Advice>,
    /// The language of the actions [default: detected]
    #[arg(long, value_name = "LANGUAGE", value_parser = languages())]
    pub actions: Option<Language>,
    /// How to print errors and warnings
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    message_format: MessageFormat,
    /// Print a completion script for SHELL
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<clap_complete::Shell>,
}

/// One run of a command.
pub(super) struct Session {
    pub context: Context,
    format: MessageFormat,
    inputs: Vec<PathBuf>,
}

/// Runs `job` for the command whose flags are `C`, prints its messages, and gives the exit status.
pub(super) fn run<C: clap::CommandFactory>(
    flags: &CommonFlags,
    job: impl FnOnce(&mut Session) -> Result<(), Reported> + Send,
) -> ExitCode {
    let mut session = Session {
        context: Context::new(FrontDoor::Command, flags.strict, &flags.allow),
        format: flags.message_format,
        inputs: Vec::new(),
    };
    let outcome = match flags.completions {
        Some(shell) => {
            let (mut command, mut script) = (C::command(), Vec::new());
            let name = command.get_name().to_owned();
            clap_complete::generate(shell, &mut command, name, &mut script);
            session.print(&String::from_utf8_lossy(&script))
        }
        None => crate::stack::with_large_stack(|| job(&mut session)),
    };
    session.show_diagnostics();
    if outcome.and(session.context.diagnostics.check()).is_ok() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

/// Prints a line to standard error; a closed one is no reason to stop.
pub(super) fn log(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

pub(super) fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

impl Session {
    pub fn prints_json(&self) -> bool {
        self.format == MessageFormat::Json
    }

    /// Reports an error that ends the run.
    pub fn fail(&mut self, error: Diagnostic) -> Reported {
        self.context.diagnostics.fail(error)
    }

    pub fn load(&mut self, path: &Path) -> Result<FileId, Reported> {
        self.inputs.extend(path.canonicalize());
        self.context
            .sources
            .load(path, path.display().to_string())
            .map_err(|error| self.fail(error))
    }

    /// The bytes of an input that is no spec.
    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        self.inputs.extend(path.canonicalize());
        source::read(path, &path.display().to_string())
    }

    /// Prints the messages reported so far.
    pub fn show_diagnostics(&mut self) {
        let colour = wants_colour(&std::io::stderr());
        for diagnostic in self.context.diagnostics.take() {
            log(&match self.format {
                MessageFormat::Human => diagnostic.render(&self.context.sources, colour) + "\n",
                MessageFormat::Json => diagnostic.to_json(&self.context.sources).to_string(),
            });
        }
    }

    /// Prints to standard output. A reader that has left, as `head` does, is no fault.
    pub fn print(&mut self, text: &str) -> Result<(), Reported> {
        let mut out = std::io::stdout().lock();
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(self
                    .fail(Diagnostic::error(format!("cannot write to standard output: {error}"))))
            }
            _ => Ok(()),
        }
    }

    /// Writes at a path that the user did not name, unless the file there is not from `specs`.
    pub fn write_default(
        &mut self,
        path: &Path,
        format: Format,
        specs: &[PathBuf],
        text: &str,
    ) -> Result<(), Reported> {
        if let Some(refusal) = Owner::of(path, format, specs).refusal(path, specs) {
            let help = match format {
                Format::Rust => {
                    "delete it, name the output with `-o`, or write none with `--check`"
                }
                _ => "delete it, or name the reports with `--base`",
            };
            return Err(self.fail(refusal.help(help)));
        }
        self.write(path, &format.signed(text, &owner::names(specs)))
    }

    /// Writes a whole file, or to standard output for `-`. No input is ever overwritten.
    pub fn write(&mut self, path: &Path, text: &str) -> Result<(), Reported> {
        if path == Path::new("-") {
            return self.print(text);
        }
        if path.canonicalize().is_ok_and(|path| self.inputs.contains(&path)) {
            let error = Diagnostic::error(format!(
                "the output would overwrite the input `{}`",
                path.display()
            ));
            return Err(self.fail(error.help("name another file with `-o`")));
        }
        write_file(path, text).map_err(|error| self.fail(error))
    }
}

fn advice() -> impl TypedValueParser<Value = Advice> {
    PossibleValuesParser::new(Advice::NAMES.iter().map(|&(_, name)| name))
        .try_map(|name| name.parse::<Advice>())
}

fn languages() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(["rust", "ocaml"])
        .map(|name| if name == "rust" { Language::Rust } else { Language::Ocaml })
}
