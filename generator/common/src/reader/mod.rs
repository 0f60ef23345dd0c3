//! What the readers of `.mll` and `.mly` files share. Each is generated from specs of our own, as
//! `docs/self-hosting.md` tells.
//!
//! A file is first cut into tokens, in both host languages, since they tell which one it is in.
//! The positions that a parser sees are then indices of tokens, not offsets. So an empty phrase
//! stands at the token after it, and never among blanks.
//!
//! The parsers have `%repair`, so a faulty file still gives a tree, for the editor. What they insert
//! has no text.

mod scan;
mod wording;

use crate::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::host::Language;
use crate::source::{FileId, Loc, Sources};
use rmenhir_runtime::{Edit, ParseError, Repaired, Span, SyntaxError};
pub use scan::{Feed, OnFault, Scan, Scanned};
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
    /// How many parentheses are open.
    depth: usize,
    /// The name of each rule.
    rules: Vec<Loc>,
    errors: Vec<Diagnostic>,
}

/// What came of reading a file.
pub struct Reading<S> {
    /// The tree of the repaired file. There is none past a limit.
    pub spec: Option<S>,
    pub errors: Vec<Diagnostic>,
    /// The place of each token, and of those that a repair left out.
    pub places: Vec<Loc>,
    pub dropped: Vec<Loc>,
}

impl<S> Reading<S> {
    /// The tree, if the file has no error.
    pub fn report(self, diagnostics: &mut Diagnostics) -> Result<S, Reported> {
        match self.errors.into_iter().map(|error| diagnostics.fail(error)).last() {
            Some(reported) => Err(reported),
            None => Ok(self.spec.expect("a parser that fails has said why")),
        }
    }
}

impl<'a> Reader<'a> {
    /// Runs `parse` on the tokens.
    pub fn run<T, S>(
        sources: &'a Sources,
        scanned: Scanned<T>,
        dialect: &'static Dialect,
        parse: impl FnOnce(&mut Feed<T>, &mut Self) -> Repaired<S, Diagnostic>,
    ) -> Reading<S> {
        let Scanned { file, language, tokens, places, fault } = scanned;
        let (depth, rules, errors) = Default::default();
        let mut reader = Reader { sources, file, language, dialect, places, depth, rules, errors };
        let Repaired { value, errors: refusals, .. } = parse(&mut Feed::new(tokens), &mut reader);

        let start = |error: &Diagnostic| error.loc().map_or(0, Loc::start);
        let mut errors: Vec<_> = reader.errors.drain(..).map(|it| (start(&it), it)).collect();
        let mut dropped = Vec::new();
        for refusal in refusals.into_iter().take(Diagnostics::MAX_KEPT) {
            errors.push(match refusal {
                ParseError::User(error) => (start(&error), error),
                ParseError::Syntax(error) => {
                    dropped.extend(error.edits().iter().filter_map(|edit| match edit {
                        Edit::Delete { span, .. } => Some(reader.loc(*span)),
                        _ => None,
                    }));
                    (reader.loc(error.span()).start(), reader.word(&error))
                }
            });
        }
        errors.sort_by_key(|&(at, _)| at);
        // The tokens after a lexical fault are a guess, and so would their errors be.
        errors.retain(|(at, _)| fault.as_ref().is_none_or(|(end, _)| at < end));
        let errors = errors.into_iter().chain(fault).map(|(_, error)| error).collect();
        Reading { spec: value, errors, places: reader.places, dropped }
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

    /// Like [`loc`](Self::loc), but empty for what a repair inserted.
    pub fn written(&self, tokens: Span) -> Loc {
        if tokens.is_empty() { self.loc(tokens).part(0..0) } else { self.loc(tokens) }
    }

    pub fn text(&self, tokens: Span) -> &'a str {
        self.sources.text(self.written(tokens))
    }

    pub fn start_rule(&mut self, name: Loc) {
        self.rules.push(name);
    }

    /// Notes an opening parenthesis, until [`leave`](Self::leave).
    pub fn enter(&mut self, parenthesis: Span) -> Result<(), Diagnostic> {
        self.depth += 1;
        self.check_depth(0, self.loc(parenthesis))
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Refuses an operator whose result has so many levels, if that is too deep here. The parser
    /// has no limit of its own, but the passes over its tree recurse.
    pub fn check_depth(&self, levels: usize, operator: Loc) -> Result<(), Diagnostic> {
        let Dialect { max_nesting, too_deep, .. } = *self.dialect;
        if self.depth + levels <= max_nesting {
            return Ok(());
        }
        Err(Diagnostic::error(format!("{too_deep} the limit of {max_nesting}")).at(operator, ""))
    }

    /// Records an error after which reading goes on, unless it is about what a repair inserted.
    pub fn report(&mut self, about: Span, error: Diagnostic) {
        self.errors.extend((!about.is_empty()).then_some(error));
    }

    /// The error for a token that the grammar lets through and an action does not.
    pub fn expected(&self, what: &str, token: usize) -> Diagnostic {
        let found = match self.sources.text(self.token(token)) {
            "" => "the end of the file".to_owned(),
            text => quoted(text),
        };
        Diagnostic::error(format!("expected {what}, found {found}")).at(self.token(token), "")
    }

    /// A syntax error, in the words of the grammar's `.messages` file.
    fn word(&self, error: &SyntaxError) -> Diagnostic {
        let wording = Wording::of(error);
        let has_phrase = error.found_phrase() != error.found();
        let found =
            if has_phrase { error.found_phrase().into() } else { quoted(self.text(error.span())) };
        let message = format!("expected {}, found {found}", wording.expected());
        let mut diagnostic = (self.dialect.point)(self, error, Diagnostic::error(message));
        if let Some(text) = wording.get("open")
            && let Some(loc) = self.open_parenthesis(error.span().start)
        {
            diagnostic = diagnostic.also(loc, text);
        }
        let rules = self.rules.partition_point(|&name| name < self.loc(error.span()));
        if let Some((text, &loc)) = wording.get("rule").zip(self.rules[..rules].last()) {
            diagnostic = diagnostic.also(loc, text);
        }
        diagnostic.help_if(wording.get("help").map(Into::into))
    }

    /// The innermost that is open at this token.
    fn open_parenthesis(&self, token: usize) -> Option<Loc> {
        let mut depth = 1;
        self.places[..token].iter().copied().rfind(|&place| {
            let text = self.sources.text(place);
            depth += i32::from(text == ")") - i32::from(text == "(");
            depth == 0
        })
    }
}

/// A token as messages quote it.
pub fn quoted(text: &str) -> String {
    let shown = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    format!("`{}`", text.chars().map(shown).collect::<String>())
}
