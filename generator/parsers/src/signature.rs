//! The types and lifetimes that the generated functions are declared with.

use rmenhir_common::code::Edit;
use rmenhir_common::collections::{Gather, Order};
use rmenhir_common::host::Language;
use rmenhir_common::host::rust::identifier;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::Options;
use rmenhir_grammars::grammar::{Grammar, Terminal};
use rmenhir_grammars::join::declarations::Declarations;

pub(super) struct TokenType {
    /// `Token`, or the path of an external one.
    pub path: String,
    /// `<'input>`, or nothing.
    pub generics: String,
    /// False with `--cst`.
    pub has_payloads: bool,
}

pub(super) struct Signature {
    pub token: TokenType,
    pub error: String,
    /// Every lifetime that a declaration names, and `'input` always.
    pub lifetimes: Vec<String>,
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
    pieces(sources.text(loc), loc, Language::Rust).map(|(_, word)| word).gather()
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

/// The lifetimes that these types name and do not bind themselves, `'input` first.
fn lifetimes(sources: &Sources, types: impl Iterator<Item = Loc>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for ty in types {
        let (mut bound, mut in_binder) = (vec!["'static", "'_"], false);
        for word in words(sources, ty) {
            in_binder = word == "for" || (in_binder && word != ">");
            if in_binder {
                bound.push(word);
            } else if word.starts_with('\'')
                && !bound.contains(&word)
                && !names.iter().any(|name| name == word)
            {
                names.push(word.into());
            }
        }
    }
    names.order_by(|name| name != "'input");
    names
}

impl TokenType {
    pub fn new(sources: &Sources, declarations: &Declarations, options: &Options) -> Self {
        let payloads =
            declarations.terminals.iter().filter_map(|token| token.ty).filter(|_| !options.cst);
        let lifetimes = lifetimes(sources, payloads);
        TokenType {
            path: options
                .external_tokens
                .as_ref()
                .map_or("Token".into(), |module| format!("{module}::Token")),
            generics: if lifetimes.is_empty() {
                String::new()
            } else {
                format!("<{}>", lifetimes.join(", "))
            },
            has_payloads: !options.cst,
        }
    }

    /// The pattern of a token, with `payload` for its value if it has one.
    pub fn pattern(&self, grammar: &Grammar, token: Terminal, payload: &str) -> String {
        let info = &grammar.terminals()[token];
        let variant = format!("{}::{}", self.path, identifier(&info.name).unwrap_or_default());
        if self.has_payloads && info.ty.is_some() {
            format!("{variant}({payload})")
        } else {
            variant
        }
    }
}

impl std::fmt::Display for TokenType {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", self.path, self.generics)
    }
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
        let written = declarations.parameters.iter().filter(|_| !options.cst);
        let parameters: Vec<_> =
            written.filter_map(|&loc| split_parameter(sources, loc)).map(parameter).gather();
        let error_type = declarations.error_type.filter(|_| !options.cst);
        let declared = declarations
            .terminals
            .iter()
            .map(|token| token.ty)
            .chain(grammar.expanded.instances.iter().map(|instance| instance.ty));
        let types = declared
            .flatten()
            .filter(|_| !options.cst)
            .chain(parameters.iter().map(|parameter| parameter.ty))
            .chain(error_type);
        let mut lifetimes = lifetimes(sources, types);
        if lifetimes.first().is_none_or(|first| first != "'input") {
            lifetimes.insert(0, "'input".into());
        }
        Signature {
            token: TokenType::new(sources, declarations, options),
            error: error_type.map_or("::rmenhir_runtime::Error".into(), |loc| {
                sources.text(loc).trim_matches(' ').into()
            }),
            lifetimes,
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
    let pieces: Vec<_> = pieces(sources.text(ty), ty, Language::Rust).gather();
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
