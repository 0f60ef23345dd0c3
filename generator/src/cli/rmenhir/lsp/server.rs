//! The loop.

use super::documents::{self, Documents};
use super::project::{self, Project};
use super::reports::Report;
use super::snapshot::{Encoding, Snapshot};
use super::units::{Key, Unit, Units};
use super::view::View;
use super::{completion, guarded, highlight, hover, navigation, rename};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::*;
use rmenhir_common::collections::IndexMap;
use serde_json::{Value, from_value, json};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};

pub(super) enum Event {
    Client(Message),
    Closed,
    Report(Key, Arc<Snapshot>, Report),
    Finished(Key),
}

type Answer = Result<Value, (ErrorCode, String)>;

pub(super) struct Server<'a> {
    send: &'a dyn Fn(Message),
    events: Sender<Event>,
    documents: Documents,
    /// That of each open document.
    projects: IndexMap<PathBuf, Project>,
    units: Units,
    /// Whether `projects` and `units` may be behind the documents.
    has_changed: bool,
    /// The latest names, and the document that they were asked for.
    view: Option<(PathBuf, View)>,
    /// The requests for fixes that an analysis has yet to find.
    waiting: Vec<(RequestId, CodeActionParams)>,
    /// The files that have been given diagnostics.
    published: IndexMap<PathBuf, Uri>,
    is_shut_down: bool,
}

impl<'a> Server<'a> {
    pub fn new(send: &'a dyn Fn(Message), encoding: Encoding, events: Sender<Event>) -> Self {
        let documents = Documents { encoding, open: IndexMap::default() };
        let (projects, units, view, waiting, published) = Default::default();
        Server {
            send,
            events,
            documents,
            projects,
            units,
            has_changed: false,
            view,
            waiting,
            published,
            is_shut_down: false,
        }
    }

    /// Serves until the client leaves, and says whether it had asked for that.
    pub fn run(mut self, inbox: &Receiver<Event>) -> bool {
        while let Ok(first) = inbox.recv() {
            // Of several edits in a row, only the last is analysed.
            for event in [first].into_iter().chain(inbox.try_iter()) {
                match event {
                    Event::Closed => return self.is_shut_down,
                    Event::Client(Message::Request(request)) => self.request(request),
                    Event::Client(Message::Notification(it)) => _ = self.notice(it),
                    Event::Client(Message::Response(_)) => {}
                    Event::Report(key, snapshot, report) => self.receive(&key, snapshot, report),
                    Event::Finished(key) => self.units.finish(&key),
                }
            }
            self.catch_up();
            self.units.start(&self.events);
            self.answer_waiting();
        }
        self.is_shut_down
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> Option<()> {
        match method.as_str() {
            "textDocument/didOpen" => self
                .documents
                .add(from_value::<DidOpenTextDocumentParams>(params).ok()?.text_document),
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document, content_changes } =
                    from_value(params).ok()?;
                let document = self.documents.open.get_mut(&documents::path(&text_document.uri))?;
                let before = project::comment(&document.text).map(String::from);
                content_changes
                    .into_iter()
                    .for_each(|it| document.change(it, self.documents.encoding));
                document.version = text_document.version;
                if before.as_deref() != project::comment(&document.text) {
                    self.projects.clear();
                }
                for (id, _) in std::mem::take(&mut self.waiting) {
                    self.respond(
                        id,
                        Err((ErrorCode::ContentModified, "the text has changed".into())),
                    );
                }
            }
            "textDocument/didClose" => {
                let path = path_in(&params)?;
                self.documents.open.shift_remove(&path);
                self.projects.shift_remove(&path);
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.projects.clear(),
            "$/cancelRequest" => {
                let id: RequestId = from_value(params["id"].clone()).ok()?;
                self.waiting.remove(self.waiting.iter().position(|(it, _)| *it == id)?);
                self.respond(id, Err((ErrorCode::RequestCanceled, "cancelled".into())));
                return None;
            }
            _ => return None,
        }
        (self.has_changed, self.view) = (true, None);
        Some(())
    }

    fn catch_up(&mut self) {
        if !std::mem::take(&mut self.has_changed) {
            return;
        }
        let documents = &self.documents;
        for (path, document) in &documents.open {
            let find = || guarded(|| Project::find(path, document.role, documents));
            self.projects.entry(path.clone()).or_insert_with(|| find().unwrap_or_default());
        }
        self.units.update(self.projects.iter().filter_map(|(path, it)| it.owner(path)), documents);
        let is_gone =
            |path: &PathBuf| self.units.0.values().all(|it| it.snapshot.file(path).is_none());
        let (gone, kept) =
            std::mem::take(&mut self.published).into_iter().partition(|(path, _)| is_gone(path));
        self.published = kept;
        IndexMap::into_values(gone).for_each(|uri| self.publish(uri, Vec::new(), None));
    }

    /// The spec that a file gets its diagnostics from, since several may share it.
    fn unit(&self, path: &Path) -> Option<(&Key, &Unit)> {
        match self.projects.get(path) {
            Some(project) => self.units.0.get_key_value(&project.owner(path)?.key()),
            None => self.units.0.iter().find(|(_, unit)| unit.snapshot.file(path).is_some()),
        }
    }

    fn receive(&mut self, key: &Key, snapshot: Arc<Snapshot>, report: Report) {
        self.catch_up();
        let diagnostics = report.diagnostics.clone();
        if !self.units.receive(key, snapshot.clone(), report) {
            return;
        }
        for (file, diagnostics) in snapshot.files.iter().zip(diagnostics) {
            if self.unit(&file.path).is_some_and(|(owner, _)| owner == key) {
                self.published.insert(file.path.clone(), file.uri.clone());
                self.publish(file.uri.clone(), diagnostics, file.version);
            }
        }
    }

    fn publish(&self, uri: Uri, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
        let params = PublishDiagnosticsParams { uri, diagnostics, version };
        (self.send)(Notification::new("textDocument/publishDiagnostics".into(), params).into());
    }

    fn respond(&self, id: RequestId, answer: Answer) {
        (self.send)(Message::Response(match answer {
            Ok(value) => Response::new_ok(id, value),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }));
    }

    fn request(&mut self, Request { id, method, params }: Request) {
        self.catch_up();
        let answer = match method.as_str() {
            _ if self.is_shut_down => {
                Err((ErrorCode::InvalidRequest, "the server is shut down".into()))
            }
            "shutdown" => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            "textDocument/codeAction" => match from_value(params) {
                Ok(params) => return self.waiting.push((id, params)),
                Err(error) => Err(invalid(error)),
            },
            _ => self.ask(&method, &params),
        };
        self.respond(id, answer);
    }

    fn answer_waiting(&mut self) {
        for (id, params) in std::mem::take(&mut self.waiting) {
            match self.actions(&params) {
                Some(actions) => self.respond(id, Ok(json!(actions))),
                None => self.waiting.push((id, params)),
            }
        }
    }

    /// `None` while some may still be found.
    fn actions(&self, params: &CodeActionParams) -> Option<Vec<CodeAction>> {
        let path = documents::path(&params.text_document.uri);
        let is_wanted =
            params.context.only.as_ref().is_none_or(|it| it.contains(&CodeActionKind::QUICKFIX));
        let Some((_, unit)) = self.unit(&path).filter(|_| is_wanted) else {
            return Some(Vec::new());
        };
        let (report, snapshot) = (unit.report.as_ref()?, &unit.snapshot);
        let actions = snapshot
            .file(&path)
            .map_or(Vec::new(), |file| report.actions(snapshot, file, params.range));
        (report.is_final || !actions.is_empty()).then_some(actions)
    }

    /// Answers a question about the names of a document.
    fn ask(&mut self, method: &str, params: &Value) -> Answer {
        let at = |view: &View| {
            from_value(params["position"].clone()).map(|it| view.offset(it)).map_err(invalid)
        };
        let refused = |message| (ErrorCode::RequestFailed, message);
        let question: &(dyn Fn(&View) -> Answer + Sync) = match method
            .trim_start_matches("textDocument/")
        {
            "completion" => &|view| Ok(json!(completion::complete(view, at(view)?))),
            "definition" => &|view| Ok(json!(navigation::definitions(view, at(view)?))),
            "documentHighlight" => &|view| Ok(json!(navigation::highlights(view, at(view)?))),
            "documentSymbol" => &|view| Ok(json!(navigation::outline(view))),
            "hover" => &|view| Ok(json!(hover::hover(view, at(view)?))),
            "prepareRename" => {
                &|view| Ok(json!(rename::prepare(view, at(view)?).map_err(refused)?))
            }
            "references" => &|view| {
                let with_definitions = params["context"]["includeDeclaration"] != false;
                Ok(json!(navigation::references(view, at(view)?, with_definitions)))
            },
            "rename" => &|view| {
                let name: String = from_value(params["newName"].clone()).map_err(invalid)?;
                Ok(json!(rename::rename(view, at(view)?, &name).map_err(refused)?))
            },
            "semanticTokens/full" => &|view| Ok(json!(highlight::tokens(view))),
            _ => return Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        };
        let path =
            path_in(params).ok_or((ErrorCode::InvalidParams, "no document is named".into()))?;
        let Some(project) = self.projects.get(&path) else { return Ok(Value::Null) };
        let grammar = project.grammar.as_ref().and_then(|spec| self.units.0.get(&spec.key()));
        let (valid, documents) = (grammar.and_then(|unit| unit.valid.clone()), &self.documents);
        // Files that are not open may have changed unannounced, and an edit must not miss that.
        let mut kept =
            self.view.take().filter(|(known, _)| *known == path && !method.ends_with("rename"));
        let answer = guarded(|| {
            let (_, view) = match &mut kept {
                Some(kept) => kept,
                None => kept.insert((path.clone(), View::new(project, &path, documents)?)),
            };
            view.valid = valid;
            Some(question(view))
        });
        self.view = kept;
        answer
            .ok_or((ErrorCode::InternalError, "rmenhir failed on this text".into()))?
            .unwrap_or(Ok(Value::Null))
    }
}

fn path_in(params: &Value) -> Option<PathBuf> {
    Some(documents::path(&params["textDocument"]["uri"].as_str()?.parse().ok()?))
}

fn invalid(error: serde_json::Error) -> (ErrorCode, String) {
    (ErrorCode::InvalidParams, error.to_string())
}
