//! Resolves the names in rules, and lifts anonymous rules out of them.

use super::action::Action;
use super::{
    Branch, BranchId, Context, Head, Joiner, Prec, Producer, Provenance, Rule, RuleId, Term,
};
use crate::declarations::{twice, undeclared_alias};
use crate::syntax::{self, Actual, Group, Name, Pattern, Production, Ranks, RuleSyntax};
use rmenhir_common::collections::{IndexMap, IndexSet};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::host::Language;
use rmenhir_common::source::Loc;
use rmenhir_common::suggest::did_you_mean;

/// The most parameters that a rule may have.
const MAX_PARAMETERS: usize = 200;
/// The most `$` keywords in all actions, counted once for each production that shares one.
const MAX_KEYWORDS: usize = 2_000_000;
/// A hint compares a name with every other, so only this many undefined names get one.
const MAX_HINTS: usize = 50;

impl Joiner<'_> {
    pub(super) fn rule(&mut self, rule: &syntax::Rule, id: RuleId, standard: bool) {
        if let Some(extra) = rule.parameters.get(MAX_PARAMETERS) {
            let message = format!("there are more parameters than the limit of {MAX_PARAMETERS}");
            return self.diagnostics.push(Diagnostic::error(message).at(extra.loc, ""));
        }
        let mut seen = IndexMap::default();
        for parameter in &rule.parameters {
            if let Some(first) = seen.insert(&parameter.text, parameter.loc) {
                self.diagnostics.push(twice(
                    format!("the parameter `{}` is named twice", parameter.text),
                    parameter.loc,
                    first,
                ));
            }
        }
        // The attribute that names a rule in messages is ours, and still applies to its tokens.
        if let Some(attribute) = rule.attributes.iter().find(|it| rule.inline && it.name != "name")
        {
            let name = &rule.name.text;
            self.diagnostics.push(
                Diagnostic::error(format!("the `%inline` rule `{name}` cannot have an attribute"))
                    .at(attribute.loc, "")
                    .note("nothing is left to carry it once the rule is inlined"),
            );
        }
        let parameters: Vec<&str> = rule.parameters.iter().map(|name| name.text.as_str()).collect();
        let context = Context {
            file: rule.name.loc.file,
            syntax: rule.syntax,
            parameters: &parameters,
            standard,
        };
        let branches = self.branches(None, &rule.groups, context);
        self.joined.rules[id].branches.extend(branches);
    }

    /// `extra` is one more production for the first group.
    fn branches(
        &mut self,
        mut extra: Option<&Production>,
        groups: &[Group],
        context: Context,
    ) -> Vec<BranchId> {
        let mut branches = Vec::new();
        for group in groups {
            let productions: Vec<_> = extra.take().into_iter().chain(&group.productions).collect();
            if !self.is_tree {
                self.check_same_variables(&productions);
            }
            for production in productions {
                if self.keywords > MAX_KEYWORDS {
                    return branches;
                }
                let (before, after) = (&production.ranks, &group.ranks);
                self.check_ranks(before, after);
                let producers = production.producers.iter().filter_map(|producer| {
                    let term = self.term(&producer.actual, context)?;
                    self.refuse_trivia(&term);
                    Some(Producer { term, attributes: producer.attributes.clone() })
                });
                let producers = producers.collect();
                let prec = before.prec.as_ref().or(after.prec.as_ref());
                let prec = prec.and_then(|name| Some((self.prec(name, context)?, name.loc)));
                let action = Action::new(self, group.action, &production.producers, context.syntax);
                self.keywords += action.keywords.len();
                if self.keywords > MAX_KEYWORDS {
                    let message = format!(
                        "the actions have more `$` keywords than the limit of {MAX_KEYWORDS}"
                    );
                    self.diagnostics.push(Diagnostic::error(message).at(production.loc, ""));
                }
                let branch = Branch {
                    loc: production.loc,
                    producers,
                    prec,
                    dprec: before.dprec.or(after.dprec),
                    action,
                    attributes: group.attributes.clone(),
                    standard: context.standard,
                };
                branches.push(self.joined.branches.push(branch));
            }
        }
        branches
    }

    /// Refuses a rank that is given both before an action and after it.
    fn check_ranks(&mut self, before: &Ranks, after: &Ranks) {
        let prec = before.prec.as_ref().zip(after.prec.as_ref()).map(|(a, b)| (a.loc, b.loc));
        let dprec = before.dprec.zip(after.dprec).map(|((_, a), (_, b))| (a, b));
        for (directive, places) in [("%prec", prec), ("%dprec", dprec)] {
            if let Some((first, again)) = places {
                let message = format!("this production has two `{directive}`");
                self.diagnostics.push(twice(message, again, first));
            }
        }
    }

    fn refuse_trivia(&mut self, term: &Term) {
        let declarations = &self.joined.declarations;
        if let Head::Terminal(token) = term.head
            && declarations.trivia.contains(&token)
        {
            let name = &declarations.terminals[token].name;
            self.diagnostics.push(
                Diagnostic::error(format!("`{name}` is `%trivia`, so a rule cannot use it"))
                    .at(term.loc, "")
                    .note("trivia may come anywhere, and the parser passes over them"),
            );
        }
        term.arguments.iter().for_each(|argument| self.refuse_trivia(argument));
    }

    fn check_same_variables(&mut self, group: &[&Production]) {
        fn variables(production: &Production) -> IndexMap<&str, Loc> {
            let named =
                production.producers.iter().filter_map(|producer| match &producer.pattern {
                    Some(Pattern::Variable(name)) => Some((name.text.as_str(), name.loc)),
                    _ => None,
                });
            named.collect()
        }
        for pair in group.windows(2) {
            for (has, lacks) in [(pair[0], pair[1]), (pair[1], pair[0])] {
                let bound = variables(lacks);
                if let Some((name, loc)) =
                    variables(has).into_iter().find(|(name, _)| !bound.contains_key(name))
                {
                    let error = Diagnostic::error(format!(
                        "`{name}` is not bound in every production that shares this action"
                    ));
                    let help = "a production without an action of its own shares the next one";
                    return self.diagnostics.push(
                        error.at(lacks.loc, "not bound here").also(loc, "bound here").help(help),
                    );
                }
            }
        }
    }

    pub(super) fn term(&mut self, actual: &Actual, context: Context) -> Option<Term> {
        match actual {
            Actual::Apply { head, arguments, loc } => {
                let head = self.head(head, context);
                let arguments: Vec<_> =
                    arguments.iter().map(|argument| self.term(argument, context)).collect();
                Some(Term {
                    head: head?,
                    arguments: arguments.into_iter().collect::<Option<_>>()?,
                    loc: *loc,
                })
            }
            Actual::Anonymous { groups, loc } => Some(self.lift(groups, *loc, context)),
        }
    }

    /// Makes an `%inline` rule of an anonymous one, with the parameters that it uses as its own.
    fn lift(&mut self, groups: &[Group], loc: Loc, context: Context) -> Term {
        let mut mentioned = IndexSet::default();
        mentions(groups, &mut mentioned);
        let used =
            context.parameters.iter().enumerate().filter(|(_, name)| mentioned.contains(**name));
        let (arguments, parameters): (Vec<Term>, Vec<&str>) = used
            .map(|(index, name)| {
                (Term { head: Head::Parameter(index), arguments: Vec::new(), loc }, *name)
            })
            .unzip();
        let empty = self.production_before_bar(loc, context);
        let branches =
            self.branches(empty.as_ref(), groups, Context { parameters: &parameters, ..context });
        let id = self.joined.rules.push(Rule {
            name: format!("__anonymous_{}", self.anonymous_rules),
            loc,
            docs: None,
            provenance: Provenance::Anonymous,
            inline: true,
            arity: parameters.len(),
            attributes: Vec::new(),
            branches,
        });
        self.anonymous_rules += 1;
        Term { head: Head::Rule(id), arguments, loc }
    }

    /// Menhir reads an empty production before a `|` that opens an anonymous rule, except in a `let`
    /// rule. A grammar that was written for it keeps that meaning.
    fn production_before_bar(&mut self, rule: Loc, context: Context) -> Option<Production> {
        let is_for_menhir = self.joined.declarations.language == Language::Ocaml;
        let has_bar = self.sources.text(rule).starts_with('|');
        (is_for_menhir && context.syntax == RuleSyntax::Colon && has_bar).then(|| {
            let loc = rule.part(0..1);
            self.diagnostics.push(
                Diagnostic::warning("an empty production comes before this `|`")
                    .at(loc, "")
                    .note("Menhir allows no leading bar in an anonymous rule"),
            );
            let (producers, ranks) = Default::default();
            Production { producers, ranks, loc }
        })
    }

    pub(super) fn head(&mut self, name: &Name, context: Context) -> Option<Head> {
        let parameter = context
            .parameters
            .iter()
            .position(|parameter| *parameter == name.text)
            .map(Head::Parameter);
        let head = parameter
            .or_else(|| self.joined.declarations.terminal(&name.text).map(Head::Terminal))
            .or_else(|| self.scope.find(&name.text, context.file).map(Head::Rule));
        if head.is_none() && !self.diagnostics.is_full() {
            self.undefined_names += 1;
            let error = self.undefined(name, context);
            self.diagnostics.push(error);
        }
        head
    }

    fn undefined(&self, name: &Name, context: Context) -> Diagnostic {
        let (text, declarations) = (&name.text, &self.joined.declarations);
        if text.starts_with('"') {
            return undeclared_alias(name);
        }
        let error = Diagnostic::error(format!("`{text}` is not defined")).at(name.loc, "");
        let declare = format!("declare it with `%token {text}`");
        if let Some(rule) = self.scope.find_anywhere(text) {
            return error
                .also(self.joined.rules[rule].loc, "this rule is private to its file")
                .help("mark it `%public`");
        }
        if let Some(level) =
            declarations.prec_name(text).and_then(|id| declarations.precedence[id].level)
        {
            return error.also(level.loc, "a precedence does not declare a token").help(declare);
        }
        if self.undefined_names > MAX_HINTS {
            return error;
        }
        let tokens = declarations.terminals.iter().map(|token| token.name.as_str());
        let known = tokens
            .chain(self.scope.visible(context.file))
            .chain(context.parameters.iter().copied());
        error.help_if(
            did_you_mean(text, known)
                .or_else(|| text.starts_with(char::is_uppercase).then_some(declare)),
        )
    }

    fn prec(&mut self, name: &Name, context: Context) -> Option<Prec> {
        let declarations = &self.joined.declarations;
        let parameter = context
            .parameters
            .iter()
            .position(|parameter| *parameter == name.text)
            .map(Prec::Parameter);
        let prec = parameter.or_else(|| declarations.prec_name(&name.text).map(Prec::Name));
        if prec.is_none() && !self.diagnostics.is_full() {
            let known = declarations.precedence.iter().map(|info| info.name.as_str());
            let help = did_you_mean(&name.text, known)
                .unwrap_or_else(|| format!("give it a level, as in `%nonassoc {}`", name.text));
            self.diagnostics.push(
                Diagnostic::error(format!("`{}` has no precedence", name.text))
                    .at(name.loc, "")
                    .help(help),
            );
        }
        prec
    }
}

/// Collects every name that the productions use as a symbol or after `%prec`.
fn mentions<'a>(groups: &'a [Group], names: &mut IndexSet<&'a str>) {
    fn in_actual<'a>(actual: &'a Actual, names: &mut IndexSet<&'a str>) {
        match actual {
            Actual::Apply { head, arguments, .. } => {
                names.insert(&head.text);
                for argument in arguments.iter() {
                    in_actual(argument, names);
                }
            }
            Actual::Anonymous { groups, .. } => mentions(groups, names),
        }
    }
    for group in groups {
        for production in &group.productions {
            let levels = production.ranks.prec.iter().chain(&group.ranks.prec);
            names.extend(levels.map(|name| name.text.as_str()));
            for producer in production.producers.iter() {
                in_actual(&producer.actual, names);
            }
        }
    }
}
