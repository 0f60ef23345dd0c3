//! Writes files whole or not at all, and tells whose a file is before it is replaced.

pub(crate) mod notice;
pub(crate) mod owner;

use rmenhir_common::diagnostic::Diagnostic;
use std::path::Path;
use std::{fs, io};

/// Replaces the file at `path`. One that already holds `text` keeps its modification time.
pub(crate) fn write_file(path: &Path, text: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
    replace(path, text.as_ref())
        .map_err(|error| Diagnostic::error(format!("cannot write `{}`: {error}", path.display())))
}

fn replace(path: &Path, text: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe is written to, never replaced.
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|bytes| bytes == text) {
        return Ok(());
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut draft = target.clone().into_os_string();
    draft.push(format!(".{}.tmp", std::process::id()));
    fs::write(&draft, text)
        .and_then(|()| old.map_or(Ok(()), |old| fs::set_permissions(&draft, old.permissions())))
        .and_then(|()| fs::rename(&draft, &target))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}
