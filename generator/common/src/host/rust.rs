//! Reads and names things in Rust.

use crate::diagnostic::Diagnostic;
use crate::source::Loc;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::{Parse, Parser};

/// The most tokens that a statement and the statements around it may have for `syn`, which
/// recurses, to read it.
pub const MAX_STATEMENT_TOKENS: usize = 10_000;

/// The most bytes of code that are read at once. A syntax tree takes hundreds of times as many.
pub const MAX_CODE_SIZE: usize = 1 << 20;

/// Why a piece of code has no syntax tree.
pub enum Unparsed {
    /// It may be valid, but is past [`MAX_STATEMENT_TOKENS`] or [`MAX_CODE_SIZE`].
    TooLarge,
    Invalid(Diagnostic),
}

/// Parses `text`, which stands at `loc` or is a rewriting of the same length. The byte ranges of
/// the tree's spans count from the start of `text`.
pub fn parse<T: Parse>(text: &str, loc: Loc) -> Result<T, Unparsed> {
    parse_with(T::parse, text, loc)
}

pub fn parse_with<P: Parser>(parser: P, text: &str, loc: Loc) -> Result<P::Output, Unparsed> {
    if text.len() > MAX_CODE_SIZE {
        return Err(Unparsed::TooLarge);
    }
    let invalid = |span: Span, message: String| {
        let range = span.byte_range();
        let is_in_text = !range.is_empty() && text.get(range.clone()).is_some();
        let place = if is_in_text { loc.part(range) } else { loc };
        Unparsed::Invalid(Diagnostic::error("this is not valid Rust").at(place, message))
    };
    let tokens = text
        .parse::<TokenStream>()
        .map_err(|error| invalid(error.span(), "not a Rust token".into()))?;
    if text.len() > MAX_STATEMENT_TOKENS && !fits(tokens.clone(), MAX_STATEMENT_TOKENS) {
        return Err(Unparsed::TooLarge);
    }
    parser.parse2(tokens).map_err(|error| invalid(error.span(), error.to_string()))
}

/// Whether each statement, with those around it, has no more tokens than `allowance`.
fn fits(tokens: TokenStream, allowance: usize) -> bool {
    let mut used = 0;
    for token in tokens {
        match &token {
            TokenTree::Punct(punct) if punct.as_char() == ';' => used = 0,
            _ => used += 1,
        }
        if used > allowance {
            return false;
        }
        if let TokenTree::Group(group) = token
            && !fits(group.stream(), allowance - used)
        {
            return false;
        }
    }
    true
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
