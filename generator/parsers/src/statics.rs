//! Data for a static of the runtime's. It is written as Rust, or for the interpreter, made in memory.

use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::IteratorExt;

pub(super) const RUNTIME: &str = "::rmenhir_runtime::__private::parsing";
pub(super) const LINTS: &str =
    "#[rustfmt::skip]\n#[allow(dead_code, clippy::all, clippy::pedantic, clippy::restriction)]";

pub(super) trait Datum: Sized {
    /// What the runtime has in its place.
    #[cfg(feature = "cli")]
    type Static: 'static;

    #[cfg(feature = "cli")]
    fn leak(self) -> Self::Static;

    fn expression(&self) -> String;

    fn write_field(&self, code: &mut Code, name: &str) {
        emit!(code, "{name}: {},", self.expression());
    }
}

/// Implements [`Datum`], given the static type, and how to make that and the expression.
macro_rules! datum {
    ($(impl[$($generics:tt)*] $ty:ty => $static:ty, |$it:ident| $leak:expr, $expression:expr $(, $more:item)?;)*) => {$(
        impl<$($generics)*> Datum for $ty {
            #[cfg(feature = "cli")]
            type Static = $static;

            #[cfg(feature = "cli")]
            fn leak(self) -> $static {
                let $it = self;
                $leak
            }

            fn expression(&self) -> String {
                let $it = self;
                $expression
            }

            $($more)?
        }
    )*};
}

datum! {
    impl[] u32 => u32, |it| it, it.to_string();
    impl[const N: usize] [u32; N] => [u32; N], |it| it, format!("[{}]", it.iter().joined(","));
    impl[] String => &'static str, |it| it.leak(), format!("{it:?}");
    impl[T: Datum] Option<T> => Option<T::Static>, |it| it.map(T::leak), match it {
        Some(value) => format!("{RUNTIME}::Some({})", value.expression()),
        None => format!("{RUNTIME}::None"),
    };
    impl[A: Datum, B: Datum] (A, B) => (A::Static, B::Static),
        |it| (it.0.leak(), it.1.leak()),
        format!("({}, {})", it.0.expression(), it.1.expression());
    impl[T: Datum] Vec<T> => &'static [T::Static],
        |it| Vec::leak(it.into_iter().map(T::leak).collect()),
        format!("&[{}]", it.iter().map(T::expression).joined(",")),
        fn write_field(&self, code: &mut Code, name: &str) {
            if self.is_empty() {
                return emit!(code, "{name}: &[],");
            }
            emit!(code, "{name}: &[");
            code.elements(self.iter().map(T::expression).collect(), ",", 110);
            code.lines("],");
        };
}

/// Declares the owned form of one of the runtime's structs, but for one field that the caller gives.
macro_rules! owned_static {
    ($owned:ident for $target:ident with $last:ident: $last_type:ty { $($field:ident: $ty:ty,)* }) => {
        #[derive(Default)]
        pub(super) struct $owned {
            $(pub $field: $ty,)*
        }

        impl $owned {
            pub fn write(&self, code: &mut Code, name: &str, $last: &str) {
                use $crate::statics::{Datum, LINTS, RUNTIME};
                let ty = stringify!($target);
                emit!(code, "{LINTS}\nstatic {name}: {RUNTIME}::{ty} = {RUNTIME}::{ty} {{");
                $(self.$field.write_field(code, stringify!($field));)*
                emit!(code, "{}: {},\n}};\n\n", stringify!($last), $last);
            }

            #[cfg(feature = "cli")]
            pub fn leak(self, $last: $last_type) -> &'static parsing::$target {
                let made = parsing::$target { $($field: $crate::statics::Datum::leak(self.$field),)* $last };
                Box::leak(Box::new(made))
            }
        }
    };
}
pub(super) use owned_static;
