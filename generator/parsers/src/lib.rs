//! Writes a parser in Rust.
//!
//! The whole parser is one function, because only inside a function does rustc infer types. It
//! opens with a stand-in for each type ([`layout`]) and a closure for each action ([`actions`]).
//! Then comes the automaton, as code ([`direct`]) or as closures for the runtime's table-driven
//! machine ([`driven`]). Both forms carry the [`tables`], from which errors are explained.
#![forbid(unsafe_code)]
#![allow(rustdoc::private_intra_doc_links, reason = "only maintainers read these pages")]

mod actions;
mod arm;
mod direct;
mod driven;
mod interface;
mod layout;
mod order;
mod pack;
mod positions;
mod reduce;
mod signature;
mod switch;
mod tables;
mod validate;
mod words;

use layout::Layout;
use rmenhir_common::code::Code;
use rmenhir_common::collections::Gather;
use rmenhir_common::diagnostic::{Diagnostics, Reported};
use rmenhir_common::source::{FileId, Sources};
use rmenhir_grammars::join::Joined;
use rmenhir_grammars::lr::StateId;
use rmenhir_grammars::{Backend, Options, Parser};
use signature::{Signature, TokenType};
pub use validate::{require_rust, validate};

/// The largest automaton, in states and shifts, that is written as code unless asked otherwise.
/// An optimised build of this much code takes about ten seconds, and the time grows faster than it.
const MAX_DIRECT_SIZE: usize = 600;

/// What every part of the output is written from.
struct Plan<'a> {
    sources: &'a Sources,
    parser: &'a Parser,
    options: &'a Options,
    signature: Signature,
    layout: Layout,
    brackets: Vec<words::Bracket>,
    recovers: bool,
}

/// The parser for a grammar that has passed [`validate`]. `messages` are in the order of their states.
pub fn generate(
    sources: &Sources,
    files: &[FileId],
    parser: &Parser,
    options: &Options,
    messages: &[(StateId, String)],
) -> Code {
    let declarations = parser.grammar.declarations();
    let plan = Plan {
        sources,
        parser,
        options,
        signature: Signature::new(sources, &parser.grammar, options),
        layout: Layout::new(sources, parser, options.cst),
        brackets: words::brackets(&parser.grammar),
        recovers: parser.grammar.uses_error(),
    };
    let size: usize = parser.automaton.states.iter().map(|state| 1 + state.shifts().count()).sum();
    let backend = match options.backend {
        // Only the machine can log its steps; they are the same in both forms.
        _ if options.trace => Backend::Table,
        Some(backend) => backend,
        None if size <= MAX_DIRECT_SIZE => Backend::Code,
        None => Backend::Table,
    };

    let mut code =
        opening(sources, files, &parser.grammar.expanded.joined, options, &plan.signature.token);
    plan.start_functions(&mut code);
    plan.open_run_function(&mut code);
    plan.actions(&mut code);
    match backend {
        Backend::Code => plan.direct(&mut code),
        Backend::Table => plan.driven(&mut code),
    }
    code.lines("}\n\n");
    if let Some(clone) = declarations.push {
        plan.push_functions(&mut code, clone);
    }
    plan.kind_function(&mut code);
    plan.tables(&mut code, messages);
    if !options.cst {
        for &trailer in declarations.trailers.iter() {
            code.items(sources, trailer);
        }
    }
    code
}

/// Just the headers and the `Token` type.
pub fn only_tokens(
    sources: &Sources,
    files: &[FileId],
    joined: &Joined,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<Code, Reported> {
    require_rust(sources, &joined.declarations, options, diagnostics)?;
    validate::declarations(sources, &joined.declarations, options, diagnostics);
    diagnostics.check()?;
    Ok(opening(
        sources,
        files,
        joined,
        options,
        &TokenType::new(sources, &joined.declarations, options),
    ))
}

fn opening(
    sources: &Sources,
    files: &[FileId],
    joined: &Joined,
    options: &Options,
    token: &TokenType,
) -> Code {
    let names: Vec<&str> = files.iter().map(|&file| sources.file(file).name.as_str()).gather();
    let mut code = Code::with_preamble("rmenhir", &names.join(", "));
    if !options.cst {
        for &header in joined.declarations.headers.iter() {
            code.items(sources, header);
        }
    }
    if options.external_tokens.is_none() {
        interface::token_enum(&mut code, sources, &joined.declarations, token);
    }
    code
}
