//! Gives each application of a rule that the start symbols reach a copy of that rule.
//!
//! After this pass there are no parameters. An argument is copied only when a production uses it,
//! so a rule may pass on an ever larger argument that is never used.

use super::join::{BranchId, Head, Joined, Prec, Provenance, RuleId, Term};
use super::syntax::Attribute;
use crate::declarations::{PrecName, Terminal, twice};
use rmenhir_common::collections::{Idx, IndexMap, IndexVec, IteratorExt, index_type};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Reported};
use rmenhir_common::source::Loc;

/// How deep the arguments of an instance may nest.
const MAX_DEPTH: usize = 500;
/// The most symbols that the productions of all instances may hold.
const MAX_SYMBOLS: usize = 2_000_000;
/// A longer name has its arguments replaced by a number.
const MAX_NAME_LENGTH: usize = 400;

index_type!(
    /// A rule applied to its arguments, such as `list(expr)`, or a rule that has none.
    InstanceId
);
index_type!(
    /// A branch of an instance.
    ClauseId
);
index_type!(
    /// A term without parameters. Equal terms have one number.
    Ground
);

pub struct Expanded {
    pub joined: Joined,
    pub instances: IndexVec<InstanceId, Instance>,
    pub clauses: IndexVec<ClauseId, Clause>,
    pub starts: Vec<InstanceId>,
}

pub struct Instance {
    pub rule: RuleId,
    pub name: String,
    /// The rule's name; for a standard rule, the user's text that first needed this instance.
    pub loc: Loc,
    pub ty: Option<Loc>,
    /// The number of its `%on_error_reduce` line, and its place there.
    pub on_error_reduce: Option<(usize, Loc)>,
    pub attributes: Vec<Attribute>,
    pub clauses: Vec<ClauseId>,
}

pub struct Clause {
    pub instance: InstanceId,
    pub branch: BranchId,
    /// One for each producer of the branch.
    pub parts: Vec<Part>,
    pub prec: Option<(PrecName, Loc)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Terminal(Terminal),
    Instance(InstanceId),
}

impl Expanded {
    /// The user's text for a clause: its producers, or for a standard rule, its use.
    pub fn clause_loc(&self, clause: ClauseId) -> Loc {
        let clause = &self.clauses[clause];
        let branch = &self.joined.branches[clause.branch];
        if branch.standard { self.instances[clause.instance].loc } else { branch.loc }
    }
}

struct GroundInfo {
    head: Head,
    arguments: Vec<Ground>,
    depth: usize,
    name: String,
    instance: Option<InstanceId>,
}

struct Expander<'a> {
    joined: &'a Joined,
    grounds: IndexVec<Ground, GroundInfo>,
    numbers: IndexMap<(Head, Vec<Ground>), Ground>,
    instances: IndexVec<InstanceId, Instance>,
    clauses: IndexVec<ClauseId, Clause>,
    /// A stack, so that a rule that grows for ever reaches the depth limit early.
    pending: Vec<(InstanceId, Ground)>,
    symbols: usize,
}

pub fn expand(mut joined: Joined, diagnostics: &mut Diagnostics) -> Result<Expanded, Reported> {
    let mut expander = Expander {
        joined: &joined,
        grounds: IndexVec::new(),
        numbers: IndexMap::default(),
        instances: IndexVec::new(),
        clauses: IndexVec::new(),
        pending: Vec::new(),
        symbols: 0,
    };
    let mut starts = Vec::new();
    for &(rule, loc) in &joined.starts {
        let ground = expander.intern(Head::Rule(rule), Vec::new());
        starts.push(expander.instance(rule, ground, loc));
    }
    expander.fill_pending().map_err(|error| diagnostics.fail(error))?;

    // Unreachable rules, and those that only declarations mention, must expand too, but their
    // instances are not kept.
    let (reached_instances, reached_clauses) = (expander.instances.len(), expander.clauses.len());
    for (id, rule) in joined.rules.enumerate().filter(|(_, rule)| rule.arity == 0) {
        let ground = expander.intern(Head::Rule(id), Vec::new());
        expander.instance(id, ground, rule.loc);
    }
    expander.annotate(diagnostics);
    expander.warn_unreached(reached_instances, diagnostics);
    expander.fill_pending().map_err(|error| diagnostics.fail(error))?;
    let instances = expander.instances.into_iter().take(reached_instances).collect();
    let clauses = expander.clauses.into_iter().take(reached_clauses).collect();
    for (term, attributes) in &joined.attributes {
        if let Head::Terminal(terminal) = term.head {
            joined.declarations.terminals[terminal].attributes.extend(attributes.iter().cloned());
        }
    }
    diagnostics.check().map(|()| Expanded { joined, instances, clauses, starts })
}

impl Expander<'_> {
    fn intern(&mut self, head: Head, arguments: Vec<Ground>) -> Ground {
        let (joined, grounds) = (self.joined, &mut self.grounds);
        *self.numbers.entry((head, arguments)).or_insert_with_key(|(_, arguments)| {
            let mut name = match head {
                Head::Terminal(terminal) => joined.declarations.terminals[terminal].name.clone(),
                Head::Rule(rule) => joined.rules[rule].name.clone(),
                Head::Parameter(_) => unreachable!("parameters are substituted first"),
            };
            if !arguments.is_empty() {
                let list =
                    arguments.iter().map(|&argument| grounds[argument].name.as_str()).joined(",");
                name += &if list.len() > MAX_NAME_LENGTH {
                    format!("(_{})", grounds.len())
                } else {
                    format!("({list})")
                };
            }
            let depth =
                1 + arguments.iter().map(|&argument| grounds[argument].depth).max().unwrap_or(0);
            grounds.push(GroundInfo {
                head,
                arguments: arguments.clone(),
                depth,
                name,
                instance: None,
            })
        })
    }

    fn substitute(&mut self, term: &Term, actuals: &[Ground]) -> Ground {
        self.symbols += 1;
        let arguments: Vec<Ground> =
            term.arguments.iter().map(|argument| self.substitute(argument, actuals)).collect();
        match term.head {
            Head::Parameter(index) if arguments.is_empty() => actuals[index],
            Head::Parameter(index) => self.intern(self.grounds[actuals[index]].head, arguments),
            head => self.intern(head, arguments),
        }
    }

    fn instance(&mut self, rule: RuleId, ground: Ground, used_at: Loc) -> InstanceId {
        let (definition, info) = (&self.joined.rules[rule], &mut self.grounds[ground]);
        *info.instance.get_or_insert_with(|| {
            let id = self.instances.push(Instance {
                rule,
                name: info.name.clone(),
                loc: if definition.provenance == Provenance::Standard {
                    used_at
                } else {
                    definition.loc
                },
                ty: None,
                on_error_reduce: None,
                attributes: definition.attributes.clone(),
                clauses: Vec::new(),
            });
            self.pending.push((id, ground));
            id
        })
    }

    fn fill_pending(&mut self) -> Result<(), Diagnostic> {
        while let Some((instance, ground)) = self.pending.pop() {
            self.fill(instance, ground)?;
        }
        Ok(())
    }

    fn fill(&mut self, instance: InstanceId, ground: Ground) -> Result<(), Diagnostic> {
        let joined = self.joined;
        let actuals = self.grounds[ground].arguments.clone();
        for &id in &joined.rules[self.instances[instance].rule].branches {
            let branch = &joined.branches[id];
            let mut parts = Vec::with_capacity(branch.producers.len());
            for producer in &branch.producers {
                let loc =
                    if branch.standard { self.instances[instance].loc } else { producer.term.loc };
                let ground = self.substitute(&producer.term, &actuals);
                self.check_limits(ground, loc)?;
                parts.push(match self.grounds[ground].head {
                    Head::Terminal(terminal) => Part::Terminal(terminal),
                    Head::Rule(rule) => Part::Instance(self.instance(rule, ground, loc)),
                    Head::Parameter(_) => unreachable!("parameters are substituted first"),
                });
            }
            let prec = branch.prec.map(|(prec, loc)| self.prec(prec, loc, &actuals)).transpose()?;
            self.symbols += 1;
            let clause = self.clauses.push(Clause { instance, branch: id, parts, prec });
            self.instances[instance].clauses.push(clause);
        }
        Ok(())
    }

    fn prec(
        &self,
        prec: Prec,
        loc: Loc,
        actuals: &[Ground],
    ) -> Result<(PrecName, Loc), Diagnostic> {
        let actual = match prec {
            Prec::Name(name) => return Ok((name, loc)),
            Prec::Parameter(index) => &self.grounds[actuals[index]],
        };
        match actual.head {
            Head::Terminal(terminal) => Ok((terminal.into(), loc)),
            _ => Err(Diagnostic::error("`%prec` needs a token")
                .at(loc, format!("this stands for the rule `{}`", actual.name))),
        }
    }

    fn check_limits(&self, ground: Ground, loc: Loc) -> Result<(), Diagnostic> {
        if self.grounds[ground].depth > MAX_DEPTH {
            return Err(Diagnostic::error("the expansion of this rule does not end")
                .at(loc, "its arguments grow with each copy")
                .note(format!("they passed the nesting limit of {MAX_DEPTH}"))
                .help("a recursive rule must pass its parameters on as they are, not wrapped in another rule"));
        }
        if self.symbols > MAX_SYMBOLS {
            return Err(Diagnostic::error(format!(
                "the expanded grammar is larger than the limit of {MAX_SYMBOLS} symbols"
            ))
            .at(loc, "while expanding this"));
        }
        Ok(())
    }

    /// The instance that a declaration speaks of, unless it speaks of a token.
    fn declared(&mut self, term: &Term) -> Option<&mut Instance> {
        let Head::Rule(rule) = term.head else { return None };
        let ground = self.substitute(term, &[]);
        let id = self.instance(rule, ground, term.loc);
        Some(&mut self.instances[id])
    }

    /// Warns of each declaration about an application that is not among the first `reached`
    /// instances. A rule without parameters has a warning of its own.
    fn warn_unreached(&mut self, reached: usize, diagnostics: &mut Diagnostics) {
        let joined = self.joined;
        let typed = joined.types.iter().map(|(term, _)| term);
        let attributed = joined.attributes.iter().map(|(term, _)| term);
        let terms = typed.chain(joined.on_error_reduce.iter().flatten()).chain(attributed);
        for term in terms.filter(|term| !term.arguments.is_empty()) {
            let ground = self.substitute(term, &[]);
            let GroundInfo { name, instance, .. } = &self.grounds[ground];
            if instance.is_none_or(|id| id.index() >= reached) {
                let message = format!("the grammar never uses `{name}`");
                diagnostics
                    .push(Diagnostic::warning(message).at(term.loc, "so this has no effect"));
            }
        }
    }

    /// Applies `%type`, `%on_error_reduce` and `%attribute`.
    fn annotate(&mut self, diagnostics: &mut Diagnostics) {
        let joined = self.joined;
        for (term, ty) in &joined.types {
            if let Some(instance) = self.declared(term)
                && let Some(first) = instance.ty.replace(*ty)
            {
                diagnostics.push(twice(
                    format!("`{}` is given a type twice", instance.name),
                    *ty,
                    first,
                ));
            }
        }
        for (line, term) in joined
            .on_error_reduce
            .iter()
            .enumerate()
            .flat_map(|(line, terms)| terms.iter().map(move |term| (line, term)))
        {
            if let Some(instance) = self.declared(term)
                && let Some((_, first)) = instance.on_error_reduce.replace((line, term.loc))
            {
                diagnostics.push(twice(
                    format!("`{}` is given `%on_error_reduce` twice", instance.name),
                    term.loc,
                    first,
                ));
            }
        }
        let mut of_rules = IndexVec::filled(Vec::new(), joined.rules.len());
        for (term, attributes) in &joined.attributes {
            if let (Head::Rule(rule), []) = (term.head, &term.arguments[..]) {
                of_rules[rule].extend(attributes);
            } else if let Some(instance) = self.declared(term) {
                instance.attributes.extend(attributes.iter().cloned());
            }
        }
        for instance in self.instances.iter_mut() {
            instance.attributes.extend(of_rules[instance.rule].iter().copied().cloned());
        }
    }
}
