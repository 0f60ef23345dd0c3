//! [`lexer!`] and [`grammar!`]: ocamllex and Menhir specs inside Rust files.
//!
//! Each macro expands, in place, to the items that `rlex` or `rmenhir` would write. They call the
//! crate `rmenhir-runtime`, which must be a dependency too.
//!
//! ```
//! use rmenhir_macros::{grammar, lexer};
//! use rmenhir_runtime::Lexbuf;
//!
//! grammar! {
//!     %token <i64> INT
//!     %token PLUS "+" TIMES "*" EOF
//!     %left "+"
//!     %left "*"
//!     %start <i64> evaluate
//!     %%
//!     evaluate: e = expr EOF { e }
//!     expr:
//!       | n = INT               { n }
//!       | a = expr "+" b = expr { a + b }
//!       | a = expr "*" b = expr { a * b }
//! }
//!
//! lexer! {
//!     rule token = parse
//!       | ' '+               { token(lexbuf) }
//!       | ['0'-'9']+ as text { Token::INT(text.parse().map_err(|e| lexbuf.error(e))?) }
//!       | '+'                { Token::PLUS }
//!       | '*'                { Token::TIMES }
//!       | eof                { Token::EOF }
//! }
//!
//! assert_eq!(evaluate(token, &mut Lexbuf::new("1 + 2 * 3")).unwrap(), 7);
//! ```
//!
//! # Specs in files
//!
//! `lexer!("src/lexer.mll")` and `grammar!("src/parser.mly")` read a path relative to the crate's
//! manifest, and the crate is rebuilt when the file changes. A grammar may have several paths.
//! This form stands in a module, not directly in a function.
//!
//! # Options
//!
//! Options are the methods of `rmenhir::Build`. They follow the paths, as in
//! `grammar!("src/parser.mly", table, unused_token("COMMENT"))`, or open an inline spec, as in
//! `grammar! { #![table, unused_token("COMMENT")] … }`.
#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod bridge;

use proc_macro::TokenStream;

/// Generates a lexer from an ocamllex-style spec, or from the path of one.
///
/// Each rule becomes a function. Rust's tokeniser refuses a few patterns, which are respelled
/// inline: `re"…"` is `r"…"`, `i"…"` is `"…"i`, and `'\xFF'` is `b'\xFF'`.
///
/// ```
/// rmenhir_macros::lexer! {
///     rule word -> Option<&'input str> = parse
///       | "end"i | eof      { None }
///       | r"\p{L}+" as text { Some(text) }
///       | ' '               { word(lexbuf) }
/// }
///
/// let mut lexbuf = rmenhir_runtime::Lexbuf::new("été END");
/// assert_eq!(word(&mut lexbuf).unwrap(), Some("été"));
/// assert_eq!(word(&mut lexbuf).unwrap(), None);
/// ```
#[proc_macro]
pub fn lexer(input: TokenStream) -> TokenStream {
    bridge::expand(input, rmenhir::macros::lexer)
}

/// Generates an LR(1) parser from a grammar in Menhir's language, or from the paths of one.
///
/// The tokens become `enum Token`, and each start symbol a function. A conflict is an error unless
/// `%expect` allows for it.
///
/// ```
/// use rmenhir_runtime::{Span, Tokens};
///
/// rmenhir_macros::grammar! {
///     #![table]
///     %token <char> LETTER
///     %token STOP
///     %start <String> word
///     %%
///     word: letters = LETTER+ STOP { letters.into_iter().collect() }
/// }
///
/// let tokens = [Token::LETTER('o'), Token::LETTER('k'), Token::STOP];
/// let mut tokens = Tokens::new(tokens.map(|token| (token, Span::default())));
/// assert_eq!(word(Tokens::read, &mut tokens).unwrap(), "ok");
/// ```
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    bridge::expand(input, rmenhir::macros::grammar)
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
