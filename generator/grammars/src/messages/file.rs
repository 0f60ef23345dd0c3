//! Reads `.messages` files, in Menhir's format.
//!
//! Blank lines cut a file into paragraphs, which are in turn sentences and the message for them.
//! A line that starts with `#` is a comment, unless a message has begun above it.

use super::failure::{Failure, failure};
use crate::Parser;
use crate::lr::StateId;
use crate::sentence::Sentence;
use rmenhir_common::collections::{Gather, Map, Order};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Reported, Severity};
use rmenhir_common::source::{FileId, Loc, Sources};

/// The message of an entry for which none has been written yet.
pub const PLACEHOLDER: &str = "<YOUR SYNTAX ERROR MESSAGE HERE>";

/// A file whose sentences all fail at their last token.
pub struct Messages {
    pub file: FileId,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    /// Never empty.
    pub examples: Vec<Example>,
    /// From the end of the previous entry to the first sentence.
    pub preamble: Loc,
    /// The comments between the sentences and the message, and the message.
    pub body: Loc,
    pub message: Loc,
    /// `None` for the placeholder.
    pub text: Option<String>,
}

pub struct Example {
    pub sentence: Sentence,
    pub failure: Failure,
    pub line: Loc,
    /// The sentence and the comments just below it.
    pub extent: Loc,
}

/// The lines of a file, each without the blanks around it.
pub fn lines(sources: &Sources, file: FileId) -> impl Iterator<Item = (Loc, &str)> {
    let mut next = 0;
    sources.file(file).text.split_inclusive('\n').map(move |line| {
        let start = next + line.len() - line.trim_start().len();
        next += line.len();
        (Loc::new(file, start..start + line.trim().len()), line.trim())
    })
}

impl Messages {
    pub fn read(
        parser: &Parser,
        sources: &Sources,
        file: FileId,
        diagnostics: &mut Diagnostics,
    ) -> Result<Messages, Reported> {
        let mut lines = lines(sources, file).peekable();
        let is_content = |(_, text): &(Loc, &str)| !text.is_empty() && !text.starts_with('#');
        let (mut entries, mut outcome, mut end) = (Vec::new(), Ok(()), 0);
        while let Some(first) = lines.find(is_content) {
            let (mut examples, mut last) = (Vec::<Example>::new(), first.0);
            let rest = std::iter::from_fn(|| lines.next_if(|(_, text)| !text.is_empty()));
            for (line, text) in std::iter::once(first).chain(rest) {
                if text.starts_with('#') {
                    if let Some(it) = examples.last_mut() {
                        it.extent = it.extent.to(line);
                    }
                } else if !diagnostics.is_full() {
                    last = line;
                    match Example::read(parser, sources, line) {
                        Ok(example) => examples.push(example),
                        Err(error) => outcome = Err(diagnostics.fail(error)),
                    }
                }
            }
            while lines.next_if(|(_, text)| text.is_empty()).is_some() {}
            let body = lines.peek().map_or(last, |&(line, _)| line);
            let Some((mut message, _)) = lines.find(is_content) else {
                let error = Diagnostic::error("this sentence has no message").at(last, "");
                outcome?;
                return Err(diagnostics.fail(error.help("add a blank line, then the message")));
            };
            while let Some((line, _)) = lines.next_if(|(_, text)| !text.is_empty()) {
                message = message.to(line);
            }
            let text = sources.text(message);
            entries.push(Entry {
                examples,
                preamble: Loc::new(file, end..first.0.start()),
                body: body.to(message),
                message,
                text: (!text.starts_with(PLACEHOLDER)).then(|| text.into()),
            });
            end = message.end();
        }
        if let Some(warning) = sources.guessed_encoding(file) {
            diagnostics.push(warning);
        }
        outcome.map(|()| Messages { file, entries })
    }

    pub fn examples(&self) -> impl Iterator<Item = (&Example, &Entry)> {
        self.entries
            .iter()
            .flat_map(|entry| entry.examples.iter().map(move |example| (example, entry)))
    }

    /// For each state in order, the first of its sentences that has a text, or else the first.
    pub fn by_state(&self) -> Map<StateId, (&Example, &Entry)> {
        let mut examples: Vec<_> = self.examples().gather();
        examples.order_by(|(example, _)| example.failure.state);
        let mut states = Map::new();
        for (example, entry) in examples {
            let chosen = states.get_or(example.failure.state, (example, entry));
            if chosen.1.text.is_none() && entry.text.is_some() {
                *chosen = (example, entry);
            }
        }
        states
    }

    /// Reports the sentences that share a state: as errors if their texts differ, and otherwise
    /// with the severity `redundant`.
    pub fn check_distinct(
        &self,
        redundant: Severity,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let states = self.by_state();
        for (example, entry) in self.examples() {
            let state = example.failure.state;
            let (chosen, chosen_entry) = states[&state];
            if chosen.line == example.line {
                continue;
            }
            let (severity, fault) = if entry.text.is_some() && entry.text != chosen_entry.text {
                (Severity::Error, ", but their messages differ")
            } else {
                (redundant, "")
            };
            diagnostics.push(
                Diagnostic::new(severity, format!("two sentences fail in state {state}{fault}"))
                    .at(example.line, "")
                    .also(chosen.line, "this one leads to the same state")
                    .help("a state has one message, so remove one of the sentences"),
            );
        }
        diagnostics.check()
    }
}

impl Example {
    fn read(parser: &Parser, sources: &Sources, line: Loc) -> Result<Example, Diagnostic> {
        let sentence = Sentence::read(&parser.grammar, sources, line).map_err(|error| {
            let after_start = sources.text(line).rsplit(':').next().unwrap_or_default();
            let is_prose = after_start
                .split_whitespace()
                .any(|word| word.starts_with(|c: char| !c.is_uppercase() && c != '"'));
            let layout = "if this is a message: one blank line or more comes before it, \
                none inside it, and none between sentences";
            error.help_if(is_prose.then(|| layout.into()))
        })?;
        match failure(parser, &sentence) {
            Ok(failure) => Ok(Example { sentence, failure, line, extent: line }),
            Err(stale) => Err(stale.explain(&sentence, sources, line)),
        }
    }
}
