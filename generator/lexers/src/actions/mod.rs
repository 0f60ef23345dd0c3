//! Reads the Rust in a spec: the signatures of rules, and how actions call rules.

mod generics;
mod groups;
mod habits;
mod signature;
mod tail;

use super::pattern::{self, ClauseId, RuleId};
use super::syntax::{self, DirectiveKind, Spec};
pub(crate) use groups::leaders;
use rmenhir_common::collections::IndexVec;
use rmenhir_common::diagnostic::{Advice, Diagnostic, Diagnostics, Reported, count};
use rmenhir_common::host::Language;
use rmenhir_common::host::rust::{self, Unparsed};
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};
use signature::Parameter;
pub use signature::Signature;
use tail::{Borrows, Context, Declared, TailCalls};
pub use tail::{Guard, GuardId, Probe, TailCall};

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
    /// A jump with a guard is made only if none of the guards at it has a destructor.
    pub guards: IndexVec<GuardId, Guard>,
    /// Whether it does nothing but go on with its own rule and the same arguments.
    pub repeats: bool,
    /// Whether it may hand `lexbuf` to another rule, other than by a jump.
    pub lends: bool,
}

pub(super) fn analyse(
    sources: &Sources,
    spec: &Spec,
    rules: &IndexVec<RuleId, pattern::Rule>,
    diagnostics: &mut Diagnostics,
) -> Result<IndexVec<RuleId, Function>, Reported> {
    let signatures = signatures(sources, spec, rules, diagnostics)?;
    let context = Context {
        sources,
        rules: spec
            .rules
            .iter()
            .zip(rules.ids())
            .map(|(rule, id)| (&*rule.name.text, id))
            .collect(),
        signatures: &signatures,
        declared: Declared::new(sources, spec.items()),
    };
    let mut found = IndexVec::<RuleId, Vec<(Loc, TailCalls)>>::new();
    let mut is_first_fault = true;
    for (rule, id) in spec.rules.iter().zip(rules.ids()) {
        let mut actions = Vec::new();
        for (clause, core) in rule.clauses.iter().zip(rules[id].clauses.iter()) {
            let calls = match parse(&context, clause.action) {
                Ok(block) => context.find(id, &core.bindings, clause.action, &block),
                Err(fault) => {
                    let hint = || syntax::ocaml_hint(sources, clause.action.file, diagnostics.door);
                    let hint = std::mem::take(&mut is_first_fault).then(hint).flatten();
                    diagnostics.push(fault.help_if(hint));
                    TailCalls::default()
                }
            };
            calls.calls.iter().for_each(|call| check_arity(&context, call, diagnostics));
            actions.push((clause.action, calls));
        }
        found.push(actions);
    }
    let leaders = |include: fn(&TailCall, &IndexVec<GuardId, Guard>) -> bool| {
        let callees = |(_, TailCalls { calls, guards }): &(Loc, TailCalls)| -> Vec<RuleId> {
            calls.iter().filter(|call| include(call, guards)).map(|call| call.callee).collect()
        };
        groups::leaders(
            &found.iter().map(|actions| actions.iter().flat_map(callees).collect()).collect(),
        )
    };
    let (leaders, cycles) = (leaders(can_jump), leaders(|_, _| true));

    let mut functions = IndexVec::new();
    for ((id, signature), found) in rules.ids().zip(signatures).zip(found) {
        let mut actions = IndexVec::new();
        for ((loc, TailCalls { calls, guards }), clause) in
            found.into_iter().zip(rules[id].clauses.iter())
        {
            let in_cycle = calls.iter().filter(|call| cycles[call.callee] == cycles[id]);
            in_cycle
                .filter_map(|call| stack_growth(call, &guards))
                .for_each(|remark| diagnostics.push(remark));
            let is_jump =
                |call: &TailCall| can_jump(call, &guards) && leaders[call.callee] == leaders[id];
            let (jumps, exits): (Vec<_>, _) = calls.into_iter().partition(is_jump);
            let passes_on = |(argument, parameter): (&Option<String>, &Parameter)| {
                argument.as_ref() == Some(&parameter.name)
                    && clause.bindings.iter().all(|binding| binding.name.text != parameter.name)
            };
            let repeats = matches!(&jumps[..], [jump] if jump.callee == id && jump.alone)
                && jumps[0].arguments.iter().zip(&signature.parameters).all(passes_on);
            let lends = lends(sources, loc, &jumps);
            actions.push(Action { loc, jumps, exits, guards, repeats, lends });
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
            faults.extend(signature::check_type(sources, loc).err());
        }
    }
    faults.extend(spec.refill.map(|loc| {
        let help = "`%stream` reads from any `io::Read`";
        Diagnostic::error("`refill` is for OCaml lexers only").at(loc, "").help(help)
    }));
    faults.extend(action_as_trailer(sources, spec));
    for (rule, core) in spec.rules.iter().zip(rules.iter()) {
        match Signature::new(sources, rule, &spec.rules[0]) {
            Ok(signature) => _ = signatures.push(signature),
            Err(fault) => faults.push(fault),
        }
        let bindings = core.clauses.iter().flat_map(|clause| &clause.bindings);
        faults.extend(bindings.filter_map(|binding| signature::identifier(&binding.name).err()));
    }
    faults.into_iter().map(|fault| diagnostics.fail(fault)).last().map_or(Ok(signatures), Err)
}

/// In a last clause `digit{3} { A }`, the count is read as the action and the action as the trailer.
fn action_as_trailer(sources: &Sources, spec: &Spec) -> Option<Diagnostic> {
    let (count, trailer) = (spec.rules.last()?.clauses.last()?.action, spec.trailer?);
    let help = syntax::count_hint(sources, count)?;
    let Err(Unparsed::Invalid(_)) = rust::parse::<syn::File>(sources.text(trailer), trailer) else {
        return None;
    };
    let error = Diagnostic::error("the trailer holds no Rust items").at(trailer, "");
    Some(error.also(count, "this is the last action").help(help))
}

fn parse(context: &Context<'_>, action: Loc) -> Result<syn::Block, Diagnostic> {
    let text = context.sources.text(action);
    rust::parse(text, action).map_err(|fault| match fault {
        Unparsed::Invalid(fault) => fault.help_if(
            syntax::count_hint(context.sources, action)
                .or_else(|| habits::hint(text, action, &context.rules)),
        ),
        Unparsed::TooLarge => {
            let message = if text.len() > rust::MAX_CODE_SIZE {
                format!("an action is longer than the limit of {} MiB", rust::MAX_CODE_SIZE >> 20)
            } else {
                format!("a statement has more than {} tokens", rust::MAX_STATEMENT_TOKENS)
            };
            let error = Diagnostic::error(message).at(action.part(0..1), "in this action");
            error.help("move it to a function")
        }
    })
}

fn check_arity(context: &Context<'_>, call: &TailCall, diagnostics: &mut Diagnostics) {
    let Signature { name, parameters, .. } = &context.signatures[call.callee];
    if call.arguments.len() != parameters.len() {
        let names: String = parameters.iter().map(|p| format!(", {}", p.name)).collect();
        let wanted = count(parameters.len(), "argument");
        diagnostics.push(
            Diagnostic::error(format!("`{name}` takes {wanted} after `lexbuf`"))
                .at(call.head.to(call.tail), format!("given {}", call.arguments.len()))
                .help(format!("the rule is called as `{name}(lexbuf{names})`")),
        );
    }
}

fn can_jump(call: &TailCall, guards: &IndexVec<GuardId, Guard>) -> bool {
    call.borrows == Borrows::No
        && !call.changes_generics
        && call.guard.is_none_or(|guard| guards[guard].probe.is_some())
}

/// The remark on a call that can lead back to itself, if it may not be a jump.
fn stack_growth(call: &TailCall, guards: &IndexVec<GuardId, Guard>) -> Option<Diagnostic> {
    const GROWS: &str = "so the stack may grow with the input";
    let place = call.head.to(call.tail);
    let advice = |message| Diagnostic::advice(Advice::StackGrowth, message);
    Some(match call.borrows {
        _ if call.changes_generics => advice(format!("this call is not a jump, {GROWS}"))
            .at(place, "the generic parameters change here")
            .help("give both rules the same generic parameters, and pass them on as they are"),
        Borrows::Surely => Diagnostic::warning(format!("this call cannot be a jump, {GROWS}"))
            .at(place, "an argument borrows from the action")
            .help("pass the value itself, or a reference that the rule was given"),
        Borrows::Maybe => advice(format!("this call is not a jump, {GROWS}"))
            .at(place, "an argument may borrow from the action")
            .help("if it does not, name its lifetime first, as in `let rest: &'input str = …;`"),
        Borrows::No => advice(format!("a guard keeps this call from being a jump, {GROWS}"))
            .at(place, "")
            .also(guards[call.guard?].likely?, "if this has a destructor, it runs after the call")
            .help("if it need not last, bind it to `_` or `drop` it before the call"),
    })
}

/// Whether `lexbuf` is named outside `jumps`, other than to call one of its own methods.
fn lends(sources: &Sources, action: Loc, jumps: &[TailCall]) -> bool {
    const METHODS: [&str; 7] =
        ["lexeme", "span", "token_span", "restart_token", "error", "source", "line_column"];
    let words: Vec<_> = pieces(sources.text(action), action, Language::Rust).collect();
    let uses = words.iter().enumerate().filter(|&(index, (_, word))| {
        *word == "lexbuf"
            && !matches!(words[index + 1..], [(_, "."), (_, method), ..] if METHODS.contains(&method))
    });
    uses.count() > jumps.len()
}
