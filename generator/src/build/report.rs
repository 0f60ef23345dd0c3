//! The messages of a [`Build`](super::Build), detached from the specs that they are about.

use rmenhir_common::diagnostic::{Diagnostic, Severity};
use rmenhir_common::source::Sources;
use std::fmt;

/// The errors, warnings and advice of a build. It displays as the commands would print them.
#[derive(Clone, Default)]
pub struct Report {
    messages: Vec<Message>,
    advice: Vec<Message>,
}

/// One error, warning or piece of advice.
#[derive(Clone, Debug)]
pub struct Message {
    is_error: bool,
    title: String,
    place: Option<(String, usize, usize)>,
    rendered: String,
}

impl Report {
    /// The errors and warnings, in the order in which they were found.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// Remarks about specs that are valid, which [`Build::allow`](super::Build::allow) silences.
    pub fn advice(&self) -> &[Message] {
        &self.advice
    }

    pub(super) fn push(&mut self, diagnostic: &Diagnostic, sources: &Sources) {
        let list = match diagnostic.severity {
            Severity::Error | Severity::Warning => &mut self.messages,
            Severity::Advice(_) => &mut self.advice,
        };
        list.push(Message::new(diagnostic, sources));
    }
}

impl Message {
    fn new(diagnostic: &Diagnostic, sources: &Sources) -> Message {
        let place = diagnostic.loc().map(|loc| {
            let (line, column) = sources.line_column(loc.file, loc.start());
            (sources.file(loc.file).name.clone(), line, column)
        });
        Message {
            is_error: diagnostic.severity == Severity::Error,
            title: diagnostic.message.clone(),
            place,
            rendered: diagnostic.render(sources, false),
        }
    }

    /// Whether it is an error, and not a warning or advice.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// Its first line, without `error:`, `warning:` or `advice:`.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The file, line and column that it is about, the last two counted from 1.
    pub fn place(&self) -> Option<(&str, usize, usize)> {
        self.place.as_ref().map(|(file, line, column)| (file.as_str(), *line, *column))
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.messages.iter().chain(&self.advice).try_for_each(|message| writeln!(f, "{message}\n"))
    }
}

/// The same as `Display`, so that `unwrap` and `?` in `main` print something readable.
impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Report {}
