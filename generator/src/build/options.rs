//! The options of a [`Build`], which the macros take under the same names.
#![cfg_attr(not(feature = "__macros"), allow(dead_code))]

use super::{Build, SpecKind};
use rmenhir_grammars::Backend;
use rmenhir_grammars::lr::Construction;
use std::path::Path;

pub(crate) struct NamedOption {
    pub name: &'static str,
    /// The kind of spec that it is for, if not for both.
    pub only: Option<SpecKind>,
    pub setter: Setter,
}

pub(crate) enum Setter {
    Switch(fn(Build) -> Build),
    Text(fn(Build, &str) -> Build),
}

const BOTH: Option<SpecKind> = None;
const LEXER: Option<SpecKind> = Some(SpecKind::Lexer);
const GRAMMAR: Option<SpecKind> = Some(SpecKind::Grammar);

/// Declares a method for each switch, and lists them with the options that take a text.
macro_rules! options {
    (
        texts: $($text:ident for $text_only:ident),*;
        $($(#[$doc:meta])* $name:ident for $only:ident => $($field:ident).+ = $value:expr;)*
    ) => {
        impl Build {$(
            $(#[$doc])*
            pub fn $name(mut self) -> Self {
                self.$($field).+ = $value;
                self
            }
        )*}

        pub(crate) const OPTIONS: &[NamedOption] = &[
            $(NamedOption { name: stringify!($name), only: $only, setter: Setter::Switch(Build::$name) },)*
            $(NamedOption {
                name: stringify!($text),
                only: $text_only,
                setter: Setter::Text(|build, text| build.$text(text)),
            },)*
        ];
    };
}

options! {
    texts: allow for BOTH, messages for GRAMMAR, external_tokens for GRAMMAR,
        unused_token for GRAMMAR;
    /// Treats warnings as errors.
    strict for BOTH => strict = true;
    /// Warns of a lexer rule that some input makes fail.
    pedantic for LEXER => lexer.pedantic = true;
    /// Writes each state of the parser as code, which runs faster. Small grammars get this anyway.
    code for GRAMMAR => grammar.backend = Some(Backend::Code);
    /// Writes the parser as compressed tables, which compile sooner. Large grammars get this anyway.
    table for GRAMMAR => grammar.backend = Some(Backend::Table);
    /// Merges states as Menhir does, even where that changes what precedence decides.
    pager for GRAMMAR => grammar.construction = Construction::Pager;
    /// Builds Knuth's LR(1) automaton, merging no states.
    canonical for GRAMMAR => grammar.construction = Construction::Canonical;
    /// Builds the LALR(1) automaton, merging all states with the same items.
    lalr for GRAMMAR => grammar.construction = Construction::Lalr;
    /// Builds the SLR(1) automaton, which reduces on every token that can follow the rule anywhere.
    slr for GRAMMAR => grammar.construction = Construction::Slr;
    /// Builds the LR(0) automaton, which reduces on every token.
    lr0 for GRAMMAR => grammar.construction = Construction::Lr0;
    /// Ignores actions, types and headers; each start symbol gives a `Tree`.
    cst for GRAMMAR => grammar.cst = true;
    /// Ignores actions; each start symbol gives a lossless `SyntaxTree`, with typed views.
    tree for GRAMMAR => grammar.tree = true;
    /// Makes the parser log each step to standard error.
    trace for GRAMMAR => grammar.trace = true;
    /// Generates only the `Token` type.
    only_tokens for GRAMMAR => grammar.only_tokens = true;
    /// Leaves out the standard library.
    no_stdlib for GRAMMAR => grammar.no_stdlib = true;
    /// Ignores `%inline`.
    no_inline for GRAMMAR => grammar.no_inline = true;
    /// Refuses `$1`, `$2`, … in actions.
    no_dollars for GRAMMAR => grammar.no_dollars = true;
    /// Warns of each token without an alias.
    require_aliases for GRAMMAR => grammar.require_aliases = true;
    /// Does not warn of unused tokens.
    unused_tokens for GRAMMAR => grammar.unused_tokens = true;
    /// Does not warn of precedence that settles no conflict.
    unused_precedence_levels for GRAMMAR => grammar.unused_precedence_levels = true;
}

impl Build {
    /// Does not give the advice of this name, such as `trailing-input`.
    pub fn allow(mut self, advice: &str) -> Self {
        self.allowed.push(advice.parse());
        self
    }

    /// Builds the texts of this `.messages` file into the parser.
    pub fn messages(mut self, path: impl AsRef<Path>) -> Self {
        self.messages = Some(path.as_ref().into());
        self
    }

    /// Uses the `Token` type of this module, such as `crate::tokens`, and generates none.
    pub fn external_tokens(mut self, module: &str) -> Self {
        self.grammar.external_tokens = Some(module.into());
        self
    }

    /// Does not warn if this token is unused.
    pub fn unused_token(mut self, name: &str) -> Self {
        self.grammar.unused_token.push(name.into());
        self
    }
}
