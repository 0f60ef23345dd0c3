//! Lines of integer arithmetic: short tokens in an order that is hard to predict.

mod hand;
mod input;
mod parsing;
mod token;

use harness::Workload;
pub use token::Token;

crate::lexing::lexing_race!("calc_lexer", "calc_re2c");

pub fn workload() -> Workload {
    Workload {
        name: "calc",
        file: "calc.txt",
        generate: input::generate,
        races: vec![lexing::race(), parsing::race()],
    }
}
