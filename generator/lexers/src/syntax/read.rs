//! Runs the generated lexer and parser over a `.mll` file.

use super::lexer::{self, Context, Notes};
use super::parser::{self, Token};
use super::{Spec, faults};
use crate::limits::{MAX_NESTING, MAX_SPEC_TOKENS};
use rmenhir_common::diagnostic::{Diagnostics, FrontDoor, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::host::detect::{self, Fragment, FragmentKind, detect};
use rmenhir_common::host::scan::pieces;
use rmenhir_common::reader::{Dialect, Feed, OnFault, Reader, Reading, Scan, Scanned};
use rmenhir_common::source::{FileId, Loc, Sources};

const DIALECT: Dialect = Dialect {
    max_nesting: MAX_NESTING,
    too_deep: "this pattern nests deeper than",
    point: faults::point,
};

/// The language of the actions.
pub fn language(sources: &Sources, file: FileId) -> Language {
    detect(sources, |language| {
        fragments(&scan(sources, file, language, OnFault::Stop, &mut Notes::default()))
    })
}

/// The help for an action that is not valid Rust, if the spec may well be OCaml's.
pub fn ocaml_hint(sources: &Sources, file: FileId, door: FrontDoor) -> Option<String> {
    let fragments =
        fragments(&scan(sources, file, Language::Rust, OnFault::Stop, &mut Notes::default()));
    detect::ocaml_hint(sources, fragments.into_iter(), &door.command("rlex", "--actions ocaml"))
}

/// Reads the file, and reports its errors.
pub fn read(
    sources: &Sources,
    file: FileId,
    language: Language,
    diagnostics: &mut Diagnostics,
) -> Result<Spec, Reported> {
    reading(sources, file, language, OnFault::Stop).report(diagnostics)
}

pub fn reading(
    sources: &Sources,
    file: FileId,
    language: Language,
    on_fault: OnFault,
) -> Reading<Spec> {
    let mut notes = Notes::default();
    let scanned = scan(sources, file, language, on_fault, &mut notes);
    let Notes { mut directives, docs } = notes;
    // OCaml has line directives of its own, which a preprocessor leaves in host code too.
    for token in scanned.tokens.iter().filter(|_| language == Language::Ocaml) {
        if let Token::BRACES(code) = *token {
            let hashes =
                pieces(sources.text(code), code, language).filter(|(_, word)| *word == "#");
            directives.extend(hashes.map(|(at, _)| code.start() + at.start));
        }
    }
    sources.set_line_directives(file, directives);
    let mut reading = Reader::run(sources, scanned, &DIALECT, |feed, reader| {
        parser::spec_repaired(Feed::read, feed, reader)
    });
    if let Some(spec) = &mut reading.spec {
        attach_docs(spec, &docs);
    }
    reading
}

/// Gives each rule the doc comments between its name and whatever comes before the rule.
fn attach_docs(spec: &mut Spec, docs: &[Loc]) {
    let directives = spec.directives.iter().map(|directive| directive.loc);
    let definition = spec.definitions.last().map(|definition| definition.regexp.loc);
    let mut from = directives.chain(spec.header).chain(definition).map(Loc::end).max().unwrap_or(0);
    let count_before = |offset| docs.partition_point(|line| line.start() < offset);
    for rule in &mut spec.rules {
        rule.docs = docs
            .get(count_before(from)..count_before(rule.name.loc.start()))
            .unwrap_or_default()
            .to_vec();
        from = rule.clauses.last().map_or(from, |clause| clause.action.end());
    }
}

fn scan(
    sources: &Sources,
    file: FileId,
    language: Language,
    on_fault: OnFault,
    notes: &mut Notes,
) -> Scanned<Token> {
    let (scan, mut context) = (Scan::new(sources, file, language), Context::Plain);
    scan.all(on_fault, Token::EOF, |lexbuf, before| {
        context = match before {
            [.., Token::ERROR] => Context::ErrorType,
            [.., Token::RULE | Token::AND, Token::NAME] => Context::Heading,
            [.., Token::NAME, Token::ANGLES(_)] | [.., Token::NAME | Token::PARAMETERS(_)] => {
                context
            }
            _ => Context::Plain,
        };
        let token = lexer::token(lexbuf, scan, context, notes)?;
        if before.len() == MAX_SPEC_TOKENS {
            let message = format!("the spec has more than the limit of {MAX_SPEC_TOKENS} tokens");
            return Err(scan.error(lexbuf, message));
        }
        Ok(token)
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
            [.., BYTES | STREAM | ERROR | PARAMETERS(_) | RESULT(_)]
            | [.., ANGLES(_) | ATTRIBUTE(_) | VISIBILITY(_)] => {
                (FragmentKind::RustOnly, places[index])
            }
            _ => return None,
        };
        Some(Fragment { kind, loc })
    };
    (0..tokens.len()).filter_map(fragment).collect()
}
