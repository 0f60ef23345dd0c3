//! A large grammar whose actions build a tree.

mod input;
mod tree;

mod lexer {
    rmenhir_runtime::include_generated!("java_lexer");
}
mod parser {
    rmenhir_runtime::include_generated!("java_parser");
}

use harness::{Contestant, Input, Race, Workload};
use rmenhir_runtime::Lexbuf;
use tree::Tree;

fn parse<'a>(input: &Input, units: impl Iterator<Item = &'a str>) -> u64 {
    let mut tree = Tree::default();
    let unit = |text| parser::unit(lexer::token, &mut Lexbuf::new(text), &mut tree).unwrap();
    let roots: Vec<_> = input.time(|| units.map(unit).collect());
    tree.size(&roots)
}

const WHOLE: Contestant = ("rlex + rmenhir", |input| parse(input, [input.text()].into_iter()));

pub fn workload() -> Workload {
    let races = vec![Race { name: "parsing", contestants: vec![WHOLE] }];
    Workload { name: "java", file: "Classes.java", generate: input::classes, races }
}

pub fn one_liners() -> Workload {
    let each: Contestant = ("a call for each line", |input| parse(input, input.text().lines()));
    let races = vec![Race { name: "calls", contestants: vec![WHOLE, each] }];
    Workload { name: "lines", file: "Lines.java", generate: input::one_liners, races }
}
