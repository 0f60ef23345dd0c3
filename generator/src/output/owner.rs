//! Whose the file at a default path is. Only one that came from the same specs may be replaced.

use super::notice::Format;
use rmenhir_common::diagnostic::Diagnostic;
use std::path::{Component, Path, PathBuf};

pub(crate) enum Owner {
    /// There is no file, or it was generated from these specs.
    Ours,
    /// It was generated from the specs of these names, of which some may be gone.
    Other { names: String, any_exists: bool },
    /// It was not generated, as far as can be told.
    Unknown,
}

impl Owner {
    pub fn of(path: &Path, format: Format, specs: &[PathBuf]) -> Owner {
        // A device or a pipe is written to, so it loses nothing.
        if !path.is_file() {
            return Owner::Ours;
        }
        let text = read(path);
        let Some(names) = format.spec_names(&text) else {
            return if format.is_unsigned_report(&text) { Owner::Ours } else { Owner::Unknown };
        };
        let judge = |name| Named::judge(Path::new(name), path, specs);
        let parts: Vec<_> = names.split(", ").map(judge).collect();
        let ours = parts.iter().filter(|&&part| part == Named::Ours).count();
        let any_exists = parts.contains(&Named::Other);
        // A grammar stays the same one when it gains or loses files.
        if judge(&names) == Named::Ours || ours == specs.len() || (ours > 0 && !any_exists) {
            return Owner::Ours;
        }
        Owner::Other { names, any_exists }
    }

    /// The error for replacing the file at `path`, if that would be one.
    pub fn refusal(&self, path: &Path, specs: &[PathBuf]) -> Option<Diagnostic> {
        let (path, ours) = (path.display(), names(specs));
        let reason = match self {
            Owner::Ours => return None,
            Owner::Other { names, .. } => {
                format!("was generated from `{names}`, not from `{ours}`")
            }
            Owner::Unknown => format!("was not generated from `{ours}`"),
        };
        Some(Diagnostic::error(format!("`{path}` is not replaced, since it {reason}")))
    }
}

/// The specs as a notice names them.
pub(crate) fn names(specs: &[PathBuf]) -> String {
    specs.iter().map(|spec| spec.display().to_string()).collect::<Vec<_>>().join(", ")
}

/// A file that cannot be read is taken to have no notice.
pub(crate) fn read(path: &Path) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned()
}

/// What one name in a notice stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Named {
    Ours,
    Other,
    Gone,
}

impl Named {
    /// A name is as the user typed it, in a folder that is not recorded: perhaps the current one,
    /// or one above the `output`.
    fn judge(name: &Path, output: &Path, specs: &[PathBuf]) -> Named {
        // It may have been written on another system.
        let name = PathBuf::from(name.to_string_lossy().replace('\\', "/"));
        let absolute = |path: &Path| std::path::absolute(path).unwrap_or_else(|_| path.into());
        let real_folder = |path: &Path| absolute(path).parent()?.canonicalize().ok();
        let folder = real_folder(output).unwrap_or_default();
        let found = [Path::new("")].into_iter().chain(folder.ancestors());
        let found: Vec<_> = found.filter_map(|from| from.join(&name).canonicalize().ok()).collect();

        let is_named = |part: &Component| matches!(part, Component::Normal(_));
        let mut tail: Vec<_> = name.components().rev().take_while(is_named).collect();
        tail.reverse();
        let tail = PathBuf::from_iter(tail);
        let is_meant = |spec: &PathBuf| {
            let is_found = |spec: PathBuf| found.first() == Some(&spec);
            let home = real_folder(spec).unwrap_or_default();
            let is_beside =
                home == folder && home.join(spec.file_name().unwrap_or_default()).ends_with(&tail);
            let has_moved = found.is_empty() && spec.file_name() == name.file_name();
            spec.canonicalize().is_ok_and(is_found) || is_beside || has_moved
        };
        match specs.iter().any(is_meant) {
            true => Named::Ours,
            false if found.is_empty() => Named::Gone,
            false => Named::Other,
        }
    }
}
