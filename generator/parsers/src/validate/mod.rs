//! Checks the Rust in a grammar, so that a slip is reported in the spec and not in generated code.

mod interface;
mod repair;

use super::signature::split_parameter;
use rmenhir_common::collections::{IndexMap, IndexSet, IteratorExt};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::host::rust::{self, Unparsed};
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::Options;
use rmenhir_grammars::declarations::{Declarations, twice};
use rmenhir_grammars::grammar::Grammar;
use rmenhir_grammars::join::action::{Body, Pattern};
use rmenhir_grammars::read::ocaml_hint;
use syn::parse::Parse;
use syn::punctuated::Punctuated;

/// Refuses to make Rust of OCaml.
pub fn require_rust(
    sources: &Sources,
    declarations: &Declarations,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    if declarations.language == Language::Rust || options.ignores_actions() {
        return Ok(());
    }
    let tokens = declarations.terminals.iter();
    let evidence = declarations
        .headers
        .iter()
        .copied()
        .chain(tokens.clone().filter_map(|token| token.ty))
        .next();
    let first_line = |loc: Loc| {
        let text = sources.text(loc);
        let start = text.len() - text.trim_start().len();
        loc.part(start..start + text[start..].lines().next().map_or(0, str::len))
    };
    let door = diagnostics.door;
    let error = Diagnostic::error(
        "the actions of this grammar are in OCaml, so they cannot go into a Rust parser",
    )
    .help(format!(
        "{} writes a parser that builds a tree, {} starts a port, and {} only analyses",
        door.switch("cst"),
        door.command("rmenhir", "--skeleton"),
        door.command("rmenhir", "--check"),
    ))
    .note(format!(
        "if they are meant to be Rust, {} shows what is wrong with them",
        door.command("rmenhir", "--actions rust"),
    ));
    let place = evidence.map(first_line).or(tokens.filter_map(|token| token.loc).next());
    Err(diagnostics.fail(match place {
        Some(loc) => error.at(loc, ""),
        None => error,
    }))
}

/// Reports the host code that Rust would not read, and the names that it cannot spell.
pub fn validate(
    sources: &Sources,
    grammar: &Grammar,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    let joined = &grammar.expanded.joined;
    if joined.declarations.language == Language::Ocaml && !options.ignores_actions() {
        return;
    }
    declarations(sources, &joined.declarations, options, diagnostics);
    repair::attributes(sources, grammar, options, diagnostics);
    for &(rule, loc) in &joined.starts {
        let name = &joined.rules[rule].name;
        check_name(name, loc, diagnostics);
        let twins = [
            ("_push", "push parser", joined.declarations.push.is_some()),
            ("_repaired", "repairing parser", joined.declarations.repair.is_some()),
        ];
        for (suffix, twin, _) in twins.into_iter().filter(|&(_, _, exists)| exists && !options.tree)
        {
            if let Some(other) = name.strip_suffix(suffix)
                && joined.starts.iter().any(|&(rule, _)| joined.rules[rule].name == other)
            {
                let message = format!("`{name}` is also the name of the {twin} of `{other}`");
                diagnostics.push(Diagnostic::error(message).at(loc, ""));
            }
        }
    }
    for &start in grammar.expanded.starts.iter() {
        interface::attributes(sources, &grammar.expanded.instances[start].attributes, diagnostics);
    }
    if options.tree {
        super::tree::validate(grammar, options, diagnostics);
    }
    if options.ignores_actions() {
        return;
    }
    for loc in joined.types.iter().map(|&(_, loc)| loc).distinct() {
        check_type(sources, loc, diagnostics);
    }
    let (mut seen, mut may_hint) = (IndexSet::default(), options.actions.is_none());
    for action in
        joined.branches.iter().filter(|branch| !branch.standard).map(|branch| &branch.action)
    {
        for pattern in action.patterns.iter().flatten() {
            check_pattern(pattern, diagnostics);
        }
        match action.body {
            Body::Code(loc) if seen.insert(loc) => {
                let mut text = sources.text(loc).to_owned();
                for (keyword, _) in &action.keywords {
                    let range = keyword.start() - loc.start()..keyword.end() - loc.start();
                    text.replace_range(range.clone(), &"x".repeat(range.len()));
                }
                if let Err(Unparsed::Invalid(error)) = rust::parse::<syn::Block>(&text, loc) {
                    let hint = || ocaml_hint(sources, loc.file, diagnostics.door);
                    let hint = std::mem::take(&mut may_hint).then(hint).flatten();
                    diagnostics.push(error.help_if(hint));
                }
            }
            Body::Apply { function: Some(loc), .. } => {
                check::<syn::Expr>(sources, loc, diagnostics)
            }
            _ => {}
        }
    }
}

pub(super) fn declarations(
    sources: &Sources,
    declarations: &Declarations,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    for token in declarations.terminals.iter() {
        if let Some(loc) = token.loc {
            check_name(&token.name, loc, diagnostics);
            interface::attributes(sources, &token.attributes, diagnostics);
            interface::pattern(sources, token, options, diagnostics);
        }
    }
    interface::attributes(sources, &declarations.attributes, diagnostics);
    if let Some(path) =
        options.external_tokens.as_ref().filter(|path| syn::parse_str::<syn::Path>(path).is_err())
    {
        diagnostics.push(Diagnostic::error(format!(
            "`{path}` is not the path of a module, such as `crate::tokens`"
        )));
    }
    if options.ignores_code(declarations.language) {
        return;
    }
    interface::generics(sources, declarations, diagnostics);
    for &loc in declarations.headers.iter().chain(&declarations.trailers) {
        check::<syn::File>(sources, loc, diagnostics);
    }
    let types = declarations
        .terminals
        .iter()
        .filter_map(|token| token.ty)
        .chain(declarations.error_type)
        .distinct();
    for loc in types {
        check_type(sources, loc, diagnostics);
    }
    if let Some(loc) = declarations.derive
        && let Err(Unparsed::Invalid(error)) = rust::parse_with(
            Punctuated::<syn::Path, syn::Token![,]>::parse_terminated,
            sources.text(loc),
            loc,
        )
    {
        diagnostics.push(error);
    }
    let mut names = IndexMap::default();
    for &loc in &declarations.parameters {
        let Some((name, ty)) = split_parameter(sources, loc) else {
            diagnostics.push(
                Diagnostic::error("a parameter needs a name and a type")
                    .at(loc, "")
                    .help("for example: `%parameter <env: &Env>`"),
            );
            continue;
        };
        check::<syn::Ident>(sources, name, diagnostics);
        check_type(sources, ty, diagnostics);
        if let Some(first) = names.insert(sources.text(name), name) {
            diagnostics.push(twice(
                format!("there are two parameters named `{}`", sources.text(name)),
                name,
                first,
            ));
        }
    }
}

/// Code that is too large to be parsed safely is left to rustc.
fn check<T: Parse>(sources: &Sources, loc: Loc, diagnostics: &mut Diagnostics) {
    if let Err(Unparsed::Invalid(error)) = rust::parse::<T>(sources.text(loc), loc) {
        diagnostics.push(error);
    }
}

fn check_type(sources: &Sources, loc: Loc, diagnostics: &mut Diagnostics) {
    let text = sources.text(loc);
    if text.trim().is_empty() {
        diagnostics.push(
            Diagnostic::error("this type is empty").at(loc, "").help("the unit type is `()`"),
        );
    } else {
        check::<syn::Type>(sources, loc, diagnostics);
    }
}

fn check_name(name: &str, loc: Loc, diagnostics: &mut Diagnostics) {
    if rust::identifier(name)
        .is_none_or(|name| !name.is_ascii() && syn::parse_str::<syn::Ident>(&name).is_err())
    {
        diagnostics.push(
            Diagnostic::error(format!("Rust cannot use `{name}` as a name"))
                .at(loc, "")
                .help(format!("rename it, for example to `{name}_`")),
        );
    }
}

fn check_pattern(pattern: &Pattern, diagnostics: &mut Diagnostics) {
    match pattern {
        Pattern::Variable(name, Some(loc)) => check_name(name, *loc, diagnostics),
        Pattern::Tuple(parts) => parts.iter().for_each(|part| check_pattern(part, diagnostics)),
        _ => {}
    }
}
