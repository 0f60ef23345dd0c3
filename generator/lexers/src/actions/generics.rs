//! The generic parameters of a rule.

use super::signature::{diagnostic, parse_located};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::host::rust;
use rmenhir_common::source::{Loc, Sources};
use syn::parse::ParseStream;
use syn::{GenericParam, Token};

#[derive(Default)]
pub struct Generics {
    pub lifetimes: Vec<Generic>,
    /// Types and constants.
    pub others: Vec<Generic>,
    /// The declarations of `others`, without blanks.
    spelling: String,
}

pub struct Generic {
    pub name: String,
    /// With its bounds.
    pub loc: Loc,
}

impl Generics {
    /// Reads what stands between `<` and `>`.
    pub(super) fn new(sources: &Sources, loc: Loc) -> Result<Self, Diagnostic> {
        let parser = |input: ParseStream| {
            let mut generics = Generics::default();
            while !input.is_empty() {
                let (parameter, loc) = parse_located(input, loc)?;
                let (list, name) = match parameter {
                    GenericParam::Lifetime(it) => {
                        (&mut generics.lifetimes, it.lifetime.to_string())
                    }
                    GenericParam::Type(it) => (&mut generics.others, it.ident.to_string()),
                    GenericParam::Const(it) => (&mut generics.others, it.ident.to_string()),
                };
                list.push(Generic { name, loc });
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            let texts = generics.others.iter().map(|other| sources.text(other.loc));
            generics.spelling =
                texts.flat_map(|text| text.split_whitespace().chain([","])).collect();
            Ok(generics)
        };
        rust::parse_with(parser, sources.text(loc), loc).map_err(|fault| {
            diagnostic(fault, loc).help("generic parameters are written `<'a, T: Bound>`")
        })
    }

    /// Whether rules with these parameters can share a function.
    pub(super) fn agree_with(&self, other: &Generics) -> bool {
        self.spelling == other.spelling
    }

    /// What follows the name of a function to pass the types and constants on, such as `::<T,N>`.
    pub fn turbofish(&self) -> String {
        let names: Vec<_> = self.others.iter().map(|other| other.name.as_str()).collect();
        if names.is_empty() { String::new() } else { format!("::<{}>", names.join(",")) }
    }
}
