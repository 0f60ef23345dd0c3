//! Finds the symbols whose types one of rustc's errors is about, by what it underlines in an action.

use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::expand::{ClauseId, Part};
use rmenhir_grammars::grammar::Grammar;
use rmenhir_grammars::join::Branch;
use rmenhir_grammars::join::action::{Body, Keyword, Pattern};

/// Which of the two types of a mismatch is that of a symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Expected,
    Found,
    /// Its value is only a part of what is underlined.
    Neither,
}

#[derive(Clone, Copy)]
pub(super) struct Suspect {
    pub symbol: Part,
    pub side: Side,
}

/// The action of a production, or else its symbols.
pub(super) fn action_loc(grammar: &Grammar, clause: ClauseId) -> Loc {
    let branch = branch(grammar, clause);
    match branch.action.body {
        Body::Code(loc) | Body::Apply { function: Some(loc), .. } => loc,
        Body::Apply { function: None, .. } => branch.loc,
    }
}

fn branch(grammar: &Grammar, clause: ClauseId) -> &Branch {
    &grammar.expanded.joined.branches[grammar.expanded.clauses[clause].branch]
}

fn overlap(a: Loc, b: Loc) -> bool {
    a.file == b.file && a.start() < b.end() && b.start() < a.end()
}

/// The action that `places[0]` is in, and the suspects. The other places are the error's labels.
pub(super) fn find(
    sources: &Sources,
    grammar: &Grammar,
    places: &[Loc],
) -> Option<(Loc, Vec<Suspect>)> {
    let clauses = grammar.expanded.clauses.ids();
    let actions = clauses.clone().map(|clause| action_loc(grammar, clause));
    let action =
        actions.filter(|&loc| overlap(loc, places[0])).min_by_key(|loc| loc.end() - loc.start())?;
    let around = |loc: Loc| {
        let text = sources.text(action);
        let offset = |at: usize| at.clamp(action.start(), action.end()) - action.start();
        (text[..offset(loc.start())].trim_end(), text[offset(loc.end())..].trim_start())
    };
    let (text, (before, after)) = (sources.text(places[0]), around(places[0]));
    let is_lone = text.chars().all(|c| c.is_alphanumeric() || "_$".contains(c));
    let is_value = matches!(after.trim_start_matches(';').trim_start(), "" | "}")
        && !before.ends_with('.')
        || before.ends_with("=>")
        || after.starts_with('}') && !is_lone;
    // A constructor's type does not come from its arguments, and a method's error is about its receiver.
    let is_constructor = is_value && text.starts_with(char::is_uppercase) && !is_wrapper(text);
    let mut searched: Vec<_> = places.iter().copied().filter(|&it| overlap(it, action)).collect();
    let receivers = searched.iter().map(|&place| around(place).0).filter(|it| it.ends_with('.'));
    let receivers =
        receivers.map(|it| action.part(it.rfind(['{', ';', ',']).unwrap_or(0)..it.len()));
    searched.extend(receivers.collect::<Vec<_>>());

    let mut suspects = Vec::new();
    for id in clauses.filter(|&clause| action_loc(grammar, clause) == action) {
        let (clause, written) = (&grammar.expanded.clauses[id], &branch(grammar, id).action);
        if is_value {
            suspects
                .push(Suspect { symbol: Part::Instance(clause.instance), side: Side::Expected });
        }
        let is_named = |index: usize, pattern: &Pattern| {
            let in_place = |&place: &Loc| {
                let mut words = pieces(sources.text(place), place, Language::Rust);
                let mut keywords = written.keywords.iter();
                words.any(|(_, word)| binds(pattern, word))
                    || keywords.any(|&(loc, it)| {
                        matches!(it, Keyword::Value(n) if n == index) && overlap(loc, place)
                    })
            };
            matches!(written.body, Body::Apply { .. })
                || !is_constructor && searched.iter().any(in_place)
        };
        for (index, pattern) in written.patterns.iter().enumerate() {
            if pattern.as_ref().is_some_and(|pattern| is_named(index, pattern)) {
                let is_whole = !before.ends_with('.')
                    && (matches!(pattern, Some(Pattern::Variable(name, _)) if name == text)
                        || text == format!("${}", index + 1));
                let side = if is_whole { Side::Found } else { Side::Neither };
                suspects.push(Suspect { symbol: clause.parts[index], side });
            }
        }
    }
    Some((action, suspects))
}

fn is_wrapper(text: &str) -> bool {
    ["Box::", "Rc::", "Some(", "Ok("].iter().any(|start| text.starts_with(start))
}

fn binds(pattern: &Pattern, word: &str) -> bool {
    match pattern {
        Pattern::Variable(name, _) => name == word,
        Pattern::Tuple(parts) => parts.iter().any(|part| binds(part, word)),
        Pattern::Wildcard => false,
    }
}
