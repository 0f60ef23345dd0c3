//! Applies one checked fix after another, until none is left. Each removes some conflict and adds
//! none, so this ends.

use super::edit::{self, Edit};
use super::trial::Trial;
use super::{Fix, Fixer, Spec, decisions};
use crate::context::Contexts;
use crate::message::Message;
use crate::proof::{self, Finding, MAX_FINDINGS, Verdict};
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::Options;
use std::cmp::Reverse;

/// One fix, as it was applied to the result of the steps before it.
pub struct Step {
    pub edits: Vec<Edit>,
    /// What was changed, and everything that this decides.
    pub account: String,
}

/// The steps, and the files after them. A spec with an error gets no step.
pub fn mend(spec: Spec, budget: usize) -> Option<(Vec<Step>, Sources)> {
    let mut current = Trial::new(spec, spec.options, &[])?;
    let declarations = current.parser.grammar.declarations();
    let options = Options { actions: Some(declarations.language), ..spec.options.clone() };
    let was_expected = crate::check_expected(&current.parser, &options, &mut Default::default());
    let mut steps = Vec::new();
    loop {
        let spec = Spec { sources: &current.sources, files: spec.files, options: &options };
        let Some((step, next)) = step(spec, &current, budget) else { break };
        steps.push(step);
        current = next;
    }
    let recount = (!steps.is_empty()).then(|| recount(&current, was_expected)).flatten();
    let edits = recount.as_ref().map_or(&[][..], |step| &step.edits);
    let sources = edit::apply(&current.sources, *spec.files.iter().max()?, edits);
    steps.extend(recount);
    Some((steps, sources))
}

fn states(trial: &Trial) -> usize {
    trial.parser.automaton.conflicts().count()
}

fn step(spec: Spec, current: &Trial, budget: usize) -> Option<(Step, Trial)> {
    if current.sites.is_empty() {
        return None;
    }
    let (contexts, grammar) = (Contexts::new(&current.parser), &current.parser.grammar);
    let (mut findings, _) = proof::find(&contexts, current.sites.clone(), MAX_FINDINGS);
    // An `EOF` token is no use until the lexer returns it, and an artefact is mended by a flag.
    findings.retain(|finding| finding.verdict == Verdict::Undecided);
    // Operators go first, so that other levels are placed around their table.
    findings.sort_by_key(|Finding { cause, .. }| {
        Reverse(cause.sites.iter().filter(|site| site.is_between_operators(grammar)).count())
    });
    // Most fixes need no long search, and each makes the searches that are left shorter.
    for (steps, is_last) in [(budget / 10, false), (budget, true)] {
        proof::decide(&contexts, &mut findings, steps);
        let is_ready = |finding: &mut Finding| {
            is_last
                || finding.verdict != Verdict::Undecided
                || finding.witness.site.is_between_operators(grammar)
        };
        for finding in findings.extract_if(.., is_ready) {
            let (fixes, _) = Fixer::new(&contexts, spec, budget).mend(&finding);
            if let Some(fix) = fixes.into_iter().next() {
                return apply(spec, current, &contexts, &finding, fix);
            }
        }
    }
    None
}

fn apply(
    spec: Spec,
    current: &Trial,
    contexts: &Contexts,
    Finding { cause, witness, .. }: &Finding,
    fix: Fix,
) -> Option<(Step, Trial)> {
    let next = Trial::new(spec, spec.options, &fix.edits)?;
    let message = Message { contexts, cause, witness };
    let place =
        spec.sources.file_line(crate::places::focus(message.grammar(), &witness.readings[1]));
    let mut lines = vec![fix.text.replace('\n', " ") + ":"];
    lines.extend(edit::show(spec.sources, &fix.edits).iter().map(|line| format!("    {line}")));
    if fix.rewrites == fix.edits {
        let inputs = witness.readings.iter().map(|reading| message.input(reading));
        lines.extend(inputs.map(|input| format!("reads: {input}")));
    }
    let unranked = match &fix.rewrites[..] {
        [] => current,
        rewrites if rewrites == fix.edits => &next,
        rewrites => &Trial::new(spec, spec.options, rewrites)?,
    };
    lines.extend(decisions::list(&unranked.parser, &unranked.sites, &next.parser));
    let body = lines.join("\n").replace('\n', "\n  ");
    let account = format!("{place}: mended the {}\n  {body}\n", message.title());
    Some((Step { edits: fix.edits, account }, next))
}

/// Keeps `%expect` true, without making it allow for conflicts that it did not.
fn recount(trial: &Trial, was_expected: bool) -> Option<Step> {
    let (expected, loc) = trial.parser.grammar.declarations().expect?;
    let (sources, states) = (&trial.sources, states(trial));
    let text = &sources.file(loc.file).text;
    let start = text[..loc.end()].rfind("%expect")?;
    let (number, line_start) = sources.line_at(loc.file, start);
    let is_alone = sources.text(sources.line(loc.file, number)?).trim() == &text[start..loc.end()];
    let direction = if states < expected { "lowered" } else { "raised" };
    let (range, new, what) = match states {
        _ if states == expected || states > 0 && !was_expected => return None,
        0 if is_alone => (line_start..sources.line(loc.file, number + 1)?.start(), "", "removed"),
        0 => (start..loc.end(), "", "removed"),
        _ => (start..loc.end(), &*format!("%expect {states}"), direction),
    };
    Some(Step {
        edits: vec![Edit { loc: Loc::new(loc.file, range), text: new.into() }],
        account: format!("{}: {what} `%expect {expected}`\n", sources.file_line(loc)),
    })
}
