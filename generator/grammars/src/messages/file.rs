//! Reads `.messages` files, in Menhir's format.
//!
//! Blank lines cut a file into paragraphs, which are in turn sentences and the message for them.
//! A line that starts with `#` is a comment, unless a message has begun above it.

use super::failure::{Failure, failure, failure_in};
use crate::Parser;
use crate::lr::{Automaton, Origin, StateId};
use crate::sentence::{Sentence, is_blank};
use rmenhir_common::collections::IndexMap;
use rmenhir_common::diagnostic::{Advice, Diagnostic, Diagnostics, Reported, Severity};
use rmenhir_common::source::{FileId, Loc, Sources};
use std::hash::Hash;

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
    /// `None` for a sentence that fails only in the unsplit automaton.
    pub failure: Option<Failure>,
    /// The state that it was written for, if the file is older than the splitting of states.
    pub origin: Origin,
    /// Whether it fails in a state of that origin.
    is_at_home: bool,
    pub line: Loc,
    /// The sentence and the comments just below it.
    pub extent: Loc,
}

/// The lines of a file, each without the blanks around it.
pub fn lines(sources: &Sources, file: FileId) -> impl Iterator<Item = (Loc, &str)> + Clone {
    let mut next = 0;
    sources.file(file).text.split_inclusive('\n').map(move |line| {
        let start = next + line.len() - line.trim_start().len();
        next += line.len();
        (Loc::new(file, start..start + line.trim().len()), line.trim())
    })
}

/// Whether the line that looks blank, and is trimmed to the place `blank`, ends the message above.
///
/// A no-break space is how Menhir's users put an empty line into a message. But it is also left by
/// accident, so it still ends the message if a sentence is next.
fn ends_message<'a>(
    parser: &Parser,
    sources: &Sources,
    blank: Loc,
    rest: impl Iterator<Item = (Loc, &'a str)>,
) -> bool {
    /// How many lines of comments may come before that sentence.
    const MAX_COMMENTS: usize = 100;
    let before = &sources.file(blank.file).text[..blank.start()];
    let line = before.strip_suffix('\n').unwrap_or(before).rsplit('\n').next().unwrap_or_default();
    let mut rest = rest.take(MAX_COMMENTS).take_while(|(_, text)| !text.is_empty());
    line.trim_matches([' ', '\t', '\r']).is_empty()
        || rest
            .find(|(_, text)| !text.starts_with('#'))
            .is_some_and(|(next, _)| Sentence::read(&parser.grammar, sources, next).is_ok())
}

impl Messages {
    pub fn read(
        parser: &Parser,
        sources: &Sources,
        file: FileId,
        diagnostics: &mut Diagnostics,
    ) -> Result<Messages, Reported> {
        let mut lines = lines(sources, file).peekable();
        let unsplit = parser.automaton.unsplit(&parser.grammar, &parser.analysis);
        let is_content = |(_, text): &(Loc, &str)| !text.is_empty() && !text.starts_with('#');
        let (mut entries, mut outcome, mut end) = (Vec::new(), Ok(()), 0);
        while let Some(first) = lines.find(is_content) {
            let (mut examples, mut last) = (Vec::<Example>::new(), first.0);
            let rest = std::iter::from_fn(|| lines.next_if(|(_, text)| !text.is_empty()));
            for (line, text) in std::iter::once(first).chain(rest) {
                if text.starts_with('#') || text.chars().all(is_blank) {
                    if let Some(it) = examples.last_mut() {
                        it.extent = it.extent.to(line);
                    }
                } else if !diagnostics.is_full() {
                    last = line;
                    match Example::read(parser, unsplit.as_ref(), sources, line, diagnostics) {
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
            while let Some((line, text)) = lines.next() {
                if !text.is_empty() {
                    message = message.to(line);
                } else if ends_message(parser, sources, line, lines.clone()) {
                    break;
                }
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

    /// For each state that a sentence fails in, the first such that has a text, or else the first.
    pub fn by_state(&self) -> IndexMap<StateId, (&Example, &Entry)> {
        self.first_by(Example::state)
    }

    /// For each state in order, the sentence that speaks for it. A state without a text of its own
    /// takes that of the state that it was split from.
    pub fn covering(&self, automaton: &Automaton) -> IndexMap<StateId, (&Example, &Entry)> {
        let (own, inherited) = (self.by_state(), self.first_by(|example| Some(example.origin)));
        let states = automaton.states.enumerate().filter(|(_, it)| it.default_reduction.is_none());
        let covered = states.filter_map(|(id, state)| {
            let candidates = own.get(&id).into_iter().chain(inherited.get(&state.origin));
            Some((id, *candidates.min_by_key(|(_, entry)| entry.text.is_none())?))
        });
        covered.collect()
    }

    fn first_by<K: Hash + Eq>(
        &self,
        key: impl Fn(&Example) -> Option<K>,
    ) -> IndexMap<K, (&Example, &Entry)> {
        let mut examples: Vec<_> = self.examples().collect();
        examples.sort_by_key(|(example, entry)| (entry.text.is_none(), !example.is_at_home));
        let mut firsts = IndexMap::default();
        for (example, entry) in examples {
            if let Some(key) = key(example) {
                firsts.entry(key).or_insert((example, entry));
            }
        }
        firsts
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
            let Some(state) = example.state() else { continue };
            let (chosen, chosen_entry) = states[&state];
            if chosen.line == example.line || chosen.origin != example.origin {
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
    pub fn state(&self) -> Option<StateId> {
        self.failure.as_ref().map(|failure| failure.state)
    }

    fn read(
        parser: &Parser,
        unsplit: Option<&Automaton>,
        sources: &Sources,
        line: Loc,
        diagnostics: &mut Diagnostics,
    ) -> Result<Example, Diagnostic> {
        let sentence = Sentence::read(&parser.grammar, sources, line).map_err(|error| {
            let after_start = sources.text(line).rsplit(':').next().unwrap_or_default();
            let is_prose = after_start
                .split_whitespace()
                .any(|word| word.starts_with(|c: char| !c.is_uppercase() && c != '"'));
            let layout = "if this is a message: one blank line or more comes before it, \
                none inside it, and none between sentences";
            error.help_if(is_prose.then(|| layout.into()))
        })?;
        let former = unsplit.and_then(|unsplit| {
            Some(unsplit.states[failure_in(&parser.grammar, unsplit, &sentence).ok()?.state].origin)
        });
        let (failure, origin, is_at_home) = match (failure(parser, &sentence), former) {
            (Ok(failure), _) => {
                let own = parser.automaton.states[failure.state].origin;
                let origin = former.unwrap_or(own);
                (Some(failure), origin, origin == own)
            }
            (Err(_), Some(origin)) => {
                let pager = diagnostics.door.switch("pager");
                let message = format!("this sentence fails at its last token only with {pager}");
                diagnostics.push(
                    Diagnostic::advice(Advice::SplitState, message)
                        .at(line, "")
                        .note("its text still serves the states that were split from that one")
                        .help("replace it with a sentence from `rmenhir --list-errors`"),
                );
                (None, origin, false)
            }
            (Err(stale), None) => return Err(stale.explain(&sentence, sources, line)),
        };
        Ok(Example { sentence, failure, origin, is_at_home, line, extent: line })
    }
}
