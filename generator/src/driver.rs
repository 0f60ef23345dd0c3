//! The passes, in order. The commands, `Build`, the macros and the language server all run these two
//! lists, and hang their reports on the stages that a [`Caller`] is shown.

use rmenhir_common::code::Code;
use rmenhir_common::diagnostic::{Advice, Diagnostics, FrontDoor, Reported};
use rmenhir_common::source::{FileId, Sources};
use rmenhir_grammars::grammar::Grammar;
use rmenhir_grammars::grammar::analysis::Analysis;
use rmenhir_grammars::lr::StateId;
use rmenhir_grammars::{Parser, messages};
use rmenhir_lexers::Lexer;

/// What the passes read and report to.
pub(crate) struct Context {
    pub sources: Sources,
    pub diagnostics: Diagnostics,
}

impl Context {
    pub fn new(door: FrontDoor, strict: bool, allowed: &[Advice]) -> Self {
        let mut diagnostics = Diagnostics::new(door, strict);
        for &kind in allowed {
            diagnostics.allow(kind);
        }
        Context { sources: Sources::default(), diagnostics }
    }
}

/// How far the passes are to go.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) enum Goal {
    /// No further.
    Stop,
    /// To the automaton, without a look at the actions.
    Automaton,
    /// Through every check.
    Check,
    Code,
}

/// Whoever runs the passes. By default it wants code, and no report but the diagnostics.
pub(crate) trait Caller {
    fn context(&mut self) -> &mut Context;

    /// Runs a pass that may take long.
    fn during<T>(_activity: &str, pass: impl FnOnce() -> T) -> T {
        pass()
    }

    fn after_lexer(&mut self, _lexer: &Lexer) -> Result<Goal, Reported> {
        Ok(Goal::Code)
    }

    fn after_grammar(&mut self, _: &Grammar, _: &Analysis) -> Result<Goal, Reported> {
        Ok(Goal::Code)
    }

    /// Reports the conflicts, and says whether it did. If not, they get their short form.
    fn explain_conflicts(&mut self, _parser: &Parser) -> Result<bool, Reported> {
        Ok(false)
    }

    /// Comes even if `strict` is about to stop the run, since reports tell what to mend.
    fn after_automaton(&mut self, _parser: &mut Parser) -> Result<(), Reported> {
        Ok(())
    }

    /// The parser has passed every check, and these are the texts of its errors.
    fn after_checks(&mut self, _: &Parser, _: &[(StateId, String)]) -> Result<(), Reported> {
        Ok(())
    }
}

impl Caller for Context {
    fn context(&mut self) -> &mut Context {
        self
    }
}

/// From a `.mll` file to Rust, if the caller wants to go that far.
pub(crate) fn lexer<C: Caller>(
    caller: &mut C,
    file: FileId,
    options: &rmenhir_lexers::Options,
) -> Result<Option<Code>, Reported> {
    let Context { sources, diagnostics } = caller.context();
    let lexer =
        C::during("building the automata", || Lexer::analyse(sources, file, options, diagnostics))?;
    if caller.after_lexer(&lexer)? < Goal::Code {
        return Ok(None);
    }
    let Context { sources, diagnostics } = caller.context();
    Ok(Some(lexer.code(sources, diagnostics)?.with_map(sources)))
}

/// From `.mly` files to Rust, if the caller wants to go that far.
pub(crate) fn grammar<C: Caller>(
    caller: &mut C,
    files: &[FileId],
    options: &rmenhir_grammars::Options,
) -> Result<Option<Code>, Reported> {
    let Context { sources, diagnostics } = caller.context();
    let joined = rmenhir_grammars::join(sources, files, options, diagnostics)?;
    if options.only_tokens {
        let code = rmenhir_parsers::only_tokens(sources, files, &joined, options, diagnostics)?;
        return Ok(Some(code.with_map(sources)));
    }
    let (grammar, analysis) = C::during("reading the grammar", || {
        rmenhir_grammars::grammar(sources, joined, options, diagnostics)
    })?;
    let goal = caller.after_grammar(&grammar, &analysis)?;
    if goal == Goal::Stop {
        return Ok(None);
    }

    let Context { sources, diagnostics } = caller.context();
    if goal == Goal::Code {
        rmenhir_parsers::require_rust(sources, grammar.declarations(), options, diagnostics)?;
    }
    if goal >= Goal::Check {
        rmenhir_parsers::validate(sources, &grammar, options, diagnostics);
    }
    let mut parser = C::during("building the automaton", || {
        Parser::new(grammar, analysis, options, diagnostics)
    })?;
    C::during("explaining conflicts", || {
        if !caller.explain_conflicts(&parser)? {
            rmenhir_conflicts::report(&parser, options, &mut caller.context().diagnostics);
        }
        Ok(())
    })?;
    parser.warn_unused(options, &mut caller.context().diagnostics);
    if goal >= Goal::Check {
        parser.advise(&mut caller.context().diagnostics);
    }
    caller.after_automaton(&mut parser)?;

    let Context { sources, diagnostics } = caller.context();
    diagnostics.check()?;
    let messages = messages::texts(&parser, sources, options, diagnostics)?;
    caller.after_checks(&parser, &messages)?;
    if goal < Goal::Code {
        return Ok(None);
    }
    let Context { sources, diagnostics } = caller.context();
    diagnostics.check()?;
    Ok(Some(C::during("writing the parser", || {
        rmenhir_parsers::generate(sources, files, &parser, options, &messages).with_map(sources)
    })))
}
