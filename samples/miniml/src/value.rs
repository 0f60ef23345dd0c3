//! What the interpreter computes.

use crate::ast::Literal;
use crate::term::{Constructor, Function};
use common::MAX_DEPTH;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

/// Sharing can make a value far larger than its memory, so the toplevel stops after so many bytes.
const MAX_SHOWN: usize = 1 << 26;

#[derive(Clone)]
pub enum Value<'a> {
    Literal(Literal),
    Data(Constructor<'a>, List<'a>),
    /// A list of one, which assignment changes.
    Ref(List<'a>),
    /// A function, how many of its arguments it has, and its locals, which include those.
    Closure(&'a Function<'a>, usize, List<'a>),
    /// One function of a `let rec`. Each call adds the group to the locals, so there is no cycle.
    Recursive(&'a Function<'a>, &'a [Function<'a>], List<'a>),
}

impl<'a> Value<'a> {
    /// OCaml's order; `None` if it comes to compare functions.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let (mut next, mut pending) = (Some((self.clone(), other.clone())), Vec::new());
        while let Some(values) = next.take().or_else(|| pending.pop()) {
            let (order, a, b) = match values {
                (Value::Literal(a), Value::Literal(b)) => (a.cmp(&b), List(None), List(None)),
                (Value::Data(c, a), Value::Data(d, b)) => {
                    ((c.arity > 0, c.tag).cmp(&(d.arity > 0, d.tag)), a, b)
                }
                (Value::Ref(a), Value::Ref(b)) => (Ordering::Equal, a, b),
                _ => return None,
            };
            if order.is_ne() {
                return Some(order);
            }
            let first = pending.len();
            pending.extend(a.values().zip(b.values()));
            pending[first..].reverse();
        }
        Some(Ordering::Equal)
    }

    /// OCaml's `==`.
    pub fn is(&self, other: &Self) -> bool {
        use Value::*;
        match (self, other) {
            (Literal(self::Literal::Text(a)), Literal(self::Literal::Text(b))) => Rc::ptr_eq(a, b),
            (Literal(a), Literal(b)) => a == b,
            (Data(c, a), Data(d, b)) => c.index == d.index && a.is(b),
            (Ref(a), Ref(b)) => a.is(b),
            (Closure(f, _, a), Closure(g, _, b)) | (Recursive(f, _, a), Recursive(g, _, b)) => {
                f.name == g.name && a.is(b)
            }
            _ => false,
        }
    }

    /// Writes it as OCaml's toplevel does. `around` has an entry for each value that it is in.
    pub fn show(&self, is_argument: bool, around: &mut Vec<List<'a>>, text: &mut String) {
        let (open, separator, close, fields) = match self {
            _ if around.len() > MAX_DEPTH || text.len() > MAX_SHOWN => return *text += "...",
            Value::Literal(Literal::Int(n @ ..0)) if is_argument => {
                return *text += &format!("({n})");
            }
            Value::Literal(literal) => return *text += &literal.to_string(),
            Value::Closure(..) | Value::Recursive(..) => return *text += "<fun>",
            Value::Ref(cell) if around.iter().any(|outer| outer.is(cell)) => {
                return *text += "<cycle>";
            }
            Value::Ref(cell) => ("{contents = ", "", "}", cell),
            Value::Data(constructor, fields) => match (constructor.name, constructor.arity) {
                ("::", _) => ("[", "; ", "]", fields),
                ("", _) => ("(", ", ", ")", fields),
                (name, 0) => return *text += name,
                (name, arity) => {
                    text.extend([if is_argument { "(" } else { "" }, name, " "]);
                    let close = &"))"[..usize::from(is_argument) + usize::from(arity > 1)];
                    (if arity > 1 { "(" } else { "" }, ", ", close, fields)
                }
            },
        };
        let rest = |cell: &List<'a>| match cell.values().nth(1) {
            Some(Value::Data(_, rest @ List(Some(_)))) => Some(rest),
            _ => None,
        };
        let items: Vec<_> = match open {
            "[" => (std::iter::successors(Some(fields.clone()), rest))
                .flat_map(|cell| cell.values().next())
                .collect(),
            _ => fields.values().collect(),
        };
        around.push(fields.clone());
        *text += open;
        for (at, item) in items.iter().enumerate() {
            text.extend((at > 0).then_some(separator));
            item.show(open.is_empty(), around, text);
        }
        *text += close;
        around.pop();
    }
}

/// The fields of a value, or locals under their numbers. The tail is shared, so a closure captures
/// its locals at no cost.
#[derive(Clone, Default)]
pub struct List<'a>(Option<Rc<Entry<'a>>>);

struct Entry<'a> {
    key: u32,
    value: RefCell<Value<'a>>,
    rest: List<'a>,
}

impl<'a> List<'a> {
    pub fn with(self, key: u32, value: Value<'a>) -> Self {
        List(Some(Rc::new(Entry { key, value: RefCell::new(value), rest: self })))
    }

    fn entries(&self) -> impl Iterator<Item = &Entry<'a>> {
        std::iter::successors(self.0.as_deref(), |entry| entry.rest.0.as_deref())
    }

    pub fn values(&self) -> impl Iterator<Item = Value<'a>> {
        self.entries().map(|entry| entry.value.borrow().clone())
    }

    pub fn get(&self, key: u32) -> &RefCell<Value<'a>> {
        &self.entries().find(|entry| entry.key == key).expect("the program is well typed").value
    }

    fn is(&self, other: &Self) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

/// A loop can chain millions of values, which the usual recursive drop would not survive.
impl Drop for List<'_> {
    fn drop(&mut self) {
        let (mut next, mut pending) = (self.0.take(), Vec::new());
        while let Some(entry) = next.take().or_else(|| pending.pop()) {
            let Some(Entry { value, mut rest, .. }) = Rc::into_inner(entry) else { continue };
            if let Value::Data(_, mut list)
            | Value::Ref(mut list)
            | Value::Closure(_, _, mut list)
            | Value::Recursive(_, _, mut list) = value.into_inner()
            {
                pending.extend(list.0.take().filter(|inner| Rc::strong_count(inner) == 1));
            }
            next = rest.0.take();
        }
    }
}
