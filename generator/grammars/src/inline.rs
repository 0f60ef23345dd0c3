//! Replaces each use of an `%inline` rule with its productions.
//!
//! After this pass the grammar is plain. Each production keeps the [`Recipe`] of the clauses that
//! it was made of, from which its value and its positions are computed as if nothing were inlined.

use super::expand::{ClauseId, Expanded, InstanceId, Part};
use super::grammar::{
    Grammar, Ingredient, Nonterminal, NonterminalInfo, Production, ProductionId, Recipe, Symbol,
};
use crate::declarations::PrecName;
use rmenhir_common::collections::{Idx, IndexVec};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Reported};
use rmenhir_common::source::Loc;
use std::rc::Rc;

/// How deep `%inline` rules may use one another.
const MAX_DEPTH: usize = 1_000;
/// The most symbols and actions that the productions may hold in all.
const MAX_SIZE: usize = 5_000_000;

/// A clause with one choice made for each inlined rule in it.
struct Flat {
    rhs: Vec<Symbol>,
    prec: Option<(PrecName, Loc)>,
    recipe: Rc<Recipe>,
    /// The number of its symbols and actions.
    size: usize,
}

/// The productions of an inlined instance, and how deep their recipes nest.
type Inlined = (Rc<[Flat]>, usize);

/// What one part of a clause can become.
enum Choice {
    Fixed(Symbol),
    Among(Rc<[Flat]>),
}

struct Inliner<'a> {
    expanded: &'a Expanded,
    /// `None` for an inlined instance.
    nonterminals: IndexVec<InstanceId, Option<Nonterminal>>,
    done: IndexVec<InstanceId, Option<Inlined>>,
    /// The inlined instances being worked on, outermost first.
    path: Vec<InstanceId>,
    size: usize,
}

pub(crate) fn inline(
    expanded: Expanded,
    enabled: bool,
    diagnostics: &mut Diagnostics,
) -> Result<Grammar, Reported> {
    let mut kept: Vec<InstanceId> = expanded.instances.ids().collect();
    kept.retain(|&id| !(enabled && expanded.joined.rules[expanded.instances[id].rule].inline));
    kept.sort_by_key(|&id| expanded.instances[id].rule);

    // Nonterminal and production number `i` are those of the entry `s' -> s` of start symbol `i`.
    let entries = expanded.starts.len();
    let mut numbers = IndexVec::filled(None, expanded.instances.len());
    for (index, &id) in kept.iter().enumerate() {
        numbers[id] = Some(Nonterminal::new(entries + index));
    }
    let mut nonterminals = IndexVec::new();
    let mut productions: IndexVec<ProductionId, Production> = IndexVec::new();
    for &start in &expanded.starts {
        let rhs = numbers[start].map(Symbol::Nonterminal).into_iter().collect();
        let id = productions.push(Production {
            lhs: Nonterminal::new(nonterminals.len()),
            rhs,
            prec: None,
            recipe: None,
        });
        nonterminals.push(NonterminalInfo {
            name: format!("{}'", expanded.instances[start].name),
            instance: start,
            productions: vec![id],
        });
    }

    let done = expanded.instances.iter().map(|_| None).collect();
    let mut inliner =
        Inliner { expanded: &expanded, nonterminals: numbers, done, path: Vec::new(), size: 0 };
    for &instance in &kept {
        let (flats, _) = inliner.flatten(instance).map_err(|error| diagnostics.fail(error))?;
        let lhs = Nonterminal::new(nonterminals.len());
        let own = flats.into_iter().map(|Flat { rhs, prec, recipe, .. }| {
            productions.push(Production { lhs, rhs, prec, recipe: Some(recipe) })
        });
        nonterminals.push(NonterminalInfo {
            name: expanded.instances[instance].name.clone(),
            instance,
            productions: own.collect(),
        });
    }
    Ok(Grammar { expanded, nonterminals, productions })
}

impl Inliner<'_> {
    fn flatten(&mut self, instance: InstanceId) -> Result<(Vec<Flat>, usize), Diagnostic> {
        let (mut flats, mut depth) = (Vec::new(), 0);
        for &clause in &self.expanded.instances[instance].clauses {
            let mut choices = Vec::new();
            for (index, &part) in self.expanded.clauses[clause].parts.iter().enumerate() {
                choices.push(match part {
                    Part::Terminal(terminal) => Choice::Fixed(Symbol::Terminal(terminal)),
                    Part::Instance(id) => match self.nonterminals[id] {
                        Some(nonterminal) => Choice::Fixed(Symbol::Nonterminal(nonterminal)),
                        None => {
                            let (inlined, inner) = self.inlined(id)?;
                            self.check_use(clause, index, id, &inlined)?;
                            depth = depth.max(inner + 1);
                            Choice::Among(inlined)
                        }
                    },
                });
            }
            self.combine(clause, &choices, &mut flats)?;
        }
        Ok((flats, depth))
    }

    fn inlined(&mut self, id: InstanceId) -> Result<Inlined, Diagnostic> {
        if let Some(done) = &self.done[id] {
            return Ok(done.clone());
        }
        let instance = &self.expanded.instances[id];
        if let Some(first) = self.path.iter().position(|&outer| outer == id) {
            let names: Vec<_> = self.path[first..]
                .iter()
                .chain([&id])
                .map(|&id| format!("`{}`", self.expanded.instances[id].name))
                .collect();
            return Err(Diagnostic::error(format!(
                "the `%inline` rule `{}` is recursive",
                instance.name
            ))
            .at(instance.loc, "")
            .note(names.join(" uses "))
            .help("remove `%inline` from one rule of this cycle"));
        }
        let too_deep = || {
            Diagnostic::error(format!("`%inline` rules nest deeper than the limit of {MAX_DEPTH}"))
                .at(instance.loc, "")
        };
        if self.path.len() >= MAX_DEPTH {
            return Err(too_deep());
        }
        self.path.push(id);
        let (flats, depth) = self.flatten(id)?;
        self.path.pop();
        if depth >= MAX_DEPTH {
            return Err(too_deep());
        }
        Ok(self.done[id].insert((flats.into(), depth)).clone())
    }

    /// Checks that the instance `id` can be inlined as part number `index` of `clause`.
    fn check_use(
        &self,
        clause: ClauseId,
        index: usize,
        id: InstanceId,
        inlined: &[Flat],
    ) -> Result<(), Diagnostic> {
        let clause = &self.expanded.clauses[clause];
        let producer = &self.expanded.joined.branches[clause.branch].producers[index];
        let name = &self.expanded.instances[id].name;
        if let Some(attribute) = producer.attributes.first() {
            return Err(Diagnostic::error(format!(
                "a use of the `%inline` rule `{name}` cannot have an attribute"
            ))
            .at(attribute.loc, ""));
        }
        let Some((_, inner)) = inlined.iter().find_map(|flat| flat.prec) else {
            return Ok(());
        };
        let error = |problem: &str| {
            Diagnostic::error(format!("the `%inline` rule `{name}` has a `%prec`, so {problem}"))
                .at(producer.term.loc, "used here")
                .also(inner, "this would apply to the whole production")
        };
        match clause.prec {
            _ if index + 1 < clause.parts.len() => Err(error("it can only end a production")),
            Some((_, outer)) => Err(error("the production that uses it cannot have one")
                .also(outer, "and so would this")),
            None => Ok(()),
        }
    }

    /// Adds a production for each way of choosing among `choices`, the leftmost varying slowest.
    fn combine(
        &mut self,
        id: ClauseId,
        choices: &[Choice],
        out: &mut Vec<Flat>,
    ) -> Result<(), Diagnostic> {
        let clause = &self.expanded.clauses[id];
        let mut picks = vec![0; choices.len()];
        loop {
            let (mut rhs, mut prec, mut size) = (Vec::new(), clause.prec, 1);
            let ingredients = choices.iter().zip(&picks).map(|(choice, &pick)| match choice {
                Choice::Fixed(symbol) => {
                    rhs.push(*symbol);
                    size += 1;
                    Ingredient::Symbol
                }
                Choice::Among(flats) => {
                    size += flats[pick].size;
                    if size <= MAX_SIZE {
                        rhs.extend_from_slice(&flats[pick].rhs);
                    }
                    prec = prec.or(flats[pick].prec);
                    Ingredient::Inlined(flats[pick].recipe.clone())
                }
            });
            let ingredients = ingredients.collect();
            self.size += size;
            if self.size > MAX_SIZE {
                return Err(Diagnostic::error(format!(
                    "inlining makes the grammar larger than the limit of {MAX_SIZE} symbols"
                ))
                .at(
                    self.expanded.clause_loc(id),
                    "each choice of each inlined rule here makes one more copy",
                )
                .help("remove an `%inline`, or write `option` for `ioption`"));
            }
            out.push(Flat {
                recipe: Rc::new(Recipe { clause: id, ingredients, len: rhs.len() }),
                rhs,
                prec,
                size,
            });
            let has_more = |index: &usize| matches!(&choices[*index], Choice::Among(flats) if picks[*index] + 1 < flats.len());
            let Some(index) = (0..choices.len()).rev().find(has_more) else {
                return Ok(());
            };
            picks[index] += 1;
            picks[index + 1..].fill(0);
        }
    }
}
