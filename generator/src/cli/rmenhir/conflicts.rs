//! The reporting of conflicts, and the files that `--explain` and `--report` write.

use super::flags::Flags;
use crate::cli::common::Session;
use crate::cli::report::html;
use rmenhir_common::diagnostic::Reported;
use rmenhir_common::source::FileId;
use rmenhir_conflicts::explain::Explanations;
use rmenhir_conflicts::explain::fix::Spec;
use rmenhir_grammars::{Options, Parser};
use std::io::{BufRead, BufReader, Read};

pub(super) fn report(
    session: &mut Session,
    parser: &Parser,
    files: &[FileId],
    options: &Options,
    flags: &Flags,
) -> Result<(), Reported> {
    let spec = Spec { sources: &session.sources, files, options };
    let explanations = (flags.explain || flags.report)
        .then(|| Explanations::new(parser, spec, flags.explain_budget))
        .flatten();
    let text = match explanations.as_ref().filter(|_| flags.explain) {
        // Who asks for explanations gets those of expected conflicts too, unless they would be errors.
        Some(explanations) => explanations.report(!flags.common.strict, &mut session.diagnostics),
        None => {
            rmenhir_conflicts::report(parser, options, &mut session.diagnostics);
            String::new()
        }
    };
    if flags.report {
        let names: Vec<_> = files.iter().map(|&file| &*session.sources.file(file).name).collect();
        let page = html::page(&names.join(", "), &session.sources, parser, explanations.as_ref());
        session.write(&flags.path("html"), &page)?;
    }
    if parser.automaton.conflicts().next().is_none() {
        remove_stale(flags);
    } else if flags.explain {
        session.write(&flags.path("conflicts"), &text)?;
    }
    Ok(())
}

/// Removes the explanation of conflicts that are gone. Without `--explain` the file is not this
/// run's to replace, so it must look like one that an earlier run wrote.
fn remove_stale(flags: &Flags) {
    let Some(path) = flags.try_path("conflicts").filter(|path| path.is_file()) else { return };
    let mut line = String::new();
    let _ = std::fs::File::open(&path)
        .and_then(|file| BufReader::new(file.take(200)).read_line(&mut line));
    let is_ours = line.starts_with("warning: ") && line.contains("/reduce conflict on ");
    if is_ours || flags.explain && !flags.files.contains(&path) {
        let _ = std::fs::remove_file(path);
    }
}
