//! The rules of a spec, and their sizes.

use crate::Lexer;
use crate::pattern::RuleId;
use rmenhir_common::collections::Idx;
use rmenhir_common::diagnostic::{Diagnostic, count};
use rmenhir_common::suggest::did_you_mean;

impl Lexer {
    /// The rule with this name, or all the rules.
    pub fn select(&self, name: Option<&str>) -> Result<Vec<RuleId>, Diagnostic> {
        let Some(name) = name else { return Ok(self.rules.ids().collect()) };
        let names: Vec<_> = self.spec.rules.iter().map(|rule| rule.name.text.as_str()).collect();
        let index = names.iter().position(|&other| other == name).ok_or_else(|| {
            let near = did_you_mean(name, names.iter().copied());
            Diagnostic::error(format!("there is no rule `{name}`"))
                .help(near.unwrap_or_else(|| format!("the rules are `{}`", names.join("`, `"))))
        })?;
        Ok(vec![RuleId::new(index)])
    }

    pub(super) fn name(&self, rule: RuleId) -> &str {
        &self.spec.rules[rule.index()].name.text
    }

    /// The sizes of the minimal automata: a line for each rule, and the total.
    pub fn statistics(&self, rules: &[RuleId]) -> String {
        let (mut text, mut all_states) = (String::new(), 0);
        for &rule in rules {
            let (dfa, clauses) = (&self.automata[rule], &self.rules[rule].clauses);
            let sizes = [
                count(dfa.states.len(), "state"),
                count(
                    dfa.states.iter().map(|state| state.grouped_edges().len()).sum(),
                    "transition",
                ),
                count(clauses.len(), "clause"),
                count(clauses.iter().map(|clause| clause.tags).sum(), "tag"),
            ];
            text += &format!("rule {}: {}\n", self.name(rule), sizes.join(", "));
            all_states += dfa.states.len();
        }
        text + &format!("total: {} in {}\n", count(all_states, "state"), count(rules.len(), "rule"))
    }
}
