//! Whether the build that `--remap` reads about has failed, and whether its input says why.

use rmenhir_common::collections::{IndexMap, IteratorExt};
use rmenhir_common::diagnostic::Diagnostic;
use serde_json::Value;

#[derive(Default)]
pub(super) struct Outcome {
    /// Whether the input had an error in it, which has been passed on.
    pub has_error: bool,
    cargo_failed: bool,
    /// By package, the build scripts that were compiled and have not run to their end.
    scripts: IndexMap<String, String>,
}

impl Outcome {
    /// Takes note of a line that is not JSON, such as Cargo's own errors.
    pub fn see_text(&mut self, line: &str) {
        self.has_error |= line.starts_with("error:") || line.starts_with("error[");
    }

    /// Takes note of a message of Cargo or rustc.
    pub fn see(&mut self, object: &Value) {
        // A crash of the compiler has the level `error: internal compiler error`.
        let level = object["level"].as_str().or(object["message"]["level"].as_str());
        self.has_error |= level.is_some_and(|level| level.starts_with("error"));
        let package = object["package_id"].as_str().unwrap_or_default();
        match object["reason"].as_str() {
            Some("compiler-artifact") if object["target"]["kind"][0] == "custom-build" => {
                let script = object["target"]["src_path"].as_str().unwrap_or(package);
                self.scripts.insert(package.into(), script.into());
            }
            Some("build-script-executed") => {
                self.scripts.shift_remove(package);
            }
            Some("build-finished") => self.cargo_failed |= object["success"] == false,
            _ => {}
        }
    }

    /// An error for a failure that the input gave no reason for.
    pub fn unexplained(&self) -> Option<Diagnostic> {
        if self.has_error || !self.cargo_failed {
            return None;
        }
        let scripts = self.scripts.values().map(|path| format!("`{path}`")).joined(", ");
        let error = Diagnostic::error(match self.scripts.len() {
            0 => "the build failed, with no error from rustc".to_owned(),
            1 => format!("the build failed, and its script {scripts} did not finish"),
            _ => format!("the build failed, and its scripts {scripts} did not finish"),
        });
        Some(error.note("Cargo tells why on its standard error").help(
            "pass that on too: `cargo check -q --message-format json 2>&1 | rmenhir --remap`",
        ))
    }
}
