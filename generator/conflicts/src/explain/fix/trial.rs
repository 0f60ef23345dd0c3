//! Builds the automaton of an edited spec, and compares its conflicts with the original's.

use super::Spec;
use super::edit::{self, Edit};
use crate::context::Contexts;
use crate::site::{self, Kind, Site};
use crate::tree::{Reading, Tree};
use rmenhir_common::collections::Idx;
use rmenhir_common::diagnostic::Diagnostics;
use rmenhir_common::source::Sources;
use rmenhir_grammars::grammar::{Grammar, ProductionId, Symbol};
use rmenhir_grammars::{Options, Parser};
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

/// Stands for a branch of a rule or a conflict, in a way that edits elsewhere do not change.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Fingerprint(u64);

fn fingerprint(value: impl Hash) -> Fingerprint {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    Fingerprint(hasher.finish())
}

/// The rule's name and the rank of the branch in it.
pub(super) fn branch(grammar: &Grammar, production: ProductionId) -> Fingerprint {
    let lhs = grammar.productions[production].lhs;
    let clause = grammar.productions[production].recipe.as_ref().map(|recipe| recipe.clause);
    let rank = clause.map(|clause| clause.index() - grammar.instance(lhs).clauses[0].index());
    fingerprint((&grammar.nonterminals[lhs].name, rank))
}

/// One for each token of `site`.
pub(super) fn conflicts(grammar: &Grammar, site: &Site) -> impl Iterator<Item = Fingerprint> {
    let (reduce, rival) = (branch(grammar, site.reduce), branch(grammar, site.rival.production));
    site.tokens.iter().map(move |token| match site.kind {
        Kind::EndOfStream => fingerprint(reduce),
        kind => fingerprint((kind, reduce, rival, &grammar.terminals()[token].name)),
    })
}

/// What is wrong with a parser.
pub(super) struct Faults {
    pub conflicts: HashSet<Fingerprint>,
    /// The branches that it never reduces.
    pub dead: HashSet<Fingerprint>,
}

impl Faults {
    pub fn new(parser: &Parser, sites: &[Site]) -> Faults {
        let Parser { grammar, automaton, .. } = parser;
        let is_reduced = automaton.reduced(grammar);
        let dead = grammar.productions.ids().filter(|&id| !is_reduced[id]);
        Faults {
            conflicts: sites.iter().flat_map(|site| conflicts(grammar, site)).collect(),
            dead: dead.map(|id| branch(grammar, id)).collect(),
        }
    }
}

pub(super) struct Trial {
    pub sources: Sources,
    pub parser: Parser,
    pub sites: Vec<Site>,
    pub faults: Faults,
}

impl Trial {
    /// `None` if the edited spec has an error.
    pub fn new(spec: Spec, options: &Options, edits: &[Edit]) -> Option<Trial> {
        Self::within(spec, options, edits, usize::MAX)
    }

    /// `None` too if it has more than `productions`.
    pub fn within(
        spec: Spec,
        options: &Options,
        edits: &[Edit],
        productions: usize,
    ) -> Option<Trial> {
        let mut sources = edit::apply(spec.sources, *spec.files.iter().max()?, edits);
        let diagnostics = &mut Diagnostics::default();
        let joined = rmenhir_grammars::join(&mut sources, spec.files, options, diagnostics).ok()?;
        let (grammar, analysis) =
            rmenhir_grammars::grammar(&sources, joined, options, diagnostics).ok()?;
        if grammar.productions.len() > productions {
            return None;
        }
        let parser = Parser::new(grammar, analysis, options, diagnostics).ok()?;
        let sites = site::all(&parser);
        Some(Trial { sources, faults: Faults::new(&parser, &sites), parser, sites })
    }
}

/// Whether `parser` refuses the input of `reading`, however its open conflicts are decided.
pub(super) fn refuses(parser: &Parser, contexts: &Contexts, reading: &Reading) -> bool {
    /// The most moves that are tried.
    const FUEL: usize = 20_000;
    let Parser { grammar, automaton, .. } = parser;
    // Edits leave the numbers of entries and tokens as they are.
    let Tree::Node { production: entry, .. } = reading.tree else { return false };
    let input = contexts.words.example(reading).leaves;
    let mut pending = vec![(vec![automaton.start(entry)], 0)];
    for _ in 0..FUEL {
        let Some((stack, read)) = pending.pop() else { return true };
        let state = &automaton.states[stack[stack.len() - 1]];
        let next = input.get(read).copied().unwrap_or(Symbol::Terminal(grammar.end()));
        let Some(token) = next.terminal() else { break };
        for reduction in &state.reductions {
            if automaton.sets[reduction.tokens].contains(token) {
                if grammar.is_entry(reduction.production) {
                    return false;
                }
                let mut stack = stack.clone();
                automaton.reduce(grammar, &mut stack, reduction.production);
                pending.push((stack, read));
            }
        }
        pending.extend(state.target(next).map(|top| ([&stack[..], &[top]].concat(), read + 1)));
    }
    false
}

/// The steps that building `parser` from `spec` counts for; one takes about as long as one of a search.
pub(super) fn cost(spec: Spec, parser: &Parser) -> usize {
    let bytes: usize = spec.files.iter().map(|&file| spec.sources.file(file).text.len()).sum();
    let edges: usize =
        parser.automaton.states.iter().map(|state| 4 + state.transitions.len()).sum();
    500 + bytes / 50 + edges / 5
}
