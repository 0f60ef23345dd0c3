//! Makes one error of those that one mistake in an action causes, and shows where it may be.
//!
//! rustc cannot say which action settled a type that it inferred. [`Typing`] can, from the grammar.
//! Errors that it traces to the same production, and that are about the same two types, are one.

use super::places::Files;
use super::show::{list, text};
use super::suspects::{self, Side, Suspect, action_loc};
use rmenhir_common::collections::IndexSet;
use rmenhir_common::source::Loc;
use rmenhir_grammars::expand::Part;
use rmenhir_parsers::typing::{Cause, Role, Typing};
use serde_json::{Value, json};

/// The errors that a value of an unexpected type can cause.
const TYPE_ERRORS: [&str; 17] = [
    "E0271", "E0277", "E0308", "E0368", "E0369", "E0599", "E0600", "E0604", "E0605", "E0606",
    "E0608", "E0609", "E0610", "E0614", "E0615", "E0618", "E0631",
];

/// The most productions that an error shows as its causes, and as its other places.
const MAX_CAUSES: usize = 6;
const MAX_OTHERS: usize = 4;

pub(super) fn is_type_error(message: &Value) -> bool {
    TYPE_ERRORS.contains(&text(&message["code"]["code"]))
}

pub(super) fn primary(message: &Value) -> Option<&Value> {
    list(&message["spans"]).iter().find(|span| span["is_primary"] == true)
}

/// An error in an action, as far as it has been traced.
struct Traced {
    index: usize,
    action: Loc,
    suspects: Vec<Suspect>,
    /// With the place of each, which is distinct.
    causes: Vec<(Loc, Cause)>,
    /// The types that were expected and found.
    types: Option<[String; 2]>,
}

impl Traced {
    fn new(index: usize, message: &Value, typing: &Typing, files: &mut Files) -> Option<Self> {
        let main = primary(message).filter(|_| is_type_error(message))?;
        let notes = list(&message["children"]).iter().filter(|child| child["level"] == "note");
        let labels = notes.chain([message]).flat_map(|owner| list(&owner["spans"]));
        let mut places = vec![files.loc(main)?];
        places.extend(labels.filter_map(|span| files.loc(span)));
        let (action, mut suspects) = suspects::find(&files.sources, &typing.grammar, &places)?;
        // Of the instances that share an action, one that settles its own type is the least likely.
        suspects.sort_by_key(|suspect| !typing.is_settled_elsewhere(suspect.symbol));
        let types =
            text(&main["label"]).strip_prefix("expected ").and_then(|it| it.split_once(", found "));
        let shape = |ty: &str| ty.split_inclusive(['<', '(', '[']).next().map(String::from);
        let shapes_differ = types.is_some_and(|(expected, found)| shape(expected) != shape(found));
        let symbols =
            suspects.iter().map(|it| (it.symbol, shapes_differ && it.side != Side::Neither));
        let symbols: IndexSet<_> = symbols.collect();
        let causes =
            symbols.into_iter().flat_map(|(symbol, only_shape)| typing.causes(symbol, only_shape));
        let placed = causes.map(|cause| (action_loc(&typing.grammar, cause.clause), cause));
        let mut seen = IndexSet::from_iter([action]);
        let causes = placed.filter(|&(loc, _)| seen.insert(loc)).collect();
        let types = types.map(|(expected, found)| [expected.into(), found.into()]);
        Some(Traced { index, action, suspects, causes, types })
    }

    fn has_cause(&self, loc: Loc) -> bool {
        self.causes.iter().any(|&(own, _)| own == loc)
    }

    /// The names in only one of its two types, so that `Vec<A>` for `Vec<B>` is like `B` for `A`.
    fn difference(&self) -> IndexSet<&str> {
        let Some(types) = &self.types else { return IndexSet::default() };
        let [expected, found] = types.each_ref().map(|ty| {
            let words = ty.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
            words.collect::<IndexSet<_>>()
        });
        expected.symmetric_difference(&found).copied().collect()
    }

    fn is_like(&self, other: &Traced) -> bool {
        let (own, other) = (self.difference(), other.difference());
        own.is_subset(&other) || other.is_subset(&own) || own.intersection(&other).count() > 1
    }
}

/// Rewrites the errors about one grammar. Those that became a part of another are left `Null`.
pub(super) fn fold(messages: &mut [&mut Value], typing: &Typing, files: &mut Files) {
    let traced =
        messages.iter().enumerate().filter_map(|(at, it)| Traced::new(at, it, typing, files));
    let mut rest: Vec<Traced> = traced.filter(|error| !error.causes.is_empty()).collect();
    while !rest.is_empty() {
        let first = rest.remove(0);
        let joins = |other: &Traced, cause| other.has_cause(cause) && first.is_like(other);
        let support = |&cause: &Loc| rest.iter().filter(|other| joins(other, cause)).count();
        let Some(best) = first.causes.iter().rev().map(|&(loc, _)| loc).max_by_key(support) else {
            continue;
        };
        let mut group: Vec<_> = rest.extract_if(.., |other| joins(other, best)).collect();
        group.insert(0, first);
        let others = group[1..].iter().map(|other| messages[other.index].take()).collect();
        explain(messages[group[0].index], others, &group, typing, files);
    }
}

/// Adds to `message` the places of the `others` of its `group`, and the causes that they all have.
fn explain(
    message: &mut Value,
    others: Vec<Value>,
    group: &[Traced],
    typing: &Typing,
    files: &Files,
) {
    let common =
        group[0].causes.iter().filter(|&&(loc, _)| group.iter().all(|it| it.has_cause(loc)));
    let causes: Vec<_> = common.copied().take(MAX_CAUSES).collect();
    let mut spans = list(&message["spans"]).to_vec();
    for other in others.iter().take(MAX_OTHERS) {
        let Some(mut span) = primary(other).cloned() else { continue };
        span["is_primary"] = false.into();
        if !text(&span["label"]).starts_with("expected ") {
            span["label"] = other["message"].clone();
        }
        spans.push(span);
    }
    // Several actions against one production make that the likely mistake.
    let is_outvoted =
        causes.len() == 1 && group.iter().any(|other| other.action != group[0].action);
    let mut children = list(&message["children"]).to_vec();
    if is_outvoted {
        spans.iter_mut().for_each(|span| span["is_primary"] = false.into());
        children.clear();
    }
    for &(loc, cause) in &causes {
        let mut span = json!({
            "is_primary": is_outvoted, "label": label(cause, typing),
            "suggested_replacement": null, "suggestion_applicability": null,
        });
        files.place(&mut span, loc);
        spans.push(span);
    }
    let child = |level, text: String| json!({"level": level, "message": text, "spans": [], "children": [], "code": null, "rendered": null});
    if others.len() > MAX_OTHERS {
        let more = others.len() - MAX_OTHERS;
        children.push(child("note", format!("{more} more of the same kind are not shown")));
    }
    children.extend(advice(&causes, group, is_outvoted, typing).map(|text| child("help", text)));
    (message["spans"], message["children"]) = (spans.into(), children.into());
}

fn name(symbol: Part, typing: &Typing) -> String {
    let name = match symbol {
        Part::Terminal(token) => &typing.grammar.terminals()[token].name,
        Part::Instance(rule) => &typing.grammar.expanded.instances[rule].name,
    };
    if name.contains("__anonymous_") { "an anonymous rule".into() } else { format!("`{name}`") }
}

fn label(cause: Cause, typing: &Typing) -> String {
    let rule = name(Part::Instance(cause.rule), typing);
    match cause.role {
        Role::Gives => format!("this settles the type of {rule}"),
        Role::Passes(other) => format!("this gives {rule} the type of {}", name(other, typing)),
        Role::Takes => format!("this use of {rule} may settle its type"),
    }
}

/// The `%type` that would have rustc check the causes, and not learn from them.
fn advice(
    causes: &[(Loc, Cause)],
    group: &[Traced],
    is_outvoted: bool,
    typing: &Typing,
) -> Option<String> {
    let instances = &typing.grammar.expanded.instances;
    let named = causes.iter().map(|(_, cause)| cause.rule);
    let named = named.filter(|&rule| !instances[rule].name.contains("__anonymous_"));
    let rule = named.min_by_key(|&rule| instances[rule].name.contains('('))?;
    // What the other actions take its type to be.
    let wanted = group.iter().filter(|_| is_outvoted).find_map(|error| {
        let mut suspects = error.suspects.iter();
        let suspect = suspects.find(|it| typing.have_one_type(it.symbol, Part::Instance(rule)))?;
        // An action of a rule with parameters does not say which instance is meant.
        let rivals = error.suspects.iter().filter(|it| it.side == suspect.side).count();
        let [expected, found] = error.types.as_ref().filter(|_| rivals == 1)?;
        let ty = match suspect.side {
            Side::Expected => found,
            Side::Found => expected,
            Side::Neither => return None,
        };
        ty.strip_prefix('`')?.strip_suffix('`').filter(|ty| !ty.contains(['{', '.']))
    });
    let (ty, rule) = (wanted.unwrap_or("…"), &instances[rule].name);
    Some(format!("add `%type <{ty}> {rule}`, and each of its actions is checked against that"))
}
