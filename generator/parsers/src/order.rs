//! Orders the actions so that rustc knows a value's type before an action looks into the value.
//!
//! rustc checks a function from top to bottom, and a method call on a value of a type still unknown
//! is an error. So a class's actions come after those of the classes that it uses. Among classes
//! that use one another, the order rests on a guess at what each action needs and gives; a wrong
//! guess costs the user a `%type`.

use super::Plan;
use super::layout::{Class, Effect, Type};
use super::signature::words;
use rmenhir_common::collections::{Gather, IndexVec, Order};
use rmenhir_grammars::expand::{ClauseId, Part};
use rmenhir_grammars::grammar::graph;
use rmenhir_grammars::join::action::Body;

/// How much of a type rustc knows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Known {
    Nothing,
    /// Its outer shape at most, as from `None` or `vec![]`.
    Shape,
    All,
}

struct Action {
    clause: ClauseId,
    inputs: Vec<Class>,
    output: Class,
    /// Whether it may need the types of its inputs.
    inspects: bool,
    /// What it tells of its output, without and with all known of its inputs.
    gives: [Known; 2],
    placed: bool,
}

impl Plan<'_> {
    pub(super) fn action_order(&self) -> Vec<ClauseId> {
        let types = &self.layout.types;
        let mut known: IndexVec<Class, Known> = types
            .iter()
            .map(|ty| if self.is_open(*ty) { Known::Nothing } else { Known::All })
            .gather();
        let mut by_class: IndexVec<Class, Vec<Action>> = types.iter().map(|_| Vec::new()).gather();
        for (clause, _) in
            self.layout.effects.enumerate().filter(|(_, effect)| **effect == Effect::Runs)
        {
            let mut action = self.guess(clause);
            action.inputs.retain(|&class| known[class] != Known::All);
            by_class[action.output].push(action);
        }
        let edges = by_class
            .iter()
            .map(|actions| actions.iter().flat_map(|action| action.inputs.clone()).gather())
            .gather();
        let mut order = Vec::new();
        for component in graph::components(&edges) {
            let mut actions: Vec<Action> =
                component.iter().flat_map(|&class| std::mem::take(&mut by_class[class])).gather();
            actions.order_by(|action| action.clause);
            place(actions, &mut known, &mut order);
            for class in component {
                known[class] = Known::All;
            }
        }
        order
    }

    fn is_open(&self, ty: Type) -> bool {
        match ty {
            Type::Inferred(_) => true,
            Type::Declared(loc) => words(self.sources, loc).contains(&"_"),
            Type::Unit | Type::Error => false,
        }
    }

    fn guess(&self, id: ClauseId) -> Action {
        let grammar = &self.parser.grammar;
        let clause = &grammar.expanded.clauses[id];
        let branch = &grammar.expanded.joined.branches[clause.branch];
        let taken = clause
            .parts
            .iter()
            .zip(&branch.action.patterns)
            .filter(|(_, pattern)| pattern.is_some());
        let inputs: Vec<Class> = taken.map(|(&part, _)| self.layout.class(grammar, part)).gather();
        let (inspects, words) = match branch.action.body {
            Body::Code(loc) => {
                let words = words(self.sources, loc);
                (
                    !branch.standard && words.iter().any(|word| INSPECTING.contains(word)),
                    words[1..words.len() - 1].to_vec(),
                )
            }
            Body::Apply { function, .. } => {
                (false, function.map_or(vec!["("], |loc| words(self.sources, loc)))
            }
        };
        let first =
            words.iter().rev().take_while(|word| **word != ";").last().copied().unwrap_or("(");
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
            inputs,
            output: self.layout.class(grammar, Part::Instance(clause.instance)),
            inspects,
            gives,
            placed: false,
        }
    }
}

/// Signs that an action may need the type of a value, or may coerce one.
const INSPECTING: [&str; 11] = [".", "[", "*", "&", "-", "?", "|", "as", "match", "for", "let"];

/// How values begin whose type has a parameter.
const GENERIC: [&str; 15] = [
    "(", "[", "None", "Some", "Ok", "Err", "vec", "Vec", "VecDeque", "HashMap", "HashSet",
    "BTreeMap", "BTreeSet", "Box", "Rc",
];

/// Orders the actions of classes that use one another.
fn place(mut actions: Vec<Action>, known: &mut IndexVec<Class, Known>, order: &mut Vec<ClauseId>) {
    let least = |action: &Action, known: &IndexVec<Class, Known>| {
        action.inputs.iter().map(|&class| known[class]).min().unwrap_or(Known::All)
    };
    while !actions.is_empty() {
        let before = (actions.len(), order.len());
        let mut learned = false;
        // An action that has been placed stays until it has told all that it can.
        actions.retain_mut(|action| {
            let is_ready = least(action, known) == Known::All;
            if !action.placed && (is_ready || !action.inspects) {
                action.placed = true;
                order.push(action.clause);
            }
            if action.placed && known[action.output] < action.gives[usize::from(is_ready)] {
                known[action.output] = action.gives[usize::from(is_ready)];
                learned = true;
            }
            !is_ready
        });
        if !learned && before == (actions.len(), order.len()) {
            let waiting = actions.iter_mut().filter(|action| !action.placed);
            let Some(best) = waiting.min_by_key(|action| {
                (std::cmp::Reverse(least(action, known)), known[action.output])
            }) else {
                return;
            };
            best.inputs.clear();
        }
    }
}
