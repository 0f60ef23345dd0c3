//! The grammar of samples/pascal, building its own tree, against recursive descent.

mod hand;

use ::pascal::scanner::Scanner;
use ::pascal::{Dialect, ast, outline, parser};
use harness::{Contestant, Input, Race, Workload};
use rmenhir_runtime::Lexbuf;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

pub fn workload() -> Workload {
    let contestants: &[Contestant] = &[
        ("rlex + rmenhir", |input| digest(input.time(|| generated(input)))),
        ("the same, ready to repair", |input| digest(input.time(|| repairing(input)))),
        ("rlex + recursive descent", |input| {
            digest(input.time(|| hand::parse(input.text().as_bytes()).unwrap()))
        }),
    ];
    let races = vec![Race { name: "parsing", contestants: contestants.to_vec() }];
    Workload { name: "pascal", file: "program.pas", generate, races }
}

fn generated(input: &Input) -> ast::Program {
    let mut scanner = Scanner::new(Dialect::Default);
    let lexbuf = &mut Lexbuf::from_bytes(input.text().as_bytes());
    parser::program(|lexbuf| scanner.token(lexbuf), lexbuf).unwrap()
}

fn repairing(input: &Input) -> ast::Program {
    let mut scanner = Scanner::new(Dialect::Default);
    let lexbuf = &mut Lexbuf::from_bytes(input.text().as_bytes());
    parser::program_repaired(|lexbuf| scanner.token(lexbuf), lexbuf).value.unwrap()
}

fn digest(program: ast::Program) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(outline::program(&program))
}

/// One program whose procedures are the examples, in random order.
fn generate(rng: &mut fastrand::Rng, bytes: usize) -> String {
    fn block(program: &str) -> Option<&str> {
        let heading =
            program.find("\nprogram ").or(program.starts_with("program ").then_some(0))?;
        let (_, block) = program[heading..].split_once(';')?;
        // Directives and units belong to a whole program.
        let can_nest = !program.contains("{$") && !block.contains("uses ");
        block.trim_end().strip_suffix('.').filter(|_| can_nest)
    }
    let programs = harness::pascal_programs();
    let blocks: Vec<&str> = programs.iter().filter_map(|program| block(program)).collect();
    let mut text = String::from("program all;\n");
    while text.len() < bytes {
        text += &format!("procedure p{};{};\n", text.len(), rng.choice(&blocks).unwrap());
    }
    text + "begin end.\n"
}
