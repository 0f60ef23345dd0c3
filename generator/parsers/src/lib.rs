//! Writes a parser in Rust.
//!
//! The whole parser is one function, because only inside a function does rustc infer types. It
//! opens with a stand-in for each type ([`layout`]) and a closure for each action ([`actions`]).
//! Then comes the automaton, as code ([`direct`]) or as closures for the runtime's table-driven
//! machine ([`driven`]), which reads [`dense`] tables. Both forms carry the compressed [`tables`],
//! from which errors are explained.
#![forbid(unsafe_code)]
#![allow(rustdoc::private_intra_doc_links, reason = "only maintainers read these pages")]

mod actions;
mod arm;
mod dense;
mod direct;
mod doubts;
mod driven;
mod generics;
mod interface;
mod item;
mod layout;
mod lists;
mod order;
mod outlook;
mod pack;
mod positions;
mod push;
mod reduce;
mod repair;
mod signature;
#[cfg(feature = "cli")]
mod simulate;
mod statics;
mod switch;
mod tables;
mod tokens;
mod tree;
pub mod typing;
mod validate;
mod words;

use layout::Layout;
use rmenhir_common::code::Code;
use rmenhir_common::collections::IndexVec;
use rmenhir_common::diagnostic::{Diagnostics, Reported};
use rmenhir_common::source::{FileId, Sources};
use rmenhir_grammars::grammar::Terminal;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::join::Joined;
use rmenhir_grammars::lr::StateId;
use rmenhir_grammars::{Backend, Options, Parser};
use signature::Signature;
#[cfg(feature = "cli")]
pub use simulate::{Simulator, TreeSimulator};
use tokens::TokenType;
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
    /// The classes that have a stack, in order.
    stacks: Vec<layout::Class>,
    brackets: Vec<words::Bracket>,
    /// Whether the grammar has `error` rules, `%repair`, and conflicts that `%glr` follows.
    recovers: bool,
    repairs: bool,
    forks: bool,
    /// The tokens on which each state has several actions to follow.
    fork_tokens: IndexVec<StateId, TokenSet>,
    /// What the machine reads, if not the compressed tables.
    dense: Option<dense::Dense<'a>>,
    /// With `--tree`.
    shape: Option<tree::Shape>,
}

impl<'a> Plan<'a> {
    fn new(sources: &'a Sources, parser: &'a Parser, options: &'a Options) -> Self {
        let Parser { grammar, automaton, .. } = parser;
        let layout = Layout::new(sources, parser, options.ignores_actions());
        let fork_tokens = |state| {
            let tokens = automaton.forks(grammar, state).into_iter().map(|(token, _)| token);
            TokenSet::of(grammar.terminals().len(), tokens)
        };
        Plan {
            sources,
            parser,
            options,
            signature: Signature::new(sources, grammar, options),
            stacks: layout.stacks(),
            layout,
            brackets: words::brackets(grammar),
            recovers: grammar.uses_error(),
            repairs: grammar.declarations().repair.is_some() || options.tree,
            forks: parser.has_forks(),
            fork_tokens: automaton.states.ids().map(fork_tokens).collect(),
            dense: None,
            shape: options.tree.then(|| tree::Shape::new(grammar, &parser.analysis)),
        }
    }

    /// Writes the functions of a parser that runs actions.
    fn functions(&self, code: &mut Code, backend: Backend) {
        self.start_functions(code);
        if self.repairs {
            self.repairing_functions(code);
        }
        self.open_run_function(code);
        self.actions(code);
        match backend {
            Backend::Code if self.repairs => {
                code.lines("if __errors.is_some() {");
                self.driven(code);
                code.lines("} else {");
                self.direct(code);
                code.lines("}");
            }
            Backend::Code => self.direct(code),
            Backend::Table => self.driven(code),
        }
        code.lines("}\n\n");
        if let Some(clone) = self.parser.grammar.declarations().push {
            self.push_functions(code, clone);
        }
    }

    /// Whether direct code has tokens that it leaves to the machine.
    fn hands_over(&self) -> bool {
        self.recovers || self.forks
    }

    fn looks_ahead(&self) -> bool {
        self.repairs || self.forks
    }

    fn is_opener(&self, token: Terminal) -> bool {
        self.brackets.iter().any(|bracket| bracket.open == token)
    }

    fn is_closer(&self, token: Terminal) -> bool {
        self.brackets.iter().any(|bracket| bracket.close == token)
    }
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
    let mut plan = Plan::new(sources, parser, options);
    let size: usize = parser.automaton.states.iter().map(|state| 1 + state.shifts().count()).sum();
    let backend = match options.backend {
        // Only the machine can log its steps.
        _ if options.trace => Backend::Table,
        Some(backend) => backend,
        None if size <= MAX_DIRECT_SIZE => Backend::Code,
        None => Backend::Table,
    };
    // Where the machine only recovers for direct code, its speed does not matter.
    let wants_dense = !options.trace
        && (backend == Backend::Table || declarations.push.is_some() || plan.looks_ahead());
    plan.dense = if wants_dense { dense::Dense::new(&plan) } else { None };

    let mut code =
        opening(sources, files, &parser.grammar.expanded.joined, options, &plan.signature.token);
    match &plan.shape {
        Some(shape) => plan.tree_parser(&mut code, shape),
        None => plan.functions(&mut code, backend),
    }
    plan.kind_function(&mut code);
    plan.write_tables(&mut code, messages);
    if let Some(dense) = &plan.dense {
        dense.write(&mut code);
    }
    if !options.ignores_code(declarations.language) {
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
    let names: Vec<&str> = files.iter().map(|&file| sources.file(file).name.as_str()).collect();
    let mut code = Code::with_preamble("rmenhir", &names.join(", "));
    if !options.ignores_code(joined.declarations.language) {
        for &header in joined.declarations.headers.iter() {
            code.items(sources, header);
        }
    }
    if options.external_tokens.is_none() {
        token.define(&mut code, sources, &joined.declarations);
    }
    code
}
