//! Errors, warnings and advice about specs.

mod advice;
mod door;
mod excerpt;
pub mod json;
mod render;

use crate::source::Loc;
pub use advice::Advice;
pub use door::FrontDoor;
use json::Json;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Advice(Advice),
}

#[derive(Clone)]
pub struct Label {
    pub loc: Loc,
    pub text: String,
    pub primary: bool,
}

/// A paragraph after the source excerpt. It may have several lines.
#[derive(Clone)]
pub enum Footer {
    Note(String),
    Help(String),
}

/// One message. It is boxed so that a `Result` holding it stays small.
#[derive(Clone)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone)]
pub struct Parts {
    pub severity: Severity,
    pub message: String,
    pub labels: Vec<Label>,
    pub footers: Vec<Footer>,
    /// Further keys of the JSON form.
    pub data: Vec<(&'static str, Json)>,
}

impl std::ops::Deref for Diagnostic {
    type Target = Parts;
    fn deref(&self) -> &Parts {
        &self.0
    }
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        let message = message.into();
        Diagnostic(Box::new(Parts {
            severity,
            message,
            labels: Vec::new(),
            footers: Vec::new(),
            data: Vec::new(),
        }))
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    /// A remark about a valid spec. [`Diagnostics::push`] adds how to silence it.
    pub fn advice(kind: Advice, message: impl Into<String>) -> Self {
        Self::new(Severity::Advice(kind), message)
    }

    /// Underlines the fault itself. The text may be empty.
    pub fn at(mut self, loc: Loc, text: impl Into<String>) -> Self {
        self.0.labels.push(Label { loc, text: text.into(), primary: true });
        self
    }

    /// Underlines a related place.
    pub fn also(mut self, loc: Loc, text: impl Into<String>) -> Self {
        self.0.labels.push(Label { loc, text: text.into(), primary: false });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.0.footers.push(Footer::Note(text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.0.footers.push(Footer::Help(text.into()));
        self
    }

    pub fn help_if(self, text: Option<String>) -> Self {
        match text {
            Some(text) => self.help(text),
            None => self,
        }
    }

    pub fn data(mut self, key: &'static str, value: Json) -> Self {
        self.0.data.push((key, value));
        self
    }

    /// The place that the message is mainly about.
    pub fn loc(&self) -> Option<Loc> {
        self.labels
            .iter()
            .find(|label| label.primary)
            .or(self.labels.first())
            .map(|label| label.loc)
    }
}

/// Proof that an error has been reported, so that a pass can stop with `?`.
#[derive(Clone, Copy)]
pub struct Reported(());

impl Reported {
    /// For an error that another program found, and that has been passed on.
    #[cfg(feature = "cli")]
    pub fn elsewhere() -> Reported {
        Reported(())
    }
}

/// The messages of one run, in the order of their discovery.
#[derive(Default)]
pub struct Diagnostics {
    /// Whose spelling hints use.
    pub door: FrontDoor,
    list: Vec<Diagnostic>,
    /// Whether warnings are recorded as errors.
    strict: bool,
    /// The advice that is not wanted.
    allowed: Vec<Advice>,
    errors: usize,
    warnings: usize,
    advice: usize,
}

impl Diagnostics {
    /// Past this many errors, and again of warnings and of advice, messages are not kept.
    pub(crate) const MAX_KEPT: usize = 500;

    pub fn new(door: FrontDoor, strict: bool) -> Self {
        Diagnostics { door, strict, ..Self::default() }
    }

    /// Silences a kind of advice.
    pub fn allow(&mut self, kind: Advice) {
        self.allowed.push(kind);
    }

    pub fn push(&mut self, mut diagnostic: Diagnostic) {
        if let Severity::Advice(kind) = diagnostic.severity {
            if !self.allowed.contains(&kind) && self.advice < Self::MAX_KEPT {
                self.advice += 1;
                let option = self.door.option("allow", kind.name());
                self.list.push(diagnostic.note(format!("if this is meant, {option} silences it")));
            }
            return;
        }
        if self.strict {
            diagnostic.0.severity = Severity::Error;
        }
        let is_error = diagnostic.severity == Severity::Error;
        let so_far = if is_error { &mut self.errors } else { &mut self.warnings };
        *so_far += 1;
        if *so_far <= Self::MAX_KEPT {
            self.list.push(diagnostic);
        }
    }

    /// Reports an error that ends the current pass.
    pub fn fail(&mut self, mut error: Diagnostic) -> Reported {
        error.0.severity = Severity::Error;
        self.push(error);
        Reported(())
    }

    /// Whether further errors would not be shown, so that working out their hints is wasted.
    pub fn is_full(&self) -> bool {
        self.errors >= Self::MAX_KEPT
    }

    /// Fails if any error has been reported so far.
    pub fn check(&self) -> Result<(), Reported> {
        if self.errors == 0 { Ok(()) } else { Err(Reported(())) }
    }

    /// Removes the messages, to show them. Errors still count for [`check`](Self::check).
    pub fn take(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.list)
    }
}

/// `1 state`, `2 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
