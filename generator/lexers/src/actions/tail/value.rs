//! What can be told of a value without its type: whether it borrows from the action.

/// Whether a value holds a reference to something that ends with the action.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Borrows {
    No,
    Maybe,
    Surely,
}

/// From the most that is known to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    /// `&T`, for which `&&T` can stand.
    Shared,
    /// `&mut T`, `Option<&T>` or the like: what is reached through it is not part of it.
    View,
    /// A number or the like, with no destructor.
    Plain,
    Unknown,
}

/// Where a value lies, and so what a reference to it borrows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Home {
    /// In a constant, or behind a reference that the rule was given.
    Outside,
    /// Perhaps in a local, or behind one.
    Unsure,
    Action,
}

#[derive(Clone, Copy)]
pub(super) struct Value {
    pub shape: Shape,
    pub borrows: Borrows,
    pub home: Home,
}

impl Value {
    /// A result that is its own.
    pub const OWNED: Value =
        Value { shape: Shape::Unknown, borrows: Borrows::No, home: Home::Action };
    pub const CONSTANT: Value = Value { home: Home::Outside, ..Value::OWNED };
    /// The value of what does not return, which adds nothing to [`Value::or`].
    pub const NEVER: Value = Value { shape: Shape::Shared, ..Value::CONSTANT };

    pub fn new(shape: Shape, borrows: Borrows) -> Value {
        Value { shape, borrows, home: Home::Action }
    }

    pub fn is_reference(self) -> bool {
        self.shape <= Shape::View
    }

    /// One of two branches, or a whole of two parts.
    pub fn or(self, other: Value) -> Value {
        Value {
            shape: self.shape.max(other.shape),
            borrows: self.borrows.max(other.borrows),
            home: self.home.max(other.home),
        }
    }

    /// What something that is computed from this value borrows.
    pub fn passed_on(self) -> Borrows {
        self.borrows.min(Borrows::Maybe)
    }

    /// What the `&self` of one of its methods borrows.
    pub fn lent(self) -> Borrows {
        if self.is_reference() || self.home == Home::Outside {
            self.passed_on()
        } else {
            Borrows::Maybe
        }
    }

    /// A field or an element of it, or what it points to.
    pub fn part(self, shape: Shape) -> Value {
        let home = if self.lent() == Borrows::No { Home::Outside } else { Home::Unsure };
        Value { shape, borrows: self.passed_on(), home }
    }

    pub fn reference(self, mutable: bool) -> Value {
        let borrows = match self.home {
            _ if self.shape == Shape::Shared && !mutable => self.borrows,
            Home::Outside => self.borrows,
            Home::Unsure => self.borrows.max(Borrows::Maybe),
            Home::Action => Borrows::Surely,
        };
        Value::new(if mutable { Shape::View } else { Shape::Shared }, borrows)
    }

    /// The result of a method of the standard library, which is known by its name.
    pub fn standard_method(self, name: &str, arguments: Borrows) -> Option<Value> {
        let either = self.passed_on().max(arguments);
        Some(match name {
            "len" | "is_empty" | "count" | "contains" | "starts_with" | "ends_with" | "is_some"
            | "is_none" | "len_utf8" | "span" | "token_span" | "line_column" => {
                Value::new(Shape::Plain, Borrows::No)
            }
            "to_string" | "to_uppercase" | "to_lowercase" | "to_ascii_uppercase" | "repeat"
            | "to_ascii_lowercase" | "into_owned" | "into_bytes" | "into_boxed_str" | "parse"
            | "join" | "concat" => Value::OWNED,
            "lexeme" | "source" | "as_str" | "as_bytes" | "as_slice" | "trim" | "trim_start"
            | "trim_end" | "trim_matches" | "trim_start_matches" | "trim_end_matches"
            | "trim_ascii" | "trim_ascii_start" | "trim_ascii_end" => {
                Value::new(Shape::Shared, self.lent())
            }
            "as_ref" | "as_mut" | "as_deref" | "as_deref_mut" | "as_mut_slice" | "get"
            | "get_mut" | "first" | "last" | "last_mut" | "strip_prefix" | "strip_suffix"
            | "split" | "split_at" | "split_once" | "rsplit_once" | "split_first"
            | "split_last" | "lines" | "iter" | "iter_mut" | "chars" | "char_indices" | "bytes" => {
                Value::new(Shape::View, self.lent())
            }
            "leak" => Value::new(Shape::View, self.passed_on()),
            "unwrap" | "expect" | "unwrap_or_default" | "ok" | "ok_or" | "ok_or_else"
            | "map_err" | "filter" | "next" | "rev" | "skip" | "take" => {
                Value::new(self.shape, self.passed_on())
            }
            "clone" | "cloned" | "copied" | "to_owned" | "to_vec" | "into" | "into_iter"
            | "pop" | "collect" => Value::new(Shape::Unknown, self.passed_on()),
            "unwrap_or" | "unwrap_or_else" | "or" | "or_else" | "max" | "min" | "chain" => {
                Value::new(self.shape, either)
            }
            "map" | "map_or" | "map_or_else" | "and_then" | "then" | "then_some" | "zip" => {
                Value::new(Shape::Unknown, either)
            }
            _ => return None,
        })
    }
}

/// Whether a method of this name may keep an argument in its receiver.
pub(super) fn stores_argument(method: &str) -> bool {
    let stores = |prefix: &&str| method.starts_with(prefix);
    method != "push_str"
        && ["push", "insert", "extend", "append", "replace", "set"].iter().any(stores)
}
