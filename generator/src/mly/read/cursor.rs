//! A position among the tokens, and the small phrases that declarations and rules share.

use super::tokens::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::mly::syntax::{Attribute, Name};
use crate::source::{Loc, Sources};

/// How deep applications, anonymous rules and patterns may nest.
const MAX_NESTING: usize = 200;

pub(super) type Parsed<T> = Result<T, Diagnostic>;

pub(super) struct Cursor<'a> {
    pub sources: &'a Sources,
    /// The last is [`Kind::End`], which is never passed.
    tokens: Vec<Token>,
    at: usize,
    depth: usize,
}

/// `loc` without its delimiters, which have these lengths.
pub(super) fn inside(loc: Loc, open: usize, close: usize) -> Loc {
    Loc::new(loc.file, loc.start() + open..loc.end() - close)
}

impl<'a> Cursor<'a> {
    pub fn new(sources: &'a Sources, tokens: Vec<Token>) -> Self {
        Cursor { sources, tokens, at: 0, depth: 0 }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn peek(&self) -> Token {
        self.tokens[self.at]
    }

    pub fn ahead(&self, distance: usize) -> Kind {
        self.tokens.get(self.at + distance).map_or(Kind::End, |token| token.kind)
    }

    pub fn previous(&self) -> Loc {
        self.tokens[self.at.saturating_sub(1)].loc
    }

    pub fn at(&self, text: &'static str) -> bool {
        self.peek().kind == Kind::Fixed(text)
    }

    pub fn at_symbol(&self) -> bool {
        matches!(self.peek().kind, Kind::Lower | Kind::Upper | Kind::Quoted)
    }

    pub fn take(&mut self, kind: Kind) -> Option<Loc> {
        let token = self.peek();
        (token.kind == kind).then(|| {
            self.at += 1;
            token.loc
        })
    }

    pub fn eat(&mut self, text: &'static str) -> bool {
        self.take(Kind::Fixed(text)).is_some()
    }

    pub fn expect(&mut self, text: &'static str, expected: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let token = self.peek();
        let found = match token.kind {
            Kind::End => "the end of the file".into(),
            Kind::Angles => "`<…>`".into(),
            Kind::Braces => "an action".into(),
            Kind::Header => "a header".into(),
            Kind::Attribute | Kind::GrammarAttribute => "an attribute".into(),
            Kind::Trailer => "`%%`".into(),
            _ => format!("`{}`", self.sources.text(token.loc)),
        };
        let loc = match token.kind {
            Kind::End => Loc::new(token.loc.file, self.previous().end()..self.previous().end()),
            Kind::Header | Kind::Trailer => token.loc.part(0..2),
            _ => token.loc,
        };
        Diagnostic::error(format!("expected {expected}, found {found}")).at(loc, "")
    }

    /// Moves past `start`, then to the next token at which `stop` holds.
    pub fn skip_until(&mut self, start: usize, stop: fn(&Self) -> bool) {
        self.depth = 0;
        while self.peek().kind != Kind::End && (self.at == start || !stop(self)) {
            self.at += 1;
        }
    }

    /// Goes one level deeper, until [`leave`](Self::leave).
    pub fn enter(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Diagnostic::error(format!(
                "nesting is deeper than the limit of {MAX_NESTING}"
            ))
            .at(self.previous(), ""));
        }
        Ok(())
    }

    pub fn leave(&mut self, levels: usize) {
        self.depth -= levels;
    }

    pub fn name(&mut self, kinds: &[Kind], expected: &str) -> Parsed<Name> {
        let loc = kinds
            .iter()
            .find_map(|&kind| self.take(kind))
            .ok_or_else(|| self.unexpected(expected))?;
        let text = self.sources.text(loc);
        Ok(Name { text: text.strip_prefix("r#").unwrap_or(text).into(), loc })
    }

    pub fn symbol(&mut self) -> Parsed<Name> {
        self.name(&[Kind::Lower, Kind::Upper, Kind::Quoted], "a symbol")
    }

    /// Items separated by commas, after an opening parenthesis and through the closing one.
    pub fn parenthesized<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let open = self.previous();
        self.enter()?;
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        self.leave(1);
        self.expect(")", "`,` or `)`").map_err(|error| error.also(open, "this is still open"))?;
        Ok(items)
    }

    pub fn attributes(&mut self) -> Vec<Attribute> {
        std::iter::from_fn(|| self.take(Kind::Attribute).map(|loc| self.attribute(loc))).collect()
    }

    pub fn attribute(&self, loc: Loc) -> Attribute {
        let text = self.sources.text(inside(loc, 2, 1));
        let (name, payload) = text.split_at(
            text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '.').unwrap_or(text.len()),
        );
        Attribute { name: name.into(), payload: payload.trim().into(), loc }
    }
}
