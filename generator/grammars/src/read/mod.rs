//! From the text of a `.mly` file to its syntax tree. `lexer.mll` and `parser.mly` define the syntax.

mod actionless;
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
use rmenhir_common::diagnostic::{Diagnostics, FrontDoor, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::host::detect::{self, Fragment, FragmentKind, detect};
use rmenhir_common::reader::{Dialect, Feed, OnFault, Reader, Reading, Scan, Scanned};
use rmenhir_common::source::{FileId, Sources};

/// The limit is on applications, anonymous rules and patterns.
const DIALECT: Dialect =
    Dialect { max_nesting: 200, too_deep: "nesting is deeper than", point: faults::point };

/// The language of the actions in these files.
pub fn language(sources: &Sources, files: &[FileId]) -> Language {
    detect(sources, |language| {
        files
            .iter()
            .flat_map(|&file| fragments(&scan(sources, file, language, OnFault::Stop)))
            .collect()
    })
}

/// The help for host code that is not valid Rust, if its file may well be Menhir's.
pub fn ocaml_hint(sources: &Sources, file: FileId, door: FrontDoor) -> Option<String> {
    let fragments = fragments(&scan(sources, file, Language::Rust, OnFault::Stop));
    detect::ocaml_hint(sources, fragments.into_iter(), &door.command("rmenhir", "--actions ocaml"))
}

/// Reads one file, and reports its errors.
pub fn read(
    sources: &Sources,
    file: FileId,
    language: Language,
    options: &crate::Options,
    diagnostics: &mut Diagnostics,
) -> Result<Spec, Reported> {
    let scanned = scan(sources, file, language, OnFault::Stop);
    match scanned.fault {
        Some((_, fault)) => Err(diagnostics.fail(fault)),
        None => parse(sources, scanned, options).report(diagnostics),
    }
}

/// Reads all that can be made of a file.
#[cfg(feature = "cli")]
pub(crate) fn half_typed(
    sources: &Sources,
    file: FileId,
    language: Language,
    options: &crate::Options,
) -> Reading<Spec> {
    parse(sources, scan(sources, file, language, OnFault::Resume), options)
}

pub fn directives() -> impl Iterator<Item = &'static str> {
    lexer::DIRECTIVES.iter().map(|&(name, _)| name)
}

fn parse(
    sources: &Sources,
    mut scanned: Scanned<Token>,
    options: &crate::Options,
) -> Reading<Spec> {
    mark_heads(&sources.file(scanned.file).text, &mut scanned);
    if options.tree {
        actionless::complete(sources, &mut scanned);
    }
    Reader::run(sources, scanned, &DIALECT, |feed, reader| {
        parser::spec_repaired(Feed::read, feed, reader)
    })
}

fn scan(sources: &Sources, file: FileId, language: Language, on_fault: OnFault) -> Scanned<Token> {
    let (scan, mut in_rules) = (Scan::new(sources, file, language), false);
    scan.all(on_fault, Token::EOF, |lexbuf, before| {
        in_rules |= matches!(before, [.., Token::SEPARATOR]);
        let after_derive = matches!(before, [.., Token::DERIVE]);
        lexer::token(lexbuf, scan, lexer::Context { in_rules, after_derive })
    })
}

fn mark_heads(text: &str, Scanned { tokens, places, .. }: &mut Scanned<Token>) {
    for (index, place) in places.iter().enumerate() {
        if matches!(tokens[index], Token::LID | Token::UID)
            && (place.start() == 0 || text[..place.start()].ends_with('\n'))
            && actionless::ends_rule(&tokens[index..])
        {
            tokens[index] = Token::HEAD;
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
            [.., Token::TRAITS(_) | Token::ERROR | Token::PUSH | Token::GENERICS] => {
                (FragmentKind::RustOnly, places[index])
            }
            _ => return None,
        };
        Some(Fragment { kind, loc })
    };
    (0..tokens.len()).filter_map(fragment).collect()
}
