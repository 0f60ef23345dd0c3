//! The lexing race, which is the same for every workload.

/// Defines the race in a module that has `Token` and a hand-written lexer in `hand`. The caller
/// takes each token's `digest`, with a `match` arm for each kind, as a hand-written parser would.
/// The arguments name the outputs of rlex and of re2c.
macro_rules! lexing_race {
    ($rlex:literal, $re2c:literal) => {
        pub mod lexer {
            rmenhir_runtime::include_generated!($rlex);
        }

        // The race has copies of its own, since a lexer with one caller is inlined.
        #[path = "token.rs"]
        #[allow(dead_code, clippy::duplicate_mod)]
        mod logos_alone;

        mod lexing {
            use super::{Token, hand, logos_alone};
            use harness::{Contestant, Race, checksum};

            mod rlex {
                rmenhir_runtime::include_generated!($rlex);
            }

            #[cfg(re2c)]
            #[allow(unused, clippy::all)]
            mod re2c {
                include!(concat!(env!("OUT_DIR"), "/", $re2c, ".rs"));
            }

            #[inline(always)]
            fn digest(token: Token) -> Option<u64> {
                (!matches!(token, Token::EOF)).then(|| token.digest())
            }

            pub fn race() -> Race {
                let contestants: &[Contestant] = &[
                    ("rlex", |input| {
                        let mut lexbuf = rmenhir_runtime::Lexbuf::new(input.text());
                        checksum(|| digest(rlex::token(&mut lexbuf).unwrap()))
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
                Race { name: "lexing", contestants: contestants.to_vec() }
            }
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
