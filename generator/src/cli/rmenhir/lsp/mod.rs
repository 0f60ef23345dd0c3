//! `--lsp`: a language server on standard input and output.
//!
//! One loop owns the documents. It answers questions about names at once, from the text alone, and
//! leaves the passes to other threads, whose reports come back to it as events.

mod analysis;
mod completion;
mod documents;
mod highlight;
mod hover;
mod navigation;
mod project;
mod rename;
mod reports;
mod server;
mod snapshot;
mod units;
mod view;

use crate::cli::common::Session;
use lsp_server::Connection;
use lsp_types::*;
use rmenhir_common::diagnostic::{Diagnostic as Fault, Reported};
use serde_json::json;
use server::{Event, Server};
use snapshot::Encoding;
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub(super) fn run(session: &mut Session) -> Result<(), Reported> {
    serve()
        .map_err(|error| session.fail(Fault::error(format!("the language server stops: {error}"))))
}

fn serve() -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    let (id, parameters) = connection.initialize_start()?;
    let encoding = Encoding::choose(&parameters["capabilities"]["general"]["positionEncodings"]);
    let info = json!({ "name": "rmenhir", "version": env!("CARGO_PKG_VERSION") });
    connection.initialize_finish(
        id,
        json!({ "capabilities": capabilities(encoding), "serverInfo": info }),
    )?;

    let (Connection { sender, receiver }, (events, inbox)) =
        (connection, std::sync::mpsc::channel());
    let forward = events.clone();
    std::thread::spawn(move || {
        let messages = receiver.into_iter().map(Event::Client);
        messages.chain([Event::Closed]).try_for_each(|event| forward.send(event).ok())
    });
    let was_shut_down =
        Server::new(&|message| drop(sender.send(message)), encoding, events).run(&inbox);
    drop(sender);
    threads.join()?;
    if was_shut_down {
        Ok(())
    } else {
        Err("the client left without asking it to shut down".into())
    }
}

fn capabilities(encoding: Encoding) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let trigger_characters = Some(vec!["%".into(), "\"".into()]);
    let full = Some(SemanticTokensFullOptions::Bool(true));
    ServerCapabilities {
        position_encoding: Some(encoding.name().into()),
        text_document_sync: Some(sync.into()),
        code_action_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions { trigger_characters, ..Default::default() }),
        definition_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        hover_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(rename)),
        semantic_tokens_provider: Some(
            SemanticTokensOptions { legend: highlight::legend(), full, ..Default::default() }
                .into(),
        ),
        ..Default::default()
    }
}

/// Runs `job` with room for the passes. A panic in it must not take the editor's server away.
fn guarded<T: Send>(job: impl FnOnce() -> T + Send) -> Option<T> {
    catch_unwind(AssertUnwindSafe(|| crate::stack::with_large_stack(job))).ok()
}
