//! Joins the files of a grammar and the standard library into one set of rules.
//!
//! After this pass there are no names, aliases, production groups or anonymous rules: every use of
//! a symbol points to a token, a rule or a parameter.

pub mod action;
mod rules;
pub(crate) mod scope;

use super::Options;
use super::syntax::{self, Attribute, Declaration, Spec};
use crate::declarations::Terminal;
use crate::declarations::{Declarations, PrecName};
use action::Action;
use rmenhir_common::collections::{IndexSet, IndexVec, index_type};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::source::{FileId, Loc, Sources};
use scope::Scope;
use std::rc::Rc;

index_type!(
    /// A rule, which may have parameters.
    RuleId
);
index_type!(
    /// One production of a rule as written. Branches are numbered in the order of the text.
    BranchId
);

pub struct Joined {
    pub declarations: Declarations,
    pub rules: IndexVec<RuleId, Rule>,
    pub branches: IndexVec<BranchId, Branch>,
    pub starts: Vec<(RuleId, Loc)>,
    pub types: Vec<(Term, Loc)>,
    /// One list for each `%on_error_reduce` line.
    pub on_error_reduce: Vec<Vec<Term>>,
    pub attributes: Vec<(Term, Vec<Attribute>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    Named,
    Anonymous,
    Standard,
}

pub struct Rule {
    /// Unique: private rules of the same name are told apart by a prefix.
    pub name: String,
    pub loc: Loc,
    /// Its doc comment; for a start symbol, that of its `%start` if there is one.
    pub docs: Option<Loc>,
    pub provenance: Provenance,
    pub inline: bool,
    pub arity: usize,
    pub attributes: Vec<Attribute>,
    pub branches: Vec<BranchId>,
}

pub struct Branch {
    pub loc: Loc,
    pub producers: Vec<Producer>,
    pub prec: Option<(Prec, Loc)>,
    pub dprec: Option<(u32, Loc)>,
    pub action: Action,
    /// Those after the action.
    pub attributes: Rc<[Attribute]>,
    pub standard: bool,
}

pub struct Producer {
    pub term: Term,
    pub attributes: Vec<Attribute>,
}

/// What follows `%prec`.
#[derive(Clone, Copy, Debug)]
pub enum Prec {
    Name(PrecName),
    Parameter(usize),
}

/// A symbol applied to arguments, often none.
#[derive(Clone)]
pub struct Term {
    pub head: Head,
    pub arguments: Vec<Term>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Terminal(Terminal),
    Rule(RuleId),
    /// A parameter of the enclosing rule, by position.
    Parameter(usize),
}

struct Joiner<'a> {
    sources: &'a Sources,
    diagnostics: &'a mut Diagnostics,
    no_dollars: bool,
    /// Whether productions may seem to share an action only because theirs are left out.
    is_tree: bool,
    scope: Scope,
    joined: Joined,
    /// How many of each have been met.
    anonymous_rules: usize,
    undefined_names: usize,
    keywords: usize,
    starts: IndexSet<RuleId>,
}

/// Where a term is written.
#[derive(Clone, Copy)]
struct Context<'a> {
    file: FileId,
    syntax: syntax::RuleSyntax,
    parameters: &'a [&'a str],
    standard: bool,
}

/// `standard` is the file of the standard library, which is the last of `specs` if it is there.
pub fn join(
    sources: &Sources,
    specs: &[Spec],
    standard: Option<FileId>,
    language: Language,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<Joined, Reported> {
    let declarations = Declarations::gather(specs, language, diagnostics);
    let (scope, rules, owners) = Scope::new(sources, specs, standard, &declarations, diagnostics);
    let joined = Joined {
        declarations,
        rules,
        branches: IndexVec::new(),
        starts: Vec::new(),
        types: Vec::new(),
        on_error_reduce: Vec::new(),
        attributes: Vec::new(),
    };
    let mut joiner = Joiner {
        sources,
        diagnostics,
        no_dollars: options.no_dollars,
        is_tree: options.tree,
        scope,
        joined,
        anonymous_rules: 0,
        undefined_names: 0,
        keywords: 0,
        starts: IndexSet::default(),
    };
    for spec in specs {
        for declaration in spec.declarations.iter() {
            joiner.declaration(spec.file, declaration);
        }
    }
    for (rule, id) in specs.iter().flat_map(|spec| &spec.rules).zip(owners) {
        joiner.rule(rule, id, Some(rule.name.loc.file) == standard);
    }
    let joined = joiner.joined;
    if joined.starts.is_empty() && diagnostics.check().is_ok() && !options.only_tokens {
        let first = specs[0].rules.first().map(|rule| &rule.name);
        let help =
            format!("add `%start <Type> {}` before `%%`", first.map_or("main", |name| &name.text));
        let loc = first.map_or(Loc::new(specs[0].file, 0..0), |name| name.loc);
        diagnostics
            .push(Diagnostic::error("the grammar has no start symbol").at(loc, "").help(help));
    }
    if joined.declarations.terminals.iter().all(|token| token.loc.is_none())
        && let (Ok(()), Some(&(_, loc))) = (diagnostics.check(), joined.starts.first())
    {
        let error = Diagnostic::error("the grammar declares no token").at(loc, "");
        diagnostics.push(error.help("add `%token NAME` before `%%`"));
    }
    diagnostics.check().map(|()| joined)
}

impl Joiner<'_> {
    /// Resolves the declarations that speak of rules.
    fn declaration(&mut self, file: FileId, declaration: &Declaration) {
        let context =
            Context { file, syntax: syntax::RuleSyntax::Colon, parameters: &[], standard: false };
        let terms = |joiner: &mut Self, symbols: &[syntax::Actual]| -> Vec<Term> {
            let first = joiner.joined.rules.len();
            let terms = symbols.iter().filter_map(|symbol| joiner.term(symbol, context)).collect();
            if let Some(lifted) = joiner.joined.rules.iter().nth(first) {
                let error = Diagnostic::error("a declaration cannot hold an anonymous rule");
                joiner.diagnostics.push(error.at(lifted.loc, "").help("give the rule a name"));
            }
            terms
        };
        match declaration {
            Declaration::Start { ty, symbols, docs } => {
                for name in symbols.iter() {
                    self.start(name, *ty, *docs, context);
                }
            }
            Declaration::Type { ty, symbols } => {
                let terms = terms(self, symbols);
                self.require_rules(
                    &terms,
                    "%type",
                    "a token gets its type where it is declared: `%token <i64> INT`",
                );
                self.joined.types.extend(terms.into_iter().map(|term| (term, *ty)));
            }
            Declaration::OnErrorReduce(symbols) => {
                let terms = terms(self, symbols);
                self.require_rules(&terms, "%on_error_reduce", "only a rule can be reduced");
                self.joined.on_error_reduce.push(terms);
            }
            Declaration::Attributes { symbols, attributes } => {
                let terms = terms(self, symbols);
                self.joined
                    .attributes
                    .extend(terms.into_iter().map(|term| (term, attributes.clone())));
            }
            _ => {}
        }
    }

    fn start(&mut self, name: &syntax::Name, ty: Option<Loc>, docs: Option<Loc>, context: Context) {
        let id = match self.head(name, context) {
            Some(Head::Rule(id)) => id,
            Some(_) => {
                let message = format!("`{}` is a token, so it cannot be a start symbol", name.text);
                return self.diagnostics.push(Diagnostic::error(message).at(name.loc, ""));
            }
            None => return,
        };
        let rule = &mut self.joined.rules[id];
        rule.docs = docs.or(rule.docs);
        if rule.inline || rule.arity > 0 {
            let fault = if rule.inline { "be `%inline`" } else { "have parameters" };
            let error =
                Diagnostic::error(format!("the start symbol `{}` cannot {fault}", name.text));
            self.diagnostics.push(error.at(name.loc, "").also(rule.loc, "defined here"));
        }
        if self.starts.insert(id) {
            self.joined.starts.push((id, name.loc));
        }
        let term = Term { head: Head::Rule(id), arguments: Vec::new(), loc: name.loc };
        self.joined.types.extend(ty.map(|ty| (term, ty)));
    }

    fn require_rules(&mut self, terms: &[Term], directive: &str, help: &str) {
        for term in terms.iter().filter(|term| matches!(term.head, Head::Terminal(_))) {
            let message = format!(
                "`{directive}` applies to rules, and `{}` is a token",
                self.sources.text(term.loc)
            );
            self.diagnostics.push(Diagnostic::error(message).at(term.loc, "").help(help));
        }
    }
}
