//! What programs compute.

use crate::ast::{Function, Pattern};
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

pub type Group<'a> = &'a [(Pattern<'a>, Function<'a>)];

#[derive(Clone)]
pub enum Value<'a> {
    Int(i64),
    Bool(bool),
    /// A list of two.
    Pair(List<'a>),
    /// A function, and the locals of the place where it was made.
    Closure(&'a Function<'a>, List<'a>),
    /// One function of a `let rec`. Each call adds the group to the locals, so there is no cycle.
    Recursive(&'a Function<'a>, Group<'a>, List<'a>),
}

impl Value<'_> {
    /// OCaml's order; `None` if it comes to compare functions.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let (mut next, mut pending) = (Some((self, other)), Vec::new());
        while let Some(values) = next.take().or_else(|| pending.pop()) {
            match values {
                (Value::Int(a), Value::Int(b)) if a != b => return Some(a.cmp(b)),
                (Value::Bool(a), Value::Bool(b)) if a != b => return Some(a.cmp(b)),
                (Value::Int(_) | Value::Bool(_), _) => {}
                (Value::Pair(a), Value::Pair(b)) => {
                    pending.extend([(a.get(1), b.get(1)), (a.get(0), b.get(0))]);
                }
                _ => return None,
            }
        }
        Some(Ordering::Equal)
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Int(value) => write!(f, "{value}"),
            Value::Bool(value) => write!(f, "{value}"),
            Value::Pair(parts) => write!(f, "({}, {})", parts.get(0), parts.get(1)),
            Value::Closure(..) | Value::Recursive(..) => write!(f, "<fun>"),
        }
    }
}

/// A list whose tail is shared, so that a closure captures its locals at no cost.
#[derive(Clone, Default)]
pub struct List<'a>(Option<Rc<(Value<'a>, List<'a>)>>);

impl<'a> List<'a> {
    pub fn with(self, first: Value<'a>) -> Self {
        List(Some(Rc::new((first, self))))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Value<'a>> {
        std::iter::successors(self.0.as_deref(), |(_, rest)| rest.0.as_deref()).map(|cell| &cell.0)
    }

    pub fn get(&self, index: usize) -> &Value<'a> {
        self.iter().nth(index).expect("the program is well typed")
    }
}

/// A loop can chain millions of closures, which the usual recursive drop would not survive.
impl Drop for List<'_> {
    fn drop(&mut self) {
        let (mut next, mut pending) = (self.0.take(), Vec::new());
        while let Some(cell) = next.take().or_else(|| pending.pop()) {
            let Some((first, mut rest)) = Rc::into_inner(cell) else { continue };
            if let Value::Pair(mut list)
            | Value::Closure(_, mut list)
            | Value::Recursive(_, _, mut list) = first
            {
                pending.extend(list.0.take());
            }
            next = rest.0.take();
        }
    }
}
