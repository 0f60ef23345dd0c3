//! The reporting of conflicts, and the files that `--explain` and `--report` write.

use super::flags::Flags;
use super::write;
use crate::cli::common::Session;
use crate::cli::report::html;
use crate::output::notice::Format;
use crate::output::owner::Owner;
use rmenhir_common::diagnostic::Reported;
use rmenhir_common::source::FileId;
use rmenhir_conflicts::explain::Explanations;
use rmenhir_conflicts::explain::fix::Spec;
use rmenhir_grammars::{Options, Parser};

/// Says whether the conflicts have been reported.
pub(super) fn explain(
    session: &mut Session,
    parser: &Parser,
    files: &[FileId],
    options: &Options,
    flags: &Flags,
) -> Result<bool, Reported> {
    let spec = Spec { sources: &session.context.sources, files, options };
    let explanations = (flags.explain || flags.report)
        .then(|| Explanations::new(parser, spec, flags.explain_budget))
        .flatten();
    // Who asks for explanations gets those of expected conflicts too, unless they would be errors.
    let text = explanations.as_ref().filter(|_| flags.explain).map(|explanations| {
        explanations.report(!flags.common.strict, &mut session.context.diagnostics)
    });
    if flags.report {
        let names: Vec<_> =
            files.iter().map(|&file| &*session.context.sources.file(file).name).collect();
        let page =
            html::page(&names.join(", "), &session.context.sources, parser, explanations.as_ref());
        write(session, flags, "html", Format::Html, &page)?;
    }
    let is_dry_run = flags.fix && flags.common.check;
    if parser.automaton.conflicts().next().is_none() && !is_dry_run {
        remove_stale(flags);
    } else if let Some(text) = &text {
        write(session, flags, "conflicts", Format::Conflicts, text)?;
    }
    Ok(text.is_some())
}

/// Removes this grammar's explanation of conflicts that are gone.
fn remove_stale(flags: &Flags) {
    let Some(path) = flags.try_path("conflicts").filter(|path| path.is_file()) else { return };
    if matches!(Owner::of(&path, Format::Conflicts, &flags.files), Owner::Ours) {
        let _ = std::fs::remove_file(path);
    }
}
