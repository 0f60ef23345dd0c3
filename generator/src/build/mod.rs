//! Generating code from `build.rs`.

mod report;

use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::mly::lr::Construction;
use crate::mly::{self, Backend};
use crate::source::Sources;
use crate::{mll, output, stack};
pub use report::{Message, Report};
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
    messages: Option<PathBuf>,
    strict: bool,
    lexer: mll::Options,
    grammar: mly::Options,
}

/// One file to write.
#[derive(Clone, Debug)]
struct Job {
    is_lexer: bool,
    stem: OsString,
    paths: Vec<PathBuf>,
}

/// Declares methods that each turn on one option.
macro_rules! switches {
    ($($(#[$doc:meta])* $name:ident => $($field:ident).+;)*) => {$(
        $(#[$doc])*
        pub fn $name(mut self) -> Self {
            self.$($field).+ = true;
            self
        }
    )*};
}

impl Build {
    /// A build with no specs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a `.mll` file. Paths are relative to the package, as everywhere in a build script.
    pub fn lexer(self, path: impl AsRef<Path>) -> Self {
        self.with_file(true, path.as_ref())
    }

    /// Adds a `.mly` file.
    pub fn grammar(self, path: impl AsRef<Path>) -> Self {
        self.with_file(false, path.as_ref())
    }

    fn with_file(mut self, is_lexer: bool, path: &Path) -> Self {
        self.jobs.push(Job {
            is_lexer,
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
            is_lexer: false,
            stem: name.into(),
            paths: paths.into_iter().map(|path| path.as_ref().into()).collect(),
        });
        self
    }

    /// Builds the texts of this `.messages` file into the parser.
    pub fn messages(mut self, path: impl AsRef<Path>) -> Self {
        self.messages = Some(path.as_ref().into());
        self
    }

    /// Writes to this folder, and not to `OUT_DIR`.
    pub fn out_dir(mut self, path: impl AsRef<Path>) -> Self {
        self.out_dir = Some(path.as_ref().into());
        self
    }

    /// Chooses the form of the parser, which otherwise depends on its size.
    pub fn backend(mut self, backend: Backend) -> Self {
        self.grammar.backend = Some(backend);
        self
    }

    /// Chooses how the automaton is built.
    pub fn construction(mut self, construction: Construction) -> Self {
        self.grammar.construction = construction;
        self
    }

    /// Uses the `Token` type of this module, such as `crate::tokens`, and generates none.
    pub fn external_tokens(mut self, module: &str) -> Self {
        self.grammar.external_tokens = Some(module.into());
        self
    }

    /// Does not warn if this token is unused.
    pub fn unused_token(mut self, name: &str) -> Self {
        self.grammar.unused_token.push(name.into());
        self
    }

    switches! {
        /// Treats warnings as errors.
        strict => strict;
        /// Warns of a lexer rule that some input makes fail.
        pedantic => lexer.pedantic;
        /// Ignores actions, types and headers; each start symbol gives a `Tree`.
        cst => grammar.cst;
        /// Makes the parser log each step to standard error.
        trace => grammar.trace;
        /// Generates only the `Token` type.
        only_tokens => grammar.only_tokens;
        /// Leaves out the standard library.
        no_stdlib => grammar.no_stdlib;
        /// Ignores `%inline`.
        no_inline => grammar.no_inline;
        /// Refuses `$1`, `$2`, … in actions.
        no_dollars => grammar.no_dollars;
        /// Warns of each token without an alias.
        require_aliases => grammar.require_aliases;
        /// Does not warn of unused tokens.
        unused_tokens => grammar.unused_tokens;
        /// Does not warn of precedence that settles no conflict.
        unused_precedence_levels => grammar.unused_precedence_levels;
    }

    /// Generates the code and passes warnings to Cargo. On an error, it prints every message and
    /// ends the process with status 1, which fails the build.
    pub fn run(self) {
        match self.try_run() {
            Ok(warnings) => {
                for warning in warnings.messages() {
                    // Cargo puts its own `warning:` before each line.
                    warning
                        .to_string()
                        .trim_start_matches("warning: ")
                        .lines()
                        .for_each(|line| println!("cargo::warning={line}"));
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
                let (mut sources, mut diagnostics) =
                    (Sources::default(), Diagnostics::new(self.strict));
                failed |= self.generate(index, &mut sources, &mut diagnostics).is_err();
                report.0.extend(
                    diagnostics.take().iter().map(|diagnostic| Message::new(diagnostic, &sources)),
                );
            }
        });
        if failed { Err(report) } else { Ok(report) }
    }

    fn generate(
        &self,
        index: usize,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let job = &self.jobs[index];
        let target = self.target(index).map_err(|error| diagnostics.fail(error))?;
        let mut load = |path: &PathBuf| {
            sources.load(path, path.display().to_string()).map_err(|error| diagnostics.fail(error))
        };
        let files = job.paths.iter().map(&mut load).collect::<Result<Vec<_>, _>>()?;
        let code = if job.is_lexer {
            mll::generate(sources, files[0], &self.lexer, diagnostics)?
        } else {
            let messages = self.messages.as_ref().map(load).transpose()?;
            mly::generate(
                sources,
                &files,
                &mly::Options { messages, deny_conflicts: true, ..self.grammar.clone() },
                diagnostics,
            )?
        };
        diagnostics.check()?;
        output::write_file(&target, code.text()).map_err(|error| diagnostics.fail(error))
    }

    fn target(&self, index: usize) -> Result<PathBuf, Diagnostic> {
        let job = &self.jobs[index];
        let name = format!("{}.rs", job.stem.display());
        if job.paths.is_empty() {
            return Err(Diagnostic::error(format!("no grammar file is given for `{name}`")));
        }
        if self.jobs[..index].iter().any(|other| other.stem == job.stem) {
            return Err(Diagnostic::error(format!("two specs would be written to `{name}`"))
                .help("rename one, or name the grammar with `grammar_files`"));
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
