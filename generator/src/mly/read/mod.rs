//! From the text of a `.mly` file to its syntax tree.

mod cursor;
mod declarations;
mod rules;
mod tokens;

use super::syntax::Spec;
use crate::diagnostic::{Diagnostics, Reported};
use crate::host::Language;
use crate::host::detect::{Fragment, FragmentKind, detect};
use crate::source::{FileId, Sources};
use cursor::Cursor;
use tokens::{Kind, tokenize};

/// The language of the actions in these files.
pub(crate) fn language(sources: &Sources, files: &[FileId]) -> Language {
    detect(sources, |language| {
        files.iter().flat_map(|&file| fragments(sources, file, language)).collect()
    })
}

fn fragments(sources: &Sources, file: FileId, language: Language) -> Vec<Fragment> {
    let (tokens, _) = tokenize(&sources.file(file).text, file, language);
    let mut previous = Kind::End;
    let fragment = |token: tokens::Token| {
        let (kind, loc) = match (std::mem::replace(&mut previous, token.kind), token.kind) {
            (Kind::Fixed("%token" | "%type" | "%start"), Kind::Angles) => {
                (FragmentKind::Type, cursor::inside(token.loc, 1, 1))
            }
            (_, Kind::Header) => (FragmentKind::Items, cursor::inside(token.loc, 2, 2)),
            (_, Kind::Trailer) => (FragmentKind::Items, cursor::inside(token.loc, 2, 0)),
            (_, Kind::Braces) => (FragmentKind::Action, token.loc),
            (_, Kind::Derive | Kind::Fixed("%error" | "%push")) => {
                (FragmentKind::RustOnly, token.loc)
            }
            _ => return None,
        };
        Some(Fragment { kind, loc })
    };
    tokens.into_iter().filter_map(fragment).collect()
}

/// Reads one file. After a syntax error, it goes on at the next declaration or rule.
pub(crate) fn read(
    sources: &Sources,
    file: FileId,
    language: Language,
    diagnostics: &mut Diagnostics,
) -> Result<Spec, Reported> {
    let (tokens, error) = tokenize(&sources.file(file).text, file, language);
    if let Some(error) = error {
        return Err(diagnostics.fail(error));
    }
    let mut cursor = Cursor::new(sources, tokens);
    let (mut declarations, mut failure) = (Vec::new(), None);
    while !cursor.eat("%%") {
        let start = cursor.position();
        match cursor.declaration() {
            Ok(declaration) => declarations.extend(declaration),
            Err(error) => {
                let reported = diagnostics.fail(error);
                failure = Some(reported);
                cursor.skip_until(start, Cursor::at_declaration);
                if cursor.peek().kind == Kind::End {
                    return Err(reported);
                }
            }
        }
    }
    let separator = cursor.previous();
    let mut spec = Spec { file, declarations, separator, rules: Vec::new(), trailer: None };
    while !matches!(cursor.peek().kind, Kind::End | Kind::Trailer) {
        let start = cursor.position();
        match cursor.rule() {
            Ok(rule) => spec.rules.push(rule),
            Err(error) => {
                failure = Some(diagnostics.fail(error));
                cursor.skip_until(start, Cursor::at_rule);
            }
        }
    }
    spec.trailer = cursor.take(Kind::Trailer).map(|loc| cursor::inside(loc, 2, 0));
    failure.map_or(Ok(spec), Err)
}
