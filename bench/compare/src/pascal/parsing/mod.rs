//! Builds the syntax tree of a program. Hashing and dropping the tree are not timed.

pub mod tree;

use crate::parsing::spanned;
use harness::{Contestant, Input, Race};
use rmenhir_runtime::Lexbuf;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

crate::parsing::generated_parsers!("pascal");

fn digest<'a>(input: &'a Input, parse: impl FnOnce(&'a str) -> tree::Block<'a>) -> u64 {
    let tree = input.time(|| parse(input.text()));
    BuildHasherDefault::<DefaultHasher>::new().hash_one(tree)
}

pub fn race() -> Race {
    let contestants: &[Contestant] = &[
        ("rlex + rmenhir", |input| {
            digest(input, |text| {
                default::main(super::lexer::token, &mut Lexbuf::new(text)).unwrap()
            })
        }),
        ("rlex + rmenhir --table", |input| {
            digest(input, |text| table::main(super::lexer::token, &mut Lexbuf::new(text)).unwrap())
        }),
        ("logos + LALRPOP, recursive ascent", |input| {
            digest(input, |text| recursive_ascent::MainParser::new().parse(spanned(text)).unwrap())
        }),
        ("logos + LALRPOP, tables", |input| {
            digest(input, |text| table_driven::MainParser::new().parse(spanned(text)).unwrap())
        }),
    ];
    Race { name: "parsing", contestants: contestants.to_vec() }
}
