//! Time and memory of `rmenhir` beside `menhir`, on large grammars from Menhir's `test/static` folder.
//!
//! ```sh
//! cargo build --release -p rmenhir --bin rmenhir
//! cargo run --release --manifest-path bench/Cargo.toml -p generator -- \
//!     target/release/rmenhir "$MENHIR_TESTS"/good [automaton|errors|parser]...
//! ```
//!
//! The tools take turns. A figure is the least of the rounds: processor time, user and system, and
//! peak resident memory.

use std::error::Error;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use wait4::Wait4;

struct Job {
    name: &'static str,
    grammars: &'static [&'static str],
    ours: &'static [&'static str],
    theirs: &'static [&'static str],
    rounds: usize,
}

const JOBS: [Job; 3] = [
    // With no sentence to interpret, both tools stop once they have the automaton.
    Job {
        name: "automaton",
        grammars: &["ocaml_parser_menhir", "verilog", "sysver", "cca_cpp"],
        ours: &["--interpret"],
        theirs: &["--interpret"],
        rounds: 9,
    },
    Job {
        name: "errors",
        grammars: &["ocaml_parser_menhir"],
        ours: &["--list-errors"],
        theirs: &["--list-errors"],
        rounds: 9,
    },
    // Menhir takes a minute over this one.
    Job {
        name: "parser",
        grammars: &["cca_cpp"],
        ours: &["--cst", "--table"],
        theirs: &["--table"],
        rounds: 1,
    },
];

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    bytes: u64,
}

impl Cost {
    const UNKNOWN: Cost = Cost { seconds: f64::INFINITY, bytes: u64::MAX };

    /// Runs `command`, and keeps the lesser figures.
    fn lower(&mut self, command: &mut Command) -> Result<(), Box<dyn Error>> {
        let quiet = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let used = quiet
            .spawn()
            .and_then(|mut child| child.wait4())
            .map_err(|error| format!("cannot run {command:?}: {error}"))?;
        if !used.status.success() {
            return Err(format!("{command:?} failed: {}", used.status).into());
        }
        self.seconds = self.seconds.min((used.rusage.utime + used.rusage.stime).as_secs_f64());
        self.bytes = self.bytes.min(used.rusage.maxrss);
        Ok(())
    }
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.3} s, {} MiB", self.seconds, self.bytes >> 20)
    }
}

fn race(arguments: &[String], scratch: &Path) -> Result<(), Box<dyn Error>> {
    let usage = "usage: generator RMENHIR FOLDER [automaton|errors|parser]...";
    let [rmenhir, folder, chosen @ ..] = arguments else { return Err(usage.into()) };
    if !chosen.iter().all(|name| JOBS.iter().any(|job| job.name == name)) {
        return Err(usage.into());
    }
    std::fs::create_dir_all(scratch)?;
    println!("| Job | Grammar | rmenhir | Menhir | Times as fast |\n|---|---|---|---|---|");
    for job in JOBS.iter().filter(|job| chosen.is_empty() || chosen.iter().any(|it| it == job.name))
    {
        for grammar in job.grammars {
            let file = Path::new(folder).join(format!("{grammar}.mly"));
            let command = |tool: &str, flags: &[&str]| {
                let mut command = Command::new(tool);
                command.args(flags).arg("--base").arg(scratch.join("out")).arg(&file);
                command
            };
            let (mut ours, mut theirs) = (Cost::UNKNOWN, Cost::UNKNOWN);
            for _ in 0..job.rounds {
                ours.lower(&mut command(rmenhir, job.ours))?;
                theirs.lower(&mut command("menhir", job.theirs))?;
            }
            let ratio = theirs.seconds / ours.seconds;
            println!("| {} | {grammar} | {ours} | {theirs} | {ratio:.1} |", job.name);
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let scratch = std::env::temp_dir().join(format!("rmenhir-bench-{}", std::process::id()));
    let outcome = race(&std::env::args().skip(1).collect::<Vec<_>>(), &scratch);
    let _ = std::fs::remove_dir_all(scratch);
    outcome
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
