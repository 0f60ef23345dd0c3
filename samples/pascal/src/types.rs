//! Types, their sizes, and when two of them go together.

use std::collections::HashMap;
use std::rc::Rc;

/// A type. Each one that the source spells out is new: two are the same only through a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

/// The type of what is already reported as wrong. It goes with any other.
pub const ERROR: TypeId = TypeId(0);
/// What a procedure returns.
pub const NOTHING: TypeId = TypeId(1);
pub const INTEGER: TypeId = TypeId(2);
pub const BOOLEAN: TypeId = TypeId(3);
pub const CHAR: TypeId = TypeId(4);
pub const SINGLE: TypeId = TypeId(5);
pub const REAL: TypeId = TypeId(6);
pub const EXTENDED: TypeId = TypeId(7);
pub const NIL: TypeId = TypeId(8);
pub const EMPTY_SET: TypeId = TypeId(9);

/// A set is a bit for each of the values 0 to 255.
pub const SET_SIZE: u64 = 32;
pub const MAX_SET_MEMBER: i64 = 255;

#[derive(Clone)]
pub enum Kind {
    Opaque,
    Integer,
    Boolean,
    Char,
    Enumeration(Rc<[String]>),
    Subrange {
        host: TypeId,
        low: i64,
        high: i64,
    },
    Real(Precision),
    Array {
        index: TypeId,
        element: TypeId,
    },
    /// The address of a length, which the elements follow.
    Dynamic(TypeId),
    /// By [`key`](crate::ast::Name::key).
    Record(Rc<HashMap<String, Field>>),
    Set(TypeId),
    Pointer(TypeId),
    /// A procedural parameter: the address of some code, then a static link.
    Routine(Rc<Signature>),
}

/// Every real variable is a double. But Free Pascal gives literals and some functions another
/// precision, which shows in what a program prints, so expressions keep track of it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Single,
    Double,
    /// Computed as a double, and only written differently.
    Extended,
}

impl Precision {
    /// How many significant digits `write` shows at most, and how many digits of exponent.
    pub fn digits(self) -> (i64, i64) {
        match self {
            Precision::Single => (10, 2),
            Precision::Double => (17, 3),
            Precision::Extended => (21, 4),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Field {
    pub ty: TypeId,
    pub offset: u64,
}

pub struct Signature {
    pub parameters: Vec<(Passing, TypeId)>,
    pub result: TypeId,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Value,
    Reference,
}

/// How a value is stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Byte,
    Word,
    Real,
    /// So many bytes, which never go in a register.
    Block(u64),
}

struct Entry {
    kind: Kind,
    size: u64,
    name: Option<String>,
}

pub struct Types {
    entries: Vec<Entry>,
}

impl Types {
    pub fn new() -> Self {
        let predefined = [
            ("?", Kind::Opaque, 8),
            ("nothing", Kind::Opaque, 8),
            ("integer", Kind::Integer, 8),
            ("boolean", Kind::Boolean, 1),
            ("char", Kind::Char, 1),
            ("real", Kind::Real(Precision::Single), 8),
            ("real", Kind::Real(Precision::Double), 8),
            ("real", Kind::Real(Precision::Extended), 8),
            ("nil", Kind::Pointer(ERROR), 8),
            ("[]", Kind::Set(ERROR), SET_SIZE),
        ];
        let entry =
            |(name, kind, size): (&str, _, _)| Entry { kind, size, name: Some(name.into()) };
        Types { entries: predefined.map(entry).into() }
    }

    pub fn add(&mut self, kind: Kind, size: u64) -> TypeId {
        self.entries.push(Entry { kind, size, name: None });
        TypeId(self.entries.len() as u32 - 1)
    }

    /// The type of a string literal.
    pub fn add_string(&mut self, length: usize) -> TypeId {
        let index = self.add(Kind::Subrange { host: INTEGER, low: 1, high: length as i64 }, 8);
        self.add(Kind::Array { index, element: CHAR }, length as u64)
    }

    /// Completes a pointer type, whose target may be defined after it.
    pub fn set_target(&mut self, pointer: TypeId, target: TypeId) {
        self.entries[pointer.0 as usize].kind = Kind::Pointer(target);
    }

    /// Gives a type its name for messages, unless it has one.
    pub fn christen(&mut self, ty: TypeId, name: &str) {
        self.entries[ty.0 as usize].name.get_or_insert_with(|| name.to_owned());
    }

    pub fn kind(&self, ty: TypeId) -> &Kind {
        &self.entries[ty.0 as usize].kind
    }

    pub fn size(&self, ty: TypeId) -> u64 {
        self.entries[ty.0 as usize].size
    }

    pub fn shape(&self, ty: TypeId) -> Shape {
        match self.kind(ty) {
            Kind::Real(_) => Shape::Real,
            Kind::Array { .. } | Kind::Record(_) | Kind::Set(_) | Kind::Routine(_) => {
                Shape::Block(self.size(ty))
            }
            _ if self.size(ty) == 1 => Shape::Byte,
            _ => Shape::Word,
        }
    }

    /// The type of which `ty` is a subrange, or else `ty`.
    pub fn host(&self, ty: TypeId) -> TypeId {
        if let Kind::Subrange { host, .. } = self.kind(ty) { *host } else { ty }
    }

    /// The least and the greatest value of an ordinal type.
    pub fn bounds(&self, ty: TypeId) -> Option<(i64, i64)> {
        match self.kind(ty) {
            Kind::Integer => Some((i64::MIN, i64::MAX)),
            Kind::Boolean => Some((0, 1)),
            Kind::Char => Some((0, 255)),
            Kind::Enumeration(names) => Some((0, names.len() as i64 - 1)),
            Kind::Subrange { low, high, .. } => Some((*low, *high)),
            _ => None,
        }
    }

    pub fn precision(&self, ty: TypeId) -> Option<Precision> {
        if let Kind::Real(precision) = self.kind(ty) { Some(*precision) } else { None }
    }

    /// For an array of characters, its first index.
    pub fn string_start(&self, ty: TypeId) -> Option<i64> {
        match *self.kind(ty) {
            Kind::Array { index, element } if self.host(element) == CHAR => {
                Some(self.bounds(index)?.0)
            }
            _ => None,
        }
    }

    /// Whether values of the two types can be compared, and one stored as the other.
    pub fn compatible(&self, a: TypeId, b: TypeId) -> bool {
        let (a, b) = (self.host(a), self.host(b));
        if a == b || a == ERROR || b == ERROR {
            return true;
        }
        match (self.kind(a), self.kind(b)) {
            (Kind::Real(_), Kind::Real(_)) => true,
            (Kind::Pointer(a), Kind::Pointer(b)) => a == b || *a == ERROR || *b == ERROR,
            (Kind::Dynamic(_), Kind::Pointer(_)) | (Kind::Pointer(_), Kind::Dynamic(_)) => {
                a == NIL || b == NIL
            }
            (Kind::Set(a), Kind::Set(b)) | (Kind::Dynamic(a), Kind::Dynamic(b)) => {
                self.compatible(*a, *b)
            }
            (Kind::Routine(a), Kind::Routine(b)) => self.congruent(a, b),
            _ => {
                self.string_start(a).and(self.string_start(b)).is_some()
                    && self.size(a) == self.size(b)
            }
        }
    }

    pub fn congruent(&self, a: &Signature, b: &Signature) -> bool {
        let mut pairs = a.parameters.iter().zip(&b.parameters);
        a.parameters.len() == b.parameters.len()
            && pairs.all(|(a, b)| a.0 == b.0 && self.compatible(a.1, b.1))
            && self.compatible(a.result, b.result)
    }

    /// The type as a message shows it.
    pub fn describe(&self, ty: TypeId) -> String {
        if let Some(name) = &self.entries[ty.0 as usize].name {
            return name.clone();
        }
        match self.kind(ty) {
            Kind::Enumeration(names) if names.len() > 3 => format!("({}, ...)", names[0]),
            Kind::Enumeration(names) => format!("({})", names.join(", ")),
            &Kind::Subrange { host, low, high } => {
                format!("{}..{}", self.describe_value(host, low), self.describe_value(host, high))
            }
            &Kind::Array { index, element } => {
                format!("array [{}] of {}", self.describe(index), self.describe(element))
            }
            &Kind::Dynamic(element) => format!("array of {}", self.describe(element)),
            &Kind::Set(base) => format!("set of {}", self.describe(base)),
            &Kind::Pointer(target) => format!("^{}", self.describe(target)),
            Kind::Routine(signature) => {
                let parameters = signature.parameters.iter().map(|&(passing, ty)| match passing {
                    Passing::Value => self.describe(ty),
                    Passing::Reference => format!("var {}", self.describe(ty)),
                });
                let parameters = parameters.collect::<Vec<_>>().join(", ");
                match signature.result {
                    NOTHING => format!("procedure({parameters})"),
                    result => format!("function({parameters}): {}", self.describe(result)),
                }
            }
            _ => "record".to_owned(),
        }
    }

    pub fn describe_value(&self, ty: TypeId, value: i64) -> String {
        match self.kind(self.host(ty)) {
            Kind::Boolean => (value != 0).to_string(),
            Kind::Char => format!("'{}'", (value as u8).escape_ascii()),
            Kind::Enumeration(names) if (value as usize) < names.len() => {
                names[value as usize].clone()
            }
            _ => value.to_string(),
        }
    }
}
