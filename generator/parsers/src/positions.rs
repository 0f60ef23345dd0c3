//! Turns position keywords into reads of what the stack keeps, and finds what it must keep.
//!
//! A production always ends where the last token did, so only positions inside it need the stack,
//! where a symbol's end is what the next one has before it.
//! An inlined rule's positions come from its own place among the production's symbols.

use super::layout::{symbol_number, symbols};
use rmenhir_common::collections::IndexVec;
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::{Ingredient, ProductionId, Recipe, Symbol};
use rmenhir_grammars::join::action::{Position, Subject};

/// A position that the stack can keep for a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    /// The end of the symbol before it.
    Before,
    Start,
}

impl Slot {
    /// The place of this slot in the `n`th cell from the top of the stack.
    pub fn in_cell(self, n: usize) -> String {
        format!("*__stack.{}({n})", if self == Slot::Before { "before" } else { "start" })
    }
}

/// A set of slots.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Slots(u32);

impl Slots {
    pub const ALL: Slots = Slots(3);

    pub fn iter(self) -> impl DoubleEndedIterator<Item = Slot> {
        [Slot::Before, Slot::Start].into_iter().filter(move |&slot| self.has(slot))
    }

    pub fn has(self, slot: Slot) -> bool {
        self.0 & 1 << slot as u32 != 0
    }

    pub fn insert(&mut self, slot: Slot) -> bool {
        let old = self.0;
        self.0 |= 1 << slot as u32;
        self.0 != old
    }
}

/// An offset in the input, at the time of a reduction.
pub(super) enum Offset {
    /// Of the production's symbol with this index.
    Kept(usize, Slot),
    LastEnd,
    /// The start of the first of these spans that is not empty, or else the last offset.
    FirstNonEmpty(Vec<[Offset; 2]>, Box<Offset>),
}

/// The value of a keyword: one offset, or the two of a span.
pub(super) fn offsets(
    parser: &Parser,
    rhs: &[Symbol],
    recipe: &Recipe,
    first: usize,
    position: Position,
) -> Vec<Offset> {
    let frame = Frame { parser, rhs };
    let start = |subject| match subject {
        Subject::Whole => frame.recipe_start(recipe, first),
        Subject::Trimmed => frame.trimmed_start(recipe, first),
        Subject::Before => frame.boundary(first),
        Subject::Producer(index) => recipe
            .placed(first)
            .nth(index)
            .map_or(Offset::LastEnd, |(at, part)| frame.start(part, at)),
    };
    let end = |subject| match subject {
        Subject::Whole | Subject::Trimmed => frame.boundary(first + recipe.len),
        Subject::Before => frame.boundary(first),
        Subject::Producer(index) => frame.boundary(
            first + recipe.ingredients[..=index].iter().map(Ingredient::width).sum::<usize>(),
        ),
    };
    match position {
        Position::Start(subject) => vec![start(subject)],
        Position::End(subject) => vec![end(subject)],
        Position::Span(subject) => vec![start(subject), end(subject)],
    }
}

/// What a production keeps in a slot of its own.
pub(super) fn result(parser: &Parser, production: ProductionId, slot: Slot) -> Offset {
    let production = &parser.grammar.productions[production];
    let frame = Frame { parser, rhs: &production.rhs };
    match (slot, &production.recipe) {
        (Slot::Start, Some(recipe)) => frame.recipe_start(recipe, 0),
        (Slot::Before, _) => frame.boundary(0),
        _ => Offset::LastEnd,
    }
}

struct Frame<'a> {
    parser: &'a Parser,
    rhs: &'a [Symbol],
}

impl Frame<'_> {
    /// The end of what comes before the symbol at `index`.
    fn boundary(&self, index: usize) -> Offset {
        if index == self.rhs.len() { Offset::LastEnd } else { Offset::Kept(index, Slot::Before) }
    }

    fn start(&self, ingredient: &Ingredient, at: usize) -> Offset {
        match ingredient {
            Ingredient::Symbol => Offset::Kept(at, Slot::Start),
            Ingredient::Inlined(recipe) => self.recipe_start(recipe, at),
        }
    }

    fn recipe_start(&self, recipe: &Recipe, at: usize) -> Offset {
        recipe.ingredients.first().map_or_else(|| self.boundary(at), |first| self.start(first, at))
    }

    /// As in Menhir, a token counts as not empty.
    fn trimmed_start(&self, recipe: &Recipe, first: usize) -> Offset {
        let (mut doubtful, mut fallback) = (Vec::new(), self.boundary(first + recipe.len));
        for (at, ingredient) in
            recipe.placed(first).filter(|(_, ingredient)| ingredient.width() > 0)
        {
            let end = at + ingredient.width();
            if !self.rhs[at..end].iter().all(|&symbol| self.parser.analysis.nullable(symbol)) {
                fallback = self.start(ingredient, at);
                break;
            }
            doubtful.push([self.start(ingredient, at), self.boundary(end)]);
        }
        if doubtful.is_empty() {
            fallback
        } else {
            Offset::FirstNonEmpty(doubtful, Box::new(fallback))
        }
    }
}

/// The slots that each symbol needs, by its number, and whether the end of the last token is read.
pub(super) fn needed(parser: &Parser) -> (Vec<Slots>, bool) {
    let grammar = &parser.grammar;
    let keywords: IndexVec<_, Vec<Position>> =
        grammar.expanded.joined.branches.iter().map(|branch| branch.action.positions()).collect();
    let mut pending: Vec<(ProductionId, Offset)> = Vec::new();
    for (id, production) in grammar.productions.enumerate() {
        let mut recipes: Vec<(usize, &Recipe)> =
            production.recipe.iter().map(|recipe| (0, &**recipe)).collect();
        while let Some((first, recipe)) = recipes.pop() {
            for &position in &keywords[grammar.expanded.clauses[recipe.clause].branch] {
                pending.extend(
                    offsets(parser, &production.rhs, recipe, first, position)
                        .into_iter()
                        .map(|offset| (id, offset)),
                );
            }
            for (at, ingredient) in recipe.placed(first) {
                if let Ingredient::Inlined(inner) = ingredient {
                    recipes.push((at, inner));
                }
            }
        }
    }
    let (mut slots, mut tracks_end): (Vec<Slots>, bool) =
        (symbols(grammar).map(|_| Slots::default()).collect(), false);
    while let Some((production, offset)) = pending.pop() {
        match offset {
            Offset::LastEnd => tracks_end = true,
            Offset::FirstNonEmpty(spans, last) => pending.extend(
                spans.into_iter().flatten().chain([*last]).map(|offset| (production, offset)),
            ),
            Offset::Kept(index, slot) => {
                let symbol = grammar.productions[production].rhs[index];
                tracks_end |= slot == Slot::Before;
                if let (true, Symbol::Nonterminal(nonterminal)) =
                    (slots[symbol_number(grammar, symbol)].insert(slot), symbol)
                {
                    pending.extend(
                        grammar.nonterminals[nonterminal]
                            .productions
                            .iter()
                            .map(|&id| (id, result(parser, id, slot))),
                    );
                }
            }
        }
    }
    (slots, tracks_end)
}
