//! The names of a whole project, as seen from one document.

use super::documents::{Documents, Role};
use super::project::{Project, Spec};
use super::snapshot::Snapshot;
use lsp_types::Position;
use rmenhir_common::names::{Entity, EntityId, Mention, Names};
use rmenhir_common::source::{FileId, Loc};
use std::path::Path;
use std::sync::Arc;

pub(super) struct View {
    pub snapshot: Snapshot,
    /// Its mentions and places are in the order of the text.
    pub names: Names,
    pub file: FileId,
    pub role: Role,
    pub grammar: Option<Spec>,
    /// The grammar when it last had no error.
    pub valid: Option<Arc<Snapshot>>,
}

impl View {
    pub fn new(project: &Project, path: &Path, documents: &Documents) -> Option<View> {
        let specs = project.grammar.iter().chain(&project.lexers);
        let mut snapshot =
            Snapshot::new(documents, specs.flat_map(|it| &it.files).chain(&project.messages));
        let (mut names, mut files) = (Names::default(), Vec::new());
        if let Some(Spec { files: paths, settings, .. }) = &project.grammar {
            let messages = snapshot.ids(&project.messages);
            files = snapshot.ids(paths);
            rmenhir_grammars::names::collect(
                &mut snapshot.sources,
                &files,
                &messages,
                &settings.grammar,
                &mut names,
            );
        }
        for lexer in &project.lexers {
            let file = snapshot.file(&lexer.files[0])?;
            rmenhir_lexers::names::collect(
                &snapshot.sources,
                file,
                &files,
                &lexer.settings.lexer,
                &mut names,
            );
        }
        names.mentions.retain(|mention| snapshot.has(mention.loc));
        names.mentions.sort_by_key(|mention| mention.loc);
        names.mentions.dedup_by_key(|mention| mention.loc);
        let (file, role) = (snapshot.file(path)?, documents.open.get(path)?.role);
        names.places.retain(|place| place.file == file && place.start() < place.end());
        names.places.sort();
        Some(View { snapshot, names, file, role, grammar: project.grammar.clone(), valid: None })
    }

    pub fn offset(&self, position: Position) -> usize {
        self.snapshot.offset(self.file, position)
    }

    pub fn text(&self, loc: Loc) -> &str {
        self.snapshot.sources.text(loc)
    }

    /// Those of the document.
    pub fn mentions(&self) -> impl DoubleEndedIterator<Item = &Mention> {
        self.names.mentions.iter().filter(|mention| mention.loc.file == self.file)
    }

    /// The mention that the cursor is in, or else just after.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        self.mentions().rfind(|it| (it.loc.start()..=it.loc.end()).contains(&offset))
    }

    pub fn mentions_of(&self, entity: EntityId) -> impl Iterator<Item = &Mention> {
        self.names.mentions.iter().filter(move |mention| mention.entity == entity)
    }

    pub fn entity(&self, mention: &Mention) -> &Entity {
        &self.names.entities[mention.entity]
    }
}
