//! The types and lifetimes that the generated functions are declared with.

use super::generics::Generics;
use super::tokens::TokenType;
use rmenhir_common::code::Edit;
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::Options;
use rmenhir_grammars::grammar::Grammar;

pub(super) struct Signature {
    pub token: TokenType,
    pub error: String,
    pub generics: Generics,
    pub parameters: Vec<Parameter>,
}

pub(super) struct Parameter {
    pub name: Loc,
    pub ty: Loc,
    pub passing: Passing,
}

/// How an action gets at a parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passing {
    Copied,
    Reborrowed,
    /// Taken out of an `Option` and put back, so that the action sees it under its own type.
    Lent,
}

pub(super) fn words(sources: &Sources, loc: Loc) -> Vec<&str> {
    pieces(sources.text(loc), loc, Language::Rust).map(|(_, word)| word).collect()
}

/// The name and the type in `name: Type` or `mut name: Type`.
pub(super) fn split_parameter(sources: &Sources, loc: Loc) -> Option<(Loc, Loc)> {
    let text = sources.text(loc);
    let mut pieces =
        pieces(text, loc, Language::Rust).skip_while(|(_, word)| *word == "mut").peekable();
    let (start, _) = pieces.peek()?.clone();
    let (colon, _) = pieces
        .find(|(_, word)| *word == ":")
        .filter(|(colon, _)| !text[colon.end..].starts_with(':'))?;
    let ty = text.len() - text[colon.end..].trim_start().len();
    Some((
        loc.part(start.start..text[..colon.start].trim_end().len().max(start.start)),
        loc.part(ty..text.trim_end().len().max(ty)),
    ))
}

impl Signature {
    pub fn new(sources: &Sources, grammar: &Grammar, options: &Options) -> Self {
        let declarations = grammar.declarations();
        let parameter = |(name, ty)| {
            let passing = match words(sources, ty)[..] {
                ["&", "mut", ..] | ["&", _, "mut", ..] => Passing::Reborrowed,
                ["&", ..] => Passing::Copied,
                _ => Passing::Lent,
            };
            Parameter { name, ty, passing }
        };
        let written = declarations.parameters.iter().filter(|_| !options.ignores_actions());
        let parameters: Vec<_> =
            written.filter_map(|&loc| split_parameter(sources, loc)).map(parameter).collect();
        let has_types = !options.ignores_code(declarations.language);
        let error_type = declarations.error_type.filter(|_| has_types);
        let declared = declarations.terminals.iter().map(|token| token.ty).chain(
            grammar.expanded.instances.iter().map(|instance| instance.ty.filter(|_| !options.tree)),
        );
        let types = declared
            .flatten()
            .filter(|_| has_types)
            .chain(parameters.iter().map(|parameter| parameter.ty))
            .chain(error_type);
        let lists = if has_types { &declarations.generics } else { &[][..] };
        Signature {
            token: TokenType::new(sources, declarations, options),
            error: error_type.map_or("::rmenhir_runtime::Error".into(), |loc| {
                sources.text(loc).trim_matches(' ').into()
            }),
            generics: match options.tree {
                // Only those that tokens or errors have could be inferred.
                true => Generics::of_type(sources, lists, &types.collect::<Vec<_>>()),
                false => Generics::of_functions(sources, lists, types),
            },
            parameters,
        }
    }
}

/// Edits that give each elided lifetime of `ty` a name, which is added to `names`. Those of
/// function types are left alone.
pub(super) fn name_elided_lifetimes(
    sources: &Sources,
    ty: Loc,
    names: &mut Vec<String>,
) -> Vec<Edit> {
    let pieces: Vec<_> = pieces(sources.text(ty), ty, Language::Rust).collect();
    let (mut edits, mut depth, mut function_depth) = (Vec::new(), 0_isize, None);
    for (index, (range, word)) in pieces.iter().enumerate() {
        let next = pieces.get(index + 1).map_or("", |(_, word)| word);
        let mut name = |range, suffix| {
            names.push(format!("'__{}", names.len()));
            edits.push(Edit {
                loc: ty.part(range),
                text: format!("'__{}{suffix}", names.len() - 1),
            });
        };
        match *word {
            "Fn" | "FnMut" | "FnOnce" | "fn" => function_depth = function_depth.or(Some(depth)),
            "<" | "(" | "[" => depth += 1,
            ">" if index > 0 && pieces[index - 1].1 == "-" => {}
            ">" | ")" | "]" => depth -= 1,
            "&" if function_depth.is_none() && !next.starts_with('\'') => {
                name(range.end..range.end, " ")
            }
            "'_" if function_depth.is_none() => name(range.clone(), ""),
            _ => {}
        }
        function_depth =
            function_depth.filter(|&outer| depth > outer || (depth == outer && *word != ","));
    }
    edits
}
