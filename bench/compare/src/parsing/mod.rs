//! What the parsing races share.

use crate::harness::Input;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

/// OCaml's integers are shorter than the others, so answers are compared in these bits.
pub const ANSWER_BITS: u64 = (1 << 62) - 1;

/// Includes one workload's parsers from rmenhir and from LALRPOP, two forms of each.
macro_rules! generated_parsers {
    ($name:literal: $($module:ident)*) => {$(
        #[allow(unused, clippy::all)]
        mod $module {
            include!(concat!(env!("OUT_DIR"), "/", $name, "_", stringify!($module), ".rs"));
        }
    )*};
    ($name:literal) => {
        $crate::parsing::generated_parsers!($name: default table table_driven recursive_ascent);
    };
}
pub(crate) use generated_parsers;

/// The tokens of logos, as LALRPOP takes them.
pub fn spanned<'a, T: logos::Logos<'a, Source = str, Extras = (), Error = ()> + 'a>(
    text: &'a str,
) -> impl Iterator<Item = Result<(usize, T, usize), ()>> {
    T::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}

/// Defines `race()` for a workload whose answer is the parser's value, a number, and which has a
/// parser from every peer. LALRPOP's start symbol is `Main`.
macro_rules! full_race {
    ($name:literal) => {
        $crate::parsing::generated_parsers!($name);

        #[allow(unused, clippy::all)]
        mod grmtools {
            include!(concat!(env!("OUT_DIR"), "/", $name, "/parsing/grmtools.l.rs"));
            include!(concat!(env!("OUT_DIR"), "/", $name, "/parsing/grmtools.y.rs"));

            pub fn parse(text: &str) -> u64 {
                grmtools_y::parse(&grmtools_l::lexerdef().lexer(text)).0.unwrap() as u64
            }
        }

        // With a closure each, the two parsers call the lexer as if each were the program's only one.
        #[allow(clippy::unnecessary_cast, clippy::redundant_closure)]
        pub fn race() -> $crate::harness::Race {
            use rmenhir_runtime::Lexbuf;
            use $crate::parsing::{ANSWER_BITS, spanned};
            let contestants: &[$crate::harness::Contestant] = &[
                ("rlex + rmenhir", |input| {
                    default::main(
                        |lexbuf| super::lexer::token(lexbuf),
                        &mut Lexbuf::new(input.text()),
                    )
                    .unwrap() as u64
                        & ANSWER_BITS
                }),
                ("rlex + rmenhir --table", |input| {
                    table::main(
                        |lexbuf| super::lexer::token(lexbuf),
                        &mut Lexbuf::new(input.text()),
                    )
                    .unwrap() as u64
                        & ANSWER_BITS
                }),
                ("logos + LALRPOP, recursive ascent", |input| {
                    recursive_ascent::MainParser::new().parse(spanned(input.text())).unwrap() as u64
                        & ANSWER_BITS
                }),
                ("logos + LALRPOP, tables", |input| {
                    table_driven::MainParser::new().parse(spanned(input.text())).unwrap() as u64
                        & ANSWER_BITS
                }),
                #[cfg(bison)]
                ("flex + Bison", |input| $crate::parsing::run(concat!($name, "_bison"), input)),
                #[cfg(menhir)]
                ("ocamllex + Menhir", |input| {
                    $crate::parsing::run(concat!($name, "_menhir"), input)
                }),
                ("grmtools", |input| grmtools::parse(input.text()) & ANSWER_BITS),
                ("hand-written", |input| {
                    hand::parse(input.with_sentinel()).unwrap() as u64 & ANSWER_BITS
                }),
            ];
            $crate::harness::Race { name: "parsing", contestants: contestants.to_vec() }
        }
    };
}
pub(crate) use full_race;

/// Runs a peer in another language. It reads all its input, then prints its answer and the CPU
/// time of the parse alone.
#[cfg_attr(not(any(bison, menhir)), allow(dead_code))]
pub fn run(name: &str, input: &Input) -> u64 {
    let mut command = Command::new(format!("{}/{name}/program", env!("OUT_DIR")));
    command.arg(input.text().len().to_string()).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.text().as_bytes()).unwrap();
    let printed = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let (answer, seconds) = printed.trim().split_once(' ').unwrap();
    input.count_only(Duration::from_secs_f64(seconds.parse().unwrap()));
    answer.parse::<i64>().unwrap() as u64 & ANSWER_BITS
}
