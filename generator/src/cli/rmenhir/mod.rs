//! The `rmenhir` command.

mod conflicts;
mod flags;
mod messages;
mod remap;
mod sentences;

use super::common::{self, Session, log};
use super::progress::during;
use crate::cli::report::{self, dump::Stage};
use flags::Flags;
use rmenhir_common::diagnostic::Reported;
use rmenhir_common::host::Language;
use rmenhir_grammars::Parser;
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
    let mut options = flags.options();
    options.messages = flags.errors.messages.as_ref().map(|path| session.load(path)).transpose()?;
    let files = flags.files.iter().map(|path| session.load(path)).collect::<Result<Vec<_>, _>>()?;
    if options.only_tokens {
        let code = crate::grammar::generate(
            &mut session.sources,
            &files,
            &options,
            &mut session.diagnostics,
        )?;
        return if flags.common.check {
            Ok(())
        } else {
            session.write(&flags.code_path(), code.text())
        };
    }
    let (grammar, analysis) = during("reading the grammar", || {
        rmenhir_grammars::grammar(&mut session.sources, &files, &options, &mut session.diagnostics)
    })?;
    report::log::grammar(&grammar, &analysis, flags.log_grammar).iter().for_each(|line| log(line));
    if let Some(name) = flags.random_sentence.as_ref().or(flags.random_sentence_concrete.as_ref()) {
        let sentence = sentences::random(&grammar, name, flags)
            .map_err(|error| session.diagnostics.fail(error))?;
        return session.print(&sentence);
    }

    if flags.only_preprocess || flags.skeleton {
        let Session { sources, diagnostics, .. } = session;
        let text = if flags.skeleton {
            let language = grammar.declarations().language;
            report::skeleton::skeleton(sources, &files, language, diagnostics)?
        } else {
            report::preprocess::preprocess(sources, &grammar, &analysis, options.construction)
                .map_err(|error| diagnostics.fail(error))?
        };
        session.diagnostics.check()?;
        return session.write(flags.report_path(), &text);
    }

    // A report on a grammar with OCaml actions is a whole job; only code cannot be made of them.
    let is_rust = grammar.declarations().language == Language::Rust || options.cst;
    let writes_code = flags.wants_code() && (is_rust || !flags.wants_report());
    if writes_code {
        rmenhir_parsers::require_rust(
            &session.sources,
            grammar.declarations(),
            &options,
            &mut session.diagnostics,
        )?;
    }
    if writes_code || flags.common.check {
        rmenhir_parsers::validate(&session.sources, &grammar, &options, &mut session.diagnostics);
    }
    let mut parser = during("building the automaton", || {
        Parser::new(grammar, analysis, &options, &mut session.diagnostics)
    })?;
    report::log::automaton(&parser, flags.log_automaton).iter().for_each(|line| log(line));
    // Reports are written even when `--strict` stops the rest: they tell what to mend.
    during("explaining conflicts", || {
        conflicts::report(session, &parser, &files, &options, flags)
    })?;
    parser.warn_unused(&options, &mut session.diagnostics);
    if flags.classify {
        session.print(&report::classify::classify(&mut parser))?;
    }
    if flags.dot {
        session.write(&flags.path("dot"), &report::dot::automaton(&parser))?;
    }
    if flags.graph {
        let path = flags.path(if flags.dot { "graph.dot" } else { "dot" });
        session.write(&path, &report::dot::dependencies(&parser.grammar))?;
    }
    if flags.dump {
        session
            .write(&flags.path("automaton"), &report::dump::dump(&parser, Stage::WithConflicts))?;
    }
    if flags.dump_resolved {
        session.write(
            &flags.path("automaton.resolved"),
            &report::dump::dump(&parser, Stage::Resolved),
        )?;
    }
    session.diagnostics.check()?;
    let messages = rmenhir_grammars::messages::texts(
        &parser,
        &session.sources,
        &options,
        &mut session.diagnostics,
    )?;
    if flags.interpret {
        return sentences::interpret(session, &parser, flags);
    }
    if flags.errors.run(session, &parser, flags.report_path())? || !writes_code {
        return Ok(());
    }
    session.diagnostics.check()?;
    let code = during("writing the parser", || {
        rmenhir_parsers::generate(&session.sources, &files, &parser, &options, &messages)
    });
    session.write(&flags.code_path(), code.text())
}
