//! Prints the grammar joined, expanded and inlined, as a spec in its own action language.

mod action;
mod keyword;

use rmenhir_common::collections::IndexVec;
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::source::Sources;
use rmenhir_grammars::grammar::analysis::Analysis;
use rmenhir_grammars::grammar::{Grammar, Nonterminal, ProductionId, Symbol};
use rmenhir_grammars::lr::{Automaton, Construction};
use rmenhir_grammars::syntax::Attribute;
use std::collections::{BTreeMap, HashSet};

/// The largest result, in bytes. A larger one could not be read back.
const MAX_SIZE: usize = 64 << 20;

struct Printer<'a> {
    sources: &'a Sources,
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    names: IndexVec<Nonterminal, String>,
}

pub(crate) fn preprocess(
    sources: &Sources,
    grammar: &Grammar,
    analysis: &Analysis,
    construction: Construction,
) -> Result<String, Diagnostic> {
    let printer = Printer { sources, grammar, analysis, names: plain_names(grammar) };
    let mut out = printer.declarations().join("\n") + "\n\n%%\n";
    let order = order(grammar, analysis, construction);
    let mut is_begun = IndexVec::filled(false, grammar.nonterminals.len());
    for part in order.chunk_by(|&a, &b| grammar.productions[a].lhs == grammar.productions[b].lhs) {
        let lhs = grammar.productions[part[0]].lhs;
        let is_whole = part.len() == grammar.nonterminals[lhs].productions.len();
        let is_first = !std::mem::replace(&mut is_begun[lhs], true);
        let attributes = grammar.instance(lhs).attributes.iter();
        let attributes = attributes.filter(|it| is_first && !printer.is_standard_backwards(it));
        out += &format!(
            "\n{}{}{}:\n",
            if is_whole { "" } else { "%public " },
            printer.names[lhs],
            printer.attributes(attributes)
        );
        for &production in part {
            out += &printer.production(production, MAX_SIZE.saturating_sub(out.len())).ok_or_else(
                || {
                    let limit = MAX_SIZE >> 20;
                    Diagnostic::error(format!("the result is larger than the limit of {limit} MiB"))
                        .at(grammar.production_loc(production), "the limit was passed here")
                        .help("`--no-inline` makes it smaller")
                },
            )?;
        }
    }
    let trailers = grammar.declarations().trailers.iter().map(|&loc| sources.text(loc).trim());
    let trailers: Vec<_> = trailers.filter(|text| !text.is_empty()).collect();
    if !trailers.is_empty() {
        out += &format!("\n%%\n\n{}\n", trailers.join("\n\n"));
    }
    Ok(out)
}

/// An identifier for each nonterminal: `list(X)` becomes `list_X_`.
fn plain_names(grammar: &Grammar) -> IndexVec<Nonterminal, String> {
    let levels = grammar.declarations().precedence.iter().map(|info| &info.name);
    let written = grammar.nonterminals.iter().map(|info| &info.name);
    let mut taken: HashSet<String> = levels.chain(written.clone()).cloned().collect();
    let plain = |name: &String| {
        let mut plain = name.replace(['(', ',', ')'], "_");
        while plain != *name && !taken.insert(plain.clone()) {
            plain.push('_');
        }
        if plain == "let" { "r#let".into() } else { plain }
    };
    written.map(plain).collect()
}

/// The productions rule by rule, unless that would hand a reduce/reduce conflict to another
/// production. They then stand as in the original text, which cuts some rules into parts.
fn order(grammar: &Grammar, analysis: &Analysis, construction: Construction) -> Vec<ProductionId> {
    let mut order: Vec<_> = grammar.productions.ids().filter(|&id| !grammar.is_entry(id)).collect();
    let depends_on_text = |automaton: Automaton| {
        automaton.conflicts().any(|(state, tokens)| {
            let rivals = automaton.states[state].reductions.iter();
            !rivals
                .filter(|rival| !automaton.sets[rival.tokens].intersection(tokens).is_empty())
                .map(|rival| grammar.branch(rival.production))
                .is_sorted()
        })
    };
    if Automaton::new(grammar, analysis, construction).is_ok_and(depends_on_text) {
        order.sort_by_key(|&id| grammar.branch(id));
    }
    order
}

impl Printer<'_> {
    fn name(&self, symbol: Symbol) -> &str {
        symbol.nonterminal().map_or(self.grammar.name(symbol), |id| &self.names[id])
    }

    /// Each after a blank.
    fn attributes<'a>(&self, attributes: impl IntoIterator<Item = &'a Attribute>) -> String {
        attributes.into_iter().flat_map(|it| [" ", self.sources.text(it.loc)]).collect()
    }

    /// The standard lists are turned round by the printed actions, so they need no such mark.
    fn is_standard_backwards(&self, attribute: &Attribute) -> bool {
        let branches = &self.grammar.expanded.joined.branches;
        let last = branches.iter().next_back().filter(|branch| branch.standard);
        attribute.name == "backwards" && last.is_some_and(|it| it.loc.file == attribute.loc.file)
    }

    fn declarations(&self) -> Vec<String> {
        let (grammar, declarations) = (self.grammar, self.grammar.declarations());
        let text = |loc| self.sources.text(loc);
        let ty = |ty: Option<_>| ty.map(|ty| format!(" <{}>", text(ty))).unwrap_or_default();
        let mut lines = Vec::new();
        lines.extend(declarations.headers.iter().map(|&loc| format!("%{{{}%}}", text(loc))));
        lines.extend(declarations.generics.iter().map(|&it| format!("%generics <{}>", text(it))));
        lines.extend(
            declarations.parameters.iter().map(|&it| format!("%parameter{}", ty(Some(it)))),
        );
        lines.extend(declarations.attributes.iter().map(|it| format!("%{}", text(it.loc))));
        lines.extend(declarations.derive.map(|loc| format!("%derive({})", text(loc))));
        lines.extend(declarations.error_type.map(|loc| format!("%error <{}>", text(loc))));
        lines.extend(declarations.expect.map(|(states, _)| format!("%expect {states}")));
        lines.extend(declarations.push.map(|it| if it { "%push(Clone)" } else { "%push" }.into()));
        lines.extend(declarations.repair.map(|_| "%repair".into()));
        lines.extend(declarations.glr.map(|_| "%glr".into()));
        for token in grammar.terminals().iter() {
            lines.extend(token.docs.map(|loc| text(loc).into()));
            let (name, attributes) = (&token.name, self.attributes(&token.attributes));
            let alias = token.alias.as_ref().map(|alias| format!(" {alias}")).unwrap_or_default();
            if token.loc.is_some() {
                lines.push(format!("%token{} {name}{alias}{attributes}", ty(token.ty)));
            } else if !attributes.is_empty() {
                lines.push(format!("%attribute {name}{attributes}"));
            }
        }
        let name = |token| grammar.name(Symbol::Terminal(token));
        lines.extend(declarations.trivia.iter().map(|&token| format!("%trivia {}", name(token))));
        for &(open, close) in &declarations.brackets {
            lines.push(format!("%brackets {} {}", name(open), name(close)));
        }

        let mut levels = BTreeMap::new();
        for info in declarations.precedence.iter() {
            let Some(level) = info.level else { continue };
            let line = levels
                .entry(level.rank)
                .or_insert_with(|| String::from(level.associativity.directive()));
            line.extend([" ", &info.name]);
        }
        lines.extend(levels.into_values());

        for start in grammar.entries().map(|entry| grammar.start(entry)) {
            let rule = &grammar.expanded.joined.rules[grammar.instance(start).rule];
            lines.extend(rule.docs.map(|loc| text(loc).into()));
            lines.push(format!("%start {}", self.names[start]));
        }
        let mut reduced = BTreeMap::new();
        for id in grammar.proper_nonterminals() {
            let (instance, name) = (grammar.instance(id), self.names[id].as_str());
            lines.extend(instance.ty.map(|loc| format!("%type <{}> {name}", text(loc))));
            if let Some((line, _)) = instance.on_error_reduce {
                reduced.entry(line).or_insert(String::from("%on_error_reduce")).extend([" ", name]);
            }
        }
        lines.extend(reduced.into_values());
        lines
    }
}
