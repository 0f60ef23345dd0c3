//! `--lexer` and `--parse`: a grammar tried on text, with nothing compiled.

mod reader;

use super::flags::Flags;
use crate::cli::common::Session;
use crate::driver::{self, Caller, Context, Goal};
use reader::Reader;
use rmenhir_common::collections::{Idx, IndexSet};
use rmenhir_common::diagnostic::{Diagnostic, Reported};
use rmenhir_common::source::{self, FileId};
use rmenhir_grammars::grammar::{Grammar, ProductionId};
use rmenhir_grammars::lr::StateId;
use rmenhir_grammars::{Options, Parser};
use rmenhir_lexers::Lexer;
use rmenhir_lexers::follow::{Follower, TokenId};
use rmenhir_parsers::TreeSimulator;
use std::path::PathBuf;

const TEXT: &str = "Text";

#[derive(clap::Args)]
pub(super) struct TextFlags {
    /// The lexer for --parse; with --check, report the tokens that it never makes
    #[arg(long, value_name = "FILE.mll", help_heading = TEXT)]
    pub lexer: Option<PathBuf>,
    /// Print the tree or the errors of each text, with nothing compiled; `-` is standard input
    #[arg(long, value_name = "FILE", num_args = 1.., group = "mode", requires = "lexer", conflicts_with = "only_tokens", help_heading = TEXT)]
    pub parse: Vec<PathBuf>,
    /// The start symbol for --parse [default: the first]
    #[arg(long, value_name = "SYMBOL", requires = "parse", help_heading = TEXT)]
    start: Option<String>,
    /// The lexer's rule for --parse [default: `token`, or else the first]
    #[arg(long, value_name = "NAME", requires = "parse", help_heading = TEXT)]
    rule: Option<String>,
}

pub(super) fn run(
    session: &mut Session,
    flags: &Flags,
    files: &[FileId],
    options: &Options,
    parser: &Parser,
    messages: &[(StateId, String)],
) -> Result<(), Reported> {
    let Some(path) = &flags.text.lexer else { return Ok(()) };
    let file = session.load(path)?;
    let lexer_options = rmenhir_lexers::Options { actions: options.actions, pedantic: false };
    let mut trial = Trial { session, flags, files, options, parser, messages };
    driver::lexer(&mut trial, file, &lexer_options).map(drop)
}

struct Trial<'a> {
    session: &'a mut Session,
    flags: &'a Flags,
    files: &'a [FileId],
    options: &'a Options,
    parser: &'a Parser,
    messages: &'a [(StateId, String)],
}

impl Caller for Trial<'_> {
    fn context(&mut self) -> &mut Context {
        &mut self.session.context
    }

    fn after_lexer(&mut self, lexer: &Lexer) -> Result<Goal, Reported> {
        let (flags, grammar) = (self.flags, &self.parser.grammar);
        let rules = match &flags.text.rule {
            Some(name) => lexer.select(Some(name)),
            None => lexer.select(Some("token")).or_else(|_| lexer.select(None)),
        };
        let rule = rules.map_err(|error| self.session.fail(error))?[0];
        let token = |name: &str| Some(TokenId::new(grammar.declarations().terminal(name)?.index()));
        let follower = Follower::new(lexer, rule, &self.session.context.sources, self.files, token);
        if flags.common.check {
            self.warn_unmade(&follower.named());
        }
        if !flags.text.parse.is_empty() {
            self.parse_all(follower)?;
        }
        Ok(Goal::Stop)
    }
}

impl Trial<'_> {
    /// A token that no rule uses has its own warning.
    fn warn_unmade(&mut self, named: &IndexSet<TokenId>) {
        let (grammar, options) = (&self.parser.grammar, self.options);
        let symbols = grammar.productions.iter().flat_map(|production| &production.rhs);
        let mut used: IndexSet<_> = symbols.filter_map(|symbol| symbol.terminal()).collect();
        used.extend(&grammar.declarations().trivia);
        for (id, token) in grammar.terminals().enumerate().filter(|(id, _)| used.contains(id)) {
            let (name, is_named) = (&token.name, named.contains(&TokenId::new(id.index())));
            let is_excused = options.unused_tokens || options.unused_token.contains(name);
            if let Some(loc) = token.loc.filter(|_| !is_named && !is_excused) {
                self.session.context.diagnostics.push(
                    unmade(name)
                        .at(loc, "")
                        .help(format!("if other code makes it, pass `--unused-token {name}`")),
                );
            }
        }
    }

    /// A file with a fault is reported, and the others are still read.
    fn parse_all(&mut self, follower: Follower) -> Result<(), Reported> {
        let Trial { session, flags, options, parser, messages, .. } = self;
        let entry =
            entry(&parser.grammar, flags.text.start.as_deref()).map_err(|it| session.fail(it))?;
        let Context { sources, diagnostics } = &mut session.context;
        let simulator = TreeSimulator::new(sources, parser, options, messages, diagnostics)?;
        let mut reader = Reader::new(parser, entry, follower, simulator);
        let (paths, mut output) = (&flags.text.parse, String::new());
        for path in paths {
            let (name, bytes) = match path.to_str() {
                Some("-") => ("<stdin>".into(), source::read_from(Ok(std::io::stdin()), "<stdin>")),
                _ => (path.display().to_string(), session.read(path)),
            };
            let bytes = bytes.map_err(|error| session.fail(error));
            let outline =
                bytes.and_then(|bytes| reader.outline(&name, &bytes, &mut session.context));
            session.show_diagnostics();
            let Some(outline) = outline.ok().filter(|_| !flags.common.check) else { continue };
            let text = if paths.len() > 1 { format!("{name}:\n{outline}") } else { outline };
            match &flags.common.output {
                Some(_) => output += &text,
                None => session.print(&text)?,
            }
        }
        session.context.diagnostics.check()?;
        let path = flags.common.output.as_ref().filter(|_| !flags.common.check);
        path.map_or(Ok(()), |path| session.write(path, &output))
    }
}

fn unmade(token: &str) -> Diagnostic {
    Diagnostic::warning(format!("the lexer never makes the token `{token}`"))
}

fn entry(grammar: &Grammar, name: Option<&str>) -> Result<ProductionId, Diagnostic> {
    let start = |entry| grammar.nonterminals[grammar.start(entry)].name.as_str();
    grammar.entries().find(|&entry| name.is_none_or(|name| name == start(entry))).ok_or_else(|| {
        let all = grammar.entries().map(start).collect::<Vec<_>>().join("`, `");
        Diagnostic::error(format!("`{}` is not a start symbol", name.unwrap_or_default()))
            .help(format!("the grammar starts with `{all}`"))
    })
}
