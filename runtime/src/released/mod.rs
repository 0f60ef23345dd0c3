//! What the runtime keeps only for the output of earlier releases, which users have checked in.
//! Today's generator calls none of it. `tests/released/` holds such output.

pub mod lexer;
pub mod parser;
