//! The Rust name, parameters and type of a rule.

use super::generics::Generics;
use crate::syntax::{self, Name};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::host::rust::{self, Unparsed};
use rmenhir_common::source::{Loc, Sources};
use syn::Token;
use syn::parse::{Parse, ParseStream};

pub struct Signature {
    /// As Rust spells it.
    pub name: String,
    pub generics: Generics,
    pub parameters: Vec<Parameter>,
    /// `None` stands for `Token`.
    pub result: Option<Loc>,
}

pub(crate) struct Parameter {
    pub name: String,
    pub ty: Loc,
}

/// How Rust spells the name of a rule or of a binding.
pub(crate) fn identifier(name: &Name) -> Result<String, Diagnostic> {
    let fault = |message| Diagnostic::error(message).at(name.loc, "").help("choose another name");
    if name.text == "lexbuf" {
        return Err(fault("`lexbuf` already names the input in actions".to_owned()));
    }
    rust::identifier(&name.text)
        .filter(|spelling| rust::parse::<syn::Ident>(spelling, name.loc).is_ok())
        .ok_or_else(|| fault(format!("Rust cannot use `{}` as a name", name.text)))
}

pub(super) fn diagnostic(unparsed: Unparsed, loc: Loc) -> Diagnostic {
    match unparsed {
        Unparsed::Invalid(diagnostic) => diagnostic,
        Unparsed::TooLarge => {
            let limit = rust::MAX_STATEMENT_TOKENS;
            Diagnostic::error(format!("this is longer than the limit of {limit} tokens"))
                .at(loc, "")
        }
    }
}

pub(super) fn check_type(sources: &Sources, loc: Loc) -> Result<(), Diagnostic> {
    rust::parse::<syn::Type>(sources.text(loc), loc)
        .map(drop)
        .map_err(|fault| diagnostic(fault, loc))
}

impl Signature {
    pub(super) fn new(
        sources: &Sources,
        rule: &syntax::Rule,
        first: &syntax::Rule,
    ) -> Result<Self, Diagnostic> {
        rule.result.map(|loc| check_type(sources, loc)).transpose()?;
        let parameters =
            rule.parameters.map(|loc| parameters(sources.text(loc), loc)).transpose()?;
        let generics = rule.generics.map(|loc| Generics::new(sources, loc)).transpose()?;
        Ok(Signature {
            generics: generics.unwrap_or_default(),
            name: identifier(&rule.name)?,
            parameters: parameters.unwrap_or_default(),
            result: rule.result.or(first.result),
        })
    }
}

/// The next phrase of `input`, which is the text at `loc`, and its place.
pub(super) fn parse_located<T: Parse>(input: ParseStream, loc: Loc) -> syn::Result<(T, Loc)> {
    let (start, mut cursor) = (input.span().byte_range().start, input.cursor());
    let phrase = input.parse()?;
    let mut end = start;
    while let Some((token, next)) = cursor.token_tree().filter(|_| cursor != input.cursor()) {
        (end, cursor) = (token.span().byte_range().end, next);
    }
    Ok((phrase, loc.part(start..end)))
}

fn parameters(text: &str, loc: Loc) -> Result<Vec<Parameter>, Diagnostic> {
    let parser = |input: ParseStream| {
        let mut list: Vec<Parameter> = Vec::new();
        while !input.is_empty() {
            input.parse::<Option<Token![mut]>>()?;
            let name: syn::Ident = input.parse()?;
            if name == "lexbuf" || list.iter().any(|earlier| name == earlier.name) {
                return Err(syn::Error::new(name.span(), "the rule already has this parameter"));
            }
            input.parse::<Token![:]>()?;
            let (_, ty) = parse_located::<syn::Type>(input, loc)?;
            list.push(Parameter { name: name.to_string(), ty });
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(list)
    };
    rust::parse_with(parser, text, loc)
        .map_err(|fault| diagnostic(fault, loc).help("parameters are written `(name: Type, …)`"))
}
