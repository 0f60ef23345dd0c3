//! The lexer generator: from a `.mll` file to Rust.
//!
//! A *rule* is a list of *clauses*, each a *pattern* and an *action*. Patterns match *symbols*,
//! which are characters or bytes. A *binding* names part of a match, and a *tag* is an end of a
//! binding that the automaton has to track.
#![forbid(unsafe_code)]

mod actions;
mod automaton;
mod check;
mod emit;
#[cfg(feature = "cli")]
pub mod follow;
mod limits;
mod loops;
#[cfg(feature = "cli")]
pub mod names;
mod pattern;
mod report;
mod syntax;

use automaton::{Budget, Dfa, TooLarge};
use pattern::{RuleId, Unit};
use rmenhir_common::code::Code;
use rmenhir_common::collections::{IndexMap, IndexVec};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::source::{FileId, Loc, Sources};
use syntax::{DirectiveKind, Spec};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The language of the actions, if it is not to be detected.
    pub actions: Option<Language>,
    /// Whether to warn of rules that can fail to match.
    pub pedantic: bool,
}

/// What a lexer reads.
#[derive(Clone, Copy)]
struct Mode {
    unit: Unit,
    stream: bool,
}

/// A spec that has been checked, and its automata.
pub struct Lexer {
    spec: Spec,
    mode: Mode,
    error_type: Option<Loc>,
    rules: IndexVec<RuleId, pattern::Rule>,
    automata: IndexVec<RuleId, Dfa>,
    /// `None` if the actions are OCaml.
    functions: Option<IndexVec<RuleId, actions::Function>>,
}

impl Lexer {
    pub fn analyse(
        sources: &Sources,
        file: FileId,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) -> Result<Lexer, Reported> {
        let language = options.actions.unwrap_or_else(|| syntax::language(sources, file));
        let spec = syntax::read(sources, file, language, diagnostics)?;
        let (mode, error_type) = declarations(&spec, language, diagnostics);
        // No names, literals or `#` after this.
        let rules = pattern::lower(sources, &spec, mode.unit, language, diagnostics)?;
        let functions = match language {
            Language::Rust => Some(actions::analyse(sources, &spec, &rules, diagnostics)?),
            Language::Ocaml => None,
        };
        // No ambiguity between clauses after this.
        let automata = automata(&rules, mode.unit).map_err(|error| diagnostics.fail(error))?;
        let lexer = Lexer { spec, mode, error_type, rules, automata, functions };
        check::check(&lexer, options.pedantic, diagnostics);
        diagnostics.check().map(|()| lexer)
    }

    pub fn has_rust_actions(&self) -> bool {
        self.functions.is_some()
    }

    pub fn code(&self, sources: &Sources, diagnostics: &mut Diagnostics) -> Result<Code, Reported> {
        let functions = self.functions.as_ref().ok_or_else(|| {
            let rust = diagnostics.door.command("rlex", "--actions rust");
            diagnostics.fail(
                Diagnostic::error("cannot write Rust for a spec whose actions are OCaml")
                    .at(self.spec.rules[0].clauses[0].action, "")
                    .help("`rlex --check`, `--interpret`, `--dot` and `--stats` take the spec as it is")
                    .help(format!("if the actions are meant to be Rust, say {rust}")),
            )
        })?;
        Ok(emit::write(sources, self, functions))
    }
}

/// Reads the directives, and reports whatever is declared twice.
fn declarations(
    spec: &Spec,
    language: Language,
    diagnostics: &mut Diagnostics,
) -> (Mode, Option<Loc>) {
    let unit = if language == Language::Ocaml { Unit::Byte } else { Unit::Char };
    let (mut mode, mut error_type) = (Mode { unit, stream: false }, None);
    let mut seen = IndexMap::default();
    let mut declare = |what: String, loc| {
        if let Some(first) = seen.insert(what.clone(), loc) {
            let error = Diagnostic::error(format!("{what} is declared twice"));
            diagnostics.push(error.at(loc, "").also(first, "first declared here"));
        }
    };
    for directive in &spec.directives {
        match directive.kind {
            DirectiveKind::Bytes => mode.unit = Unit::Byte,
            DirectiveKind::Stream => mode.stream = true,
            DirectiveKind::Error(ty) => {
                declare("the error type".to_owned(), directive.loc);
                error_type = Some(ty);
            }
        }
    }
    for rule in &spec.rules {
        declare(format!("the rule `{}`", rule.name.text), rule.name.loc);
    }
    (mode, error_type)
}

fn automata(
    rules: &IndexVec<RuleId, pattern::Rule>,
    unit: Unit,
) -> Result<IndexVec<RuleId, Dfa>, Diagnostic> {
    let mut budget = Budget::new();
    let automaton = |rule: &pattern::Rule| {
        Dfa::build(rule, unit, &|_| true, &mut budget).map_err(|TooLarge(clause)| {
            let message = if budget.is_spent() {
                format!("building the automaton takes more than the limit of {} steps", limits::MAX_STEPS)
            } else {
                format!("the automaton has more than the limit of {} states", limits::MAX_STATES)
            };
            Diagnostic::error(message)
                .at(rule.clauses[clause].loc, "mostly because of this clause")
                .note("states multiply when a pattern must remember many of the characters it has read")
                .help("match something simpler, and check the rest in the action")
        })
    };
    rules.iter().map(automaton).collect()
}
