//! Reports the conflicts that precedence does not settle.
//!
//! A *site* is a pair of actions that one state allows on the same tokens, and a *cause* is the
//! sites that one mistake in the grammar accounts for. Each cause gets one message, built around a
//! *witness*: a derivation for each action, called its *reading*. The first reading is the one that
//! the parser prefers.
//!
//! [`report`] gives the short form. The command's `explain` adds proofs of ambiguity and fixes.
#![forbid(unsafe_code)]
#![allow(rustdoc::private_intra_doc_links, reason = "only maintainers read these pages")]

pub mod cause;
pub mod context;
#[cfg(feature = "cli")]
pub mod explain;
pub mod message;
mod places;
pub mod site;
pub mod tree;
pub mod witness;
mod words;

use cause::Cause;
use context::Contexts;
use message::Message;
use rmenhir_common::collections::{Collection, Gather};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Severity, count};
use rmenhir_grammars::{Options, Parser};
use site::Kind;
use witness::Witness;

/// The most causes that get a message in the short form.
const MAX_SHOWN: usize = 20;

/// Reports the conflicts in short, unless `%expect` allows for them.
pub fn report(parser: &Parser, options: &Options, diagnostics: &mut Diagnostics) {
    let is_expected = check_expected(parser, options, diagnostics);
    let sites = if is_expected { site::end_of_stream(parser) } else { site::all(parser) };
    if sites.is_empty() {
        return;
    }
    let contexts = Contexts::new(parser);
    let causes = cause::group(&contexts, sites);
    let (shown, rest) = causes.split_at(causes.len().min(MAX_SHOWN));
    let mut messages: Vec<_> = shown
        .iter()
        .map(|cause| {
            let witness = Witness::find(&contexts, cause);
            Message { contexts: &contexts, cause, witness: &witness }
                .short(severity(cause, options))
        })
        .gather();
    messages.add_all(unshown(parser, rest, options));

    // Advice that holds for all of them is given once.
    if let Some(mut last) = messages.pop() {
        last = last.help("`rmenhir --explain` draws both readings and looks for a fix");
        if last.severity == Severity::Error && parser.grammar.declarations().expect.is_none() {
            let states = parser.automaton.conflicts().count();
            last = last.help(format!("to accept the parser's choices, declare `%expect {states}`"));
        }
        for message in messages.into_iter().chain([last]) {
            diagnostics.push(message);
        }
    }
}

/// Whether `%expect` allows for the conflicts. A wrong number is reported.
fn check_expected(parser: &Parser, options: &Options, diagnostics: &mut Diagnostics) -> bool {
    let Some((expected, loc)) = parser.grammar.declarations().expect else { return false };
    let states = parser.automaton.conflicts().count();
    if expected != states {
        let (found, help) = match states {
            0 => ("there is no conflict".into(), "remove it".into()),
            _ => (
                format!("there are conflicts in {}", count(states, "state")),
                format!("if they are intended, write `%expect {states}`"),
            ),
        };
        let severity = if options.deny_conflicts { Severity::Error } else { Severity::Warning };
        let message = format!("`%expect {expected}` is wrong: {found}");
        diagnostics.push(Diagnostic::new(severity, message).at(loc, "").help(help));
    }
    expected == states
}

fn severity(cause: &Cause, options: &Options) -> Severity {
    if options.deny_conflicts && cause.kind() != Kind::EndOfStream {
        Severity::Error
    } else {
        Severity::Warning
    }
}

/// One message for the causes past a limit.
fn unshown(parser: &Parser, causes: &[Cause], options: &Options) -> Option<Diagnostic> {
    let first = causes.first()?;
    let message = format!("{} not shown", count(causes.len(), "more conflict"));
    let loc = parser.grammar.production_loc(first.sites[0].reduce);
    Some(Diagnostic::new(severity(first, options), message).at(loc, "the next is here"))
}
