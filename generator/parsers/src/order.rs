//! Orders the actions so that rustc knows a value's type before an action looks into the value.
//!
//! rustc checks a function from top to bottom, and a method call on a value of a type still unknown
//! is an error. So a class's actions come after those of the classes that it uses. Among classes
//! that use one another, the order rests on a guess at what each action needs and gives; a wrong
//! guess costs the user a `%type`.
//!
//! The actions of the standard library need no type, and come before all others. So a list is a `Vec`
//! before any action of the user's can say otherwise, and that action gets the error.

use super::layout::{Class, Effect, Layout, Type};
use super::signature::words;
use rmenhir_common::collections::{IndexMap, IndexVec};
use rmenhir_common::source::Sources;
use rmenhir_grammars::expand::{ClauseId, Part};
use rmenhir_grammars::grammar::{Grammar, graph};
use rmenhir_grammars::join::action::Body;

/// How much of a type rustc knows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Known {
    Nothing,
    /// Its outer shape at most, as from `None` or `vec![]`.
    Shape,
    All,
}

#[derive(Clone)]
pub(super) struct Action {
    pub clause: ClauseId,
    /// The symbols whose values it takes.
    pub inputs: Vec<Part>,
    /// Their classes, but for those that it need not wait for.
    awaited: Vec<Class>,
    pub output: Class,
    /// Whether it may need the types of its inputs.
    inspects: bool,
    /// What it tells of its output, without and with all known of its inputs.
    pub gives: [Known; 2],
}

pub(super) struct Order {
    /// In the order in which they are written out.
    pub actions: IndexMap<ClauseId, Action>,
    /// For a class that is inferred, its first action and each that told more of its type.
    pub settlers: IndexVec<Class, Vec<ClauseId>>,
    known: IndexVec<Class, Known>,
}

impl Order {
    pub fn new(sources: &Sources, grammar: &Grammar, layout: &Layout) -> Order {
        let (types, expanded) = (&layout.types, &grammar.expanded);
        let at_first = |ty: &Type| if is_open(sources, *ty) { Known::Nothing } else { Known::All };
        let mut order = Order {
            actions: IndexMap::default(),
            settlers: IndexVec::filled(Vec::new(), types.len()),
            known: types.iter().map(at_first).collect(),
        };
        let mut by_class: IndexVec<Class, Vec<Action>> = types.iter().map(|_| Vec::new()).collect();
        for (clause, _) in layout.effects.enumerate().filter(|(_, effect)| **effect == Effect::Runs)
        {
            let mut action = guess(sources, grammar, layout, clause);
            action.awaited.retain(|&class| order.known[class] != Known::All);
            // A declared type may coerce the items, and must wait for theirs.
            if expanded.joined.branches[expanded.clauses[clause].branch].standard
                && matches!(types[action.output], Type::Inferred(_))
            {
                order.write(&action);
            }
            by_class[action.output].push(action);
        }
        let edges = by_class
            .iter()
            .map(|actions| actions.iter().flat_map(|action| action.awaited.clone()).collect())
            .collect();
        for component in graph::components(&edges) {
            let mut actions: Vec<Action> =
                component.iter().flat_map(|&class| std::mem::take(&mut by_class[class])).collect();
            actions.sort_by_key(|action| action.clause);
            order.place(actions);
            for class in component {
                order.known[class] = Known::All;
            }
        }
        order
    }

    /// Puts `action` next, unless it has its place.
    fn write(&mut self, action: &Action) {
        self.actions.entry(action.clause).or_insert_with(|| action.clone());
        if self.settlers[action.output].is_empty() {
            self.settlers[action.output].push(action.clause);
        }
    }

    /// How much is known of the least known input.
    fn least(&self, action: &Action) -> Known {
        action.awaited.iter().map(|&class| self.known[class]).min().unwrap_or(Known::All)
    }

    /// Orders the actions of classes that use one another.
    fn place(&mut self, mut actions: Vec<Action>) {
        while !actions.is_empty() {
            let before = (actions.len(), self.actions.len());
            let mut learned = false;
            // An action that has been placed stays until it has told all that it can.
            actions.retain(|action| {
                let is_ready = self.least(action) == Known::All;
                if is_ready || !action.inspects {
                    self.write(action);
                    let told = action.gives[usize::from(is_ready)];
                    if self.known[action.output] < told {
                        self.known[action.output] = told;
                        self.settlers[action.output].push(action.clause);
                        learned = true;
                    }
                }
                !is_ready
            });
            if !learned && before == (actions.len(), self.actions.len()) {
                let waiting =
                    actions.iter_mut().filter(|it| !self.actions.contains_key(&it.clause));
                let Some(best) = waiting.min_by_key(|action| {
                    (std::cmp::Reverse(self.least(action)), self.known[action.output])
                }) else {
                    // Those that are left wait for themselves, as a list does that takes a list.
                    for action in actions.iter().filter(|it| self.known[it.output] != Known::All) {
                        self.settlers[action.output].push(action.clause);
                    }
                    return;
                };
                best.awaited.clear();
            }
        }
    }
}

fn is_open(sources: &Sources, ty: Type) -> bool {
    match ty {
        Type::Inferred(_) => true,
        Type::Declared(loc) => words(sources, loc).contains(&"_"),
        Type::Unit | Type::Error | Type::Count => false,
    }
}

fn guess(sources: &Sources, grammar: &Grammar, layout: &Layout, id: ClauseId) -> Action {
    let clause = &grammar.expanded.clauses[id];
    let branch = &grammar.expanded.joined.branches[clause.branch];
    let taken =
        clause.parts.iter().zip(&branch.action.patterns).filter(|(_, pattern)| pattern.is_some());
    let inputs: Vec<Part> = taken.map(|(&part, _)| part).collect();
    let (inspects, words) = match branch.action.body {
        Body::Code(loc) => {
            let words = words(sources, loc);
            (
                !branch.standard && words.iter().any(|word| INSPECTING.contains(word)),
                words[1..words.len() - 1].to_vec(),
            )
        }
        Body::Apply { function, .. } => {
            (false, function.map_or(vec!["("], |loc| words(sources, loc)))
        }
    };
    let first = words.iter().rev().take_while(|word| **word != ";").last().copied().unwrap_or("(");
    let is_generic = branch.standard || GENERIC.contains(&first);
    let gives = match first {
        "todo" | "panic" | "unreachable" | "unimplemented" | "return" | "Default" => {
            [Known::Nothing; 2]
        }
        _ if is_generic
            && inputs.is_empty()
            && branch.action.patterns.iter().all(Option::is_none)
            && !matches!(first, "true" | "false") =>
        {
            [Known::Shape; 2]
        }
        _ if first.starts_with(|c: char| c.is_ascii_digit())
            && !first.contains(['i', 'u', 'f']) =>
        {
            [Known::Shape; 2]
        }
        _ if !is_generic && first.starts_with(char::is_uppercase) => [Known::All; 2],
        _ if is_generic => [Known::Shape, Known::All],
        _ => [Known::Nothing, Known::All],
    };
    Action {
        clause: id,
        awaited: inputs.iter().map(|&part| layout.class(grammar, part)).collect(),
        inputs,
        output: layout.class(grammar, Part::Instance(clause.instance)),
        inspects,
        gives,
    }
}

/// Signs that an action may need the type of a value, or may coerce one.
const INSPECTING: [&str; 11] = [".", "[", "*", "&", "-", "?", "|", "as", "match", "for", "let"];

/// How values begin whose type has a parameter.
const GENERIC: [&str; 15] = [
    "(", "[", "None", "Some", "Ok", "Err", "vec", "Vec", "VecDeque", "HashMap", "HashSet",
    "BTreeMap", "BTreeSet", "Box", "Rc",
];
