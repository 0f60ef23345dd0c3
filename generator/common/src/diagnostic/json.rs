//! The form of a message that tools read: one JSON object on one line.

use super::{Diagnostic, Footer, Severity};
use crate::collections::IteratorExt;
use crate::source::{Loc, Sources};
use std::fmt::{self, Write};

/// Just enough JSON to write messages without putting a serialiser in every user's build.
#[derive(Clone)]
pub enum Json {
    Bool(bool),
    Number(usize),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(&'static str, Json)>),
}

impl Json {
    pub fn string(text: impl Into<String>) -> Json {
        Json::String(text.into())
    }

    /// An object with rustc's keys for a place, and then `more`.
    pub fn place(
        sources: &Sources,
        loc: Loc,
        more: impl IntoIterator<Item = (&'static str, Json)>,
    ) -> Json {
        let [start, end] = [loc.start(), loc.end()].map(|at| sources.line_column(loc.file, at));
        let place = [
            ("file_name", Json::string(&sources.file(loc.file).name)),
            ("line_start", Json::Number(start.0)),
            ("column_start", Json::Number(start.1)),
            ("line_end", Json::Number(end.0)),
            ("column_end", Json::Number(end.1)),
        ];
        Json::Object(place.into_iter().chain(more).collect())
    }

    pub fn strings<S: Into<String>>(texts: impl IntoIterator<Item = S>) -> Json {
        Json::Array(texts.into_iter().map(Json::string).collect())
    }
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Json::Bool(value) => value.fmt(f),
            Json::Number(value) => value.fmt(f),
            Json::String(text) => {
                f.write_char('"')?;
                for character in text.chars() {
                    match character {
                        '"' | '\\' => write!(f, "\\{character}")?,
                        '\n' => f.write_str("\\n")?,
                        '\0'..' ' => write!(f, "\\u{:04x}", character as u32)?,
                        _ => f.write_char(character)?,
                    }
                }
                f.write_char('"')
            }
            Json::Array(items) => {
                write!(f, "[{}]", items.iter().joined(","))
            }
            Json::Object(fields) => {
                let fields = fields.iter().map(|(key, value)| format!("\"{key}\":{value}"));
                write!(f, "{{{}}}", fields.joined(","))
            }
        }
    }
}

impl Diagnostic {
    /// The keys are those of rustc's JSON messages, where they apply.
    pub fn to_json(&self, sources: &Sources) -> Json {
        let spans = self.labels.iter().map(|label| {
            Json::place(
                sources,
                label.loc,
                [("is_primary", Json::Bool(label.primary)), ("label", Json::string(&label.text))],
            )
        });
        let children = self.footers.iter().map(|footer| {
            let (level, text) = match footer {
                Footer::Note(text) => ("note", text),
                Footer::Help(text) => ("help", text),
            };
            Json::Object(vec![("level", Json::string(level)), ("message", Json::string(text))])
        });
        let level = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Advice(_) => "note",
        };
        let mut fields = vec![
            ("level", Json::string(level)),
            ("message", Json::string(&self.message)),
            ("spans", Json::Array(spans.collect())),
            ("children", Json::Array(children.collect())),
            ("rendered", Json::String(self.render(sources, false))),
        ];
        if let Severity::Advice(kind) = self.severity {
            fields.push(("advice", Json::string(kind.name())));
        }
        fields.extend(self.data.iter().cloned());
        Json::Object(fields)
    }
}
