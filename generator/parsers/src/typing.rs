//! Tells which productions gave a rule without `%type` its type.
//!
//! rustc checks the actions in the [order](super::order) that they are written, so the first to
//! speak of a type settles it. If that one is wrong, the errors are all at other actions. This
//! retraces the way from them: along productions that pass a value on, and into the parts of a list,
//! an option or a tuple. It rests on the same guesses as the order.

use super::layout::{Class, Effect, Layout, Type};
use super::order::{Known, Order};
use rmenhir_common::collections::{IndexMap, IndexSet};
use rmenhir_common::host::Language;
use rmenhir_common::source::Sources;
use rmenhir_grammars::expand::{ClauseId, InstanceId, Part};
use rmenhir_grammars::grammar::Grammar;

/// The type of a rule, if it is declared, or if the rule passes on a value whose type is.
pub fn known_type<'a>(
    sources: &'a Sources,
    grammar: &Grammar,
    rule: InstanceId,
) -> Option<&'a str> {
    let layout = Layout::of_types(sources, grammar);
    match layout.types[layout.class(grammar, Part::Instance(rule))] {
        Type::Declared(loc) => Some(sources.text(loc)),
        Type::Unit if grammar.declarations().language == Language::Ocaml => Some("unit"),
        Type::Unit => Some("()"),
        _ => None,
    }
}

/// A production of the user's that has a hand in a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cause {
    pub clause: ClauseId,
    /// The rule whose type it bears on.
    pub rule: InstanceId,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// Its action gives a value of the rule.
    Gives,
    /// It gives the value of this symbol, unchanged.
    Passes(Part),
    /// Its action takes a value of the rule, before any other has told the type.
    Takes,
}

pub struct Typing {
    pub grammar: Grammar,
    layout: Layout,
    order: Order,
    /// For each symbol, those that a production joins it to by passing a value on.
    links: IndexMap<Part, Vec<(Part, Cause)>>,
}

impl Typing {
    pub fn new(sources: &Sources, grammar: Grammar) -> Self {
        let layout = Layout::of_types(sources, &grammar);
        let order = Order::new(sources, &grammar, &layout);
        let mut links: IndexMap<Part, Vec<_>> = IndexMap::default();
        for (id, clause) in grammar.expanded.clauses.enumerate() {
            if let Effect::Passes(index) = layout.effects[id]
                && grammar.expanded.instances[clause.instance].ty.is_none()
            {
                let (own, other) = (Part::Instance(clause.instance), clause.parts[index]);
                let cause = Cause { clause: id, rule: clause.instance, role: Role::Passes(other) };
                links.entry(own).or_default().push((other, cause));
                links.entry(other).or_default().push((own, cause));
            }
        }
        Typing { grammar, layout, order, links }
    }

    pub fn have_one_type(&self, a: Part, b: Part) -> bool {
        self.class(a) == self.class(b)
    }

    /// Whether the first action of the type of `symbol` is that of another rule.
    pub fn is_settled_elsewhere(&self, symbol: Part) -> bool {
        let first = self.order.settlers[self.class(symbol)].first();
        first.is_none_or(|&it| Part::Instance(self.grammar.expanded.clauses[it].instance) != symbol)
    }

    /// What the type of `symbol` comes from, the nearest first. Nothing, if it is declared.
    /// With `only_shape`, what is inside a list, an option or a box does not matter.
    pub fn causes(&self, symbol: Part, only_shape: bool) -> Vec<Cause> {
        let (mut causes, mut symbols) = (IndexSet::default(), IndexSet::default());
        symbols.insert(symbol);
        let mut next = 0;
        while let Some(&symbol) = symbols.get_index(next) {
            next += 1;
            if self.is_declared(symbol) {
                continue;
            }
            let class = self.class(symbol);
            if !matches!(self.layout.types[class], Type::Inferred(_)) {
                let is_source = |part| self.is_declared(part) || self.empty_action(part).is_some();
                let (source, path) = self.path(symbol, is_source);
                causes.extend(path.into_iter().chain(self.empty_action(source)));
                continue;
            }
            for cause in self.settlers(class) {
                causes.extend(self.path(symbol, |part| part == Part::Instance(cause.rule)).1);
                causes.insert(cause);
                let action = &self.order.actions[&cause.clause];
                let depends_on_inputs = match action.gives[0] {
                    Known::Nothing => true,
                    Known::Shape => !only_shape,
                    Known::All => false,
                };
                if cause.role == Role::Gives && depends_on_inputs {
                    symbols.extend(&action.inputs);
                }
            }
        }
        let expanded = &self.grammar.expanded;
        let is_users =
            |it: &Cause| !expanded.joined.branches[expanded.clauses[it.clause].branch].standard;
        causes.into_iter().filter(is_users).collect()
    }

    fn class(&self, symbol: Part) -> Class {
        self.layout.class(&self.grammar, symbol)
    }

    fn is_declared(&self, symbol: Part) -> bool {
        !matches!(symbol, Part::Instance(rule) if self.grammar.expanded.instances[rule].ty.is_none())
    }

    /// The `{}` that makes `symbol` a `()`.
    fn empty_action(&self, symbol: Part) -> Option<Cause> {
        let Part::Instance(rule) = symbol else { return None };
        let instance = Some(&self.grammar.expanded.instances[rule]).filter(|it| it.ty.is_none())?;
        let &clause =
            instance.clauses.iter().find(|&&id| self.layout.effects[id] == Effect::Nothing)?;
        Some(Cause { clause, rule, role: Role::Gives })
    }

    /// The nearest goal among the symbols that are linked to `start`, and the links that lead there.
    fn path(&self, start: Part, is_goal: impl Fn(Part) -> bool) -> (Part, Vec<Cause>) {
        let mut reached: IndexMap<Part, Option<(Part, Cause)>> = IndexMap::default();
        reached.insert(start, None);
        let mut next = 0;
        while let Some((&part, _)) = reached.get_index(next) {
            if is_goal(part) {
                let steps = std::iter::successors(reached[&part], |(from, _)| reached[from]);
                let mut path: Vec<_> = steps.map(|(_, cause)| cause).collect();
                path.reverse();
                return (part, path);
            }
            for &(other, cause) in self.links.get(&part).into_iter().flatten() {
                reached.entry(other).or_insert(Some((part, cause)));
            }
            next += 1;
        }
        (start, Vec::new())
    }

    /// The actions that tell the type of `class`, and the first to take such a value before then.
    fn settlers(&self, class: Class) -> Vec<Cause> {
        let clauses = &self.grammar.expanded.clauses;
        let settlers = &self.order.settlers[class];
        let gives = |&clause: &ClauseId| Cause {
            clause,
            rule: clauses[clause].instance,
            role: Role::Gives,
        };
        let last =
            settlers.iter().filter_map(|clause| self.order.actions.get_index_of(clause)).max();
        // Taking a list or a box settles the type of what is in it.
        let mut holders = IndexMap::default();
        let mut earlier = self.order.actions.values().take(last.unwrap_or(usize::MAX));
        let taker = earlier.find_map(|action| {
            let rule = action.inputs.iter().find_map(|&input| match input {
                Part::Instance(rule) if self.class(input) == class => Some(rule),
                _ => holders.get(&self.class(input)).copied(),
            })?;
            if action.gives[0] != Known::Shape {
                return Some(Cause { clause: action.clause, rule, role: Role::Takes });
            }
            holders.insert(action.output, rule);
            None
        });
        settlers.iter().map(gives).chain(taker).collect()
    }
}
