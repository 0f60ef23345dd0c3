//! Types, and their unification.
//!
//! A variable is solved by making it a link to another type. Until then it has a level: the number
//! of `let`s around the outermost place that knows it. So a `let` can generalise the variables of a
//! deeper level than its own without searching the environment, which is Rémy's idea.

use common::MAX_DEPTH;
use std::collections::HashMap;
use std::rc::Rc;

/// A few lines of ML can have a type of astronomical size, so the work on types is counted.
pub const MAX_STEPS: usize = 10_000_000;

/// The level of a variable that each use of a name replaces with a fresh one.
pub const GENERIC: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(usize);

pub const INT: Type = Type(0);
pub const CHAR: Type = Type(1);
pub const STRING: Type = Type(2);
pub const BOOL: Type = Type(3);
pub const UNIT: Type = Type(4);

#[derive(Clone)]
pub enum Shape {
    Built(Former, Rc<[Type]>),
    Variable { level: usize },
    Link(Type),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Former {
    Arrow,
    Tuple,
    /// A position in [`Types::declarations`].
    Declared(usize),
}

pub struct Declaration {
    pub name: String,
    /// Generic variables.
    pub parameters: Vec<Type>,
    /// For each, whether values of that type may flow in, as they do into a function or a reference.
    pub is_input: Vec<bool>,
    /// What an abbreviation stands for.
    pub expansion: Option<Type>,
}

pub enum Fault {
    Clash,
    Cycle,
    TooLarge,
}

/// Names for variables, in order of appearance.
pub type Names = HashMap<Type, String>;

pub struct Types {
    shapes: Vec<Shape>,
    pub declarations: Vec<Declaration>,
    /// The number of `let`s whose right side is being typed.
    pub level: usize,
    steps: usize,
    /// The variables that the top level could not generalise keep their names.
    weak_names: Names,
}

impl Types {
    pub fn new() -> Self {
        Types {
            shapes: (0..=UNIT.0).map(|n| Shape::Built(Former::Declared(n), [].into())).collect(),
            declarations: Vec::new(),
            level: 0,
            steps: 0,
            weak_names: Names::new(),
        }
    }

    pub fn make(&mut self, shape: Shape) -> Type {
        self.shapes.push(shape);
        Type(self.shapes.len() - 1)
    }

    pub fn build(&mut self, former: Former, parts: impl Into<Rc<[Type]>>) -> Type {
        self.make(Shape::Built(former, parts.into()))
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
            if let Shape::Link(further) = self.shapes[next.0] {
                self.shapes[ty.0] = Shape::Link(further);
            }
            ty = next;
        }
        Ok((ty, self.shapes[ty.0].clone()))
    }

    /// The same, but also sees through abbreviations.
    pub fn expand(&mut self, ty: Type, depth: usize) -> Result<(Type, Shape), Fault> {
        let found = self.visit(ty, depth)?;
        let Shape::Built(Former::Declared(index), arguments) = &found.1 else { return Ok(found) };
        let Declaration { parameters, expansion, .. } = &self.declarations[*index];
        let Some(expansion) = *expansion else { return Ok(found) };
        let mut copies = parameters.iter().copied().zip(arguments.iter().copied()).collect();
        let expansion = self.instantiate(expansion, &mut copies, depth)?;
        self.expand(expansion, depth + 1)
    }

    /// Whether its values are known to be single words, which compare as integers do.
    pub fn is_immediate(&self, mut ty: Type) -> bool {
        while let Shape::Link(next) = self.shapes[ty.0] {
            ty = next;
        }
        let Shape::Built(Former::Declared(index), _) = self.shapes[ty.0] else { return false };
        [INT, CHAR, BOOL].contains(&Type(index))
    }

    pub fn unify(&mut self, a: Type, b: Type, depth: usize) -> Result<(), Fault> {
        let (a, b) = (self.visit(a, depth)?, self.visit(b, depth)?);
        // Of two variables the older survives, since it may have been shown under a name.
        match if a.0 > b.0 { (a, b) } else { (b, a) } {
            ((a, _), (b, _)) if a == b => Ok(()),
            ((variable, Shape::Variable { level }), (ty, _))
            | ((ty, _), (variable, Shape::Variable { level })) => {
                self.relevel(ty, false, 0, &mut |other, its_level, _| {
                    if other == variable { Err(Fault::Cycle) } else { Ok(its_level.min(level)) }
                })?;
                self.shapes[variable.0] = Shape::Link(ty);
                Ok(())
            }
            ((a, _), (b, _)) => match (self.expand(a, depth)?, self.expand(b, depth)?) {
                ((_, Shape::Built(f, a)), (_, Shape::Built(g, b)))
                    if f == g && a.len() == b.len() =>
                {
                    a.iter().zip(&*b).try_for_each(|(&a, &b)| self.unify(a, b, depth + 1))
                }
                ((_, Shape::Built(..)), (_, Shape::Built(..))) => Err(Fault::Clash),
                ((a, _), (b, _)) => self.unify(a, b, depth + 1),
            },
        }
    }

    /// Keeps the variables into which values may flow from being generalised.
    pub fn restrict(&mut self, ty: Type) -> Result<(), Fault> {
        let outer = self.level;
        self.relevel(ty, false, 0, &mut |_, level, is_input| {
            Ok(if is_input { level.min(outer) } else { level })
        })
    }

    pub fn generalise(&mut self, ty: Type) -> Result<(), Fault> {
        let outer = self.level;
        self.relevel(ty, false, 0, &mut |_, level, _| {
            Ok(if level > outer { GENERIC } else { level })
        })
    }

    /// Gives each variable a new level, from its old one and whether values may flow into it.
    pub fn relevel(
        &mut self,
        ty: Type,
        is_input: bool,
        depth: usize,
        change: &mut impl FnMut(Type, usize, bool) -> Result<usize, Fault>,
    ) -> Result<(), Fault> {
        match self.visit(ty, depth)? {
            (ty, Shape::Variable { level }) => {
                self.shapes[ty.0] = Shape::Variable { level: change(ty, level, is_input)? };
            }
            (_, Shape::Built(former, parts)) => {
                for (at, &part) in parts.iter().enumerate() {
                    let flows_in = match former {
                        Former::Declared(index) => self.declarations[index].is_input[at],
                        _ => former == Former::Arrow && at == 0,
                    };
                    self.relevel(part, is_input || flows_in, depth + 1, change)?;
                }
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
        Ok(match self.visit(ty, depth)? {
            (_, Shape::Built(former, parts)) if !parts.is_empty() => {
                let copy = |&part| self.instantiate(part, copies, depth + 1);
                let parts = parts.iter().map(copy).collect::<Result<Rc<_>, _>>()?;
                self.build(former, parts)
            }
            (ty, Shape::Variable { level: GENERIC }) => {
                *copies.entry(ty).or_insert_with(|| self.fresh())
            }
            (ty, _) => ty,
        })
    }

    /// `ty` as OCaml writes it, in parentheses if it binds less tightly than `needed`: `->` is 0,
    /// and `*` is 1.
    pub fn show(&mut self, ty: Type, needed: u8, names: &mut Names) -> Result<String, Fault> {
        let mut text = String::new();
        self.write(ty, needed, names, &mut text, 0)?;
        Ok(text)
    }

    fn write(
        &mut self,
        ty: Type,
        needed: u8,
        names: &mut Names,
        text: &mut String,
        depth: usize,
    ) -> Result<(), Fault> {
        match self.visit(ty, depth)? {
            (_, Shape::Built(former, parts)) => {
                let (separator, is_enclosed) = match former {
                    Former::Arrow => (" -> ", needed > 0),
                    Former::Tuple => (" * ", needed > 1),
                    Former::Declared(_) => (", ", parts.len() > 1),
                };
                text.extend(is_enclosed.then_some('('));
                for (at, &part) in parts.iter().enumerate() {
                    let needed = match former {
                        Former::Arrow => u8::from(at == 0),
                        Former::Declared(_) if is_enclosed => 0,
                        _ => 2,
                    };
                    text.extend((at > 0).then_some(separator));
                    self.write(part, needed, names, text, depth + 1)?;
                }
                text.extend(is_enclosed.then_some(')'));
                if let Former::Declared(index) = former {
                    text.extend((!parts.is_empty()).then_some(' '));
                    *text += &self.declarations[index].name;
                }
            }
            (ty, Shape::Variable { level: 0 }) => {
                let number = self.weak_names.len() + 1;
                text.push_str(self.weak_names.entry(ty).or_insert(format!("'_weak{number}")));
            }
            (ty, _) => {
                let (letter, round) =
                    (char::from(b'a' + (names.len() % 26) as u8), names.len() / 26);
                let name =
                    if round == 0 { format!("'{letter}") } else { format!("'{letter}{round}") };
                text.push_str(names.entry(ty).or_insert(name));
            }
        }
        Ok(())
    }
}
