//! Reads the Rust in a spec: the signatures of rules, and how actions call rules.

mod calls;
mod groups;
mod habits;
mod signature;

use super::pattern::{self, ClauseId, RuleId};
use super::syntax::{DirectiveKind, Spec};
pub use calls::TailCall;
use rmenhir_common::collections::{Collection, Gather, IndexVec, Map};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Reported, count};
use rmenhir_common::host::Language;
use rmenhir_common::host::rust::{self, Unparsed};
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};
use signature::Parameter;
pub use signature::Signature;

/// A rule as a Rust function.
pub(crate) struct Function {
    pub signature: Signature,
    pub actions: IndexVec<ClauseId, Action>,
    /// The first of the rules that this one reaches by jumps and is reached from.
    pub leader: RuleId,
}

pub(crate) struct Action {
    pub loc: Loc,
    /// The tail calls that become jumps.
    pub jumps: Vec<TailCall>,
    /// The other tail calls.
    pub exits: Vec<TailCall>,
    /// Whether it does nothing but go on with its own rule and the same arguments.
    pub repeats: bool,
    /// Whether it may hand `lexbuf` to another rule, other than by a jump.
    pub lends: bool,
    /// Whether it is only the name of something outside the rule, such as `Token::PLUS`.
    pub is_constant: bool,
}

pub(super) fn analyse(
    sources: &Sources,
    spec: &Spec,
    rules: &IndexVec<RuleId, pattern::Rule>,
    diagnostics: &mut Diagnostics,
) -> Result<IndexVec<RuleId, Function>, Reported> {
    let signatures = signatures(sources, spec, rules, diagnostics)?;
    let names =
        spec.rules.iter().zip(rules.ids()).map(|(rule, id)| (&*rule.name.text, id)).gather();
    let context = Context { sources, names, signatures: &signatures };
    let mut calls = IndexVec::<RuleId, Vec<(Loc, Vec<TailCall>)>>::new();
    for (rule, id) in spec.rules.iter().zip(rules.ids()) {
        let actions = rule.clauses.iter().map(|clause| clause.action);
        calls.push(actions.map(|loc| (loc, context.tail_calls(id, loc, diagnostics))).gather());
    }
    let leaders = |include: fn(&&TailCall) -> bool| {
        let callees = calls.iter().map(|actions| {
            actions
                .iter()
                .flat_map(|(_, calls)| calls)
                .filter(include)
                .map(|call| call.callee)
                .gather()
        });
        groups::leaders(&callees.gather())
    };
    let (leaders, cycles) = (leaders(|call| !call.borrows), leaders(|_| true));

    let mut functions = IndexVec::new();
    for ((id, signature), calls) in rules.ids().zip(signatures).zip(calls) {
        let mut actions = IndexVec::new();
        for ((loc, calls), clause) in calls.into_iter().zip(rules[id].clauses.iter()) {
            for call in
                calls.iter().filter(|call| call.borrows && cycles[call.callee] == cycles[id])
            {
                diagnostics.push(
                    Diagnostic::warning(
                        "this call cannot be a jump, so the stack may grow with the input",
                    )
                    .at(call.head.to(call.tail), "an argument borrows from the action")
                    .help("pass the value itself, or a reference that the rule was given"),
                );
            }
            let is_jump = |call: &TailCall| !call.borrows && leaders[call.callee] == leaders[id];
            let (jumps, exits): (Vec<_>, _) = calls.into_iter().partition(is_jump);
            let passes_on = |(argument, parameter): (&Option<String>, &Parameter)| {
                argument.as_ref() == Some(&parameter.name)
                    && clause.bindings.iter().all(|binding| binding.name.text != parameter.name)
            };
            let repeats = matches!(&jumps[..], [jump] if jump.callee == id && jump.alone)
                && jumps[0].arguments.iter().zip(&signature.parameters).all(passes_on);
            let is_constant = clause.bindings.is_empty() && is_constant(sources, loc, &signature);
            let lends = lends(sources, loc, &jumps);
            actions.push(Action { loc, jumps, exits, repeats, lends, is_constant });
        }
        functions.push(Function { signature, actions, leader: leaders[id] });
    }
    Ok(functions)
}

/// Checks every name and type that stands outside actions.
fn signatures(
    sources: &Sources,
    spec: &Spec,
    rules: &IndexVec<RuleId, pattern::Rule>,
    diagnostics: &mut Diagnostics,
) -> Result<IndexVec<RuleId, Signature>, Reported> {
    let (mut signatures, mut faults) = (IndexVec::new(), Vec::new());
    for directive in &spec.directives {
        if let DirectiveKind::Error(loc) = directive.kind {
            faults.add_all(signature::check_type(sources, loc).err());
        }
    }
    faults.add_all(spec.refill.map(|loc| {
        let help = "`%stream` reads from any `io::Read`";
        Diagnostic::error("`refill` is for OCaml lexers only").at(loc, "").help(help)
    }));
    for (rule, core) in spec.rules.iter().zip(rules.iter()) {
        match Signature::new(sources, rule, &spec.rules[0]) {
            Ok(signature) => _ = signatures.push(signature),
            Err(fault) => faults.push(fault),
        }
        let bindings = core.clauses.iter().flat_map(|clause| &clause.bindings);
        faults.add_all(bindings.filter_map(|binding| signature::identifier(&binding.name).err()));
    }
    faults.into_iter().map(|fault| diagnostics.fail(fault)).last().map_or(Ok(signatures), Err)
}

struct Context<'a> {
    sources: &'a Sources,
    names: Map<&'a str, RuleId>,
    signatures: &'a IndexVec<RuleId, Signature>,
}

impl Context<'_> {
    fn is_unit(&self, rule: RuleId) -> bool {
        let result = self.signatures[rule].result;
        result.is_some_and(|loc| self.sources.text(loc).replace(' ', "") == "()")
    }

    fn tail_calls(
        &self,
        rule: RuleId,
        action: Loc,
        diagnostics: &mut Diagnostics,
    ) -> Vec<TailCall> {
        let text = self.sources.text(action);
        let block = match rust::parse::<syn::Block>(text, action) {
            Ok(block) => block,
            Err(Unparsed::Invalid(fault)) => {
                diagnostics.push(fault.help_if(habits::hint(text, action, &self.names)));
                return Vec::new();
            }
            Err(Unparsed::TooLarge) => {
                let limit = rust::MAX_STATEMENT_TOKENS;
                let error = Diagnostic::error(format!("a statement has more than {limit} tokens"));
                diagnostics.push(
                    error.at(action.part(0..1), "in this action").help("move it to a function"),
                );
                return Vec::new();
            }
        };
        let parameters = self.signatures[rule].parameters.iter();
        let by_value =
            parameters.filter(|parameter| !self.sources.text(parameter.ty).starts_with('&'));
        let mut finder = calls::Finder {
            action,
            text,
            rules: &self.names,
            is_unit: &|callee| self.is_unit(rule) && self.is_unit(callee),
            owned: by_value.map(|parameter| parameter.name.clone()).gather(),
            borrowing: Vec::new(),
            calls: Vec::new(),
        };
        finder.block(&block, true);
        for call in &finder.calls {
            let Signature { name, parameters, .. } = &self.signatures[call.callee];
            if call.arguments.len() != parameters.len() {
                let names: String = parameters.iter().map(|p| format!(", {}", p.name)).gather();
                let wanted = count(parameters.len(), "argument");
                diagnostics.push(
                    Diagnostic::error(format!("`{name}` takes {wanted} after `lexbuf`"))
                        .at(call.head.to(call.tail), format!("given {}", call.arguments.len()))
                        .help(format!("the rule is called as `{name}(lexbuf{names})`")),
                );
            }
        }
        finder.calls
    }
}

/// Whether `lexbuf` is named outside `jumps`, other than to call one of its own methods.
fn lends(sources: &Sources, action: Loc, jumps: &[TailCall]) -> bool {
    const METHODS: [&str; 6] = ["lexeme", "span", "token_span", "error", "source", "line_column"];
    let words: Vec<_> = pieces(sources.text(action), action, Language::Rust).gather();
    let uses = words.iter().enumerate().filter(|&(index, (_, word))| {
        *word == "lexbuf"
            && !matches!(words[index + 1..], [(_, "."), (_, method), ..] if METHODS.contains(&method))
    });
    uses.count() > jumps.len()
}

/// Whether the action is a path to a capitalised name: a variant, or else a constant or a static.
fn is_constant(sources: &Sources, action: Loc, signature: &Signature) -> bool {
    let words: Vec<_> = pieces(sources.text(action), action, Language::Rust).gather();
    let [(_, "{"), modules @ .., (_, name), (_, "}")] = &words[..] else { return false };
    let is_module = |part: &[(_, &str)]| matches!(part, [(_, module), (_, ":"), (_, ":")] if module.starts_with(char::is_alphabetic));
    // The pieces leave out literals and comments.
    let length: usize = words.iter().map(|(range, _)| range.len()).sum();
    sources.text(action).split_whitespace().map(str::len).sum::<usize>() == length
        && modules.chunks(3).all(is_module)
        && name.starts_with(char::is_uppercase)
        && signature.parameters.iter().all(|parameter| parameter.name != *name)
}
