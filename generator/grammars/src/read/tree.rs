//! Builds the parts of the syntax tree that take more than a line of the grammar.

use crate::syntax::{Action, Actual, Attribute, Declaration, Group, Name, Producer};
use crate::syntax::{Production, Ranks, Token};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::reader::Reader;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_runtime::Span;
use std::rc::Rc;
use std::str::FromStr;

pub(super) fn name(reader: &Reader<'_>, token: Span) -> Name {
    let text = reader.text(token);
    Name { text: text.strip_prefix("r#").unwrap_or(text).into(), loc: reader.written(token) }
}

pub(super) fn attribute_name(sources: &Sources, loc: Loc) -> &str {
    let text = sources.text(loc.inside(2, 1));
    let in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    &text[..text.find(|c| !in_name(c)).unwrap_or(text.len())]
}

pub(super) fn attribute(reader: &Reader<'_>, loc: Loc) -> Attribute {
    let text = reader.sources.text(loc.inside(2, 1));
    let (name, payload) = text.split_at(attribute_name(reader.sources, loc).len());
    // A last line break stays, since it may end a comment.
    let code = payload.trim_start();
    let start = text.len() - code.len();
    let payload_loc = loc.inside(2, 1).part(start..start + code.trim_end_matches(' ').len());
    Attribute { name: name.into(), payload: payload.trim().into(), payload_loc, loc }
}

/// The `///` lines just above a token. To the lexer they are comments, so they may be anywhere.
pub(super) fn docs(reader: &Reader<'_>, token: usize) -> Option<Loc> {
    let (before, next) = (reader.before(Span::new(token, token)), reader.token(token));
    let gap = Loc::new(next.file, before.end()..next.start());
    let (text, _indent) = reader.sources.text(gap).rsplit_once('\n')?;
    // What follows the previous token on its line is about that token.
    let own_lines = if token == 0 { text } else { text.split_once('\n')?.1 };
    let is_doc = |line: &&str| {
        line.trim().strip_prefix("///").is_some_and(|it| !it.starts_with('/') && !it.contains('\r'))
    };
    let len: usize = own_lines.rsplit('\n').take_while(is_doc).map(|line| line.len() + 1).sum();
    (len > 0).then(|| gap.part(text.len() + 1 - len..text.len()))
}

/// A `%token` line, whose doc comment goes to each token that has none.
pub(super) fn tokens(
    reader: &Reader<'_>,
    keyword: usize,
    ty: Option<Loc>,
    mut tokens: Vec<Token>,
) -> Declaration {
    let shared = docs(reader, keyword);
    for token in &mut tokens {
        token.docs = token.docs.or(shared);
    }
    Declaration::Tokens { ty, tokens }
}

pub(super) fn number<T: FromStr + Default>(reader: &mut Reader<'_>, number: Span, what: &str) -> T {
    reader.text(number).parse().unwrap_or_else(|_| {
        reader.report(number, reader.expected(what, number.start));
        T::default()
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
    ranks: Ranks,
) -> Production {
    let first = reader.token(tokens.start);
    let loc = producers.last().map_or(first, |last| first.to(last.actual.loc()));
    Production { producers, ranks, loc }
}

/// Productions, and the action, `%prec` and attributes that follow them all.
pub(super) fn group(
    productions: Vec<Production>,
    action: Action,
    ranks: Ranks,
    attributes: Vec<Attribute>,
) -> Group {
    Group { productions, action, ranks, attributes: attributes.into() }
}

/// An alternative of a `let` rule that has only steps and an action.
pub(super) fn sequence(
    reader: &Reader<'_>,
    tokens: Span,
    steps: Vec<Producer>,
    action: Action,
) -> Group {
    let productions = vec![production(reader, tokens, steps, Ranks::default())];
    Group { productions, action, ranks: Ranks::default(), attributes: Rc::default() }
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
