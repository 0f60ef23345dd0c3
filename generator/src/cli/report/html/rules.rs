//! A card for each rule as it is written. The standard library's options and lists become bypasses
//! and loops.

use super::escape;
use super::railroad::Track;
use rmenhir_common::source::Sources;
use rmenhir_conflicts::message::spelling;
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{Grammar, Nonterminal, Symbol};
use rmenhir_grammars::join::{Head, Provenance, RuleId, Term};
use std::collections::BTreeMap;

pub(super) fn all(sources: &Sources, parser: &Parser) -> Vec<String> {
    let grammar = &parser.grammar;
    let rules = &grammar.expanded.joined.rules;
    let nonterminals: BTreeMap<RuleId, Nonterminal> =
        grammar.proper_nonterminals().map(|id| (grammar.instance(id).rule, id)).collect();
    let named = rules.enumerate().filter(|(_, rule)| rule.provenance == Provenance::Named);
    let cards = named.map(|(id, rule)| {
        let is_start = grammar.expanded.joined.starts.iter().any(|&(start, _)| start == id);
        let badges = [(is_start, "start"), (rule.inline, "inline"), (rule.arity > 0, "parameterised")];
        let badges = badges.iter().filter(|(holds, _)| *holds);
        let sets = nonterminals.get(&id).filter(|_| rule.arity == 0).map(|&id| sets(parser, id));
        format!(
            "<article id=\"rule-{name}\"><h2><code>{name}</code> {badges}<span class=\"quiet\">{place}</span></h2>\
             <div class=\"diagram\">{diagram}</div>{sets}</article>\n",
            name = escape(&rule.name),
            badges = badges.map(|(_, text)| format!("<span class=\"badge\">{text}</span> ")).collect::<String>(),
            place = escape(&sources.file_line(rule.loc)),
            diagram = branches(sources, grammar, id).svg(),
            sets = sets.unwrap_or_default(),
        )
    });
    cards.collect()
}

fn sets(Parser { grammar, analysis, .. }: &Parser, id: Nonterminal) -> String {
    let names = |tokens: &TokenSet| {
        let names = tokens.iter().map(|token| spelling(grammar, Symbol::Terminal(token)));
        escape(&names.collect::<Vec<_>>().join(" "))
    };
    format!(
        "<details class=\"quiet\"><summary>FIRST and FOLLOW{}</summary>\
         <p>FIRST: <code>{}</code></p><p>FOLLOW: <code>{}</code></p></details>",
        if analysis.nullable(Symbol::Nonterminal(id)) { "; can be empty" } else { "" },
        names(&analysis.first[id]),
        names(&analysis.follow[id]),
    )
}

fn branches(sources: &Sources, grammar: &Grammar, rule: RuleId) -> Track {
    let joined = &grammar.expanded.joined;
    let rows = joined.rules[rule].branches.iter().map(|&id| {
        let producers = joined.branches[id].producers.iter();
        Track::Sequence(producers.map(|one| track(sources, grammar, &one.term)).collect())
    });
    Track::Choice(rows.collect())
}

fn track(sources: &Sources, grammar: &Grammar, term: &Term) -> Track {
    let written = || sources.text(term.loc).split_whitespace().collect::<Vec<_>>().join(" ");
    let id = match term.head {
        Head::Terminal(token) => {
            return Track::Token(spelling(grammar, Symbol::Terminal(token)).into());
        }
        Head::Parameter(_) => return Track::Rule(written(), None),
        Head::Rule(id) => id,
    };
    let rule = &grammar.expanded.joined.rules[id];
    match rule.provenance {
        Provenance::Named => return Track::Rule(written(), Some(format!("rule-{}", rule.name))),
        Provenance::Anonymous => return branches(sources, grammar, id),
        Provenance::Standard => {}
    }
    let mut arguments: Vec<_> =
        term.arguments.iter().map(|one| track(sources, grammar, one)).collect();
    let mut next = || arguments.pop().unwrap_or_else(Track::nothing);
    match rule.name.as_str() {
        "option" | "ioption" | "boption" | "loption" => next().optional(),
        "list" => next().repeated(Track::nothing()).optional(),
        "nonempty_list" => next().repeated(Track::nothing()),
        "separated_list" => next().repeated(next()).optional(),
        "separated_nonempty_list" => next().repeated(next()),
        // All the others match their arguments in order.
        _ => Track::Sequence(arguments),
    }
}
