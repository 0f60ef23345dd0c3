//! From assembly to an executable, through the system's C compiler.

use std::path::Path;
use std::process::Command;
use std::{fs, io};

/// Assembles `assembly` and links it into the executable `output`, with the C library, the
/// mathematical library and the given object files' contents.
///
/// # Errors
/// If `cc` cannot be run or fails, with what it printed, or if this is not x86-64 Linux. An
/// existing `output` is then left as it was.
pub fn link(assembly: &str, objects: &[&[u8]], output: &Path) -> io::Result<()> {
    if !cfg!(all(target_arch = "x86_64", target_os = "linux")) {
        return Err(io::Error::other("executables can only be made on x86-64 Linux"));
    }
    let folder = tempfile::tempdir()?;
    let mut inputs = vec![folder.path().join("program.s")];
    fs::write(&inputs[0], assembly)?;
    for (index, object) in objects.iter().enumerate() {
        inputs.push(folder.path().join(format!("object{index}.o")));
        fs::write(&inputs[index + 1], object)?;
    }
    let executable = folder.path().join("program");
    let result = (Command::new("cc").arg("-no-pie").args(inputs).arg("-lm"))
        .arg("-o")
        .arg(&executable)
        .output()
        .map_err(|error| io::Error::new(error.kind(), format!("cannot run `cc`: {error}")))?;
    if !result.status.success() {
        let message = String::from_utf8_lossy(&result.stderr);
        return Err(io::Error::other(format!("`cc` failed:\n{}", message.trim_end())));
    }
    // A program that is running cannot be overwritten, but it can be replaced.
    if output.is_file() {
        fs::remove_file(output)?;
    }
    fs::copy(executable, output).map(drop)
}
