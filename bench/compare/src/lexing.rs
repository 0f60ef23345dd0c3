//! The lexing race, which is the same for every workload.

/// Defines `lexing()` in a module that has `Token`, with `Token::EOF` and `digest`, and a
/// hand-written lexer in `hand`. The arguments name the outputs of rlex and of re2c.
macro_rules! lexing_race {
    ($rlex:literal, $re2c:literal) => {
        pub mod lexer {
            rmenhir_runtime::include_generated!($rlex);
        }

        // Copies that no parser calls, since a lexer with one caller is inlined.
        mod rlex_alone {
            rmenhir_runtime::include_generated!($rlex);
        }
        #[path = "token.rs"]
        #[allow(dead_code, clippy::duplicate_mod)]
        mod logos_alone;

        #[cfg(re2c)]
        #[allow(unused, clippy::all)]
        mod re2c {
            include!(concat!(env!("OUT_DIR"), "/", $re2c, ".rs"));
        }

        fn lexing() -> $crate::harness::Race {
            use $crate::harness::{Contestant, checksum};
            #[inline(always)]
            fn digest(token: Token) -> Option<u64> {
                (!matches!(token, Token::EOF)).then(|| token.digest())
            }
            let contestants: &[Contestant] = &[
                ("rlex", |input| {
                    let mut lexbuf = rmenhir_runtime::Lexbuf::new(input.text());
                    checksum(|| digest(rlex_alone::token(&mut lexbuf).unwrap()))
                }),
                ("logos", |input| {
                    let mut lexer = <logos_alone::Token as logos::Logos>::lexer(input.text());
                    checksum(|| Some(lexer.next()?.unwrap().digest()))
                }),
                #[cfg(re2c)]
                ("re2c", |input| {
                    let (text, mut at) = (input.with_sentinel(), 0);
                    checksum(|| digest(re2c::token(text, &mut at).unwrap()))
                }),
                ("hand-written", |input| {
                    let (text, mut at) = (input.with_sentinel(), 0);
                    checksum(|| digest(hand::token(text, &mut at).unwrap()))
                }),
            ];
            $crate::harness::Race { name: "lexing", contestants: contestants.to_vec() }
        }
    };
}
pub(crate) use lexing_race;

/// The offset of the first byte from `at` on that fails `test`. The sentinel must fail it.
#[inline(always)]
pub fn skip(bytes: &[u8], mut at: usize, test: impl Fn(u8) -> bool) -> usize {
    while test(bytes[at]) {
        at += 1;
    }
    at
}
