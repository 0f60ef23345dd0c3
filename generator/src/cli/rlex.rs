//! The `rlex` command.

use super::common::{self, CommonFlags, Session};
use super::progress::during;
use clap::{ArgGroup, Parser};
use rmenhir_common::diagnostic::{Diagnostic, Reported};
use rmenhir_lexers::{Lexer, Options};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The most input that `--interpret` takes, in bytes.
const MAX_INPUT: u64 = 64 << 20;

const EXAMPLES: &str = "\
Examples:
  rlex lexer.mll                           Write lexer.rs
  rlex --check --pedantic lexer.mll        Look for mistakes
  rlex --interpret lexer.mll < input.txt   List the matches, without compiling
  rlex --dot lexer.mll | dot -Tsvg         Draw the automata";

/// Generates a Rust lexer from an ocamllex-style spec
#[derive(Parser)]
#[command(name = "rlex", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(group = ArgGroup::new("report").args(["interpret", "dot", "stats"]).multiple(true))]
struct Flags {
    /// The spec, a .mll file
    #[arg(required_unless_present = "completions")]
    spec: Option<PathBuf>,
    /// List the matches in standard input, instead of writing code
    #[arg(long, conflicts_with = "dot")]
    interpret: bool,
    /// Print the automata for Graphviz, instead of writing code
    #[arg(long)]
    dot: bool,
    /// Print the size of each rule's automaton
    #[arg(long)]
    stats: bool,
    /// The rule to interpret [default: the first], draw or count [default: all]
    #[arg(long, value_name = "NAME", requires = "report")]
    rule: Option<String>,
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
    let lexer = during("building the automata", || {
        Lexer::analyse(&session.sources, file, &options, &mut session.diagnostics)
    })?;
    let rules =
        lexer.select(flags.rule.as_deref()).map_err(|error| session.diagnostics.fail(error))?;
    session.show_diagnostics();

    let (output, stdout) = (flags.common.output.as_deref(), Path::new("-"));
    if flags.stats {
        let statistics = lexer.statistics(&rules);
        if output.map_or(flags.dot, |output| output == stdout) {
            common::log(statistics.trim_end());
        } else {
            session.print(&statistics)?;
        }
    }
    if flags.dot {
        session.write(output.unwrap_or(stdout), &lexer.dot(&rules))
    } else if flags.interpret {
        let input = read_input().map_err(|error| session.diagnostics.fail(error))?;
        let (listing, fault) = lexer.interpret(&session.sources, rules[0], &input);
        session.write(output.unwrap_or(stdout), &listing)?;
        fault.map_or(Ok(()), |fault| Err(session.diagnostics.fail(fault)))
    } else if flags.common.check || (flags.stats && !lexer.has_rust_actions()) {
        Ok(())
    } else {
        let code = lexer.code(&session.sources, &mut session.diagnostics)?;
        session.write(output.unwrap_or(&path.with_extension("rs")), code.text())
    }
}

fn read_input() -> Result<Vec<u8>, Diagnostic> {
    let mut input = Vec::new();
    match std::io::stdin().take(MAX_INPUT + 1).read_to_end(&mut input) {
        Ok(length) if length as u64 <= MAX_INPUT => Ok(input),
        Ok(_) => Err(Diagnostic::error(format!(
            "the input is larger than the limit of {} MiB",
            MAX_INPUT >> 20
        ))),
        Err(error) => Err(Diagnostic::error(format!("cannot read standard input: {error}"))),
    }
}
