//! Reads and names things in Rust.

use crate::diagnostic::Diagnostic;
use crate::source::Loc;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::{Parse, Parser};

/// The most tokens that a statement and the statements around it may have for `syn`, which
/// recurses, to read it.
pub const MAX_STATEMENT_TOKENS: usize = 10_000;

/// Why a piece of code has no syntax tree.
pub enum Unparsed {
    /// It may be valid, but is past [`MAX_STATEMENT_TOKENS`].
    TooLarge,
    Invalid(Diagnostic),
}

/// Parses `text`, which stands at `loc` or is a rewriting of the same length. The byte ranges of
/// the tree's spans count from the start of `text`.
pub fn parse<T: Parse>(text: &str, loc: Loc) -> Result<T, Unparsed> {
    parse_with(T::parse, text, loc)
}

pub fn parse_with<P: Parser>(parser: P, text: &str, loc: Loc) -> Result<P::Output, Unparsed> {
    match parser.parse2(tokens(text, loc)?) {
        Ok(tree) => Ok(tree),
        Err(error) => Err(invalid(text, loc, error.span(), &error)),
    }
}

fn tokens(text: &str, loc: Loc) -> Result<TokenStream, Unparsed> {
    let tokens: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| {
        invalid(text, loc, error.span(), &"not a Rust token")
    })?;
    if text.len() > MAX_STATEMENT_TOKENS && !fits(tokens.clone(), MAX_STATEMENT_TOKENS) {
        return Err(Unparsed::TooLarge);
    }
    Ok(tokens)
}

fn invalid(text: &str, loc: Loc, span: Span, message: &dyn std::fmt::Display) -> Unparsed {
    let range = span.byte_range();
    let place =
        if range.is_empty() || text.get(range.clone()).is_none() { loc } else { loc.part(range) };
    Unparsed::Invalid(Diagnostic::error("this is not valid Rust").at(place, message.to_string()))
}

fn fits(tokens: TokenStream, allowance: usize) -> bool {
    let mut used = 0;
    tokens.into_iter().all(|token| {
        used = if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ';') {
            0
        } else {
            used + 1
        };
        used <= allowance
            && if let TokenTree::Group(group) = token {
                fits(group.stream(), allowance - used)
            } else {
                true
            }
    })
}

/// How Rust spells `name` as an identifier; `None` for the few words that cannot be one.
pub fn identifier(name: &str) -> Option<String> {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
        for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type \
        typeof unsafe unsized use virtual where while yield";
    match name {
        "self" | "Self" | "super" | "crate" | "_" => None,
        _ if KEYWORDS.split(' ').any(|keyword| keyword == name) => Some(format!("r#{name}")),
        _ => Some(name.to_owned()),
    }
}
