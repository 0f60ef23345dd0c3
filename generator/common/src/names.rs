//! What each name in the files of a project stands for, as an editor needs it.
//!
//! The readers repair their input, so a file with mistakes has its names too.

use crate::collections::{IndexVec, index_type};
use crate::source::{Loc, Sources};

index_type!(EntityId);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Token,
    /// A name that only a precedence line introduces.
    Level,
    Rule,
    /// A rule of the standard library.
    Standard,
    Parameter,
    /// What `let` names in a lexer.
    Pattern,
    LexerRule,
}

/// Something that has a name.
pub struct Entity {
    pub kind: Kind,
    pub name: String,
    /// With its quotes.
    pub alias: Option<String>,
    /// How a spec declares it, and what there is to say of it, in Markdown.
    pub heading: String,
    pub notes: Vec<String>,
    /// Where it can be named, if not everywhere.
    pub scope: Option<Loc>,
}

/// A word that stands for an entity: its name, its alias, or an operator such as `*`.
pub struct Mention {
    pub loc: Loc,
    pub entity: EntityId,
    /// The whole definition, if this is the name in one.
    pub definition: Option<Loc>,
    /// The `~` of `~ = name`, if the action uses the variable that this makes of the name.
    pub pun: Option<Loc>,
}

#[derive(Default)]
pub struct Names {
    pub entities: IndexVec<EntityId, Entity>,
    pub mentions: Vec<Mention>,
    /// Each token of each file. Host code is one token.
    pub places: Vec<Loc>,
}

impl Entity {
    pub fn new(kind: Kind, name: &str, heading: impl Into<String>) -> Entity {
        let (name, heading) = (name.into(), heading.into());
        Entity { kind, name, alias: None, heading, notes: Vec::new(), scope: None }
    }

    /// Adds the text of these `///` lines.
    pub fn documented(mut self, sources: &Sources, docs: impl IntoIterator<Item = Loc>) -> Entity {
        let lines = docs.into_iter().flat_map(|loc| sources.text(loc).lines());
        let lines: Vec<_> = lines.map(|line| line.trim().trim_start_matches('/').trim()).collect();
        self.notes.extend((!lines.is_empty()).then(|| lines.join("\n")));
        self
    }
}

impl Names {
    /// What a repair inserted has an empty place, and is no mention.
    pub fn mention(&mut self, loc: Loc, entity: EntityId, definition: Option<Loc>) {
        if loc.start() < loc.end() {
            self.mentions.push(Mention { loc, entity, definition, pun: None });
        }
    }
}
