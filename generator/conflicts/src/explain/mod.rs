//! The full form of a conflict: whether it is an ambiguity, both readings drawn, and checked fixes.

mod draw;
pub mod fix;
pub mod message;
pub mod sketch;

use super::cause::Cause;
use super::context::Contexts;
use super::proof::{self, Finding, MAX_FINDINGS};
use super::site::{self, Kind};
use super::{check_expected, severity, unshown};
use fix::{Fix, Fixer, Spec};
use rmenhir_common::diagnostic::{Advice, Diagnostics, Severity};
use rmenhir_grammars::Parser;

/// The steps that a run may take, unless `--explain-budget` says otherwise.
pub const DEFAULT_BUDGET: usize = 200_000;

pub struct Explanation {
    pub finding: Finding,
    pub fixes: Vec<Fix>,
    /// Whether the budget left some fix untried.
    pub has_untried_fixes: bool,
}

/// All the conflicts of a parser, in the order of the text.
pub struct Explanations<'a> {
    pub contexts: Contexts<'a>,
    pub list: Vec<Explanation>,
    /// The causes past the limit.
    pub rest: Vec<Cause>,
    spec: Spec<'a>,
    budget: usize,
}

impl<'a> Explanations<'a> {
    /// `None` if there is no conflict. The searches share `budget` steps, and the checks of fixes
    /// get as many.
    pub fn new(parser: &'a Parser, spec: Spec<'a>, budget: usize) -> Option<Self> {
        let sites = site::all(parser);
        if sites.is_empty() {
            return None;
        }
        let contexts = Contexts::new(parser);
        let (mut findings, mut rest) = proof::find(&contexts, sites, MAX_FINDINGS);
        rest.retain(|cause| !cause.is_fork);
        proof::decide(&contexts, &mut findings, budget);
        let mut fixer = Fixer::new(&contexts, spec, budget);
        let explain = |finding| {
            let (fixes, has_untried_fixes) = fixer.mend(&finding);
            Explanation { finding, fixes, has_untried_fixes }
        };
        let list = findings.into_iter().map(explain).collect();
        Some(Explanations { contexts, list, rest, spec, budget })
    }

    /// Reports the conflicts, and gives the text of the `.conflicts` file. Those that `%expect`
    /// allows for are reported only if `with_expected`.
    pub fn report(&self, with_expected: bool, diagnostics: &mut Diagnostics) -> String {
        let (parser, options) = (self.contexts.parser, self.spec.options);
        let is_silent = check_expected(parser, options, diagnostics) && !with_expected;
        let messages = self.list.iter().map(|explanation| {
            let Finding { cause, .. } = &explanation.finding;
            let severity = match explanation.finding.is_fault() {
                true => severity(cause, options),
                false => Severity::Advice(Advice::Fork),
            };
            (cause.kind(), self.full(explanation).diagnostic(severity))
        });
        let rest = self.rest.first().map(Cause::kind).zip(unshown(parser, &self.rest, options));
        let mut text = String::new();
        for (kind, message) in messages.chain(rest) {
            if kind != Kind::EndOfStream {
                text.extend([&message.render(self.spec.sources, false), "\n\n"]);
            }
            let is_advice = matches!(message.severity, Severity::Advice(_));
            if kind == Kind::EndOfStream || is_advice || !is_silent {
                diagnostics.push(message);
            }
        }
        text
    }
}
