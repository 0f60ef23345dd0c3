//! Prints a tree as `ast.dump` does.

use crate::ast::{Module, Node, Value};
use crate::repr;
use common::MAX_DEPTH;
use rmenhir_runtime::{Error, Span};
use std::cell::Cell;

/// The text of `ast.dump`.
///
/// # Errors
/// If the tree is deeper than [`MAX_DEPTH`].
pub fn dump(module: &Module<'_>) -> Result<String, Error> {
    let mut printer = Printer::default();
    module.dump(&mut printer);
    printer.too_deep.map_or(Ok(printer.text), |span| Err(common::too_deep(span)))
}

#[derive(Default)]
pub(crate) struct Printer {
    text: String,
    depth: usize,
    too_deep: Option<Span>,
}

impl Printer {
    pub fn record(&mut self, name: &str, fields: &[(&str, &dyn Dump)]) {
        self.text.extend([name, "("]);
        let present = fields.iter().filter(|(_, value)| !value.is_absent());
        for (index, (name, value)) in present.enumerate() {
            self.text.extend([
                if index > 0 { ", " } else { "" },
                name.trim_start_matches("r#"),
                "=",
            ]);
            value.dump(self);
        }
        self.text.push(')');
    }
}

pub(crate) trait Dump {
    fn dump(&self, out: &mut Printer);

    /// Whether a field with this value is left out.
    fn is_absent(&self) -> bool {
        false
    }
}

/// Declares types of nodes, which print by the names of their cases and fields.
macro_rules! nodes {
    ($(enum $name:ident { $($case:ident { $($field:ident: $type:ty),* })* })*) => {$(
        pub enum $name<'a> { $($case { $($field: $type),* }),* }

        impl $crate::dump::Dump for $name<'_> {
            fn dump(&self, out: &mut $crate::dump::Printer) {
                match self {$(
                    Self::$case { $($field),* } => {
                        out.record(stringify!($case), &[$((stringify!($field), $field)),*])
                    }
                )*}
            }
        }
    )*};
    ($(struct $name:ident $shown:literal { $($field:ident: $type:ty),* })*) => {$(
        pub struct $name<'a> { $(pub $field: $type),* }

        impl $crate::dump::Dump for $name<'_> {
            fn dump(&self, out: &mut $crate::dump::Printer) {
                out.record($shown, &[$((stringify!($field), &self.$field)),*])
            }
        }
    )*};
    ($($name:ident = $($case:ident)|*;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($case),* }

        impl $crate::dump::Dump for $name {
            fn dump(&self, out: &mut $crate::dump::Printer) {
                out.record(match self { $(Self::$case => stringify!($case)),* }, &[])
            }
        }
    )*};
}
pub(crate) use nodes;

impl<K: Dump> Dump for Node<K> {
    fn dump(&self, out: &mut Printer) {
        if out.depth == MAX_DEPTH {
            out.too_deep.get_or_insert(self.span);
            return;
        }
        out.depth += 1;
        self.kind.dump(out);
        out.depth -= 1;
    }
}

impl<T: Dump + ?Sized> Dump for &T {
    fn dump(&self, out: &mut Printer) {
        T::dump(self, out);
    }

    fn is_absent(&self) -> bool {
        T::is_absent(self)
    }
}

impl<T: Dump + Copy> Dump for Cell<T> {
    fn dump(&self, out: &mut Printer) {
        self.get().dump(out);
    }
}

impl<T: Dump> Dump for Option<T> {
    fn dump(&self, out: &mut Printer) {
        match self {
            Some(value) => value.dump(out),
            None => out.text += "None",
        }
    }

    fn is_absent(&self) -> bool {
        self.is_none()
    }
}

impl<T: Dump> Dump for [T] {
    fn dump(&self, out: &mut Printer) {
        out.text.push('[');
        for (index, item) in self.iter().enumerate() {
            out.text += if index > 0 { ", " } else { "" };
            item.dump(out);
        }
        out.text.push(']');
    }
}

impl Dump for str {
    fn dump(&self, out: &mut Printer) {
        repr::string(self.as_bytes(), &mut out.text);
    }
}

impl Dump for bool {
    fn dump(&self, out: &mut Printer) {
        out.text.push(if *self { '1' } else { '0' });
    }
}

impl Dump for usize {
    fn dump(&self, out: &mut Printer) {
        out.text += &self.to_string();
    }
}

impl Dump for i8 {
    fn dump(&self, out: &mut Printer) {
        out.text += &self.to_string();
    }
}

impl Dump for Value<'_> {
    fn dump(&self, out: &mut Printer) {
        repr::value(*self, &mut out.text);
    }
}
