//! Faults that show in the grammar itself, before any automaton is built.

use super::analysis::Analysis;
use super::{Grammar, Nonterminal, ProductionId, Symbol, graph};
use crate::Options;
use crate::declarations::PrecName;
use crate::join::{Head, Provenance, Term};
use rmenhir_common::collections::{IndexSet, IndexVec};
use rmenhir_common::diagnostic::{Advice, Diagnostic, Diagnostics, Reported};

pub fn check(
    grammar: &Grammar,
    analysis: &Analysis,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    unused_tokens(grammar, options, diagnostics);
    unreachable_rules(grammar, diagnostics);
    dprec_without_glr(grammar, diagnostics);
    // A recovery follows one choice of each fork, and that could push empty symbols for ever.
    let follows_all = grammar.declarations().glr.is_some() && !grammar.uses_error();
    let hidden = || hidden_left_recursion(grammar, analysis).filter(|_| !follows_all);
    if let Some(error) = cycle(grammar, analysis).or_else(hidden) {
        return Err(diagnostics.fail(error));
    }
    let mut failure = Ok(());
    let starts: IndexSet<Nonterminal> =
        grammar.entries().map(|entry| grammar.start(entry)).collect();
    for nonterminal in grammar.proper_nonterminals() {
        let instance = grammar.instance(nonterminal);
        let (name, is_start) = (&instance.name, starts.contains(&nonterminal));
        if analysis.shortest[nonterminal].is_none() {
            let warning = Diagnostic::warning(format!("`{name}` matches no input at all"))
                .at(instance.loc, "")
                .note("each of its productions needs itself, or another rule that matches nothing");
            if is_start {
                failure = Err(diagnostics.fail(warning))
            } else {
                diagnostics.push(warning)
            }
        } else if is_start && analysis.first[nonterminal].is_empty() {
            let error = Diagnostic::error(format!(
                "the start symbol `{name}` matches only the empty input"
            ));
            failure = Err(
                diagnostics.fail(error.at(instance.loc, "its parser would never read a token"))
            );
        }
        if is_start && instance.ty.is_none() && !options.ignores_actions() {
            let error = Diagnostic::error(format!("the start symbol `{name}` has no type"))
                .at(instance.loc, "");
            failure = Err(diagnostics.fail(error.help(format!("write `%start <Type> {name}`"))));
        }
    }
    lost_to_inlining(grammar, diagnostics);
    failure
}

fn dprec_without_glr(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let first = grammar.expanded.joined.branches.iter().find_map(|branch| branch.dprec);
    if let Some((_, loc)) = first.filter(|_| grammar.declarations().glr.is_none()) {
        let warning = Diagnostic::warning("`%dprec` has no effect without `%glr`").at(loc, "");
        diagnostics.push(warning.help("declare `%glr`, or use `%prec` to give a precedence level"));
    }
}

/// Warns of the declarations that speak of an inlined rule as if it were still there.
fn lost_to_inlining(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut is_kept = IndexVec::filled(false, grammar.expanded.instances.len());
    for kept in grammar.nonterminals.iter() {
        is_kept[kept.instance] = true;
    }
    for (_, instance) in grammar.expanded.instances.enumerate().filter(|&(id, _)| !is_kept[id]) {
        let reduced =
            instance.on_error_reduce.map(|(_, loc)| (loc, "it is never reduced on an error"));
        let attribute = instance.attributes.iter().find(|attribute| attribute.name != "name");
        let attribute =
            attribute.map(|attribute| (attribute.loc, "nothing carries this attribute"));
        for (loc, loss) in reduced.into_iter().chain(attribute) {
            let message = format!("`{}` is inlined, so {loss}", instance.name);
            diagnostics.push(Diagnostic::warning(message).at(loc, ""));
        }
    }
}

fn unused_tokens(grammar: &Grammar, options: &Options, diagnostics: &mut Diagnostics) {
    fn mark(term: &Term, used: &mut IndexVec<super::Terminal, bool>) {
        if let Head::Terminal(terminal) = term.head {
            used[terminal] = true;
        }
        for argument in term.arguments.iter() {
            mark(argument, used);
        }
    }
    let mut used = IndexVec::filled(options.unused_tokens, grammar.terminals().len());
    let branches = &grammar.expanded.joined.branches;
    for producer in branches.iter().flat_map(|branch| &branch.producers) {
        mark(&producer.term, &mut used);
    }
    let by_prec: IndexSet<_> =
        grammar.productions.iter().filter_map(|production| Some(production.prec?.0)).collect();
    for (terminal, token) in grammar.terminals().enumerate() {
        let Some(loc) = token.loc else { continue };
        let name = &token.name;
        if !used[terminal]
            && !grammar.declarations().trivia.contains(&terminal)
            && !by_prec.contains(&PrecName::from(terminal))
            && !options.unused_token.contains(name)
        {
            let help = format!(
                "if that is intended, pass {}",
                diagnostics.door.option("unused-token", name)
            );
            diagnostics.push(
                Diagnostic::warning(format!("the token `{name}` is not used"))
                    .at(loc, "")
                    .help(help),
            );
        }
        if options.require_aliases && token.alias.is_none() {
            diagnostics
                .push(Diagnostic::warning(format!("the token `{name}` has no alias")).at(loc, ""));
        }
    }
}

fn unreachable_rules(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let rules = &grammar.expanded.joined.rules;
    let mut reached = IndexVec::filled(false, rules.len());
    for instance in grammar.expanded.instances.iter() {
        reached[instance.rule] = true;
    }
    for (id, rule) in rules.enumerate() {
        // A rule with parameters is a library's, and no grammar is expected to use them all.
        if !reached[id] && rule.provenance == Provenance::Named && rule.arity == 0 {
            diagnostics.push(
                Diagnostic::warning(format!(
                    "the rule `{}` is not reachable from any start symbol",
                    rule.name
                ))
                .at(rule.loc, ""),
            );
        }
    }
}

/// An occurrence of `target` in a production, at an index, with only nullable symbols before it.
struct Corner {
    production: ProductionId,
    at: usize,
    target: Nonterminal,
}

/// Among the corners that `is_edge` keeps, one that `is_fault` picks and that lies on a cycle,
/// with the names along that cycle.
fn find_cycle(
    grammar: &Grammar,
    analysis: &Analysis,
    is_edge: &dyn Fn(&Corner) -> bool,
    is_fault: &dyn Fn(&Corner) -> bool,
) -> Option<(Corner, String)> {
    let mut corners = Vec::new();
    for (production, body) in grammar.productions.enumerate() {
        for (at, symbol) in analysis.leading(&body.rhs).iter().enumerate() {
            if let Symbol::Nonterminal(target) = *symbol {
                corners.extend(Some(Corner { production, at, target }).filter(is_edge));
            }
        }
    }
    let lhs = |corner: &Corner| grammar.productions[corner.production].lhs;
    let mut edges = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
    for corner in corners.iter() {
        edges[lhs(corner)].push(corner.target);
    }
    let components = graph::component_numbers(&edges);
    let corner = corners
        .into_iter()
        .find(|corner| is_fault(corner) && components[lhs(corner)] == components[corner.target])?;
    let cycle =
        std::iter::once(lhs(&corner)).chain(graph::path(&edges, corner.target, lhs(&corner)));
    let names: Vec<_> =
        cycle.map(|nonterminal| format!("`{}`", grammar.nonterminals[nonterminal].name)).collect();
    Some((corner, names.join(" -> ")))
}

fn cycle(grammar: &Grammar, analysis: &Analysis) -> Option<Diagnostic> {
    let is_alone = |corner: &Corner| {
        grammar.productions[corner.production].rhs[corner.at + 1..]
            .iter()
            .all(|&symbol| analysis.nullable(symbol))
    };
    let (corner, names) = find_cycle(grammar, analysis, &is_alone, &|_| true)?;
    let production = &grammar.productions[corner.production];
    let name = &grammar.nonterminals[production.lhs].name;
    let hint = (production.rhs.len() > 1).then(|| {
        format!("in `{}`, the other symbols can be empty", grammar.show(corner.production, None))
    });
    let error =
        Diagnostic::error(format!("the grammar is cyclic: `{name}` can stand for just itself"));
    Some(
        error
            .at(grammar.production_loc(corner.production), "")
            .note(format!("{names} reads no token, so it could repeat for ever"))
            .help_if(hint),
    )
}

fn hidden_left_recursion(grammar: &Grammar, analysis: &Analysis) -> Option<Diagnostic> {
    let (corner, names) = find_cycle(grammar, analysis, &|_| true, &|corner| corner.at > 0)?;
    let production = &grammar.productions[corner.production];
    let prefix = grammar.names(production.rhs[..corner.at].iter().copied());
    let error = Diagnostic::error(format!(
        "`{}` is left-recursive behind symbols that can be empty",
        grammar.nonterminals[production.lhs].name
    ));
    Some(
        error
            .at(grammar.production_loc(corner.production), format!("`{prefix}` can be empty"))
            .note(format!("with {names}, no lookahead tells how many empty `{prefix}` to reduce"))
            .help("inline the rule that can be empty, or write `ioption` for `option`")
            .help(match grammar.uses_error() {
                true => "`%glr` can parse this, but only in a grammar without `error` rules",
                false => "or declare `%glr`, which tries each number",
            }),
    )
}

/// Advises against `item* error`. The list recurses to the right, so while the parser is inside an
/// item, no state on its stack is past the list.
pub(crate) fn errors_after_lists(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut seen = IndexSet::default();
    for (id, production) in grammar.productions.enumerate() {
        for pair in production.rhs.windows(2) {
            if let [Symbol::Nonterminal(list), Symbol::Terminal(next)] = *pair
                && next == grammar.error()
                && grammar.attribute(pair[0], "backwards").is_some()
                && seen.insert(grammar.branch(id))
            {
                let name = &grammar.nonterminals[list].name;
                let message = format!(
                    "this `error` cannot recover from a mistake inside an item of `{name}`"
                );
                diagnostics.push(
                    Diagnostic::advice(Advice::ErrorAfterList, message)
                        .at(grammar.production_loc(id), "")
                        .note("the list recurses to the right, so it is not on the stack until it ends")
                        .help("write the list with left recursion, as in `items: {} | items item {}`")
                        .help("or declare `%repair`, which needs no `error` rule"),
                );
            }
        }
    }
}
