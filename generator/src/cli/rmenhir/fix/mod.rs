//! `--fix`: mends the conflicts in the user's files, or with `--check` shows how.

mod diff;
mod saved;

use super::flags::Flags;
use crate::cli::common::Session;
use crate::cli::progress::during;
use crate::output::write_file;
use rmenhir_common::collections::IteratorExt;
use rmenhir_common::diagnostic::{Diagnostic, Reported};
use rmenhir_common::source::{self, FileId};
use rmenhir_conflicts::explain::fix::Spec;
use rmenhir_conflicts::explain::fix::all::{self, Step};
use rmenhir_grammars::Options;
use std::ops::Range;
use std::path::Path;

/// A range of a file's decoded text, and what takes its place.
type Change<'a> = (Range<usize>, &'a str);

/// Leaves the mended text in the session, for the checks that follow.
pub(super) fn run(
    session: &mut Session,
    flags: &Flags,
    files: &[FileId],
    options: &Options,
) -> Result<(), Reported> {
    let sources = &session.context.sources;
    let spec = Spec { sources, files, options };
    let mended = during("mending conflicts", || all::mend(spec, flags.explain_budget));
    let Some((steps, mended)) = mended.filter(|(steps, _)| !steps.is_empty()) else {
        return Ok(());
    };
    let mut report = steps.iter().map(|step| &step.account).joined("\n");
    let mut rewrites = Vec::new();
    for (&file, path) in files.iter().zip(&flags.files) {
        let (old, new) = (sources.file(file), &mended.file(file).text);
        let changes = changes(&steps, file, old.text.len(), new);
        if !changes.is_empty() && flags.common.check {
            report += &format!("\n{}", diff::unified(&old.name, &old.text, &changes));
        } else if !changes.is_empty() {
            rewrites.push(Rewrite::new(path, &old.text, &changes));
        }
    }
    let rewrites: Result<Vec<_>, _> = rewrites.into_iter().collect();
    rewrites.and_then(|rewrites| write_all(&rewrites)).map_err(|error| session.fail(error))?;
    session.print(&report)?;
    session.context.sources = mended;
    if flags.common.check && flags.common.strict {
        let error = Diagnostic::error("the grammar has conflicts that `--fix` would mend");
        return Err(session.fail(error));
    }
    Ok(())
}

/// What the steps did to `file` in all, given its length before them and its text after.
fn changes<'a>(steps: &[Step], file: FileId, len: usize, new: &'a str) -> Vec<Change<'a>> {
    // For each byte, and for the end, where it was at first.
    let mut origins: Vec<Option<usize>> = (0..=len).map(Some).collect();
    let edits = steps.iter().flat_map(|step| step.edits.iter().rev());
    for edit in edits.filter(|edit| edit.loc.file == file) {
        origins.splice(edit.loc.start()..edit.loc.end(), edit.text.bytes().map(|_| None));
    }
    let (mut changes, mut next) = (Vec::new(), (0, 0));
    for (at, origin) in origins.into_iter().enumerate() {
        let Some(origin) = origin else { continue };
        if (origin, at) != next {
            changes.push((next.0..origin, &new[next.1..at]));
        }
        next = (origin + 1, at + 1);
    }
    changes
}

struct Rewrite<'a> {
    path: &'a Path,
    old: Vec<u8>,
    new: Vec<u8>,
}

impl<'a> Rewrite<'a> {
    fn new(path: &'a Path, text: &str, changes: &[Change]) -> Result<Self, Diagnostic> {
        let refusal = |why| Diagnostic::error(format!("cannot write `{}`: {why}", path.display()));
        let metadata = std::fs::metadata(path).map_err(|error| refusal(error.to_string()))?;
        if !metadata.is_file() || metadata.permissions().readonly() {
            let why = if metadata.is_file() { "it is read-only" } else { "it is not a file" };
            return Err(refusal(why.into()).help("`--fix --check` prints the changes"));
        }
        let old = std::fs::read(path).map_err(|error| refusal(error.to_string()))?;
        let (now, latin1) = source::decode(&old);
        if now != text {
            return Err(refusal("it has changed since it was read".into()));
        }
        Ok(Rewrite { path, new: saved::splice(&old, text, latin1, changes), old })
    }
}

/// If one file cannot be written, those before it are put back.
fn write_all(rewrites: &[Rewrite]) -> Result<(), Diagnostic> {
    for (done, rewrite) in rewrites.iter().enumerate() {
        if let Err(error) = write_file(rewrite.path, &rewrite.new) {
            rewrites[..done].iter().try_for_each(|done| write_file(done.path, &done.old))?;
            return Err(error);
        }
    }
    Ok(())
}
