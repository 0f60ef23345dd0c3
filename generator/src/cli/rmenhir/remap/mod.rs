//! `--remap`: shows rustc's messages about generated code against the specs.
//!
//! No map is stored. Each line that holds the user's code names its place in a comment, and the
//! columns are found by comparing the two lines. So this works whatever generated the code, and
//! mostly still does after rustfmt.

mod align;
mod places;
mod show;

use crate::cli::common::Session;
use places::{Files, Found};
use rmenhir_common::diagnostic::{Diagnostic, Reported};
use serde_json::{Value, json};
use std::io::{BufRead, IsTerminal};
use std::path::Path;

/// Reads the JSON messages of Cargo or rustc from standard input, and fails if one is an error.
pub(super) fn run(session: &mut Session) -> Result<(), Reported> {
    if std::io::stdin().is_terminal() {
        let error = Diagnostic::error("`--remap` reads rustc's messages from a pipe");
        let error = error.help("run `cargo check --message-format json | rmenhir --remap`");
        return Err(session.diagnostics.fail(error));
    }
    let colour = crate::cli::common::wants_colour(&std::io::stdout());
    let (mut files, mut outcome) = (Files::default(), Ok(()));
    let mut shown = std::collections::HashSet::new();
    for line in std::io::stdin().lock().split(b'\n') {
        let line = line.map_err(|error| {
            session.diagnostics.fail(Diagnostic::error(format!("cannot read the input: {error}")))
        })?;
        let Ok(mut object @ Value::Object(_)) = serde_json::from_slice(&line) else {
            session.print(&(String::from_utf8_lossy(&line) + "\n"))?;
            continue;
        };
        if object["success"] == false
            || [&object, &object["message"]].iter().any(|m| m["level"] == "error")
        {
            outcome = Err(Reported::elsewhere());
        }
        files.set_package(object["manifest_path"].as_str().map(Path::new).and_then(Path::parent));
        let message =
            if object["message"].is_object() { &mut object["message"] } else { &mut object };
        if message["rendered"].is_string() && move_spans(message, &mut files) {
            message["rendered"] =
                show::render(message, &mut files, colour && !session.prints_json()).into();
        }
        let rendered = message["rendered"].as_str().unwrap_or_default().to_owned();
        if session.prints_json() {
            session.print(&format!("{object}\n"))?;
        } else if shown.insert(rendered.clone()) {
            // An action can be written out several times, and a crate checked for several targets.
            session.print(&rendered)?;
        }
    }
    outcome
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
