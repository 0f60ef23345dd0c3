//! What is known of the classes, and the questions that checking a body asks about them.

use crate::syntax::{Checked, Kind, child, error, nodes};
use backend::ir::Symbol;
use rmenhir_runtime::{Error, SyntaxNode};
use std::collections::HashMap;
use std::rc::Rc;

/// A position in [`Classes::all`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ClassId(pub usize);

pub const OBJECT: ClassId = ClassId(0);
pub const STRING: ClassId = ClassId(1);

/// The name under which constructors are kept among the methods.
pub const CONSTRUCTOR: &str = "new";

/// As in Java.
const MAX_DIMENSIONS: usize = 255;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Base {
    Int,
    Boolean,
    Void,
    Null,
    Class(ClassId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type {
    pub base: Base,
    pub dimensions: usize,
}

impl Type {
    pub const INT: Type = Type::plain(Base::Int);
    pub const BOOLEAN: Type = Type::plain(Base::Boolean);
    pub const VOID: Type = Type::plain(Base::Void);
    pub const NULL: Type = Type::plain(Base::Null);
    pub const OBJECT: Type = Type::of(OBJECT);
    pub const STRING: Type = Type::of(STRING);
    pub const ARGUMENTS: Type = Type { dimensions: 1, ..Type::STRING };

    const fn plain(base: Base) -> Type {
        Type { base, dimensions: 0 }
    }

    pub const fn of(class: ClassId) -> Type {
        Type::plain(Base::Class(class))
    }

    pub fn element(self) -> Option<Type> {
        Some(Type { dimensions: self.dimensions.checked_sub(1)?, ..self })
    }

    pub fn is_reference(self) -> bool {
        self.dimensions > 0 || matches!(self.base, Base::Null | Base::Class(_))
    }

    /// The class whose members it has.
    pub fn class(self) -> Option<ClassId> {
        match (self.base, self.dimensions) {
            (Base::Class(class), 0) => Some(class),
            (_, dimensions) => (dimensions > 0).then_some(OBJECT),
        }
    }
}

/// All classes are in one package, so only `Private` hides anything.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Access {
    Private,
    #[default]
    Package,
    Protected,
    Public,
}

#[derive(Clone, Copy, Default)]
pub struct Modifiers {
    pub access: Access,
    pub is_static: bool,
    pub is_final: bool,
    pub is_abstract: bool,
    pub is_native: bool,
    pub must_override: bool,
}

pub struct Class<'t> {
    pub name: &'t str,
    pub node: nodes::Class<'t>,
    /// That of the program, or of the library.
    pub text: &'t str,
    pub modifiers: Modifiers,
    pub parent: Option<ClassId>,
    /// Its own.
    pub fields: HashMap<&'t str, Field>,
    pub methods: HashMap<&'t str, Vec<Rc<Method<'t>>>>,
    /// The number of an object's fields. Those of the parent come first.
    pub size: usize,
    /// The methods that an object dispatches to. Those that the parent has keep their slots.
    pub table: Vec<Rc<Method<'t>>>,
    /// Whether it or an ancestor has static initialisers, to run before its first use.
    pub needs_setup: bool,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub owner: ClassId,
    pub ty: Type,
    pub modifiers: Modifiers,
    pub has_initialiser: bool,
    /// Among an object's fields, unless it is static.
    pub position: usize,
}

pub struct Method<'t> {
    pub name: &'t str,
    pub owner: ClassId,
    pub modifiers: Modifiers,
    pub parameters: Vec<Type>,
    pub result: Type,
    pub symbol: Symbol,
    /// Its place in the table, if it is dispatched.
    pub slot: Option<usize>,
    /// `None` for a default constructor.
    pub node: Option<nodes::Routine<'t>>,
}

#[derive(Default)]
pub struct Classes<'t> {
    pub all: Vec<Class<'t>>,
    /// In the order of their declarations.
    pub methods: Vec<Rc<Method<'t>>>,
    /// The classes of the library, and those of the program, which hide them.
    pub names: [HashMap<&'t str, ClassId>; 2],
}

impl<'t> std::ops::Index<ClassId> for Classes<'t> {
    type Output = Class<'t>;

    fn index(&self, class: ClassId) -> &Class<'t> {
        &self.all[class.0]
    }
}

impl<'t> Classes<'t> {
    pub fn is_library(&self, class: ClassId) -> bool {
        class.0 < self.names[0].len()
    }

    /// The class that a name in the text of `within` stands for.
    pub fn named(&self, name: SyntaxNode, within: ClassId) -> Checked<ClassId> {
        let text = name.text(self[within].text);
        let visible = &self.names[..if self.is_library(within) { 1 } else { 2 }];
        match visible.iter().rev().find_map(|names| names.get(text)) {
            Some(&class) => Ok(class),
            None => error(name, format!("there is no class `{text}`")),
        }
    }

    /// The type of a value, written as a base and so many `[]`.
    pub fn array_of(&self, base: SyntaxNode, dimensions: usize, within: ClassId) -> Checked<Type> {
        let base = match Kind::of(base) {
            _ if dimensions > MAX_DIMENSIONS => {
                return error(base, format!("an array may have {MAX_DIMENSIONS} dimensions"));
            }
            Kind::INT => Base::Int,
            Kind::BOOLEAN => Base::Boolean,
            Kind::VOID => return error(base, "no value has type `void`"),
            _ => Base::Class(self.named(base, within)?),
        };
        Ok(Type { base, dimensions })
    }

    /// A written type, with any `[]` that follow the name of its variable.
    pub fn resolve(
        &self,
        ty: nodes::Type,
        variable: Option<nodes::Variable>,
        within: ClassId,
    ) -> Checked<Type> {
        let extra = variable.map_or(0, |variable| variable.dimensions().count());
        self.array_of(child(ty.base()), ty.dimensions().count() + extra, within)
    }

    /// It, its parent, and so on.
    pub fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self[class].parent)
    }

    pub fn is_subtype(&self, a: Type, b: Type) -> bool {
        match (a.element(), b.element(), a.class()) {
            _ if a == b => true,
            (Some(a), Some(b), _) => self.is_subtype(a, b),
            (.., Some(class)) => self.ancestry(class).any(|ancestor| Type::of(ancestor) == b),
            _ => a == Type::NULL && b.is_reference(),
        }
    }

    /// Whether one value can have both types.
    pub fn are_related(&self, a: Type, b: Type) -> bool {
        self.is_subtype(a, b) || self.is_subtype(b, a)
    }

    /// The least type above both.
    pub fn join(&self, a: Type, b: Type) -> Option<Type> {
        if let (Some(a), Some(b)) = (a.element(), b.element())
            && let Some(element) = self.join(a, b)
        {
            return Some(Type { dimensions: element.dimensions + 1, ..element });
        }
        let above = a.class().into_iter().flat_map(|class| self.ancestry(class)).map(Type::of);
        [a, b].into_iter().chain(above).find(|&c| self.is_subtype(a, c) && self.is_subtype(b, c))
    }

    pub fn field(&self, class: ClassId, name: &str) -> Option<Field> {
        self.ancestry(class).find_map(|class| self[class].fields.get(name).copied())
    }

    /// The methods of this name that a class has, its own first. Constructors are not inherited.
    pub fn overloads(&self, class: ClassId, name: &str) -> Vec<&Rc<Method<'t>>> {
        let depth = if name == CONSTRUCTOR { 1 } else { usize::MAX };
        let lists =
            self.ancestry(class).take(depth).filter_map(|class| self[class].methods.get(name));
        let mut seen = std::collections::HashSet::new();
        lists.flatten().filter(|method| seen.insert(&method.parameters)).collect()
    }

    /// Static overloading: of the methods that take these arguments, the one whose parameters all
    /// the others could take too.
    pub fn choose(
        &self,
        (class, name): (ClassId, &str),
        arguments: &[Type],
        within: ClassId,
        place: SyntaxNode,
    ) -> Checked<Rc<Method<'t>>> {
        let takes = |method: &Method, types: &[Type]| {
            method.parameters.len() == types.len()
                && types.iter().zip(&method.parameters).all(|(&a, &b)| self.is_subtype(a, b))
        };
        let all = self.overloads(class, name);
        let (fitting, hidden): (Vec<_>, Vec<_>) = (all.iter().copied())
            .filter(|method| takes(method, arguments))
            .partition(|method| can_use(method.modifiers, method.owner, class, within));
        let is_best =
            |best: &&&Rc<Method>| fitting.iter().all(|other| takes(other, &best.parameters));
        let call = || self.signature(class, name, arguments);
        let (message, candidates) = match (fitting.iter().find(is_best), &hidden[..]) {
            (Some(&best), _) => return Ok(best.clone()),
            _ if !fitting.is_empty() => (format!("the call `{}` is ambiguous", call()), &fitting),
            (_, [method, ..]) => {
                return error(place, format!("`{}` is private", self.heading(method)));
            }
            _ => (format!("`{}` has nothing that fits `{}`", self[class].name, call()), &all),
        };
        let note = |error: Error, method: &&Rc<Method>| {
            error.with_note(format!("there is `{}`", self.heading(method)))
        };
        Err(candidates.iter().fold(Error::new(place.span(), message), note))
    }

    pub fn heading(&self, method: &Method) -> String {
        self.signature(method.owner, method.name, &method.parameters)
    }

    fn signature(&self, class: ClassId, name: &str, types: &[Type]) -> String {
        let name = if name == CONSTRUCTOR { self[class].name } else { name };
        format!("{name}({})", types.iter().map(|&ty| self.show(ty)).collect::<Vec<_>>().join(", "))
    }

    pub fn show(&self, ty: Type) -> String {
        let base = match ty.base {
            Base::Int => "int",
            Base::Boolean => "boolean",
            Base::Void => "void",
            Base::Null => "null",
            Base::Class(class) => self[class].name,
        };
        format!("{base}{}", "[]".repeat(ty.dimensions))
    }
}

/// Whether code `within` a class may use a member of `owner` through the class `through`.
pub fn can_use(modifiers: Modifiers, owner: ClassId, through: ClassId, within: ClassId) -> bool {
    modifiers.access != Access::Private || (owner == within && owner == through)
}
