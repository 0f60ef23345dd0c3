//! Proposes edits that may remove a conflict, and keeps those that do.
//!
//! A proposal is checked as the user would check it: the text is edited and the automaton built
//! again. It passes if the conflict is gone, there is no new one, and every branch that could be
//! reduced still can.

mod convention;
pub(crate) mod edit;
mod levels;
mod rules;
mod trial;

use super::{Explanation, Verdict};
use crate::context::Contexts;
use crate::message::Message;
use crate::site::{self, Kind, Site};
use crate::witness::Witness;
use edit::Edit;
use levels::Preference;
use rmenhir_common::source::{FileId, Sources};
use rmenhir_grammars::grammar::{ProductionId, Symbol};
use rmenhir_grammars::lr::precedence;
use rmenhir_grammars::{Options, Parser};
use std::collections::HashSet;
use trial::{Faults, Fingerprint, Trial};

/// What a parser was built from.
#[derive(Clone, Copy)]
pub struct Spec<'a> {
    pub sources: &'a Sources,
    pub files: &'a [FileId],
    pub options: &'a Options,
}

pub struct Fix {
    pub text: String,
    /// Empty if it is a flag that must change.
    pub edits: Vec<Edit>,
}

impl Fix {
    /// The text with the changed lines.
    pub fn summary(&self, sources: &Sources) -> String {
        let lines = edit::changed_lines(sources, &self.edits);
        let text = self.text.replace('\n', " ") + if lines.is_empty() { "" } else { ":" };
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

    pub fn mend(&mut self, explanation: &mut Explanation) {
        let Explanation { cause, witness, verdict, .. } = &*explanation;
        let grammar = &self.contexts.parser.grammar;
        self.target = cause.sites.iter().flat_map(|site| trial::conflicts(grammar, site)).collect();
        let fixes = match verdict {
            // Building the LR(1) automaton is how the verdict was reached.
            Verdict::Artefact => {
                let flag = Message { contexts: self.contexts, cause, witness }.guilty_flag();
                let fix = |flag| Fix {
                    text: format!("leave out `{flag}`, which keeps both readings"),
                    edits: Vec::new(),
                };
                flag.map(fix).into_iter().collect()
            }
            Verdict::Duplicate => Vec::new(),
            Verdict::EndOfStream => self.end_token(witness).into_iter().collect(),
            _ => self
                .restructure(explanation)
                .map(|fix| vec![fix])
                .unwrap_or_else(|| self.rank(explanation)),
        };
        explanation.has_untried_fixes = std::mem::take(&mut self.has_run_out) && fixes.is_empty();
        explanation.fixes = fixes;
    }

    fn attempt(&mut self, edits: &[Edit]) -> Option<Trial> {
        self.has_run_out |= self.budget < self.cost;
        self.budget = self.budget.checked_sub(self.cost)?;
        let trial = Trial::new(self.spec, &self.options, edits)?;
        // Inlining can make the automaton far larger.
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

    /// Inlining, which either puts off the choice or lets precedence see an operator.
    fn restructure(&mut self, explanation: &Explanation) -> Option<Fix> {
        let Explanation { witness, verdict, .. } = explanation;
        let (grammar, sources) = (&self.contexts.parser.grammar, self.spec.sources);
        // Inlining keeps the trees, so it cannot remove an ambiguity by itself.
        if *verdict != Verdict::Ambiguous {
            for Fix { text, edits } in
                rules::postponements(sources, self.contexts.parser, explanation)
            {
                if let Some(trial) = self.attempt(&edits).filter(|trial| self.passes(trial)) {
                    let settled = |parser: &Parser| parser.automaton.precedence_use.settled;
                    let effect = match settled(&trial.parser) > settled(self.contexts.parser) {
                        true => "the parser chooses later, or by precedence",
                        false => "the parser chooses later, and keeps both readings",
                    };
                    return Some(Fix { text: format!("{text}, so that {effect}"), edits });
                }
            }
        }
        let Fix { mut text, mut edits } = rules::hidden_operators(sources, grammar, explanation)?;
        let mut trial = self.attempt(&edits)?;
        text += ", so that precedence sees the operator";
        if !self.passes(&trial) {
            let grammar = &trial.parser.grammar;
            let is_left = |site: &&Site| trial::conflicts(grammar, site).any(|id| self.is_bad(&id));
            let left: Vec<Site> = trial.sites.iter().filter(is_left).cloned().collect();
            let plan = levels::plan(&trial.sources, grammar, &left, Preference::Conventional)?;
            edits = edit::compose(&edits, plan.edits);
            trial = self.attempt(&edits).filter(|trial| self.passes(trial))?;
            text += &format!(",\nand {}", plan.text);
        }
        Some(Fix { text: format!("{} {text}", self.choice(witness, &trial)?), edits })
    }

    /// Precedence for each reading, where there is reason to think that one of them is unwanted.
    fn rank(&mut self, explanation: &Explanation) -> Vec<Fix> {
        let Explanation { cause, witness, verdict, .. } = explanation;
        let grammar = &self.contexts.parser.grammar;
        let is_operator = witness.site.is_between_operators(grammar);
        let preferences: &[Preference] = match verdict {
            _ if cause.kind() != Kind::ShiftReduce => &[],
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
                _ => ";\ninputs that need the other reading become syntax errors",
            };
            fixes.push(Fix { text: format!("{choice} {}{caveat}", plan.text), edits: plan.edits });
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
