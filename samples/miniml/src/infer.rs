//! Hindley-Milner type inference: Milner's algorithm J.
//!
//! Mini-ML could generalise every `let`, having no references. To give OCaml's answers, it follows
//! OCaml's relaxed value restriction all the same.

use crate::ast::*;
use crate::types::{BOOL, Fault, INT, MAX_STEPS, Names, Shape, Type, Types};
use common::{MAX_DEPTH, Scopes};
use rmenhir_runtime::{Error, Span};
use std::collections::{HashMap, HashSet};

/// A name that a pattern binds.
struct Binding<'a> {
    name: &'a str,
    span: Span,
    ty: Type,
}

pub struct Typer<'a> {
    types: Types,
    /// Here a local's slot counts from the outermost local.
    scopes: Scopes<'a, (Type, Slot)>,
    locals: usize,
    globals: usize,
}

impl<'a> Typer<'a> {
    pub fn new() -> Self {
        Typer { types: Types::new(), scopes: Scopes::default(), locals: 0, globals: 0 }
    }

    /// Adds a definition to the top level. Gives a heading, such as `val x : int`, for each name that
    /// it binds; `let _` binds the name `-`.
    pub fn define(&mut self, definition: &Definition<'a>) -> Result<Vec<String>, Error> {
        let mut headings = Vec::new();
        for Binding { name, span, ty } in self.definition(definition, true)? {
            self.scopes.declare(name, (ty, Slot::Global(self.globals)));
            self.globals += 1;
            let ty = self.types.show(ty, &mut Names::new()).map_err(too_large(span))?;
            headings.push(format!("{}{name} : {ty}", if name == "-" { "" } else { "val " }));
        }
        Ok(headings)
    }

    fn definition(
        &mut self,
        definition: &Definition<'a>,
        is_global: bool,
    ) -> Result<Vec<Binding<'a>>, Error> {
        let mut bindings = Vec::new();
        self.types.level += 1;
        match definition {
            Definition::Plain(pattern, value) => {
                let ty = self.pattern(pattern, &mut bindings);
                if is_global && let PatternKind::Any = *pattern.kind {
                    bindings.push(Binding { name: "-", span: value.span, ty });
                }
                self.expect(value, ty)?;
                self.types.level -= 1;
                if !is_value(value) {
                    self.types.restrict(ty).map_err(too_large(value.span))?;
                }
            }
            Definition::Recursive(group) => {
                let types: Vec<_> =
                    group.iter().map(|(name, _)| self.pattern(name, &mut bindings)).collect();
                self.within(&bindings, |this| {
                    group.iter().zip(types).try_for_each(|((_, f), ty)| this.function(f, ty))
                })?;
                self.types.level -= 1;
            }
        }
        distinct(&bindings)?;
        for binding in &bindings {
            self.types.generalise(binding.ty).map_err(too_large(binding.span))?;
        }
        Ok(bindings)
    }

    fn pattern(&mut self, pattern: &Pattern<'a>, bindings: &mut Vec<Binding<'a>>) -> Type {
        match &*pattern.kind {
            PatternKind::Any => self.types.fresh(),
            PatternKind::Variable(name) => {
                let ty = self.types.fresh();
                bindings.push(Binding { name, span: pattern.span, ty });
                ty
            }
            PatternKind::Pair(a, b) => {
                let shape = Shape::Pair(self.pattern(a, bindings), self.pattern(b, bindings));
                self.types.make(shape)
            }
        }
    }

    fn within(
        &mut self,
        bindings: &[Binding<'a>],
        job: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.scopes.open();
        for binding in bindings {
            self.scopes.declare(binding.name, (binding.ty, Slot::Local(self.locals)));
            self.locals += 1;
        }
        job(self)?;
        self.locals -= bindings.len();
        self.scopes.close();
        Ok(())
    }

    fn function(&mut self, function: &Function<'a>, expected: Type) -> Result<(), Error> {
        let Function { parameter, body } = function;
        let mut bindings = Vec::new();
        let (input, output) = (self.pattern(parameter, &mut bindings), self.types.fresh());
        distinct(&bindings)?;
        let arrow = self.types.make(Shape::Arrow(input, output));
        self.unify(parameter.span.to(body.span), arrow, expected)?;
        self.within(&bindings, |this| this.expect(body, output))
    }

    /// Makes `expr` have the type `expected`. Passing the type down, rather than up, finds a fault at
    /// the smallest expression that has it.
    fn expect(&mut self, expr: &Expr<'a>, expected: Type) -> Result<(), Error> {
        let found = match &*expr.kind {
            ExprKind::Int(_) => INT,
            ExprKind::Bool(_) => BOOL,
            ExprKind::Name(name, cell) => {
                let unbound = || Error::new(expr.span, format!("unbound name `{name}`"));
                let &(ty, slot) = self.scopes.get(name).ok_or_else(unbound)?;
                cell.get_or_init(|| match slot {
                    Slot::Local(position) => Slot::Local(self.locals - 1 - position),
                    global => global,
                });
                self.types.instantiate(ty, &mut HashMap::new(), 0).map_err(too_large(expr.span))?
            }
            ExprKind::Apply(function, argument) => {
                let (ty, input, output) =
                    (self.types.fresh(), self.types.fresh(), self.types.fresh());
                self.expect(function, ty)?;
                let arrow = self.types.make(Shape::Arrow(input, output));
                self.unify(function.span, ty, arrow).map_err(|error| {
                    error.with_label(argument.span, "it is applied to this argument")
                })?;
                self.expect(argument, input)?;
                output
            }
            ExprKind::Binary(a, Operator::Comma, b) => {
                let (first, second) = (self.types.fresh(), self.types.fresh());
                let pair = self.types.make(Shape::Pair(first, second));
                self.unify(expr.span, pair, expected)?;
                self.expect(a, first)?;
                return self.expect(b, second);
            }
            ExprKind::Binary(a, operator, b) => {
                use Operator::*;
                let (operand, result) = match operator {
                    Add | Subtract | Multiply | Divide | Modulo => (INT, INT),
                    And | Or => (BOOL, BOOL),
                    _ => (self.types.fresh(), BOOL),
                };
                self.expect(a, operand)?;
                self.expect(b, operand)?;
                result
            }
            ExprKind::Fun(function) => return self.function(function, expected),
            ExprKind::If(condition, yes, no) => {
                self.expect(condition, BOOL)?;
                self.expect(yes, expected)?;
                return self.expect(no, expected);
            }
            ExprKind::Let(definition, body) => {
                let bindings = self.definition(definition, false)?;
                return self.within(&bindings, |this| this.expect(body, expected));
            }
        };
        self.unify(expr.span, found, expected)
    }

    fn unify(&mut self, span: Span, found: Type, expected: Type) -> Result<(), Error> {
        let Err(fault) = self.types.unify(found, expected, 0) else { return Ok(()) };
        let mut names = Names::new();
        let mut show = |ty| self.types.show(ty, &mut names).map_err(too_large(span));
        let message =
            format!("this has type `{}`, but `{}` is expected", show(found)?, show(expected)?);
        Err(match fault {
            Fault::Clash => Error::new(span, message),
            Fault::Cycle => Error::new(span, message).with_note("a type cannot contain itself"),
            Fault::TooLarge => too_large(span)(fault),
        })
    }
}

/// Whether `expr` gives its result without applying a function.
fn is_value(expr: &Expr) -> bool {
    match &*expr.kind {
        ExprKind::Apply(..) => false,
        ExprKind::Binary(a, Operator::Comma, b)
        | ExprKind::If(_, a, b)
        | ExprKind::Let(Definition::Plain(_, a), b) => is_value(a) && is_value(b),
        ExprKind::Binary(..) => false,
        ExprKind::Let(Definition::Recursive(_), body) => is_value(body),
        ExprKind::Int(_) | ExprKind::Bool(_) | ExprKind::Name(..) | ExprKind::Fun(_) => true,
    }
}

fn distinct(bindings: &[Binding]) -> Result<(), Error> {
    let mut seen = HashSet::new();
    match bindings.iter().find(|binding| !seen.insert(binding.name)) {
        Some(again) => Err(Error::new(again.span, format!("`{}` is bound twice", again.name))),
        None => Ok(()),
    }
}

fn too_large(span: Span) -> impl Fn(Fault) -> Error {
    move |_| {
        Error::new(span, "the types are too large here").with_note(format!(
            "a type may be {MAX_DEPTH} levels deep, and inference may take {MAX_STEPS} steps"
        ))
    }
}
