//! Some files as they are at one moment, and the protocol's names for places in them.

use super::documents::{self, Documents};
use lsp_types::{Location, Position, Range, TextEdit, Uri, WorkspaceEdit};
use rmenhir_common::collections::{Idx, IndexMap, IndexVec};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::source::{FileId, Loc, Sources};
use std::path::{Path, PathBuf};

/// What a column counts.
#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first that the client offers.
    pub fn choose(offered: &serde_json::Value) -> Encoding {
        let known = |name: &serde_json::Value| {
            [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32]
                .into_iter()
                .find(|it| name == it.name())
        };
        offered.as_array().into_iter().flatten().find_map(known).unwrap_or(Encoding::Utf16)
    }

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
        }
    }

    pub fn width(self, character: char) -> usize {
        match self {
            Encoding::Utf8 => character.len_utf8(),
            Encoding::Utf16 => character.len_utf16(),
            Encoding::Utf32 => 1,
        }
    }

    /// The offset of a column, or the end of a line that is too short.
    pub fn offset(self, line: &str, column: u32) -> usize {
        let mut past = 0;
        let is_at = |character| {
            past += self.width(character);
            past > column as usize
        };
        line.find(is_at).unwrap_or(line.len())
    }
}

#[derive(Clone)]
pub(super) struct File {
    pub path: PathBuf,
    pub uri: Uri,
    /// That of an open document.
    pub version: Option<i32>,
    has_crlf: bool,
    /// The end of each character that has more bytes than columns, and how many more there are by then.
    surplus: Vec<(usize, usize)>,
}

#[derive(Clone)]
pub(super) struct Snapshot {
    /// The passes may add files, such as the standard library, which have no place in the editor.
    pub sources: Sources,
    pub files: IndexVec<FileId, File>,
    /// Why some of the files are taken to be empty.
    pub faults: Vec<Diagnostic>,
    encoding: Encoding,
}

impl Snapshot {
    pub fn new<'a>(documents: &Documents, paths: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        let (sources, files, faults) = Default::default();
        let mut this = Snapshot { sources, files, faults, encoding: documents.encoding };
        for path in paths {
            let open = documents.open.get(path);
            let uri = open.map(|it| it.uri.clone()).or_else(|| documents::uri(path));
            let Some(uri) = uri.filter(|_| this.file(path).is_none()) else { continue };
            let text =
                documents.text(path).map_err(|fault| this.faults.push(fault)).unwrap_or_default();
            let (mut surplus, mut total) = (Vec::new(), 0);
            for (at, character) in text.char_indices().filter(|(_, it)| !it.is_ascii()) {
                total += character.len_utf8() - this.encoding.width(character);
                surplus.push((at + character.len_utf8(), total));
            }
            let (version, has_crlf) =
                (open.map(|it| it.version), open.is_some_and(|it| it.text.contains("\r\n")));
            this.sources.add(path.file_name().unwrap_or_default().to_string_lossy(), text);
            this.files.push(File { path: path.clone(), uri, version, has_crlf, surplus });
        }
        this
    }

    pub fn is_same(&self, other: &Snapshot) -> bool {
        let is_same = |id| {
            self.files[id].version == other.files[id].version && self.text(id) == other.text(id)
        };
        self.files.len() == other.files.len() && self.files.ids().all(is_same)
    }

    pub fn file(&self, path: &Path) -> Option<FileId> {
        self.files.ids().find(|&id| self.files[id].path == path)
    }

    pub fn ids(&self, paths: &[PathBuf]) -> Vec<FileId> {
        self.files.ids().filter(|&id| paths.contains(&self.files[id].path)).collect()
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.sources.file(file).text
    }

    pub fn has(&self, loc: Loc) -> bool {
        loc.file.index() < self.files.len()
    }

    pub fn offset(&self, file: FileId, Position { line, character }: Position) -> usize {
        match self.sources.line(file, line as usize + 1) {
            Some(line) => line.start() + self.encoding.offset(self.sources.text(line), character),
            None => self.text(file).len(),
        }
    }

    pub fn range(&self, loc: Loc) -> Range {
        let surplus = &self.files[loc.file].surplus;
        let columns = |offset: usize| {
            let before = &surplus[..surplus.partition_point(|&(end, _)| end <= offset)];
            offset - before.last().map_or(0, |&(_, total)| total)
        };
        let [start, end] = [loc.start(), loc.end()].map(|offset| {
            let (line, start) = self.sources.line_at(loc.file, offset);
            Position::new(line as u32 - 1, (columns(offset) - columns(start)) as u32)
        });
        Range { start, end }
    }

    pub fn location(&self, loc: Loc) -> Location {
        Location::new(self.files[loc.file].uri.clone(), self.range(loc))
    }

    pub fn edit<'a>(&self, edits: impl IntoIterator<Item = (Loc, &'a str)>) -> WorkspaceEdit {
        let mut changes = IndexMap::<FileId, Vec<TextEdit>>::default();
        for (loc, text) in edits {
            let text = if self.files[loc.file].has_crlf {
                text.replace('\n', "\r\n")
            } else {
                text.into()
            };
            changes.entry(loc.file).or_default().push(TextEdit::new(self.range(loc), text));
        }
        WorkspaceEdit::new(
            changes
                .into_iter()
                .map(|(file, edits)| (self.files[file].uri.clone(), edits))
                .collect(),
        )
    }
}
