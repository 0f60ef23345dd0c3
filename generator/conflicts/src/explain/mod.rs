//! The full form of a conflict: whether it is an ambiguity, both readings drawn, and checked fixes.

mod draw;
pub mod fix;
pub mod message;
mod replay;
pub mod sketch;
mod stacks;
mod unify;

use super::cause::{self, Cause};
use super::context::Contexts;
use super::site::{self, Kind};
use super::witness::Witness;
use super::{check_expected, severity, unshown};
use fix::{Fix, Fixer, Spec};
use rmenhir_common::diagnostic::Diagnostics;
use rmenhir_grammars::Parser;
use unify::{Outcome, Search};

/// The steps that a run may take, unless `--explain-budget` says otherwise.
pub const DEFAULT_BUDGET: usize = 200_000;
/// The steps that each search gets at first.
const FIRST_ROUND: usize = 2_000;
/// The most causes that are explained.
const MAX_EXPLAINED: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The witness is one sentence with two trees.
    Ambiguous,
    /// The readings are two copies of one production, so their trees look the same.
    Duplicate,
    /// The construction made the conflict.
    Artefact,
    /// The search found no ambiguity, and had nothing left to try.
    Lookahead,
    /// The search ran out of steps.
    Undecided,
    EndOfStream,
}

pub struct Explanation {
    pub cause: Cause,
    pub witness: Witness,
    pub verdict: Verdict,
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
        let mut causes = cause::group(&contexts, sites);
        let rest = causes.split_off(causes.len().min(MAX_EXPLAINED));
        let explain = |cause: Cause| Explanation {
            witness: Witness::find(&contexts, &cause),
            verdict: match cause.kind() {
                Kind::EndOfStream => Verdict::EndOfStream,
                _ if cause.is_artefact => Verdict::Artefact,
                _ => Verdict::Undecided,
            },
            cause,
            fixes: Vec::new(),
            has_untried_fixes: false,
        };
        let mut list: Vec<_> = causes.into_iter().map(explain).collect();
        decide(&contexts, &mut list, budget);
        let mut fixer = Fixer::new(&contexts, spec, budget);
        list.iter_mut().for_each(|explanation| fixer.mend(explanation));
        Some(Explanations { contexts, list, rest, spec, budget })
    }

    /// Reports the conflicts, and gives the text of the `.conflicts` file. Those that `%expect`
    /// allows for are reported only if `with_expected`.
    pub fn report(&self, with_expected: bool, diagnostics: &mut Diagnostics) -> String {
        let (parser, options) = (self.contexts.parser, self.spec.options);
        let is_silent = check_expected(parser, options, diagnostics) && !with_expected;
        let messages = self.list.iter().map(|explanation| {
            let message = self.full(explanation).diagnostic(severity(&explanation.cause, options));
            (explanation.cause.kind(), message)
        });
        let rest = self.rest.first().map(Cause::kind).zip(unshown(parser, &self.rest, options));
        let mut text = String::new();
        for (kind, message) in messages.chain(rest) {
            if kind != Kind::EndOfStream {
                text.extend([&message.render(self.spec.sources, false), "\n\n"]);
            }
            if kind == Kind::EndOfStream || !is_silent {
                diagnostics.push(message);
            }
        }
        text
    }
}

/// Searches in rounds of growing length, so that a hard conflict cannot starve the easy ones.
fn decide(contexts: &Contexts, explanations: &mut [Explanation], mut budget: usize) {
    let (mut search, mut round) = (Search::new(contexts), FIRST_ROUND);
    let mut open: Vec<_> = explanations.iter_mut().collect();
    let mut previous = 0;
    loop {
        open.retain(|explanation| explanation.verdict == Verdict::Undecided);
        let share = budget.checked_div(open.len()).unwrap_or(0);
        // A round that would leave less than itself for the next takes all that there is.
        let limit = if share / 4 < round { share } else { round };
        if limit <= previous {
            return;
        }
        for explanation in &mut open {
            let (outcome, steps) = search.run(&explanation.cause, limit);
            budget = budget.saturating_sub(steps);
            match outcome {
                Outcome::Ambiguous(witness) => {
                    let [first, second] = witness.readings.each_ref().map(|reading| {
                        let production =
                            &contexts.parser.grammar.productions[reading.item.production];
                        (production.lhs, &production.rhs, reading.item.dot)
                    });
                    explanation.verdict =
                        if first == second { Verdict::Duplicate } else { Verdict::Ambiguous };
                    explanation.witness = *witness;
                }
                Outcome::Exhausted => explanation.verdict = Verdict::Lookahead,
                Outcome::OutOfSteps => {}
            }
        }
        (previous, round) = (limit, round.saturating_mul(5));
    }
}
