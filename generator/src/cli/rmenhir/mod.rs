//! The `rmenhir` command.

mod conflicts;
mod fix;
mod flags;
mod lsp;
mod menhir;
mod messages;
mod remap;
mod sentences;
mod text;

use super::common::{self, Session, log};
use super::progress::during;
use crate::cli::report::{self, dump::Stage};
use crate::driver::{self, Caller, Context, Goal};
use crate::output::notice::Format;
use flags::Flags;
use rmenhir_common::diagnostic::Reported;
use rmenhir_common::host::Language;
use rmenhir_common::source::FileId;
use rmenhir_grammars::grammar::Grammar;
use rmenhir_grammars::grammar::analysis::Analysis;
use rmenhir_grammars::lr::StateId;
use rmenhir_grammars::{Options, Parser};
use std::process::ExitCode;

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    let flags = Flags::read();
    common::run::<Flags>(&flags.common, |session| run(session, &flags))
}

fn run(session: &mut Session, flags: &Flags) -> Result<(), Reported> {
    if flags.remap {
        return remap::run(session);
    }
    if flags.lsp {
        return lsp::run(session);
    }
    let mut options = flags.options();
    options.messages = flags.errors.messages.as_ref().map(|path| session.load(path)).transpose()?;
    let files = flags.files.iter().map(|path| session.load(path)).collect::<Result<Vec<_>, _>>()?;
    if flags.fix {
        fix::run(session, flags, &files, &options)?;
    }
    let mut command = Command { session, flags, files: &files, options: &options };
    match driver::grammar(&mut command, &files, &options)? {
        Some(code) if !flags.common.check => match &flags.common.output {
            Some(output) => session.write(output, code.text()),
            None => write(session, flags, "rs", Format::Rust, code.text()),
        },
        _ => Ok(()),
    }
}

/// Writes `BASE.extension`.
fn write(
    session: &mut Session,
    flags: &Flags,
    extension: &str,
    format: Format,
    text: &str,
) -> Result<(), Reported> {
    session.write_default(&flags.path(extension), format, &flags.files, text)
}

/// The reports that the flags ask for, each at the stage that has what it needs.
struct Command<'a> {
    session: &'a mut Session,
    flags: &'a Flags,
    files: &'a [FileId],
    options: &'a Options,
}

impl Caller for Command<'_> {
    fn context(&mut self) -> &mut Context {
        &mut self.session.context
    }

    fn during<T>(activity: &str, pass: impl FnOnce() -> T) -> T {
        during(activity, pass)
    }

    fn after_grammar(&mut self, grammar: &Grammar, analysis: &Analysis) -> Result<Goal, Reported> {
        let Command { session, flags, files, options } = self;
        for line in report::log::grammar(grammar, analysis, flags.log_grammar) {
            log(&line);
        }
        let random = flags.random_sentence.as_ref().or(flags.random_sentence_concrete.as_ref());
        if let Some(name) = random {
            let sentence =
                sentences::random(grammar, name, flags).map_err(|error| session.fail(error))?;
            session.print(&sentence)?;
            return Ok(Goal::Stop);
        }
        let language = grammar.declarations().language;
        if flags.only_preprocess || flags.skeleton {
            let Context { sources, diagnostics } = &mut session.context;
            let text = if flags.skeleton {
                report::skeleton::skeleton(sources, files, language, diagnostics)?
            } else {
                report::preprocess::preprocess(sources, grammar, analysis, options.construction)
                    .map_err(|error| diagnostics.fail(error))?
            };
            diagnostics.check()?;
            session.write(flags.report_path(), &text)?;
            return Ok(Goal::Stop);
        }

        // A report on a grammar with OCaml actions is a whole job; only code cannot be made of them.
        let is_rust = language == Language::Rust || options.ignores_actions();
        Ok(if flags.wants_code() && (is_rust || !flags.wants_report()) {
            Goal::Code
        } else if flags.common.check || flags.fix {
            Goal::Check
        } else {
            Goal::Automaton
        })
    }

    fn explain_conflicts(&mut self, parser: &Parser) -> Result<bool, Reported> {
        conflicts::explain(self.session, parser, self.files, self.options, self.flags)
    }

    fn after_automaton(&mut self, parser: &mut Parser) -> Result<(), Reported> {
        let Command { session, flags, .. } = self;
        for line in report::log::automaton(parser, flags.log_automaton) {
            log(&line);
        }
        if flags.classify {
            session.print(&report::classify::classify(parser))?;
        }
        if flags.dot {
            write(session, flags, "dot", Format::Dot, &report::dot::automaton(parser))?;
        }
        if flags.graph {
            let extension = if flags.dot { "graph.dot" } else { "dot" };
            write(
                session,
                flags,
                extension,
                Format::Dot,
                &report::dot::dependencies(&parser.grammar),
            )?;
        }
        if flags.dump {
            let text = report::dump::dump(parser, Stage::WithConflicts);
            write(session, flags, "automaton", Format::Automaton, &text)?;
        }
        if flags.dump_resolved {
            let text = report::dump::dump(parser, Stage::Resolved);
            write(session, flags, "automaton.resolved", Format::Automaton, &text)?;
        }
        Ok(())
    }

    fn after_checks(
        &mut self,
        parser: &Parser,
        messages: &[(StateId, String)],
    ) -> Result<(), Reported> {
        let Command { session, flags, files, options } = self;
        text::run(session, flags, files, options, parser, messages)?;
        if flags.interpret {
            sentences::interpret(session, parser, messages, flags)
        } else {
            flags.errors.run(session, parser, flags.report_path())
        }
    }
}
