//! Reports the conflicts that precedence does not settle.
//!
//! A *site* is a pair of actions that one state allows on the same tokens, and a *cause* is the
//! sites that one mistake in the grammar accounts for. Each cause gets one message, built around a
//! *witness*: a derivation for each action, called its *reading*. The first reading is the one that
//! the parser prefers.
//!
//! [`report`] gives the short form. The command's `explain` adds drawings and fixes.
#![forbid(unsafe_code)]
#![allow(rustdoc::private_intra_doc_links, reason = "only maintainers read these pages")]

pub mod cause;
pub mod context;
#[cfg(feature = "cli")]
pub mod explain;
pub mod message;
mod places;
pub mod proof;
pub mod site;
pub mod tree;
pub mod witness;
mod words;

use cause::Cause;
use context::Contexts;
use message::Message;
use proof::Finding;
use rmenhir_common::collections::IndexSet;
use rmenhir_common::diagnostic::{Advice, Diagnostic, Diagnostics, Severity, count};
use rmenhir_grammars::{Options, Parser};
use site::Kind;

/// The most causes that get a message in the short form.
const MAX_SHOWN: usize = 20;

/// Reports the conflicts in short, unless `%expect` allows for them. Of the choices that `%glr`
/// leaves to the input, only those that are proved ambiguous count.
pub fn report(parser: &Parser, options: &Options, diagnostics: &mut Diagnostics) {
    let is_expected = check_expected(parser, options, diagnostics);
    let sites = if is_expected { site::end_of_stream(parser) } else { site::all(parser) };
    if sites.is_empty() {
        return;
    }
    let contexts = Contexts::new(parser);
    let limit = if parser.has_forks() { proof::MAX_FINDINGS } else { MAX_SHOWN };
    let (undecided, mut rest) = proof::find(&contexts, sites, limit);
    let mut findings = undecided.clone();
    proof::decide(&contexts, &mut findings, proof::QUICK_BUDGET);
    rest.retain(|cause| !cause.is_fork);
    let mut faults = findings.iter().zip(&undecided).filter(|(finding, _)| finding.is_fault());
    let short = |(finding, first): (&Finding, &Finding)| {
        // The shortest example is the clearest, but against a fork it takes the proof.
        let Finding { cause, witness, .. } = if finding.cause.is_fork { finding } else { first };
        let message = Message { contexts: &contexts, cause, witness };
        let offer = finding.glr_offer(&parser.grammar).or_else(|| message.dprec_offer());
        message.short(severity(cause, options), diagnostics.door).help_if(offer)
    };
    let mut messages: Vec<_> = faults.by_ref().take(MAX_SHOWN).map(short).collect();
    let rest: Vec<_> = faults.map(|(finding, _)| finding.cause.clone()).chain(rest).collect();
    messages.extend(unshown(parser, &rest, options));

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
    let (expect, states) =
        (parser.grammar.declarations().expect, parser.automaton.conflicts().count());
    let allowed = expect.map_or(0, |(expected, _)| expected);
    if allowed != states && holds_before_splitting(parser, allowed, diagnostics) {
        return true;
    }
    let Some((expected, loc)) = expect else { return false };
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

/// Whether `expected` states had a conflict before any was split. A spec that built then still
/// does, with advice if a shift that was wrongly removed had hidden a conflict.
fn holds_before_splitting(parser: &Parser, expected: usize, diagnostics: &mut Diagnostics) -> bool {
    let Parser { grammar, analysis, automaton } = parser;
    let Some(unsplit) = automaton.unsplit(grammar, analysis) else { return false };
    let known: IndexSet<_> = unsplit.conflicts().map(|(id, _)| unsplit.states[id].origin).collect();
    if known.len() != expected {
        return false;
    }
    let mut hidden =
        automaton.conflicts().filter(|&(id, _)| !known.contains(&automaton.states[id].origin));
    if let Some(site) = hidden.find_map(|(id, tokens)| site::in_state(parser, id, tokens).pop()) {
        let (pager, states) = (diagnostics.door.switch("pager"), automaton.conflicts().count());
        diagnostics.push(
            Diagnostic::advice(
                Advice::SplitState,
                format!("there is a conflict that {pager} hides"),
            )
            .at(grammar.production_loc(site.reduce), "")
            .help(format!("`rmenhir --explain` shows it, and `%expect {states}` accepts it")),
        );
    }
    true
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
