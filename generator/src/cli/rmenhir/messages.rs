//! The flags that work on `.messages` files.

use super::sentences::answer_each;
use crate::cli::common::Session;
use crate::cli::progress::during;
use crate::cli::report::messages as print;
use rmenhir_common::diagnostic::{Reported, Severity};
use rmenhir_grammars::Parser;
use rmenhir_grammars::messages::failure::failure;
use rmenhir_grammars::messages::file::Messages;
use rmenhir_grammars::messages::{compare, reach};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Error messages")]
pub(super) struct MessageFlags {
    /// Build the texts of this .messages file into the parser
    #[arg(long, value_name = "FILE")]
    pub messages: Option<PathBuf>,
    /// Print a .messages file with a sentence for each state that can detect an error
    #[arg(long, group = "mode")]
    list_errors: bool,
    /// Print the entry for each line of standard input, a sentence whose last token is wrong
    #[arg(long, group = "mode")]
    interpret_error: bool,
    /// Check FILE, and print a Rust function from state numbers to its texts
    #[arg(long, value_name = "FILE", group = "mode")]
    compile_errors: Option<PathBuf>,
    /// Given twice: check that the second file has every state of the first
    #[arg(long, value_name = "FILE", group = "mode")]
    compare_errors: Vec<PathBuf>,
    /// Given twice: print the second file with the entries of the first added
    #[arg(long, value_name = "FILE", group = "mode")]
    merge_errors: Vec<PathBuf>,
    /// Print FILE with its `##` comments made anew
    #[arg(long, value_name = "FILE", group = "mode")]
    update_errors: Option<PathBuf>,
    /// Print the sentences of FILE
    #[arg(long, value_name = "FILE", group = "mode")]
    echo_errors: Option<PathBuf>,
    /// Print the sentences of FILE, also in aliases
    #[arg(long, value_name = "FILE", group = "mode")]
    echo_errors_concrete: Option<PathBuf>,
}

impl MessageFlags {
    /// What is wrong with the way these flags are used, if anything.
    pub fn misuse(&self) -> Option<String> {
        let pairs = [("compare", &self.compare_errors), ("merge", &self.merge_errors)];
        let (verb, _) = pairs.iter().find(|(_, files)| !matches!(files.len(), 0 | 2))?;
        Some(format!("two files are needed: --{verb}-errors FIRST --{verb}-errors SECOND"))
    }

    /// Whether the flags ask for anything.
    pub fn is_given(&self) -> bool {
        let files = [
            &self.compile_errors,
            &self.update_errors,
            &self.echo_errors,
            &self.echo_errors_concrete,
        ];
        self.list_errors
            || self.interpret_error
            || files.iter().any(|file| file.is_some())
            || !self.compare_errors.is_empty()
            || !self.merge_errors.is_empty()
    }

    /// Does what the flags ask, if they ask for anything.
    pub fn run(
        &self,
        session: &mut Session,
        parser: &Parser,
        output: &Path,
    ) -> Result<(), Reported> {
        let text = if self.list_errors {
            let sentences = during("searching for errors", || reach::error_sentences(parser))
                .map_err(|error| session.fail(error))?;
            print::list(parser, &sentences).map_err(|error| session.fail(error))?
        } else if self.interpret_error {
            answer_each(session, &parser.grammar, |sentence, sources, line| {
                let failure = failure(parser, sentence)
                    .map_err(|stale| stale.explain(sentence, sources, line))?;
                Ok(print::entry(parser, sentence, &failure))
            })?;
            return Ok(());
        } else if let Some(path) = &self.compile_errors {
            let messages = read(session, parser, path)?;
            messages.check_distinct(Severity::Error, &mut session.context.diagnostics)?;
            print::compile(parser, &session.context.sources, &messages)
        } else if let [left, right] = &self.compare_errors[..] {
            let (left, right) = (read(session, parser, left), read(session, parser, right));
            let files = [&left?, &right?];
            compare::compare(
                parser,
                &session.context.sources,
                files,
                &mut session.context.diagnostics,
            );
            return Ok(());
        } else if let [left, right] = &self.merge_errors[..] {
            let (left, right) = (read(session, parser, left), read(session, parser, right));
            let files = [&left?, &right?];
            compare::merge(&session.context.sources, files, &mut session.context.diagnostics)
        } else if let Some(path) = &self.update_errors {
            let messages = read(session, parser, path)?;
            print::update(parser, &session.context.sources, &messages)
        } else if let Some(path) = self.echo_errors.as_ref().or(self.echo_errors_concrete.as_ref())
        {
            let messages = read(session, parser, path)?;
            print::echo(&parser.grammar, &messages, self.echo_errors.is_none())
        } else {
            return Ok(());
        };
        session.context.diagnostics.check()?;
        session.write(output, &text)
    }
}

fn read(session: &mut Session, parser: &Parser, path: &Path) -> Result<Messages, Reported> {
    let file = session.load(path)?;
    Messages::read(parser, &session.context.sources, file, &mut session.context.diagnostics)
}
