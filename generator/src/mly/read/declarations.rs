//! Reads the part of a file before `%%`.

use super::cursor::{Cursor, Parsed, inside};
use super::tokens::Kind;
use crate::mly::syntax::{Actual, Associativity, Declaration, RuleSyntax, Token};
use crate::source::Loc;

impl Cursor<'_> {
    pub fn at_declaration(&self) -> bool {
        match self.peek().kind {
            Kind::Fixed(text) => {
                text.starts_with('%') && !matches!(text, "%prec" | "%inline" | "%public")
            }
            kind => matches!(kind, Kind::Header | Kind::GrammarAttribute | Kind::Derive),
        }
    }

    /// One declaration, or `None` for a semicolon.
    pub fn declaration(&mut self) -> Parsed<Option<Declaration>> {
        let token = self.peek();
        if self.eat(";") {
            return Ok(None);
        }
        if !self.at_declaration() {
            let is_rule =
                self.at(":") || self.at(":=") || self.at_rule() || token.kind == Kind::End;
            let hint = is_rule
                .then(|| "a line with `%%` ends the declarations and starts the rules".into());
            return Err(self.unexpected("a declaration or `%%`").help_if(hint));
        }
        self.take(token.kind);
        let precedence = |cursor: &mut Self, associativity| {
            cursor
                .list(Self::symbol)
                .map(|symbols| Declaration::Precedence { associativity, symbols })
        };
        Ok(Some(match token.kind {
            Kind::Header => Declaration::Header(inside(token.loc, 2, 2)),
            Kind::GrammarAttribute => {
                Declaration::GrammarAttribute(self.attribute(inside(token.loc, 1, 0)))
            }
            Kind::Derive => Declaration::Derive(inside(
                token.loc,
                self.sources.text(token.loc).find('(').unwrap_or(0) + 1,
                1,
            )),
            Kind::Fixed("%token") => {
                Declaration::Tokens { ty: self.optional_type(), tokens: self.list(Self::token)? }
            }
            Kind::Fixed("%left") => precedence(self, Associativity::Left)?,
            Kind::Fixed("%right") => precedence(self, Associativity::Right)?,
            Kind::Fixed("%nonassoc") => precedence(self, Associativity::Nonassoc)?,
            Kind::Fixed("%type") => Declaration::Type {
                ty: self.required_type("%type <i64> expr")?,
                symbols: self.actuals()?,
            },
            Kind::Fixed("%start") => {
                let start = |cursor: &mut Self| {
                    cursor.name(&[Kind::Lower], "the name of a rule, starting with a small letter")
                };
                Declaration::Start { ty: self.optional_type(), symbols: self.list(start)? }
            }
            Kind::Fixed("%parameter") => {
                Declaration::Parameter(self.required_type("%parameter <env: &Env>")?)
            }
            Kind::Fixed("%error") => Declaration::Error(self.required_type("%error <MyError>")?),
            Kind::Fixed("%on_error_reduce") => Declaration::OnErrorReduce(self.actuals()?),
            Kind::Fixed("%attribute") => match (self.actuals()?, self.attributes()) {
                (_, attributes) if attributes.is_empty() => {
                    return Err(self.unexpected("an attribute such as `[@name \"a number\"]`"));
                }
                (symbols, attributes) => Declaration::Attributes { symbols, attributes },
            },
            Kind::Fixed("%expect") => {
                let states = self
                    .sources
                    .text(self.peek().loc)
                    .parse()
                    .map_err(|_| self.unexpected("a number of states"))?;
                self.take(Kind::Number);
                Declaration::Expect { states, loc: token.loc.to(self.previous()) }
            }
            Kind::Fixed("%push") => {
                let clone = self.eat("(");
                if clone {
                    if self.sources.text(self.peek().loc) != "Clone" {
                        return Err(self.unexpected("`Clone`"));
                    }
                    self.take(Kind::Upper);
                    self.expect(")", "`)`")?;
                }
                Declaration::Push { clone, loc: token.loc }
            }
            _ => return Err(self.unexpected("a list of traits, as in `%derive(Debug, Clone)`")),
        }))
    }

    /// One item or more, with optional commas between them.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") || (self.at_symbol() && self.ahead(1) != Kind::Fixed(":")) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn actuals(&mut self) -> Parsed<Vec<Actual>> {
        self.list(|cursor| cursor.actual(RuleSyntax::Colon))
    }

    fn token(&mut self) -> Parsed<Token> {
        let name = self.name(&[Kind::Upper], "the name of a token, starting with a capital")?;
        let alias = if self.peek().kind == Kind::Quoted { Some(self.symbol()?) } else { None };
        Ok(Token { name, alias, attributes: self.attributes() })
    }

    fn optional_type(&mut self) -> Option<Loc> {
        self.take(Kind::Angles).map(|loc| inside(loc, 1, 1))
    }

    fn required_type(&mut self, example: &str) -> Parsed<Loc> {
        self.optional_type()
            .ok_or_else(|| self.unexpected("`<…>`").help(format!("for example: `{example}`")))
    }
}
