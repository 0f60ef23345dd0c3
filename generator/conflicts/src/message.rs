//! The message for a cause: its short form, and the parts that the full form shares with it.

use super::cause::Cause;
use super::context::Contexts;
use super::places;
use super::site::Kind;
use super::tree::Reading;
use super::witness::Witness;
use rmenhir_common::diagnostic::json::Json;
use rmenhir_common::diagnostic::{Diagnostic, FrontDoor, Severity, count};
use rmenhir_common::source::Loc;
use rmenhir_grammars::grammar::{Grammar, Symbol, Terminal};
use rmenhir_grammars::lr::{Action, Construction, Item};
use rmenhir_grammars::tree::brackets;

/// The most places that a message underlines.
const MAX_LABELS: usize = 10;
/// The most words of an example that are shown on each side of the point.
const MAX_WORDS: usize = 30;
/// Marks the point where the parser must choose.
pub const POINT: &str = "•";

#[derive(Clone, Copy)]
pub struct Message<'a> {
    pub contexts: &'a Contexts<'a>,
    pub cause: &'a Cause,
    pub witness: &'a Witness,
}

/// `a`, `a and b`, `a, b, c, d and 3 more`.
pub fn listed(mut items: Vec<String>) -> String {
    if items.len() > 5 {
        let more = items.drain(4..).count();
        items.push(format!("{more} more"));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// A symbol as a rule would spell it: by its alias, in quotes, if it has one.
pub fn spelling(grammar: &Grammar, symbol: Symbol) -> &str {
    let alias = symbol.terminal().and_then(|token| grammar.terminals()[token].alias.as_deref());
    alias.filter(|alias| *alias != "\"\"").unwrap_or(grammar.name(symbol))
}

/// A symbol as an input would spell it.
pub(crate) fn word(grammar: &Grammar, symbol: Symbol) -> String {
    let alias = symbol.terminal().and_then(|token| grammar.terminals()[token].alias_text());
    alias.unwrap_or_else(|| grammar.name(symbol).into())
}

/// A token in a sentence of prose.
pub fn mention(grammar: &Grammar, token: Terminal) -> String {
    match spelling(grammar, Symbol::Terminal(token)) {
        _ if token == grammar.end() => "the end of the input".into(),
        alias if alias.starts_with('"') => alias.into(),
        name => format!("`{name}`"),
    }
}

/// Words with the point after the first `read`, without those that are far from it.
pub(crate) fn around_point(words: &[String], read: usize) -> String {
    let (from, to) = (read.saturating_sub(MAX_WORDS), words.len().min(read + MAX_WORDS));
    let mut shown: Vec<&str> = words[from..to].iter().map(String::as_str).collect();
    shown.insert(read - from, POINT);
    if from > 0 {
        shown.insert(0, "…");
    }
    if to < words.len() {
        shown.push("…");
    }
    shown.retain(|word| !word.is_empty());
    shown.join(" ")
}

impl<'a> Message<'a> {
    pub fn grammar(&self) -> &'a Grammar {
        &self.contexts.parser.grammar
    }

    pub fn short(&self, severity: Severity, door: FrontDoor) -> Diagnostic {
        let [first, second] = self.witness.readings.each_ref().map(|reading| self.input(reading));
        // A fork has this form only once it has been proved ambiguous.
        let inputs = if self.cause.is_fork {
            format!("the grammar is ambiguous: two readings part at the {POINT} in: {first}")
        } else if first == second {
            format!("the parser must choose at the {POINT} in: {first}")
        } else {
            let (one, two) = (self.verb(0), self.verb(1));
            let width = one.len().max(two.len());
            format!(
                "at the {POINT}, the parser cannot tell whether\n\
                 to {one:width$} as in: {first}\n\
                 or {two:width$} as in: {second}"
            )
        };
        let notes =
            [Some(inputs), self.artefact(door), self.missing_precedence(), Some(self.outcome())];
        let message = notes.into_iter().flatten().fold(self.heading(severity), Diagnostic::note);
        message.data("conflict", Json::Object(self.json(self.cause.is_fork, Vec::new())))
    }

    pub fn title(&self) -> String {
        let (grammar, kind) = (self.grammar(), self.witness.site.kind);
        if kind == Kind::EndOfStream {
            let start = &grammar.nonterminals[self.witness.readings[1].start(grammar)].name;
            return format!("end-of-stream conflict: the parser cannot tell where `{start}` ends");
        }
        let name = |token: Terminal| match token == grammar.end() {
            true => mention(grammar, token),
            false => format!("`{}`", grammar.terminals()[token].name),
        };
        let tokens = listed(self.cause.tokens().into_iter().map(name).collect());
        match self.cause.sites.iter().all(|site| site.kind == kind) {
            true => format!("{} conflict on {tokens}", kind.name()),
            false => format!("shift/reduce and reduce/reduce conflict on {tokens}"),
        }
    }

    /// The title, with the productions at odds underlined.
    pub fn heading(&self, severity: Severity) -> Diagnostic {
        let (grammar, [first, second]) = (self.grammar(), &self.witness.readings);
        let token = mention(grammar, self.witness.token);
        let when = match self.witness.site.kind {
            Kind::EndOfStream => "if the input stops".into(),
            _ if self.witness.token == grammar.end() => "at the end of the input".into(),
            _ => format!("with {token} next"),
        };
        let (rival, reduce) = (places::focus(grammar, first), places::focus(grammar, second));
        let mut message = Diagnostic::new(severity, self.title());
        // The upper label begins the sentence, and the lower one ends it.
        let [upper, lower] = if rival < reduce { [0, 1] } else { [1, 0] };
        let mut texts = [0, 1].map(|side| self.ability(side));
        if self.witness.site.kind == Kind::EndOfStream {
            texts[1] = format!("{when}, {}", texts[1]);
        } else if !texts[upper].contains(&token) {
            texts[upper] = format!("{when}, {}", texts[upper]);
        }
        texts[lower].insert_str(0, "or ");
        let [of_rival, of_reduce] = texts;
        message = if rival == reduce {
            let of_rival = of_rival.replace(&format!("this `{}` can ", self.rule(1)), "");
            message.at(reduce, format!("{of_reduce} {of_rival}"))
        } else {
            message.at(reduce, of_reduce).also(rival, of_rival)
        };

        let inlined = [first, second].map(|reading| places::inlined(grammar, reading.item));
        let inlined = inlined.into_iter().flatten().map(|loc| (loc, "inlined from here"));
        let others = self.cause.sites.iter().flat_map(|site| [site.reduce, site.rival.production]);
        let others = others
            .filter(|_| self.witness.site.kind != Kind::EndOfStream)
            .filter_map(|id| Some((places::own_branch(grammar, id)?.loc, "likewise")));
        let mut underlined: Vec<Loc> = vec![rival, reduce];
        for (loc, text) in inlined.chain(others) {
            if underlined.len() < MAX_LABELS && !underlined.contains(&loc) {
                underlined.push(loc);
                message = message.also(loc, text);
            }
        }
        message
    }

    /// The name of the rule that the reading reduces or goes on with.
    pub fn rule(&self, side: usize) -> &'a str {
        let production = self.witness.readings[side].item.production;
        &self.grammar().instance(self.grammar().productions[production].lhs).name
    }

    fn ability(&self, side: usize) -> String {
        let (item, rule) = (self.witness.readings[side].item, self.rule(side));
        let token = mention(self.grammar(), self.witness.token);
        match (item.next(self.grammar()), item.dot) {
            (Some(_), 0) => format!("this `{rule}` can start with {token} (shift)"),
            (Some(_), _) => format!("this `{rule}` can go on with {token} (shift)"),
            (None, 0) => format!("this `{rule}` can be empty (reduce)"),
            (None, _) => format!("this `{rule}` can end (reduce)"),
        }
    }

    fn verb(&self, side: usize) -> String {
        match (self.witness.site.kind, side) {
            (Kind::ShiftReduce, 0) => "shift".into(),
            (Kind::ShiftReduce, _) => "reduce".into(),
            (Kind::ReduceReduce, _) => format!("reduce `{}`", self.rule(side)),
            (Kind::EndOfStream, 0) => "read on".into(),
            (Kind::EndOfStream, _) => "stop".into(),
        }
    }

    /// A whole input for `reading`, in aliases.
    pub fn input(&self, reading: &Reading) -> String {
        let (grammar, example) = (self.grammar(), self.contexts.words.example(reading));
        let word = |&symbol: &Symbol| word(grammar, symbol);
        around_point(&example.leaves.iter().map(word).collect::<Vec<_>>(), example.read)
    }

    /// The symbols on the stack at the point, as a phrase.
    pub fn prefix(&self, reading: &Reading) -> String {
        let leaves = &reading.tree.leaves()[..reading.read];
        let words: Vec<_> =
            leaves.iter().map(|&leaf| spelling(self.grammar(), leaf).into()).collect();
        match around_point(&words, words.len()).trim_end_matches(POINT).trim_end() {
            "" => "at the very start".into(),
            prefix => format!("after `{prefix}`"),
        }
    }

    /// The flag that chose the construction, if the conflict comes from that choice.
    pub fn guilty_flag(&self) -> Option<&'static str> {
        self.cause.is_artefact.then_some(match self.contexts.parser.automaton.construction {
            Construction::Slr => "slr",
            Construction::Lr0 => "lr0",
            _ => "lalr",
        })
    }

    pub fn artefact(&self, door: FrontDoor) -> Option<String> {
        let flag = door.switch(self.guilty_flag()?);
        let how = match self.contexts.parser.automaton.construction {
            Construction::Slr => "reduces on every token that can follow the rule anywhere",
            Construction::Lr0 => "reduces whatever token is next",
            _ => "merges states that only their contexts tell apart",
        };
        Some(format!("this is an artefact of {flag}, which {how};\nLR(1) has no such conflict"))
    }

    /// Why precedence has no say, in the cases where one would expect it to have.
    pub fn missing_precedence(&self) -> Option<String> {
        let (grammar, Witness { site, token, .. }) = (self.grammar(), self.witness);
        let names = &grammar.declarations().precedence;
        let (shift, reduce) = (&names[(*token).into()], grammar.prec_name(site.reduce));
        let reduce_level = reduce.and_then(|name| names[name].level);
        let is_expected = site.is_between_operators(grammar)
            || site.kind == Kind::ShiftReduce && (shift.level.is_some() || reduce_level.is_some());
        if !is_expected || self.cause.is_artefact {
            return None;
        }
        let production = self.item(Item { production: site.reduce, dot: u32::MAX });
        let token = mention(grammar, *token);
        let reason = match (shift.level, reduce.map(|name| &names[name])) {
            (_, None) => format!("`{production}` has no token to take a level from"),
            (None, _) => format!("{token} is on no `%left`, `%right` or `%nonassoc` line"),
            (_, Some(name)) if name.level.is_none() => {
                format!("`{production}` takes its level from `{}`, which has none", name.name)
            }
            _ => "levels from different files cannot be compared".into(),
        };
        Some(format!("precedence does not settle it: {reason}"))
    }

    /// `lhs: a b • c`, without the point if the dot is past the end.
    pub fn item(&self, item: Item) -> String {
        let grammar = self.grammar();
        let production = &grammar.productions[item.production];
        let words: Vec<_> = production.rhs.iter().map(|&s| spelling(grammar, s).into()).collect();
        let mut body = around_point(&words, words.len().min(item.dot as usize));
        if item.dot as usize > words.len() {
            body.truncate(body.len() - POINT.len());
        }
        format!("{}: {body}", grammar.instance(production.lhs).name).trim_end().into()
    }

    /// The reading that the parser takes as things are; it may take neither, given a third action.
    pub fn taken(&self) -> Option<usize> {
        let Witness { site, token, .. } = self.witness;
        match self.contexts.parser.automaton.action(site.state, *token) {
            _ if self.cause.is_fork => None,
            Some(Action::Shift(_)) => (site.kind != Kind::ReduceReduce).then_some(0),
            Some(Action::Reduce(id)) => (id == site.rival.production).then_some(0),
            None => Some(0),
        }
    }

    pub fn outcome(&self) -> String {
        let choice = match (self.witness.site.kind, self.taken()) {
            (Kind::EndOfStream, _) => {
                return "the parser always reads on, so it asks for a token after the last".into();
            }
            _ if self.cause.is_fork => "follows both, and fails if nothing tells them apart".into(),
            (Kind::ShiftReduce, _) => "shifts".into(),
            (_, Some(_)) => format!("reduces the `{}` that is written first", self.rule(0)),
            (_, None) => "does neither, and shifts".into(),
        };
        match self.cause.states().len() {
            1 => format!("as it stands, the parser {choice}"),
            states => format!("as it stands, the parser {choice} ({})", count(states, "state")),
        }
    }

    /// How `%dprec` could settle an ambiguity whose readings meet in two productions of a rule.
    pub fn dprec_offer(&self) -> Option<String> {
        let (grammar, [first, second]) = (self.grammar(), &self.witness.readings);
        let pair = first.tree.partings(&second.tree).pop().filter(|_| self.cause.is_fork)??;
        let [one, other] = pair.map(|id| places::own_branch(grammar, id).map(|branch| branch.loc));
        let [first, second] = pair.map(|production| self.item(Item { production, dot: u32::MAX }));
        (one? != other?).then(|| {
            format!(
                "give each of these a `%dprec`, the larger to the one that should win:\n    \
                 {first}\n    {second}"
            )
        })
    }

    /// The fields of the key `conflict`.
    pub fn json(&self, is_ambiguous: bool, fixes: Vec<String>) -> Vec<(&'static str, Json)> {
        let (grammar, readings) = (self.grammar(), &self.witness.readings);
        let examples = readings.each_ref().map(|reading| self.contexts.words.example(reading));
        let tokens = self.cause.tokens().into_iter().map(|token| &grammar.terminals()[token].name);
        let trees = examples.iter().map(|example| brackets(grammar, &example.nodes));
        vec![
            ("kind", Json::string(self.witness.site.kind.name())),
            ("tokens", Json::strings(tokens)),
            ("start", Json::string(&grammar.nonterminals[readings[0].start(grammar)].name)),
            ("example", Json::String(grammar.names(examples[0].leaves.iter().copied()))),
            ("position", Json::Number(examples[0].read)),
            ("ambiguous", Json::Bool(is_ambiguous)),
            ("derivations", Json::strings(trees)),
            ("fixes", Json::strings(fixes)),
        ]
    }
}
