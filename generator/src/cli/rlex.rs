//! The `rlex` command.

use super::common::{self, CommonFlags, Session};
use crate::diagnostic::Reported;
use crate::mll::{Lexer, Options};
use clap::Parser;
use std::path::PathBuf;
use std::process::ExitCode;

/// Generates a Rust lexer from an ocamllex-style spec
#[derive(Parser)]
#[command(name = "rlex", version)]
struct Flags {
    /// The spec, a .mll file
    #[arg(required_unless_present = "completions")]
    spec: Option<PathBuf>,
    /// Warn of rules that can fail to match
    #[arg(long)]
    pedantic: bool,
    #[command(flatten)]
    common: CommonFlags,
}

/// Runs the command with the arguments of this process.
pub fn main() -> ExitCode {
    let flags = Flags::parse();
    common::run::<Flags>(&flags.common, |session| run(&flags, session))
}

fn run(flags: &Flags, session: &mut Session) -> Result<(), Reported> {
    let path = flags.spec.clone().unwrap_or_default();
    let file = session.load(&path)?;
    let options = Options { actions: flags.common.actions, pedantic: flags.pedantic };
    let lexer = Lexer::analyse(&session.sources, file, &options, &mut session.diagnostics)?;
    if flags.common.check {
        return Ok(());
    }
    let code = lexer.code(&session.sources, &mut session.diagnostics)?;
    let output = flags.common.output.clone().unwrap_or_else(|| path.with_extension("rs"));
    session.write(&output, code.text())
}
