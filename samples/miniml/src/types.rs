//! Types, and their unification.
//!
//! A variable is solved by making it a link to another type. Until then it has a level: the number
//! of `let`s around the outermost place that knows it. So a `let` can generalise the variables of a
//! deeper level than its own without searching the environment, which is Rémy's idea.

use common::MAX_DEPTH;
use std::collections::HashMap;

/// A few lines of ML can have a type of astronomical size, so the work on types is counted.
pub const MAX_STEPS: usize = 10_000_000;

/// The level of a variable that each use of a name replaces with a fresh one.
const GENERIC: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(usize);

pub const INT: Type = Type(0);
pub const BOOL: Type = Type(1);

#[derive(Clone, Copy)]
pub enum Shape {
    Int,
    Bool,
    Pair(Type, Type),
    Arrow(Type, Type),
    Variable { level: usize },
    Link(Type),
}

pub enum Fault {
    Clash,
    Cycle,
    TooLarge,
}

/// Names for variables, in order of appearance.
pub type Names = HashMap<Type, usize>;

pub struct Types {
    shapes: Vec<Shape>,
    /// The number of `let`s whose right side is being typed.
    pub level: usize,
    steps: usize,
    /// The variables that the top level could not generalise keep their names.
    weak_names: Names,
}

impl Types {
    pub fn new() -> Self {
        Types {
            shapes: vec![Shape::Int, Shape::Bool],
            level: 0,
            steps: 0,
            weak_names: Names::new(),
        }
    }

    pub fn make(&mut self, shape: Shape) -> Type {
        self.shapes.push(shape);
        Type(self.shapes.len() - 1)
    }

    pub fn fresh(&mut self) -> Type {
        self.make(Shape::Variable { level: self.level })
    }

    /// Follows the links from `ty`, and shortens them. Every walk over a type comes through here.
    pub fn visit(&mut self, mut ty: Type, depth: usize) -> Result<(Type, Shape), Fault> {
        self.steps += 1;
        if self.steps > MAX_STEPS || depth > MAX_DEPTH {
            return Err(Fault::TooLarge);
        }
        while let Shape::Link(next) = self.shapes[ty.0] {
            if let link @ Shape::Link(_) = self.shapes[next.0] {
                self.shapes[ty.0] = link;
            }
            ty = next;
        }
        Ok((ty, self.shapes[ty.0]))
    }

    pub fn unify(&mut self, a: Type, b: Type, depth: usize) -> Result<(), Fault> {
        let (a, b) = (self.visit(a, depth)?, self.visit(b, depth)?);
        // Of two variables the older survives, since it may have been shown under a name.
        match if a.0 > b.0 { (a, b) } else { (b, a) } {
            _ if a.0 == b.0 => Ok(()),
            ((variable, Shape::Variable { level }), (ty, _))
            | ((ty, _), (variable, Shape::Variable { level })) => {
                self.relevel(ty, false, 0, &|other, its_level, _| {
                    if other == variable { Err(Fault::Cycle) } else { Ok(its_level.min(level)) }
                })?;
                self.shapes[variable.0] = Shape::Link(ty);
                Ok(())
            }
            ((_, Shape::Pair(a, b)), (_, Shape::Pair(c, d)))
            | ((_, Shape::Arrow(a, b)), (_, Shape::Arrow(c, d))) => {
                self.unify(a, c, depth + 1)?;
                self.unify(b, d, depth + 1)
            }
            _ => Err(Fault::Clash),
        }
    }

    /// Keeps the variables that stand to the left of an arrow from being generalised.
    pub fn restrict(&mut self, ty: Type) -> Result<(), Fault> {
        let outer = self.level;
        self.relevel(ty, false, 0, &|_, level, is_input| {
            Ok(if is_input { level.min(outer) } else { level })
        })
    }

    pub fn generalise(&mut self, ty: Type) -> Result<(), Fault> {
        let outer = self.level;
        self.relevel(ty, false, 0, &|_, level, _| Ok(if level > outer { GENERIC } else { level }))
    }

    /// Gives each variable a new level, from its old one and whether it is left of an arrow.
    fn relevel(
        &mut self,
        ty: Type,
        is_input: bool,
        depth: usize,
        change: &impl Fn(Type, usize, bool) -> Result<usize, Fault>,
    ) -> Result<(), Fault> {
        match self.visit(ty, depth)? {
            (ty, Shape::Variable { level }) => {
                self.shapes[ty.0] = Shape::Variable { level: change(ty, level, is_input)? };
            }
            (_, shape @ (Shape::Pair(a, b) | Shape::Arrow(a, b))) => {
                self.relevel(a, is_input || matches!(shape, Shape::Arrow(..)), depth + 1, change)?;
                self.relevel(b, is_input, depth + 1, change)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// A copy of `ty`, with fresh variables for the generic ones.
    pub fn instantiate(
        &mut self,
        ty: Type,
        copies: &mut HashMap<Type, Type>,
        depth: usize,
    ) -> Result<Type, Fault> {
        let (ty, shape) = self.visit(ty, depth)?;
        let mut copy = |part| self.instantiate(part, copies, depth + 1);
        let shape = match shape {
            Shape::Pair(a, b) => Shape::Pair(copy(a)?, copy(b)?),
            Shape::Arrow(a, b) => Shape::Arrow(copy(a)?, copy(b)?),
            Shape::Variable { level: GENERIC } => {
                return Ok(*copies.entry(ty).or_insert_with(|| self.fresh()));
            }
            _ => return Ok(ty),
        };
        Ok(self.make(shape))
    }

    /// `ty` as OCaml writes it.
    pub fn show(&mut self, ty: Type, names: &mut Names) -> Result<String, Fault> {
        let mut text = String::new();
        self.write(ty, 0, names, &mut text, 0)?;
        Ok(text)
    }

    /// Writes parentheses if `ty` binds less tightly than `needed`: `->` is 0, and `*` is 1.
    fn write(
        &mut self,
        ty: Type,
        needed: u8,
        names: &mut Names,
        text: &mut String,
        depth: usize,
    ) -> Result<(), Fault> {
        let number = |names: &mut Names, ty| {
            let next = names.len();
            *names.entry(ty).or_insert(next)
        };
        match self.visit(ty, depth)? {
            (_, shape @ (Shape::Pair(a, b) | Shape::Arrow(a, b))) => {
                let (sign, own, right) =
                    if let Shape::Pair(..) = shape { (" * ", 1, 2) } else { (" -> ", 0, 0) };
                text.extend((own < needed).then_some('('));
                self.write(a, own + 1, names, text, depth + 1)?;
                *text += sign;
                self.write(b, right, names, text, depth + 1)?;
                text.extend((own < needed).then_some(')'));
            }
            (_, Shape::Int) => *text += "int",
            (_, Shape::Bool) => *text += "bool",
            (ty, Shape::Variable { level: 0 }) => {
                *text += &format!("'_weak{}", number(&mut self.weak_names, ty) + 1);
            }
            (ty, _) => {
                let number = number(names, ty);
                text.extend(['\'', char::from(b'a' + (number % 26) as u8)]);
                text.extend((number >= 26).then(|| (number / 26).to_string()));
            }
        }
        Ok(())
    }
}
