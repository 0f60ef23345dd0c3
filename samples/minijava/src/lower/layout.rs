//! How objects lie in memory; `library.c` agrees.
//!
//! An object is the address of its class's table, then a word for each field. An array or a string
//! has its length there, then its elements. A table holds the type's name, its parent's table, for an
//! array the table and the size of its elements, and then the methods.

use super::Unit;
use crate::classes::{OBJECT, Type};
use backend::ir::{BinaryOp, Call, Class, Comparison, Expr, Global, Symbol, Width, Word};
use collector::WORD;

const NAME: i64 = 0;
const ELEMENT: i64 = 2;
const METHODS: i64 = 4;

fn word(address: Expr, index: i64) -> Expr {
    address.plus(index * WORD).load(Width::Word)
}

fn table_of(object: Expr) -> Expr {
    word(object, 0)
}

pub fn type_name(object: Expr) -> Expr {
    word(table_of(object), NAME)
}

pub fn element_table(array: Expr) -> Expr {
    word(table_of(array), ELEMENT)
}

pub fn method(object: Expr, slot: usize) -> Expr {
    word(table_of(object), METHODS + slot as i64)
}

pub fn field_address(object: Expr, position: usize) -> Expr {
    object.plus((position as i64 + 1) * WORD)
}

pub fn length(array: Expr) -> Expr {
    word(array, 1)
}

fn element_size(element: Type) -> (Width, i64) {
    match element {
        Type::INT => (Width::SignedLong, 4),
        Type::BOOLEAN => (Width::Byte, 1),
        _ => (Width::Word, WORD),
    }
}

pub fn element_address(array: Expr, index: Expr, element: Type) -> (Width, Expr) {
    let (width, bytes) = element_size(element);
    (width, array.plus(index.binary(BinaryOp::Mul, bytes)).plus(2 * WORD))
}

/// Whether an object, which is not null, has the type of this table.
pub fn is_instance(object: Expr, table: Expr) -> Expr {
    let search = Call::direct("java_is_subtype", vec![table_of(object.clone()), table.clone()]);
    table_of(object).compare(Comparison::Equal, table).or(Expr::Call(Class::Int, search))
}

impl Unit<'_, '_> {
    /// The table of a class or of a type of arrays, which is made when it is first needed.
    pub(super) fn table(&mut self, ty: Type) -> Symbol {
        if let Some(symbol) = self.tables.get(&ty) {
            return symbol.clone();
        }
        let (name, class) = (self.classes.show(ty), &self.classes[ty.class().unwrap_or(OBJECT)]);
        let symbol = Symbol::new(&format!("table.{name}.{}", self.tables.len()));
        self.tables.insert(ty, symbol.clone());
        let parent = if ty.dimensions > 0 { Some(OBJECT) } else { class.parent };
        let mut words = vec![Word::Address(self.output.text(&name))];
        for link in [parent.map(Type::of), ty.element().filter(|ty| ty.is_reference())] {
            words.push(link.map_or(Word::Int(0), |ty| Word::Address(self.table(ty))));
        }
        words.push(Word::Int(ty.element().map_or(0, |element| element_size(element).1)));
        words.extend(class.table.iter().map(|method| match method.modifiers.is_abstract {
            true => Word::Int(0),
            false => Word::Address(method.symbol.clone()),
        }));
        self.output.program.globals.push(Global::Table(symbol.clone(), words));
        symbol
    }

    /// Equal literals are one object.
    pub(super) fn string(&mut self, text: String) -> Expr {
        let header = vec![Word::Address(self.table(Type::STRING)), Word::Int(text.len() as i64)];
        let entry = self.strings.entry(text);
        Expr::Symbol(
            entry.or_insert_with_key(|text| self.output.string(header, text.as_bytes())).clone(),
        )
    }
}
