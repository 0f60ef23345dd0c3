//! A recursive-descent parser of the same language, over the same lexer, to the same tree. It stops
//! at the first error, and nests on the call stack.

/// Reads past the next token if it matches, and says whether it did.
macro_rules! eat {
    ($parser:ident, $token:pat) => {
        matches!($parser.token, $token) && {
            $parser.advance()?;
            true
        }
    };
}

macro_rules! expect {
    ($parser:ident, $token:pat) => {
        if !eat!($parser, $token) {
            return Err($parser.unexpected());
        }
    };
}

/// One item or more, with a separator between them.
macro_rules! separated {
    ($parser:ident, $separator:pat, $item:expr) => {{
        let mut items = Vec::new();
        loop {
            items.push($item);
            if !eat!($parser, $separator) {
                break items;
            }
        }
    }};
}

mod declarations;
mod expressions;
mod statements;

use ::pascal::Dialect;
use ::pascal::ast::*;
use ::pascal::parser::Token::{self, *};
use ::pascal::scanner::Scanner;
use rmenhir_runtime::{Error, Lexbuf, Span};

type Result<T> = std::result::Result<T, Error>;

struct Parser<'a> {
    scanner: Scanner,
    lexbuf: Lexbuf<'a, &'a [u8]>,
    token: Token,
    last_end: usize,
}

pub fn parse(text: &[u8]) -> Result<Program> {
    let (scanner, lexbuf) = (Scanner::new(Dialect::Default), Lexbuf::from_bytes(text));
    let mut parser = Parser { scanner, lexbuf, token: EOF, last_end: 0 };
    parser.advance()?;
    parser.program()
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<()> {
        self.last_end = self.lexbuf.token_span().end;
        self.token = self.scanner.token(&mut self.lexbuf)?;
        Ok(())
    }

    fn start(&self) -> usize {
        self.lexbuf.token_span().start
    }

    fn since(&self, start: usize) -> Span {
        Span::new(start, self.last_end)
    }

    #[cold]
    fn unexpected(&self) -> Error {
        Error::new(self.lexbuf.token_span(), format_args!("unexpected {:?}", self.token))
    }

    fn name(&mut self) -> Result<Name> {
        let NAME(text) = &mut self.token else { return Err(self.unexpected()) };
        let name = Name { text: std::mem::take(text), span: self.lexbuf.token_span() };
        self.advance()?;
        Ok(name)
    }

    fn names(&mut self) -> Result<Vec<Name>> {
        Ok(separated!(self, COMMA, self.name()?))
    }

    fn label(&mut self) -> Result<Name> {
        let INTEGER(number) = self.token else { return self.name() };
        let name = Name { text: number.to_string(), span: self.lexbuf.token_span() };
        self.advance()?;
        Ok(name)
    }

    fn program(&mut self) -> Result<Program> {
        let (mut heading, mut units) = (ProgramHeading::Absent, Vec::new());
        if eat!(self, PROGRAM) {
            let (name, mut files) = (self.name()?, Vec::new());
            if eat!(self, LPAREN) {
                files = self.names()?;
                expect!(self, RPAREN);
            }
            expect!(self, SEMICOLON);
            heading = ProgramHeading::Named(name, files);
        }
        if eat!(self, USES) {
            units = self.names()?;
            expect!(self, SEMICOLON);
        }
        let block = self.block()?;
        expect!(self, DOT);
        Ok(Program { heading, units, block })
    }
}
