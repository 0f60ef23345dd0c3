//! The walk over what declares names or passes on tail position: blocks, branches and patterns.

use super::scope::{Mark, variable};
use super::value::{Borrows, Home, Shape, Value};
use super::{Probe, Walk, declared};
use proc_macro2::Span;
use rmenhir_common::source::Loc;
use syn::{Block, Expr, ExprIf, ExprMatch, ExprReturn, Item, Local, Pat, Stmt, Type, UseTree};

impl Walk<'_> {
    /// `is_tail` tells whether the value of the block is the action's. Any part may `return`.
    pub(super) fn block(&mut self, block: &Block, is_tail: bool) -> Value {
        let mark = self.scope.mark();
        for statement in &block.stmts {
            match statement {
                Stmt::Item(Item::Fn(item)) => self.scope.item(&item.sig.ident),
                Stmt::Item(Item::Const(item)) => self.scope.item(&item.ident),
                Stmt::Item(Item::Static(item)) => self.scope.item(&item.ident),
                Stmt::Item(Item::Use(item)) => self.imports(&item.tree),
                Stmt::Item(Item::Struct(item)) if !matches!(item.fields, syn::Fields::Named(_)) => {
                    self.scope.item(&item.ident);
                }
                _ => {}
            }
        }
        let mut value = Value::NEVER;
        for (index, statement) in block.stmts.iter().enumerate() {
            let is_last = is_tail && index + 1 == block.stmts.len();
            value = Value::NEVER;
            match statement {
                Stmt::Expr(expr, None) => value = self.expr(expr, is_last),
                // Between rules whose value is `()`, a last call may end with `?;`.
                Stmt::Expr(expr @ Expr::Try(attempt), Some(_)) if is_last => {
                    let is_unit = |rule| self.context.is_unit(rule);
                    let callee = self.callee(&attempt.expr);
                    self.expr(
                        expr,
                        callee.is_some_and(|(rule, _)| is_unit(rule) && is_unit(self.rule)),
                    );
                }
                Stmt::Expr(expr, Some(_)) => _ = self.operand(expr),
                Stmt::Local(local) => self.local(local),
                Stmt::Macro(statement) => value = self.invocation(&statement.mac),
                Stmt::Item(Item::Macro(item)) => _ = self.invocation(&item.mac),
                Stmt::Item(_) => {}
            }
        }
        self.scope.close(mark);
        value
    }

    fn imports(&mut self, tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.imports(&path.tree),
            UseTree::Name(name) => self.scope.item(&name.ident),
            UseTree::Rename(name) => self.scope.item(&name.rename),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.imports(tree)),
            UseTree::Glob(_) => {}
        }
    }

    fn local(&mut self, local: &Local) {
        let matched = local.init.as_ref().map(|init| self.matched(&init.expr));
        if let Some((_, otherwise)) = local.init.as_ref().and_then(|init| init.diverge.as_ref()) {
            self.branch(|walk| walk.operand(otherwise));
        }
        let mark = self.scope.mark();
        match &matched {
            Some(matched) => self.destructure(&local.pat, matched),
            None => self.pattern(&local.pat, None),
        }
        let exists = matched.is_some() && local.attrs.iter().all(|a| !a.path().is_ident("cfg"));
        self.scope
            .enliven(mark, exists.then(|| Probe::Statement(self.after(local.semi_token.span))));
    }

    /// The value that a pattern is matched against; for a tuple that is written out, its parts.
    pub(super) fn matched(&mut self, expr: &Expr) -> Vec<Value> {
        if let Expr::Tuple(tuple) = expr
            && tuple.elems.len() > 1
        {
            return tuple.elems.iter().map(|part| self.operand(part)).collect();
        }
        let value = self.operand(expr);
        // What can be taken from behind a reference is `Copy`, and so lends only if it is one.
        let is_copy =
            value.home == Home::Outside && matches!(expr, Expr::Field(_) | Expr::Index(_));
        vec![if is_copy && value.shape == Shape::Unknown {
            Value { shape: Shape::View, ..value }
        } else {
            value
        }]
    }

    pub(super) fn destructure(&mut self, pattern: &Pat, matched: &[Value]) {
        match (pattern, matched) {
            (_, [value]) => self.pattern(pattern, Some(*value)),
            (Pat::Tuple(tuple), _) if tuple.elems.len() == matched.len() => {
                for (part, value) in tuple.elems.iter().zip(matched) {
                    self.pattern(part, Some(*value));
                }
            }
            _ => {
                let plain = Value::new(Shape::Plain, Borrows::No);
                self.pattern(pattern, Some(matched.iter().copied().fold(plain, Value::or)));
            }
        }
    }

    /// Binds the variables of `pattern`, which matches `value` or has no value yet.
    pub(super) fn pattern(&mut self, pattern: &Pat, value: Option<Value>) {
        let part =
            value.map(|value| Value { home: Home::Unsure, borrows: value.passed_on(), ..value });
        let mut parts = |patterns: &mut dyn Iterator<Item = &Pat>| {
            patterns.for_each(|pattern| self.pattern(pattern, part));
        };
        match pattern {
            Pat::Tuple(tuple) => parts(&mut tuple.elems.iter()),
            Pat::TupleStruct(tuple) => parts(&mut tuple.elems.iter()),
            Pat::Slice(slice) => parts(&mut slice.elems.iter()),
            Pat::Struct(fields) => parts(&mut fields.fields.iter().map(|field| &*field.pat)),
            Pat::Or(choice) => {
                choice.cases.iter().take(1).for_each(|case| self.pattern(case, value))
            }
            Pat::Paren(inner) => self.pattern(&inner.pat, value),
            Pat::Reference(inner) => {
                self.pattern(&inner.pat, value.map(|v| v.part(Shape::Unknown)))
            }
            Pat::Type(typed) => self.pattern(&typed.pat, value.map(|v| with_type(v, &typed.ty))),
            Pat::Guard(guarded) => {
                self.pattern(&guarded.pat, value);
                self.operand(&guarded.guard);
            }
            Pat::Ident(name) => {
                let bound = match name.by_ref {
                    Some(_) => value.map(|value| value.reference(name.mutability.is_some())),
                    None => value,
                };
                // `None` and constants read as variables.
                if !name.ident.to_string().starts_with(char::is_uppercase) {
                    self.scope.bind(&name.ident, bound);
                }
                name.subpat.iter().for_each(|(_, inner)| self.pattern(inner, value));
            }
            _ => {}
        }
    }

    fn after(&self, token: Span) -> Loc {
        self.action.part(token.byte_range().end..token.byte_range().end)
    }

    fn branch(&mut self, walk: impl FnOnce(&mut Self) -> Value) -> Value {
        self.branches += 1;
        let value = walk(self);
        self.branches -= 1;
        value
    }

    /// Walks the block that the variables since `mark` were bound for.
    pub(super) fn body(&mut self, mark: Mark, block: &Block, is_tail: bool) -> Value {
        self.scope.enliven(mark, Some(Probe::Statement(self.after(block.brace_token.span.open()))));
        let value = self.branch(|walk| walk.block(block, is_tail));
        self.scope.close(mark);
        value
    }

    pub(super) fn if_else(&mut self, choice: &ExprIf, is_tail: bool) -> Value {
        let mark = self.scope.mark();
        self.operand(&choice.cond);
        let first = self.body(mark, &choice.then_branch, is_tail);
        match &choice.else_branch {
            Some((_, other)) => first.or(self.branch(|walk| walk.expr(other, is_tail))),
            None => first,
        }
    }

    pub(super) fn match_arms(&mut self, choice: &ExprMatch, is_tail: bool) -> Value {
        let (matched, mut value) = (self.matched(&choice.expr), Value::NEVER);
        for (index, arm) in choice.arms.iter().enumerate() {
            let mark = self.scope.mark();
            self.destructure(&arm.pat, &matched);
            if let Expr::Block(inner) = &*arm.body {
                value = value.or(self.body(mark, &inner.block, is_tail));
                continue;
            }
            let last = (index + 1 == choice.arms.len()).then(|| choice.brace_token.span.close());
            let start = arm.fat_arrow_token.spans[1].byte_range().end;
            let end = arm.comma.as_ref().map(|comma| comma.span).or(last);
            let body = end.map(|end| self.action.part(start..end.byte_range().start));
            self.scope.enliven(mark, body.map(Probe::Around));
            value = value.or(self.branch(|walk| walk.expr(&arm.body, is_tail)));
            self.scope.close(mark);
        }
        value
    }

    pub(super) fn exit(&mut self, exit: &ExprReturn) -> Value {
        let (Some(result), start) = (&exit.expr, Some(exit.return_token.span)) else {
            return Value::NEVER;
        };
        let is_ok = |name: String| name == "Ok" && !self.scope.hides("Ok");
        match &**result {
            Expr::Call(ok) if variable(&ok.func).is_some_and(is_ok) && ok.args.len() == 1 => {
                match &ok.args[0] {
                    Expr::Try(attempt) => {
                        self.tail_call(&attempt.expr, start, Some(ok.paren_token.span.close()))
                    }
                    other => self.operand(other),
                }
            }
            Expr::Try(attempt) => {
                self.tail_call(&attempt.expr, start, Some(attempt.question_token.span))
            }
            Expr::Call(_) => self.tail_call(result, start, None),
            // Each branch is a `Result`, so only a bare call stands for the whole.
            _ => self.expr(result, true),
        };
        Value::NEVER
    }
}

fn with_type(value: Value, ty: &Type) -> Value {
    match ty {
        Type::Reference(to) if to.lifetime.as_ref().is_some_and(|name| name.ident != "_") => {
            Value::CONSTANT.reference(to.mutability.is_some())
        }
        Type::Reference(to) if to.mutability.is_some() => Value { shape: Shape::View, ..value },
        Type::Reference(_) => Value { shape: Shape::Shared, ..value },
        Type::Path(name) => match name.path.get_ident().map(ToString::to_string) {
            Some(name) if declared::is_data(&[&name]) => {
                Value { shape: declared::shape(&[&name]), ..Value::OWNED }
            }
            _ => value,
        },
        _ => value,
    }
}
