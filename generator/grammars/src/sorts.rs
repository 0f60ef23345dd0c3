//! Checks that every symbol gets the right number and kind of arguments.
//!
//! A symbol's sort is either plain, or that of a rule from argument sorts to a plain symbol. Sorts
//! are inferred by unification, as simple types are; a rule has one sort for all its uses.

use super::join::{Head, Joined, RuleId, Term};
use rmenhir_common::collections::{Idx, IndexSet, IndexVec, index_type};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Reported, count};
use rmenhir_common::source::Sources;

index_type!(SortId);

#[derive(Clone)]
enum Sort {
    Unknown,
    Same(SortId),
    /// With no arguments, a plain symbol.
    Takes(Vec<SortId>),
}

enum Clash {
    Arity,
    Infinite,
}

struct Checker<'a> {
    sources: &'a Sources,
    joined: &'a Joined,
    sorts: IndexVec<SortId, Sort>,
    plain: SortId,
    rules: IndexVec<RuleId, (SortId, Vec<SortId>)>,
}

pub(crate) fn check(
    sources: &Sources,
    joined: &Joined,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let mut sorts = IndexVec::new();
    let plain = sorts.push(Sort::Takes(Vec::new()));
    let signature = |rule: &super::join::Rule| {
        let parameters: Vec<SortId> = (0..rule.arity).map(|_| sorts.push(Sort::Unknown)).collect();
        (sorts.push(Sort::Takes(parameters.clone())), parameters)
    };
    let rules = joined.rules.iter().map(signature).collect();
    let mut checker = Checker { sources, joined, sorts, plain, rules };

    // The standard library goes first, so that a misuse of it is found in the user's text.
    let mut branches: Vec<_> = joined
        .rules
        .enumerate()
        .flat_map(|(id, rule)| rule.branches.iter().map(move |&branch| (id, branch)))
        .collect();
    branches.sort_by_key(|&(_, branch)| (!joined.branches[branch].standard, branch));
    let in_rules = branches.iter().flat_map(|&(rule, branch)| {
        joined.branches[branch].producers.iter().map(move |producer| (&producer.term, rule))
    });
    let declared =
        joined.types.iter().map(|(term, _)| term).chain(joined.on_error_reduce.iter().flatten());
    let attributed =
        joined.attributes.iter().map(|(term, _)| term).filter(|term| !term.arguments.is_empty());
    for (term, rule) in
        in_rules.chain(declared.chain(attributed).map(|term| (term, RuleId::new(0))))
    {
        if let Err(error) = checker.term(term, rule, plain) {
            diagnostics.push(error);
        }
    }
    diagnostics.check()
}

impl Checker<'_> {
    /// Checks that `term`, inside `rule`, has the sort `expected`.
    fn term(&mut self, term: &Term, rule: RuleId, expected: SortId) -> Result<(), Diagnostic> {
        let head = match term.head {
            Head::Terminal(_) => self.plain,
            Head::Rule(id) => self.rules[id].0,
            Head::Parameter(index) => self.rules[rule].1[index],
        };
        if term.arguments.is_empty() {
            return self
                .unify(head, expected)
                .map_err(|clash| self.mismatch(term, clash, head, expected));
        }
        let arguments: Vec<SortId> =
            term.arguments.iter().map(|_| self.sorts.push(Sort::Unknown)).collect();
        let used = self.sorts.push(Sort::Takes(arguments.clone()));
        self.unify(head, used).map_err(|clash| self.mismatch(term, clash, head, used))?;
        self.unify(self.plain, expected).map_err(|_| {
            let wanted = count(self.arity(expected), "argument");
            Diagnostic::error(format!("expected a rule that takes {wanted}"))
                .at(term.loc, "this already has its arguments")
        })?;
        term.arguments
            .iter()
            .zip(arguments)
            .try_for_each(|(argument, sort)| self.term(argument, rule, sort))
    }

    fn mismatch(&mut self, term: &Term, clash: Clash, has: SortId, wanted: SortId) -> Diagnostic {
        let name = match term.head {
            Head::Rule(id) => &self.joined.rules[id].name,
            _ => self.sources.text(term.loc).split('(').next().unwrap_or_default().trim(),
        };
        let (has, wanted) = (self.arity(has), self.arity(wanted));
        let error = Diagnostic::error(match clash {
            Clash::Infinite => format!("`{name}` would have to be its own argument"),
            Clash::Arity if has == wanted => {
                format!("the arguments of `{name}` do not take the arguments that they get here")
            }
            Clash::Arity => {
                format!("`{name}` takes {}, but here it gets {wanted}", count(has, "argument"))
            }
        });
        match term.head {
            Head::Rule(id)
                if self.joined.rules[id].provenance == super::join::Provenance::Named =>
            {
                error.at(term.loc, "").also(self.joined.rules[id].loc, "defined here")
            }
            Head::Terminal(_) if !term.arguments.is_empty() => error.at(term.loc, "").help(
                "parentheses do not group symbols; for `(A B)*`, write `list(A B {})` or `pair(A, B)*`",
            ),
            _ => error.at(term.loc, ""),
        }
    }

    fn find(&mut self, sort: SortId) -> SortId {
        let mut root = sort;
        while let Sort::Same(next) = self.sorts[root] {
            root = next;
        }
        if root != sort {
            self.sorts[sort] = Sort::Same(root);
        }
        root
    }

    fn arguments(&mut self, sort: SortId) -> Option<Vec<SortId>> {
        let root = self.find(sort);
        if let Sort::Takes(arguments) = &self.sorts[root] { Some(arguments.clone()) } else { None }
    }

    fn arity(&mut self, sort: SortId) -> usize {
        self.arguments(sort).map_or(0, |arguments| arguments.len())
    }

    fn unify(&mut self, a: SortId, b: SortId) -> Result<(), Clash> {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.find(a), self.find(b));
            let (from, to) = match (self.arguments(a), self.arguments(b)) {
                _ if a == b => continue,
                (Some(left), Some(right)) if left.len() != right.len() => return Err(Clash::Arity),
                (Some(left), Some(right)) => {
                    pending.extend(left.into_iter().zip(right));
                    (b, a)
                }
                (None, _) => (a, b),
                (_, None) => (b, a),
            };
            if self.occurs(from, to) || self.occurs(to, from) {
                return Err(Clash::Infinite);
            }
            self.sorts[from] = Sort::Same(to);
        }
        Ok(())
    }

    fn occurs(&mut self, part: SortId, whole: SortId) -> bool {
        let mut seen = IndexSet::default();
        let mut pending = self.arguments(whole).unwrap_or_default();
        while let Some(sort) = pending.pop() {
            let sort = self.find(sort);
            if sort == part {
                return true;
            }
            if seen.insert(sort) {
                pending.extend(self.arguments(sort).unwrap_or_default());
            }
        }
        false
    }
}
