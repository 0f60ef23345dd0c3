//! What the two commands share: flags, the printing of messages, and the exit status.

use crate::output::write_file;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::source::{FileId, Sources};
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
    pub sources: Sources,
    pub diagnostics: Diagnostics,
    format: MessageFormat,
    inputs: Vec<PathBuf>,
}

/// Runs `job` for the command whose flags are `C`, prints its messages, and gives the exit status.
pub(super) fn run<C: clap::CommandFactory>(
    flags: &CommonFlags,
    job: impl FnOnce(&mut Session) -> Result<(), Reported> + Send,
) -> ExitCode {
    let mut session = Session {
        sources: Sources::default(),
        diagnostics: Diagnostics::new(flags.strict),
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
    if outcome.and(session.diagnostics.check()).is_ok() {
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

    pub fn load(&mut self, path: &Path) -> Result<FileId, Reported> {
        self.inputs.extend(path.canonicalize());
        self.sources
            .load(path, path.display().to_string())
            .map_err(|error| self.diagnostics.fail(error))
    }

    /// Prints the messages reported so far.
    pub fn show_diagnostics(&mut self) {
        let colour = wants_colour(&std::io::stderr());
        for diagnostic in self.diagnostics.take() {
            log(&match self.format {
                MessageFormat::Human => diagnostic.render(&self.sources, colour) + "\n",
                MessageFormat::Json => diagnostic.to_json(&self.sources).to_string(),
            });
        }
    }

    /// Prints to standard output. A reader that has left, as `head` does, is no fault.
    pub fn print(&mut self, text: &str) -> Result<(), Reported> {
        let mut out = std::io::stdout().lock();
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(self
                .diagnostics
                .fail(Diagnostic::error(format!("cannot write to standard output: {error}")))),
            _ => Ok(()),
        }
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
            return Err(self.diagnostics.fail(error.help("name another file with `-o`")));
        }
        write_file(path, text).map_err(|error| self.diagnostics.fail(error))
    }
}

fn languages() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(["rust", "ocaml"])
        .map(|name| if name == "rust" { Language::Rust } else { Language::Ocaml })
}
