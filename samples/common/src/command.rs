//! The outside of a command: its arguments, its stack and its exit status.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;
use std::{panic, thread};

/// Enough for every recursive pass at its limit, unoptimised. Only what is used takes memory.
pub const STACK_SIZE: usize = 1 << 30;

/// Why a command stopped.
#[derive(Debug)]
pub enum Failure {
    /// The arguments make no sense.
    Usage,
    /// A text for standard error.
    Message(String),
    /// Standard output could not be written.
    Output(io::Error),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Failure::Message(message)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

/// Runs `job` on the command's arguments, on a large stack. The status is 1 if it fails, and 2 for
/// wrong usage.
pub fn command(
    usage: &str,
    job: impl FnOnce(&[OsString]) -> Result<(), Failure> + Send,
) -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let outcome = if arguments.iter().any(|word| word == "-h" || word == "--help") {
        writeln!(io::stdout(), "{usage}").map_err(Failure::Output)
    } else {
        on_large_stack(|| job(&arguments))
            .unwrap_or_else(|error| Err(format!("error: cannot start: {error}").into()))
    };
    let (message, status) = match outcome {
        Err(Failure::Usage) => (usage.to_owned(), 2),
        Err(Failure::Message(message)) => (message, 1),
        // A reader that has left, as `head` does, is no fault.
        Err(Failure::Output(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            (format!("error: cannot write: {error}"), 1)
        }
        _ => return ExitCode::SUCCESS,
    };
    _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(status)
}

/// Runs `job` where it can recurse over deep trees.
///
/// # Errors
/// If the system cannot start a thread with such a stack.
pub fn on_large_stack<T: Send>(job: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, job)?;
        Ok(thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}
