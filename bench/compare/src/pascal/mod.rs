//! A Pascal program: keywords in either case, identifiers and comments.

mod hand;
mod input;
mod parsing;
mod token;

use harness::Workload;
pub use token::Token;

crate::lexing::lexing_race!("pascal_lexer", "pascal_re2c");

pub fn workload() -> Workload {
    Workload {
        name: "pascal",
        file: "program.pas",
        generate: input::generate,
        races: vec![lexing::race(), parsing::race()],
    }
}
