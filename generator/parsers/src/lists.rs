//! How the lists of the standard library are gathered.
//!
//! They recurse to the right, so all the items of a list are on their stack, in order, before its
//! first reduction. Where it can, the parser leaves them there and only counts them; the rule that
//! uses the list takes them with one copy. Otherwise the list is built backwards, and turned.

use super::layout::{Class, Effect, Kept, Layout, Type, symbol_number};
use rmenhir_grammars::expand::{InstanceId, Part};
use rmenhir_grammars::grammar::{Grammar, Ingredient, Nonterminal, ProductionId, Recipe, Symbol};

fn is_backwards(grammar: &Grammar, instance: InstanceId) -> bool {
    let joined = &grammar.expanded.joined;
    let rule = &joined.rules[grammar.expanded.instances[instance].rule];
    rule.attributes.iter().any(|attribute| attribute.name == "backwards")
        && rule.branches.iter().any(|&branch| joined.branches[branch].standard)
}

/// Whether `recipe` is one of the standard library's for `list`.
fn builds(grammar: &Grammar, recipe: &Recipe, list: InstanceId) -> bool {
    let clause = &grammar.expanded.clauses[recipe.clause];
    list == clause.instance && grammar.expanded.joined.branches[clause.branch].standard
}

/// Whether `part` is a list of the standard library, and `recipe` is not one that builds it.
pub(super) fn finishes(grammar: &Grammar, recipe: &Recipe, part: Part) -> bool {
    matches!(part, Part::Instance(list) if is_backwards(grammar, list) && !builds(grammar, recipe, list))
}

impl Layout {
    /// Makes counts of the lists whose items can stay where they are.
    pub fn count_lists(&mut self, grammar: &Grammar) {
        let counts = self.types.push(Type::Count);
        for list in grammar.proper_nonterminals() {
            if let Some(items) = self.item_class(grammar, list) {
                self.kept[symbol_number(grammar, Symbol::Nonterminal(list))] = Kept {
                    value: Some(counts),
                    items: Some(items),
                    ..self.kept(grammar, Symbol::Nonterminal(list))
                };
            }
        }
    }

    /// The stack on which the items of `list` lie together, if there is one.
    fn item_class(&self, grammar: &Grammar, list: Nonterminal) -> Option<Class> {
        let instance = grammar.nonterminals[list].instance;
        // A declared type may coerce the items.
        let is_inferred = |class| matches!(self.types[class], Type::Inferred(_));
        if !is_backwards(grammar, instance)
            || !is_inferred(self.class(grammar, Part::Instance(instance)))
        {
            return None;
        }
        let mut items = None;
        for &id in &grammar.nonterminals[list].productions {
            let production = &grammar.productions[id];
            let recipe = production.recipe.as_deref().filter(|it| builds(grammar, it, instance))?;
            if recipe.ingredients.is_empty() {
                continue;
            }
            let item = self.source(grammar, recipe, 0, 0)?;
            let class = self.kept(grammar, production.rhs[item]).value?;
            let is_in_the_way = |at: usize| match production.rhs[at] {
                Symbol::Nonterminal(rule) if rule == list => at + 1 < production.rhs.len(),
                Symbol::Nonterminal(rule)
                    if is_backwards(grammar, grammar.nonterminals[rule].instance) =>
                {
                    true
                }
                other => at != item && self.kept(grammar, other).value.is_some(),
            };
            if (0..production.rhs.len()).any(is_in_the_way)
                || runs_actions(self, recipe)
                || self.types[class] == Type::Error
                || *items.get_or_insert(class) != class
            {
                return None;
            }
        }
        items
    }

    /// The symbol whose value is that of the production, untouched.
    pub fn passed_on(&self, grammar: &Grammar, id: ProductionId) -> Option<usize> {
        self.passed_by(grammar, grammar.productions[id].recipe.as_deref()?, 0)
    }

    fn passed_by(&self, grammar: &Grammar, recipe: &Recipe, first: usize) -> Option<usize> {
        let Effect::Passes(index) = self.effects[recipe.clause] else { return None };
        let own = Part::Instance(grammar.expanded.clauses[recipe.clause].instance);
        self.source(grammar, recipe, first, index).filter(|_| !finishes(grammar, recipe, own))
    }

    /// The symbol whose value, untouched, is that of the ingredient `index`.
    fn source(
        &self,
        grammar: &Grammar,
        recipe: &Recipe,
        first: usize,
        index: usize,
    ) -> Option<usize> {
        if finishes(grammar, recipe, grammar.expanded.clauses[recipe.clause].parts[index]) {
            return None;
        }
        match recipe.placed(first).nth(index)? {
            (at, Ingredient::Symbol) => Some(at),
            (at, Ingredient::Inlined(inner)) => self.passed_by(grammar, inner, at),
        }
    }
}

/// Whether some rule that is inlined in `recipe` has an action to run.
fn runs_actions(layout: &Layout, recipe: &Recipe) -> bool {
    recipe.ingredients.iter().any(|ingredient| match ingredient {
        Ingredient::Symbol => false,
        Ingredient::Inlined(inner) => {
            layout.effects[inner.clause] == Effect::Runs || runs_actions(layout, inner)
        }
    })
}
