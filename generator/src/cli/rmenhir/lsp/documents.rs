//! The files that the editor has open, and the paths that its URIs stand for.

use super::snapshot::Encoding;
use lsp_types::{Position, TextDocumentContentChangeEvent, TextDocumentItem, Uri};
use rmenhir_common::collections::IndexMap;
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::source;
use std::path::{Component, Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Grammar,
    Lexer,
    Messages,
}

impl Role {
    pub fn of(path: &Path) -> Option<Role> {
        Role::named(path.extension()?.to_str()?)
    }

    /// By an extension, or by an editor's name for the language.
    fn named(name: &str) -> Option<Role> {
        match name {
            "mly" | "rmenhir" | "menhir" | "ocaml.menhir" => Some(Role::Grammar),
            "mll" | "rlex" | "ocamllex" | "ocaml.ocamllex" => Some(Role::Lexer),
            "messages" | "rmenhir-messages" => Some(Role::Messages),
            _ => None,
        }
    }
}

pub(super) struct Document {
    pub uri: Uri,
    pub role: Role,
    pub version: i32,
    /// As the editor has it.
    pub text: String,
}

pub(super) struct Documents {
    pub encoding: Encoding,
    pub open: IndexMap<PathBuf, Document>,
}

impl Documents {
    pub fn add(&mut self, TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) {
        let path = path(&uri);
        if let Some(role) = Role::of(&path).or(Role::named(&language_id)) {
            self.open.insert(path, Document { uri, role, version, text });
        }
    }

    /// The text for the readers, with the lines and columns that the editor counts.
    pub fn text(&self, path: &Path) -> Result<String, Diagnostic> {
        let name = path.display().to_string();
        let Some(Document { text, .. }) = self.open.get(path) else {
            return Ok(source::decode(&source::read(path, &name)?).0);
        };
        source::check_size(text.len(), &name)?;
        let text = text.trim_end_matches('\x1A').replace("\r\n", "\n").replace('\r', "\n");
        Ok(match text.strip_prefix('\u{FEFF}') {
            Some(rest) => " ".repeat(self.encoding.width('\u{FEFF}')) + rest,
            None => text,
        })
    }
}

impl Document {
    pub fn change(&mut self, change: TextDocumentContentChangeEvent, encoding: Encoding) {
        let Some(range) = change.range else { return self.text = change.text };
        let [start, end] = [range.start, range.end].map(|it| self.offset(it, encoding));
        self.text.replace_range(start..end.max(start), &change.text);
    }

    fn offset(&self, position: Position, encoding: Encoding) -> usize {
        let mut rest = self.text.as_str();
        for _ in 0..position.line {
            let Some(end) = rest.find(['\r', '\n']) else { return self.text.len() };
            rest = rest[end..].strip_prefix("\r\n").unwrap_or(&rest[end + 1..]);
        }
        let line = &rest[..rest.find(['\r', '\n']).unwrap_or(rest.len())];
        self.text.len() - rest.len() + encoding.offset(line, position.character)
    }
}

/// A document that is not a file, such as `untitled:1`, gets a path that is not absolute.
pub(super) fn path(uri: &Uri) -> PathBuf {
    let path = uri.path().as_estr().decode().into_string_lossy();
    let host = uri.authority().map_or("", |it| it.as_str());
    match path.as_bytes() {
        _ if !uri.scheme().is_some_and(|it| it.eq_lowercase("file")) => {
            uri.as_str().split(['?', '#']).next().unwrap_or_default().into()
        }
        [b'/', _, b':', ..] if cfg!(windows) => tidy(path[1..].as_ref()),
        _ if cfg!(windows) && !host.is_empty() => format!("//{host}{path}").into(),
        _ => tidy(path.as_ref().as_ref()),
    }
}

pub(super) fn uri(path: &Path) -> Option<Uri> {
    let mut text = String::from(if path.starts_with("/") { "file://" } else { "file:///" });
    for &byte in path.as_os_str().as_encoded_bytes() {
        match byte {
            b'\\' if cfg!(windows) => text.push('/'),
            _ if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) => {
                text.push(byte.into())
            }
            _ => text += &format!("%{byte:02X}"),
        }
    }
    text.parse().ok()
}

/// `path` without `.` and `..`, so that a file has one name.
pub(super) fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = tidy.pop(),
            other => tidy.push(other),
        }
    }
    tidy
}
