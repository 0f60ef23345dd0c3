//! A parser for Python 3.11, which builds the tree of Python's `ast` module and reports every error.

#![forbid(unsafe_code)]

pub mod ast;
mod builder;
mod calls;
mod dump;
mod encoding;
mod repr;
mod strings;
mod lexer {
    rmenhir_runtime::include_generated!("lexer");
}
mod literals {
    rmenhir_runtime::include_generated!("literals");
}
mod parser {
    rmenhir_runtime::include_generated!("parser");
}
#[allow(unused_imports, dead_code, reason = "the header and `field` serve only the actions")]
mod lossless {
    rmenhir_runtime::include_generated!("lossless/parser");
}

pub use bumpalo::Bump;
pub use dump::dump;
pub use encoding::decode;
pub use lossless::nodes;

use builder::Builder;
use parser::Token;
use rmenhir_runtime::{Error, Lexbuf, LineIndex, Offside, Repaired, Span, SyntaxTree};
use std::collections::BTreeSet;

/// How many tokens may be read to learn that a bracket is never closed.
const LOOKAHEAD: usize = 10_000;

/// The tree of a text, repaired if need be, and the errors in the order of the text.
pub struct Parsed<'a> {
    pub module: Option<ast::Module<'a>>,
    pub errors: Vec<Error>,
}

/// Parses a module.
pub fn parse<'a>(source: &'a str, arena: &'a Bump) -> Parsed<'a> {
    let builder = Builder { source, arena, faults: Default::default() };
    if let Some(at) = memchr::memchr(0, source.as_bytes()) {
        builder.refuse(Span::new(at, at + 1), "a source file cannot hold a null character");
    }
    let Repaired { value, errors, .. } =
        parser::module_repaired(tokens(LOOKAHEAD), &mut Lexbuf::new(source), &builder);
    let mut errors: Vec<_> = errors.into_iter().map(Error::from).collect();
    let mut faults = builder.faults.into_inner();
    if !errors.is_empty() && !faults.is_empty() {
        // A line that was repaired is a guess, and its other faults may be those of the guess.
        let index = LineIndex::new(source);
        let line = |offset| index.line_column(offset).line;
        let repaired: BTreeSet<_> = errors.iter().map(|error| line(error.span().start)).collect();
        faults.retain(|it| {
            repaired.range(line(it.span().start)..=line(it.span().end)).next().is_none()
        });
    }
    errors.extend(faults);
    errors.sort_by_key(|error| error.span().start);
    Parsed { module: value, errors }
}

/// The lossless tree of a module. Its errors are those of the lexer and the grammar alone.
pub fn tree(source: &str) -> SyntaxTree {
    lossless::module(tokens(LOOKAHEAD), &mut Lexbuf::new(source))
}

/// A lexer for one text, with the offside rule.
fn tokens(lookahead: usize) -> impl FnMut(&mut Lexbuf<'_>) -> Result<Token, Error> {
    let mut offside =
        Offside::new(lexer::role, || Token::NEWLINE, || Token::INDENT, || Token::DEDENT)
            .with_lookahead(lookahead);
    move |lexbuf| offside.read(lexbuf, lexer::token)
}
