//! Types, and how their values are stored.

mod describe;
mod runs;

pub use runs::{MAX_RUNS, Run};

use crate::ast::Mode;
use crate::value::Value;
use std::collections::HashMap;
use std::ops::RangeInclusive;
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
/// Of a parameter that takes any variable, and of what a `pointer` points to.
pub const UNTYPED: TypeId = TypeId(10);
pub const POINTER: TypeId = TypeId(11);
pub const TEXT: TypeId = TypeId(12);
pub const SHORT_STRING: TypeId = TypeId(13);
pub const LONG_STRING: TypeId = TypeId(14);
/// An integer like any other, which is written without a sign.
pub const QWORD: TypeId = TypeId(15);

/// A set is a bit for each of the values 0 to 255.
pub const SET_SIZE: u64 = 32;
pub const MAX_SET_MEMBER: i64 = 255;
/// What comes before the elements of a dynamic array or a long string, starting with their number:
/// the `header` of `library/core/counted.pas`.
pub const HEADER_SIZE: u64 = 32;

#[derive(Clone)]
pub enum Kind {
    Opaque,
    Integer,
    Boolean,
    Char,
    /// In increasing order.
    Enumeration(Rc<[(String, i64)]>),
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
    /// A parameter whose bounds come with the argument.
    Conformant {
        index: TypeId,
        element: TypeId,
    },
    /// The same, always indexed from zero.
    Open(TypeId),
    /// The address of a header, or nil. The pseudo dialect does not count references.
    Dynamic {
        element: TypeId,
        is_counted: bool,
    },
    /// A byte for the length, then room for the characters.
    ShortString,
    /// Like a dynamic array, but copied before a change if it is shared.
    LongString,
    Record(Rc<Record>),
    Set(TypeId),
    Pointer(TypeId),
    /// The address of the library's state for the file, or nil.
    File(TypeId),
    /// The address of some code, then a static link.
    Routine(Rc<Signature>),
}

/// Every real is stored as a double. But Free Pascal gives literals and some functions another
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

/// It changes no layout, but ISO Pascal has rules about it.
#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    Unpacked,
    Packed,
    /// Of a set constructor.
    Either,
}

pub type Labels = Vec<RangeInclusive<i64>>;

pub struct Record {
    /// By [`key`](crate::ast::Name::key).
    pub fields: HashMap<String, Field>,
    pub part: Part,
}

/// The offsets and the types of some fields.
pub type Cells = Vec<(u64, TypeId)>;

/// The fields of a record, or of one of its variants.
#[derive(Default)]
pub struct Part {
    /// Those that come before the variants.
    pub cells: Cells,
    pub variants: Option<Rc<Variants>>,
}

pub struct Variants {
    pub ty: TypeId,
    /// The name of the tag, as a key.
    pub tag: Option<String>,
    /// How many variants of the record they are inside.
    pub depth: i64,
    pub arms: Vec<(Labels, Part)>,
}

#[derive(Clone)]
pub struct Field {
    pub ty: TypeId,
    pub offset: u64,
    /// Of a tag, what it chooses among.
    pub variants: Option<Rc<Variants>>,
    /// The innermost tag around the field, and its values for which the field exists.
    pub guard: Option<Rc<(Field, Labels)>>,
}

pub struct Signature {
    pub parameters: Vec<Parameter>,
    pub result: TypeId,
}

pub struct Parameter {
    pub mode: Mode,
    pub ty: TypeId,
    /// False for `b` in `a, b: T`.
    pub starts_section: bool,
    pub default: Option<(Value, TypeId)>,
}

/// How a value is stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Int(Bits),
    Real,
    /// So many bytes, which never go in a register.
    Block(u64),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Bits {
    pub bytes: u8,
    pub is_signed: bool,
}

impl Bits {
    pub const WORD: Bits = Bits { bytes: 8, is_signed: true };

    pub fn wrap(self, value: i64) -> i64 {
        let spare = 64 - 8 * self.bytes;
        if self.is_signed {
            value << spare >> spare
        } else {
            ((value as u64) << spare >> spare) as i64
        }
    }

    pub fn bounds(self) -> (i64, i64) {
        let low = if self.is_signed { i64::MIN >> (64 - 8 * self.bytes) } else { 0 };
        (low, self.wrap(!low))
    }
}

struct Entry {
    kind: Kind,
    size: u64,
    name: Option<String>,
    packing: Packing,
    runs: Vec<Run>,
    has_file: bool,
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
            ("untyped", Kind::Opaque, 1),
            ("pointer", Kind::Pointer(UNTYPED), 8),
            ("text", Kind::File(CHAR), 8),
            ("string", Kind::ShortString, 256),
            ("ansistring", Kind::LongString, 8),
            ("qword", Kind::Subrange { host: INTEGER, low: i64::MIN, high: i64::MAX }, 8),
        ];
        let mut types = Types { entries: Vec::new() };
        for (name, kind, size) in predefined {
            let ty = types.add(kind, size);
            types.christen(ty, name);
        }
        types.set_packing(EMPTY_SET, Packing::Either);
        types
    }

    pub fn add(&mut self, kind: Kind, size: u64) -> TypeId {
        let has_file = match &kind {
            Kind::Array { element, .. }
            | Kind::Conformant { element, .. }
            | Kind::Open(element) => self.has_file(*element),
            Kind::Record(record) => record.fields.values().any(|field| self.has_file(field.ty)),
            _ => matches!(kind, Kind::File(_)),
        };
        let (runs, packing) = (self.runs_of(&kind), Packing::Unpacked);
        self.entries.push(Entry { kind, size, name: None, packing, runs, has_file });
        TypeId(self.entries.len() as u32 - 1)
    }

    /// `packed array [1..length] of element`: with characters, the type of a string literal.
    pub fn add_array(&mut self, length: usize, element: TypeId) -> TypeId {
        let index = self.add(Kind::Subrange { host: INTEGER, low: 1, high: length as i64 }, 8);
        let ty = self.add(Kind::Array { index, element }, length as u64 * self.size(element));
        self.set_packing(ty, Packing::Packed);
        ty
    }

    pub fn add_set(&mut self, base: TypeId, packing: Packing) -> TypeId {
        let ty = self.add(Kind::Set(base), SET_SIZE);
        self.set_packing(ty, packing);
        ty
    }

    fn entry(&self, ty: TypeId) -> &Entry {
        &self.entries[ty.0 as usize]
    }

    /// Completes a pointer type, whose target may be defined after it.
    pub fn set_target(&mut self, pointer: TypeId, target: TypeId) {
        self.entries[pointer.0 as usize].kind = Kind::Pointer(target);
    }

    pub fn set_packing(&mut self, ty: TypeId, packing: Packing) {
        self.entries[ty.0 as usize].packing = packing;
    }

    /// Gives a type its name for messages, unless it has one.
    pub fn christen(&mut self, ty: TypeId, name: &str) {
        self.entries[ty.0 as usize].name.get_or_insert_with(|| name.to_owned());
    }

    pub fn kind(&self, ty: TypeId) -> &Kind {
        &self.entry(ty).kind
    }

    pub fn size(&self, ty: TypeId) -> u64 {
        self.entry(ty).size
    }

    pub fn packing(&self, ty: TypeId) -> Packing {
        self.entry(ty).packing
    }

    pub fn is_packed(&self, ty: TypeId) -> bool {
        self.packing(ty) == Packing::Packed
    }

    pub fn has_file(&self, ty: TypeId) -> bool {
        self.entry(ty).has_file
    }

    pub fn shape(&self, ty: TypeId) -> Shape {
        let size = self.size(ty);
        match self.kind(ty) {
            Kind::Real(_) => Shape::Real,
            Kind::Array { .. }
            | Kind::Conformant { .. }
            | Kind::Open(_)
            | Kind::ShortString
            | Kind::Record(_)
            | Kind::Set(_)
            | Kind::Routine(_) => Shape::Block(size),
            kind => {
                let is_signed = size == 8 || matches!(kind, Kind::Subrange { low: ..0, .. });
                Shape::Int(Bits { bytes: size as u8, is_signed })
            }
        }
    }

    pub fn is_block(&self, ty: TypeId) -> bool {
        matches!(self.shape(ty), Shape::Block(_))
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
            Kind::Enumeration(members) => Some((members.first()?.1, members.last()?.1)),
            Kind::Subrange { low, high, .. } => Some((*low, *high)),
            _ => None,
        }
    }

    pub fn precision(&self, ty: TypeId) -> Option<Precision> {
        if let Kind::Real(precision) = self.kind(ty) { Some(*precision) } else { None }
    }

    /// The types of the index and of the elements of any kind of array or string.
    pub fn indexing(&self, ty: TypeId) -> Option<(TypeId, TypeId)> {
        match *self.kind(ty) {
            Kind::Array { index, element } | Kind::Conformant { index, element } => {
                Some((index, element))
            }
            Kind::Open(element) | Kind::Dynamic { element, .. } => Some((INTEGER, element)),
            Kind::ShortString | Kind::LongString => Some((INTEGER, CHAR)),
            _ => None,
        }
    }

    /// Whether it is one of Free Pascal's strings, whose length varies.
    pub fn is_string(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), Kind::ShortString | Kind::LongString)
    }

    /// Whether its bounds come with an argument.
    pub fn is_schema(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), Kind::Conformant { .. } | Kind::Open(_))
    }

    pub fn signature(&self, ty: TypeId) -> Option<&Rc<Signature>> {
        if let Kind::Routine(signature) = self.kind(ty) { Some(signature) } else { None }
    }
}
