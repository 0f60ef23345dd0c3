//! The text of specs, and places in it.

use crate::collections::{IndexVec, index_type};
use crate::diagnostic::Diagnostic;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, OnceLock};

/// The largest file that is read, in bytes.
const MAX_FILE_SIZE: u64 = 64 << 20;

index_type!(
    /// A file of a [`Sources`].
    FileId
);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loc {
    pub file: FileId,
    start: u32,
    end: u32,
}

impl Loc {
    pub fn new(file: FileId, range: std::ops::Range<usize>) -> Self {
        Loc { file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Loc) -> Loc {
        Loc { end: last.end.max(self.end), ..self }
    }

    /// `self` without its delimiters, which have these lengths. An empty place has none.
    pub fn inside(self, open: usize, close: usize) -> Loc {
        if self.start == self.end {
            return self;
        }
        Loc::new(self.file, self.start() + open..self.end() - close)
    }

    /// The part at `range`, counted from the start of `self`.
    pub fn part(self, range: std::ops::Range<usize>) -> Loc {
        Loc::new(self.file, self.start() + range.start..self.start() + range.end)
    }
}

/// A file as the readers see it: UTF-8, no byte-order mark, lines ended by `\n`.
#[derive(Clone)]
pub struct File {
    pub name: String,
    pub text: String,
    /// Whether the file was not UTF-8, so that its stray bytes were read as Latin-1.
    pub latin1: bool,
    /// The number of its first line.
    first_line: usize,
    line_starts: Vec<u32>,
    /// In order. Only a reader can tell them from the lines of a string or a comment.
    line_directives: OnceLock<Vec<LineDirective>>,
}

/// `# 12 "other.mll"`, by which a lexer spec that a program wrote tells where its text came from.
#[derive(Clone)]
struct LineDirective {
    /// The line after the directive, and the number that it is given.
    line: usize,
    number: usize,
    name: Arc<str>,
}

/// Every file of one run.
#[derive(Clone, Default)]
pub struct Sources {
    files: IndexVec<FileId, File>,
}

impl Sources {
    /// Adds text that is already decoded; offsets into it stay valid.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        let (name, text): (String, String) = (name.into(), text.into());
        let line_starts = std::iter::once(0)
            .chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1))
            .collect();
        self.files.push(File {
            name,
            text,
            latin1: false,
            first_line: 1,
            line_starts,
            line_directives: OnceLock::new(),
        })
    }

    /// Reads and decodes the file at `path`, which messages call `name`.
    pub fn load(&mut self, path: &Path, name: impl Into<String>) -> Result<FileId, Diagnostic> {
        let name = name.into();
        let (text, latin1) = decode(&read(path, &name)?);
        let file = self.add(name, text);
        self.files[file].latin1 = latin1;
        Ok(file)
    }

    /// Makes `file`, which stands for a stream, hold only its line of this number.
    pub fn set_line(&mut self, file: FileId, number: usize, line: &str) -> Loc {
        (self.files[file].text, self.files[file].first_line) = (line.into(), number);
        Loc::new(file, 0..line.len())
    }

    pub fn file(&self, file: FileId) -> &File {
        &self.files[file]
    }

    pub fn text(&self, loc: Loc) -> &str {
        &self.files[loc.file].text[loc.start()..loc.end()]
    }

    /// The whole characters that these bytes are in.
    pub fn around(&self, file: FileId, bytes: std::ops::Range<usize>) -> Loc {
        let text = &self.files[file].text;
        let start = (0..=bytes.start).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let end = (bytes.end..text.len()).find(|&at| text.is_char_boundary(at));
        Loc::new(file, start..end.unwrap_or(text.len()))
    }

    /// A warning for a file whose text is about to be copied, if its encoding had to be guessed.
    pub fn guessed_encoding(&self, file: FileId) -> Option<Diagnostic> {
        let File { text, latin1: true, .. } = &self.files[file] else { return None };
        let (at, character) = text.char_indices().find(|(_, character)| !character.is_ascii())?;
        let warning = Diagnostic::warning("this file is not UTF-8, so it was read as Latin-1");
        Some(warning.at(Loc::new(file, at..at + character.len_utf8()), "").help("save it as UTF-8"))
    }

    /// The line, from 1, that holds `offset`, and the offset at which it starts.
    pub fn line_at(&self, file: FileId, offset: usize) -> (usize, usize) {
        let starts = &self.files[file].line_starts;
        let line = starts.partition_point(|&start| start as usize <= offset);
        (self.files[file].first_line + line - 1, starts[line - 1] as usize)
    }

    /// The line with this number, without its end.
    pub fn line(&self, file: FileId, number: usize) -> Option<Loc> {
        let File { text, first_line, line_starts, .. } = &self.files[file];
        let index = number.checked_sub(*first_line)?;
        let start = *line_starts.get(index)? as usize;
        let end = line_starts.get(index + 1).map_or(text.len(), |&next| next as usize - 1);
        Some(Loc::new(file, start..end))
    }

    /// The line and the column in characters, both from 1.
    pub fn line_column(&self, file: FileId, offset: usize) -> (usize, usize) {
        let (line, start) = self.line_at(file, offset);
        (line, 1 + self.files[file].text[start..offset].chars().count())
    }

    /// Obeys the line directives whose `#` is at these offsets, if it starts a line.
    pub fn set_line_directives(&self, file: FileId, mut offsets: Vec<usize>) {
        let File { name, text, line_directives, .. } = &self.files[file];
        let (mut name, mut directives) = (Arc::<str>::from(name.as_str()), Vec::new());
        offsets.sort_unstable();
        for at in offsets.into_iter().filter(|&at| self.line_at(file, at).1 == at) {
            let rest = text[at + 1..].lines().next().unwrap_or_default().trim();
            let (number, quoted) = rest.split_once([' ', '\t']).unwrap_or((rest, ""));
            if let Ok(number) = number.parse::<u32>() {
                name = quoted.split('"').nth(1).map_or(name, Arc::from);
                let line = self.line_at(file, at).0 + 1;
                directives.push(LineDirective {
                    line,
                    number: number as usize,
                    name: name.clone(),
                });
            }
        }
        line_directives.get_or_init(|| directives);
    }

    /// The file name and the line number under which `line` is shown, after line directives.
    pub fn shown_as(&self, file: FileId, line: usize) -> (&str, usize) {
        let file = &self.files[file];
        let directives = file.line_directives.get().map_or(&[][..], Vec::as_slice);
        let above = directives.partition_point(|directive| directive.line <= line);
        match directives[..above].last() {
            Some(directive) => (&directive.name, directive.number + line - directive.line),
            None => (&file.name, line),
        }
    }

    /// `name:line`, safe to put in a one-line comment.
    pub fn file_line(&self, loc: Loc) -> String {
        let (name, line) = self.shown_as(loc.file, self.line_at(loc.file, loc.start()).0);
        format!("{}:{line}", printable(name))
    }
}

/// The bytes of the file at `path`, which messages call `name`.
pub fn read(path: &Path, name: &str) -> Result<Vec<u8>, Diagnostic> {
    read_from(std::fs::File::open(path), name)
}

pub fn read_from(input: std::io::Result<impl Read>, name: &str) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    input
        .and_then(|input| input.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes))
        .map_err(|error| Diagnostic::error(format!("cannot read `{name}`: {error}")))?;
    check_size(bytes.len(), name).map(|()| bytes)
}

pub fn check_size(bytes: usize, name: &str) -> Result<(), Diagnostic> {
    if bytes as u64 > MAX_FILE_SIZE {
        let limit = MAX_FILE_SIZE >> 20;
        return Err(Diagnostic::error(format!("`{name}` is larger than the limit of {limit} MiB")));
    }
    Ok(())
}

/// `name` without the characters that would end a one-line comment, or that rustc refuses in one.
pub(crate) fn printable(name: &str) -> String {
    let is_bidi = |c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    name.replace(|c: char| c.is_control() || is_bidi(c), "?")
}

/// The units of a file.
pub enum Encoding {
    /// UTF-8, or else Latin-1.
    Bytes,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    pub fn of(bytes: &[u8]) -> Encoding {
        match bytes {
            [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => Encoding::Utf16Le,
            [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => Encoding::Utf16Be,
            _ => Encoding::Bytes,
        }
    }
}

/// Decodes a file as editors save them, and says whether any byte was taken as Latin-1.
pub fn decode(bytes: &[u8]) -> (String, bool) {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let mut latin1 = false;
    let text = match Encoding::of(bytes) {
        Encoding::Utf16Le => utf16(bytes, u16::from_le_bytes),
        Encoding::Utf16Be => utf16(bytes, u16::from_be_bytes),
        Encoding::Bytes => {
            let mut text = String::with_capacity(bytes.len());
            for chunk in bytes.utf8_chunks() {
                text += chunk.valid();
                text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
                latin1 |= !chunk.invalid().is_empty();
            }
            text
        }
    };
    // Old DOS editors end a file with Ctrl-Z, and old Macs end lines with a lone CR.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1A');
    (
        if text.contains('\n') { text.replace("\r\n", "\n") } else { text.replace('\r', "\n") },
        latin1,
    )
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let utf16 = |unit: fn(u16) -> [u8; 2]| {
            "\u{FEFF}é\r\nb".encode_utf16().flat_map(unit).collect::<Vec<u8>>()
        };
        let files = [
            "\u{FEFF}é\nb".into(),
            "é\rb".into(),
            b"\xE9\r\nb".to_vec(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        for bytes in files {
            assert_eq!(decode(&bytes).0, "é\nb");
        }
    }
}
