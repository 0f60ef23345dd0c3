//! Precedence lines and `%prec` for the tokens and productions of some sites that have no level.
//! The levels that exist keep their order.

use super::convention;
use super::edit::{self, Edit};
use crate::message::spelling;
use crate::places;
use crate::site::{Kind, Site};
use rmenhir_common::collections::Idx;
use rmenhir_common::source::Sources;
use rmenhir_grammars::declarations::Level;
use rmenhir_grammars::grammar::{Grammar, ProductionId, Symbol, Terminal};
use rmenhir_grammars::syntax::Associativity;
use std::collections::{BTreeMap, BTreeSet};

pub(super) const PICKS: [&str; 2] = ["to pick reading 1,", "to pick reading 2,"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Preference {
    Shift,
    Reduce,
    /// Operators rank as they do in most languages.
    Conventional,
}

impl Preference {
    pub fn choice(self) -> &'static str {
        match self {
            Preference::Shift => PICKS[0],
            Preference::Reduce => PICKS[1],
            Preference::Conventional => "",
        }
    }
}

pub(super) struct Plan {
    pub text: &'static str,
    pub edits: Vec<Edit>,
    /// Whether it ranks several operators.
    pub is_table: bool,
}

/// Where a new name goes, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Slot {
    Lowest,
    /// Beside the operators of this conventional tier.
    Tier(usize),
    /// Above the lines that exist.
    Above,
    Highest,
}

struct Planner<'a> {
    sources: &'a Sources,
    grammar: &'a Grammar,
    preference: Preference,
    /// The tokens that may be shifted, and those that give a production its level.
    shifted: BTreeSet<Terminal>,
    reduced: BTreeSet<Terminal>,
    /// The shifted tokens that follow an operand directly, and do not merely start the next one.
    operators: BTreeSet<Terminal>,
    /// The tokens that come second in some production, after a rule.
    infixes: BTreeSet<Terminal>,
    lines: BTreeMap<Slot, (Associativity, Vec<String>)>,
    edits: Vec<Edit>,
}

/// `None` if precedence cannot speak of one of the sites.
pub(super) fn plan(
    sources: &Sources,
    grammar: &Grammar,
    sites: &[Site],
    preference: Preference,
) -> Option<Plan> {
    if sites.iter().any(|site| site.kind != Kind::ShiftReduce) {
        return None;
    }
    let mut planner = Planner {
        sources,
        grammar,
        preference,
        shifted: sites.iter().flat_map(|site| site.tokens.iter()).collect(),
        reduced: BTreeSet::new(),
        operators: sites.iter().filter_map(|site| site.rival.next(grammar)?.terminal()).collect(),
        infixes: (grammar.productions.iter())
            .filter_map(|production| match production.rhs[..] {
                [Symbol::Nonterminal(_), Symbol::Terminal(token), ..] => Some(token),
                _ => None,
            })
            .collect(),
        lines: BTreeMap::new(),
        edits: Vec::new(),
    };
    let productions: BTreeSet<_> = sites.iter().map(|site| site.reduce).collect();
    productions.into_iter().try_for_each(|production| planner.production(production))?;
    let has_prec = !planner.edits.is_empty();
    let tokens = &planner.shifted | &planner.reduced;
    for &token in tokens.iter() {
        planner.token(token);
    }
    let is_table = preference == Preference::Conventional && planner.shifted.len() > 1;
    let text = match (is_table, has_prec) {
        (true, _) => "rank the operators (later lines bind tighter; check this order)",
        (false, true) => "give the production a level (later lines bind tighter)",
        (false, false) if tokens.len() == 1 => "declare how the operator associates",
        (false, false) => "declare which token binds tighter (later lines do)",
    };
    let edits = planner.finish()?;
    (!edits.is_empty()).then_some(Plan { text, edits, is_table })
}

impl Planner<'_> {
    fn level(&self, token: Terminal) -> Option<Level> {
        self.grammar.declarations().precedence[token.into()].level
    }

    fn add(&mut self, slot: Slot, associativity: Associativity, name: &str) {
        let (_, names) = self.lines.entry(slot).or_insert((associativity, Vec::new()));
        if !names.iter().any(|known| known == name) {
            names.push(name.into());
        }
    }

    /// The slots of what is reduced and of what is shifted.
    fn slots(&self) -> (Slot, Slot) {
        match self.preference {
            Preference::Reduce => (Slot::Highest, Slot::Lowest),
            _ => (Slot::Lowest, Slot::Above),
        }
    }

    /// Sees that `id` will have a level, from its last token or else from a new `%prec`.
    fn production(&mut self, id: ProductionId) -> Option<()> {
        let (grammar, production) = (self.grammar, &self.grammar.productions[id]);
        let declarations = grammar.declarations();
        if grammar.prec_name(id).is_some_and(|name| declarations.precedence[name].level.is_some()) {
            return Some(());
        }
        let named = grammar.prec_name(id).map(|name| Terminal::new(name.index()));
        let is_prefix = self.preference == Preference::Conventional
            && matches!(production.rhs[..], [Symbol::Terminal(_), Symbol::Nonterminal(_)]);
        let is_application = self.preference == Preference::Conventional
            && matches!(production.rhs[..], [Symbol::Nonterminal(_), Symbol::Nonterminal(_)]);
        let branch = places::own_branch(grammar, id);
        if let Some(token) = named {
            let is_also_infix = is_prefix && self.shifted.contains(&token);
            let wants_prec = is_also_infix || convention::is_closing_bracket(grammar, token);
            if !wants_prec || branch.is_none() || production.prec.is_some() {
                self.reduced.insert(token);
                return Some(());
            }
        }
        let (slot, stem) = match self.slots().0 {
            _ if is_prefix => (Slot::Highest, "unary"),
            _ if is_application => (Slot::Highest, "above"),
            Slot::Lowest => (Slot::Lowest, "below"),
            slot => (slot, "above"),
        };
        let token = named.filter(|_| is_prefix).or(self.shifted.first().copied())?;
        let mut name = format!("{stem}_{}", grammar.terminals()[token].name);
        while declarations.prec_name(&name).is_some() {
            name.push('_');
        }
        self.add(slot, Associativity::Nonassoc, &name);
        let (loc, is_empty) = branch.map(|branch| (branch.loc, branch.producers.is_empty()))?;
        self.edits.push(if is_empty {
            Edit::insert(loc.file, loc.start(), format!("%prec {name} "))
        } else {
            let semicolon = self.sources.file(loc.file).text[loc.end()..].starts_with(';');
            Edit::insert(loc.file, loc.end() + usize::from(semicolon), format!(" %prec {name}"))
        });
        Some(())
    }

    fn token(&mut self, token: Terminal) {
        if self.level(token).is_some() {
            return;
        }
        let (grammar, (of_reduced, of_shifted)) = (self.grammar, self.slots());
        let is_prefix = || {
            let alone =
                |rhs: &[Symbol]| matches!(*rhs, [first, _] if first == Symbol::Terminal(token));
            grammar.productions.iter().any(|production| alone(&production.rhs))
        };
        let roles = (self.shifted.contains(&token), self.reduced.contains(&token));
        let (slot, associativity) = match (self.preference, roles) {
            (Preference::Conventional, (false, _)) if is_prefix() => {
                (Slot::Highest, Associativity::Nonassoc)
            }
            // Like `else`, it goes on with a phrase, and what follows it reaches as far as it can.
            (Preference::Conventional, (true, true))
                if !self.infixes.contains(&token) && self.operators.contains(&token) =>
            {
                (Slot::Lowest, Associativity::Right)
            }
            (Preference::Conventional, (true, is_infix)) => convention::tier(grammar, token)
                .filter(|_| self.operators.contains(&token))
                .map(|(tier, associativity)| (Slot::Tier(tier), associativity))
                .unwrap_or((
                    Slot::Above,
                    if is_infix { Associativity::Left } else { Associativity::Nonassoc },
                )),
            (_, (false, _)) => (of_reduced, Associativity::Nonassoc),
            (_, (true, false)) => (of_shifted, Associativity::Nonassoc),
            (Preference::Shift, _) => (of_shifted, Associativity::Right),
            (Preference::Reduce, _) => (of_shifted, Associativity::Left),
        };
        self.add(slot, associativity, spelling(grammar, Symbol::Terminal(token)));
        // One operator that needs to associate decides for its whole line.
        if associativity != Associativity::Nonassoc {
            self.lines.entry(slot).and_modify(|line| line.0 = associativity);
        }
    }

    /// Writes the new lines among the old ones.
    fn finish(mut self) -> Option<Vec<Edit>> {
        let (sources, grammar) = (self.sources, self.grammar);
        let names = grammar.declarations().precedence.iter();
        let old: BTreeSet<_> = names.filter_map(|name| Some(name.level?.loc)).collect();
        let mut tiers: Vec<_> = grammar
            .tokens()
            .filter_map(|token| Some((self.level(token)?, convention::tier(grammar, token)?.0)))
            .collect();
        tiers.sort_by_key(|(level, _)| level.loc);
        for (slot, (associativity, names)) in std::mem::take(&mut self.lines) {
            // Names that merely share a line may meet in another conflict, which must not become an error.
            let is_shared = names.len() > 1 && !matches!(slot, Slot::Tier(_));
            let names = names.join(" ");
            let line = match associativity {
                Associativity::Nonassoc if is_shared => format!("%right {names}"),
                _ => format!("{} {names}", associativity.directive()),
            };
            let peer = tiers.iter().rfind(|&&(_, tier)| slot == Slot::Tier(tier));
            let tighter = match slot {
                Slot::Lowest => old.first().copied(),
                _ => tiers
                    .iter()
                    .find(|&&(_, tier)| Slot::Tier(tier) > slot)
                    .map(|(level, _)| level.loc),
            };
            self.edits.push(match (peer, tighter, old.last()) {
                (Some((peer, _)), ..) => {
                    Edit::insert(peer.loc.file, peer.loc.end(), format!(" {names}"))
                }
                (_, Some(tighter), _) => Edit::line_before(sources, "%", tighter, &line)?,
                (.., Some(&last)) => Edit::line_after(sources, last, &line),
                _ => Edit::line_before(
                    sources,
                    "%start",
                    grammar.expanded.joined.starts[0].1,
                    &line,
                )?,
            });
        }
        Some(edit::tidy(self.edits))
    }
}
