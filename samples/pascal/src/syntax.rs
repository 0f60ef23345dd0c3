//! Runs the generated lexer and parser, and gathers their errors.
//!
//! `parser.mly` recovers from an error and goes on, and `parser.messages` says what was due in each
//! state. What is left for this file is advice that depends on the tokens around the error.

use crate::limits::MAX_ERRORS;
use crate::parser::{self, Token};
use crate::source::Source;
use crate::{ast, lexer};
use rmenhir_runtime::{Error, Lexbuf, ParseError, Span, SyntaxError};

/// An error so few tokens after some were skipped is probably an echo of the last one.
const QUIET_TOKENS: usize = 3;

pub fn parse(source: &Source) -> Result<ast::Program, Vec<Error>> {
    let (mut recovered, mut errors, mut spans) = (Vec::new(), Vec::new(), Vec::new());
    // Lexical errors are noted here, as the parser keeps quiet about those in what it skips.
    let lexer = |lexbuf: &mut _| {
        (lexer::token(lexbuf).inspect(|_| spans.push(lexbuf.token_span())))
            .inspect_err(|error| errors.push(error.clone()))
    };
    match parser::program(lexer, &mut Lexbuf::from_bytes(source.text()), &mut recovered) {
        Ok(program) if recovered.is_empty() => return Ok(program),
        Ok(_) => {}
        Err(ParseError::Syntax(error)) => recovered.push(error),
        Err(ParseError::User(error)) => errors.push(error),
    }
    // An action runs when its rule ends, so an outer error may come after those inside it.
    recovered.sort_by_key(SyntaxError::span);

    let tokens_before = |offset: usize| spans.partition_point(|span: &Span| span.start < offset);
    let mut quiet_until = 0;
    for (index, error) in recovered.iter().enumerate() {
        let position = tokens_before(error.span().start);
        // Recovery may have lost a `begin` or an `end`, and then the program ends in the wrong place.
        let is_echo =
            position < quiet_until || (index > 0 && matches!(error.found(), "DOT" | "EOF"));
        if !is_echo && error.lexical().is_none() {
            errors.push(explain(error, spans[..position].last().copied(), source));
        }
        quiet_until = match error.skipped().map(|skipped| tokens_before(skipped.end)) {
            Some(resumed) if resumed > position => resumed + QUIET_TOKENS,
            _ => position + 1,
        };
    }
    errors.sort_by_key(Error::span);
    errors.dedup();
    errors.truncate(MAX_ERRORS);
    Err(errors)
}

fn explain(error: &SyntaxError, previous: Option<Span>, source: &Source) -> Error {
    let (span, Some(previous)) = (error.span(), previous) else { return error.to_error() };
    let expects = |token| error.expected().contains(&token);
    let follows_semicolon = &source.text()[previous.range()] == b";";
    let starts_line = source.line(previous.start) < source.line(span.start);
    match error.found() {
        "ELSE" if follows_semicolon => Error::new(span, "this `else` has no `if`")
            .with_label(previous, "a `;` ends an `if` statement, so there is none before `else`"),
        "EQUAL" if expects("ASSIGN") => {
            Error::new(span, "an assignment takes `:=`; `=` only compares")
        }
        "ASSIGN" if expects("EQUAL") => Error::new(span, "`:=` is only for assignment statements")
            .with_note(
                "a comparison or a definition takes `=`, and statements are separated by `;`",
            ),
        "EOF" | "DOT" | "END" | "UNTIL" | "ELSE" | "RPAREN" => error.to_error(),
        _ if expects("SEMICOLON") && starts_line && !follows_semicolon => Error::new(
            Span::new(previous.end, previous.end),
            "a `;` is missing at the end of this line",
        )
        .with_label(span, format!("without it, {} cannot come here", error.found_phrase())),
        _ => error.to_error(),
    }
}

/// A line for each token up to the end of the file.
pub fn tokens(source: &Source) -> Result<String, Vec<Error>> {
    let mut lexbuf = Lexbuf::from_bytes(source.text());
    let mut listing = String::new();
    loop {
        let token = lexer::token(&mut lexbuf).map_err(|error| vec![error])?;
        let line = source.line(lexbuf.token_span().start);
        listing += &match token {
            Token::EOF => return Ok(listing),
            Token::STRING(text) => format!("{line}: STRING(\"{}\")\n", text.escape_ascii()),
            token => format!("{line}: {token:?}\n"),
        };
    }
}
