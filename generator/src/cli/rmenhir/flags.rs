//! The flags of `rmenhir`.

use crate::cli::common::CommonFlags;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use rmenhir_conflicts::explain::DEFAULT_BUDGET;
use rmenhir_grammars::interpret::Strategy;
use rmenhir_grammars::lr::Construction;
use rmenhir_grammars::{Backend, Options};
use std::path::PathBuf;

const EXAMPLES: &str = "Examples:
  rmenhir parser.mly                     write parser.rs
  rmenhir parser.mly --check --explain   explain the conflicts
  rmenhir parser.mly --fix               mend them
  rmenhir parser.mly --lexer lexer.mll --parse FILE   print the tree of a text
  echo 'INT PLUS INT EOF' | rmenhir parser.mly --interpret --interpret-show-cst
  cargo check -q --message-format json 2>&1 | rmenhir --remap
  rmenhir ocaml_grammar.mly --cst        a Rust parser for any grammar, building trees
  rmenhir ocaml_grammar.mly --skeleton   the same grammar with todo!() actions";

const CODE: &str = "Generated code";
const AUTOMATON: &str = "Automaton";
const GRAMMAR: &str = "Grammar";
const REPORTS: &str = "Reports";
const SENTENCES: &str = "Sentences";

/// Generates an LR(1) parser in Rust from a grammar in Menhir's language.
#[derive(Parser)]
#[command(name = "rmenhir", version, after_help = EXAMPLES, args_override_self = true)]
pub(super) struct Flags {
    /// The grammar, in one file or several
    #[arg(value_name = "FILE.mly", required_unless_present_any = ["remap", "lsp", "completions"])]
    pub files: Vec<PathBuf>,
    /// The path, without extension, of the files written [default: that of the grammar]
    #[arg(short, long, value_name = "PATH")]
    pub base: Option<PathBuf>,
    #[command(flatten)]
    pub common: CommonFlags,

    /// Write each state as code [default: by the size of the grammar]
    #[arg(long, help_heading = CODE, conflicts_with = "table")]
    code: bool,
    /// Write the automaton as compressed tables
    #[arg(short, long, help_heading = CODE)]
    table: bool,
    /// Ignore actions, types and headers, and build a syntax tree
    #[arg(long, help_heading = CODE)]
    cst: bool,
    /// Ignore actions, and build a lossless syntax tree with typed views, repairing the input
    #[arg(long, help_heading = CODE, conflicts_with_all = ["cst", "code"])]
    tree: bool,
    /// Log each step of the parser or the interpreter to standard error
    #[arg(long, help_heading = CODE)]
    trace: bool,
    /// Write only the Token type
    #[arg(long, help_heading = CODE, conflicts_with = "external_tokens")]
    only_tokens: bool,
    /// Use the Token type of this module, such as crate::tokens
    #[arg(long, value_name = "PATH", help_heading = CODE)]
    external_tokens: Option<String>,

    /// Merge states as Menhir does, even where that changes what precedence decides
    #[arg(long, group = "construction", help_heading = AUTOMATON)]
    pager: bool,
    /// Merge no states
    #[arg(long, alias = "no-pager", group = "construction", help_heading = AUTOMATON)]
    canonical: bool,
    /// Merge all states with the same items
    #[arg(long, group = "construction", help_heading = AUTOMATON)]
    lalr: bool,
    /// Reduce on every token that can follow the rule anywhere
    #[arg(long, group = "construction", help_heading = AUTOMATON)]
    slr: bool,
    /// Reduce on every token
    #[arg(long, group = "construction", help_heading = AUTOMATON)]
    lr0: bool,

    /// Leave out the standard library
    #[arg(long, help_heading = GRAMMAR)]
    no_stdlib: bool,
    /// Ignore %inline
    #[arg(long, help_heading = GRAMMAR)]
    no_inline: bool,
    /// Refuse $1, $2, … in actions
    #[arg(long, help_heading = GRAMMAR)]
    no_dollars: bool,
    /// Warn of each token without an alias
    #[arg(long, help_heading = GRAMMAR)]
    require_aliases: bool,
    /// Do not warn if this token is unused
    #[arg(long, value_name = "TOKEN", help_heading = GRAMMAR)]
    unused_token: Vec<String>,
    /// Do not warn of unused tokens
    #[arg(long, help_heading = GRAMMAR)]
    unused_tokens: bool,
    /// Do not warn of precedence that settles no conflict
    #[arg(long, help_heading = GRAMMAR)]
    unused_precedence_levels: bool,

    /// Explain each conflict in full, here and in BASE.conflicts
    #[arg(long, help_heading = REPORTS)]
    pub explain: bool,
    /// Edit the grammar to mend its conflicts, and print each decision; with --check, print the diff
    #[arg(long, group = "mode", conflicts_with_all = ["output", "only_tokens"], help_heading = REPORTS)]
    pub fix: bool,
    /// The steps that --explain may spend on proving ambiguities, and again on checking fixes
    #[arg(long, value_name = "STEPS", default_value_t = DEFAULT_BUDGET, help_heading = REPORTS)]
    pub explain_budget: usize,
    /// Say whether the grammar is LL(1), LR(0), SLR(1), LALR(1) and LR(1), and why not
    #[arg(long, help_heading = REPORTS)]
    pub classify: bool,
    /// Show the rules, conflicts and states on one web page, BASE.html
    #[arg(long, help_heading = REPORTS)]
    pub report: bool,
    /// Draw the automaton for Graphviz in BASE.dot
    #[arg(long, alias = "automaton-graph", help_heading = REPORTS)]
    pub dot: bool,
    /// Draw which rules use which in BASE.dot, or with --dot in BASE.graph.dot
    #[arg(long, alias = "reference-graph", help_heading = REPORTS)]
    pub graph: bool,
    /// Describe the automaton, with its conflicts, in BASE.automaton
    #[arg(long, help_heading = REPORTS)]
    pub dump: bool,
    /// Describe the final automaton in BASE.automaton.resolved
    #[arg(long, help_heading = REPORTS)]
    pub dump_resolved: bool,
    /// Both --dump and --explain
    #[arg(short, help_heading = REPORTS)]
    verbose: bool,
    /// Log the grammar's size (1), and nullable, FIRST and FOLLOW (2); also written -lg
    #[arg(long, value_name = "LEVEL", default_value_t = 0, hide_default_value = true, help_heading = REPORTS)]
    pub log_grammar: u8,
    /// Log the automaton's size (1 or 2); also written -la
    #[arg(long, value_name = "LEVEL", default_value_t = 0, hide_default_value = true, help_heading = REPORTS)]
    pub log_automaton: u8,
    /// Print the grammar joined, expanded and inlined
    #[arg(long, group = "mode", help_heading = REPORTS)]
    pub only_preprocess: bool,
    /// Print the grammar with todo!() for its actions, to start a port from OCaml
    #[arg(long, group = "mode", help_heading = REPORTS)]
    pub skeleton: bool,

    /// Read rustc's JSON messages from standard input, and show them against the specs
    #[arg(long, group = "mode", conflicts_with_all = ["files", "output"], help_heading = REPORTS)]
    pub remap: bool,
    /// Be a language server for .mly, .mll and .messages files, on standard input and output
    #[arg(long, exclusive = true)]
    pub lsp: bool,

    /// Parse each line of standard input, a sentence such as `main: INT PLUS INT`
    #[arg(long, group = "mode", help_heading = SENTENCES)]
    pub interpret: bool,
    /// Interpret, and print the tree of each accepted sentence
    #[arg(long, help_heading = SENTENCES)]
    pub interpret_show_cst: bool,
    /// How the interpreter recovers with `error` [default: legacy for OCaml actions without --cst, else yacc]
    #[arg(long, requires = "interpret", value_parser = strategies(), help_heading = SENTENCES)]
    pub strategy: Option<Strategy>,
    /// Print a random sentence of this symbol
    #[arg(long, value_name = "SYMBOL", group = "mode", help_heading = SENTENCES)]
    pub random_sentence: Option<String>,
    /// Print a random sentence of this symbol in aliases
    #[arg(long, value_name = "SYMBOL", group = "mode", help_heading = SENTENCES)]
    pub random_sentence_concrete: Option<String>,
    /// The length that a random sentence aims for
    #[arg(long, value_name = "TOKENS", default_value_t = 20, help_heading = SENTENCES)]
    pub random_sentence_length: usize,
    /// The seed of a random sentence
    #[arg(long, value_name = "SEED", default_value_t = 0, help_heading = SENTENCES)]
    pub random_seed: u64,
    /// Take a different seed on each run
    #[arg(long, conflicts_with = "random_seed", help_heading = SENTENCES)]
    pub random_self_init: bool,

    #[command(flatten)]
    pub text: super::text::TextFlags,

    #[command(flatten)]
    pub errors: super::messages::MessageFlags,
}

impl Flags {
    /// The process's flags. Wrong usage ends it with status 2.
    pub fn read() -> Flags {
        let mut flags = Flags::parse_from(super::menhir::translate(std::env::args_os()));
        if let Some(misuse) = flags.errors.misuse() {
            Flags::command().error(ErrorKind::WrongNumberOfValues, misuse).exit();
        }
        if flags.text.lexer.is_some() && flags.text.parse.is_empty() && !flags.common.check {
            let misuse = "--lexer goes with --parse or --check";
            Flags::command().error(ErrorKind::MissingRequiredArgument, misuse).exit();
        }
        flags.explain |= flags.verbose;
        flags.dump |= flags.verbose;
        flags.interpret |= flags.interpret_show_cst;
        flags
    }

    pub fn options(&self) -> Options {
        let constructions = [
            (self.pager, Construction::Pager),
            (self.canonical, Construction::Canonical),
            (self.lalr, Construction::Lalr),
            (self.slr, Construction::Slr),
            (self.lr0, Construction::Lr0),
        ];
        Options {
            actions: self.common.actions,
            construction: constructions
                .into_iter()
                .find_map(|(chosen, construction)| chosen.then_some(construction))
                .unwrap_or_default(),
            backend: self.code.then_some(Backend::Code).or(self.table.then_some(Backend::Table)),
            no_stdlib: self.no_stdlib,
            no_inline: self.no_inline,
            no_dollars: self.no_dollars,
            require_aliases: self.require_aliases,
            unused_token: self.unused_token.clone(),
            unused_tokens: self.unused_tokens,
            unused_precedence_levels: self.unused_precedence_levels,
            only_tokens: self.only_tokens,
            external_tokens: self.external_tokens.clone(),
            cst: self.cst,
            tree: self.tree,
            trace: self.trace,
            deny_conflicts: false,
            messages: None,
        }
    }

    /// Where a flag that prints its result writes it.
    pub fn report_path(&self) -> &std::path::Path {
        self.common.output.as_deref().unwrap_or("-".as_ref())
    }

    /// Whether no flag asks for something else in place of the parser.
    pub fn wants_code(&self) -> bool {
        !(self.common.check
            || self.fix
            || self.interpret
            || self.errors.is_given()
            || self.text.lexer.is_some())
    }

    /// Whether a flag asks for something besides the parser.
    pub fn wants_report(&self) -> bool {
        self.explain
            || self.dump
            || self.dump_resolved
            || self.classify
            || self.report
            || self.dot
            || self.graph
            || self.log_grammar > 0
            || self.log_automaton > 0
    }

    /// The file to write with this extension.
    pub fn path(&self, extension: &str) -> PathBuf {
        self.try_path(extension).unwrap_or_else(|| {
            let message = "with several grammar files, name the output with --base";
            Flags::command().error(ErrorKind::MissingRequiredArgument, message).exit()
        })
    }

    pub fn try_path(&self, extension: &str) -> Option<PathBuf> {
        let named = self.common.output.as_ref().filter(|path| path.as_os_str() != "-");
        let mut path = match (&self.base, &self.files[..], named) {
            (Some(base), _, _) => base.clone(),
            (None, [path], _) | (None, _, Some(path)) => path.with_extension(""),
            _ => return None,
        };
        path.as_mut_os_string().push(format!(".{extension}"));
        Some(path)
    }
}

fn strategies() -> impl TypedValueParser<Value = Strategy> {
    PossibleValuesParser::new([
        PossibleValue::new("yacc")
            .help("Tokens are dropped until one fits, as in generated parsers"),
        PossibleValue::new("legacy")
            .help("`error` takes the place of that one token, as in Menhir"),
    ])
    .map(|name| if name == "yacc" { Strategy::Yacc } else { Strategy::Legacy })
}
