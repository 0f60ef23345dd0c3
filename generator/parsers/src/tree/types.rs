//! The types of the views: a struct for each kind of node, and an enum for each rule that can be
//! more than its own kind.

use super::names::{Scope, camel_case};
use super::shape::{NodeKind, Shape, rule_name};
use super::{FIXED_KINDS, kind_names};
use proc_macro2::Ident;
use rmenhir_common::collections::{Idx, IndexMap, IndexSet, IndexVec};
use rmenhir_grammars::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use rmenhir_grammars::join::RuleId;

/// What can stand in a tree for a symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Case {
    Token(Terminal),
    Node(NodeKind),
}

pub(super) struct RuleType {
    pub name: Ident,
    pub cases: IndexSet<Case>,
    /// If not, it is the struct of its only case.
    pub is_enum: bool,
}

pub(super) struct Types {
    /// The variants of `Kind`.
    pub kinds: Vec<Ident>,
    pub structs: IndexVec<NodeKind, Ident>,
    pub rules: IndexMap<RuleId, RuleType>,
}

impl Case {
    pub fn raw(self, grammar: &Grammar) -> usize {
        match self {
            Case::Token(token) => FIXED_KINDS.len() + token.index(),
            Case::Node(kind) => kind.raw(grammar),
        }
    }
}

impl Types {
    pub fn new(grammar: &Grammar, shape: &Shape) -> Types {
        let mut scope = Scope::default();
        let first_node = FIXED_KINDS.len() + grammar.error().index();
        let kind = |(raw, name): (usize, &str)| match raw < first_node {
            true => scope.claim(name),
            false => scope.claim(&camel_case(name)),
        };
        let kinds = kind_names(grammar, shape).enumerate().map(kind).collect();

        let mut cases: IndexMap<RuleId, (&str, IndexSet<Case>)> = IndexMap::default();
        for rule in grammar.nonterminals.ids().filter(|&rule| !shape.flat[rule]) {
            let entry = cases.entry(grammar.instance(rule).rule);
            let (_, known) = entry.or_insert((rule_name(grammar, rule), IndexSet::default()));
            known.extend(cases_of(grammar, shape, rule));
        }
        let (mut scope, mut owners, mut rules) =
            (Scope::default(), IndexMap::default(), IndexMap::default());
        scope.claim("Kind");
        for (rule, (name, cases)) in cases.into_iter().filter(|(_, (_, it))| !it.is_empty()) {
            let is_own = |case: &Case| matches!(*case, Case::Node(kind) if camel_case(&shape.nodes[kind].name) == camel_case(name));
            let is_enum = cases.len() > 1 || !is_own(&cases[0]) || owners.contains_key(&cases[0]);
            let name = scope.claim(&camel_case(name));
            if !is_enum {
                owners.insert(cases[0], name.clone());
            }
            rules.insert(rule, RuleType { name, cases, is_enum });
        }
        let enums: IndexSet<_> = rules.values().map(|it| it.name.to_string()).collect();
        let name = |kind: NodeKind| {
            let name = camel_case(&shape.nodes[kind].name);
            let name = if enums.contains(&name) { name + "Node" } else { name };
            owners.swap_remove(&Case::Node(kind)).unwrap_or_else(|| scope.claim(&name))
        };
        Types { kinds, structs: shape.nodes.ids().map(name).collect(), rules }
    }

    /// The narrowest type for all of these symbols, unless they are tokens or there is none.
    pub fn covering(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<&Ident> {
        let ty = |rule| self.rules.get(&grammar.instance(rule).rule);
        let own: Vec<_> = symbols.iter().filter_map(|it| ty(it.nonterminal()?)).collect();
        let tokens = symbols.iter().filter_map(|it| it.terminal()).map(Case::Token);
        let cases: IndexSet<Case> =
            own.iter().flat_map(|it| &it.cases).copied().chain(tokens).collect();
        let covers = |ty: &&RuleType| !own.is_empty() && ty.cases.is_superset(&cases);
        let found = own.iter().copied().find(covers);
        let narrowest = || self.rules.values().filter(covers).min_by_key(|it| it.cases.len());
        found.or_else(narrowest).map(|ty| &ty.name)
    }
}

/// The nodes of the rule's productions, and what its unit productions lead to.
fn cases_of(grammar: &Grammar, shape: &Shape, rule: Nonterminal) -> IndexSet<Case> {
    let (mut cases, mut rules, mut at) = (IndexSet::default(), IndexSet::default(), 0);
    rules.insert(rule);
    while let Some(&rule) = rules.get_index(at) {
        for &id in &grammar.nonterminals[rule].productions {
            match (shape.productions[id].0, &grammar.productions[id].rhs[..]) {
                (Some(kind), _) => cases.insert(Case::Node(kind)),
                (None, &[Symbol::Nonterminal(inner)]) => rules.insert(inner),
                (None, &[Symbol::Terminal(token)]) if token < grammar.error() => {
                    cases.insert(Case::Token(token))
                }
                _ => false,
            };
        }
        at += 1;
    }
    cases
}
