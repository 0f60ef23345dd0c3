//! From a production back to the text that the user wrote.

use super::tree::Reading;
use rmenhir_common::source::Loc;
use rmenhir_grammars::grammar::{Grammar, Ingredient, ProductionId, Recipe};
use rmenhir_grammars::join::{Branch, Head, Term};
use rmenhir_grammars::lr::Item;

fn branch<'a>(grammar: &'a Grammar, recipe: &Recipe) -> &'a Branch {
    &grammar.expanded.joined.branches[grammar.expanded.clauses[recipe.clause].branch]
}

/// The production's branch, unless it is an entry or belongs to the standard library.
pub(super) fn own_branch(grammar: &Grammar, production: ProductionId) -> Option<&Branch> {
    let recipe = grammar.productions[production].recipe.as_ref()?;
    Some(branch(grammar, recipe)).filter(|branch| !branch.standard)
}

/// The innermost of the user's branches that holds the symbol after the dot, and the term there
/// that it comes from.
pub(super) fn origin(grammar: &Grammar, item: Item) -> Option<(&Branch, &Term)> {
    let mut inner = grammar.productions[item.production].recipe.as_deref();
    let (mut first, mut found) = (0, None);
    while let Some(recipe) = inner {
        let holds = |(_, (at, part)): &(usize, (usize, &Ingredient))| {
            (*at..at + part.width()).contains(&(item.dot as usize))
        };
        let (index, (at, part)) = recipe.placed(first).enumerate().find(holds)?;
        let branch = branch(grammar, recipe);
        if !branch.standard {
            found = Some((branch, &branch.producers[index].term));
        }
        first = at;
        inner = if let Ingredient::Inlined(recipe) = part { Some(recipe) } else { None };
    }
    found
}

/// The production of the reading's focus. For a standard rule, that is the use of it which this
/// reading goes through, of all the uses that there may be.
pub(super) fn focus(grammar: &Grammar, reading: &Reading) -> Loc {
    let production = reading.item.production;
    let head = Head::Rule(grammar.instance(grammar.productions[production].lhs).rule);
    // A parameter only passes the rule on: it was written further out.
    let written = |term| find(term, head).or((!has_parameter(term)).then_some(term));
    let used = || {
        let ancestors = reading.ancestors();
        let mut terms = ancestors.iter().filter_map(|&item| Some(origin(grammar, item)?.1));
        terms.clone().find_map(written).or(terms.next()).map(|term| term.loc)
    };
    own_branch(grammar, production)
        .map(|branch| branch.loc)
        .or_else(used)
        .unwrap_or_else(|| grammar.production_loc(production))
}

/// The outermost application of `head` in `term`.
pub(super) fn find(term: &Term, head: Head) -> Option<&Term> {
    if term.head == head {
        Some(term)
    } else {
        term.arguments.iter().find_map(|inner| find(inner, head))
    }
}

fn has_parameter(term: &Term) -> bool {
    matches!(term.head, Head::Parameter(_)) || term.arguments.iter().any(has_parameter)
}

/// The branch of an `%inline` rule that gave `item` the symbol at its dot, or its last one.
pub(super) fn inlined(grammar: &Grammar, item: Item) -> Option<Loc> {
    let last = grammar.productions[item.production].rhs.len().checked_sub(1)?;
    let (branch, _) = origin(grammar, Item { dot: item.dot.min(last as u32), ..item })?;
    let outer = grammar.production_loc(item.production);
    let is_inside =
        branch.loc.file == outer.file && (outer.start()..outer.end()).contains(&branch.loc.start());
    (!is_inside).then_some(branch.loc)
}
