//! Patterns, constructors and matches.

use super::{Binding, Checked, Typer, distinct, too_large, wrong_count};
use crate::ast::{self, Literal, PatternKind};
use crate::decision::{MAX_STEPS, Tree};
use crate::term::{Arm, Constructor, Head, Match, Pattern, Term};
use crate::types::{CHAR, Former, INT, STRING, Type};
use rmenhir_runtime::{Error, Span};
use std::collections::HashMap;

pub fn type_of(literal: &Literal) -> Type {
    match literal {
        Literal::Int(_) => INT,
        Literal::Char(_) => CHAR,
        Literal::Text(_) => STRING,
    }
}

/// What a pattern binds.
struct Binder<'a, 'b> {
    is_global: bool,
    bindings: &'b mut Vec<Binding<'a>>,
    /// In the right side of an or-pattern: what the left side bound, which it must bind too.
    left: &'b [Binding<'a>],
}

impl<'a> Typer<'a> {
    /// Makes `pattern` have the type `expected`, and adds its variables to `bindings`.
    pub(super) fn pattern(
        &mut self,
        pattern: &ast::Pattern<'a>,
        expected: Type,
        is_global: bool,
        bindings: &mut Vec<Binding<'a>>,
    ) -> Checked<Pattern<'a>> {
        self.walk(pattern, expected, &mut Binder { is_global, bindings, left: &[] })
    }

    fn walk(
        &mut self,
        pattern: &ast::Pattern<'a>,
        expected: Type,
        binder: &mut Binder<'a, '_>,
    ) -> Checked<Pattern<'a>> {
        let span = pattern.span;
        let (constructor, types, parts): (_, _, Vec<_>) = match &*pattern.kind {
            PatternKind::Any => return Ok(Pattern::Any),
            PatternKind::Variable(text) => {
                return self.bind(ast::Name { text, span }, Pattern::Any, expected, binder);
            }
            PatternKind::Alias(inner, name) => {
                let inner = self.walk(inner, expected, binder)?;
                return self.bind(*name, inner, expected, binder);
            }
            PatternKind::Literal(literal) => {
                self.unify(span, type_of(literal), expected)?;
                return Ok(Pattern::Test(Head::Literal(literal.clone()), Vec::new()));
            }
            PatternKind::Annotated(inner, ty) => {
                let ty = self.annotation(ty, true)?;
                self.unify(span, ty, expected)?;
                return self.walk(inner, ty, binder);
            }
            PatternKind::Or(a, b) => return self.either(a, b, expected, binder),
            PatternKind::Tuple(parts) => {
                let (tuple, types) = self.tuple(parts.len(), span, expected)?;
                (tuple, types, parts.iter().collect())
            }
            PatternKind::Construct(name, argument) => {
                let (constructor, types) = self.constructor(name, span, expected)?;
                let parts = match argument.as_ref().map(|argument| (argument, &*argument.kind)) {
                    Some((any, PatternKind::Any)) => vec![any; types.len()],
                    Some((_, PatternKind::Tuple(parts))) if types.len() > 1 => {
                        parts.iter().collect()
                    }
                    _ => argument.iter().collect(),
                };
                if parts.len() != types.len() {
                    return Err(wrong_count(span, name, types.len(), parts.len()));
                }
                (constructor, types, parts)
            }
        };
        let parts = parts.into_iter().zip(types).map(|(part, ty)| self.walk(part, ty, binder));
        Ok(Pattern::Test(Head::Constructor(constructor), parts.collect::<Checked<_>>()?))
    }

    fn bind(
        &mut self,
        ast::Name { text, span }: ast::Name<'a>,
        inner: Pattern<'a>,
        ty: Type,
        binder: &mut Binder<'a, '_>,
    ) -> Checked<Pattern<'a>> {
        if text.contains('.') && !self.in_prelude {
            return Err(Error::new(span, "a name with a dot cannot be defined"));
        }
        let var = match binder.left.iter().find(|twin| twin.var.name == text) {
            Some(twin) => self.unify(span, ty, twin.ty).map(|()| twin.var)?,
            None => self.var(text, binder.is_global),
        };
        binder.bindings.push(Binding { var, span, ty });
        Ok(Pattern::Bind(var, Box::new(inner)))
    }

    fn either(
        &mut self,
        a: &ast::Pattern<'a>,
        b: &ast::Pattern<'a>,
        expected: Type,
        binder: &mut Binder<'a, '_>,
    ) -> Checked<Pattern<'a>> {
        let start = binder.bindings.len();
        let first = self.walk(a, expected, binder)?;
        let (left, mut right) = (&binder.bindings[start..], Vec::new());
        let is_global = binder.is_global;
        let second =
            self.walk(b, expected, &mut Binder { is_global, bindings: &mut right, left })?;
        distinct(right.iter().map(Binding::name))?;
        for (side, other) in [(left, &right[..]), (&right, left)] {
            if let Some(odd) = side.iter().find(|x| other.iter().all(|y| x.var != y.var)) {
                let message = format!("`{}` must be bound on both sides of `|`", odd.var.name);
                return Err(Error::new(odd.span, message));
            }
        }
        Ok(Pattern::Or(Box::new([first, second])))
    }

    /// The constructor of a tuple of the type `expected`, and the types of its fields.
    pub(super) fn tuple(
        &mut self,
        size: usize,
        span: Span,
        expected: Type,
    ) -> Checked<(Constructor<'a>, Vec<Type>)> {
        let fields: Vec<_> = (0..size).map(|_| self.types.fresh()).collect();
        let ty = self.types.build(Former::Tuple, &fields[..]);
        self.unify(span, ty, expected)?;
        Ok((Constructor::only("", size), fields))
    }

    /// The same for a constructor with a name.
    pub(super) fn constructor(
        &mut self,
        name: &str,
        span: Span,
        expected: Type,
    ) -> Checked<(Constructor<'a>, Vec<Type>)> {
        let unbound = || Error::new(span, format!("unbound constructor `{name}`"));
        let (constructor, mut types) = self.constructors.get(name).ok_or_else(unbound)?.clone();
        let mut copies = HashMap::new();
        for ty in &mut types {
            *ty = self.types.instantiate(*ty, &mut copies, 0).map_err(too_large(span))?;
        }
        self.unify(span, types.remove(0), expected)?;
        Ok((constructor, types))
    }

    /// A match of arms, each with the place of its pattern. One that tests nothing is a `let`.
    pub(super) fn matching(
        &mut self,
        subject: Term<'a>,
        arms: Vec<(Arm<'a>, Span)>,
        span: Span,
    ) -> Checked<Term<'a>> {
        let (mut arms, spans): (Vec<_>, Vec<_>) = arms.into_iter().unzip();
        if let [Arm { pattern, guard: None, body }] = &mut arms[..]
            && let Some(var) = pattern.as_var()
        {
            return Ok(subject.bind(var, body.take()));
        }
        let tree = Tree::build(&arms).ok_or_else(|| {
            Error::new(span, "this match is too large")
                .with_note(format!("a match may take {MAX_STEPS} steps to compile"))
        })?;
        if let Some(example) = &tree.missing {
            let mut warning = Error::new(span, format!("this match has no case for `{example}`"));
            if arms.iter().any(|arm| arm.guard.is_some()) {
                warning = warning.with_note("a case with `when` does not count");
            }
            self.warnings.push(warning);
        }
        let unused = spans.iter().zip(&tree.is_used).filter(|(_, is_used)| !**is_used);
        self.warnings.extend(unused.map(|(&span, _)| Error::new(span, "this case is unused")));
        Ok(Term::Match(Box::new(Match { subject, arms, tree, place: self.place(span) })))
    }
}
