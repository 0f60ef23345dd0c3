//! `re"…"` and `i"…"`: what `regex-syntax` knows, as core patterns.

use super::{Kind, Pattern, Store, SymbolSet, Unit};
use crate::limits::{MAX_REGEX_CLASSES, MAX_REGEX_SIZE};
use crate::syntax::Name;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::source::Loc;

/// The pattern of the regular expression `text`, which stands at `loc`.
pub(super) fn translate(
    text: &str,
    loc: Loc,
    unit: Unit,
    store: &mut Store,
) -> Result<Pattern, Diagnostic> {
    check_size(text, loc)?;
    let is_text = unit == Unit::Char;
    let mut parser = regex_syntax::ParserBuilder::new().unicode(is_text).utf8(is_text).build();
    let hir = parser.parse(text).map_err(|error| {
        let part = |span: &regex_syntax::ast::Span| loc.part(span.start.offset..span.end.offset);
        let (place, reason) = match &error {
            regex_syntax::Error::Parse(error) => (part(error.span()), error.kind().to_string()),
            regex_syntax::Error::Translate(error) => (part(error.span()), error.kind().to_string()),
            _ => (loc, error.to_string()),
        };
        let help = (!is_text && reason.contains("Unicode"))
            .then(|| "under `%bytes`, `(?u)` turns Unicode on and matches its UTF-8".to_owned());
        Diagnostic::error("invalid regular expression").at(place, reason).help_if(help)
    })?;
    convert(&hir, loc, unit, store)
}

fn check_size(text: &str, loc: Loc) -> Result<(), Diagnostic> {
    let is_class = |pair: &&[u8]| pair[0] == b'\\' && b"pPwWdD".contains(&pair[1]);
    let excess = if text.len() > MAX_REGEX_SIZE {
        format!("{MAX_REGEX_SIZE} bytes")
    } else if text.as_bytes().windows(2).filter(is_class).count() > MAX_REGEX_CLASSES {
        format!("{MAX_REGEX_CLASSES} Unicode classes")
    } else {
        return Ok(());
    };
    let message = format!("this regular expression has more than the limit of {excess}");
    Err(Diagnostic::error(message).at(loc, ""))
}

fn convert(hir: &Hir, loc: Loc, unit: Unit, store: &mut Store) -> Result<Pattern, Diagnostic> {
    let mut all = |parts: &[Hir]| -> Result<Vec<_>, _> {
        parts.iter().map(|part| convert(part, loc, unit, store)).collect()
    };
    let one = |symbol: u32| Pattern::set(SymbolSet::one(symbol));
    let pattern = match hir.kind() {
        HirKind::Empty => Pattern::sequence(Vec::new()),
        HirKind::Literal(literal) => Pattern::sequence(match unit {
            Unit::Char => {
                String::from_utf8_lossy(&literal.0).chars().map(|c| one(c.into())).collect()
            }
            Unit::Byte => literal.0.iter().map(|&byte| one(byte.into())).collect(),
        }),
        HirKind::Class(Class::Unicode(class)) => unicode_class(class, unit),
        HirKind::Class(Class::Bytes(class)) => Pattern::set(SymbolSet::new(
            class.iter().map(|range| (range.start().into(), range.end().into())),
        )),
        HirKind::Look(_) => {
            return Err(Diagnostic::error(
                "a lexer's pattern cannot have anchors or word boundaries",
            )
            .at(loc, "")
            .help("a match starts where the last one ended, and `eof` matches the end"));
        }
        HirKind::Repetition(repetition) if !repetition.greedy => {
            return Err(Diagnostic::error("a lexer's pattern cannot have lazy repetitions")
                .at(loc, "")
                .help("the longest match wins, unless the rule says `shortest` for `parse`"));
        }
        HirKind::Repetition(repetition) => {
            let body = convert(&repetition.sub, loc, unit, store)?;
            Pattern::new(Kind::Repeat { body, min: repetition.min, max: repetition.max })
        }
        HirKind::Capture(capture) => {
            match (convert(&capture.sub, loc, unit, store)?, &capture.name) {
                (body, Some(name)) => {
                    Pattern::new(Kind::Bind(body, Name { text: name.to_string(), loc }))
                }
                (body, None) => body,
            }
        }
        HirKind::Concat(parts) => Pattern::sequence(all(parts)?),
        HirKind::Alternation(parts) => Pattern::choice(all(parts)?),
    };
    let inside = if hir.kind().subs().is_empty() { pattern.size - 1 } else { 0 };
    store.take(pattern.weight() + inside, loc)?;
    Ok(pattern)
}

fn unicode_class(class: &ClassUnicode, unit: Unit) -> Pattern {
    if unit == Unit::Char {
        let set =
            SymbolSet::new(class.iter().map(|range| (range.start().into(), range.end().into())));
        return Pattern::set(set.intersection(&unit.all()));
    }
    let encodings = class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
    let sequences = encodings.map(|encoding| {
        let sets = encoding.as_slice().iter().map(|range| [(range.start.into(), range.end.into())]);
        Pattern::sequence(sets.map(SymbolSet::new).map(Pattern::set).collect())
    });
    Pattern::choice(sequences.collect())
}

/// `character` in any case. An ASCII letter has its two cases only: a keyword with a `k` is not
/// meant to match the Kelvin sign.
pub(super) fn any_case(character: char, unit: Unit) -> Pattern {
    if character.is_ascii() {
        let cases = [character.to_ascii_lowercase(), character.to_ascii_uppercase()];
        return Pattern::set(SymbolSet::new(cases.map(|case| (case.into(), case.into()))));
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    unicode_class(&class, unit)
}
