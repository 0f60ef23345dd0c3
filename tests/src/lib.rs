//! What the end-to-end tests share: a scratch folder in which to run the commands, compile their
//! output and run it.

#[cfg(unix)]
pub mod manual;

mod sample;

pub use sample::Sample;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

/// The root of the workspace.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The valid grammars of Menhir's `test/static` folder, whose place is in `MENHIR_TESTS`. Without
/// that variable this says so, and the test that asked has nothing to do.
pub fn menhir_grammars() -> Option<Vec<PathBuf>> {
    let Some(folder) = std::env::var_os("MENHIR_TESTS") else {
        eprintln!("skipped: MENHIR_TESTS does not name Menhir's test/static folder");
        return None;
    };
    let files = std::fs::read_dir(root().join(folder).join("good")).unwrap();
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "mly"));
    paths.sort();
    Some(paths)
}

/// What a finished program left.
#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// The standard output of a program that must have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// The standard error of a program that must have ended with status 1.
    #[track_caller]
    pub fn failure(self) -> String {
        assert_eq!(self.status, Some(1), "{}{}", self.stdout, self.stderr);
        self.stderr
    }
}

/// Runs `command` to its end with `input` on its standard input.
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let input = input.as_ref();
    let spawned =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = spawned.unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome {
        status: output.status.code(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

/// The folder that holds this test's profile, such as `target/debug`.
fn profile_folder() -> PathBuf {
    std::env::current_exe().unwrap().ancestors().nth(2).unwrap().to_owned()
}

/// Where all the crates that tests make are built, so that they share their dependencies.
pub fn crates_target() -> PathBuf {
    profile_folder().with_file_name("tmp").join("crates")
}

/// The command `rlex` or `rmenhir`.
pub fn tool(name: &str) -> PathBuf {
    let binary = profile_folder().join(format!("test-{name}{}", std::env::consts::EXE_SUFFIX));
    assert!(binary.exists(), "{} is built with this package's tests", binary.display());
    binary
}

/// The runtime as a library that rustc can link, compiled once for each state of its source.
fn runtime_library() -> &'static Path {
    static LIBRARY: OnceLock<PathBuf> = OnceLock::new();
    LIBRARY.get_or_init(|| {
        // The commands link the runtime, so they are rebuilt whenever it changes.
        let built = tool("rmenhir").metadata().unwrap().modified().unwrap();
        let library = profile_folder().join("librmenhir_runtime_for_tests.rlib");
        if !library.metadata().and_then(|file| file.modified()).is_ok_and(|time| time > built) {
            let draft = tempfile::tempdir_in(profile_folder()).unwrap();
            let mut rustc = Command::new("rustc");
            rustc.args([
                "--edition=2024",
                "--crate-type=rlib",
                "-Copt-level=1",
                "-Cdebug-assertions",
                "--crate-name=rmenhir_runtime",
                "--cfg=feature=\"std\"",
            ]);
            rustc.env("CARGO_PKG_VERSION_MAJOR", env!("CARGO_PKG_VERSION_MAJOR"));
            rustc.env("CARGO_PKG_VERSION_MINOR", env!("CARGO_PKG_VERSION_MINOR"));
            run(
                rustc.arg(root().join("runtime/src/lib.rs")).arg("--out-dir").arg(draft.path()),
                "",
            )
            .success();
            std::fs::rename(draft.path().join("librmenhir_runtime.rlib"), &library).unwrap();
        }
        library
    })
}

/// A folder that is removed when the test ends.
pub struct Scratch(tempfile::TempDir);

impl Default for Scratch {
    fn default() -> Self {
        Self::new()
    }
}

impl Scratch {
    pub fn new() -> Self {
        Scratch(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Runs a program in this folder.
    pub fn run(
        &self,
        program: impl AsRef<std::ffi::OsStr>,
        args: &[&str],
        input: impl AsRef<[u8]>,
    ) -> Outcome {
        run(Command::new(program).args(args).current_dir(self.0.path()), input)
    }

    pub fn rlex(&self, args: &[&str]) -> Outcome {
        self.run(tool("rlex"), args, "")
    }

    pub fn rmenhir(&self, args: &[&str]) -> Outcome {
        self.run(tool("rmenhir"), args, "")
    }

    /// Makes this folder a package, with these further tables in its manifest.
    pub fn package(&self, name: &str, edition: &str, tables: &str) -> &Self {
        self.write("Cargo.lock", std::fs::read(root().join("Cargo.lock")).unwrap());
        self.write(
            "Cargo.toml",
            format!("[package]\nname = '{name}'\nedition = '{edition}'\n[workspace]\n{tables}"),
        )
    }

    pub fn cargo(&self, args: &[&str]) -> Outcome {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.arg("--offline").args(args).env("CARGO_TARGET_DIR", crates_target());
        run(cargo.current_dir(self.0.path()), "")
    }

    /// Runs `compiler`, which is `rustc` or `clippy-driver`, on `main.rs` with the runtime at hand.
    pub fn compile_with(&self, compiler: &str, flags: &[&str]) -> Outcome {
        let runtime = format!("rmenhir_runtime={}", runtime_library().display());
        let mut args = vec!["main.rs", "--extern", &runtime];
        if !flags.iter().any(|flag| flag.starts_with("--edition")) {
            args.push("--edition=2024");
        }
        args.extend(flags);
        self.run(compiler, &args, "")
    }

    /// Compiles `main.rs` unoptimised, with warnings denied, and runs it.
    #[track_caller]
    pub fn compile_and_run(&self, input: impl AsRef<[u8]>) -> String {
        self.compile_with("rustc", &["-Dwarnings", "-Funsafe_code"]).success();
        self.run(self.path("main"), &[], input).success()
    }
}

/// Compares `actual` with the file `tests/golden/<name>`, or rewrites it when `BLESS` is set.
#[track_caller]
pub fn assert_golden(name: &str, actual: &str) {
    let path = root().join("tests/golden").join(name);
    if std::env::var_os("BLESS").is_some() {
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, actual).unwrap();
    }
    let expected = std::fs::read_to_string(&path).unwrap_or_default();
    assert!(
        expected == actual,
        "{name} differs (BLESS=1 rewrites it)\n--- expected\n{expected}\n--- actual\n{actual}"
    );
}
