//! Generating code from `build.rs`.

pub(crate) mod options;
mod report;
mod target;

use crate::driver::{self, Context};
use crate::output::owner::names;
use crate::stack;
pub use report::{Message, Report};
use rmenhir_common::code::Code;
use rmenhir_common::diagnostic::{Advice, Diagnostic, FrontDoor, Reported};
use rmenhir_common::source::FileId;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// Generates lexers and parsers in a build script.
///
/// ```no_run
/// rmenhir::Build::new().lexer("src/lexer.mll").grammar("src/parser.mly").run();
/// ```
///
/// The code for `src/parser.mly` goes to `parser.rs` in Cargo's `OUT_DIR`, where
/// `rmenhir_runtime::include_generated!("parser")` finds it. Options have the names of the
/// commands' flags and apply to every spec, so specs that need different ones take a `Build` each.
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is generated until `run` or `try_run` is called"]
pub struct Build {
    jobs: Vec<Job>,
    out_dir: Option<PathBuf>,
    pub(crate) messages: Option<PathBuf>,
    strict: bool,
    /// The advice to leave out, or what is wrong with its name.
    allowed: Vec<Result<Advice, String>>,
    pub(crate) lexer: rmenhir_lexers::Options,
    pub(crate) grammar: rmenhir_grammars::Options,
}

/// One file to write.
#[derive(Clone, Debug)]
struct Job {
    kind: SpecKind,
    stem: OsString,
    paths: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SpecKind {
    Lexer,
    Grammar,
}

impl std::fmt::Display for SpecKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if *self == SpecKind::Lexer { "lexer" } else { "grammar" })
    }
}

/// Reads the files at `paths`, which are relative to `folder`.
pub(crate) fn load(
    paths: &[PathBuf],
    folder: &Path,
    Context { sources, diagnostics }: &mut Context,
) -> Result<Vec<FileId>, Reported> {
    let files =
        paths.iter().map(|path| sources.load(&folder.join(path), path.display().to_string()));
    files.collect::<Result<_, _>>().map_err(|error| diagnostics.fail(error))
}

impl Build {
    /// A build with no specs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a `.mll` file. Paths are relative to the package, as everywhere in a build script.
    pub fn lexer(self, path: impl AsRef<Path>) -> Self {
        self.with_file(SpecKind::Lexer, path.as_ref())
    }

    /// Adds a `.mly` file.
    pub fn grammar(self, path: impl AsRef<Path>) -> Self {
        self.with_file(SpecKind::Grammar, path.as_ref())
    }

    fn with_file(mut self, kind: SpecKind, path: &Path) -> Self {
        self.jobs.push(Job {
            kind,
            stem: path.file_stem().unwrap_or_default().into(),
            paths: vec![path.into()],
        });
        self
    }

    /// Adds one grammar that is split over several files, for `include_generated!(name)`.
    pub fn grammar_files<P: AsRef<Path>>(
        mut self,
        name: &str,
        paths: impl IntoIterator<Item = P>,
    ) -> Self {
        self.jobs.push(Job {
            kind: SpecKind::Grammar,
            stem: name.into(),
            paths: paths.into_iter().map(|path| path.as_ref().into()).collect(),
        });
        self
    }

    /// Writes to this folder, and not to `OUT_DIR`. A file there that was written by hand, or
    /// generated from another spec that still exists, is an error and is left alone.
    pub fn out_dir(mut self, path: impl AsRef<Path>) -> Self {
        self.out_dir = Some(path.as_ref().into());
        self
    }

    /// Generates the code and passes warnings and advice to Cargo. On an error, it prints every
    /// message and ends the process with status 1, which fails the build.
    pub fn run(self) {
        match self.try_run() {
            Ok(warnings) => {
                for warning in warnings.messages().iter().chain(warnings.advice()) {
                    // Cargo puts its own `warning:` before each line.
                    for line in warning.to_string().trim_start_matches("warning: ").lines() {
                        println!("cargo::warning={line}");
                    }
                }
            }
            Err(report) => {
                eprint!("{report}");
                std::process::exit(1);
            }
        }
    }

    /// Generates the code, and returns the warnings. It tells Cargo which files to watch, and
    /// leaves an output untouched if it would not change.
    ///
    /// # Errors
    /// If a spec has a fault or a file cannot be read or written; the report has the warnings too.
    /// A conflict is a fault here, unless `%expect` allows for it.
    pub fn try_run(self) -> Result<Report, Report> {
        for path in self.jobs.iter().flat_map(|job| &job.paths).chain(&self.messages) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        let (mut report, mut failed) = (Report::default(), false);
        stack::with_large_stack(|| {
            for index in 0..self.jobs.len() {
                let mut context = self.context(FrontDoor::Build);
                failed |= self.generate(index, &mut context).is_err();
                for diagnostic in context.diagnostics.take() {
                    report.push(&diagnostic, &context.sources);
                }
            }
        });
        if failed { Err(report) } else { Ok(report) }
    }

    /// A fresh context for one spec under these options.
    pub(crate) fn context(&self, door: FrontDoor) -> Context {
        let allowed: Vec<_> = self.allowed.iter().flatten().copied().collect();
        let mut context = Context::new(door, self.strict, &allowed);
        for fault in self.allowed.iter().filter_map(|advice| advice.as_ref().err()) {
            context.diagnostics.push(Diagnostic::error(fault));
        }
        context
    }

    fn generate(&self, index: usize, context: &mut Context) -> Result<(), Reported> {
        let job = &self.jobs[index];
        let target = self.target(index).map_err(|error| context.diagnostics.fail(error))?;
        let files = load(&job.paths, Path::new(""), context)?;
        let code = self.translate(job.kind, &files, Path::new(""), context)?;
        target::write(&target, &job.paths, code.text())
            .map_err(|error| context.diagnostics.fail(error))
    }

    /// The code for one spec under these options, whose paths are relative to `folder`.
    pub(crate) fn translate(
        &self,
        kind: SpecKind,
        files: &[FileId],
        folder: &Path,
        context: &mut Context,
    ) -> Result<Code, Reported> {
        let code = match kind {
            SpecKind::Lexer => driver::lexer(context, files[0], &self.lexer)?,
            SpecKind::Grammar => {
                let options = rmenhir_grammars::Options {
                    messages: load(self.messages.as_slice(), folder, context)?.pop(),
                    deny_conflicts: true,
                    ..self.grammar.clone()
                };
                driver::grammar(context, files, &options)?
            }
        };
        context.diagnostics.check()?;
        Ok(code.expect("a plain context asks for code"))
    }

    fn target(&self, index: usize) -> Result<PathBuf, Diagnostic> {
        let job = &self.jobs[index];
        let name = format!("{}.rs", job.stem.display());
        if job.paths.is_empty() {
            return Err(Diagnostic::error(format!("no grammar file is given for `{name}`")));
        }
        if let Some(other) = self.jobs[..index].iter().find(|other| other.stem == job.stem) {
            return Err(target::collision(&names(&other.paths), &names(&job.paths), name.as_ref()));
        }
        let folder =
            self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder.ok_or_else(|| {
            Diagnostic::error("`OUT_DIR` is not set")
                .help("outside a build script, choose a folder with `out_dir`")
        })?;
        std::fs::create_dir_all(&folder).map_err(|error| {
            Diagnostic::error(format!("cannot create `{}`: {error}", folder.display()))
        })?;
        Ok(folder.join(name))
    }
}
