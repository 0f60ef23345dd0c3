//! Expressions.

use super::patterns::type_of;
use super::{Binding, Checked, Meaning, Typer, distinct, too_large, wrong_count};
use crate::ast::{self, Expr, ExprKind};
use crate::primitive::Primitive;
use crate::term::{Arm, Constructor, Function, MAX_ARITY, Operator, Pattern, Term};
use crate::types::{BOOL, Former, Type, UNIT};
use rmenhir_runtime::{Error, Span};
use std::collections::HashMap;

impl<'a> Typer<'a> {
    /// Makes `expr` have the type `expected`. Passing the type down, rather than up, finds a fault at
    /// the smallest expression that has it.
    pub(super) fn expect(&mut self, expr: &Expr<'a>, expected: Type) -> Checked<Term<'a>> {
        let span = expr.span;
        match &*expr.kind {
            ExprKind::Literal(literal) => {
                self.unify(span, type_of(literal), expected)?;
                Ok(Term::Literal(literal.clone()))
            }
            ExprKind::Name(_) => self.apply(expr, &[], span, expected),
            ExprKind::Apply(function, arguments) => self.apply(function, arguments, span, expected),
            ExprKind::Tuple(parts) => {
                let (tuple, types) = self.tuple(parts.len(), span, expected)?;
                self.construct(tuple, parts, types)
            }
            ExprKind::Construct(name, argument) => {
                let (constructor, types) = self.constructor(name, span, expected)?;
                let parts = match argument.as_ref().map(|argument| &*argument.kind) {
                    Some(ExprKind::Tuple(parts)) if types.len() > 1 => parts,
                    _ => argument.as_slice(),
                };
                if parts.len() != types.len() {
                    return Err(wrong_count(span, name, types.len(), parts.len()));
                }
                self.construct(constructor, parts, types)
            }
            ExprKind::Function(arms) => self.function(arms, span, expected),
            ExprKind::If(condition, yes, no) => {
                let condition = self.expect(condition, BOOL)?;
                let (yes, no) = match no {
                    Some(no) => (self.expect(yes, expected)?, self.expect(no, expected)?),
                    None => {
                        let yes = self.expect(yes, UNIT)?;
                        self.unify(span, UNIT, expected)?;
                        (yes, Term::unit())
                    }
                };
                Ok(Term::If(Box::new([condition, yes, no])))
            }
            ExprKind::Let(definition, body) => {
                let (defined, bindings) = self.definition(definition, false)?;
                let body = self.within(&bindings, |this| this.expect(body, expected))?;
                self.wrap(defined, body)
            }
            ExprKind::Match(subject, arms) => self.match_on(subject, arms, span, expected),
            ExprKind::Sequence(first, second) => {
                let any = self.types.fresh();
                Ok(self.expect(first, any)?.then(self.expect(second, expected)?))
            }
            ExprKind::Annotated(inner, ty) => {
                let ty = self.annotation(ty, true)?;
                // A recursive function sees its declared type in its own body.
                self.unify(span, ty, expected)?;
                self.expect(inner, ty)
            }
        }
    }

    fn construct(
        &mut self,
        constructor: Constructor<'a>,
        parts: &[Expr<'a>],
        types: Vec<Type>,
    ) -> Checked<Term<'a>> {
        let fields = parts.iter().zip(types).map(|(part, ty)| self.expect(part, ty));
        Ok(Term::construct(constructor, fields.collect::<Checked<_>>()?))
    }

    /// An application, or a name with no arguments.
    fn apply(
        &mut self,
        function: &Expr<'a>,
        arguments: &[Expr<'a>],
        span: Span,
        expected: Type,
    ) -> Checked<Term<'a>> {
        let (mut operands, mut primitive, mut so_far) = (Vec::new(), None, function.span);
        let mut ty = self.types.fresh();
        if let ExprKind::Name(name) = *function.kind {
            let unbound = || Error::new(so_far, format!("unbound name `{name}`"));
            let &(scheme, meaning) = self.scopes.get(name).ok_or_else(unbound)?;
            ty = self.types.instantiate(scheme, &mut HashMap::new(), 0).map_err(too_large(span))?;
            match meaning {
                Meaning::Var(var) => operands.push(Term::Var(var)),
                Meaning::Primitive(found) => match self.inputs(ty).first().map_or(UNIT, |ty| *ty) {
                    input if found.arity == arguments.len() => primitive = Some((found, input)),
                    input => operands.push(self.eta_expand(found, input, span)),
                },
            }
        } else {
            // As in OCaml, `(f a) b` is `f a b`, which evaluates `b` before it calls `f`.
            operands = match self.expect(function, ty)? {
                Term::Operation(Operator::Apply, operands, _) => operands,
                other => vec![other],
            };
        }
        for argument in arguments {
            let (input, output) = (self.types.fresh(), self.types.fresh());
            let arrow = self.types.build(Former::Arrow, [input, output]);
            self.unify(so_far, ty, arrow).map_err(|error| {
                error.with_label(argument.span, "it is applied to this argument")
            })?;
            operands.push(self.expect(argument, input)?);
            (ty, so_far) = (output, so_far.to(argument.span));
        }
        self.unify(span, ty, expected)?;
        Ok(match primitive {
            Some((primitive, input)) => self.primitive(primitive, input, operands, span),
            None if arguments.is_empty() => operands.remove(0),
            None => Term::Operation(Operator::Apply, operands, self.place(span)),
        })
    }

    fn primitive(
        &self,
        primitive: Primitive<'a>,
        input: Type,
        mut operands: Vec<Term<'a>>,
        span: Span,
    ) -> Term<'a> {
        let truth = |value| Term::construct(Constructor::boolean(value), Vec::new());
        Term::If(Box::new(match (primitive.name, &mut operands[..]) {
            ("&&", [a, b]) => [a.take(), b.take(), truth(false)],
            ("||", [a, b]) => [a.take(), truth(true), b.take()],
            ("not", [a]) => [a.take(), truth(false), truth(true)],
            _ => {
                let operator = Operator::Primitive(primitive, input);
                return Term::Operation(operator, operands, self.place(span));
            }
        }))
    }

    /// A primitive as a value: `fun x y -> x + y`.
    fn eta_expand(&mut self, primitive: Primitive<'a>, input: Type, span: Span) -> Term<'a> {
        let parameters: Vec<_> = (0..primitive.arity).map(|_| self.var("x", false)).collect();
        let operands = parameters.iter().copied().map(Term::Var).collect();
        let body = self.primitive(primitive, input, operands, span);
        let (name, place) = (self.var("fun", false), self.place(span));
        Term::Function(Box::new(Function { name, parameters, body, place }))
    }

    fn function(&mut self, arms: &[ast::Arm<'a>], span: Span, expected: Type) -> Checked<Term<'a>> {
        let mut parameter = self.var("argument", false);
        let (input, output) = (self.types.fresh(), self.types.fresh());
        let patterns = self.patterns(arms, input)?;
        let arrow = self.types.build(Former::Arrow, [input, output]);
        self.unify(arms[0].pattern.span.to(arms[arms.len() - 1].body.span), arrow, expected)?;
        let arms = self.arms(arms, patterns, output)?;
        let mut body = match self.matching(Term::Var(parameter), arms, span)? {
            Term::Let(var, _, body) => {
                parameter = var;
                *body
            }
            matching => matching,
        };
        // `fun p -> fun y -> e` takes both arguments at once, if `p` cannot fail and so may wait.
        let inner = match &mut body {
            Term::Match(matching)
                if matching.arms.len() == 1 && matching.tree.missing.is_none() =>
            {
                &mut matching.arms[0].body
            }
            body => body,
        };
        let mut parameters = vec![parameter];
        if let Term::Function(function) = inner
            && function.parameters.len() < MAX_ARITY
        {
            parameters.append(&mut function.parameters);
            *inner = function.body.take();
        }
        let (name, place) = (self.var("fun", false), self.place(span));
        Ok(Term::Function(Box::new(Function { name, parameters, body, place })))
    }

    fn match_on(
        &mut self,
        subject: &Expr<'a>,
        arms: &[ast::Arm<'a>],
        span: Span,
        expected: Type,
    ) -> Checked<Term<'a>> {
        let ty = self.types.fresh();
        let mut term = self.expect(subject, ty)?;
        // Here alone, OCaml evaluates a tuple from left to right.
        let mut early = Vec::new();
        if let (ExprKind::Tuple(_), Term::Operation(_, parts, _)) = (&*subject.kind, &mut term) {
            for part in parts.iter_mut().filter(|part| !matches!(part, Term::Var(_))) {
                let var = self.var("part", false);
                early.push((var, std::mem::replace(part, Term::Var(var))));
            }
        }
        let patterns = self.patterns(arms, ty)?;
        let arms = self.arms(arms, patterns, expected)?;
        let matching = self.matching(term, arms, span)?;
        Ok(early.into_iter().rfold(matching, |body, (var, part)| part.bind(var, body)))
    }

    fn patterns(
        &mut self,
        arms: &[ast::Arm<'a>],
        ty: Type,
    ) -> Checked<Vec<(Pattern<'a>, Vec<Binding<'a>>)>> {
        let check = |arm: &ast::Arm<'a>| {
            let mut bindings = Vec::new();
            let pattern = self.pattern(&arm.pattern, ty, false, &mut bindings)?;
            distinct(bindings.iter().map(Binding::name))?;
            Ok((pattern, bindings))
        };
        arms.iter().map(check).collect()
    }

    fn arms(
        &mut self,
        arms: &[ast::Arm<'a>],
        patterns: Vec<(Pattern<'a>, Vec<Binding<'a>>)>,
        expected: Type,
    ) -> Checked<Vec<(Arm<'a>, Span)>> {
        let mut checked = Vec::new();
        for (arm, (pattern, bindings)) in arms.iter().zip(patterns) {
            checked.push(self.within(&bindings, |this| -> Checked<_> {
                let guard = arm.guard.as_ref().map(|guard| this.expect(guard, BOOL)).transpose()?;
                let body = this.expect(&arm.body, expected)?;
                Ok((Arm { pattern, guard, body }, arm.pattern.span))
            })?);
        }
        Ok(checked)
    }
}
