//! Tells, as far as a budget allows, which conflicts are ambiguities.

mod replay;
mod stacks;
mod unify;

use crate::cause::{self, Cause};
use crate::context::Contexts;
use crate::site::{Kind, Site};
use crate::tree::Tree;
use crate::witness::Witness;
use rmenhir_common::collections::{Entry, IndexMap};
use rmenhir_common::source::Loc;
use rmenhir_grammars::grammar::Grammar;
use unify::{Outcome, Search};

/// The steps of a search that nobody asked for, which an unoptimised build script may have to take.
pub(crate) const QUICK_BUDGET: usize = 20_000;
/// The steps that each search gets at first.
const FIRST_ROUND: usize = 2_000;
/// The most causes that are looked into.
pub(crate) const MAX_FINDINGS: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The witness is one sentence with two trees.
    Ambiguous,
    /// The readings are two copies of one production, so their trees look the same.
    Duplicate,
    /// The witness has two trees, but `%dprec` chooses, as it does in all others that were found.
    Ranked,
    /// The construction made the conflict.
    Artefact,
    /// The search found no ambiguity, and had nothing left to try.
    Lookahead,
    /// The search ran out of steps.
    Undecided,
    EndOfStream,
}

#[derive(Clone)]
pub struct Finding {
    pub cause: Cause,
    pub witness: Witness,
    pub verdict: Verdict,
}

impl Finding {
    pub fn is_proved(&self) -> bool {
        matches!(self.verdict, Verdict::Ambiguous | Verdict::Duplicate)
    }

    /// Whether it is anything but a choice that `%glr` may rightly leave to the input.
    pub fn is_fault(&self) -> bool {
        !self.cause.is_fork || self.is_proved()
    }

    /// The offer of `%glr`, where more lookahead seems to be what is missing.
    pub fn glr_offer(&self, grammar: &Grammar) -> Option<String> {
        let lacks_lookahead = match self.verdict {
            Verdict::Lookahead => true,
            Verdict::Undecided => !self.witness.site.is_between_operators(grammar),
            _ => false,
        };
        let can_fork = grammar.declarations().glr.is_none() && self.witness.token < grammar.error();
        (lacks_lookahead && can_fork).then(|| {
            "with `%glr`, the parser follows both readings until a later token decides".into()
        })
    }
}

/// An undecided finding for each mistake among the first `limit` causes, and the other causes.
pub(crate) fn find(
    contexts: &Contexts,
    sites: Vec<Site>,
    limit: usize,
) -> (Vec<Finding>, Vec<Cause>) {
    let mut causes = cause::group(contexts, sites);
    let rest = causes.split_off(causes.len().min(limit));
    let (mut findings, mut by_parting) = (Vec::<Finding>::new(), IndexMap::default());
    for cause in causes {
        let witness = Witness::find(contexts, &cause);
        let verdict = match cause.kind() {
            Kind::EndOfStream => Verdict::EndOfStream,
            _ if cause.is_artefact => Verdict::Artefact,
            _ => Verdict::Undecided,
        };
        let parting = parting(&contexts.parser.grammar, &witness);
        let parting = parting.filter(|_| verdict == Verdict::Undecided);
        match parting.map(|parting| by_parting.entry((parting, cause.is_fork))) {
            Some(Entry::Occupied(known)) => {
                let known: usize = *known.get();
                findings[known].cause.sites.extend(cause.sites);
                continue;
            }
            Some(Entry::Vacant(new)) => _ = new.insert(findings.len()),
            None => {}
        }
        findings.push(Finding { cause, witness, verdict });
    }
    (findings, rest)
}

/// The two productions that start alike and then ask for different rules, in which the readings
/// lie. However many conflicts those rules have, the mistake is that they must be told apart.
fn parting(grammar: &Grammar, witness: &Witness) -> Option<[Loc; 2]> {
    let [first, second] = witness.readings.each_ref().map(|reading| {
        let item = reading.ancestors().into_iter().find(|item| item.dot > 0)?;
        let (before, after) = grammar.productions[item.production].rhs.split_at(item.dot as usize);
        Some(((before, reading.item.dot), after[0], grammar.production_loc(item.production)))
    });
    let ((start, rule, loc), (other_start, other_rule, other_loc)) = (first?, second?);
    (start == other_start && rule != other_rule).then(|| [loc.min(other_loc), loc.max(other_loc)])
}

/// Searches in rounds of growing length, so that a hard conflict cannot starve the easy ones.
pub(crate) fn decide(contexts: &Contexts, findings: &mut [Finding], mut budget: usize) {
    let (mut search, mut round) = (Search::new(contexts), FIRST_ROUND);
    let mut open: Vec<_> =
        findings.iter_mut().filter(|finding| finding.verdict == Verdict::Undecided).collect();
    let mut previous = 0;
    loop {
        let share = budget.checked_div(open.len()).unwrap_or(0);
        // A round that would leave less than itself for the next takes all that there is.
        let limit = if share / 4 < round { share } else { round };
        if limit <= previous {
            return;
        }
        open.retain_mut(|finding| {
            let (outcome, steps) = search.run(&finding.cause, limit);
            budget = budget.saturating_sub(steps);
            if let Some(witness) = search.ranked.take() {
                (finding.verdict, finding.witness) = (Verdict::Ranked, witness);
            }
            match outcome {
                Outcome::Ambiguous(witness) => {
                    let [first, second] = witness.readings.each_ref().map(|reading| {
                        let production =
                            &contexts.parser.grammar.productions[reading.item.production];
                        (production.lhs, &production.rhs, reading.item.dot)
                    });
                    finding.verdict =
                        if first == second { Verdict::Duplicate } else { Verdict::Ambiguous };
                    finding.witness = *witness;
                }
                Outcome::Exhausted if finding.verdict == Verdict::Ranked => {}
                Outcome::Exhausted => finding.verdict = Verdict::Lookahead,
                Outcome::OutOfSteps => return true,
            }
            false
        });
        (previous, round) = (limit, round.saturating_mul(5));
    }
}

/// Whether `%dprec` chooses wherever two trees of one symbol, with the same leaves, part.
fn is_ranked(grammar: &Grammar, first: &Tree, second: &Tree) -> bool {
    first.partings(second).into_iter().all(|pair| {
        matches!(pair.map(|pair| pair.map(|id| grammar.dprec(id))), Some([Some(a), Some(b)]) if a != b)
    })
}
