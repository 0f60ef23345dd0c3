//! `--remap`: shows rustc's messages about generated code against the specs.
//!
//! A generated file ends with a map of the user's text in it, so this works whatever generated
//! the code, and after rustfmt.

mod fold;
mod origins;
mod outcome;
mod pending;
mod places;
mod show;
mod suspects;

use crate::cli::common::Session;
use outcome::Outcome;
use pending::{Pending, message};
use places::{Files, Found};
use rmenhir_common::diagnostic::{Diagnostic, Reported};
use serde_json::{Value, json};
use std::collections::HashSet;
use std::io::{BufRead, IsTerminal};
use std::path::Path;

/// Reads the JSON messages of Cargo or rustc from standard input, and fails if the build did.
pub(super) fn run(session: &mut Session) -> Result<(), Reported> {
    if std::io::stdin().is_terminal() {
        let error = Diagnostic::error("`--remap` reads rustc's messages from a pipe");
        let error = error.help("run `cargo check -q --message-format json 2>&1 | rmenhir --remap`");
        return Err(session.fail(error));
    }
    let colour = crate::cli::common::wants_colour(&std::io::stdout()) && !session.prints_json();
    let (files, pending, shown) = Default::default();
    let mut remapper = Remapper { session, colour, files, pending, shown };
    remapper.files.set_package(None);
    let mut outcome = Outcome::default();
    for line in std::io::stdin().lock().split(b'\n') {
        let line = line.map_err(|error| {
            remapper.session.fail(Diagnostic::error(format!("cannot read the input: {error}")))
        })?;
        if let Ok(object @ Value::Object(_)) = serde_json::from_slice(&line) {
            outcome.see(&object);
            remapper.object(object)?;
        } else {
            let text = String::from_utf8_lossy(&line);
            outcome.see_text(&text);
            remapper.text(&text)?;
        }
    }
    remapper.flush()?;
    match outcome.unexplained() {
        Some(error) => Err(session.fail(error)),
        None if outcome.has_error => Err(Reported::elsewhere()),
        None => Ok(()),
    }
}

struct Remapper<'a> {
    session: &'a mut Session,
    colour: bool,
    files: Files,
    pending: Pending,
    shown: HashSet<String>,
}

impl Remapper<'_> {
    fn text(&mut self, line: &str) -> Result<(), Reported> {
        self.flush()?;
        let recounted = self.pending.recount(line).inspect(|_| self.pending.counted());
        self.session.print(&format!("{}\n", recounted.as_deref().unwrap_or(line)))
    }

    fn object(&mut self, mut object: Value) -> Result<(), Reported> {
        if let Some(manifest) = object["manifest_path"].as_str() {
            self.files.set_package(Path::new(manifest).parent());
        }
        let message = message(&mut object);
        let generated = fold::primary(message).and_then(|span| self.files.generated(span));
        let has_moved = message["rendered"].is_string() && move_spans(message, &mut self.files);
        match generated.filter(|_| message["level"] == "error") {
            Some(loc) if has_moved => {
                self.pending.add(loc.file, object, &mut self.files);
                return Ok(());
            }
            Some(loc) if self.pending.absorbs(loc.file, message) => return Ok(()),
            // Cargo tells of other crates in between.
            _ if message["rendered"].is_null() && !self.session.prints_json() => return Ok(()),
            _ => self.flush()?,
        }
        if let Some(rendered) = self.pending.recount(show::text(&message["rendered"])) {
            message["message"] = self.pending.recount(show::text(&message["message"])).into();
            message["rendered"] = rendered.into();
            self.pending.counted();
        }
        self.print(object, has_moved)
    }

    fn flush(&mut self) -> Result<(), Reported> {
        self.pending.take(&mut self.files).into_iter().try_for_each(|error| self.print(error, true))
    }

    fn print(&mut self, mut object: Value, has_moved: bool) -> Result<(), Reported> {
        let message = message(&mut object);
        if has_moved {
            message["rendered"] = show::render(message, &mut self.files, self.colour).into();
        }
        let rendered = show::text(&message["rendered"]).to_owned();
        if self.session.prints_json() {
            self.session.print(&format!("{object}\n"))
        } else if self.shown.insert(rendered.clone()) {
            // An action can be written out several times, and a crate checked for several targets.
            self.session.print(&rendered)
        } else {
            Ok(())
        }
    }
}

/// Moves the spans of `message` from generated code to the specs, unless the main one has no place
/// there. Says whether any moved.
fn move_spans(message: &mut Value, files: &mut Files) -> bool {
    let mut new = message.clone();
    let (mut moved, mut hints) = (false, Vec::new());
    let mut relocate = |owner: &mut Value, is_main: bool| {
        let mut is_whole = true;
        if let Some(spans) = owner.get_mut("spans").and_then(Value::as_array_mut) {
            spans.retain_mut(|span| {
                let is_needed = is_main && span["is_primary"] == true;
                match files.find(span) {
                    Found::NotGenerated => return true,
                    Found::Written(loc) => files.place(span, loc),
                    Found::Around { loc, hint } if is_needed => {
                        files.place(span, loc);
                        hints.extend(hint);
                    }
                    Found::Around { .. } | Found::Nowhere => {
                        is_whole &= span["is_primary"] != true;
                        return false;
                    }
                }
                moved = true;
                true
            });
        }
        is_whole
    };
    if !relocate(&mut new, true) {
        return false;
    }
    let Some(children) = new.get_mut("children").and_then(Value::as_array_mut) else {
        return false;
    };
    // Advice about the generated code is of no use to someone who edits the spec.
    children.retain_mut(|child| relocate(child, false));
    children.extend(hints.iter().map(|hint| {
        json!({"level": "help", "message": hint, "spans": [], "children": [], "code": null, "rendered": null})
    }));
    if moved {
        *message = new;
    }
    moved
}
