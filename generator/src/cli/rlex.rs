//! The `rlex` command.

use super::common::{self, CommonFlags, Session};
use super::progress::during;
use crate::driver::{self, Caller, Context, Goal};
use crate::output::notice::Format;
use clap::{ArgGroup, Parser};
use rmenhir_common::diagnostic::Reported;
use rmenhir_common::source;
use rmenhir_lexers::{Lexer, Options};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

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
    let Some(code) = driver::lexer(&mut Command { session, flags }, file, &options)? else {
        return Ok(());
    };
    match &flags.common.output {
        Some(output) => session.write(output, code.text()),
        None => {
            session.write_default(&path.with_extension("rs"), Format::Rust, &[path], code.text())
        }
    }
}

struct Command<'a> {
    session: &'a mut Session,
    flags: &'a Flags,
}

impl Caller for Command<'_> {
    fn context(&mut self) -> &mut Context {
        &mut self.session.context
    }

    fn during<T>(activity: &str, pass: impl FnOnce() -> T) -> T {
        during(activity, pass)
    }

    fn after_lexer(&mut self, lexer: &Lexer) -> Result<Goal, Reported> {
        let Command { session, flags } = self;
        let rules = lexer.select(flags.rule.as_deref()).map_err(|error| session.fail(error))?;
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
            session.write(output.unwrap_or(stdout), &lexer.dot(&rules))?;
        } else if flags.interpret {
            let input = source::read_from(Ok(std::io::stdin()), "<stdin>")
                .map_err(|error| session.fail(error))?;
            let (listing, fault) = lexer.interpret(&session.context.sources, rules[0], &input);
            session.write(output.unwrap_or(stdout), &listing)?;
            if let Some(fault) = fault {
                return Err(session.fail(fault));
            }
        } else if !flags.common.check && (lexer.has_rust_actions() || !flags.stats) {
            return Ok(Goal::Code);
        }
        Ok(Goal::Stop)
    }
}
