//! Proposals that change rules: `%inline`, `ioption`, and a token to end a start symbol.

use super::Fix;
use super::edit::{self, Edit};
use crate::context::after_dot;
use crate::message::listed;
use crate::places::{self, find};
use crate::proof::Finding;
use crate::site::Kind;
use crate::tree::Reading;
use crate::witness::Witness;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::{Grammar, Nonterminal, Symbol};
use rmenhir_grammars::join::action::Body;
use rmenhir_grammars::join::{Head, Provenance, Rule};
use rmenhir_grammars::lr::Item;
use std::collections::BTreeSet;

/// Standard rules, each with its inlined twin.
const TWINS: [(&str, &str); 3] =
    [("option", "ioption"), ("midrule", "endrule"), ("embedded", "endrule")];

/// A nonterminal to inline and, for a standard rule, the items that use it.
type Target = (Nonterminal, Vec<Item>);

fn rule(grammar: &Grammar, nonterminal: Nonterminal) -> &Rule {
    &grammar.expanded.joined.rules[grammar.instance(nonterminal).rule]
}

/// Whether the rule is written `let name := …`.
fn has_let(sources: &Sources, rule: &Rule) -> bool {
    let before = sources.file(rule.loc.file).text[..rule.loc.start()].trim_end();
    before.strip_suffix("let").is_some_and(|before| !before.ends_with(char::is_alphanumeric))
}

/// Ways to spare the parser the reductions that it cannot decide on, the smallest first.
pub(super) fn postponements(sources: &Sources, parser: &Parser, finding: &Finding) -> Vec<Fix> {
    let (Parser { grammar, automaton, .. }, Finding { cause, witness, .. }) = (parser, finding);
    let [first, second] =
        witness.readings.each_ref().map(|reading| reduced_at_point(parser, reading));
    // All that the sites reduce; an empty rule's users are in the same state.
    let mut all: Vec<Target> = Vec::new();
    for site in &cause.sites {
        let rival = (site.kind == Kind::ReduceReduce).then_some(site.rival.production);
        for production in rival.into_iter().chain([site.reduce]).map(|id| &grammar.productions[id])
        {
            let target = automaton.states[site.state].target(Symbol::Nonterminal(production.lhs));
            let users =
                target.filter(|_| production.rhs.is_empty()).map(|state| automaton.kernel(state));
            let users = users.into_iter().flatten().map(|&item| Item { dot: item.dot - 1, ..item });
            all.push((production.lhs, users.collect()));
        }
    }
    let head = |chain: &[Target]| chain[..chain.len().min(1)].to_vec();
    let choices = [
        [head(&first), head(&second)].concat(),
        all.clone(),
        [first.clone(), second.clone()].concat(),
        [all, first, second].concat(),
    ];
    let mut fixes: Vec<Fix> = Vec::new();
    for fix in choices.iter().filter_map(|targets| inline(sources, grammar, targets)) {
        if fixes.iter().all(|known| known.edits != fix.edits) {
            fixes.push(fix);
        }
    }
    fixes
}

/// Ways to turn a choice between two reductions into one that precedence can make: without the
/// rule that one reading reduces, that reading shifts. Each has the number of that reading.
pub(super) fn one_reduction(
    sources: &Sources,
    parser: &Parser,
    witness: &Witness,
) -> Vec<(usize, Fix)> {
    /// The most rules that are inlined into each other.
    const MAX_DEPTH: usize = 3;
    if witness.site.kind != Kind::ReduceReduce {
        return Vec::new();
    }
    let chains = witness.readings.each_ref().map(|reading| reduced_at_point(parser, reading));
    let choices = (1..=MAX_DEPTH).flat_map(|depth| [(0, depth), (1, depth)]);
    let fix = |(side, depth): (usize, usize)| {
        Some((side, inline(sources, &parser.grammar, chains[side].get(..depth)?)?))
    };
    let recursive = (0..2).filter_map(|side| {
        let lhs = parser.grammar.productions[witness.readings[side].item.production].lhs;
        Some((side, inline_recursive(sources, &parser.grammar, lhs)?))
    });
    choices.filter_map(fix).chain(recursive).collect()
}

/// Inlines a rule that uses itself, by sending those uses through a new rule.
fn inline_recursive(sources: &Sources, grammar: &Grammar, id: Nonterminal) -> Option<Fix> {
    let (joined, rule) = (&grammar.expanded.joined, rule(grammar, id));
    // After `let`, the name of a symbol may also be that of its value.
    if rule.provenance != Provenance::Named || rule.arity > 0 || has_let(sources, rule) {
        return None;
    }
    let (name, head) = (sources.text(rule.loc), Head::Rule(grammar.instance(id).rule));
    let inner = unused_name(grammar, format!("inner_{name}"));
    let producers = rule.branches.iter().flat_map(|&id| &joined.branches[id].producers);
    let uses = producers.filter_map(|producer| find(&producer.term, head));
    let mut edits: Vec<_> = uses.map(|term| Edit { loc: term.loc, text: inner.clone() }).collect();
    let last = &joined.branches[*rule.branches.last()?];
    let (Body::Code(end), false) = (&last.action.body, edits.is_empty()) else { return None };
    edits.push(Edit::insert(rule.loc.file, rule.loc.start(), "%inline "));
    edits.push(Edit::line_after(sources, *end, &format!("{inner}: x = {name} {{ x }}")));
    Some(Fix::rewrite(format!("inline `{name}` but for its uses in itself"), edit::tidy(edits)))
}

fn unused_name(grammar: &Grammar, mut name: String) -> String {
    while grammar.expanded.joined.rules.iter().any(|rule| rule.name == name) {
        name.push('_');
    }
    name
}

/// The nonterminals that `reading` reduces before it reads on, for as long as they can be inlined.
fn reduced_at_point(parser: &Parser, reading: &Reading) -> Vec<Target> {
    let Parser { grammar, analysis, .. } = parser;
    let (mut chain, mut child) = (Vec::new(), reading.item);
    for parent in reading.ancestors() {
        let lhs = grammar.productions[child.production].lhs;
        if !after_dot(grammar, child).iter().all(|&symbol| analysis.nullable(symbol))
            || !can_inline(grammar, lhs)
        {
            break;
        }
        chain.push((lhs, vec![parent]));
        child = Item { dot: parent.dot + 1, ..parent };
    }
    chain
}

fn can_inline(grammar: &Grammar, nonterminal: Nonterminal) -> bool {
    let (own, rule) = (Symbol::Nonterminal(nonterminal), rule(grammar, nonterminal));
    let mut uses =
        grammar.nonterminals[nonterminal].productions.iter().copied().chain(grammar.entries());
    !uses.any(|id| grammar.productions[id].rhs.contains(&own))
        && !rule.inline
        && (rule.provenance == Provenance::Named
            || TWINS.iter().any(|(name, _)| *name == rule.name))
}

/// Inlines the rules that stand where a production without tokens has its operator.
pub(super) fn hidden_operators(
    sources: &Sources,
    grammar: &Grammar,
    finding: &Finding,
) -> Option<Fix> {
    let sites = finding.cause.sites.iter().filter(|site| site.kind == Kind::ShiftReduce);
    let productions: BTreeSet<_> =
        sites.flat_map(|site| [site.reduce, site.rival.production]).collect();
    let is_operator = |&id: &Nonterminal| {
        let is_tokens =
            |rhs: &[Symbol]| !rhs.is_empty() && rhs.iter().all(|s| s.terminal().is_some());
        let own = &grammar.nonterminals[id].productions;
        can_inline(grammar, id) && own.iter().any(|&id| is_tokens(&grammar.productions[id].rhs))
    };
    let mut targets = Vec::new();
    for id in productions.into_iter().filter(|&id| grammar.prec_name(id).is_none()) {
        if let [.., operator, _] = grammar.productions[id].rhs[..] {
            targets.extend(operator.nonterminal().filter(is_operator).map(|id| (id, Vec::new())));
        }
    }
    inline(sources, grammar, &targets)
}

fn inline(sources: &Sources, grammar: &Grammar, targets: &[Target]) -> Option<Fix> {
    let (mut edits, mut named, mut twins) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for (nonterminal, users) in targets.iter().filter(|(id, _)| can_inline(grammar, *id)) {
        let rule = rule(grammar, *nonterminal);
        if rule.provenance == Provenance::Named {
            named.insert(format!("`{}`", sources.text(rule.loc)));
            edits.push(if has_let(sources, rule) {
                let at = rule.loc.end()
                    + sources.file(rule.loc.file).text[rule.loc.end()..].find(":=")?;
                Edit { loc: Loc::new(rule.loc.file, at..at + 2), text: "==".into() }
            } else {
                Edit::insert(rule.loc.file, rule.loc.start(), "%inline ")
            });
            continue;
        }
        let (name, twin) = TWINS.iter().find(|(name, _)| *name == rule.name)?;
        let head = Head::Rule(grammar.instance(*nonterminal).rule);
        for term in users.iter().filter_map(|&user| find(places::origin(grammar, user)?.1, head)) {
            let text = sources.text(term.loc);
            twins.insert(format!("write `{twin}` for `{name}`"));
            edits.push(match text.strip_suffix('?') {
                Some(operand) => {
                    Edit { loc: term.loc, text: format!("{twin}({})", operand.trim_end()) }
                }
                None => Edit { loc: term.loc.part(0..name.len()), text: twin.to_string() },
            });
        }
    }
    let named =
        (!named.is_empty()).then(|| format!("inline {}", listed(named.into_iter().collect())));
    let text = listed(named.into_iter().chain(twins).collect());
    (!edits.is_empty()).then(|| Fix::rewrite(text, edit::tidy(edits)))
}

/// Ways to end `start` with a token: in its own branches, or in a new start symbol around it.
pub(super) fn end_tokens(sources: &Sources, grammar: &Grammar, start: Nonterminal) -> Vec<Fix> {
    let (joined, instance, rule) =
        (&grammar.expanded.joined, grammar.instance(start), rule(grammar, start));
    let Some(&(_, declared)) = joined.starts.iter().find(|(id, _)| *id == instance.rule) else {
        return Vec::new();
    };
    let token = grammar.declarations().terminal("EOF").is_none();
    let token =
        token.then(|| Edit::line_before(sources, "%start", declared, "%token EOF")).flatten();
    let fix = |text: String, edits: Vec<Edit>| {
        Fix::rewrite(
            text + ",\nand have the lexer return it there; both readings are kept",
            edit::tidy(token.iter().cloned().chain(edits).collect()),
        )
    };
    let (name, mut fixes) = (sources.text(rule.loc), Vec::new());

    let users =
        grammar.productions.iter().filter(|user| user.rhs.contains(&Symbol::Nonterminal(start)));
    if users.count() == 1 && !has_let(sources, rule) {
        let edits = rule.branches.iter().map(|&id| &joined.branches[id]).filter_map(|branch| {
            let loc = branch.loc;
            match branch.producers.last() {
                None => Some(Edit::insert(loc.file, loc.start(), "EOF ")),
                Some(last) if sources.text(last.term.loc) == "EOF" => None,
                Some(_) => Some(Edit::insert(loc.file, loc.end(), " EOF")),
            }
        });
        fixes.push(fix(format!("mark the end of `{name}` with a token"), edits.collect()));
    }

    let outer = unused_name(grammar, format!("{name}_eof"));
    let (_, line) = sources.line_at(rule.loc.file, rule.loc.start());
    let marker = sources.file(rule.loc.file).text[line..rule.loc.start()].rfind("%%");
    let at = marker.map_or(line, |marker| line + marker + 2);
    let mut edits = vec![
        Edit { loc: declared, text: outer.clone() },
        Edit::insert(rule.loc.file, at, format!("{outer}: x = {name} EOF {{ x }}\n")),
    ];
    // A type given by `%start` goes with the name; one given by `%type` has to be repeated.
    let typed = joined.types.iter().find(|(term, _)| term.head == Head::Rule(instance.rule));
    if let Some((_, ty)) = typed.filter(|(term, _)| term.loc != declared) {
        let line = format!("%type <{}> {outer}", sources.text(*ty));
        edits.extend(Edit::line_before(sources, "%start", declared, &line));
    }
    fixes.push(fix(
        format!("start from a new rule that marks the end of `{name}` with a token"),
        edits,
    ));
    fixes
}
