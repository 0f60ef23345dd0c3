//! Says which of the textbook classes a grammar is in.
//!
//! The classes are about productions alone, so precedence is set aside, and is mentioned only where
//! it would remove every conflict. The end of the input counts as a token.

use rmenhir_common::diagnostic::count;
use rmenhir_conflicts::cause::Cause;
use rmenhir_conflicts::context::Contexts;
use rmenhir_conflicts::message::{Message, mention};
use rmenhir_conflicts::site;
use rmenhir_conflicts::witness::Witness;
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{ProductionId, Symbol};
use rmenhir_grammars::lr::{Automaton, Construction};

const CLASSES: [(&str, Construction); 4] = [
    ("LR(0)", Construction::Lr0),
    ("SLR(1)", Construction::Slr),
    ("LALR(1)", Construction::Lalr),
    ("LR(1)", Construction::Merged),
];

/// A line for each class, and under each "no" its witness. `parser` is left as it was.
pub(crate) fn classify(parser: &mut Parser) -> String {
    let mut text = answer("LL(1)", predictive_conflict(parser));
    for (name, construction) in CLASSES {
        let names = &mut parser.grammar.expanded.joined.declarations.precedence;
        let levels: Vec<_> = names.iter_mut().map(|name| name.level.take()).collect();
        let witness = Automaton::new(&parser.grammar, &parser.analysis, construction).map(|bare| {
            let own = std::mem::replace(&mut parser.automaton, bare);
            let witness = lr_conflict(parser);
            parser.automaton = own;
            witness
        });
        let names = &mut parser.grammar.expanded.joined.declarations.precedence;
        for (name, level) in names.iter_mut().zip(&levels) {
            name.level = *level;
        }
        let Ok(mut witness) = witness else {
            text += &format!("{name}: unknown, since its automaton is too large\n");
            continue;
        };
        if !witness.is_empty()
            && levels.iter().any(Option::is_some)
            && Automaton::new(&parser.grammar, &parser.analysis, construction)
                .is_ok_and(|ranked| ranked.conflicts().next().is_none())
        {
            witness.push("the precedence declarations settle all of its conflicts".into());
        }
        text += &answer(name, witness);
    }
    text
}

fn answer(class: &str, witness: Vec<String>) -> String {
    let verdict = format!("{class}: {}\n", if witness.is_empty() { "yes" } else { "no" });
    witness.iter().fold(verdict, |text, line| text + "  " + line + "\n")
}

/// Two productions of one rule that the same token selects, if there are any.
fn predictive_conflict(Parser { grammar, analysis, .. }: &Parser) -> Vec<String> {
    let predictors = |id: ProductionId| {
        let production = &grammar.productions[id];
        let mut tokens = TokenSet::empty(grammar.terminals().len());
        let leading = analysis.leading(&production.rhs);
        for &symbol in leading.iter() {
            analysis.add_first(symbol, &mut tokens);
        }
        if leading.iter().all(|&symbol| analysis.nullable(symbol)) {
            tokens.add(&analysis.follow[production.lhs]);
        }
        tokens
    };
    for nonterminal in grammar.proper_nonterminals() {
        let info = &grammar.nonterminals[nonterminal];
        let mut taken = TokenSet::empty(grammar.terminals().len());
        for &second in &info.productions {
            let own = predictors(second);
            if let Some(token) = own.intersection(&taken).iter().next() {
                let first = info.productions.iter().find(|&&id| predictors(id).contains(token));
                let line = |&id: &ProductionId| {
                    let is_left = grammar.productions[id].rhs.first()
                        == Some(&Symbol::Nonterminal(nonterminal));
                    format!(
                        "  {}{}",
                        grammar.show(id, None),
                        if is_left { "   (left-recursive)" } else { "" }
                    )
                };
                let token = mention(grammar, token);
                let title = format!("with {token} next, `{}` could be either of", info.name);
                return [title]
                    .into_iter()
                    .chain(first.into_iter().chain([&second]).map(line))
                    .collect();
            }
            taken.add(&own);
        }
    }
    Vec::new()
}

/// The conflict that the shortest input reaches, if there is any.
fn lr_conflict(parser: &Parser) -> Vec<String> {
    let Parser { grammar, automaton, .. } = parser;
    if automaton.conflicts().next().is_none() {
        return Vec::new();
    }
    let contexts = &Contexts::new(parser);
    let Some((state, tokens)) =
        automaton.conflicts().min_by_key(|&(state, _)| contexts.distance(state))
    else {
        return Vec::new();
    };
    let cause =
        &Cause { sites: site::in_state(parser, state, tokens), is_artefact: false, is_fork: false };
    let witness = &Witness::find(contexts, cause);
    let (message, token) = (Message { contexts, cause, witness }, mention(grammar, witness.token));
    let actions = witness.readings.iter().map(|reading| {
        let verb = if reading.item.next(grammar).is_some() { "shift " } else { "reduce" };
        format!("  {verb} {}", message.item(reading.item))
    });
    let states = count(automaton.conflicts().count(), "state");
    let title = format!(
        "{} conflict {}, with {token} next (conflicts in {states})",
        witness.site.kind.name(),
        message.prefix(&witness.readings[1]),
    );
    [title].into_iter().chain(actions).collect()
}
