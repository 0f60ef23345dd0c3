//! A grammar with `%glr`, against Bison's `%glr-parser` and against its own LR(1) part.

mod input;

mod lexer {
    rmenhir_runtime::include_generated!("arrows_lexer");
}
mod glr {
    rmenhir_runtime::include_generated!("arrows_glr");
}
mod lr {
    rmenhir_runtime::include_generated!("arrows_lr");
}

use harness::peer::ANSWER_BITS;
use harness::{Contestant, Race, Workload};
use rmenhir_runtime::Lexbuf;

const GLR: Contestant = ("rlex + rmenhir, %glr", |input| {
    glr::program(lexer::token, &mut Lexbuf::new(input.text())).unwrap() & ANSWER_BITS
});
const LR: Contestant = ("the same without arrow functions", |input| {
    lr::program(lexer::token, &mut Lexbuf::new(input.text())).unwrap() & ANSWER_BITS
});
const PEERS: &[Contestant] = &[
    #[cfg(bison)]
    ("flex + Bison, %glr-parser", |input| harness::peer::run(env!("OUT_DIR"), "bison", input)),
];

pub fn workloads() -> [Workload; 3] {
    let workload = |name, file, generate, contestants: &[&[Contestant]]| {
        let races = vec![Race { name: "glr", contestants: contestants.concat() }];
        Workload { name, file, generate, races }
    };
    [
        workload("arrows", "arrows.js", input::with_arrows as _, &[&[GLR], PEERS]),
        workload("plain", "plain.js", input::without_arrows as _, &[&[GLR, LR], PEERS]),
        workload("nested", "nested.js", input::nested_defaults as _, &[&[GLR]]),
    ]
}
