//! Lists what new precedence decides. A level that was meant for one conflict may settle others,
//! so the list comes from comparing two parsers, and not from the fix.

use super::trial;
use crate::context::Contexts;
use crate::message::{Message, mention};
use crate::site::{Kind, Site};
use crate::tree::Tree;
use crate::witness::Witness;
use crate::words::Example;
use rmenhir_common::collections::{IndexMap, IteratorExt};
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::{Symbol, Terminal};
use rmenhir_grammars::lr::Item;
use rmenhir_grammars::lr::precedence::{self, Verdict};

/// Around the phrase that the chosen reading makes.
const BRACKETS: [&str; 2] = ["⟦", "⟧"];

/// A paragraph for each production and verdict. `new` has the productions of `old`, whose open
/// conflicts are `sites`.
pub(super) fn list(old: &Parser, sites: &[Site], new: &Parser) -> Vec<String> {
    let (contexts, grammar) = (Contexts::new(old), &old.grammar);
    let mut groups: IndexMap<_, Vec<(&Site, Terminal)>> = IndexMap::default();
    for site in sites.iter().filter(|site| site.kind == Kind::ShiftReduce) {
        for token in site.tokens.iter() {
            if let Some(verdict) = precedence::compare(&new.grammar, token, site.reduce) {
                groups.entry((site.reduce, verdict)).or_default().push((site, token));
            }
        }
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|((production, _), _)| (grammar.production_loc(*production), *production));
    let mut paragraphs = Vec::new();
    for ((production, verdict), mut cases) in groups {
        cases.sort_by_key(|(site, token)| (contexts.distance(site.state), *token));
        let tokens = cases.iter().map(|&(_, token)| token).distinct();
        let example = |token: Terminal| {
            let (site, _) = cases.iter().find(|case| case.1 == token).expect("it is a case's");
            Witness::at(&contexts, site, token)
        };
        let witnesses: Vec<_> = tokens.iter().copied().map(example).collect();
        let (cause, witness) = (witnesses[0].site.clone().into(), &witnesses[0]);
        let message = Message { contexts: &contexts, cause: &cause, witness };
        let tokens = tokens.into_iter().map(|token| mention(grammar, token)).joined(", ");
        let production = message.item(Item { production, dot: u32::MAX });
        let (verb, chosen) = match verdict {
            Verdict::Shift => ("gives way to", Some(0)),
            Verdict::Reduce => ("ends before", Some(1)),
            Verdict::Neither => ("cannot be followed by", None),
        };
        let mut text = format!("`{production}` {verb} {tokens}");
        if let Some(side) = chosen {
            let mut words = Vec::new();
            spell(&contexts, &witness.readings[side].tree, &mut words);
            text += &format!("\n    read as: {}", words.join(" "));
        }
        let mut losers = witnesses.iter().map(|it| &it.readings[usize::from(chosen != Some(1))]);
        if let Some(lost) = losers.find(|it| chosen.is_none() || trial::refuses(new, &contexts, it))
        {
            text += &format!("\n    refused: {}", message.input(lost));
        }
        paragraphs.push(text);
    }
    paragraphs
}

/// The input of `tree`, with its focus in brackets.
fn spell(contexts: &Contexts, tree: &Tree, words: &mut Vec<String>) {
    match tree {
        Tree::Leaf(symbol) => {
            let (grammar, mut example) = (&contexts.parser.grammar, Example::default());
            contexts.words.spell(*symbol, &mut example);
            let word = |&symbol: &Symbol| crate::message::word(grammar, symbol);
            words.extend(example.leaves.iter().map(word).filter(|word| !word.is_empty()));
        }
        Tree::Empty(_) => {}
        Tree::Node { children, is_focus, .. } => {
            words.extend(is_focus.then(|| BRACKETS[0].into()));
            children.iter().for_each(|child| spell(contexts, child, words));
            words.extend(is_focus.then(|| BRACKETS[1].into()));
        }
    }
}
