//! Semantic tokens. Host code is left to the editor, but for the names of the spec in it.

use super::completion::LEXER_KEYWORDS;
use super::documents::Role;
use super::view::View;
use lsp_types::{Position, SemanticToken, SemanticTokens, SemanticTokensLegend};
use rmenhir_common::names::Kind;
use rmenhir_common::source::Loc;

/// In the order of [`legend`].
#[derive(Clone, Copy)]
enum Class {
    Token,
    Rule,
    Parameter,
    Pattern,
    Keyword,
    String,
    Number,
    Comment,
}

const DECLARATION: u32 = 1;
const LIBRARY: u32 = 2;

pub(super) fn legend() -> SemanticTokensLegend {
    let types = [
        "enumMember",
        "function",
        "typeParameter",
        "variable",
        "keyword",
        "string",
        "number",
        "comment",
    ];
    let modifiers = ["declaration", "defaultLibrary"];
    SemanticTokensLegend {
        token_types: types.map(Into::into).into(),
        token_modifiers: modifiers.map(Into::into).into(),
    }
}

fn class(role: Role, token: &str) -> Option<Class> {
    match token.as_bytes() {
        _ if role == Role::Messages => None,
        [b'%', b'a'..=b'z', ..] | b"%%" | b"let" => Some(Class::Keyword),
        b"error" if role == Role::Grammar => Some(Class::Keyword),
        _ if role == Role::Lexer && LEXER_KEYWORDS.contains(&token) => Some(Class::Keyword),
        [b'"' | b'\'', ..] | [b'i', b'"', ..] | [b'r', b'e', b'"', ..] => Some(Class::String),
        [b'0'..=b'9', ..] => Some(Class::Number),
        _ => None,
    }
}

/// Each coloured place, with its class and its modifiers.
fn coloured(view: &View) -> Vec<(Loc, Class, u32)> {
    let mut coloured = Vec::new();
    for mention in view.mentions() {
        let (class, modifiers) = match view.entity(mention).kind {
            Kind::Token | Kind::Level => (Class::Token, 0),
            Kind::Rule | Kind::LexerRule => (Class::Rule, 0),
            Kind::Standard => (Class::Rule, LIBRARY),
            Kind::Parameter => (Class::Parameter, 0),
            Kind::Pattern => (Class::Pattern, 0),
        };
        coloured.push((
            mention.loc,
            class,
            modifiers | mention.definition.map_or(0, |_| DECLARATION),
        ));
    }
    let (length, mut from) = (view.snapshot.text(view.file).len(), 0);
    for &place in view.names.places.iter().chain([&Loc::new(view.file, length..length)]) {
        let gap = Loc::new(view.file, from..place.start().max(from));
        if ["(*", "/*", "//", "#"].iter().any(|it| view.text(gap).trim_start().starts_with(it)) {
            coloured.push((gap, Class::Comment, 0));
        }
        coloured.extend(class(view.role, view.text(place)).map(|class| (place, class, 0)));
        from = place.end();
    }
    coloured.sort_by_key(|(loc, ..)| loc.start());
    coloured.dedup_by(|(next, ..), (kept, ..)| next.start() < kept.end());
    coloured
}

pub(super) fn tokens(view: &View) -> SemanticTokens {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for (loc, class, token_modifiers_bitset) in coloured(view) {
        let mut at = 0;
        for line in view.text(loc).split('\n') {
            let start = at + line.len() - line.trim_start().len();
            let range = view.snapshot.range(loc.part(start..start + line.trim().len()));
            at += line.len() + 1;
            if range.start == range.end {
                continue;
            }
            let delta_line = range.start.line - last.line;
            data.push(SemanticToken {
                delta_line,
                delta_start: range.start.character
                    - if delta_line == 0 { last.character } else { 0 },
                length: range.end.character - range.start.character,
                token_type: class as u32,
                token_modifiers_bitset,
            });
            last = range.start;
        }
    }
    SemanticTokens { result_id: None, data }
}
