//! Runs the generated lexer and parser over a `.mll` file.

use super::lexer::{self, Context};
use super::parser::{self, Token};
use super::{Spec, faults};
use crate::limits::MAX_NESTING;
use rmenhir_common::collections::Gather;
use rmenhir_common::diagnostic::{Diagnostics, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::host::detect::{Fragment, FragmentKind, detect};
use rmenhir_common::reader::{Dialect, Feed, Reader, Scan, Scanned};
use rmenhir_common::source::{FileId, Sources};

const DIALECT: Dialect = Dialect {
    max_nesting: MAX_NESTING,
    too_deep: "this pattern nests deeper than",
    point: faults::point,
};

/// The language of the actions.
pub fn language(sources: &Sources, file: FileId) -> Language {
    detect(sources, |language| fragments(&scan(sources, file, language)))
}

/// Reads the file. After a syntax error, it goes on at the next definition or rule.
pub fn read(
    sources: &Sources,
    file: FileId,
    language: Language,
    diagnostics: &mut Diagnostics,
) -> Result<Spec, Reported> {
    Reader::run(sources, scan(sources, file, language), &DIALECT, diagnostics, |feed, reader| {
        parser::spec(Feed::read, feed, reader)
    })
}

fn scan(sources: &Sources, file: FileId, language: Language) -> Scanned<Token> {
    let (scan, mut context) = (Scan::new(sources, file, language), Context::Plain);
    scan.all(|lexbuf, before| {
        context = match before {
            [.., Token::ERROR] => Context::ErrorType,
            [.., Token::RULE | Token::AND, Token::NAME] => Context::Heading,
            [.., Token::NAME | Token::PARAMETERS(_)] => context,
            _ => Context::Plain,
        };
        lexer::token(lexbuf, scan, context)
    })
}

fn fragments(Scanned { tokens, places, .. }: &Scanned<Token>) -> Vec<Fragment> {
    use Token::*;
    let fragment = |index: usize| {
        let (kind, loc) = match tokens[..=index] {
            [BRACES(code)] | [.., BYTES | STREAM | ANGLES(_) | BRACES(_), BRACES(code)] => {
                (FragmentKind::Items, code.inside(1, 1))
            }
            [.., BRACES(action)] => (FragmentKind::Action, action),
            [.., REFILL] | [.., RULE | AND, NAME, NAME] => (FragmentKind::OcamlOnly, places[index]),
            [.., BYTES | STREAM | ERROR | PARAMETERS(_) | RESULT(_)] => {
                (FragmentKind::RustOnly, places[index])
            }
            _ => return None,
        };
        Some(Fragment { kind, loc })
    };
    (0..tokens.len()).filter_map(fragment).gather()
}
