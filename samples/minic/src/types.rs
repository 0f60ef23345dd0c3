//! Types, and the layout of structs. Every variable and field takes one word.

use crate::ast::Declared;
use rmenhir_runtime::{Error, Span};
use std::collections::HashMap;

pub const WORD: i64 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StructId(usize);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Base {
    Int,
    Void,
    Struct(StructId),
}

/// A base, behind so many pointers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Type(Base, usize);

impl From<Base> for Type {
    fn from(base: Base) -> Self {
        Type(base, 0)
    }
}

impl Type {
    pub const INT: Type = Type(Base::Int, 0);
    pub const VOID: Type = Type(Base::Void, 0);
    pub const ANY_POINTER: Type = Type(Base::Void, 1);

    pub fn pointer(self, times: usize) -> Type {
        Type(self.0, self.1 + times)
    }

    /// What a pointer points to.
    pub fn target(self) -> Option<Type> {
        Some(Type(self.0, self.1.checked_sub(1)?))
    }

    /// Checks that a value of this type is a word: an integer or a pointer.
    pub fn must_be_word(self, span: Span) -> Result<(), Error> {
        match self {
            Type::VOID => Err(Error::new(span, "`void` has no values")),
            Type(Base::Struct(_), 0) => {
                Err(Error::new(span, "Mini-C has pointers to structs, but no struct values"))
            }
            _ => Ok(()),
        }
    }
}

/// Each field's offset and type.
type Fields<'a> = HashMap<&'a str, (i64, Type)>;

/// The structs of the file, with their tags and, once they are defined, their fields.
#[derive(Default)]
pub struct Structs<'a> {
    all: Vec<(Option<&'a str>, Option<Fields<'a>>)>,
    tagged: HashMap<&'a str, StructId>,
}

impl<'a> Structs<'a> {
    /// The struct with this tag, or else a new one.
    pub fn find(&mut self, tag: Option<&'a str>) -> StructId {
        let mut add = || {
            self.all.push((tag, None));
            StructId(self.all.len() - 1)
        };
        match tag {
            Some(tag) => *self.tagged.entry(tag).or_insert_with(add),
            None => add(),
        }
    }

    pub fn define(
        &mut self,
        tag: Option<&'a str>,
        span: Span,
        fields: Vec<Declared<'a>>,
    ) -> Result<StructId, Error> {
        let mut layout = Fields::new();
        for (Declared { name, ty, span }, index) in fields.into_iter().zip(0..) {
            ty.must_be_word(span)?;
            if layout.insert(name, (index * WORD, ty)).is_some() {
                return Err(Error::new(span, format!("there are two fields `{name}`")));
            }
        }
        let id = self.find(tag);
        match self.all[id.0].1.replace(layout) {
            Some(_) => Err(Error::new(span, "this struct is defined twice")),
            None => Ok(id),
        }
    }

    fn fields(&self, ty: Type, span: Span) -> Result<&Fields<'a>, Error> {
        let Type(Base::Struct(id), 0) = ty else {
            return Err(Error::new(span, format!("expected a struct, found {}", self.show(ty))));
        };
        let undefined = || Error::new(span, format!("{} is never defined", self.show(ty)));
        self.all[id.0].1.as_ref().ok_or_else(undefined)
    }

    pub fn field(&self, ty: Type, name: &str, span: Span) -> Result<(i64, Type), Error> {
        let unknown = || Error::new(span, format!("{} has no field `{name}`", self.show(ty)));
        self.fields(ty, span)?.get(name).copied().ok_or_else(unknown)
    }

    pub fn size(&self, ty: Type, span: Span) -> Result<i64, Error> {
        match ty {
            Type(Base::Struct(_), 0) => Ok(self.fields(ty, span)?.len() as i64 * WORD),
            Type::VOID => Err(Error::new(span, "`void` has no size")),
            _ => Ok(WORD),
        }
    }

    /// The type in backquotes, for a message.
    pub fn show(&self, Type(base, pointers): Type) -> String {
        let base = match base {
            Base::Int => "int".into(),
            Base::Void => "void".into(),
            Base::Struct(id) => format!("struct {}", self.all[id.0].0.unwrap_or("{…}")),
        };
        format!("`{}`", format!("{base} {}", "*".repeat(pointers)).trim_end())
    }
}
