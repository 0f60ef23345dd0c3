//! Renames whichever of its name and its alias an entity is mentioned by under the cursor.

use super::completion::LEXER_KEYWORDS;
use super::view::View;
use lsp_types::{Range, WorkspaceEdit};
use rmenhir_common::names::{Entity, Kind, Mention};

fn target(view: &View, offset: usize) -> Result<&Mention, String> {
    let mention = view.mention_at(offset).ok_or("there is no name of a spec here")?;
    let Entity { name, kind, .. } = view.entity(mention);
    match kind {
        Kind::Standard => Err(format!("`{name}` belongs to the standard library")),
        _ if matches!(view.text(mention.loc), "?" | "*" | "+") => Err("this is an operator".into()),
        _ => view.snapshot.faults.first().map_or(Ok(mention), |fault| Err(fault.message.clone())),
    }
}

pub(super) fn prepare(view: &View, offset: usize) -> Result<Range, String> {
    target(view, offset).map(|mention| view.snapshot.range(mention.loc))
}

pub(super) fn rename(view: &View, offset: usize, wanted: &str) -> Result<WorkspaceEdit, String> {
    let mention = target(view, offset)?;
    let (entity, old) = (view.entity(mention), view.text(mention.loc));
    let new = if old.starts_with('"') { alias(wanted)? } else { name(entity, wanted)? };
    let is_renamed =
        |it: &&Mention| view.text(it.loc).trim_start_matches("r#") == old.trim_start_matches("r#");
    let renamed: Vec<_> = view.mentions_of(mention.entity).filter(is_renamed).collect();

    let is_in_lexer = |it: &Entity| matches!(it.kind, Kind::Pattern | Kind::LexerRule);
    let clashes = |other: &Entity| {
        let sees = |scope: rmenhir_common::source::Loc| {
            renamed.iter().any(|it| {
                it.loc.file == scope.file && (scope.start()..scope.end()).contains(&it.loc.start())
            })
        };
        (other.name == new || other.alias.as_ref() == Some(&new))
            && (other.kind == entity.kind || !is_in_lexer(other) && !is_in_lexer(entity))
            && other.scope.is_none_or(sees)
    };
    if view.names.entities.enumerate().any(|(id, other)| id != mention.entity && clashes(other)) {
        return Err(format!("`{new}` is already taken"));
    }
    // An action goes on using the variable that `~` named after the rule.
    let edits = renamed
        .iter()
        .flat_map(|it| it.pun.map(|tilde| (tilde, old)).into_iter().chain([(it.loc, &*new)]));
    Ok(view.snapshot.edit(edits))
}

fn alias(wanted: &str) -> Result<String, String> {
    let inside = wanted.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(wanted);
    if inside.replace(r"\\", "").replace("\\\"", "").contains(['"', '\n', '\r'])
        || inside.replace(r"\\", "").ends_with('\\')
    {
        return Err(r#"an alias is one line, in which `\"` and `\\` are written so"#.into());
    }
    Ok(format!("\"{inside}\""))
}

fn name(entity: &Entity, wanted: &str) -> Result<String, String> {
    let is_word = wanted.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && wanted.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_capital = |name: &str| name.starts_with(char::is_uppercase);
    let fault = match entity.kind {
        _ if !is_word || wanted == "_" => "is not a name",
        Kind::Pattern | Kind::LexerRule if LEXER_KEYWORDS.contains(&wanted) => "is a keyword",
        Kind::Token if !is_capital(wanted) => "does not start with a capital, as a token must",
        Kind::Rule if is_capital(wanted) && !is_capital(&entity.name) => {
            "must start with a small letter"
        }
        _ if matches!(wanted, "let" | "error") => "is a keyword",
        _ => return Ok(wanted.into()),
    };
    Err(format!("`{wanted}` {fault}"))
}
