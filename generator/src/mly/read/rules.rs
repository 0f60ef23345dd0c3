//! Reads rules, in both syntaxes.

use super::cursor::{Cursor, Parsed, inside};
use super::tokens::Kind;
use crate::mly::syntax::{
    Action, Actual, Group, Name, Pattern, Producer, Production, Rule, RuleSyntax,
};
use crate::source::Loc;

impl Cursor<'_> {
    pub fn at_rule(&self) -> bool {
        let token = self.peek();
        let starts_line =
            || self.sources.line_at(token.loc.file, token.loc.start()).1 == token.loc.start();
        match token.kind {
            Kind::Fixed("let" | "%public" | "%inline") | Kind::Trailer => true,
            Kind::Lower | Kind::Upper => self.ahead(1) == Kind::Fixed(":") && starts_line(),
            _ => false,
        }
    }

    pub fn rule(&mut self) -> Parsed<Rule> {
        if self.at_declaration() {
            return Err(self.unexpected("a rule").help("declarations come before the first `%%`"));
        }
        let mut public = self.eat("%public");
        let mut inline = self.eat("%inline");
        public = public || self.eat("%public");
        let syntax = if !inline && self.eat("let") { RuleSyntax::Let } else { RuleSyntax::Colon };
        let name = match syntax {
            RuleSyntax::Let => {
                self.name(&[Kind::Lower], "the name of a rule, starting with a small letter")?
            }
            RuleSyntax::Colon => self.name(&[Kind::Lower, Kind::Upper], "a rule")?,
        };
        let attributes = self.attributes();
        let parameter =
            |cursor: &mut Self| cursor.name(&[Kind::Lower, Kind::Upper], "the name of a parameter");
        let parameters = if self.eat("(") { self.parenthesized(parameter)? } else { Vec::new() };
        match syntax {
            RuleSyntax::Let if self.eat("==") => inline = true,
            RuleSyntax::Let => self.expect(":=", "`:=`, or `==` for an inlined rule")?,
            RuleSyntax::Colon => self.expect(":", "`:`").map_err(|error| {
                error
                    .also(name.loc, "this starts a rule")
                    .help("another production of the rule above would start with `|`")
            })?,
        }
        let groups = self.groups(syntax, false)?;
        while syntax == RuleSyntax::Colon && self.eat(";") {}
        Ok(Rule { syntax, public, inline, name, attributes, parameters, groups })
    }

    fn groups(&mut self, syntax: RuleSyntax, is_argument: bool) -> Parsed<Vec<Group>> {
        let may_be_bare = !self.eat("|") && is_argument;
        let mut groups = Vec::new();
        loop {
            groups.push(match syntax {
                RuleSyntax::Colon => self.group(may_be_bare && groups.is_empty())?,
                RuleSyntax::Let => self.sequence()?,
            });
            if !self.eat("|") {
                return Ok(groups);
            }
        }
    }

    /// Productions and their action. An argument that is a lone symbol needs no action.
    fn group(&mut self, may_be_bare: bool) -> Parsed<Group> {
        let mut productions = vec![self.production()?];
        if may_be_bare
            && is_lone_symbol(&productions[0])
            && !self.at("|")
            && self.peek().kind != Kind::Braces
        {
            return Ok(Group { productions, action: Action::Last, prec: None });
        }
        while self.eat("|") {
            productions.push(self.production()?);
        }
        let code = self.take(Kind::Braces).ok_or_else(|| {
            let hint = match self.peek().kind {
                Kind::Angles => "a point-free action needs the `let` syntax",
                _ => "every production ends with an action; `{}` does nothing",
            };
            self.unexpected("a symbol, `|` or an action").help(hint)
        })?;
        Ok(Group { productions, action: Action::Code(code), prec: self.prec()? })
    }

    fn production(&mut self) -> Parsed<Production> {
        let first = self.peek().loc;
        let mut producers = Vec::new();
        while (self.at_symbol() || self.at("_")) && !self.at_rule() {
            let named = matches!(self.peek().kind, Kind::Lower | Kind::Fixed("_"))
                && self.ahead(1) == Kind::Fixed("=");
            producers.push(self.producer(RuleSyntax::Colon, named)?);
            while self.eat(";") {}
        }
        Ok(Production { loc: extent(first, &producers), producers, prec: self.prec()? })
    }

    /// `a = x; y; { … }`, or one that ends with a symbol.
    fn sequence(&mut self) -> Parsed<Group> {
        let first = self.peek().loc;
        let mut producers = Vec::new();
        let mut prec = None;
        let action = loop {
            if self.at("%prec") || matches!(self.peek().kind, Kind::Braces | Kind::Angles) {
                prec = self.prec()?;
                let code = self.take(Kind::Braces).map(Action::Code);
                let action = code.or_else(|| {
                    self.take(Kind::Angles).map(|loc| Action::PointFree(inside(loc, 1, 1)))
                });
                break action.ok_or_else(|| self.unexpected("an action"))?;
            }
            let named = self.at("~")
                || self.at("_")
                || self.at("(")
                || (self.peek().kind == Kind::Lower && self.ahead(1) == Kind::Fixed("="));
            if !named && !self.at_symbol() {
                return Err(self.unexpected("a symbol or an action"));
            }
            producers.push(self.producer(RuleSyntax::Let, named)?);
            if !self.eat(";") {
                let continues =
                    self.peek().kind == Kind::Braces || self.peek().kind == Kind::Angles;
                if named || continues {
                    return Err(self
                        .unexpected("`;`")
                        .help("in a `let` rule, `;` follows each symbol before the action"));
                }
                break Action::Last;
            }
        };
        let after = if matches!(action, Action::Last) { None } else { self.prec()? };
        Ok(Group {
            productions: vec![Production { loc: extent(first, &producers), producers, prec }],
            action,
            prec: after,
        })
    }

    fn producer(&mut self, syntax: RuleSyntax, named: bool) -> Parsed<Producer> {
        let pattern = if named { Some(self.pattern()?) } else { None };
        if named {
            self.expect("=", "`=`")?;
        }
        Ok(Producer { pattern, actual: self.actual(syntax)?, attributes: self.attributes() })
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        Ok(if self.eat("~") {
            Pattern::Tilde(self.previous())
        } else if self.eat("_") {
            Pattern::Wildcard
        } else if !self.eat("(") {
            Pattern::Variable(
                self.name(&[Kind::Lower], "a pattern such as `x`, `~`, `_` or `(x, y)`")?,
            )
        } else if self.eat(")") {
            Pattern::Tuple(Vec::new())
        } else {
            let hint = "parentheses here start a pattern; to group symbols, write `endrule(…)`";
            let mut parts = self.parenthesized(Self::pattern).map_err(|error| error.help(hint))?;
            if parts.len() == 1 { parts.remove(0) } else { Pattern::Tuple(parts) }
        })
    }

    fn prec(&mut self) -> Parsed<Option<Name>> {
        if self.eat("%prec") { self.symbol().map(Some) } else { Ok(None) }
    }

    pub fn actual(&mut self, syntax: RuleSyntax) -> Parsed<Actual> {
        let head = self.symbol()?;
        let first = head.loc;
        let arguments = if self.eat("(") {
            self.parenthesized(|cursor| cursor.argument(syntax))?
        } else {
            Vec::new()
        };
        let mut actual = Actual::Apply { head, arguments, loc: first.to(self.previous()) };
        let mut levels = 0;
        while let Some((_, rule)) = [("?", "option"), ("*", "list"), ("+", "nonempty_list")]
            .into_iter()
            .find(|(sign, _)| self.eat(sign))
        {
            self.enter()?;
            levels += 1;
            let head = Name { text: rule.into(), loc: self.previous() };
            actual =
                Actual::Apply { head, arguments: vec![actual], loc: first.to(self.previous()) };
        }
        self.leave(levels);
        Ok(actual)
    }

    fn argument(&mut self, syntax: RuleSyntax) -> Parsed<Actual> {
        let first = self.peek().loc;
        if self.at(")") || self.at(",") {
            return Err(self.unexpected("a symbol or an anonymous rule"));
        }
        let mut groups = self.groups(syntax, true)?;
        Ok(match &mut groups[..] {
            [Group { action: Action::Last, productions, .. }]
                if is_lone_symbol(&productions[0]) =>
            {
                productions[0].producers.remove(0).actual
            }
            _ => Actual::Anonymous { groups, loc: first.to(self.previous()) },
        })
    }
}

fn is_lone_symbol(production: &Production) -> bool {
    production.prec.is_none()
        && matches!(&production.producers[..], [Producer { pattern: None, attributes, .. }] if attributes.is_empty())
}

fn extent(first: Loc, producers: &[Producer]) -> Loc {
    producers.last().map_or(first, |last| first.to(last.actual.loc()))
}
