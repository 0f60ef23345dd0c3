//! From `.mly` files to an LR(1) automaton.
//!
//! A *rule* is what the user names, and a *branch* one of its alternatives. Applying a rule to its
//! arguments gives an *instance*, whose branches are *clauses*. Inlining leaves *nonterminals* and
//! *productions*. A *token* comes from the lexer; the *terminals* are the tokens, `error` and `#`.
#![forbid(unsafe_code)]
#![allow(rustdoc::private_intra_doc_links, reason = "only maintainers read these pages")]

pub mod declarations;
pub mod expand;
pub mod grammar;
mod inline;
#[cfg(feature = "cli")]
pub mod interpret;
pub mod join;
pub mod lr;
pub mod messages;
#[cfg(feature = "cli")]
pub mod names;
#[cfg(all(test, feature = "cli"))]
mod properties;
pub mod read;
pub mod sentence;
mod sorts;
pub mod syntax;
pub mod tree;

use grammar::Grammar;
use grammar::analysis::Analysis;
use join::Joined;
use lr::{Automaton, Construction};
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
    pub tree: bool,
    pub trace: bool,
    /// Whether a conflict that `%expect` does not allow for is an error.
    pub deny_conflicts: bool,
    /// A `.messages` file whose texts go into the parser.
    pub messages: Option<FileId>,
}

impl Options {
    /// Whether the parser builds a tree, and so has no use for actions, parameters or rules' types.
    pub fn ignores_actions(&self) -> bool {
        self.cst || self.tree
    }

    /// Whether it has none for headers and the types of tokens either, if they are in `language`.
    pub fn ignores_code(&self, language: Language) -> bool {
        self.cst || (self.tree && language != Language::Rust)
    }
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
    let specs: Vec<_> = files
        .iter()
        .map(|&file| read::read(sources, file, language, options, diagnostics))
        .collect();
    let mut specs = specs.into_iter().collect::<Result<Vec<_>, _>>()?;
    let standard = add_standard(sources, options);
    if let Some(file) = standard {
        specs.push(read::read(sources, file, Language::Rust, options, diagnostics)?);
    }
    join::join(sources, &specs, standard, language, options, diagnostics)
}

fn add_standard(sources: &mut Sources, options: &Options) -> Option<FileId> {
    (!options.no_stdlib).then(|| sources.add("standard.mly", include_str!("standard.mly")))
}

/// From rules to a plain grammar in which each of them is still there, and that is not checked.
#[cfg(feature = "cli")]
pub fn uninlined(
    sources: &Sources,
    joined: Joined,
    diagnostics: &mut Diagnostics,
) -> Result<Grammar, Reported> {
    sorts::check(sources, &joined, diagnostics)?;
    inline::inline(expand::expand(joined, diagnostics)?, false, diagnostics)
}

/// From rules to a plain grammar that has passed its checks. No parameters or `%inline` are left.
pub fn grammar(
    sources: &Sources,
    joined: Joined,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<(Grammar, Analysis), Reported> {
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
        let automaton =
            Automaton::new(&grammar, &analysis, options.construction).map_err(|error| {
                let hint = (options.construction == Construction::Canonical).then(|| {
                    format!("without {} it is far smaller", diagnostics.door.switch("canonical"))
                });
                diagnostics.fail(error.help_if(hint))
            })?;
        Ok(Parser { grammar, analysis, automaton })
    }

    /// Whether `%glr` leaves some choice to be made while parsing.
    pub fn has_forks(&self) -> bool {
        let mut states = self.automaton.conflicts();
        states.any(|(state, _)| !self.automaton.forks(&self.grammar, state).is_empty())
    }

    /// Advises on `error` rules that are out of reach, and on start symbols that leave input unread,
    /// unless a warning has spoken of their end.
    pub fn advise(&self, diagnostics: &mut Diagnostics) {
        grammar::checks::errors_after_lists(&self.grammar, diagnostics);
        if !self.automaton.states.iter().any(|state| state.end_of_stream_conflict) {
            grammar::trailing::advise(&self.grammar, &self.analysis, diagnostics);
        }
    }

    /// Warns of the declarations and productions that the automaton makes no use of, and
    /// refuses in a grammar written for Menhir the conflicts that Menhir refuses.
    pub fn warn_unused(&self, options: &Options, diagnostics: &mut Diagnostics) {
        if !options.unused_precedence_levels {
            lr::warnings::unused_precedence(&self.grammar, &self.automaton, diagnostics);
        }
        lr::warnings::never_reduced(&self.grammar, &self.analysis, &self.automaton, diagnostics);
        if self.grammar.declarations().language == Language::Ocaml && !options.ignores_actions() {
            lr::warnings::unordered_reductions(&self.grammar, &self.automaton, diagnostics);
        }
    }
}
