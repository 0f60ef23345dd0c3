//! Groups sites by the mistake behind them.
//!
//! Each site has a few keys, and sites that share a key have one cause. Keys speak of the text of
//! the spec, so the copies that `%inline` and parameters make of a production count as one.

use super::context::Contexts;
use super::site::{Kind, Site};
use rmenhir_common::collections::{IndexMap, IteratorExt};
use rmenhir_common::source::Loc;
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{Grammar, ProductionId, Terminal};
use rmenhir_grammars::lr::{Automaton, Construction, CoreId, StateId};

#[derive(Clone)]
pub struct Cause {
    /// Never empty. Those that the shortest inputs reach come first.
    pub sites: Vec<Site>,
    /// Whether the LR(1) automaton is free of it.
    pub is_artefact: bool,
    /// Whether `%glr` leaves it to be decided while parsing.
    pub is_fork: bool,
}

impl From<Site> for Cause {
    fn from(site: Site) -> Cause {
        Cause { sites: vec![site], is_artefact: false, is_fork: false }
    }
}

impl Cause {
    pub fn kind(&self) -> Kind {
        self.sites[0].kind
    }

    pub fn tokens(&self) -> Vec<Terminal> {
        let mut tokens = self.sites[0].tokens.clone();
        for site in &self.sites {
            tokens.add(&site.tokens);
        }
        tokens.iter().collect()
    }

    pub fn states(&self) -> Vec<StateId> {
        self.sites.iter().map(|site| site.state).distinct()
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    /// Operators that compete, even through a third, need one table of precedence.
    Operator(Loc),
    /// A production that may end, against one that goes on.
    Pair(Loc, Loc),
    /// A production that may end, whatever the token.
    Reduction(CoreId, Loc),
    /// Two rules that match the same text, through any of their productions.
    Rules(Loc, Loc),
    /// A start symbol whose end cannot be seen.
    Start(StateId),
}

fn keys(contexts: &Contexts, site: &Site) -> Vec<Key> {
    let Parser { grammar, automaton, .. } = contexts.parser;
    let [rival, reduce] = [site.rival.production, site.reduce].map(|id| grammar.production_loc(id));
    let rule = |id: ProductionId| grammar.instance(grammar.productions[id].lhs).loc;
    match site.kind {
        Kind::ShiftReduce if site.is_between_operators(grammar) => {
            vec![Key::Operator(reduce), Key::Operator(rival)]
        }
        Kind::ShiftReduce => {
            vec![
                Key::Pair(reduce, rival),
                Key::Reduction(automaton.states[site.state].core, reduce),
            ]
        }
        Kind::ReduceReduce => {
            let (first, second) = (rule(site.rival.production), rule(site.reduce));
            let own = Key::Reduction(automaton.states[site.state].core, rival);
            // Within one rule, nothing suggests that other pairs are the same mistake.
            vec![
                if first == second { Key::Pair(reduce, rival) } else { Key::Rules(first, second) },
                own,
            ]
        }
        Kind::EndOfStream => vec![Key::Start(contexts.start_of(site.state))],
    }
}

/// The causes in the order of the text, with those of end-of-stream conflicts last.
pub fn group(contexts: &Contexts, sites: Vec<Site>) -> Vec<Cause> {
    fn root(parents: &mut [usize], mut at: usize) -> usize {
        while parents[at] != at {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        at
    }
    let grammar = &contexts.parser.grammar;
    let (forks, sites) = tell_forks(grammar, sites);
    let sites = tell_artefacts(contexts.parser, sites).into_iter();
    let mut sites: Vec<_> = sites.map(|(site, is_artefact)| (site, (is_artefact, false))).collect();
    sites.extend(forks.into_iter().map(|site| (site, (false, true))));
    sites.sort_by_key(|(site, _)| {
        (contexts.distance(site.state), site.rival.next(grammar).is_none())
    });
    let mut parents: Vec<usize> = (0..sites.len()).collect();
    let mut owners = IndexMap::default();
    for (index, (site, class)) in sites.iter().enumerate() {
        for key in keys(contexts, site) {
            let owner = *owners.entry((key, site.kind, *class)).or_insert(index);
            let (own, other) = (root(&mut parents, index), root(&mut parents, owner));
            parents[own.max(other)] = own.min(other);
        }
    }
    let mut by_root = IndexMap::default();
    for (index, (site, (is_artefact, is_fork))) in sites.into_iter().enumerate() {
        let cause = by_root.entry(root(&mut parents, index));
        cause.or_insert(Cause { sites: Vec::new(), is_artefact, is_fork }).sites.push(site);
    }
    let mut causes: Vec<Cause> = by_root.into_values().collect();
    causes.sort_by_key(|cause| {
        (cause.kind() == Kind::EndOfStream, grammar.production_loc(cause.sites[0].reduce))
    });
    causes
}

/// Splits the sites into those that `%glr` follows, and the others. It follows none on `error` or
/// at the end of the input.
fn tell_forks(grammar: &Grammar, mut sites: Vec<Site>) -> (Vec<Site>, Vec<Site>) {
    let mut forks = Vec::new();
    if grammar.declarations().glr.is_some() {
        let followed = TokenSet::of(grammar.terminals().len(), grammar.tokens());
        for site in sites.iter_mut().filter(|site| site.kind != Kind::EndOfStream) {
            forks.push(Site { tokens: site.tokens.intersection(&followed), ..*site });
            site.tokens.subtract(&followed);
        }
        forks.retain(|site| !site.tokens.is_empty());
        sites.retain(|site| !site.tokens.is_empty());
    }
    (forks, sites)
}

/// Splits the sites into those that LR(1) has too, and those that a weaker construction added.
fn tell_artefacts(parser: &Parser, sites: Vec<Site>) -> Vec<(Site, bool)> {
    let Parser { grammar, analysis, automaton } = parser;
    let is_weak = matches!(
        automaton.construction,
        Construction::Lalr | Construction::Slr | Construction::Lr0
    );
    let exact = is_weak.then(|| Automaton::new(grammar, analysis, Construction::Merged));
    let Some(Ok(exact)) = exact else {
        return sites.into_iter().map(|site| (site, false)).collect();
    };
    let contested = contested(grammar, &exact);
    let none = TokenSet::empty(grammar.terminals().len());
    let mut told = Vec::new();
    for mut site in sites {
        let core = automaton.states[site.state].core;
        let tokens = |production| contested.get(&(core, production)).unwrap_or(&none);
        let real = match site.kind {
            Kind::ShiftReduce => site.tokens.intersection(tokens(site.reduce)),
            Kind::ReduceReduce => site
                .tokens
                .intersection(tokens(site.reduce))
                .intersection(tokens(site.rival.production)),
            Kind::EndOfStream => site.tokens.clone(),
        };
        site.tokens.subtract(&real);
        told.extend([(Site { tokens: real, ..site }, false), (site, true)]);
    }
    told.retain(|(site, _)| !site.tokens.is_empty());
    told
}

/// For each reduction of each core, the tokens on which it is in some conflict.
fn contested(
    grammar: &Grammar,
    automaton: &Automaton,
) -> IndexMap<(CoreId, ProductionId), TokenSet> {
    let mut contested = IndexMap::default();
    for (state, tokens) in automaton.conflicts() {
        let state = &automaton.states[state];
        for reduction in &state.reductions {
            contested
                .entry((state.core, reduction.production))
                .or_insert_with(|| TokenSet::empty(grammar.terminals().len()))
                .add(&tokens.intersection(&automaton.sets[reduction.tokens]));
        }
    }
    contested
}
