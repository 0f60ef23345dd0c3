//! The proposal for a separated list that an optional separator follows.

use super::Fix;
use super::edit::{self, Edit};
use crate::cause::Cause;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::grammar::Grammar;
use rmenhir_grammars::join::action::{Keyword, Pattern, Position, Subject};
use rmenhir_grammars::join::{Branch, Head, Provenance, Term};

struct Rewriter<'a> {
    sources: &'a Sources,
    grammar: &'a Grammar,
    cause: &'a Cause,
    edits: Vec<Edit>,
    /// Whether one of the lists may be empty, and so could be a lone separator.
    has_empty: bool,
}

/// Writes `separated_list_trailing(S, X)` for `separated_list(S, X) S?`.
pub(super) fn trailing(sources: &Sources, grammar: &Grammar, cause: &Cause) -> Option<Fix> {
    let joined = &grammar.expanded.joined;
    let is_list = |id| {
        let rule = &joined.rules[grammar.instance(grammar.productions[id].lhs).rule];
        rule.provenance == Provenance::Standard && rule.name == "separated_nonempty_list"
    };
    // A rule of the user's would win over the standard one, and could mean anything.
    let is_hidden = joined
        .rules
        .iter()
        .any(|rule| rule.provenance == Provenance::Named && rule.name.ends_with("_list_trailing"));
    if is_hidden || !cause.sites.iter().any(|site| is_list(site.reduce)) {
        return None;
    }
    let mut rewriter = Rewriter { sources, grammar, cause, edits: Vec::new(), has_empty: false };
    for branch in joined.branches.iter().filter(|branch| !branch.standard) {
        for (at, producer) in branch.producers.iter().enumerate() {
            rewriter.nested(&producer.term);
            if at > 0 && can_drop(sources, branch, at) {
                rewriter.merge(&branch.producers[at - 1].term, &producer.term);
            }
        }
    }
    let effect = match rewriter.has_empty {
        true => ";\na separator with no item before it becomes a syntax error",
        false => ", which keeps both readings",
    };
    let text = format!("let the list take its own last separator{effect}");
    (!rewriter.edits.is_empty()).then(|| Fix::rewrite(text, edit::tidy(rewriter.edits)))
}

/// Whether the action neither uses the producer at `index` nor counts past it.
fn can_drop(sources: &Sources, branch: &Branch, index: usize) -> bool {
    let patterns = &branch.action.patterns[index..];
    let is_affected = |&(loc, keyword): &(Loc, Keyword)| match keyword {
        Keyword::Value(at) => at >= index,
        Keyword::Position(Position::Start(of) | Position::End(of) | Position::Span(of)) => {
            let is_numbered = sources.text(loc)[1..].contains(['$', '_']);
            matches!(of, Subject::Producer(at) if at == index || at > index && is_numbered)
        }
    };
    matches!(patterns[0], None | Some(Pattern::Wildcard))
        && !patterns.iter().any(|pattern| matches!(pattern, Some(Pattern::Variable(_, None))))
        && !branch.action.keywords.iter().any(is_affected)
}

impl<'a> Rewriter<'a> {
    /// The name of the standard rule that `term` applies.
    fn standard(&self, term: &Term) -> Option<&'a str> {
        let Head::Rule(id) = term.head else { return None };
        let rule = &self.grammar.expanded.joined.rules[id];
        (rule.provenance == Provenance::Standard).then_some(&rule.name)
    }

    fn nested(&mut self, term: &Term) {
        if let (Some("terminated"), [list, last]) = (self.standard(term), &term.arguments[..])
            && self.merge(list, last)
        {
            self.remove(term.loc.start()..list.loc.start(), term.loc);
            self.remove(last.loc.end()..term.loc.end(), term.loc);
        }
        term.arguments.iter().for_each(|argument| self.nested(argument));
    }

    /// Makes one term of the two, if they are a list and its optional separator.
    fn merge(&mut self, list: &Term, last: &Term) -> bool {
        let (Some(name @ ("separated_list" | "separated_nonempty_list")), [separator, _]) =
            (self.standard(list), &list.arguments[..])
        else {
            return false;
        };
        let (Some("option" | "ioption" | "boption"), [optional]) =
            (self.standard(last), &last.arguments[..])
        else {
            return false;
        };
        let is_at_odds = match separator.head {
            Head::Terminal(token) => self.cause.tokens().contains(&token),
            _ => separator.arguments.is_empty(),
        };
        if !is_at_odds || separator.head != optional.head {
            return false;
        }
        self.has_empty |= name == "separated_list";
        self.edits.push(Edit::insert(list.loc.file, list.loc.start() + name.len(), "_trailing"));
        self.remove(list.loc.end()..last.loc.end(), list.loc);
        true
    }

    /// Removes a range of the file of `near`, but for the comments in it.
    fn remove(&mut self, range: std::ops::Range<usize>, near: Loc) {
        let loc = Loc::new(near.file, range);
        let (mut rest, mut text) = (self.sources.text(loc), String::new());
        while let Some(next) = rest.chars().next() {
            let marks = [("/*", "*/"), ("(*", "*)"), ("//", "\n")];
            let close = marks.iter().find(|(open, _)| rest.starts_with(open));
            let comment = close.and_then(|(_, close)| Some(rest.find(close)? + close.len()));
            text.extend(comment.into_iter().flat_map(|len| [" ", &rest[..len]]));
            rest = &rest[comment.unwrap_or(next.len_utf8())..];
        }
        self.edits.push(Edit { loc, text });
    }
}
