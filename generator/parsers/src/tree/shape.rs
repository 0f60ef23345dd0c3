//! What each production leaves in the tree, and where its bindings are found.
//!
//! The children of each kind of node have numbered *slots*. A flattened rule numbers its own, and
//! gets a block of as many in whatever uses it, so the parser finds a child's slot by adding.

use super::flat::flattened;
use rmenhir_common::collections::{Idx, IndexMap, IndexSet, IndexVec, index_type};
use rmenhir_grammars::expand::Part;
use rmenhir_grammars::grammar::analysis::Analysis;
use rmenhir_grammars::grammar::{Grammar, Ingredient, Nonterminal, ProductionId, Recipe, Symbol};
use rmenhir_grammars::join::action::Pattern;
use rmenhir_grammars::syntax::Attribute;

/// The most kinds in a grammar, and slots in a kind.
pub(super) const LIMIT: usize = 30_000;

index_type!(NodeKind);

pub(crate) struct Shape {
    pub(super) flat: IndexVec<Nonterminal, bool>,
    pub(super) nodes: IndexVec<NodeKind, Node>,
    /// The node that each production makes, and the first slot of each of its symbols.
    pub(super) productions: IndexVec<ProductionId, (Option<NodeKind>, Vec<usize>)>,
    /// The slots of the flattened rules that have been worked out.
    lists: IndexVec<Nonterminal, Option<Slots>>,
}

pub(super) struct Node {
    pub name: String,
    pub productions: Vec<ProductionId>,
    pub slots: Slots,
}

/// The bindings that a symbol is under.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Reach {
    pub names: Vec<String>,
    /// Whether a binding of the whole rule takes it too, which a separator it does not.
    is_value: bool,
}

#[derive(Default)]
pub(super) struct Slots {
    pub all: Vec<(Symbol, Reach)>,
    blocks: IndexMap<(Symbol, Reach), usize>,
    /// For each binding, and under `None` for the whole rule, whether it can take several children.
    pub repeats: IndexMap<Option<String>, bool>,
}

/// The production's `[@node Name]`.
pub(super) fn node_name(grammar: &Grammar, id: ProductionId) -> Option<&Attribute> {
    grammar.expanded.joined.branches[grammar.branch(id)?]
        .attributes
        .iter()
        .rfind(|it| it.name == "node")
}

pub(super) fn rule_name(grammar: &Grammar, rule: Nonterminal) -> &str {
    &grammar.expanded.joined.rules[grammar.instance(rule).rule].name
}

impl Shape {
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Shape {
        let mut shape = Shape {
            flat: flattened(grammar, analysis),
            nodes: IndexVec::new(),
            productions: grammar
                .productions
                .iter()
                .map(|it| (None, vec![0; it.rhs.len()]))
                .collect(),
            lists: grammar.nonterminals.ids().map(|_| None).collect(),
        };
        let bodies = grammar.productions.iter().skip(grammar.entries().count());
        let used: IndexSet<Symbol> = bodies.flat_map(|it| &it.rhs).copied().collect();
        let mut kinds = IndexMap::default();
        for (id, production) in grammar.productions.enumerate() {
            let is_root = !used.contains(&Symbol::Nonterminal(production.lhs));
            let name = match node_name(grammar, id) {
                _ if shape.flat[production.lhs] => continue,
                Some(attribute) => &attribute.payload,
                None if !is_root && shape.is_unit(grammar, id) => continue,
                None if !is_root && production.rhs.is_empty() => continue,
                None => rule_name(grammar, production.lhs),
            };
            let kind = *kinds.entry(name).or_insert_with(|| {
                let (productions, slots) = Default::default();
                shape.nodes.push(Node { name: name.into(), productions, slots })
            });
            let mut slots = std::mem::take(&mut shape.nodes[kind].slots);
            shape.place(grammar, id, &mut slots);
            shape.productions[id].0 = Some(kind);
            shape.nodes[kind].slots = slots;
            shape.nodes[kind].productions.push(id);
        }
        shape
    }

    /// Whether a reduction leaves the tree as it is.
    pub fn only_renames(&self, id: ProductionId) -> bool {
        matches!(&self.productions[id], (None, slots) if slots[..] == [0])
    }

    /// Whether the production is just one node or token. In `"return" ioption(expr)` that is chance.
    fn is_unit(&self, grammar: &Grammar, id: ProductionId) -> bool {
        fn is_plain(recipe: &Recipe) -> bool {
            match &recipe.ingredients[..] {
                [Ingredient::Inlined(inner)] => is_plain(inner),
                others => others.len() == 1,
            }
        }
        let production = &grammar.productions[id];
        match production.rhs[..] {
            [Symbol::Nonterminal(rule)] => !self.flat[rule],
            [Symbol::Terminal(_)] => production.recipe.as_deref().is_some_and(is_plain),
            _ => false,
        }
    }

    fn number_list(&mut self, grammar: &Grammar, rule: Nonterminal) {
        if self.lists[rule].is_some() {
            return;
        }
        let (mut slots, own) = (Slots::default(), Symbol::Nonterminal(rule));
        let productions = &grammar.nonterminals[rule].productions;
        productions.iter().for_each(|&id| self.place(grammar, id, &mut slots));
        if productions.iter().any(|&id| grammar.productions[id].rhs.contains(&own)) {
            slots.repeats.values_mut().for_each(|repeats| *repeats = true);
        }
        self.lists[rule] = Some(slots);
    }

    /// Gives the production's symbols their places among `slots`.
    fn place(&mut self, grammar: &Grammar, id: ProductionId, slots: &mut Slots) {
        let production = &grammar.productions[id];
        let (whole, mut reaches) = (Reach { names: Vec::new(), is_value: true }, Vec::new());
        match &production.recipe {
            Some(recipe) => add_reaches(grammar, recipe, &whole, &mut reaches),
            None => reaches.push(whole.clone()),
        }
        let mut met = IndexSet::default();
        for (at, (&symbol, reach)) in production.rhs.iter().zip(reaches).enumerate() {
            let list = symbol.nonterminal().filter(|&rule| self.flat[rule]);
            if list == Some(production.lhs) || symbol == Symbol::Terminal(grammar.error()) {
                continue;
            }
            list.into_iter().for_each(|rule| self.number_list(grammar, rule));
            let single = Slots {
                all: vec![(symbol, whole.clone())],
                repeats: [(None, false)].into_iter().collect(),
                ..Slots::default()
            };
            let inner = list.and_then(|rule| self.lists[rule].as_ref()).unwrap_or(&single);
            for (name, &repeats) in &inner.repeats {
                let names = match name {
                    Some(_) => vec![name.clone()],
                    None => {
                        let names = reach.names.iter().cloned().map(Some);
                        names.chain(reach.is_value.then_some(None)).collect()
                    }
                };
                for name in names {
                    // `x = option(x = X)` is one child, however many times it is named.
                    let is_again = met.iter().any(|(other, place)| *other == name && *place != at);
                    met.insert((name.clone(), at));
                    *slots.repeats.entry(name).or_default() |= repeats || is_again;
                }
            }
            let first = *slots.blocks.entry((symbol, reach.clone())).or_insert(slots.all.len());
            if first == slots.all.len() && first <= LIMIT {
                slots
                    .all
                    .extend(inner.all.iter().map(|(symbol, own)| (*symbol, own.under(&reach))));
            }
            self.productions[id].1[at] = first;
        }
    }
}

impl Reach {
    fn under(&self, outer: &Reach) -> Reach {
        let inherited = outer.names.iter().filter(|_| self.is_value);
        let names = inherited.chain(&self.names).cloned().collect();
        Reach { names, is_value: self.is_value && outer.is_value }
    }
}

/// Adds the reach of each symbol of `recipe`. The value of a clause is what it binds; failing that,
/// its rules and tokens with a payload; then its tokens of no fixed text; and then all of it.
fn add_reaches(grammar: &Grammar, recipe: &Recipe, outer: &Reach, reaches: &mut Vec<Reach>) {
    let clause = &grammar.expanded.clauses[recipe.clause];
    let branch = &grammar.expanded.joined.branches[clause.branch];
    let name = |at: usize| match &branch.action.patterns[at] {
        Some(Pattern::Variable(name, _)) if name.trim_matches('_').parse::<usize>().is_err() => {
            Some(name)
        }
        _ => None,
    };
    let weight = |at: usize| match clause.parts[at] {
        Part::Instance(instance) if instance == clause.instance => 0,
        _ if name(at).is_some() => 4,
        Part::Terminal(token) if grammar.terminals()[token].ty.is_none() => {
            1 + usize::from(grammar.terminals()[token].alias_text().is_none())
        }
        _ => 3,
    };
    let heaviest = (0..clause.parts.len()).map(weight).max();
    for (at, ingredient) in recipe.ingredients.iter().enumerate() {
        let names = name(at).filter(|_| !branch.standard).cloned().into_iter().collect();
        let reach = Reach { names, is_value: Some(weight(at)) == heaviest }.under(outer);
        match ingredient {
            Ingredient::Symbol => reaches.push(reach),
            Ingredient::Inlined(inner) => add_reaches(grammar, inner, &reach, reaches),
        }
    }
}

impl NodeKind {
    /// Its number among all kinds, which start with the runtime's own and those of the tokens.
    pub(super) fn raw(self, grammar: &Grammar) -> usize {
        super::FIXED_KINDS.len() + grammar.error().index() + self.index()
    }
}
