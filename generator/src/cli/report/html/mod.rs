//! One self-contained page about a grammar: its conflicts, its rules and its states.
//!
//! Conflicts and rules are plain markup. States are data that the page's script draws a screenful
//! at a time, which keeps the page quick however many there are.

mod conflicts;
mod railroad;
mod rules;
mod states;

use rmenhir_common::diagnostic::count;
use rmenhir_common::source::Sources;
use rmenhir_conflicts::explain::Explanations;
use rmenhir_grammars::Parser;

/// Text for an element or a quoted attribute.
fn escape(text: &str) -> String {
    let text =
        text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(|c: char| c.is_control() && c != '\n', "\u{FFFD}")
}

pub(crate) fn page(
    title: &str,
    sources: &Sources,
    parser: &Parser,
    explanations: Option<&Explanations>,
) -> String {
    let Parser { grammar, automaton, .. } = parser;
    let (rules, states) = (rules::all(sources, parser), automaton.states.len());
    let conflicts = explanations.map_or(0, |all| all.list.len() + all.rest.len());
    let productions = grammar.productions.len() - grammar.entries().count();
    format!(
        r##"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<header>
<h1>{title}</h1>
<nav><a href="#conflicts">Conflicts <b>{conflicts}</b></a> <a href="#rules">Rules <b>{rule_count}</b></a> <a href="#states">States <b>{states}</b></a></nav>
<span class="quiet">{tokens}, {productions}</span>
<input id="search" type="search" placeholder="Search: a symbol, a state number, conflict" aria-label="Search">
</header>
<main>
<section id="conflicts">
{conflict_cards}</section>
<section id="rules">
{rule_cards}</section>
<section id="states"><noscript>Showing the states needs JavaScript.</noscript><p id="matches" class="quiet"></p><div id="state-list"></div><button id="more">Show more</button></section>
</main>
<script type="application/json" id="automaton">{data}</script>
<script>
{script}</script>
</body>
</html>
"##,
        title = escape(title),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        tokens = count(grammar.tokens().count(), "token"),
        productions = count(productions, "production"),
        conflict_cards = explanations
            .map_or("<p>There is no conflict.</p>\n".into(), |all| conflicts::all(sources, all)),
        rule_count = rules.len(),
        rule_cards = rules.concat(),
        // In JSON, `<` occurs only inside strings, where its escape cannot end the element.
        data = states::data(parser, explanations).replace('<', "\\u003c"),
    )
}
