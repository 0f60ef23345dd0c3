//! From the text of a `.mly` file to its syntax tree. `lexer.mll` and `parser.mly` define the syntax.

mod faults;
mod tree;

#[allow(clippy::all)]
mod lexer {
    include!("generated/lexer.rs");
}
#[allow(clippy::all)]
mod parser {
    include!("generated/parser.rs");
}

use super::syntax::Spec;
use parser::Token;
use rmenhir_common::collections::Gather;
use rmenhir_common::diagnostic::{Diagnostics, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::host::detect::{Fragment, FragmentKind, detect};
use rmenhir_common::reader::{Dialect, Feed, Reader, Scan, Scanned};
use rmenhir_common::source::{FileId, Sources};

/// The limit is on applications, anonymous rules and patterns.
const DIALECT: Dialect =
    Dialect { max_nesting: 200, too_deep: "nesting is deeper than", point: faults::point };

/// The language of the actions in these files.
pub fn language(sources: &Sources, files: &[FileId]) -> Language {
    detect(sources, |language| {
        files.iter().flat_map(|&file| fragments(&scan(sources, file, language))).gather()
    })
}

/// Reads one file. After a syntax error, it goes on at the next declaration or rule.
pub fn read(
    sources: &Sources,
    file: FileId,
    language: Language,
    diagnostics: &mut Diagnostics,
) -> Result<Spec, Reported> {
    let mut scanned = scan(sources, file, language);
    if let Some(fault) = scanned.fault {
        return Err(diagnostics.fail(fault));
    }
    mark_heads(&sources.file(file).text, &mut scanned);
    Reader::run(sources, scanned, &DIALECT, diagnostics, |feed, reader| {
        parser::spec(Feed::read, feed, reader)
    })
}

fn scan(sources: &Sources, file: FileId, language: Language) -> Scanned<Token> {
    let (scan, mut in_rules) = (Scan::new(sources, file, language), false);
    scan.all(|lexbuf, before| {
        in_rules |= matches!(before, [.., Token::SEPARATOR]);
        let after_derive = matches!(before, [.., Token::DERIVE]);
        lexer::token(lexbuf, scan, lexer::Context { in_rules, after_derive })
    })
}

fn mark_heads(text: &str, Scanned { tokens, places, .. }: &mut Scanned<Token>) {
    for (index, place) in places.iter().enumerate() {
        if let [name @ (Token::LID | Token::UID), Token::COLON, ..] = &mut tokens[index..]
            && (place.start() == 0 || text[..place.start()].ends_with('\n'))
        {
            *name = Token::HEAD;
        }
    }
}

fn fragments(Scanned { tokens, places, .. }: &Scanned<Token>) -> Vec<Fragment> {
    let fragment = |index: usize| {
        let (kind, loc) = match tokens[..=index] {
            [.., Token::TOKEN | Token::TYPE | Token::START, Token::ANGLES(ty)] => {
                (FragmentKind::Type, ty)
            }
            [.., Token::HEADER(items) | Token::TRAILER(items)] => (FragmentKind::Items, items),
            [.., Token::BRACES(action)] => (FragmentKind::Action, action),
            [.., Token::TRAITS(_) | Token::ERROR | Token::PUSH] => {
                (FragmentKind::RustOnly, places[index])
            }
            _ => return None,
        };
        Some(Fragment { kind, loc })
    };
    (0..tokens.len()).filter_map(fragment).gather()
}
