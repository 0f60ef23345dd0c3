//! Runs a lexer without compiling it, for `rmenhir --parse`.
//!
//! The automata are exact. Actions are cut down to a small language, the same for Rust and OCaml, and
//! interpreted over values that may be unknown. That is enough for what decides a token in most
//! lexers: calls of rules and helpers, counters of nesting, and tables of keywords.

mod choice;
mod expr;
mod library;
mod ocaml;
mod program;
mod run;
mod rust;

use crate::Lexer;
use crate::pattern::RuleId;
pub use expr::TokenId;
use expr::Value;
use program::Program;
use rmenhir_common::collections::{IndexMap, IndexSet};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::host::variants::Variants;
use rmenhir_common::source::{FileId, Loc, Sources};
use rmenhir_runtime::{Error, Span};
use run::{Exit, Run};

/// The most tokens in a row that may be empty.
const MAX_EMPTY: usize = 1_000;

pub struct Follower<'a> {
    lexer: &'a Lexer,
    program: Program,
    entry: RuleId,
    /// The token at each offset of the spec where one is named.
    named: IndexMap<usize, TokenId>,
    /// The clauses whose guesses have been reported.
    guessed: IndexSet<Loc>,
}

/// What one call of the lexer gave.
pub struct Lexeme {
    pub token: Result<TokenId, Error>,
    /// The tokens that it may be instead, if it is a guess.
    pub rivals: Vec<TokenId>,
    pub span: Span,
}

impl<'a> Follower<'a> {
    /// `token` finds by its name a token that the files of `grammar` declare.
    pub fn new(
        lexer: &'a Lexer,
        entry: RuleId,
        sources: &Sources,
        grammar: &[FileId],
        token: impl Fn(&str) -> Option<TokenId>,
    ) -> Self {
        let language = if lexer.has_rust_actions() { Language::Rust } else { Language::Ocaml };
        let variants = Variants::new(sources, language, lexer.spec.items(), grammar);
        let words = lexer.spec.code().flat_map(|code| variants.within(code));
        let named =
            words.filter_map(|(loc, _)| Some((loc.start(), token(sources.text(loc))?))).collect();
        let program = Program::new(lexer, sources, &named);
        Follower { lexer, program, entry, named, guessed: IndexSet::default() }
    }

    /// The tokens that the spec's code names.
    pub fn named(&self) -> IndexSet<TokenId> {
        self.named.values().copied().collect()
    }

    /// Reads `input`, through the first call at its end. Messages show it as `file`, which has the
    /// same offsets.
    pub fn read(
        &mut self,
        input: &[u8],
        sources: &Sources,
        file: FileId,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<Lexeme>, Reported> {
        let mut run = Run::new(self.lexer, &self.program, self.entry, input);
        let (mut lexemes, mut empty) = (Vec::new(), 0);
        loop {
            let (start, outcome) = (run.lexeme.end, run.rule(self.entry, Vec::new()));
            let span = Span::new(run.token_start, run.lexeme.end);
            let is_end = span.start == input.len();
            empty = if run.lexeme.end == start { empty + 1 } else { 0 };
            for (clause, lexeme) in run.guessed.drain(..).filter(|it| self.guessed.insert(it.0)) {
                diagnostics.push(guess(clause, sources.around(file, lexeme.range())));
            }
            let refusal = |message: Option<String>| {
                let place = if run.lexeme.is_empty() { span } else { run.lexeme };
                let ours =
                    if is_end { "unexpected end of input" } else { "the lexer refuses this text" };
                let error = Error::new(place, message.as_deref().unwrap_or(ours));
                error.with_note(format!(
                    "the clause at {} gives an error",
                    sources.file_line(run.clause)
                ))
            };
            let token = match outcome {
                _ if empty > MAX_EMPTY => Err("it reads nothing, again and again"),
                Ok(Value::Token(token)) => Ok(Ok(token)),
                Ok(Value::Absent) => Ok(Err(refusal(None))),
                Err(Exit::Refused(message)) => Ok(Err(refusal(message))),
                Err(Exit::Unmatched(error)) => Ok(Err(error)),
                Err(Exit::Lost(reason)) => Err(reason),
                _ => Err("nothing in the spec tells which token it gives"),
            };
            let token = token.map_err(|reason| {
                diagnostics.fail(lost(run.clause, reason, sources.around(file, run.lexeme.range())))
            })?;
            let is_last = is_end || token.is_err() && empty > 0;
            let token = token.map_err(|error| if is_last { error.fatal() } else { error });
            lexemes.push(Lexeme { token, rivals: std::mem::take(&mut run.rivals), span });
            if is_last {
                return Ok(lexemes);
            }
        }
    }
}

fn guess(clause: Loc, text: Loc) -> Diagnostic {
    Diagnostic::warning("cannot follow a choice in the action of this clause")
        .at(clause, "it depends on what only the compiled lexer knows")
        .also(text, "first met here")
        .note("its `else` or `_` is taken, unless only another of its tokens parses, so the tree may be wrong")
}

fn lost(clause: Loc, reason: &str, text: Loc) -> Diagnostic {
    Diagnostic::error("cannot follow the action of this clause")
        .at(clause, reason)
        .also(text, "while reading this")
        .help("`--parse` follows actions that name a token, or call rules and the spec's own functions")
}
