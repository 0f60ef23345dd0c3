//! Hindley-Milner type inference, by Milner's algorithm J with OCaml's relaxed value restriction.
//! The same walk translates the program into the core language.

mod declarations;
mod expressions;
mod patterns;

use crate::ast::{Definition, Item, Name, PatternKind, is_value};
use crate::primitive::Primitive;
use crate::term::{Arm, Constructor, Function, Pattern, Place, Term, Var};
use crate::types::{Fault, Former, MAX_STEPS, Names, Shape, Type, Types};
use common::{MAX_DEPTH, Scopes};
use rmenhir_runtime::{Error, Span};
use std::collections::{HashMap, HashSet};

type Checked<T> = Result<T, Error>;

/// An item of the top level, translated.
pub struct Phrase<'a> {
    /// Binds its globals.
    pub term: Term<'a>,
    pub place: Place,
    /// What the toplevel answers: a heading such as `val x : int`, then the value of a global.
    pub answers: Vec<(String, Option<Var<'a>>)>,
    pub warnings: Vec<Error>,
}

impl Phrase<'_> {
    /// Whether its term is just `()`: it declared types, or functions that have since been lifted.
    pub fn is_idle(&self) -> bool {
        matches!(self.term, Term::Operation(..))
    }
}

/// A name that a pattern binds.
#[derive(Clone, Copy)]
struct Binding<'a> {
    var: Var<'a>,
    span: Span,
    ty: Type,
}

#[derive(Clone, Copy)]
enum Meaning<'a> {
    Var(Var<'a>),
    Primitive(Primitive<'a>),
}

/// A definition that waits for the term in which its names are used.
enum Defined<'a> {
    Plain(Vec<(Pattern<'a>, Term<'a>, Span)>),
    Recursive(Vec<Function<'a>>),
}

pub struct Typer<'a> {
    pub types: Types,
    pub in_prelude: bool,
    scopes: Scopes<'a, (Type, Meaning<'a>)>,
    /// With the generic types of its result, then of its fields.
    constructors: HashMap<&'a str, (Constructor<'a>, Vec<Type>)>,
    type_names: HashMap<&'a str, usize>,
    /// Those that the annotations of this item have named.
    type_variables: HashMap<&'a str, Type>,
    var_count: u32,
    warnings: Vec<Error>,
}

impl<'a> Typer<'a> {
    pub fn new() -> Self {
        Typer {
            types: Types::new(),
            in_prelude: true,
            scopes: Scopes::default(),
            constructors: HashMap::new(),
            type_names: HashMap::new(),
            type_variables: HashMap::new(),
            var_count: 0,
            warnings: Vec::new(),
        }
    }

    pub fn item(&mut self, item: &Item<'a>) -> Checked<Phrase<'a>> {
        self.type_variables.clear();
        let (mut term, mut place, mut answers) = (Term::unit(), None, Vec::new());
        match item {
            Item::Types(group) => answers.push((self.declare_types(group)?, None)),
            Item::External(name, _) if !self.in_prelude => {
                return Err(Error::new(name.span, "Mini-ML does not have OCaml's `external`"));
            }
            Item::External(name, ty) => {
                let ty = self.annotation(ty, true)?;
                self.types.generalise(ty).map_err(too_large(name.span))?;
                let primitive = Primitive { name: name.text, arity: self.inputs(ty).len() };
                self.scopes.declare(name.text, (ty, Meaning::Primitive(primitive)));
            }
            Item::Definition(definition) => {
                let (defined, bindings) = self.definition(definition, true)?;
                self.declare(&bindings);
                for Binding { var, span, ty } in bindings {
                    let ty = self.types.show(ty, 0, &mut Names::new()).map_err(too_large(span))?;
                    answers.push((format!("{} : {ty}", heading(var.name)), Some(var)));
                }
                term = self.wrap(defined, term)?;
                place = self.place(definition.bindings[0].1.span);
            }
        }
        self.warnings.sort_by_key(|warning| warning.span().start);
        Ok(Phrase { term, place, answers, warnings: std::mem::take(&mut self.warnings) })
    }

    fn definition(
        &mut self,
        definition: &Definition<'a>,
        is_global: bool,
    ) -> Checked<(Defined<'a>, Vec<Binding<'a>>)> {
        if let Some((pattern, _)) = definition.bindings.get(MAX_DEPTH) {
            return Err(Error::new(pattern.span, format!("a `let` may have {MAX_DEPTH} parts")));
        }
        let (mut bindings, mut patterns) = (Vec::new(), Vec::new());
        self.types.level += 1;
        for (pattern, value) in &definition.bindings {
            let ty = self.types.fresh();
            let pattern = match *pattern.kind {
                // The toplevel shows the value of `let _`.
                PatternKind::Any if is_global && !definition.is_recursive => {
                    let var = self.var("", true);
                    bindings.push(Binding { var, span: value.span, ty });
                    Pattern::Bind(var, Box::new(Pattern::Any))
                }
                _ => self.pattern(pattern, ty, is_global, &mut bindings)?,
            };
            patterns.push((pattern, ty));
        }
        distinct(bindings.iter().map(Binding::name).filter(|name| !name.text.is_empty()))?;
        let values =
            self.within(if definition.is_recursive { &bindings } else { &[] }, |this| {
                let pairs = definition.bindings.iter().zip(&patterns);
                pairs
                    .map(|((_, value), (_, ty))| this.expect(value, *ty))
                    .collect::<Checked<Vec<_>>>()
            })?;
        self.types.level -= 1;

        let (mut plain, mut recursive) = (Vec::new(), Vec::new());
        for (((pattern, ty), term), (written, value)) in
            patterns.into_iter().zip(values).zip(&definition.bindings)
        {
            if !is_value(value) {
                self.types.restrict(ty).map_err(too_large(value.span))?;
            }
            match (pattern.as_var(), term) {
                (_, term) if !definition.is_recursive => plain.push((pattern, term, written.span)),
                (Some(name), Term::Function(function)) => {
                    recursive.push(Function { name, ..*function })
                }
                (None, _) => {
                    return Err(Error::new(written.span, "`let rec` can only define a name"));
                }
                _ => return Err(Error::new(value.span, "`let rec` can only define a function")),
            }
        }
        for binding in &bindings {
            self.types.generalise(binding.ty).map_err(too_large(binding.span))?;
        }
        let defined =
            if plain.is_empty() { Defined::Recursive(recursive) } else { Defined::Plain(plain) };
        Ok((defined, bindings))
    }

    fn wrap(&mut self, defined: Defined<'a>, body: Term<'a>) -> Checked<Term<'a>> {
        match defined {
            Defined::Recursive(group) => Ok(Term::LetRec(group, Box::new(body))),
            Defined::Plain(parts) => {
                parts.into_iter().try_rfold(body, |body, (pattern, value, span)| {
                    self.matching(value, vec![(Arm { pattern, guard: None, body }, span)], span)
                })
            }
        }
    }

    fn var(&mut self, name: &'a str, is_global: bool) -> Var<'a> {
        self.var_count += 1;
        Var { number: self.var_count, name, is_global }
    }

    fn place(&self, span: Span) -> Place {
        (!self.in_prelude).then_some(span)
    }

    fn declare(&mut self, bindings: &[Binding<'a>]) {
        for &Binding { var, ty, .. } in bindings {
            self.scopes.declare(var.name, (ty, Meaning::Var(var)));
        }
    }

    fn within<T>(&mut self, bindings: &[Binding<'a>], job: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.open();
        self.declare(bindings);
        let result = job(self);
        self.scopes.close();
        result
    }

    /// The types to the left of the arrows of a primitive's type.
    fn inputs(&mut self, mut ty: Type) -> Vec<Type> {
        let mut inputs = Vec::new();
        while let Ok((_, Shape::Built(Former::Arrow, parts))) = self.types.visit(ty, 0) {
            inputs.push(parts[0]);
            ty = parts[1];
        }
        inputs
    }

    fn unify(&mut self, span: Span, found: Type, expected: Type) -> Checked<()> {
        let Err(fault) = self.types.unify(found, expected, 0) else { return Ok(()) };
        let mut names = Names::new();
        let mut show = |ty| self.types.show(ty, 0, &mut names).map_err(too_large(span));
        let message =
            format!("this has type `{}`, but `{}` is expected", show(found)?, show(expected)?);
        Err(match fault {
            Fault::Clash => Error::new(span, message),
            Fault::Cycle => Error::new(span, message).with_note("a type cannot contain itself"),
            Fault::TooLarge => too_large(span)(fault),
        })
    }
}

impl<'a> Binding<'a> {
    fn name(&self) -> Name<'a> {
        Name { text: self.var.name, span: self.span }
    }
}

fn heading(name: &str) -> String {
    let is_infix = matches!(name, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr");
    match name.chars().next() {
        None => "-".to_owned(),
        Some('a'..='z' | '_') if !is_infix => format!("val {name}"),
        Some(_) => format!("val ( {name} )"),
    }
}

fn distinct<'a>(names: impl IntoIterator<Item = Name<'a>>) -> Checked<()> {
    let mut seen = HashSet::new();
    match names.into_iter().find(|name| !seen.insert(name.text)) {
        Some(again) => Err(Error::new(again.span, format!("`{}` is bound twice", again.text))),
        None => Ok(()),
    }
}

fn wrong_count(span: Span, name: &str, wanted: usize, given: usize) -> Error {
    let s = if wanted == 1 { "" } else { "s" };
    Error::new(span, format!("`{name}` takes {wanted} argument{s}, not {given}"))
}

fn too_large(span: Span) -> impl Fn(Fault) -> Error {
    move |_| {
        Error::new(span, "the types are too large here").with_note(format!(
            "a type may be {MAX_DEPTH} levels deep, and inference may take {MAX_STEPS} steps"
        ))
    }
}
