//! What the readers of `.mll` and `.mly` files share. Each is generated from specs of our own, as
//! `docs/self-hosting.md` tells.
//!
//! A file is first cut into tokens, in both host languages, since they tell which one it is in.
//! The positions that a parser sees are then indices of tokens, not offsets. So an empty phrase
//! stands at the token after it, and never among blanks.

mod scan;
mod wording;

use crate::collections::Gather;
use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::host::Language;
use crate::source::{FileId, Loc, Sources};
use rmenhir_runtime::{ParseError, Span, SyntaxError};
pub use scan::{Feed, Scan, Scanned};
use wording::Wording;

/// What differs between the two readers.
pub struct Dialect {
    pub max_nesting: usize,
    /// The start of the message for passing that limit.
    pub too_deep: &'static str,
    /// Underlines the token of a syntax error, and adds the hints that do not depend on the state.
    pub point: fn(&Reader<'_>, &SyntaxError, Diagnostic) -> Diagnostic,
}

/// What the actions of a grammar see.
pub struct Reader<'a> {
    pub sources: &'a Sources,
    pub file: FileId,
    pub language: Language,
    dialect: &'static Dialect,
    /// The place of each token.
    places: Vec<Loc>,
    /// The parentheses that are open.
    open: Vec<Loc>,
    /// The name of the latest rule.
    rule: Option<Loc>,
    errors: Vec<Diagnostic>,
    /// The token of the latest syntax error.
    refused: Option<Span>,
}

impl<'a> Reader<'a> {
    /// Runs `parse` on the tokens, and reports every error that it meets.
    pub fn run<T, S>(
        sources: &'a Sources,
        scanned: Scanned<T>,
        dialect: &'static Dialect,
        diagnostics: &mut Diagnostics,
        parse: impl FnOnce(&mut Feed<T>, &mut Self) -> Result<S, ParseError<Diagnostic>>,
    ) -> Result<S, Reported> {
        let Scanned { file, language, tokens, places, fault } = scanned;
        let (open, rule, errors, refused) = Default::default();
        let mut reader =
            Reader { sources, file, language, dialect, places, open, rule, errors, refused };
        let mut spec = None;
        match parse(&mut Feed::new(tokens, fault), &mut reader) {
            Ok(whole) => spec = Some(whole),
            Err(ParseError::Syntax(error)) => reader.refuse(&error),
            Err(ParseError::User(error)) => reader.report(error),
        }
        let mut outcome = spec.map(Ok);
        for error in reader.errors {
            outcome = Some(Err(diagnostics.fail(error)));
        }
        outcome.expect("a parser that fails has reported why")
    }

    pub fn token(&self, index: usize) -> Loc {
        self.places[index]
    }

    /// The place of these tokens; if there are none, that of the next.
    pub fn loc(&self, tokens: Span) -> Loc {
        self.places[tokens.start].to(self.places[tokens.end.saturating_sub(1)])
    }

    /// The place of the token before these, or else the start of the file.
    pub fn before(&self, tokens: Span) -> Loc {
        tokens.start.checked_sub(1).map_or(Loc::new(self.file, 0..0), |index| self.places[index])
    }

    pub fn text(&self, tokens: Span) -> &'a str {
        self.sources.text(self.loc(tokens))
    }

    pub fn start_rule(&mut self, name: Loc) {
        self.rule = Some(name);
    }

    /// Notes an opening parenthesis, until [`leave`](Self::leave).
    pub fn enter(&mut self, parenthesis: Span) -> Result<(), Diagnostic> {
        self.open.push(self.loc(parenthesis));
        self.check_depth(0, self.loc(parenthesis))
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// Refuses an operator whose result has so many levels, if that is too deep here. The parser
    /// has no limit of its own, but the passes over its tree recurse.
    pub fn check_depth(&self, levels: usize, operator: Loc) -> Result<(), Diagnostic> {
        let Dialect { max_nesting, too_deep, .. } = *self.dialect;
        if self.open.len() + levels <= max_nesting {
            return Ok(());
        }
        Err(Diagnostic::error(format!("{too_deep} the limit of {max_nesting}")).at(operator, ""))
    }

    /// Records an error after which reading goes on.
    pub fn report(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    /// The error for a token that the grammar lets through and an action does not.
    pub fn expected(&self, what: &str, token: usize) -> Diagnostic {
        let found = match self.sources.text(self.token(token)) {
            "" => "the end of the file".to_owned(),
            text => quoted(text),
        };
        Diagnostic::error(format!("expected {what}, found {found}")).at(self.token(token), "")
    }

    /// Records a syntax error, in the words of the grammar's `.messages` file.
    pub fn refuse(&mut self, error: &SyntaxError) {
        // A parser that cannot recover returns the error that its `error` rule has just seen. And
        // one that fails on the very next token has resumed at a keyword that was meant as a name.
        if self.refused.replace(error.span()).is_some_and(|last| error.span().start <= last.end) {
            return;
        }
        let wording = Wording::of(error);
        let has_phrase = error.found_phrase() != error.found();
        let found =
            if has_phrase { error.found_phrase().into() } else { quoted(self.text(error.span())) };
        let message = format!("expected {}, found {found}", wording.expected());
        let mut diagnostic = (self.dialect.point)(self, error, Diagnostic::error(message));
        for (key, loc) in [("open", self.open.last().copied()), ("rule", self.rule)] {
            if let Some((text, loc)) = wording.get(key).zip(loc) {
                diagnostic = diagnostic.also(loc, text);
            }
        }
        self.report(diagnostic.help_if(wording.get("help").map(Into::into)));
        self.open.clear();
    }
}

/// A token as messages quote it.
pub fn quoted(text: &str) -> String {
    let shown = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    format!("`{}`", text.chars().map(shown).gather::<String>())
}
