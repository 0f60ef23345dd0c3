//! From `.mly` files to an LR(1) automaton.
//!
//! A *rule* is what the user names, and a *branch* one of its alternatives. Applying a rule to its
//! arguments gives an *instance*, whose branches are *clauses*. Inlining leaves *nonterminals* and
//! *productions*. A *token* comes from the lexer; the *terminals* are the tokens, `error` and `#`.
#![forbid(unsafe_code)]
#![allow(rustdoc::private_intra_doc_links, reason = "only maintainers read these pages")]

pub mod expand;
pub mod grammar;
mod inline;
#[cfg(feature = "cli")]
pub mod interpret;
pub mod join;
pub mod lr;
pub mod messages;
#[cfg(all(test, feature = "cli"))]
mod properties;
pub mod read;
pub mod sentence;
mod sorts;
pub mod syntax;
pub mod tree;

use grammar::analysis::Analysis;
use grammar::{Grammar, ProductionId, Symbol};
use join::Joined;
use lr::{Automaton, Construction, StateId};
use rmenhir_common::collections::Gather;
use rmenhir_common::diagnostic::{Diagnostics, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::source::{FileId, Sources};

/// The form of a generated parser. Both forms have the same interface and behaviour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// Each state is Rust code. This is the faster one.
    Code,
    /// The automaton is a compressed table. This compiles sooner when the grammar is large.
    Table,
}

/// The fields are named after the command's flags.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub actions: Option<Language>,
    pub construction: Construction,
    /// `None` picks by size.
    pub backend: Option<Backend>,
    pub no_stdlib: bool,
    pub no_inline: bool,
    pub no_dollars: bool,
    pub require_aliases: bool,
    pub unused_token: Vec<String>,
    pub unused_tokens: bool,
    pub unused_precedence_levels: bool,
    pub only_tokens: bool,
    pub external_tokens: Option<String>,
    pub cst: bool,
    pub trace: bool,
    /// Whether a conflict that `%expect` does not allow for is an error.
    pub deny_conflicts: bool,
    /// A `.messages` file whose texts go into the parser.
    pub messages: Option<FileId>,
}

/// A grammar with its automaton: what reports, the interpreter and the back ends work from.
pub struct Parser {
    pub grammar: Grammar,
    pub analysis: Analysis,
    pub automaton: Automaton,
}

/// From files to rules. No names or anonymous rules are left.
pub fn join(
    sources: &mut Sources,
    files: &[FileId],
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<Joined, Reported> {
    let language = options.actions.unwrap_or_else(|| read::language(sources, files));
    let specs: Vec<_> =
        files.iter().map(|&file| read::read(sources, file, language, diagnostics)).gather();
    let mut specs = specs.into_iter().gather::<Result<Vec<_>, _>>()?;
    let standard =
        (!options.no_stdlib).then(|| sources.add("standard.mly", include_str!("standard.mly")));
    if let Some(file) = standard {
        specs.push(read::read(sources, file, Language::Rust, diagnostics)?);
    }
    join::join(sources, &specs, standard, language, options, diagnostics)
}

/// From files to a plain grammar that has passed its checks. No parameters or `%inline` are left.
pub fn grammar(
    sources: &mut Sources,
    files: &[FileId],
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<(Grammar, Analysis), Reported> {
    let joined = join(sources, files, options, diagnostics)?;
    sorts::check(sources, &joined, diagnostics)?;
    let expanded = expand::expand(joined, diagnostics)?;
    let grammar = inline::inline(expanded, !options.no_inline, diagnostics)?;
    let analysis = Analysis::new(&grammar);
    grammar::checks::check(&grammar, &analysis, options, diagnostics)?;
    Ok((grammar, analysis))
}

impl Parser {
    /// Builds the automaton. Its conflicts are not reported yet.
    pub fn new(
        grammar: Grammar,
        analysis: Analysis,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) -> Result<Parser, Reported> {
        let automaton = Automaton::new(&grammar, &analysis, options.construction)
            .map_err(|error| diagnostics.fail(error))?;
        Ok(Parser { grammar, analysis, automaton })
    }

    /// What a reduction does to a stack of states.
    pub(crate) fn reduce_states(&self, states: &mut Vec<StateId>, production: ProductionId) {
        let production = &self.grammar.productions[production];
        states.truncate(states.len() - production.rhs.len());
        let origin = &self.automaton.states[states[states.len() - 1]];
        states.push(
            origin.target(Symbol::Nonterminal(production.lhs)).expect("a reduction has its goto"),
        );
    }

    /// Warns of the declarations and productions that the automaton makes no use of, and
    /// refuses in a grammar written for Menhir the conflicts that Menhir refuses.
    pub fn warn_unused(&self, options: &Options, diagnostics: &mut Diagnostics) {
        if !options.unused_precedence_levels {
            lr::warnings::unused_precedence(&self.grammar, &self.automaton, diagnostics);
        }
        lr::warnings::never_reduced(&self.grammar, &self.analysis, &self.automaton, diagnostics);
        if self.grammar.declarations().language == Language::Ocaml && !options.cst {
            lr::warnings::unordered_reductions(&self.grammar, &self.automaton, diagnostics);
        }
    }
}
