//! Sentences as text: `start: TOKEN TOKEN …` on one line.

#[cfg(feature = "cli")]
pub mod choose;
#[cfg(feature = "cli")]
pub mod random;

use super::grammar::{Grammar, ProductionId, Symbol, Terminal};
use rmenhir_common::collections::IteratorExt;
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_common::suggest::did_you_mean;

#[derive(Clone, PartialEq, Eq)]
pub struct Sentence {
    pub entry: ProductionId,
    pub tokens: Vec<Terminal>,
}

impl Sentence {
    /// Reads the line at `loc`. The start symbol may be left out if the grammar has only one, and
    /// a token may be given by its alias, in quotes.
    pub fn read(grammar: &Grammar, sources: &Sources, loc: Loc) -> Result<Sentence, Diagnostic> {
        let line = sources.text(loc);
        let place = |word: &str| {
            let at = word.as_ptr() as usize - line.as_ptr() as usize;
            loc.part(at..at + word.len())
        };
        let starts = || {
            grammar.entries().map(|entry| grammar.nonterminals[grammar.start(entry)].name.as_str())
        };
        let (entry, rest) = match line.split_once(':').filter(|(start, _)| !start.contains('"')) {
            Some((start, rest)) => {
                let start = start.trim_matches(is_blank);
                let unknown = || {
                    Diagnostic::error(format!("`{start}` is not a start symbol"))
                        .at(place(start), "")
                        .help_if(did_you_mean(start, starts()))
                };
                (
                    grammar
                        .entries()
                        .zip(starts())
                        .find(|&(_, name)| name == start)
                        .ok_or_else(unknown)?
                        .0,
                    rest,
                )
            }
            None => match grammar.entries().collect::<Vec<_>>()[..] {
                [entry] => (entry, line),
                _ => {
                    let help =
                        format!("begin the line with one of `{}:`", starts().joined(":`, `"));
                    return Err(Diagnostic::error("the grammar has several start symbols")
                        .at(loc, "")
                        .help(help));
                }
            },
        };
        let token = |word: &str| {
            grammar
                .declarations()
                .terminal(word)
                .filter(|&terminal| terminal < grammar.error())
                .ok_or_else(|| {
                    let names =
                        grammar.tokens().map(|token| grammar.terminals()[token].name.as_str());
                    Diagnostic::error(format!("`{word}` is not a token"))
                        .at(place(word), "")
                        .help_if(did_you_mean(word, names))
                })
        };
        Ok(Sentence { entry, tokens: words(rest).map(token).collect::<Result<_, _>>()? })
    }

    pub fn show(&self, grammar: &Grammar) -> String {
        let tokens = grammar.names(self.tokens.iter().map(|&token| Symbol::Terminal(token)));
        format!("{}: {tokens}", grammar.nonterminals[grammar.start(self.entry)].name)
            .trim_end()
            .into()
    }
}

/// As in Menhir, `;` is a blank.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == ';'
}

/// The names and aliases in `text`. An alias may hold blanks.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    let (mut in_alias, mut is_escaped) = (false, false);
    let separates = move |character| {
        in_alias ^= character == '"' && !is_escaped;
        is_escaped = in_alias && character == '\\' && !is_escaped;
        !in_alias && is_blank(character)
    };
    text.split(separates).filter(|word| !word.is_empty())
}

/// The tokens as a user would write them: by their aliases, where they have one.
pub fn concrete(grammar: &Grammar, tokens: &[Terminal]) -> String {
    let words = tokens
        .iter()
        .map(|&token| &grammar.terminals()[token])
        .map(|info| info.alias_text().unwrap_or_else(|| info.name.clone()));
    words.filter(|word| !word.is_empty()).joined(" ")
}
