//! `--interpret`: lists the matches of one rule, one after the other.

use super::quote;
use crate::Lexer;
use crate::automaton::Match;
use crate::pattern::{RuleId, Unit};
use rmenhir_common::collections::Idx;
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::source::Sources;
use rmenhir_runtime::LineColumn;

impl Lexer {
    /// The listing, and an error about the first place where the rule could not go on.
    pub fn interpret(
        &self,
        sources: &Sources,
        rule: RuleId,
        input: &[u8],
    ) -> (String, Option<Diagnostic>) {
        let (unit, name) = (self.mode.unit, self.name(rule));
        let (mut listing, mut fault, mut at) = (String::new(), None, 0);
        let mut fail = |message: &str, at| {
            fault.get_or_insert_with(|| {
                let LineColumn { line, column } = LineColumn::of(input, at);
                Diagnostic::error(format!(
                    "the rule `{name}` {message} at line {line}, column {column} of the input"
                ))
            });
        };
        loop {
            let rest = &input[at..];
            let Some(found) = self.automata[rule].run(rest) else {
                if rest.is_empty() {
                    break;
                }
                let width = unit.first_symbol(rest).map_or(1, |(_, width)| width);
                listing +=
                    &format!("{at}..{} no match {}\n", at + width, quote(&rest[..width], unit));
                fail("has no match", at);
                at += width;
                continue;
            };
            let length = found.lexeme_length(&self.rules[rule]);
            listing +=
                &format!("{at}..{} {}\n", at + length, self.describe(sources, rule, &found, rest));
            if length == 0 {
                if !rest.is_empty() {
                    fail("matches without reading", at);
                }
                break;
            }
            at += length;
        }
        (listing, fault)
    }

    fn describe(&self, sources: &Sources, rule: RuleId, found: &Match, rest: &[u8]) -> String {
        let (clause, unit): (_, Unit) = (&self.rules[rule].clauses[found.clause], self.mode.unit);
        let (number, place) = (found.clause.index() + 1, sources.file_line(clause.loc));
        let eof = if found.at_eof { " eof" } else { "" };
        let (lexeme, context) =
            rest[..found.length].split_at(found.lexeme_length(&self.rules[rule]));
        let mut text = format!("clause {number} ({place}) {}", quote(lexeme, unit));
        if clause.split.is_some() {
            text += &format!(" / {}", quote(context, unit));
        }
        text += eof;
        for binding in &clause.bindings {
            let ends = found.offset(binding.start).zip(found.offset(binding.end));
            let value =
                ends.map_or("None".to_owned(), |(start, end)| quote(&rest[start..end], unit));
            text += &format!(" {}={value}", binding.name.text);
        }
        text
    }
}
