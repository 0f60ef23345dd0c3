//! Finds the clauses that can match nothing and come back to their rule, with nothing read.

use super::Lexer;
use super::actions::{Function, leaders};
use super::automaton::{Budget, Class, Match};
use super::check::{MAX_EXAMPLES, sample, shortest_match};
use super::pattern::{ClauseId, RuleId};
use super::report::quote;
use rmenhir_common::collections::{IndexSet, IndexVec};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Severity};

pub(super) struct Loops<'a> {
    lexer: &'a Lexer,
    functions: &'a IndexVec<RuleId, Function>,
    /// The groups of rules that reach each other by empty matches, on whatever inputs. A loop
    /// stays within one, so no search leaves it.
    groups: IndexVec<RuleId, RuleId>,
}

impl<'a> Loops<'a> {
    /// `None` if the actions are not Rust.
    pub fn new(lexer: &'a Lexer) -> Option<Self> {
        let mut loops =
            Loops { lexer, functions: lexer.functions.as_ref()?, groups: IndexVec::new() };
        let callees = lexer.automata.enumerate().map(|(rule, dfa)| {
            let start = &dfa.states[dfa.start()];
            let at_end = start.edge(Class::EOF).and_then(|edge| dfa.states[edge.target].clause());
            start
                .clause()
                .into_iter()
                .chain(at_end)
                .chain(loops.peeking(rule))
                .flat_map(|clause| loops.callees(rule, clause))
                .collect()
        });
        loops.groups = leaders(&callees.collect());
        Some(loops)
    }

    /// Where a clause jumps. `"" { if … }` picks a mode, and whatever leads back to it is taken to
    /// have changed that.
    fn callees(&self, rule: RuleId, clause: ClauseId) -> impl Iterator<Item = RuleId> {
        let is_dispatch = self.lexer.rules[rule].clauses[clause].pattern.is_empty_string();
        let jumps = self.functions[rule].actions[clause].jumps.iter();
        jumps.filter(move |jump| !(is_dispatch && jump.conditional)).map(|jump| jump.callee)
    }

    /// The clauses that jump, and may match nothing but their trailing context.
    fn peeking(&self, rule: RuleId) -> impl Iterator<Item = ClauseId> {
        let clauses = &self.lexer.rules[rule].clauses;
        clauses.ids().filter(move |&id| {
            let jumps = self.callees(rule, id).next().is_some();
            jumps && clauses[id].split.is_some() && clauses[id].pattern.is_nullable()
        })
    }

    /// The match of `rule` on `input`, if it reads nothing.
    fn empty_match(&self, rule: RuleId, input: &[u8]) -> Option<Match> {
        let found = self.lexer.automata[rule].run(input)?;
        (found.lexeme_length(&self.lexer.rules[rule]) == 0).then_some(found)
    }

    fn comes_back(&self, rule: RuleId, first: ClauseId, input: &[u8]) -> bool {
        let (mut seen, mut pending) = (IndexSet::default(), vec![(rule, first)]);
        while let Some((from, clause)) = pending.pop() {
            for callee in self.callees(from, clause) {
                if self.groups[callee] == self.groups[rule] && seen.insert(callee) {
                    let empty = self.empty_match(callee, input);
                    pending.extend(empty.map(|found| (callee, found.clause)));
                }
            }
        }
        seen.contains(&rule)
    }

    pub fn report(&self, rule: RuleId, budget: &mut Budget, diagnostics: &mut Diagnostics) {
        let (lexer, dfa) = (self.lexer, &self.lexer.automata[rule]);
        let mut reported = IndexSet::default();
        let unit = lexer.mode.unit;
        let symbols = dfa.alphabet.classes.iter().rev().map(sample);
        let symbols = symbols.map(|symbol| symbol.map_or(Vec::new(), |symbol| unit.encode(symbol)));
        let contexts = self.peeking(rule).take(MAX_EXAMPLES).filter_map(|clause| {
            shortest_match(&lexer.rules[rule], clause, unit, budget).ok().flatten()
        });
        for input in symbols.chain(contexts) {
            let Some(found) = self.empty_match(rule, &input) else { continue };
            let action = &self.functions[rule].actions[found.clause];
            // An action for `eof` may well switch to another input before it goes on.
            let may_switch =
                found.at_eof && (action.lends || action.jumps.iter().all(|jump| !jump.alone));
            if may_switch
                || reported.contains(&found.clause)
                || !self.comes_back(rule, found.clause, &input)
            {
                continue;
            }
            reported.insert(found.clause);
            let (severity, verb) = if action.repeats {
                (Severity::Error, "loops")
            } else {
                (Severity::Warning, "may loop")
            };
            let (when, help) = match input[..] {
                [_, ..] => (
                    format!("on {}", quote(&input, unit)),
                    "make it read something, as `+` does where `*` does not",
                ),
                [] => (
                    "at the end of the input".to_owned(),
                    "give `eof` a clause of its own, which returns",
                ),
            };
            diagnostics.push(
                Diagnostic::new(severity, format!("this clause {verb} for ever"))
                    .at(
                        lexer.rules[rule].clauses[found.clause].loc,
                        format!("{when}, it matches without reading"),
                    )
                    .also(action.loc, "and then comes back to its own rule")
                    .help(help),
            );
        }
    }
}
