//! Holds back the errors about a generated file, so that each mistake in its spec is told once.

use super::fold::{fold, is_type_error, primary};
use super::places::Files;
use super::show::text;
use rmenhir_common::source::{FileId, Loc};
use serde_json::Value;
use std::collections::HashSet;

/// rustc's message, which Cargo wraps in one of its own.
pub(super) fn message(object: &mut Value) -> &mut Value {
    if object["message"].is_object() { &mut object["message"] } else { object }
}

#[derive(Default)]
pub(super) struct Pending {
    /// Each with the generated file that it was about.
    errors: Vec<(FileId, Value)>,
    /// The code and the place of each error so far. An action is written out once for each instance
    /// of its rule, and again for a push parser.
    seen: HashSet<(String, Loc)>,
    /// The generated files in whose specs a type is wrong.
    mistyped: HashSet<FileId>,
    /// How many errors were left out since the last count of them.
    dropped: usize,
}

impl Pending {
    /// Takes an error that has been moved from `generated` to a spec.
    pub fn add(&mut self, generated: FileId, mut object: Value, files: &mut Files) {
        let error = message(&mut object);
        let is_about_types = is_type_error(error);
        let what = if is_about_types { &error["code"]["code"] } else { &error["message"] };
        let place = primary(error).and_then(|span| files.loc(span));
        self.mistyped.extend(is_about_types.then_some(generated));
        if place.is_none_or(|place| self.seen.insert((text(what).into(), place))) {
            self.errors.push((generated, object));
        } else {
            self.dropped += 1;
        }
    }

    /// Whether an error in the generator's own code only follows from one that is told.
    pub fn absorbs(&mut self, generated: FileId, error: &Value) -> bool {
        let follows = self.mistyped.contains(&generated) && is_type_error(error);
        self.dropped += usize::from(follows);
        follows
    }

    /// The errors to show.
    pub fn take(&mut self, files: &mut Files) -> Vec<Value> {
        let mut errors = std::mem::take(&mut self.errors);
        let held = errors.len();
        for run in errors.chunk_by_mut(|a, b| a.0 == b.0) {
            if let Some(typing) = files.typing(run[0].0) {
                let mut messages: Vec<_> = run.iter_mut().map(|(_, it)| message(it)).collect();
                fold(&mut messages, &typing, files);
            }
        }
        errors.retain(|(_, object)| !object["message"].is_null());
        self.dropped += held - errors.len();
        errors.into_iter().map(|(_, object)| object).collect()
    }

    /// `line`, without the errors that were left out if it says "due to 5 previous errors".
    pub fn recount(&self, line: &str) -> Option<String> {
        let (start, rest) = line.split_once(" due to ")?;
        let (count, end) = rest.split_once(" previous errors")?;
        let count = count.parse::<usize>().ok()?.saturating_sub(self.dropped).max(1);
        Some(format!(
            "{start} due to {count} previous error{}{end}",
            if count > 1 { "s" } else { "" }
        ))
    }

    /// Starts the count for the next crate.
    pub fn counted(&mut self) {
        self.dropped = 0;
    }
}
