//! An indented JSON document: long runs of blanks and of string contents.

mod hand;
mod input;
mod parsing;
mod token;

use harness::Workload;
pub use token::Token;

crate::lexing::lexing_race!("json_lexer", "json_re2c");

pub fn workload() -> Workload {
    Workload {
        name: "json",
        file: "data.json",
        generate: input::generate,
        races: vec![lexing::race(), parsing::race()],
    }
}
