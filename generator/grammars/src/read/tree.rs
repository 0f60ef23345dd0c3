//! Builds the parts of the syntax tree that take more than a line of the grammar.

use crate::syntax::{Action, Actual, Attribute, Group, Name, Producer, Production};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::reader::Reader;
use rmenhir_common::source::Loc;
use rmenhir_runtime::Span;

pub(super) fn name(reader: &Reader<'_>, token: Span) -> Name {
    let text = reader.text(token);
    Name { text: text.strip_prefix("r#").unwrap_or(text).into(), loc: reader.loc(token) }
}

pub(super) fn attribute(reader: &Reader<'_>, loc: Loc) -> Attribute {
    let text = reader.sources.text(loc.inside(2, 1));
    let in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let (name, payload) = text.split_at(text.find(|c| !in_name(c)).unwrap_or(text.len()));
    Attribute { name: name.into(), payload: payload.trim().into(), loc }
}

/// The number after `%expect`.
pub(super) fn states(reader: &mut Reader<'_>, number: Span) -> usize {
    reader.text(number).parse().unwrap_or_else(|_| {
        reader.report(reader.expected("a number of states", number.start));
        0
    })
}

/// `actual`, given to each of these rules in turn.
pub(super) fn modified(
    reader: &Reader<'_>,
    mut actual: Actual,
    modifiers: Vec<Name>,
) -> Result<Actual, Diagnostic> {
    for (head, levels) in modifiers.into_iter().zip(1..) {
        reader.check_depth(levels, head.loc)?;
        let loc = actual.loc().to(head.loc);
        actual = Actual::Apply { head, arguments: vec![actual], loc };
    }
    Ok(actual)
}

pub(super) fn production(
    reader: &Reader<'_>,
    tokens: Span,
    producers: Vec<Producer>,
    prec: Option<Name>,
) -> Production {
    let first = reader.token(tokens.start);
    let loc = producers.last().map_or(first, |last| first.to(last.actual.loc()));
    Production { producers, prec, loc }
}

/// An alternative of a `let` rule, with the `%prec` before its action and the one after.
pub(super) fn sequence(
    reader: &Reader<'_>,
    tokens: Span,
    steps: Vec<Producer>,
    before: Option<Name>,
    action: Action,
    after: Option<Name>,
) -> Group {
    Group { productions: vec![production(reader, tokens, steps, before)], action, prec: after }
}

/// An argument in a `let` rule: an anonymous rule, unless it is a lone symbol.
pub(super) fn argument(loc: Loc, mut groups: Vec<Group>) -> Actual {
    if let [Group { action: Action::Last, productions, .. }] = &mut groups[..]
        && let [Producer { pattern: None, attributes, .. }] = &productions[0].producers[..]
        && attributes.is_empty()
    {
        return productions[0].producers.remove(0).actual;
    }
    Actual::Anonymous { groups, loc }
}
