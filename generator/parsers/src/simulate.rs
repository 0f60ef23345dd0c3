//! Runs the runtime's machine on tables made in memory, so that the interpreter follows forks and
//! repairs its input exactly as generated parsers do.

use super::statics::Datum;
use super::{Plan, tree};
use rmenhir_common::collections::{Idx, IndexSet};
use rmenhir_common::diagnostic::{Diagnostics, Reported};
use rmenhir_common::source::Sources;
use rmenhir_grammars::grammar::{ProductionId, Terminal};
use rmenhir_grammars::lr::StateId;
use rmenhir_grammars::{Options, Parser};
use rmenhir_runtime::__private::parsing::{
    Classifier, Classify, Compact, Machine, Outlook, Registers, Shapes, Stack, Trees,
};
use rmenhir_runtime::{Error, ParseError, Source, SyntaxTree, Tree};

/// A parser of trees. Its tables stay in memory for good.
pub struct Simulator {
    outlook: &'static Outlook,
}

impl Simulator {
    pub fn new(
        sources: &Sources,
        parser: &Parser,
        options: &Options,
        messages: &[(StateId, String)],
    ) -> Self {
        let options = Options { cst: true, tree: false, ..options.clone() };
        Simulator { outlook: leak(&Plan::new(sources, parser, &options), messages) }
    }

    /// Parses the start symbol of `entry`. Given a list for `errors`, it repairs the input, for which
    /// the grammar must have `%repair`.
    pub fn parse<S: Source>(
        &self,
        entry: ProductionId,
        lexer: impl FnMut(&mut S) -> Result<Terminal, Error>,
        source: &mut S,
        errors: Option<&mut Vec<ParseError>>,
    ) -> Result<Tree, ParseError> {
        let (outlook, start) = (self.outlook, source.token_span().end);
        let trees = Trees::new(outlook.tables, |token: &Terminal| token.index() as u32, start);
        let (lookup, state) = (Compact::<true>::forking(outlook), entry.index() as u32);
        let machine = Machine::new(lookup, trees, Stack::default(), Registers::new(start), state);
        let lexical = Classifier::<Error>::NEW.lexical();
        machine.parse_ahead(lexer, source, lexical, outlook, errors, Trees::leaf)
    }
}

/// The parser that `--tree` would write. Its tables stay in memory for good.
pub struct TreeSimulator {
    shapes: &'static Shapes,
    trivia: IndexSet<Terminal>,
}

impl TreeSimulator {
    pub fn new(
        sources: &Sources,
        parser: &Parser,
        options: &Options,
        messages: &[(StateId, String)],
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let is_validated = options.tree;
        let options = Options { cst: false, tree: true, backend: None, ..options.clone() };
        if !is_validated {
            tree::validate(&parser.grammar, &options, diagnostics);
            diagnostics.check()?;
        }
        let plan = Plan::new(sources, parser, &options);
        let shape = plan.shape.as_ref().expect("a plan for a tree has its shape");
        let shapes = tree::shapes(&parser.grammar, shape).leak(leak(&plan, messages));
        Ok(TreeSimulator { shapes, trivia: parser.grammar.declarations().trivia.clone() })
    }

    pub fn is_trivia(&self, token: Terminal) -> bool {
        self.trivia.contains(&token)
    }

    pub fn parse<S: Source>(
        &self,
        entry: ProductionId,
        mut lexer: impl FnMut(&mut S) -> Result<Terminal, Error>,
        source: &mut S,
    ) -> SyntaxTree {
        self.shapes.parse(
            Compact::<true>::forking(self.shapes.outlook),
            entry.index() as u32,
            |source| lexer(source).map(|token| token.index() as u32),
            source,
            |token| self.is_trivia(Terminal::new(token as usize)),
            Classifier::<Error>::NEW.lexical(),
        )
    }
}

fn leak(plan: &Plan, messages: &[(StateId, String)]) -> &'static Outlook {
    let log: fn(std::fmt::Arguments) = |line| eprintln!("{line}");
    let trace = plan.options.trace.then(|| (log, Datum::leak(plan.production_texts())));
    plan.outlook().leak(plan.tables(messages).leak(trace))
}
