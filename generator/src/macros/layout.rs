//! Lays the tokens of an inline spec out as text.
//!
//! A token goes to its own line and column, so that messages can quote the spec as it was written.
//! One that another macro brought from elsewhere may have no such place; it is then set apart by a
//! blank, except where the spec languages need none, as in `%token` and `[@`.

use super::{Call, Kind, Position, Token};
use crate::build::SpecKind;
use rmenhir_common::source::{FileId, Loc, Sources};
use std::borrow::Cow;
use std::ops::Range;

pub(super) struct Layout {
    pub file: FileId,
    /// In order, the range of the text that each token became, and its index in the call.
    tokens: Vec<(Range<usize>, usize)>,
}

impl Layout {
    /// Adds to `sources` the text of the tokens from `first` on.
    pub fn new(kind: SpecKind, call: &Call, first: usize, sources: &mut Sources) -> Layout {
        let mut writer = Writer::default();
        let (mut braces, mut sections, mut closers) = (0, 0, Vec::new());
        let (mut index, mut docs_end) = (first, 0);
        while let Some((token, extent)) = call.tokens.get(index) {
            let rest = &call.tokens[index..];
            // A grammar's trailer, after the second `%%`, is the only code without braces.
            let in_rust = braces > 0 || sections >= 2;
            if !in_rust && index >= docs_end && doc_comment_length(rest).is_some() {
                let mut length = 0;
                while let Some(more) = rest.get(length..).and_then(doc_comment_length) {
                    length += more;
                }
                docs_end = index + length;
                if kind != SpecKind::Lexer || !documents_rule(rest, length) {
                    index = docs_end;
                    continue;
                }
            }
            let in_rust = in_rust || index < docs_end;
            let text = match (token.kind, token.text.as_str()) {
                (Kind::Open, "") => {
                    let is_operation = in_rust && is_operation(rest);
                    closers.push(if is_operation { ")" } else { "" });
                    if is_operation { "(" } else { "" }.into()
                }
                (Kind::Close, "") => closers.pop().unwrap_or_default().into(),
                (Kind::Word, "$crate") => "crate".into(),
                (Kind::Literal, text) if kind == SpecKind::Lexer && !in_rust => pattern(text),
                (_, text) => Cow::from(text),
            };
            match token.text.as_str() {
                "{" => braces += 1,
                "}" => braces -= 1,
                "%" if !in_rust && starts_with(rest, &["%", "%"]) => sections += 1,
                _ => {}
            }
            if !text.is_empty() {
                writer.push(token, &text, *extent, index);
            }
            index += 1;
        }
        Layout { file: sources.add(&call.file, writer.text), tokens: writer.tokens }
    }

    /// The token that holds `offset`, or else the next one, or else the last.
    pub fn token_at(&self, offset: usize) -> Option<usize> {
        let at = self.tokens.partition_point(|(range, _)| range.end <= offset);
        self.tokens.get(at).or(self.tokens.last()).map(|&(_, index)| index)
    }

    /// The first and the last token of `loc`, if it is in the spec.
    pub fn ends(&self, loc: Loc) -> Option<[usize; 2]> {
        let first = self.token_at(loc.start()).filter(|_| loc.file == self.file)?;
        Some([first, self.token_at(loc.end().saturating_sub(1))?.max(first)])
    }
}

#[derive(Default)]
struct Writer<'a> {
    text: String,
    tokens: Vec<(Range<usize>, usize)>,
    /// How many lines are complete, and how many characters the last one has.
    filled: (usize, usize),
    /// The last token, and where the compiler says that it ends.
    previous: Option<(&'a Token, Position)>,
}

impl<'a> Writer<'a> {
    fn push(&mut self, token: &'a Token, text: &str, [start, end]: [Position; 2], index: usize) {
        let wanted = (start.0.saturating_sub(1), start.1.saturating_sub(1));
        match self.previous {
            Some((last, _)) if last.kind == Kind::JointSign || last.text == "$" => {}
            Some((_, last_end)) if last_end == start && start < end => {}
            _ if wanted.0 > self.filled.0 => {
                self.write(&("\n".repeat(wanted.0 - self.filled.0) + &" ".repeat(wanted.1)))
            }
            _ if wanted > self.filled => self.write(&" ".repeat(wanted.1 - self.filled.1)),
            Some((last, _)) if last.kind == Kind::Open || last.text == "%" => {}
            Some((last, _)) if last.kind == Kind::Word && token.text == "(" => {}
            _ if token.kind == Kind::Close => {}
            _ => self.write(" "),
        }
        self.tokens.push((self.text.len()..self.text.len() + text.len(), index));
        self.write(text);
        self.previous = Some((token, end));
    }

    fn write(&mut self, text: &str) {
        self.text += text;
        for character in text.chars() {
            let (lines, columns) = self.filled;
            self.filled = if character == '\n' { (lines + 1, 0) } else { (lines, columns + 1) };
        }
    }
}

type Tokens = [(Token, [Position; 2])];

fn starts_with(tokens: &Tokens, texts: &[&str]) -> bool {
    tokens.iter().take(texts.len()).map(|(token, _)| token.text.as_str()).eq(texts.iter().copied())
}

/// The compiler hands a doc comment over as an attribute. This counts its tokens.
fn doc_comment_length(tokens: &Tokens) -> Option<usize> {
    let openings: [&[&str]; 2] = [&["#", "[", "doc", "="], &["#", "!", "[", "doc", "="]];
    let opening = openings.into_iter().find(|opening| starts_with(tokens, opening))?;
    Some(opening.len() + 2)
}

/// Whether the doc comments that are the first `length` of `tokens` belong to a lexer's rule.
fn documents_rule(tokens: &Tokens, length: usize) -> bool {
    let (docs, after) = tokens.split_at(length.min(tokens.len()));
    let headings: [&[&str]; 3] = [&["rule"], &["and"], &["pub", "("]];
    let is_attribute = starts_with(after, &["#", "["])
        && after.get(2).is_some_and(|(token, _)| token.kind == Kind::Word);
    docs.iter().all(|(token, _)| token.text != "!")
        && (is_attribute || headings.iter().any(|heading| starts_with(after, heading)))
}

/// Whether the invisible group that starts `tokens` needs parentheses to stay one operand.
fn is_operation(tokens: &Tokens) -> bool {
    let (mut text, mut depth) = (String::new(), 0);
    for (token, _) in tokens {
        match token.kind {
            Kind::Open => depth += 1,
            Kind::Close => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            break;
        }
        text += if token.text == "$crate" { "crate" } else { &token.text };
        text += if token.kind == Kind::JointSign { "" } else { " " };
    }
    use syn::Expr::{Binary, Cast, Closure, Range, Unary};
    matches!(syn::parse_str(&text), Ok(Binary(_) | Cast(_) | Closure(_) | Range(_) | Unary(_)))
}

/// Respells the literals that stand for patterns which Rust's tokeniser refuses.
fn pattern(literal: &str) -> Cow<'_, str> {
    let raw = literal.strip_prefix('r').map(|rest| rest.trim_matches('#'));
    if let Some(regex) = raw.and_then(|raw| raw.strip_prefix('"')?.strip_suffix('"')) {
        let (mut text, mut escaped) = (String::from("re\""), false);
        for character in regex.chars() {
            if character == '"' && !escaped {
                text.push('\\');
            }
            text.push(character);
            escaped = character == '\\' && !escaped;
        }
        return (text + "\"").into();
    }
    let literal = literal.strip_prefix('b').unwrap_or(literal);
    literal.strip_suffix("\"i").map_or(literal.into(), |open| format!("i{open}\"").into())
}
