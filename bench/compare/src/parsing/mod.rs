//! What the parsing races share.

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

        #[allow(clippy::unnecessary_cast)]
        pub fn race() -> harness::Race {
            use harness::peer::ANSWER_BITS;
            use rmenhir_runtime::Lexbuf;
            use $crate::parsing::spanned;
            let contestants: &[harness::Contestant] = &[
                ("rlex + rmenhir", |input| {
                    default::main(super::lexer::token, &mut Lexbuf::new(input.text())).unwrap()
                        as u64
                        & ANSWER_BITS
                }),
                ("rlex + rmenhir --table", |input| {
                    table::main(super::lexer::token, &mut Lexbuf::new(input.text())).unwrap() as u64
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
                ("flex + Bison", |input| {
                    harness::peer::run(env!("OUT_DIR"), concat!($name, "_bison"), input)
                }),
                #[cfg(menhir)]
                ("ocamllex + Menhir", |input| {
                    harness::peer::run(env!("OUT_DIR"), concat!($name, "_menhir"), input)
                }),
                ("grmtools", |input| grmtools::parse(input.text()) & ANSWER_BITS),
                ("hand-written", |input| {
                    hand::parse(input.with_sentinel()).unwrap() as u64 & ANSWER_BITS
                }),
            ];
            harness::Race { name: "parsing", contestants: contestants.to_vec() }
        }
    };
}
pub(crate) use full_race;
