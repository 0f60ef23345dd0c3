//! Source files, however their editor saved them.

use crate::Failure;
use rmenhir_runtime::{Error, Renderer};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// The most bytes that a source file may have.
pub const MAX_SOURCE_SIZE: u64 = 32 << 20;

/// A program's text, and where it came from.
pub struct Source {
    /// The file, as the user named it.
    pub path: PathBuf,
    /// The text, with no byte-order mark.
    pub text: String,
}

impl Source {
    /// Reads a file in UTF-8, UTF-16 or, failing those, Latin-1.
    ///
    /// # Errors
    /// As for [`read`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Failure> {
        let bytes = read(path.as_ref()).map_err(|message| format!("error: {message}"))?;
        Ok(Source { path: path.as_ref().to_owned(), text: decode(bytes) })
    }

    /// The failure that shows `error` in this text.
    pub fn blame(&self, error: impl Into<Error>) -> Failure {
        self.blame_all([error.into()])
    }

    /// The failure that shows each of `errors`.
    pub fn blame_all(&self, errors: impl IntoIterator<Item = Error>) -> Failure {
        Failure::Message(self.render(errors).join("\n\n"))
    }

    /// Shows these as warnings, on standard error.
    pub fn warn(&self, warnings: impl IntoIterator<Item = Error>) {
        for text in self.render(warnings) {
            _ = writeln!(io::stderr(), "{}\n", text.replacen("error", "warning", 1));
        }
    }

    fn render(&self, errors: impl IntoIterator<Item = Error>) -> Vec<String> {
        let renderer = Renderer::new(self.path.display(), &self.text);
        errors.into_iter().map(|error| renderer.render(&error)).collect()
    }

    /// Has `write` make the file `output`.
    ///
    /// # Errors
    /// If it fails, or if `output` is this very source.
    pub fn make(
        &self,
        output: impl AsRef<Path>,
        write: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let output = output.as_ref();
        if output.canonicalize().is_ok_and(|output| self.path.canonicalize().ok() == Some(output)) {
            return Err(Failure::Message("error: the output would replace the program".into()));
        }
        write(output)
            .map_err(|error| format!("error: cannot make `{}`: {error}", output.display()).into())
    }
}

/// The bytes of a source file.
///
/// # Errors
/// If it cannot be read, or has more than [`MAX_SOURCE_SIZE`] bytes.
pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    let (name, mut bytes) = (path.display(), Vec::new());
    match File::open(path).and_then(|file| file.take(MAX_SOURCE_SIZE + 1).read_to_end(&mut bytes)) {
        Err(error) => Err(format!("cannot read `{name}`: {error}")),
        Ok(size) if size as u64 > MAX_SOURCE_SIZE => {
            Err(format!("`{name}` is larger than {} MiB", MAX_SOURCE_SIZE >> 20))
        }
        Ok(_) => Ok(bytes),
    }
}

/// Turns UTF-16 into UTF-8, and a carriage return by itself into a newline. Other bytes stay.
pub fn normalise(bytes: Vec<u8>) -> Vec<u8> {
    let from_utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units).trim_start_matches('\u{FEFF}').into()
    };
    let mut bytes: Vec<u8> = match bytes[..] {
        [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => from_utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => from_utf16(u16::from_be_bytes),
        _ => bytes,
    };
    for at in 0..bytes.len() {
        if bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
            bytes[at] = b'\n';
        }
    }
    bytes
}

fn decode(bytes: Vec<u8>) -> String {
    let mut text = String::new();
    for chunk in normalise(bytes).utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    // Old DOS editors end a file with Ctrl-Z.
    text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1A').replace("\r\n", "\n")
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let mut files = vec!["\u{FEFF}dé\r\n".into(), "dé\r\x1A".into(), b"d\xE9\n".to_vec()];
    for text in ["dé\n", "\u{FEFF}dé\r\n"] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    files.into_iter().for_each(|bytes| assert_eq!(decode(bytes), "dé\n"));
}
