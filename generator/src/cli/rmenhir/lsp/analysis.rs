//! Runs the passes on a snapshot, away from the loop.
//!
//! Conflicts are first explained on a small budget. If that leaves a question open and the text stays
//! as it is, they are explained again on the budget of `--explain`.

use super::project::Spec;
use super::reports::{Offer, Report};
use super::snapshot::Snapshot;
use crate::build::SpecKind;
use crate::driver::{self, Caller, Context, Goal};
use rmenhir_common::diagnostic::{Advice, Diagnostic, FrontDoor, Reported, Severity};
use rmenhir_common::source::FileId;
use rmenhir_conflicts::explain::{DEFAULT_BUDGET, Explanation, Explanations, fix};
use rmenhir_conflicts::proof::Verdict;
use rmenhir_grammars::grammar::Grammar;
use rmenhir_grammars::grammar::analysis::Analysis;
use rmenhir_grammars::{Options, Parser};
use rmenhir_lexers::Lexer;
use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError};
use std::time::Duration;

const QUICK_BUDGET: usize = DEFAULT_BUDGET / 20;
/// How long the text must stay as it is for the longer search to start.
const PAUSE: Duration = Duration::from_millis(250);

/// Nothing is sent on it. Its sender is dropped when the work is no longer wanted.
pub(super) type Lease = Receiver<()>;

pub(super) fn analyse(spec: &Spec, snapshot: &Snapshot, lease: &mut Lease, send: impl Fn(Report)) {
    for budget in [QUICK_BUDGET, DEFAULT_BUDGET] {
        let attempt = super::guarded({
            let lease = &mut *lease;
            move || run(spec, snapshot, lease, budget)
        });
        let report = attempt.unwrap_or_else(|| {
            let fault = Diagnostic::error("rmenhir failed on this text; please report that");
            Report::new(snapshot, &[fault], Vec::new())
        });
        let is_final = report.is_final;
        send(report);
        if is_final || lease.recv_timeout(PAUSE) == Err(RecvTimeoutError::Disconnected) {
            return;
        }
    }
}

fn run(spec: &Spec, snapshot: &Snapshot, lease: &Lease, budget: usize) -> Report {
    if !snapshot.faults.is_empty() {
        return Report::new(snapshot, &snapshot.faults, Vec::new());
    }
    let mut context = spec.settings.context(spec.door);
    context.sources = snapshot.sources.clone();
    context.diagnostics.allow(Advice::Fork);
    let options = &Options {
        messages: spec.settings.messages.as_ref().and_then(|path| snapshot.file(path)),
        deny_conflicts: spec.door != FrontDoor::Command,
        ..spec.settings.grammar.clone()
    };
    let files = &snapshot.ids(&spec.files);
    let mut editor = Editor {
        context,
        files,
        options,
        lease,
        budget,
        offers: Vec::new(),
        is_final: true,
        is_valid: false,
    };
    let _ = match spec.kind {
        SpecKind::Lexer => driver::lexer(&mut editor, files[0], &spec.settings.lexer),
        SpecKind::Grammar => driver::grammar(&mut editor, files, options),
    };
    let Editor { mut context, offers, is_final, is_valid, .. } = editor;
    Report { is_final, is_valid, ..Report::new(snapshot, &context.diagnostics.take(), offers) }
}

struct Editor<'a> {
    context: Context,
    files: &'a [FileId],
    options: &'a Options,
    lease: &'a Lease,
    budget: usize,
    offers: Vec<Offer>,
    is_final: bool,
    is_valid: bool,
}

impl Editor<'_> {
    fn stop_if_stale(&mut self) -> Result<(), Reported> {
        match self.lease.try_recv() {
            Err(TryRecvError::Disconnected) => {
                Err(self.context.diagnostics.fail(Diagnostic::error("the text has changed")))
            }
            _ => Ok(()),
        }
    }
}

impl Caller for Editor<'_> {
    fn context(&mut self) -> &mut Context {
        &mut self.context
    }

    fn after_lexer(&mut self, _: &Lexer) -> Result<Goal, Reported> {
        Ok(Goal::Stop)
    }

    fn after_grammar(&mut self, _: &Grammar, _: &Analysis) -> Result<Goal, Reported> {
        self.is_valid = true;
        self.stop_if_stale().map(|()| Goal::Check)
    }

    fn explain_conflicts(&mut self, parser: &Parser) -> Result<bool, Reported> {
        self.stop_if_stale()?;
        let states = parser.automaton.conflicts().count();
        if parser.grammar.declarations().expect.is_some_and(|(expected, _)| expected == states) {
            return Ok(false);
        }
        let spec =
            fix::Spec { sources: &self.context.sources, files: self.files, options: self.options };
        let Some(explanations) = Explanations::new(parser, spec, self.budget) else {
            return Ok(false);
        };
        explanations.report(false, &mut self.context.diagnostics);
        for explanation in &explanations.list {
            let conflict = explanations.full(explanation).short.heading(Severity::Warning);
            let fixes = explanation.fixes.iter().filter(|fix| !fix.edits.is_empty());
            self.offers.extend(fixes.map(|fix| Offer {
                title: fix.offer(),
                edits: fix.edits.clone(),
                conflict: conflict.clone(),
            }));
        }
        let is_open =
            |it: &Explanation| it.has_untried_fixes || it.finding.verdict == Verdict::Undecided;
        self.is_final = self.budget == DEFAULT_BUDGET || !explanations.list.iter().any(is_open);
        Ok(true)
    }

    fn after_automaton(&mut self, _: &mut Parser) -> Result<(), Reported> {
        self.stop_if_stale()
    }
}
