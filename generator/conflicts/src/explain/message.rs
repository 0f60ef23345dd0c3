//! The words of the full form, which the terminal and the HTML page share.

use super::draw::draw;
use super::fix::edit;
use super::sketch::sketches;
use super::{Explanation, Explanations};
use crate::message::{Message, POINT, mention};
use crate::proof::{Finding, Verdict};
use crate::site::Kind;
use crate::witness::Witness;
use rmenhir_common::diagnostic::json::Json;
use rmenhir_common::diagnostic::{Diagnostic, FrontDoor, Severity, count};
use rmenhir_common::source::Sources;

pub struct Full<'a> {
    pub short: Message<'a>,
    explanation: &'a Explanation,
    sources: &'a Sources,
    budget: usize,
}

/// A paragraph, with lines to set off below it.
pub struct Paragraph {
    pub text: String,
    pub block: Vec<String>,
}

impl Paragraph {
    fn plain(text: impl Into<String>) -> Self {
        Paragraph { text: text.into(), block: Vec::new() }
    }

    fn footer(self) -> String {
        self.block.iter().fold(self.text, |text, line| text + "\n    " + line)
    }
}

impl Explanations<'_> {
    pub fn full<'a>(&'a self, explanation: &'a Explanation) -> Full<'a> {
        let Finding { cause, witness, .. } = &explanation.finding;
        let short = Message { contexts: &self.contexts, cause, witness };
        Full { short, explanation, sources: self.spec.sources, budget: self.budget }
    }
}

impl Full<'_> {
    pub fn diagnostic(&self, severity: Severity) -> Diagnostic {
        let Explanation { finding: Finding { witness, verdict, .. }, fixes, .. } = self.explanation;
        let [first, second] = draw(&sketches(self.short.grammar(), &witness.readings));
        let readings = [(0, first), (1, second)]
            .map(|(side, block)| Paragraph { text: self.reading(side) + ":", block });
        let notes = [self.verdict()].into_iter().chain(readings).chain(self.details());
        let message =
            notes.map(Paragraph::footer).fold(self.short.heading(severity), Diagnostic::note);
        let message =
            self.advice().into_iter().map(Paragraph::footer).fold(message, Diagnostic::help);

        let texts = fixes.iter().map(|fix| fix.summary(self.sources)).collect();
        let edits = fixes.iter().map(|fix| edit::to_json(self.sources, &fix.edits));
        let mut fields =
            self.short.json(matches!(verdict, Verdict::Ambiguous | Verdict::Ranked), texts);
        fields.push(("edits", Json::Array(edits.collect())));
        fields.push(("verdict", Json::string(self.verdict_name())));
        message.data("conflict", Json::Object(fields))
    }

    pub fn verdict_name(&self) -> &'static str {
        match self.explanation.finding.verdict {
            Verdict::Ambiguous => "ambiguous",
            Verdict::Duplicate => "duplicate",
            Verdict::Ranked => "dprec",
            Verdict::Artefact => "artefact",
            Verdict::Lookahead | Verdict::Undecided => "undecided",
            Verdict::EndOfStream => "end-of-stream",
        }
    }

    /// What kind of trouble this is, with the inputs that show it.
    pub fn verdict(&self) -> Paragraph {
        let Witness { readings, token, .. } = self.short.witness;
        let token = mention(self.short.grammar(), *token);
        let inputs = readings.each_ref().map(|reading| self.short.input(reading));
        let numbered = inputs.iter().zip(1..).map(|(input, number)| format!("{number}: {input}"));
        let undecided = |found: &str| {
            if self.short.cause.is_fork {
                return format!(
                    "left to run time: {found},\nso `%glr` looks past {token} at the {POINT} in:"
                );
            }
            format!(
                "not decided: {found}, so the parser\n\
                 probably needs more lookahead, to see past {token} at the {POINT} in:"
            )
        };
        let text = match self.explanation.finding.verdict {
            Verdict::Ambiguous => {
                let text = format!(
                    "the grammar is ambiguous: this input has two readings, which part at the {POINT}:"
                );
                return Paragraph { text, block: vec![inputs[0].clone()] };
            }
            Verdict::Ranked => {
                let text = "left to run time: `%dprec` chooses between the two readings of:".into();
                return Paragraph { text, block: vec![inputs[0].clone()] };
            }
            Verdict::Duplicate => {
                let text =
                    "the rule has the same production twice, and this input matches both:".into();
                return Paragraph { text, block: vec![inputs[0].clone()] };
            }
            Verdict::Artefact => {
                let text = self.short.artefact(FrontDoor::Command).unwrap_or_default();
                format!("{text}. The parser confuses these inputs at the {POINT}:")
            }
            Verdict::Lookahead => {
                undecided("the search ended without an input that has both readings")
            }
            Verdict::Undecided => {
                undecided("no input with both readings was found within the budget")
            }
            Verdict::EndOfStream => format!(
                "at the {POINT}, the input may go on or be complete, and no token says which:"
            ),
        };
        Paragraph { text, block: numbered.collect() }
    }

    /// The caption of a drawing.
    pub fn reading(&self, side: usize) -> String {
        let (grammar, witness) = (self.short.grammar(), self.short.witness);
        let (reading, rule) = (&witness.readings[side], self.short.rule(side));
        let token = mention(grammar, witness.token);
        let stops = witness.site.kind == Kind::EndOfStream && side == 1;
        let action = match (reading.item.next(grammar), reading.item.dot) {
            _ if stops => format!("stops at the {POINT}"),
            (Some(_), 0) => format!("shifts {token}, to start the `{rule}`"),
            (Some(_), _) => format!("shifts {token}, to go on with the `{rule}`"),
            (None, 0) => format!("reduces an empty `{rule}` at the {POINT}"),
            (None, _) => format!("reduces, to end the `{rule}` at the {POINT}"),
        };
        let remark = if self.short.taken() == Some(side) {
            " (the parser's choice)".into()
        } else if !stops && reading.lookahead(grammar) != Some(witness.token) {
            format!(", though {token} is not next")
        } else {
            String::new()
        };
        format!("reading {} {action}{remark}", side + 1)
    }

    /// Where in the automaton it is, and why precedence is no help.
    pub fn details(&self) -> Vec<Paragraph> {
        let Message { contexts, cause, witness } = self.short;
        let grammar = self.short.grammar();
        let shortest = Witness::at(contexts, &witness.site, witness.token);
        let Witness { readings: [_, reading], site, .. } = &shortest;
        let prefix = self.short.prefix(reading);
        let others = match cause.states().len() - 1 {
            0 => String::new(),
            others => format!(" and {}", count(others, "other")),
        };
        let token = mention(grammar, witness.token);
        let place =
            format!("it first arises {prefix}, with {token} next (state {}{others})", site.state);
        let is_unsaid = self.short.taken().is_none() || cause.kind() == Kind::EndOfStream;
        let outcome =
            (is_unsaid && self.explanation.finding.is_fault()).then(|| self.short.outcome());
        // Where two inputs need two readings, precedence would only throw one away.
        let precedence = self.short.missing_precedence();
        let precedence = precedence.filter(|_| {
            self.explanation.finding.verdict != Verdict::Lookahead
                && self.explanation.finding.is_fault()
        });
        [Some(place), outcome, precedence].into_iter().flatten().map(Paragraph::plain).collect()
    }

    /// The checked fixes or, for want of any, what usually helps.
    pub fn advice(&self) -> Vec<Paragraph> {
        let Explanation { finding, fixes, has_untried_fixes } = self.explanation;
        let Finding { verdict, witness, .. } = finding;
        let mut advice: Vec<_> = fixes
            .iter()
            .map(|fix| Paragraph {
                text: fix.offer() + if fix.edits.is_empty() { "" } else { ":" },
                block: edit::show(self.sources, &fix.edits),
            })
            .collect();
        advice.extend(
            finding.is_proved().then(|| self.short.dprec_offer()).flatten().map(Paragraph::plain),
        );
        if advice.is_empty() && finding.is_fault() {
            advice.push(Paragraph::plain(match (verdict, witness.site.kind) {
                (Verdict::Duplicate, _) => "remove one of the two",
                (Verdict::EndOfStream, _) => "end the start symbol with a token such as `EOF`",
                (Verdict::Ambiguous, Kind::ReduceReduce) => {
                    "precedence cannot choose between two reductions; change the rules so that only\n\
                     one matches this text, or merge them and tell the cases apart in an action"
                }
                (Verdict::Ambiguous, _) => {
                    "no checked fix was found; change the rules so that only one reading is left,\n\
                     for example by ending the construct with a token of its own"
                }
                _ => {
                    "no checked fix was found; put off the choice, by letting both readings use the\n\
                     same rules up to the token where they differ"
                }
            }));
        }
        let glr = finding.glr_offer(self.short.grammar()).filter(|_| fixes.is_empty());
        advice.extend(glr.map(Paragraph::plain));
        if *verdict == Verdict::Undecided || *has_untried_fixes {
            let more = self.budget.max(super::DEFAULT_BUDGET / 10).saturating_mul(10);
            advice.push(Paragraph::plain(format!("`--explain-budget {more}` searches further")));
        }
        advice
    }
}
