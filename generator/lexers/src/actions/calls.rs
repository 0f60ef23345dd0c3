//! Finds the calls of rules that an action makes in tail position.

use crate::pattern::RuleId;
use proc_macro2::Span;
use rmenhir_common::collections::{Collection, Gather, Map};
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::Loc;
use syn::{Block, Expr, ExprCall, Pat, Stmt};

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
    /// Whether an argument borrows what the caller owns, which a jump would drop.
    pub borrows: bool,
}

pub(super) struct Finder<'a> {
    pub action: Loc,
    pub text: &'a str,
    pub rules: &'a Map<&'a str, RuleId>,
    /// The rules whose value is `()`, if the action's is too: a call of one may end with `?;`.
    pub is_unit: &'a dyn Fn(RuleId) -> bool,
    /// The variables whose values end with the action.
    pub owned: Vec<String>,
    /// The variables that hold references to those.
    pub borrowing: Vec<String>,
    pub calls: Vec<TailCall>,
}

fn variable(expr: &Expr) -> Option<String> {
    let Expr::Path(path) = expr else { return None };
    path.path.get_ident().map(|name| name.to_string().trim_start_matches("r#").to_owned())
}

fn pattern_name(pattern: &Pat) -> Option<String> {
    match pattern {
        Pat::Ident(pattern) => Some(pattern.ident.to_string()),
        Pat::Type(typed) => pattern_name(&typed.pat),
        _ => None,
    }
}

impl Finder<'_> {
    /// `is_tail` tells whether the value of the block is the action's. Any part may `return`.
    pub fn block(&mut self, block: &Block, is_tail: bool) {
        for (index, statement) in block.stmts.iter().enumerate() {
            let is_last = is_tail && index + 1 == block.stmts.len();
            match statement {
                Stmt::Expr(expr, None) => self.expr(expr, is_last),
                Stmt::Expr(expr @ Expr::Try(attempt), Some(_)) if is_last => {
                    let callee = self.callee(&attempt.expr);
                    self.expr(expr, callee.is_some_and(|(rule, _)| (self.is_unit)(rule)));
                }
                Stmt::Expr(expr, Some(_)) => self.expr(expr, false),
                Stmt::Local(local) => {
                    if let Some(init) = &local.init {
                        self.expr(&init.expr, false);
                        for (_, otherwise) in init.diverge.iter() {
                            self.expr(otherwise, false);
                        }
                    }
                    match (pattern_name(&local.pat), local.init.as_ref().map(|init| &*init.expr)) {
                        // From here on, `lexbuf` is another buffer.
                        (Some(name), _) if name == "lexbuf" => return,
                        (name, Some(value)) if self.borrows(value) => self.borrowing.add_all(name),
                        (_, Some(Expr::Reference(_))) => {}
                        (name, _) => self.owned.add_all(name),
                    }
                }
                _ => {}
            }
        }
    }

    fn expr(&mut self, expr: &Expr, is_tail: bool) {
        match expr {
            Expr::Block(inner) => self.block(&inner.block, is_tail),
            Expr::Unsafe(inner) => self.block(&inner.block, is_tail),
            Expr::Paren(inner) => self.expr(&inner.expr, is_tail),
            Expr::Loop(inner) => self.block(&inner.body, false),
            Expr::While(inner) => self.block(&inner.body, false),
            Expr::ForLoop(inner) => self.block(&inner.body, false),
            Expr::Assign(inner) => self.expr(&inner.right, false),
            Expr::If(branch) => {
                self.block(&branch.then_branch, is_tail);
                for (_, other) in branch.else_branch.iter() {
                    self.expr(other, is_tail);
                }
            }
            Expr::Match(choice) => choice.arms.iter().for_each(|arm| self.expr(&arm.body, is_tail)),
            Expr::Return(exit) => {
                let (Some(value), start) = (&exit.expr, Some(exit.return_token.span)) else {
                    return;
                };
                match &**value {
                    Expr::Call(ok)
                        if variable(&ok.func).is_some_and(|f| f == "Ok") && ok.args.len() == 1 =>
                    {
                        if let Expr::Try(attempt) = &ok.args[0] {
                            self.call(&attempt.expr, start, Some(ok.paren_token.span.close()));
                        }
                    }
                    Expr::Try(attempt) => {
                        self.call(&attempt.expr, start, Some(attempt.question_token.span))
                    }
                    Expr::Call(_) => self.call(value, start, None),
                    // Each branch is a `Result`, so only a bare call stands for the whole.
                    _ => self.expr(value, true),
                }
            }
            Expr::Try(attempt) if is_tail => match &*attempt.expr {
                Expr::Call(_) => self.call(&attempt.expr, None, Some(attempt.question_token.span)),
                branches => self.expr(branches, true),
            },
            Expr::Call(_) if is_tail => self.call(expr, None, None),
            _ => {}
        }
    }

    fn callee<'e>(&self, expr: &'e Expr) -> Option<(RuleId, &'e ExprCall)> {
        let Expr::Call(call) = expr else { return None };
        let rule = *self.rules.get(variable(&call.func)?.as_str())?;
        (variable(call.args.first()?)? == "lexbuf").then_some((rule, call))
    }

    /// Records `expr` if it calls a rule. `first` and `last` are tokens around it that go with it.
    fn call(&mut self, expr: &Expr, first: Option<Span>, last: Option<Span>) {
        let Some((callee, call)) = self.callee(expr) else { return };
        let Expr::Path(name) = &*call.func else { return };
        let start = first.unwrap_or(name.path.segments[0].ident.span()).byte_range().start;
        let close = call.paren_token.span.close().byte_range();
        let end = last.map_or(close.end, |last| last.byte_range().end);
        let comma = call.args.pairs().next().and_then(|pair| pair.punct().map(|comma| comma.span));
        self.calls.push(TailCall {
            callee,
            head: self
                .action
                .part(start..comma.map_or(close.start, |comma| comma.byte_range().end)),
            alone: pieces(self.text, self.action, Language::Rust).all(|(at, word)| {
                (start..end).contains(&at.start) || matches!(word, "{" | "}" | ";")
            }),
            tail: self.action.part(close.start..end),
            arguments: call.args.iter().skip(1).map(variable).gather(),
            needs_comma: call.args.len() > 1 && !call.args.trailing_punct(),
            bare: first.is_none() && last.is_none(),
            borrows: call.args.iter().any(|argument| self.borrows(argument)),
        });
    }

    fn borrows(&self, value: &Expr) -> bool {
        match value {
            Expr::Reference(reference) => self.is_owned(&reference.expr),
            _ => variable(value).is_some_and(|name| self.borrowing.contains(&name)),
        }
    }

    fn is_owned(&self, place: &Expr) -> bool {
        match place {
            Expr::Field(field) => self.is_owned(&field.base),
            Expr::Paren(inner) => self.is_owned(&inner.expr),
            Expr::Call(_) | Expr::Macro(_) | Expr::Struct(_) => true,
            _ => variable(place).is_some_and(|name| self.owned.contains(&name)),
        }
    }
}
