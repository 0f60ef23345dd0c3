//! Writes the output of a [`Build`](super::Build), unless that would destroy another file.

use crate::output::notice::Format;
use crate::output::owner::{self, Owner};
use crate::output::write_file;
use rmenhir_common::diagnostic::Diagnostic;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// What the builds of this process have written.
static WRITTEN: Mutex<Vec<Output>> = Mutex::new(Vec::new());

struct Output {
    /// In lower case, since on some systems names that differ only in case are one file.
    path: String,
    names: String,
    specs: Vec<PathBuf>,
}

pub(super) fn write(path: &Path, specs: &[PathBuf], code: &str) -> Result<(), Diagnostic> {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = real(path.parent().unwrap_or(path));
    let output = Output {
        path: folder.join(path.file_name().unwrap_or_default()).to_string_lossy().to_lowercase(),
        names: owner::names(specs),
        specs: specs.iter().map(|spec| real(spec)).collect(),
    };
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let present = || path.is_file().then(|| Format::Rust.spec_names(&owner::read(path))).flatten();
    let rival = written.iter().find(|other| {
        other.path == output.path
            && other.specs != output.specs
            && other.specs.iter().all(|spec| spec.exists())
            && present().is_some_and(|names| names == other.names)
    });
    if let Some(rival) = rival {
        return Err(collision(&rival.names, &output.names, path));
    }

    // Cargo never empties `OUT_DIR`, so what an earlier build left there is nobody's.
    let is_for_cargo =
        std::env::var_os("OUT_DIR").is_some_and(|out| folder.starts_with(real(out.as_ref())));
    let owner = Owner::of(path, Format::Rust, specs);
    let is_stale = match owner {
        Owner::Other { any_exists, .. } => is_for_cargo || !any_exists,
        Owner::Ours | Owner::Unknown => is_for_cargo && is_older_than_this_program(path),
    };
    if let Some(refusal) = owner.refusal(path, specs).filter(|_| !is_stale) {
        return Err(refusal.help("delete it, or choose another folder with `out_dir`"));
    }
    write_file(path, code)?;
    written.push(output);
    Ok(())
}

pub(super) fn collision(first: &str, second: &str, path: &Path) -> Diagnostic {
    let name = path.file_name().unwrap_or_default().display();
    Diagnostic::error(format!("two specs would be written to `{name}`: `{first}` and `{second}`"))
        .help("rename one, name a grammar with `grammar_files`, or give each `Build` an `out_dir`")
}

/// Whether the file cannot be the work of this version of the build script.
fn is_older_than_this_program(path: &Path) -> bool {
    let modified = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
    let built = std::env::current_exe().ok().and_then(|program| modified(&program));
    modified(path).zip(built).is_some_and(|(written, built)| written < built)
}
