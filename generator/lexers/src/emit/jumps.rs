//! Rewrites the tail calls of an action.
//!
//! A jump stores its arguments and continues a loop. Under a guard it becomes a call instead, if
//! rustc finds that the guard has a destructor; the test is a constant, and costs nothing.

use super::rules::names;
use crate::actions::{Action, Function, Probe, TailCall};
use crate::pattern::RuleId;
use rmenhir_common::code::Edit;
use rmenhir_common::collections::IndexVec;
use rmenhir_common::source::{Loc, Sources};

/// The buffer for a call that stands in for a jump, which must keep the outer rule.
const LENT: &str = "&mut *lexbuf.__lend(__outer)";

/// The edits, in order, to an `action` of `rule`, whose group has the function `shared`.
pub(super) fn edits(
    sources: &Sources,
    functions: &IndexVec<RuleId, Function>,
    rule: RuleId,
    action: &Action,
    shared: &str,
) -> Vec<Edit> {
    let is_guarded = action.jumps.iter().any(|jump| jump.guard.is_some());
    let mut edits = if is_guarded { probes(sources, action) } else { Vec::new() };
    for jump in &action.jumps {
        let (head, tail) = if jump.callee == rule {
            to_itself(jump, &functions[rule])
        } else {
            let types = functions[rule].signature.generics.turbofish();
            let call =
                instead(jump, format_args!("return {shared}{types}(lexbuf, __outer, __next)"));
            let head = format!("{{ __next = {shared}_next::Rule{}(", jump.callee);
            (head, format!("); {call}continue '__group }}"))
        };
        edits.extend([Edit { loc: jump.head, text: head }, Edit { loc: jump.tail, text: tail }]);
    }
    let bare = action.exits.iter().filter(|call| call.bare);
    edits.extend(bare.map(|call| insertion(call.head, "return ")));
    edits.sort_by_key(|edit| edit.loc);
    edits
}

/// What replaces the head and the tail of a jump to the rule that it is in.
fn to_itself(jump: &TailCall, function: &Function) -> (String, String) {
    let name = function.signature.name.clone() + &function.signature.generics.turbofish();
    if jump.arguments.is_empty() {
        let text = match jump.guard {
            None => "continue '__rule".to_owned(),
            Some(_) => {
                let call = instead(jump, format_args!("return {name}({LENT})"));
                format!("{{ {call}continue '__rule }}")
            }
        };
        return (text, String::new());
    }
    let values = names(&function.signature, "__given_").replace("r#", "");
    let call = instead(
        jump,
        format_args!("let ({values}) = __arguments; return {name}({LENT}, {values})"),
    );
    let comma = if jump.needs_comma { "," } else { "" };
    ("{ __arguments = (".to_owned(), format!("{comma}); {call}continue '__rule }}"))
}

/// The statement that makes `call` if a guard forbids the jump.
fn instead(jump: &TailCall, call: std::fmt::Arguments<'_>) -> String {
    jump.guard.map_or(String::new(), |guard| format!("if __held{guard} {{ {call} }} "))
}

/// Gives each guard a variable that tells whether it, or one outside it, has a destructor.
fn probes(sources: &Sources, action: &Action) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (id, guard) in action.guards.enumerate() {
        let outer = guard.outer.map_or(String::new(), |outer| format!("__held{outer} || "));
        let statement = format!(
            " let __held{id} = {outer}::rmenhir_runtime::__private::lexer::has_destructor(&{});",
            sources.text(guard.loc)
        );
        match guard.probe {
            Some(Probe::Statement(place)) => edits.push(insertion(place, &statement)),
            Some(Probe::Around(body)) => {
                let length = body.end() - body.start();
                edits.push(insertion(body, &format!(" {{{statement}")));
                edits.push(insertion(body.part(length..length), " }"));
            }
            None => {}
        }
    }
    edits
}

fn insertion(before: Loc, text: &str) -> Edit {
    Edit { loc: before.part(0..0), text: text.to_owned() }
}
