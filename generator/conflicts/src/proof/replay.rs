//! Turns the moves of a successful search into the two trees of a whole input.

use crate::context::{Contexts, Need};
use crate::site::{Kind, Site, complete};
use crate::tree::{Reading, Tree};
use crate::witness::Witness;
use crate::words::{BARREN_WEIGHT, Example};
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{Grammar, ProductionId, Symbol};
use rmenhir_grammars::lr::sets::{SetId, Sets};
use rmenhir_grammars::lr::{Item, StateId};

/// The most positions that the search for a context looks at.
const FUEL: usize = 20_000;

#[derive(Clone, Copy)]
pub(super) enum Move {
    /// This state is put under both stacks.
    Underlay(StateId),
    /// The copy of this number reduces.
    Reduce(usize, ProductionId),
    /// Both copies read a symbol, which must start with a token of this set.
    Shift(Symbol, SetId),
}

/// The moves lead from `site` to two equal stacks, with one of some tokens next. The work of
/// finding an input around those is added to `steps`.
pub(super) fn replay(
    contexts: &Contexts,
    sets: &Sets,
    site: &Site,
    moves: &[Move],
    (stack, tokens): (&[StateId], SetId),
    steps: &mut usize,
) -> Option<Witness> {
    let Contexts { parser: Parser { grammar, automaton, .. }, words, .. } = contexts;
    let ((&top, below), tokens) = (stack.split_last()?, &sets[tokens]);
    let lhs = automaton.incoming(grammar, top)?.nonterminal()?;
    let mut fuel = FUEL;
    let path = contexts.path(below, [Some(Need { pops: 0, lhs, tokens }), None], &mut fuel);
    *steps += FUEL - fuel + moves.len();
    let path = path?;
    let ancestors = contexts.climb(&path, lhs, Some(tokens), &[])?;

    // The stack at the conflict: the way to the bottom state, then the states chosen on the way.
    let mut prefix = path[..path.len() - below.len()].to_vec();
    prefix.extend(moves.iter().rev().filter_map(|step| match step {
        Move::Underlay(state) => Some(*state),
        _ => None,
    }));
    prefix.push(site.state);
    let read = prefix.len() - 1;
    let leaves: Vec<Tree> = contexts.symbols(&prefix).map(Tree::Leaf).collect();
    let mut forests = [leaves.clone(), leaves];
    let (mut lacks_focus, mut is_lookahead) = ([site.kind == Kind::ReduceReduce, true], true);
    for &step in moves {
        match step {
            Move::Underlay(_) => {}
            Move::Reduce(side, production) => {
                let start = forests[side].len() - grammar.productions[production].rhs.len();
                let children = forests[side].split_off(start);
                let is_focus = std::mem::take(&mut lacks_focus[side]);
                forests[side].push(Tree::Node { production, children, is_focus });
            }
            Move::Shift(symbol, tokens) => {
                let tree =
                    shifted(contexts, symbol, &sets[tokens], std::mem::take(&mut is_lookahead));
                for forest in forests.iter_mut() {
                    forest.extend(tree.clone());
                }
            }
        }
    }
    let [mut first, second] = forests.map(|mut forest| {
        let top = forest.pop().expect("the last move is a reduction");
        contexts.wrap(forest, top, &ancestors)
    });
    let item = match site.kind {
        Kind::ReduceReduce => site.rival,
        _ => focus_on_shift(grammar, &mut first, read, site.reduce)?,
    };
    let readings = [
        Reading { tree: first, read, item },
        Reading { tree: second, read, item: complete(grammar, site.reduce) },
    ];

    // What makes it a proof is checked on the result, whatever the search did.
    let [one, two] = readings.each_ref().map(|reading| words.example(reading));
    let has_sentence = one.leaves.iter().all(|&leaf| words.weight(leaf) < BARREN_WEIGHT);
    let token = readings[0].lookahead(grammar)?;
    (has_sentence && one.leaves == two.leaves && one.nodes != two.nodes).then(|| Witness {
        site: site.clone(),
        token,
        readings,
    })
}

/// A tree for `symbol` that starts with one of `tokens`. It is a mere leaf if the shortest
/// sentence does so anyway, unless the token is the one that the message is about.
fn shifted(
    contexts: &Contexts,
    symbol: Symbol,
    tokens: &TokenSet,
    is_lookahead: bool,
) -> Option<Tree> {
    let (words, mut shortest) = (&contexts.words, Example::default());
    words.spell(symbol, &mut shortest);
    let fits = shortest.leaves.first().is_some_and(|&first| words.lead(&[first], tokens).is_some());
    if fits && !is_lookahead {
        return Some(Tree::Leaf(symbol));
    }
    words.open(&[symbol], words.lead(&[symbol], tokens)?).pop()
}

/// Marks the rival of the reduction `reduce`, and gives its item: the lowest node that has leaves
/// on both sides of the point or, against an empty reduction, the parent of the leaf after it.
fn focus_on_shift(
    grammar: &Grammar,
    mut tree: &mut Tree,
    mut read: usize,
    reduce: ProductionId,
) -> Option<Item> {
    let wants_symbols = !grammar.productions[reduce].rhs.is_empty();
    while let Tree::Node { production, children, is_focus } = tree {
        let dot = children.iter().position(|child| {
            read.checked_sub(child.leaves().len()).map(|rest| read = rest).is_none()
        })?;
        if matches!(children[dot], Tree::Leaf(_)) || wants_symbols && read == 0 {
            *is_focus = true;
            return Some(Item { production: *production, dot: dot as u32 });
        }
        tree = &mut children[dot];
    }
    None
}
