//! Offers the names and keywords that can be written at the cursor.

use super::documents::Role;
use super::view::View;
use lsp_types::{
    CompletionItem, CompletionItemKind, Documentation, MarkupContent, MarkupKind, TextEdit,
};
use rmenhir_common::names::{Entity, Kind};
use rmenhir_common::source::Loc;

pub(super) const LEXER_KEYWORDS: [&str; 8] =
    ["and", "as", "eof", "let", "parse", "refill", "rule", "shortest"];

#[derive(Clone, Copy, PartialEq)]
enum Site {
    Spec,
    Code,
    /// A comment, or a string that is no alias.
    Text,
    /// An alias, which starts at this offset.
    Alias(usize),
}

fn site(view: &View, offset: usize) -> Site {
    let (text, places) = (view.snapshot.text(view.file), &view.names.places);
    if view.role == Role::Messages {
        let line = text[..offset].rsplit('\n').next().unwrap_or_default();
        let is_in_alias = line.replace(r"\\", "").replace("\\\"", "").matches('"').count() % 2 == 1;
        let quote = line.rfind('"').filter(|_| is_in_alias);
        return quote.map_or(Site::Spec, |at| Site::Alias(offset - line.len() + at));
    }
    // The token that the cursor is in, or else what the lexer made no token of since the last.
    let start = match places[..places.partition_point(|it| it.start() < offset)].last() {
        Some(place) if offset < place.end() => place.start(),
        Some(place) => place.end(),
        None => 0,
    };
    let (before, line) =
        (&text[start..offset], text[start..offset].rsplit('\n').next().unwrap_or_default());
    let is_open = |open, close| before.matches(open).count() > before.matches(close).count();
    match before.trim_start().as_bytes() {
        [b'{' | b'<', ..] | [b'%', b'{' | b'%' | b'[', ..] | [b'[', b'@', ..] => Site::Code,
        [b'"', ..] if view.role == Role::Grammar => Site::Alias(offset - before.trim_start().len()),
        [b'"' | b'\'', ..] => Site::Text,
        _ if line.contains("//") || is_open("(*", "*)") || is_open("/*", "*/") => Site::Text,
        _ => Site::Spec,
    }
}

pub(super) fn complete(view: &View, offset: usize) -> Vec<CompletionItem> {
    let (text, site) = (view.snapshot.text(view.file), site(view, offset));
    let word = text[..offset].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
    let is_directive = site == Site::Spec && word.ends_with('%');
    let replaced = match site {
        Site::Alias(start) => start..offset + usize::from(text[offset..].starts_with('"')),
        _ => word.len() - usize::from(is_directive)..offset,
    };
    let range = view.snapshot.range(Loc::new(view.file, replaced));
    let item = |label: &str, kind| CompletionItem {
        label: label.into(),
        kind: Some(kind),
        text_edit: Some(TextEdit::new(range, label.into()).into()),
        ..CompletionItem::default()
    };
    let keywords = match (view.role, site) {
        (Role::Grammar, Site::Spec) if is_directive => {
            rmenhir_grammars::read::directives().collect()
        }
        (Role::Lexer, Site::Spec) if is_directive => rmenhir_lexers::names::DIRECTIVES.to_vec(),
        (Role::Grammar, Site::Spec) => vec!["error", "let"],
        (Role::Lexer, Site::Spec) => LEXER_KEYWORDS.to_vec(),
        _ => Vec::new(),
    };
    let mut items: Vec<_> =
        keywords.iter().map(|it| item(it, CompletionItemKind::KEYWORD)).collect();
    for entity in
        view.names.entities.iter().filter(|it| !is_directive && fits(view, site, it, offset))
    {
        let kind = match entity.kind {
            Kind::Token => CompletionItemKind::ENUM_MEMBER,
            Kind::Level | Kind::Pattern => CompletionItemKind::CONSTANT,
            Kind::Parameter => CompletionItemKind::TYPE_PARAMETER,
            Kind::Rule | Kind::Standard | Kind::LexerRule => CompletionItemKind::FUNCTION,
        };
        let name =
            Some(&entity.name).filter(|it| !matches!(site, Site::Alias(_)) && !it.is_empty());
        let notes = MarkupContent { kind: MarkupKind::Markdown, value: entity.notes.join("\n\n") };
        items.extend(
            name.into_iter().chain(entity.alias.iter().filter(|_| site != Site::Code)).map(
                |label| CompletionItem {
                    detail: entity.heading.lines().next().map(Into::into),
                    documentation: (!entity.notes.is_empty())
                        .then(|| Documentation::MarkupContent(notes.clone())),
                    ..item(label, kind)
                },
            ),
        );
    }
    items
}

fn fits(view: &View, site: Site, entity: &Entity, offset: usize) -> bool {
    // A rule that is being typed ends at the cursor, past what has been read of it.
    let is_visible = entity.scope.is_none_or(|scope| {
        let is_between = |at| (scope.end()..offset).contains(&at);
        scope.file == view.file
            && scope.start() <= offset
            && (offset <= scope.end()
                || !view.mentions().any(|it| it.definition.is_some() && is_between(it.loc.start())))
    });
    match (view.role, site, entity.kind) {
        (_, Site::Text, _) | (Role::Grammar, Site::Code, _) => false,
        (Role::Lexer, Site::Code, Kind::Token | Kind::LexerRule)
        | (Role::Lexer, Site::Spec, Kind::Pattern) => is_visible,
        (Role::Lexer, ..) | (_, _, Kind::Pattern | Kind::LexerRule) => false,
        (Role::Messages, _, kind) => matches!(kind, Kind::Token | Kind::Rule) && is_visible,
        (Role::Grammar, ..) => is_visible,
    }
}
