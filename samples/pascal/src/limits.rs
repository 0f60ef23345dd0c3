//! The limits on a program's size, within which no pass overflows its stack or takes quadratic time.

use rmenhir_runtime::{Error, Span};

/// For an expression, and again for what holds it. A link in a chain of operators or of `else if`
/// counts one, and any other nesting [`NESTING_COST`].
pub const MAX_DEPTH: u32 = 10_000;
pub const NESTING_COST: u32 = 10;

pub const MAX_PARAMETERS: usize = 255;

/// For a type, and for the variables and temporaries of a routine together.
pub const MAX_DATA_SIZE: u64 = backend::ir::MAX_DATA_SIZE;

pub const MAX_ERRORS: usize = 50;

pub fn too_deep(span: Span) -> Error {
    let levels = MAX_DEPTH / NESTING_COST;
    Error::new(Span::new(span.start, span.start), "this is nested too deeply").with_note(format!(
        "the limit is {levels} levels, or a chain of {MAX_DEPTH} operators or `else if`"
    ))
}
