//! Checks what shapes the generated items: generics, patterns, attributes and visibility.

use super::check;
use crate::generics::declared;
use crate::item::{ATTR, VISIBILITY, payloads};
use crate::signature::{split_parameter, words};
use crate::tokens::written_pattern;
use rmenhir_common::collections::IndexMap;
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics};
use rmenhir_common::host::Language;
use rmenhir_common::host::rust::{self, Unparsed};
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::Options;
use rmenhir_grammars::declarations::{Declarations, TerminalInfo, twice};
use rmenhir_grammars::syntax::Attribute;
use syn::punctuated::Punctuated;

pub(super) fn generics(
    sources: &Sources,
    declarations: &Declarations,
    diagnostics: &mut Diagnostics,
) {
    let mut names = IndexMap::default();
    for &list in &declarations.generics {
        let parser = Punctuated::<syn::GenericParam, syn::Token![,]>::parse_terminated;
        let parsed = match rust::parse_with(parser, sources.text(list), list) {
            Ok(parsed) => parsed,
            Err(Unparsed::TooLarge) => continue,
            Err(Unparsed::Invalid(error)) => {
                diagnostics.push(error.help("for example: `%generics <'a, T: Clone>`"));
                continue;
            }
        };
        for (generic, parsed) in declared(sources, list).into_iter().zip(&parsed) {
            let loc = generic.written.unwrap_or(list);
            if matches!(parsed, syn::GenericParam::Type(it) if it.default.is_some())
                || matches!(parsed, syn::GenericParam::Const(it) if it.default.is_some())
            {
                let message = "a generic parameter of a function cannot have a default";
                diagnostics.push(Diagnostic::error(message).at(loc, ""));
            }
            if let Some(first) = names.insert(generic.name.clone(), loc) {
                let message = format!("there are two generic parameters named `{}`", generic.name);
                diagnostics.push(twice(message, loc, first));
            }
        }
    }
    parameters_meant_as_types(sources, declarations, diagnostics);
}

/// In Menhir, `%parameter <B: Builder>` takes a module, whose types the grammar can then name.
fn parameters_meant_as_types(
    sources: &Sources,
    declarations: &Declarations,
    diagnostics: &mut Diagnostics,
) {
    let parameters = declarations.parameters.iter().filter_map(|&it| split_parameter(sources, it));
    let items =
        declarations.headers.iter().chain(&declarations.trailers).chain(&declarations.generics);
    for (name, ty) in parameters.clone() {
        let text = sources.text(name);
        let mentions = |loc: Loc| words(sources, loc).contains(&text);
        if text.starts_with(char::is_uppercase)
            && let Some((_, user)) = parameters.clone().find(|&(_, it)| it != ty && mentions(it))
            && !items.clone().any(|&loc| mentions(loc))
            && !mentions(ty)
            && let [.., bound] = words(sources, ty)[..]
            && (bound == ">" || bound.starts_with(char::is_uppercase))
        {
            diagnostics.push(
                Diagnostic::error(format!("`%parameter` declares a value, but `{text}` is a type"))
                    .at(name, "")
                    .also(user, "used as a type here")
                    .help(format!("write `%generics <{text}: {}>`", sources.text(ty))),
            );
        }
    }
}

pub(super) fn attributes(
    sources: &Sources,
    attributes: &[Attribute],
    diagnostics: &mut Diagnostics,
) {
    for loc in payloads(attributes, ATTR) {
        if let Err(Unparsed::Invalid(error)) = rust::parse::<syn::Meta>(sources.text(loc), loc) {
            diagnostics.push(error.help("write what is inside `#[…]`, as in `[@attr must_use]`"));
        }
    }
    for loc in payloads(attributes, VISIBILITY) {
        check::<syn::Visibility>(sources, loc, diagnostics);
    }
}

pub(super) fn pattern(
    sources: &Sources,
    token: &TerminalInfo,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    let Some(loc) = written_pattern(token) else { return };
    if options.external_tokens.is_none() {
        let help =
            format!("name that type with {}", diagnostics.door.option("external-tokens", "crate"));
        let warning = Diagnostic::warning("a pattern is only for a `Token` type of your own");
        return diagnostics.push(warning.at(loc, "").help(help));
    }
    let (name, text) = (&token.name, sources.text(loc));
    let rust = text.replace('$', "_");
    if let Err(Unparsed::Invalid(error)) = rust::parse_with(syn::Pat::parse_multi, &rust, loc) {
        return diagnostics.push(error);
    }
    let hole = pieces(text, loc, Language::Rust).find(|(_, word)| *word == "$");
    match (hole, token.ty) {
        (None, Some(ty)) if words(sources, ty) != ["(", ")"] => diagnostics.push(
            Diagnostic::error(format!("the pattern of `{name}` does not say where its payload is"))
                .at(loc, "")
                .help("write `$` in its place, as in `Token::Int { value: $, .. }`"),
        ),
        (Some((range, _)), None) => diagnostics.push(
            Diagnostic::error(format!("`{name}` has no payload"))
                .at(loc.part(range), "")
                .help(format!("write `_` here, or give it a type: `%token <…> {name}`")),
        ),
        _ => {}
    }
}
