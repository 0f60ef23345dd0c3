//! Checks the attributes that tune `%repair`.

use super::check;
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics};
use rmenhir_common::source::Sources;
use rmenhir_grammars::Options;
use rmenhir_grammars::grammar::Grammar;

/// The greatest `[@cost n]`.
const MAX_COST: u32 = 1_000;

pub(super) fn attributes(
    sources: &Sources,
    grammar: &Grammar,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    if grammar.declarations().repair.is_none() && !options.tree {
        return;
    }
    let tokens = grammar.terminals().iter().map(|token| &token.attributes);
    let rules = grammar.expanded.joined.rules.iter().map(|rule| &rule.attributes);
    for attributes in tokens.chain(rules) {
        for attribute in attributes {
            let (name, payload) = (attribute.name.as_str(), attribute.payload.trim());
            let fault = match name {
                "cost" if !payload.parse().is_ok_and(|cost: u32| cost <= MAX_COST) => {
                    Diagnostic::error(format!("a cost is a whole number up to {MAX_COST}"))
                        .help("a token costs 1 unless it says otherwise: `[@cost 5]`")
                }
                "missing" if options.ignores_actions() => continue,
                "missing" if payload.is_empty() => Diagnostic::error("`[@missing]` needs a value")
                    .help("write the value of the symbol when it is inserted: `[@missing Expr::Error]`"),
                "missing" if !payload.contains("$loc") => {
                    check::<syn::Expr>(sources, attribute.payload_loc, diagnostics);
                    continue;
                }
                _ => continue,
            };
            diagnostics.push(fault.at(attribute.loc, ""));
        }
    }
}
