//! The walk over expressions, which notes the locals that each mentions and estimates its value.

use super::Walk;
use super::scope::{name_of, variable};
use super::value::{Borrows, Home, Shape, Value, stores_argument};
use proc_macro2::{Spacing, TokenStream, TokenTree};
use rmenhir_common::collections::Idx;
use syn::{Expr, ExprCall, ExprClosure, ExprMethodCall, Lit, Macro, Member, UnOp};

impl Walk<'_> {
    pub(super) fn operand(&mut self, expr: &Expr) -> Value {
        self.expr(expr, false)
    }

    /// `is_tail` tells whether its value is the action's.
    pub(super) fn expr(&mut self, expr: &Expr, is_tail: bool) -> Value {
        let mark = self.scope.mark();
        match expr {
            Expr::Block(inner) if inner.label.is_some() => self.with_breaks(&inner.block, is_tail),
            Expr::Block(inner) => self.block(&inner.block, is_tail),
            Expr::Unsafe(inner) => self.block(&inner.block, is_tail),
            Expr::Paren(inner) => self.expr(&inner.expr, is_tail),
            Expr::If(choice) => self.if_else(choice, is_tail),
            Expr::Match(choice) => self.match_arms(choice, is_tail),
            Expr::Return(exit) => self.exit(exit),
            Expr::Try(attempt) if is_tail && matches!(*attempt.expr, Expr::Call(_)) => {
                self.tail_call(&attempt.expr, None, Some(attempt.question_token.span))
            }
            Expr::Try(attempt) => self.expr(&attempt.expr, is_tail),
            Expr::Call(_) if is_tail => self.tail_call(expr, None, None),

            Expr::Loop(inner) => self.with_breaks(&inner.body, false),
            Expr::While(inner) => {
                self.operand(&inner.cond);
                self.body(mark, &inner.body, false)
            }
            Expr::ForLoop(inner) => {
                let items = self.operand(&inner.expr);
                self.pattern(&inner.pat, Some(items));
                self.body(mark, &inner.body, false)
            }
            Expr::Let(test) => {
                let matched = self.matched(&test.expr);
                self.destructure(&test.pat, &matched);
                Value::OWNED
            }
            Expr::Break(exit) => {
                self.whole(exit.expr.as_deref());
                Value::NEVER
            }
            Expr::Continue(_) => Value::NEVER,
            Expr::Assign(assignment) => self.assignment(&assignment.left, &assignment.right),

            Expr::Path(_) => match variable(expr) {
                Some(name) if name == "lexbuf" && !self.scope.hides(&name) => {
                    Value::CONSTANT.reference(true)
                }
                name => name.and_then(|name| self.scope.mention(&name)).unwrap_or(Value::CONSTANT),
            },
            Expr::Lit(literal) if matches!(literal.lit, Lit::Str(_) | Lit::ByteStr(_)) => {
                Value::NEVER
            }
            Expr::Lit(_) => Value { shape: Shape::Plain, ..Value::CONSTANT },
            Expr::Reference(to) => {
                let (value, mutable) = (self.operand(&to.expr), to.mutability.is_some());
                // Only a shared reference makes a constant of its operand.
                let is_place = matches!(
                    *to.expr,
                    Expr::Field(_) | Expr::Index(_) | Expr::Unary(_) | Expr::Paren(_)
                );
                let home =
                    if mutable && !is_place { value.home.max(Home::Unsure) } else { value.home };
                Value { home, ..value }.reference(mutable)
            }
            Expr::Field(field) => self.operand(&field.base).part(match &field.member {
                Member::Named(name) => self.context.declared.field(&name_of(name)),
                Member::Unnamed(_) => Shape::Unknown,
            }),
            Expr::Index(element) => {
                let whole = self.operand(&element.expr);
                self.operand(&element.index);
                whole.part(Shape::Unknown)
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                self.operand(&unary.expr).part(Shape::Unknown)
            }
            Expr::Unary(unary) => self.computed([&*unary.expr]),
            Expr::Binary(binary) => self.computed([&*binary.left, &*binary.right]),
            Expr::Range(range) => {
                self.computed(range.start.iter().chain(&range.end).map(|end| &**end))
            }
            Expr::Cast(cast) => {
                let value = self.operand(&cast.expr);
                let is_reference = matches!(*cast.ty, syn::Type::Reference(_));
                if is_reference { value } else { Value::new(Shape::Unknown, value.passed_on()) }
            }
            Expr::RawAddr(address) => self.computed([&*address.expr]),
            Expr::Await(future) => self.computed([&*future.base]),
            Expr::Array(array) => self.whole(&array.elems),
            Expr::Tuple(tuple) => self.whole(&tuple.elems),
            Expr::Repeat(array) => self.whole([&*array.expr]),
            Expr::Struct(literal) => {
                let fields = literal.fields.iter().map(|field| &field.expr);
                Value::new(
                    Shape::Unknown,
                    self.whole(fields.chain(literal.rest.as_deref())).borrows,
                )
            }
            Expr::Call(call) => self.call(call),
            Expr::MethodCall(call) => self.method_call(call),
            Expr::Macro(invocation) => self.invocation(&invocation.mac),
            Expr::Closure(closure) => self.closure(closure),
            Expr::Async(inner) => {
                self.capturing(inner.capture.is_some(), |walk| _ = walk.block(&inner.block, false))
            }
            _ => Value::CONSTANT,
        }
    }

    /// A value that holds all of `parts`.
    fn whole<'e>(&mut self, parts: impl IntoIterator<Item = &'e Expr>) -> Value {
        let start = Value { shape: Shape::View, ..Value::CONSTANT };
        let since = self.scope.mentions.len();
        let whole = parts.into_iter().fold(start, |whole, part| whole.or(self.operand(part)));
        // An array of references is not one: a slice of it borrows the array.
        let home = if self.scope.mentions.len() > since { Home::Action } else { whole.home };
        Value { shape: whole.shape.max(Shape::Plain), home, ..whole }
    }

    fn computed<'e>(&mut self, operands: impl IntoIterator<Item = &'e Expr>) -> Value {
        let whole = self.whole(operands);
        Value { borrows: whole.passed_on(), ..whole }
    }

    /// A block that `break` can leave with a value, which may be made of any local it mentions.
    fn with_breaks(&mut self, block: &syn::Block, is_tail: bool) -> Value {
        let since = self.scope.mentions.len();
        self.block(block, is_tail);
        Value::new(Shape::Unknown, self.mentioned(since, Value::lent))
    }

    /// The most that `borrows` gives for a local that was mentioned since then.
    fn mentioned(&self, since: usize, borrows: fn(Value) -> Borrows) -> Borrows {
        let values = self.scope.mentions[since..].iter().map(|&id| self.scope.locals[id].value);
        values.map(borrows).max().unwrap_or(Borrows::No)
    }

    fn assignment(&mut self, place: &Expr, value: &Expr) -> Value {
        let value = self.operand(value);
        let target = variable(place).and_then(|name| self.scope.resolve(&name));
        if !target.is_some_and(|id| self.scope.locals[id].deferred) {
            self.operand(place);
        }
        self.store(place, value.passed_on(), target.is_some());
        Value::OWNED
    }

    /// Notes that the local under `place` now holds what `borrows`, unless that went through it to
    /// a place outside, where nothing of the action's can be kept.
    fn store(&mut self, place: &Expr, borrows: Borrows, replaces: bool) {
        match place {
            Expr::Field(field) => self.store(&field.base, borrows, false),
            Expr::Index(element) => self.store(&element.expr, borrows, false),
            Expr::Tuple(tuple) => {
                tuple.elems.iter().for_each(|part| self.store(part, borrows, true))
            }
            _ => {
                let Some(id) = variable(place).and_then(|name| self.scope.resolve(&name)) else {
                    return;
                };
                let held = &mut self.scope.locals[id].value;
                if replaces || !held.is_reference() {
                    held.borrows = held.borrows.max(borrows);
                }
            }
        }
    }

    fn call(&mut self, call: &ExprCall) -> Value {
        // What `mem::take(&mut place)` gives is what the place held.
        if let (Expr::Path(path), Some(Expr::Reference(place))) = (&*call.func, call.args.first())
            && path.path.segments.last().is_some_and(|last| last.ident == "take")
            && call.args.len() == 1
        {
            return Value::new(Shape::Unknown, self.operand(&place.expr).passed_on());
        }
        let function = self.operand(&call.func);
        let arguments = self.whole(&call.args);
        let borrows = arguments.passed_on().max(function.passed_on());
        let Expr::Path(path) = &*call.func else { return Value::new(Shape::Unknown, borrows) };
        let names: Vec<_> =
            path.path.segments.iter().map(|segment| name_of(&segment.ident)).collect();
        match &names.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            [.., name] if name.starts_with(char::is_uppercase) => {
                Value::new(Shape::Unknown, arguments.borrows)
            }
            [.., "String", "from" | "new" | "with_capacity"] => Value::OWNED,
            [.., "Box", "leak"] => Value::new(Shape::View, borrows),
            [name] if self.scope.hides(name) => Value::new(Shape::Unknown, borrows),
            [.., name] => {
                let declared = self.context.declared.call(name, None, borrows);
                declared.unwrap_or(Value::new(Shape::Unknown, borrows))
            }
            [] => Value::OWNED,
        }
    }

    fn method_call(&mut self, call: &ExprMethodCall) -> Value {
        let (receiver, name) = (self.operand(&call.receiver), name_of(&call.method));
        let arguments = self.whole(&call.args).passed_on();
        if stores_argument(&name) {
            self.store(&call.receiver, arguments, false);
        }
        let known = receiver.standard_method(&name, arguments);
        let known = known.or_else(|| self.context.declared.call(&name, Some(receiver), arguments));
        // By the rules of elision, the result of a method borrows from its receiver alone.
        known.unwrap_or(Value::new(Shape::Unknown, receiver.lent()))
    }

    fn closure(&mut self, closure: &ExprClosure) -> Value {
        self.capturing(closure.capture.is_some(), |walk| {
            closure.inputs.iter().for_each(|input| walk.pattern(input, Some(Value::OWNED)));
            walk.operand(&closure.body);
        })
    }

    /// A closure or an `async` block, whose inside `walk` goes over.
    fn capturing(&mut self, moves: bool, walk: impl FnOnce(&mut Self)) -> Value {
        let (mark, outside) = (self.scope.mark(), self.scope.locals.len());
        let since = self.scope.mentions.len();
        self.closures += 1;
        walk(self);
        self.closures -= 1;
        self.scope.close(mark);
        let mut captured = self.scope.mentions.split_off(since);
        captured.retain(|id| id.index() < outside);
        if captured.is_empty() {
            return Value::CONSTANT;
        }
        self.scope.mentions.append(&mut captured);
        Value::new(
            Shape::Unknown,
            self.mentioned(since, if moves { Value::passed_on } else { Value::lent }),
        )
    }

    pub(super) fn invocation(&mut self, invocation: &Macro) -> Value {
        let since = self.scope.mentions.len();
        self.tokens(invocation.tokens.clone());
        let name = invocation.path.segments.last().map(|segment| name_of(&segment.ident));
        match name.as_deref() {
            Some("format") => Value::OWNED,
            Some("panic" | "todo" | "unreachable" | "unimplemented") => Value::NEVER,
            Some("format_args") => Value::new(Shape::Unknown, Borrows::Maybe),
            _ => Value::new(Shape::Unknown, self.mentioned(since, Value::lent)),
        }
    }

    /// Takes every name in a macro's input for a mention, also as `"{name}"`, but not after a dot.
    fn tokens(&mut self, tokens: TokenStream) {
        let (mut after_dot, mut joined) = (false, false);
        for token in tokens {
            match &token {
                TokenTree::Group(group) => self.tokens(group.stream()),
                TokenTree::Ident(name) if !after_dot => _ = self.scope.mention(&name_of(name)),
                TokenTree::Literal(literal) => {
                    for inside in literal.to_string().replace("{{", "").split('{').skip(1) {
                        self.scope.mention(inside.split(['}', ':']).next().unwrap_or_default());
                    }
                }
                _ => {}
            }
            let punct = if let TokenTree::Punct(punct) = &token { Some(punct) } else { None };
            after_dot = !joined && punct.is_some_and(|punct| punct.as_char() == '.');
            joined = after_dot && punct.is_some_and(|punct| punct.spacing() == Spacing::Joint);
        }
    }
}
