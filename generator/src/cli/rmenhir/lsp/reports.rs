//! Diagnostics and fixes, in the protocol's terms.

use super::snapshot::Snapshot;
use lsp_types::{
    self as lsp, CodeAction, CodeActionKind, DiagnosticSeverity, NumberOrString, Range,
};
use rmenhir_common::collections::{Idx, IndexVec};
use rmenhir_common::diagnostic::{Diagnostic, Footer, Severity};
use rmenhir_common::source::{FileId, Loc};
use rmenhir_conflicts::explain::fix::edit::Edit;

/// A checked fix for a conflict.
pub(super) struct Offer {
    pub title: String,
    pub edits: Vec<Edit>,
    pub conflict: Diagnostic,
}

pub(super) struct Report {
    pub diagnostics: IndexVec<FileId, Vec<lsp::Diagnostic>>,
    pub offers: Vec<Offer>,
    /// Whether no longer search follows.
    pub is_final: bool,
    /// Whether the text was a grammar, with or without conflicts.
    pub is_valid: bool,
}

impl Report {
    pub fn new(snapshot: &Snapshot, found: &[Diagnostic], offers: Vec<Offer>) -> Report {
        let mut diagnostics = IndexVec::filled(Vec::new(), snapshot.files.len());
        for diagnostic in found {
            let place = place(snapshot, diagnostic);
            diagnostics[place.file].push(convert(snapshot, diagnostic, place));
        }
        Report { diagnostics, offers, is_final: true, is_valid: false }
    }

    /// The fixes of the conflicts that underline something on these lines.
    pub fn actions(&self, snapshot: &Snapshot, file: FileId, asked: Range) -> Vec<CodeAction> {
        let is_asked = |loc: Loc| {
            let range = || snapshot.range(loc);
            loc.file == file
                && range().start.line <= asked.end.line
                && asked.start.line <= range().end.line
        };
        let action = |Offer { title, edits, conflict }: &Offer| {
            let place = place(snapshot, conflict);
            let is_own = |it: &&lsp::Diagnostic| {
                it.range == snapshot.range(place) && it.message.starts_with(&conflict.message)
            };
            let mut title = title.replace('\n', " ");
            title.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
            CodeAction {
                title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(
                    self.diagnostics[place.file].iter().filter(is_own).cloned().collect(),
                ),
                edit: Some(snapshot.edit(edits.iter().map(|edit| (edit.loc, edit.text.as_str())))),
                ..CodeAction::default()
            }
        };
        let offers =
            self.offers.iter().filter(|offer| offer.edits.iter().all(|it| snapshot.has(it.loc)));
        offers
            .filter(|offer| offer.conflict.labels.iter().any(|it| is_asked(it.loc)))
            .map(action)
            .collect()
    }
}

/// What has no place in the user's files goes to the start of the first.
fn place(snapshot: &Snapshot, diagnostic: &Diagnostic) -> Loc {
    let mut places = diagnostic.loc().into_iter().chain(diagnostic.labels.iter().map(|it| it.loc));
    places.find(|&loc| snapshot.has(loc)).unwrap_or(Loc::new(FileId::new(0), 0..0))
}

fn convert(snapshot: &Snapshot, diagnostic: &Diagnostic, place: Loc) -> lsp::Diagnostic {
    let labels = diagnostic.labels.iter().filter(|it| snapshot.has(it.loc) && !it.text.is_empty());
    let (own, others): (Vec<_>, Vec<_>) = labels.partition(|label| label.loc == place);
    let footers = diagnostic.footers.iter().map(|footer| match footer {
        Footer::Note(text) => format!("note: {text}"),
        Footer::Help(text) => format!("help: {text}"),
    });
    let lines = own.iter().map(|label| label.text.clone()).chain(footers);
    let related = others.iter().map(|label| lsp::DiagnosticRelatedInformation {
        location: snapshot.location(label.loc),
        message: label.text.clone(),
    });
    let (severity, code) = match diagnostic.severity {
        Severity::Error => (DiagnosticSeverity::ERROR, None),
        Severity::Warning => (DiagnosticSeverity::WARNING, None),
        Severity::Advice(kind) => (DiagnosticSeverity::INFORMATION, Some(kind.name())),
    };
    lsp::Diagnostic {
        range: snapshot.range(place),
        severity: Some(severity),
        code: code.map(|name| NumberOrString::String(name.into())),
        source: Some("rmenhir".into()),
        message: lines.fold(diagnostic.message.clone(), |text, line| text + "\n" + &line),
        related_information: (!others.is_empty()).then(|| related.collect()),
        ..lsp::Diagnostic::default()
    }
}
