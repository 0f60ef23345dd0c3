//! Runs the generated lexer and parser, and gathers their errors.
//!
//! The parser repairs an error and goes on, and `parser.messages` says what was due in each
//! state. What is left for this file is advice that depends on the tokens around the error.

use crate::directives::Directives;
use crate::limits::MAX_ERRORS;
use crate::parser::{self, Token};
use crate::scanner::Scanner;
use crate::source::Source;
use crate::{Dialect, ast};
use rmenhir_runtime::{Edit, Error, Lexbuf, ParseError, Repaired, Span, SyntaxError};

/// Words that start what this compiler leaves out. They are names, but show in a syntax error.
const UNSUPPORTED: [(&str, &[&str]); 8] = [
    ("units", &["unit", "library"]),
    ("classes and objects", &["class", "object", "constructor", "destructor", "interface"]),
    ("exceptions", &["try", "raise"]),
    ("generics and operators", &["generic", "specialize", "operator"]),
    ("`asm` and `absolute`", &["asm", "assembler", "absolute"]),
    ("helpers and properties", &["helper", "property"]),
    ("`resourcestring` and `threadvar`", &["resourcestring", "threadvar"]),
    ("`bitpacked` types", &["bitpacked"]),
];
/// The error comes at most so many tokens after such a word, as in `class(TObject) private`.
const UNSUPPORTED_REACH: usize = 4;

pub fn parse(source: &Source, dialect: Dialect) -> Result<(ast::Program, Directives), Vec<Error>> {
    let mut scanner = Scanner::new(dialect);
    let mut spans = Vec::new();
    let lexer = |lexbuf: &mut _| scanner.token(lexbuf).inspect(|_| spans.push(lexbuf.token_span()));
    let Repaired { value, errors, .. } =
        parser::program_repaired(lexer, &mut Lexbuf::from_bytes(source.text()));
    if let Some(program) = value.filter(|_| errors.is_empty()) {
        return Ok((program, scanner.directives));
    }

    let mut messages = Vec::new();
    for error in errors.into_iter().take(MAX_ERRORS) {
        let position = spans.partition_point(|span: &Span| span.start < error.span().start);
        let near = spans.iter().take(position + 1).skip(position.saturating_sub(UNSUPPORTED_REACH));
        match (error, near.rev().find_map(|&span| unsupported(span, source, dialect))) {
            (ParseError::User(error), _) => messages.push(error),
            (ParseError::Syntax(error), None) => {
                messages.push(explain(&error, spans[..position].last().copied(), source));
            }
            (ParseError::Syntax(_), Some(refusal)) => {
                // What follows cannot be read either.
                messages.retain(|error| error.span() < refusal.span());
                messages.push(refusal);
                break;
            }
        }
    }
    Err(messages)
}

fn unsupported(span: Span, source: &Source, dialect: Dialect) -> Option<Error> {
    let is_here = |word: &&str| source.text()[span.range()].eq_ignore_ascii_case(word.as_bytes());
    let (what, _) = UNSUPPORTED.iter().find(|(_, words)| words.iter().any(is_here))?;
    (dialect == Dialect::Default).then(|| Error::new(span, format!("{what} are not supported")))
}

fn explain(error: &SyntaxError, previous: Option<Span>, source: &Source) -> Error {
    let (span, Some(previous)) = (error.span(), previous) else { return error.to_error() };
    let expects = |token| error.expected().contains(&token);
    let starts_line = source.line(previous.start) < source.line(span.start);
    let previous_is = |word: &[u8]| source.text()[previous.range()].eq_ignore_ascii_case(word);
    match error.found() {
        "CONST" if previous_is(b"of") => Error::new(span, "`array of const` is not supported"),
        "TYPE" if previous_is(b"=") => Error::new(span, "`type` before a type is not supported")
            .with_note("without it, the two names stand for the same type"),
        "ELSE" if previous_is(b";") => Error::new(span, "this `else` has no `if`")
            .with_label(previous, "a `;` ends an `if` statement, so there is none before `else`"),
        "EQUAL" if expects("ASSIGN") => {
            Error::new(span, "an assignment takes `:=`; `=` only compares")
        }
        "ASSIGN" if expects("EQUAL") => Error::new(span, "`:=` is only for assignment statements")
            .with_note(
                "a comparison or a definition takes `=`, and statements are separated by `;`",
            ),
        _ if starts_line && matches!(error.edits(), [Edit::Insert { name: "SEMICOLON", .. }]) => {
            Error::new(
                Span::new(previous.end, previous.end),
                "a `;` is missing at the end of this line",
            )
            .with_label(span, format!("without it, {} cannot come here", error.found_phrase()))
        }
        _ => error.to_error(),
    }
}

/// A line for each token up to the end of the file.
pub fn tokens(source: &Source, dialect: Dialect) -> Result<String, Vec<Error>> {
    let mut lexbuf = Lexbuf::from_bytes(source.text());
    let mut scanner = Scanner::new(dialect);
    let mut listing = String::new();
    loop {
        let token = scanner.token(&mut lexbuf).map_err(|error| vec![error])?;
        let line = source.line(lexbuf.token_span().start);
        listing += &match token {
            Token::EOF => return Ok(listing),
            Token::STRING(text) => format!("{line}: STRING(\"{}\")\n", text.escape_ascii()),
            token => format!("{line}: {token:?}\n"),
        };
    }
}
