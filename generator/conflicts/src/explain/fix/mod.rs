//! Proposes edits that may remove a conflict, and keeps those that do.
//!
//! A proposal is checked as the user would check it: the text is edited and the automaton built
//! again. It passes if the conflict is gone, there is no new one, and every branch that could be
//! reduced still can.

pub mod all;
mod convention;
mod decisions;
pub mod edit;
mod levels;
mod lists;
mod rules;
mod trial;

use crate::context::Contexts;
use crate::message::Message;
use crate::proof::{Finding, Verdict};
use crate::site::{self, Kind, Site};
use crate::witness::Witness;
use edit::Edit;
use levels::{PICKS, Preference};
use rmenhir_common::source::{FileId, Sources};
use rmenhir_grammars::grammar::{ProductionId, Symbol};
use rmenhir_grammars::lr::precedence;
use rmenhir_grammars::{Options, Parser};
use std::collections::HashSet;
use trial::{Faults, Fingerprint, Trial};

/// A fix may double the number of productions, and add this many more.
const SPARE_PRODUCTIONS: usize = 60;

/// What a parser was built from.
#[derive(Clone, Copy)]
pub struct Spec<'a> {
    pub sources: &'a Sources,
    pub files: &'a [FileId],
    pub options: &'a Options,
}

pub struct Fix {
    /// What it does with the witness, as the start of a sentence, if it discards a reading.
    choice: Option<&'static str>,
    text: String,
    /// Empty if it is a flag that must change.
    pub edits: Vec<Edit>,
    /// Those of the edits that change rules. The others declare precedence.
    rewrites: Vec<Edit>,
}

impl Fix {
    fn rewrite(text: String, edits: Vec<Edit>) -> Fix {
        Fix { choice: None, text, rewrites: edits.clone(), edits }
    }

    /// The text, for a message that shows the readings.
    pub fn offer(&self) -> String {
        self.choice.map_or(self.text.clone(), |choice| format!("{choice} {}", self.text))
    }

    /// The text with the changed lines.
    pub fn summary(&self, sources: &Sources) -> String {
        let lines = edit::changed_lines(sources, &self.edits);
        let text = self.offer().replace('\n', " ") + if lines.is_empty() { "" } else { ":" };
        lines.iter().fold(text, |text, (_, _, line)| text + "\n" + line)
    }
}

pub(super) struct Fixer<'a> {
    contexts: &'a Contexts<'a>,
    spec: Spec<'a>,
    /// With the language of the actions settled, which saves detecting it again.
    options: Options,
    faults: Faults,
    /// The conflicts of the cause at hand.
    target: HashSet<Fingerprint>,
    budget: usize,
    cost: usize,
    has_run_out: bool,
}

impl<'a> Fixer<'a> {
    pub fn new(contexts: &'a Contexts<'a>, spec: Spec<'a>, budget: usize) -> Self {
        let parser = contexts.parser;
        let actions = Some(parser.grammar.declarations().language);
        Fixer {
            contexts,
            spec,
            options: Options { actions, ..spec.options.clone() },
            faults: Faults::new(parser, &site::all(parser)),
            target: HashSet::new(),
            budget,
            cost: trial::cost(spec, parser),
            has_run_out: false,
        }
    }

    /// The fixes, and whether the budget is why there is none.
    pub fn mend(&mut self, finding: &Finding) -> (Vec<Fix>, bool) {
        let Finding { cause, witness, verdict } = finding;
        let grammar = &self.contexts.parser.grammar;
        self.target = cause.sites.iter().flat_map(|site| trial::conflicts(grammar, site)).collect();
        let fixes = match verdict {
            _ if !finding.is_fault() => Vec::new(),
            // Building the LR(1) automaton is how the verdict was reached.
            Verdict::Artefact => {
                let flag = Message { contexts: self.contexts, cause, witness }.guilty_flag();
                let fix = |flag| {
                    Fix::rewrite(
                        format!("leave out `--{flag}`, which keeps both readings"),
                        Vec::new(),
                    )
                };
                flag.map(fix).into_iter().collect()
            }
            Verdict::Duplicate => Vec::new(),
            Verdict::EndOfStream => self.end_token(witness).into_iter().collect(),
            _ => match self.restructure(finding) {
                Some(fix) => vec![fix],
                None => self.rank(finding),
            },
        };
        let has_untried = std::mem::take(&mut self.has_run_out) && fixes.is_empty();
        (fixes, has_untried)
    }

    fn attempt(&mut self, edits: &[Edit]) -> Option<Trial> {
        self.has_run_out |= self.budget < self.cost;
        self.budget = self.budget.checked_sub(self.cost)?;
        // Inlining can make the grammar far larger, which is no fix, and so its automaton.
        let productions = 2 * self.contexts.parser.grammar.productions.len() + SPARE_PRODUCTIONS;
        let trial = Trial::within(self.spec, &self.options, edits, productions)?;
        let excess = trial::cost(self.spec, &trial.parser).saturating_sub(self.cost);
        self.budget = self.budget.saturating_sub(excess);
        Some(trial)
    }

    fn is_bad(&self, conflict: &Fingerprint) -> bool {
        self.target.contains(conflict) || !self.faults.conflicts.contains(conflict)
    }

    fn passes(&self, Trial { faults, .. }: &Trial) -> bool {
        !faults.conflicts.iter().any(|conflict| self.is_bad(conflict))
            && faults.dead.is_subset(&self.faults.dead)
    }

    fn end_token(&mut self, witness: &Witness) -> Option<Fix> {
        let grammar = &self.contexts.parser.grammar;
        let start = witness.readings[1].start(grammar);
        rules::end_tokens(self.spec.sources, grammar, start)
            .into_iter()
            .find(|fix| self.attempt(&fix.edits).is_some_and(|trial| self.passes(&trial)))
    }

    /// A change to the rules, which either puts off the choice or lets precedence make it.
    fn restructure(&mut self, finding: &Finding) -> Option<Fix> {
        let Finding { cause, witness, verdict } = finding;
        let (parser, sources) = (self.contexts.parser, self.spec.sources);
        if let Some(fix) = lists::trailing(sources, &parser.grammar, cause)
            && self.attempt(&fix.edits).is_some_and(|trial| self.passes(&trial))
        {
            return Some(fix);
        }
        // Inlining keeps the trees, so it cannot remove an ambiguity by itself.
        if *verdict != Verdict::Ambiguous {
            for Fix { text, edits, .. } in rules::postponements(sources, parser, finding) {
                if let Some(trial) = self.attempt(&edits).filter(|trial| self.passes(trial)) {
                    let settled = |parser: &Parser| parser.automaton.precedence_use.settled;
                    let effect = match settled(&trial.parser) > settled(self.contexts.parser) {
                        true => "the parser chooses later, or by precedence",
                        false => "the parser chooses later, and keeps both readings",
                    };
                    return Some(Fix::rewrite(format!("{text}, so that {effect}"), edits));
                }
            }
        }
        if let Some(fix) = rules::hidden_operators(sources, &parser.grammar, finding)
            && let Some((fix, trial)) =
                self.with_levels(fix, "precedence sees the operator", Preference::Conventional)
        {
            return Some(Fix { choice: self.choice(witness, &trial), ..fix });
        }
        if *verdict != Verdict::Ambiguous {
            return None;
        }
        // Which reading is to win is a guess, so it must cost no production and no simple input.
        let simplest = Witness::at(self.contexts, &witness.site, witness.token).readings;
        rules::one_reduction(sources, parser, witness).into_iter().find_map(|(side, fix)| {
            let (fix, trial) =
                self.with_levels(fix, "its reduction becomes a shift", Preference::Shift)?;
            let loser = trial::branch(&parser.grammar, witness.readings[1 - side].item.production);
            if trial.faults.dead.contains(&loser) {
                return None;
            }
            let mut inputs = simplest.iter().chain(&witness.readings);
            (!inputs.any(|reading| trial::refuses(&trial.parser, self.contexts, reading)))
                .then(|| Fix { choice: Some(PICKS[side]), ..fix })
        })
    }

    /// `fix` together with the precedence that it needs to work, if it needs any.
    fn with_levels(
        &mut self,
        mut fix: Fix,
        reason: &str,
        preference: Preference,
    ) -> Option<(Fix, Trial)> {
        let mut trial = self.attempt(&fix.edits)?;
        fix.text += &format!(", so that {reason}");
        if !self.passes(&trial) {
            let grammar = &trial.parser.grammar;
            let is_left = |site: &&Site| trial::conflicts(grammar, site).any(|id| self.is_bad(&id));
            let left: Vec<Site> = trial.sites.iter().filter(is_left).cloned().collect();
            let plan = levels::plan(&trial.sources, grammar, &left, preference)?;
            fix.edits = edit::compose(&fix.edits, plan.edits);
            trial = self.attempt(&fix.edits).filter(|trial| self.passes(trial))?;
            fix.text += &format!(",\nand {}", plan.text);
        }
        Some((fix, trial))
    }

    /// Precedence for each reading, where there is reason to think that one of them is unwanted.
    fn rank(&mut self, finding: &Finding) -> Vec<Fix> {
        let Finding { cause, witness, verdict } = finding;
        let grammar = &self.contexts.parser.grammar;
        let is_operator = witness.site.is_between_operators(grammar);
        // No input holds `error`, so a choice on it can only change how the parser recovers.
        let is_recovery = cause.tokens() == [grammar.error()];
        let preferences: &[Preference] = match verdict {
            _ if cause.kind() != Kind::ShiftReduce => &[],
            _ if is_recovery && *verdict != Verdict::Ambiguous => &[Preference::Shift],
            Verdict::Ambiguous | Verdict::Undecided if is_operator => {
                &[Preference::Conventional, Preference::Shift, Preference::Reduce]
            }
            Verdict::Ambiguous => &[Preference::Shift, Preference::Reduce],
            _ => &[],
        };
        let (mut fixes, mut tried, mut choices) = (Vec::new(), Vec::new(), Vec::new());
        for &preference in preferences {
            let Some(plan) = levels::plan(self.spec.sources, grammar, &cause.sites, preference)
            else {
                continue;
            };
            if tried.contains(&plan.edits) || choices.contains(&preference.choice()) {
                continue;
            }
            tried.push(plan.edits.clone());
            let trial = self.attempt(&plan.edits).filter(|trial| self.passes(trial));
            let Some(choice) = trial.and_then(|trial| self.choice(witness, &trial)) else {
                continue;
            };
            let caveat = match verdict {
                Verdict::Ambiguous => "",
                _ if is_recovery => ";\nthe parser goes on recovering as it does now",
                _ => ";\ninputs that need the other reading become syntax errors",
            };
            let text = format!("{}{caveat}", plan.text);
            fixes.push(Fix { choice: Some(choice), text, edits: plan.edits, rewrites: Vec::new() });
            // A table of operators is not one of two choices.
            if plan.is_table {
                break;
            }
            choices.push(choice);
        }
        fixes
    }

    /// What the precedence of the edited grammar does with the witness, as the start of a sentence.
    fn choice(&self, witness: &Witness, trial: &Trial) -> Option<&'static str> {
        let (old, new) = (&self.contexts.parser.grammar, &trial.parser.grammar);
        // Of the copies that inlining made, the witness has the one whose tokens it holds.
        let branch = trial::branch(old, witness.site.reduce);
        let example = self.contexts.words.example(&witness.readings[1]);
        let fit = |&id: &ProductionId| {
            let mut before = example.leaves[..example.read].iter().rev().enumerate();
            let mut tokens =
                new.productions[id].rhs.iter().rev().filter(|s| matches!(s, Symbol::Terminal(_)));
            tokens.try_fold(0, |_, token| Some(before.find(|(_, leaf)| *leaf == token)?.0))
        };
        let copies = new.productions.ids().filter(|&id| trial::branch(new, id) == branch);
        let verdicts =
            copies.filter_map(|id| Some((id, precedence::compare(new, witness.token, id)?)));
        let is_same = |id: ProductionId| {
            new.productions.len() == old.productions.len() && id == witness.site.reduce
        };
        let (_, verdict) = verdicts.min_by_key(|(id, _)| {
            let rhs = &new.productions[*id].rhs;
            (!is_same(*id), fit(id).is_none(), std::cmp::Reverse(rhs.len()), fit(id))
        })?;
        Some(match verdict {
            precedence::Verdict::Shift => Preference::Shift.choice(),
            precedence::Verdict::Reduce => Preference::Reduce.choice(),
            precedence::Verdict::Neither => "to make this input a syntax error,",
        })
    }
}
