//! Finds the calls of rules that an action makes in tail position, and what keeps one from being a
//! jump.
//!
//! A jump drops the action's locals before the callee runs, as Rust's `become` does. That is wrong
//! if an argument borrows from one of them, or if one is a *guard*: never mentioned after it is
//! bound, so there only for its destructor. One walk over the action resolves names ([`scope`]) and
//! estimates what each expression borrows ([`value`]), with the few types that can be read off the
//! spec ([`declared`]).

mod declared;
mod expressions;
mod scope;
mod statements;
mod value;

use super::Signature;
use crate::pattern::{Binding, RuleId};
pub use declared::Declared;
use proc_macro2::Span;
use rmenhir_common::collections::{IndexMap, IndexVec, index_type};
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};
use scope::{LocalId, Scope, name_of, variable};
use syn::{Block, Expr, ExprCall};
pub use value::Borrows;
use value::{Shape, Value};

index_type!(
    /// A guard of one action.
    GuardId
);

/// A call whose result is the action's, in the form `[return] [Ok(] rule(lexbuf, …) [?] [)]`.
pub struct TailCall {
    pub callee: RuleId,
    /// From the start through `lexbuf` and its comma.
    pub head: Loc,
    /// From the closing parenthesis to the end.
    pub tail: Loc,
    /// Each argument after `lexbuf`: its name if it is a plain variable.
    pub arguments: Vec<Option<String>>,
    /// Whether the last argument lacks a comma after it.
    pub needs_comma: bool,
    /// Whether it is written with neither `?` nor `return`.
    pub bare: bool,
    /// Whether the action has nothing else.
    pub alone: bool,
    /// Whether it is in a branch of an `if` or a `match`.
    pub conditional: bool,
    /// Whether an argument borrows what a jump would drop.
    pub borrows: Borrows,
    /// Whether the callee's generic parameters are, or are given, others than the caller's.
    pub changes_generics: bool,
    /// The innermost guard that is alive at the call.
    pub guard: Option<GuardId>,
}

/// A local that is bound and never mentioned again.
pub struct Guard {
    /// Its name, where it is bound.
    pub loc: Loc,
    /// The next guard that is alive wherever this one is.
    pub outer: Option<GuardId>,
    /// `None` if it, or an outer one, has to be taken for a guard whatever its type.
    pub probe: Option<Probe>,
    /// The innermost of it and the outer ones that does not look like a number or a reference.
    pub likely: Option<Loc>,
}

/// Where generated code can ask whether a local has a destructor, without which it guards nothing.
#[derive(Clone, Copy)]
pub enum Probe {
    /// A statement can go here.
    Statement(Loc),
    /// This expression can become a block.
    Around(Loc),
}

#[derive(Default)]
pub struct TailCalls {
    pub calls: Vec<TailCall>,
    pub guards: IndexVec<GuardId, Guard>,
}

/// What all the actions of a spec are read against.
pub struct Context<'a> {
    pub sources: &'a Sources,
    pub rules: IndexMap<&'a str, RuleId>,
    pub signatures: &'a IndexVec<RuleId, Signature>,
    pub declared: Declared<'a>,
}

impl Context<'_> {
    /// The tail calls of `block`, which is the `action` of a clause of `rule` with these `bindings`.
    pub fn find(
        &self,
        rule: RuleId,
        bindings: &[Binding],
        action: Loc,
        block: &Block,
    ) -> TailCalls {
        let mut scope = Scope::default();
        for parameter in &self.signatures[rule].parameters {
            let ty = declared::words(self.sources, parameter.ty);
            scope.given(&parameter.name, declared::shape(&ty), declared::is_data(&ty));
        }
        for binding in bindings {
            let shape = match (binding.single, binding.optional) {
                (true, _) => Shape::Plain,
                (false, true) => Shape::View,
                (false, false) => Shape::Shared,
            };
            scope.given(&binding.name.text, shape, true);
        }
        let mut walk = Walk {
            context: self,
            rule,
            action,
            scope,
            calls: Vec::new(),
            branches: 0,
            closures: 0,
        };
        walk.block(block, true);
        let (guards, innermost) = walk.scope.guards(action);
        let calls = walk.calls.into_iter().map(|(call, newest)| TailCall {
            guard: newest.and_then(|local| innermost[local]),
            ..call
        });
        TailCalls { calls: calls.collect(), guards }
    }

    fn is_unit(&self, rule: RuleId) -> bool {
        let result = self.signatures[rule].result;
        result.is_some_and(|loc| self.sources.text(loc).replace(' ', "") == "()")
    }
}

struct Walk<'a> {
    context: &'a Context<'a>,
    rule: RuleId,
    action: Loc,
    scope: Scope,
    /// Each with the newest local that is alive at it.
    calls: Vec<(TailCall, Option<LocalId>)>,
    /// How many branches the walk is in.
    branches: usize,
    /// How many closures and the like it is in, whose `return` is not the action's.
    closures: usize,
}

impl Walk<'_> {
    /// The rule that `expr` calls on the action's own buffer.
    fn callee<'e>(&self, expr: &'e Expr) -> Option<(RuleId, &'e ExprCall)> {
        let Expr::Call(call) = expr else { return None };
        let Expr::Path(syn::ExprPath { qself: None, path, .. }) = &*call.func else { return None };
        if path.leading_colon.is_some() || path.segments.len() > 1 {
            return None;
        }
        let name = name_of(&path.segments[0].ident);
        let rule = *self.context.rules.get(name.as_str())?;
        let is_own_buffer =
            variable(call.args.first()?)? == "lexbuf" && !self.scope.hides("lexbuf");
        (is_own_buffer && !self.scope.hides(&name) && self.closures == 0).then_some((rule, call))
    }

    /// Walks `expr`, whose result is the action's, and records it if it calls a rule. `first` and
    /// `last` are tokens around it that go with it.
    fn tail_call(&mut self, expr: &Expr, first: Option<Span>, last: Option<Span>) -> Value {
        let Some((callee, call)) = self.callee(expr) else { return self.operand(expr) };
        let Expr::Path(name) = &*call.func else { return Value::OWNED };
        let Context { sources, signatures, declared, .. } = self.context;
        let mut borrows = Borrows::No;
        for (index, argument) in call.args.iter().skip(1).enumerate() {
            let value = self.operand(argument);
            let may_hold = signatures[callee].parameters.get(index).is_some_and(|parameter| {
                declared.has_short_lifetime(&declared::words(sources, parameter.ty))
            });
            if may_hold || value.borrows == Borrows::Surely {
                borrows = borrows.max(value.borrows);
            }
        }
        let start = first.unwrap_or(name.path.segments[0].ident.span()).byte_range().start;
        let close = call.paren_token.span.close().byte_range();
        let end = last.map_or(close.end, |last| last.byte_range().end);
        let comma = call.args.pairs().next().and_then(|pair| pair.punct().map(|comma| comma.span));
        let action = self.action;
        let generics = &signatures[self.rule].generics;
        let after_name = name.path.segments[0].ident.span().byte_range().end;
        let turbofish = action.part(after_name..call.paren_token.span.open().byte_range().start);
        let turbofish = declared::words(sources, turbofish).concat();
        let call = TailCall {
            changes_generics: !generics.agree_with(&signatures[callee].generics)
                || !(turbofish.is_empty() || turbofish == generics.turbofish()),
            callee,
            head: action.part(start..comma.map_or(close.start, |comma| comma.byte_range().end)),
            tail: action.part(close.start..end),
            arguments: call.args.iter().skip(1).map(variable).collect(),
            needs_comma: call.args.len() > 1 && !call.args.trailing_punct(),
            bare: first.is_none() && last.is_none(),
            alone: pieces(sources.text(action), action, Language::Rust).all(|(at, word)| {
                (start..end).contains(&at.start) || matches!(word, "{" | "}" | ";")
            }),
            conditional: self.branches > 0,
            borrows,
            guard: None,
        };
        self.calls.push((call, self.scope.newest()));
        Value::NEVER
    }
}
