//! Source files, however their editor saved them.

use crate::Failure;
use rmenhir_runtime::Error;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The most bytes that a source file may have.
pub const MAX_SOURCE_SIZE: u64 = 32 << 20;

/// A program's text, and the name by which messages call it.
pub struct Source {
    name: String,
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
        Ok(Source { name: path.as_ref().display().to_string(), text: decode(bytes) })
    }

    /// The failure that shows `error` in this text.
    pub fn blame(&self, error: impl Into<Error>) -> Failure {
        Failure::Message(error.into().render(&self.name, &self.text))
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
