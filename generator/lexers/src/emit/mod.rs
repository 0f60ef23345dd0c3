//! From automata and actions to Rust.

mod bytes;
mod flow;
mod heading;
mod jumps;
mod keywords;
mod plan;
mod rules;
mod scanner;
mod table;

use super::actions::Function;
use super::pattern::{RuleId, Unit};
use super::{Lexer, Mode};
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::IndexVec;
use rmenhir_common::source::Sources;
use std::path::Path;

pub(super) fn write(
    sources: &Sources,
    lexer: &Lexer,
    functions: &IndexVec<RuleId, Function>,
) -> Code {
    let (spec, first) = (&lexer.spec, &lexer.spec.rules[0].name);
    let path = Path::new(&sources.file(first.loc.file).name);
    let mut code = Code::with_preamble("rlex", &path.to_string_lossy());
    for &header in spec.header.iter() {
        code.items(sources, header);
    }

    let mut groups = IndexVec::<RuleId, Vec<RuleId>>::filled(Vec::new(), functions.len());
    for (rule, function) in functions.enumerate() {
        groups[function.leader].push(rule);
    }
    let module = format!("__lexer_{}", first.text);
    let first_key = first_key(sources, lexer);
    let mut writer =
        rules::Writer { code: &mut code, sources, lexer, functions, module: &module, first_key };
    for group in groups.iter().filter(|group| !group.is_empty()) {
        writer.group(group);
    }

    emit!(
        code,
        "#[allow(non_snake_case, single_use_lifetimes, trivial_numeric_casts, unreachable_patterns, unused, unused_qualifications)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        mod {module} {{
            use ::core::option::Option::{{None, Some}};
            use ::core::result::Result::{{self, Ok}};
            use ::rmenhir_runtime::{{__private::lexer::*, Error, Lexbuf, Span}};"
    );
    for (rule, function) in functions.enumerate() {
        scanner::write(&mut code, &lexer.rules[rule], function, &lexer.automata[rule], lexer.mode);
    }
    emit!(code, "}}");
    if let Some(trailer) = spec.trailer {
        emit!(code, "\n");
        code.items(sources, trailer);
    }
    code
}

/// A number from 1 to 2^30 that other specs are unlikely to come near: a hash of the patterns.
fn first_key(sources: &Sources, lexer: &Lexer) -> usize {
    let clauses = lexer.spec.rules.iter().map(|rule| (&rule.name, &rule.clauses[0]));
    let text = clauses.flat_map(|(name, clause)| {
        name.text.bytes().chain(sources.text(clause.regexp.loc).bytes())
    });
    let hash =
        text.fold(0x811C_9DC5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    1 + (hash >> 2) as usize
}

/// The second argument of `Lexbuf`, with its comma.
fn input_type(mode: Mode) -> &'static str {
    match (mode.stream, mode.unit) {
        (false, Unit::Char) => "",
        (false, Unit::Byte) => ", &'input [::core::primitive::u8]",
        (true, Unit::Char) => ", ::rmenhir_runtime::Stream<'input>",
        (true, Unit::Byte) => ", ::rmenhir_runtime::Stream<'input, [::core::primitive::u8]>",
    }
}
