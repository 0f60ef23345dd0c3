//! The Rust name, parameters and type of a rule.

use crate::syntax::{self, Name};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::host::rust::{self, Unparsed};
use rmenhir_common::source::{Loc, Sources};
use syn::Token;
use syn::parse::ParseStream;

pub struct Signature {
    /// As Rust spells it.
    pub name: String,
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

fn diagnostic(unparsed: Unparsed, loc: Loc) -> Diagnostic {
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
        Ok(Signature {
            name: identifier(&rule.name)?,
            parameters: parameters.unwrap_or_default(),
            result: rule.result.or(first.result),
        })
    }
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
            let (start, mut cursor) = (input.span().byte_range().start, input.cursor());
            input.parse::<syn::Type>()?;
            let mut end = start;
            while let Some((token, next)) = cursor.token_tree().filter(|_| cursor != input.cursor())
            {
                (end, cursor) = (token.span().byte_range().end, next);
            }
            list.push(Parameter { name: name.to_string(), ty: loc.part(start..end) });
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(list)
    };
    rust::parse_with(parser, text, loc)
        .map_err(|fault| diagnostic(fault, loc).help("parameters are written `(name: Type, …)`"))
}
