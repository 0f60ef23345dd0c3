//! The passes of the parser generator, in order.

use rmenhir_common::code::Code;
use rmenhir_common::diagnostic::{Diagnostics, Reported};
use rmenhir_common::source::{FileId, Sources};
use rmenhir_grammars::{Options, Parser, grammar, join, messages};

/// From files to Rust.
pub(crate) fn generate(
    sources: &mut Sources,
    files: &[FileId],
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<Code, Reported> {
    if options.only_tokens {
        let joined = join(sources, files, options, diagnostics)?;
        return rmenhir_parsers::only_tokens(sources, files, &joined, options, diagnostics);
    }
    let (grammar, analysis) = grammar(sources, files, options, diagnostics)?;
    rmenhir_parsers::require_rust(sources, grammar.declarations(), options, diagnostics)?;
    rmenhir_parsers::validate(sources, &grammar, options, diagnostics);
    let parser = Parser::new(grammar, analysis, options, diagnostics)?;
    rmenhir_conflicts::report(&parser, options, diagnostics);
    parser.warn_unused(options, diagnostics);
    diagnostics.check()?;
    let messages = messages::texts(&parser, sources, options, diagnostics)?;
    Ok(rmenhir_parsers::generate(sources, files, &parser, options, &messages))
}
