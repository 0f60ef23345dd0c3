//! Definitions, references and the outline.

use super::view::View;
use lsp_types::{DocumentHighlight, DocumentSymbol, Location, SymbolKind};
use rmenhir_common::names::{Kind, Mention};

/// All the mentions of what the cursor is on.
fn mentions(view: &View, offset: usize) -> impl Iterator<Item = &Mention> {
    view.mention_at(offset).into_iter().flat_map(|mention| view.mentions_of(mention.entity))
}

pub(super) fn definitions(view: &View, offset: usize) -> Vec<Location> {
    let definitions = mentions(view, offset).filter(|mention| mention.definition.is_some());
    definitions.map(|mention| view.snapshot.location(mention.loc)).collect()
}

pub(super) fn references(view: &View, offset: usize, with_definitions: bool) -> Vec<Location> {
    let wanted = mentions(view, offset).filter(|it| with_definitions || it.definition.is_none());
    wanted.map(|mention| view.snapshot.location(mention.loc)).collect()
}

pub(super) fn highlights(view: &View, offset: usize) -> Vec<DocumentHighlight> {
    let own = mentions(view, offset).filter(|mention| mention.loc.file == view.file);
    own.map(|it| DocumentHighlight { range: view.snapshot.range(it.loc), kind: None }).collect()
}

pub(super) fn outline(view: &View) -> Vec<DocumentSymbol> {
    let symbol = |mention: &Mention| {
        let entity = view.entity(mention);
        let kind = match entity.kind {
            Kind::Token => SymbolKind::ENUM_MEMBER,
            Kind::Level | Kind::Pattern => SymbolKind::CONSTANT,
            Kind::Rule | Kind::Standard | Kind::LexerRule => SymbolKind::FUNCTION,
            Kind::Parameter => return None,
        };
        #[allow(deprecated, reason = "the struct has no other constructor")]
        Some(DocumentSymbol {
            name: entity.name.clone(),
            detail: entity.alias.clone(),
            kind,
            tags: None,
            deprecated: None,
            range: view.snapshot.range(mention.definition?),
            selection_range: view.snapshot.range(mention.loc),
            children: None,
        })
    };
    view.mentions().filter_map(symbol).collect()
}
