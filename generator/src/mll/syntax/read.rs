//! Reads a `.mll` file by recursive descent.

use super::tokens::{Token, Tokens};
use super::*;
use crate::diagnostic::Diagnostic;
use crate::host::Language;
use crate::host::detect::{Fragment, FragmentKind};
use crate::mll::limits::MAX_NESTING;
use crate::source::{FileId, Sources};
use crate::suggest::did_you_mean;

const KEYWORDS: [&str; 9] = ["and", "as", "eof", "let", "parse", "refill", "rule", "shortest", "_"];

type Read<T> = Result<T, Diagnostic>;

/// The spec or its first syntax error, and the host code that was met on the way.
pub(crate) fn read(
    sources: &Sources,
    file: FileId,
    language: Language,
) -> (Read<Spec>, Vec<Fragment>) {
    let tokens = Tokens { text: &sources.file(file).text, file, language, at: 0 };
    let loc = Loc::new(file, 0..0);
    let mut reader =
        Reader { tokens, token: Token::End, loc, previous: loc, depth: 0, fragments: Vec::new() };
    (reader.spec(), reader.fragments)
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    /// The token that comes next, which stands at `loc`.
    token: Token,
    loc: Loc,
    previous: Loc,
    /// A bound on the height of the pattern being read.
    depth: usize,
    fragments: Vec<Fragment>,
}

impl<'a> Reader<'a> {
    fn text(&self) -> &'a str {
        &self.tokens.text[self.loc.start()..self.loc.end()]
    }

    fn advance(&mut self) -> Read<Loc> {
        self.previous = self.loc;
        (self.token, self.loc) = self.tokens.next()?;
        Ok(self.previous)
    }

    fn eat(&mut self, text: &str) -> Read<bool> {
        if self.text() == text { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expect(&mut self, text: &str) -> Read<()> {
        if self.eat(text)? { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let (found, loc) = match self.token {
            Token::End => ("the end of the file".to_owned(), self.previous),
            Token::Braces => ("code in braces".to_owned(), self.loc.part(0..1)),
            Token::String(_) | Token::Caseless(_) | Token::Regex => ("a string".into(), self.loc),
            Token::Character(_) => ("a character".to_owned(), self.loc),
            _ => (format!("`{}`", self.text().escape_debug()), self.loc),
        };
        let label = if self.token == Token::End && loc.end() > 0 { "after this" } else { "" };
        let help = match self.token {
            Token::Directive => Some("directives come before the first `let` or `rule`".into()),
            Token::Word => did_you_mean(
                self.text(),
                KEYWORDS.into_iter().filter(|k| what.contains(&format!("`{k}`"))),
            ),
            _ => None,
        };
        Diagnostic::error(format!("expected {what}, found {found}")).at(loc, label).help_if(help)
    }

    fn note(&mut self, kind: FragmentKind, loc: Loc) -> Loc {
        self.fragments.push(Fragment { kind, loc });
        loc
    }

    fn at_name(&self) -> bool {
        self.token == Token::Word && !KEYWORDS.contains(&self.text())
    }

    fn name(&mut self) -> Read<Name> {
        if !self.at_name() {
            return Err(self.expected("a name"));
        }
        Ok(Name { text: self.text().to_owned(), loc: self.advance()? })
    }

    /// Goes on at `end`, past host code that the next token opens, and returns the code's inside.
    fn resume(&mut self, end: usize) -> Read<Loc> {
        let inside = Loc::new(self.loc.file, self.loc.start() + 1..end - 1);
        self.tokens.at = end;
        self.advance().map(|_| inside)
    }

    fn spec(&mut self) -> Read<Spec> {
        let mut spec = Spec::default();
        self.advance()?;
        self.directives(&mut spec)?;
        spec.header = self.items()?;
        self.directives(&mut spec)?;
        loop {
            if self.eat("let")? {
                let name = self.name()?;
                self.expect("=")?;
                spec.definitions.push(Definition { name, regexp: self.regexp()? });
            } else if spec.refill.is_none() && self.eat("refill")? {
                spec.refill = Some(self.note(FragmentKind::OcamlOnly, self.previous));
                self.action()?;
            } else if self.eat("rule")? {
                break;
            } else {
                return Err(self.expected("`let` or `rule`"));
            }
        }
        spec.rules.push(self.rule()?);
        while self.eat("and")? {
            spec.rules.push(self.rule()?);
        }
        spec.trailer = self.items()?;
        match (&self.token, self.text()) {
            (Token::End, _) => Ok(spec),
            _ if spec.trailer.is_some() => Err(self.expected("nothing after the trailer")),
            (_, "rule") => {
                Err(self.expected("`and`").help("only the first rule starts with `rule`"))
            }
            (_, "let") => Err(self.expected("`|` or `and`").help("`let` comes before the rules")),
            _ => Err(self.expected("`|` or `and`")),
        }
    }

    fn directives(&mut self, spec: &mut Spec) -> Read<()> {
        while self.token == Token::Directive {
            let text = self.text();
            let loc = self.note(FragmentKind::RustOnly, self.loc);
            self.advance()?;
            let kind = match text {
                "%bytes" => DirectiveKind::Bytes,
                "%stream" => DirectiveKind::Stream,
                "%error" if self.text() == "<" => {
                    let end = self.tokens.host(self.loc.start()).past_type()?;
                    DirectiveKind::Error(self.resume(end)?)
                }
                "%error" => return Err(self.expected("a type between `<` and `>`")),
                _ => {
                    let all = "the directives are `%bytes`, `%stream` and `%error <E>`";
                    let near = did_you_mean(text, ["%bytes", "%stream", "%error"]);
                    return Err(Diagnostic::error(format!("unknown directive `{text}`"))
                        .at(loc, "")
                        .help(near.unwrap_or(all.to_owned())));
                }
            };
            spec.directives.push(Directive { kind, loc });
        }
        Ok(())
    }

    fn items(&mut self) -> Read<Option<Loc>> {
        if self.token != Token::Braces {
            return Ok(None);
        }
        let inside = self.resume(self.loc.end())?;
        Ok(Some(self.note(FragmentKind::Items, inside)))
    }

    fn action(&mut self) -> Read<Loc> {
        if self.token != Token::Braces {
            return Err(self.expected("an action in braces"));
        }
        self.note(FragmentKind::Action, self.loc);
        self.advance()
    }

    fn rule(&mut self) -> Read<Rule> {
        let name = self.name()?;
        let (mut parameters, mut result) = (None, None);
        if self.at_name() {
            self.note(FragmentKind::OcamlOnly, self.loc);
            if self.tokens.language == Language::Rust {
                let (rule, first) = (&name.text, self.text());
                let help = format!("parameters have types: `{rule}({first}: Type)`");
                return Err(self.expected("`(`, `->` or `=`").help(help));
            }
            while self.at_name() {
                self.advance()?;
            }
        }
        if self.text() == "(" {
            self.note(FragmentKind::RustOnly, self.loc);
            let end = self.tokens.host(self.loc.start()).past_group()?;
            parameters = Some(self.resume(end)?);
        }
        if self.text() == "->" {
            self.note(FragmentKind::RustOnly, self.loc);
            result = Some(self.result_type()?);
        }
        self.expect("=")?;
        let shortest = self.eat("shortest")?;
        if !shortest && !self.eat("parse")? {
            return Err(self.expected("`parse` or `shortest`"));
        }
        self.eat("|")?;
        let mut clauses = Vec::new();
        while clauses.is_empty() || self.eat("|")? {
            clauses.push(Clause { regexp: self.regexp()?, action: self.action()? });
        }
        Ok(Rule { name, parameters, result, shortest, clauses })
    }

    /// From `->`, the type, which runs to the first `=` outside brackets.
    fn result_type(&mut self) -> Read<Loc> {
        let mut scanner = self.tokens.host(self.loc.end());
        let (mut depth, mut whole) = (0, None::<Loc>);
        self.tokens.at = self.tokens.text.len();
        while let Some(piece) = scanner.next()? {
            match &self.tokens.text[piece.clone()] {
                "=" | "parse" | "shortest" | "|" if depth <= 0 => {
                    self.tokens.at = piece.start;
                    break;
                }
                "(" | "[" | "<" | "{" => depth += 1,
                ">" if self.tokens.text[..piece.start].ends_with('-') => {}
                ")" | "]" | ">" | "}" => depth -= 1,
                _ => {}
            }
            let piece = Loc::new(self.loc.file, piece);
            whole = Some(whole.unwrap_or(piece).to(piece));
        }
        self.advance()?;
        whole.ok_or_else(|| self.expected("a type"))
    }

    fn node(&self, start: Loc, kind: RegexpKind) -> Regexp {
        Regexp { kind, loc: start.to(self.previous) }
    }

    fn deepen(&mut self) -> Read<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = format!("this pattern nests deeper than the limit of {MAX_NESTING}");
            return Err(Diagnostic::error(message).at(self.previous, ""));
        }
        Ok(())
    }

    /// `as` takes everything on its left, and the result is the first operand of what follows.
    fn regexp(&mut self) -> Read<Regexp> {
        let (depth, start) = (self.depth, self.loc);
        let mut first = self.atom()?;
        loop {
            let mut choices = vec![self.sequence(first)?];
            while self.eat("|")? {
                let first = self.atom()?;
                choices.push(self.sequence(first)?);
            }
            let whole = self.list(choices, RegexpKind::Choice);
            if !self.eat("as")? {
                self.depth = depth;
                return Ok(whole);
            }
            self.deepen()?;
            let name = self.name()?;
            first = self.node(start, RegexpKind::Bind(Box::new(whole), name));
        }
    }

    fn list(&self, mut parts: Vec<Regexp>, kind: fn(Vec<Regexp>) -> RegexpKind) -> Regexp {
        if parts.len() == 1 { parts.remove(0) } else { self.node(parts[0].loc, kind(parts)) }
    }

    fn sequence(&mut self, first: Regexp) -> Read<Regexp> {
        let mut parts = vec![self.suffixes(first)?];
        while self.at_atom() {
            let atom = self.atom()?;
            parts.push(self.suffixes(atom)?);
        }
        Ok(self.list(parts, RegexpKind::Sequence))
    }

    fn suffixes(&mut self, mut regexp: Regexp) -> Read<Regexp> {
        let (depth, start) = (self.depth, regexp.loc);
        while let operator @ ("*" | "+" | "?" | "^" | "#") = self.text() {
            self.advance()?;
            self.deepen()?;
            let body = Box::new(regexp);
            let kind = match operator {
                "*" => RegexpKind::Repeat { body, min: 0, max: None },
                "+" => RegexpKind::Repeat { body, min: 1, max: None },
                "?" => RegexpKind::Repeat { body, min: 0, max: Some(1) },
                "^" => self.bounds().map(|(min, max)| RegexpKind::Repeat { body, min, max })?,
                _ => RegexpKind::Difference(body, Box::new(self.atom()?)),
            };
            regexp = self.node(start, kind);
        }
        self.depth = depth;
        Ok(regexp)
    }

    /// A count, or a Rust range in parentheses.
    fn bounds(&mut self) -> Read<(u32, Option<u32>)> {
        let start = self.loc;
        if !self.eat("(")? {
            return self.number().map(|count| (count, Some(count)));
        }
        let min = if self.text().starts_with("..") { 0 } else { self.number()? };
        let past_max = if self.eat("..=")? {
            Some(self.number()?.saturating_add(1))
        } else if self.eat("..")? {
            if self.token == Token::Number { Some(self.number()?) } else { None }
        } else {
            Some(min.saturating_add(1))
        };
        self.expect(")")?;
        if past_max.is_some_and(|past_max| past_max <= min) {
            return Err(Diagnostic::error("this range is empty").at(start.to(self.previous), ""));
        }
        Ok((min, past_max.map(|past_max| past_max - 1)))
    }

    fn number(&mut self) -> Read<u32> {
        if self.token != Token::Number {
            return Err(self.expected("a count").help("write `r^4`, `r^(2..)` or `r^(1..=6)`"));
        }
        // A count too large to hold is far past the limit on a pattern's size, which reports it.
        let number = self.text().parse().unwrap_or(u32::MAX).min(u32::MAX - 1);
        self.advance().map(|_| number)
    }

    fn at_atom(&self) -> bool {
        use Token::*;
        matches!(self.token, Character(_) | String(_) | Caseless(_) | Regex)
            || matches!(self.text(), "_" | "eof" | "(" | "[")
            || self.at_name()
    }

    fn atom(&mut self) -> Read<Regexp> {
        if !self.at_atom() {
            return Err(self.expected("a pattern"));
        }
        let (token, text) = (self.token.clone(), self.text());
        let start = self.advance()?;
        let kind = match (token, text) {
            (Token::Character(character), _) => RegexpKind::Character(character),
            (Token::String(characters), _) => RegexpKind::String(characters),
            (Token::Caseless(characters), _) => RegexpKind::Caseless(characters),
            (Token::Regex, _) => RegexpKind::Regex(start.part("re\"".len()..text.len() - 1)),
            (_, "_") => RegexpKind::Any,
            (_, "eof") => RegexpKind::Eof,
            (_, "[") => self.class()?,
            (_, "(") => {
                self.deepen()?;
                let inner = self.regexp()?;
                self.depth -= 1;
                if !self.eat(")")? {
                    return Err(self.expected("`)`").also(start, "opened here"));
                }
                inner.kind
            }
            _ => RegexpKind::Name(text.to_owned()),
        };
        Ok(self.node(start, kind))
    }

    fn class(&mut self) -> Read<RegexpKind> {
        let negated = self.eat("^")?;
        let mut items = Vec::new();
        while items.is_empty() || !self.eat("]")? {
            let start = self.loc;
            let first = self.character()?;
            let last = if self.eat("-")? { self.character()? } else { first };
            items.push(ClassItem { first, last, loc: start.to(self.previous) });
        }
        Ok(RegexpKind::Class { negated, items })
    }

    fn character(&mut self) -> Read<Character> {
        let Token::Character(character) = self.token else {
            let help = "a class lists quoted characters and ranges, as in `['a'-'z' '_']`";
            return Err(self.expected("a character").help(help));
        };
        self.advance().map(|_| character)
    }
}
